"""Equilibrium with nonlinear springs, found for many cases at once and on those springs' freedoms alone.

The frame is factorised with every spring as a straight line. What a spring falls short of that line acts on the frame
as a load, its relief, and the reliefs are the only unknowns. They are found by lowering the energy: by conjugate
gradients while many cases can share one tangent, and by Newton's method for the few that are left.
"""

from typing import NamedTuple

import numpy as np

from .condensed import Condensed, Flexibility
from .members import Array
from .springs import Curves

CONVERGED = 1e-11  # out-of-balance force, as a fraction of the largest load or, if less, of the largest spring force
NEWTON_STEPS = 200
SHARED_STEPS = 400
TANGENT_FLOOR = 1e-6  # of a spring's straight line: keeps the matrix definite where springs are level or soften
RUNAWAY = 1e3  # m or rad: no equilibrium is near
_RENEWALS = (30, 90, 200)  # the steps at which the shared tangent is made anew
_CHEAP_NEWTON = 1e6  # cases times springs cubed: below this, a tangent each costs less than further steps
_ROUND_OFF = 5  # units in the last place of a stretch: a stiff spring beyond a wide gap cannot be balanced more finely


class NoEquilibrium(Exception):
    def __init__(self, case: int) -> None:
        self.case = case


class State(NamedTuple):
    """Both are [case, spring]. The loads and these reliefs give the linear frame these stretches."""

    stretch: Array
    relief: Array


class Tangent(NamedTuple):
    """One that several cases share."""

    slopes: Array
    flexibility: Flexibility

    @classmethod
    def among(cls, frame: Condensed, slopes: Array) -> "Tangent":
        """The mean of the springs' slopes [case, spring], in their precision."""
        mean = np.maximum(slopes.mean(axis=0, dtype=float), TANGENT_FLOOR * frame.springs.initial)
        return cls(mean.astype(slopes.dtype), frame.flexibility(mean.astype(slopes.dtype), slopes.dtype))

    def reliefs(self, lines: Array, stretches: Array) -> Array:
        """Those that make springs on `lines` act as these, from the stretches [case, spring] that they have without."""
        added = (self.slopes - lines).astype(stretches.dtype)
        found: Array = added * (self.flexibility(added * stretches) - stretches)
        return found


def balance(frame: Condensed, springs: Curves, start: State, tolerance: Array, shared: Tangent | None = None) -> State:
    """`springs` stand where the frame's do, and may have other curves. `tolerance` is each case's, as a force."""
    stretch, dtype = start.stretch, start.stretch.dtype
    lines, found = frame.springs.initial.astype(dtype), State(*np.empty((2, *stretch.shape), dtype))
    force, slope = springs.respond(stretch)
    residual, cases, floor = lines * stretch - start.relief - force, np.arange(len(stretch)), TANGENT_FLOOR * lines
    renewals = _RENEWALS if shared else (1, *_RENEWALS)
    last: list[Array] = []  # the step, the rest of the frame's stiffness times it, its guide and that one's descent
    newton_steps = 0
    for count in range(SHARED_STEPS + NEWTON_STEPS):
        done = np.abs(residual).max(axis=1) <= tolerance
        if done.any():
            found.stretch[cases[done]] = reached = stretch[done]
            found.relief[cases[done]] = lines * reached - force[done] - residual[done]
            if done.all():
                return found
            cases, tolerance, stretch, force, slope, residual, *last = (
                array[~done] for array in (cases, tolerance, stretch, force, slope, residual, *last)
            )
        if not -RUNAWAY < stretch.min() <= stretch.max() < RUNAWAY or newton_steps == NEWTON_STEPS:
            raise NoEquilibrium(int(cases[np.argmin(np.abs(stretch).max(axis=1) < RUNAWAY)]))
        tangent = np.maximum(slope, floor)
        if count >= SHARED_STEPS or len(cases) * len(lines) ** 3 <= _CHEAP_NEWTON:
            newton_steps += 1
            tolerance = np.maximum(tolerance, _ROUND_OFF * np.finfo(dtype).eps * np.abs(slope * stretch).max(axis=1))
            step = frame.each(tangent, residual).astype(dtype, copy=False)
            in_members, descent = residual - tangent * step, np.vecdot(step, residual)
        else:
            if count in renewals:
                shared, last = Tangent.among(frame, tangent), []
            shared = shared or Tangent(lines, frame.flexibility(dtype=dtype))
            step = guide = shared.flexibility(residual)
            in_members, descent = residual - shared.slopes * guide, np.vecdot(guide, residual)
            guided = descent
            if last:
                last_step, last_in_members, last_guide, last_guided = last
                kept = np.maximum((guided - np.vecdot(last_guide, residual)) / last_guided, 0)  # Polak and Ribière
                more = kept * np.vecdot(last_step, residual)
                kept[guided + more <= 0] = more[guided + more <= 0] = 0
                step, descent = guide + kept[:, None] * last_step, guided + more
                in_members += kept[:, None] * last_in_members
            last = [step, in_members, guide, guided]
        size, stretch, new_force, slope = _line_search(springs, stretch, step, force, tangent, descent, in_members)
        residual -= size * in_members + (new_force - force)
        force = new_force
    raise NoEquilibrium(int(cases[0]))


def _line_search(
    springs: Curves, at: Array, by: Array, force: Array, tangent: Array, descent: Array, in_members: Array
) -> tuple[Array, Array, Array, Array]:
    """How far along each step the energy is near its least: [case, 1]. Also the stretches, forces and slopes there."""
    curvature = np.vecdot(by, in_members)
    size = descent / np.maximum(curvature + np.vecdot(by, tangent * by), np.finfo(at.dtype).tiny)
    reached = at + size[:, None] * by
    new_force, slope = springs.respond(reached)
    low, high, rows = np.zeros_like(size), size.copy(), np.arange(len(at))
    remaining = descent - size * curvature - np.vecdot(by, new_force - force)
    for attempt in range(60):
        over, short = remaining < -0.3 * descent[rows], (remaining > 0.3 * descent[rows]) & (attempt > 0)
        if not (over | short).any():
            break
        low[rows[short]], high[rows[over]] = size[rows[short]], size[rows[over]]
        rows = rows[over | short]
        size[rows] = (low[rows] + high[rows]) / 2
        reached[rows] = at[rows] + size[rows, None] * by[rows]
        new_force[rows], slope[rows] = springs.respond(reached[rows])
        remaining = descent[rows] - size[rows] * curvature[rows] - np.vecdot(by[rows], new_force[rows] - force[rows])
    return size[:, None], reached, new_force, slope
