"""The walls and rows of piles that nodes can be on, and the soil that acts on a metre of wall or on one pile."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ..bridge.tables.abutments import FULL_HEIGHT
from ..calc.term import scalar
from ..chapters.earth.fill import fills
from ..chapters.earth.pressure import design_pressures
from ..chapters.frames.actions import wall_pressures
from ..chapters.springs.limits import limited_laws
from ..chapters.springs.states import pressure_states
from ..chapters.supports.assembly import assembly
from ..chapters.traffic.loads import traffic_loads
from ..engine.run import End, ends_of, filled_ends
from ..frame.curves import Curve
from ..methods.diagram import Diagram
from ..models.assembly import Assembly
from ..models.combinations.earth import Earth
from ..models.description import StandingWall
from ..models.soil.backfill import BackfillLaw
from ..models.soil.embedded import EmbeddedSoil
from ..models.soil.piles import PileSoil
from ..results import Design

DESIGN_CASES = ("earth_maximum", "earth_minimum")  # these stand in place of backfill springs


def goes_with_springs(case: str) -> bool:
    return case == "earth_at_rest" or not case.startswith("earth_")


@dataclass(frozen=True, eq=False)
class Part:
    """Depths are below the top of the deck."""

    end: str
    kind: Literal["wall", "pile", "standing"]  # the last is the wall under a semi-integral end's bearings
    title: str
    top: float
    bottom: float
    extent: float  # the wall's true length, or the number of piles in the row
    skew: float  # of its support, in degrees

    def curves(self, depths: Sequence[float], backfill: bool) -> list[Curve]:
        """Springs at rising depths, for a metre of wall or one pile. Together they stand for all its soil."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Wall(Part):
    outward: int
    retained: float
    stands_on_base: bool  # its base takes a part of the pressure
    law: BackfillLaw | None
    ground: EmbeddedSoil | None
    diagrams: Mapping[str, Diagram]  # by load case, down to the toe

    def curves(self, depths: Sequence[float], backfill: bool) -> list[Curve]:
        curves = [Curve()] * len(depths)
        above = [depth for depth in depths if depth <= self.retained]
        if backfill and self.law:
            curves[: len(above)] = [soil.curve for soil in self.law.nodes(above)]
        if self.ground and depths[-1] > self.retained:
            buried = self.ground.nodes([depth - self.retained for depth in depths if depth >= self.retained])
            for at, soil in enumerate(buried, len(depths) - len(buried)):
                curves[at] += soil.curve
        return curves


@dataclass(frozen=True, eq=False)
class PileRow(Part):
    soil: PileSoil
    row: int  # from 0, along X

    def curves(self, depths: Sequence[float], backfill: bool) -> list[Curve]:
        soils = self.soil.nodes([depth - self.top for depth in depths])
        return [soil.scaled(*self.soil.group.row_multipliers(self.row)).curve for soil in soils]


Parts = Mapping[tuple[str, str], list[Part] | str]  # by support and kind: its wall or rows, or why there is none


def skews_of(design: Design) -> dict[str, float]:
    """Of each support, from left to right."""
    bridge = design.bridge
    left, right = (end.abutment.skew for end in ends_of(bridge))
    inner = range(len(bridge.deck.spans) - 1)
    piers = {f"pier_{at + 1}": bridge.piers[at % len(bridge.piers)].skew if bridge.piers else None for at in inner}
    own = {"left": left, **piers, "right": right}
    return {name: scalar(bridge.deck.skew if skew is None else skew) for name, skew in own.items()}


def parts_of(design: Design, skews: Mapping[str, float]) -> Parts:
    built, parts = design.output(assembly), dict[tuple[str, str], list[Part] | str]()
    ends = filled_ends(design.bridge)
    heads = {end.name: scalar(end.abutment.height) for end in ends}
    for name in ("left", "right"):
        parts[name, "wall"] = parts[name, "pile"] = "no soil acts on a jointed end."
    if built:
        heads |= {name: built.depth + pier.height for name, pier in built.layout.piers.items()}
        heads |= {name: built.depth + w.standing.height for name, w in built.layout.walls.items() if w.standing}
    for name, head in heads.items():
        parts.setdefault((name, "wall"), "a pier has no wall.")
        if built and name in built.layout.piles:
            parts[name, "pile"] = _pile_rows(name, head, built.layout.piles[name], skews[name])
        else:
            parts[name, "pile"] = "the bridge file has no piles there." if built else _lacking(design, assembly.title)
    for end in ends:
        if design.output(fills) is None:
            parts[end.name, "wall"] = _lacking(design, fills.title)
        elif end.abutment.type == "embedded_wall" and built is None:
            parts[end.name, "wall"] = _lacking(design, assembly.title)
        else:
            parts[end.name, "wall"] = [wall := _wall(design, end, built, skews[end.name])]
            if built and (standing := built.layout.walls[end.name].standing):
                states = Earth(design.output(pressure_states) or (), springs=False).standing
                parts[end.name, "standing"] = [_standing_wall(wall, standing, built.depth, states)]
    return parts


def _lacking(design: Design, title: str) -> str:
    return "has no soil to attach. " + next((note for note in design.left_out if note.startswith(title)), "")


def _pile_rows(name: str, head: float, soil: PileSoil, skew: float) -> list[Part]:
    piles = soil.group
    titles = [f"{name} piles" + f" of row {row + 1}" * (piles.rows > 1) for row in range(piles.rows)]
    sizes = head, head + soil.length, piles.count, skew
    return [PileRow(name, "pile", title, *sizes, soil, row) for row, title in enumerate(titles)]


def _standing_wall(
    screen: Wall, standing: StandingWall, soffit: float, states: Mapping[str, Mapping[str, Diagram]]
) -> Wall:
    """It does not move with the deck, so it has no springs, and is at rest in each earth case's state of the fill."""
    foot, surcharge = soffit + standing.height, f"surcharge_{screen.end}"
    own = {case: standing.earth for case in screen.diagrams if case.startswith("earth")}
    own |= {case: by_end[screen.end] for case, by_end in states.items()} | {"water": standing.water}
    if (above := screen.diagrams.get(surcharge)) and above.depths[-1] < foot:  # it carries on down at its last value
        own[surcharge] = Diagram((above.depths[-1], foot), above.pressures[-1:] * 2)
    diagrams = {case: diagram for case, diagram in own.items() if diagram}
    wall = replace(screen, kind="standing", title=f"{screen.end} standing wall", top=soffit, bottom=foot)
    return replace(wall, retained=foot, stands_on_base=True, law=None, diagrams=diagrams)


def _wall(design: Design, end: End, built: Assembly | None, skew: float) -> Wall:
    name, height, deck = end.name, scalar(end.abutment.height), design.bridge.deck
    fill, pressures = (design.output(fills) or {})[name], design.output(design_pressures)
    ground = built.embedded.get(name) if built else None
    plain = wall_pressures(fill, end.backfill, ground)
    diagrams = {"earth_at_rest": plain.at_rest}
    if pressures:
        for case, diagram in zip(DESIGN_CASES, (pressures[name].maximum, pressures[name].minimum), strict=True):
            diagrams[case] = built.down_to_toe(name, diagram.plain()) if built else diagram.plain()
    if states := design.output(pressure_states):  # the further cases of our own pressure model, by the same names
        own = Earth(states, springs=False).diagrams.items()
        diagrams |= {case: by_end[name] for case, (_, by_end) in own if case not in diagrams}
    if plain.water:
        diagrams["water"] = plain.water
    traffic = design.output(traffic_loads)
    surcharge = (
        traffic.surcharges[name].down_to_toe(ground) if traffic and name in traffic.surcharges else plain.surcharge
    )
    if surcharge:
        diagrams[f"surcharge_{name}"] = surcharge
    return Wall(
        end=name,
        kind="wall",
        title=f"{name} wall",
        top=0.0,
        bottom=height + (ground.embedment if ground else 0.0),
        extent=scalar(deck.width) / math.cos(math.radians(skew)),
        skew=skew,
        outward=end.outward,
        retained=height,
        stands_on_base=end.abutment.type in FULL_HEIGHT,
        law=(design.output(limited_laws) or {}).get(name),
        ground=ground,
        diagrams=diagrams,
    )
