"""Which mean each design section of a space frame's deck and walls takes."""

from collections.abc import Iterator, Mapping, Sequence
from math import dist
from typing import Literal

import numpy as np

from ...frame.members import Array, Indices
from ...frame.model import Frame
from ..structure import Girder, Structure, WallStrip
from .means import Mean, across, over_length, sharing, without_steps

Use = Literal["axial", "shear", "moment", "sagging"]
Chosen = tuple[str, str, tuple[Use, ...], list[Mean]]  # a part, its section, what is sought there, and among which
_BOTH: tuple[Use, ...] = ("shear", "axial")
_HAIR = 1e-4  # m
SOLID = 0.95  # of a strip's rectangle: with less area it has voids, and its webs cannot share their shear


def design_means(
    structure: Structure, frame: Frame, stations: Mapping[str, Indices], places: Array
) -> Iterator[Chosen]:
    """`stations` are each part's [member, station], and `places` their X, Y and Z."""
    yield from _Deck(structure, frame, stations, places).means()
    for strips in (*structure.strips.values(), *(wall.strips for wall in structure.standing.values())):
        yield from _of_wall(frame, strips, stations, places)


class _Deck:
    def __init__(self, structure: Structure, frame: Frame, stations: Mapping[str, Indices], places: Array) -> None:
        self.structure, self.frame, self.places, self.lines = structure, frame, places, structure.girders
        self.spans = {line.part: line.by_span(stations[line.part]) for line in self.lines}
        self.ys = [line.y for line in self.lines]
        self.widths = [line.share * (self.ys[-1] - self.ys[0]) for line in self.lines]
        first = frame.member(self.lines[0].spans[0][0]).section
        self.is_slab = self.lines[0].part.startswith("strip") and first.area >= SOLID * self.widths[0] * first.depth

    def means(self) -> Iterator[Chosen]:
        """A girder's moment and shear hardly follow the mesh, so they stay at their points."""
        supports, uses = list(self.structure.tops), _BOTH if self.is_slab else _BOTH[1:]
        for at, support in enumerate(supports):
            faces = [(span, end) for span, end in ((at - 1, -1), (at, 0)) if 0 <= span < len(supports) - 1]
            sides = [self._shared(span, end, self._face(support)) for span, end in faces]
            for line, own in zip(self.lines, zip(*sides, strict=True), strict=True):
                yield line.part, support, uses, list(own)
        for span in range(len(supports) - 1):
            name = f"span_{span + 1}"
            for line, mean in zip(self.lines, self._shared(span, None), strict=True):
                yield line.part, name, uses, [mean]
                if self.is_slab:
                    yield line.part, name, ("moment",), [self._along(line, span, None)]
                    yield line.part, name, ("sagging",), without_steps(self.spans[line.part][span], self.places)
                else:  # at the very middle, which need not be a station
                    x, stations = float(mean.place[0]), self.spans[line.part][span]
                    yield line.part, name, ("shear",), [over_length(stations, self.places, x - _HAIR, x + _HAIR)]

    def _face(self, support: str) -> float:
        """From a support's centreline to the face of a wall that the deck is built into."""
        if support not in self.structure.strips or support in self.structure.bearings:
            return 0.0
        return self.frame.member(self.structure.strips[support][0].stations[1].node).section.depth / 2

    def _depth(self, line: Girder, span: int, end: int | None) -> float:
        members = line.spans[span]
        return self.frame.member(members[len(members) // 2 if end is None else end]).section.depth

    def _along(self, line: Girder, span: int, end: int | None, face: float = 0.0) -> Mean:
        """Over one depth: from the face at the first or last member's end, or else about midspan."""
        stations = self.spans[line.part][span]
        first, last = self.places[[stations[0, 0], stations[-1, -1]], 0].tolist()
        face, length = (min(each, (last - first) / 4) for each in (face, self._depth(line, span, end)))
        start = {0: first + face, -1: last - face - length, None: (first + last - length) / 2}[end]
        return over_length(stations, self.places, start, start + length)

    def _shared(self, span: int, end: int | None, face: float = 0.0) -> list[Mean]:
        means = [self._along(line, span, end, face) for line in self.lines]
        if not self.is_slab:
            return means
        return across(means, sharing(self.widths, self.ys, min(self._depth(line, span, end) for line in self.lines)))


def _of_wall(
    frame: Frame, strips: Sequence[WallStrip], stations: Mapping[str, Indices], places: Array
) -> Iterator[Chosen]:
    """At the ends of each member, from the top down."""
    tops = [frame.node(strip.stations[0].node).xyz for strip in strips]
    thickness = frame.member(strips[0].stations[1].node).section.depth
    shares = sharing([strip.width for strip in strips], [dist(top, tops[0]) for top in tops], thickness)
    ends = np.stack([stations[strip.part][:, [0, -1]].ravel() for strip in strips], axis=1)
    ends = ends[np.argsort(-places[ends[:, 0], 2], kind="stable")]
    levels = [across([Mean.at(station, places) for station in level], shares) for level in ends]
    for strip, means in zip(strips, zip(*levels, strict=True), strict=True):
        for name, some in {"top": means[:1], "foot": means[-1:], "peak": means}.items():
            yield strip.part, name, _BOTH, list(some)
