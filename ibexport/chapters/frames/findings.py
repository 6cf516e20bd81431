"""Findings on the solved plane models: a bridge that has failed, or a model that misdescribes it."""

from collections.abc import Sequence

from ... import units as u
from ...calc.term import scalar
from ...engine.findings import Severity
from ...engine.run import Calc, LeftOut, chapter
from ...models.analysis import Analysed
from ...models.distress import absent_forces, furthest, states_of, sway_in_summer
from ..actions.temperature import temperatures
from ..movement.thermal import movements
from ..supports.assembly import assembly
from .findings_strength import warn_of_cracking, warn_of_yielding_piles
from .findings_words import listed, name_parts, origin, worst_of
from .pressure_model import pressure_model
from .springs_model import springs_models

FURTHEST = 0.05  # m beyond the deck's own thermal movement; ours
INFLATED, GROSSLY = 1.25, 2.0  # times the moment with the deck held; ours
DEEP_JOINT = 2.0  # the deck's depth over a wall's thickness; ours
_SLIGHT = 0.02  # of the bridge's greatest moment: a part with less is not compared
_FORCES = ("axial force", "shear", "moment")


@chapter("Findings on the solved models")
def findings(calc: Calc) -> None:
    pressure, springs = calc.optional(pressure_model), calc.optional(springs_models) or {}
    models = [*([pressure] if pressure else []), *springs.values()]
    if not models:
        raise LeftOut
    astray = pressure is not None and _warn_of_imbalance(calc, pressure, springs.get("best"))
    trusted = models[1:] if astray and springs else models  # so that one cause is not reported again and again
    _warn_of_movement(calc, trusted)
    warn_of_yielding_piles(calc, trusted)
    warn_of_cracking(calc, trusted)
    _warn_of_deep_joints(calc)
    _note_absent_forces(calc, models)


def _warn_of_deep_joints(calc: Calc) -> None:
    layout = calc.need(assembly).layout
    deep = [
        f"{end}_wall"
        for end, x in (("left", 0.0), ("right", layout.deck.length))
        if (wall := layout.walls[end]).type in ("frame", "piled_frame", "embedded_wall")
        and not wall.rigid_joint
        and layout.deck.depth_at(x) > DEEP_JOINT * wall.thickness
    ]
    if deep:
        calc.warn(
            f"The deck's depth is over {DEEP_JOINT:g} times the thickness of {name_parts(deep)}. Such a joint is "
            "stiffer than frames on centrelines: against shells of T-beam portals, their thrust was 12 to 18 % low. "
            "Give abutments.rigid_joint, of which 0.5 suited those bridges, or check with shells.",
            severity=Severity.TOO_LOW,
        )


def _thermal_strain(calc: Calc) -> tuple[float, float]:
    """In expansion and in contraction."""
    change, alpha = calc.optional(temperatures), calc.need(assembly).deck.expansion_coefficient
    return (alpha * scalar(change.expansion), alpha * scalar(change.contraction)) if change else (0.0, 0.0)


def _warn_of_imbalance(calc: Calc, model: Analysed, springs: Analysed | None) -> bool:
    """Pressures that are set in advance cannot answer a sway, as real fill does. Says whether the model is useless."""
    layout, movement = calc.need(assembly).layout, calc.optional(movements)
    if layout.floats or not movement or not states_of(model):
        return False
    sway = sway_in_summer(model, scalar(movement["left"].expansion_length), _thermal_strain(calc)[0], springs)
    if sway is None:
        return False
    least = _SLIGHT * max(held for _, held in sway.moments.values())
    ratios = {part: free / max(held, least) for part, (free, held) in sway.moments.items()}
    part = max(ratios, key=ratios.__getitem__)
    far, (free, held) = abs(sway.displacement) > FURTHEST, sway.moments[part]
    useless = far or ratios[part] > GROSSLY
    size = calc.show(abs(sway.displacement), u.LENGTH if abs(sway.displacement) >= 1 else u.SMALL_LENGTH)
    cause = (
        "the two walls' preset pressures are out of balance"
        if len(layout.filled) == 2
        else "the one wall's preset pressure has nothing opposite it"
    )
    place = "where the springs model has it" if springs else "at its fixed point"
    remedy = "Use the springs model alone" if springs else "Add [springs] and use that model alone"
    calc.warn(
        f"The pressure model sways {size} too far in summer, since {cause}: it would take "
        f"{calc.show(sway.unbalanced, u.FORCE)} to hold the deck {place}. "
        f"That inflates the moment in {name_parts([part])} from {calc.show(held, u.MOMENT)} to "
        f"{calc.show(free, u.MOMENT)}, and the design forces with it. {remedy} (analysis.pressure_model = false), or "
        "make the abutments alike or stiffer.",
        far or ratios[part] > INFLATED,
        Severity.FAILS if useless else Severity.ADVICE,
    )
    return useless


def _warn_of_movement(calc: Calc, models: Sequence[Analysed]) -> None:
    """The report's movements are the deck's, and a wall can fail beneath a deck that stays put."""
    built, movement = calc.need(assembly), calc.optional(movements)
    reach = max(scalar(end.expansion_length) for end in movement.values()) if movement else 0.0
    limit = FURTHEST + max(_thermal_strain(calc)) * reach
    peaks = {
        part: worst_of(furthest(model, part, states_of(model) or _permanent_cases(model)) for model in models)
        for part in models[0].parts
        if part != "deck"
    }
    beyond = {part: peak for part, peak in peaks.items() if peak and peak.value > limit}
    if peak := worst_of(beyond.values()):
        remedy = "Embed the wall deeper, prop it or improve the ground" if built.embedded else "Stiffen the support"
        calc.warn(
            f"Too much movement of {name_parts(list(beyond))}: {calc.show(peak.value, u.SMALL_LENGTH)}"
            f"{' at the toe' if peak.at_foot else ''} ({origin(peak)}). Our own limit, from no code, is "
            f"{calc.show(FURTHEST, u.SMALL_LENGTH)} beyond the deck's thermal movement. The ground or the support may "
            f"have failed, and the forces then mean little. {remedy}, and check the ground's data.",
            severity=Severity.FAILS,
        )


def _permanent_cases(model: Analysed) -> list[str]:
    """For a bridge with too few actions to have the three states."""
    return [case.name for case in model.solution.frame.cases if case.name in ("self_weight", "earth_at_rest")]


def _note_absent_forces(calc: Calc, models: Sequence[Analysed]) -> None:
    found: dict[tuple[int, ...], dict[str, None]] = {}
    for model in models:
        for part, absent in absent_forces(model).items():
            found.setdefault(tuple(absent), {})[part] = None
    for components, parts in found.items():
        text = (
            f"The envelope of {listed([_FORCES[at] for at in components])} in {name_parts(list(parts))} is exactly "
            "zero, since hinges or sliding bearings pass none on in the frames. That is no design force: allow for "
            "bearing friction, eccentricity and imperfections."
        )
        calc.note(text)
        calc.assume(text)
