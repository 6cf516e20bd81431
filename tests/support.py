"""What the tests share: bridges to start from, real programs, and the comparison of frame results."""

import copy
import csv
import importlib.util
import io
import os
import platform
import shutil
import subprocess
import sys
import tomllib
from collections import defaultdict
from functools import cache
from itertools import product
from pathlib import Path
from unittest import mock

import pytest

import ibexport
from ibexport.bridge.validate import validate
from ibexport.models import analysis
from ibexport.models.combinations.recipes import Recipe

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"  # optional: holds real samples of the commercial formats
EVERY_TEMPLATE = sorted(path.stem for path in (ROOT / "templates").glob("*.toml"))
# For the tests that put each template through an output. The largest has tests of its own.
TEMPLATES = [name for name in EVERY_TEMPLATE if name != "skew-girders"]

# Frame 1 of the equivalent-frame paper, one metre wide.
PAPER_FRAME = {
    "format": 1,
    "deck": {
        "material": "concrete",
        "spans": ["30 m"],
        "width": "1 m",
        "depth": "1.2 m",
        "modulus": "30 GPa",
        "expansion_coefficient": "12e-6 /degC",
    },
    "abutments": {"type": "frame", "height": "6.5 m", "thickness": "1.0 m", "base": "pinned"},
    "backfill": {"modulus": "400 MPa", "unit_weight": "19 kN/m3", "friction_angle": 35},
    "thermal": {"expansion": "21 degC", "contraction": "21 degC"},
    "pressure": {"method": "pd6694"},
}


def template_path(name):
    return ROOT / "templates" / f"{name}.toml"


def content(base=None, changes=None):
    """A template's content (by default PAPER_FRAME's), with dotted keys set, or removed by None."""
    if isinstance(base, str):
        base = tomllib.loads(template_path(base).read_text(encoding="utf-8"))
    tables = copy.deepcopy(base or PAPER_FRAME)
    for key, value in (changes or {}).items():
        *parents, name = key.split(".")
        table = tables
        for parent in parents:
            table = table[int(parent) - 1] if isinstance(table, list) else table.setdefault(parent, {})
        if value is None:
            table.pop(name, None)
        else:
            table[name] = copy.deepcopy(value)
    return tables


def design_of(base=None, changes=None):
    return ibexport.design(validate(content(base, changes)))


@cache
def template_design(name):
    return ibexport.design(ibexport.load(template_path(name)))


def allowed_factors(changes, limit_state=None):
    """The factors of every combination that the pressure model's screening chooses among."""
    with mock.patch.object(analysis, "Catalogue", side_effect=analysis.Catalogue) as made:
        design_of(None, changes)
    families = (each for each in made.call_args_list[0].args[0] if limit_state in (None, each.limit_state))
    return [Recipe(each, at).factors for each in families for at in product(*map(range, map(len, each.choices)))]


def values_of(design):
    return {id: row.value for id, row in design.values.items()}


def run_cli(*arguments, **options):
    command = [sys.executable, "-m", "ibexport", *map(str, arguments)]
    environment = os.environ | {"PYTHONUTF8": "1"}
    return subprocess.run(command, capture_output=True, encoding="utf-8", **{"env": environment} | options)


def missing_checker(remedy):
    """In CI on Linux x86-64 a missing checker is a failure. Elsewhere it is a skip that says what to install."""
    if os.environ.get("CI") and sys.platform == "linux" and platform.machine() == "x86_64":
        pytest.fail(f"a checker is missing: install {remedy}")
    pytest.skip(f"install {remedy}")


def need_program(name, remedy):
    return shutil.which(name) or missing_checker(remedy)


def need_module(name, remedy):
    if importlib.util.find_spec(name) is None:
        missing_checker(remedy)


@cache
def _opensees_imports():
    return subprocess.run([sys.executable, "-c", "import openseespy.opensees"], capture_output=True).returncode == 0


def need_opensees():
    if not _opensees_imports():
        missing_checker("openseespy, with Debian's libblas3 and liblapack3")


def read_results(text):
    """Rows of case,kind,id,quantity,value as {(case, kind, id, quantity): value}."""
    rows = csv.DictReader(io.StringIO(text))
    return {(row["case"], row["kind"], int(row["id"]), row["quantity"]): float(row["value"]) for row in rows}


def run_opensees(deck):
    """The results that a Python deck prints."""
    need_opensees()
    run = subprocess.run([sys.executable, deck], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr[-2000:]
    return read_results(run.stdout)


def worst_difference(found, expected):
    """The largest difference, each relative to the greatest result of its case and family, and where it is.

    The families are translations, rotations, forces and moments. One that is all round-off is measured against a
    floor of 1e-6 (m, rad) or 1 (kN, kNm).
    """
    assert found.keys() == expected.keys()

    def family(key):
        case, kind, _, quantity = key
        return case, kind == "displacement", quantity[0] in "rmMT"

    scale = defaultdict(float)
    for key, value in expected.items():
        scale[family(key)] = max(scale[family(key)], abs(value), 1e-6 if key[1] == "displacement" else 1.0)
    return max((abs(found[key] - value) / scale[family(key)], key) for key, value in expected.items())
