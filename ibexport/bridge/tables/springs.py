"""[springs] and [analysis]"""

from collections.abc import Iterator
from typing import Annotated

from ... import units as u
from ...calc.term import Num
from ..fields import Choice, Count, Flag, Number, Rule, Table

BACKFILL_MODELS = ("khalili_tehrani", "caltrans", "duncan_mokwa", "massachusetts", "nchrp", "linear")


class Springs(Table):
    """Backfill springs. This table switches on the `springs` model."""

    backfill: Annotated[str, Choice("Relation between the wall's movement and the fill's resistance.", BACKFILL_MODELS)]
    limit: Annotated[
        str, Choice("Highest pressure: that of pressure.method (K*), or full passive.", ("design", "passive"))
    ] = "design"
    gap: Annotated[Num, Number("Movement before the fill starts to resist.", "g", u.SMALL_LENGTH, "0 mm", "300 mm")] = (
        "0 mm"
    )
    strain_50: Annotated[
        Num | None,
        Number("Strain of the fill at half its strength, for khalili_tehrani.", "ε_50,b", u.PERCENT, "0.1 %", "5 %"),
    ] = None
    cohesion: Annotated[
        Num, Number("Cohesion of the fill, for khalili_tehrani.", "c", u.PRESSURE, "0 kPa", "200 kPa")
    ] = "0 kPa"
    hyperbola_a: Annotated[
        Num | None,
        Number(
            "Your own a_r (with its wall-friction factor) for khalili_tehrani, in kN/m and cm.",
            "a_r",
            u.RATIO,
            1,
            10_000,
        ),
    ] = None
    hyperbola_b: Annotated[
        Num | None, Number("Your own b_r for khalili_tehrani, per cm.", "b_r", u.RATIO, 0.01, 50)
    ] = None
    hyperbola_exponent: Annotated[
        Num | None, Number("Your own height exponent for khalili_tehrani.", "n", u.RATIO, 0.5, 3)
    ] = None
    subgrade_modulus: Annotated[
        Num | None,
        Number("Your own spring per area of wall, for linear.", "k_s", u.SUBGRADE_MODULUS, "0.01 MN/m3", "2000 MN/m3"),
    ] = None
    stiffness_range: Annotated[
        Num,
        Number(
            "Upper-bound soil is this many times as stiff, and lower-bound soil as many times softer.",
            "f_k",
            u.RATIO,
            1,
            10,
            unconfirmed=True,
        ),
    ] = 2
    strength_range: Annotated[
        Num, Number("The same for the soil's resistance.", "f_p", u.RATIO, 1, 3, unconfirmed=True)
    ] = 1.25
    export: Annotated[
        str,
        Choice("Decks to write: the best estimate alone, or springs_upper and springs_lower as well.", ("best", "all")),
    ] = "best"

    def rules(self) -> Iterator[Rule]:
        own = ("hyperbola_a", "hyperbola_b", "hyperbola_exponent")
        if any(getattr(self, name) is not None for name in own):
            yield from self.needs("a hyperbola of your own", *own)
        elif self.backfill == "khalili_tehrani":
            yield from self.needs("backfill 'khalili_tehrani'", "strain_50")
        usable = (self.cohesion <= 0) | (self.cohesion >= 5)
        yield Rule(
            "cohesion",
            usable,
            "the fit's height exponent has no limit as cohesion nears zero. Give 0, or 5 kPa or more.",
        )


class Analysis(Table):
    """The frame models."""

    pressure_model: Annotated[
        bool,
        Flag(
            "Build the pressure model. Turn it off where unequal walls cannot "
            "balance pressures that are set in advance."
        ),
    ] = True
    thorough: Annotated[
        bool | None,
        Flag(
            "Also solve soil halfway to each bound, since a force can peak between them. It takes about twice as long."
        ),
    ] = None
    refinement: Annotated[int, Count("Divide every member into this many, to check the mesh.", 1, 20)] = 1
