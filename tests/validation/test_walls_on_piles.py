"""Skew walls on single piles, against OpenSees shells.

The shells were ShellMITC4 with a Poisson's ratio of 0.2, 20 elements along the deck, 24 or 32 across it and 8 down each
wall. Each pile was 20 beams on linear springs, with its head cast in over its diameter.
"""

from functools import cache

import pytest

import ibexport

BRIDGE = """
format = 1
[deck]
material = "concrete"
spans = ["16 m"]
width = "8 m"
depth = "0.7 m"
modulus = "32 GPa"
expansion_coefficient = "12e-6 /degC"
skew = 30
skew_direction = "anticlockwise"
[abutments]
type = "piled_frame"
height = "{0} m"
thickness = "{1} m"
piles = {{ section = "concrete", diameter = "{2} m", count = {3}, length = "8 m", modulus = "30 GPa", multiplier = 1 }}
[[ground.layers]]
soil = "linear"
thickness = "10 m"
unit_weight = "19 kN/m3"
subgrade_modulus = "30 MN/m3"
[backfill]
unit_weight = "19 kN/m3"
friction_angle = 35
[thermal]
expansion = "30 degC"
contraction = "30 degC"
[pressure]
method = "at_rest"
[combinations]
code = "none"
custom = [
    {{ name = "Warm", cases = [{{ case = "expansion", factor = 1 }}] }},
    {{ name = "Weight", limit_state = "serviceability", cases = [{{ case = "self_weight", factor = 1 }}] }},
]
[grillage]
lines = {4}
"""

# The wall's height and thickness, and the piles' diameter and count. The heads' forces run from the obtuse corner.
STUB, TALL, STOUT = (2.5, 0.8, 0.5, 4), (5, 1.0, 0.9, 4), (2.5, 1.4, 1.2, 3)
AXIAL_WHEN_WARM = {STUB: (-139, 280, 203, -345), TALL: (-92, 274, 179, -361), STOUT: (-326, 1121, -795)}
SIDE_MOMENT_WHEN_WARM = {STUB: (-74, -44, -15, 12), TALL: (-127, -84, -12, 29), STOUT: (-583, -160, 239)}
AXIAL_UNDER_WEIGHT = {STUB: (-559, -424, -315, -220), TALL: (-644, -581, -515, -453), STOUT: (-767, -583, -465)}
SIDE_MOMENT_UNDER_WEIGHT = {STUB: (-54, -52, -51, -50), TALL: (-73, -75, -75, -74), STOUT: (-166, -154, -149)}


@pytest.fixture(scope="module")
def heads(tmp_path_factory):
    @cache
    def values(wall, lines):
        path = tmp_path_factory.mktemp("walls") / "bridge.toml"
        path.write_text(BRIDGE.format(*wall, lines), encoding="utf-8")
        return ibexport.design(ibexport.load(path)).values

    def forces(wall, lines, state, force):
        ids = (f"design_3d.{state}.left_pile_{at + 1}.head.{force}_max" for at in range(wall[-1]))
        return [values(wall, lines)[id].value for id in ids]

    return forces


def within(share, expected):
    return pytest.approx(expected, abs=share * max(map(abs, expected)))


@pytest.mark.parametrize(("wall", "lines"), [(STUB, 3), (STUB, 9), (TALL, 9), (STOUT, 21)])
def test_a_deck_that_widens_bows_its_walls_and_pulls_on_the_inner_piles(heads, wall, lines):
    assert heads(wall, lines, "ultimate", "axial") == within(0.12, AXIAL_WHEN_WARM[wall])
    assert heads(wall, lines, "serviceability", "axial") == within(0.07, AXIAL_UNDER_WEIGHT[wall])


@pytest.mark.parametrize(("wall", "lines"), [(STUB, 9), (TALL, 9), (STOUT, 21)])
def test_a_wall_holds_its_piles_heads_against_turning_along_it(heads, wall, lines):
    assert heads(wall, lines, "ultimate", "side_moment") == within(0.08, SIDE_MOMENT_WHEN_WARM[wall])
    assert heads(wall, lines, "serviceability", "side_moment") == within(0.08, SIDE_MOMENT_UNDER_WEIGHT[wall])
