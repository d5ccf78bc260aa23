"""Effectiveness: the discounted welfare gain for each unit of productivity injected into a sector.

Sector k's productivity rises by the factor (Yₖ + x) / Yₖ, and its effectiveness is welfare gain / (x (1 − β)).
"""

import math

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats, Progress, no_progress
from ccge.common.checks import within
from ccge.common.errors import UNSOLVED, verdict
from ccge.equilibrium.paper.economy import Economy, discount_factor
from ccge.equilibrium.paper.welfare import gain_or_gap, welfare_gain
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario

INJECTED_SHARE = 2e-6


def default_injection(parameters: Parameters) -> float:
    """Two millionths of value added, to one significant figure: the paper's ¥1 billion for Japan."""
    return float(f"{INJECTED_SHARE * parameters.gdp:.0e}")


def checked_injection(parameters: Parameters, injection: float | None) -> float:
    """The amount to inject, in the tables' unit."""
    if injection is None:
        return default_injection(parameters)
    least = 10.0 ** math.floor(math.log10(parameters.gdp) - 12)
    return within(injection, least, float(f"{parameters.gdp:.3g}"), "The injection, in the tables' unit,")


def rank(
    model: Model, scenario: Scenario | None = None, *, injection: float | None = None, progress: Progress = no_progress
) -> pd.DataFrame:
    """Every sector's effectiveness, best first, each solved in full under the scenario's assumptions.

    The scenario's own shocks play no part. Columns: name, group, effectiveness, import_heavy, fragile and problem.
    A sector without an equilibrium comes last, with a missing effectiveness and "no equilibrium" or "not solved" as its
    problem.
    """
    parameters = parameters_of(model)
    economy = Economy.of(parameters, scenario or Scenario())
    amount = checked_injection(parameters, injection)
    n = parameters.cascade.sectors
    gains, fragile, problems = np.full(n, np.nan), [False] * n, [""] * n
    for k in range(n):
        shock = np.zeros(n)
        shock[k] = math.log1p(amount / parameters.base.output[k])
        try:
            gains[k] = welfare_gain(economy, shock)
            fragile[k] = _is_fragile(economy, shock, gains[k])
        except UNSOLVED as error:
            problems[k] = verdict(error)
        progress(k + 1, n)
    effectiveness = gains / (amount * (1 - discount_factor(parameters, economy.scenario)))
    table = parameters.sectors[["name", "group"]].assign(
        effectiveness=pd.array(effectiveness, "Float64"),
        import_heavy=parameters.import_heavy,
        fragile=fragile,
        problem=problems,
    )
    return table.sort_values("effectiveness", ascending=False, kind="stable")


def _is_fragile(economy: Economy, shock: Floats, gain: float) -> bool:
    """Further from Cobb-Douglas than the first-order effect. A gain close to that effect is spared the second solve."""
    first_order = float(economy.first_order @ shock)
    if abs(economy.parameters.tidy(gain - first_order)) <= abs(first_order) / 2:
        return False
    return not abs(gain - gain_or_gap(economy.cobb_douglas, shock)) <= abs(first_order)
