"""Space members, point loads and mixes against closed forms of beam theory."""

import math
from dataclasses import replace

import numpy as np
import pytest

from ibexport.frame.axes import member_axes, roll_towards
from ibexport.frame.curves import Branch, Curve
from ibexport.frame.model import (
    SPACE_DIRECTIONS,
    Frame,
    LineLoad,
    LoadCase,
    Member,
    Node,
    NodeLoad,
    PointLoad,
    Section,
    Spring,
    Support,
    Temperature,
)
from ibexport.frame.secant import secants
from ibexport.frame.solver import FrameError, Solver, solve
from tests.random_frames import random_frame

E, AREA, IY, IZ, J, ALPHA = 30e6, 0.5, 0.02, 0.007, 0.011, 1e-5
GJ = E / 2.5 * J
SECTION = Section("beam", E, AREA, IY, 0.8, ALPHA, 12.0, IZ, J, 0.25)
UX, UZ, RY, UY, RX, RZ = N, V, M, VY, T, MZ = range(6)
FIXED = SPACE_DIRECTIONS


def bar(end, loads, *, far=(), near=FIXED, springs=(), space=True, **member):
    """One member, from the origin to `end` (X, Y, Z)."""
    nodes = (Node("a", 0, 0), Node("b", end[0], end[2], end[1]))
    members, supports = (Member("m", "a", "b", SECTION, **member),), (Support("a", near), Support("b", far))
    case = LoadCase("load", "", tuple(loads))
    return solve(Frame("bar", "", nodes, members, supports, tuple(springs), (case,), space=space))


def simple_span(loads, length=10):
    return bar((length, 0, 0), loads, near=("x", "z"), far=("z",), space=False)


def test_a_shaft_twists():
    solved = bar((4, 0, 0), [NodeLoad("b", mx=30)])
    assert solved.displacements[0, 1, RX] == pytest.approx(30 * 4 / GJ)
    assert solved.forces[0, 0, :, T] == pytest.approx([30, 30])
    assert solved.reactions[0, 0, RX] == pytest.approx(-30)


def test_a_cantilever_bends_in_plan_under_a_rising_load():
    solved = bar((4, 0, 0), [LineLoad("m", "y", 0, 6)])
    assert solved.displacements[0, 1, [UY, RZ]] == pytest.approx(np.array([11 * 4**4 / 120, 4**3 / 8]) * 6 / (E * IZ))
    assert solved.forces[0, 0, 0, [VY, MZ]] == pytest.approx([-12, 32])  # pushed towards +y, its -y face stretches
    assert solved.at([0], [0.5])[0, 0, [VY, MZ]] == pytest.approx([-9, 10])
    assert solved.reactions[0, 0, [UY, RZ]] == pytest.approx([-12, -32])


@pytest.mark.parametrize("end", [(0, 4, 0), (0, -4, 0), (-2.4, 3.2, 0), (2.4, -3.2, 0)])
def test_a_level_member_with_a_run_along_y_has_z_upwards(end):
    solved = bar(end, [NodeLoad("b", fz=-10)])
    assert solved.displacements[0, 1, UZ] == pytest.approx(-10 * 64 / (3 * E * IY))
    assert solved.forces[0, 0, 0] == pytest.approx([0, 10, -40, 0, 0, 0], abs=1e-9)
    warm_top = bar(end, [Temperature("m", gradient=10)])
    assert warm_top.displacements[0, 1, UZ] == pytest.approx(-ALPHA * 10 * 16 / 2)


def test_a_bent_cantilever_bends_and_twists():
    nodes = (Node("a", 0, 0), Node("b", 4, 0), Node("c", 4, 0, 3))
    members = (Member("ab", "a", "b", SECTION), Member("bc", "b", "c", SECTION))
    case = LoadCase("load", "", (NodeLoad("c", fz=-10),))
    solved = solve(Frame("bent", "", nodes, members, (Support("a", FIXED),), (), (case,), space=True))
    assert solved.displacements[0, 2, UZ] == pytest.approx(-10 * ((64 + 27) / (3 * E * IY) + 9 * 4 / GJ))
    assert solved.forces[0, 0, 0, T] == pytest.approx(-30)


def test_a_rolled_section_bends_unsymmetrically():
    """Rolled right-handed about +X, the stiff axis z leans towards -Y, so a weight also pushes the tip towards -Y."""
    cos, sin = math.cos(math.radians(30)), 0.5
    solved = bar((4, 0, 0), [NodeLoad("b", fz=-10)], roll=30)
    tip = -10 * 64 / (3 * E)
    assert solved.displacements[0, 1, UZ] == pytest.approx(tip * (cos**2 / IY + sin**2 / IZ))
    assert solved.displacements[0, 1, UY] == pytest.approx(tip * sin * cos * (1 / IZ - 1 / IY))
    assert solved.forces[0, 0, 0, [M, MZ]] == pytest.approx([-40 * cos, -40 * sin])


@pytest.mark.parametrize("rise", [5, -5])
def test_a_column_can_be_rolled_to_face_a_skew_wall(rise):
    normal = (math.cos(0.5), math.sin(0.5), 0)
    roll = roll_towards(Node("a", 0, 0), Node("b", 0, rise), normal)
    solved = bar((0, 0, rise), [NodeLoad("b", fx=10 * normal[0], fy=10 * normal[1])], roll=roll)
    assert member_axes(solved.frame)[0, 2] == pytest.approx(normal)
    assert solved.forces[0, 0, 0, [M, MZ]] == pytest.approx([50, 0], abs=1e-9)


def test_releases_make_propped_cantilevers_and_free_the_twist():
    loads = [LineLoad("m", "y", -6, -6), LineLoad("m", "z", -3, -3)]
    in_plan = bar((8, 0, 0), loads, far=FIXED, release_end=("Mz",))
    assert in_plan.forces[0, 0, :, MZ] == pytest.approx([-6 * 64 / 8, 0], abs=1e-9)
    assert in_plan.forces[0, 0, :, M] == pytest.approx([-3 * 64 / 12] * 2)
    spring = Spring.linear("s", "b", "rx", 500)
    twisted = bar((8, 0, 0), [NodeLoad("b", mx=5)], springs=[spring], release_start=("T",), release_end=("T",))
    assert twisted.displacements[0, 1, RX] == pytest.approx(5 / 500)
    with pytest.raises(FrameError, match="node 'b' can rotate about X"):
        bar((8, 0, 0), [], release_start=("T",))
    with pytest.raises(FrameError, match="node 'b' can move along Y"):
        bar((8, 0, 0), [], far=("rz",), release_start=("Mz",), release_end=("Mz",))


@pytest.mark.parametrize("angle", [30, -30])
def test_a_turned_spring_acts_along_its_own_line_alone(angle):
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    springs = [Spring.linear("n", "a", "x", 2000, angle), Spring.linear("t", "a", "y", 500, angle)]
    springs += [Spring.linear("rn", "a", "rx", 800, angle), Spring.linear("rt", "a", "ry", 100, angle)]
    solved = bar((0, 0, 1), [NodeLoad("a", fx=10, mx=1)], near=("z", "rz"), springs=springs)
    assert solved.spring_forces[0] == pytest.approx([10 * cos, -10 * sin, cos, -sin])
    assert solved.displacements[0, 0, UY] == pytest.approx(10 * sin * cos * (1 / 2000 - 1 / 500))
    assert solved.displacements[0, 0, RY] == pytest.approx(sin * cos * (1 / 800 - 1 / 100))
    assert solved.reactions[0, 0] == pytest.approx([-10, 0, 0, 0, -1, 0], abs=1e-9)


def test_a_turned_spring_yields():
    branch = Branch(((0.001, 3.0),))
    springs = [Curve(branch, branch).spring("n", "a", angle=60), Spring.linear("also", "a", "x", 100, 60)]
    springs.append(Spring.linear("t", "a", "y", 1e4, 60))
    solved = bar((0, 0, 1), [NodeLoad("a", fx=10)], near=("z", "rx", "ry", "rz"), springs=springs)
    assert solved.spring_forces[0, :2] == pytest.approx([3, 2])


def test_what_a_frame_cannot_hold_is_refused():
    with pytest.raises(ValueError, match="different angles"):
        bar((4, 0, 0), [], springs=[Spring.linear("n", "b", "x", 1, 30), Spring.linear("t", "b", "y", 1)])
    with pytest.raises(ValueError, match="one level axis"):
        bar((4, 0, 0), [], far=("y",), springs=[Spring.linear("n", "b", "x", 1, 30)])
    with pytest.raises(ValueError, match="space=True"):
        bar((4, 1, 0), [], near=("x", "z", "ry"), space=False)
    for load in (NodeLoad("b", fy=1), LineLoad("m", "y", 1, 1)):
        with pytest.raises(ValueError, match="out of its plane"):
            simple_span([load])
    with pytest.raises(ValueError, match="not 0 to 1"):
        PointLoad("m", 1.01, -1)


@pytest.mark.parametrize("seed", range(4))
def test_a_space_frame_in_the_plane_is_the_plane_frame(seed):
    frame = random_frame(seed, space=False)
    sideways = tuple(Support(node.name, ("y", "rx", "rz")) for node in frame.nodes)
    plane, space = solve(frame), solve(replace(frame, space=True, supports=frame.supports + sideways))
    assert space.displacements[..., :3] == pytest.approx(plane.displacements, abs=1e-10)
    assert space.along(range(len(frame.members)))[..., :3] == pytest.approx(
        plane.along(range(len(frame.members))), abs=1e-6
    )


def test_a_point_load_on_a_fixed_beam():
    solved = bar((10, 0, 0), [PointLoad("m", 0.3, -100)], far=FIXED)
    assert solved.forces[0, 0, :, M] == pytest.approx([-100 * 3 * 49 / 100, -100 * 9 * 7 / 100])
    assert solved.reactions[0, :, UZ] == pytest.approx([100 * 49 * 16 / 1000, 100 * 9 * 24 / 1000])
    propped = bar((10, 0, 0), [PointLoad("m", 0.5, -100)], far=FIXED, hinge_end=True)
    assert propped.forces[0, 0, :, M] == pytest.approx([-3 * 1000 / 16, 0], abs=1e-9)


def test_forces_step_and_peak_under_point_loads():
    solved = simple_span([PointLoad("m", 0.33, -100), PointLoad("m", 0.8, -50)])
    assert solved.at([0, 0], [0.33, 0.8])[0, :, 1:] == pytest.approx(np.array([[77, 77 * 3.3], [-23, 73 * 2]]))
    assert solved.at([0, 0], [0.33, 0.8], beyond=True)[0, :, V] == pytest.approx([-23, -73])
    assert solved.along([0], 3)[0, 0, :, M] == pytest.approx([0, 77 * 5 - 170, 0], abs=1e-9)


def test_a_point_load_at_an_end_acts_just_inside():
    solved = simple_span([PointLoad("m", 0, -100), PointLoad("m", 1, -40)])
    assert solved.forces[0, 0, :, V] == pytest.approx([100, -40])
    for beyond in (False, True):
        assert solved.at([0, 0, 0], [0, 0.5, 1], beyond)[0, :, V] == pytest.approx([100, 0, -40], abs=1e-9)


def test_a_point_load_on_a_sloping_rolled_cantilever():
    solved = bar((3, 0, 4), [PointLoad("m", 0.5, -10)], roll=90)
    assert solved.at([0, 0], [0.25, 0.75])[0] == pytest.approx(np.array([[-8, 0, 0, 6, 0, -7.5], [0] * 6]), abs=1e-9)


@pytest.mark.parametrize("space", [False, True])
def test_forces_along_members_end_at_the_end_forces(space):
    solved = solve(random_frame(1, space))
    members = range(len(solved.frame.members))
    along = solved.along(members, 401)
    assert along[:, :, [0, -1]] == pytest.approx(solved.forces, abs=1e-7)


@pytest.mark.parametrize("space", [False, True])
def test_mixes_are_combinations_however_they_are_batched(space, monkeypatch):
    frame = random_frame(2, space)
    whole, count = solve(frame), len(frame.cases)
    factors = np.array([[dict(mix.factors).get(case.name, 0) for case in frame.cases] for mix in frame.combinations])
    monkeypatch.setattr("ibexport.frame.solver._BATCH", 1)
    mixed = Solver(replace(frame, combinations=())).mixes(factors)
    assert mixed.along(range(len(frame.members))) == pytest.approx(
        whole.along(range(len(frame.members)))[count:], abs=1e-6
    )


# Small frames take the first way to equilibrium. Each of the others is forced on them by moving a threshold.
WAYS = {
    "a tangent each": {"nonlinear._CHEAP_NEWTON": 1e99},
    "a shared tangent": {"nonlinear._CHEAP_NEWTON": 0},
    "a sparse tangent each": {
        "condensed._FEW": 0,
        "condensed._REPAID": 0,
        "nonlinear.SHARED_STEPS": 2,
        "nonlinear._CHEAP_NEWTON": 0,
    },
    "a shared sparse tangent, and substitution in groups": {
        "nonlinear._CHEAP_NEWTON": 0,
        "condensed._FEW": 0,
        "condensed._REPAID": 0,
        "stiffness._MANY_AT_ONCE": 0,
        "stiffness._WORTH_PREPARING": 0,
        "stiffness._LEAST_PREPARED": 0,
        "substitution._GROUP": 8,
    },
}


def force(way, monkeypatch):
    for name, value in WAYS[way].items():
        monkeypatch.setattr(f"ibexport.frame.{name}", value)


@pytest.mark.parametrize("space", [False, True])
@pytest.mark.parametrize("way", list(WAYS)[1:])
def test_every_way_to_equilibrium_finds_the_same(way, space, monkeypatch):
    frame = random_frame(5, space, count=16)
    frame = replace(frame, cases=(*frame.cases, LoadCase("nothing", "")))
    force("a tangent each", monkeypatch)
    expected = solve(frame).forces
    force(way, monkeypatch)
    assert np.abs(solve(frame).forces - expected).max() < 1e-9 * np.abs(expected).max()


@pytest.mark.parametrize("way", WAYS)
def test_a_mix_that_fails_is_named(way, monkeypatch):
    force(way, monkeypatch)
    branch = Branch(((0.01, 100.0),))
    springs = [Curve(branch, branch).spring("s", "b", "z")]
    solver = Solver(bar((4, 0, 0), [NodeLoad("b", fz=-80)], near=("x", "z"), springs=springs, space=False).frame)
    with pytest.raises(FrameError, match=r"case 'heavy'.*does not converge") as error:
        solver.mixes(np.array([[1.0], [1.3], [0.5]]), ["usual", "heavy", "light"])
    assert error.value.case == 1
    assert solver.linear(np.array([400.0])).displacements[0, 1, UZ] == pytest.approx(-0.2)


def test_a_solver_serves_other_loads():
    frame = random_frame(3)
    solver = Solver(frame)
    solver.solve()
    alone = replace(frame, cases=frame.cases[2:], combinations=())
    assert solver.under(frame.cases[2:]).solve().forces == pytest.approx(solve(alone).forces, abs=1e-6)


def test_the_secants_of_a_solution_repeat_it():
    solver, mix = Solver(random_frame(3)), np.array([[1.0, 0.5, 1, 1]])
    solved = solver.mixes(mix)
    (secant,) = secants(solver.frame.springs, solver.springs.stretches(solved.displacements.reshape(1, -1).T))
    assert solver.linear(secant, mix).forces == pytest.approx(solved.forces, abs=1e-4)
