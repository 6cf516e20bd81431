"""Reactions, design forces, and what no envelope may do."""

import csv
import io
from functools import cache

import numpy as np
import pytest
from ibexport.adapters import design_forces as adapter
from pytest import approx

from ibexport.chapters.frames.design_forces import design_forces
from ibexport.chapters.frames.pressure_model import pressure_model
from ibexport.chapters.frames.springs_model import springs_models
from ibexport.errors import InputError
from ibexport.frame.model import LineLoad, NodeLoad, PointLoad
from ibexport.models.supports import Supports
from ibexport.output.adapter import Context
from tests.random_bridges import mirrored, random_bridge
from tests.support import content, design_of, template_design, values_of

LM1 = {"loads.traffic": None, "loads.braking": None, "traffic": {"model": "lm1", "carriageway": "7 m"}}
BASIC = {"combinations.limit_states": "basic"}


def applied(frame, case):
    """A load case's downward force, and its force along X."""
    down, along = case.self_weight * sum(each.section.weight * frame.length(each) for each in frame.members), 0.0
    for load in case.loads:
        if isinstance(load, NodeLoad | PointLoad):
            down, along = down - load.fz, along + getattr(load, "fx", 0)
        elif isinstance(load, LineLoad):
            force = (load.start + load.end) / 2 * frame.length(frame.member(load.member))
            down, along = (down - force, along) if load.direction == "z" else (down, along + force)
    return down, along


@pytest.mark.parametrize("seed", range(6))
def test_reactions_sum_to_the_loads_in_every_case(seed):
    design = design_of(random_bridge(seed, real=seed % 2 == 1), LM1 | {"combinations": None})
    for model in filter(None, (design.output(pressure_model), design.output(springs_models)["best"])):
        frame = model.solution.frame
        found = Supports(model.structure, frame).reactions(model.solution).sum(axis=1)
        assert any(case.name.startswith("axles") for case in frame.cases)
        for case, (down, along, _) in zip(frame.cases, found, strict=False):
            assert down == approx(applied(frame, case)[0], rel=1e-6, abs=1e-2), case.name
            if frame.name == "pressure" and seed < 3 and "friction" not in case.name:  # the walls hold the deck
                assert along == approx(applied(frame, case)[1], rel=1e-6, abs=1e-2), case.name


def test_the_signs_of_reactions_and_rotations():
    """Weight spreads a portal's feet and turns them outwards. Expansion tips the walls towards their fill."""
    values = values_of(design_of(None, {"abutments.base": "fixed"}))
    left, right = (
        [values[f"pressure.self_weight.{end}.reaction{way}"] for way in ("", "_horizontal", "_moment")]
        for end in ("left", "right")
    )
    assert left[0] == approx(25 * 1.2 * 15 + 25 * 5.9)
    assert left[1] < 0 > left[2] and right == approx([left[0], -left[1], -left[2]])
    assert left[2] == approx(left[1] * 5.9 - values["pressure.self_weight.deck.moment_left"])
    assert values["pressure.expansion.left.rotation"] == approx(values["pressure.expansion.left.movement"] / 5.9)
    assert values["pressure.expansion.right.rotation"] > 0 < values["pressure.self_weight.deck.deflection_mid"]


def test_a_pad_puts_its_friction_on_the_ground():
    values = values_of(template_design("bank-pad"))
    assert values["pressure.friction.left.reaction_horizontal"] == approx(-values["left.sliding_resistance"])


def swapped(id):
    return id.replace("left", "\0").replace("right", "left").replace("\0", "right")


def test_a_mirrored_bridge_gives_mirrored_forces_under_traffic():
    changes = LM1 | BASIC | {"deck.spans": ["16 m", "23 m"]}
    wall = content("piled")["abutments"]
    changes |= {"abutments": {"left": wall, "right": wall | {"height": "4.8 m"}}}
    bridge = content("piled", changes | {"traffic.special_vehicle": "sv196", "springs": None})
    ours, theirs = values_of(design_of(bridge)), values_of(design_of(mirrored(bridge)))
    parts = ("deck", "left_wall", "right_wall", "left_piles", "right_piles")
    for state in ("live", "ultimate", "serviceability"):
        for stem in (f"pressure.{state}.{part}.{force}" for part in parts for force in ("moment", "axial")):
            found, expected = (
                [values[f"{id}_{end}"] for end in ("min", "max")]
                for values, id in ((ours, stem), (theirs, swapped(stem)))
            )
            assert found == approx(expected, abs=1e-3 * max(map(abs, expected))), stem


@cache
def rows_of(template):
    text = adapter.render(template_design(template), Context(print))["design-forces.csv"].decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def test_every_section_and_limit_state_has_its_six_extremes():
    rows = rows_of("us-girders")
    sections = {(row["part"], row["section"]) for row in rows if "tenth" not in row["section"]}
    assert sections == {
        *(("deck", name) for name in ("left", "span_1", "pier_1", "span_2", "right")),
        *((f"{end}_wall", name) for end in ("left", "right") for name in ("top", "foot", "peak")),
        *((f"{end}_piles", name) for end in ("left", "right") for name in ("head", "peak")),
        *(("pier_1", name) for name in ("top", "foot")),
        *((name, "reaction") for name in ("left", "pier_1", "right")),
    }
    assert len(rows) == 4 * (6 * len(sections) + 4 * 22)
    assert {float(row["X [ft]"]) for row in rows if "span_2.tenth" in row["section"]} == set(range(90, 181, 9))


@pytest.mark.parametrize("template", ["piled", "us-girders"])
def test_the_forces_that_act_together_are_those_of_the_named_combination(template):
    """In the exported frame, whose springs and `_soil` cases stand for each limit state's own."""
    design, checked = template_design(template), set()
    for model in (design.output(pressure_model), design.output(springs_models)["best"]):
        read = model.gauges.reader(model.structure, model.solution.frame)(model.solution)
        for (section, _, _), extreme in model.screened.extremes["ultimate"].items():
            # A wall's shear spreads its springs, which a `_soil` case does not change.
            if section.kind == "design" and "wall" not in section.part and model.listing.lists(extreme.recipe):
                found = read[model.solution.case(model.listing.name(extreme.recipe)), extreme.point]
                assert extreme.forces == approx(found, rel=1e-5, abs=1e-2)
                checked.add((model.solution.frame.name, section.part))
    assert len(checked) >= 8


def test_tenth_points_are_exact_between_the_nodes():
    """A simple span of eight members under uniform load."""
    combination = {"name": "Mine", "cases": [{"case": "self_weight", "factor": 1}]}
    changes = {"springs": None, "combinations": {"code": "none", "custom": [combination]}}
    found = {
        each.target.section.name: each.extreme.value
        for each in design_of("semi-integral", changes).output(design_forces)
        if (each.target.section.kind, *each.target[1:]) == ("tenth", 2, 1)
    }
    expected = {f"span_1.{at}": 25 * 1.1 * 11 * 22**2 * at * (10 - at) / 200 for at in range(11)}
    assert found == approx(expected, abs=1e-4)


def test_stiff_ground_with_soft_fill_governs_the_piles_shear():
    """Fill that gives way leaves more of the deck's push to the piles."""
    values = values_of(template_design("us-girders"))
    crossed, alike = (
        values[f"springs_{label}.ultimate.left.reaction_horizontal_min"] for label in ("stiff_ground", "upper")
    )
    assert values["design.ultimate.left.reaction_horizontal_min"] <= crossed < 1.05 * alike < 0


def test_the_decks_repeat_combinations_whose_springs_are_factored():
    model = template_design("piled").output(springs_models)["best"]
    frame = model.solution.frame
    assert any(name.endswith("_soil") for each in frame.combinations for name, _ in each.factors)
    forces = model.along("deck")[model.combinations("ultimate")]
    values = values_of(template_design("piled"))
    assert forces[..., 0].min() == approx(values["springs.ultimate.deck.axial_min"], rel=1e-6)
    assert forces[..., 2].min() == approx(values["springs.ultimate.deck.moment_min"], rel=1e-6)


def widths(design):
    """The design forces, each with the sign that makes it greatest, and the size of its kind in that part."""
    found = {
        (each.limit_state, section.kind, section.part, section.name, component, sign): sign * each.extreme.value
        for each in design.output(design_forces)
        for section, component, sign in (each.target,)
        if section.kind != "movement"
    }
    sizes = {}
    for (state, _, part, _, component, _), value in found.items():
        sizes[state, part, component] = max(sizes.get((state, part, component), 1.0), abs(value))
    return {key: (value, sizes[key[0], key[2], key[4]]) for key, value in found.items()}


def assert_no_narrower(before, after, margin):
    wider = widths(after)
    for key, (value, size) in widths(before).items():
        assert wider[key][0] >= value - margin * size, key


@pytest.mark.parametrize("seed", range(6))
def test_water_in_the_fill_never_shrinks_an_envelope(seed):
    bridge = random_bridge(seed)
    assert_no_narrower(design_of(bridge), design_of(bridge, {"backfill.water_depth": "1 m"}), 0.005)


@pytest.mark.parametrize("seed", range(6))
def test_a_wider_range_of_soil_never_shrinks_an_envelope(seed):
    """A force can peak between the bounds: without the soil halfway to them, a pile's moment shrinks by 4 %."""
    narrow, wide = ({"springs.stiffness_range": k, "springs.strength_range": p} for k, p in ((1.5, 1.1), (2.5, 1.4)))
    bridge = content(random_bridge(seed), {"analysis": {"pressure_model": False, "thorough": True}})
    assert_no_narrower(design_of(bridge, narrow), design_of(bridge, wide), 0.005)


@pytest.mark.parametrize("seed", range(4))
def test_bearing_friction_never_shrinks_an_envelope(seed):
    pier = {"connection": "bearings", "height": "6 m", "base": "fixed", "columns": 2, "diameter": "1 m"}
    spans = [f"{span:.1f} m" for span in np.random.default_rng(seed).uniform(14, 24, 2 + seed % 2)]
    bridge = content(random_bridge(seed), {"deck.spans": spans, "piers": [pier]})
    assert_no_narrower(design_of(bridge), design_of(bridge, {"piers.1.bearing_friction": 0.04}), 0.005)


VEHICLE = {"name": "Crane", "axles": ["100 kN", "120 kN", "120 kN"], "spacings": ["3 m", "1.5 m"]}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"traffic.carriageway": "10.5 m"}, r'traffic.carriageway = "10.5 m": is wider than deck.width'),
        ({"traffic.footways": ["2 m", "1.5 m"]}, "with its footways is wider"),
        ({"traffic.offset": "2 m"}, "traffic.offset.*beyond the deck's edge"),
        ({"loads.traffic": "9 kPa"}, "loads.traffic.*has both"),
        ({"traffic.vehicles": [VEHICLE | {"spacings": ["3 m"]}]}, r"vehicles.1.spacings.*3 axle\(s\) need 2"),
        ({"traffic.vehicles": [VEHICLE | {"longest_spacings": ["2 m", "9 m"]}]}, "item 1 is less"),
        ({"traffic.model": "custom"}, "traffic.vehicles: is missing"),
        ({"traffic.edition": "si"}, "does nothing with model 'lm1'"),
        ({"traffic.model": "sm1600", "traffic.footways": ["1 m"]}, "footway_load.*is missing"),
    ],
)
def test_traffic_that_cannot_be_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        design_of("piled", LM1 | changes)


def test_a_vehicle_of_ones_own_keeps_the_codes_lane_load():
    heavy = {"name": "Press", "axles": ["2000 kN"]}
    changes = {"springs": None, "combinations": None, "loads": None, "traffic": LM1["traffic"] | {"vehicles": [heavy]}}
    values = values_of(design_of("semi-integral", changes))
    expected = 2000 * 22 / 4 + 200 * (5.5 + 4.9) + (9 * 3 + 2.5 * 4) * 22**2 / 8
    assert values["pressure.live.deck.moment_max"] == approx(expected, rel=1e-4)


def test_a_deck_that_its_fill_cannot_hold_is_warned_of():
    changes = {"springs": None, "abutments.bearing_stiffness": None}
    said = [design_of("semi-integral", changes | {"loads.braking": force}).warnings for force in ("100 kN", "2000 kN")]
    assert [any("would slide further" in each for each in warnings) for warnings in said] == [False, True]


def test_a_vehicles_name_stays_text():
    traffic = {"model": "custom", "carriageway": "4 m", "vehicles": [VEHICLE | {"name": '=1+1, "Ø"'}]}
    design = design_of("portal", {"traffic": traffic, "combinations.code": "en1990"})
    assert any('=1+1, "Ø"' in case.description for case in design.frames["pressure"].frame.cases)
    text = adapter.render(design, Context(print))["design-forces.csv"].decode("utf-8-sig")
    assert not any(cell.startswith("=") for row in csv.reader(io.StringIO(text)) for cell in row)
    assert sum("so none acts" in warning for warning in design.warnings) == 2
