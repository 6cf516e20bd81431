"""Forward and back substitution for many load vectors at once.

SuperLU takes the vectors one at a time. Here the equations are put in groups that depend only on earlier groups, so
that each group is one sparse product with all the vectors, which is several times quicker.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dtrtri
from scipy.sparse import csc_array, csr_array

from .loading import ranges
from .members import Array, Indices

_GROUP = 48  # equations: levels with fewer are joined, and solved as one dense triangle


class _Group(NamedTuple):
    rows: slice
    earlier: csr_array  # its rows of L, before the group
    later: csr_array  # its rows of L's transpose, after the group
    within: Array | None  # the inverse of its own triangle of L, unless its equations are independent


class Substitution:
    """Solves L D Lᵀ x = b. `order` lists the equations as `solve` takes them."""

    def __init__(self, lower: csc_array, pivots: Array) -> None:
        self.order, starts = _levels(lower)
        size, place = len(pivots), np.argsort(self.order)
        self._pivots = pivots[self.order, None]
        bounds = [0]
        for start, stop in zip(starts[1:], [*starts[2:], size + _GROUP], strict=True):
            if stop - bounds[-1] > _GROUP:
                bounds.append(start)
        group = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
        rows, columns = place[lower.indices], np.repeat(place, np.diff(lower.indptr))
        outside = group[rows] != group[columns]
        earlier = csr_array((lower.data[outside], (rows[outside], columns[outside])), shape=lower.shape)
        later = csr_array(earlier.T)
        inside = ~outside & (rows != columns)
        triangles = np.zeros((size, _GROUP))
        triangles[rows[inside], columns[inside] - np.take(bounds, group[columns[inside]])] = lower.data[inside]
        self._groups = []
        for start, stop in pairwise(bounds):
            own = triangles[start:stop, : stop - start]
            within = dtrtri(own + np.eye(len(own)), lower=1)[0] if own.any() else None
            self._groups.append(
                _Group(slice(start, stop), _rows(earlier, start, stop), _rows(later, start, stop), within)
            )

    def solve(self, values: Array) -> Array:
        """Overwrites b [equation, case] with x."""
        for rows, earlier, _, within in self._groups:
            values[rows] -= earlier @ values
            if within is not None:
                values[rows] = within @ values[rows]
        values /= self._pivots
        for rows, _, later, within in reversed(self._groups):
            values[rows] -= later @ values
            if within is not None:
                values[rows] = within.T @ values[rows]
        return values


def _below(lower: csc_array, columns: Indices) -> Indices:
    """The rows of the entries in some columns."""
    starts, stops = (lower.indptr[at].astype(np.intp) for at in (columns, columns + 1))
    return lower.indices[ranges(starts, stops)[1]].astype(np.intp)


def _rows(matrix: csr_array, start: int, stop: int) -> csr_array:
    entries = slice(matrix.indptr[start], matrix.indptr[stop])
    parts = matrix.data[entries], matrix.indices[entries], matrix.indptr[start : stop + 1] - entries.start
    return csr_array(parts, shape=(stop - start, matrix.shape[1]))


def _levels(lower: csc_array) -> tuple[Indices, list[int]]:
    """The equations in levels, each of which needs only those before it; and where each level starts, then the end."""
    waiting = np.bincount(lower.indices)  # for the earlier equations that each needs, and for itself
    levels, starts = [], [0]
    ready = np.flatnonzero(waiting == 1)
    while len(ready):
        levels.append(ready)
        starts.append(starts[-1] + len(ready))
        reached = _below(lower, ready)
        np.subtract.at(waiting, reached, 1)
        ready = np.unique(reached[waiting[reached] == 1])
    return np.concatenate(levels), starts
