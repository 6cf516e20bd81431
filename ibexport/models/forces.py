"""Forces along the parts of a solved structure."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..frame.members import Array
from ..frame.model import Frame
from ..frame.solution import Solution
from ..frame.springs import spring_lines
from .space.totals import deck_totals
from .structure import Structure

STATIONS = 9
STATES = ("neutral", "summer", "winter")
_BENDING = {"x": (1, 2), "y": (3, 5)}  # the shear and the moment that a spring in each direction changes


def parts_of(structure: Structure) -> dict[str, list[int]]:
    """The positions of the members of each part that has design forces."""
    parts: dict[str, list[int]] = {}
    for at, member in enumerate(structure.members):
        if member.part != "link":
            parts.setdefault(member.part, []).append(at)
    return parts


class PartForces:
    """Reads the forces along one part, per pile for piles and per metre for cross members.

    The force of each soil spring is spread back over the length that it stands for, so that shear does not step at
    the nodes. Moment follows as the cubic through the end moments and shears.
    """

    def __init__(self, structure: Structure, frame: Frame, part: str, members: list[int]) -> None:
        self._members, self._width = members, len(frame.directions)
        self._lengths = np.array([frame.length(frame.members[at]) for at in members])[:, None]
        count = structure.counts.get(part, 1.0)
        self.divisors = np.array([count * structure.widths.get(frame.members[at].name, 1.0) for at in members])
        soils = [soil for soil in structure.soil if soil.part == part]
        self.springs = [frame.spring_index[soil.spring] for soil in soils]
        springs = [frame.springs[at] for at in self.springs]
        self.above = np.array([soil.soil.above / soil.soil.length for soil in soils])
        self._uneven = [
            (at, spring_lines(frame, [springs[at]]), np.array(soil.soil.upper.spring("", "").points).T)
            for at, soil in enumerate(soils)
            if soil.soil.upper
        ]
        touching: dict[str, list[tuple[int, bool, bool]]] = {}
        for at, member in enumerate(frame.members[index] for index in members) if soils else ():
            rises = frame.node(member.end).z > frame.node(member.start).z
            touching.setdefault(member.start, []).append((2 * at, rises, rises))
            touching.setdefault(member.end, []).append((2 * at + 1, not rises, rises))
        # For each direction: what the part of each spring above its node, and below it, adds to each end's shear.
        self._spreads = {spring.direction: np.zeros((2, len(soils), 2 * len(members))) for spring in springs}
        for at, (soil, spring) in enumerate(zip(soils, springs, strict=True)):
            for end, is_above, rises in touching[soil.node]:
                sense = -1 if rises and spring.direction == "y" else 1
                self._spreads[spring.direction][0 if is_above else 1, at, end] = -sense if is_above else sense

    def __call__(self, solution: Solution, stations: int) -> Array:
        """[case, member, station, (N, V, M) and in space (Vy, T, Mz)]"""
        forces: Array = solution.along(self._members, stations) / self.divisors[:, None, None]
        if self.springs:
            pushes = solution.spring_forces[:, self.springs]
            above = pushes * self.above
            for at, (freedoms, weights), curve in self._uneven:
                nodes, ways = np.divmod(freedoms[0], solution.displacements.shape[-1])
                above[:, at] = np.interp(solution.displacements[:, nodes, ways] @ weights[0], *curve)
            forces += self._spread(above, pushes - above, stations)
        return forces

    def per_unit_push(self, stations: int) -> Array:
        """What the soil above each spring's node adds, and that below: [2, spring, (member, station, force)]."""
        units = np.split(np.eye(2 * len(self.springs)), 2, axis=1)
        return self._spread(units[0], units[1], stations).reshape(2, len(self.springs), -1)

    def _spread(self, above: Array, below: Array, stations: int) -> Array:
        s, added = np.linspace(0, 1, stations), np.zeros((len(above), len(self._members), stations, self._width))
        cubic = np.array([s * (1 - s) ** 2, s**3 - s**2])
        quadratic = np.array([(1 - s) * (1 - 2 * s), s * (2 * s - 1)])
        for direction, spread in self._spreads.items():
            v, m = _BENDING[direction]
            shears = (above @ spread[0] + below @ spread[1]).reshape(len(added), -1, 2) / self.divisors[:, None]
            added[..., m], added[..., v] = _times(shears * self._lengths, cubic), _times(shears, quadratic)
        return added


def _times(values: Array, matrix: Array) -> Array:
    """As one product, which is much quicker than a stack of small ones."""
    return (values.reshape(-1, len(matrix)) @ matrix).reshape(*values.shape[:-1], -1)


@dataclass(frozen=True)
class Model:
    """A solved frame with what its parts stand for."""

    structure: Structure
    solution: Solution
    _along: dict[str, Array] = field(default_factory=dict, init=False, repr=False, compare=False)

    @cached_property
    def _parts(self) -> dict[str, list[int]]:
        return parts_of(self.structure)

    @property
    def parts(self) -> list[str]:
        return list(self._parts)

    def combinations(self, limit_state: str) -> list[int]:
        """Positions among the solution's cases, for "ultimate" or "serviceability"."""
        frame = self.solution.frame
        return [at for at, found in enumerate(frame.combinations, len(frame.cases)) if found.limit_state == limit_state]

    @property
    def reported_cases(self) -> list[str]:
        """The load cases that mean something alone, and the three states."""
        frame = self.solution.frame
        return [
            *(case.name for case in frame.cases if case.alone),
            *(name for name in STATES if name in frame.case_names),
        ]

    def movement(self, end: str) -> Array:
        """The deck end's movement into its fill, in every case."""
        index, girders = self.solution.frame.node_index, self.structure.girders
        moved: Array = self.solution.displacements[:, [index[girder.tops[end]] for girder in girders], 0] @ [
            girder.share for girder in girders
        ]
        return -moved if end == "left" else moved

    def along(self, part: str) -> Array:
        """The forces along a part, as `PartForces` reads them: [case, member, station, force]."""
        if part not in self._along:
            reader = PartForces(self.structure, self.solution.frame, part, self._parts[part])
            self._along[part] = reader(self.solution, STATIONS)
            self._along[part].flags.writeable = False
        return self._along[part]

    @cached_property
    def _deck_results(self) -> dict[str, Array]:
        return deck_totals(self.structure, self.solution)

    def deck_results(self) -> dict[str, Array]:
        """The deck's forces in every case. Axial force is at the left end; midspan is that of the longest span."""
        return dict(self._deck_results)
