"""The deck's mesh in plan: pure geometry.

Lines run along the deck. Rows run across it, and each has an X on every line, though it may lie beyond the deck's ends
on some. An orthogonal mesh has a row through every node of a skew support.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..mesh import divide

SKEW_MESH_LIMIT = 10.0  # degrees: a skew mesh makes a slab 3 % too flexible here, and 30 % at 30°
GIRDER_SKEW_MESH_LIMIT = 15.0  # it changes girders' moments under load by about 1 % here
LEAST_BAYS = 12  # in a span
SHORTEST_SPAN = 0.5  # m, at an edge
FIRST_BAY = 1 / 6  # of the lines' spacing, at a support: forces pass between the lines within a spacing of it
GROWTH = 0.5  # of a bay, for each metre from there
_NEAR = 0.3  # of the usual step: rows that are closer become one
_SAME = 1e-6  # m
_PARALLEL = "Make their skews more alike, or the span longer."

Row = NDArray[np.float64]


class MeshError(ValueError):
    """A mesh that cannot be made. `support` is the position of the support that is at fault."""

    def __init__(self, support: int, message: str) -> None:
        super().__init__(message)
        self.support = support


@dataclass(frozen=True)
class SupportLine:
    x: float  # on the centreline
    skew: float = 0.0  # degrees, anticlockwise

    @property
    def normal(self) -> tuple[float, float]:
        return math.cos(math.radians(self.skew)), math.sin(math.radians(self.skew))

    def x_at(self, y: float) -> float:
        return self.x - y * math.tan(math.radians(self.skew))

    def length(self, width: float) -> float:
        """The true length that a square width has along it."""
        return width / self.normal[0]


@dataclass(frozen=True)
class CrossMember:
    """From a line to the next. `width` is the slab that it stands for, square to itself."""

    row: int
    line: int
    width: float


def skew_mesh_limit(girders: bool) -> float:
    return GIRDER_SKEW_MESH_LIMIT if girders else SKEW_MESH_LIMIT


def shares_of(places: Sequence[float], low: float, high: float) -> list[float]:
    """The length between two limits that lies nearest to each of some rising places."""
    return [b - a for a, b in pairwise([low, *((a + b) / 2 for a, b in pairwise(places)), high])]


@dataclass(frozen=True)
class Plan:
    supports: tuple[SupportLine, ...]
    lines: tuple[float, ...]  # rising Y, from edge to edge
    bay: float | None = None  # the greatest distance between rows
    skew_mesh_limit: float = SKEW_MESH_LIMIT
    refinement: int = 1
    breaks: tuple[float, ...] = ()  # X on the centreline at which a row is wanted
    whole_rows: bool = False  # no row may stop short of a skew end, as a slab needs; more lines then refine the ends
    graded: tuple[int, ...] = ()  # the positions of the supports towards which the bays close up

    @cached_property
    def ends(self) -> NDArray[np.float64]:
        """X by support and line."""
        ends = np.array([[support.x_at(y) for y in self.lines] for support in self.supports])
        for at, spans in enumerate(np.diff(ends, axis=0), 1):
            if spans.min() < SHORTEST_SPAN:
                fault = "cross" if spans.min() <= 0 else "almost meet"
                raise MeshError(at, f"the two supports of span {at} {fault} within the deck's width. {_PARALLEL}")
        return ends

    @property
    def is_orthogonal(self) -> bool:
        return any(abs(support.skew) > self.skew_mesh_limit for support in self.supports)

    def _bay_at(self, x: float) -> float:
        if self.bay is not None:
            return self.bay
        at = min(max(sum(support.x < x for support in self.supports), 1), len(self.supports) - 1)
        span = self.supports[at].x - self.supports[at - 1].x
        return min(span / LEAST_BAYS, max(1.5 * max(np.diff(self.lines)), span / (2 * LEAST_BAYS)))

    def _support_rows(self) -> list[Row]:
        """The rows through the supports' nodes."""
        ends = self.ends
        if not self.is_orthogonal:
            return list(ends)
        rows, points = [], []
        for at, (support, row) in enumerate(zip(self.supports, ends, strict=True)):
            others = np.delete(ends, at, axis=0)
            alone = all(other.max() < row.min() or other.min() > row.max() for other in others)
            if alone and abs(support.skew) <= self.skew_mesh_limit:
                rows.append(row)
            else:
                points += [(float(x), line) for line, x in enumerate(row)]
        steps = np.abs(np.diff(ends, axis=1)).min(axis=1)
        near = _NEAR * min([*steps[steps > _SAME], SHORTEST_SPAN])
        groups: list[list[tuple[float, int]]] = []
        for point in sorted(points):
            if groups and point[0] - groups[-1][-1][0] < near and point[0] - groups[-1][0][0] < 1.5 * near:
                groups[-1].append(point)
            else:
                groups.append([point])
        for group in groups:
            row = np.full(len(self.lines), np.mean([x for x, _ in group]))
            row[[line for _, line in group]] = [x for x, _ in group]
            rows.append(row)
        return sorted(rows, key=self.on_centreline)

    def on_centreline(self, row: Row) -> float:
        return float(np.interp(0.0, self.lines, row))

    @cached_property
    def _fixed_rows(self) -> list[Row]:
        """With a row at each midspan and break, unless one is there already."""
        rows = self._support_rows()
        for x in [*((a.x + b.x) / 2 for a, b in pairwise(self.supports)), *self.breaks]:
            places = [self.on_centreline(row) for row in rows]
            after = int(np.searchsorted(places, x))
            if 0 < after < len(rows):
                gap = places[after] - places[after - 1]
                if min(x - places[after - 1], places[after] - x) > _NEAR * min(gap, self._bay_at(x)) / 2:
                    rows.insert(
                        after, rows[after - 1] + (rows[after] - rows[after - 1]) * (x - places[after - 1]) / gap
                    )
        return rows

    def _divisions(self) -> Iterator[tuple[Row, Row, list[float]]]:
        """Each pair of fixed rows, and the shares of the way between them at which there is a row, from 0 on."""
        for low, high in pairwise(self._fixed_rows):
            at_an_end = (low < self.ends[0] - _SAME).any() or (high > self.ends[-1] + _SAME).any()
            yield low, high, [0.0] if self.whole_rows and at_an_end else self._shares(low, high)

    def _shares(self, low: Row, high: Row) -> list[float]:
        length, bay = float((high - low).max()), self._bay_at(self.on_centreline((low + high) / 2))
        first = FIRST_BAY * float(np.diff(self.lines).max())
        ends = self.ends[list(self.graded)]
        behind = float((low - ends)[ends < low + _SAME].min(initial=math.inf))
        ahead = float((ends - high)[ends > high - _SAME].min(initial=math.inf))

        def spacing(along: float) -> float:
            return min(bay, first + GROWTH * min(behind + along, ahead + length - along))

        return [along / length for along in divide(0.0, length, spacing, (), self.refinement)[:-1]]

    @property
    def node_count(self) -> int:
        """Found without making the rows."""
        inside = (
            len(shares) * np.count_nonzero((low > self.ends[0] - _SAME) & (high < self.ends[-1] + _SAME))
            for low, high, shares in self._divisions()
        )
        return int(sum(inside)) + len(self.lines)

    @cached_property
    def rows(self) -> NDArray[np.float64]:
        """X by row and line."""
        rows = [low + (high - low) * share for low, high, shares in self._divisions() for share in shares]
        return np.array([*rows, self._fixed_rows[-1]])

    def cell_length(self, line: int, row: int) -> float:
        """Along a line, from a row to the next. Beside a skew end, where no cross member joins it to a neighbour that
        has ended, it is the length of that whole triangle of slab.
        """
        here, around = self.support_rows[:, line], self.support_rows[:, max(line - 1, 0) : line + 2]
        low, high = row, row + 1
        if row < around[0].max():
            low, high = here[0], around[0].max()
        elif row >= around[-1].min():
            low, high = around[-1].min(), here[-1]
        return float(self.rows[high, line] - self.rows[low, line])

    @cached_property
    def support_rows(self) -> NDArray[np.intp]:
        """The row of each support's node, by support and line."""
        found: NDArray[np.intp] = np.abs(self.rows[None] - self.ends[:, None]).argmin(axis=1)
        return found

    @cached_property
    def cross_members(self) -> tuple[CrossMember, ...]:
        """Their widths and lengths make up the whole area of the deck."""
        found = []
        for line, spacing in enumerate(np.diff(self.lines).tolist()):
            pair = slice(line, line + 2)
            rows = range(self.support_rows[0, pair].max(), self.support_rows[-1, pair].min() + 1)
            if not rows:
                raise MeshError(1, "leaves no square cross member between two lines. Raise grillage.lines.")
            sides = self.rows[rows.start : rows.stop, pair]
            shares = shares_of(sides.mean(axis=1).tolist(), self.ends[0, pair].mean(), self.ends[-1, pair].mean())
            for row, share, (near, far) in zip(rows, shares, sides.tolist(), strict=True):
                found.append(CrossMember(row, line, float(share) * spacing / math.hypot(spacing, far - near)))
        return tuple(found)
