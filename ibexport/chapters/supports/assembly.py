"""Hands the bridge to the models, as plain numbers."""

from dataclasses import replace

from ...bridge.tables.abutments import ON_BEARINGS
from ...bridge.tables.supports import Support
from ...calc.term import Num, scalar
from ...engine.run import Calc, End, chapter, ends_of
from ...models.assembly import Assembly
from ...models.description import Deck, Foundation, Layout, Pier, Wall
from ...models.size import refuse_if_too_large
from ...models.soil.embedded import EmbeddedSoil
from ..actions.deck_actions import early_weight, girders_are_continuous
from ..deck.haunches import plain_haunches, plain_section
from ..deck.section import deck_section
from ..earth.fill import fills
from .foundations import Columns, base_of, substructure
from .friction import check_friction
from .ground import ground_around_wall, pile_soil
from .settlement import settlement
from .standing_wall import standing_wall
from .walls import walls
from .weights import added_weights

TENTH_POINTS = 10  # members in a span, under code traffic


@chapter("Frame geometry")
def assembly(calc: Calc) -> Assembly:
    built = Assembly(_layout(calc), surfacing_load(calc))
    refuse_if_too_large(built.node_count(), built.refinement)
    calc.assume(
        "The plane frames are square, for the whole deck width, with elastic Euler-Bernoulli members on their "
        "centrelines and no second-order effects. Temperature acts on the deck alone. Piles have no weight, nor has "
        "a footing or cap without a thickness."
    )
    deck = built.layout.deck
    spans = (
        "on girders that are continuous over the piers, and joined to them,"
        if deck.early_continuous
        else "on simple spans"
    )
    early = f"carries its own weight {spans}" if deck.early_weight else "is propped"
    calc.assume(
        f"The deck {early} until its joints are made. The props are then struck, the fill is placed, and the surfacing "
        "follows. So backfill springs carry none of the bridge's own weight."
    )
    if built.embedded:
        calc.assume(
            "Below the ground in front, an embedded wall starts with both faces at rest. Clay has K0 = 1 and undrained "
            "limits. There is no ratcheting at that depth, and no allowance for over-digging."
        )
    if calc.bridge.deck.fixed_point is not None and not built.layout.floats:
        calc.assume(
            "deck.fixed_point sets the movements that the earth pressure is worked out for. The frames are not held "
            "there: they move as their supports allow."
        )
    check_friction(calc, built)
    return built


def surfacing_load(calc: Calc) -> float | None:
    """Per length of deck."""
    surfacing = calc.bridge.loads.surfacing
    return None if surfacing is None else scalar(surfacing * calc.bridge.deck.width)


def _layout(calc: Calc) -> Layout:
    calc.need(walls)
    below, section, table = calc.need(substructure), calc.need(deck_section), calc.bridge.deck
    ends = {end.name: _wall(calc, end) for end in ends_of(calc.bridge)}
    deck = Deck(
        tuple(map(scalar, table.spans)),
        scalar(table.width),
        scalar(section.centroid),
        plain_section("deck", section),
        early_weight(calc),
        plain_haunches(calc),
        girders_are_continuous(calc),
    )
    piers = {name: _pier(calc, name, columns) for name, columns in below.piers.items()}
    layout = Layout(deck, ends, piers, calc.bridge.analysis.refinement)
    return replace(
        layout,
        span_members=layout.span_members if calc.run.plain.traffic is None else TENTH_POINTS,
        weights=added_weights(calc, layout),
        settlement=settlement(calc),
    )


def _optional(number: Num) -> float | None:
    return None if number is None else scalar(number)


def _bearings(support: Support) -> tuple[float | None, float | None]:
    """Their stiffness and their coefficient of friction."""
    return _optional(support.bearing_stiffness), _optional(support.bearing_friction)


def _foundation(calc: Calc, name: str, base: str | None, friction: float | None = None) -> Foundation:
    found = calc.need(substructure).foundations[name]
    if found.piles and found.ground:
        return Foundation("piles", piles=pile_soil(calc, name, found.piles, found.ground))
    return Foundation(base, found.springs, friction)


def _wall(calc: Calc, end: End) -> Wall:
    table, embedded = end.abutment, None
    stiffness, rubbing = _bearings(table) if table.type in ON_BEARINGS else (None, None)
    if end.jointed:
        sizes = scalar(table.height), scalar(table.thickness)
        return Wall(table.type, *sizes, 0.0, 0.0, 0.0, bearing_stiffness=stiffness, bearing_friction=rubbing)
    wall = calc.need(walls)[end.name]
    ground = calc.need(substructure).foundations[end.name].ground
    if table.type == "embedded_wall" and ground:
        overburden, embedment = scalar(calc.need(fills)[end.name].vertical.pressures[-1]), scalar(table.embedment)
        plain = ground_around_wall(ground, embedment)
        embedded = EmbeddedSoil(plain, end.outward, scalar(table.height), embedment, overburden)
    friction = scalar(table.footing.friction) if table.type == "bank_pad" and table.footing else None
    return Wall(
        table.type,
        scalar(table.height),
        scalar(table.thickness),
        scalar(wall.modulus),
        scalar(wall.rigidity),
        scalar(table.unit_weight),
        foundation=_foundation(calc, end.name, base_of(table), friction),
        bearing_stiffness=stiffness,
        embedded=embedded,
        bearing_friction=rubbing,
        standing=standing_wall(calc, end, wall.modulus),
        rigid_joint=0.0 if table.type in ON_BEARINGS else _optional(table.rigid_joint) or 0.0,
    )


def _pier(calc: Calc, name: str, columns: Columns) -> Pier:
    table = columns.pier
    return Pier(
        table.connection,
        scalar(table.height),
        columns.modulus,
        columns.area,
        columns.inertia,
        columns.depth,
        scalar(table.unit_weight),
        _foundation(calc, name, table.base),
        scalar(table.columns),
        *(_bearings(table) if table.connection == "bearings" else (None, None)),
    )
