"""Whole designs with code traffic, or with very many combinations."""

import json
import sys
import tempfile
from pathlib import Path

from tests.benchmark.measure import Figure, command, seconds
from tests.support import content, design_of

LM1 = {"loads.traffic": None, "loads.braking": None, "traffic": {"model": "lm1", "carriageway": "7.3 m"}}
DESIGN = """
import json, sys, ibexport
from ibexport.bridge.validate import validate
ibexport.design(validate(json.load(open(sys.argv[1]))))
"""


def spans(count):
    return LM1 | {"deck.spans": ["20 m"] * count}


def many_choices():
    """Six spans between embedded walls, on two rows of long piles in layered ground, with many choices of action."""
    precast, piled = content("precast-nz"), content("piled")
    more = {"backfill.surcharge": "12 kPa", "backfill.water_depth": "3 m", "loads.braking": "400 kN"}
    clay = {"soil": "stiff_clay", "thickness": "2 m", "unit_weight": "20 kN/m3", "undrained_strength": "90 kPa"}
    sand = {"soil": "sand", "thickness": "30 m", "unit_weight": "19 kN/m3", "friction_angle": 32, "density": "medium"}
    (pier,) = piled["piers"]
    piles = pier["piles"] | {"rows": 2, "row_spacing": "2.5 m", "length": "22 m"}
    pier = pier | {"piles": piles, "ground": {"layers": [clay | {"strain_50": "0.6 %"}, sand]}}
    return more | {"deck.spans": ["20 m"] * 6, "piers": [pier], "gradient": precast["gradient"]}


def traffic():
    two, three, choices = seconds(
        lambda: design_of("piled", LM1),
        lambda: design_of("piled", spans(3)),
        lambda: design_of("embedded-wall", many_choices()),
        repeats=2,
    )
    yield Figure("Design of `piled` with LM1", two, "s", 1.5)
    yield Figure("Design of six spans between embedded walls, with every kind of action", choices, "s", 4)
    (thirty,) = seconds(lambda: design_of("piled", spans(30)), repeats=1)
    yield Figure("Design of 30 spans on piles with LM1", thirty, "s", 15)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bridge.json").write_text(json.dumps(content("piled", spans(30))))
        yield Figure("Its peak memory", command(sys.executable, "-c", DESIGN, Path(folder, "bridge.json")), "MB", 600)
    yield Figure("Growth in time from 3 spans to 30", thirty / three, "×", 20)
