"""The combinations that may be the worst for each extreme, by adding up what their options and their traffic do."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...frame.members import Array, Indices, Single
from ..traffic.moving import MovingLoads
from ..traffic.soil_lines import Offered, SoilLines, Wanted
from .bench import Bench
from .catalogue import FAMILY, OPTIONS, Rows
from .tally import ROUND_OFF, TIE
from .targets import Targets

RIVALS = 6  # families of one structure, with one traffic, that are worked out for one extreme
NEAR = 0.25  # of a result's size: a family whose estimate is this near the best is one of them
NEIGHBOURS = 2  # options of one choice that are tried in place of a winner's
SOIL_DOUBT = 0.2  # of what the soil changes the traffic's effect by


class Candidates(NamedTuple):
    """Families that may govern, each with a target and the effect at which it would."""

    benches: Indices
    families: Indices
    targets: Indices
    effects: Indices
    sizes: Array

    def among(self, chosen: Indices) -> "Candidates":
        return Candidates(*(each[chosen] for each in list[Any](self)))


class Guesses(NamedTuple):
    """Combinations that may govern. A candidate may have several."""

    benches: Indices
    rows: Rows
    targets: Indices
    effects: Indices
    values: Array  # with the sign that makes them greatest
    added: Array  # the size of what was added to the family's usual combination
    upsides: Array  # how much more than its value the soil's nonlinearity might give

    def among(self, chosen: Indices) -> "Guesses":
        return Guesses(*(each[chosen] for each in list[Any](self)))


class Estimator:
    def __init__(
        self, benches: Sequence[Bench], probed: Sequence[Single], targets: Targets, moving: MovingLoads | None
    ) -> None:
        """`probed` holds each bench's results [probe, effect]."""
        self._benches, self._probed, self._targets, self._moving = benches, probed, targets, moving
        self._catalogue = benches[0].catalogue

    def guesses(self, alone: NDArray[np.bool_]) -> Guesses:
        """`alone` [bench, state, target] marks the extremes that are wanted of a structure by itself."""
        found, traffic = self._with_traffic(self._candidates(alone))
        parts = []
        for at in range(len(self._benches)):
            own = np.flatnonzero(found.benches == at)
            parts.append(
                self._work_out(at, found.among(own), traffic.numbers[own], traffic.values[own], traffic.changes[own])
            )
        return _joined(parts)

    def neighbours(self, solved: Guesses) -> Guesses:
        """Each with one option changed, to the most hopeful few of each choice."""
        parts = [solved.among(np.zeros(0, np.intp))]
        for bench in np.unique(solved.benches).tolist():
            own = solved.among(np.flatnonzero(solved.benches == bench))
            families, every = own.rows[:, FAMILY].astype(np.intp), np.arange(len(own.rows))
            for slot, gains, second in self._gains(bench, families, own.targets, own.effects):
                taken = own.rows[:, OPTIONS][:, slot]
                over, doubts = _over(gains, second, taken)
                others = (np.arange(len(gains))[:, None] != taken) & (
                    np.arange(len(gains))[:, None] < self._catalogue.counts[families, slot]
                )
                for options in np.argsort(np.where(others, -(over + doubts), np.inf), axis=0, kind="stable")[
                    :NEIGHBOURS
                ]:
                    rows = own.rows.copy()
                    rows[:, OPTIONS][:, slot] = options
                    changed = own._replace(
                        rows=rows, values=own.values + over[options, every], upsides=doubts[options, every]
                    )
                    parts.append(changed.among(np.flatnonzero(others[options, every])))
        return _joined(parts)

    def _gains(
        self, bench: int, families: Indices, targets: Indices, effects: Indices
    ) -> Iterator[tuple[int, Single, Single]]:
        """For each choice, what its options add [option, guess]: as they were solved, and on the soil's tangent."""
        catalogue, opinions = self._catalogue, (self._probed[bench], self._benches[bench].on_tangents())
        signs, size = self._targets.signs[targets].astype(np.float32), opinions[0].shape[1]
        for slot, count in enumerate(catalogue.options):
            if count > 1:
                places = catalogue.probes[:, slot, :count].T[:, families] * size + effects
                probed, on_tangent = (each.take(places) * signs for each in opinions)
                yield slot, probed - probed[0], on_tangent - on_tangent[0]

    def _roughly(self, probed: Single) -> tuple[Array, Indices]:
        """Each target's greatest value in each family, and the effect that has it: [family, target]."""
        catalogue, targets, known, found = self._catalogue, self._targets, dict[bytes, Single](), []
        for family, usual, probes in zip(catalogue.families, catalogue.usual, catalogue.probes, strict=True):
            if (key := usual.tobytes() + probes.tobytes()) not in known:
                base = probed[usual]
                both = np.stack([base, -base])
                for choice, own in zip(family.choices, probes, strict=False):
                    changes = probed[own[1 : len(choice)]] - base
                    both[0] += changes.max(axis=0, initial=0)
                    both[1] -= changes.min(axis=0, initial=0)
                known[key] = both.take(targets.signed)
            adverse = known[key]
            if self._moving and family.loading:
                estimate = self._moving.estimate(family.loading, targets.effects, targets.effect_signs)
                adverse = adverse + np.array([family.axles, family.lanes], np.float32) @ estimate
            found.append(targets.greatest(adverse))
        greatest, effects = map(np.array, zip(*found, strict=True))
        return greatest, effects

    def _candidates(self, alone: NDArray[np.bool_]) -> Candidates:
        greatest, effects = map(np.array, zip(*map(self._roughly, self._probed), strict=True))
        found, traffics = [], [(each.loading, each.axles, each.lanes) for each in self._catalogue.families]
        kinds = np.array([traffics.index(each) for each in traffics])
        for at, state in enumerate(self._catalogue.states):
            families = np.flatnonzero(self._catalogue.state_of == at)
            own = greatest[:, families]
            best = np.where(alone[:, at], own.max(axis=1), own.max(axis=(0, 1)))[:, None]
            size = self._targets.scales(best)
            near = (own >= best - NEAR * size) & (size > ROUND_OFF) & self._targets.wanted(state)
            # A rough estimate of the traffic ranks only the families that have the same.
            for alike in (np.flatnonzero(kinds[families] == kind) for kind in np.unique(kinds[families])):
                crowded = alike[np.argsort(-own[:, alike], axis=1, kind="stable")[:, RIVALS:]]
                np.put_along_axis(near, crowded, False, axis=1)
            benches, among, targets = np.nonzero(near)
            chosen = families[among]
            found.append((benches, chosen, targets, effects[benches, chosen, targets], size[benches, 0, targets]))
        return Candidates(*map(np.concatenate, zip(*found, strict=True)))

    def _with_traffic(self, found: Candidates) -> tuple[Candidates, Offered]:
        """Each with every placement that may be its worst: the number, what it adds, and how doubtful that is."""
        catalogue, moving = self._catalogue, self._moving
        tangents = [each for bench in self._benches for each in bench.tangents]
        loadings = np.array([each.loading or "" for each in catalogue.families])[found.families]
        none = np.flatnonzero(loadings == "")
        parts = [Offered(none, np.zeros_like(none), *np.zeros((2, len(none))))]
        lines = SoilLines(self._benches[0].linear, moving, tangents) if moving else None
        for loading in moving.traffic.loadings if moving else ():
            if lines and len(own := np.flatnonzero(loadings == loading)):
                benches, families, targets, effects, size = found.among(own)
                soils = (benches * catalogue.seasons + catalogue.season_of[families]) * bool(tangents)
                offered = lines.offers(
                    loading, Wanted(effects, self._targets.signs[targets], soils, catalogue.traffic[families], size)
                )
                parts.append(offered._replace(wanted=own[offered.wanted]))
        owners, numbers, values, changes = map(np.concatenate, zip(*parts, strict=True))
        doubts, surest = SOIL_DOUBT * changes, np.full(len(loadings), -np.inf)
        np.maximum.at(surest, owners, values - changes)
        kept = np.flatnonzero(values + changes >= surest[owners])
        kept = kept[np.argsort(owners[kept], kind="stable")]
        return found.among(owners[kept]), Offered(owners[kept], numbers[kept], values[kept], doubts[kept])

    def _work_out(self, bench: int, found: Candidates, placements: Indices, does: Array, doubts: Array) -> Guesses:
        """Each family's worst combination; then those with each doubtful option changed, and with all."""
        _, families, targets, effects, size = found
        picks = np.zeros((5, len(self._catalogue.options), len(targets)), np.float32)
        for slot, probed, on_tangent in self._gains(bench, families, targets, effects):
            picks[:, slot] = _pick(probed, on_tangent, size)
        taken, other, gains, losses, hopes = picks.transpose(0, 2, 1)
        usual = self._targets.signs[targets] * self._probed[bench][self._catalogue.usual[families], effects]
        values, added = usual + does + gains.sum(axis=1), gains.sum(axis=1) + np.abs(does)
        doubtful = hopes > self._targets.margin / 2 * size[:, None]
        # Each guess is a candidate, and which of its choices are changed.
        singles, several = np.nonzero(doubtful), np.flatnonzero(doubtful.sum(axis=1) > 1)
        each = np.concatenate([np.arange(len(targets)), singles[0], several])
        changed = np.vstack(
            [np.zeros_like(doubtful), np.eye(taken.shape[1], dtype=bool)[singles[1]], doubtful[several]]
        )
        rows = np.column_stack([families[each], placements[each], np.where(changed, other[each], taken[each])])
        lost = (changed * losses[each]).sum(axis=1)
        upsides = lost + (changed * hopes[each]).sum(axis=1) + doubts[each]
        return Guesses(
            found.benches[each],
            rows.astype(np.int32),
            targets[each],
            effects[each],
            values[each] - lost,
            added[each],
            upsides,
        )


def _over(gains: Single, second_opinion: Single, taken: NDArray[np.integer]) -> tuple[Single, Single]:
    """What each option adds beyond the one that is taken, and how far the two opinions disagree about that."""
    over, second = (each - each[taken, np.arange(len(taken))] for each in (gains, second_opinion))
    return over, np.abs(second - over)


def _pick(gains: Single, second_opinion: Single, size: Array) -> tuple[Indices, Indices, Single, Single, Single]:
    """The best option, the next most hopeful, the best one's gain, what the other loses, and what it might gain."""
    taken, every = (gains >= gains.max(axis=0) - TIE * size).argmax(axis=0), np.arange(len(size))
    over, doubts = _over(gains, second_opinion, taken)
    other = (over + doubts).argmax(axis=0)
    return taken, other, gains[taken, every], -over[other, every], (over + doubts)[other, every]


def _joined(parts: Sequence[Guesses]) -> Guesses:
    return Guesses(*map(np.concatenate, zip(*parts, strict=True)))
