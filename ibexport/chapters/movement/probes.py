"""Frame solutions that the earth pressure depends on. Their backfill is limited only by passive pressure."""

from collections.abc import Mapping

from ...calc.term import NeedsSingleRun, scalar
from ...engine.run import Calc, chapter
from ...models.probes import left_share, sway_under_braking
from ...models.soil.backfill import BackfillLaw
from ...models.structure import Structure
from ..actions.temperature import temperatures
from ..equivalent.legs import equivalent_legs
from ..springs.backfill import backfill_laws
from ..supports.assembly import assembly
from ..traffic.loads import traffic_loads


def fixed_point_share(calc: Calc) -> tuple[float, str]:
    """The left end's share of the deck's expansion, and what it was found from."""
    if calc.run.columns is not None:
        raise NeedsSingleRun
    built = calc.need(assembly)
    if laws := calc.optional(backfill_laws):
        return share_on_springs(calc, laws), "the supports and backfill springs"
    if built.layout.floats and len(built.layout.filled) == 1:
        return float("right" in built.layout.filled), "the one end that is held, by its fill or its pad"
    if legs := calc.optional(equivalent_legs):
        structure = built.equivalent({end: leg(1.0) for end, leg in legs.items()})
        return _share(calc, structure, "equivalent"), "the equivalent frame"
    calc.warn(
        "The fixed point ignores the backfill's stiffness. Add [springs] to include it, or give deck.fixed_point."
    )
    structure = built.without_backfill(sum(built.spans) / 2)
    return _share(calc, structure, "pressure"), "the supports without their backfill"


def share_on_springs(calc: Calc, laws: Mapping[str, BackfillLaw]) -> float:
    return _share(calc, calc.need(assembly).with_backfill(laws, anchored=False), "springs")


def _share(calc: Calc, structure: Structure, name: str) -> float:
    return left_share(structure, name, scalar(calc.need(temperatures).expansion) or 1.0)


def braking_of(calc: Calc) -> tuple[float | None, float | None]:
    """The characteristic force, and its height above the deck if it is that of code traffic."""
    if traffic := calc.optional(traffic_loads):
        return traffic.braking, traffic.braking_height
    return None if calc.bridge.loads.braking is None else scalar(calc.bridge.loads.braking), None


@chapter("Braking sway", arrays=True)
def braking_sways(calc: Calc) -> dict[str, float] | None:
    """How far characteristic braking pushes each end into its fill, where the file has braking and springs."""
    if (
        calc.bridge.springs is None
        or (calc.bridge.loads.braking is None and calc.run.plain.traffic is None)
        or not (laws := calc.optional(backfill_laws))
        or not (built := calc.optional(assembly))
    ):
        return None
    force, height = braking_of(calc)
    if force is None:
        return None
    return sway_under_braking(built.with_backfill(laws, anchored=False), force / built.layout.deck.length, height)
