"""Abutments as grids of strips, with their bearings, guides and wings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...frame.axes import roll_towards
from ...frame.model import LineLoad, Member, Node, Spring
from ...methods.sections import rectangle_inertia
from ..description import StandingWall
from ..geometry import RIGID
from ..mesh import standing_depths, wall_depths
from ..soil.nodes import NodeSoil, SoilBound
from ..structure import Standing, Station, Structure, WallStrip
from .description import Wings
from .foundations import SAME_PLACE
from .piers import Piers
from .plan import shares_of
from .sections import Plate

GUIDE_LENGTH = 0.5  # m
_LEAST_CELLS = 4  # in a wall's height
_LEAST_STRIP = 0.01  # m of a wing's height


class Abutments(Piers):
    @property
    def guided_ends(self) -> list[str]:
        """Those at which nothing but a guide or a key can hold the deck sideways."""
        walls = self.layout.walls
        sliding = (end for end, wall in walls.items() if wall.on_bearings and wall.bearing_stiffness is None)
        return sorted({*sliding, *(end for end, wall in walls.items() if wall.type == "bank_pad")})

    def _middle_line(self, end: str) -> int:
        """Of two, the one that keeps the bridge's symmetries."""
        return (len(self.grid.ys) - ((self.grid.supports[end].skew > 0) == (end == "left"))) // 2

    def _add_end(self, structure: Structure, end: str, bound: SoilBound) -> None:
        wall = self.layout.walls[end]
        tops = [structure.node(girder.tops[end]) for girder in structure.girders]
        if wall.on_bearings and wall.standing is None:
            self._rest_on_ground(structure, end, tops)
        if end in self.guided_ends and wall.standing is None:
            held = tops[self._middle_line(end)]
            seat = structure.add_node(f"{end}_guide", held.x, held.z, held.y - GUIDE_LENGTH)
            like = replace(
                self.deck, name=seat.name, weight=0.0, inertia_z=self.deck.inertia, torsion=self.deck.inertia
            )
            self._add_strut(structure, seat, held, like)
        if wall.type == "jointed" or wall.standing:
            self.grid.add_diaphragm_at(structure, end)
        if wall.type == "jointed":
            return
        plate, (depths, buried) = self._plate(end, wall.thickness, wall.rigidity), wall_depths(self.layout, end)
        heads = self._behind(structure, end, tops, plate, wall.standing) if wall.standing else tops
        top = 0.0 if self.grillage.girders else depths[0]  # the wall is the girders' diaphragm; a slab is its own
        bears = bool(wall.foundation.piles) and not wall.standing
        structure.strips[end], grid = self._add_grid(structure, end, f"{end}_wall", heads, depths, top, plate, bears)
        feet = [nodes[-1] for nodes in grid]
        structure.feet[end] = tuple(foot.name for foot in feet)
        if wall.embedded:
            self._embed(structure, end, wall.embedded.nodes(buried, bound), plate)
        elif wall.standing:
            self._stand_wall(structure, end, wall.standing, tops, bound)
        elif wall.type == "bank_pad" and wall.foundation.base == "springs":
            self._spring_feet(structure, end, ("z", "ry"), bound)
        elif wall.type == "bank_pad":
            for foot in feet:
                structure.hold(foot.name, "z")
        elif not wall.on_bearings:
            self._stand(structure, end, feet, plate.strip(1.0, 1.0), bound)

    def _rest_on_ground(self, structure: Structure, end: str, tops: Sequence[Node]) -> None:
        lines, stiffness = self.grid.bearing_lines, self.layout.walls[end].bearing_stiffness
        found = {at: self._bearing_on_ground(structure, f"{end}_seat_{at + 1}", tops[at]) for at in lines}
        self._record_bearings(structure, end, found)
        for at in lines if stiffness is not None else ():
            each, angle = (stiffness or 0.0) * self.grid.bearing_share(at), structure.angles.get(end, 0.0)
            structure.springs += [
                Spring.linear(f"{end}_bearing_{at + 1}_{way}", tops[at].name, way, each, angle) for way in ("x", "y")
            ]

    def _plate(self, end: str, thickness: float, rigidity: float) -> Plate:
        modulus = self.layout.walls[end].modulus
        cracked = rigidity / (modulus * rectangle_inertia(1, thickness))
        return Plate.solid(modulus, self.deck.expansion_coefficient, thickness, cracked, self.grillage.torsion_factor)

    def _behind(
        self, structure: Structure, end: str, tops: Sequence[Node], plate: Plate, standing: StandingWall
    ) -> list[Node]:
        """The top of a screen that hangs behind a standing wall, at the ends of the deck's lines."""
        behind = self.grid.supports[end].length((plate.depth + standing.thickness) / 2) * (1 if end == "right" else -1)
        link, heads = self._stiff(f"{end}_wall_link", plate.strip(self.width, self.width)), []
        link = replace(link, inertia_z=link.inertia)
        for at, top in enumerate(tops, 1):
            heads.append(head := structure.add_node(f"{end}_wall_{at}_0", top.x + behind, top.z, top.y))
            structure.members.append(Member(head.name, top.name, head.name, link, "link"))
            structure.across[head.name] = 1.0
        return heads

    def _add_grid(
        self,
        structure: Structure,
        end: str,
        name: str,
        heads: Sequence[Node],
        depths: Sequence[float],
        top: float,
        plate: Plate,
        on_piles: bool,
    ) -> tuple[tuple[WallStrip, ...], list[list[Node]]]:
        """A strip down from each head, and members along the wall between them. Gives the strips and their nodes."""
        line, down, book = self.grid.supports[end], end == "right", self.grid.book
        weight, strips, grid = plate.area * self.layout.walls[end].unit_weight, [], []
        apart = line.length(self.width) / (len(heads) - 1)
        ties = [self.refinement * at for at in _tied_levels(depths[:: self.refinement], apart)]
        cells = [depths[below] - depths[above] for above, below in pairwise(ties) for _ in range(above, below)]
        for at, (head, square) in enumerate(zip(heads, self.grid.widths, strict=True), 1):
            part, width, first = f"{name}_{at}", line.length(square), len(structure.members)
            levels, roll = (-depth for depth in depths[1:]), 0.0 - line.skew if down else line.skew
            grid.append(structure.hang(head, part, levels, self.deck, runs_down=down, roll=roll))
            for index, cell in enumerate(cells, first):
                section = book.named("wall", plate.strip(width, cell, width * weight))
                structure.members[index] = replace(structure.members[index], section=section)
            self._stiffen_joint(structure, end, depths)
            stations = tuple(Station(node.name, depth) for node, depth in zip(grid[-1], depths, strict=True))
            strips.append(WallStrip(stations, width, part=part))
        structure.groups[name] = tuple(strip.part for strip in strips)

        outward = [(1 if down else -1) * component for component in (*line.normal, 0.0)]
        roll = roll_towards(heads[0], heads[1], outward)
        for level, height in zip(ties, shares_of([depths[at] for at in ties], top, depths[-1]), strict=True):
            for at, (near, far) in enumerate(pairwise(nodes[level] for nodes in grid), 1):
                section, hinged = plate.strip(height, math.dist(near.xyz, far.xyz)), on_piles
                if on_piles and level == len(depths) - 1:  # the lowest spreads the piles' moments into the wall
                    pile = self._pile_within(end, near, far)
                    hinged, deep = pile is None, rectangle_inertia(plate.depth, pile or depths[-1] - top)
                    section = replace(section, inertia_z=max(section.inertia_z, deep))
                label, section = f"{name}_across_{level}_{at}", book.named("wall_across", section)
                tie = Member(label, near.name, far.name, section, f"{name}_across", roll=roll)
                for member in _hinged_at_middle(structure, tie, near, far) if hinged else [tie]:
                    structure.members.append(member)
                    structure.widths[member.name] = height
                    if share := self._warmth(end, name, depths[level]):
                        structure.across[member.name] = share
        return tuple(strips), grid

    def _pile_within(self, end: str, near: Node, far: Node) -> float | None:
        """The width of a pile's head that covers most of the way between two feet of a wall."""
        line, size = self.grid.supports[end], self.layout.piles[end].group.width
        middle = line.length(near.y + far.y) / 2
        reach = min(abs(middle - along) for along in self.pile_places(end))
        return size if max(2 * reach, math.dist(near.xyz, far.xyz)) < size + SAME_PLACE else None

    def _warmth(self, end: str, name: str, depth: float) -> float:
        """The share of the deck's temperature change that a wall has along its length."""
        retains = name == f"{end}_wall" and depth <= self.layout.walls[end].height
        return self.grillage.wall_temperature if retains else 0.0

    def _embed(self, structure: Structure, end: str, soils: Sequence[NodeSoil], plate: Plate) -> None:
        """Springs square to the wall. Its toe is held up, and held along the wall by the friction on both faces."""
        angle = structure.angles[end]
        for at, strip in enumerate(structure.strips[end], 1):
            nodes = [station.node for station in strip.stations[-len(soils) :]]
            scaled = [soil.scaled(strip.width) for soil in soils]
            structure.add_soil(f"{end}_ground_{at}", strip.part, nodes, scaled, angle=angle)
            structure.hold(nodes[-1], "z")
            shear = plate.modulus * plate.area * strip.width / strip.stations[-1].depth
            structure.springs.append(Spring.linear(f"{strip.part}_toe", nodes[-1], "y", RIGID * shear, angle))

    def _stand_wall(
        self, structure: Structure, end: str, standing: StandingWall, tops: Sequence[Node], bound: SoilBound
    ) -> None:
        wall, name, depths = self.layout.walls[end], f"{end}_standing_wall", standing_depths(self.layout, end)
        plate = self._plate(end, standing.thickness, standing.rigidity)
        seats = [structure.add_node(f"{name}_{at}_0", top.x, -depths[0], top.y) for at, top in enumerate(tops, 1)]
        whole, bearing = plate.strip(self.width, 1.0), {at: seats[at] for at in self.grid.bearing_lines}
        self._add_bearings(structure, end, bearing, whole, wall.bearing_stiffness, self._middle_line(end))
        strips, grid = self._add_grid(
            structure, end, name, seats, depths, depths[0], plate, bool(wall.foundation.piles)
        )
        structure.standing[end] = Standing(strips, standing.earth, standing.water)
        self._stand(structure, end, [nodes[-1] for nodes in grid], whole, bound)

    def guide_of(self, end: str) -> tuple[str, int]:
        """The member that holds a guided end sideways, and which of its forces does so."""
        if self.layout.walls[end].standing:
            return f"{end}_head_{self._middle_line(end) + 1}", 3
        return f"{end}_guide", 0

    def _add_wings(self, structure: Structure, end: str, wings: Wings) -> Iterator[LineLoad]:
        """A level cantilever from each node of a wall's edges, with local z away from the fill. Gives their loads."""
        wall, back = self.layout.walls[end], 1 if end == "right" else -1
        plate = self._plate(end, wings.thickness, wall.modulus * rectangle_inertia(1, wings.thickness))
        for number, (strip, side) in enumerate(((structure.strips[end][0], -1), (structure.strips[end][-1], 1)), 1):
            depths = [station.depth for station in strip.stations]
            edges = [min(depth, wings.height) for depth in (0.0, *map(_mean, pairwise(depths)), depths[-1])]
            for level, (station, (top, bottom)) in enumerate(zip(strip.stations, pairwise(edges), strict=True)):
                if bottom - top < _LEAST_STRIP:
                    continue
                root, length = structure.node(station.node), wings.mean_length(top, bottom)
                tip = structure.add_node(f"{end}_wing_{number}_{level}", root.x + back * length, root.z, root.y)
                section = plate.strip(bottom - top, length, (bottom - top) * plate.area * wall.unit_weight)
                section, roll = self.grid.book.named("wing", section), roll_towards(root, tip, (0, side, 0))
                structure.members.append(Member(tip.name, root.name, tip.name, section, f"{end}_wings", roll=roll))
                structure.widths[tip.name] = bottom - top
                if wings.pressure and (force := side * wings.pressure.between(top, bottom).force()):
                    yield LineLoad(tip.name, "y", force, force)


def _hinged_at_middle(structure: Structure, tie: Member, near: Node, far: Node) -> list[Member]:
    """A member along a wall that can bow in its own plane, as one on piles does when the deck widens.

    Its second moment in that plane stands for shear, under which it has no moment at its middle. Without the hinge it
    would also resist the bowing, which the members' areas already do in full.
    """
    x, y, z = map(_mean, zip(near.xyz, far.xyz, strict=True))
    middle = structure.add_node(f"{tie.name}_half", x, z, y).name
    return [replace(tie, name=middle, end=middle, release_end=("Mz",)), replace(tie, start=middle)]


def _tied_levels(depths: Sequence[float], apart: float) -> list[int]:
    """Which nodes of strips that are so far apart are joined along the wall.

    Cells stay about as high as they are wide, however many nodes the soil needs: slivers make the corner too soft.
    """
    count = max(round((depths[-1] - depths[0]) / apart), _LEAST_CELLS)
    wanted = np.linspace(depths[0], depths[-1], count + 1)
    return sorted(set(np.abs(np.subtract.outer(wanted, depths)).round(9).argmin(axis=1).tolist()))


def _mean(pair: tuple[float, float]) -> float:
    return (pair[0] + pair[1]) / 2
