"""A model's combinations and envelopes, as tables of the calculation."""

from collections.abc import Iterable, Mapping, Sequence

from ... import units as u
from ...calc.document import Column, Row, Table
from ...engine.run import Calc
from ...models.analysis import Analysed
from ...models.combinations.codes import LIMIT_STATES, LIVE
from ...models.combinations.listing import Listing
from ...models.combinations.recipes import Recipe
from ...models.combinations.targets import Target
from ...models.gauges import Section
from ..supports.names import title_of
from .tables import REACTION_COLUMNS, result, support_movements

# By component: its id, and its column.
FORCES = (
    ("axial", Column("N", u.FORCE)),
    ("shear", Column("V", u.FORCE)),
    ("moment", Column("M", u.MOMENT)),
    ("side_shear", Column("Vy", u.FORCE)),
    ("torsion", Column("T", u.MOMENT)),
    ("side_moment", Column("Mz", u.MOMENT)),
)
SENSES = (("min", -1), ("max", 1))

Quantity = tuple[int, str, Column]  # a component, its id and its column


def state_title(limit_state: str) -> str:
    return "traffic alone" if limit_state == LIVE else LIMIT_STATES[limit_state][0]


def part_title(model: Analysed, part: str) -> str:
    each = part in model.structure.counts or (part in model.structure.groups and "pile" in part)
    members = model.gauges.members.get(part, ()) if model.structure.widths else ()
    across = any(model.structure.members[at].name in model.structure.widths for at in members)
    return part.replace("_", " ").capitalize() + (", each" if each else ", per metre" if across else "")


def factors_in_words(listing: Listing, recipe: Recipe) -> str:
    return " + ".join(f"{factor:g} {case}" for case, factor in listing.factors(recipe).items()).replace("+ -", "− ")


def recipe_in_words(recipe: Recipe) -> str:
    """With where the traffic stands."""
    placement = recipe.placement
    if placement is None:
        return recipe.description
    return ". ".join(filter(None, (recipe.description, placement.axles_in_words(), placement.lanes_in_words())))


def combination_table(title: str, listing: Listing, recipes: Iterable[Recipe]) -> Table:
    rows = tuple((listing.name(each), recipe_in_words(each), factors_in_words(listing, each)) for each in recipes)
    return Table(title, (Column("Name"), Column("Description"), Column("Factors")), rows)


def report_combinations(calc: Calc, model: Analysed) -> None:
    frame, listing = model.solution.frame, model.listing
    rows = tuple(
        (
            each.name,
            each.description,
            " + ".join(f"{factor:g} {case}" for case, factor in each.factors).replace("+ -", "− "),
        )
        for each in frame.combinations
    )
    placed = tuple((case.name, case.description) for case in frame.cases if case.name.startswith(("axles_", "lanes_")))
    with calc.workings():
        if rows:
            calc.add(Table("Combinations", (Column("Name"), Column("Description"), Column("Factors")), rows))
        if placed:
            calc.add(Table("Placements of the traffic", (Column("Case"), Column("Description")), placed))
    if any(case.name.endswith("_soil") and not case.alone for case in frame.cases):
        calc.note(
            "A combination has the soil springs of its own limit state, factor and water level. The decks have one "
            "set of springs, so a case such as ULS1_soil holds the forces by which that combination's differ."
        )
    if listing and listing.omitted:
        calc.warn(
            f"The {frame.name} decks hold the {len(listing.recipes)} chief combinations, and leave out "
            f"{listing.omitted} that govern elsewhere. design-forces.csv gives the factors and traffic of every one."
        )


def report_envelopes(calc: Calc, models: Mapping[str, Analysed]) -> None:
    """Of one model, or of one for each bound of the soil. `models` is keyed by a label for the rows."""
    first = next(iter(models.values()))
    parts = [section for section in first.gauges.sections if section.kind == "part"]
    whole = [section for section in parts if not first.structure.groups or section.part in first.structure.groups]
    for state in first.screened.extremes:
        tables = _Tables(calc, models, state)
        with calc.workings(state not in ("ultimate", "serviceability", LIVE)):
            tables.add("Envelope of forces", whole, [(at, *FORCES[at]) for at in range(3)])
            reactions = [(at, key, column) for at, (key, column) in enumerate(REACTION_COLUMNS.items()) if at < 3]
            tables.add("Envelope of reactions", tables.sections("reaction"), reactions)
            if state != LIVE:
                tables.movements()
        if state in ("ultimate", "serviceability", LIVE) and len(whole) < len(parts):
            with calc.workings():
                each = [section for section in parts if section not in whole]
                _Tables(calc, dict(list(models.items())[:1]), state).add(
                    "Envelope of each part", each, [(at, *FORCES[at]) for at in range(3)]
                )
    if first.screened.extremes:
        calc.note(
            "In a wall or its piles a positive moment stretches the face towards the span; in a pier, the "
            "right-hand face."
        )


class _Tables:
    def __init__(self, calc: Calc, models: Mapping[str, Analysed], state: str) -> None:
        self._calc, self._models, self._state, self._first = calc, models, state, next(iter(models.values()))

    def sections(self, kind: str) -> list[Section]:
        return [section for section in self._first.gauges.sections if section.kind == kind]

    def _cells(self, label: str, section: Section, title: str, quantity: Quantity) -> list[Row]:
        model, (component, key, column) = self._models[label], quantity
        id, extremes = (
            f"{model.solution.frame.name}.{self._state}.{section.part}.{key}",
            model.screened.extremes[self._state],
        )
        return [
            result(
                self._calc,
                f"{id}_{word}",
                f"{title}: {word} {key.replace('_', ' ')}, {state_title(self._state)} {label}".strip(),
                extremes.value(Target(section, component, sign)),
                column.measure,
            )
            for word, sign in SENSES
        ]

    def add(self, title: str, sections: Sequence[Section], quantities: Sequence[Quantity]) -> None:
        rows = []
        for section in sections:
            name = part_title(self._first, section.part) if section.kind == "part" else title_of(section.part)
            own = support_movements(self._first, section.part) if section.kind == "movement" else ()
            for label in self._models:
                cells = (
                    cell
                    for each in quantities
                    for cell in (
                        self._cells(label, section, name, each)
                        if section.kind != "movement" or each[0] == 0 or each in own
                        else (None, None)
                    )
                )
                rows.append((f"{name} ({label.replace('_', ' ')})" if label else name, *cells))
        columns = (
            Column(f"{column.title} {word}", column.measure) for _, _, column in quantities for word, _ in SENSES
        )
        self._calc.add(Table(f"{title}, {state_title(self._state)}", (Column(""), *columns), tuple(rows), solved=True))

    def movements(self) -> None:
        sections = self.sections("movement")
        own = dict.fromkeys(each for section in sections for each in support_movements(self._first, section.part))
        self.add("Envelope of movements", sections, [(0, "movement", Column("Deck", u.SMALL_LENGTH)), *own])
