"""The worst results so far of one limit state in one structure."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...frame.members import Array, Indices
from .blocks import Block
from .catalogue import Catalogue, Rows, keys
from .recipes import Recipe
from .targets import Target, Targets

TIE = 1e-5  # of a result: for less, a combination does not displace the one before it
ROUND_OFF = 1e-9  # kN, kNm, m or rad
NOTHING = 1e-3  # kN or kNm


class Extreme(NamedTuple):
    value: float
    forces: tuple[float, ...]  # every component at that point
    point: int
    recipe: Recipe


class Tally(Mapping[Target, Extreme]):
    """Its arrays are by target, and `worst` has the sign that makes each the greatest.

    An extreme that is not `sought` is the worst that was met, and a worse one is in another of the model's structures.
    """

    def __init__(self, targets: Targets, catalogue: Catalogue, points: int, width: int) -> None:
        count, self.targets, self._catalogue = len(targets.all), targets, catalogue
        self.worst, self.points = np.full(count, -np.inf), np.zeros(count, np.intp)
        self.forces, self.rows = np.zeros((count, width)), np.zeros((count, 2 + len(catalogue.options)), np.int32)
        self.sought, self.governs = np.zeros((2, count), bool)
        self._envelope = np.full((2, points * width), -np.inf)

    def add(self, block: Block, rows: Rows, results: Array, tie: float = TIE) -> None:
        """Solved results [row, effect of the block]."""
        runs, width, envelope = block.runs, self.forces.shape[1], self._envelope[:, block.effects]
        both = np.concatenate([results.max(axis=0), -results.min(axis=0)])
        np.maximum(envelope, both.reshape(2, -1), out=envelope)
        best, effects = runs.greatest(both.take(runs.signed))
        least = best - tie * np.abs(best) - ROUND_OFF
        if (better := least > self.worst[runs.targets]).any():
            targets, effects = runs.targets[better], effects[better]
            signs, points = self.targets.signs[targets], effects // width
            taken = (results[:, effects] * signs >= least[better]).argmax(axis=0)
            self.worst[targets], self.points[targets] = (
                signs * results[taken, effects],
                points + block.effects.start // width,
            )
            self.forces[targets], self.rows[targets] = results.reshape(len(rows), -1, width)[taken, points], rows[taken]

    def forget(self, rows: Rows) -> None:
        """What these combinations gave, since they are to be solved more closely."""
        self.worst[np.isin(keys(self.rows), keys(rows))] = -np.inf

    def clear_noise(self, movements: Indices) -> None:
        """Single precision leaves a little of forces that cancel. `movements` are the points that hold no forces."""
        noise = np.full((len(self._envelope.T) // self.forces.shape[1], 1), NOTHING)
        noise[movements] = ROUND_OFF
        self.forces[np.abs(self.forces) < noise[self.points]] = 0
        envelope = self._envelope.reshape(2, len(noise), -1)
        envelope[np.abs(envelope) < noise] = 0

    def envelope(self) -> Array:
        """[(greatest, least), point, component]"""
        return np.stack([self._envelope[0], -self._envelope[1]]).reshape(2, -1, self.forces.shape[1])

    def among(self, chosen: NDArray[np.bool_]) -> Iterator[tuple[Target, Extreme]]:
        places = np.flatnonzero(chosen)
        columns = places.tolist(), self.forces[places].tolist(), self.points[places].tolist(), self.rows[places]
        for at, forces, point, row in zip(*columns, strict=True):
            target = self.targets.all[at]
            yield target, Extreme(forces[target.component], tuple(forces), point, self._catalogue.recipe(row))

    def value(self, target: Target) -> float:
        return float(self.forces[self.targets.index[target], target.component])

    def __getitem__(self, target: Target) -> Extreme:
        at = self.targets.index[target]
        forces = tuple(self.forces[at].tolist())
        return Extreme(forces[target.component], forces, int(self.points[at]), self._catalogue.recipe(self.rows[at]))

    def __iter__(self) -> Iterator[Target]:
        return iter(self.targets.all)

    def __len__(self) -> int:
        return len(self.targets.all)
