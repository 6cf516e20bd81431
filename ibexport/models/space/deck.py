"""The deck as a grid of members."""

import math
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...frame.model import Member, Node, Section
from ...methods.sections import rectangle_inertia
from ..description import Layout
from ..structure import Girder, Structure
from .description import Grillage
from .plan import LEAST_BAYS, Plan, SupportLine, shares_of
from .raised_slab import NOMINAL, RaisedSlab, above
from .sections import Plate, SectionBook, beam_section, stiffened, tuned_inertia

_SAMPLES = (np.arange(16) + 0.5) / 16  # along a member in a haunch


class DeckGrid:
    def __init__(self, layout: Layout, grillage: Grillage) -> None:
        self.deck, self.grillage, self.book = layout.deck, grillage, SectionBook()
        lines = grillage.lines(self.deck.width)
        self.parts, self.ys = list(lines), tuple(lines.values())
        self.widths = shares_of(self.ys, -self.deck.width / 2, self.deck.width / 2)
        self.supports = {
            name: SupportLine(x, skew)
            for (name, skew), x in zip(grillage.skews.items(), self.deck.supports, strict=True)
        }
        count = grillage.diaphragms_in_span + 1
        self.diaphragms = tuple(
            a + (b - a) * at / count for a, b in pairwise(self.deck.supports) for at in range(1, count)
        )
        bay = grillage.bay or (min(self.deck.spans) / (2 * LEAST_BAYS) if self.deck.haunches else None)
        supports, slab = tuple(self.supports.values()), grillage.girders is None
        graded = tuple(
            at for at, name in enumerate(self.supports) if name in layout.filled or (slab and name in layout.piers)
        )
        self.plan = Plan(
            supports, self.ys, bay, grillage.skew_mesh_limit, layout.refinement, self.diaphragms, slab, graded
        )
        self.slab = RaisedSlab.of(self.deck, grillage)

    @property
    def bearing_lines(self) -> list[int]:
        """The lines that stand on the supports: all but the edges of a slab that overhangs its girders."""
        return [line for line, part in enumerate(self.parts) if not part.startswith("edge")]

    def bearing_share(self, line: int) -> float:
        """A line's share of the stiffness of a support's bearings."""
        return 1 / self.grillage.count if self.grillage.girders else self.widths[line] / self.deck.width

    @cached_property
    def _extra_widths(self) -> dict[int, float]:
        """By girder, the slab that lies nearest to it, overhang included, less an equal share."""
        lines, width = self.bearing_lines, self.deck.width
        nearest = shares_of([self.ys[line] for line in lines], -width / 2, width / 2)
        return {line: each - width / len(lines) for line, each in zip(lines, nearest, strict=True)}

    @cached_property
    def chainages(self) -> list[list[float]]:
        """By line and row, the X on the centreline that is as far through its span."""
        plan = self.plan
        return [
            np.interp(plan.rows[:, line], plan.ends[:, line], self.deck.supports).tolist()
            for line in range(len(self.ys))
        ]

    def add_to(self, structure: Structure) -> None:
        nodes = [self._add_line(structure, line) for line in range(len(self.ys))]
        structure.slab_height = self.slab.z + self.deck.centroid if self.slab else 0.0
        structure.groups["deck"] = tuple(self.parts)
        plan, inner = self.plan, self.bearing_lines[:-1]
        places = np.array([plan.on_centreline(row) for row in plan.rows])
        stiff_rows = {int(np.abs(places - x).argmin()) for x in self.diaphragms}
        for cross in plan.cross_members:
            row, line = cross.row, cross.line
            start, end = nodes[line][row], nodes[line + 1][row]
            whole, _ = self._whole(self.chainages[line][row], self.chainages[line + 1][row])
            section = self._slab(whole).strip(cross.width, math.dist(start.xyz, end.xyz))
            name = f"across_{row}_{line + 1}"
            self._add_across(structure, name, start, end, self.book.named("slab", section), "deck_across")
            structure.widths[name] = cross.width
            if row in stiff_rows and line in inner:
                self._add_diaphragm(structure, f"diaphragm_{row}_{line + 1}", start, end)

    def add_diaphragm_at(self, structure: Structure, support: str) -> None:
        """Along a support that has no wall to serve as one."""
        names = (structure.girders[line].tops[support] for line in self.bearing_lines)
        tops = [structure.node(above(name) if self.slab else name) for name in names]
        for at, (start, end) in enumerate(pairwise(tops), 1):
            self._add_diaphragm(structure, f"{support}_diaphragm_{at}", start, end)

    def _add_diaphragm(self, structure: Structure, name: str, start: Node, end: Node) -> None:
        if beam := self.grillage.diaphragm:
            section = beam_section(beam, self.deck.section.expansion_coefficient, self.grillage.torsion_factor)
            self._add_across(structure, name, start, end, replace(section, name="diaphragm"), "diaphragms")

    @staticmethod
    def _add_across(structure: Structure, name: str, start: Node, end: Node, section: Section, part: str) -> None:
        structure.members.append(Member(name, start.name, end.name, section, part))
        structure.across[name] = 1.0
        structure.cross_members.append(name)

    def _add_line(self, structure: Structure, line: int) -> dict[int, Node]:
        """Gives the nodes that the cross members meet, by row."""
        part, rows, chainages = self.parts[line], self.plan.support_rows[:, line].tolist(), self.chainages[line]
        nodes = {
            row: Node(f"{part}_{row}", float(self.plan.rows[row, line]), -self.deck.centroid_at(x), self.ys[line])
            for row, x in enumerate(chainages[rows[0] : rows[-1] + 1], rows[0])
        }
        tops = {name: nodes[row].name for name, row in zip(self.supports, rows, strict=True)}
        slab, is_edge = self.slab, line not in self.bearing_lines
        if slab is None:
            structure.nodes += nodes.values()
            raised = nodes
        else:
            raised = slab.add_nodes(structure, nodes, rows if is_edge else nodes)
        spans = []
        for low, high in pairwise(rows):
            members = []
            for row in range(low, high):
                stops = [raised[row], raised[row + 1]] if is_edge else [nodes[row], nodes[row + 1]]
                section = self._along(line, self.plan.cell_length(line, row), chainages[row], chainages[row + 1])
                if slab and not is_edge:
                    section = slab.take_shear(structure, raised[row], raised[row + 1], section, self.book)
                section = self.book.named(part.rpartition("_")[0], section)
                # The equivalent of weight on simple spans leaves the node beside a joint out of place, so that one
                # must have no cross member.
                if self.deck.early_weight and row in (low, high - 1):
                    x, y, z = ((a + b) / 2 for a, b in zip(stops[0].xyz, stops[1].xyz, strict=True))
                    stops.insert(1, structure.add_node(f"{nodes[row].name}_half", x, z, y))
                names = [*(stop.name for stop in stops[1:-1]), nodes[row + 1].name]
                members += [
                    Member(name, start.name, end.name, section, part)
                    for name, (start, end) in zip(names, pairwise(stops), strict=True)
                ]
            structure.members += members
            spans.append(tuple(member.name for member in members))
        structure.girders.append(Girder(part, tuple(spans), tops, self.widths[line] / self.deck.width, self.ys[line]))
        return raised

    def _slab(self, whole: Section) -> Plate:
        """What spans across the deck, where the whole of it has this section."""
        grillage, width, alpha = self.grillage, self.deck.width, whole.expansion_coefficient
        factors = grillage.bending_factor, grillage.torsion_factor
        if girders := grillage.girders:
            return Plate.solid(girders.slab_modulus, alpha, girders.slab_thickness, *factors)
        uncracked = whole.inertia / grillage.bending_factor
        return Plate(whole.modulus, alpha, whole.depth, whole.area / width, uncracked / width, *factors)

    def _whole(self, start: float, stop: float) -> tuple[Section, float]:
        """The whole deck's section between two chainages, and its torsion over that of the constant part."""
        haunches = self.deck.haunches
        if haunches is None:
            return self.deck.section, 1.0
        places = (start + (stop - start) * _SAMPLES).tolist()
        sections = [haunches.section_at(x) for x in places]
        area, weight, depth, flexibility = np.mean(
            [(each.area, each.weight, each.depth, 1 / each.inertia) for each in sections], axis=0
        ).tolist()
        mean = replace(self.deck.section, area=area, weight=weight, depth=depth, inertia=1 / flexibility)
        return mean, len(places) / sum(1 / haunches.torsion_ratio_at(x) for x in places)

    def _along(self, line: int, length: float, start: float, stop: float) -> Section:
        grillage, girders, width = self.grillage, self.grillage.girders, self.widths[line]
        whole, torsion_ratio = self._whole(start, stop)
        slab = self._slab(whole).strip(width, length)
        if girders is None:
            section = replace(slab, weight=whole.weight * width / self.deck.width)
        elif line in self.bearing_lines:
            ratio, thickness = girders.slab_modulus / whole.modulus, girders.slab_thickness
            overhangs = ratio * (self.deck.width - sum(self.widths[at] for at in self.bearing_lines))
            section = replace(
                whole,
                area=(whole.area - (0.0 if self.slab else overhangs * thickness)) / grillage.count,
                inertia=(whole.inertia - grillage.bending_factor * rectangle_inertia(overhangs, thickness))
                / grillage.count,
                weight=whole.weight / grillage.count + girders.slab_weight * self._extra_widths[line],
                inertia_z=tuned_inertia(ratio * slab.area, length),
                torsion=grillage.torsion_factor * torsion_ratio * girders.torsion,
                poisson=girders.poisson,
            )
        else:  # above the centroid its area would act twice, since the girders' second moments hold it
            section = replace(slab, area=NOMINAL * slab.area) if self.slab else slab
        if grillage.edge_beam and line in (0, len(self.ys) - 1):
            section = stiffened(section, grillage.edge_beam, grillage.torsion_factor)
        return section
