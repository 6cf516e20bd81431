"""The states of the backfill that the combinations cover."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...methods.diagram import Diagram
from .backfill import BackfillLaw
from .embedded import EmbeddedSoil


@dataclass(frozen=True)
class FillState:
    """The fill in one limit state, as given or drained. Diagrams are plain, by end, and run down to the toe.

    States that do not differ share the same objects.
    """

    limit_state: str
    drained: bool  # the water that the file gives has gone, so the case "water" does not act
    at_rest: Mapping[str, Diagram]
    maximum: Mapping[str, Diagram]
    minimum: Mapping[str, Diagram]
    laws: Mapping[str, BackfillLaw] | None  # with their limits; None without [springs]
    embedded: Mapping[str, EmbeddedSoil]  # of the ends that are embedded walls
    standing: Mapping[str, Diagram]  # at rest, on the standing walls below end screens
