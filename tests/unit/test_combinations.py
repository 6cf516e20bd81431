"""Load combinations."""

import pytest

from ibexport.errors import InputError
from ibexport.models.cases import traffic_patterns
from tests.support import allowed_factors, design_of, template_design, values_of

LOADS = {"loads": {"surfacing": "2 kPa", "traffic": "9 kPa", "braking": "40 kN"}}
PIER = {"height": "6 m", "base": "fixed", "diameter": "1 m"}


def factors(design, model="pressure", limit_state="ultimate"):
    return [
        dict(found.factors) for found in design.models[model].frame.combinations if found.limit_state == limit_state
    ]


def test_surcharge_behind_one_wall_sways_a_portal():
    design = design_of(None, {"backfill.surcharge": "20 kPa", "combinations.code": "en1990"})
    assert any("surcharge_left" in found and "surcharge_right" not in found for found in factors(design))


def test_braking_acts_with_one_span_loaded_and_in_service():
    design = template_design("piled")
    for limit_state in ("ultimate", "serviceability"):
        assert any(
            "braking" in found and {"traffic_odd", "traffic_even"} & set(found)
            for found in factors(design, "springs", limit_state)
        )


def test_k_star_takes_each_limit_states_own_factor():
    """The ultimate envelope is as if the file gave the factor, and the service one as if it gave 1."""
    own, raised, plain = (
        values_of(design_of(None, {"combinations.code": "en1990"} | more))
        for more in ({}, {"pressure.gamma_q": 1.5}, {"pressure.gamma_q": 1})
    )
    ultimate, service = (f"pressure.{state}.deck.axial_min" for state in ("ultimate", "serviceability"))
    assert own[ultimate] == pytest.approx(raised[ultimate]) and own[ultimate] < plain[ultimate] < 0
    assert own[service] == pytest.approx(plain[service]) and raised[service] < own[service] < 0


def test_a_load_factor_reaches_what_the_backfill_springs_add():
    """A screen on sliding bearings that has reached its limit pushes the deck by the whole factored K* force."""
    changes = {
        "loads": None,
        "abutments.bearing_stiffness": None,
        "springs.backfill": "linear",
        "springs.limit": "design",
    }
    values = values_of(design_of("semi-integral", changes | {"springs.subgrade_modulus": "2000 MN/m3"}))
    pushed = values["left.pressure.force"] * 11
    assert values["springs.ultimate.deck.axial_min"] == pytest.approx(-1.35 * pushed, rel=2e-3)


def test_the_first_summer_meets_at_rest_pressure():
    """Earth pressure relieves a fixed base, so expansion is worst before K* has built up."""
    values = values_of(design_of(None, {"abutments.base": "fixed", "combinations.code": "en1990"}))
    first, later = (
        sum(values[f"pressure.{case}.left.reaction_moment"] for case in ("self_weight", "expansion", earth))
        for earth in ("earth_at_rest", "earth_maximum")
    )
    assert first < later and values["pressure.serviceability.left.reaction_moment_min"] == pytest.approx(first)


def test_a_high_water_table_does_not_hide_the_drained_summer():
    """A 3 m end screen under K* pressure, as a cantilever from the deck's centroid, 0.7 m down."""
    screen = {"type": "semi_integral", "height": "3 m", "thickness": "0.8 m", "bearing_stiffness": "12 MN/m"}
    changes = {"abutments": screen, "deck.width": "10 m", "deck.depth": "1.4 m", "pressure.gamma_q": 1.5}
    changes |= {"thermal": {"expansion": "25 degC", "contraction": "25 degC"}, "combinations.code": "en1990"}
    wet = values_of(design_of(None, changes | {"backfill.water_depth": "1 m"}))
    assert wet["pressure.ultimate.left_wall.moment_min"] == pytest.approx(-4817, rel=2e-3)
    assert wet["pressure.ultimate.left_wall.moment_min"] == pytest.approx(
        -1.35 * 10 * 19 * wet["left.pressure.K"] * 2.3**2 * (0.7 / 2 + 2.3 / 3)
    )


def test_a_first_summer_on_fixed_bases_gives_the_checkers_moment():
    """8988 kNm in a separate OpenSees model, for expansion with at-rest pressure."""
    pier = {"connection": "bearings", "height": "5 m", "base": "fixed", "columns": 3, "diameter": "1 m"}
    deck = {"spans": ["18 m", "24 m", "18 m"], "width": "10 m", "depth": "1 m", "modulus": "34 GPa"}
    changes = {f"deck.{key}": value for key, value in deck.items()} | {"piers": [pier], "pressure.gamma_q": 1.5}
    changes |= {"abutments": {"type": "frame", "height": "8 m", "thickness": "0.8 m", "base": "fixed"}}
    changes |= {"thermal": {"expansion": "25 degC", "contraction": "25 degC"}, "combinations.code": "en1990"}
    values = values_of(design_of(None, changes | {"loads": {"surfacing": "2.5 kPa", "traffic": "10 kPa"}}))
    assert values["pressure.serviceability.left_wall.moment_max"] >= 8900


def test_each_season_is_paired_with_each_pressure():
    pairs = {
        (season, earth)
        for found in allowed_factors({"combinations.code": "en1990", "pressure.gamma_q": 1.5})
        for season in ("expansion", "contraction")
        for earth in ("earth_maximum", "earth_minimum")
        if season in found and earth in found
    }
    assert len(pairs) == 4


def test_the_springs_model_never_counts_the_soil_twice():
    frame = template_design("piled").models["springs"].frame
    assert not {"earth_maximum", "earth_minimum"} & set(frame.case_names)
    assert all("earth_at_rest" in dict(found.factors) for found in frame.combinations)
    assert not any("fill" in spring.name for spring in template_design("piled").models["pressure"].frame.springs)


def test_en_1990_set_b():
    found = allowed_factors(LOADS | {"combinations.code": "en1990", "pressure.gamma_q": 1.5}, "ultimate")
    assert {"self_weight": 1.35, "surfacing": 1.35, "traffic": 1.35, "earth_minimum": 1.0, "contraction": 0.9} in found
    assert {"self_weight": 1.35, "surfacing": 1.35, "traffic": 0.54, "earth_maximum": 1.35, "expansion": 1.5} in found
    assert {"self_weight": 1.0, "surfacing": 1.0, "earth_maximum": 1.35, "expansion": 1.5} in found
    assert {found["braking"] for found in found if "braking" in found} == {1.35, -1.35}


def test_aashto_strength_one_and_its_unconfirmed_factor():
    design = design_of(None, LOADS | {"combinations.code": "aashto"})
    expected = {
        "self_weight": 1.25,
        "surfacing": 1.5,
        "traffic": 1.75,
        "braking": 1.75,
        "earth_maximum": 1.5,
        "expansion": 1.0,
    }
    assert expected in allowed_factors(LOADS | {"combinations.code": "aashto"}, "ultimate")
    assert any("combinations.factors.earth_max" in warning for warning in design.warnings)


def test_an_override_replaces_the_factor_and_its_warning():
    design = design_of(None, LOADS | {"combinations": {"code": "aashto", "factors": {"earth_max": 1.35}}})
    assert {found["earth_maximum"] for found in factors(design) if "earth_maximum" in found} == {1.35}
    assert design.values["factor.earth_max"].value == 1.35
    assert not any("earth_max" in warning for warning in design.warnings)


def test_the_envelope_of_a_simple_span_is_the_factored_free_moment():
    changes = {"springs": None, "combinations": {"code": "none", "custom": [own("Mine", self_weight=1.2, traffic=1.6)]}}
    values = values_of(design_of("semi-integral", changes))
    load = 1.2 * 25 * 1.1 * 11 + 1.6 * 10 * 11
    assert values["pressure.ultimate.deck.moment_max"] == pytest.approx(load * 22**2 / 8)
    assert values["pressure.ultimate.deck.shear_min"] == pytest.approx(-load * 22 / 2)


def own(name, **cases):
    return {"name": name, "cases": [{"case": case, "factor": factor} for case, factor in cases.items()]}


@pytest.mark.parametrize(
    ("custom", "message"),
    [
        (own("Mine", wind=1), r'cases.1.case = "wind".*self_weight'),
        (own("uls1", traffic=1), "another case"),
        (own("a b", traffic=1), "only letters"),
        (own("Mine", traffic=0), "other than zero"),
    ],
)
def test_a_bad_combination_is_refused(custom, message):
    with pytest.raises(InputError, match=message):
        design_of("piled", {"combinations.custom": [custom]})


@pytest.mark.parametrize("spans", [2, 3, 4, 7])
def test_traffic_patterns_load_both_sides_of_every_pier_without_their_neighbours(spans):
    patterns = [set(loaded) for _, loaded in traffic_patterns(spans).values()]
    for pier in range(1, spans):
        assert any({pier - 1, pier} <= loaded and not {pier - 2, pier + 1} & loaded for loaded in patterns)


def test_cooling_with_expansion_governs_hogging_in_a_portal():
    """Both hog the deck, so in this linear model the envelope is the sum of the factored cases."""
    gradient = {"profile": "custom", "heating": [["0 m", "6 degC"], ["1.2 m", "-6 degC"]], "cooling_factor": -1}
    values = values_of(design_of(None, {"combinations.code": "en1990", "pressure.gamma_q": 1.5, "gradient": gradient}))
    parts = {"self_weight": 1.35, "earth_maximum": 1.35, "expansion": 1.5, "gradient_cooling": 1.5}
    moments = [factor * values[f"pressure.{case}.deck.moment_left"] for case, factor in parts.items()]
    assert max(moments) < 0
    assert values["pressure.ultimate.deck.moment_min"] == pytest.approx(sum(moments))


TRAFFIC = {"loads.surfacing": "2 kPa", "traffic": {"model": "lm1", "carriageway": "7 m"}, "deck.width": "10 m"}
SIMPLE = {"abutments": {"type": "semi_integral", "height": "1.3 m", "thickness": "0.5 m"}, "deck.spans": ["20 m"]}


@pytest.mark.parametrize(
    ("changes", "state", "weight", "surfacing", "axles", "lanes"),
    [
        ({"combinations.code": "en1990"}, "ultimate", 1.35, 1.35, 1.35, 1.35),
        ({"combinations.code": "en1990"}, "ultimate_c", 1, 1, 1.15, 1.15),
        ({"combinations.code": "en1990"}, "frequent", 1, 1, 0.75, 0.4),
        ({"combinations.code": "en1990"}, "quasi_permanent", 1, 1, 0, 0),
        ({"combinations": {"code": "en1990", "annex": "uk"}}, "ultimate", 1.35, 1.2, 1.35, 1.35),
        ({"combinations": {"code": "en1990", "annex": "uk"}}, "frequent", 1, 1, 0.75, 0.75),
        ({"combinations.code": "aashto"}, "service_2", 1, 1, 1.3, 1.3),
        ({"combinations.code": "aashto"}, "service_3", 1, 1, 0.8, 0.8),
        ({"combinations.code": "nz"}, "ultimate", 1.35, 1.35, 1.35 * 1.67, 1.35 * 1.67),
        ({"combinations.code": "nz"}, "serviceability", 1, 1, 1.35, 1.35),
        (
            {"combinations": {"code": "none", "custom": [own("Mine", self_weight=1.1, traffic=2)]}},
            "ultimate",
            1.1,
            0,
            2,
            2,
        ),
    ],
)
def test_each_limit_states_factors_on_a_simple_span(changes, state, weight, surfacing, axles, lanes):
    """Midspan, by statics: two lanes of LM1, with one axle of each tandem there. Earth pressure is made negligible."""
    weightless = {"backfill.unit_weight": "0.2 kN/m3", "backfill.surcharge": "0 kPa", "loads.braking": "0 kN"}
    values = values_of(design_of(None, TRAFFIC | SIMPLE | weightless | changes))
    spread = weight * 25 * 1.2 * 10 + surfacing * 2 * 10 + lanes * (9 * 3 + 2.5 * 4)
    expected = spread * 20**2 / 8 + axles * (300 + 200) * (5 + 4.4)
    assert values[f"pressure.{state}.deck.moment_max"] == pytest.approx(expected, rel=1e-3)


def test_traffic_of_one_code_with_the_factors_of_another_is_warned_of():
    design = design_of(None, TRAFFIC | {"combinations.code": "aashto"})
    assert any("'lm1' belongs with the factors of en1990" in warning for warning in design.warnings)
