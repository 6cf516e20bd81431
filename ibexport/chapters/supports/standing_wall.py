"""The wall under a semi-integral end's bearings."""

from dataclasses import replace

from ... import units as u
from ...calc.formula import GEOMETRY, STATICS
from ...calc.term import Num, scalar
from ...engine.run import Calc, End
from ...methods.diagram import Diagram
from ...methods.pressure_shapes import Overburden
from ...models.description import StandingWall
from ..earth.fill import Fill, fills
from .walls import section_over, wall_rigidity


def standing_wall(calc: Calc, end: End, modulus: Num) -> StandingWall | None:
    table = end.abutment.standing_wall if end.abutment.type == "semi_integral" else None
    if table is None:
        return None
    id, soffit = f"{end.name}.standing_wall", section_over(calc, end).depth
    message = (
        f"must take the wall below the end screen, which ends {calc.show(end.abutment.height - soffit, u.LENGTH)} "
        "under the soffit. Lengthen it, or shorten the screen."
    )
    calc.require(soffit + table.height >= end.abutment.height * (1 - 1e-9), table, "height", message)
    calc.assume(
        "A standing wall has at-rest pressure below the end screen in every model and season, and no backfill springs "
        "or soil in front. The screen hangs just behind it."
    )
    with calc.workings(end.name == "right" and calc.run.ends_alike):
        calc.heading(f"Standing wall at the {end.name} end")
        base = soffit + table.height
        base = calc.row(f"{id}.base_depth", "Its base, below the top of the deck", "z_s", base, u.LENGTH, GEOMETRY)
        rigidity = wall_rigidity(end.abutment, modulus, table.thickness)
        rigidity = calc.row(f"{id}.rigidity", "Flexural rigidity per length", "EI_s", rigidity, u.LINE_RIGIDITY)
        fill = calc.optional(fills)
        earth, water = _pressures(calc, end, fill[end.name], base) if fill else (None, None)
    return StandingWall(scalar(table.height), scalar(table.thickness), scalar(rigidity), earth, water)


def standing_pressure(end: End, fill: Fill, base: Num) -> Diagram:
    """Of the earth at rest in one state of the fill, from the foot of the screen down to the base."""
    ground, depths = _ground(end, fill, base)
    return Diagram(depths, tuple(fill.k0 * ground.stress(depth) for depth in depths))


def _ground(end: End, fill: Fill, base: Num) -> tuple[Overburden, tuple[Num, ...]]:
    """The fill beside the wall, and the depths between which its stress is linear."""
    table, top = end.backfill.water_depth, end.abutment.height
    if fill.overburden.water_depth is None or scalar(table) >= scalar(base):
        return Overburden(None, end.backfill.unit_weight), (top, base)
    kinks = [table] if scalar(table) > scalar(top) else []
    return replace(fill.overburden, height=None, water_depth=table), (top, *kinks, base)


def _pressures(calc: Calc, end: End, fill: Fill, base: Num) -> tuple[Diagram, Diagram | None]:
    """Of the earth at rest and of water, in the fill as it is given."""
    id, (ground, depths) = f"{end.name}.standing_wall", _ground(end, fill, base)
    if wet := ground.water_depth is not None:
        message = "puts fill that is lighter than water below the water table. Give saturated_unit_weight."
        calc.require(ground.buoyant_weight > 0, end.backfill, "water_depth", message)
    earth = standing_pressure(end, fill, base)
    calc.row(f"{id}.base_pressure", "At-rest pressure at its base", "p_0", earth.pressures[-1], u.PRESSURE, STATICS)
    calc.row(f"{id}.earth_force", "Force of the earth below the screen", "P_0", earth.force(), u.LINE_FORCE)
    if not wet:
        return earth.plain(), None
    water = Diagram(depths, tuple(ground.water_pressure(depth) for depth in depths))
    calc.row(f"{id}.water_force", "Force of the water below the screen", "P_w", water.force(), u.LINE_FORCE)
    return earth.plain(), water.plain()
