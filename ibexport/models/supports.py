"""What each support puts on its foundation, and how it moves."""

import numpy as np
from scipy.sparse import csr_array

from ..frame.axes import member_axes
from ..frame.members import Array
from ..frame.model import Frame
from ..frame.solution import Solution
from .description import ENDS
from .structure import Structure

_Weighted = tuple[list[int], Array]  # some nodes or members, and the weights on their results
_LEVEL = 1e-6  # m
_XYZ = [0, 3, 1]  # where X, Y and Z are among a node's components; its moments are at `_ABOUT`
_ABOUT = [4, 2, 5]


class Supports:
    """Each method gives [case, support, component], with the supports from left to right.

    The matrices give the same, laid flat, from a solution's reactions, end forces and displacements.
    """

    def __init__(self, structure: Structure, frame: Frame) -> None:
        self.names, width = list(structure.tops), len(frame.directions)
        reactions, pads, movements = list[_Weighted](), list[_Weighted](), list[_Weighted]()
        below = _members_below(frame)
        held = {support.node for support in frame.supports} | {spring.node for spring in frame.springs}
        for name in self.names:
            nodes, about = _grounded(structure, frame, name, below, held)
            arms = np.array([frame.node(node).xyz for node in nodes]) - about if about is not None else None
            reactions.append(([frame.node_index[node] for node in nodes], _resultant(len(nodes), arms, width)))
            pads.append(([], np.zeros((0, width))))
            if name in ENDS and _slides(
                structure, frame, name
            ):  # friction is a load, so the ground's reactions miss it
                members, weights = _pushes_on_feet(structure, frame, name)
                reactions[-1][1][:, 1], pads[-1] = 0, (members, np.outer(weights, np.arange(width) == 1))
            movements.append(_movement(structure, frame, name))
        self.on_reactions = _matrix(reactions, len(frame.nodes), width, width)
        self.on_forces = _matrix(pads, len(frame.members), 2 * width, width)
        self.on_displacements = _matrix(movements, len(frame.nodes), width, width)

    def reactions(self, solution: Solution) -> Array:
        """Downwards, along +X, and clockwise about the middle of its foot. In space: along +Y, and about X and Z."""
        return self._read(self.on_reactions, solution.reactions) + self._read(self.on_forces, solution.forces)

    def movements(self, solution: Solution) -> Array:
        """The deck's movement there, the turn of the wall or pier from foot to top, and the movement of its foot.

        They are positive towards the fill at an abutment, and towards +X at a pier.
        """
        return self._read(self.on_displacements, solution.displacements)

    def _read(self, matrix: csr_array, results: Array) -> Array:
        flat = np.moveaxis(results, 0, -1).reshape(matrix.shape[1], len(results))
        return np.asarray(matrix @ flat).T.reshape(len(results), len(self.names), -1)


def _matrix(supports: list[_Weighted], items: int, each: int, width: int) -> csr_array:
    """For so many nodes or members, with `each` results."""
    entries = []
    for at, (places, weights) in enumerate(supports):
        results, components = np.nonzero(weights)
        columns = np.array(places, np.intp)[results // each] * each + results % each
        entries.append((weights[results, components], at * width + components, columns))
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return csr_array((values, (rows, columns)), shape=(len(supports) * width, items * each))


def _members_below(frame: Frame) -> dict[str, list[str]]:
    """For each node, those that a member joins it to at its own level or lower."""
    below: dict[str, list[str]] = {}
    for member in frame.members:
        for a, b in ((member.start, member.end), (member.end, member.start)):
            if frame.node(b).z <= frame.node(a).z + _LEVEL:
                below.setdefault(a, []).append(b)
    return below


def _grounded(
    structure: Structure, frame: Frame, name: str, below: dict[str, list[str]], held: set[str]
) -> tuple[list[str], Array | None]:
    """The nodes at which the ground holds a support, and the middle of its foot. Bearings on the ground have none."""
    guides = [node for node in (f"{name}_guide",) if node in frame.node_index]
    if name in ENDS and name in structure.bearings and name not in structure.standing:
        return [*guides, *(node for each in structure.bearings[name] for node in (each.top, each.seat) if node)], None
    nodes, fill = list(structure.feet[name]), {anchor.name for anchor in structure.anchors if not anchor.slides}
    seen = {*nodes, *fill}
    for node in nodes:
        nodes += (fresh := [other for other in dict.fromkeys(below.get(node, ())) if other not in seen])
        seen.update(fresh)
    if name in ENDS:
        nodes += [soil.node for soil in structure.soil if soil.spring.startswith(f"{name}_ground")]
    middle = np.mean([frame.node(foot).xyz for foot in structure.feet[name]], axis=0)
    return [node for node in dict.fromkeys(nodes + guides) if node in held], middle


def _slides(structure: Structure, frame: Frame, end: str) -> bool:
    """Whether it is a pad: nothing but friction holds its foot along X, and nothing hangs below."""
    feet = set(structure.feet.get(end, ()))
    if (
        not feet
        or end in structure.bearings
        or any(soil.spring.startswith((f"{end}_ground", f"{end}_pile")) for soil in structure.soil)
    ):
        return False
    held = any(support.node in feet and "x" in support.held for support in frame.supports)
    return not held and not any(
        spring.node in feet and spring.direction == "x" and spring.is_linear for spring in frame.springs
    )


def _pushes_on_feet(structure: Structure, frame: Frame, end: str) -> _Weighted:
    """Some members, and the weights on their end forces that give what they push a pad by along X."""
    feet, grips = set(structure.feet[end]), {anchor.name for anchor in structure.anchors if anchor.slides}
    members = [at for at, each in enumerate(frame.members) if each.name not in grips and {each.start, each.end} & feet]
    weights = np.zeros((len(members), 2, 6))
    for row, at, axes in zip(weights, members, member_axes(frame)[members], strict=True):
        for side, node in enumerate((frame.members[at].start, frame.members[at].end)):
            row[side, [0, 3, 1]] = (node in feet) * (1 - 2 * side) * axes[:, 0] * [1, -1, -1]
    return members, weights[..., : len(frame.directions)].ravel()


def _resultant(count: int, arms: Array | None, width: int) -> Array:
    """[node and component of its reaction, component of the load on the foundation]"""
    weights = np.zeros((count, 6, 6))
    weights[:, 1, 0], weights[:, 0, 1], weights[:, 3, 3] = 1, -1, -1
    if arms is not None:
        weights[:, _ABOUT, _ABOUT] = -1
        for axis, force in enumerate(_XYZ):
            weights[:, force, _ABOUT] = -np.cross(arms, np.eye(3)[axis])
    return weights[:, :width, :width].reshape(-1, width)


def _movement(structure: Structure, frame: Frame, name: str) -> _Weighted:
    """Some nodes, and the weights [node and component of its displacement, (deck, turn, foot)]."""
    girders, (cos, sin) = structure.girders, structure.normal(name)
    terms = [(girder.tops[name], 0, girder.share, 0.0) for girder in girders]
    heads, feet = [girder.tops[name] for girder in girders], list(structure.feet.get(name, ()))
    if name in structure.strips:
        heads, bottoms = ([strip.stations[at].node for strip in structure.strips[name]] for at in (0, -1))
    else:
        heads, bottoms = [bearing.seat for bearing in structure.bearings.get(name, ()) if bearing.seat] or heads, feet
    height = np.mean([frame.node(node).z for node in heads]) - np.mean(
        [frame.node(node).z for node in bottoms or heads]
    )
    for nodes, column, weight in ((heads, 1, 1.0), (bottoms, 1, -1.0), (feet, 2, 1.0)):
        if nodes and (column == 2 or height > _LEVEL):
            share = weight / len(nodes) / (height if column == 1 else 1)
            terms += [(node, column, share * cos, share * sin) for node in nodes]
    weights = np.zeros((len(terms), 6, 3))
    for row, (_, column, along_x, along_y) in zip(weights, terms, strict=True):
        row[0, column], row[3, column] = along_x, along_y
    weights *= -1 if name == "left" else 1
    return [frame.node_index[term[0]] for term in terms], weights[:, : len(frame.directions)].reshape(-1, 3)
