"""A space frame's results as a plane frame would give them, and those that only it has. Each is an array by case."""

import math
from collections.abc import Sequence

import numpy as np

from ...frame.axes import Array, member_axes
from ...frame.solution import Solution
from ..structure import Girder, Structure
from .raised_slab import above


def _middle_of(structure: Structure, solution: Solution, support: str) -> Array:
    """(X, Y) of the middle of a support."""
    edges = (solution.frame.node(girder.tops[support]) for girder in (structure.girders[0], structure.girders[-1]))
    middle: Array = np.mean([(node.x, node.y) for node in edges], axis=0)
    return middle


def _longest_span(structure: Structure, solution: Solution) -> tuple[int, float]:
    """Its position, and the X of its middle."""
    places = [_middle_of(structure, solution, support)[0] for support in structure.tops]
    at = int(np.diff(places).round(9).argmax())
    return at, float(places[at] + places[at + 1]) / 2


def _pull_of_cross_members(structure: Structure, solution: Solution) -> Array:
    """Along X, on the left support. Square ones that end on it carry a part of the deck's axial force, in shear."""
    frame, pull = solution.frame, np.zeros(len(solution.forces))
    tops = {name for girder in structure.girders for name in (girder.tops["left"], above(girder.tops["left"]))}
    for at in (frame.member_index[name] for name in structure.cross_members):
        for side, node in enumerate((frame.members[at].start, frame.members[at].end)):
            if node in tops:
                weights = (1 - 2 * side) * member_axes(frame)[at, :, 0] * [1, -1, -1]
                pull += solution.forces[:, at, side][:, [0, 3, 1]] @ weights
    return pull


def deck_totals(structure: Structure, solution: Solution) -> dict[str, Array]:
    """The sums of the girders' forces: at the supports, and at each one's middle of the longest span."""
    index, longest = solution.frame.member_index, _longest_span(structure, solution)[0]

    def at_end(span: int, end: int, force: int) -> Array:
        members = [index[girder.spans[span][-end]] for girder in structure.girders]
        total: Array = solution.forces[:, members, end, force].sum(axis=1)
        return total

    def at_middle(span: Sequence[str]) -> Array:
        """Where there is a step, the mean of its two sides."""
        members = np.array([index[name] for name in span])
        lengths = solution.lengths[members]
        ends = np.cumsum(lengths)
        sides = np.searchsorted(ends, ends[-1] / 2 + np.array([-1e-6, 1e-6]))
        shares = np.clip(1 - (ends[sides] - ends[-1] / 2) / lengths[sides], 0, 1)
        moment: Array = solution.at(members[sides].tolist(), shares.tolist())[..., 2].mean(axis=1)
        return moment

    return {
        "axial": at_end(0, 0, 0) + _pull_of_cross_members(structure, solution),
        "moment_left": at_end(0, 0, 2),
        "moment_mid": np.sum([at_middle(girder.spans[longest]) for girder in structure.girders], axis=0),
        "moment_right": at_end(-1, 1, 2),
        **{f"moment_pier_{at}": at_end(at, 0, 2) for at in range(1, len(structure.spans))},
    }


def _between(first: Array, second: Array, slopes: tuple[Array, Array], length: float, share: float) -> Array:
    """The cubic through two values and their slopes."""
    bow = length * share * (1 - share) * (slopes[0] * (1 - share) - slopes[1] * share)
    return first + (second - first) * share**2 * (3 - 2 * share) + bow


def _rise_at(solution: Solution, girder: Girder, x: float) -> tuple[Array, Array]:
    """A girder's rise at an X, and the slope of the deck across it."""
    frame = solution.frame
    members = [frame.member(name) for span in girder.spans for name in span]
    member = next((each for each in members if frame.node(each.end).x >= x), members[-1])
    start, end = frame.node(member.start), frame.node(member.end)
    a, b = (solution.displacements[:, frame.node_index[node.name]] for node in (start, end))
    length = end.x - start.x
    share = min(max((x - start.x) / length, 0.0), 1.0)
    across = a[:, 4] + share * (b[:, 4] - a[:, 4]) if frame.space else np.zeros(len(a))
    return _between(a[:, 1], b[:, 1], (-a[:, 2], -b[:, 2]), length, share), across


def deflection_mid(structure: Structure, solution: Solution) -> Array:
    """Downwards, on the centreline at the middle of the longest span."""
    x, girders = _longest_span(structure, solution)[1], structure.girders
    near, far = girders[(len(girders) - 1) // 2], girders[len(girders) // 2]
    (first, first_slope), (second, second_slope) = _rise_at(solution, near, x), _rise_at(solution, far, x)
    return -_between(first, second, (first_slope, second_slope), far.y - near.y, 0.5)


def sideways_movement(structure: Structure, solution: Solution, support: str) -> Array:
    """Along Y, of the middle of the deck over a support."""
    girders = structure.girders
    nodes = [
        solution.frame.node_index[girders[at].tops[support]] for at in ((len(girders) - 1) // 2, len(girders) // 2)
    ]
    moved: Array = solution.displacements[:, nodes, 3].mean(axis=1)
    return moved


def plan_rotation(structure: Structure, solution: Solution) -> Array:
    """Anticlockwise, of the line that joins the middles of the deck's ends."""
    length = float(_middle_of(structure, solution, "right")[0] - _middle_of(structure, solution, "left")[0])
    return (sideways_movement(structure, solution, "right") - sideways_movement(structure, solution, "left")) / length


def sideways_force(structure: Structure, solution: Solution, support: str) -> Array:
    """What a support puts on all its piles along its own line, towards +Y."""
    frame, parts = solution.frame, set(structure.groups[f"{support}_piles"])
    nodes = {frame.node_index[member.name] for member in frame.members if member.part in parts}  # named by lower node
    angle = math.radians(structure.angles[support])
    total = solution.reactions[:, sorted(nodes)].sum(axis=1)
    force: Array = total[:, 0] * math.sin(angle) - total[:, 3] * math.cos(angle)
    return force


def wall_movements(structure: Structure, solution: Solution, end: str) -> Array:
    """Into the fill, square to the wall, at the top of each strip: [case, strip]."""
    tops = [solution.frame.node_index[strip.stations[0].node] for strip in structure.strips[end]]
    moved: Array = solution.displacements[:, tops][..., [0, 3]] @ structure.normal(end)
    return -moved if end == "left" else moved


def fill_reactions(structure: Structure, solution: Solution, end: str) -> Array:
    """What the backfill's springs add to the at-rest force, per metre of wall: [case, strip]."""
    springs = {spring.name: at for at, spring in enumerate(solution.frame.springs)}
    fill = {anchor.node: anchor.spring for anchor in structure.anchors if anchor.end == end and not anchor.slides}
    added = []
    for strip in structure.strips[end]:
        names = (fill.get(station.node) for station in strip.stations)
        forces = solution.spring_forces[:, [springs[name] for name in names if name in springs]]
        added.append(forces.sum(axis=1) / strip.width)
    forces = np.stack(added, axis=1)
    return -forces if end == "left" else forces
