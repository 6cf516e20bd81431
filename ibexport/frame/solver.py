"""Solves plane and space frames, and checks each solution for equilibrium."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..errors import InputError, Problem
from .loading import Loading, Loads, Points, case_factors, resultants, rigid_movements
from .members import TO_INTERNAL, Array
from .model import Combination, Frame, LoadCase
from .nonlinear import CONVERGED, NoEquilibrium
from .solution import Solution
from .stiffness import Mechanism
from .system import System

EQUILIBRIUM = 1e-6  # the most that the independent check lets through, as a fraction of the forces in play
_BATCH = 1_000_000  # member end forces that are worked on at once, which bounds the memory beyond the result's own
_MOTION = {
    "x": "move along X",
    "y": "move along Y",
    "z": "move along Z",
    "rx": "rotate about X",
    "ry": "rotate about Y",
    "rz": "rotate about Z",
}
NO_EQUILIBRIUM = (
    "does not converge. The likely cause is that the soil springs reach their limit and cannot carry the load: "
    "check the loads, and the strength and depth of the soil and piles."
)


class FrameError(InputError):
    """A frame has no solution. Nothing partly solved is ever returned.

    `case` is a place among `names`, which are the frame's cases unless others are given.
    """

    def __init__(self, frame: Frame, case: int, message: str, names: Sequence[str] | None = None) -> None:
        names = frame.case_names if names is None else names
        super().__init__(Problem(f"model '{frame.name}'" + (f", case '{names[case]}'" if names else ""), message))
        self.case = case


def _mechanism(frame: Frame, freedom: int) -> str:
    node, way = divmod(freedom, len(frame.directions))
    motion = f"node '{frame.nodes[node].name}' can {_MOTION[frame.directions[way]]} freely"
    return f"the frame is a mechanism: {motion}. The likely cause is a hinge, a sliding bearing or a missing support."


def solve(frame: Frame) -> Solution:
    """Every case and combination."""
    return Solver(frame).solve()


class Solver:
    """A frame's matrices, factors and loads: each is prepared when first needed, and serves every later call."""

    def __init__(self, frame: Frame, system: System | None = None) -> None:
        self.frame, self.system = frame, system or System(frame)
        self.members, self.springs = self.system.members, self.system.springs

    def solve(self) -> Solution:
        """Every case and combination."""
        return self.mixes(case_factors(self.frame), self.frame.case_names)

    def mixes(self, factors: Array, names: Sequence[str] | None = None, converged: float = CONVERGED) -> Solution:
        """Each row of `factors` [mix, load case] as a case of its own. `names` are for the result and for errors."""
        return self._solution(factors, names, None, converged)

    def linear(self, stiffnesses: Array | None = None, factors: Array | None = None) -> Solution:
        """With `frame.springs` as straight lines of these slopes, or else of their initial ones.

        The result holds each load case, or else each row of `factors` [mix, load case].
        """
        slopes = self.springs.initial if stiffnesses is None else np.asarray(stiffnesses, float)
        if factors is None:
            count = len(self.frame.cases)
            return self._solution(np.eye(count), self.frame.case_names[:count], slopes)
        return self._solution(factors, None, slopes)

    def under(self, cases: Sequence[LoadCase], combinations: Sequence[Combination] = ()) -> Solver:
        """The same frame with other loads. The two share their matrices and factors."""
        return Solver(replace(self.frame, cases=tuple(cases), combinations=tuple(combinations)), self.system)

    @cached_property
    def _loads(self) -> Loads:
        return Loads(self.frame, self.members)

    @cached_property
    def _rigid_movements(self) -> Array:
        return rigid_movements(self.members)

    def _solution(
        self, factors: Array, names: Sequence[str] | None, slopes: Array | None, converged: float = CONVERGED
    ) -> Solution:
        """With `slopes`, the springs are linear."""
        factors, members, count = np.asarray(factors, float), self.members, len(factors)
        names = tuple(f"mix {at + 1}" for at in range(count)) if names is None else tuple(names)
        rows = [(members.size,), (members.size,), members.freedoms.shape, (len(self.frame.springs),)]
        arrays = [np.empty((*shape, count)) for shape in (*rows, (len(members.length), 2 * members.ways), ())]
        points = [Points(*np.zeros((2, 0), np.intp), *np.zeros((2, 0)))]
        batches = -(-count * members.freedoms.size // _BATCH)
        size = -(-count // batches) if count else 1
        for first in range(0, count, size):
            batch = slice(first, first + size)
            loading = self._loads.mixed(factors[batch])
            try:
                parts = self._batch(loading, slopes, converged)
            except Mechanism as found:
                raise FrameError(self.frame, 0, _mechanism(self.frame, found.freedom), names) from None
            except NoEquilibrium as failure:
                raise FrameError(self.frame, first + failure.case, NO_EQUILIBRIUM, names) from None
            if size >= count:
                arrays = parts
            else:
                for array, part in zip(arrays, parts, strict=True):
                    array[..., batch] = part
            points.append(loading.points._replace(case=loading.points.case + first))
        displacements, reactions, forces, spring_forces, line_loads, imbalance = arrays
        if not (imbalance <= EQUILIBRIUM).all():
            message = (
                "fails the equilibrium check. The likely cause is a near-mechanism, or stiffnesses far out of scale."
            )
            if not self.frame.is_linear:
                message += (
                    " Soil springs that reach their limit make one: check the loads, and the strength of the soil."
                )
            raise FrameError(self.frame, int(np.argmax(~(imbalance <= EQUILIBRIUM))), message, names)
        at_nodes = (len(self.frame.nodes), members.width, count)
        return Solution(
            self.frame,
            displacements.reshape(at_nodes).transpose(2, 0, 1),
            reactions.reshape(at_nodes).transpose(2, 0, 1),
            forces.reshape(len(forces), 2, members.width, count).transpose(3, 0, 1, 2),
            spring_forces.T,
            line_loads.transpose(2, 0, 1),
            members.length,
            imbalance,
            names,
            Points(*map(np.concatenate, zip(*points, strict=True))),
            members.force_to_local[:, :, 1],
        )

    def _batch(self, loading: Loading, slopes: Array | None, converged: float) -> list[Array]:
        """The arrays of a solution, with the mixes along their last axes."""
        members, springs = self.members, self.springs
        fixed_end, loaded = self._loads.fixed_end_forces(loading), loading.loaded
        displacements = self.system.displacements(
            loading.nodal - members.at_nodes(fixed_end, loaded), slopes, converged
        )
        forces = members.end_forces(displacements)
        forces[loaded if len(loaded) < len(forces) else slice(None)] += fixed_end
        stretches = springs.stretches(displacements)
        spring_forces = springs.respond(stretches)[0] if slopes is None else slopes * stretches
        needed = members.at_nodes(forces) - loading.nodal
        reactions = 0.0 - springs.at_nodes(spring_forces)
        reactions[self.system.held] = needed[self.system.held]
        # The worst out-of-balance at a node, or of the whole frame from the loads as given, relative to the forces.
        work, size = resultants(members, self._rigid_movements, loading)
        whole = np.abs(work + self._rigid_movements @ reactions).max(axis=0)
        scale = size + np.abs(reactions).sum(axis=0) + np.abs(fixed_end).max(axis=(0, 1), initial=0)
        imbalance = np.maximum(whole, np.abs(needed - reactions).max(axis=0)) / np.maximum(scale, 1e-30)
        forces *= TO_INTERNAL[:, : members.width].reshape(-1, 1)
        line_loads = loading.on_all(members.local_line_loads(loading.on_members[:, :-2], loaded), len(forces))
        return [displacements, reactions, forces, spring_forces.T, line_loads, imbalance]
