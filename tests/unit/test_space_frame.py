"""The space frame of every kind of bridge: against the plane one, its mirror image, and statics."""

import math

import numpy as np
import pytest
from pytest import approx

from ibexport.errors import InputError
from ibexport.frame.axes import member_axes
from ibexport.frame.model import SPACE_DIRECTIONS, LoadCase
from ibexport.frame.solver import solve
from ibexport.methods.diagram import Diagram
from ibexport.models.actions import DeckAction
from ibexport.models.cases import earth_case
from ibexport.models.loads import imposed_strains
from ibexport.models.soil.nodes import BEST
from ibexport.models.space import totals
from ibexport.models.space.description import WallFriction
from ibexport.models.structure import Structure
from tests.random_bridges import random_bridge
from tests.space_bridges import PORTAL, built_of, solved
from tests.support import content

SMALL = {"grillage.lines": 5, "loads.traffic": None, "springs": None, "combinations": None}
SCREEN = {"type": "semi_integral", "height": "1.8 m", "thickness": "0.5 m"}
GIRDERS = {
    "deck.depth": None,
    "deck.layers": [{"width": "12 m", "depth": "0.22 m"}, {"width": "0.4 m", "depth": "1.1 m", "count": 4}],
}
CASES = ("self_weight", "surfacing", "expansion", "earth_at_rest")


def deck_forces(model):
    found = totals.deck_totals(model.structure, model.solution) if model.structure.space else model.deck_results()
    return {case: {key: values[model.solution.case(case)] for key, values in found.items()} for case in CASES}


@pytest.mark.parametrize("seed", range(6))
def test_with_no_skew_the_totals_are_those_of_the_plane_frame(seed):
    bridge = content(random_bridge(seed), SMALL | {"deck.skew": 0})
    plane, space = deck_forces(solved(bridge, space=False)), deck_forces(solved(bridge))
    for case in CASES:
        scale = max(abs(value) for key, value in plane[case].items() if key != "axial")
        assert space[case].pop("axial") == approx(plane[case].pop("axial"), rel=0.03, abs=0.003 * scale + 0.01), case
        assert space[case] == approx(plane[case], abs=0.03 * scale + 0.01), case


@pytest.mark.parametrize("rigid_joint", [None, 0.5])
@pytest.mark.parametrize("more", [{}, {"deck.haunches": {"depth": "2 m", "length": "4 m"}}])
def test_so_are_those_of_girders_built_into_walls(rigid_joint, more):
    bridge = content(PORTAL, GIRDERS | more | {"deck.skew": 0, "abutments.rigid_joint": rigid_joint})
    plane, space = deck_forces(solved(bridge, space=False)), deck_forces(solved(bridge))
    for case in CASES:
        scale = max(map(abs, plane[case].values()))
        assert space[case] == approx(plane[case], rel=0.03, abs=0.003 * scale), case


@pytest.mark.parametrize("share", [0.3, 1.0])
def test_a_rigid_joint_takes_its_length_out_of_the_wall(share):
    """A portal on pins under a uniform load, by virtual work. The legs bend from the pin up to the rigid zone."""
    model = solved(content(PORTAL, {"deck.skew": 0, "abutments.rigid_joint": share}), space=False)
    leg, inertia = 6 - 0.45, 12 * 0.9**3 / 12
    flexibility = (2 * (leg - share * 0.45) ** 3 / 3 + leg**2 * 20) / inertia + 20 / (12 * 0.9)
    thrust = leg * 120 * 20**3 / 12 / inertia / flexibility
    assert model.deck_results()["axial"][model.solution.case("surfacing")] == approx(-thrust, rel=1e-3)


@pytest.mark.parametrize("skew", [8, 35])
def test_a_gradient_curves_a_deck_of_girders_without_stress(skew):
    """On one bearing it is free, if the slab has the strain of its own level."""
    structure = Structure(space=True)
    built_of(content(PORTAL, GIRDERS | {"deck.skew": skew})).grid.add_to(structure)
    structure.hold(structure.tops["left"], *SPACE_DIRECTIONS)
    loads = imposed_strains(structure, 12e-6, DeckAction("heating", "", "heating", (5e-5,), (1e-4,)))
    solution = solve(structure.frame("free", "", [LoadCase("heating", "", loads)]))
    held = 32e6 * 0.22 * 3 * 1e-4 * structure.slab_height  # the force in a girder's slab if that strain were stopped
    assert structure.slab_height == approx(1.76 * 0.66 / 4.4)
    assert np.abs(solution.forces).max() < 2e-3 * held


@pytest.mark.parametrize("seed", (0, 3, 4))
def test_the_other_hand_is_the_mirror_image(seed):
    changes = SMALL | {"deck.skew": 25, "grillage.lines": 5 + seed % 2}
    one, other = (
        solved(content(random_bridge(seed), changes | {"deck.skew_direction": hand}))
        for hand in ("anticlockwise", "clockwise")
    )
    for group, parts in one.structure.groups.items():
        first, last = (
            np.array([model.solution.forces[:, model.solution.frame.part(part), :, :3] for part in parts[at : at + 1]])
            for model, at in ((one, 0), (other, round(one_row(one, group, parts)) - 1))
        )
        assert first == approx(last, rel=1e-4, abs=1e-5 * np.abs(first).max()), group
    turns = [totals.plan_rotation(model.structure, model.solution) for model in (one, other)]
    assert turns[0] == approx(-turns[1], rel=1e-4, abs=1e-9)


def one_row(model, group, parts):
    """The parts that lie side by side."""
    ys = [
        model.solution.frame.node(model.solution.frame.members[model.solution.frame.part(part)[0]].start).y
        for part in parts
    ]
    return next((at for at in range(1, len(ys)) if ys[at] < ys[at - 1]), len(ys))


@pytest.mark.parametrize(
    "deck", [{}, GIRDERS | {"grillage.diaphragm": {"width": "0.4 m", "depth": "1 m", "per_span": 1}}]
)
@pytest.mark.parametrize("skews", [(30, 30), (8, 8), (35, -10)])
def test_a_free_deck_expands_without_stress(deck, skews):
    ends = SCREEN | {"left": {"skew": skews[0]}, "right": {"type": "jointed", "skew": skews[1]}}
    model = solved(content(PORTAL, deck | {"abutments": ends, "grillage.wall_temperature": 1}))
    frame, at = model.solution.frame, model.solution.case("expansion")
    assert np.abs(model.solution.forces[at]).max() < 1e-3
    corners = [model.structure.girders[side].tops[end] for side, end in ((0, "left"), (-1, "right"))]
    before = np.array([frame.node(name).xyz[:2] for name in corners])
    after = before + [model.solution.displacement("expansion", name)[[0, 3]] for name in corners]
    assert math.dist(*after) / math.dist(*before) - 1 == approx(25 * 12e-6, rel=1e-3)


@pytest.mark.parametrize(("friction", "along"), [(0.0, 0.0), (0.3, 0.3), (0.7, math.tan(math.radians(30)))])
def test_fill_pushes_square_to_the_wall_on_its_true_length(friction, along):
    structure = built_of(PORTAL).with_friction({"left": WallFriction(friction)}).without_backfill(10.0)
    case = earth_case(structure, "earth", "", {"left": Diagram((0.0, 6.0), (0.0, 50.0))})
    x, _, _, y, *_ = -solve(structure.frame("pressure", "", [case])).reactions[0].sum(axis=0)
    cos, sin = math.cos(math.radians(30)), 0.5
    assert (x * cos + y * sin, x * sin - y * cos) == approx((150 * 12 / cos, along * 150 * 12 / cos), abs=1e-4)


def test_wings_are_cantilevers_with_their_own_pressure_and_weight():
    wings = {"length": "3 m", "thickness": "0.4 m", "height": "2.4 m", "pressure_coefficient": 0.5}
    bare, model = solved(PORTAL), solved(content(PORTAL, {"grillage.wings": wings}))
    roots = model.solution.forces[model.solution.case("earth_wings"), model.solution.frame.part("left_wings"), 0]
    assert roots[:, 2].sum() / 2 == approx(0.5 * 19 * 2.4**2 / 2 * 3**2 / 2)  # tension on the fill's face
    tapered = solved(content(PORTAL, {"grillage.wings": wings | {"tip_height": "0.6 m"}}))
    weights = [each.solution.reactions[0, :, 1].sum() for each in (bare, model, tapered)]
    assert np.subtract(weights[1:], weights[0]) == approx([4 * 25 * 0.4 * 3 * height for height in (2.4, 1.5)])


H_PILES = {"section": "h", "shape": "HP12x53", "axis": "weak", "count": 4, "length": "12 m", "modulus": "200 GPa"}


@pytest.mark.parametrize(("axes", "angle"), [("support", 20), ("deck", 0)])
def test_h_piles_bend_about_their_weak_axis_square_to_the_wall(axes, angle):
    piles = H_PILES | {"rows": 2, "row_spacing": "1.5 m", "rakes": [0, 0.2]}
    changes = SMALL | {"deck.skew": 20, "abutments.piles": piles, "grillage.pile_axes": axes}
    structure = built_of(content("piled", changes)).real(BEST)
    frame, way = (
        structure.frame("piles", "", []),
        np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))]),
    )
    assert len(structure.groups["left_piles"]) == 8
    for end, outwards in (("left", -1), ("right", 1)):
        for number, part in enumerate(structure.groups[f"{end}_piles"]):
            at = frame.part(part)[0]
            along, _, z = member_axes(frame)[at]
            assert z[:2] / np.linalg.norm(z[:2]) == approx(outwards * way)
            assert frame.members[at].section.inertia < frame.members[at].section.inertia_z / 2
            raked = (number >= 4) == (end == "left")
            assert along[:2] / along[2] == approx(0.2 * raked * outwards * way, abs=1e-9)
            springs = {(each.direction, each.angle) for each in frame.springs if each.name.startswith(f"{part}_")}
            assert springs == {("x", angle), ("y", angle)}


@pytest.mark.parametrize("skew", [8, 45])
def test_each_girder_carries_the_wet_slab_as_a_simple_span(skew):
    frame = {"type": "frame", "height": "20 ft", "thickness": "3 ft", "modulus": "3800 ksi", "base": "pinned"}
    model = solved(content("steel-us", {"abutments": frame, "deck.skew": skew, "grillage": {}, "springs": None}))
    for girder in model.structure.girders[1:-1]:
        simple = model.solution.frame.member(girder.spans[0][0]).section.weight * 30.48**2 / 8
        moments = model.along(girder.part)[model.solution.case("self_weight"), ..., 2]
        assert (moments[0, 0], moments.max(), moments[-1, -1]) == approx((0, simple, 0), abs=0.005 * simple)


@pytest.mark.parametrize("deck", [{}, GIRDERS])
@pytest.mark.parametrize("bearings", [{}, {"bearing_stiffness": "20 MN/m"}, {"bearing_friction": 0.05}])
def test_standing_walls_piers_and_settlement_are_as_in_the_plane(deck, bearings):
    standing = {"height": "3 m", "thickness": "0.9 m", "base": "fixed"}
    pier = {"connection": "bearings", "height": "5 m", "columns": 2, "diameter": "1.2 m", "base": "fixed"}
    changes = {
        "deck.skew": 0,
        "deck.spans": ["16 m", "20 m"],
        "abutments": SCREEN | bearings | {"standing_wall": standing},
        "piers": [pier | bearings],
        "loads.settlement": "10 mm",
    }
    plane, space = (solved(content(PORTAL, deck | changes), space=each) for each in (False, True))
    assert space.solution.frame.case_names == plane.solution.frame.case_names
    for key, values in plane.deck_results().items():
        assert space.deck_results()[key] == approx(values, rel=0.03, abs=0.003 * np.abs(values).max() + 0.01), key


def governing_moments(bridge):
    """Each line's least and greatest moment, the deck's totals and the wall's, under a factored sum of the cases."""
    model = solved(bridge)
    factors = np.array([1.35 * (name in CASES) for name in model.solution.frame.case_names])
    lines = [np.tensordot(factors, model.along(part)[..., 2], 1) for part in model.structure.groups["deck"]]
    totals = [factors @ values for key, values in model.deck_results().items() if key != "axial"]
    wall = sum(factors @ model.along(part)[:, 0, 0, 2] for part in model.structure.groups["right_wall"])
    return np.array([(line.min(), line.max()) for line in lines]), np.array([*totals, wall])


@pytest.mark.parametrize("deck", [{}, {"deck.skew": 8}, GIRDERS])
def test_halving_the_mesh_changes_moments_by_under_three_per_cent(deck):
    coarse, fine = (governing_moments(content(PORTAL, deck | {"analysis.refinement": each})) for each in (1, 2))
    assert fine[0] == approx(coarse[0], abs=0.03 * np.abs(coarse[0]).max())
    assert fine[1] == approx(coarse[1], rel=0.03)
    if "deck.layers" not in deck:
        finer = governing_moments(content(PORTAL, deck | {"analysis.refinement": 2, "grillage.lines": 17}))
        assert finer[1][1::2] == approx(coarse[1][1::2], rel=0.03)  # at midspan and at the top of the wall


def test_a_haunched_deck_with_no_skew_is_the_plane_one():
    bridge = content(PORTAL, {"deck.skew": 0, "deck.haunches": {"depth": "1.4 m", "length": "4 m"}})
    plane, space = deck_forces(solved(bridge, space=False)), deck_forces(solved(bridge))
    for case in CASES:
        assert space[case] == approx(plane[case], rel=0.01)


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"abutments.right.skew": -70, "abutments.left.skew": 60}, "abutments.right.skew", "span 1 cross"),
        ({"grillage.lines": 41, "grillage.bay": "0.1 m", "analysis.refinement": 3}, "analysis.refinement", "10,000"),
        ({"deck.area": "6 m2", "deck.inertia": "0.5 m4", "deck.centroid": "0.4 m"}, "grillage.lines", "their number"),
        (
            {"grillage.wings": {"length": "3 m", "thickness": "0.4 m", "height": "7 m"}},
            "grillage.wings.height",
            "carries",
        ),
    ],
)
def test_a_frame_that_cannot_be_made_is_refused(changes, key, words):
    with pytest.raises(InputError, match=words) as raised:
        built_of(content(PORTAL, changes))
    assert raised.value.problems[0].key == key


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"abutments.piles.count": 4.5}, "whole number"),
        ({"grillage.pile_spacing": "3 m"}, "more than its length"),
        ({"grillage.column_spacing": "0.5 m"}, "less than their size"),
    ],
)
def test_piles_and_columns_must_fit(changes, words):
    with pytest.raises(InputError, match=words):
        built_of(content("piled", SMALL | changes))


@pytest.mark.parametrize(("spacing", "outer"), [(2.4, 3.6), (3.0, 3.0), (3.6, 2.4)])
def test_a_girder_carries_the_wet_slab_that_lies_nearest_to_it(spacing, outer):
    outline = [["0 m", "0 m"], ["0.02 m", "0 m"], ["0.02 m", "1.5 m"], ["0 m", "1.5 m"]]
    changes = {
        "deck.material": "composite",
        "deck.modulus": "200 GPa",
        "deck.depth": None,
        "deck.layers": [{"material": "concrete", "width": "12 m", "depth": "0.24 m", "modulus": "32 GPa"}],
        "deck.girders": {"count": 4, "spacing": f"{spacing} m", "outline": outline},
        "deck.simple_spans": True,
        "abutments.modulus": "32 GPa",
    }
    model = solved(content(PORTAL, changes))
    moments = [model.along(f"girder_{at}")[model.solution.case("self_weight"), ..., 2].max() for at in range(1, 5)]
    widths = np.array([outer, spacing, spacing, outer])
    assert moments == approx((77 * 0.03 + 25 * 0.24 * widths) * 20**2 / 8, rel=0.005)
