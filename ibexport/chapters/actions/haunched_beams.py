"""Creep of precast beams whose depth varies, piece by piece along each span."""

from collections.abc import Callable, Sequence

from ... import units as u
from ...calc.formula import STATICS
from ...calc.term import Num
from ...methods import gradients, restraint
from ..deck.haunches import Piece, deck_haunches
from .deformation import Local
from .stage import FREE_CREEP, Stage


def along_beams(stage: Stage, name: str, title: str, strain: bool, free: Callable[[Piece], Num]) -> tuple[Local, ...]:
    """A free strain or curvature at the middle of every piece. There are none in a deck of constant depth."""
    calc = stage.calc
    if (haunches := calc.optional(deck_haunches)) is None:
        return ()
    kind, symbol, measure = ("strain", "ε", u.STRAIN) if strain else ("curvature", "κ", u.CURVATURE)
    found = []
    with calc.workings():
        calc.heading(f"{title}, along the beams")
        for span in range(len(calc.bridge.deck.spans)):
            for at, piece in enumerate(haunches.whole_span(span), 1):
                if strain and piece.cut.section is stage.section:
                    continue  # the span's own value holds
                id, description = f"span_{span + 1}.piece_{at}.{name}", f"Free {kind}, span {span + 1}, piece {at}"
                found.append(
                    Local(piece, stage.row(id, description, f"{symbol}_{at}", free(piece), measure, FREE_CREEP))
                )
    return tuple(found)


def bending_of(piece: Piece, hogging: Num) -> Num:
    section = piece.cut.section
    return gradients.free_curvature(hogging, section.modulus, section.inertia)


def weight_curvatures(
    stage: Stage, creeping_weight: Num, creeping_points: Sequence[Sequence[tuple[Num, Num]]]
) -> tuple[Local, ...]:
    """The haunches' own weight is the beams', and acts as a load at the middle of each piece.

    `creeping_points` are each span's point loads, times their creep, with their places.
    """
    calc = stage.calc
    if (haunches := calc.optional(deck_haunches)) is None:
        return ()
    if stage.topping:
        message = "is a layer of the topping. Choose a layer of the precast beams."
        calc.require(haunches.grown >= len(stage.topping), calc.bridge.deck, "haunches.layer", message)
    with calc.workings():
        calc.heading("Added weight of each piece of the haunches")
        loads = [
            (piece, stage.row(f"added_weight_{at}", piece.cut.title, f"W_{at}", added * piece.length, u.FORCE, STATICS))
            for at, piece in enumerate(haunches.pieces, 1)
            for added in [piece.cut.section.weight - stage.section.weight]
        ]

    def curvature(piece: Piece) -> Num:
        span, x = calc.bridge.deck.spans[piece.span], piece.middle
        added = sum(
            restraint.point_load_moment(load, span, other.middle, x)
            for other, load in loads
            if other.span == piece.span
        )
        moment = restraint.uniform_load_moment(creeping_weight, span, x, piece.length)
        for load, place in creeping_points[piece.span]:
            moment = moment + restraint.point_load_moment(load, span, place, x)
        return bending_of(piece, -(moment + added * stage.creep.remaining))

    return along_beams(stage, "dead_load_curvature", "Creep under self weight", False, curvature)
