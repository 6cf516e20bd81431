"""The earth pressures that the combinations choose among: high and low, wet and drained, for each limit state."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...frame.model import LoadCase
from ...methods.diagram import Diagram
from ..cases import earth_case
from ..soil.states import FillState
from ..structure import Structure
from .codes import Group, is_ultimate

_KINDS = {
    "at_rest": ("rest", "At-rest earth pressure"),
    "maximum": ("max", "Highest earth pressure (K*)"),
    "minimum": ("min", "Lowest earth pressure (active)"),
}
_STATES = {"serviceability": ("", ""), "ultimate": ("_uls", ", ultimate"), "ultimate_c": ("_c", ", set C")}


class Fill(NamedTuple):
    """The backfill springs of a combination: those of one state, times a load factor."""

    state: int = 0
    factor: float = 1.0


@dataclass(frozen=True)
class EarthPressure:
    words: str
    factors: Mapping[str, float]
    fill: Fill


class Earth:
    def __init__(self, states: Sequence[FillState], springs: bool) -> None:
        self.states, self.springs = states, springs
        self.diagrams: dict[str, tuple[str, Mapping[str, Diagram]]] = {}  # by case, with its description
        self.standing: dict[str, Mapping[str, Diagram]] = {}  # by case
        self._cases: dict[tuple[int, str], str] = {}
        for kind in ("at_rest",) if springs else _KINDS:
            for at, state in enumerate(states):
                self._cases[at, kind] = self._case_of(kind, at, state)

    def _case_of(self, kind: str, at: int, state: FillState) -> str:
        diagrams, (short, title), (suffix, words) = getattr(state, kind), _KINDS[kind], _STATES[state.limit_state]
        alike = (
            name
            for (_, other), name in self._cases.items()
            if other == kind and (self.diagrams[name][1], self.standing[name]) == (diagrams, state.standing)
        )
        name = next(alike, f"earth_{short}{suffix}{'_dry' * state.drained}" if at else f"earth_{kind}")
        self.diagrams.setdefault(name, (title + words + ", drained" * state.drained, diagrams))
        self.standing.setdefault(name, state.standing)
        return name

    def cases(self, structure: Structure) -> list[LoadCase]:
        """All but `earth_at_rest`, which is among the common cases."""
        named = ((name, rest) for name, rest in self.diagrams.items() if name != "earth_at_rest")
        return [earth_case(structure, name, *rest, self.standing[name]) for name, rest in named]

    def pressures(self, group: Group, expands: bool) -> Iterator[EarthPressure]:
        """At the ultimate limit state either season meets either pressure.

        In service the pressure goes with the season, or is still at rest, as it is in the first year.
        """
        ultimate = is_ultimate(group.limit_state)
        own = group.limit_state if ultimate else "serviceability"
        kinds = ("maximum", "minimum") if expands else ("minimum", "maximum")
        for kind in kinds if ultimate else (kinds[0], "at_rest"):
            low = kind == "minimum"
            limit_state = "serviceability" if low and own == "ultimate" else own  # a movement's factor only raises K*
            for at, state in enumerate(self.states):
                if state.limit_state == limit_state:
                    earth, case = group.earth[low], self._cases[at, "at_rest" if self.springs else kind]
                    factors = {case: earth, "earth_wings": earth, "water": 0.0 if state.drained else group.water[low]}
                    words = {"maximum": "highest pressure", "minimum": "lowest pressure", "at_rest": "at rest"}[kind]
                    words = "" if self.springs and group.earth[0] == group.earth[1] else words
                    yield EarthPressure(
                        ", ".join(filter(None, (words, "drained" * state.drained))), factors, self._fill(at, earth)
                    )

    def _fill(self, at: int, factor: float) -> Fill:
        """The first state that has the same springs."""
        wanted = self.states[at]
        alike = (
            first
            for first, state in enumerate(self.states)
            if state.embedded == wanted.embedded and (state.laws is wanted.laws or not self.springs)
        )
        return Fill(next(alike), factor if self.springs else 1.0)

    def fills(self, groups: Sequence[Group]) -> list[Fill]:
        """Each that the combinations may have. The first is that of the decks."""
        every = (each.fill for group in groups for expands in (True, False) for each in self.pressures(group, expands))
        return list(dict.fromkeys((Fill(), *every)))
