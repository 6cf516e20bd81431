"""The points at which a structure's results are read, and the design sections that they make up."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

import numpy as np

from ..frame.members import Array, Indices
from ..frame.model import Frame
from ..frame.solution import Solution
from .forces import PartForces, parts_of
from .space.design_means import Use, design_means
from .space.means import Mean, as_arrays
from .structure import Girder, Structure
from .supports import Supports
from .traffic.influence import Reading

AXIAL, SHEAR, MOMENT, SIDE_SHEAR, TORSION, SIDE_MOMENT = range(6)
_PLANE = (MOMENT, SHEAR, AXIAL)
_USES: dict[int, Use] = {MOMENT: "moment", SHEAR: "shear", AXIAL: "axial"}
_TOTAL_SHARES = np.linspace(0, 1, 21)  # of a span, at which a space frame's girders are added up

Kind = Literal["part", "design", "tenth", "reaction", "movement"]


@dataclass(frozen=True, eq=False)
class Section:
    """Where extremes are sought. A whole part, a reaction and a support's movement are sections too."""

    kind: Kind
    part: str  # or the support
    name: str  # within the part, such as "span_1" or "head"
    points: Indices
    components: tuple[int, ...]
    sagging: Indices | None = None  # where the greatest moment is sought, if not at `points`


class Gauges:
    """Results are [case, point, component]. An effect is a place in one case's, counted through both."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.frame = structure, structure.frame("", "", ())
        self.width, self.supports = len(self.frame.directions), Supports(structure, self.frame)
        self.girders = {girder.part: girder for girder in structure.girders}
        self.members = parts_of(structure)
        self.points: dict[str, Indices] = {}  # of each part: [member, station]
        self._places: list[Array] = []
        for part, members in self.members.items():
            self.points[part] = self._add(self._stations(part, members))
        self.inserted: list[tuple[int, int, float]] = []  # the point, member and share of each that is no station
        self._tenths = {
            part: [self._tenth_points(span) for span in girder.spans] for part, girder in self.girders.items()
        }
        self.totals = [self._total(group) for group in structure.groups if "pile" not in group]
        self._means = self._add_means() if self.frame.space else {}
        self.reactions, self.movements = (self._add(np.zeros((len(structure.tops), 3))) for _ in range(2))
        self.places: Array = np.concatenate(self._places)  # [point, (X, Y, Z)]
        self.size = len(self.places)
        self.sections = [each for section in self._sections() for each in self._on_means(section)]

    def _add(self, places: Array) -> Indices:
        first = sum(map(len, self._places))
        self._places.append(places.reshape(-1, 3))
        return (first + np.arange(len(self._places[-1]))).reshape(places.shape[:-1])

    def _stations(self, part: str, members: list[int]) -> Array:
        """They are closest where a moment may peak between the nodes of a coarse mesh."""
        peaks = part in self.girders or ("_wall" in part and "across" not in part)
        shares = np.linspace(0, 1, (3 if peaks else 2) if self.frame.space else (5 if peaks else 3))[:, None]
        lines = [self.frame.members[at] for at in members]
        start, end = (
            np.array([self.frame.node(getattr(each, side)).xyz for each in lines]) for side in ("start", "end")
        )
        places: Array = start[:, None] + shares * (end - start)[:, None]
        return places

    def spans(self, girder: Girder) -> list[Indices]:
        return girder.by_span(self.points[girder.part])

    def _tenth_points(self, span: tuple[str, ...]) -> list[Indices]:
        """In a space frame they are the nearest stations, since its influence lines are sharp only there."""
        members = [self.frame.member_index[name] for name in span]
        part, places, found = self.frame.members[members[0]].part, np.concatenate(self._places), []
        rows = self.points[part][[self.members[part].index(at) for at in members]]
        xs = places[rows, 0]
        for x in np.linspace(xs[0, 0], xs[-1, -1], 11).tolist():
            apart = np.abs(xs - x)
            if self.frame.space or apart.min() < 1e-6:
                found.append(rows[apart <= apart.min() + 1e-9])
                continue
            at = int(np.searchsorted(xs[:, -1], x))
            share, (start, end) = (x - xs[at, 0]) / (xs[at, -1] - xs[at, 0]), places[rows[at, [0, -1]]]
            found.append(self._add((start + share * (end - start))[None]))
            self.inserted.append((int(found[-1][0]), members[at], float(share)))
        return found

    def _total(self, group: str) -> tuple[Indices, Indices, Array]:
        """Adds the points of a group's sum. Gives them, and what each adds up: points and weights [point, term]."""
        places = np.concatenate(self._places)
        if group != "deck":
            terms = np.stack([self.points[part].ravel() for part in self.structure.groups[group]], axis=1)
            weights = np.ones(terms.shape)
        else:
            between = [
                [_between(span.ravel(), places[:, 0]) for span in self.spans(each)] for each in self.girders.values()
            ]
            terms = np.hstack([np.vstack([points for points, _ in spans]) for spans in between])
            weights = np.hstack([np.vstack([shares for _, shares in spans]) for spans in between])
        middles = np.einsum("pt,ptx->px", weights, places[terms]) / weights.sum(axis=1)[:, None]
        self.points[group] = self._add(middles)[:, None]
        return self.points[group].ravel(), terms, weights

    def _add_means(self) -> dict[tuple[str, str, Use], Indices]:
        """Adds the points that design sections have in place of stations. Gives them by part, section and use."""
        chosen = list(design_means(self.structure, self.frame, self.points, np.concatenate(self._places)))
        by_part: dict[str, dict[Mean, None]] = {}
        for part, _, _, means in chosen:
            by_part.setdefault(part, {}).update(dict.fromkeys(means))
        numbers: dict[Mean, int] = {}
        for part, own in by_part.items():
            points = self._add(np.array([mean.place for mean in own]))
            self.points[f"{part}.means"] = points[:, None]
            self.totals.append((points, *as_arrays(list(own))))
            numbers.update(zip(own, points.tolist(), strict=True))
        found: dict[tuple[str, str, Use], Indices] = {}
        for part, name, uses, means in chosen:
            found |= dict.fromkeys(((part, name, use) for use in uses), np.array([numbers[mean] for mean in means]))
        return found

    def _on_means(self, section: Section) -> Iterator[Section]:
        """A design section whose forces are sought at different points is several, with one name."""
        if section.kind != "design":
            yield section
            return
        part, name = section.part, section.name
        sagging = self._means.get((part, name, "sagging"), section.sagging)
        means = {component: self._means.get((part, name, use)) for component, use in _USES.items()}
        for _, group in groupby(section.components, key=lambda component: id(means.get(component))):
            components = tuple(group)
            points = section.points if (own := means.get(components[0])) is None else own
            yield Section("design", part, name, points, components, sagging if MOMENT in components else None)

    def reader(self, structure: Structure, frame: Frame) -> Callable[[Solution], Array]:
        """For this structure, or one that differs from it only in its springs."""
        parts = [
            (PartForces(structure, frame, part, members), self.points[part]) for part, members in self.members.items()
        ]
        supports = Supports(structure, frame)

        def read(solution: Solution) -> Array:
            results = np.empty((len(solution.names), self.size, self.width))
            for forces, points in parts:
                results[:, points] = forces(solution, points.shape[1])
            if self.inserted:
                places, members, shares = zip(*self.inserted, strict=True)
                results[:, places] = solution.at(members, shares)
            for points, terms, weights in self.totals:
                results[:, points] = np.einsum("cptf,pt->cpf", results[:, terms], weights)
            results[:, self.reactions], results[:, self.movements] = (
                supports.reactions(solution),
                supports.movements(solution),
            )
            return results

        return read

    def readings(self) -> dict[int, list[Reading]]:
        """For influence lines: where in the deck's members each effect there is read."""
        found: dict[int, list[Reading]] = {}
        for part, girder in self.girders.items():
            names, shares = (
                (name for span in girder.spans for name in span),
                np.linspace(0, 1, self.points[part].shape[1]),
            )
            for name, points in zip(names, self.points[part].tolist(), strict=True):
                for point, share in zip(points, shares.tolist(), strict=True):
                    for component in (SHEAR, MOMENT):
                        found[point * self.width + component] = [Reading(name, share, component == MOMENT)]
        for points, terms, weights in self.totals:
            if terms[0, 0] * self.width + SHEAR not in found:  # it is not of the deck
                continue
            for point, sources, shares in zip(points.tolist(), terms.tolist(), weights.tolist(), strict=True):
                for component in (SHEAR, MOMENT):
                    found[point * self.width + component] = [
                        replace(found[source * self.width + component][0], weight=share)
                        for source, share in zip(sources, shares, strict=True)
                        if share
                    ]
        return found

    def _sections(self) -> Iterator[Section]:
        for group, parts in self.structure.groups.items():
            points = [self.points[part].ravel() for part in (parts if "pile" in group else (group,))]
            yield Section("part", group, "", np.concatenate(points), _PLANE)
        for part, members in self.members.items():
            more: tuple[int, ...] = (TORSION,) if self.frame.space and part in self.girders else ()
            if self.frame.space and ("_pile" in part or "_column" in part):
                more = (SIDE_MOMENT, SIDE_SHEAR)
            level = (np.ptp(self.places[self.points[part]], axis=1).argmax(axis=1) != 2).any()  # it runs across
            yield Section("part", part, "", self.points[part].ravel(), _PLANE + more)
            if part in self.girders:
                yield from self._along_deck(self.girders[part], _PLANE + more)
            elif self.frame.space and level:
                yield Section("design", part, "peak", self.points[part].ravel(), (*_PLANE, TORSION))
            elif not level:
                yield from self._upright(part, members, _PLANE + more)
        for at, support in enumerate(self.supports.names):
            yield Section("reaction", support, "", self.reactions[at : at + 1], (0, 1, 2, 3)[: 3 + self.frame.space])
            yield Section("movement", support, "", self.movements[at : at + 1], (0, 1, 2))

    def _along_deck(self, girder: Girder, components: tuple[int, ...]) -> Iterator[Section]:
        """A section at a pier takes in both its faces."""
        spans, supports = [span.ravel() for span in self.spans(girder)], list(girder.tops)
        for at, support in enumerate(supports):
            faces = [*(span[-1] for span in spans[max(at - 1, 0) : at]), *(span[0] for span in spans[at : at + 1])]
            yield Section("design", girder.part, support, np.array(faces), components)
            for span in spans[at : at + 1]:
                yield Section(
                    "design", girder.part, f"span_{at + 1}", self._tenths[girder.part][at][5], components, span
                )
        for at, tenths in enumerate(self._tenths[girder.part], 1):
            for tenth, points in enumerate(tenths):
                yield Section("tenth", girder.part, f"span_{at}.{tenth}", points, (MOMENT, SHEAR))

    def _upright(self, part: str, members: list[int], components: tuple[int, ...]) -> Iterator[Section]:
        """A wall, column or pile, whose members are listed from the top down. A part may hold several rows of piles."""
        levels = self.places[self.points[part], 2]
        rows = np.cumsum(np.append(0, np.diff(levels.max(axis=1)) > 0))
        for row, inside in groupby(range(len(members)), key=lambda at: rows[at]):
            points = self.points[part][list(inside)].ravel()
            top, foot = (points[[pick(self.places[points, 2])]] for pick in (np.argmax, np.argmin))
            places = {"top": top, "foot": foot} | ({"peak": points} if "_wall" in part else {})
            for name, where in ({"head": top, "peak": points} if "_pile" in part else places).items():
                yield Section("design", part, f"row_{row + 1}.{name}" if rows[-1] else name, where, components)


def _between(span: Indices, xs: Array) -> tuple[Indices, Array]:
    """For each share of a span, the points on either side and their weights."""
    along = (xs[span] - xs[span[0]]) / (xs[span[-1]] - xs[span[0]])
    after = np.clip(np.searchsorted(along, _TOTAL_SHARES - 1e-9), 1, len(span) - 1)
    share = (_TOTAL_SHARES - along[after - 1]) / np.maximum(along[after] - along[after - 1], 1e-12)
    return np.stack([span[after - 1], span[after]], axis=1), np.stack([1 - share, share], axis=1)
