"""Sections of piles, their rakes and their multipliers."""

from dataclasses import dataclass
from itertools import pairwise
from math import cos, radians

from ... import units as u
from ...bridge.inputs import key_of
from ...bridge.tables.piles import CONCRETE_SECTIONS, Piles
from ...bridge.tables.supports import Support
from ...calc.formula import GEOMETRY
from ...calc.term import Num, scalar
from ...engine.findings import Severity
from ...engine.run import Calc
from ...methods import pile_sections, py_curves, sections
from ...models.soil.piles import PileGroup
from .names import title_of

CLOSEST_PILES = 2  # widths between centres, below which we warn
STEEPEST_RAKE = 1 / 3  # beyond which we warn


@dataclass(frozen=True)
class _Section:
    """Each pair is for movement along the bridge, and then across it."""

    widths: tuple[Num, ...]  # that face the soil
    area: Num
    inertias: tuple[Num, ...]
    torsion: Num
    plastic_moduli: tuple[Num, ...] = ()  # of steel


def _section(piles: Piles) -> _Section:
    if piles.section == "h":
        sizes, order = (
            (piles.depth, piles.flange_width, piles.flange_thickness, piles.web_thickness),
            1 if piles.axis == "weak" else -1,
        )
        return _Section(
            sizes[:2][::order],
            sections.h_area(*sizes),
            (sections.h_weak_inertia(*sizes), sections.h_strong_inertia(*sizes))[::order],
            pile_sections.h_torsion(*sizes),
            (pile_sections.h_weak_plastic_modulus(*sizes), pile_sections.h_strong_plastic_modulus(*sizes))[::order],
        )
    width: Num = piles.diameter
    area, inertia, plastic = sections.circle_area(width), sections.circle_inertia(width), None
    if piles.section == "given":
        area, inertia = piles.area, piles.inertia
    elif piles.section == "square":
        area, inertia = width**2, sections.rectangle_inertia(width, width)
    elif piles.section == "octagonal":
        area, inertia = pile_sections.octagon_area(width), pile_sections.octagon_inertia(width)
    elif piles.section == "tube" and piles.wall_thickness is not None:
        inner = width - 2 * piles.wall_thickness
        area, inertia = area - sections.circle_area(inner), inertia - sections.circle_inertia(inner)
        plastic = pile_sections.tube_plastic_modulus(width, piles.wall_thickness)
    torsion = pile_sections.compact_torsion(area, 2 * inertia) if piles.section in CONCRETE_SECTIONS else 2 * inertia
    return _Section((width, width), area, (inertia, inertia), torsion, () if plastic is None else (plastic, plastic))


def pile_group(calc: Calc, name: str, support: Support, piles: Piles, falls_towards: int) -> PileGroup:
    id, section, factor = f"{name}.pile", _section(piles), piles.stiffness_factor
    width, depth = section.widths
    if piles.section == "h" and piles.shape is not None:
        calc.note(f"The piles are {piles.shape}, with the sizes of the AISC shapes database and no fillets.")
    area = calc.row(f"{id}.area", "Area of one pile", "A_p", section.area, u.AREA, GEOMETRY)
    description = "Its second moment, for movement along the bridge"
    inertia = calc.row(f"{id}.inertia", description, "I_p", section.inertias[0], u.INERTIA, GEOMETRY)
    effective = 1 if factor is None else factor
    calc.row(
        f"{id}.rigidity", "Its flexural rigidity", "EI_p", effective * piles.modulus * inertia, u.RIGIDITY, GEOMETRY
    )
    plastic_moment, plastic_moment_across, squash_load = _capacities(calc, id, piles, section, area)
    spacing = _spacing(calc, piles, width)
    multipliers = _row_multipliers(calc, name, piles, width, depth)
    across = multipliers[:1] if piles.multiplier is not None else (1.0,)
    if piles.multiplier is None:
        _allow_for_neighbours(calc, name, piles, spacing / scalar(width))
        if scalar(piles.count) > 1:
            across = tuple(py_curves.row_multiplier(place, spacing / scalar(depth)) for place in (1, 2, 3))
    slope, slope_depth = scalar(support.slope), 0.0
    if slope:
        full = py_curves.slope_full_depth(width, abs(support.slope))
        slope_depth = scalar(
            calc.row(f"{id}.slope_depth", "Depth of full springs towards the slope", "z_s", full, u.LENGTH)
        )
    return PileGroup(
        count=scalar(piles.count),
        length=scalar(piles.length),
        modulus=scalar(piles.modulus),
        width=scalar(width),
        depth=scalar(depth),
        area=scalar(area),
        inertia=scalar(effective * inertia),
        inertia_across=scalar(effective * section.inertias[1]),
        multipliers=multipliers,
        row_spacing=scalar(piles.row_spacing) if piles.rows > 1 else 0.0,
        pinned=piles.head == "pinned",
        sleeve=scalar(piles.sleeved_length),
        axial_stiffness=None if piles.axial_stiffness is None else scalar(piles.axial_stiffness),
        slope_towards=falls_towards * ((slope > 0) - (slope < 0)),
        slope_depth=slope_depth,
        rakes=_rakes(calc, name, piles, scalar(depth)),
        torsion=scalar(effective * section.torsion),
        multipliers_across=across,
        concrete=piles.section in CONCRETE_SECTIONS,
        stiffness_factor=None if factor is None else scalar(factor),
        plastic_moment=plastic_moment,
        plastic_moment_across=plastic_moment_across,
        squash_load=squash_load,
    )


def _capacities(calc: Calc, id: str, piles: Piles, section: _Section, area: Num) -> tuple[float | None, ...]:
    """A steel pile's plastic moments along and across the bridge, and its squash load."""
    if not section.plastic_moduli or piles.yield_strength is None:
        return None, None, None
    along, across = section.plastic_moduli
    rows = (
        ("plastic_moment", "Its plastic moment, for movement along the bridge", "M_pl", along, u.MOMENT),
        ("plastic_moment_across", "The same, across the bridge", "M_pl,y", across, u.MOMENT),
        ("squash_load", "Its squash load", "N_pl", area, u.FORCE),
    )
    return tuple(
        scalar(calc.row(f"{id}.{name}", description, symbol, size * piles.yield_strength, measure, GEOMETRY))
        for name, description, symbol, size, measure in rows
    )


def _spacing(calc: Calc, piles: Piles, width: Num) -> float:
    """Between the centres of a row's piles, across the bridge."""
    spacing = scalar(calc.bridge.deck.width / piles.count)
    along_support = spacing / cos(radians(scalar(calc.run.plain.deck.skew)))
    message = (
        f"puts piles that are {calc.show(width, u.SMALL_LENGTH)} wide at {calc.show(along_support, u.SMALL_LENGTH)} "
        "centres, so they overlap. The count is that of one row within deck.width: lower it, and give rows."
    )
    calc.require(along_support >= scalar(width) * (1 - 1e-9), piles, "count", message)
    return spacing


def _row_multipliers(calc: Calc, name: str, piles: Piles, width: Num, depth: Num) -> tuple[float, ...]:
    if piles.rows > 1 and piles.row_spacing is not None:
        message = f"must exceed the size of a pile, {calc.show(depth, u.SMALL_LENGTH)}, or the rows overlap."
        calc.require(piles.row_spacing > depth, piles, "row_spacing", message)
    if piles.rows == 1 or piles.multiplier is not None:
        return (1.0 if piles.multiplier is None else scalar(piles.multiplier),) * piles.rows
    ratio = piles.row_spacing / width
    message = (
        f"{title_of(name)}: pile rows are {calc.show(ratio, u.RATIO)} diameters apart; the multipliers are for 3 to 5."
    )
    calc.warn(message, (ratio < 3) | (ratio > 5), Severity.TOO_LOW)
    multipliers = []
    for row in range(1, piles.rows + 1):
        id, description = f"{name}.pile.multiplier_{row}", f"p-multiplier of row {row}, from the front"
        multipliers.append(calc.row(id, description, f"p_m{row}", py_curves.row_multiplier(row, ratio), u.RATIO))
    return tuple(map(scalar, multipliers))


def _allow_for_neighbours(calc: Calc, name: str, piles: Piles, apart: float) -> None:
    """The row multipliers take no account of the spacing across the bridge, so say what it is."""
    words = f"piles are {calc.show(apart, u.RATIO)} widths apart across the bridge"
    basis = "1, for a single row" if piles.rows == 1 else "from the rows' spacing"
    calc.default(piles, "multiplier", f"{basis}; no allowance for neighbours in a row, whose {words}")
    calc.warn(
        f"{title_of(name)}: the {words}, so they act almost as a wall, and single-pile p-y curves overstate their "
        f"resistance. Check the count, and give {key_of(piles, 'multiplier')}.",
        apart < CLOSEST_PILES,
        Severity.TOO_LOW,
    )


def _rakes(calc: Calc, name: str, piles: Piles, size: float) -> tuple[float, ...]:
    rakes, key = tuple(map(scalar, piles.rakes or ())), key_of(piles, "rakes")
    if not any(rakes):
        return ()
    if name == "right" and not key.startswith("abutments.right."):
        rakes = tuple(-rake + 0.0 for rake in reversed(rakes))
    calc.assume("A raked pile has the p-y curves of a vertical one, at the same depths, acting square to it.")
    steepest = max(map(abs, rakes))
    calc.warn(
        f"{title_of(name)}: a rake of {steepest:.3g} is beyond 1 in 3, but the p-y curves are those of a vertical "
        f"pile. Check that {key} is horizontal over vertical, and give your own curves.",
        steepest > STEEPEST_RAKE * 1.02,
        Severity.TOO_LOW,
    )
    closing = max((left - right for left, right in pairwise(rakes)), default=0.0) * scalar(piles.length)
    calc.warn(
        f"{title_of(name)}: two rows of piles lean towards each other and meet above their tips. Check the signs of "
        f"{key}, or stagger the rows.",
        closing > 0 and closing > scalar(piles.row_spacing) - size,
        Severity.FAILS,
    )
    return rakes
