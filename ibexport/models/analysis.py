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
    earth, most_sway = Earth(loading.fills, laws is not None), np.inf if laws is None else MAX_SLIDE

    def structure_of(variant: Variant, fill: Fill) -> Structure:
        state = loading.fills[fill.state] if fill.state else None
        built = variant.built.with_ground(state.embedded) if state else variant.built
        if laws is None:
            return built.without_backfill(fixed_point)
        own = state.laws if state and state.laws else laws
        return built.with_backfill({end: law.factored(fill.factor) for end, law in own.items()}, variant.bound)

    fills = earth.fills(loading.groups)
    jobs = [_Job(variant, {fill: structure_of(variant, fill) for fill in fills}) for variant in variants.values()]
    gauges = Gauges(jobs[0].structures[Fill()])
    listing, models = _screen(jobs, gauges, loading, earth, most_sway), {}
    for label, job in zip(variants, jobs, strict=True):
        solution = job.solve(springs=laws is not None)
        model = Analysed(job.structures[Fill()], solution, gauges=gauges, screened=job.screened, listing=listing)
        if (sways := abs(model.movement("right") - model.movement("left")) / 2).max() > most_sway:
            raise FrameError(solution.frame, int(sways.argmax()), sliding(most_sway))
        models[label] = model
    return models


@dataclass
class _Job:
    """A variant on its way through the analysis."""

    variant: Variant
    structures: dict[Fill, Structure]
    cases: list[LoadCase] = field(default_factory=list)
    combinations: list[Combination] = field(default_factory=list)  # those that are listed
    screened: Screened = field(default_factory=Screened)

    def load(self, actions: Actions, earth: Earth) -> None:
        structure = self.structures[Fill()]
        self.cases = common_cases(self.variant.built, structure, actions) + earth.cases(structure)

    def solve(self, springs: bool) -> Solution:
        """One that is not exported has the three states alone."""
        variant, cases, states = (
            self.variant,
            self.cases,
            state_combinations([each.name for each in self.cases], springs),
        )
        if not variant.exported:
            used = {name for combination in states for name, _ in combination.factors}
            cases = [case for case in cases if case.name in used] or cases
        return solve(
            self.structures[Fill()].frame(variant.name, variant.description, cases, states + self.combinations)
        )


def _screen(jobs: Sequence[_Job], gauges: Gauges, loading: Loading, earth: Earth, most_sway: float) -> Listing | None:
    """Gives each job its load cases and its extremes, and one that is exported the combinations that govern."""
    first, actions, traffic = jobs[0], loading.actions, loading.traffic
    first.load(actions, earth)
    every, layout = [structure for job in jobs for structure in job.structures.values()], first.variant.built.layout
    linear = cache(lambda: Linearised(gauges, first.variant.name, every, first.cases))
    moving = MovingLoads(traffic, linear()) if traffic else None
    if (layout.pads or layout.bearing_frictions) and (moving or actions.traffic):
        actions = replace(actions, traffic_reactions=_greatest_reactions(linear(), moving))
        first.load(actions, earth)
    for job in jobs[1:]:
        job.load(actions, earth)
    names, loadings = [case.name for case in first.cases], traffic.loadings if traffic else {}
    families = families_of(loading.groups, earth, actions.deck, names, loadings)
    if not (families := [*families, *loading.own(names), *live_families(loadings)]):
        return None
    placed = moving.loads if moving else None
    catalogue = Catalogue(families, names, placed.placements if placed else [None])
    benches = [Bench(job.variant.name, linear(), catalogue, job.cases, job.structures, placed) for job in jobs]
    linear().release()
    screen = Screen(benches, moving, most_sway)
    screen.search()
    listing = Listing(gauges, [each.extremes for each in screen.screened()], catalogue.named())
    for at, job in enumerate(jobs):
        if job.variant.exported:
            forces = screen.solve_listed(at, catalogue.rows(listing.recipes))
            more, job.combinations = listing.as_combinations(gauges.frame, linear().condensed.springs.at_nodes(forces))
            job.cases = job.cases + more
    for job, screened in zip(jobs, screen.screened(), strict=True):
        job.screened = screened
    if moving:
        moving.influence.release()
    return listing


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
