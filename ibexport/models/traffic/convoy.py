"""The worst position of a vehicle on influence lines that are sampled at even steps."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...frame.members import Array, Indices
from .description import Vehicle


def both_ways(vehicle: Vehicle) -> list[Vehicle]:
    turned = replace(vehicle, axles=vehicle.axles[::-1], spacings=vehicle.spacings[::-1], longest=vehicle.longest[::-1])
    return list(dict.fromkeys((vehicle, turned)))


def greatest(vehicle: Vehicle, ordinates: Array, step: float) -> Array:
    """The vehicle's greatest effect on each row of ordinates, running either way."""
    found: Array = np.max([_sums(way, ordinates, step)[-1].max(axis=1) for way in both_ways(vehicle)], axis=0)
    return found


def worst_position(vehicle: Vehicle, ordinates: Array, step: float, peak: Indices) -> tuple[Array, Array]:
    """Where the axles stand, from the first sample, and their loads: both [row, axle].

    The search rounds the spacings to whole steps. They are then made true, about the axle nearest the sample `peak`.
    """
    rows, found = np.arange(len(ordinates)), []
    for way in both_ways(vehicle):
        sums, gaps = _sums(way, ordinates, step), _gaps(way, step, ordinates.shape[1])
        samples = [sums[-1].argmax(axis=1)]
        for before, (least, most) in zip(sums[-2::-1], gaps[::-1], strict=True):
            choices = samples[-1][:, None] - np.arange(least, most + 1)
            reached = np.where(choices >= 0, before[rows[:, None], np.maximum(choices, 0)], 0)
            samples.append(choices[rows, reached.argmax(axis=1)])
        at = np.stack(samples[::-1], axis=1)
        opened = (np.diff(at) - [least for least, _ in gaps]) * step
        behind = np.cumsum(np.minimum(way.spacings + opened, way.longest), axis=1)
        true = np.pad(behind, ((0, 0), (1, 0)))
        anchor = np.abs(at - peak[:, None]).argmin(axis=1)
        true += (at[rows, anchor] * step - true[rows, anchor])[:, None]
        found.append((sums[-1].max(axis=1), true, np.broadcast_to(way.axles, true.shape)))
    effects, places, loads = (np.array(each) for each in zip(*found, strict=True))
    way_taken = effects.argmax(axis=0)
    return places[way_taken, rows], loads[way_taken, rows]


@lru_cache(maxsize=64)
def _gaps(vehicle: Vehicle, step: float, samples: int) -> list[tuple[int, int]]:
    """The shortest and longest of each spacing, in steps."""
    least = np.diff(np.round(np.cumsum([0, *vehicle.spacings]) / step)).astype(int)
    spare = np.round(np.minimum(np.subtract(vehicle.longest, vehicle.spacings) / step, samples)).astype(int)
    return list(zip(least.tolist(), (least + spare).tolist(), strict=True))


def _sums(vehicle: Vehicle, ordinates: Array, step: float) -> list[Array]:
    """For each axle at each sample, the greatest effect of it and those before it. There is none before sample 0."""
    if vehicle.drops_relief:
        ordinates = np.maximum(ordinates, 0)
    sums = [vehicle.axles[0] * ordinates]
    for load, (least, most) in zip(vehicle.axles[1:], _gaps(vehicle, step, ordinates.shape[1]), strict=True):
        best, total = _running_greatest(sums[-1], most - least), load * ordinates
        if least < total.shape[1]:
            total[:, least:] += best[:, : total.shape[1] - least]
        sums.append(total)
    return sums


def _running_greatest(values: Array, back: int) -> Array:
    """The greatest of each value and the `back` before it."""
    if back >= values.shape[1]:
        return np.maximum(np.maximum.accumulate(values, axis=1), 0)
    covered = 0
    while covered < back:
        shift = min(covered + 1, back - covered)
        before, values = values, np.empty_like(values)
        np.maximum(before[:, shift:], before[:, :-shift], out=values[:, shift:])
        np.maximum(before[:, :shift], 0, out=values[:, :shift])
        covered += shift
    return values
