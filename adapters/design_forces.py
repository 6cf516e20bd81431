"""design-forces.csv"""

from collections.abc import Iterator

from ibexport import units as u
from ibexport.chapters.frames.design_forces import FORCE_ORDER, combination_of, design_forces, model_of
from ibexport.chapters.frames.envelopes import FORCES, factors_in_words, recipe_in_words
from ibexport.chapters.frames.tables import REACTION_COLUMNS
from ibexport.chapters.grillage.models import design_forces_3d
from ibexport.models.design_forces import DesignForce
from ibexport.output.adapter import Context
from ibexport.output.csv_text import csv_bytes
from ibexport.results import Design

DESCRIPTION = "design-forces.csv: the extremes at each design section, with the forces that act with them."
VERIFICATION = "its rows are tested against the combinations that they name, each solved alone."

_SOURCE = ("model", "soil", "combination", "in_decks", "factors", "description")


def render(design: Design, context: Context) -> dict[str, bytes]:
    forces = (*(design.output(design_forces) or ()), *(design.output(design_forces_3d) or ()))
    found = [each for each in forces if each.target.section.kind in ("design", "tenth", "reaction")]
    return {"design-forces.csv": csv_bytes(_rows(found, design.bridge.project.units))} if found else {}


def _rows(found: list[DesignForce], units: str) -> Iterator[list[float | str | None]]:
    space = any(each.model.structure.space for each in found)
    forces = [(at, FORCES[at][1]) for at in FORCE_ORDER[: 6 if space else 3]]
    reactions = list(enumerate(REACTION_COLUMNS.items()))[: 4 if space else 3]
    numbers = [
        *((axis, u.LENGTH) for axis in "XYZ"),
        *((column.title, column.measure) for _, column in forces),
        *((key, column.measure) for _, (key, column) in reactions),
    ]
    heads = (f"{title} [{measure.reading_unit(units)}]" for title, measure in numbers if measure)
    yield ["limit_state", "part", "section", "extreme", *heads, *_SOURCE]
    words: dict[object, tuple[str, str]] = {}
    for each in found:
        (section, component, sign), extreme, listing = each.target, each.extreme, each.model.listing
        assert listing is not None
        own, reacts = (*extreme.forces, None, None, None), section.kind == "reaction"
        values = [None] * (3 + len(forces)) if reacts else [*each.place, *(own[at] for at, _ in forces)]
        values += [own[at] if reacts else None for at, _ in reactions]
        if extreme.recipe not in words:
            words[extreme.recipe] = factors_in_words(listing, extreme.recipe), recipe_in_words(extreme.recipe)
        quantity = reactions[component][1][0] if reacts else FORCES[component][1].title
        yield [
            each.limit_state,
            section.part,
            "reaction" if reacts else section.name.replace(".", ".tenth_") if section.kind == "tenth" else section.name,
            f"{quantity} {'max' if sign > 0 else 'min'}",
            *(
                None if value is None or measure is None else round(measure.read(value, units), 3) + 0.0
                for value, (_, measure) in zip(values, numbers, strict=True)
            ),
            model_of(each),
            each.bound,
            combination_of(each),
            "yes" if listing.lists(extreme.recipe) else "no",
            *words[extreme.recipe],
        ]
