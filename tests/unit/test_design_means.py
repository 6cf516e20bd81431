"""The design forces of space frames: what their sections take, and how little they follow the mesh."""

import re
from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from ibexport.chapters.grillage.models import design_forces_3d
from ibexport.models.gauges import AXIAL, MOMENT, SHEAR, Gauges
from ibexport.models.space.means import sharing
from ibexport.models.space.plan import shares_of
from tests.space_bridges import PORTAL, built_of, solved
from tests.support import content, design_of, values_of

SLAB = content(PORTAL, {"combinations.code": "en1990", "loads.traffic": "9 kPa"})
PIER = {"connection": "pinned", "height": "5 m", "columns": 2, "diameter": "1.2 m", "base": "fixed"}
GIRDERS = content(
    "skew-girders",
    {
        "deck.spans": ["24 m"],
        "deck.width": "12 m",
        "deck.skew": 30,
        "deck.layers": [
            {"material": "concrete", "width": "12 m", "depth": "0.24 m", "modulus": "26 GPa"},
            {"material": "steel", "width": "0.4 m", "depth": "25 mm", "count": 4},
            {"material": "steel", "width": "14 mm", "depth": "1.1 m", "count": 4},
            {"material": "steel", "width": "0.5 m", "depth": "40 mm", "count": 4},
        ],
        "abutments.piles.count": 6,
        "loads.traffic": "9 kPa",
        **dict.fromkeys(("piers", "grillage.crosshead", "traffic", "springs")),
    },
)


def ultimate(bridge):
    """By part, section, force and sense."""
    return {
        (section.part, section.name, component, sign): force.extreme.value
        for force in built_of(bridge, design_forces_3d)
        for section, component, sign in [force.target]
        if force.limit_state == "ultimate" and section.kind == "design" and component in (AXIAL, SHEAR, MOMENT)
    }


@pytest.mark.parametrize(
    ("bridge", "parts", "count"),
    [
        (SLAB, r"strip|\w+_wall_\d", 27),
        (content(SLAB, {"deck.skew": 20}), r"strip|\w+_wall_\d", 27),
        (content(SLAB, {"deck.spans": ["16 m"] * 2, "piers": [PIER], "grillage.lines": 5}), r"strip|\w+_wall_\d", 15),
        (GIRDERS, r"girder|\w+_(wall|pile)_\d", 28),
    ],
    ids=["slab at 30", "slab at 20", "slab of two spans", "girders on piles"],
)
def test_halving_the_mesh_changes_design_forces_by_under_three_per_cent(bridge, parts, count):
    """Each against the greatest of its kind in its own strip, girder or pile."""
    coarse, fine = (ultimate(content(bridge, {"analysis.refinement": each})) for each in (1, 2))
    kinds = defaultdict(list)
    for key in coarse:
        if re.match(parts, key[0]):
            kinds[key[0], key[2]].append(key)
    assert len(kinds) == 3 * count
    for kind, keys in kinds.items():
        before = np.array([coarse[key] for key in keys])
        assert [fine[key] for key in keys] == approx(before, abs=0.03 * np.abs(before).max()), kind


def read(bridge, case="surfacing"):
    """What each design section has of each force in a case, by part, section and force."""
    model = solved(bridge)
    gauges = Gauges(model.structure)
    results = gauges.reader(model.structure, model.solution.frame)(model.solution)[model.solution.case(case)]
    found = {}
    for section in (each for each in gauges.sections if each.kind == "design"):
        found |= {(section.part, section.name, force): results[section.points, force] for force in section.components}
        if section.sagging is not None:
            found[section.part, section.name, "sagging"] = results[section.sagging, MOMENT].max()
    return found


SCREENS = {"type": "semi_integral", "height": "2 m", "thickness": "0.6 m"}


@pytest.mark.parametrize(("changes", "distance"), [({}, 0.45 + 0.45), ({"abutments": SCREENS}, 0.45)])
def test_a_slab_takes_its_shear_over_one_depth_from_the_face_of_a_wall_or_from_bearings(changes, distance):
    found, shear = read(content(PORTAL, changes | {"deck.skew": 0})), 10 * (10 - distance)
    for line, width in enumerate([0.75, *[1.5] * 7, 0.75], 1):
        assert found[f"strip_{line}", "left", SHEAR] == approx([shear * width], rel=1e-4)
        assert found[f"strip_{line}", "right", SHEAR] == approx([-shear * width], rel=1e-4)
        free = found[f"strip_{line}", "span_1", "sagging"] - found[f"strip_{line}", "left", MOMENT][0]
        assert free == approx(10 * width * 20**2 / 8, rel=1e-4)


def test_a_pier_has_the_shear_of_both_its_faces():
    found = read(content(PORTAL, {"deck.skew": 0, "deck.spans": ["20 m"] * 2, "abutments": SCREENS, "piers": [PIER]}))
    shear = 120 * (5 * 20 / 8 - 0.45)
    assert sum(found[f"strip_{line}", "pier_1", SHEAR] for line in range(1, 10)) == approx([-shear, shear], rel=0.005)


@pytest.mark.parametrize(
    ("layers", "family"),
    [
        ([("12 m", "0.22 m", None), ("0.4 m", "1.1 m", 4)], "girder"),
        ([("12 m", "0.22 m", None), ("0.4 m", "1.1 m", 4), ("12 m", "0.2 m", None)], "strip"),
    ],
)
def test_webs_keep_their_shear_at_the_support(layers, family):
    tables = [{"width": width, "depth": depth} | ({"count": count} if count else {}) for width, depth, count in layers]
    bridge = content(PORTAL, {"deck.depth": None, "deck.layers": tables})
    found, model = read(bridge), solved(bridge)
    for part in (f"{family}_{line}" for line in range(1, 5)):
        assert found[part, "left", SHEAR] == approx([model.along(part)[model.solution.case("surfacing"), 0, 0, SHEAR]])


def test_a_wall_keeps_its_moments_and_the_total_of_its_shear_and_axial_force():
    found, model = read(PORTAL, "expansion"), solved(PORTAL)
    parts, at = model.structure.groups["right_wall"], model.solution.case("expansion")
    own = np.array([model.along(part)[at, 0, 0] for part in parts])
    means = {force: np.concatenate([found[part, "top", force] for part in parts]) for force in (AXIAL, SHEAR, MOMENT)}
    assert means[MOMENT] == approx(own[:, MOMENT])
    assert means[SHEAR].sum() == approx(own[:, SHEAR].sum()) and abs(own[:, SHEAR].sum()) > 100
    assert means[AXIAL].sum() == approx(own[:, AXIAL].sum(), abs=1e-6)


@given(st.lists(st.floats(0.2, 4), min_size=1, max_size=12), st.floats(0.1, 3))
def test_a_mean_across_keeps_the_total_and_an_even_force(gaps, depth):
    places = np.cumsum([0.0, *gaps]).tolist()
    widths = shares_of(places, 0.0, places[-1])
    shares = sharing(widths, places, depth)
    assert shares.min() > -1e-12
    assert shares.sum(axis=0) == approx(1)
    assert shares @ widths == approx(widths)


def test_a_force_at_an_edge_is_spread_over_two_depths_and_one_within_over_four():
    places = np.linspace(0, 12, 25).tolist()
    widths = shares_of(places, 0.0, 12.0)
    per_metre = np.diag(sharing(widths, places, 0.75)) / widths
    assert per_metre[[0, 12, 24]] == approx([1 / 1.5, 1 / 3, 1 / 1.5])


def test_traffic_is_placed_for_the_means():
    """Against the plane frame, on a square slab that one lane fills. The shear is 9 % of the way to midspan."""
    changes = {"deck.skew": 0, "deck.width": "3 m", "grillage.lines": 3, "loads.traffic": None}
    values = values_of(design_of(SLAB, changes | {"traffic": {"model": "lm1", "annex": "uk", "carriageway": "3 m"}}))

    def total(id):
        return sum(values[f"design_3d.ultimate.strip_{line}.{id}"] for line in (1, 2, 3))

    assert total("span_1.moment_max") == approx(values["design.ultimate.deck.span_1.moment_max"], rel=0.03)
    assert 0.85 < total("left.shear_max") / values["design.ultimate.deck.left.shear_max"] < 0.96
