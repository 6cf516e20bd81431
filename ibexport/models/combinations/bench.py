"""One structure with its load cases, ready to solve any combination on the linearised frame."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...frame.members import Array, Indices, Single
from ...frame.model import Frame, LoadCase
from ...frame.nonlinear import NoEquilibrium, State, Tangent, balance
from ...frame.solver import NO_EQUILIBRIUM, FrameError
from ..linearised import Linearised
from ..structure import Structure
from ..traffic.standing import PlacedLoads
from .blocks import Block
from .catalogue import FAMILY, PLACEMENT, Catalogue, Rows
from .earth import Fill

# Out-of-balance force, as a share of the greatest in a curved spring.
SEARCHING, PROBING, LISTED = 1e-4, 1e-5, 1e-8
_ROUND_OFF = 20  # units in the last place of the greatest force in any spring
_TOGETHER = 100_000  # stretches that are iterated at once, which keeps them in the processor's cache


class Solved(NamedTuple):
    """Some combinations, as what acts on the linearised frame."""

    rows: Rows
    factors: Array  # [row, case]
    inputs: Array  # [row, input]
    ports: Array  # [row, port]


class Bench:
    def __init__(
        self,
        name: str,
        linear: Linearised,
        catalogue: Catalogue,
        cases: Sequence[LoadCase],
        structures: Mapping[Fill, Structure],
        traffic: PlacedLoads | None,
    ) -> None:
        """Only the springs of `structures` are taken. It solves the catalogue's probes at once."""
        self.linear, self.catalogue, self._traffic = linear, catalogue, traffic
        self.frame = Frame(name, "", (), ())  # for errors
        self._laws = {fill: linear.laws(structure) for fill, structure in structures.items()}
        self._singles = {fill: laws.sites.in_single_precision() for fill, laws in self._laws.items()}
        named = {case.name: case for case in cases}
        self.of_cases, stretches = linear.under([named[name] for name in catalogue.cases])
        self._probes = State(catalogue.factors @ stretches, np.zeros((len(catalogue.factors), stretches.shape[1])))
        rows = {probe: row for own in catalogue.rows_of_probes for probe, row in own.items()}
        self._probe_rows = np.array([rows[probe] for probe in range(len(rows))], np.int32)
        self.slopes = np.zeros((len(catalogue.soils), stretches.shape[1]))  # the mean over each soil's probes
        self._tangents: dict[tuple[int, bool], Tangent] = {}
        for soil, run in enumerate(catalogue.runs) if stretches.size else ():
            start = State(*(each[run] for each in self._probes))
            self._probes.stretch[run], self._probes.relief[run] = self._balance(
                soil, self._probe_rows[run], start, PROBING
            )
            self.slopes[soil] = self._laws[catalogue.soils[soil].fill].sites.respond(start.stretch)[1].mean(axis=0)

    def probed(self) -> Solved:
        return self._solved(
            self._probe_rows, self.catalogue.factors, State(*(each.astype(np.float32) for each in self._probes))
        )

    def solve(self, rows: Rows) -> Solved:
        """Closely enough for any result, in single precision."""
        weights = self.catalogue.weights(rows)
        return self._solved(
            rows, weights @ self.catalogue.factors, self._states(rows, weights.astype(np.float32), SEARCHING)
        )

    def solve_listed(self, rows: Rows) -> tuple[Solved, Array]:
        """As closely as a deck is. Also the forces [row, site] with which the usual fill's springs repeat each one's own."""
        catalogue, weights = self.catalogue, self.catalogue.weights(rows)
        states, pushes = self._states(rows, weights, LISTED), np.zeros((len(rows), len(self.slopes.T)))
        for soil, own in self._by_soil(rows):
            ours, theirs = (self._laws[fill].sites for fill in (Fill(), catalogue.soils[soil].fill))
            if ours is not theirs:
                pushes[own] = ours.respond(states.stretch[own])[0] - theirs.respond(states.stretch[own])[0]
        return self._solved(rows, weights @ catalogue.factors, states), pushes

    def _by_soil(self, rows: Rows) -> Iterator[tuple[int, Indices]]:
        soils = self.catalogue.soil_of[rows[:, FAMILY]]
        return ((soil, np.flatnonzero(soils == soil)) for soil in np.unique(soils).tolist())

    def _states(self, rows: Rows, weights: Array, converged: float) -> State:
        """Each starts from the sum of its probes, and of its traffic on the linearised frame."""
        sites, dtype = self.slopes.shape[1], weights.dtype
        found = State(*np.empty((2, len(rows), sites), dtype))
        for soil, every in self._by_soil(rows) if sites else ():
            run, key = self.catalogue.runs[soil], (soil, dtype == float)
            probes = [each[run].astype(dtype) for each in self._probes]
            if key not in self._tangents:
                self._tangents[key] = Tangent.among(self.linear.condensed, self.slopes[None, soil].astype(dtype))
            for own in np.array_split(every, -(-len(every) * sites // _TOGETHER)):
                start, some = State(*(weights[own, run] @ each for each in probes)), rows[own]
                if self._traffic:
                    start.stretch[:] += self._factored(some, self._traffic.stretches[some[:, PLACEMENT]])
                found.stretch[own], found.relief[own] = self._balance(soil, some, start, converged, self._tangents[key])
        return found

    def _factored(self, rows: Rows, does: Single) -> Single:
        """From what the axles and the lane loads of each row do: [row, 2, result]."""
        found: Single = (self.catalogue.traffic[rows[:, None, FAMILY]].astype(np.float32) @ does)[:, 0]
        return found

    def _balance(self, soil: int, rows: Rows, start: State, converged: float, shared: Tangent | None = None) -> State:
        frame, fill, dtype = self.linear.condensed, self.catalogue.soils[soil].fill, start.stretch.dtype
        forces = np.abs(frame.springs.initial.astype(dtype) * start.stretch - start.relief)
        curved = (
            forces
            if self.linear.is_curved.all() or not self.linear.is_curved.any()
            else forces[:, self.linear.is_curved]
        )
        tolerance = np.maximum(converged * curved.max(axis=1), _ROUND_OFF * np.finfo(dtype).eps * forces.max(axis=1))
        try:
            return balance(
                frame, self._laws[fill].sites if dtype == float else self._singles[fill], start, tolerance, shared
            )
        except NoEquilibrium as failure:
            raise self.error(rows[failure.case], NO_EQUILIBRIUM) from None

    def error(self, row: Rows, message: str) -> FrameError:
        recipe = self.catalogue.recipe(row)
        return FrameError(self.frame, 0, message, [recipe.family.name or recipe.description])

    def _solved(self, rows: Rows, factors: Array, states: State) -> Solved:
        sites, inputs = self.linear.extra_sites, states.relief
        if len(sites):
            extras = np.empty((len(rows), len(sites)), inputs.dtype)
            for soil, own in self._by_soil(rows):
                laws = self._laws[self.catalogue.soils[soil].fill]
                extras[own] = laws.extras.respond(states.stretch[np.ix_(own, sites)])[0]
            inputs = np.hstack([inputs, extras])
        return Solved(rows, factors, inputs, self.linear.at_ports(states.relief))

    def read(self, solved: Solved, block: Block, some: Indices | slice = slice(None)) -> Array:
        """[row, effect of the block]"""
        rows, effects = solved.rows[some], block.effects
        added = solved.ports[some] @ self.linear.on_ports[effects].T
        if len(block.inputs):
            inputs = (
                solved.inputs[some, block.inputs]
                if isinstance(some, slice)
                else solved.inputs[np.ix_(some, block.inputs)]
            )
            added += inputs @ block.on_inputs
        if self._traffic and rows[:, PLACEMENT].any():
            numbers, back = np.unique(rows[:, PLACEMENT], return_inverse=True)
            added += self._factored(rows, self._traffic.effects(numbers, effects)[back])
        found: Array = solved.factors[some] @ self.of_cases[:, effects]
        found += added
        return found
