"""Traffic on one frame: its influence lines, and the placements that have been found on them."""

from dataclasses import replace
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from ...frame.members import Array, Indices, Single
from ..gauges import AXIAL, MOMENT, SHEAR
from ..linearised import Linearised
from .description import Traffic
from .influence import Influence, lines_of, unit_loads
from .placing import Placer, Sought
from .soil_lines import SoilLines
from .standing import PlacedLoads

_RIVALS = 4  # points of a part of a grillage's deck that are compared by placing the traffic
_AGAIN = 2  # times that traffic may be placed for one effect in other soil
_WORTH_PLACING = 0.005  # of a result's size
_HELD = 200_000  # ordinates that are compared at once


class Wanted(NamedTuple):
    """Effects that traffic is to make worst, each in a soil and with factors of its own."""

    effects: Indices
    signs: Array
    soils: Indices  # among the tangents of the soil's lines
    factors: Array  # [effect, (axles, lane loads)]
    sizes: Array  # of the results


class MovingLoads:
    def __init__(self, traffic: Traffic, linear: Linearised) -> None:
        self.traffic, self._gauges = traffic, (gauges := linear.gauges)
        lines = lines_of(gauges.frame, gauges.structure.girders)
        self.influence = Influence(lines, *linear.at_nodes(unit_loads(gauges.frame, lines)), gauges.readings())
        self.loads = PlacedLoads(self.influence)
        supports = [gauges.frame.node(node).x for node in gauges.structure.tops.values()]
        self._placer = Placer(self.influence, traffic, np.diff(supports).tolist())
        self._deck_moments, self._pier_loads = np.zeros((2, gauges.size, gauges.width))
        for section in gauges.sections:
            if section.part in (*gauges.girders, "deck"):
                self._deck_moments[section.points, MOMENT] = 1
            elif section.part.startswith("pier") and section.kind != "movement":
                self._pier_loads[section.points, AXIAL] = 1 if section.kind == "reaction" else -1
        self._estimates: dict[tuple[str, int], Single] = {}
        self._found = {loading: np.full((linear.size, 2), -1) for loading in traffic.loadings}  # by effect and sense
        self._distinct: dict[bytes | None, int] = {None: 0}

    def _sought(self, effects: Indices, signs: Array) -> Sought:
        return Sought(effects, signs, self._deck_moments.take(effects) > 0, self._pier_loads.take(effects) == signs)

    def estimate(self, loading: str, effects: Indices, signs: Array) -> Single:
        """Roughly what axles and lane loads can add to each effect, in the sense of its sign: [2, effect]."""
        if (key := (loading, id(effects))) not in self._estimates:
            codes, back = np.unique(2 * effects + (signs < 0), return_inverse=True)
            sought = self._sought(codes // 2, np.where(codes % 2, -1.0, 1.0))
            found = np.array(self._placer.estimate(self.traffic.loadings[loading], sought))
            self._rank_rivals(loading, sought, found)
            self._estimates[key] = found[:, back].astype(np.float32)
        return self._estimates[key]

    def _rank_rivals(self, loading: str, sought: Sought, estimates: Array) -> None:
        """Puts each peak's best few estimates [(axles, lanes), effect] in their true order, on the same scale."""
        gauges, totals, groups = self._gauges, estimates.sum(axis=0), []
        signs = (1, -1) if gauges.frame.space else (1,)
        for points, component in self._peaks():
            inside = np.isin(sought.effects, points * gauges.width + component) & (totals > 0)
            for rows in (np.flatnonzero(inside & (sought.signs == sign)) for sign in signs):
                groups.append(rows[np.argsort(-totals[rows], kind="stable")[:_RIVALS]])
        rivals = sought.part(np.concatenate(groups))
        exact = np.zeros(estimates.shape)
        exact[:, np.concatenate(groups)] = rivals.signs * self.worst(loading, rivals.effects, rivals.signs)[1].T
        for rows in groups:
            if (greatest := exact[:, rows].sum(axis=0).max(initial=0)) > 0:
                estimates[:, rows] = exact[:, rows] * totals[rows[0]] / greatest

    def _peaks(self) -> list[tuple[Indices, int]]:
        """The points among which an extreme lies flat, so that an estimate may pick the wrong one."""
        gauges = self._gauges
        if not gauges.frame.space:
            return [(each.sagging, MOMENT) for each in gauges.sections if each.sagging is not None]
        lines = [(part, MOMENT) for part in (*gauges.girders, "deck", "deck_across")]
        return [(gauges.points[part], component) for part, component in (*lines, ("deck_across", SHEAR))]

    def worst(self, loading: str, effects: Indices, signs: Array) -> tuple[Indices, Array]:
        """The number of each effect's placement, and what its axles and its lane loads do there: [effect, 2]."""
        found, codes = self._found[loading].ravel(), 2 * effects + (signs < 0)
        if len(new := np.unique(codes[found[codes] < 0])):
            found[new] = self._place(loading, self._sought(new // 2, 1.0 - 2 * (new % 2)))
        return found[codes], self.loads.each(found[codes], effects)

    def _place(self, loading: str, sought: Sought) -> Indices:
        numbers, fresh = [], []
        for placement in self._placer.place(self.traffic.loadings[loading], sought):
            key, count = blake2b(placement.key).digest() if placement else None, len(self._distinct)
            numbers.append(self._distinct.setdefault(key, count))
            if placement and numbers[-1] == count:
                fresh.append(placement)
        self.loads.add(fresh)
        return np.array(numbers, np.intp)

    def worst_in_soil(self, loading: str, lines: SoilLines, wanted: Wanted) -> tuple[Indices, Array, Array]:
        """The number of each one's placement, what that does in its own soil, and how much of that the soil causes.

        Traffic is placed on the linearised frame's line, and again for the soils in which that falls most short.
        """
        codes, back = np.unique(2 * wanted.effects + (wanted.signs < 0), return_inverse=True)
        effects, signs = codes // 2, (1 - 2 * (codes % 2)).astype(np.float32)
        amounts = lines.amounts(effects)
        pairs, pair_of = np.unique(back * amounts.shape[1] + wanted.soils, return_inverse=True)
        owners, amounts = pairs // amounts.shape[1], amounts.reshape(-1, amounts.shape[2])[pairs]
        weights = np.zeros((2, len(pairs)))  # of a loss, against the size of the result
        for weight, factors in zip(weights, wanted.factors.T, strict=True):
            np.maximum.at(weight, pair_of, factors / wanted.sizes)
        numbers, values, changes = np.zeros(len(back), np.intp), np.full(len(back), -np.inf), np.zeros(len(back))
        losses, placed_for = np.full(len(pairs), np.inf), np.zeros((len(codes), amounts.shape[1]), np.float32)
        fresh, placed = np.arange(len(codes)), self.worst(loading, effects, signs)[0]
        for again in range(_AGAIN, -1, -1):
            place = np.full(len(codes), -1)
            place[fresh] = np.arange(len(fresh))
            own = np.flatnonzero(place[back] >= 0)
            does, on_shapes = self.loads.each(placed, effects[fresh]), self.loads.on_shapes(placed, lines.shapes)
            in_soil = np.vecdot(on_shapes[place[owners]], amounts[:, None])
            change = np.vecdot(wanted.factors[own], in_soil[pair_of[own]])
            value = wanted.signs[own] * (np.vecdot(wanted.factors[own], does[place[back[own]]]) + change)
            better = value > values[own]
            numbers[own[better]], values[own[better]], changes[own[better]] = (
                placed[place[back[own[better]]]],
                value[better],
                change[better],
            )
            short = np.flatnonzero(losses > _WORTH_PLACING) if again else []
            for some in (
                np.array_split(short, 1 + len(short) * len(self.influence.node_lengths) // _HELD) if len(short) else ()
            ):
                mine = owners[some]
                outlines = (
                    signs[mine, None] * (self.influence.at_nodes(effects[mine]) + each @ lines.shapes[:, ::2].copy())
                    for each in (amounts[some], placed_for[mine])
                )
                lost = self._placer.shortfall(self.traffic.loadings[loading], *outlines)
                losses[some] = np.minimum(losses[some], np.vecdot(lost, weights.T[some]))
            order = np.argsort(-losses, kind="stable")[: np.count_nonzero(losses > _WORTH_PLACING)]
            if not again or not len(order):
                break
            fresh, firsts = np.unique(owners[order], return_index=True)
            placed_for[fresh] = amounts[order[firsts]]
            sought = replace(self._sought(effects[fresh], signs[fresh]), changes=placed_for[fresh] @ lines.shapes)
            placed = self._place(loading, sought)
            for at, number in enumerate(placed.tolist()):
                if placement := self.loads.placements[number]:
                    placement.changes[int(effects[fresh[at]])] = sought.part(slice(at, at + 1)).changes
        return numbers, values, changes
