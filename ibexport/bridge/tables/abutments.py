"""[abutments]"""

from collections.abc import Iterator
from typing import Annotated

from ... import units as u
from ...calc.term import Num
from ..fields import Choice, Number, Rule, Table
from .supports import Support

FULL_HEIGHT = ("frame", "piled_frame", "embedded_wall")  # take up movement by rotation and flexure
END_SCREEN = ("bank_pad", "stub", "semi_integral")  # take it up by translation
ON_BEARINGS = ("semi_integral", "jointed")


class StandingWall(Table):
    """The wall under a semi-integral end's bearings. It takes the abutment's material, footing and piles."""

    height: Annotated[
        Num, Number("From the deck's soffit to the base or the pile heads.", "H_s", u.LENGTH, "0.3 m", "30 m")
    ]
    thickness: Annotated[Num, Number("Thickness of the wall.", "t_s", u.LENGTH, "0.1 m", "10 m")]
    base: Annotated[str, Choice("A footing that is fixed or on springs, or piles.", ("fixed", "springs", "piles"))]


class Abutment(Support):
    """Both abutments. [abutments.left] and [abutments.right] override it."""

    type: Annotated[
        str,
        Choice(
            "Kind of abutment. A jointed end is on bearings, clear of the fill.", (*FULL_HEIGHT, *END_SCREEN, "jointed")
        ),
    ]
    height: Annotated[
        Num,
        Number(
            "Retained height, from the top of the deck to the base (embedded wall: to the ground in front).",
            "H",
            u.LENGTH,
            "0.3 m",
            "30 m",
        ),
    ]
    thickness: Annotated[Num, Number("Thickness of the wall.", "t_a", u.LENGTH, "0.1 m", "10 m")]
    base: Annotated[str | None, Choice("Base of a frame on a spread footing.", ("pinned", "fixed", "springs"))] = None
    embedment: Annotated[
        Num | None, Number("Depth of an embedded wall below the ground in front.", "D_e", u.LENGTH, "0.5 m", "50 m")
    ] = None
    stiffness_factor: Annotated[
        Num | None, Number("Factor on the wall's bending stiffness, for cracking.", "k_cr", u.RATIO, 0.05, 1)
    ] = None
    rigid_joint: Annotated[
        Num | None,
        Number(
            "Share of the wall, from the deck's centroid down to its soffit, that the frames take as rigid.",
            "k_j",
            u.RATIO,
            0,
            1,
        ),
    ] = None
    approach_slab: Annotated[
        Num | None,
        Number(
            "Permanent reaction of an approach slab, per length of wall.", "g_a", u.LINE_FORCE, "0 kN/m", "1000 kN/m"
        ),
    ] = None
    standing_wall: StandingWall | None = None

    def rules(self) -> Iterator[Rule]:
        yield from self.bearing_rules()
        if self.type == "semi_integral" and self.standing_wall and self.standing_wall.base == "piles":
            yield from self.needs("a standing wall on piles", "piles")
        needed = {"frame": ("base",), "piled_frame": ("piles",), "stub": ("piles",), "embedded_wall": ("embedment",)}
        yield from self.needs(f"type '{self.type}'", *needed.get(self.type, ()))
