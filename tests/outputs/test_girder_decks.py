"""The decks of a skew girder bridge, whose slab lies on stiff arms beside members of nominal stiffness."""

from functools import cache

import pytest

from tests.outputs.frames import READERS, expected_results, export
from tests.outputs.readers import mystran
from tests.outputs.test_decks_read_back import check_decks
from tests.support import design_of, read_results, run_opensees, worst_difference


@cache
def small_bridge():
    changes = {
        "deck.spans": ["80 ft"],
        "deck.width": "31.2 ft",
        "deck.skew": 30,
        "deck.layers": [
            {"material": "concrete", "width": "31.2 ft", "depth": "9.5 in", "modulus": "3800 ksi"},
            {"material": "steel", "width": "0.625 in", "depth": "44 in", "count": 3},
            {"material": "steel", "width": "22 in", "depth": "2 in", "count": 3},
        ],
        "abutments.piles.count": 3,
        "abutments.rigid_joint": 0.5,
        "grillage.diaphragm": {"width": "1 ft", "depth": "3 ft", "per_span": 1},
        **dict.fromkeys(("piers", "grillage.crosshead", "traffic", "springs", "combinations")),
    }
    return design_of("skew-girders", changes)


@pytest.mark.parametrize("to", READERS)
def test_our_readers_rebuild_it(to, tmp_path):
    check_decks(small_bridge(), to, tmp_path, count=3)


def test_openseespy_matches_to_a_tenth_of_a_percent(tmp_path):
    frames, _ = export(small_bridge(), tmp_path, "opensees")
    for model in small_bridge().frames:
        difference, where = worst_difference(run_opensees(frames / f"{model}.py"), expected_results(frames, model))
        assert difference < 1e-3, (model, where)


def test_mystran_does_too(tmp_path):
    frames, _ = export(small_bridge(), tmp_path, "nastran")
    expected, extra = expected_results(frames, "pressure_3d"), frames / "pressure_3d.bdf-add.csv"
    found = mystran.results(
        frames / "pressure_3d.bdf", tmp_path, expected, read_results(extra.read_text()) if extra.exists() else {}
    )
    difference, where = worst_difference(found, {key: expected[key] for key in found})
    assert found and difference < 1e-3, where
