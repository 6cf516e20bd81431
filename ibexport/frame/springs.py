"""Piecewise-linear springs, all at once as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import reduce
from itertools import chain

import numpy as np

from .axes import cos_sin
from .members import Array, Indices, scatter
from .model import SPACE_DIRECTIONS, Frame, Spring

# For each direction: the freedom that a turn in plan mixes with it, and the sign of the sine.
_PARTNERS, _SINES = np.array([3, 1, 4, 0, 2, 5]), np.array([1.0, 0, -1, -1, 1, 0])


def spring_lines(frame: Frame, springs: Sequence[Spring]) -> tuple[Indices, Array]:
    """Each spring stretches by the sum of some of its node's freedoms, weighted: both are [spring, term]."""
    first = len(frame.directions) * np.array([frame.node_index[spring.node] for spring in springs], dtype=np.intp)
    ways = np.array([SPACE_DIRECTIONS.index(spring.direction) for spring in springs], dtype=np.intp)
    if not frame.space:
        return (first + ways)[:, None], np.ones((len(springs), 1))
    cos, sin = cos_sin(np.array([spring.angle for spring in springs], float) * np.abs(_SINES[ways]))
    return first[:, None] + np.stack([ways, _PARTNERS[ways]], axis=1), np.stack([cos, sin * _SINES[ways]], axis=1)


class Curves:
    """Some springs' laws. Arrays of their state are [case, spring]."""

    def __init__(self, springs: Sequence[Spring]) -> None:
        laws = {id(spring.points): spring.points for spring in springs}  # like piles share theirs
        numbers = {key: at for at, key in enumerate(laws)}
        counts = np.array([len(points) for points in laws.values()], np.intp)
        values = np.fromiter(chain.from_iterable(chain.from_iterable(laws.values())), float)
        # A short curve is padded with its last point, which no displacement ever reaches as a kink.
        points = (
            np.minimum(np.arange(counts.max(initial=2)), counts[:, None] - 1) + (np.cumsum(counts) - counts)[:, None]
        )
        displacement, force = values[2 * points], values[2 * points + 1]
        run = displacement[:, 1:] - displacement[:, :-1]
        self._slopes = (force[:, 1:] - force[:, :-1]) / np.where(run > 0, run, 1)
        # Exactly zero beside the origin, or round-off would swamp a very small load.
        at_origin = displacement[:, :-1] * displacement[:, 1:] == 0
        self._intercepts = np.where(at_origin, 0, force[:, :-1] - displacement[:, :-1] * self._slopes)
        self._every_kink = np.where(run[:, 1:] > 0, displacement[:, 1:-1], np.inf)
        self._choose(np.array([numbers[id(spring.points)] for spring in springs], np.intp))

    def _choose(self, laws: Indices) -> None:
        """The few curves that have more kinks than most are searched further by themselves."""
        self._laws, self._first_segment, kinks = laws, self._slopes.shape[1] * laws, self._every_kink[laws].T
        longer = np.isfinite(kinks).sum(axis=1)
        usual = int(np.count_nonzero(longer > len(laws) // 4))
        self._long = np.flatnonzero(np.isfinite(kinks[usual:]).any(axis=0))
        self._kinks, self._more_kinks = kinks[:usual, None].copy(), kinks[usual:, self._long, None].copy()

    def in_single_precision(self) -> Curves:
        single = copy(self)
        single._slopes, single._intercepts, single._kinks, single._more_kinks = (
            each.astype(np.float32) for each in (self._slopes, self._intercepts, self._kinks, self._more_kinks)
        )
        return single

    def respond(self, stretches: Array) -> tuple[Array, Array]:
        """Resisting force and tangent stiffness."""
        small = np.uint8 if self._slopes.shape[1] < 256 else np.intp
        passed = (stretches > self._kinks).view(np.uint8).sum(axis=0, dtype=small)
        if len(self._long):
            passed.T[self._long] += (stretches.T[self._long] > self._more_kinks).view(np.uint8).sum(axis=0, dtype=small)
        segments = self._first_segment + passed
        slopes = self._slopes.take(segments, mode="wrap")  # which is quicker than checking the bounds
        return self._intercepts.take(segments, mode="wrap") + slopes * stretches, slopes


class Springs(Curves):
    """In their places on a frame."""

    def __init__(self, frame: Frame, springs: Sequence[Spring]) -> None:
        super().__init__(springs)
        self.freedoms, self.weights = spring_lines(frame, springs)
        self.initial: Array = np.array([spring.stiffness for spring in springs], float)
        # A unit force along each: [freedom, spring].
        self.lines = scatter(self.freedoms, self.weights, len(frame.directions) * len(frame.nodes))

    def among(self, chosen: Indices) -> Springs:
        some = copy(self)
        some.freedoms, some.weights, some.initial = self.freedoms[chosen], self.weights[chosen], self.initial[chosen]
        some._choose(self._laws[chosen])
        some.lines = scatter(some.freedoms, some.weights, self.lines.shape[0])
        return some

    def stretches(self, displacements: Array) -> Array:
        """From the frame's displacements [freedom, case]."""
        terms = zip(self.freedoms.T, self.weights.T, strict=True)
        return np.ascontiguousarray(reduce(np.add, (displacements[at] * by[:, None] for at, by in terms)).T)

    def at_nodes(self, forces: Array) -> Array:
        """Forces along the springs, as [freedom, case]."""
        return np.asarray(self.lines @ forces.T)
