"""Piecewise-linear resistance curves, from which nonlinear springs are put together."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from .model import Direction, Spring

_TAIL = 1.0  # m of level curve after the last point
_SAME = 1e-6  # displacements this close, relatively, are one point


@dataclass(frozen=True)
class Branch:
    """Resistance to movement in one direction: (displacement, force) after the origin, level beyond the last point."""

    points: tuple[tuple[float, float], ...] = ()

    @classmethod
    def through(cls, displacements: Iterable[float], forces: Iterable[float]) -> Branch:
        return cls(tuple(zip(map(float, displacements), map(float, forces), strict=True)))

    @property
    def capacity(self) -> float:
        return max((force for _, force in self.points), default=0.0)

    @property
    def stiffness(self) -> float:
        """The first slope that is not zero."""
        before = 0.0
        for displacement, force in self.points:
            if force:
                return force / (displacement - before)
            before = displacement
        return 0.0

    def at(self, displacement: float) -> float:
        after = bisect_left(self.points, (displacement,))
        if after == len(self.points):
            return self.points[-1][1] if self.points else 0.0
        (d0, f0), (d1, f1) = self.points[after - 1] if after else (0.0, 0.0), self.points[after]
        return f0 + (f1 - f0) * (displacement - d0) / (d1 - d0)

    def scaled(self, force: float, displacement: float = 1.0) -> Branch:
        if force == displacement == 1:
            return self
        return Branch(tuple([(d * displacement, f * force) for d, f in self.points]) if force else ())

    def after_gap(self, gap: float) -> Branch:
        return Branch(((gap, 0.0), *((gap + d, f) for d, f in self.points))) if gap and self.points else self

    def capped(self, limit: float) -> Branch:
        """The branch, level from where it first reaches a force."""
        if limit <= 0:
            return Branch()
        d0 = f0 = 0.0
        for at, (d1, f1) in enumerate(self.points):
            if f1 >= limit:
                reached = d0 + (d1 - d0) * (limit - f0) / (f1 - f0)
                kept = at - 1 if reached <= d0 * (1 + _SAME) else at
                return Branch((*self.points[:kept], (reached, limit)))
            d0, f0 = d1, f1
        return self

    def __add__(self, other: Branch) -> Branch:
        if not (self.points and other.points):
            return self if self.points else other
        kinks: list[float] = []
        for displacement, _ in sorted(self.points + other.points):
            if not kinks or displacement > kinks[-1] * (1 + _SAME):
                kinks.append(displacement)
        return Branch(tuple((kink, self.at(kink) + other.at(kink)) for kink in kinks))


@dataclass(frozen=True)
class Curve:
    """Resistance to movement along +X and along -X."""

    positive: Branch = Branch()
    negative: Branch = Branch()

    @classmethod
    def facing(cls, direction: int, towards: Branch, away: Branch) -> Curve:
        return cls(towards, away) if direction > 0 else cls(away, towards)

    @property
    def acts(self) -> bool:
        return bool(self.positive.capacity or self.negative.capacity)

    def towards(self, direction: int) -> Branch:
        return self.positive if direction > 0 else self.negative

    def scaled(self, force: float, displacement: float = 1.0) -> Curve:
        return Curve(self.positive.scaled(force, displacement), self.negative.scaled(force, displacement))

    def __add__(self, other: Curve) -> Curve:
        return Curve(self.positive + other.positive, self.negative + other.negative)

    def spring(
        self, name: str, node: str, direction: Direction = "x", residual: float = 0.0, angle: float = 0.0
    ) -> Spring:
        """`residual` is the slope beyond the last points."""
        return Spring(name, node, direction, self._points(residual) if residual else self._level_points, angle)

    @cached_property
    def _level_points(self) -> tuple[tuple[float, float], ...]:
        return self._points(0.0)

    def _points(self, residual: float) -> tuple[tuple[float, float], ...]:
        def side(branch: Branch) -> list[tuple[float, float]]:
            displacement, force = branch.points[-1] if branch.points else (0.0, 0.0)
            return [*branch.points, (displacement + _TAIL, force + residual * _TAIL)]

        negative = [(-d, -f + 0.0) for d, f in reversed(side(self.negative))]
        return (*negative, (0.0, 0.0), *side(self.positive))
