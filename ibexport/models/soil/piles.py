"""Piles, and their p-y curves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from ...frame.curves import Branch, Curve
from ...methods import py_curves
from .ground import Ground, Profile
from .nodes import BEST, NodeSoil, SoilBound
from .py_branches import FAMILIES, Place

_SOCKET_NODES = (0.125, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0)  # widths into rock, where moment and shear change fast


@dataclass(frozen=True)
class PileGroup:
    """The piles under one support. Section properties are for one pile."""

    count: float  # in each row
    length: float
    modulus: float
    width: float  # that faces the soil
    depth: float  # of the section, in the plane of bending
    area: float
    inertia: float  # for movement along the bridge
    inertia_across: float
    multipliers: tuple[float, ...] = (1.0,)  # of each row, from the leading one back
    row_spacing: float = 0.0
    pinned: bool = False  # at the head
    sleeve: float = 0.0  # length below the head that has no soil
    axial_stiffness: float | None = None  # under each tip; None if it is held
    slope_towards: int = 0  # the sign of X in which the ground falls, or 0
    slope_depth: float = 0.0  # below which the slope has no effect
    rakes: tuple[float, ...] = ()  # of each row from -X to +X, or none: the tip's X over its depth
    torsion: float = 0.0
    multipliers_across: tuple[float, ...] = (1.0,)  # of the piles of a row, from the leading one; the last repeats
    concrete: bool = False
    stiffness_factor: float | None = None  # which both second moments include
    plastic_moment: float | None = None  # of a steel pile whose strength is known, with no axial force
    plastic_moment_across: float | None = None
    squash_load: float | None = None

    @property
    def rows(self) -> int:
        return len(self.multipliers)

    @property
    def rigidity(self) -> float:
        return self.modulus * self.inertia

    def rake(self, row: int) -> float:
        """Rows count from 0, towards +X."""
        return self.rakes[row] if self.rakes else 0.0

    def row_multipliers(self, row: int) -> tuple[float, float]:
        """As the group moves towards +X, and towards -X."""
        return self.multipliers[-1 - row], self.multipliers[row]

    def multiplier_across(self, place: int) -> float:
        """As the group moves across the bridge. The leading pile of a row has place 1."""
        return self.multipliers_across[min(place, len(self.multipliers_across)) - 1]


@dataclass(frozen=True)
class Embankment:
    """The fill behind an abutment, as ground above its piles."""

    side: int  # the sign of X on which it lies
    height: float
    stress: float
    confines: tuple[int, ...] = ()  # the directions in which it does so in every bound


class PileSoil:
    """p-y curves of one pile of a group. Depths are vertical, and resistance is horizontal."""

    def __init__(self, group: PileGroup, ground: Ground, embankment: Embankment | None = None) -> None:
        self.group, self.ground, self.profile, self.embankment = group, ground, Profile(ground), embankment
        self.length, self.sleeve = group.length, group.sleeve
        self.breaks = [*self.profile.breaks, self.sleeve, group.slope_depth - self.profile.cover, *self._sockets()]
        self.curve = lru_cache(maxsize=None)(self._curve)
        self.branch = lru_cache(maxsize=None)(self._branch)

    def is_like(self, other: "PileSoil") -> bool:
        return (self.group, self.ground, self.embankment) == (other.group, other.ground, other.embankment)

    @cached_property
    def across(self) -> "PileSoil":
        """The same pile as it moves across the bridge, where the ground is level."""
        group = self.group
        turned = replace(
            group,
            width=group.depth,
            depth=group.width,
            inertia=group.inertia_across,
            inertia_across=group.inertia,
            plastic_moment=group.plastic_moment_across,
            plastic_moment_across=group.plastic_moment,
            slope_towards=0,
        )
        around = self.embankment is not None and len(self.embankment.confines) == 2
        return PileSoil(turned, self.ground, self.embankment if around else None)

    def _sockets(self) -> list[float]:
        layers = zip(self.profile.bottoms, self.ground.layers, strict=True)
        tops = {
            max(self.profile.rock_surface(bottom), self.sleeve) for bottom, layer in layers if layer.soil == "weak_rock"
        }
        return [top + widths * self.group.depth for top in sorted(tops) for widths in _SOCKET_NODES]

    def nodes(self, depths: Sequence[float], bound: SoilBound = BEST) -> list[NodeSoil]:
        """One pile's springs at rising depths below its head, before row multipliers. They cover its whole length."""
        return self.profile.lump(
            depths, self.sleeve, self.length, lambda depth, inside: self.curve(depth, inside, bound)
        )

    def _curve(self, depth: float, inside: float, bound: SoilBound = BEST) -> Curve:
        embankment = self.embankment
        if bound == BEST:
            return self._sloping(depth, inside, embankment.confines if embankment else ())
        best = self.curve(depth, inside, BEST)
        if bound.upper and embankment:
            return bound.on(self._sloping(depth, inside, (*embankment.confines, embankment.side)), best)
        return bound.on(best)

    def _sloping(self, depth: float, inside: float, confined: tuple[int, ...]) -> Curve:
        group, branches = self.group, {way: self.branch(depth, inside, way in confined) for way in (1, -1)}
        if group.slope_towards:
            share = py_curves.slope_multiplier(depth + self.profile.cover, group.slope_depth)
            branches[group.slope_towards] = branches[group.slope_towards].scaled(share)
        return Curve(branches[1], branches[-1])

    def _branch(self, depth: float, inside: float, confined: bool = False) -> Branch:
        """p against y in level ground, whose surface is the top of the embankment if the pile is confined."""
        profile, layer = self.profile, self.profile.soil(depth, inside)
        cover, stress = profile.cover, profile.stress(depth)
        if confined and self.embankment:  # the ground that covers the heads is a part of it
            cover, stress = (
                max(cover, self.embankment.height),
                stress + max(self.embankment.stress - profile.stress(0), 0),
            )
        in_rock = depth - profile.rock_surface(inside) if layer.soil == "weak_rock" else 0.0
        place = Place(
            self.ground, layer, self.group.width, depth, depth + cover, in_rock, stress, inside > profile.water
        )
        return FAMILIES[layer.soil](place)
