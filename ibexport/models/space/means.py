"""The means of a grid's forces that design sections take, since some forces at a point follow the mesh.

Each cross member puts a step in a line's forces, and a plate's shear and axial force have no limit at a corner.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...frame.members import Array, Indices

REACH = 4.0  # depths: the weight of a plate's strip in a mean across it falls to nothing at this distance


@dataclass(frozen=True, eq=False)
class Mean:
    """A weighted sum of the forces at some stations."""

    terms: Indices
    weights: Array
    place: Array  # X, Y and Z, at which it is reported

    @classmethod
    def of(cls, terms: Indices, weights: Array, places: Array) -> "Mean":
        """Along one line. The weights need not add up to one."""
        terms, weights = terms[weights > 0], weights[weights > 0] / weights.sum()
        return cls(terms, weights, weights @ places[terms])

    @classmethod
    def at(cls, station: int, places: Array) -> "Mean":
        return cls.of(np.array([station]), np.ones(1), places)


def over_length(span: Indices, places: Array, start: float, stop: float) -> Mean:
    """Between two values of X, from a span's stations [member, station]."""
    near, far = places[span[:, :-1].ravel(), 0], places[span[:, 1:].ravel(), 0]
    low, high = np.clip(start, near, far), np.clip(stop, near, far)
    share = ((low + high) / 2 - near) / (far - near)
    terms = np.concatenate([span[:, :-1].ravel(), span[:, 1:].ravel()])
    return Mean.of(terms, np.concatenate([1 - share, share]) * np.tile(high - low, 2), places)


def without_steps(span: Indices, places: Array) -> list[Mean]:
    """At a span's stations [member, station]. The step at a node is spread over the half bays on either side."""
    lengths = np.ptp(places[span, 0], axis=1)
    nodes = (
        Mean.of(np.array([before[-1], after[0]]), np.array(pair[::-1]), places)
        for (before, after), pair in zip(pairwise(span), pairwise(lengths), strict=True)
    )
    return [*(Mean.at(station, places) for station in (span[0, 0], *span[:, 1:-1].ravel(), span[-1, -1])), *nodes]


def sharing(widths: Sequence[float], places: Sequence[float], depth: float) -> Array:
    """[strip, strip]: the share of each strip's force in the mean for another. The outer strips lie on the edges.

    An edge reflects the weights, so the strips' total stays as it was, and so does a force that is even across them.
    """
    own, ys = np.array(widths), np.array(places)
    images = np.array([ys, 2 * ys[0] - ys, 2 * ys[-1] - ys])
    near = np.clip(1 - np.abs(ys[:, None, None] - images) / (REACH * depth), 0, None).sum(axis=1)
    shares: Array = own[:, None] * near / np.maximum.outer(near @ own, near @ own)
    shares += np.diag(1 - shares.sum(axis=0))
    return shares


def across(strips: Sequence[Mean], shares: Array) -> list[Mean]:
    """From the same place on each strip of a plate."""
    found = []
    for own, row in zip(strips, shares, strict=True):
        near = np.flatnonzero(row).tolist()
        terms = np.concatenate([strips[at].terms for at in near])
        found.append(Mean(terms, np.concatenate([row[at] * strips[at].weights for at in near]), own.place))
    return found


def as_arrays(means: Sequence[Mean]) -> tuple[Indices, Array]:
    """Terms and weights [mean, term], filled out with terms that have no weight."""
    shape = len(means), max(len(mean.terms) for mean in means)
    terms, weights = np.zeros(shape, np.intp), np.zeros(shape)
    for at, mean in enumerate(means):
        terms[at, : len(mean.terms)], weights[at, : len(mean.terms)] = mean.terms, mean.weights
    return terms, weights
