"""The space frames against the plane ones."""

from collections.abc import Iterator

import numpy as np

from ... import units as u
from ...calc.document import Column, Quantity, Table
from ...calc.term import Num
from ...engine.run import Calc, chapter
from ...frame.axes import Array
from ...models.analysis import Analysed
from ...models.forces import Model
from ...models.gauges import MOMENT, SHEAR, SIDE_MOMENT
from ..frames.pressure_model import pressure_model
from ..frames.springs_model import springs_models
from ..frames.tables import DECK_COLUMNS, result
from .layout import space_assembly
from .models import pressure_3d, springs_3d

_CASES = ("self_weight", "summer", "winter")


@chapter("What skew changes")
def skew_comparison(calc: Calc) -> None:
    calc.need(space_assembly)
    calc.note(
        "Totals are sums over the lines: at their supports, and at the middle of each one's span. The worst line, "
        "strip or column is scaled up to the whole width, so its ratio shows what an even share of the plane frame "
        "would miss. Peaks at a corner depend on the mesh."
    )
    pressure = calc.optional(pressure_model)
    pairs = (
        ({"": pressure} if pressure else None, calc.optional(pressure_3d)),
        (calc.optional(springs_models), calc.optional(springs_3d)),
    )
    for planes, spaces in pairs:
        if planes and spaces:
            plane, space = next(iter(planes.values())), next(iter(spaces.values()))
            name = space.solution.frame.name
            found = (*_totals(plane, space), *_peaks(list(planes.values()), list(spaces.values())))
            rows = tuple(_row(calc, name, *each) for each in found)
            columns = Column("Result"), Column("Plane frame"), Column("Space frame"), Column("Ratio", u.RATIO)
            calc.add(Table(f"{name} against {plane.solution.frame.name}", columns, rows, solved=True))


Compared = tuple[str, str, float, float, u.Measure]  # id, title, plane, space


def _row(
    calc: Calc, model: str, id: str, title: str, plane: float, space: float, measure: u.Measure
) -> tuple[Num, ...]:
    ratio = None
    if abs(plane) > max(1e-3, 0.01 * abs(space)):
        ratio = result(
            calc, f"{model}.against_plane.{id}", f"{title}: {model} over the plane model", space / plane, u.RATIO
        )
    return title, Quantity(round(plane, 6), measure), Quantity(round(space, 6), measure), ratio


def _totals(plane: Model, space: Model) -> Iterator[Compared]:
    flat, whole = plane.deck_results(), space.deck_results()
    for case in (name for name in _CASES if name in space.solution.frame.case_names):
        for key in list(flat)[: len(DECK_COLUMNS) + 2]:
            column = DECK_COLUMNS.get(key, Column(f"Moment, pier {key.rpartition('_')[2]}", u.MOMENT))
            values = flat[key][plane.solution.case(case)], whole[key][space.solution.case(case)]
            yield (
                f"{case}.{key}",
                f"{column.title}, {case}",
                float(values[0]),
                float(values[1]),
                column.measure or u.MOMENT,
            )


def _greatest(models: list[Analysed]) -> dict[str, Array]:
    """Each part's greatest and least moment, and its greatest shear, over the ultimate combinations."""
    found: dict[str, Array] = {}
    for model in models:
        tally = model.screened.extremes["ultimate"]
        for (section, component, sign), extreme in tally.among(tally.governs & (tally.targets.kinds == "part")):
            if component in (MOMENT, SHEAR):
                worst, at = found.setdefault(section.part, np.zeros(3)), 2 if component == SHEAR else int(sign < 0)
                worst[at] = max(worst[at], sign * extreme.value)
    return {part: worst * [1, -1, 1] for part, worst in found.items()}


def _greatest_side_moment(models: list[Analysed], parts: tuple[str, ...]) -> float:
    """Of piles or columns. A plane frame has none, and on a skew bridge it can be the greater moment."""
    tallies = [model.screened.extremes["ultimate"] for model in models]
    own = (tallies[0].targets.components == SIDE_MOMENT) & np.isin(tallies[0].targets.parts, parts)
    return float(max(tally.worst[own].max(initial=0) for tally in tallies))


def _peaks(planes: list[Analysed], spaces: list[Analysed]) -> Iterator[Compared]:
    """Over every bound of the soil and of friction."""
    space, state = spaces[0], "ultimate"
    if state not in space.screened.extremes:
        return
    in_plane, in_space = _greatest(planes), _greatest(spaces)
    shares = {girder.part: girder.share for girder in space.structure.girders}
    for group, parts in space.structure.groups.items():
        if group == "deck":
            girders = [part for part in parts if part.startswith("girder")]
            scales = dict.fromkeys(girders, float(len(girders))) or {part: 1 / shares[part] for part in parts}
        elif group.endswith("wall"):
            scales = dict(zip(parts, (1 / share for share in shares.values()), strict=True))
        else:
            scales = dict.fromkeys(parts, 1.0 if group.endswith("piles") else float(len(parts)))
        each = np.array([in_space[part] for part in scales]) * np.array(list(scales.values()))[:, None]
        flat, title = in_plane[group], group.replace("_", " ").capitalize() + ", each" * group.endswith("piles")
        if group == "deck":
            yield "deck.sagging", f"Deck: sagging, worst line, {state}", flat[0], each[:, 0].max(), u.MOMENT
            yield "deck.hogging", f"Deck: hogging, worst line, {state}", flat[1], each[:, 1].min(), u.MOMENT
        else:
            yield (
                f"{group}.moment",
                f"{title}: worst moment, {state}",
                max(flat[0], -flat[1]),
                np.abs(each[:, :2]).max(),
                u.MOMENT,
            )
        if beside := _greatest_side_moment(spaces, parts):
            title_beside = f"{title}: worst moment the other way, {state}"
            yield f"{group}.side_moment", title_beside, 0.0, beside * max(scales.values()), u.MOMENT
        yield f"{group}.shear", f"{title}: worst shear, {state}", flat[2], each[:, 2].max(), u.FORCE
