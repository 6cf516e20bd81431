"""Which guesses are worth solving.

An extreme is one contest among all of a model's structures, unless it is wanted of each by itself.
"""

import numpy as np
from numpy.typing import NDArray

from ...frame.members import Array, Indices
from .catalogue import FAMILY, Catalogue
from .codes import LIVE
from .estimates import Guesses
from .tally import ROUND_OFF, TIE
from .targets import Targets, sizes

_LEAST_ADDED = 0.04  # of a result's scale


class Contests:
    """Arrays are [structure, state, target], and values have the sign that makes them greatest."""

    def __init__(self, targets: Targets, catalogue: Catalogue, structures: int) -> None:
        self._targets, self._catalogue = targets, catalogue
        self.alone = np.array(
            [[targets.reported(state, at == 0) for state in catalogue.states] for at in range(structures)]
        )
        self._wanted = np.array([targets.wanted(state) for state in catalogue.states])

    def to_beat(self, values: Array) -> Array:
        return np.where(self.alone, values, values.max(axis=0))

    def winners(self, worst: Array) -> NDArray[np.bool_]:
        """The first of the structures that have each greatest value."""
        best = worst.max(axis=0)
        first = (worst >= best - TIE * np.abs(best) - ROUND_OFF).argmax(axis=0)
        found: NDArray[np.bool_] = first == np.arange(len(worst))[:, None, None]
        return found

    def _places(self, guesses: Guesses) -> Indices:
        """In such an array laid flat."""
        states = self._catalogue.state_of[guesses.rows[:, FAMILY]]
        return np.ravel_multi_index((guesses.benches, states, guesses.targets), self.alone.shape)

    def likeliest(self, guesses: Guesses) -> Indices:
        """The first of the greatest guesses in each contest."""
        places, best, each = self._places(guesses), np.full(self.alone.shape, -np.inf), self.alone[0].size
        np.maximum.at(best.ravel(), places, guesses.values)
        best = self.to_beat(best).take(places)
        winners = np.flatnonzero(guesses.values >= best - TIE * np.abs(best))
        contests = np.where(self.alone.take(places), places + each, places % each)
        found: Indices = winners[np.unique(contests[winners], return_index=True)[1]]
        return found

    def errors(self, likeliest: Guesses, worst: Array) -> Array:
        """Of adding up, once those are solved: the greatest at each section, as a share of what was added."""
        places = self._places(likeliest)
        added = likeliest.added + _LEAST_ADDED * self._scales(worst).take(places) + ROUND_OFF
        found = np.zeros(worst.shape)
        found.put(places, np.abs(worst.take(places) - likeliest.values) / added)
        live = np.array(self._catalogue.states) == LIVE  # which starts from rest, and errs in its own way
        for states in (live, ~live):
            found[:, states] = sizes(found[:, states].max(axis=(0, 1), initial=0))
        return np.minimum(found, 1)

    def _scales(self, worst: Array) -> Array:
        return self._targets.scales(self.to_beat(worst))

    def hopeful(self, guesses: Guesses, errors: Array, worst: Array) -> Indices:
        """Those that would govern if adding up erred that much for them."""
        places = self._places(guesses)
        hopes = guesses.values + guesses.upsides + errors.take(places) * guesses.added
        needed = self.to_beat(worst) + self._targets.margin * self._scales(worst) + ROUND_OFF
        return np.flatnonzero(hopes > needed.take(places))

    def added(self, likeliest: Guesses) -> Array:
        """The most that was added up for each extreme: [state, target]."""
        found = np.zeros(self.alone.shape)
        found.put(self._places(likeliest), likeliest.added)
        most: Array = found.max(axis=0)
        return most

    def sought(self, worst: Array) -> NDArray[np.bool_]:
        found: NDArray[np.bool_] = (self.winners(worst) | self.alone) & self._wanted
        return found
