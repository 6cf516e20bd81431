"""The extremes at each design section, over every model and bound of the soil."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..frame.members import Array
from .analysis import Analysed
from .combinations.codes import LIVE
from .combinations.tally import ROUND_OFF, TIE, Extreme
from .combinations.targets import Target


@dataclass(frozen=True)
class DesignForce:
    limit_state: str
    target: Target
    extreme: Extreme
    model: Analysed
    bound: str  # such as "best" or "upper"; empty for a model that has one structure

    @property
    def place(self) -> tuple[float, float, float]:
        x, y, z = self.model.gauges.places[self.extreme.point].tolist()
        return x, y, z


def governing(models: Iterable[tuple[str, Analysed]]) -> Iterator[DesignForce]:
    """The models, with their bounds, must be all plane or all in space."""
    worst: dict[str, dict[tuple[object, ...], DesignForce]] = {}
    for bound, model in models:
        for state, tally in model.screened.extremes.items():
            own = worst.setdefault(state, {})
            for target, extreme in tally.among(tally.governs) if state != LIVE else ():
                section, component, sign = target
                before = own.get(key := (section.kind, section.part, section.name, component, sign))
                if (
                    before is None
                    or sign * (extreme.value - before.extreme.value) > TIE * abs(extreme.value) + ROUND_OFF
                ):
                    own[key] = DesignForce(state, target, extreme, model, bound)
    for own in worst.values():
        yield from sorted(
            own.values(), key=lambda each: each.model.screened.extremes[each.limit_state].targets.index[each.target]
        )


def envelope_along(models: Iterable[Analysed], limit_state: str, part: str) -> tuple[Array, Array]:
    """A part's points [point, (X, Y, Z)], and the envelope there [(greatest, least), point, component].

    It holds every combination that was solved, so it is complete at design sections and tenth points.
    """
    found = list(models)
    points = found[0].gauges.points[part].ravel()
    every = np.array([model.screened.envelopes[limit_state][:, points] for model in found])
    return found[0].gauges.places[points], np.stack([every[:, 0].max(axis=0), every[:, 1].min(axis=0)])
