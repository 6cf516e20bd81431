"""One structure with its load cases, ready to solve any combination on the linearised frame."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...frame.members import Array, Indices, Single
from ...frame.model import Frame, LoadCase
from ...frame.nonlinear import NoEquilibrium, State, Tangent, balance
from ...frame.solver import NO_EQUILIBRIUM, FrameError
from ..linearised import SOFTEST, Linearised
from ..structure import Structure
from ..traffic.standing import PlacedLoads
from .blocks import Block
from .catalogue import FAMILY, PLACEMENT, Catalogue, Rows, Soil
from .earth import Fill

# Out-of-balance force, as a share of the greatest in a curved spring.
SEARCHING, SEARCHING_IN_SPACE, LISTED = 1e-4, 1e-3, 1e-8
_ROUND_OFF = 20  # units in the last place of the greatest force in any spring
_TOGETHER = 250_000  # stretches that are iterated at once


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
        self.of_cases, self._stretches = linear.under([named[name] for name in catalogue.cases])
        self.sites = self._stretches.shape[1]
        self.tangents: list[Tangent] = []  # of each season
        probes = State(*np.zeros((2, len(catalogue.factors), self.sites), np.float32))
        if self.sites:
            self._solve_probes(probes)
        self._reliefs, self.probed = probes.relief, self._solved(catalogue.probe_rows, catalogue.factors, probes)

    def _solve_probes(self, found: State) -> None:
        """The usual combinations come first. They give the tangents, and the other probes start from them."""
        catalogue, frame = self.catalogue, self.linear.condensed
        slopes: list[list[Array]] = [[] for _ in range(catalogue.seasons)]
        usuals = [catalogue.usual[catalogue.probe_rows[run, FAMILY]] for run in catalogue.runs]
        on_lines = Tangent(frame.springs.initial.astype(np.float32), self.linear.flexibilities[np.float32])
        for soil, own in zip(catalogue.soils, map(np.unique, usuals), strict=True):
            state = self._balance(soil, catalogue.probe_rows[own], catalogue.factors[own], found.relief[own], on_lines)
            found.relief[own] = state.relief
            slopes[soil.season].append(self._singles[soil.fill].respond(state.stretch)[1])
        self.tangents = [
            Tangent.among(frame, np.maximum(np.vstack(each), SOFTEST * on_lines.slopes)) for each in slopes
        ]
        for soil, run, usual in zip(catalogue.soils, catalogue.runs, usuals, strict=True):
            state = self._balance(
                soil, catalogue.probe_rows[run], catalogue.factors[run], found.relief[usual], self.tangents[soil.season]
            )
            found.stretch[run], found.relief[run] = state

    def on_tangents(self) -> Single:
        """The probes' results [probe, effect] if the springs were as straight as their seasons' tangents."""
        catalogue, lines = self.catalogue, self.linear.condensed.springs.initial
        found = catalogue.factors.astype(np.float32) @ self.of_cases.astype(np.float32)
        seasons = catalogue.season_of[catalogue.probe_rows[:, FAMILY]]
        if self.tangents:
            reliefs = np.vstack([each.reliefs(lines, self._stretches.astype(np.float32)) for each in self.tangents])
            factors = np.eye(catalogue.seasons)[seasons, :, None] * catalogue.factors[:, None]
            found += factors.reshape(len(factors), -1).astype(np.float32) @ self.linear.of_reliefs(reliefs).T
        return found

    def solve(self, rows: Rows) -> Solved:
        """Closely enough for any result, in single precision."""
        return self._solved(rows, *self._states(rows, self.tangents, np.float32))

    def solve_listed(self, rows: Rows) -> tuple[Solved, Array]:
        """As closely as a deck is. Also the forces [row, site] with which the usual fill repeats each one's own."""
        tangents = [Tangent.among(self.linear.condensed, each.slopes[None].astype(float)) for each in self.tangents]
        factors, states = self._states(rows, tangents, np.float64)
        pushes = np.zeros((len(rows), self.sites))
        for soil, own in self._by_soil(rows):
            ours, theirs = (self._laws[fill].sites for fill in (Fill(), soil.fill))
            if ours is not theirs:
                pushes[own] = ours.respond(states.stretch[own])[0] - theirs.respond(states.stretch[own])[0]
        return self._solved(rows, factors, states), pushes

    def _by_soil(self, rows: Rows) -> Iterator[tuple[Soil, Indices]]:
        soils = self.catalogue.soil_of[rows[:, FAMILY]]
        return ((self.catalogue.soils[soil], np.flatnonzero(soils == soil)) for soil in np.unique(soils).tolist())

    def _states(self, rows: Rows, tangents: Sequence[Tangent], precision: type[np.floating]) -> tuple[Array, State]:
        """With their factors on the load cases. Each starts from the sum of its probes' reliefs."""
        weights, found = self.catalogue.weights(rows), State(*np.empty((2, len(rows), self.sites), precision))
        factors = weights @ self.catalogue.factors
        for soil, every in self._by_soil(rows) if self.sites else ():
            run = self.catalogue.runs[self.catalogue.soils.index(soil)]
            for own in np.array_split(every, -(-len(every) * self.sites // _TOGETHER)):
                relief = weights[own, run].astype(precision) @ self._reliefs[run]
                found.stretch[own], found.relief[own] = self._balance(
                    soil, rows[own], factors[own], relief, tangents[soil.season]
                )
        return factors, found

    def _balance(self, soil: Soil, rows: Rows, factors: Array, relief: Array, shared: Tangent) -> State:
        """In the precision of the relief that it starts from."""
        frame, fill, dtype = self.linear.condensed, soil.fill, relief.dtype
        stretch = factors.astype(dtype) @ self._stretches.astype(dtype) + self.linear.flexibilities[dtype.type](relief)
        if self._traffic and rows[:, PLACEMENT].any():
            stretch += self._traffic.stretches(
                rows[:, PLACEMENT].astype(np.intp), self.catalogue.traffic[rows[:, FAMILY]]
            )
        laws, converged = (
            (self._singles[fill], SEARCHING_IN_SPACE if self.linear.frame.space else SEARCHING)
            if dtype == np.float32
            else (self._laws[fill].sites, LISTED)
        )
        forces, curved = np.abs(frame.springs.initial.astype(dtype) * stretch - relief), self.linear.is_curved
        greatest = forces.max(axis=1)
        tolerance = converged * (forces[:, curved].max(axis=1) if curved.any() > curved.all() else greatest)
        tolerance = np.maximum(tolerance, _ROUND_OFF * np.finfo(dtype).eps * greatest)
        try:
            return balance(frame, laws, State(stretch, relief), tolerance, shared)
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
                laws = self._laws[soil.fill]
                extras[own] = laws.extras.respond(states.stretch[np.ix_(own, sites)])[0]
            inputs = np.hstack([inputs, extras])
        return Solved(rows, factors, inputs, self.linear.condensed.at_ports(states.relief))

    def read(self, solved: Solved, block: Block, some: Indices) -> Array:
        """[row, effect of the block]"""
        rows, effects = solved.rows[some], block.effects
        added = solved.ports[some] @ self.linear.on_ports[effects].T
        added += solved.inputs[np.ix_(some, block.inputs)] @ block.on_inputs
        if self._traffic and rows[:, PLACEMENT].any():
            numbers, back = np.unique(rows[:, PLACEMENT].astype(np.intp), return_inverse=True)
            added += (self.catalogue.traffic[rows[:, None, FAMILY]] @ self._traffic.effects(numbers, effects)[back])[
                :, 0
            ]
        found: Array = solved.factors[some] @ self.of_cases[:, effects]
        found += added
        return found
