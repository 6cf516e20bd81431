"""One placement of traffic on its influence line or, for a space frame, in plan on the lines of all its girders."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from .. import units as u
from ..frame.members import Array
from ..models.analysis import Analysed
from ..models.combinations.listing import Placed
from ..models.envelopes import outline
from . import layers
from .shapes import Box, Point
from .view import View

WIDTH = 86.0  # mm
_DEPTH, _PLAN_DEPTH, _BAND, _ARROW = 15.0, 26.0, 1.8, 6.0
_SLIGHT = 0.03  # of the peak: spans at the ends with no more than this, and no axle, are left off


class InfluencePanel:
    def __init__(self, view: View, model: Analysed, placed: Placed, measure: u.Measure) -> None:
        """`measure` is that of the effect."""
        self.view, self.placement, self.measure = view, placed.placement, measure
        influence, frame = placed.placement.influence, model.solution.frame
        self.curves = [
            (influence.cell_ends[one.cells].ravel(), placed.ordinates[one.cells].ravel()) for one in influence.lines
        ]
        self.supports = np.array([[frame.node(top).x for top in one.tops.values()] for one in model.structure.girders])
        self.peak = float(np.abs(placed.ordinates).max()) or 1.0
        self._choose_spans()

    def _choose_spans(self) -> None:
        """A long bridge is cut down to the spans that matter."""
        spans, axles = self.supports.shape[1] - 1, [x for one in self.placement.vehicles for x, _ in one.axles]
        if spans > 4:
            xs = np.concatenate([axles, *(xs[np.abs(ys) > _SLIGHT * self.peak] for xs, ys in self.curves)])
            if len(xs):
                first, last = np.clip(np.searchsorted(self.supports[0], [xs.min(), xs.max()]), 1, spans)
                self.supports = self.supports[:, first - 1 : last + 1]
        self.start, self.stop = float(self.supports.min()), float(self.supports.max())

    def _x(self, x: float) -> float:
        return WIDTH * (min(max(x, self.start), self.stop) - self.start) / (self.stop - self.start)

    def _draw_curve(self, line: int, level: float, per_unit: float) -> None:
        xs, ys = self.curves[line]
        first, *_, last = self.supports[line].tolist()
        shown = (xs >= first - 1e-6) & (xs <= last + 1e-6)
        xs, ys = xs[shown], ys[shown].astype(float)
        kept = outline(xs, ys, 0.003)
        points = [(self._x(x), level + per_unit * y) for x, y in zip(xs[kept].tolist(), ys[kept].tolist(), strict=True)]
        ends: list[Point] = [(self._x(last), level), (self._x(first), level)]
        self.view.line(ends, layers.AXES)
        self.view.line([ends[1], *points, ends[0]], layers.INFLUENCE)

    def _shade(self, line: int, bottom: float, top: float) -> None:
        for start, stop in _joined(self.placement.loaded_lengths(line)):
            if self._x(stop) - self._x(start) > 0.05:
                self.view.fill(Box(self._x(start), bottom, self._x(stop), top).corners, layers.TRAFFIC)

    def _ordinate(self, value: float) -> str:
        """Under one unit of force, as people read it."""
        units = self.view.units
        return u.rounded(self.measure.read(value * u.FORCE.reading(units)[0], units), 3).replace("-", "−")

    def _draw_extent(self, y: float, middle: str) -> None:
        self.view.text((0, y), self.view.show(round(self.start, 6), u.LENGTH))
        self.view.text((WIDTH / 2, y), middle, layers.INFLUENCE, align="centre")
        self.view.text((WIDTH, y), self.view.show(round(self.stop, 6), u.LENGTH), align="right")

    def _peak_in_words(self) -> str:
        low, high = (float(pick(np.concatenate([ys for _, ys in self.curves]))) for pick in (np.min, np.max))
        low, high = (value if abs(value) > 1e-3 * self.peak else 0.0 for value in (low, high))
        return f"{self._ordinate(low)} to {self._ordinate(high)}"

    def draw_line(self) -> None:
        ys: Array = self.curves[0][1]
        low, high = min(float(ys.min()), 0.0), max(float(ys.max()), 0.0)
        per_unit = _DEPTH / (high - low or 1.0)
        level, road = -low * per_unit, _DEPTH + 1
        self._shade(0, 0, road + _BAND)
        self._draw_curve(0, level, per_unit)
        for x in map(self._x, self.supports[0].tolist()):
            self.view.fill(((x, level), (x - 0.9, level - 1.6), (x + 0.9, level - 1.6)), layers.SUPPORTS, solid=True)
        loads: dict[float, float] = defaultdict(float)
        for x, load in (axle for vehicle in self.placement.vehicles for axle in vehicle.axles):
            loads[x] += load
        for x, load in loads.items():
            if self.start - 1e-6 <= x <= self.stop + 1e-6:
                on_line = level + per_unit * float(np.interp(x, *self.curves[0]))
                top = road + _ARROW * (0.4 + 0.6 * load / max(loads.values()))
                self.view.arrow((self._x(x), top), (self._x(x), on_line), layers.TRAFFIC, head=1.5)
        self._draw_extent(-5, self._peak_in_words())

    def draw_plan(self, section: Point | None) -> None:
        """Widths are stretched to the panel. `section` is the X and Y at which the effect is read."""
        ys = self.placement.influence.ys
        wheels = [one.y + side * one.track / 2 for one in self.placement.vehicles for side in (-1, 1)]
        low, high = min([*ys, *wheels]), max([*ys, *wheels])
        levels, pitch = ((ys - low) * _PLAN_DEPTH / (high - low)).tolist(), _PLAN_DEPTH / (high - low)
        spacing = min(np.diff(levels))
        for line, level in enumerate(levels):
            self._shade(line, level - spacing / 2, level + spacing / 2)
        for xs in self.supports.T.tolist():
            self.view.line(zip(map(self._x, xs), levels, strict=True), layers.SUPPORTS)
        for line, level in enumerate(levels):
            self._draw_curve(line, level, min(1.2 * spacing, 4.0) / self.peak)
        for vehicle in self.placement.vehicles:
            sides = [(vehicle.y + side * vehicle.track / 2 - low) * pitch for side in (-1, 1)]
            for x in (x for x, _ in vehicle.axles if self.start <= x <= self.stop):
                self.view.line(((self._x(x), y) for y in sides), layers.TRAFFIC, weight=layers.BOLD)
        if section:
            self.view.circle((self._x(section[0]), (section[1] - low) * pitch), 1.2, layers.TEXT)
        self._draw_extent(self.view.box.bottom - 4, self._peak_in_words())


def _joined(lengths: Sequence[tuple[float, float, float]]) -> list[tuple[float, float]]:
    """Loaded lengths that touch, as one."""
    joined: list[tuple[float, float]] = []
    for start, stop, _ in lengths:
        joined.append((joined.pop()[0] if joined and start - joined[-1][1] < 1e-6 else start, stop))
    return joined
