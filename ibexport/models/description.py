"""A bridge's structure in plain numbers: kN, m and degrees. Every frame model is built from a `Layout`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate

from ..frame.model import Direction, Section
from ..methods.diagram import Diagram
from .haunches import Haunches
from .soil.embedded import EmbeddedSoil
from .soil.piles import PileSoil

ENDS = ("left", "right")


@dataclass(frozen=True)
class Deck:
    spans: tuple[float, ...]
    width: float
    centroid: float  # below the top, away from any haunch
    section: Section  # of the whole width, likewise
    early_weight: float = 0.0  # per length, carried on simple spans before the joints are made
    haunches: Haunches | None = None
    early_continuous: bool = False  # the girders that carry the early weight run on over the piers

    @property
    def length(self) -> float:
        return sum(self.spans)

    @property
    def supports(self) -> list[float]:
        """The X of each abutment and pier."""
        return list(accumulate(self.spans, initial=0.0))

    def section_at(self, x: float) -> Section:
        return self.haunches.section_at(x) if self.haunches else self.section

    def centroid_at(self, x: float) -> float:
        return self.haunches.centroid_at(x) if self.haunches else self.centroid

    def depth_at(self, x: float) -> float:
        return self.haunches.depth_at(x) if self.haunches else self.section.depth


@dataclass(frozen=True)
class Foundation:
    """What a wall or pier stands on."""

    base: str | None = None  # "fixed", "pinned", "springs" or "piles"
    springs: Mapping[Direction, float] = field(default_factory=dict)  # of the whole footing
    friction: float | None = None  # under a sliding pad
    piles: PileSoil | None = None


@dataclass(frozen=True)
class StandingWall:
    """The wall under a semi-integral end's bearings. Its pressures act below the end screen, and do not vary."""

    height: float  # below the soffit
    thickness: float
    rigidity: float  # per metre of wall
    earth: Diagram | None = None  # at rest, at depths below the top of the deck
    water: Diagram | None = None


@dataclass(frozen=True)
class Wall:
    type: str  # as abutments.type
    height: float  # retained, from the top of the deck
    thickness: float
    modulus: float
    rigidity: float  # per metre of wall
    unit_weight: float
    foundation: Foundation = Foundation()  # at a semi-integral end, that of the standing wall
    bearing_stiffness: float | None = None  # of a semi-integral or jointed end; None if they slide
    embedded: EmbeddedSoil | None = None
    bearing_friction: float | None = None  # of sliding bearings
    standing: StandingWall | None = None
    rigid_joint: float = 0.0  # the share of it, from the deck's centroid down to the soffit, that does not bend

    @property
    def on_bearings(self) -> bool:
        return self.type in ("semi_integral", "jointed")


@dataclass(frozen=True)
class Pier:
    """All the columns of a pier together."""

    connection: str  # as piers.connection
    height: float  # below the soffit
    modulus: float
    area: float
    inertia: float
    depth: float  # along the bridge
    unit_weight: float
    foundation: Foundation
    columns: float = 1.0
    bearing_stiffness: float | None = None  # None if they slide
    bearing_friction: float | None = None  # of sliding bearings

    @property
    def holds_the_deck(self) -> bool:
        """Whether it resists the deck's movement along the bridge."""
        if self.connection == "bearings" and self.bearing_stiffness is None:
            return False
        piles = self.foundation.piles
        turns = self.foundation.base == "pinned" or (piles is not None and piles.group.pinned and piles.group.rows == 1)
        return self.connection == "monolithic" or not turns


@dataclass(frozen=True)
class Leg:
    """What stands for one metre of wall and its fill in the equivalent model."""

    height: float
    rigidity: float
    spring: float


@dataclass(frozen=True)
class PointWeight:
    """A load across the whole deck, such as a diaphragm."""

    x: float
    force: float
    early: bool  # it comes with the deck's own weight, and not with the surfacing


@dataclass(frozen=True)
class Resting:
    """A weight on a support, shared among its nodes."""

    force: float
    offset: float = 0.0  # along X, from the support's centreline


@dataclass(frozen=True)
class Weights:
    """Permanent loads that are neither the members' own weight nor uniform surfacing. Mappings are by support."""

    barriers: float | None = None  # per length, both edges together
    points: tuple[PointWeight, ...] = ()
    approach_slabs: Mapping[str, Resting] = field(default_factory=dict)  # on the deck's ends
    heads: Mapping[str, float] = field(default_factory=dict)  # crossheads, on the piers' tops
    footings: Mapping[str, Resting] = field(default_factory=dict)  # and pile caps, at the feet
    fill: Mapping[str, Resting] = field(default_factory=dict)  # over heels, at the feet


@dataclass(frozen=True)
class Layout:
    deck: Deck
    walls: Mapping[str, Wall]  # "left" and "right"
    piers: Mapping[str, Pier] = field(default_factory=dict)  # "pier_1" and so on, from the left
    refinement: int = 1  # every member is divided into this many
    span_members: int = 8  # before refinement; even, so that midspan is a node
    weights: Weights = field(default_factory=Weights)
    settlement: float | None = None  # of each support in turn, after any relaxation by creep

    @property
    def filled(self) -> dict[str, Wall]:
        """The ends that retain fill, which a jointed one does not."""
        return {end: wall for end, wall in self.walls.items() if wall.type != "jointed"}

    @property
    def pads(self) -> dict[str, float]:
        """The coefficient of friction under each sliding pad."""
        return {end: wall.foundation.friction for end, wall in self.walls.items() if wall.foundation.friction}

    @property
    def bearing_frictions(self) -> dict[str, float]:
        supports: dict[str, Wall | Pier] = {**self.walls, **self.piers}
        return {name: each.bearing_friction for name, each in supports.items() if each.bearing_friction}

    @property
    def foundations(self) -> dict[str, Foundation]:
        """Of every support, from left to right."""
        inner = {name: pier.foundation for name, pier in self.piers.items()}
        return {"left": self.walls["left"].foundation, **inner, "right": self.walls["right"].foundation}

    @property
    def piles(self) -> dict[str, PileSoil]:
        return {name: foundation.piles for name, foundation in self.foundations.items() if foundation.piles}

    @property
    def rests_on_soil(self) -> bool:
        """Whether any support has springs of natural ground."""
        founded = any(each.piles or each.springs for each in self.foundations.values())
        return founded or any(wall.embedded for wall in self.walls.values())

    @property
    def floats(self) -> bool:
        """Whether nothing but backfill and friction holds the deck along its length."""
        sliding = (
            wall.type == "bank_pad" or (wall.on_bearings and wall.bearing_stiffness is None)
            for wall in self.walls.values()
        )
        return all(sliding) and not any(pier.holds_the_deck for pier in self.piers.values())
