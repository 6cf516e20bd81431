"""Traffic on continuous beams, against published values and those of an independent beam program (pycba 1.0.2)."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from ibexport.chapters.traffic.lanes import plain
from ibexport.frame.model import Member, Section, Spring
from ibexport.frame.nonlinear import Tangent
from ibexport.methods import traffic as rules
from ibexport.methods.vehicles import FOOT, HL93, HN, HO, KIP, SM1600, SPECIAL_DYNAMIC_FACTORS, SPECIAL_VEHICLES
from ibexport.models.gauges import MOMENT, SHEAR, Gauges
from ibexport.models.linearised import Linearised
from ibexport.models.structure import Bearing, Girder, Structure
from ibexport.models.traffic.description import Lane, Loading, Traffic, Vehicle
from ibexport.models.traffic.moving import MovingLoads
from ibexport.models.traffic.soil_lines import SoilLines, Wanted
from tests.support import design_of, values_of


class Beam:
    """On rigid supports, with ten members a span and one lane."""

    def __init__(self, spans, inertia=lambda x: 1.0, end_springs=0.0):
        structure, starts = Structure(), np.cumsum([0, *spans])
        xs = [
            *(x for start, span in zip(starts, spans, strict=False) for x in start + span * np.arange(10) / 10),
            starts[-1],
        ]
        nodes = [structure.add_node(f"n{at}", float(x), 0.0).name for at, x in enumerate(xs)]
        for at in range(len(nodes) - 1):
            section = Section("deck", 1e7, 1.0, inertia((xs[at] + xs[at + 1]) / 2), 1.0, 1e-5, 0.0)
            structure.members.append(Member(f"m{at}", nodes[at], nodes[at + 1], section, "deck"))
        names = ["left", *(f"pier_{at}" for at in range(1, len(spans))), "right"]
        tops = dict(zip(names, nodes[::10], strict=True))
        members = tuple(tuple(f"m{10 * span + at}" for at in range(10)) for span in range(len(spans)))
        structure.girders.append(Girder("deck", members, tops))
        for name, node in tops.items():
            if name.startswith("pier"):
                foot = structure.add_node(name, structure.node(node).x, -1.0).name
                strut = Section("strut", 1e7, 1e5, 1.0, 1.0, 1e-5, 0.0)
                structure.members.append(Member(name, foot, node, strut, "link", hinge_end=True))
                structure.hold(foot, "x", "z")
                structure.feet[name] = (foot,)
            else:
                structure.hold(node, "z", *["x"] * (name == "left"))
                structure.bearings[name] = (Bearing(node),)
                structure.springs += [Spring.linear(name, node, "ry", end_springs)] if end_springs else []
        self.gauges = Gauges(structure)
        self.linear = Linearised(self.gauges, "beam", [structure], [])

    def worst(self, vehicles, kind, x):
        """M is sagging, H hogging (its size), V shear and R a reaction."""
        traffic = Traffic({"normal": Loading((Lane(tuple(vehicles)),), (1.0,))}, (-1.5, 1.5), 3.0, 3.0)
        moving = MovingLoads(traffic, self.linear)
        if kind == "R":
            tops = self.gauges.structure.tops
            (section,) = (
                s for s in self.gauges.sections if s.kind == "reaction" and self.gauges.frame.node(tops[s.part]).x == x
            )
            point, component = section.points[0], 0
        else:
            deck = self.gauges.points["deck"].ravel()
            point, component = deck[np.abs(self.gauges.places[deck, 0] - x).argmin()], SHEAR if kind == "V" else MOMENT
        sign = -1.0 if kind == "H" else 1.0
        return moving.greatest("normal", np.array([3 * point + component]), np.array([sign])).sum()


A, B, C, D = Beam([20]), Beam([20, 20]), Beam([20, 30, 20]), Beam([20], end_springs=2e6)
PLACES = [(A, "M", 10), (A, "R", 0), (B, "M", 8), (B, "H", 20), (B, "R", 20), (C, "M", 35), (C, "H", 20), (D, "H", 0)]


def tandem(lane_load):
    return [Vehicle("TS", (300, 300), (1.2,), (1.2,), lane_load=lane_load)]


def special(name):
    code = SPECIAL_VEHICLES[name]
    axles = tuple(axle * SPECIAL_DYNAMIC_FACTORS[axle] for axle in code.axles)
    gaps = (tuple(gap if np.isinf(each) else each for each in code.spacings) for gap in (1.2, 5.0, 9.0))
    return [Vehicle(name, axles, each, each) for each in gaps]


def hl93(name, on_axles=1.0, on_lane=0.0, edition="si"):
    return [replace(plain(HL93[edition][name], on_axles, on_lane), drops_relief=True, over_piers=name == "two_trucks")]


TABLE = {
    "UDL of 1": ([Vehicle("", (1e-9,), (), (), lane_load=1)], (50, 10, 38, 50, 25, 60.577, 73.901, 22.222)),
    "TS": (tandem(0), (2820.0, 582.0, 2316.8, 1150.0, 599.2, 2767.3, 1682.7, 1073.0)),
    "LM1": (tandem(27), (4170.0, 852.0, 3342.8, 2500.0, 1274.2, 4402.9, 3678.0, 1673.0)),
    "UK LM1": (tandem(16.47), (3643.5, 746.7, 2942.7, 1973.5, 1010.9, 3765.0, 2899.8, 1439.0)),
    "SV80": (special("sv80"), (3709.7, 769.1, 2973.3, 1659.7, 891.2, 3670.3, 2479.2, 1536.0)),
    "SV196": (special("sv196"), (6304.3, 1377.3, 4916.4, 3676.4, 1969.1, 6672.1, 5191.5, 2794.6)),
    "truck": (hl93("truck"), (1238.0, 278.8, 999.5, 571.6, 315.8, 1245.2, 871.2, 526.4)),
    "design tandem": (hl93("tandem"), (1034.0, 213.4, 849.5, 421.7, 219.7, 1014.7, 617.0, 393.4)),
    "1.33 truck and lane": (hl93("truck", 1.33, 1), (2111.5, 463.8, 1682.7, 1225.2, 652.5, 2219.4, 1846.0, 906.7)),
    "two trucks": (hl93("two_trucks", 0.9 * 1.33, 0.9), (None, None, None, 1648.2, 651.2, None, 2225.4, None)),
    "HN": ([plain(HN)], (1425.0, 315.0, 1140.3, 954.8, 497.1, 1547.6, 1425.4, 629.4)),
    "HO": ([plain(HO)], (2325.0, 525.0, 1881.5, 1384.6, 731.7, 2459.1, 2074.9, 1025.5)),
    "M1600": ([plain(SM1600["m1600"][0])], (2850.0, 690.0, 2214.0, 2677.6, 1260.7, 3244.1, 3361.2, 1288.4)),
    "S1600": ([plain(SM1600["s1600"][0])], (2900.0, 660.0, 2236.0, 2785.1, 1340.5, 3374.3, 3718.8, 1303.4)),
}


@pytest.mark.parametrize("name", TABLE)
def test_each_vehicle_against_an_independent_program(name):
    vehicles, expected = TABLE[name]
    given = [(place, value) for place, value in zip(PLACES, expected, strict=True) if value]
    found = [beam.worst(vehicles, kind, x) for (beam, kind, x), _ in given]
    assert found == approx([value for _, value in given], rel=1e-3)


def test_fhwa_steel_bridge_design_handbook_example_2a():
    """Table 6: one lane on 90 + 90 ft, in kip ft."""
    span = 90 * FOOT
    beam = Beam([span, span], lambda x: 50027 / 48806 if 63 < x / FOOT < 117 else 1.0)
    alone = hl93("truck", edition="us") + hl93("tandem", edition="us")
    whole = hl93("truck", 1.33, 1, "us") + hl93("tandem", 1.33, 1, "us")
    found = [beam.worst(each, kind, x) for kind, x in (("M", 0.4 * span), ("H", span)) for each in (alone, whole)]
    found.append(beam.worst(whole + hl93("two_trucks", 0.9 * 1.33, 0.9, "us"), "H", span))
    assert np.array(found) / (KIP * FOOT) == approx([1083, 1932, 599, 1450, 2020], rel=1e-3)


@pytest.mark.parametrize(("span", "shear"), [(70, 84.8), (100, 97.28), (120, 104.8), (150, 115.52)])
def test_published_hl93_end_shears(span, shear):
    assert Beam([span * FOOT]).worst(hl93("truck", 1, 1, "us"), "V", 0) / KIP == approx(shear, rel=1e-3)


def bridge(spans, traffic, more=None):
    """A continuous beam, through the bridge file."""
    ends = {"type": "semi_integral", "height": "1.6 m", "thickness": "0.5 m", "bearing_stiffness": "8 MN/m"}
    pier = {
        "connection": "bearings",
        "bearing_stiffness": "8 MN/m",
        "height": "0.5 m",
        "base": "fixed",
        "diameter": "8 m",
    }
    changes = {
        "deck.spans": [f"{span} m" for span in spans],
        "deck.width": "14 m",
        "abutments": ends,
        "traffic": traffic,
    }
    return values_of(design_of(None, changes | {"piers": [pier] * (len(spans) - 1)} | (more or {})))


def test_the_greatest_moment_is_found_between_the_nodes():
    """One lane of M1600 on 40 m gives 10073 kNm and 1121 kN in pycba, at a place that no tenth point has."""
    found = bridge([40], {"model": "sm1600", "carriageway": "3.2 m"})
    assert found["pressure.live.deck.moment_max"] == approx(1.3 * 10073, rel=2e-3)
    assert found["pressure.live.left.reaction_max"] == approx(1.3 * 1121, rel=2e-3)
    assert found["pressure.live.deck.moment_min"] == approx(0, abs=1e-3)


def test_lm1_adds_up_its_lanes_and_the_remaining_area():
    found = bridge([20, 20], {"model": "lm1", "carriageway": "10.5 m"})
    spread = 9 * 3 + 2.5 * 7.5
    assert found["pressure.live.deck.moment_min"] == approx(-(2 * 1150.0 + 50 * spread), rel=2e-3)
    assert found["pressure.live.pier_1.reaction_max"] == approx(2 * 599.2 + 25 * spread, rel=2e-3)


def test_hl93_takes_the_worst_number_of_lanes_and_two_trucks_over_a_pier():
    found = bridge([20, 30, 20], {"model": "hl93", "edition": "si", "carriageway": "11 m"})
    assert found["pressure.live.deck.moment_min"] == approx(-3 * 0.85 * 2225.4, rel=2e-3)


def test_a_special_vehicle_has_frequent_lm1_in_the_next_lane():
    """It covers the whole span with its clearance, so nothing else stands in its lane."""
    found = bridge([20], {"model": "lm1", "annex": "uk", "special_vehicle": "sv196", "carriageway": "6 m"})
    assert found["pressure.live.left.reaction_max"] == approx(1377.3 + 0.75 * (582.0 * 2 / 3 + 5.5 * 3 * 10), rel=2e-3)


def test_overload_takes_one_lane_and_footways_add():
    traffic = {"model": "hn_ho", "carriageway": "7 m", "footways": ["1.5 m"], "footway_load": "4 kPa"}
    found = bridge([20], traffic)
    assert found["pressure.live.left.reaction_max"] == approx(1.3 * 0.9 * (525 + 315) + 4 * 1.5 * 10, rel=1e-3)


@pytest.mark.parametrize(
    ("traffic", "force"),
    [
        ({"model": "lm1"}, 414),
        ({"model": "hl93", "edition": "si"}, 97.5),
        ({"model": "sm1600"}, 540),
        ({"model": "hn_ho"}, 168),
    ],
)
def test_braking_of_one_lane_on_20_m(traffic, force):
    assert bridge([20], traffic | {"carriageway": "3.7 m"})["traffic.braking"] == approx(force)


def test_pd6694_surcharge_of_one_lane():
    """K = 0.33 and H = 6 m give 118.8 kN at mid-height and 217.8 kN at the top, which hog the wall's top."""
    changes = {"deck.width": "3 m", "abutments.height": "6 m", "backfill.at_rest_coefficient": 0.33}
    found = values_of(design_of(None, changes | {"traffic": {"model": "lm1", "carriageway": "3 m"}}))
    assert 3 * found["left.traffic.road_level_force"] == approx(217.8)
    pushes = sum(found[f"pressure.surcharge_left.{end}.reaction_horizontal"] for end in ("left", "right"))
    assert pushes == approx(118.8 + 217.8)


def test_lanes_at_the_edges_of_each_rule():
    assert rules.en_lanes(np.array([3, 5.39, 5.4, 8.99, 9, 10.5])).tolist() == [1, 1, 2, 2, 3, 3]
    assert rules.aashto_lanes(np.array([12, 19.9, 20, 35.9, 36]) * FOOT, 12 * FOOT).tolist() == [1, 1, 2, 2, 3]
    assert rules.nz_lanes(np.array([5.9, 6, 9.69, 9.7, 13.4, 17.1])).tolist() == [1, 2, 2, 3, 4, 5]
    assert rules.aashto_surcharge(1.0, np.array([4, 7.5, 15, 30]) * FOOT) / FOOT == approx([4, 3.5, 2.5, 2])


@pytest.mark.parametrize("sign", [1.0, -1.0])
def test_traffic_is_placed_again_where_other_soil_turns_a_line_over(sign):
    """At a fifth of the span, the moment's line only sags on soft end springs, and also hogs on stiff ones."""
    soft, stiff = Beam([20], end_springs=1e3), Beam([20], end_springs=1e9)
    linear = Linearised(soft.gauges, "beam", [soft.gauges.structure, stiff.gauges.structure], [])
    traffic = Traffic({"normal": Loading((Lane(tuple(tandem(27))),), (1.0,))}, (-1.5, 1.5), 3.0, 3.0)
    lines = SoilLines(linear, MovingLoads(traffic, linear), [Tangent.among(linear.condensed, np.full((1, 2), 1e9))])
    effect = 3 * soft.gauges.points["deck"][2, 0] + MOMENT
    wanted = Wanted(np.array([effect]), np.array([sign]), np.array([0]), np.ones((1, 2)), np.array([500.0]))
    expected = stiff.worst(tandem(27), "M" if sign > 0 else "H", 4)
    assert expected > 100 and lines.offers("normal", wanted).values.max() == pytest.approx(expected, rel=0.005)
