"""What the design says of skew: the turn in plan, sideways forces, corner pressures, warnings and 3D lines."""

import io
import math
from functools import cache

import ezdxf
import numpy as np
import pytest
from ibexport.adapters import dxf
from pytest import approx

from ibexport.chapters.grillage.models import springs_3d
from ibexport.engine.findings import Severity
from ibexport.output.adapter import Context
from tests.space_bridges import PORTAL
from tests.support import content, design_of, values_of

SMALL = content(PORTAL, {"grillage.lines": 5, "grillage.bay": "4 m", "deck.width": "8 m"})
TAN = math.tan(math.radians(30))


@cache
def on_piles():
    piles = {"section": "concrete", "diameter": "0.75 m", "count": 2, "length": "8 m", "modulus": "32 GPa"}
    sand = {"soil": "sand", "thickness": "9 m", "unit_weight": "19 kN/m3", "friction_angle": 34, "density": "medium"}
    stubs = {"type": "stub", "height": "2.5 m", "thickness": "0.9 m", "piles": piles}
    springs = {"backfill": "caltrans", "limit": "passive"}
    return design_of(SMALL, {"abutments": stubs, "ground.layers": [sand], "springs": springs})


def test_the_piles_hold_the_couple_and_friction_relieves_them():
    """Moments about the deck's middle: T = N tan θ."""
    values = values_of(on_piles())
    thrust = values["left.pressure.force"] * 8 / math.cos(math.radians(30))
    assert values["left.skew.holding_force"] == approx(thrust * TAN)
    assert values["left.skew.beyond_friction"] == approx(thrust * (TAN - math.tan(math.radians(17.5))))
    assert values["pressure_3d.earth_maximum.left_piles.sideways"] == approx(
        -values["pressure_3d.earth_maximum.right_piles.sideways"], rel=1e-4
    )
    assert (
        0 < values["pressure_3d_friction.summer.left_piles.sideways"] < values["pressure_3d.summer.left_piles.sideways"]
    )
    assert values["pressure_3d.earth_maximum.plan_rotation"] < 0  # which eases the acute corners


def test_guides_take_the_whole_couple_of_a_sliding_deck():
    design = design_of(SMALL, {"abutments": {"type": "semi_integral", "height": "2 m", "thickness": "0.6 m"}})
    values = values_of(design)
    across = values["left.pressure.force"] * 8 * TAN  # the thrust's part along Y
    guides = [values[f"pressure_3d.earth_maximum.{end}.guide_force"] for end in ("left", "right")]
    assert guides == approx([across, -across], rel=1e-4)
    assert any("left for the guide or key" in warning for warning in design.warnings)


def test_on_flexible_piles_the_obtuse_corner_leads():
    values = values_of(on_piles())
    for end in ("left", "right"):
        id = f"springs_3d.summer.{end}"
        assert values[f"{id}.movement_obtuse"] > values[f"{id}.movement_acute"]
        assert values[f"{id}.pressure_obtuse"] > values[f"{id}.pressure_acute"] > 0
    assert values["springs_3d.summer.left.pressure_obtuse"] > values["left.fill.K0"] * 19 * 2.5 / 2


def test_on_footings_the_acute_corner_leads():
    values = values_of(design_of(SMALL))
    assert values["pressure_3d.summer.left.movement_acute"] > values["pressure_3d.summer.left.movement_obtuse"] > 0


def test_friction_springs_slip_at_the_friction_of_the_highest_pressure():
    design = on_piles()
    springs = design.output(springs_3d)["friction"].structure.springs
    limit = sum(each.points[-1][1] for each in springs if each.name.startswith("left") and "_drag_" in each.name)
    assert limit == approx(design.values["left.skew.thrust"].value * math.tan(math.radians(17.5)))


@pytest.mark.parametrize(("skew", "warned"), [(17, False), (18, True)])
def test_the_warning_comes_where_the_skew_passes_the_wall_friction(skew, warned):
    design = design_of(SMALL, {"deck.skew": skew})
    assert any("friction alone cannot hold" in warning for warning in design.warnings) == warned


@pytest.mark.parametrize(("wall_temperature", "but"), [(1, ("shear",)), (0, ("shear", "wall.moment"))])
def test_with_no_skew_the_comparison_is_one_and_nothing_turns(wall_temperature, but):
    """A cold wall under a warm deck has more moment in its corner strips than a plane frame can show."""
    changes = {"deck.skew": 0, "combinations.code": "en1990", "grillage.wall_temperature": wall_temperature}
    values = values_of(design_of(SMALL, changes))
    ratios = [value for id, value in values.items() if ".against_plane." in id and not id.endswith(but)]
    assert len(ratios) > 13
    assert ratios == approx([1] * len(ratios), rel=0.03)
    assert values["pressure_3d.summer.plan_rotation"] == approx(0, abs=1e-9)
    assert not any("friction" in id for id in values if id.startswith("pressure_3d"))


def test_first_release_adapters_see_only_the_plane_frames():
    assert {"pressure_3d", "springs_3d"} <= on_piles().frames.keys() - on_piles().models.keys()


def test_the_lines_of_the_3d_drawing_are_the_members_on_their_parts_layers():
    files, frame = dxf.render(on_piles(), Context(print)), on_piles().frames["pressure_3d"].frame
    document = ezdxf.read(io.StringIO(files["model_3d.dxf"].decode()))
    assert not document.audit().has_errors
    lines = list(document.modelspace())
    assert [line.dxf.layer for line in lines] == [member.part.upper() for member in frame.members]
    ends = [(frame.node(member.start).xyz, frame.node(member.end).xyz) for member in frame.members]
    assert np.array([(line.dxf.start.xyz, line.dxf.end.xyz) for line in lines]) == approx(np.array(ends))
    sheets = ezdxf.read(io.StringIO(files["sketch.dxf"].decode())).layout_names()
    assert all(any(title in name for name in sheets) for title in ("Grillage plan", "Space frame", "Girder moments"))


T_BEAMS = {
    "deck.depth": None,
    "deck.layers": [{"width": "8 m", "depth": "0.22 m"}, {"width": "0.4 m", "depth": "1.1 m", "count": 3}],
    "grillage.lines": None,
}


@pytest.mark.parametrize(
    ("changes", "words", "severity"),
    [
        (T_BEAMS, "at one point", Severity.TOO_LOW),
        (T_BEAMS | {"abutments.rigid_joint": 0.5}, "at one point", None),
        (T_BEAMS | {"abutments": {"type": "semi_integral", "height": "2 m", "thickness": "0.6 m"}}, "one point", None),
        ({"grillage.lines": 11}, "less than its depth", Severity.ADVICE),
        ({}, "less than its depth", None),
    ],
)
def test_the_known_shortfalls_of_a_grid_are_warned_of(changes, words, severity):
    found = [each.severity for each in design_of(SMALL, changes).findings if words in each.text]
    assert found == [severity] * (severity is not None)


@pytest.mark.parametrize(
    ("deck", "traffic", "family", "count"),
    [({}, {"model": "lm1", "annex": "uk"}, "strip", 5), (T_BEAMS, {"model": "hl93"}, "girder", 3)],
)
def test_traffic_gives_each_line_what_it_gives_its_twin(deck, traffic, family, count):
    """Half a turn in plan leaves a skew portal as it was, and reverses its shears."""
    values = values_of(design_of(SMALL, deck | {"grillage.bay": None, "traffic": traffic | {"carriageway": "7.4 m"}}))
    for line in range(1, count + 1):
        one, twin = (f"pressure_3d.live.{family}_{at}" for at in (line, count + 1 - line))
        assert values[f"{one}.shear_min"] == approx(-values[f"{twin}.shear_max"], rel=0.02)
        for key in ("moment_min", "moment_max"):
            assert values[f"{one}.{key}"] == approx(values[f"{twin}.{key}"], rel=0.02)


def test_level_parts_have_design_forces():
    """A wing is a cantilever, and only its foot's strip has the greatest pressure."""
    wings = {"length": "3 m", "thickness": "0.4 m", "height": "2.4 m", "pressure_coefficient": 0.5}
    values = values_of(design_of(SMALL, {"grillage.wings": wings, "combinations": {"code": "en1990"}}))
    id = "design_3d.serviceability.left_wings.peak"
    assert 0.75 < values[f"{id}.moment_max"] / (0.5 * 19 * 2.4 * 3**2 / 2) <= 1
    for part in ("deck_across", "left_wall_across"):
        id = f"design_3d.ultimate.{part}.peak"
        assert values[f"{id}.torsion_max"] > 0 > values[f"{id}.torsion_min"]


def test_a_wheel_is_put_over_a_girder_for_its_end_shear():
    """Against LM1 stepped by 0.125 m across and 0.025 m along, on influence surfaces from OpenSees."""
    webs = {"width": "0.35 m", "depth": "0.9 m", "count": 4}
    deck = {"material": "concrete", "spans": ["16 m"], "width": "9 m", "modulus": "32 GPa"}
    deck |= {"expansion_coefficient": "12e-6 /degC", "skew": 30, "skew_direction": "anticlockwise"}
    piles = {
        "section": "concrete",
        "diameter": "0.5 m",
        "count": 4,
        "length": "8 m",
        "modulus": "30 GPa",
        "multiplier": 1,
    }
    ground = {"soil": "linear", "thickness": "10 m", "unit_weight": "19 kN/m3", "subgrade_modulus": "30 MN/m3"}
    bridge = {
        "format": 1,
        "deck": deck | {"layers": [{"width": "9 m", "depth": "0.2 m"}, webs]},
        "abutments": {"type": "stub", "height": "3 m", "thickness": "0.8 m", "piles": piles},
        "ground": {"layers": [ground]},
        "traffic": {"model": "lm1", "carriageway": "7.5 m"},
        "combinations": {"code": "none", "custom": [{"name": "Q", "cases": [{"case": "traffic", "factor": 1}]}]},
        "backfill": {"unit_weight": "19 kN/m3", "friction_angle": 35},
        "thermal": {"expansion": "25 degC", "contraction": "25 degC"},
        "pressure": {"method": "at_rest"},
        "grillage": {},
    }
    values = design_of(bridge).values
    found = [values[f"design_3d.ultimate.girder_{at}.left.shear_max"].value for at in (2, 3)]
    assert found == pytest.approx([521.4, 543.6], rel=0.005)
