"""Effectiveness: the discounted welfare gain for each unit of productivity injected into a sector.

Sector k's productivity rises by the factor (Yₖ + x) / Yₖ, and its effectiveness is welfare gain / (x (1 − β)).
"""

import math

import numpy as np
import pandas as pd

from ccge.common.aliases import Progress, no_progress
from ccge.common.blas import one_blas_thread
from ccge.common.checks import within
from ccge.common.errors import verdict
from ccge.equilibrium import Levers, discount_factor, economy_of
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.parameters.estimated import NOISE, Parameters
from ccge.scenario import Scenario, variant_of

INJECTED_SHARE = 2e-6
TINY_SECTOR, LARGEST_STEP = 2e-5, 0.1  # Of GDP, and of a tiny sector's output.
TOO_SMALL = "too small"


def default_injection(parameters: Parameters) -> float:
    """Two millionths of value added, to one significant figure: the paper's ¥1 billion for Japan."""
    return float(f"{INJECTED_SHARE * parameters.gdp:.0e}")


def checked_injection(parameters: Parameters, injection: float | None) -> float:
    """The amount to inject, in the tables' unit."""
    if injection is None:
        return default_injection(parameters)
    least = 10.0 ** math.floor(math.log10(parameters.gdp) - 12)
    return within(injection, least, float(f"{parameters.gdp:.3g}"), "The injection, in the tables' unit,")


@one_blas_thread()
def rank(
    model: Model, scenario: Scenario | None = None, *, injection: float | None = None, progress: Progress = no_progress
) -> pd.DataFrame:
    """Every sector's effectiveness, best first, each solved in full under the scenario's assumptions.

    The scenario's own levers play no part. Columns: name, group, effectiveness, import_heavy, fragile and problem.
    A sector without an equilibrium comes last, with a missing effectiveness and "no equilibrium" or "not solved" as its
    problem. So does one that is "too small" in the short or the long run: the injection would raise a tiny sector's
    productivity so far that it takes over its imports. A good that is only imported is left out.
    """
    parameters = parameters_of(model)
    economy, amount = economy_of(parameters, scenario or Scenario()), checked_injection(parameters, injection)
    made = np.flatnonzero(parameters.produced)
    sizes, shocks = np.log1p(amount / parameters.base.output[made]), np.zeros((len(made), len(parameters.codes)))
    shocks[np.arange(len(made)), made] = sizes
    cases = Levers.productivity(shocks)
    gains = economy.gains(cases, progress)

    # Fragile is further from Cobb-Douglas than the first-order effect. A gain close to that is spared the second solve.
    trades = variant_of(economy.scenario).trades
    expected = parameters.base.output[made] * sizes if trades else economy.first_order(cases)
    fragile = np.abs(gains.values - expected) > np.maximum(np.abs(expected) / 2, NOISE * parameters.gdp)
    benchmark = economy.cobb_douglas.gains(cases[fragile]).values
    fragile[fragile] = ~(np.abs(gains.values[fragile] - benchmark) <= np.abs(expected[fragile]))

    effectiveness = gains.values / (amount * (1 - discount_factor(parameters, economy.scenario)))
    problems = np.array([verdict(gains.failures[k]) if k in gains.failures else "" for k in range(len(made))], object)
    if variant_of(economy.scenario).supply_slopes:
        small = parameters.base.output[made] < min(TINY_SECTOR * parameters.gdp, amount / LARGEST_STEP)
        effectiveness[small], fragile[small], problems[small] = np.nan, False, TOO_SMALL
    table = (
        parameters.sectors[["name", "group"]]
        .iloc[made]
        .assign(
            effectiveness=pd.array(effectiveness, "Float64"),
            import_heavy=parameters.import_heavy[made],
            fragile=fragile,
            problem=problems.tolist(),
        )
    )
    return table.sort_values("effectiveness", ascending=False, kind="stable")
