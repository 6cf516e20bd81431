"""Where a vehicle stands along its lane."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...frame.members import Array, Indices, Single
from . import convoy
from .description import Vehicle
from .influence import Influence


@dataclass(frozen=True)
class Samples:
    """Even steps along the deck, one of which falls on the peak of each effect's line."""

    places: Array  # [effect, sample]
    step: float
    peak: Indices  # that sample
    peak_line: Indices


class InLanes(NamedTuple):
    """The lanes that hold one kind of vehicle."""

    rows: Indices  # of their effects
    orders: Indices
    middles: Array  # of every lane: [effect, order]


def stand(
    influence: Influence,
    vehicle: Vehicle,
    table: Single,
    ordinates: Array,
    samples: Samples,
    own: InLanes,
    clear: tuple[Array, Array] | None = None,
) -> tuple[Array, Array]:
    """The X and load of each axle [lane, axle], at its worst in the lane and outside a `clear` length."""
    rows, middles = own.rows, own.middles[own.rows, own.orders]
    peak_ys, peaks = influence.ys[samples.peak_line[rows]], samples.peak[rows]
    peak = influence.moved(samples.places[rows, peaks, None], peak_ys, middles)
    # On a skew deck an axle's wheels reach the peak one after the other, with the axle at these places.
    sides = (-vehicle.track / 2, vehicle.track / 2) if len(influence.lines) > 1 else ()
    on_peaks = [influence.moved(peak, middles, middles + side) for side in sides]
    in_lane = np.zeros(ordinates[rows, 0].shape, np.float32) if sides else ordinates[rows, 0]
    for side, on_peak in zip(sides, on_peaks, strict=True):
        under_wheel = (influence.spread(own.middles + side, 0.0, 1).astype(np.float32) @ ordinates)[rows, own.orders]
        in_lane += _delayed(under_wheel, np.rint((on_peak - peak)[:, 0] / samples.step).astype(np.intp)) / 2
    if clear:
        sampled = influence.moved(samples.places[rows], peak_ys, middles)
        in_lane = np.where((sampled > clear[0]) & (sampled < clear[1]), np.minimum(in_lane, 0), in_lane)
    at, loads = convoy.worst_position(vehicle, in_lane, samples.step, peaks)
    at += peak - peaks[:, None] * samples.step
    nearest = (np.take_along_axis(at, np.abs(at - each).argmin(axis=1)[:, None], axis=1) for each in on_peaks)
    tries = np.array([at, *(at + on_peak - axle for on_peak, axle in zip(on_peaks, nearest, strict=True))])
    under = np.array(
        np.hsplit(influence.ordinates(table, rows, middles, vehicle.track, np.hstack(list(tries))), len(tries))
    )
    if clear:
        under *= (tries <= clear[0]) | (tries >= clear[1])
    under = np.maximum(under, 0) if vehicle.drops_relief else under
    best, rows = (under * loads).sum(axis=2).argmax(axis=0), np.arange(len(at))
    adverse = (under[best, rows] * loads).sum(axis=1, keepdims=True) > 0
    return tries[best, rows], loads * (under[best, rows] != 0) * adverse


def _delayed(rows: Array, steps: Indices) -> Array:
    """Each row moved on by its own number of samples, with zeros behind it."""
    most = int(np.abs(steps).max())
    windows = sliding_window_view(np.pad(rows, ((0, 0), (most, most))), rows.shape[1], axis=1)
    found: Array = windows[np.arange(len(rows)), most - steps]
    return found
