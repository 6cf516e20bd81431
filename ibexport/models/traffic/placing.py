"""The worst placement of traffic for each effect."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...frame.members import Array, Indices, Single
from . import convoy, lanes
from .description import Lane, Loading, Traffic, Vehicle
from .in_lane import InLanes, Samples, stand
from .influence import Influence
from .placement import Fleet, Placement, placements_of

FINE, COARSE = 250, 60  # steps in the shortest span, for a placement and for an estimate
_REACH = 2.5  # of the longest span: how far from the line's peak a vehicle is sought
_BESIDE = 1e-5  # m: an axle stands this far to the adverse side of a jump in the line
_FAINT = 1e-4  # of a line's greatest area: cells with less are not loaded
_ROUND_OFF = 1e-11  # of an effect under a unit load, which may be a stiff pier's turn
_RELATIVE_ROUND_OFF = 1e-5  # of a line's greatest ordinate
_SAMPLES = 600_000  # that are held at once


@dataclass(frozen=True)
class Sought:
    """Effects that traffic is to make greatest (sign 1) or least (-1)."""

    effects: Indices
    signs: Array
    is_deck_moment: NDArray[np.bool_]
    is_pier_load: NDArray[np.bool_]
    changes: Single | None = None  # of their lines, as `Influence.table` takes them

    def part(self, rows: slice | Indices) -> "Sought":
        changes = None if self.changes is None else self.changes[rows]
        return Sought(self.effects[rows], self.signs[rows], self.is_deck_moment[rows], self.is_pier_load[rows], changes)


class Placer:
    def __init__(self, influence: Influence, traffic: Traffic, spans: Sequence[float]) -> None:
        self.influence, self.traffic, self._spans = influence, traffic, spans
        self._across = len(influence.lines) > 1
        self._fine = FINE // 3 if self._across else FINE  # a grillage's own error is far greater
        (low, high), (near, far) = traffic.kerbs, traffic.footways
        self._carriageway = (high - low) * influence.spread(np.array((low + high) / 2), high - low)
        self._footways = near * influence.spread(np.array(low - near / 2), near)
        self._footways += far * influence.spread(np.array(high + far / 2), far)

    def estimate(self, loading: Loading, sought: Sought) -> tuple[Array, Array]:
        """Roughly what axles and lane loads can add, to compare places along one member line.

        For a moment in the deck, or a shear in a grillage's, each vehicle is run along the line. Otherwise it stands
        for one load at its peak.
        """
        found, vehicles = np.empty((2, len(sought.effects))), _vehicles(loading)
        step = self._step(COARSE)
        # The nodes' outline misses the jump in a girder's own shear, which is most of it in a grillage.
        run = self.influence.is_read(sought.effects) if self._across else sought.is_deck_moment
        others = np.flatnonzero(~run)
        for rows in np.array_split(others, 1 + len(others) * len(self.influence.node_lengths) // _SAMPLES):
            found[:, rows] = self._outlined(
                loading, self.influence.at_nodes(sought.effects[rows]) * sought.signs[rows, None].astype(np.float32)
            )
        in_deck, done = np.flatnonzero(run), 0
        for part, table in self._chunks(loading, sought.part(in_deck), COARSE):
            samples, areas = self._samples(loading, table, COARSE), self._adverse_areas(table)
            ordinates = self.influence.on_lines(table, samples.peak_line, samples.places)
            if self._across:
                cells = [line.cells.start for line in self.influence.lines]
                peaks = np.maximum(np.maximum.reduceat(table.reshape(len(table), -1), 2 * np.array(cells), axis=1), 0)
                ordinates *= (self._in_reach(loading, peaks) / np.maximum(peaks.max(axis=1), 1e-30))[:, None]
            effects = {
                each: convoy.greatest(each, ordinates, step) * self._applies(each, part, table) for each in vehicles
            }
            found[:, in_deck[done : (done := done + len(table))]] = self._in_lanes(loading, effects, areas)
        return found[0], found[1]

    def _outlined(self, loading: Loading, outlines: Single) -> Array:
        """[(axles, lane loads), effect] from ordinates [effect, node], with each vehicle as one load at the peak."""
        step, firsts = self._step(COARSE), [line.first_node for line in self.influence.lines]
        hump = np.pad(
            np.sin(np.arange(0, np.pi, np.pi * step / np.mean(self._spans))), (0, int(self._overhang(loading) / step))
        )
        as_one = {each: convoy.greatest(each, hump[None], step) * (not each.over_piers) for each in _vehicles(loading)}
        adverse = np.maximum(outlines, 0)
        peak = np.maximum.reduceat(adverse, firsts, axis=1) @ (self._carriageway / self._carriageway.sum())
        areas = np.add.reduceat(adverse * self.influence.node_lengths, firsts, axis=1)
        return self._in_lanes(loading, {each: load * peak for each, load in as_one.items()}, areas)

    def shortfall(self, loading: Loading, outlines: Single, placed_for: Single) -> Array:
        """Roughly what axles and lane loads lose on some outlines, by standing as they do on others: [effect, 2]."""
        lengths, firsts = self.influence.node_lengths, [line.first_node for line in self.influence.lines]
        axles, lanes = self._outlined(loading, np.ones((1, len(lengths)), np.float32))[:, 0]
        shares, at_peaks = self._carriageway / self._carriageway.sum(), np.zeros(len(outlines))
        for share, own, other in zip(
            shares, *(np.split(each, firsts[1:], axis=1) for each in (outlines, placed_for)), strict=True
        ):
            at_peaks += share * (
                np.maximum(own.max(axis=1), 0) - np.maximum(own[np.arange(len(own)), other.argmax(axis=1)], 0)
            )
        misplaced = np.abs(outlines) * ((outlines > 0) != (placed_for > 0))
        return np.column_stack([axles * at_peaks, lanes * (misplaced @ (lengths / lengths.sum()).astype(np.float32))])

    def _positions(self, loading: Loading) -> list[Array]:
        """Among them are those that put a wheel right over a girder, where its shear is greatest."""
        sides = {side * each.track for each in _vehicles(loading) for side in (-0.5, 0.5)} if self._across else ()
        marks = tuple(y + side for y in self.influence.ys.tolist() for side in sorted(sides))
        return lanes.positions(self.traffic, len(loading.lanes), marks)

    def _in_reach(self, loading: Loading, peaks: Single) -> Array:
        """The lanes' mean ordinate under an axle, with the heaviest lane worst, from each line's [effect, line]."""
        track, weights = _vehicles(loading)[0].track, np.array([lane.axle_factor for lane in loading.lanes])
        layouts = self._positions(loading)[-1]
        in_lanes = np.tensordot(peaks, self.influence.spread(layouts, track, 2), (1, -1)).max(axis=-1)
        found: Array = (np.sort(in_lanes, axis=-1) @ np.sort(weights)).max(axis=1) / weights.sum()
        return found

    def _in_lanes(self, loading: Loading, effects: Mapping[Vehicle, Array], areas: Array) -> Array:
        """[(axles, lane loads), effect], from each vehicle's effect and the adverse areas [effect, line]."""
        spread, rows = areas @ self._carriageway / self._carriageway.sum(), np.arange(len(areas))
        in_lanes = np.zeros((len(loading.lanes), 2, len(areas)))
        for in_lane, lane in zip(in_lanes, loading.lanes, strict=True):
            pairs = np.array(
                [
                    (lane.axle_factor * effects[each], lane.lane_factor * _lane_load(each) * spread)
                    for each in lane.vehicles
                ]
            )
            in_lane[:] = pairs[pairs.sum(axis=1).argmax(axis=0), :, rows].T
        totals: Array = (np.cumsum(in_lanes, axis=0) * np.array(loading.presence)[:, None, None]).max(axis=0)
        totals[1] += loading.footway * areas @ self._footways
        return totals

    def place(self, loading: Loading, sought: Sought) -> list[Placement | None]:
        """None where no traffic is adverse."""
        return [
            each
            for part, table in self._chunks(loading, sought, self._fine)
            for each in self._place(loading, part, table)
        ]

    def _chunks(self, loading: Loading, sought: Sought, steps: int) -> Iterator[tuple[Sought, Single]]:
        """A few effects at a time, with their lines turned so that positive is adverse."""
        cells = len(self.influence.cell_lengths)
        size = max(_SAMPLES // max(self._sample_count(loading, steps) * len(self.influence.lines), 2 * cells), 1)
        for start in range(0, len(sought.effects), size):
            part = sought.part(slice(start, start + size))
            yield part, self.influence.table(part.effects, part.changes) * part.signs.astype(np.float32)[:, None, None]

    def _step(self, steps: int) -> float:
        """It divides 1.2 m, which most spacings are made of."""
        return 1.2 / float(np.ceil(1.2 * steps / max(min(self._spans), max(self._spans) / 3)))

    def _overhang(self, loading: Loading) -> float:
        return max(float(np.minimum(each.longest, np.add(each.spacings, 10)).sum()) for each in _vehicles(loading))

    def _sample_count(self, loading: Loading, steps: int) -> int:
        whole = float(self.influence.stops.max() - self.influence.starts.min())
        return int((min(whole, 2 * _REACH * max(self._spans)) + self._overhang(loading)) / self._step(steps)) + 4

    def _samples(self, loading: Loading, table: Single, steps: int) -> Samples:
        """They run on beyond the deck, where the last axle may be."""
        influence, step, count = self.influence, self._step(steps), self._sample_count(loading, steps)
        cell, end = np.divmod(table.reshape(len(table), -1).argmax(axis=1), 2)
        peak = influence.cell_ends[cell, end] + _BESIDE * (1 - 2 * end)
        last_start = influence.stops.max() + self._overhang(loading) - (count - 4) * step
        first = np.clip(
            peak - _REACH * max(self._spans), influence.starts.min(), max(last_start, influence.starts.min())
        )
        before = np.ceil((peak - first) / step).astype(np.intp)
        return Samples(
            peak[:, None] + step * (np.arange(count) - before[:, None]), step, before, influence.cell_lines[cell]
        )

    def _adverse_areas(self, table: Single) -> Array:
        """[effect, line]"""
        firsts = [line.cells.start for line in self.influence.lines]
        areas: Array = np.add.reduceat(np.maximum(self.influence.areas(table), 0), firsts, axis=1).astype(float)
        return areas

    def _applies(self, vehicle: Vehicle, sought: Sought, table: Single) -> Array:
        """Hogging is near a support where a load on every span gives it."""
        if not vehicle.over_piers:
            return np.ones(len(table))
        hogs = sought.is_deck_moment & (sought.signs < 0) & (self.influence.areas(table).sum(axis=1) > 0)
        applies: Array = (hogs | sought.is_pier_load).astype(float)
        return applies

    def _on_girders(self, table: Single, samples: Samples) -> Array:
        """Ordinates [effect, line, sample], at the same share of each girder's length as on the peak's."""
        influence, found = self.influence, []
        for line, y in enumerate(influence.ys):
            places = influence.moved(samples.places, influence.ys[samples.peak_line], np.full(len(table), y))
            found.append(influence.on_lines(table, np.full(len(table), line), places))
        return np.stack(found, axis=1)

    def _choose(
        self, loading: Loading, sought: Sought, table: Single, ordinates: Array, step: float
    ) -> tuple[lanes.Chosen, Indices]:
        """The lanes, and which of `_vehicles` each holds [effect, lane], from their effects on the girders."""
        influence, areas, skip = self.influence, self._adverse_areas(table), 2 if self._across else 1
        lines = ordinates[..., ::skip].reshape(areas.size, -1)
        on_girders = {
            each: convoy.greatest(each, lines, skip * step).reshape(areas.shape) for each in _vehicles(loading)
        }
        applies = {each: self._applies(each, sought, table) for each in on_girders}

        def worth(lane: Lane, middles: Array, own: bool = False) -> Array:
            """[vehicle, effect, ...] at middles [...], or at each effect's `own`."""

            def total(on_lines: Array, shares: Array) -> Array:
                return (on_lines * shares).sum(axis=1) if own else np.tensordot(on_lines, shares, (1, -1))

            spread, found = total(areas, influence.spread(middles, self.traffic.loaded_width)), []
            for each in lane.vehicles:
                added = lane.lane_factor * _lane_load(each) - loading.remaining * self.traffic.lane_width
                effect = total(lane.axle_factor * on_girders[each], influence.spread(middles, each.track, 2))
                effect += added * spread
                found.append((effect.T * applies[each]).T if each.over_piers else effect)
            return np.array(found)

        middles = self._positions(loading)
        # The layouts have many positions in common.
        ys, places = np.unique(np.concatenate([each.ravel() for each in middles]).round(9), return_inverse=True)
        at_ys, worths = (
            {lane: worth(lane, ys).max(axis=0).astype(np.float32) for lane in dict.fromkeys(loading.lanes)},
            [],
        )
        for each, own in zip(middles, np.split(places, np.cumsum([each.size for each in middles[:-1]])), strict=True):
            loaded = loading.lanes[: each.shape[1]]
            distinct = {lane: at_ys[lane].T[own.reshape(each.shape)] for lane in dict.fromkeys(loaded)}
            worths.append([distinct[lane] for lane in loaded])
        chosen = lanes.choose(middles, worths, loading.presence)
        held = [
            np.take([list(on_girders).index(each) for each in lane.vehicles], worth(lane, own, own=True).argmax(axis=0))
            for lane, own in zip(loading.lanes, chosen.middles.T, strict=True)
        ]
        return chosen, np.stack(held, axis=1)

    def _place(self, loading: Loading, sought: Sought, table: Single) -> list[Placement | None]:
        influence, samples = self.influence, self._samples(loading, table, self._fine)
        ordinates, areas = self._on_girders(table, samples), influence.areas(table)
        chosen, held = self._choose(loading, sought, table, ordinates, samples.step)
        scales, fleets = np.where(sought.is_deck_moment, loading.deck_moment_factor, 1.0), list[Fleet]()
        on_lines = np.tile(loading.remaining * self._carriageway + loading.footway * self._footways, (len(table), 1))
        cleared = np.zeros(areas.shape, np.float32)
        axle_factors, lane_factors = np.array([(lane.axle_factor, lane.lane_factor) for lane in loading.lanes]).T
        for which, vehicle in enumerate(_vehicles(loading)):
            rows, orders = np.nonzero((held == which) & (chosen.presence > 0))
            if not rows.size:
                continue
            middles, factors = chosen.middles[rows, orders], chosen.presence[rows, orders] * scales[rows]
            on_axles, lane_loads = factors * axle_factors[orders], factors * lane_factors[orders] * _lane_load(vehicle)
            in_lane = lane_loads[:, None] * influence.spread(middles, self.traffic.loaded_width)
            width = self.traffic.lane_width
            np.add.at(on_lines, rows, in_lane - loading.remaining * width * influence.spread(middles, width))
            # A plane frame's lanes all stand in one place, and are searched once.
            first, back = (
                (np.arange(len(rows)),) * 2
                if self._across
                else np.unique(rows, return_index=True, return_inverse=True)[1:]
            )
            lanes_of = InLanes(rows[first], orders[first], chosen.middles)
            places, loads = stand(influence, vehicle, table, ordinates, samples, lanes_of)
            fleets.append(Fleet(vehicle, rows, middles, places[back], on_axles[:, None] * loads[back]))
            if vehicle.escort:
                clear = places[:, :1] - vehicle.clearance, places[:, -1:] + vehicle.clearance
                places, loads = stand(influence, vehicle.escort, table, ordinates, samples, lanes_of, clear)
                fleets.append(Fleet(vehicle.escort, rows, middles, places[back], on_axles[:, None] * loads[back]))
                inside = (influence.cell_ends[:, 0] >= clear[0]) & (influence.cell_ends[:, 1] <= clear[1])
                np.add.at(cleared, rows, inside[back] * in_lane[:, influence.cell_lines])
        adverse = areas > _FAINT * areas.max(axis=1, keepdims=True)
        on_cells = np.maximum(on_lines.astype(np.float32)[:, influence.cell_lines] - cleared, 0) * adverse
        found = placements_of(influence, fleets, on_cells)
        adverse = table.max(axis=(1, 2)) > np.maximum(-_RELATIVE_ROUND_OFF * table.min(axis=(1, 2)), _ROUND_OFF)
        return [each if acts else None for each, acts in zip(found, adverse.tolist(), strict=True)]


def _vehicles(loading: Loading) -> list[Vehicle]:
    return list(dict.fromkeys(each for lane in loading.lanes for each in lane.vehicles))


def _lane_load(vehicle: Vehicle) -> float:
    return (vehicle.escort or vehicle).lane_load
