"""The frame's sparse stiffness matrix and its factors."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from .members import Array, Indices, Members
from .springs import Springs
from .substitution import Substitution

PIVOT_FLOOR = 1e-12  # a pivot this far below its diagonal is round-off: the frame is a mechanism
_MANY_AT_ONCE = 6  # load vectors: SuperLU is quicker for fewer
_WORTH_PREPARING = 150  # load vectors so far
_LEAST_PREPARED = 10_000  # entries of the factors


class Mechanism(Exception):
    def __init__(self, freedom: int) -> None:
        self.freedom = freedom


class Factors:
    def __init__(self, matrix: csc_array, free: Indices) -> None:
        options = {"SymmetricMode": True}
        self._factors = splu(matrix, "MMD_AT_PLUS_A", 0.0, relax=4, panel_size=8, options=options)
        self._free, self._solved = free, 0

    def pivots(self) -> Array:
        """Of each equation."""
        return np.asarray(self._factors.U.diagonal()[self._factors.perm_c])

    @cached_property
    def _substitution(self) -> tuple[Substitution, Indices]:
        """With its freedoms, in its order."""
        equations = np.argsort(self._factors.perm_c)
        substitution = Substitution(csc_array(self._factors.L), self.pivots()[equations])
        return substitution, self._free[equations][substitution.order]

    def solve(self, loads: Array) -> Array:
        """Displacements from loads, both [freedom, case]. Held freedoms stay at zero."""
        displacements, count = np.zeros(loads.shape), loads.shape[1]
        self._solved += count
        if count >= _MANY_AT_ONCE and self._solved >= _WORTH_PREPARING and self._factors.nnz >= _LEAST_PREPARED:
            substitution, freedoms = self._substitution
            displacements[freedoms] = substitution.solve(np.ascontiguousarray(loads[freedoms]))
        else:
            displacements[self._free] = self._factors.solve(loads[self._free])
        return displacements


class Stiffness:
    """The members' stiffness over the free freedoms, to which each factorisation adds its springs."""

    def __init__(self, members: Members, held: Indices) -> None:
        self._equation = np.zeros(members.size, dtype=np.int32)
        self._equation[held] = -1
        self.free: Indices = np.flatnonzero(self._equation == 0)
        self._equation[self.free] = np.arange(len(self.free))
        self.members, self._of_members = members, self._entries(members.freedoms, members.global_stiffness())

    def _entries(self, freedoms: Indices, blocks: Array) -> tuple[Array, NDArray[np.int32], NDArray[np.int32]]:
        equations = self._equation[freedoms]
        item, row, column = np.nonzero((blocks != 0) & (equations[:, :, None] >= 0) & (equations[:, None, :] >= 0))
        return blocks[item, row, column], equations[item, row], equations[item, column]

    def matrix(self, added: Sequence[tuple[Springs, Array]]) -> csc_array:
        """With each set of springs at the given stiffnesses."""
        parts = [self._of_members]
        for springs, stiffnesses in added:
            blocks = stiffnesses[:, None, None] * springs.weights[:, :, None] * springs.weights[:, None, :]
            parts.append(self._entries(springs.freedoms, blocks))
        values, rows, columns = map(np.concatenate, zip(*parts, strict=True))
        return csc_array((values, (rows, columns)), shape=(len(self.free), len(self.free)))

    def factor(self, springs: Springs, stiffnesses: Array) -> Factors:
        """Raises Mechanism, with a freedom that nothing holds."""
        matrix = self.matrix([(springs, stiffnesses)])
        diagonal = matrix.diagonal()
        weak = diagonal <= 0
        if not weak.any():
            try:
                factors = Factors(matrix, self.free)
            except RuntimeError:  # a pivot is exactly zero, and SuperLU does not say which
                matrix.setdiag(diagonal * (1 + PIVOT_FLOOR / 1000))
                raise Mechanism(int(self.free[np.argmin(Factors(matrix, self.free).pivots() / diagonal)])) from None
            pivots = factors.pivots() / diagonal
            weak = ~(pivots > PIVOT_FLOOR)
            if not weak.any():
                return factors
        raise Mechanism(int(self.free[np.argmax(weak)]))
