"""Euler-Bernoulli members, all at once as arrays.

A node's freedoms are those of `Frame.directions`, right-handed. A member has the same in its local axes, at its start
and then at its end. A plane frame's are the first three of a space frame's, so it takes a corner of each matrix.
The last axis of an array of loads or results is the case.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array

from .axes import Array as Array
from .axes import local_axes
from .model import Frame

Single = NDArray[np.float32]  # for large arrays that need no more
Indices = NDArray[np.intp]
TO_INTERNAL = np.array([[-1.0, 1, 1, 1, -1, -1], [1, -1, -1, -1, 1, 1]])  # end forces to (N, V, M, Vy, T, Mz)
MOVES, TURNS = np.array([0, 3, 1]), np.array([4, 2, 5])  # the freedoms along and about x, y and z
_RELEASED = {"M": 2, "T": 4, "Mz": 5}
_STRETCHING = np.array([[1.0, -1], [-1, 1]])
_BENDING = np.array([[12.0, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
# The work of a load that falls from the start, and of one that rises to the end, on each shape function.
_AXIAL_SHARES = np.array([[2, 1], [1, 2]]) / 6
_BENDING_SHARES = np.array([[21, 9], [3, 2], [9, 21], [-2, -3]]) / 60


class Members:
    def __init__(self, frame: Frame) -> None:
        index = frame.node_index
        self.width = width = len(frame.directions)
        self.ways = 3 if frame.space else 2  # of a force: (x, z), and y in space
        self.coordinates = np.array([(node.x, node.y, node.z) for node in frame.nodes], float)
        self.size = width * len(frame.nodes)
        self.nodes: Indices = np.array([(index[member.start], index[member.end]) for member in frame.members])
        self.freedoms: Indices = (width * self.nodes[:, :, None] + np.arange(width)).reshape(-1, 2 * width)
        runs = self.coordinates[self.nodes[:, 1]] - self.coordinates[self.nodes[:, 0]]
        self.length: Array = np.sqrt((runs * runs).sum(axis=1))
        axes = local_axes(runs, np.array([member.roll for member in frame.members], float))
        turn = np.zeros((len(runs), 6, 6))
        turn[:, MOVES[:, None], MOVES] = turn[:, TURNS[:, None], TURNS] = axes
        self.to_local = np.zeros((len(runs), 2 * width, 2 * width))
        self.to_local[:, :width, :width] = self.to_local[:, width:, width:] = turn[:, :width, :width]
        forces = np.array([0, 1, 3][: self.ways])
        self.force_to_local: Array = turn[:, forces[:, None], forces]

        sections = [member.section for member in frame.members]
        self._axial, self._flexural = np.array([(s.modulus * s.area, s.modulus * s.inertia) for s in sections]).T
        self._expansion = np.array([section.expansion_coefficient for section in sections], float)
        # Each plane of bending has its freedoms, and the lengths that turn them into deflections and slopes.
        levers = self.length[:, None] ** [0, 1, 0, 1]
        self._planes = [(np.array([1, 2, width + 1, width + 2]), levers * [1, -1, 1, -1])]
        stiffness = np.zeros_like(self.to_local)
        stiffness[:, ::width, ::width] = (self._axial / self.length)[:, None, None] * _STRETCHING
        rigidities = [self._flexural]
        if frame.space:
            lateral, torsional = np.array([(s.modulus * s.inertia_z, s.shear_modulus * s.torsion) for s in sections]).T
            stiffness[:, 4::width, 4::width] = (torsional / self.length)[:, None, None] * _STRETCHING
            self._planes.append((np.array([3, 5, 9, 11]), levers))
            rigidities.append(lateral)
        for (places, lever), rigidity in zip(self._planes, rigidities, strict=True):
            pattern = _BENDING * lever[:, :, None] * lever[:, None, :]
            stiffness[:, places[:, None], places] = pattern * (rigidity / self.length**3)[:, None, None]
        self._release = self._condense_releases(frame, stiffness)
        self._recovery: Array = stiffness @ self.to_local  # local end forces from global displacements

    def _condense_releases(self, frame: Frame, stiffness: Array) -> Array:
        """Condense released rotations out of `stiffness`. Gives the matrices that do the same to fixed-end forces."""
        identity = np.eye(2 * self.width)
        release = np.tile(identity, (len(stiffness), 1, 1))
        freed: dict[int, list[int]] = {}
        for at, member in enumerate(frame.members):
            if member.hinge_start or member.hinge_end or member.release_start or member.release_end:
                for end, forces in enumerate(member.freed):
                    for force in set(forces):
                        freed.setdefault(end * self.width + _RELEASED[force], []).append(at)
        for freedom, members in freed.items():
            before = stiffness[members]
            step = np.tile(identity, (len(members), 1, 1))
            step[:, :, freedom] -= before[:, :, freedom] / before[:, freedom, freedom, None]
            after = step @ before @ step.transpose(0, 2, 1)
            after[np.abs(after) < 1e-12 * np.abs(before)] = 0  # exactly, so that round-off cannot hide a mechanism
            stiffness[members], release[members] = after, step @ release[members]
        return release

    def global_stiffness(self) -> Array:
        return self.to_local.transpose(0, 2, 1) @ self._recovery

    def local_line_loads(self, line: Array, members: Indices) -> Array:
        """Turns [member, (x, z, y) at the start and the end in turn, case] from global axes to local."""
        return (self.force_to_local[members] @ line.reshape(len(line), self.ways, 2 * line.shape[2])).reshape(
            line.shape
        )

    def fixed_end_matrices(self) -> Array:
        """What held nodes exert on each member, in its local axes, per unit of each global line load, of warming
        and of gradient: [member, freedom, load].
        """
        length, width = self.length[:, None, None], self.width
        local = np.zeros((len(length), 2 * width, self.ways, 2))
        local[:, ::width, 0] = -length * _AXIAL_SHARES
        for way, (places, lever) in enumerate(self._planes, 1):
            local[:, places, way] = -length * lever[:, :, None] * _BENDING_SHARES
        effects = np.zeros((len(length), 2 * width, self.ways + 1, 2))
        effects[:, :, :-1] = self.force_to_local.transpose(0, 2, 1)[:, None] @ local
        effects[:, ::width, -1, 0] = (self._axial * self._expansion)[:, None] * [1, -1]
        effects[:, 2::width, -1, 1] = (self._flexural * self._expansion)[:, None] * [1, -1]
        return self._release @ effects.reshape(len(length), 2 * width, -1)

    def point_fixed_end_forces(self, members: Indices, shares: Array) -> Array:
        """The same under a unit force along +Z at each place: [place, freedom]."""
        a, b = shares, 1 - shares
        force = self.force_to_local[members, :, 1]
        shapes = np.stack([b * b * (1 + 2 * a), a * b * b, a * a * (1 + 2 * b), -a * a * b], axis=1)
        forces = np.zeros((len(members), 2 * self.width))
        forces[:, :: self.width] = -force[:, :1] * np.stack([b, a], axis=1)
        for way, (places, lever) in enumerate(self._planes, 1):
            forces[:, places] = -force[:, way, None] * lever[members] * shapes
        released: Array = np.einsum("pij,pj->pi", self._release[members], forces)
        return released

    @cached_property
    def to_end_forces(self) -> csr_array:
        return self._by_end_force(self._recovery).T

    @cached_property
    def to_nodes(self) -> csc_array:
        return self._by_end_force(self.to_local)

    def _by_end_force(self, matrices: Array, members: Indices | slice = slice(None)) -> csc_array:
        places = np.repeat(self.freedoms[members], 2 * self.width, axis=0)
        return scatter(places, matrices[members].reshape(places.shape), self.size)

    def end_forces(self, displacements: Array) -> Array:
        """Local end forces [member, freedom, case] from displacements [freedom, case] alone."""
        return np.asarray(self.to_end_forces @ displacements).reshape(*self.freedoms.shape, -1)

    def at_nodes(self, end_forces: Array, members: Indices | None = None) -> Array:
        """Local end forces [member, freedom, case], of all or of some, summed in global axes: [freedom, case]."""
        every = members is None or len(members) == len(self.length)
        matrix = self.to_nodes if members is None or every else self._by_end_force(self.to_local, members)
        return np.asarray(matrix @ end_forces.reshape(matrix.shape[1], end_forces.shape[2]))


def scatter(places: Indices, weights: Array, size: int) -> csc_array:
    """The matrix [size, item] that adds each item, times its row of `weights`, at its row of `places`."""
    used = weights != 0
    starts = np.zeros(len(places) + 1, np.int32)
    np.cumsum(used.sum(axis=1), out=starts[1:])
    return csc_array((weights[used], places[used].astype(np.int32), starts), shape=(size, len(places)))
