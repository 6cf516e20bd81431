"""The governing forces and reactions, with a row for each kind of part."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from .. import units as u
from ..calc.document import Column, Table
from ..chapters.frames.design_forces import combination_of, design_forces, model_of
from ..chapters.frames.envelope_charts import envelope_charts
from ..chapters.frames.tables import DECK_COLUMNS
from ..chapters.grillage.models import design_forces_3d
from ..models.analysis import Analysed
from ..models.combinations.codes import is_ultimate
from ..models.combinations.targets import Targets
from ..models.design_forces import DesignForce
from ..models.envelopes import unfactored_states
from ..models.gauges import AXIAL, MOMENT, SHEAR, Section
from ..results import Design
from .ends import BOTH

_ALIKE = 0.01  # ends whose forces differ by less share a row, which has the worse of each
_ROUND_OFF = 1e-3  # kN or kNm
_VERTICAL, _HORIZONTAL, _OVERTURNING = range(3)
# Each column's component, and whether it has the greatest (1), the least (-1) or the largest of either sign (0).
_FORCES = {
    Column("M max", u.MOMENT): (MOMENT, 1),
    Column("M min", u.MOMENT): (MOMENT, -1),
    Column("V ±", u.FORCE): (SHEAR, 0),
    Column("N max", u.FORCE): (AXIAL, 1),
    Column("N min", u.FORCE): (AXIAL, -1),
}
_REACTIONS = {
    Column("Vertical max", u.FORCE): (_VERTICAL, 1),
    Column("Vertical min", u.FORCE): (_VERTICAL, -1),
    Column("Horizontal ±", u.FORCE): (_HORIZONTAL, 0),
    Column("Moment ±", u.MOMENT): (_OVERTURNING, 0),
}
# By kind of part: the row's name at one end, at both, and at the piers.
_NAMES = {
    "deck": ("Deck, {end} end", "Deck, both ends", "Deck, over piers"),
    "span": ("", "", "Deck, near midspan"),
    "wall": ("{End} wall", "Both walls", "Piers"),
    "pile": ("{End} piles, each", "Abutment piles, each", "Pier piles, each"),
    "reaction": ("{End} abutment", BOTH, "Piers"),
}
_Columns = Mapping[Column, tuple[int, int]]


class _Found(NamedTuple):
    section: Section
    component: int
    value: float
    source: str  # the model, bound and combination


def force_tables(design: Design) -> tuple[list[Table], str]:
    """The tables, and what their forces rest on."""
    enveloped = design.output(envelope_charts)
    if enveloped is None:
        return [_equivalent(design)], ""
    model = enveloped.models[0][1]
    every = design.output(design_forces_3d if model.structure.space else design_forces) or ()
    ultimate = [each for each in every if is_ultimate(each.limit_state)]
    if chosen := ultimate or [each for each in every if each.limit_state == "serviceability"]:
        state = "ultimate" if ultimate else "serviceability"
        titles, basis = (f"Governing forces, {state}", f"Design reactions, {state}"), ""
        found = [
            _Found(*each.target[:2], each.extreme.value, _source(each))
            for each in chosen
            if each.target.section.kind != "tenth"
        ]
    else:
        titles = "Chief forces, UNFACTORED", "Reactions, UNFACTORED"
        basis = "Not design forces: the neutral, summer and winter states alone, with no traffic. For design forces, "
        basis += "choose a code in [combinations]. "
        found = [each for _, one in enveloped.models for each in _unfactored(one)]
    forces = _table(titles[0], "Part", _FORCES, found, lambda section: _part_of(section, model), sourced=True)
    reactions = _table(titles[1], "Support", _REACTIONS, found, _support_of)
    width = (
        "the worst girder, strip or column, and reactions are totals" if model.structure.space else "the whole width"
    )
    return [
        forces,
        reactions,
    ], f"{basis}Extremes need not act together. Tension and sagging are positive. Forces are for {width}."


def _source(force: DesignForce) -> str:
    """The combination is given where the calculation lists it."""
    listing, tabled = force.model.listing, force.limit_state != "ultimate_c" or not force.model.structure.space
    listed = (tabled and force.target.section.kind == "design") or (listing and listing.lists(force.extreme.recipe))
    return " ".join(filter(None, (model_of(force), force.bound, combination_of(force) if listed else "")))


def _unfactored(model: Analysed) -> Iterator[_Found]:
    names, results = unfactored_states(model)
    targets = Targets(model.gauges)
    for name, state in zip(names, results, strict=True):
        greatest, _ = targets.greatest(state.ravel()[targets.effects] * targets.effect_signs)
        for (section, component, sign), value in zip(targets.all, greatest.tolist(), strict=True):
            if section.kind != "tenth":
                yield _Found(section, component, sign * value, f"{model.solution.frame.name} {name}")


def _end_of(name: str) -> str:
    return next((end for end in ("left", "right") if name.startswith(end)), "")


def _part_of(section: Section, model: Analysed) -> tuple[str, str] | None:
    """The kind of part and its end, if a section counts towards a row."""
    if section.part in model.gauges.girders:
        kind = "span" if section.name.startswith("span") else "deck"
        return (kind, _end_of(section.name)) if section.kind == "design" else None
    if section.kind not in ("design", "part") or section.part == "deck":
        return None
    if model.structure.space and not any(section.part in parts for parts in model.structure.groups.values()):
        return None
    return "pile" if "pile" in section.part else "wall", _end_of(section.part)


def _support_of(section: Section) -> tuple[str, str] | None:
    return ("reaction", _end_of(section.part)) if section.kind == "reaction" else None


def _table(
    title: str,
    first: str,
    columns: _Columns,
    found: Iterable[_Found],
    row_of: Callable[[Section], tuple[str, str] | None],
    sourced: bool = False,
) -> Table:
    groups: dict[tuple[str, str], list[_Found]] = {}
    for each in found:
        if key := row_of(each.section):
            groups.setdefault(key, []).append(each)
    named: list[tuple[str, list[_Found]]] = []
    for kind, (one, both, _) in _NAMES.items():
        ends = {end: groups[kind, end] for end in ("left", "right") if (kind, end) in groups}
        if len(ends) == 2 and _alike(_extremes(ends["left"], columns), _extremes(ends["right"], columns), columns):
            named.append((both, [*ends["left"], *ends["right"]]))
        else:
            named += [(one.format(end=end, End=end.capitalize()), own) for end, own in ends.items()]
        if kind in ("deck", "span") and (kind, "") in groups:
            named.append((_NAMES[kind][2], groups.pop((kind, ""))))
    named += [(names[2], groups[kind, ""]) for kind, names in _NAMES.items() if (kind, "") in groups]
    rows = tuple((name, *_extremes(own, columns), *([_governing(own)] if sourced else [])) for name, own in named)
    return Table(title, (Column(first), *columns, *[Column("Largest M from")] * sourced), rows, solved=True)


def _extremes(found: Sequence[_Found], columns: _Columns) -> list[float]:
    extremes = []
    for component, sense in columns.values():
        values = [each.value for each in found if each.component == component]
        extreme = max(map(abs, values)) if not sense else max(values) if sense > 0 else min(values)
        extremes.append(extreme if abs(extreme) > _ROUND_OFF else 0.0)
    return extremes


def _alike(left: Sequence[float], right: Sequence[float], columns: _Columns) -> bool:
    sizes: dict[int, float] = {}
    for (component, _), value in zip(columns.values(), left, strict=True):
        sizes[component] = max(sizes.get(component, 0.0), abs(value))
    pairs = zip(columns.values(), left, right, strict=True)
    return all(abs(a - b) <= _ALIKE * sizes[component] for (component, _), a, b in pairs)


def _governing(found: Sequence[_Found]) -> str | None:
    moments = (each for each in found if each.component == MOMENT)
    largest = max(moments, key=lambda each: (round(abs(each.value), 3), each.section.kind == "design"))
    return largest.source if abs(largest.value) > _ROUND_OFF else None


def _equivalent(design: Design) -> Table:
    """All that a bridge with no other frame model has."""
    cells = [design.values.get(f"equivalent.expansion.deck.{name}") for name in DECK_COLUMNS]
    rows = (("Expansion alone", *cells),) if any(cells) else ()
    return Table("Equivalent frame, UNFACTORED", (Column("Case"), *DECK_COLUMNS.values()), rows)
