"""Finds the combinations that govern, at a cost that grows with the sum of the choices and not their product.

Each family's usual combination is solved, and each option alone beside it. Their effects are added up, with the traffic
from .codes import LIVE
from influence lines. For every extreme the likeliest combination is then solved, and so is each rival that the error of
adding up could be hiding. The structures of a model compete for each extreme that is wanted only of the worst of them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...frame.members import Array, Indices, Single
from ...progress import steps
from ..traffic.moving import MovingLoads
from .bench import Bench, Solved
from .blocks import Block, blocks_of
from .catalogue import FAMILY, Rows, keys
from .codes import LIVE
from .estimates import Estimator, Guesses
from .tally import ROUND_OFF, TIE, Tally
from .targets import Targets, sizes

_LISTED_TIE = 1e-7  # of a result
_LEAST_ADDED = 0.04  # of a result's size
_HELD = 2_000_000  # stretches, or results, of the combinations that are in hand at once


@dataclass
class Screened:
    """One structure's, by limit state."""

    extremes: dict[str, Tally] = field(default_factory=dict)
    envelopes: dict[str, Array] = field(default_factory=dict)  # [(greatest, least), point, component]


class Screen:
    """The structures of one model, which differ only in their soil and share their placements."""

    def __init__(self, benches: Sequence[Bench], moving: MovingLoads | None, most_sway: float) -> None:
        self.benches, self._moving, self._most_sway = benches, moving, most_sway
        self._catalogue, self._gauges = catalogue, gauges = benches[0].catalogue, benches[0].linear.gauges
        self.targets = targets = Targets(gauges)
        self._blocks = blocks_of(benches[0].linear, targets)
        self.tallies = [
            [Tally(targets, catalogue, gauges.size, gauges.width) for _ in catalogue.states] for _ in benches
        ]
        self._alone = np.array(
            [[targets.reported(state, each is benches[0]) for state in catalogue.states] for each in benches]
        )

    def search(self) -> None:
        probed = [self._probe(at) for at in range(len(self.benches))]
        guesses = Estimator(self.benches, probed, self.targets, self._moving).guesses(self._alone)
        del probed
        likeliest = self._likeliest(guesses)
        for stage in steps(("Likeliest combinations", "Their rivals")):
            done = likeliest if stage == "Their rivals" else likeliest[:0]
            self.solve(guesses, self._rivals(guesses, done) if len(done) else likeliest, done)
        self._mark()

    def _probe(self, at: int) -> Single:
        """[probe, effect]"""
        bench = self.benches[at]
        solved, found = bench.probed, np.empty((len(bench.probed.rows), bench.linear.size), np.float32)
        by_state = [(list(own), np.array(list(own.values()), np.int32)) for own in self._catalogue.rows_of_probes]
        for block in self._blocks:
            results = self._read(bench, solved, block, np.arange(len(solved.rows)))
            for tally, (probes, rows) in zip(self.tallies[at], by_state, strict=True):
                tally.add(block, rows, results[probes])
            found[:, block.effects] = results
        return found

    def _places(self, guesses: Guesses) -> tuple[Indices, Indices, Indices]:
        """Of each guess in an array [bench, state, target]."""
        return guesses.benches, self._catalogue.state_of[guesses.rows[:, FAMILY]], guesses.targets

    def _worst(self) -> Array:
        """[bench, state, target]"""
        return np.array([[tally.worst for tally in own] for own in self.tallies])

    def _to_beat(self, values: Array) -> Array:
        """From the structures' own [bench, state, target]."""
        return np.where(self._alone, values, values.max(axis=0))

    def _likeliest(self, guesses: Guesses) -> Indices:
        """The first of the greatest guesses in each contest."""
        places, best = self._places(guesses), np.full(self._alone.shape, -np.inf)
        flat = np.ravel_multi_index(places, best.shape)
        np.maximum.at(best.ravel(), flat, guesses.values)
        best = self._to_beat(best).take(flat)
        winners = np.flatnonzero(guesses.values >= best - TIE * np.abs(best))
        contests = np.where(self._alone.take(flat), flat + self._alone[0].size, flat % self._alone[0].size)
        found: Indices = winners[np.unique(contests[winners], return_index=True)[1]]
        return found

    def _rivals(self, guesses: Guesses, likeliest: Indices) -> Indices:
        """Those that would govern if adding up erred as much for them as it has for the likeliest at that section."""
        worst, flat = self._worst(), np.ravel_multi_index(self._places(guesses), self._alone.shape)
        to_beat = self._to_beat(worst)
        size, (_, states, targets) = self.targets.scales(to_beat).take(flat), self._places(guesses)
        missed = np.abs(worst.take(flat[likeliest]) - guesses.values[likeliest])
        # As a share of what was added. Traffic alone starts from rest, and errs in its own way.
        errors, live = (
            np.zeros((2, worst.shape[-1])),
            (np.array(self._catalogue.states) == LIVE).astype(np.intp)[states],
        )
        added = guesses.added[likeliest] + _LEAST_ADDED * size[likeliest] + ROUND_OFF
        np.maximum.at(errors, (live[likeliest], targets[likeliest]), missed / added)
        hopes = guesses.values + guesses.upsides + np.minimum(sizes(errors), 1)[live, targets] * guesses.added
        return np.flatnonzero(hopes > to_beat.take(flat) + self.targets.margin * size + ROUND_OFF)

    def solve(self, guesses: Guesses, chosen: Indices, done: Indices) -> None:
        """Each is read in the block that holds its effect, unless one that is `done` has been."""
        every, starts = np.concatenate([done, chosen]), [block.effects.start for block in self._blocks]
        for at in steps(range(len(self.benches)), lambda at: self.benches[at].frame.name):
            own = np.flatnonzero(guesses.benches[every] == at)
            rows, blocks = guesses.rows[every[own]], np.searchsorted(starts, guesses.effects[every[own]], "right") - 1
            _, firsts, numbers = np.unique(keys(rows), return_index=True, return_inverse=True)
            pairs = np.unique(blocks * len(firsts) + numbers, return_index=True)[1]
            pairs = pairs[own[pairs] >= len(done)]
            self._solve_and_read(at, rows[firsts], numbers[pairs], blocks[pairs])

    def _solve_and_read(self, at: int, rows: Rows, numbers: Indices, blocks: Indices) -> None:
        """Each of `numbers`, among the rows, in its block. Blocks rise, so that a batch is read in few."""
        bench, order = self.benches[at], numbers[np.sort(np.unique(numbers, return_index=True)[1])]
        step = max(_HELD // max(bench.sites, self._blocks[0].effects.stop), 1)
        for batch in np.split(order, np.arange(step, len(order), step)) if len(order) else ():
            places = np.full(len(rows), -1)
            places[batch] = np.arange(len(batch))
            solved, inside = bench.solve(rows[batch]), places[numbers] >= 0
            for block in np.unique(blocks[inside]).tolist():
                self._add(at, solved, self._blocks[block], places[numbers[inside & (blocks == block)]])

    def _add(self, at: int, solved: Solved, block: Block, some: Indices, tie: float = TIE) -> None:
        families = solved.rows[some, FAMILY]
        some = some[np.lexsort((families, self._catalogue.state_of[families]))]
        results, rows = self._read(self.benches[at], solved, block, some), solved.rows[some]
        bounds = np.searchsorted(
            self._catalogue.state_of[rows[:, FAMILY]], np.arange(len(self.tallies[at]) + 1)
        ).tolist()
        for tally, start, stop in zip(self.tallies[at], bounds, bounds[1:], strict=False):
            if stop > start:
                tally.add(block, rows[start:stop], results[start:stop], tie)

    def _read(self, bench: Bench, solved: Solved, block: Block, some: Indices) -> Array:
        results, gauges = bench.read(solved, block, some), self._gauges
        if block is self._blocks[-1]:
            left, right = gauges.movements[[0, -1]] * gauges.width - block.effects.start
            if (sways := np.abs(results[:, right] - results[:, left]) / 2).max() > self._most_sway:
                raise bench.error(solved.rows[some][sways.argmax()], sliding(self._most_sway))
        return results

    def solve_listed(self, at: int, rows: Rows) -> Array:
        """Those in a structure's decks, closely and for all its extremes. Gives `Bench.solve_listed`'s forces."""
        solved, forces = self.benches[at].solve_listed(rows)
        for tally in self.tallies[at]:
            tally.forget(rows)
        for block in self._blocks if len(rows) else ():
            self._add(at, solved, block, np.arange(len(rows)), _LISTED_TIE)
        self._mark()
        return forces

    def _mark(self) -> None:
        worst = self._worst()
        first = (worst >= (best := worst.max(axis=0)) - TIE * np.abs(best) - ROUND_OFF).argmax(axis=0)
        for at, own in enumerate(self.tallies):
            for tally, winners, alone in zip(own, first, self._alone[at], strict=True):
                tally.governs, tally.sought = winners == at, (winners == at) | alone
                tally.clear_noise(self._gauges.movements)

    def screened(self) -> list[Screened]:
        by_state = [dict(zip(self._catalogue.states, own, strict=True)) for own in self.tallies]
        return [Screened(own, {state: tally.envelope() for state, tally in own.items()}) for own in by_state]


def sliding(most_sway: float) -> str:
    return (
        f"the deck sways by more than {most_sway} m. The likely cause is that the backfill reaches its limit and "
        'cannot hold the load: check the braking force and the walls, or use springs.limit = "passive".'
    )
