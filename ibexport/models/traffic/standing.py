"""What many placements do to the linearised frame, exactly as their loads would."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array, vstack

from ...frame.members import Array, Indices, Single
from .influence import Influence, on_cell_points
from .placement import Placement

_TOGETHER = 500  # placements


class PlacedLoads:
    """Placements are known by their number, and number 0 is no traffic. Results are for axles and for lane loads."""

    def __init__(self, influence: Influence) -> None:
        self.influence, self.placements = influence, list[Placement | None]([None])
        self._wheels = csr_array((1, influence.to_nodes.shape[0]))
        self._lanes = np.zeros((1, len(influence.cell_lengths)), np.float32)
        self._on_nodes = np.zeros((1, 2, influence.to_nodes.shape[1]), np.float32)
        self._lanes_to_nodes = csr_array(influence.over_cells @ influence.to_nodes).astype(np.float32)
        self._local = influence.local, csr_array(influence.local @ influence.over_cells.T).astype(np.float32)
        self._local_within: dict[tuple[int, int], tuple[csr_array, Indices, Single]] = {}

    def add(self, placements: Sequence[Placement]) -> None:
        first, wheels = len(self.placements), [self._wheels]
        self.placements += placements
        self._lanes = np.pad(self._lanes, ((0, len(placements)), (0, 0)))
        self._on_nodes = np.pad(self._on_nodes, ((0, len(placements)), (0, 0), (0, 0)))
        for start in range(0, len(placements), _TOGETHER):
            some, rows = placements[start : start + _TOGETHER], slice(first + start, first + start + _TOGETHER)
            wheels.append(self._on_points(some))
            self._lanes[rows] = [each.lane_loads for each in some]
            self._on_nodes[rows, 0] = (wheels[-1] @ self.influence.to_nodes).toarray()
            self._on_nodes[rows, 1] = self._lanes[rows] @ self._lanes_to_nodes
        self._wheels = csr_array(vstack(wheels))

    def _on_points(self, placements: Sequence[Placement]) -> csr_array:
        """Their wheels: [placement, point of a cell]."""
        cells, shares, loads = map(np.concatenate, zip(*(each.wheels for each in placements), strict=True))
        rows = np.repeat(np.arange(len(placements)), [len(each.wheels[0]) for each in placements])
        columns, weights = on_cell_points(cells, shares)
        entries = (weights * loads[:, None]).ravel(), (np.repeat(rows, columns.shape[1]), columns.ravel())
        return csr_array(entries, shape=(len(placements), self._wheels.shape[1]))

    def effects(self, numbers: Indices, effects: slice) -> Single:
        """[placement, 2, effect]"""
        on_nodes = self._on_nodes[numbers].reshape(2 * len(numbers), -1)
        found: Single = (on_nodes @ self.influence.responses[effects].T).reshape(len(numbers), 2, -1)
        if (key := (effects.start, effects.stop)) not in self._local_within:
            of_wheels, of_lanes = (each[effects] for each in self._local)
            cells = np.unique(of_lanes.indices).astype(np.intp)
            self._local_within[key] = csr_array(of_wheels.T), cells, of_lanes[:, cells].T.toarray()
        of_wheels, cells, on_cells = self._local_within[key]
        if len(cells):
            found[:, 0] += (self._wheels[numbers] @ of_wheels).toarray()
            found[:, 1] += self._lanes[np.ix_(numbers, cells)] @ on_cells
        return found

    def each(self, numbers: Indices, effects: Indices) -> Array:
        """What each does to its own effect: [placement, 2]."""
        found: Array = np.vecdot(self._on_nodes[numbers], self.influence.responses[effects][:, None]).astype(float)
        of_wheels, of_lanes = self._local[0][effects], self._local[1][effects].tocoo()
        found[:, 0] += of_wheels.multiply(self._wheels[numbers]).sum(axis=1)
        rows, cells = of_lanes.coords
        found[:, 1] += np.bincount(rows, of_lanes.data * self._lanes[numbers[rows], cells], len(numbers))
        return found

    def on_shapes(self, numbers: Indices, shapes: Single) -> Single:
        """What each does on lines [shape, unit case]: [placement, 2, shape]."""
        found: Single = self._on_nodes[numbers].reshape(2 * len(numbers), shapes.shape[1]) @ shapes.T
        return found.reshape(len(numbers), 2, len(shapes))

    def stretches(self, numbers: Indices, factors: Single) -> Single:
        """Of the springs [placement, site], with factors [placement, 2]."""
        found: Single = (factors[:, None] @ self._on_nodes[numbers])[:, 0] @ self.influence.stretches.T
        return found
