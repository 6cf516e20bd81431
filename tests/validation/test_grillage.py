"""The grillage against plates, shells, another program and a closed form."""

import json
import math
import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from ibexport.frame.model import LineLoad, LoadCase, Section, Spring
from ibexport.frame.solver import solve
from ibexport.models.description import Deck, Layout
from ibexport.models.loads import downward_loads, temperature_case
from ibexport.models.space import totals
from ibexport.models.space.deck import DeckGrid
from ibexport.models.space.description import Girders, Grillage
from ibexport.models.structure import Structure
from tests.space_bridges import PORTAL, solved
from tests.support import ROOT, content, need_opensees
from tests.validation import shell_bridge as shells


def bare_deck(span, width, section, skew, count, **options):
    """A deck whose lines are held up at both ends."""
    layout = Layout(Deck((span,), width, section.depth / 2, section), {})
    structure = Structure(space=True, angles={"left": skew, "right": skew})
    DeckGrid(layout, Grillage(structure.angles, count, **options)).add_to(structure)
    for girder in structure.girders:
        for top in girder.tops.values():
            structure.hold(top, "z")
    return structure


def slab(width, depth, modulus):
    return Section("deck", modulus, width * depth, width * depth**3 / 12, depth, 1e-5, 0.0)


def held_in_plan(structure):
    structure.hold(structure.tops["left"], "x", "y")
    structure.hold(structure.tops["right"], "y")
    return structure


def razzaque(**options):
    """1000 w D / (q L⁴) at the centre of a rhombus with 30° of skew, on two opposite edges. D = E t³ / 12."""
    side, width = 10.0, 10.0 * math.cos(math.radians(30))
    structure = held_in_plan(bare_deck(side, width, slab(width, 0.1, 30e6), 30.0, 9, **options))
    solution = solve(structure.frame("plate", "", [LoadCase("load", "", downward_loads(structure, width))]))
    return 1000 * totals.deflection_mid(structure, solution)[0] * (30e6 * 0.1**3 / 12) / side**4


def test_razzaque_plate():
    """Razzaque gives 7.945 for a Poisson's ratio of 0.31. Shells give 7.932 for that, and 7.609 for none."""
    assert razzaque() == approx(7.609, rel=0.01)


def test_a_skew_mesh_makes_that_plate_too_flexible():
    assert razzaque(skew_mesh_limit=90.0) / 7.609 == approx(1.30, abs=0.02)


@pytest.mark.parametrize(
    ("along", "turn", "obtuse", "acute", "normal", "tangential"),
    [
        (0.0, 404.5, 3.666, -1.940, 172.6, 0.0),
        (5e4, 191.6, 3.788, 1.133, 492.1, 236.9),
        (2e5, 0.0, 3.897, 3.897, 779.4, 450.0),
    ],
)
@pytest.mark.parametrize("hand", [1, -1])
def test_rigid_deck_on_skew_springs(hand, along, turn, obtuse, acute, normal, tangential):
    """By least energy, for 30 by 12 m at 30°, a free strain of 3e-4 and 200 MN/m square to each end.

    The turn is against the skew, so that it eases the acute corners.
    """
    structure = bare_deck(30.0, 12.0, slab(12.0, 1.0, 3e11), 30.0 * hand, 21)
    for end in ("left", "right"):
        for girder in structure.girders:
            for way, stiffness in (("x", 2e5), ("y", along or 1.0)):
                top = girder.tops[end]
                structure.springs.append(Spring.linear(f"{top}_{way}", top, way, girder.share * stiffness, 30.0 * hand))
    solution = solve(structure.frame("rigid", "", [temperature_case(structure, "warm", 30.0)]))
    assert 1e6 * totals.plan_rotation(structure, solution)[0] == approx(-hand * turn, rel=2e-3, abs=0.1)
    corners = (structure.girders[0], structure.girders[-1])[::hand]
    pushes = [
        -1000 * solution.displacement("warm", each.tops["left"])[[0, 3]] @ structure.normal("left") for each in corners
    ]
    assert pushes == approx([obtuse, acute], abs=0.01)
    forces = solution.spring_forces[0, : 2 * 21].reshape(-1, 2).sum(axis=0)
    assert forces == approx([-normal, hand * tangential], rel=0.005, abs=0.1)


def test_lusas_super_t_grillage():
    """ospgrillage's 28 m benchmark, with 1 kN/m across midspan, and the results of LUSAS 19 that it publishes."""
    section = Section("deck", 34.8e6, 5 * 0.866937, 5 * 0.215366, 1.4, 1e-5, 0.0)
    structure = bare_deck(28.0, 10.175, section, 0.0, 5, girders=Girders(2.0, 0.154806, 0.2, 0.18, 34.8e6), bay=2.8)
    loads = tuple(LineLoad(f"across_5_{line}", "z", -1.0, -1.0) for line in range(1, 7))
    solution = solve(held_in_plan(structure).frame("super_t", "", [LoadCase("line", "", loads)]))
    middles = [girder.spans[0][4] for girder in structure.girders[1:4]]
    assert [-1000 * solution.displacement("line", name)[1] for name in middles] == approx(
        [0.1246, 0.1231, 0.1227], rel=0.01
    )
    moments = [solution.forces[0, solution.frame.member_index[name], 1, 2] for name in middles]
    assert moments == approx([14.16, 14.01, 13.98], rel=0.02)


@pytest.mark.parametrize(("skew", "sag", "rise", "turn"), [(30, 2.413, 1.823, 148.9), (0, 3.514, 2.349, 0.0)])
def test_slab_portal_against_shells(skew, sag, rise, turn):
    """40 by 20 thin shells in OpenSees, with no Poisson's ratio: under 10 kPa, and with the deck strained by 3e-4."""
    model = solved(content(PORTAL, {"deck.skew": skew}))
    deflections, case = 1000 * totals.deflection_mid(model.structure, model.solution), model.solution.case
    assert (deflections[case("surfacing")], -deflections[case("expansion")]) == approx((sag, rise), rel=0.02)
    assert 1e6 * totals.plan_rotation(model.structure, model.solution)[case("expansion")] == approx(
        turn, rel=0.02, abs=1e-6
    )


USUAL, SQUAT = shells.Portal(30, 6.0, 0.8, 1.0), shells.Portal(30, 3.5, 0.6, 1.4)
CASES = ("pressure", "edge_load", "expansion")


@cache
def of_grillage(portal, rigid_joint=None):
    layers = [
        {"width": f"{shells.WIDTH} m", "depth": f"{shells.SLAB} m"},
        {"width": f"{shells.WEB} m", "depth": f"{portal.web_depth} m", "count": shells.GIRDERS},
    ]
    changes = {
        "deck.width": f"{shells.WIDTH} m",
        "deck.depth": None,
        "deck.layers": layers,
        "deck.skew": portal.skew,
        "abutments.height": f"{portal.height} m",
        "abutments.thickness": f"{portal.wall} m",
        "abutments.rigid_joint": rigid_joint,
    }

    def more_cases(structure):
        loads = (LineLoad(name, "z", -shells.EDGE_LOAD, -shells.EDGE_LOAD) for name in structure.girders[1].spans[0])
        return [LoadCase("edge_load", "", tuple(loads))]

    model = solved(content(PORTAL, changes), more_cases)
    solution, structure, found = model.solution, model.structure, {}
    for name in CASES:
        at, deflections, curvatures = solution.case("surfacing" if name == "pressure" else name), [], []
        for girder in structure.girders[1:-1]:
            alone = replace(structure, girders=[girder])
            section = solution.frame.member(girder.spans[0][0]).section
            deflections.append(totals.deflection_mid(alone, solution)[at])
            curvatures.append(
                totals.deck_totals(alone, solution)["moment_mid"][at] / (section.modulus * section.inertia)
            )
        feet = [solution.frame.node_index[foot] for foot in structure.feet["left"]]
        found[name] = {
            "deflections": deflections,
            "curvatures": curvatures,
            "plan_rotation": totals.plan_rotation(structure, solution)[at],
            "thrust": solution.reactions[at, feet, 0].sum(),
        }
    # The shells' webs deform in shear, which beams do not: w L² / (8 G A) at midspan.
    web = shells.MODULUS / 2 * shells.WEB * (portal.web_depth + shells.SLAB)
    found["pressure"]["deflections"] += np.array(shells.PRESSURE * shells.SPACING * shells.SPAN**2 / (8 * web))
    return found


@cache
def of_shells(portal, poisson=0.0, cases=CASES):
    need_opensees()
    command = [sys.executable, "-m", "tests.validation.shell_bridge", *map(str, (*portal, poisson)), *cases]
    return json.loads(subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stdout)


@pytest.mark.parametrize("name", ["deflections", "curvatures", "thrust"])
@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("portal", [USUAL, SQUAT])
def test_skew_girder_bridge_against_shells(portal, case, name):
    """The shells have no Poisson's ratio, as a grid has none."""
    ours, theirs = of_grillage(portal, 0.5)[case][name], of_shells(portal)[case][name]
    assert ours == approx(theirs, abs=0.05 * np.abs(theirs).max())


def test_that_bridge_turns_in_plan_as_the_shells_do():
    ours, theirs = (each["expansion"]["plan_rotation"] for each in (of_grillage(USUAL, 0.5), of_shells(USUAL)))
    assert ours == approx(theirs, rel=0.05)


@pytest.mark.parametrize("rigid_joint", [None, 0.5])
def test_its_expansion_is_on_the_safe_side_of_uncracked_concrete(rigid_joint):
    """With a Poisson's ratio of 0.2, and webs that expand downwards too."""
    ours, theirs = of_grillage(USUAL, rigid_joint)["expansion"], of_shells(USUAL, 0.2, ("swelling",))["swelling"]
    assert ours["thrust"] > theirs["thrust"] > 0
    assert max(theirs["curvatures"]) < 0
    assert (np.array(ours["curvatures"]) < 0.95 * np.array(theirs["curvatures"])).all()
