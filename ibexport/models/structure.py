"""A frame being put together, with what its members and springs stand for."""

import math
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from ..frame.members import Array, Indices
from ..frame.model import Combination, Direction, Frame, LoadCase, Member, Node, Section, Spring, Support
from ..frame.solution import Solution
from ..methods.diagram import Diagram
from .soil.nodes import BEST, NodeSoil, SoilBound


@dataclass(frozen=True)
class Station:
    """A node of a wall or pile. Depth is below the top of the deck for a wall, and below the head for a pile."""

    node: str
    depth: float


@dataclass(frozen=True)
class Girder:
    """A line of members along the deck. A plane frame has one, which is the whole deck."""

    part: str
    spans: tuple[tuple[str, ...], ...]  # each span's members, from left to right
    tops: Mapping[str, str]  # its node at "left", "pier_1", ..., "right"
    share: float = 1.0  # of the deck's width
    y: float = 0.0  # from the centreline

    def by_span(self, members: Indices) -> list[Indices]:
        """An array with a row for each of its members, cut at the piers."""
        return np.split(members, np.cumsum([len(span) for span in self.spans[:-1]]))


@dataclass(frozen=True)
class WallStrip:
    """A line of members down a wall, each named after its lower node. A plane frame has one at each end."""

    stations: tuple[Station, ...]  # from the top down
    width: float  # along the wall
    drag: float = 0.0  # friction along a skew wall, as a share of the earth's pressure
    part: str = ""  # if it is a part of its own


@dataclass(frozen=True)
class Standing:
    """A standing wall, with the pressures that it always has."""

    strips: tuple[WallStrip, ...]
    earth: Diagram | None
    water: Diagram | None


@dataclass(frozen=True)
class Bearing:
    """Under one girder. With no link, the girder's node is itself held."""

    top: str
    seat: str | None = None
    link: str | None = None  # the member from the seat up to the top


@dataclass(frozen=True)
class Anchor:
    """The far end of a short stiff link, on which a spring acts. Warming the link moves the spring's origin.

    The link is named after this node.
    """

    name: str
    node: str  # of the wall
    spring: str  # which is absent if the soil has no resistance there
    end: str  # "left" or "right"
    side: int  # the link runs this way along the wall's normal
    slides: bool = False  # its spring is friction under a pad, not fill


@dataclass(frozen=True)
class SoilSpring:
    """A spring that lumps the soil along a wall or pile."""

    spring: str
    node: str  # of the wall or pile, even if the spring is on an anchor
    part: str
    soil: NodeSoil  # for the whole width, or all the piles of the row


@dataclass
class Structure:
    """The top of the deck is at Z = 0, and the left abutment at X = 0.

    Walls and piles run up at the left end and at piers, and down at the right end, so that a positive moment in an
    abutment always stretches the face towards the span.
    """

    nodes: list[Node] = field(default_factory=list)
    members: list[Member] = field(default_factory=list)
    supports: list[Support] = field(default_factory=list)
    springs: list[Spring] = field(default_factory=list)
    girders: list[Girder] = field(default_factory=list)  # across the deck, with Y rising
    strips: dict[str, tuple[WallStrip, ...]] = field(default_factory=dict)  # of each end's wall
    feet: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the nodes at the foot of each wall and pier
    soil: list[SoilSpring] = field(default_factory=list)
    counts: dict[str, float] = field(default_factory=dict)  # the piles that one member of a part stands for
    bearings: dict[str, tuple[Bearing, ...]] = field(default_factory=dict)  # by support, one for each girder
    standing: dict[str, Standing] = field(default_factory=dict)  # by end; `feet` are then its feet
    anchors: list[Anchor] = field(default_factory=list)
    bound: SoilBound = BEST  # of its soil
    space: bool = False  # the rest is for space frames
    angles: dict[str, float] = field(default_factory=dict)  # of each skew support's normal from +X, in degrees
    across: dict[str, float] = field(default_factory=dict)  # cross members' shares of the deck's uniform temperature
    cross_members: list[str] = field(default_factory=list)  # those that take the deck's gradients
    slab_height: float = 0.0  # of those members above the deck's centroid
    groups: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the parts that make up "deck", "left_wall"...
    widths: dict[str, float] = field(default_factory=dict)  # of members whose forces are reported per metre
    own_cases: list[LoadCase] = field(default_factory=list)  # that only this geometry has

    @property
    def spans(self) -> tuple[tuple[str, ...], ...]:
        """Of the middle girder, as are `tops`, `bases` and `walls`."""
        return self.girders[len(self.girders) // 2].spans

    @property
    def tops(self) -> Mapping[str, str]:
        return self.girders[len(self.girders) // 2].tops

    @property
    def bases(self) -> dict[str, str]:
        return {name: feet[len(feet) // 2] for name, feet in self.feet.items()}

    @property
    def walls(self) -> dict[str, tuple[Station, ...]]:
        return {end: strips[len(strips) // 2].stations for end, strips in self.strips.items()}

    def copy(self) -> "Structure":
        return replace(self, **{name: copy(items) for name, items in vars(self).items()})

    def normal(self, support: str) -> tuple[float, float]:
        """X and Y of the unit vector at right angles to a support, towards +X."""
        angle = math.radians(self.angles.get(support, 0.0))
        return math.cos(angle), math.sin(angle)

    def bearing_loads(self, solution: Solution, support: str) -> Array:
        """The downward force on each of a support's bearings: [case, bearing]."""
        frame = solution.frame
        return np.stack(
            [
                -solution.forces[:, frame.member_index[bearing.link], 0, 0]
                if bearing.link
                else solution.reactions[:, frame.node_index[bearing.top], 1]
                for bearing in self.bearings[support]
            ],
            axis=1,
        )

    def add_node(self, name: str, x: float, z: float, y: float = 0.0) -> Node:
        self.nodes.append(Node(name, x, z, y))
        return self.nodes[-1]

    def node(self, name: str) -> Node:
        return next(node for node in self.nodes if node.name == name)

    def hang(
        self,
        top: Node,
        name: str,
        levels: Iterable[float],
        section: Section,
        *,
        part: str = "",
        runs_down: bool = False,
        hinged: bool = False,
        roll: float = 0.0,
        rake: tuple[float, float] = (0.0, 0.0),
    ) -> list[Node]:
        """Add a line of members below a node, down through these levels. Gives its nodes from the top.

        `rake` is its run along X and Y for each metre of depth.
        """
        nodes = [top]
        for at, z in enumerate(levels, 1):
            nodes.append(self.add_node(f"{name}_{at}", top.x + rake[0] * (top.z - z), z, top.y + rake[1] * (top.z - z)))
        for at, (upper, lower) in enumerate(pairwise(nodes), 1):
            start, end = (upper, lower) if runs_down else (lower, upper)
            hinge = hinged and at == 1
            self.members.append(
                Member(
                    f"{name}_{at}",
                    start.name,
                    end.name,
                    section,
                    part or name,
                    hinge and runs_down,
                    hinge and not runs_down,
                    roll,
                )
            )
        return nodes

    def hold(self, node: str, *ways: Direction) -> None:
        self.supports.append(Support(node, ways))

    def add_soil(
        self,
        name: str,
        part: str,
        nodes: Sequence[str],
        soils: Sequence[NodeSoil],
        direction: Direction = "x",
        angle: float = 0.0,
    ) -> None:
        for at, (node, soil) in enumerate(zip(nodes, soils, strict=True)):
            if soil.curve.acts:
                self.springs.append(soil.curve.spring(f"{name}_{at}", node, direction, angle=angle))
                self.soil.append(SoilSpring(f"{name}_{at}", node, part, soil))

    def frame(
        self, name: str, description: str, cases: Iterable[LoadCase], combinations: Iterable[Combination] = ()
    ) -> Frame:
        held: dict[str, tuple[Direction, ...]] = {}
        for support in self.supports:
            held[support.node] = held.get(support.node, ()) + support.held
        supports = tuple(Support(node, tuple(dict.fromkeys(ways))) for node, ways in held.items())
        return Frame(
            name,
            description,
            tuple(self.nodes),
            tuple(self.members),
            supports,
            tuple(self.springs),
            tuple(cases),
            tuple(combinations),
            space=self.space,
        )
