"""The backfill in each limit state, as given and drained."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ... import units as u
from ...bridge.fields import ENDS
from ...calc.document import Column, Table
from ...calc.formula import GIVEN
from ...calc.term import Num, scalar
from ...engine.run import Calc, End, chapter, filled_ends
from ...methods.pd6694 import lower_angle, upper_angle
from ...models.soil.backfill import BackfillLaw
from ...models.soil.embedded import continued
from ...models.soil.states import FillState
from ..earth.fill import Fill, at_rest_coefficient, full_passive_coefficient
from ..earth.pressure import DesignPressure, design_pressure, design_pressures
from ..earth.soil import DesignSoil, design_soil
from ..earth.trial import Situation
from ..frames.factors import movement_factors
from ..movement.thermal import drained_ranges
from ..supports.assembly import assembly
from ..supports.standing_wall import standing_pressure
from .backfill import law_of
from .limits import limited, limited_laws

_Pressures = Mapping[str, DesignPressure]
_Laws = Mapping[str, BackfillLaw] | None
_TITLES = {"serviceability": "Serviceability", "ultimate": "Ultimate", "ultimate_c": "Ultimate, set C"}
_COLUMNS = (
    Column("State"),
    Column("Wall"),
    Column("K", u.RATIO),
    Column("Highest force", u.LINE_FORCE),
    Column("Lowest force", u.LINE_FORCE),
)


def state_title(limit_state: str, drained: bool) -> str:
    return _TITLES[limit_state] + ", drained" * drained


def fill_states(calc: Calc) -> tuple[FillState, ...]:
    """Each limit state, as given and then drained. The first is serviceability as given. Raises LeftOut."""
    return calc.need(pressure_states)


@chapter("Earth pressure in each state")
def pressure_states(calc: Calc) -> tuple[FillState, ...]:
    pressures, built, laws = calc.need(design_pressures), calc.need(assembly), calc.optional(limited_laws)
    wet = any(
        (fill := each.wall.fill).water and (scalar(fill.water.force()) > 0 or end in built.embedded)
        for end, each in pressures.items()
    ) or any(wall.standing and wall.standing.water for wall in built.layout.walls.values())
    solved: dict[tuple[object, ...], tuple[_Pressures, FillState]] = {}
    states, rows = [], list[tuple[Num, ...]]()
    for limit_state, own in movement_factors(calc).items():
        factors = _factors(calc, own._asdict())
        for drained in (False, True) if wet else (False,):
            key = (drained, *((name, scalar(factor)) for name, factor in factors.items()))
            title = state_title(limit_state, drained)
            if key not in solved:
                name = "_".join([limit_state] * bool(factors) + ["drained"] * drained)
                with calc.workings():
                    found = _situation(calc, name, title, factors, drained) if name else (pressures, laws)
                solved[key] = found[0], _plain(calc, limit_state, drained, *found)
            states.append(replace(solved[key][1], limit_state=limit_state))
            rows += [_summary(calc, title, each) for each in solved[key][0].values()][: 1 if calc.run.mirrored else 2]
    if any(each is not pressures for each, _ in solved.values()):
        calc.note(
            "The combinations take each limit state's own pressure"
            + (", both with the water table and drained, since water lowers the pressure of expansion" if wet else "")
            + ". Forces are effective and have no load factor. The appendix has the working and the diagrams."
        )
        calc.add(Table("Earth pressure in the combinations", _COLUMNS, tuple(rows)))
    return tuple(states)


def _factors(calc: Calc, own: Mapping[str, Num]) -> dict[str, Num]:
    """A limit state's factors that make it differ from the design pressure."""
    options, acting = calc.bridge.pressure, []
    if options.method == "pd6694":
        acting += ["gamma_q"] + ["gamma_sway"] * any(f"{end}.pressure.design_sway" in calc.run.rows for end in ENDS)
    factors = {
        key: own[key]
        for key in acting
        if not calc.run.inputs[f"pressure.{key}"].given and scalar(own[key]) != scalar(getattr(options, key))
    }
    if scalar(own["gamma_m"]) != 1:  # it also reaches at-rest pressure and the springs, which the file's alone does not
        factors["gamma_m"] = np.maximum(options.gamma_m, own["gamma_m"])
    return factors


def _situation(calc: Calc, name: str, title: str, factors: dict[str, Num], drained: bool) -> tuple[_Pressures, _Laws]:
    """Record the pressures and the springs of a state."""
    own, ends = calc.need(design_pressures), filled_ends(calc.bridge)
    first, laws = own[ends[0].name].wall.situation, calc.optional(limited_laws)
    fills, soils, unlimited = dict(first.fills), dict(first.soils), dict(first.laws() or {})
    own_movements = {end: each.movement for end, each in own.items()}
    situation = Situation(fills, soils, first.movements, lambda: unlimited or None, name, factors, own_movements)
    for end in ends if drained or "gamma_m" in factors else ():
        fill = fills[end.name].drained() if drained else fills[end.name]
        if "gamma_m" in factors or laws:
            calc.heading(f"{title}: the {end.name} fill")
        if "gamma_m" in factors:
            soils[end.name] = design_soil(calc, situation.id(end.name, "pressure"), end, fill, factors["gamma_m"])
            fill = _factored(calc, situation.id(end.name, "fill"), end, fill, soils[end.name], factors["gamma_m"])
        fills[end.name] = fill
        if laws:
            unlimited[end.name] = law_of(calc, situation.id(end.name, "springs"), end, fill)
    walls = {end: each.wall for end, each in own.items()}
    if drained and laws and "fixed_point_share" in calc.run.rows and calc.bridge.pressure.movement is None:
        ranges = drained_ranges(calc, unlimited)  # the first drained state has no factor on the soil
        situation = replace(situation, movements=ranges)
        walls = {
            end: replace(each, movement=ranges[end], ratio=ranges[end] / each.height) for end, each in walls.items()
        }
    pressures, limited_ones = {}, {}
    for end in ends:
        calc.heading(f"{title}: the {end.name} wall")
        pressures[end.name] = design_pressure(calc, replace(walls[end.name], situation=situation))
        if laws:
            limited_ones[end.name] = limited(calc, unlimited[end.name], pressures[end.name])
    return pressures, limited_ones or None


def _factored(calc: Calc, id: str, end: End, fill: Fill, soil: DesignSoil, gamma_m: Num) -> Fill:
    """The fill with the onerous value of each coefficient."""
    k0 = at_rest_coefficient(end, lower_angle(end.backfill.friction_angle, gamma_m))
    phi = upper_angle(fill.triaxial_angle, gamma_m)
    with calc.comparing(calc.bridge.springs is None):
        kp = full_passive_coefficient(end, phi, phi / 2 if end.backfill.wall_friction is None else soil.wall_friction)
    return replace(
        fill,
        k0=calc.row(f"{id}.K0", "At rest, with the lower angle", "K_0,d", k0, u.RATIO, GIVEN),
        ka=soil.ka,
        full_kp=calc.row(f"{id}.Kp_full", "Full passive, with the upper angle", "K_p,d", kp, u.RATIO),
    )


def _plain(calc: Calc, limit_state: str, drained: bool, pressures: _Pressures, laws: _Laws) -> FillState:
    embedded = dict(calc.need(assembly).embedded)
    if drained:
        embedded = {
            end: soil.under(scalar(pressures[end].wall.fill.vertical.pressures[-1])) for end, soil in embedded.items()
        }
    retained = {end: (each.wall.fill.at_rest, each.maximum, each.minimum) for end, each in pressures.items()}
    at_rest, maximum, minimum = (
        {
            end: continued(each[at].plain(), embedded[end].net_at_rest()) if end in embedded else each[at].plain()
            for end, each in retained.items()
        }
        for at in range(3)
    )
    standing = {
        end: standing_pressure(each.wall.end, each.wall.fill, base.term).plain()
        for end, each in pressures.items()
        if (base := calc.run.rows.get(f"{end}.standing_wall.base_depth"))
    }
    return FillState(limit_state, drained, at_rest, maximum, minimum, laws, embedded, standing)


def _summary(calc: Calc, title: str, pressure: DesignPressure) -> tuple[Num, ...]:
    end = pressure.wall.end.name
    id = pressure.wall.situation.id(end, "pressure")
    results = (calc.run.rows[f"{id}.{name}"].term for name in ("K", "force", "minimum_force"))
    return (title, "Both" if calc.run.mirrored else end.capitalize(), *results)
