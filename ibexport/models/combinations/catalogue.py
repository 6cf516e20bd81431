"""Every combination of some families, as a row of whole numbers, so that thousands can be handled as one array."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...frame.members import Array
from ..traffic.placement import Placement
from .codes import LIMIT_STATES, LIVE
from .earth import Fill
from .recipes import Factored, Family, Recipe

FAMILY, PLACEMENT, OPTIONS = 0, 1, slice(2, None)  # the columns of a row
Rows = NDArray[np.int32]


class Soil(NamedTuple):
    """Families whose springs are the same, and are stretched much alike."""

    fill: Fill
    season: int  # its place among the catalogue's


class Catalogue:
    """A probe is a family's usual combination with no traffic, or that with one option changed.

    The loads of any combination but its traffic are a sum of probes.
    """

    def __init__(
        self, families: Sequence[Family], cases: Sequence[str], placements: Sequence[Placement | None]
    ) -> None:
        """`placements` are by number, and may grow."""
        self.families, self.cases, self._placements = families, list(cases), placements
        self.states = [state for state in (*LIMIT_STATES, LIVE) if any(each.limit_state == state for each in families)]
        self.state_of = np.array([self.states.index(each.limit_state) for each in families])
        self.traffic = np.array([(each.axles, each.lanes) for each in families], np.float32)
        # Traffic alone has a season of its own, since the springs start from rest.
        seasons = [each.expands if each.fixed or each.choices else None for each in families]
        self.season_of = np.array([list(dict.fromkeys(seasons)).index(season) for season in seasons])
        self.seasons = int(self.season_of.max()) + 1
        soils = [Soil(each.fill, season) for each, season in zip(families, self.season_of.tolist(), strict=True)]
        self.soils = list(dict.fromkeys(soils))
        self.soil_of = np.array([self.soils.index(soil) for soil in soils])
        slots = max(len(each.choices) for each in families)
        self.options = [
            max(len(each.choices[at]) for each in families if at < len(each.choices)) for at in range(slots)
        ]
        self.counts = np.array([[*map(len, each.choices), *[1] * (slots - len(each.choices))] for each in families])
        # By family: its usual probe; and [family, choice, option], with the usual one where there is no such option.
        self.usual = np.zeros(len(families), np.intp)
        self.probes = np.zeros((len(families), slots, max(self.options, default=1)), np.intp)
        self._columns, self._vectors = {name: at for at, name in enumerate(cases)}, dict[Factored, Array]()
        self._numbers: dict[tuple[int, bytes], int] = {}
        # By state: a row for each probe that is among its combinations.
        self.rows_of_probes: list[dict[int, tuple[int, ...]]] = [{} for _ in self.states]
        self.runs: list[slice] = []  # of each soil's probes
        for soil in range(len(self.soils)):
            first = len(self._numbers)
            for family in np.flatnonzero(self.soil_of == soil).tolist():
                self._add_probes(family, soil)
            self.runs.append(slice(first, len(self._numbers)))
        self.factors: Array = np.array([np.frombuffer(each) for _, each in self._numbers])  # [probe, case]
        rows = {probe: row for own in self.rows_of_probes for probe, row in own.items()}
        self.probe_rows = np.array([rows[probe] for probe in range(len(rows))], np.int32)
        self._recipes: dict[bytes, Recipe] = {}
        self._rows: dict[Recipe, Rows] = {}

    def _vector(self, factors: Factored) -> Array:
        if factors not in self._vectors:
            self._vectors[factors] = found = np.zeros(len(self.cases))
            for name, factor in factors:
                found[self._columns[name]] += factor
        return self._vectors[factors]

    def _add_probes(self, at: int, soil: int) -> None:
        family, options = self.families[at], [0] * len(self.options)
        usual = self._vector(family.fixed + tuple(pair for choice in family.choices for pair in choice[0].factors))

        def number(factors: Array, options: list[int]) -> int:
            found = self._numbers.setdefault((soil, (factors.round(10) + 0.0).tobytes()), len(self._numbers))
            self.rows_of_probes[self.state_of[at]].setdefault(found, (at, 0, *options))
            return found

        self.usual[at] = self.probes[at] = number(usual, options)
        for slot, (first, *others) in enumerate(family.choices):
            for option, other in enumerate(others, 1):
                changed = usual + self._vector(other.factors) - self._vector(first.factors)
                self.probes[at, slot, option] = number(changed, [*options[:slot], option, *options[slot + 1 :]])

    def weights(self, rows: Rows) -> Array:
        """How much of each probe each combination holds: [row, probe]."""
        found, every, families = np.zeros((len(rows), len(self.factors))), np.arange(len(rows)), rows[:, FAMILY]
        found[every, self.usual[families]] = 1 - len(self.options)
        for slot, options in enumerate(rows[:, OPTIONS].T):
            found[every, self.probes[families, slot, options]] += 1
        return found

    def named(self) -> list[Recipe]:
        """The user's own combinations, which have no choices."""
        rows = ([at, 0, *[0] * len(self.options)] for at, family in enumerate(self.families) if family.name)
        return [self.recipe(np.array(row, np.int32)) for row in rows]

    def recipe(self, row: Rows) -> Recipe:
        """The one object for each combination."""
        if (key := row.tobytes()) not in self._recipes:
            at, placement, *options = row.tolist()
            family = self.families[at]
            self._recipes[key] = found = Recipe(
                family, tuple(options[: len(family.choices)]), self._placements[placement]
            )
            self._rows[found] = row.copy()
        return self._recipes[key]

    def rows(self, recipes: Sequence[Recipe]) -> Rows:
        return np.array([self._rows[each] for each in recipes], np.int32).reshape(len(recipes), 2 + len(self.options))


def keys(rows: Rows) -> NDArray[np.void]:
    """Each row as one value, for sorting and matching."""
    return np.ascontiguousarray(rows).view(np.dtype((np.void, rows.itemsize * rows.shape[1]))).ravel()
