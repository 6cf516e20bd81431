"""A plane or space frame, in kN, m and °C, that every frame program can hold.

X runs to the right, Z up and Y into the page. Rotations and moments are right-handed, so a positive `ry` or `my` is
clockwise in elevation and a positive `rz` or `mz` is anticlockwise in plan. A plane frame lies in the X-Z plane and
leaves every field that is marked "space" at its default.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, TypeAlias

Direction: TypeAlias = Literal["x", "z", "ry", "y", "rx", "rz"]
DIRECTIONS: tuple[Direction, ...] = ("x", "z", "ry")  # of a plane frame
SPACE_DIRECTIONS: tuple[Direction, ...] = (*DIRECTIONS, "y", "rx", "rz")
TURNED_PAIRS: tuple[tuple[Direction, Direction], ...] = (("x", "y"), ("rx", "ry"))  # what an angle in plan mixes
Release: TypeAlias = Literal["T", "Mz"]
CaseKind: TypeAlias = Literal["permanent", "variable", "temperature", "seismic"]
LimitState: TypeAlias = Literal["ultimate", "serviceability"]


@dataclass(frozen=True, slots=True)
class Node:
    name: str
    x: float
    z: float
    y: float = 0.0  # space

    @property
    def xyz(self) -> tuple[float, float, float]:
        return self.x, self.y, self.z


@dataclass(frozen=True, slots=True)
class Section:
    """Euler-Bernoulli, with uniform torsion: there is no shear deformation and no restraint of warping.

    `depth` only turns a gradient into a difference of temperature.
    """

    name: str
    modulus: float
    area: float
    inertia: float  # about local y: it carries M
    depth: float
    expansion_coefficient: float
    weight: float  # per length
    inertia_z: float = 0.0  # space, where it must be positive: about local z, it carries Mz
    torsion: float = 0.0  # space, where it must be positive: the constant J
    poisson: float = 0.2  # gives the shear modulus, which only torsion uses

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))


@dataclass(frozen=True, slots=True)
class Member:
    """Local x runs from the start to the end, and x, y, z are right-handed. Before any roll:

    - a member with no run along Y (every vertical one, and every one of a plane frame) has local y along +Y, so its
      local z is 90° anticlockwise from x in elevation: up if it runs along +X, and along -X if it runs upwards;
    - any other member has local y level and local z upwards.

    `roll` then turns y and z about x, right-handed: anticlockwise in plan for a member that runs upwards, and
    clockwise for one that runs down. `axes.roll_towards` finds the roll that points local z a given way.

    N is positive in tension. M is positive with tension on the local -z face, and V = dM/dx. Mz is positive with
    tension on the local -y face, and Vy = dMz/dx. T is positive where the twist about x grows along x.

    A hinge frees M alone. A ball joint is a hinge with the releases ("T", "Mz"); a pin that cannot spin has ("Mz",).
    """

    name: str
    start: str
    end: str
    section: Section
    part: str = ""  # such as "deck" or "left_wall"
    hinge_start: bool = False
    hinge_end: bool = False
    roll: float = 0.0  # space: degrees
    release_start: tuple[Release, ...] = ()  # space
    release_end: tuple[Release, ...] = ()  # space

    @property
    def freed(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Which of "M", "T" and "Mz" are zero by release, at the start and at the end.

        T is never listed at both: once is enough, and programs refuse a member that can spin.
        """
        end = tuple(force for force in self.release_end if force != "T" or "T" not in self.release_start)
        return ("M",) * self.hinge_start + self.release_start, ("M",) * self.hinge_end + end


@dataclass(frozen=True, slots=True)
class Support:
    node: str
    held: tuple[Direction, ...]  # in the global axes


@dataclass(frozen=True)
class Spring:
    """An elastic spring from a node to the ground.

    `points` are (displacement, resisting force) with displacement rising. They include the origin and a point on each
    side of it, and the end slopes carry on. A positive force opposes a positive displacement.

    `angle` turns the axes of `direction` about Z, anticlockwise in plan: "x" then acts along (cos, sin, 0) and "y"
    along (-sin, cos, 0), and "rx" and "ry" act about those. Programs give a node one set of axes, so all of a node's
    springs but those in "z" and "rz" must share one angle. If it is not zero, the node is held in both or neither of
    "x" and "y", and likewise of "rx" and "ry": for a skew support, use a stiff spring.
    """

    name: str
    node: str
    direction: Direction
    points: tuple[tuple[float, float], ...]
    angle: float = 0.0  # space: degrees

    @classmethod
    def linear(cls, name: str, node: str, direction: Direction, stiffness: float, angle: float = 0.0) -> Spring:
        return cls(name, node, direction, ((-1.0, -stiffness), (0.0, 0.0), (1.0, stiffness)), angle)

    @classmethod
    def one_way(
        cls, name: str, node: str, direction: Direction, stiffness: float, side: int, angle: float = 0.0
    ) -> Spring:
        """A spring that resists only displacement with the sign of `side`."""
        points = ((-1.0, min(side, 0) * stiffness), (0.0, 0.0), (1.0, max(side, 0) * stiffness))
        return cls(name, node, direction, points, angle)

    @cached_property
    def slopes(self) -> tuple[float, ...]:
        return tuple(_slopes(self.points))

    @cached_property
    def is_linear(self) -> bool:
        first = next(slopes := _slopes(self.points))
        return all(slope == first for slope in slopes)

    @cached_property
    def stiffness(self) -> float:
        """The greater of the slopes at the origin or, if both are zero (a gap), the greatest slope."""
        origin = bisect_left(self.points, (0.0,))
        return max(_slopes(self.points[origin - 1 : origin + 2])) or max(self.slopes)


def _slopes(points: Iterable[tuple[float, float]]) -> Iterator[float]:
    return ((f1 - f0) / (d1 - d0) for (d0, f0), (d1, f1) in pairwise(points))


@dataclass(frozen=True, slots=True)
class NodeLoad:
    """In the global axes, whatever the angle of the node's springs."""

    node: str
    fx: float = 0.0
    fz: float = 0.0
    my: float = 0.0
    fy: float = 0.0  # space
    mx: float = 0.0  # space
    mz: float = 0.0  # space

    @property
    def components(self) -> tuple[float, ...]:
        """In the order of SPACE_DIRECTIONS."""
        return self.fx, self.fz, self.my, self.fy, self.mx, self.mz

    def scaled(self, factor: float) -> NodeLoad:
        return NodeLoad(self.node, *(factor * value for value in self.components))


@dataclass(frozen=True, slots=True)
class LineLoad:
    """Force per length of member in a global direction, varying linearly over the whole member."""

    member: str
    direction: Literal["x", "z", "y"]
    start: float
    end: float

    def scaled(self, factor: float) -> LineLoad:
        return LineLoad(self.member, self.direction, factor * self.start, factor * self.end)


@dataclass(frozen=True, slots=True)
class Temperature:
    """`uniform` is the rise at the centroid. `gradient` is per metre, positive when the local +z face is warmer."""

    member: str
    uniform: float = 0.0
    gradient: float = 0.0

    def scaled(self, factor: float) -> Temperature:
        return Temperature(self.member, factor * self.uniform, factor * self.gradient)


@dataclass(frozen=True, slots=True)
class PointLoad:
    """A force along +Z (so a wheel's is negative), at `share` of the member's length from its start.

    At 0 or 1 it acts just inside the member: it is in that end's shear, and not in the neighbour's.
    """

    member: str
    share: float
    fz: float

    def __post_init__(self) -> None:
        if not 0 <= self.share <= 1:
            raise ValueError(f"A point load on member '{self.member}' is at {self.share} of its length, not 0 to 1.")

    def scaled(self, factor: float) -> PointLoad:
        return PointLoad(self.member, self.share, factor * self.fz)


Load: TypeAlias = NodeLoad | LineLoad | Temperature | PointLoad


@dataclass(frozen=True)
class LoadCase:
    name: str
    description: str
    loads: tuple[Load, ...] = ()
    self_weight: float = 0.0  # a factor on the members' weight, acting in -Z
    kind: CaseKind = "permanent"
    alone: bool = True  # False if it exists only as a part of combinations: it then gets no secant deck


@dataclass(frozen=True)
class Combination:
    """Factored load cases. With nonlinear springs it is solved as a case of its own, never by adding results."""

    name: str
    description: str
    factors: tuple[tuple[str, float], ...]
    limit_state: LimitState = "ultimate"


@dataclass(frozen=True, eq=False)
class Frame:
    """Names are ASCII letters, digits and underscores; a case's has at most 20.

    Decks number things from 1, in order.
    """

    name: str
    description: str
    nodes: tuple[Node, ...]
    members: tuple[Member, ...]
    supports: tuple[Support, ...] = ()
    springs: tuple[Spring, ...] = ()
    cases: tuple[LoadCase, ...] = ()
    combinations: tuple[Combination, ...] = ()
    space: bool = False

    @property
    def directions(self) -> tuple[Direction, ...]:
        """A node's freedoms, in the order of the components of a solution."""
        return SPACE_DIRECTIONS if self.space else DIRECTIONS

    @cached_property
    def node_angles(self) -> dict[str, float]:
        """The angle of each node whose springs are turned."""
        angles: dict[str, float] = {}
        for spring in self.springs:
            if spring.direction not in ("z", "rz") and angles.setdefault(spring.node, spring.angle) != spring.angle:
                raise ValueError(f"The springs of node '{spring.node}' have different angles.")
        for support in self.supports:
            if angles.get(support.node) and any((a in support.held) != (b in support.held) for a, b in TURNED_PAIRS):
                raise ValueError(f"Node '{support.node}' has turned springs, and is held along one level axis only.")
        return {node: angle for node, angle in angles.items() if angle}

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {node.name: index for index, node in enumerate(self.nodes)}

    @cached_property
    def member_index(self) -> dict[str, int]:
        return {member.name: index for index, member in enumerate(self.members)}

    @cached_property
    def spring_index(self) -> dict[str, int]:
        return {spring.name: index for index, spring in enumerate(self.springs)}

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        return tuple(dict.fromkeys(member.section for member in self.members))

    @cached_property
    def parts(self) -> dict[str, list[int]]:
        """The positions of each part's members."""
        parts: dict[str, list[int]] = {}
        for index, member in enumerate(self.members):
            parts.setdefault(member.part, []).append(index)
        return parts

    @cached_property
    def case_names(self) -> tuple[str, ...]:
        """The load cases, then the combinations."""
        return (*(case.name for case in self.cases), *(combination.name for combination in self.combinations))

    @cached_property
    def is_linear(self) -> bool:
        return all(spring.is_linear for spring in self.springs)

    def node(self, name: str) -> Node:
        return self.nodes[self.node_index[name]]

    def member(self, name: str) -> Member:
        return self.members[self.member_index[name]]

    def length(self, member: Member) -> float:
        start, end = self.node(member.start), self.node(member.end)
        return math.hypot(end.x - start.x, end.z - start.z, end.y - start.y)

    def part(self, name: str) -> list[int]:
        """The positions of a part's members."""
        return list(self.parts.get(name, ()))
