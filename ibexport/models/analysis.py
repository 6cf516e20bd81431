"""A whole frame model: its load cases, the combinations that govern, and their results for each bound of the soil."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from ..frame.model import Combination, LoadCase
from ..frame.solution import Solution
from ..frame.solver import FrameError, solve
from .actions import Actions
from .assembly import Assembly
from .cases import common_cases
from .combinations.bench import Bench
from .combinations.catalogue import Catalogue
from .combinations.codes import Group
from .combinations.earth import Earth, Fill
from .combinations.listing import Listing
from .combinations.recipes import Family, families_of, live_families
from .combinations.screening import Screen, Screened, sliding
from .combinations.states import state_combinations
from .forces import Model
from .gauges import Gauges
from .linearised import Linearised
from .soil.backfill import BackfillLaw
from .soil.nodes import BEST, SoilBound
from .soil.states import FillState
from .structure import Structure
from .traffic.description import Traffic
from .traffic.moving import MovingLoads

MAX_SLIDE = 0.5  # m of mean sway on backfill springs: beyond this only the nominal centring springs hold the deck

_Listed = tuple[list[LoadCase], list[Combination]]


@dataclass(frozen=True)
class Variant:
    """One of a model's structures. They have the same nodes and members."""

    name: str
    description: str
    built: Assembly
    bound: SoilBound = BEST
    exported: bool = True


@dataclass(frozen=True)
class Loading:
    """What a model is put through."""

    actions: Actions
    fills: Sequence[FillState] = ()
    groups: Sequence[Group] = ()
    traffic: Traffic | None = None
    own: Callable[[Sequence[str]], list[Family]] = field(default=lambda cases: [])  # from the cases' names


@dataclass(frozen=True, kw_only=True)
class Analysed(Model):
    """Its solution holds the load cases, the three states and the listed combinations."""

    gauges: Gauges
    screened: Screened
    listing: Listing | None  # None if there is nothing to screen


def analyse(
    variants: Mapping[str, Variant],
    loading: Loading,
    laws: Mapping[str, BackfillLaw] | None = None,
    fixed_point: float = 0.0,
) -> dict[str, Analysed]:
    """With `laws` it is a springs model. Without, it is a pressure model that holds a floating deck at a point."""
    earth, actions = Earth(loading.fills, laws is not None), loading.actions

    def structure_of(variant: Variant, fill: Fill) -> Structure:
        state = loading.fills[fill.state] if fill.state else None
        built = variant.built.with_ground(state.embedded) if state else variant.built
        if laws is None:
            return built.without_backfill(fixed_point)
        own = state.laws if state and state.laws else laws
        return built.with_backfill({end: law.factored(fill.factor) for end, law in own.items()}, variant.bound)

    def cases_of(label: str) -> list[LoadCase]:
        structure = structures[label][Fill()]
        return common_cases(variants[label].built, structure, actions) + earth.cases(structure)

    fills, (first, *others) = earth.fills(loading.groups), variants
    structures = {label: {fill: structure_of(variant, fill) for fill in fills} for label, variant in variants.items()}
    gauges, layout, cases = Gauges(structures[first][Fill()]), variants[first].built.layout, {first: cases_of(first)}
    every = [structure for own in structures.values() for structure in own.values()]
    linear = cache(lambda: Linearised(gauges, variants[first].name, every, cases[first]))
    moving = MovingLoads(loading.traffic, linear()) if loading.traffic else None
    if (layout.pads or layout.bearing_frictions) and (moving or actions.traffic):
        actions = replace(actions, traffic_reactions=_greatest_reactions(linear(), moving))
        cases[first] = cases_of(first)
    cases |= {label: cases_of(label) for label in others}

    names, loadings = [case.name for case in cases[first]], loading.traffic.loadings if loading.traffic else {}
    own, most_sway = loading.own(names), np.inf if laws is None else MAX_SLIDE
    families = [*families_of(loading.groups, earth, actions.deck, names, loadings), *own, *live_families(loadings)]
    screened, listing, listed = [Screened() for _ in variants], None, dict[str, _Listed]()
    if families:
        placed = moving.loads if moving else None
        catalogue = Catalogue(families, names, placed.placements if placed else [None])
        benches = (
            Bench(each.name, linear(), catalogue, cases[label], structures[label], placed)
            for label, each in variants.items()
        )
        screened, listing, listed = _screened(Screen(list(benches), moving, most_sway), variants)
    linear.cache_clear()  # it takes much memory
    models = {}
    for (label, variant), found in zip(variants.items(), screened, strict=True):
        structure = structures[label][Fill()]
        solution = _solved(variant, structure, cases[label], listed.get(label, ([], [])), laws is not None)
        models[label] = model = Analysed(structure, solution, gauges=gauges, screened=found, listing=listing)
        if (sways := abs(model.movement("right") - model.movement("left")) / 2).max() > most_sway:
            raise FrameError(solution.frame, int(sways.argmax()), sliding(most_sway))
    return models


def _screened(screen: Screen, variants: Mapping[str, Variant]) -> tuple[list[Screened], Listing, dict[str, _Listed]]:
    """Also what goes into the decks of each that is exported."""
    screen.search()
    catalogue, linear, listed = screen.benches[0].catalogue, screen.benches[0].linear, {}
    listing = Listing(linear.gauges, [each.extremes for each in screen.screened()], catalogue.named())
    for at, (label, variant) in enumerate(variants.items()):
        if variant.exported:
            forces = screen.solve_listed(at, catalogue.rows(listing.recipes))
            listed[label] = listing.as_combinations(linear.frame, linear.condensed.springs.at_nodes(forces))
    return screen.screened(), listing, listed


def _greatest_reactions(linear: Linearised, moving: MovingLoads | None) -> dict[str, float]:
    """Of the traffic alone, by support."""
    gauges = linear.gauges
    effects = gauges.reactions * gauges.width
    if moving:
        found = [moving.greatest(each, effects, np.ones(len(effects))).sum(axis=0) for each in moving.traffic.loadings]
    else:
        found = list(
            linear.under([case for case in linear.frame.cases if case.name.startswith("traffic")])[0][:, effects]
        )
    return dict(zip(gauges.supports.names, np.max(found, axis=0).tolist(), strict=True))


def _solved(
    variant: Variant,
    structure: Structure,
    cases: list[LoadCase],
    listed: _Listed,
    springs: bool,
) -> Solution:
    """One that is not exported has the three states alone."""
    states = state_combinations([case.name for case in cases], springs)
    if not variant.exported:
        used = {name for combination in states for name, _ in combination.factors}
        cases = [case for case in cases if case.name in used] or cases
    return solve(structure.frame(variant.name, variant.description, cases + listed[0], states + listed[1]))
