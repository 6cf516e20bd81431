"""The load cases of the pressure and springs models."""

from collections.abc import Mapping

from ..frame.model import CaseKind, Load, LoadCase
from ..methods.diagram import Diagram
from .actions import Actions, WallPressures
from .assembly import Assembly
from .construction import on_the_fill_so_far, uneven_pressures
from .friction import friction_cases, slip_cases
from .loads import (
    braking_case,
    downward_loads,
    imposed_strains,
    settlement_case,
    strip_loads,
    temperature_case,
    wall_loads,
)
from .structure import Structure
from .weights import with_the_fill, with_the_surfacing


def traffic_patterns(spans: int) -> dict[str, tuple[str, list[int]]]:
    """The spans loaded for the greatest moments in spans (alternate) and over piers (pairs)."""
    patterns = {"traffic": ("every span", list(range(spans)))}
    if spans > 1:
        patterns["traffic_odd"] = ("odd spans", list(range(0, spans, 2)))
        patterns["traffic_even"] = ("even spans", list(range(1, spans, 2)))
    for pier in range(1, min(spans, 4) if spans > 2 else 0):
        loaded = [span for span in range(spans) if (span - pier + 1) % 3 < 2]
        patterns[f"traffic_pairs_{pier}"] = (f"pairs of spans, beside pier {pier} and every third pier", loaded)
    return patterns


def earth_case(
    structure: Structure,
    name: str,
    description: str,
    diagrams: Mapping[str, Diagram],
    at_rest: Mapping[str, Diagram] | None = None,
) -> LoadCase:
    """A standing wall does not move with the deck, so it is `at_rest`: by default in the fill as it is given."""
    still = {end: (at_rest or {}).get(end, wall.earth) for end, wall in structure.standing.items() if end in diagrams}
    return LoadCase(name, description, wall_loads(structure, diagrams) + _on_standing_walls(structure, still))


def water_case(structure: Structure, diagrams: Mapping[str, Diagram]) -> list[LoadCase]:
    still = {end: wall.water for end, wall in structure.standing.items()}
    loads = wall_loads(structure, diagrams, drags=False) + _on_standing_walls(structure, still)
    return [LoadCase("water", "Water pressure behind the walls", loads)] if diagrams or any(still.values()) else []


def _on_standing_walls(structure: Structure, diagrams: Mapping[str, Diagram | None]) -> tuple[Load, ...]:
    return tuple(
        load
        for end, diagram in diagrams.items()
        if diagram
        for load in strip_loads(structure, end, structure.standing[end].strips, diagram)
    )


def common_cases(built: Assembly, structure: Structure, actions: Actions) -> list[LoadCase]:
    """Every case but the earth pressures that depend on the model. Some suit only this structure's springs."""
    layout, deck = built.layout, built.layout.deck
    cases = [built.weight_case(structure)]
    if layout.weights.fill:
        cases.append(LoadCase("fill_weight", "Weight of the fill over the heels", with_the_fill(structure, layout)))
    if actions.surfacing is not None or built.has_surfacing:
        loads = with_the_surfacing(structure, layout, actions.surfacing)
        cases.append(LoadCase("surfacing", "Surfacing and other added dead load", loads))
    if actions.traffic is not None:
        for name, (where, spans) in traffic_patterns(len(deck.spans)).items():
            loads = downward_loads(structure, actions.traffic, spans)
            cases.append(LoadCase(name, f"Uniform traffic on {where}", loads, kind="variable"))
    if actions.braking is not None:
        cases.append(braking_case(structure, actions.braking / deck.length, actions.braking_height))
    if actions.expansion is not None:
        cases.append(temperature_case(structure, "expansion", actions.expansion))
        cases.append(temperature_case(structure, "contraction", -actions.contraction))
    for action in actions.deck.actions:
        loads = imposed_strains(structure, deck.section.expansion_coefficient, action)
        kind: CaseKind = "permanent" if action.role == "long_term" else "temperature"
        cases.append(LoadCase(action.name, action.description, loads, kind=kind))
    if layout.settlement is not None:
        cases += [settlement_case(structure, support, layout.settlement) for support in layout.foundations]
    cases += _wall_cases(structure, actions.pressures) + structure.own_cases
    cases += friction_cases(built, structure, actions)
    cases += slip_cases(built, structure, actions, cases)
    if uneven := actions.uneven_fill:
        for high in layout.filled:
            description = f"Construction: fill {uneven.difference:.3g} m higher behind the {high} wall"
            case = earth_case(structure, f"construction_{high}", description, *uneven_pressures(built, uneven, high))
            cases.append(on_the_fill_so_far(structure, case, cases, uneven, high))
    return cases


def _wall_cases(structure: Structure, pressures: Mapping[str, WallPressures]) -> list[LoadCase]:
    if not pressures:
        return []
    at_rest = {end: each.at_rest for end, each in pressures.items()}
    cases = [earth_case(structure, "earth_at_rest", "At-rest earth pressure", at_rest)]
    cases += water_case(structure, {end: each.water for end, each in pressures.items() if each.water})
    for end, each in pressures.items():
        if each.surcharge:
            loads = wall_loads(structure, {end: each.surcharge})
            if end in structure.standing:  # it carries on down at its last value
                depths = each.surcharge.depths[-1], structure.standing[end].strips[0].stations[-1].depth
                loads += _on_standing_walls(structure, {end: Diagram(depths, each.surcharge.pressures[-1:] * 2)})
            cases.append(
                LoadCase(f"surcharge_{end}", f"Traffic surcharge behind the {end} wall", loads, kind="variable")
            )
    return cases
