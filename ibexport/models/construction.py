"""Fill that is placed higher behind one wall than behind the other."""

from collections.abc import Sequence
from dataclasses import replace

from ..frame.model import LoadCase
from ..frame.solver import solve
from ..methods.diagram import Diagram
from .actions import UnevenFill
from .anchors import along_normal, shifts
from .assembly import Assembly
from .loads import together
from .mesh import standing_depths
from .soil.embedded import continued
from .structure import SoilSpring, Structure

_ByEnd = dict[str, Diagram]


def uneven_pressures(built: Assembly, uneven: UnevenFill, high: str) -> tuple[_ByEnd, _ByEnd]:
    """On the walls that move with the deck, and on the standing walls below them."""
    diagrams, standing = {}, {}
    for end, wall in built.layout.filled.items():
        gradient, level = uneven.gradients[end], 0.0 if end == high else uneven.difference
        diagrams[end], surface = _below(level, gradient, 0.0, wall.height), min(level, wall.height)
        if wall.standing:
            standing[end] = _below(level, gradient, wall.height, standing_depths(built.layout, end)[-1])
        if wall.embedded:
            below = wall.embedded.net_at_rest(wall.embedded.overburden * (1 - surface / wall.height))
            diagrams[end] = continued(diagrams[end], below)
    return diagrams, standing


def _below(surface: float, gradient: float, top: float, foot: float) -> Diagram:
    """Pressure that grows from the fill's surface, between two depths."""
    depths = min(max(surface, top), foot), foot
    return Diagram(depths, tuple(gradient * max(depth - surface, 0.0) for depth in depths))


def on_the_fill_so_far(
    structure: Structure, case: LoadCase, others: Sequence[LoadCase], uneven: UnevenFill, high: str
) -> LoadCase:
    """The case, with the anchors moved so that the finished springs give the forces of the incomplete fill.

    Behind the low wall there is no spring above the fill, and each one below is cut in the ratio of its overburden.
    That stage is solved with the self weight, and the result holds for the two together.
    """
    anchors = {anchor.spring: anchor for anchor in structure.anchors if anchor.end != high}
    low = {soil.spring: soil for soil in structure.soil if soil.spring in anchors}
    if not low:
        return case
    kept = {name: max(1 - uneven.difference / soil.soil.depth, 0.0) for name, soil in low.items()}
    stage = structure.copy()
    stage.springs = [
        replace(spring, points=tuple((d, kept.get(spring.name, 1.0) * f + 0.0) for d, f in spring.points))
        for spring in structure.springs
        if kept.get(spring.name, 1.0)
    ]
    state = together(case.name, others, {"self_weight": 1.0, "fill_weight": 1.0}, case.loads)
    solution, moves = solve(stage.frame("springs", "", [state])), {}
    for name, soil in low.items():
        moved = along_normal(structure, solution, anchors[name].end, anchors[name].name)
        moves[anchors[name]] = _reaching(soil, moved, kept[name]) - moved
    return replace(case, loads=case.loads + shifts(moves))


def _reaching(soil: SoilSpring, moved: float, share: float) -> float:
    """The displacement at which a spring has a share of its force at another."""
    way = 1 if moved > 0 else -1
    branch = soil.soil.curve.towards(way)
    points = branch.capped(share * branch.at(abs(moved))).points
    return way * points[-1][0] if points else 0.0
