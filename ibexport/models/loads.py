"""Loads on a structure."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, pairwise
from typing import Literal

from ..frame.model import LineLoad, Load, LoadCase, NodeLoad, Temperature
from ..methods.diagram import Diagram
from .actions import DeckAction
from .structure import Structure, WallStrip


def deck_members(structure: Structure) -> list[str]:
    return [name for girder in structure.girders for span in girder.spans for name in span]


def spread_over_deck(
    structure: Structure, direction: Literal["x", "z"], per_length: float, spans: Iterable[int] | None = None
) -> tuple[Load, ...]:
    """A force per length of the whole deck, shared among the girders by their widths."""
    return tuple(
        LineLoad(name, direction, girder.share * per_length, girder.share * per_length)
        for span in (range(len(structure.spans)) if spans is None else spans)
        for girder in structure.girders
        for name in girder.spans[span]
    )


def downward_loads(structure: Structure, per_length: float, spans: Iterable[int] | None = None) -> tuple[Load, ...]:
    return spread_over_deck(structure, "z", -per_length, spans)


def braking_case(structure: Structure, per_length: float, height: float | None = None) -> LoadCase:
    """It acts at a height above the top of the deck, or by default along the centroid."""
    loads = list(spread_over_deck(structure, "x", per_length))
    if height is not None:
        nodes, members = {node.name: node for node in structure.nodes}, {each.name: each for each in structure.members}
        for girder in structure.girders:
            for name in chain.from_iterable(girder.spans):
                ends = nodes[members[name].start], nodes[members[name].end]
                half = girder.share * per_length * (ends[1].x - ends[0].x) / 2
                loads += [NodeLoad(node.name, my=half * (height - node.z)) for node in ends]
    return LoadCase("braking", "Braking towards the right, spread along the deck", tuple(loads), kind="variable")


def temperature_case(structure: Structure, name: str, rise: float) -> LoadCase:
    shares = dict.fromkeys(deck_members(structure), 1.0) | structure.across
    loads = tuple(Temperature(member, share * rise) for member, share in shares.items())
    return LoadCase(name, f"Uniform temperature change of the deck alone, {rise:+.4g} degC", loads, kind="temperature")


def imposed_strains(structure: Structure, alpha: float, action: DeckAction) -> tuple[Load, ...]:
    """Free strains and curvatures as the temperatures that would cause them, which every program can take."""
    xs, members = {node.name: node.x for node in structure.nodes}, {each.name: each for each in structure.members}
    free = {}
    for girder in structure.girders:
        origin = xs[girder.tops["left"]]
        for span, names in enumerate(girder.spans):
            for name in names:
                free[name] = action.over(span, xs[members[name].start] - origin, xs[members[name].end] - origin)
    if action.role != "long_term":
        strain = action.strains[0] + action.curvatures[0] * structure.slab_height
        free |= dict.fromkeys(structure.cross_members, (strain, action.curvatures[0]))
    return tuple(
        Temperature(name, strain / alpha, curvature / alpha)
        for name, (strain, curvature) in free.items()
        if strain or curvature
    )


def settlement_case(structure: Structure, support: str, settlement: float) -> LoadCase:
    """A free shortening of the support's lowest members, which every program can take as a temperature."""
    levels = {node.name: node.z for node in structure.nodes}
    if support in structure.bearings and not support.startswith("pier") and support not in structure.standing:
        links = {bearing.link for bearing in structure.bearings[support]}
        lowest = [member for member in structure.members if member.name in links]
    else:
        feet = set(structure.feet[support])
        lowest = [
            member
            for member in structure.members
            for foot, other in ((member.start, member.end), (member.end, member.start))
            if foot in feet and levels[other] > levels[foot]
        ]
    loads = tuple(
        Temperature(
            each.name, -settlement / abs(levels[each.end] - levels[each.start]) / each.section.expansion_coefficient
        )
        for each in lowest
    )
    description = f"Settlement of {support} alone by {1000 * settlement:.4g} mm, as a shortening of its lowest member"
    return LoadCase(f"settlement_{support}", description, loads)


def wall_loads(structure: Structure, diagrams: Mapping[str, Diagram], drags: bool = True) -> tuple[Load, ...]:
    """Plain pressure diagrams, by end, as loads with the same force and moment whatever the mesh.

    Earth drags along a skew wall, and water does not.
    """
    return tuple(
        load
        for end, diagram in diagrams.items()
        for load in strip_loads(structure, end, structure.strips[end], diagram, drags)
    )


def strip_loads(
    structure: Structure, end: str, strips: Iterable[WallStrip], diagram: Diagram, drags: bool = True
) -> Iterator[Load]:
    cos, sin = structure.normal(end)
    for strip in strips:
        stations, inwards, drag = strip.stations, strip.width if end == "left" else -strip.width, drags * strip.drag
        x, y = inwards * (cos - drag * sin), inwards * (sin + drag * cos)
        above = diagram.between(0.0, stations[0].depth)
        if force := above.force():
            moment = force * stations[0].depth - above.moment()
            yield NodeLoad(stations[0].node, fx=x * force, my=x * moment, fy=y * force + 0.0, mx=0.0 - y * moment)
        for upper, lower in pairwise(stations):
            top, bottom = diagram.trapezoid(upper.depth, lower.depth)
            if top or bottom:  # a member is named after its lower node, and runs down at the right end
                start, stop = (top, bottom) if end == "right" else (bottom, top)
                yield LineLoad(lower.node, "x", x * start, x * stop)
                if y:
                    yield LineLoad(lower.node, "y", y * start, y * stop)


def together(name: str, cases: Iterable[LoadCase], factors: Mapping[str, float], more: Iterable[Load] = ()) -> LoadCase:
    """One case that holds some others, for a stage that is solved alone."""
    chosen = [(case, factors[case.name]) for case in cases if case.name in factors]
    loads = (*(load.scaled(factor) for case, factor in chosen for load in case.loads), *more)
    return LoadCase(name, "", loads, sum(factor * case.self_weight for case, factor in chosen))
