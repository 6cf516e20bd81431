"""A frame without its loads: its members on their supports and springs, factorised once for any loads."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from .condensed import Condensed
from .grounding import side_by_side
from .members import Array, Members
from .model import Frame, Spring
from .nonlinear import CONVERGED, RUNAWAY, NoEquilibrium, State, balance
from .springs import Springs
from .stiffness import Factors, Stiffness


class System:
    def __init__(self, frame: Frame) -> None:
        _check(frame)
        self._frame, self.springs, self.members = frame, Springs(frame, frame.springs), Members(frame)
        width, index = self.members.width, frame.node_index
        held = {width * index[at.node] + frame.directions.index(way) for at in frame.supports for way in at.held}
        self.held = np.array(sorted(held), dtype=np.intp)
        self._stiffness = Stiffness(self.members, self.held)
        self._last: tuple[Array, Factors] | None = None
        self._condensed: Condensed | None = None

    def displacements(self, loads: Array, slopes: Array | None, converged: float = CONVERGED) -> Array:
        """From nodal loads, both [freedom, case]. With `slopes`, the springs are straight lines.

        Raises Mechanism or NoEquilibrium.
        """
        if not len(self._stiffness.free):
            return np.zeros_like(loads)
        if slopes is not None or self._frame.is_linear:
            return self._factors(slopes).solve(loads)
        curved = self._curved(loads.shape[1])
        springs, displacements = curved.springs, self._factors().solve(loads)
        linear = springs.stretches(displacements)
        greatest = np.minimum(
            np.abs(loads[self._stiffness.free]).max(axis=0), np.abs(springs.initial * linear).max(axis=1)
        )
        found = balance(curved, springs, State(linear, np.zeros_like(linear)), converged * greatest)
        displacements += self._factors().solve(springs.at_nodes(found.relief))
        lost = ~(np.abs(displacements).max(axis=0) < RUNAWAY)
        if lost.any():
            raise NoEquilibrium(int(np.argmax(lost)))
        return displacements

    def _factors(self, slopes: Array | None = None) -> Factors:
        """Only the last are kept, since they take much memory."""
        slopes = self.springs.initial if slopes is None else slopes
        if self._last is None or not np.array_equal(slopes, self._last[0]):
            self._last = self._condensed = None
            self._last = np.array(slopes), self._stiffness.factor(self.springs, slopes)
        return self._last[1]

    def _curved(self, cases: int) -> Condensed:
        if self._condensed is None:
            springs = self._frame.springs
            groups = together(springs, (at for at, each in enumerate(springs) if not each.is_linear))
            self._condensed = self.condensed(groups, self.springs.initial, cases)
        return self._condensed

    def condensed(self, groups: Sequence[Sequence[int]], slopes: Array, cases: float = np.inf) -> Condensed:
        """On some groups of springs side by side, each of which is one unknown. `slopes` are those of all springs."""
        frame = self._frame
        if all(len(group) == 1 for group in groups):
            springs = self.springs.among(np.array(groups, np.intp).ravel())
        else:
            springs = Springs(frame, [side_by_side([frame.springs[at] for at in group]) for group in groups])
        each = slopes.tolist()
        springs.initial = np.array([sum(each[at] for at in group) for group in groups])
        return Condensed(springs, self._stiffness, (self.springs, slopes), self._factors(slopes), cases)


def together(springs: Sequence[Spring], chosen: Iterable[int]) -> list[list[int]]:
    """The chosen places among the springs, in groups that share a node and a direction."""
    groups: dict[tuple[str, str], list[int]] = {}
    for at in chosen:
        groups.setdefault((springs[at].node, springs[at].direction), []).append(at)
    return list(groups.values())


def _check(frame: Frame) -> None:
    """Refuse what the frame's kind cannot hold, which would otherwise be dropped in silence."""
    if frame.space:
        frame.node_angles  # noqa: B018 - it checks the angles
        for section in frame.sections:
            if not (section.inertia_z > 0 and section.torsion > 0):
                raise ValueError(f"Section '{section.name}' of a space frame needs inertia_z and torsion.")
    elif (
        any(node.y for node in frame.nodes)
        or any(member.roll or member.release_start or member.release_end for member in frame.members)
        or any(spring.angle or spring.direction not in frame.directions for spring in frame.springs)
    ):
        raise ValueError(f"Frame '{frame.name}' has parts out of its plane, so it needs space=True.")
