"""Influence lines along each girder, from the frame's response to unit loads at the deck's nodes.

An effect is any result that is linear in the loads. Every member is cut into cells, and a line is known at both ends of
each, so that it can jump or kink at any place where a force is read. Within a cell it is a cubic.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array

from ...frame.members import Array, Indices, Single, scatter
from ...frame.model import Frame
from ..structure import Girder

CELLS = 4  # in a member
_EDGES = np.linspace(0, 1, CELLS + 1)
_WITHIN = np.linspace(0, 1, 4)  # the points of a cell that fix a cubic, as shares of it
_TO_POINTS = np.linalg.inv(np.vander(_WITHIN))  # from the powers of a share to the weight on each point
_POINTS = (_EDGES[:-1, None] + _WITHIN / CELLS).ravel()  # of each cell in turn, as shares of the member
_AT_ENDS = np.isin(np.arange(len(_POINTS)) % len(_WITHIN), (0, len(_WITHIN) - 1))
# What a unit load there puts on the member's nodes: force and moment over length at the start, then at the end.
_SHARES = np.array([np.polyval(each, _POINTS) for each in ((2, -3, 0, 1), (1, -2, 1, 0), (-2, 3, 0, 0), (1, -1, 0, 0))])


@dataclass(frozen=True)
class Line:
    """A girder as the traffic sees it."""

    y: float
    members: tuple[str, ...]
    nodes: tuple[str, ...]
    places: Array  # the X of its nodes
    levels: Array
    first_node: int  # among those of all lines
    first_member: int

    @property
    def edges(self) -> Array:
        """The X of its cells' ends."""
        inner = self.places[:-1, None] + np.diff(self.places)[:, None] * _EDGES[:-1]
        return np.append(inner.ravel(), self.places[-1])

    @property
    def cells(self) -> slice:
        return slice(CELLS * self.first_member, CELLS * (self.first_member + len(self.members)))


def lines_of(frame: Frame, girders: Sequence[Girder]) -> list[Line]:
    lines, nodes_before, members_before = [], 0, 0
    for girder in girders:
        members = tuple(name for span in girder.spans for name in span)
        nodes = (*(frame.member(name).start for name in members), frame.member(members[-1]).end)
        places, _, levels = np.array([frame.node(name).xyz for name in nodes]).T
        lines.append(Line(girder.y, members, nodes, places, levels, nodes_before, members_before))
        nodes_before, members_before = nodes_before + len(nodes), members_before + len(members)
    return lines


def unit_loads(frame: Frame, lines: Sequence[Line]) -> csc_array:
    """A downward force, then a clockwise moment, at each node in turn: [freedom, unit case]."""
    width, nodes = len(frame.directions), np.array([frame.node_index[node] for line in lines for node in line.nodes])
    freedoms = width * nodes[:, None] + [frame.directions.index(way) for way in ("z", "ry")]
    return scatter(freedoms.reshape(-1, 1), np.tile([-1.0, 1.0], len(nodes))[:, None], width * len(frame.nodes))


def on_cell_points(cells: Indices, shares: Array) -> tuple[Indices, Array]:
    """The points that stand for a unit load at each share of a cell, and their weights: [load, point]."""
    points = len(_WITHIN) * cells[:, None] + np.arange(len(_WITHIN))
    return points, np.vander(np.clip(shares, 0, 1), len(_WITHIN)) @ _TO_POINTS


@dataclass(frozen=True)
class Reading:
    """Where in the deck an effect is read. An effect that adds up several girders has several."""

    member: str
    share: float  # of the member's length: the end of a cell
    is_moment: bool  # or else shear
    weight: float = 1.0


class Influence:
    def __init__(
        self, lines: Sequence[Line], responses: Single, stretches: Single, readings: dict[int, list[Reading]]
    ) -> None:
        """`responses` is [effect, unit case] and `stretches` [spring, unit case]. `readings` is by effect."""
        self.lines, self.responses, self.stretches = lines, responses, stretches
        self.members = [name for line in lines for name in line.members]
        starts = np.concatenate([line.first_node + np.arange(len(line.members)) for line in lines])
        self._cases: Indices = 2 * starts[:, None] + np.arange(4)
        self._lengths = np.concatenate([np.diff(line.places) for line in lines])
        self._slopes = np.arctan(np.concatenate([np.diff(line.levels) for line in lines]) / self._lengths)
        self.cosines: list[float] = np.cos(self._slopes).tolist()
        levers = np.where(np.arange(4) % 2, self._lengths[:, None], 1.0)
        self._levers = levers.astype(np.float32)
        self.cell_lengths = np.repeat(self._lengths / CELLS, CELLS)
        self.cell_lines: Indices = np.concatenate(
            [np.full(CELLS * len(line.members), at) for at, line in enumerate(lines)]
        )
        self.edges = [line.edges for line in lines]
        self.cell_ends = np.concatenate([np.stack([edges[:-1], edges[1:]], axis=1) for edges in self.edges])
        self.node_lengths = np.concatenate([np.convolve(np.diff(line.places), [0.5, 0.5]) for line in lines])
        self.ys = np.array([line.y for line in lines])
        self.starts, self.stops = (np.array([line.places[end] for line in lines]) for end in (0, -1))
        # The lines laid end to end, so that one search finds a cell on any of them.
        self._offsets = np.arange(len(lines)) * 2 * float(self.stops.max() - self.starts.min())
        self._cell_starts = self.cell_ends[:, 0].copy()
        self._keys = self._cell_starts + self._offsets[self.cell_lines]
        self._bounds = np.array([(line.cells.start, line.cells.stop - 1) for line in lines])
        # From loads on the cells' points to the unit cases, and to what they add within the member that they are on.
        cases = np.repeat(self._cases, len(_POINTS), axis=0)
        self.to_nodes = csr_array(scatter(cases, (levers[:, None] * _SHARES.T).reshape(-1, 4), responses.shape[1]).T)
        self.local = self._local(readings)
        self._local_at_ends = self.local[:, np.flatnonzero(np.tile(_AT_ENDS, len(self.members)))]
        self._is_read = np.isin(np.arange(len(responses)), list(readings))
        # From a unit load per length on each cell to its points, by Simpson's three-eighths rule.
        points = np.arange(len(cases)).reshape(-1, len(_WITHIN))
        self.over_cells = csr_array(scatter(points, self.cell_lengths[:, None] * [1, 3, 3, 1] / 8, points.size).T)

    def _local(self, readings: dict[int, list[Reading]]) -> csr_array:
        """[effect, point]. In a sloping member, part of the shear is axial force, which is the effect before it."""
        member_at, entries = {name: at for at, name in enumerate(self.members)}, []
        for effect, own in readings.items():
            for each in own:
                member, kind = member_at[each.member], (each.share, each.is_moment)
                scale = self._lengths[member] if each.is_moment else self.cosines[member]
                entries.append((effect, member, each.weight * scale, kind))
                if not each.is_moment and self._slopes[member]:
                    entries.append((effect - 1, member, -each.weight * np.sin(self._slopes[member]), kind))
        effects, members, scales, kinds = zip(*entries, strict=True)
        values = np.array(scales)[:, None] * np.array([_within(*kind) for kind in kinds])
        points = len(_POINTS) * np.array(members)[:, None] + np.arange(len(_POINTS))
        shape = len(self.responses), len(_POINTS) * len(self.members)
        return csr_array((values.ravel(), (np.repeat(effects, len(_POINTS)), points.ravel())), shape=shape)

    def table(self, effects: Indices, changes: Single | None = None) -> Single:
        """Each effect under a unit load at the ends of every cell: [effect, cell, end].

        `changes` [effect, unit case] are what other soil adds to the responses.
        """
        responses = self.responses[effects] if changes is None else self.responses[effects] + changes
        nodal = responses[:, self._cases] * self._levers
        table = (nodal.reshape(-1, 4) @ _SHARES[:, _AT_ENDS].astype(np.float32)).reshape(len(effects), -1)
        local = self._local_at_ends[effects].tocoo()
        table[local.coords] += local.data
        by_cell: Single = table.reshape(len(effects), -1, 2)
        return by_cell

    def release(self) -> None:
        """Drop the responses, which take much memory. Only the lines' geometry is left."""
        del self.responses, self.stretches, self.local, self._local_at_ends

    def is_read(self, effects: Indices) -> NDArray[np.bool_]:
        """Whether each effect is a shear or a moment in the deck's lines."""
        return self._is_read[effects]

    def at_nodes(self, effects: Indices) -> Single:
        """Each effect under a unit load on each node: [effect, node]. It is a quick outline of the line."""
        outline: Single = self.responses[effects, ::2]
        return outline

    def areas(self, table: Single) -> Single:
        """Each effect under a unit load per length on one cell: [effect, cell]."""
        areas: Single = (table[..., 0] + table[..., 1]) * (self.cell_lengths / 2).astype(np.float32)
        return areas

    def locate(self, lines: Indices, places: Array) -> tuple[Indices, Array]:
        """The cell that each place is in, and how far along it."""
        cells = np.searchsorted(self._keys, places + self._offsets[lines], side="right") - 1
        cells = np.minimum(np.maximum(cells, self._bounds[lines, 0]), self._bounds[lines, 1])
        return cells, (places - self._cell_starts[cells]) / self.cell_lengths[cells]

    def on_lines(self, table: Single, lines: Indices, places: Array, rows: Indices | None = None) -> Single:
        """Ordinates [effect, place] on one line for each effect, or for each of `rows`. They are zero off the deck."""
        lines, rows = lines[:, None], np.arange(len(table)) if rows is None else rows
        cells, share = self.locate(lines, places)
        ends = table.reshape(-1, 2).take(cells + table.shape[1] * rows[:, None], axis=0)
        on_deck = (places >= self.starts[lines]) & (places <= self.stops[lines])
        found: Single = (ends[..., 0] + (ends[..., 1] - ends[..., 0]) * share.astype(np.float32)) * on_deck
        return found

    def shared(self, ys: Array, places: Array) -> list[tuple[Indices, Array, Array]]:
        """Where wheels at `ys` [effect] and `places` [effect, place] stand on the girders: lines, shares and places.

        The lever rule shares a wheel between two girders, along a line that runs as the supports do.
        """
        if len(self.lines) == 1:
            return [(np.zeros(len(ys), dtype=np.intp), np.ones(len(ys)), places)]
        lower, upper = self.lever(ys)
        return [
            (at, share, self.moved(places, ys, self.ys[at])) for at, share in ((lower, 1 - upper), (lower + 1, upper))
        ]

    def moved(self, places: Array, from_ys: Array, to_ys: Array) -> Array:
        """Places [effect, place] carried across the deck, to the same share of its length at another Y."""
        if len(self.lines) == 1:
            return places
        (start, stop), (new_start, new_stop) = self._extent(from_ys), self._extent(to_ys)
        found: Array = new_start + (places - start) * ((new_stop - new_start) / (stop - start))
        return found

    def _extent(self, ys: Array) -> tuple[Array, Array]:
        lower, upper = self.lever(ys)
        start, stop = (
            (ends[lower] * (1 - upper) + ends[lower + 1] * upper)[:, None] for ends in (self.starts, self.stops)
        )
        return start, stop

    def lever(self, ys: Array) -> tuple[Indices, Array]:
        """The girder on the -Y side, and the share of the next. Beyond an outer girder the slab is a cantilever."""
        lower = np.clip(np.searchsorted(self.ys, ys) - 1, 0, len(self.ys) - 2)
        return lower, (ys - self.ys[lower]) / np.diff(self.ys)[lower]

    def spread(self, middles: Array, width: float, wheels: int = 0) -> Array:
        """Each girder's share of loads that are spread over a width, or on wheels at its edges: [..., line]."""
        if len(self.lines) == 1:
            return np.ones((*middles.shape, 1))
        ys = middles[..., None] + width * (np.linspace(-0.5, 0.5, wheels) if wheels else (np.arange(12) - 5.5) / 12)
        lower, upper = self.lever(ys)
        rows, size = (
            len(self.ys) * np.arange(middles.size).repeat(ys.shape[-1]) + lower.ravel(),
            middles.size * len(self.ys),
        )
        shares = np.bincount(rows, 1 - upper.ravel(), size) + np.bincount(rows + 1, upper.ravel(), size)
        return np.asarray(shares / ys.shape[-1]).reshape(*middles.shape, len(self.ys))

    def ordinates(self, table: Single, rows: Indices, ys: Array, track: float, places: Array) -> Array:
        """Some rows' effects under a unit axle whose middle is at `ys` [row] and `places` [row, place]."""
        wheels = self.wheels(ys, track, places)
        found: Array = np.sum(
            [share[:, None] * self.on_lines(table, at, moved, rows) for at, share, moved in wheels], axis=0
        )
        return found

    def wheels(self, ys: Array, track: float, places: Array) -> list[tuple[Indices, Array, Array]]:
        sides = (0.0,) if len(self.lines) == 1 else (-track / 2, track / 2)
        return [
            (at, share / len(sides), moved) for side in sides for at, share, moved in self.shared(ys + side, places)
        ]


@cache
def _within(share: float, is_moment: bool) -> Array:
    """Shear, or moment over length, in a member with fixed ends under a unit load at its cells' points."""
    behind = np.repeat(_EDGES[1:] <= share + 1e-9, len(_WITHIN))
    found: Array = _SHARES[0] - behind
    if is_moment:
        found = _SHARES[0] * share - _SHARES[1] - behind * (share - _POINTS)
    return found
