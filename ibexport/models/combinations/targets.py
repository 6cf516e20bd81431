"""The extremes that are sought: each component of each section, greatest and least."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...frame.members import Array, Indices
from ..gauges import MOMENT, Gauges, Section
from .codes import LIVE

CHIEF_STATES = ("ultimate", "serviceability", LIVE)
SLIGHT = 0.1
# Of a result's scale: a combination that cannot gain more is not tried. A grillage's own error is greater.
MARGIN, MARGIN_IN_SPACE = 0.002, 0.01


class Target(NamedTuple):
    section: Section
    component: int
    sign: int  # 1 for the greatest, and -1 for the least


class Runs:
    """Some targets, each with a run of `effects` among which it is sought."""

    def __init__(self, owners: Indices, effects: Indices, signs: Array, count: int) -> None:
        """Each of `effects` has its target and its sign. There are `count` effects in all."""
        self.targets, self._starts, self._lengths = np.unique(owners, return_index=True, return_counts=True)
        self.effects, self.effect_signs = effects, signs
        # For an array [(greatest, minus the least), effect] laid flat: where each of `effects` is, with its sign.
        self.signed: Indices = effects + (signs < 0) * count

    def greatest(self, adverse: Array) -> tuple[Array, Indices]:
        """Each target's greatest value and the first effect that has it, from values at `effects` with their signs."""
        greatest = np.maximum.reduceat(adverse, self._starts)
        places = np.flatnonzero(adverse >= np.repeat(greatest, self._lengths))
        return greatest, self.effects[places[np.searchsorted(places, self._starts)]]


class Targets(Runs):
    """All of a model's. They come in pairs, the greatest and then the least."""

    def __init__(self, gauges: Gauges) -> None:
        sections, groups = gauges.sections, gauges.structure.groups
        self.all = [
            Target(each, component, sign) for each in sections for component in each.components for sign in (1, -1)
        ]
        self.index = {target: at for at, target in enumerate(self.all)}
        runs = [
            section.points if section.sagging is None or (component, sign) != (MOMENT, 1) else section.sagging
            for section, component, sign in self.all
        ]
        self.signs: Array = np.array([target.sign for target in self.all], float)
        self.components: Indices = np.array([target.component for target in self.all])
        self.kinds = np.array([target.section.kind for target in self.all])
        self.parts = np.array([target.section.part for target in self.all])
        self._owners = np.repeat(np.arange(len(runs)), [len(run) for run in runs])
        effects = gauges.width * np.concatenate(runs) + self.components[self._owners]
        super().__init__(self._owners, effects, self.signs[self._owners], gauges.size * gauges.width)
        self.margin = MARGIN_IN_SPACE if gauges.frame.space else MARGIN
        self._space, self._is_part = gauges.frame.space, self.kinds == "part"
        self.of_members = self._is_part | (self.kinds == "design")
        # Like forces in like parts, such as the shear in all of a support's piles.
        group_of = {part: group for group, parts in groups.items() for part in parts}
        kinds = np.where(np.isin(self.kinds, ("reaction", "movement")), self.kinds, "").tolist()
        alike = [
            (group_of.get(section.part, section.part), kind, component)
            for (section, component, _), kind in zip(self.all, kinds, strict=True)
        ]
        numbers = {key: at for at, key in enumerate(dict.fromkeys(alike))}
        self._alike = np.array([numbers[key] for key in alike])
        self._is_whole = self._is_part & (np.isin(self.parts, list(groups)) | (not groups))

    def scales(self, greatest: Array) -> Array:
        """Their `sizes`, but for a force that is slight beside its like elsewhere in the part."""
        size, order = sizes(greatest), np.argsort(self._alike, kind="stable")
        firsts = np.flatnonzero(np.diff(self._alike[order], prepend=-1))
        return np.maximum(size, SLIGHT * np.maximum.reduceat(size[..., order], firsts, axis=-1)[..., self._alike])

    def within(self, start: int, stop: int) -> Runs:
        """With their effects counted from `start`."""
        inside = (self.effects >= start) & (self.effects < stop)
        return Runs(self._owners[inside], self.effects[inside] - start, self.effect_signs[inside], stop - start)

    def wanted(self, limit_state: str) -> NDArray[np.bool_]:
        return np.isin(self.kinds, ("part", "reaction")) | (limit_state != LIVE)

    def reported(self, limit_state: str, first: bool) -> NDArray[np.bool_]:
        """Those that are wanted of each structure by itself. The others are wanted only of the worst."""
        parts = self._is_part if first and limit_state in CHIEF_STATES else self._is_whole
        found: NDArray[np.bool_] = (parts | np.isin(self.kinds, ("reaction", "movement"))) & (self.components < 3)
        return found & self.wanted(limit_state)

    def main(self, limit_state: str) -> NDArray[np.bool_]:
        """Those whose combinations go into the decks."""
        moment, deck, ultimate = self.components == MOMENT, self.parts == "deck", limit_state == "ultimate"
        found: NDArray[np.bool_] = self._is_part & deck & moment
        if limit_state in CHIEF_STATES:
            whole = np.isin(self.parts, ("deck", "left_piles", "right_piles")) | (not self._space)
            found = self._is_part & (whole | (moment & ultimate))
            found |= np.isin(self.kinds, ("reaction", "movement")) & (self.components == 0)
            found |= (self.kinds == "design") & moment & (deck | ultimate) & (not self._space)
        return found & self.wanted(limit_state)


def sizes(greatest: Array) -> Array:
    """For each target along the last axis, the larger of its own and its twin's."""
    size = np.abs(greatest)
    return np.repeat(np.maximum(size[..., ::2], size[..., 1::2]), 2, axis=-1)
