"""Traffic on one frame: its influence lines, and the placements that have been found on them."""

from dataclasses import replace
from hashlib import blake2b

import numpy as np

from ...frame.members import Array, Indices, Single
from ..gauges import AXIAL, MOMENT, SHEAR
from ..linearised import Linearised
from .description import Traffic
from .influence import Influence, lines_of, unit_loads
from .placing import Placer, Sought
from .standing import PlacedLoads

_RIVALS = 4  # points of a part of a grillage's deck that are compared by placing the traffic


def distinct(effects: Indices, signs: Array) -> tuple[Indices, Single, Indices]:
    """Each effect with its sign once, in order, and where each of those that were given is among them."""
    codes, back = np.unique(2 * effects + (signs < 0), return_inverse=True)
    return codes // 2, (1 - 2 * (codes % 2)).astype(np.float32), back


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
                self._deck_moments[section.points if section.sagging is None else section.sagging, MOMENT] = 1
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
            own, senses, back = distinct(effects, signs)
            sought = self._sought(own, senses)
            found = np.array(self._placer.estimate(self.traffic.loadings[loading], sought))
            self._rank_rivals(loading, sought, found)
            self._estimates[key] = found[:, back].astype(np.float32)
        return self._estimates[key]

    def _rank_rivals(self, loading: str, sought: Sought, estimates: Array) -> None:
        """Puts each peak's best few estimates [(axles, lanes), effect] in their true order, on the same scale."""
        gauges, totals, groups = self._gauges, estimates.sum(axis=0), []
        signs = (1, -1) if gauges.frame.space else (1,)
        rows_of = np.full((gauges.size * gauges.width, 2), -1)
        rows_of[sought.effects, (sought.signs < 0).astype(int)] = np.arange(len(totals))
        for points, component in self._peaks():
            for sign in signs:
                rows = rows_of[points.ravel() * gauges.width + component, int(sign < 0)]
                rows = rows[(rows >= 0) & (totals[rows] > 0)]
                groups.append(rows[np.argsort(-totals[rows], kind="stable")[:_RIVALS]])
        rivals = sought.part(np.concatenate(groups))
        exact = np.zeros(estimates.shape)
        exact[:, np.concatenate(groups)] = self.greatest(loading, rivals.effects, rivals.signs)
        for rows in groups:
            if (greatest := exact[:, rows].sum(axis=0).max(initial=0)) > 0:
                estimates[:, rows] = exact[:, rows] * totals[rows[0]] / greatest

    def _peaks(self) -> list[tuple[Indices, int]]:
        """The points among which an extreme lies flat, so that an estimate may pick the wrong one."""
        gauges = self._gauges
        if not gauges.frame.space:
            return [(each.sagging, MOMENT) for each in gauges.sections if each.sagging is not None]
        lines = [(part, MOMENT) for part in (*gauges.girders, "deck", "deck_across")]
        lines += [(part, component) for part in gauges.girders for component in (SHEAR, AXIAL)]
        lines += [(f"{part}.means", MOMENT) for part in gauges.girders]
        return [(gauges.points[part], component) for part, component in (*lines, ("deck_across", SHEAR))]

    def worst(self, loading: str, effects: Indices, signs: Array) -> Indices:
        """The number of each effect's placement, on the linearised frame."""
        found, (own, senses, back) = self._found[loading], distinct(effects, signs)
        columns = (senses < 0).astype(np.intp)
        if (new := found[own, columns] < 0).any():
            found[own[new], columns[new]] = self.place(loading, own[new], senses[new])
        return found[own, columns][back]

    def greatest(self, loading: str, effects: Indices, signs: Array) -> Array:
        """What the axles and the lane loads of those placements add, in the sense of each sign: [2, effect]."""
        return signs * self.loads.each(self.worst(loading, effects, signs), effects).T

    def place(self, loading: str, effects: Indices, signs: Array, changes: Single | None = None) -> Indices:
        """Afresh, on lines with any `changes` of `Influence.table`."""
        sought, numbers, fresh = replace(self._sought(effects, signs), changes=changes), [], []
        for placement in self._placer.place(self.traffic.loadings[loading], sought):
            key, count = blake2b(placement.key).digest() if placement else None, len(self._distinct)
            numbers.append(self._distinct.setdefault(key, count))
            if placement and numbers[-1] == count:
                fresh.append(placement)
        self.loads.add(fresh)
        for at, number in enumerate(numbers):
            if changes is not None and (kept := self.loads.placements[number]):
                kept.changes[int(effects[at])] = changes[at : at + 1]
        return np.array(numbers, np.intp)

    def shortfall(self, loading: str, outlines: Single, placed_for: Single) -> Array:
        return self._placer.shortfall(self.traffic.loadings[loading], outlines, placed_for)
