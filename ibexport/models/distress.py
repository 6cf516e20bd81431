"""Signs, in a solved plane model, that the bridge has failed or that the model does not describe it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from ..frame.members import Array
from ..frame.model import Spring
from ..frame.solver import solve
from .analysis import Analysed
from .combinations.codes import LIVE
from .combinations.recipes import Recipe
from .combinations.tally import NOTHING
from .description import Layout
from .forces import STATES, Model
from .gauges import AXIAL, MOMENT, SHEAR
from .loads import together
from .seismic.on_piles import PUSHER, push_cases

_SAME_PLACE = 1e-5  # m


@dataclass(frozen=True)
class Peak:
    """The worst value of something in a part, and where it comes from."""

    value: float
    model: Analysed
    case: str | Recipe
    axial: float = 0.0
    moment: float = 0.0
    at_foot: bool = False

    @property
    def case_name(self) -> str:
        if isinstance(self.case, str):
            return self.case
        assert self.model.listing is not None
        return self.model.listing.name(self.case)


def states_of(model: Model) -> list[str]:
    return [state for state in STATES if state in model.solution.names]


def furthest(model: Analysed, part: str, cases: Collection[str]) -> Peak:
    """The greatest movement of a wall or its piles along the bridge."""
    solution, frame, names = model.solution, model.solution.frame, list(cases)
    members = [frame.members[at] for at in frame.part(part)]
    nodes = sorted({frame.node_index[node] for member in members for node in (member.start, member.end)})
    moved = np.abs(solution.displacements[[solution.case(name) for name in names]][:, nodes, 0])
    case, node = np.unravel_index(moved.argmax(), moved.shape)
    levels = [frame.nodes[at].z for at in nodes]
    return Peak(float(moved.max()), model, names[case], at_foot=levels[node] <= min(levels))


def _samples(model: Analysed, part: str, in_service: bool) -> Iterator[tuple[str | Recipe, int, float, float]]:
    """The case, member, axial force and coexisting moment of each extreme; with no combinations, of each state."""
    members, points = model.gauges.members[part], model.gauges.points[part]
    states = [
        state for state in model.screened.extremes if state.startswith("serviceability" if in_service else "ultimate")
    ]
    for state in states:
        tally = model.screened.extremes[state]
        targets = tally.targets
        for _, each in tally.among(
            (targets.parts == part) & targets.of_members & (targets.components != SHEAR) & (targets.components < 3)
        ):
            member = members[(each.point - points[0, 0]) // points.shape[1]]
            yield each.recipe, member, each.forces[AXIAL], each.forces[MOMENT]
    for name in () if states else states_of(model):
        for member, forces in zip(members, model.along(part)[model.solution.case(name)], strict=True):
            axial, _, moment = forces[np.abs(forces[:, MOMENT]).argmax()].tolist()
            yield name, member, axial, moment


def pile_usage(model: Analysed, part: str, squash_load: float, plastic_moment: float) -> Peak | None:
    """The greatest sum of the shares of the two capacities, in one pile."""
    peaks = (
        Peak(abs(axial) / squash_load + abs(moment) / plastic_moment, model, case, axial, moment)
        for case, _, axial, moment in _samples(model, part, in_service=False)
    )
    return max(peaks, key=lambda peak: peak.value, default=None)


def tension(model: Analysed, layout: Layout, part: str) -> Peak | None:
    """The greatest stress at a face in service, on the section that the frame has."""
    frame, count, peaks = model.solution.frame, model.structure.counts.get(part, 1.0), []
    for case, at, axial, moment in _samples(model, part, in_service=True):
        member = frame.members[at]
        section, reach = member.section, member.section.depth / 2
        if part == "deck":
            centroid = layout.deck.centroid_at((frame.node(member.start).x + frame.node(member.end).x) / 2)
            reach = section.depth - centroid if moment > 0 else centroid
        stress = count * (axial / section.area + abs(moment) * reach / section.inertia)
        peaks.append(Peak(stress, model, case, axial, moment))
    return max(peaks, key=lambda peak: peak.value, default=None)


def absent_forces(model: Analysed) -> dict[str, list[int]]:
    """For each part that carries some load, the components that are zero all along it in every combination."""
    envelopes = [envelope for state, envelope in model.screened.envelopes.items() if state != LIVE]
    found = {}
    for part in model.parts if envelopes else ():
        sizes = np.abs([envelope[:, model.gauges.points[part].ravel()] for envelope in envelopes]).max(axis=(0, 1, 2))
        if sizes.max() >= NOTHING > sizes.min():
            found[part] = np.flatnonzero(sizes < NOTHING).tolist()
    return found


@dataclass(frozen=True)
class Sway:
    """The pressure model's summer, against the same with the deck held where real fill would keep it."""

    displacement: float  # beyond that place; positive to the right
    unbalanced: float  # the force that holds it
    moments: dict[str, tuple[float, float]]  # the greatest in each part: as it is, and when held


def sway_in_summer(model: Model, fixed_point: float, strain: float, springs: Model | None) -> Sway | None:
    """The deck is held where the springs model has it or, without one, so that it expands about its fixed point."""
    solution, frame = model.solution, model.solution.frame
    deck = frame.nodes[: sum(map(len, model.structure.spans)) + 1]
    node = min(deck, key=lambda each: abs(each.x - fixed_point))
    if springs:
        place = springs.solution.displacement("summer", node.name)[0]
    else:
        place = solution.displacement("self_weight", node.name)[0] + strain * (node.x - fixed_point)
    if abs(beyond := float(solution.displacement("summer", node.name)[0] - place)) < _SAME_PLACE:
        return None
    summer = together(
        "summer", frame.cases, dict(next(each for each in frame.combinations if each.name == "summer").factors)
    )
    structure = model.structure.copy()
    structure.springs.append(Spring.linear("pusher", node.name, "x", PUSHER))
    (push,) = push_cases(node.name, np.array([place]))
    held = Model(
        structure, solve(structure.frame(frame.name, "", [together("held", [summer], {"summer": 1}, push.loads)]))
    )

    def greatest(forces: Array) -> float:
        return float(np.abs(forces[..., MOMENT]).max())

    moments = {
        part: (greatest(model.along(part)[solution.case("summer")]), greatest(held.along(part))) for part in model.parts
    }
    return Sway(beyond, abs(float(held.solution.spring_forces[0, -1]) - PUSHER * place), moments)
