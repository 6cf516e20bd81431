"""The whole bridge pushed along its length, and the displacement at which it meets the spectrum."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...frame.curves import Curve
from ...frame.members import Array
from ...frame.model import Member, Spring
from ...frame.solution import Solution
from ...frame.solver import solve
from ...methods import substitute_structure
from ..assembly import Assembly
from ..description import ENDS
from ..geometry import RIGID
from ..numbers import Numbers
from ..soil.backfill import BackfillLaw
from ..soil.nodes import SoilBound
from ..structure import Structure
from .on_piles import PUSHER, push_cases
from .piers import YieldingPier
from .roots import first_root
from .spectrum import Spectrum

SIDES = (1, -1)
_NO_FORCE = 1e-9  # kN: keeps period and damping defined while a gap is open
_BRACKET = 0.01  # a response is read between pushes at most this far apart, relatively
_PASSES = 8


def sway_structure(
    built: Assembly,
    laws: Mapping[str, BackfillLaw],
    bound: SoilBound,
    gapping: float,
    piers: Mapping[str, YieldingPier],
    anchored: bool = False,
) -> Structure:
    """The deck on its abutments, with each pier as a vertical support and a spring at its point of contraflexure.

    The fill resists only where it is pushed. A gap that is a share of each point's peak movement leaves the same force
    at that peak as stretching its curve does. One that is to carry permanent load must be anchored.
    """
    pushing = {
        end: replace(law, active=law.at_rest, backbone=law.backbone.scaled(1, 1 / (1 - gapping)))
        for end, law in laws.items()
    }
    whole, deck = built.with_backfill(pushing, bound, anchored), replace(built.deck, area=RIGID * built.deck.area)
    structure = replace(
        whole,
        nodes=[node for node in whole.nodes if not node.name.startswith("pier")],
        members=[
            replace(member, section=replace(member.section, area=RIGID * member.section.area))
            if member.part == "deck"
            else member
            for member in whole.members
            if not member.name.startswith("pier")
        ],
        supports=[support for support in whole.supports if not support.node.startswith("pier")],
        springs=[spring for spring in whole.springs if not spring.node.startswith("pier")],
        soil=[soil for soil in whole.soil if not soil.node.startswith("pier")],
    )
    arm = replace(deck, name="pier_arm", inertia=RIGID * deck.inertia, weight=0.0)
    for name in built.layout.piers:
        top = structure.node(structure.tops[name])
        structure.hold(top.name, "z")
        if name in piers:
            structure.add_node(name, top.x, -built.layout.deck.depth_at(top.x) - piers[name].contraflexure)
            structure.members.append(Member(f"{name}_arm", name, top.name, arm, "link"))
            structure.springs.append(Curve(piers[name].curve, piers[name].curve).spring(name, name))
    return structure


def middle_of_deck(structure: Structure) -> str:
    """The node that is pushed."""
    return structure.nodes[sum(map(len, structure.spans)) // 2].name


@dataclass(frozen=True)
class State:
    """The bridge at a displacement, or at an array of them. All are sizes in the direction of the push."""

    side: int
    displacement: Numbers
    results: Mapping[tuple[str, str], Numbers]  # by support and kind

    def of(self, kind: str) -> dict[str, Numbers]:
        """The "shear", "fill" or "moved" of each support that has one."""
        return {name: value for (name, each), value in self.results.items() if each == kind}

    @property
    def base_shear(self) -> Numbers:
        return np.maximum(sum(self.of("shear").values()), _NO_FORCE)


class Pushover:
    """Keeps every push that it has solved, and reads between them."""

    def __init__(self, structure: Structure, piers: Mapping[str, YieldingPier]) -> None:
        self.structure, self.piers = structure, piers
        self.control = middle_of_deck(structure)
        self.displacements: Array = np.zeros(1)
        self._results: dict[tuple[str, str], Array] = {}

    def push(self, displacements: Array) -> None:
        structure = self.structure.copy()
        structure.springs.append(Spring.linear("pusher", self.control, "x", PUSHER))
        solution = solve(structure.frame("seismic", "", push_cases(self.control, displacements)))
        moved = np.append(self.displacements, solution.displacements[:, solution.frame.node_index[self.control], 0])
        self.displacements, kept = np.unique(moved, return_index=True)
        for key, values in self._read(solution, np.sign(displacements)).items():
            self._results[key] = np.append(self._results.get(key, 0.0), values)[kept]

    def _read(self, solution: Solution, sides: Array) -> dict[tuple[str, str], Array]:
        frame, structure, results = solution.frame, self.structure, dict[tuple[str, str], Array]()
        for name, top in structure.tops.items():
            if name in self.piers:
                node = frame.node_index[name]
                results[name, "shear"] = -sides * solution.reactions[:, node, 0]
                results[name, "moved"] = sides * solution.displacements[:, node, 0]
            elif name in ENDS:
                nodes = [at for at, node in enumerate(frame.nodes) if node.name == top or node.name.startswith(name)]
                fill = [at for at, spring in enumerate(frame.springs) if spring.name.startswith(f"{name}_fill")]
                results[name, "shear"] = -sides * solution.reactions[:, nodes, 0].sum(axis=1)
                if name in structure.strips:
                    results[name, "fill"] = sides * solution.spring_forces[:, fill].sum(axis=1)
        return results

    def at(self, side: int, displacement: Numbers) -> State:
        found = {
            key: np.interp(side * displacement, self.displacements, values) for key, values in self._results.items()
        }
        return State(side, displacement, found)

    def reaching(self, side: int, own: Mapping[str, float], at_most: float) -> float:
        """The deck's displacement when a pier first reaches one of its own, which the deck's turning can hasten."""

        def surplus(displacements: Array) -> Numbers:
            moved = self.at(side, displacements).of("moved")
            return np.max([displacements / at_most, *(moved[name] / own[name] for name in own)], axis=0) - 1

        return first_root(surplus, 0, at_most)

    def brackets(self, side: int, displacement: float) -> bool:
        after = int(np.searchsorted(self.displacements, side * displacement))
        return bool(np.ptp(self.displacements[max(after - 1, 0) : after + 1]) <= 1.01 * _BRACKET * displacement)


def around(displacement: float) -> list[float]:
    """Pushes close enough on either side of a displacement to read it between them."""
    return [displacement * (1 + _BRACKET * step) for step in (-1.5, -0.5, 0.5, 1.5)]


@dataclass(frozen=True)
class Oscillator:
    """The substitute structure along the bridge, in plain numbers."""

    mass: float
    spectrum: Spectrum
    piers: Mapping[str, YieldingPier]
    end_dampings: Mapping[str, float]
    system_damping: float | None

    def damping(self, state: State) -> Numbers:
        if self.system_damping is not None:
            return self.system_damping
        shears, moved, dampings = state.of("shear"), state.of("moved"), []
        for name, shear in shears.items():
            if pier := self.piers.get(name):
                in_bearings = shear * pier.flexibility
                dampings.append(pier.damping(moved[name] - in_bearings, in_bearings))
            else:
                dampings.append(self.end_dampings[name])
        return substitute_structure.weighted_damping([np.maximum(v, _NO_FORCE) for v in shears.values()], dampings)

    def period(self, state: State) -> Numbers:
        return substitute_structure.natural_period(self.mass, state.base_shear / state.displacement)

    def response(self, pushover: Pushover, side: int) -> State:
        """The least displacement that equals the damped spectrum's at the bridge's own secant period."""

        def surplus(displacements: Array) -> Numbers:
            state = pushover.at(side, displacements)
            reduction = self.spectrum.reduction(self.damping(state))
            return displacements - self.spectrum.displacement(self.period(state), reduction)

        return pushover.at(side, first_root(surplus, 0, float(pushover.displacements[-1])))

    def at_limit(self, pushover: Pushover, side: int, limit: float) -> float:
        """The deck's displacement when a pier first reaches its design displacement, or `limit` if that is less."""
        own = {name: pier.design_displacement for name, pier in self.piers.items()}
        return pushover.reaching(side, own, limit)

    def within_reach(self, pushover: Pushover, side: int, limit: float) -> State:
        """The bridge at its limit or, if the spectrum cannot reach that, at the damped corner displacement."""
        limit = self.at_limit(pushover, side, limit)

        def surplus(displacements: Array) -> Numbers:
            return displacements - self.spectrum.reach(self.damping(pushover.at(side, displacements)))

        return pushover.at(side, first_root(surplus, 0, limit) if surplus(np.array(limit)) > 0 else limit)

    def first_yield(self, pushover: Pushover, side: int) -> State:
        own = {name: pier.yield_displacement for name, pier in self.piers.items()}
        return pushover.at(side, pushover.reaching(side, own, min(own.values())))

    def settle(self, pushover: Pushover, limit: float | None, with_yield: bool) -> bool:
        """Push until the response lies between close pushes; so too, if wanted, the design state and first yield."""
        yields = [pier.yield_displacement for pier in self.piers.values()]
        furthest = 1.05 * max(float(self.spectrum.reach(0.05)), limit or 0, min(yields, default=0))
        steps = np.geomspace(furthest / 1000, furthest, 21)
        pushover.push(np.concatenate([-steps, steps]))
        for _ in range(_PASSES):
            states = [self.response(pushover, side) for side in SIDES]
            states += [self.within_reach(pushover, side, limit) for side in SIDES if limit]
            states += [self.first_yield(pushover, side) for side in SIDES if with_yield and yields]
            loose = [state for state in states if not pushover.brackets(state.side, state.displacement)]
            if not loose:
                return True
            pushover.push(np.ravel([around(state.side * state.displacement) for state in loose]))
        return False
