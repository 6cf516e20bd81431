"""Traffic on the influence lines of soil that is stiffer or softer than the linearised frame's.

In a frame that sways, other soil can turn a pier's line over, so that traffic is worst somewhere else.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...frame.members import Array, Indices, Single
from ...frame.nonlinear import Tangent
from ..linearised import Linearised
from .moving import MovingLoads, distinct

_FAINT = 1e-6  # of the energy that the chief shape puts into the springs
_AGAIN = 2  # times that traffic may be placed anew for one effect
_WORTH_PLACING = 0.005  # of a result's size
_HELD = 200_000  # ordinates that are compared at once


class Wanted(NamedTuple):
    """Effects that traffic is to make worst, each in a soil and with factors of its own."""

    effects: Indices
    signs: Array
    soils: Indices
    factors: Array  # [effect, (axles, lane loads)]
    sizes: Array  # of the results


class Offered(NamedTuple):
    """One or more placements for each that is wanted."""

    wanted: Indices
    numbers: Indices
    values: Array  # what it adds, in the sense of the sign
    changes: Array  # the size of the part of that which the other soil causes


class SoilLines:
    """Traffic moves the springs in few ways, so every change in a line is a sum of a few shapes."""

    def __init__(self, linear: Linearised, moving: MovingLoads, soils: Sequence[Tangent]) -> None:
        """There are no `soils` if the frame's springs are the only ones."""
        self._linear, self._moving, self._soils = linear, moving, max(len(soils), 1)
        lines, of_units = linear.condensed.springs.initial.astype(np.float32), moving.influence.stretches
        self._shapes = np.zeros((0, of_units.shape[1]), np.float32)  # [shape, unit case]
        if soils:
            weighted = (of_units * np.sqrt(lines)[:, None]).astype(float)
            energies, vectors = np.linalg.eigh(weighted.T @ weighted)
            self._shapes = vectors[:, energies >= _FAINT * energies[-1]].T.astype(np.float32)
        stretches = self._shapes @ of_units.T
        reliefs = [each.reliefs(lines, stretches) for each in soils]
        self._reliefs = np.array(reliefs, np.float32).reshape(len(soils), *stretches.shape)

    def offers(self, loading: str, wanted: Wanted) -> Offered:
        """Traffic is placed on the linearised frame's line, and again for the soils in which that loses most."""
        moving = self._moving
        effects, signs, effect_of = distinct(wanted.effects, wanted.signs)
        # A line is one of those effects in a soil.
        lines, line_of = np.unique(effect_of * self._soils + wanted.soils, return_inverse=True)
        owners, amounts = lines // self._soils, self._amounts(effects)[lines]
        weights = np.zeros((2, len(lines)))
        for weight, factors in zip(weights, wanted.factors.T, strict=True):
            np.maximum.at(weight, line_of, factors / wanted.sizes)

        def offered(fresh: Indices, numbers: Indices) -> Offered:
            """Placements for some effects, on all their lines."""
            own = np.flatnonzero(np.isin(effect_of, fresh))
            place = np.minimum(np.searchsorted(fresh, owners), len(fresh) - 1)
            on_shapes = moving.loads.on_shapes(numbers, self._shapes)
            in_soil = np.column_stack([np.vecdot(on_shapes[place, kind], amounts) for kind in (0, 1)])
            at, factors = place[line_of[own]], wanted.factors[own]
            changes = np.vecdot(factors, in_soil[line_of[own]])
            values = np.vecdot(factors, moving.loads.each(numbers, effects[fresh])[at]) + changes
            return Offered(own, numbers[at], wanted.signs[own] * values, np.abs(changes))

        found = [offered(np.arange(len(effects)), moving.worst(loading, effects, signs))]
        losses, placed_for = np.full(len(lines), np.inf), np.zeros((len(effects), len(self._shapes)), np.float32)
        for _ in range(_AGAIN if len(self._shapes) else 0):
            short = np.flatnonzero(losses > _WORTH_PLACING)
            for some in np.array_split(short, 1 + len(short) * self._shapes.shape[1] // _HELD):
                own = owners[some]
                outlines = (self._outlines(effects[own], signs[own], each) for each in (amounts[some], placed_for[own]))
                lost = np.vecdot(moving.shortfall(loading, *outlines), weights.T[some])
                losses[some] = np.minimum(losses[some], lost)
            if not len(order := np.argsort(-losses, kind="stable")[: np.count_nonzero(losses > _WORTH_PLACING)]):
                break
            fresh, firsts = np.unique(owners[order], return_index=True)
            placed_for[fresh] = amounts[order[firsts]]
            numbers = moving.place(loading, effects[fresh], signs[fresh], placed_for[fresh] @ self._shapes)
            found.append(offered(fresh, numbers))
        return Offered(*map(np.concatenate, zip(*found, strict=True)))

    def _amounts(self, effects: Indices) -> Single:
        """[effect and soil, shape]"""
        soils, shapes, sites = self._reliefs.shape
        amounts = self._linear.of_reliefs(self._reliefs.reshape(soils * shapes, sites), effects)
        return amounts.reshape(len(effects) * self._soils, shapes)

    def _outlines(self, effects: Indices, signs: Single, amounts: Single) -> Single:
        changes = amounts @ np.ascontiguousarray(self._shapes[:, ::2])
        found: Single = signs[:, None] * (self._moving.influence.at_nodes(effects) + changes)
        return found
