"""The gauges as sparse matrices, for a frame that is loaded only at its nodes. Their rows are effects."""

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array, kron

from ..frame.members import TO_INTERNAL, Array, Indices
from ..frame.model import Frame
from ..frame.system import System
from .forces import PartForces
from .gauges import Gauges
from .structure import Structure
from .supports import Supports

_Entries = tuple[Indices, Indices, Array]  # rows, columns and values, which broadcast together


class Readout:
    """The results are the sum of what each of these matrices gives."""

    def __init__(self, gauges: Gauges, structure: Structure, frame: Frame, system: System) -> None:
        members, width, count = system.members, gauges.width, gauges.size * gauges.width
        along, spread, uneven = list[_Entries](), list[_Entries](), list[_Entries]()
        for part, own in gauges.members.items():
            forces, points = PartForces(structure, frame, part, own), gauges.points[part]
            shares = np.linspace(0, 1, points.shape[1])
            along += _between_ends(points, np.array(own)[:, None], shares, forces.divisors[:, None], width)
            if forces.springs:
                springs, first = np.array(forces.springs), points[0, 0] * width
                above, below = forces.per_unit_push(points.shape[1])
                for entries, values in (
                    (spread, below + (above - below) * forces.above[:, None]),
                    (uneven, above - below),
                ):
                    at, effects = np.nonzero(values)
                    entries.append((first + effects, springs[at], values[at, effects]))
        if gauges.inserted:
            points, inside, shares = map(np.array, zip(*gauges.inserted, strict=True))
            along += _between_ends(points, inside, shares, np.ones(1), width)
        sums = _matrix(
            [(points[:, None], terms, weights) for points, terms, weights in gauges.totals], gauges.size, gauges.size
        )
        with_sums = csr_array(kron(sums + eye_array(gauges.size), eye_array(width)))

        supports, springs_count = Supports(structure, frame), len(frame.springs)
        to_reactions, to_movements = (_placing(points, width, count) for points in (gauges.reactions, gauges.movements))
        on_forces = with_sums @ _matrix(along, count, members.freedoms.size) + to_reactions @ supports.on_forces
        internal = diags_array(np.tile(TO_INTERNAL[:, :width].ravel(), len(members.length)))
        is_held = np.isin(np.arange(members.size), system.held)
        on_held, on_sprung = (
            to_reactions @ supports.on_reactions @ diags_array(1.0 * each) for each in (is_held, ~is_held)
        )
        on_end_forces = on_forces @ internal + on_held @ members.to_nodes
        self.on_displacements = csr_array(
            on_end_forces @ members.to_end_forces + to_movements @ supports.on_displacements
        )
        self.on_loads = csr_array(-on_held)
        self.on_spring_forces = csr_array(
            with_sums @ _matrix(spread, count, springs_count) - on_sprung @ system.springs.lines
        )
        # On what the soil above a spring's node gives beyond its share by length.
        self.on_excess = csr_array(with_sums @ _matrix(uneven, count, springs_count))


def _between_ends(points: Indices, members: Indices, shares: Array, divisors: Array, width: int) -> list[_Entries]:
    """The forces in an unloaded member vary in a straight line."""
    components = np.arange(width)
    return [
        (
            points[..., None] * width + components,
            (2 * members[..., None] + end) * width + components,
            (weight / divisors)[..., None],
        )
        for end, weight in enumerate((1 - shares, shares))
    ]


def _placing(points: Indices, width: int, count: int) -> csr_array:
    """From [support, component], laid flat, to the effects."""
    rows = (points[:, None] * width + np.arange(width)).ravel()
    return _matrix([(rows, np.arange(len(rows)), np.ones(1))], count, len(rows))


def _matrix(entries: list[_Entries], height: int, width: int) -> csr_array:
    flat = [[array.ravel() for array in np.broadcast_arrays(*each)] for each in entries]
    if not flat:
        return csr_array((height, width))
    rows, columns, values = map(np.concatenate, zip(*flat, strict=True))
    return csr_array((values[values != 0], (rows[values != 0], columns[values != 0])), shape=(height, width))
