"""Traffic standing on the deck, and the loads that it makes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...frame.members import Array, Indices, Single
from ...frame.model import LineLoad, Load, PointLoad
from .description import Vehicle
from .influence import CELLS, Influence

# Two forces at these shares of a cell have the same effect, anywhere outside it, as a load spread over it.
_GAUSS = (0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5)


@dataclass(frozen=True)
class Standing:
    """A vehicle at rest, with those of its axles that act."""

    name: str
    track: float
    y: float
    axles: tuple[tuple[float, float], ...]  # X and load


@dataclass(frozen=True)
class Fleet:
    """One vehicle in several placements."""

    vehicle: Vehicle
    rows: Indices  # which placements
    ys: Array
    places: Array  # [row, axle]
    loads: Array  # zero for an axle that does not act


@dataclass(frozen=True, eq=False)
class Placement:
    influence: Influence
    _runs: tuple[NDArray[np.int32], Single]  # the length in cells, and the load per length, of each run of lane load
    wheels: tuple[Indices, Array, Array]  # the cell, share of it and load of each force that the axles make
    _fleets: list[tuple[Fleet, int]]
    changes: dict[int, Single] = field(default_factory=dict)  # of the line of an effect that it suits in other soil

    @property
    def lane_loads(self) -> Single:
        """Per length, on each cell."""
        return np.repeat(self._runs[1], self._runs[0])

    @property
    def key(self) -> bytes:
        """The same for placements that are alike."""
        cells, shares, loads = self.wheels
        return b"".join(each.tobytes() for each in ((cells + shares).round(6), loads.round(4), *self._runs))

    @cached_property
    def vehicles(self) -> tuple[Standing, ...]:
        found = []
        for fleet, row in self._fleets:
            pairs = zip(fleet.places[row].tolist(), fleet.loads[row].tolist(), strict=True)
            if axles := tuple((x, load) for x, load in pairs if load):
                found.append(Standing(fleet.vehicle.name, fleet.vehicle.track, float(fleet.ys[row]), axles))
        return tuple(found)

    @cached_property
    def axle_loads(self) -> tuple[Load, ...]:
        cells, shares, loads = self.wheels
        forces: dict[tuple[int, float], float] = {}
        for cell, share, load in zip(cells.tolist(), np.clip(shares, 0, 1).tolist(), loads.tolist(), strict=True):
            place = cell // CELLS, round((cell % CELLS + share) / CELLS, 9)
            forces[place] = forces.get(place, 0.0) - load
        return tuple(
            PointLoad(self.influence.members[member], share, round(fz, 9))
            for (member, share), fz in sorted(forces.items())
        )

    @cached_property
    def line_loads(self) -> tuple[Load, ...]:
        """A member that is loaded only in part has point loads on those cells."""
        loads: list[Load] = []
        by_member = self.lane_loads.astype(float).round(4).reshape(-1, CELLS)
        for member in np.flatnonzero(by_member.any(axis=1)).tolist():
            name, cells = self.influence.members[member], by_member[member].tolist()
            if whole := min(cells):
                sloping = whole * self.influence.cosines[member]
                loads.append(LineLoad(name, "z", -sloping, -sloping))
            for at, load in enumerate(cells) if max(cells) > whole else ():
                half = (load - whole) * float(self.influence.cell_lengths[CELLS * member]) / 2
                loads += [PointLoad(name, (at + share) / CELLS, -half) for share in _GAUSS if half]
        return tuple(loads)

    def loaded_lengths(self, line: int) -> list[tuple[float, float, float]]:
        """From X, to X, and the lane load between them, along one girder."""
        cells = self.influence.lines[line].cells
        loads, ends = self.lane_loads[cells], self.influence.cell_ends[cells]
        bounds = [0, *(np.flatnonzero(np.diff(loads)) + 1).tolist(), len(loads)]
        return [(ends[a, 0].item(), ends[b - 1, 1].item(), loads[a].item()) for a, b in pairwise(bounds) if loads[a]]

    def axles_in_words(self) -> str:
        def words(vehicle: Standing) -> str:
            xs = ", ".join(f"{x:.2f}" for x, _ in vehicle.axles)
            return f"{vehicle.name} at X = {xs} m" + f", Y = {vehicle.y:.2f} m" * (len(self.influence.lines) > 1)

        counts = Counter(map(words, self.vehicles))
        return "; ".join(text + f" in {count} lanes" * (count > 1) for text, count in counts.items())

    def lanes_in_words(self) -> str:
        if len(self.influence.lines) > 1:
            return f"Lane loads of {self.lane_loads @ self.influence.cell_lengths:.0f} kN on the adverse areas"
        runs = [f"{start:.4g} to {stop:.4g}" for start, stop, _ in self.loaded_lengths(0)]
        lengths = ", ".join(runs if len(runs) < 5 else [*runs[:3], f"... {runs[-1]}"])
        return f"Lane loads of {self.lane_loads.max():.4g} kN/m on X = {lengths} m" if runs else ""


def placements_of(influence: Influence, fleets: Sequence[Fleet], lane_loads: Single) -> list[Placement]:
    """One for each row of `lane_loads` [placement, cell]."""
    count, found = len(lane_loads), [np.zeros((4, 0))]
    standing: list[list[tuple[Fleet, int]]] = [[] for _ in lane_loads]
    for fleet in fleets:
        for at, row in enumerate(fleet.rows.tolist()):
            standing[row].append((fleet, at))
        for line, share, moved in influence.wheels(fleet.ys, fleet.vehicle.track, fleet.places):
            line, loads = line[:, None], share[:, None] * fleet.loads
            acts = (moved >= influence.starts[line]) & (moved <= influence.stops[line]) & (np.abs(loads) > 1e-9)
            found.append(np.array(np.broadcast_arrays(fleet.rows[:, None], line, moved, loads))[:, acts])
    forces = np.concatenate(found, axis=1)
    forces = forces[:, np.lexsort(forces[2::-1])]
    (rows, lines), places, loads = forces[:2].astype(np.intp), forces[2], forces[3].copy()
    cells, shares = influence.locate(lines, places)
    changes = np.ones(lane_loads.shape, bool)
    changes[:, 1:] = lane_loads[:, 1:] != lane_loads[:, :-1]
    starts = np.flatnonzero(changes)
    lengths, levels = np.diff(starts, append=changes.size).astype(np.int32), lane_loads.take(starts)
    wheels, lanes = (
        (slice(*pair) for pair in pairwise(np.searchsorted(owners, np.arange(count + 1)).tolist()))
        for owners in (rows, starts // lane_loads.shape[1])
    )
    return [
        Placement(influence, (lengths[runs], levels[runs]), (cells[own], shares[own], loads[own]), fleet)
        for runs, own, fleet in zip(lanes, wheels, standing, strict=True)
    ]
