"""Precast beams made integral at a given age, and their creep under self weight."""

from ... import units as u
from ...calc.formula import STATICS
from ...calc.term import Num, scalar
from ...engine.run import Calc, LeftOut, chapter
from ...methods import restraint
from ..deck.section import deck_section
from .concrete import METHODS, creep_and_shrinkage, topping_count
from .deformation import Deformation
from .haunched_beams import weight_curvatures
from .prestress import record_prestress
from .stage import FREE_CREEP, Stage
from .topping import Topping, record_topping


@chapter("Precast beams made integral")
def precast_beams(calc: Calc) -> tuple[Deformation, ...]:
    bridge = calc.bridge
    if bridge.precast is None and (bridge.concrete is None or bridge.deck.material != "concrete"):
        raise LeftOut  # there is nothing to suggest
    calc.given(bridge, "precast")
    assert bridge.precast is not None
    message = "[precast] is for concrete beams. For steel girders, remove it and set deck.simple_spans."
    calc.require(bridge.deck.material == "concrete", bridge.deck, "material", message)
    given = bridge.concrete is not None and bridge.concrete.model == "given"
    key, what = ("creep_before_joints", "creep") if given else ("age_at_continuity", "age")
    message = f"is missing, and [precast] needs it: give the beams' {what} when the joints are made, in [concrete]."
    calc.require(getattr(bridge.concrete, key, None) is not None, bridge, f"concrete.{key}", message)
    assert bridge.concrete is not None
    section, creep = calc.need(deck_section), calc.need(creep_and_shrinkage)
    stage = Stage(calc, bridge.precast, bridge.concrete, section, creep, section.layers[: topping_count(calc)])
    calc.assume(
        "The precast beams are unpropped simple spans, between the supports' centrelines, until the joints "
        "are made. Their later creep acts on the whole section. Surfacing and traffic act on the finished frame."
    )
    calc.heading("Share of the continuous structure's moment that creep builds up")
    factors = stage.creep_factors("creep_factor", "For the beams' weight and prestress", "k", stage.creep.remaining)
    topping = record_topping(stage)
    found = [_dead_load(stage, factors, topping), *record_prestress(stage)]
    return (*found, *([topping.bending, topping.shortening] if topping else []))


def _dead_load(stage: Stage, factors: dict[str, Num], topping: Topping | None) -> Deformation:
    calc, creep, weight = stage.calc, stage.creep, stage.section.weight
    calc.heading("Creep under self weight")
    creeping, relaxation = weight * creep.remaining, creep.relaxation
    if topping:
        creeping = (weight - topping.weight) * creep.remaining + topping.weight * topping.remaining_creep
    creeping = stage.row("creeping_weight", "Weight times its creep to come", "w_φ", creeping, u.LINE_FORCE, FREE_CREEP)
    if topping and scalar(creeping) > 0:
        relaxation = {
            method: stage.row(
                f"dead_load.relaxation.{method}",
                f"Share of it that is restrained, by {METHODS[method]}",
                f"ρ_w,{method[:3]}",
                ((weight - topping.weight) * factor + topping.weight * topping.factors[method]) / creeping,
                u.RATIO,
                STATICS,
            )
            for method, factor in factors.items()
        }
    points, curvatures = _creeping_points(calc, creeping / weight), []
    for at, (span, own) in enumerate(zip(calc.bridge.deck.spans, points, strict=True), 1):
        moment = restraint.uniform_load_mean_moment(creeping, span)
        for load, place in own:  # its diagram is a triangle
            moment = moment + restraint.point_load_moment(load, span, place, place) / 2
        id, description = f"span_{at}.dead_load_curvature", f"Mean free curvature of span {at}"
        curvatures.append(stage.row(id, description, f"κ_w,{at}", stage.curvature(-moment), u.CURVATURE, FREE_CREEP))
    along = weight_curvatures(stage, creeping, points)
    return Deformation("creep_dead_load", "Creep under self weight", (), tuple(curvatures), relaxation, along)


def _creeping_points(calc: Calc, creep: Num) -> list[list[tuple[Num, Num]]]:
    """In each span, the point loads that come with the deck, times its creep, and their places in the span."""
    early, found = [point for point in calc.bridge.loads.points if point.stage == "deck"], []
    start: Num = 0.0
    for span in calc.bridge.deck.spans:
        within = (point for point in early if 0 < scalar(point.at - start) < scalar(span))
        found.append([(point.force * creep, point.at - start) for point in within])
        start = start + span
    return found
