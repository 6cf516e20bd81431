"""Names the combinations and placements that govern, and makes load cases of those that go into the decks."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...frame.members import Array, Single
from ...frame.model import Combination, Frame, LimitState, Load, LoadCase, NodeLoad
from ..gauges import Gauges
from ..traffic.placement import Placement
from .codes import LIMIT_STATES, LIVE, is_ultimate
from .recipes import Recipe
from .tally import Tally
from .targets import Target

MOST_LISTED, FEWEST_LISTED = 200, 20
_LISTED_FREEDOMS = 500_000  # freedoms times combinations, which bounds the size of the expected results


@dataclass(frozen=True, eq=False)
class Placed:
    """A placement in the decks, with the first extreme that it governs."""

    placement: Placement
    cases: tuple[str, ...]  # of its axles, and of its lane loads
    target: Target
    point: int
    ordinates: Single  # of that extreme's influence line: [cell, end]


class Listing:
    """Every structure of a model shares one."""

    def __init__(self, gauges: Gauges, tallies: Sequence[Mapping[str, Tally]], own: Sequence[Recipe]) -> None:
        """`own` are the user's combinations, which are always listed."""
        self._names: dict[Recipe, str] = {recipe: recipe.family.name for recipe in own}
        self._counts, self._traffic = Counter[str](), dict[tuple[Load, ...], LoadCase]()
        self.placed: dict[Placement, Placed] = {}
        most = min(
            max(_LISTED_FREEDOMS // (len(gauges.frame.nodes) * gauges.width**2 // 3), FEWEST_LISTED), MOST_LISTED
        )
        main = [
            (target, extreme)
            for each in tallies
            for state, tally in each.items()
            for target, extreme in tally.among(
                tally.targets.main(state)
                & tally.sought
                & (tally.forces[np.arange(len(tally)), tally.targets.components] != 0)
            )
        ]
        # A long bridge has more than the decks can hold, and keeps the deck's, the ultimate and whole parts' first.
        main.sort(key=lambda pair: (pair[0].section.kind != "part") + (pair[0].section.part != "deck"))
        first = {extreme.recipe: (target, extreme) for target, extreme in reversed(main)}
        governing = list(dict.fromkeys(extreme.recipe for _, extreme in main if not extreme.recipe.family.name))
        self.omitted, order = max(len(governing) - most, 0), [*LIMIT_STATES, LIVE]
        kept = sorted(governing[:most], key=lambda recipe: order.index(recipe.family.limit_state))
        self.recipes = [recipe for recipe in kept if recipe.family.limit_state != LIVE] + list(own)
        for recipe in kept:
            if recipe.placement and recipe.placement not in self.placed:
                target, extreme = first[recipe]
                placement, effect = recipe.placement, extreme.point * gauges.width + target.component
                (line,) = placement.influence.table(np.array([effect]), placement.changes.get(effect))
                self.placed[placement] = Placed(placement, self._add(placement), target, extreme.point, line)
        for recipe in self.recipes:
            self.name(recipe)
        self._listed = set(self.recipes)

    def _add(self, placement: Placement) -> tuple[str, ...]:
        kinds = (
            ("axles", placement.axle_loads, placement.axles_in_words),
            ("lanes", placement.line_loads, placement.lanes_in_words),
        )
        for kind, loads, words in kinds:
            if loads and loads not in self._traffic:
                self._counts[kind] += 1
                name = f"{kind}_{self._counts[kind]}"
                self._traffic[loads] = LoadCase(name, words(), loads, kind="variable", alone=False)
        return tuple(self._traffic[loads].name for _, loads, _ in kinds if loads)

    def name(self, recipe: Recipe) -> str:
        """Those that are not in the decks are numbered on from those that are."""
        if recipe not in self._names:
            prefix = LIMIT_STATES[recipe.family.limit_state][1]
            self._counts[prefix] += 1
            self._names[recipe] = f"{prefix}{self._counts[prefix]}"
        return self._names[recipe]

    def lists(self, recipe: Recipe) -> bool:
        return recipe in self._listed

    def factors(self, recipe: Recipe) -> dict[str, float]:
        """On load cases. A placement that is not in the decks is called "axles" and "lanes"."""
        factors, placement, family = recipe.factors, recipe.placement, recipe.family
        if placement in self.placed:
            return factors | {self._traffic[loads].name: factor for loads, factor in recipe.traffic}
        if placement:
            shares = {
                "axles": family.axles * bool(placement.vehicles),
                "lanes": family.lanes * placement.lane_loads.any(),
            }
            factors |= {kind: round(float(share), 10) for kind, share in shares.items() if share}
        return factors

    def as_combinations(self, frame: Frame, corrections: Array) -> tuple[list[LoadCase], list[Combination]]:
        """Further load cases, and the combinations, with which an ordinary analysis of a structure repeats its recipes.

        `corrections` [freedom, recipe] are the loads by which each one's springs differ from the structure's.
        """
        cases, combinations = list(self._traffic.values()), []
        for recipe, on_nodes in zip(
            self.recipes, corrections.T.reshape(len(self.recipes), len(frame.nodes), len(frame.directions)), strict=True
        ):
            loaded = np.flatnonzero(np.abs(on_nodes).max(axis=1) > 1e-9).tolist()
            loads = tuple(NodeLoad(frame.nodes[node].name, *on_nodes[node].tolist()) for node in loaded)
            name, factors, family = self.name(recipe), self.factors(recipe), recipe.family
            if loads:
                description = f"What the soil springs of {name} differ by from those of this model"
                cases.append(LoadCase(f"{name[:15]}_soil", description, loads, alone=False))
                factors[cases[-1].name] = 1.0
            limit_state: LimitState = "ultimate" if is_ultimate(family.limit_state) else "serviceability"
            combinations.append(Combination(name, recipe.description, tuple(factors.items()), limit_state))
        return cases, combinations
