"""Loads and springs for the user's own nodes, against closed forms and against our own frame."""

import math
import random

import numpy as np
import openpyxl
import pytest

from ibexport.errors import InputError
from tests.outputs.readers.neutral import curves_by
from tests.outputs.user_model import HEADERS, attach, grid_rows, total, write_nodes
from tests.support import design_of, run_cli, template_design, template_path

# `piled`: walls 5.5 m high and 10 m long, fill of 19 kN/m3 at 35°, five piles 14 m long.
K0 = 1 - math.sin(math.radians(35))
AT_REST = K0 * 19 * 5.5**2 / 2  # kN per metre, acting two thirds down
LEFT_AT_REST = {"case": "earth_at_rest", "end": "left"}


def moment_about_top(loads, **where):
    """Of forces along +X, times their depths."""
    rows = [row for row in loads if where.items() <= row.items()]
    return sum(float(row["fx"]) * float(row["depth"]) - float(row["my"]) for row in rows)


def assert_whole_diagram(tables):
    loads, values = tables["pressure.loads"], template_design("piled").values
    assert total(loads, "fx", **LEFT_AT_REST) == pytest.approx(10 * AT_REST)
    assert moment_about_top(loads, **LEFT_AT_REST) == pytest.approx(10 * AT_REST * 5.5 * 2 / 3)
    force, depth = (values[f"left.pressure.{name}"].value for name in ("force", "depth"))
    assert total(loads, "fx", case="earth_maximum", end="left") == pytest.approx(10 * force)
    assert moment_about_top(loads, case="earth_maximum", end="left") == pytest.approx(10 * force * depth)
    for row in tables["totals"]:
        if row["item"] != "springs" or "stiffness" in row["quantity"]:
            assert float(row["on_nodes"]) == pytest.approx(float(row["from_bridge_file"])), row


def test_three_nodes_share_a_triangle_by_the_lever_rule(tmp_path):
    rows = grid_rows([0, 2.75, 5.5], [10]) + grid_rows([0, 2.75, 5.5], [10], "right", first=201)
    tables, warnings = attach(template_design("piled"), rows, tmp_path)
    forces = [float(row["fx"]) for row in tables["springs.loads"]]
    shares = 10 * AT_REST * np.array([1, 6, 5]) / 12
    assert forces == pytest.approx([*shares, *-shares]) and not warnings


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("lines_by", ["name", "position", "order"])
def test_totals_hold_on_columns_with_uneven_depths(seed, lines_by, tmp_path):
    rng, rows = random.Random(seed), []
    widths = np.diff([0, *sorted(rng.sample(range(1, 40), 4)), 40]) / 4
    for line, width in enumerate(widths):
        depths = sorted(rng.sample(range(551), rng.randint(2, 7)), reverse=rng.random() < 0.5)
        extra = {"name": (f"L{line}",), "position": (0, line), "order": ()}[lines_by]
        rows += [(*row, *extra) for row in grid_rows([d / 100 for d in depths], [width], first=100 * line + 1)]
    if lines_by != "order":
        rng.shuffle(rows)
    headers = (*HEADERS, *{"name": ("line",), "position": ("x", "y"), "order": ()}[lines_by])
    assert_whole_diagram(attach(template_design("piled"), rows, tmp_path, headers=headers)[0])


def test_lines_listed_by_level_are_told_apart_by_their_widths(tmp_path):
    rows = grid_rows([0, 2, 5.5], [4]) + grid_rows([0.3, 1, 3.1, 5.5], [6], first=201)
    tables, warnings = attach(template_design("piled"), sorted(rows, key=lambda row: row[3]), tmp_path)
    assert_whole_diagram(tables)
    assert "read from the widths" in warnings[0]


def test_levels_may_have_different_numbers_of_nodes(tmp_path):
    rows = grid_rows([0.45], [2.5] * 4) + grid_rows([2], [3, 4, 3], first=201) + grid_rows([5], [5, 5], first=301)
    assert_whole_diagram(attach(template_design("piled"), rows, tmp_path)[0])


def test_a_grillage_gets_the_force_and_its_moment_and_a_warning_on_a_tall_wall(tmp_path):
    tables, warnings = attach(template_design("piled"), grid_rows([0.45], [1, 4, 4, 1]), tmp_path)
    assert_whole_diagram(tables)
    # The push is below the deck, so it turns the deck's left end anticlockwise.
    assert total(tables["springs.loads"], "my") == pytest.approx(-10 * AT_REST * (5.5 * 2 / 3 - 0.45))
    assert "short of the foot" in warnings[0]
    assert not attach(template_design("semi-integral"), grid_rows([0.5], [11]), tmp_path / "screen")[1]


def force_at(points, movement):
    return np.interp(movement, *zip(*points, strict=True))


@pytest.mark.parametrize(
    ("template", "changes"),
    [
        ("piled", {}),
        ("embedded-wall", {}),
        ("piled", {"abutments.piles.rows": 2, "abutments.piles.row_spacing": "2.7 m"}),
    ],
)
def test_the_nodes_of_our_own_frame_get_our_own_springs(template, changes, tmp_path):
    design = design_of(template, changes)
    frame, rows, wanted = design.models["springs"].frame, [], {}
    links = [(m.start, m.end) for m in frame.members if m.name.endswith("_anchor")]  # to the fill's springs
    on = {anchor: node for ends in links for anchor, node in (ends, ends[::-1]) if anchor.endswith("_anchor")}
    for end in ("left", "right"):
        for part, kind in (("wall", "wall"), ("piles", "pile")):
            members = [frame.members[at] for at in frame.part(f"{end}_{part}")]
            nodes = {frame.node(name) for member in members for name in (member.start, member.end)}
            for node in sorted(nodes, key=lambda node: (node.x, node.z)):
                label, row = f"{kind}_{node.name}", sorted({other.x for other in nodes}).index(node.x) + 1
                rows.append((label, end, kind, node.z, 10, 5, row))
                words = ("_pile",) if kind == "pile" else ("_fill", "_ground")
                wanted[label] = [
                    s for s in frame.springs if on.get(s.node, s.node) == node.name and any(w in s.name for w in words)
                ]
    headers = ("node", "end", "part", "level", "width", "piles", "row")
    tables, warnings = attach(design, rows, tmp_path, headers=headers)
    curves, movements = curves_by(tables["springs.curves"], "node"), np.array([-0.05, -0.004, -1e-4, 2e-4, 0.007, 0.08])
    assert {node for (node,) in curves} == {node for node, springs in wanted.items() if springs} and not warnings
    for (node,), points in curves.items():
        ours = sum(force_at(spring.points, movements) for spring in wanted[node])
        assert force_at(points, movements) == pytest.approx(ours, rel=1e-6, abs=1e-6), node


def test_backfill_springs_run_from_active_to_the_design_pressure(tmp_path):
    design = design_of("portal", {"springs": {"backfill": "duncan_mokwa"}})
    height, width = design.bridge.abutments.left.height, design.bridge.deck.width
    tables, _ = attach(design, grid_rows(np.linspace(0, height, 7), [width]), tmp_path)
    pushed, eased = (
        sum(force_at(p, d) for p in curves_by(tables["springs.curves"], "node").values()) for d in (-0.9, 0.9)
    )
    at_rest, highest, lowest = (
        total(tables["pressure.loads"], "fx", case=f"earth_{c}") for c in ("at_rest", "maximum", "minimum")
    )
    assert at_rest - pushed == pytest.approx(highest) and at_rest - eased == pytest.approx(lowest)
    assert "pressure.curves" not in tables and {row["case"] for row in tables["springs.loads"]} == {"earth_at_rest"}


def test_an_embedded_wall_is_loaded_to_its_toe(tmp_path):
    tables, warnings = attach(template_design("embedded-wall"), grid_rows([0.5, 3, 5.9, 7.2, 10, 13.5], [10]), tmp_path)
    overburden, (k_fill, k_ground) = 19 * 6.5, (1 - math.sin(math.radians(phi)) for phi in (33, 36))
    assert total(tables["springs.loads"], "fx") == pytest.approx(10 * overburden * (k_fill * 6.5 / 2 + k_ground * 7))
    assert [row["node"] for row in tables["pressure.springs"]] == ["104", "105", "106"] and not warnings
    tables, warnings = attach(template_design("embedded-wall"), grid_rows([0.5, 6.5], [10]), tmp_path)
    assert total(tables["springs.loads"], "fx") == pytest.approx(10 * overburden * k_fill * 6.5 / 2)
    assert "soil there is left out" in warnings[0]


@pytest.mark.parametrize(("clockwise", "sign"), [(False, 1), (True, -1), (None, 1)])
def test_a_skew_wall_is_longer_and_is_pushed_along_its_normal(clockwise, sign, tmp_path):
    length = 10 / math.cos(math.radians(30))
    rows = grid_rows([0.45, 5.5], [length / 2] * 2) + grid_rows([0.45, 5.5], [length], "right", first=201)
    tables, warnings = attach(design_of("piled", {"deck.skew": 30}), rows, tmp_path, clockwise=clockwise)
    for end, inwards in (("left", 1), ("right", -1)):
        fx, fy, mx, my = (total(tables["springs.loads"], key, end=end) for key in ("fx", "fy", "mx", "my"))
        assert (fx, fy) == pytest.approx((inwards * 10 * AT_REST, inwards * sign * 10 * AT_REST / math.sqrt(3)))
        # The fill above the top nodes acts at a height above them: r × F, with r upwards.
        assert np.cross([0, 0, my / fx], [fx, fy, 0]) == pytest.approx([mx, my, 0]) and my / fx > 0
    assert {round(float(row["direction_y"]), 9) for row in tables["springs.springs"]} == {sign * 0.5}
    assert ["--skew" in warning for warning in warnings] == [True] * (clockwise is None)


def test_widths_that_miss_the_wall_length_are_reported(tmp_path):
    _, warnings = attach(design_of("piled", {"deck.skew": 30}), grid_rows([0, 5.5], [5, 5]), tmp_path, clockwise=True)
    assert "10 m of its 11.55 m" in warnings[0]


def test_without_a_springs_table_there_are_loads_and_pile_springs(tmp_path):
    rows = grid_rows([0.45, 5.5], [10]) + grid_rows([6, 8, 12, 19.5], [""] * 5, part="pile", first=201)
    tables, warnings = attach(design_of("piled", {"springs": None}), rows, tmp_path)
    assert sorted(tables) == ["about", "pressure.curves", "pressure.loads", "pressure.springs", "totals"]
    assert {row["part"] for row in tables["pressure.springs"]} == {"pile"} and "[springs]" in warnings[0]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ((101, "left", "wall", 1, 10), "row 4, node = 101: is also in row 2"),
        (("0101.0", "right", "wall", 1, 10), "is also in row 2"),
        ((7, "left", "wall", 5.6, 10), "row 4, depth = 5.6: is off the left wall, which runs from 0 m to 5.5 m"),
        ((7, "left", "wall", -0.45, 10), "is off the left wall"),
        ((7, "left", "pile", 1, ""), "is off the left piles, which runs from 5.5 m to 19.5 m"),
        ((7, "lefft", "wall", 1, 10), "Did you mean 'left'?"),
        ((7, "left", "deck", 1, 10), "row 4, part = deck: must be one of: wall, pile"),
        ((7, "pier_1", "wall", 1, 10), "a pier has no wall"),
        ((7, "left", "wall", 1, ""), "needs a value for 'width'"),
        ((7, "left", "wall", 1, 0), "more than zero"),
        ((7, "left", "wall", 1, 2500), "Check its unit"),
        ((7, "left", "wall", "deep", 10), "row 4, depth = deep"),
        (("7; exit", "left", "wall", 1, 10), "row 4, node"),
        ((7, "left", "wall", 1, 4), "row 4: the nodes of the left wall stand for 4 m of wall at this depth but 10"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_written(row, words, tmp_path):
    with pytest.raises(InputError) as error:
        attach(template_design("piled"), [*grid_rows([0, 5.5], [10]), row], tmp_path)
    assert words in str(error.value) and not (tmp_path / "attach").exists()


@pytest.mark.parametrize(
    ("changes", "row", "to", "words"),
    [
        ({"project.units": "US"}, (1, "left", "wall", 1, 10), "tables", "needs a unit"),
        (
            {"abutments.piles.rows": 2, "abutments.piles.row_spacing": "3 m"},
            (1, "left", "pile", 9, ""),
            "tables",
            "1 to 2",
        ),
        ({"backfill.friction_angle": None}, (1, "left", "wall", 1, 10), "tables", "backfill.friction_angle"),
        ({}, ("W1", "left", "wall", 1, 10), "staad", "row 2, node = W1: this format needs a whole number"),
        ({}, (1, "left", "wall", 1, 10), "xml", "writes no fragment"),
    ],
)
def test_what_the_bridge_or_the_format_cannot_take_is_refused(changes, row, to, words, tmp_path):
    with pytest.raises(InputError, match=words):
        attach(design_of("piled", changes), [row], tmp_path, to)


def test_the_command_reads_levels_in_feet_from_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    rows = [(node, "Left", "Wall", (100 - depth) / 0.3048, 10) for node, depth in enumerate((0.45, 2, 5.5), 1)]
    for row in [("Joint", "End", "Part", "Level (ft)", "Tributary width [m]"), *rows]:
        book.active.append(row)
    book.save(tmp_path / "nodes.xlsx")
    command = ("attach", template_path("piled"), tmp_path / "nodes.xlsx", "--to", "sap2000", "-o", tmp_path)
    done = run_cli(*command, "--top-level", "100 m")
    assert done.returncode == 0 and done.stdout.count(f"{10 * AT_REST:.6g}") == 2
    assert (tmp_path / "attach/springs.s2k").exists()
    refused = run_cli(*command)
    assert refused.returncode == 2 and "row 2" in refused.stderr and "--top-level" in refused.stderr


def test_a_missing_column_is_named(tmp_path):
    nodes = write_nodes(tmp_path / "nodes.csv", [(1, "left", 1, 10)], ("node", "end", "depth", "width"))
    refused = run_cli("attach", template_path("portal"), nodes, "--to", "staad", "-o", tmp_path)
    assert refused.returncode == 2 and "has no column 'part'" in refused.stderr


@pytest.mark.parametrize("rakes", [[0.0], [0.15]])
def test_level_springs_on_raked_piles_are_warned_of(rakes, tmp_path):
    design = design_of("piled", {"abutments.piles.rakes": rakes, "combinations": None})
    rows = grid_rows([5.5 + depth for depth in range(15)], [5], part="pile")
    _, warnings = attach(design, rows, tmp_path, headers=(*HEADERS[:-1], "piles"))
    assert any("left piles are raked" in warning for warning in warnings) == bool(rakes[0])
