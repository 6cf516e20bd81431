"""One linear frame that stands for all of a model's structures, which differ only in their springs.

Whatever a structure's springs fall short of this frame's is a load on it, their relief. So any result is a sum: of the
load cases, the traffic and the reliefs, each times what a unit of it does here.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, hstack

from ..frame.grounding import side_by_side
from ..frame.members import Array, Indices, Single
from ..frame.model import LoadCase, Spring
from ..frame.secant import secants
from ..frame.solver import Solver
from ..frame.springs import Curves
from ..frame.system import together
from .gauges import Gauges
from .readout import Readout
from .structure import Structure

_PERMANENT = dict.fromkeys(("self_weight", "surfacing", "earth_at_rest"), 1.0)
_SEASONS = {"summer": {"expansion": 1.0, "slip": 1.0}, "winter": {"contraction": 1.0, "slip": -1.0}}
SOFTEST = 1e-3  # of a spring's stiffness: no linearised slope is less, so that none frees the frame
_HELD = 1_500_000  # results that are found at once


@dataclass(frozen=True)
class Laws:
    """One structure's springs."""

    sites: Curves
    extras: Curves  # what more the gauges need, where springs stand side by side or the soil changes at a node


class Linearised:
    """A site is a node and direction whose springs are curved, or are not the same in every structure."""

    def __init__(self, gauges: Gauges, name: str, structures: Sequence[Structure], cases: Sequence[LoadCase]) -> None:
        """Its springs are the first structure's, midway between tangent and secant in the seasons of these cases."""
        self.gauges, self.size = gauges, gauges.size * gauges.width
        self._structure = whole = _with_every_spring(structures)
        self._solver = Solver(whole.frame(name, "", cases))
        self.frame, self._system = self._solver.frame, self._solver.system
        self._slopes, springs = self._seasonal_slopes(), self.frame.springs
        named = [{spring.name: spring for spring in each.springs} for each in structures]
        varying = (
            at
            for at, own in enumerate(springs)
            if not own.is_linear or any(each.get(own.name) != own for each in named)
        )
        groups = together(springs, varying)
        self.condensed = self._system.condensed(groups, self._slopes)
        self.flexibilities = {each: self.condensed.flexibility(dtype=each) for each in (np.float32, np.float64)}
        self._sites = [groups[at] for at in self.condensed.order.tolist()]
        self.is_curved = np.array([not all(springs[at].is_linear for at in site) for site in self._sites], bool)
        self._read = gauges.reader(whole, self.frame)
        self._readout = readout = Readout(gauges, whole, self.frame, self._system)
        springs_too = readout.on_spring_forces @ diags_array(self._slopes) @ self._system.springs.lines.T
        self._on_displacements = csr_array(readout.on_displacements + springs_too)
        uneven = {soil.spring for each in structures for soil in each.soil if soil.soil.upper}
        places = [(site, at) for site, group in enumerate(self._sites) for at in group]
        self._beside = [(site, at) for site, at in places if at != self._sites[site][0]]
        self._uneven = [(site, at) for site, at in places if springs[at].name in uneven]
        self.extra_sites = np.array([site for site, _ in 2 * self._beside + 2 * self._uneven], np.intp)

    def _seasonal_slopes(self) -> Array:
        solver = self._solver
        if self.frame.is_linear:
            return solver.springs.initial
        factors = [[(_PERMANENT | own).get(case.name, 0.0) for case in self.frame.cases] for own in _SEASONS.values()]
        moved = solver.mixes(np.array(factors), tuple(_SEASONS), 1e-5).displacements.reshape(len(factors), -1).T
        stretches, initial = solver.springs.stretches(moved), solver.springs.initial
        midway = (solver.springs.respond(stretches)[1] + secants(self.frame.springs, stretches)) / 2
        slopes: Array = np.maximum(midway, SOFTEST * initial).mean(axis=0)
        return slopes

    def under(self, cases: Sequence[LoadCase]) -> tuple[Array, Array]:
        """Their results [case, effect], and the sites' stretches [case, site]."""
        solution = self._solver.under(cases).linear(self._slopes)
        moved = solution.displacements.reshape(len(cases), -1).T
        return self._read(solution).reshape(len(cases), -1), self.condensed.springs.stretches(moved)

    def at_nodes(self, loads: csc_array) -> tuple[Single, Single]:
        """The same for nodal loads [freedom, case], as [effect, case] and [site, case]."""
        count, step = loads.shape[1], max(_HELD // self.size, 1)
        results, stretches = (np.empty((rows, count), np.float32) for rows in (self.size, len(self._sites)))
        for batch in (slice(at, at + step) for at in range(0, count, step)):
            moved = self._system.displacements(loads[:, batch].toarray(), self._slopes)
            results[:, batch] = self._on_displacements @ moved
            stretches[:, batch] = self.condensed.springs.lines.T @ moved
        direct = (self._readout.on_loads @ loads).tocoo()
        results[direct.coords] += direct.data
        return results, stretches

    def release(self) -> None:
        """Drop the frame's matrices, which take much memory. No further loads can be put on it."""
        self.on_ports, self.on_inputs  # noqa: B018 - they need them
        del self._solver, self._system, self._readout, self._on_displacements, self._read

    def laws(self, structure: Structure) -> Laws:
        every, named = self.frame.springs, {spring.name: spring for spring in structure.springs}

        def own(at: int) -> Spring:
            return named.get(every[at].name) or _slack(every[at])

        uppers = {soil.spring: soil.soil.upper.spring("", "") for soil in structure.soil if soil.soil.upper}
        uneven = [(uppers.get(every[at].name), at) for _, at in self._uneven]
        extras = [
            *(own(at) for _, at in self._beside),
            *(Spring.linear("", "", "x", -float(self._slopes[at])) for _, at in self._beside),
            *(upper or _slack(every[at]) for upper, at in uneven),
            *(own(at) if upper else _slack(every[at]) for upper, at in uneven),
        ]
        return Laws(Curves([side_by_side([own(at) for at in site]) for site in self._sites]), Curves(extras))

    @cached_property
    def on_ports(self) -> Single:
        """[effect, port]: most of what the reliefs do."""
        return self.at_nodes(self.condensed.ports)[0]

    @cached_property
    def on_inputs(self) -> csr_array:
        """[effect, each site's relief and then each extra law's force]: the rest, which is near at hand."""
        readout = self._readout
        forces, excess = readout.on_spring_forces.tocsc(), readout.on_excess.tocsc()
        firsts = forces[:, _indices([site[0] for site in self._sites])]
        beside = (
            forces[:, _indices([at for _, at in self._beside])]
            - firsts[:, _indices([site for site, _ in self._beside])]
        )
        uneven = excess[:, _indices([at for _, at in self._uneven])]
        shares = {soil.spring: soil.soil.above / soil.soil.length for soil in self._structure.soil}
        by_length = uneven * np.array([shares[self.frame.springs[at].name] for _, at in self._uneven])
        reliefs = self._on_displacements @ self.condensed.with_heads_held() - firsts
        return csr_array(hstack([reliefs, beside, beside, uneven, -by_length]))

    @cached_property
    def _on_reliefs(self) -> csr_array:
        return csr_array(self.on_inputs[:, : len(self._sites)].astype(np.float32))

    def of_reliefs(self, reliefs: Array, effects: Indices | None = None) -> Single:
        """What reliefs [case, site] do to some effects, or to all: [effect, case]."""
        far, near = self.on_ports, self._on_reliefs
        if effects is not None:
            far, near = far[effects], near[effects]
        found: Single = far @ self.condensed.at_ports(reliefs).T + near @ reliefs.T
        return found


def _indices(places: list[int]) -> Indices:
    return np.array(places, np.intp)


def _slack(spring: Spring) -> Spring:
    return Spring.linear(spring.name, spring.node, spring.direction, 0.0, spring.angle)


def _with_every_spring(structures: Sequence[Structure]) -> Structure:
    """The first, with a slack spring wherever only another has one. Each spring's soil is even along its length."""
    springs = {spring.name: spring for spring in structures[0].springs}
    soils = {soil.spring: soil for each in reversed(structures) for soil in each.soil}
    for other in structures[1:]:
        springs |= {spring.name: _slack(spring) for spring in other.springs if spring.name not in springs}
    even = [replace(each, soil=replace(each.soil, upper=None)) if each.soil.upper else each for each in soils.values()]
    return replace(structures[0], springs=list(springs.values()), soil=even)
