"""Finds the combinations that govern, at a cost that grows with the sum of the choices and not their product.

Each family's usual combination is solved, and each option alone beside it. Their effects are added up, with the traffic
from influence lines. For every extreme the likeliest combination is then solved, and so is each rival that the error of
adding up could be hiding. Last, where that error is large, each winner is solved again with one option changed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ...frame.members import Array, Indices, Single
from ...progress import steps
from ..traffic.moving import MovingLoads
from .bench import Bench, Solved
from .blocks import Block, blocks_of
from .catalogue import FAMILY, Rows, keys
from .contests import Contests
from .estimates import Estimator, Guesses
from .tally import TIE, Tally
from .targets import Targets

_LISTED_TIE = 1e-7  # of a result
_CLIMBS = 2  # times that a winner's options are changed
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
        self.contests = Contests(targets, catalogue, len(benches))
        self._done: list[set[bytes]] = [set() for _ in benches]  # each row with a block that it has been read in

    def search(self) -> None:
        stages = self._stages()
        for _ in steps(("Estimates", "Likeliest combinations", "Rivals", "Other options")):
            next(stages)
        self._mark()

    def _stages(self) -> Iterator[None]:
        contests, probed = self.contests, [self._probe(at) for at in range(len(self.benches))]
        estimator = Estimator(self.benches, probed, self.targets, self._moving)
        guesses = estimator.guesses(contests.alone)
        yield
        self.solve(likeliest := guesses.among(contests.likeliest(guesses)))
        yield
        errors = contests.errors(likeliest, before := self.worst())
        self.solve(guesses.among(contests.hopeful(guesses, errors, before)))
        yield
        added, changed = contests.added(likeliest), np.ones(before.shape, bool)
        for _ in range(_CLIMBS):
            before = self.worst()
            guesses = estimator.neighbours(self._winners(contests.sought(before) & changed, added))
            self.solve(guesses.among(contests.hopeful(guesses, errors, before)))
            changed = self.worst() > before
        yield

    def _winners(self, chosen: NDArray[np.bool_], added: Array) -> Guesses:
        benches, states, targets = np.nonzero(chosen)
        rows = np.array([[each.rows for each in own] for own in self.tallies])[chosen]
        points = np.array([[each.points for each in own] for own in self.tallies])[chosen]
        effects = points * self._gauges.width + self.targets.components[targets]
        return Guesses(
            benches, rows, targets, effects, self.worst()[chosen], added[states, targets], np.zeros(len(rows))
        )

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

    def worst(self) -> Array:
        """[bench, state, target]"""
        return np.array([[tally.worst for tally in own] for own in self.tallies])

    def solve(self, guesses: Guesses) -> None:
        """Each is read in the block that holds its effect, unless it has been."""
        starts = [block.effects.start for block in self._blocks]
        for at in steps(range(len(self.benches)), lambda at: self.benches[at].frame.name):
            own = guesses.benches == at
            blocks = np.searchsorted(starts, guesses.effects[own], "right") - 1
            pairs = np.column_stack([blocks.astype(np.int32), guesses.rows[own]])[np.argsort(blocks, kind="stable")]
            fresh = {key: place for place, key in enumerate(keys(pairs).tolist()) if key not in self._done[at]}
            self._done[at].update(fresh)
            pairs = pairs[list(fresh.values())]
            _, firsts, numbers = np.unique(keys(pairs[:, 1:]), return_index=True, return_inverse=True)
            self._solve_and_read(at, pairs[firsts, 1:], numbers, pairs[:, 0].astype(np.intp))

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
        states = self._catalogue.state_of[rows[:, FAMILY]]
        bounds = np.searchsorted(states, np.arange(len(self.tallies[at]) + 1)).tolist()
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
        worst = self.worst()
        for own, winners, sought in zip(
            self.tallies, self.contests.winners(worst), self.contests.sought(worst), strict=True
        ):
            for at, tally in enumerate(own):
                tally.governs, tally.sought = winners[at], sought[at]
                tally.clear_noise(self._gauges.movements)

    def screened(self) -> list[Screened]:
        by_state = [dict(zip(self._catalogue.states, own, strict=True)) for own in self.tallies]
        return [Screened(own, {state: tally.envelope() for state, tally in own.items()}) for own in by_state]


def sliding(most_sway: float) -> str:
    return (
        f"the deck sways by more than {most_sway} m. The likely cause is that the backfill reaches its limit and "
        'cannot hold the load: check the braking force and the walls, or use springs.limit = "passive".'
    )
