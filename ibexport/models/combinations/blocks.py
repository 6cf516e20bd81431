"""The gauges in blocks, so that in a large frame a combination is read only near the extremes that it is for."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...frame.members import Indices, Single
from ..gauges import Gauges
from ..linearised import Linearised
from .targets import Runs, Targets

WHOLE = 600  # points: a frame with no more is one block
LEAST = 150  # points in a block


@dataclass(frozen=True, eq=False)
class Block:
    effects: slice
    runs: Runs
    inputs: Indices  # those of the linearised frame that act here directly
    on_inputs: Single  # [input, effect]


def blocks_of(linear: Linearised, targets: Targets) -> list[Block]:
    """Each holds whole parts, or whole spans of a girder. The last has the supports."""
    found = []
    for start, stop in pairwise(linear.gauges.width * each for each in _cuts(linear.gauges)):
        near = linear.on_inputs[start:stop]
        inputs = np.unique(near.indices).astype(np.intp)
        on_inputs = near[:, inputs].T.astype(np.float32).toarray()
        found.append(Block(slice(start, stop), targets.within(start, stop), inputs, on_inputs))
    return found


def _cuts(gauges: Gauges) -> list[int]:
    if gauges.size <= WHOLE:
        return [0, gauges.size]
    starts = {int(points[0, 0]) for points in gauges.points.values()}
    starts |= {int(span[0, 0]) for girder in gauges.girders.values() for span in gauges.spans(girder)}
    cuts, supports = [0], int(gauges.reactions[0])
    for start in sorted(starts):
        if start - cuts[-1] >= LEAST:
            cuts.append(start)
    return [*cuts, supports, gauges.size]
