"""Screening against solving every combination, and its linearised frame against the ordinary solver."""

from itertools import product

import numpy as np
import pytest

from ibexport.frame import condensed
from ibexport.frame.chains import HeldChains
from ibexport.frame.model import Combination, LoadCase
from ibexport.frame.solver import solve
from ibexport.models import analysis
from ibexport.models.combinations import blocks
from ibexport.models.combinations.bench import Bench
from ibexport.models.combinations.screening import Screen
from ibexport.models.combinations.targets import sizes
from tests.support import allowed_factors, design_of

LM1 = {"loads.traffic": None, "loads.braking": None, "traffic": {"model": "lm1", "carriageway": "7.3 m"}}
BASIC = {"combinations.limit_states": "basic"}


def screens_of(monkeypatch, bridge, changes):
    """Each model's screen, with the load cases and the structures of each of its benches."""
    screens, made, search = [], {}, Screen.search

    def recorded(name, linear, catalogue, cases, structures, traffic):
        made[name] = cases, structures
        return Bench(name, linear, catalogue, cases, structures, traffic)

    monkeypatch.setattr(analysis, "Bench", recorded)
    monkeypatch.setattr(Screen, "search", lambda screen: screens.append(screen) or search(screen))
    design_of(bridge, changes)
    return [(screen, [made[bench.frame.name] for bench in screen.benches]) for screen in screens]


def solved_in_full(screen, cases, structures, recipes):
    """By the ordinary solver, on the structure of each one's own fill: [recipe, effect]."""
    gauges, found = screen.benches[0].linear.gauges, {}
    for fill, structure in structures.items():
        loads, combinations = {}, []
        for recipe in (own := [each for each in recipes if each.family.fill == fill]):
            traffic = [(loads.setdefault(each, f"placed_{len(loads)}"), factor) for each, factor in recipe.traffic]
            combinations.append(Combination(f"mix_{len(combinations)}", "", (*recipe.factors.items(), *traffic)))
        placed = [LoadCase(name, "", each) for each, name in loads.items()]
        frame = structure.frame("whole", "", [*cases, *placed], combinations)
        if own:
            results = gauges.reader(structure, frame)(solve(frame))[len(frame.cases) :]
            found |= zip(own, results.reshape(len(own), -1), strict=True)
    return np.array([found[recipe] for recipe in recipes])


@pytest.mark.parametrize("in_blocks", [False, True])
@pytest.mark.parametrize(
    ("template", "changes"), [("piled", {}), ("bank-pad", {}), ("embedded-wall", {"backfill.surcharge": "20 kPa"})]
)
def test_screening_reaches_the_envelope_of_every_combination(monkeypatch, template, changes, in_blocks):
    if in_blocks:
        monkeypatch.setattr(blocks, "WHOLE", 0)
        monkeypatch.setattr(blocks, "LEAST", 1)
    checked = []
    for screen, made in screens_of(monkeypatch, template, changes):
        catalogue, targets = screen.benches[0].catalogue, screen.targets
        for at, state in enumerate(catalogue.states):
            rows = [
                (number, 0, *options, *[0] * (len(catalogue.options) - len(options)))
                for number, family in enumerate(catalogue.families)
                if family.limit_state == state
                for options in product(*map(range, map(len, family.choices)))
            ]
            every, whole = [catalogue.recipe(row) for row in np.array(rows, np.int32)], []
            for own in made:
                results = solved_in_full(screen, *own, every)
                whole.append(targets.greatest(np.stack([results.max(0), -results.min(0)]).take(targets.signed))[0])
                checked.append(len(every))
            ours = np.array([own[at].worst for own in screen.tallies])
            alone = targets.reported(state, False)
            ours, whole = (np.where(alone, each, np.max(each, axis=0)) for each in (ours, whole))
            assert (np.abs(whole - ours) <= 0.005 * sizes(whole) + 1e-6).all(), state
    assert len(checked) == 12 and sum(checked) > 1000


LAYERED = [
    {"soil": "soft_clay", "thickness": "1.3 m", "unit_weight": "17 kN/m3", "undrained_strength": "25 kPa"}
    | {"strain_50": "2 %"},
    {"soil": "sand", "thickness": "30 m", "unit_weight": "19 kN/m3", "friction_angle": 34, "density": "medium"},
]
HAUNCHED = {"combinations.code": "en1990", "deck.haunches": {"depth": "2.2 m", "length": "6 m"}}
BRIDGES = {
    "many piles, in layered ground": ("piled", {"deck.spans": ["15 m"] * 7, "ground.layers": LAYERED}),
    "a haunched portal": ("portal", HAUNCHED),
    "pads": ("bank-pad", {}),
    "a skew slab": ("skew-slab", {}),
}


@pytest.mark.parametrize("name", BRIDGES)
def test_each_extreme_is_what_the_ordinary_solver_gives_for_its_combination(monkeypatch, name):
    bridge, changes = BRIDGES[name]
    random, checked = np.random.default_rng(1), 0
    for screen, made in screens_of(monkeypatch, bridge, LM1 | BASIC | changes):
        width = screen.benches[0].linear.gauges.width
        for (ultimate, *_), own in zip(screen.tallies, made, strict=True):
            chosen = ultimate.sought & (random.random(len(ultimate)) < 60 / ultimate.sought.sum())
            extremes = [extreme for _, extreme in ultimate.among(chosen)]
            results = solved_in_full(screen, *own, [each.recipe for each in extremes]).reshape(len(extremes), -1, width)
            for (target, extreme), scale, whole in zip(
                ultimate.among(chosen), screen.targets.scales(ultimate.worst)[chosen], results, strict=True
            ):
                assert extreme.value == pytest.approx(whole[extreme.point, target.component], abs=2e-3 * scale + 1e-6)
                checked += 1
    assert checked > 40


def test_the_work_of_screening_grows_with_the_sum_of_the_choices(monkeypatch):
    pier = {"connection": "bearings", "bearing_friction": 0.04, "height": "6 m", "base": "fixed", "diameter": "1 m"}
    changes = {"loads": {"surfacing": "2 kPa", "traffic": "9 kPa", "braking": "40 kN", "settlement": "10 mm"}}
    changes |= {"combinations.code": "en1990", "backfill.surcharge": "12 kPa"}
    changes |= {"deck.spans": ["20 m"] * 5, "piers": [pier]}
    solved, whole = [], Bench.solve
    monkeypatch.setattr(Bench, "solve", lambda bench, rows: solved.extend(rows) or whole(bench, rows))
    assert len(allowed_factors(changes)) > 20_000 > 30 * len(solved) > 0


def test_traffic_is_placed_however_little_it_turns_a_wall():
    """A frame that is four times as stiff turns a quarter as far, though by under 1e-7 rad for each kN."""
    alone = {"code": "none", "custom": [{"name": "Alone", "cases": [{"case": "traffic", "factor": 1}]}]}
    changes = LM1 | {"combinations": alone, "abutments.base": "fixed", "deck.width": "14 m", "springs": None}
    soft, stiff = (
        design_of("portal", changes | {"deck.modulus": modulus, "abutments.modulus": modulus})
        .values["pressure.ultimate.left.rotation_max"]
        .value
        for modulus in ("12 GPa", "48 GPa")
    )
    assert stiff == pytest.approx(soft / 4, rel=1e-4) and 0 < stiff < 1e-7 * 1000


@pytest.mark.parametrize("piles", [{}, {"head": "pinned"}, {"rows": 2, "row_spacing": "2 m", "rakes": [-0.15, 0.15]}])
def test_piles_that_are_condensed_to_their_heads_give_the_same(monkeypatch, piles):
    changes = {"deck.spans": ["15 m"] * 10, "combinations": None, "springs": None}
    changes |= {f"piers.1.piles.{key}": value for key, value in piles.items()}
    frame, solved, made = design_of("piled", changes).frames["pressure"].frame, [], []
    monkeypatch.setattr(condensed, "HeldChains", lambda chains, *rest: made.append(chains) or HeldChains(chains, *rest))
    for repaid in (10**6, 0):
        monkeypatch.setattr(condensed, "_REPAID", repaid)
        solved.append(solve(frame).forces)
    assert [len(chains) for chains in made] == [2 + 9 * piles.get("rows", 1)]
    assert np.abs(solved[0] - solved[1]).max() < 1e-8 * np.abs(solved[1]).max()
