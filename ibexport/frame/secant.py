"""Linear springs that give the same solution as nonlinear ones, for one case at a time."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from .grounding import lumped_springs
from .members import Array
from .model import Spring
from .solution import Solution
from .springs import Curves, spring_lines

AT_REST = 1e-14  # m or rad: less than this is round-off
SLACK = 1e-9  # of the initial stiffness: stands for a spring that carries nothing, since programs differ over a zero


def secants(springs: Sequence[Spring], moved: Array) -> Array:
    """Force over displacement, for displacements [case, spring]. A spring that stays still keeps its stiffness."""
    still, initial = np.abs(moved) < AT_REST, np.array([spring.stiffness for spring in springs])
    found = np.where(still, initial, Curves(springs).respond(moved)[0] / np.where(still, 1.0, moved))
    return np.where(np.abs(found) < SLACK * initial, SLACK * initial, found)


@lru_cache(maxsize=8)
def secant_stiffnesses(solution: Solution) -> Array:
    """[case, spring] for the frame's lumped springs. With a case's own row, a linear analysis repeats its solution."""
    frame, springs = solution.frame, lumped_springs(solution.frame)
    freedoms, weights = spring_lines(frame, springs)
    nodes, ways = np.divmod(freedoms, len(frame.directions))
    return secants(springs, (solution.displacements[:, nodes, ways] * weights).sum(axis=-1))
