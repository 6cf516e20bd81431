"""Turns a bridge into members, supports and ground springs, with no backfill."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from ..frame.model import DIRECTIONS, SPACE_DIRECTIONS, Direction, Member, Node, Release, Section, Spring
from .description import Foundation, Layout, Pier, StandingWall
from .mesh import PIER_MEMBERS, pile_depths, span_places, standing_depths, wall_depths
from .soil.nodes import BEST, NodeSoil, SoilBound
from .structure import Bearing, Girder, Standing, Station, Structure, WallStrip

TIP_LINK = 0.5  # m
SOIL_LINK = 0.1  # m
RIGID = 100  # times the stiffness of the member that a link joins


class Geometry:
    """Builds the deck, the supports and their ground springs. Soil curves are worked out once and shared."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.refinement = layout, layout.refinement
        self.deck, self.spans = layout.deck.section, layout.deck.spans
        self.width, self.centroid, self.depth = layout.deck.width, layout.deck.centroid, self.deck.depth
        self.embedded = {name: wall.embedded for name, wall in layout.walls.items() if wall.embedded}
        self.pile_depths = lru_cache(maxsize=None)(lambda name: pile_depths(layout.piles[name], layout.refinement))
        self._pile_nodes = lru_cache(maxsize=None)(self._scaled_pile_nodes)
        self.real = lru_cache(maxsize=None)(lambda bound: replace(self._real(bound), bound=bound))

    def _section(
        self, name: str, modulus: float, area: float, inertia: float, depth: float, unit_weight: float = 0
    ) -> Section:
        return Section(name, modulus, area, inertia, depth, self.deck.expansion_coefficient, area * unit_weight)

    def _stiff(self, name: str, like: Section) -> Section:
        sizes = {size: RIGID * getattr(like, size) for size in ("area", "inertia", "inertia_z", "torsion")}
        return replace(like, name=name, weight=0.0, **sizes)

    def node_count(self) -> int:
        """About how many nodes the plane frame has, found without working out any soil curve."""
        layout = self.layout
        deck = sum(len(span_places(layout, span)) - 1 for span in range(len(self.spans)))
        walls = sum(len(wall_depths(layout, end)[0]) for end in layout.filled)
        lines = {name: soil.group.rows + sum(map(bool, soil.group.rakes)) for name, soil in layout.piles.items()}
        piles = sum(count * len(self.pile_depths(name)) for name, count in lines.items())
        return deck + 2 * walls + len(layout.piers) * (PIER_MEMBERS * self.refinement + 1) + piles

    def _deck_and_piers(self, bound: SoilBound) -> Structure:
        structure, deck = Structure(), self.layout.deck
        tops, spans = [structure.add_node("deck_0", 0.0, -deck.centroid_at(0.0))], []
        for span in range(len(self.spans)):
            places = span_places(self.layout, span)[1:]
            for x in places:
                start = structure.nodes[-1]
                end = structure.add_node(f"deck_{len(structure.nodes)}", x, -deck.centroid_at(x))
                structure.members.append(
                    Member(end.name, start.name, end.name, deck.section_at((start.x + x) / 2), "deck")
                )
            spans.append(tuple(member.name for member in structure.members[-len(places) :]))
            tops.append(structure.nodes[-1])
        names = {name: node.name for name, node in zip(self.layout.foundations, tops, strict=True)}
        structure.girders.append(Girder("deck", tuple(spans), names))
        for (name, pier), top in zip(self.layout.piers.items(), tops[1:], strict=False):
            self._add_pier(structure, name, pier, top, bound)
        return structure

    def _add_pier(self, structure: Structure, name: str, pier: Pier, top: Node, bound: SoilBound) -> None:
        section = self._section(name, pier.modulus, pier.area, pier.inertia, pier.depth, pier.unit_weight)
        soffit = structure.add_node(f"{name}_0", top.x, -self.layout.deck.depth_at(top.x))
        if pier.connection == "bearings":
            self._add_bearing(structure, name, soffit, top, section, pier.bearing_stiffness)
        else:
            link = self._stiff(f"{name}_head", section)
            structure.members.append(
                Member(link.name, soffit.name, top.name, link, "link", pier.connection == "pinned")
            )
        count = PIER_MEMBERS * self.refinement
        base = structure.hang(
            soffit, name, (soffit.z - pier.height * at / count for at in range(1, count + 1)), section
        )[-1]
        self._add_foundation(structure, name, pier.foundation, base, section, bound)

    def _add_bearing(
        self, structure: Structure, name: str, seat: Node, top: Node, like: Section, stiffness: float | None
    ) -> None:
        """A link from a seat up to the deck, which slides if it has no stiffness."""
        link = self._stiff(f"{name}_head", like)
        if stiffness is not None:  # a cantilever from the deck, as stiff in sway as the bearings are in shear
            link = replace(link, inertia=stiffness * (top.z - seat.z) ** 3 / (3 * link.modulus))
        structure.members.append(Member(link.name, seat.name, top.name, link, "link", True, stiffness is None))
        structure.bearings[name] = (Bearing(top.name, seat.name, link.name),)

    def _add_foundation(
        self,
        structure: Structure,
        name: str,
        foundation: Foundation,
        base: Node,
        above: Section,
        bound: SoilBound,
    ) -> None:
        structure.feet[name] = (base.name,)
        if foundation.piles:
            self._add_piles(structure, name, base, above, bound)
        elif foundation.base == "springs":
            self._add_footing_springs(structure, name, foundation, ("x", "z", "ry"), bound)
        elif foundation.base == "fixed":
            structure.hold(base.name, "x", "z", "ry")
        else:
            structure.hold(base.name, "x", "z")

    @staticmethod
    def _add_footing_springs(
        structure: Structure, name: str, foundation: Foundation, ways: tuple[Direction, ...], bound: SoilBound
    ) -> None:
        base = structure.bases[name]
        structure.springs += [
            Spring.linear(f"{name}_footing_{way}", base, way, bound.stiffness * foundation.springs[way]) for way in ways
        ]

    def pile_nodes(self, name: str, bound: SoilBound = BEST, *factors: float) -> list[NodeSoil]:
        """One pile's springs, times any factors of `NodeSoil.scaled`. Supports that are alike share them."""
        own = self.layout.piles[name]
        first = next(other for other, soil in self.layout.piles.items() if soil.is_like(own))
        return self._pile_nodes(first, bound, *factors)

    def _scaled_pile_nodes(self, name: str, bound: SoilBound, *factors: float) -> list[NodeSoil]:
        if factors:
            return [soil.scaled(*factors) for soil in self._pile_nodes(name, bound)]
        return self.layout.piles[name].nodes(self.pile_depths(name), bound)

    def pile_section(self, name: str, count: float) -> Section:
        group = self.layout.piles[name].group
        return self._section(f"{name}_piles", group.modulus, count * group.area, count * group.inertia, group.depth)

    def _add_piles(self, structure: Structure, name: str, base: Node, above: Section, bound: SoilBound) -> None:
        group = self.layout.piles[name].group
        part, count = f"{name}_piles", group.count
        section, soils = self.pile_section(name, count), self.pile_nodes(name, bound)
        offsets = (
            [(row - (group.rows - 1) / 2) * group.row_spacing for row in range(group.rows)] if group.rows > 1 else [0.0]
        )
        heads = [
            structure.add_node(f"{name}_cap_{row}", base.x + x, base.z) if x else base
            for row, x in enumerate(offsets, 1)
        ]
        cap = self._stiff(f"{name}_cap", above)
        for at, (a, b) in enumerate(pairwise(sorted({*heads, base}, key=lambda node: node.x)), 1):
            structure.members.append(Member(f"{name}_cap_{at}", a.name, b.name, cap, "link"))
        structure.counts[part] = count
        for row, head in enumerate(heads):
            label = f"{name}_pile" + (f"{row + 1}" if group.rows > 1 else "")
            levels = (base.z - soil.depth for soil in soils[1:])
            nodes = structure.hang(
                head,
                label,
                levels,
                section,
                part=part,
                runs_down=name == "right",
                hinged=group.pinned,
                rake=(group.rake(row), 0.0),
            )
            scaled = self.pile_nodes(name, bound, *(count * each for each in group.row_multipliers(row)))
            self._add_pile_soil(structure, label, part, nodes, scaled)
            stiffness = group.axial_stiffness and count * group.axial_stiffness
            self._hold_tip(structure, label, nodes[-2], nodes[-1], section, stiffness)

    @staticmethod
    def _add_pile_soil(
        structure: Structure, name: str, part: str, nodes: Sequence[Node], soils: Sequence[NodeSoil], angle: float = 0.0
    ) -> None:
        """Springs that act square to a pile, in the plane of its rake.

        Not every program can tilt a spring. So on a raked pile each is level, at the foot of a pin-ended link that is
        square to the pile and stands on a roller.
        """
        head, tip, first = nodes[0], nodes[-1], len(structure.springs)
        run_x, run_y = ((end - start) / (head.z - tip.z) for start, end in ((head.x, tip.x), (head.y, tip.y)))
        rake = math.hypot(run_x, run_y)
        secant = math.hypot(1, rake)
        if rake:  # the roller moves further than the pile, and takes the level part of the force on a longer length
            soils = [soil.mapped(lambda curve: curve.scaled(1, secant)) for soil in soils]
        structure.add_soil(name, part, [node.name for node in nodes], soils, "x", angle)
        if not rake:
            return
        springs, back = structure.springs[first:], SOIL_LINK / secant / rake
        pile = next(member.section for member in reversed(structure.members) if member.name == tip.name)
        section = replace(pile, name=f"{pile.name}_soil", area=RIGID * pile.area, weight=0.0)
        rollers = {node.name: f"{name}_soil_{at}" for at, node in enumerate(nodes)}
        for node in nodes:  # even with no spring, since every bound of the soil must have the same members
            roller = rollers[node.name]
            structure.add_node(roller, node.x - back * run_x, node.z - back * rake**2, node.y - back * run_y)
            structure.members.append(Member(roller, roller, node.name, section, "link", hinge_end=True))
            structure.hold(roller, "z")
        structure.springs[first:] = [replace(spring, node=rollers[spring.node]) for spring in springs]

    def _hold_tip(
        self, structure: Structure, name: str, above: Node, tip: Node, pile: Section, stiffness: float | None
    ) -> None:
        """Along the pile, rigidly if there is no stiffness. A raked tip stands on a pin-ended link in its own line."""
        if (above.x, above.y) == (tip.x, tip.y):
            if stiffness is None:
                structure.hold(tip.name, "z")
            else:
                structure.springs.append(Spring.linear(f"{name}_tip", tip.name, "z", stiffness))
            return
        reach = TIP_LINK / math.dist(above.xyz, tip.xyz)
        x, y, z = (end + reach * (end - start) for start, end in zip(above.xyz, tip.xyz, strict=True))
        seat, link = structure.add_node(f"{name}_tip", x, z, y), self._stiff(f"{name}_tip", pile)
        if stiffness is not None:
            link = replace(link, area=stiffness * TIP_LINK / link.modulus)
        self._add_strut(structure, seat, tip, link)

    @staticmethod
    def _add_strut(structure: Structure, seat: Node, top: Node, section: Section) -> None:
        """A pin-ended link from a node on rigid ground. It is named after that node."""
        ball: tuple[Release, ...] = ("T", "Mz") if structure.space else ()
        structure.members.append(Member(seat.name, seat.name, top.name, section, "link", True, True, 0.0, ball, ball))
        structure.hold(seat.name, *(SPACE_DIRECTIONS if structure.space else DIRECTIONS))

    def _bearing_on_ground(self, structure: Structure, name: str, top: Node) -> Bearing:
        """Holds a node of the deck up: directly, or on a link if it settles or if a seat takes its friction."""
        end, deck = name.partition("_")[0], self.layout.deck
        if self.layout.settlement is None and end not in self.layout.bearing_frictions:
            structure.hold(top.name, "z")
            return Bearing(top.name)
        seat = structure.add_node(name, top.x, -deck.depth_at(0.0 if end == "left" else deck.length), top.y)
        section = next(member.section for member in structure.members if top.name in (member.start, member.end))
        self._add_strut(structure, seat, top, replace(section, name=name, area=self.deck.area, weight=0.0))
        return Bearing(top.name, seat.name, seat.name)

    def _wall_section(self, end: str, rigidity: float) -> Section:
        wall = self.layout.walls[end]
        modulus, thickness = wall.modulus, wall.thickness
        area, inertia = self.width * thickness, self.width * rigidity / modulus
        return self._section(f"{end}_wall", modulus, area, inertia, thickness, wall.unit_weight)

    def _stiffen_joint(self, structure: Structure, end: str, depths: Sequence[float]) -> None:
        """The wall's members are the last. One that is partly in the rigid zone keeps the rest's flexibility."""
        soffit = self.layout.deck.depth_at(0.0 if end == "left" else self.layout.deck.length)
        reach = depths[0] + self.layout.walls[end].rigid_joint * (soffit - depths[0])
        for at, (top, bottom) in enumerate(pairwise(depths), 1 - len(depths)):
            if top < reach:
                member, flexible = structure.members[at], max((bottom - reach) / (bottom - top), 1 / RIGID)
                section = replace(
                    member.section, name=f"{member.name}_joint", inertia=member.section.inertia / flexible
                )
                structure.members[at] = replace(member, section=section)

    def _add_abutment(self, structure: Structure, end: str, bound: SoilBound) -> None:
        wall, top = self.layout.walls[end], structure.node(structure.tops[end])
        if wall.on_bearings and wall.standing is None:
            structure.bearings[end] = (self._bearing_on_ground(structure, f"{end}_seat", top),)
            if wall.bearing_stiffness is not None:
                structure.springs.append(Spring.linear(f"{end}_bearings", top.name, "x", wall.bearing_stiffness))
        if wall.type == "jointed":
            return
        section, (depths, buried) = self._wall_section(end, wall.rigidity), wall_depths(self.layout, end)
        head = top
        if wall.standing:  # the screen hangs behind it
            behind = (wall.thickness + wall.standing.thickness) / 2
            head = structure.add_node(f"{end}_wall_0", top.x + (behind if end == "right" else -behind), top.z)
            structure.members.append(Member(head.name, top.name, head.name, self._stiff(head.name, section), "link"))
        nodes = structure.hang(head, section.name, (-depth for depth in depths[1:]), section, runs_down=end == "right")
        self._stiffen_joint(structure, end, depths)
        base = nodes[-1].name
        structure.strips[end], structure.feet[end] = (self._strip(nodes, depths),), (base,)
        if wall.embedded:
            soils = [soil.scaled(self.width) for soil in wall.embedded.nodes(buried, bound)]
            structure.add_soil(f"{end}_ground", section.name, [node.name for node in nodes[-len(buried) :]], soils)
            structure.hold(base, "z")
        elif wall.standing:
            self._add_standing_wall(structure, end, wall.standing, top, bound)
        elif wall.type == "bank_pad" and wall.foundation.base == "springs":
            self._add_footing_springs(structure, end, wall.foundation, ("z", "ry"), bound)
        elif wall.type == "bank_pad":
            structure.hold(base, "z")
        elif not wall.on_bearings:
            self._add_foundation(structure, end, wall.foundation, nodes[-1], section, bound)

    def _strip(self, nodes: Sequence[Node], depths: Sequence[float]) -> WallStrip:
        return WallStrip(tuple(Station(node.name, z) for node, z in zip(nodes, depths, strict=True)), self.width)

    def _add_standing_wall(
        self, structure: Structure, end: str, standing: StandingWall, top: Node, bound: SoilBound
    ) -> None:
        wall, name, depths = self.layout.walls[end], f"{end}_standing_wall", standing_depths(self.layout, end)
        area, inertia = self.width * standing.thickness, self.width * standing.rigidity / wall.modulus
        section = self._section(name, wall.modulus, area, inertia, standing.thickness, wall.unit_weight)
        seat = structure.add_node(f"{name}_0", top.x, -depths[0])
        self._add_bearing(structure, end, seat, top, section, wall.bearing_stiffness)
        nodes = structure.hang(seat, name, (-depth for depth in depths[1:]), section, runs_down=end == "right")
        structure.standing[end] = Standing((self._strip(nodes, depths),), standing.earth, standing.water)
        self._add_foundation(structure, end, wall.foundation, nodes[-1], section, bound)

    def _real(self, bound: SoilBound) -> Structure:
        """The real geometry with its ground springs, but no backfill and no friction under pads.

        Copy it to change it.
        """
        structure = self._deck_and_piers(bound)
        for end in self.layout.walls:
            self._add_abutment(structure, end, bound)
        return structure
