"""Permanent loads besides the members' own weight and the surfacing."""

import numpy as np

from ... import units as u
from ...bridge.tables.supports import Footing, Support
from ...calc.formula import STATICS
from ...calc.term import Num, scalar
from ...engine.run import Calc, End, filled_ends
from ...models.description import Layout, PointWeight, Resting, Weights
from ..earth.fill import fills
from .foundations import base_of, substructure
from .names import title_of
from .walls import section_over


def added_weights(calc: Calc, layout: Layout) -> Weights:
    loads, width = calc.bridge.loads, calc.bridge.deck.width
    slabs, heads, footings, fill = {}, {}, dict[str, Resting](), dict[str, Resting]()
    for end in filled_ends(calc.bridge):
        if end.abutment.approach_slab is not None:
            force = _weight(
                calc, end.name, "approach_slab_load", "approach slab", "G_a", end.abutment.approach_slab * width
            )
            wall = layout.walls[end.name]
            back = wall.thickness + wall.standing.thickness / 2 if wall.standing else wall.thickness / 2
            slabs[end.name] = Resting(force, end.outward * back)
            calc.assume("An approach slab rests on the back of its wall, with the surfacing. It brings no traffic.")
        footing, soil = _under_abutment(calc, end)
        footings |= {end.name: footing} if footing else {}
        fill |= {end.name: soil} if soil else {}
    for name, columns in calc.need(substructure).piers.items():
        pier = columns.pier
        if pier.crosshead_weight is not None:
            heads[name] = scalar(pier.crosshead_weight)
        if pier.footing and pier.footing.thickness is not None:
            within = columns.area if pier.base == "piles" else None
            footings[name] = Resting(_concrete(calc, name, pier, pier.footing, within))
    if footings or fill:
        calc.assume(
            "Footings and caps weigh on the foot of their wall or pier, as does the fill over a heel, at its whole "
            "weight with no uplift. Soil over a toe or over a pier's footing is ignored. The support stays under the "
            "wall's centreline, and a pinned base takes no moment from these weights. A cap or pad lies within the "
            "support's height. A spread footing lies below it, so its reactions are at its top, and leave out the "
            "earth pressure on its edge."
        )
    barriers = None if loads.barriers is None else scalar(loads.barriers)
    return Weights(barriers, _points(calc, layout.deck.length), slabs, heads, footings, fill)


def _weight(calc: Calc, support: str, id: str, what: str, symbol: str, force: Num) -> float:
    return scalar(
        calc.row(f"{support}.{id}", f"{title_of(support)}: weight of the {what}", symbol, force, u.FORCE, STATICS)
    )


def _points(calc: Calc, length: float) -> tuple[PointWeight, ...]:
    points = calc.bridge.loads.points
    for point in points:
        message = f"must lie on the deck, which is {calc.show(length, u.LENGTH)} long."
        calc.require(point.at <= length * (1 + 1e-9), point, "at", message)
    return tuple(PointWeight(min(scalar(each.at), length), scalar(each.force), each.stage == "deck") for each in points)


def _length(calc: Calc, footing: Footing) -> Num:
    return calc.bridge.deck.width if footing.length is None else footing.length


def _concrete(calc: Calc, name: str, support: Support, footing: Footing, within: Num | None) -> float:
    """A cap or pad lies within the support's height, so the plan area `within` it is counted already."""
    area = footing.breadth * _length(calc, footing)
    if within is not None:
        message = "makes the cap or pad smaller in plan than what stands on it."
        calc.require(area >= within * (1 - 1e-9), footing, "breadth", message)
        area = area - within
    return _weight(
        calc, name, "footing_weight", "footing or cap", "G_f", support.unit_weight * footing.thickness * area
    )


def _under_abutment(calc: Calc, end: End) -> tuple[Resting | None, Resting | None]:
    """The weights of its footing, pad or cap, and of the fill over the heel."""
    table, footing, base = end.abutment, end.abutment.footing, base_of(end.abutment)
    pad = table.type == "bank_pad"
    if footing is None or not (base or pad) or (footing.thickness is None and footing.heel is None):
        return None, None
    standing = table.standing_wall if table.type == "semi_integral" else None
    wall = standing.thickness if standing else table.thickness
    height = section_over(calc, end).depth + standing.height if standing else table.height
    room, heel = footing.breadth - wall, footing.heel
    calc.require(room >= -1e-9, footing, "breadth", f"is less than the wall's thickness, {calc.show(wall, u.LENGTH)}.")
    if heel is None:
        calc.default(footing, "heel", "the wall stands in the middle")
        heel = room / 2
    message = f"must fit on the footing, which leaves {calc.show(room, u.LENGTH)} beside the wall."
    calc.require(heel <= room + 1e-9, footing, "heel", message)
    lever = 0 if base == "pinned" or (pad and base != "springs") else end.outward
    concrete = soil = None
    if footing.thickness is not None:
        inside, offset = pad or base == "piles", scalar(heel - room / 2)
        force = _concrete(calc, end.name, table, footing, wall * calc.bridge.deck.width if inside else None)
        if inside:
            calc.require(footing.thickness < height, footing, "thickness", "must be less than the abutment's height.")
            height = height - footing.thickness
            offset *= scalar(footing.breadth) / max(scalar(room), 1e-9)  # of what lies beside the wall
        concrete = Resting(force, lever * offset)
    if calc.optional(fills):
        stress, wet = end.backfill.unit_weight * height, end.backfill.saturated_unit_weight
        if end.backfill.water_depth is not None and wet is not None:
            stress = stress + (wet - end.backfill.unit_weight) * np.maximum(height - end.backfill.water_depth, 0)
        force = stress * heel * _length(calc, footing)
        force = _weight(calc, end.name, "heel_weight", "fill over the heel", "G_h", force)
        soil = Resting(force, lever * scalar(wall + heel) / 2)
    return concrete, soil
