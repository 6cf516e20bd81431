"""The structures of the space models. Stages, backfill and cases are those of the plane ones."""

import math
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, replace

from ...frame.curves import Branch, Curve
from ...frame.model import LoadCase, NodeLoad
from ...frame.solver import solve
from ...methods.backwall import skew_reduction
from ..joints import Joints, cast_joints, joint_loads
from ..mesh import PIER_MEMBERS, standing_depths, wall_depths
from ..soil.backfill import BackfillLaw, nodal_shares
from ..soil.nodes import BEST, SoilBound
from ..structure import Structure
from .abutments import Abutments
from .description import WallFriction
from .raised_slab import in_plane
from .wet_slab import hardening_loads, with_wet_slab


@dataclass(frozen=True)
class SpaceJoints(Joints):
    hardening: tuple[NodeLoad, ...]


class SpaceAssembly(Abutments):
    friction: Mapping[str, WallFriction] = {}  # by end; none unless it is `with_friction`

    def with_friction(self, friction: Mapping[str, WallFriction]) -> "SpaceAssembly":
        """The same nodes and members, with friction along the walls."""
        rough = copy(self)
        rough.friction = friction
        return rough

    def node_count(self) -> int:
        """About how many nodes the springs model has. Nothing is built to find it."""
        layout, lines = self.layout, len(self.grid.ys)
        walls = sum(2 * len(wall_depths(layout, end)[0]) for end in layout.filled)
        walls += sum(len(standing_depths(layout, end)) for end, wall in layout.walls.items() if wall.standing)
        columns = sum(pier.columns for pier in layout.piers.values()) * (PIER_MEMBERS * self.refinement + 1)
        groups = ((soil.group, len(self.pile_depths(name))) for name, soil in layout.piles.items())
        piles = sum(group.rows * group.count * nodes for group, nodes in groups)
        deck = self.grid.plan.node_count * (1 + (len(self.grid.bearing_lines) / lines if self.grid.slab else 0))
        return round(deck + lines * (walls + len(layout.piers)) + columns + piles)

    def _real(self, bound: SoilBound) -> Structure:
        joints = {end for end, wall in self.layout.walls.items() if wall.type == "jointed"}
        angles = {name: skew for name, skew in self.grillage.skews.items() if name not in joints}
        structure = Structure(space=True, angles=angles)
        self.grid.add_to(structure)
        for name, pier in self.layout.piers.items():
            self._add_columns(structure, name, pier, bound)
        for end in self.layout.walls:
            self._add_end(structure, end, bound)
        wings = self.grillage.wings
        if loads := tuple(load for end in wings for load in self._add_wings(structure, end, wings[end])):
            structure.own_cases.append(LoadCase("earth_wings", "Earth pressure on the wing walls", loads))
        return structure

    def _plain_weight(self, structure: Structure) -> LoadCase:
        """What comes with the deck's own weight stands on the girders, and not on an overhang."""
        lines = [replace(structure.girders[at], share=self.grid.bearing_share(at)) for at in self.grid.bearing_lines]
        return super()._plain_weight(replace(structure, girders=lines))

    def _joints(self, bound: SoilBound) -> Joints:
        real = self.real(bound)
        slab = {member.name for member in real.members if member.part in ("deck_across", "edge_1", "edge_2")}
        slab |= {member.name for member in real.members if member.name == in_plane(member.end)}
        wet = with_wet_slab(real, slab)
        weight = self._plain_weight(wet)
        joints = cast_joints(wet, self.layout.deck, weight)
        if self.layout.floats:
            self._hold_floating(wet, self.layout.deck.length / 2)
        weight = replace(weight, loads=weight.loads + joint_loads(wet, joints))
        hardening = hardening_loads(solve(wet.frame("early_weight", "", [weight])), slab)
        return SpaceJoints(joints.kinks, joints.warmings, hardening)

    def weight_case(self, structure: Structure) -> LoadCase:
        case = super().weight_case(structure)
        if not self.layout.deck.early_weight:
            return case
        joints = self.joints(structure.bound)
        assert isinstance(joints, SpaceJoints)
        description = f"{case.description}. Nodal loads keep it off the wet slab"
        return replace(case, description=description, loads=case.loads + joints.hardening)

    def _hold_floating(self, structure: Structure, fixed_point: float) -> None:
        inner = [name for span in structure.girders[self._middle_line("left")].spans for name in span[:-1]]
        places = {node.name: node.x for node in structure.nodes}
        structure.hold(min(inner, key=lambda name: round(abs(places[name] - fixed_point), 6)), "x")

    def without_backfill(self, fixed_point: float) -> Structure:
        """Friction turns the fill's thrust towards the line of the deck, as far as it can."""
        structure = super().without_backfill(fixed_point)
        for end, friction in self.friction.items():
            needed = math.tan(math.radians(structure.angles[end]))
            drag = -math.copysign(min(abs(needed), friction.coefficient), needed)
            structure.strips[end] = tuple(replace(strip, drag=drag) for strip in structure.strips[end])
        return structure

    def with_backfill(
        self, laws: Mapping[str, BackfillLaw], bound: SoilBound = BEST, anchored: bool = True
    ) -> Structure:
        """Friction is a spring along the wall at each node, which slips at its share of the highest pressure's."""
        own = {
            end: replace(law, skew_reduction=skew_reduction(abs(self.grillage.skews[end]))) for end, law in laws.items()
        }
        structure = super().with_backfill(own, bound, anchored)
        for end, friction in self.friction.items():
            if friction.pressure is None:
                continue
            for strip in structure.strips[end]:
                stations = [station for station in strip.stations if station.depth <= self.layout.walls[end].height]
                forces = nodal_shares(friction.pressure, [station.depth for station in stations])
                for at, (station, force) in enumerate(zip(stations, forces, strict=True)):
                    if force > 0:
                        grip = Branch(((friction.slip, friction.coefficient * strip.width * force),))
                        name, angle = f"{strip.part}_drag_{at}", structure.angles[end]
                        structure.springs.append(Curve(grip, grip).spring(name, station.node, "y", angle=angle))
        return structure
