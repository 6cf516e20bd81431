"""Hands the code's groups, the states of the fill and the user's own combinations to the models."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from re import fullmatch

import numpy as np

from ...bridge.fields import plain_name
from ...bridge.tables.combinations import Combinations
from ...calc.term import scalar
from ...engine.findings import Severity
from ...engine.run import Calc, LeftOut
from ...models.analysis import Loading
from ...models.combinations.codes import LIMIT_STATES, LIVE, groups_of
from ...models.combinations.recipes import Family, present
from ...models.combinations.states import EARTH_CASES
from ...models.forces import STATES
from ..springs.states import fill_states
from ..traffic.loads import traffic_loads
from .actions import actions_of
from .factors import load_factors

_CODE_OF = {"lm1": "en1990", "hl93": "aashto", "hn_ho": "nz", "sm1600": "AS 5100.2, whose factor on traffic is 1.8"}
_NUMBERED = rf"({'|'.join(prefix for _, prefix in LIMIT_STATES.values())}|axles_|lanes_)\d+(_soil)?".lower()


def loading_of(calc: Calc, springs: bool) -> Loading:
    table, traffic, actions = calc.bridge.combinations, calc.optional(traffic_loads), actions_of(calc)
    placed = traffic.traffic if traffic else None
    try:
        fills = fill_states(calc)
    except LeftOut:
        return Loading(actions, traffic=placed)
    if table is None:
        return Loading(actions, fills, traffic=placed)
    groups = groups_of(table.code, calc.need(load_factors), placed is not None)
    _explain(calc, table)
    own = partial(_own, calc, table, springs=springs, placed=placed is not None)
    return Loading(actions, fills, groups, placed, own)


def _explain(calc: Calc, table: Combinations) -> None:
    traffic = calc.bridge.traffic
    calc.warn(
        "The combinations have no traffic. Add [traffic], or a uniform load as loads.traffic.",
        traffic is None and calc.bridge.loads.traffic is None,
        Severity.TOO_LOW,
    )
    if table.code == "none":
        return
    calc.warn(
        "pressure.gamma_g is already in the pressure diagrams, and the combinations factor them again. Keep one at 1.",
        scalar(calc.bridge.pressure.gamma_g) != 1,
    )
    if traffic and (meant := _CODE_OF.get(traffic.model, table.code)) != table.code and table.factors.traffic is None:
        calc.warn(
            f"traffic.model '{traffic.model}' belongs with the factors of {meant}, and combinations.code is "
            f"'{table.code}'. Change the code, or give combinations.factors.traffic and the others.",
            severity=Severity.TOO_LOW,
        )
    if "uk" in (table.annex, traffic and not table.annex and traffic.annex):
        calc.warn(
            "The UK annex also varies the surfacing's depth by +55 % and -40 %, which the factors here leave out. "
            "Unless loads.surfacing allows for it, give combinations.factors.surfacing_max and surfacing_min.",
            calc.bridge.loads.surfacing is not None and table.factors.surfacing_max is None,
            Severity.TOO_LOW,
        )
    calc.assume(
        "Every arrangement of weight, traffic, surcharge, braking, temperature, friction and earth pressure is "
        "screened, for each design section. The factor on weight is one for the whole bridge, and both walls have "
        "the same state of fill."
    )


def _own(calc: Calc, table: Combinations, cases: Sequence[str], springs: bool, placed: bool) -> list[Family]:
    found, known = [], [*cases, *["traffic"] * placed]
    reserved = {*map(str.lower, known), *STATES, *EARTH_CASES, *LIMIT_STATES, LIVE, "friction"}
    for custom in table.custom:
        name, message = custom.name.lower(), "is the name of another case or combination. Choose a new one."
        numbered = table.code != "none" and fullmatch(_NUMBERED, name)
        calc.require(name not in reserved and not numbered, custom, "name", message)
        reserved.add(name)
        factors = Counter[str]()
        for part in custom.cases:
            case = plain_name(part.case)
            if springs and case == "friction":  # a spring there, which slips one way or the other
                factors.update({"slip": float(np.sign(scalar(part.factor)))})
                continue
            case = "earth_at_rest" if springs and case in EARTH_CASES else case
            calc.require(
                case in known, part, "case", f"is not a load case of this bridge. Use any of: {', '.join(known)}."
            )
            factors.update({case: scalar(part.factor)})
        on_traffic, acting = factors["traffic"] if placed else 0, present(factors, cases)
        calc.require(bool(acting or on_traffic), custom, "cases", "needs a load case with a factor other than zero.")
        calc.require(
            on_traffic >= 0, custom, "cases", "has a negative factor on traffic, which is placed where it is adverse."
        )
        if on_traffic:
            found.append(
                Family(custom.limit_state, custom.name, acting, loading="normal", axles=on_traffic, lanes=on_traffic)
            )
        else:
            found.append(Family(custom.limit_state, "The user's own", acting, name=custom.name))
    return found
