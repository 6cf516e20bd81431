"""Loads and structures of real bridges, against closed forms."""

import numpy as np
import pytest

from ibexport.chapters.frames.pressure_model import pressure_model
from ibexport.chapters.frames.springs_model import springs_models
from ibexport.errors import InputError
from ibexport.frame.solver import solve
from ibexport.methods.pressure_shapes import WATER
from ibexport.models.loads import together
from tests.support import content, design_of, values_of

QUICK = {"combinations": None, "suitability": None}
K0 = 1 - np.sin(np.radians(35))
# The semi-integral template: 22 m by 11 m, and 1.1 m deep, with screens 2.2 m high and 0.6 m thick.
RIGIDITY = 34e6 * 11 * 1.1**3 / 12
RIGID_PIER = {"connection": "bearings", "bearing_stiffness": "5 MN/m", "height": "0.5 m", "base": "fixed"}
RIGID_PIER |= {"thickness": "8 m", "width": "100 m", "modulus": "250 GPa"}
STANDING = {"abutments.standing_wall": {"height": "5 m", "thickness": "0.9 m", "base": "fixed"}}


def beam(changes):
    return design_of("semi-integral", QUICK | changes)


def reaction(design, case, node, model="pressure"):
    """What the ground puts on a node: (fx, fz, my)."""
    solution = design.models[model]
    return solution.reactions[solution.case(case), solution.frame.node_index[node]]


def under(design, case, support):
    return reaction(design, case, design.output(pressure_model).structure.bases[support])


def test_barriers_alone_make_a_surfacing_case():
    values = values_of(beam({"loads": {"barriers": "16 kN/m"}, "springs": None}))
    assert values["pressure.surfacing.deck.moment_mid"] == pytest.approx(16 * 22**2 / 8)


def test_an_approach_slab_rests_on_the_back_of_the_wall():
    design = beam({"loads": None, "springs": None, "abutments.approach_slab": "30 kN/m"})
    assert values_of(design)["pressure.surfacing.deck.moment_mid"] == pytest.approx(-330 * 0.3)
    assert reaction(design, "surfacing", "deck_0")[1] == pytest.approx(330)


@pytest.mark.parametrize("at", [0, 5.5, 7.3, 22])
def test_a_point_load_is_shared_by_the_lever_rule(at):
    design = beam({"loads": {"points": [{"at": f"{at} m", "force": "200 kN", "stage": "surfacing"}]}, "springs": None})
    assert reaction(design, "surfacing", "deck_0")[1] == pytest.approx(200 * (1 - at / 22), abs=1e-6)
    assert values_of(design)["pressure.surfacing.deck.moment_mid"] == pytest.approx(100 * min(at, 22 - at), abs=1e-5)


def test_each_support_of_a_continuous_beam_settles_in_turn():
    values = values_of(beam({"deck.spans": ["22 m"] * 2, "piers": [RIGID_PIER], "loads.settlement": "12 mm"}))
    moment = 3 * RIGIDITY * 0.012 / 22**2
    for support, share in (("left", -0.5), ("pier_1", 1), ("right", -0.5)):
        assert values[f"pressure.settlement_{support}.deck.moment_pier_1"] == pytest.approx(share * moment, rel=2e-3)
    assert values["springs.settlement_pier_1.deck.moment_pier_1"] > moment  # the fill restrains the ends


def test_one_fixed_foot_of_a_portal_settles():
    values = values_of(design_of(None, {"abutments.base": "fixed", "loads.settlement": "10 mm"}))
    shear = 0.01 / (30**3 / (12 * 30e6 * 1.2**3 / 12) + 2 * 5.9 * 15**2 / (30e6 / 12) + 2 * 5.9 / 30e6)
    assert values["pressure.settlement_left.deck.moment_left"] == pytest.approx(15 * shear)
    assert values["pressure.settlement_right.deck.moment_left"] == pytest.approx(-15 * shear)


def test_creep_relaxes_a_gradual_settlement_and_not_the_first_effect_of_a_sudden_one():
    changes = {"abutments.base": "fixed", "loads.settlement": "10 mm"}
    creeping = changes | {"concrete": content("precast-nz")["concrete"]}
    elastic, gradual, sudden = (
        values_of(design_of(None, each)) for each in (changes, creeping, creeping | {"loads.settlement_rate": "sudden"})
    )
    id, share = "pressure.settlement_left.deck.moment_left", gradual["long_term.gradual_settlement_share"]
    assert 0.2 < share < 0.8
    assert (gradual[id], sudden[id]) == pytest.approx((share * elastic[id], elastic[id]))


def test_footings_and_the_fill_over_a_heel_reach_the_foundation():
    footing = {"breadth": "5 m", "thickness": "0.8 m", "heel": "3 m"}
    bare, built = (design_of(None, {"abutments.base": "fixed", "abutments.footing": each}) for each in (None, footing))
    for end, outward in (("left", -1), ("right", 1)):
        added = under(built, "self_weight", end) - under(bare, "self_weight", end)
        assert added == pytest.approx([0, 100, -outward * 100 * 1.0], abs=1e-6)
        assert under(built, "fill_weight", end) == pytest.approx(19 * 6.5 * 3 * np.array([0, 1, -outward * 2.0]))
    assert under(built, "neutral", "left")[1] == pytest.approx(under(bare, "neutral", "left")[1] + 100 + 19 * 6.5 * 3)


def test_a_pile_cap_and_a_crosshead_weigh_on_the_piles():
    changes = {"piers.1.footing": {"breadth": "2 m", "thickness": "1.2 m"}, "piers.1.crosshead_weight": "250 kN"}
    bare, built = (design_of("piled", QUICK | {"springs": None} | each) for each in ({}, changes))
    solutions = bare.models["pressure"], built.models["pressure"]
    before, after = (each.reactions[each.case("self_weight"), :, 1].sum() for each in solutions)
    assert after - before == pytest.approx(250 + 25 * 1.2 * (2 * 10 - values_of(built)["pier_1.area"]))


def test_the_fill_over_a_pads_heel_adds_to_its_friction():
    footing = {f"abutments.footing.{key}": size for key, size in (("breadth", "3 m"), ("thickness", "0.5 m"))}
    values = values_of(design_of("bank-pad", QUICK | {"springs": None} | footing))
    weight = (25 * 0.9 + 2.5) * 10 * 9 + 25 * 12 * 1.95 + 25 * 10 * 1.8 * 0.5 + 19 * 10 * 0.9 * 1.9
    assert values["left.sliding_resistance"] == pytest.approx(0.5 * weight)


def test_uneven_fill_pushes_the_frame_towards_the_lower_side():
    design = design_of(None, {"loads.fill_difference": "1.5 m"})
    solution = design.models["pressure"]
    for high, way in (("left", 1), ("right", -1)):
        held = solution.reactions[solution.case(f"construction_{high}"), :, 0].sum()
        assert held == pytest.approx(-way * K0 * 19 * (6.5**2 - 5**2) / 2)
        assert way * solution.displacement(f"construction_{high}", "deck_4")[0] > 0


def test_no_spring_acts_above_the_lower_fill_and_those_below_are_weaker():
    springs = {"backfill": "linear", "subgrade_modulus": "6 MN/m3", "limit": "passive"}
    model = design_of(None, {"loads.fill_difference": "2.5 m", "springs": springs}).output(springs_models)["best"]
    frame = model.solution.frame
    state = together("state", frame.cases, {"self_weight": 1.0, "construction_left": 1.0})
    solution = solve(model.structure.frame("stage", "", [state]))
    forces = dict(zip((spring.name for spring in frame.springs), solution.spring_forces[0], strict=True))
    pushed = 0
    for soil in (soil for soil in model.structure.soil if soil.spring.startswith("right_fill")):
        moved = solution.displacement("state", soil.node)[0] - model.solution.displacement("self_weight", soil.node)[0]
        if moved > 0 and soil.soil.depth < 6:
            share = max(1 - 2.5 / soil.soil.depth, 0)
            assert forces[soil.spring] == pytest.approx(share * 6000 * soil.soil.length * moved, rel=5e-3, abs=5e-3)
            pushed += 1
    assert pushed > 6


@pytest.mark.parametrize("haunches", [None, {"depth": "1.1001 m", "length": "2 m"}], ids=["level", "haunched"])
def test_creep_passes_a_diaphragm_on_precast_beams_to_the_joint(haunches):
    """Two continuous spans hog by 3 P L / 16 under loads at their middles. Later loads are continuous already."""
    concrete = {"model": "given", "creep": 2.0, "creep_before_joints": 0.8}
    concrete |= {"shrinkage": "400 microstrain", "shrinkage_before_joints": "100 microstrain"}
    changes = {"deck.spans": ["22 m"] * 2, "piers": [RIGID_PIER], "springs": None, "deck.haunches": haunches}
    changes |= {"concrete": concrete, "precast": {}}
    points = [{"at": at, "force": "400 kN"} for at in ("11 m", "33 m")]
    points.append({"at": "5 m", "force": "900 kN", "stage": "surfacing"})
    bare, loaded = (
        values_of(beam(changes | {"loads": loads}))["pressure.creep_dead_load.deck.moment_pier_1"]
        for loads in (None, {"points": points})
    )
    assert loaded - bare == pytest.approx(-3 * 400 * 22 / 16 * (1 - np.exp(-1.2)), rel=5e-3)


@pytest.mark.parametrize(("jointed", "integral"), [("right", "left"), ("left", "right")])
def test_a_bridge_with_one_joint_is_a_propped_frame(jointed, integral):
    changes = {"abutments.base": "fixed", f"abutments.{jointed}.type": "jointed", "springs.backfill": "caltrans"}
    design = design_of(None, changes | {"loads.braking": "20 kN", "combinations.code": "en1990"})
    values, wall, deck = values_of(design), 30e6 / 12 / 5.9, 3 * 30e6 * 1.2**3 / 12 / 30  # the wall is free to sway
    for model in ("pressure", "springs"):
        moment = values[f"{model}.self_weight.deck.moment_{integral}"]
        assert moment == pytest.approx(-30 * 30**2 / 8 * wall / (wall + deck), rel=3e-3)
        assert values[f"{model}.self_weight.deck.moment_{jointed}"] == pytest.approx(0, abs=1e-4)
        assert values[f"{model}.expansion.deck.axial"] == pytest.approx(0, abs=1e-4)
        assert values[f"{model}.expansion.{jointed}.movement"] == pytest.approx(12e-6 * 21 * 30)
    assert values[f"{jointed}.expansion_length"] == pytest.approx(30)
    assert not [id for id in values if id.startswith((f"{jointed}.fill", f"{jointed}.pressure", "equivalent."))]
    assert not [id for id in values if f"{jointed}_wall" in id]


def test_a_standing_wall_has_its_own_earth_pressure_in_every_season():
    design = beam(STANDING | {"abutments.bearing_stiffness": None, "springs": None, "backfill.surcharge": "10 kPa"})
    force = 11 * K0 * 19 * (6.1**2 - 2.2**2) / 2
    moment = force * 6.1 - 11 * K0 * 19 * (6.1**3 - 2.2**3) / 3
    for case in ("earth_at_rest", "earth_maximum", "earth_minimum"):
        assert under(design, case, "left") == pytest.approx([-force, 0, -moment], abs=1e-5)
        assert under(design, case, "right") == pytest.approx([force, 0, moment], abs=1e-5)
    assert under(design, "surcharge_left", "left")[0] == pytest.approx(-11 * K0 * 10 * 3.9)
    assert under(design, "self_weight", "left")[1] == pytest.approx(25 * 11 * (1.1 * 11 + 0.6 * 1.65 + 0.9 * 5))


def test_water_below_the_screen_acts_on_the_standing_wall():
    design = beam(STANDING | {"abutments.bearing_stiffness": None, "springs": None, "backfill.water_depth": "4.1 m"})
    assert under(design, "water", "left")[0] == pytest.approx(-11 * WATER * 2)
    assert under(design, "earth_at_rest", "left")[0] == pytest.approx(
        -11 * K0 * (19 * (6.1**2 - 2.2**2) / 2 - WATER * 2)
    )


def test_a_standing_wall_has_drained_fill_at_its_own_level_in_construction():
    changes = {"abutments.bearing_stiffness": None, "springs": None, "backfill.water_depth": "3 m"}
    for difference, lower in ((1.5, 4.6**2 - 0.7**2), (3.1, 3**2), (7, 0)):
        design = beam(STANDING | changes | {"loads.fill_difference": f"{difference} m"})
        assert under(design, "construction_left", "left")[0] == pytest.approx(-11 * K0 * 19 * (6.1**2 - 2.2**2) / 2)
        assert under(design, "construction_left", "right")[0] == pytest.approx(11 * K0 * 19 * lower / 2, abs=1e-6)


@pytest.mark.parametrize("water", [1.0, 4.0], ids=["behind the screen", "below it"])
def test_a_standing_wall_follows_the_state_of_the_fill(water):
    changes = {"abutments.bearing_stiffness": None, "springs": None, "loads": None}
    changes |= {"backfill.water_depth": f"{water} m", "combinations": {"code": "en1990", "limit_states": "all"}}
    values, dry = values_of(beam(STANDING | changes)), 11 * 19 * (6.1**2 - 2.2**2) / 2
    lifted = 11 * WATER * ((6.1 - water) ** 2 - max(2.2 - water, 0) ** 2) / 2
    set_c = 1 - np.sin(np.arctan(np.tan(np.radians(35)) / 1.25))
    assert values["design.ultimate_c.left.reaction_horizontal_max"] == pytest.approx(set_c * (dry - lifted) + lifted)
    assert values["design.ultimate.left.reaction_horizontal_min"] == pytest.approx(K0 * dry)


@pytest.mark.parametrize(("jointed", "held"), [("right", "left"), ("left", "right")])
def test_a_joint_opposite_a_bank_pad_takes_the_whole_movement(jointed, held):
    values = values_of(design_of("bank-pad", QUICK | {"springs": None, f"abutments.{jointed}.type": "jointed"}))
    assert values[f"{jointed}.movement"] == pytest.approx(12e-6 * 25 * 18)
    assert values[f"{held}.movement"] == 0


def test_a_standing_wall_bends_in_series_with_its_bearings():
    values = values_of(beam(STANDING | {"springs": None, "deck.modulus": "250 GPa", "abutments.modulus": "30 GPa"}))
    flexibility = 1 / 12000 + 5**3 / (3 * 30e6 * 11 * 0.9**3 / 12)
    assert values["pressure.braking.right.movement"] == pytest.approx(210 * flexibility, rel=5e-3)


def test_a_standing_wall_on_piles_passes_its_pressure_to_them():
    piled = content("piled")
    changes = {"abutments.standing_wall.base": "piles", "abutments.piles": piled["abutments"]["piles"]}
    model = beam(STANDING | changes | {"abutments.bearing_stiffness": None, "ground": piled["ground"]}).models[
        "springs"
    ]
    head = model.forces[model.case("earth_at_rest"), model.frame.member_index["left_pile_1"], 1]
    first = model.reactions[model.case("earth_at_rest"), model.frame.node_index["left_standing_wall_7"], 0]
    assert abs(head[1]) + abs(first) == pytest.approx(11 * K0 * 19 * (6.1**2 - 2.2**2) / 2, rel=1e-4)


@pytest.mark.parametrize("stiffness", [None, "300 MN/m"])
def test_a_pair_of_raked_rows_carries_load_along_its_piles(stiffness):
    piles = content("piled")["piers"][0]["piles"] | {"rows": 2, "row_spacing": "3 m", "rakes": [-0.25, 0.25]}
    piles |= {"head": "pinned", "sleeved_length": "5 m"} | ({"axial_stiffness": stiffness} if stiffness else {})
    solution = design_of("piled", QUICK | {"springs": None, "piers.1.piles": piles}).models["pressure"]
    frame, case = solution.frame, solution.case("self_weight")
    carried = -solution.forces[case, frame.member_index["pier_1_2"], 0, 0]
    for row, way in ((1, -1), (2, 1)):
        axial = solution.forces[case, frame.member_index[f"pier_1_pile{row}_1"], 0, 0]
        assert axial == pytest.approx(-carried / 2 * np.hypot(1, 0.25), rel=5e-3)
        tip = solution.reactions[case, frame.node_index[f"pier_1_pile{row}_tip"]]
        assert tip[0] == pytest.approx(-way * 0.25 * tip[1])


@pytest.mark.parametrize(("grillage", "piles"), [(None, 3), ({"lines": 3}, 1)], ids=["plane", "space"])
def test_raked_piles_bend_as_their_cap_settles(grillage, piles):
    """The head moves square to the pile, so it has the fixed-head moment of a long beam on an elastic foundation."""
    rows = {"section": "square", "diameter": "0.5 m", "count": 3, "length": "14 m", "modulus": "30 GPa", "rows": 2}
    rows |= {"row_spacing": "1.6 m", "rakes": [-0.3, 0.3], "multiplier": 1, "axial_stiffness": "100 MN/m"}
    layer = {"soil": "linear", "thickness": "20 m", "unit_weight": "19 kN/m3", "subgrade_modulus": "20 MN/m3"}
    changes = {"springs": None, "piers.1.piles": rows, "ground": {"layers": [layer]}, "grillage": grillage}
    solution = design_of("piled", QUICK | changes).frames["pressure_3d" if grillage else "pressure"]
    frame, case, rigidity = solution.frame, solution.case("self_weight"), 30e6 * 0.5**4 / 12
    at, beta = frame.member_index["pier_1_pile_2_1" if grillage else "pier_1_pile1_1"], (1e4 / 4 / rigidity) ** 0.25
    _, down, turn = solution.displacement("self_weight", frame.members[at].end)[:3]
    across = -down * 0.3 / np.hypot(1, 0.3)  # towards the right
    assert across > 1e-3
    moment = piles * 2 * rigidity * beta * (beta * across - turn)
    assert solution.forces[case, at, 1, 2] == pytest.approx(moment, rel=0.01)


def test_a_slight_rake_changes_little_in_any_bound_of_the_soil():
    """Only the upper bound has a spring at the head of a pile in sand."""
    small = QUICK | {"deck.spans": ["20 m"], "piers": None, "loads": None}
    plumb, raked = (values_of(design_of("piled", small | {"abutments.piles.rakes": [rake]})) for rake in (0, 1e-4))
    for model in ("springs", "springs_upper", "springs_lower"):
        id = f"comparison.{model}.deck.moment_left"
        assert raked[id] == pytest.approx(plumb[id], rel=1e-3)


@pytest.mark.parametrize(
    ("base", "changes", "message"),
    [
        (None, {"abutments.type": "jointed"}, r"type.*both ends"),
        (None, {"loads.points": [{"at": "31 m", "force": "1 kN"}]}, r"loads.points.1.at.*30 m long"),
        (None, {"abutments.footing": {"thickness": "1 m"}}, r"footing.breadth.*missing"),
        (None, {"abutments.footing": {"breadth": "3 m", "heel": "2.5 m"}}, r"footing.heel.*leaves 2 m"),
        ("semi-integral", {"abutments.bearing_friction": 0.04}, r"bearing_friction.*Give one"),
        ("semi-integral", STANDING | {"abutments.standing_wall.height": "1 m"}, r"standing_wall.height.*screen"),
        ("semi-integral", STANDING | {"abutments.standing_wall.base": "piles"}, r"abutments.piles.*missing"),
    ],
)
def test_errors_name_the_key(base, changes, message):
    with pytest.raises(InputError, match=message):
        design_of(base, changes)
