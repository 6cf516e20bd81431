"""Which lanes to load for each effect, and where across the carriageway they stand."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...frame.members import Array, Indices
from .description import Traffic

_SLIDE = 0.5  # m between the positions that are tried


@dataclass(frozen=True)
class Chosen:
    """[effect, lane in order of weight]"""

    middles: Array  # the Y of each lane's vehicle and load
    presence: Array  # the factor on it, or 0 if it is not loaded


@lru_cache(maxsize=8)
def _layouts(kerbs: tuple[float, float], width: float, count: int, marks: tuple[float, ...]) -> list[Array]:
    """The lanes' middles [layout, lane] for each number of lanes: side by side anywhere, or parted to both kerbs."""
    found = []
    for lanes in range(1, count + 1):
        packed, spare = kerbs[0] + width * (np.arange(lanes) + 0.5), max(kerbs[1] - kerbs[0] - lanes * width, 0.0)
        even, on_marks = (
            np.linspace(0, spare, 2 * int(np.ceil(spare / _SLIDE / 2)) + 1),
            np.subtract.outer(marks, packed),
        )
        slid = packed + np.unique(np.append(even, on_marks[(on_marks > 0) & (on_marks < spare)]).round(9))[:, None]
        found.append(np.concatenate([slid, packed + spare * np.triu(np.ones((lanes, lanes)))[1:]]))
    return found


def positions(traffic: Traffic, count: int, marks: tuple[float, ...]) -> list[Array]:
    """The middles that the loads may take [layout, lane, place within the lane], for each number of lanes.

    Each lane's middle is also tried on each of `marks`, of which a plane frame has none.
    """
    if not marks:
        return [np.zeros((1, lanes, 1)) for lanes in range(1, count + 1)]
    play = (traffic.lane_width - traffic.loaded_width) / 2
    within = np.array([-play, 0.0, play] if play > 1e-6 else [0.0])
    return [layouts[..., None] + within for layouts in _layouts(traffic.kerbs, traffic.lane_width, count, marks)]


def choose(middles: list[Array], worths: list[list[Array]], presence: tuple[float, ...]) -> Chosen:
    """`worths` holds, for each number of lanes, what each in order of weight would add: [layout, lane, place, effect].

    The heaviest lane takes the worst position, the next the worst that is left, and so on.
    """
    effects, count = worths[0][0].shape[-1], len(presence)
    best, chosen = np.full(effects, -np.inf), Chosen(np.zeros((effects, count)), np.zeros((effects, count)))
    for places, worth, factor in zip(middles, worths, presence, strict=True):
        most = {id(each): each.max(axis=2) for each in worth}
        total = (
            np.maximum(most[id(worth[0])], 0).sum(axis=1)
            if len(most) == 1
            else _in_turn([most[id(each)] for each in worth])[1]
        )
        layout = total.argmax(axis=0)
        value = factor * total[layout, np.arange(effects)]
        rows = np.flatnonzero(value > best * (1 + 1e-6 * np.sign(best)))
        best[rows], layout = value[rows], layout[rows]
        for order, (lane,) in enumerate(_in_turn([most[id(each)][layout, :, rows].T[None] for each in worth])[0]):
            within = worth[order][layout, lane, :, rows]
            chosen.middles[rows, order] = places[layout, lane, within.argmax(axis=1)]
            chosen.presence[rows, order] = factor * (within.max(axis=1) > 0)
    return chosen


def _in_turn(worths: list[Array]) -> tuple[list[Indices], Array]:
    """From each one's [layout, lane, effect]: the lane that it takes, and what they add together, [layout, effect]."""
    free, total, taken = np.ones(worths[0].shape, dtype=bool), np.zeros(worths[0].shape[::2]), []
    for each in worths:
        left = np.where(free, each, -np.inf)
        taken.append(left.argmax(axis=1))
        total += np.maximum(left.max(axis=1), 0)
        np.put_along_axis(free, taken[-1][:, None], False, axis=1)
    return taken, total
