"""What the feet of a space frame stand on: footings, or single piles with springs both ways."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from ...frame.axes import roll_towards
from ...frame.model import SPACE_DIRECTIONS, Direction, Member, Node, Section, Spring
from ..assembly import Assembly
from ..description import Layout
from ..geometry import RIGID
from ..soil.nodes import NodeSoil, SoilBound
from ..structure import Structure
from ..weights import foot_shares
from .deck import DeckGrid
from .description import Grillage
from .sections import POISSON

SAME_PLACE = 0.03  # m: a pile or column that is nearer than this to a node stands on it


def evenly(count: int, length: float, spacing: float | None) -> list[float]:
    """Places on both sides of zero. By default each is in the middle of an equal share of a length."""
    return [(at - (count - 1) / 2) * (length / count if spacing is None else spacing) for at in range(count)]


class Foundations(Assembly):
    def __init__(self, layout: Layout, surfacing: float | None, grillage: Grillage) -> None:
        self.grillage, self.grid = grillage, DeckGrid(layout, grillage)
        super().__init__(layout, surfacing)
        self._pile_soils = lru_cache(maxsize=None)(self._scaled_soils)

    def place(self, support: str, along: float, square: float = 0.0) -> tuple[float, float]:
        """X and Y of a point, from the middle of a support: along it towards +Y, and square to it towards +X."""
        line = self.grid.supports[support]
        cos, sin = line.normal
        return line.x + square * cos - along * sin, square * sin + along * cos

    def _stand(self, structure: Structure, name: str, feet: Sequence[Node], above: Section, bound: SoilBound) -> None:
        foundation = self.layout.foundations[name]
        structure.feet[name] = tuple(foot.name for foot in feet)
        if foundation.piles:
            self._add_single_piles(structure, name, feet, bound)
        elif foundation.base == "springs":
            self._spring_feet(structure, name, ("x", "y", "z", "ry"), bound)
        else:
            held: tuple[Direction, ...] = SPACE_DIRECTIONS if foundation.base == "fixed" else ("x", "z", "y", "rz")
            for foot in feet:
                structure.hold(foot.name, *held)
        if name in self.layout.piers and foundation.base in ("springs", "pinned"):
            # The footing is long, so a column cannot rock along it or spin on it.
            stiff = RIGID * above.modulus * above.inertia_z / self.layout.piers[name].height
            ways: tuple[Direction, ...] = ("rx", "rz") if foundation.base == "springs" else ("rx",)
            angle = structure.angles[name]
            structure.springs += [
                Spring.linear(f"{foot.name}_{way}", foot.name, way, stiff, angle) for foot in feet for way in ways
            ]

    def _spring_feet(self, structure: Structure, name: str, ways: Sequence[Direction], bound: SoilBound) -> None:
        """A footing is as stiff along itself as square to itself."""
        springs, angle = self.layout.foundations[name].springs, structure.angles[name]
        for at, (foot, share) in enumerate(zip(structure.feet[name], foot_shares(structure, name), strict=True), 1):
            for way in ways:
                stiffness = share * bound.stiffness * springs["x" if way == "y" else way]
                structure.springs.append(Spring.linear(f"{name}_footing_{at}_{way}", foot, way, stiffness, angle))

    def _scaled_soils(self, name: str, way: Direction, bound: SoilBound, *multipliers: float) -> list[NodeSoil]:
        soil = self.layout.piles[name] if way == "x" else self.layout.piles[name].across
        return [each.scaled(*multipliers) for each in soil.nodes(self.pile_depths(name), bound)]

    def pile_places(self, name: str) -> list[float]:
        """Of each pile of a row, along its support."""
        spacing = None if name in self.layout.piers else self.grillage.pile_spacing
        return evenly(round(self.layout.piles[name].group.count), self.grid.supports[name].length(self.width), spacing)

    def _add_single_piles(self, structure: Structure, name: str, feet: Sequence[Node], bound: SoilBound) -> None:
        group, line = self.layout.piles[name].group, self.grid.supports[name]
        count = round(group.count)
        section = replace(self.pile_section(name, 1), inertia_z=group.inertia_across, torsion=group.torsion)
        section = replace(section, poisson=POISSON if group.concrete else 0.3)
        angle, parts = line.skew if self.grillage.piles_follow_skew else 0.0, list[str]()
        for row, square in enumerate(evenly(group.rows, 0.0, group.row_spacing)):
            for at, along in enumerate(self.pile_places(name)):
                parts.append(part := f"{name}_pile_{len(parts) + 1}")
                head = self._pile_head(structure, name, part, feet, self.place(name, along, square), section)
                nodes = self._hang_pile(structure, name, part, head, section, angle, group.rake(row))
                names, across = [node.name for node in nodes], map(group.multiplier_across, (count - at, at + 1))
                soils = self._pile_soils(name, "x", bound, *group.row_multipliers(row))
                self._add_pile_soil(structure, f"{part}_x", part, nodes, soils, angle)
                structure.add_soil(f"{part}_y", part, names, self._pile_soils(name, "y", bound, *across), "y", angle)
                self._hold_tip(structure, part, nodes[-2], nodes[-1], section, group.axial_stiffness)
        structure.groups[f"{name}_piles"] = tuple(parts)

    def _pile_head(
        self, structure: Structure, name: str, part: str, feet: Sequence[Node], at: tuple[float, float], pile: Section
    ) -> Node:
        """On a stiff arm from the nearest foot. A cap that was stiff all along would stop a wall from twisting."""
        distances = [round(math.dist(at, (foot.x, foot.y)), 6) for foot in feet]
        reach = min(distances)
        nearest = [foot for foot, distance in zip(feet, distances, strict=True) if distance == reach]
        if reach < SAME_PLACE:
            return nearest[0]
        head, inmost = structure.add_node(f"{part}_0", at[0], feet[0].z, at[1]), min(abs(foot.y) for foot in nearest)
        axial = pile.area / self.layout.piles[name].length * reach**3 / 3  # the I that is as stiff as the pile's axis
        size = max(pile.inertia, pile.inertia_z, axial)
        arm = self.grid.book.named("cap", self._stiff("", replace(pile, inertia=size, inertia_z=size, torsion=size)))
        for number, foot in enumerate((foot for foot in nearest if abs(foot.y) < inmost + 1e-6), 1):
            structure.members.append(Member(f"{part}_arm_{number}", foot.name, head.name, arm, "link"))
        return head

    def _hang_pile(
        self, structure: Structure, name: str, part: str, head: Node, section: Section, angle: float, rake: float
    ) -> list[Node]:
        cos, sin, down = math.cos(math.radians(angle)), math.sin(math.radians(angle)), name == "right"
        upper, lower = Node("", 0.0, 0.0), Node("", rake * cos, -1.0, rake * sin)
        roll = roll_towards(upper, lower, (cos, sin, 0)) if down else roll_towards(lower, upper, (-cos, -sin, 0))
        first, pinned = len(structure.members), self.layout.piles[name].group.pinned
        levels = (head.z - depth for depth in self.pile_depths(name)[1:])
        nodes = structure.hang(
            head, part, levels, section, runs_down=down, hinged=pinned, roll=roll, rake=(rake * cos, rake * sin)
        )
        if pinned:
            top = structure.members[first]
            structure.members[first] = (
                replace(top, release_start=("Mz",)) if down else replace(top, release_end=("Mz",))
            )
        return nodes
