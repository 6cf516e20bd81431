"""Puts together the attachments for the user's nodes."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..chapters.earth.pressure import factors_in_words
from ..frame.curves import Curve
from ..frame.links import Points
from ..frame.secant import secants
from ..frame.solution import Solution
from ..results import Design
from .attachment import AttachedLoad, AttachedSpring, Attachment, CurveCheck, LoadCheck
from .axes import direction, wrapped
from .node_table import UserNode
from .parts import DESIGN_CASES, Part, PileRow, Wall, goes_with_springs
from .sharing import Mesh, Total

PURPOSES = {
    "pressure": "The backfill is loads: use one earth case at a time, and no backfill springs.",
    "springs": "The backfill is at-rest pressure and springs that add to it: use no other earth pressure.",
}
STAGES = (
    "The fill is placed after the deck carries its own weight. Apply that weight in a stage before the backfill "
    "springs act, and keep the springs of piles and embedded walls in every stage. In a single stage the fill props "
    "the walls against that weight, and the sagging moment is too low."
)
OTHER_STATES = {
    "pressure": "A case that ends in _uls is for the ultimate limit state, _c for set C, and _dry for drained fill, "
    "which goes without 'water'. They have no load factor.",
    "springs": "The springs are those of the serviceability limit state, with the water as given. The ultimate or "
    "drained pressure can be higher than they reach: check those with the cases of 'pressure'.",
}
SECANT_CASES = ("summer", "expansion")
CHECK_MOVEMENT = 0.05  # m


@dataclass(frozen=True)
class Attached:
    nodes: Sequence[UserNode]
    attachments: Sequence[Attachment]
    totals: Sequence[Total]


def attach_nodes(
    design: Design, nodes: Sequence[UserNode], normals: Mapping[str, float], warn: Callable[[str], None], axes: str = ""
) -> Attached:
    """`normals` has each support's direction in degrees, and `axes` describes the axes that they are measured in."""
    by_part: dict[Part, list[UserNode]] = defaultdict(list)
    for node in nodes:
        by_part[node.part].append(node)
    meshes = [Mesh(group, warn) for group in by_part.values()]
    walls = [part for part in by_part if isinstance(part, Wall) and part.kind == "wall"]
    names = ["pressure"] * any(isinstance(part, Wall) for part in by_part) + ["springs"] * all(
        wall.law for wall in walls
    )
    if "springs" not in names:
        warn("No backfill springs were written. They need a [springs] table: `ibexport check` says what is missing.")
    if any(DESIGN_CASES[0] not in wall.diagrams for wall in walls):
        warn("The design earth pressure was left out, so only at-rest is written. `ibexport check` says why.")
    if raked := [part.title for part in by_part if isinstance(part, PileRow) and part.soil.group.rake(part.row)]:
        warn(
            f"The {' and the '.join(raked)} are raked, and their springs are level. Those of our own frames are square "
            "to the pile, which gave one pile a third more moment. Turn them in your model."
        )
    used = {part.end: normals[part.end] for part in by_part}
    attachments = [_attachment(design, name, nodes, meshes, used, axes) for name in names]
    return Attached(nodes, attachments, [total for mesh in meshes for total in mesh.totals()])


def _attachment(
    design: Design,
    name: str,
    nodes: Sequence[UserNode],
    meshes: Sequence[Mesh],
    normals: Mapping[str, float],
    axes: str,
) -> Attachment:
    solution = design.models.get(name) or design.models.get("pressure")
    case = next((case for case in SECANT_CASES if solution and case in solution.frame.case_names), None)
    loads, proofs = defaultdict[str, list[AttachedLoad]](list), list[LoadCheck | CurveCheck]()
    for mesh in meshes:
        if isinstance(wall := mesh.part, Wall) and wall.diagrams:
            cases = [key for key in wall.diagrams if name == "pressure" or goes_with_springs(key)]
            own = {key: _loads(mesh, wall, key, normals[wall.end]) for key in cases}
            for key in cases:
                loads[key] += own[key]
            headline = DESIGN_CASES[0] if DESIGN_CASES[0] in own else cases[0]
            sums = sum(load.fx for load in own[headline]), sum(load.fy for load in own[headline])
            proofs.append(LoadCheck(f"{headline} on the {wall.title}", *sums))
    known = (case for mesh in meshes if isinstance(mesh.part, Wall) for case in mesh.part.diagrams)
    more_states = any(not goes_with_springs(case) and case not in DESIGN_CASES for case in known)
    curves = _curves(meshes, name == "springs")
    sprung = {node.part for node, _ in curves}
    moved = {part: _movement(solution, case, part) for part in sprung} if solution and case else {}
    springs = _springs(curves, moved, normals)
    positions = {node.name: node.position for node in nodes}
    angle = springs[0].angle if springs else next(iter(normals.values()))
    return Attachment(
        name=name,
        fingerprint=_fingerprint(nodes, normals),
        angle=angle,
        springs=tuple(springs),
        loads={key: tuple(group) for key, group in loads.items()},
        notes=(*_notes(design, name, list(loads), bool(springs), normals), *[OTHER_STATES[name]] * more_states),
        secant_note=(
            f"The springs are linear: secants at the movement that our own frame has in case '{case}', and right only "
            "near that state."
            if case
            else "The springs are linear, at their initial stiffness, and have no limit."
        ),
        proofs=(*proofs, *_curve_check(curves, normals)),
        positions=positions if np.isfinite(list(positions.values())).all() else {},
        rows={node.name: f"{node.place}, node" for node in nodes},
        axes=axes,
    )


def _notes(design: Design, name: str, cases: Sequence[str], springs: bool, normals: Mapping[str, float]) -> list[str]:
    notes = [PURPOSES[name]] if cases else []
    if DESIGN_CASES[0] in cases and factors_in_words(design.bridge.pressure) != "Characteristic":
        notes.append(f"{' and '.join(DESIGN_CASES)} already hold the partial factors given in [pressure].")
    angles = set(normals.values())
    if len(angles) > 1:
        each = ", ".join(f"{end} {angle:g}" for end, angle in normals.items())
        notes.append(f"All acts along each support's normal, in degrees anticlockwise from X seen from above: {each}.")
    elif any(angles):
        notes.append(f"All acts along the walls' normal, {min(angles):g} degrees anticlockwise from X seen from above.")
    if springs:
        along = "that normal" if any(angles) else "X"
        notes += [f"Springs act along {along} alone: add your own across it and vertically."]
    return notes + [STAGES] * (name == "springs" and bool(cases))


def _fingerprint(nodes: Sequence[UserNode], normals: Mapping[str, float]) -> str:
    rows = sorted((node.name, node.part.title, round(node.depth, 5), round(node.width, 5)) for node in nodes)
    return hashlib.sha256(repr((rows, sorted({round(a, 5) for a in normals.values()}))).encode()).hexdigest()[:8]


def _loads(mesh: Mesh, wall: Wall, case: str, angle: float) -> list[AttachedLoad]:
    x, y = (-wall.outward * part for part in direction(angle))  # towards the span
    return [
        AttachedLoad(node.name, x * force + 0.0, y * force + 0.0, -y * moment + 0.0, x * moment + 0.0)
        for node, force, moment in mesh.pushes(case)
        if force or moment
    ]


def _curves(meshes: Sequence[Mesh], backfill: bool) -> list[tuple[UserNode, Curve]]:
    """One for each node. The head of a pile may be a node of the wall too."""
    found: dict[str, tuple[UserNode, Curve]] = {}
    for mesh in meshes:
        for node, curve in mesh.springs(backfill):
            first = found.get(node.name)
            found[node.name] = (first[0], first[1] + curve) if first else (node, curve)
    return list(found.values())


def _movement(solution: Solution, case: str, part: Part) -> Callable[[float], float]:
    """How far our own frame moves along a part's normal at each depth."""
    frame = solution.frame
    members = (frame.members[at] for at in frame.part(f"{part.end}_{'wall' if part.kind == 'wall' else 'piles'}"))
    nodes = {frame.node(name) for member in members for name in (member.start, member.end)}
    depths, sways = np.array(sorted((-node.z, solution.displacement(case, node.name)[0]) for node in nodes)).T
    return lambda depth: float(np.interp(depth, depths, sways)) * math.cos(math.radians(part.skew))


def _springs(
    curves: Sequence[tuple[UserNode, Curve]],
    moved: Mapping[Part, Callable[[float], float]],
    normals: Mapping[str, float],
) -> list[AttachedSpring]:
    springs, known = [], dict[tuple[int, float], tuple[Points, float, float, float, float]]()
    for node, curve in curves:
        if (key := (id(curve), node.depth)) not in known:  # the nodes of a regular mesh share their curves
            spring = curve.spring(node.name, node.name)
            movement = moved[node.part](node.depth) if moved else 0.0
            secant = secants([spring], np.array([[movement]])).item()
            known[key] = spring.points, spring.stiffness, secant, normals[node.part.end], movement
        springs.append(AttachedSpring(node.name, *known[key]))
    return springs


def _curve_check(curves: Sequence[tuple[UserNode, Curve]], normals: Mapping[str, float]) -> list[CurveCheck]:
    if not curves:
        return []
    node, curve = max(curves, key=lambda pair: abs(pair[1].positive.capacity - pair[1].negative.capacity))
    ahead, back = curve.positive.at(CHECK_MOVEMENT), curve.negative.at(CHECK_MOVEMENT)
    if math.isclose(ahead, back, rel_tol=0.01):
        return []
    angle = wrapped(normals[node.part.end] + 180 * (back > ahead))
    return [CurveCheck(node.name, angle, CHECK_MOVEMENT, max(ahead, back), min(ahead, back))]
