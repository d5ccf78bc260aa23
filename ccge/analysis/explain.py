"""Why a scenario's gain is what it is. Each decomposition adds up to the gain exactly."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.checks import whole
from ccge.equilibrium.household import log_price_index
from ccge.equilibrium.paper.economy import Economy, log_shocks
from ccge.equilibrium.paper.welfare import gain_or_gap
from ccge.outcome import Outcome, parameters_of, solution_of
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Explanation:
    """Three ways to split the welfare gain, in the tables' unit.

    shocks: a row a shock, with code (empty for a group), name, first_order, and the gain that it brings `alone`.
    The gain is the sum of first_order plus `remainder`; it is `cheaper_consumption` plus `investment_saved`; and it
    is the sum of `alone` plus `interaction`, which is None if a shock has no equilibrium by itself.
    """

    shocks: pd.DataFrame
    remainder: float
    cheaper_consumption: float
    investment_saved: float
    interaction: float | None


def explain(outcome: Outcome) -> Explanation:
    """Split an outcome's welfare gain."""
    economy, parts = (
        Economy.of(parameters_of(outcome), outcome.scenario),
        _parts(parameters_of(outcome), outcome.scenario),
    )
    first_order = [float(economy.first_order @ vector) for _, _, vector in parts]
    alone = np.array([gain_or_gap(economy, vector) for _, _, vector in parts])
    columns = {
        "code": [code for code, _, _ in parts],
        "name": [name for _, name, _ in parts],
        "first_order": first_order,
        "alone": pd.array(alone, "Float64"),
    }
    gain, demand = outcome.welfare_gain, solution_of(outcome).demand
    return Explanation(
        shocks=pd.DataFrame(columns),
        remainder=gain - sum(first_order),
        cheaper_consumption=demand.cheaper_consumption,
        investment_saved=-demand.investment_change,
        interaction=None if np.isnan(alone).any() else float(gain - alone.sum()),
    )


def price_rounds(outcome: Outcome, rounds: int = 8) -> pd.DataFrame:
    """Price changes in percent after each round of the paper's recursion, and last in equilibrium.

    In round 1 only the shocked prices move. Columns are the sector codes, and then the cost of living.
    """
    parameters, rounds = parameters_of(outcome), whole(rounds, 1, 10_000, "The number of rounds")
    economy, shocks = Economy.of(parameters, outcome.scenario), log_shocks(parameters, outcome.scenario)
    path = [np.zeros(len(shocks))]
    for _ in range(rounds):
        path.append(parameters.cascade.evaluate(economy.gamma, np.append(path[-1], [0, 0]))[0] - shocks)
    path = [*path[1:], solution_of(outcome).log_prices]
    budget = parameters.base.consumption / parameters.base.consumption.sum()
    rows = [np.append(x, log_price_index(budget, x, economy.lambda_)) for x in path]
    index = pd.Index([*map(str, range(1, rounds + 1)), "final"], name="round")
    return pd.DataFrame(100 * np.expm1(rows), index, [*parameters.codes, "cost of living"])


def _parts(parameters: Parameters, scenario: Scenario) -> list[tuple[str, str, Floats]]:
    """Each shock's code, name and part of Δln θ."""
    shocks, own = log_shocks(parameters, scenario), [parameters.position(code) for code in scenario.shocks]
    reach = [(*parameters.labels[j], [j]) for j in own]
    reach += [("", group, list(np.setdiff1d(parameters.group(group), own))) for group in scenario.groups]
    return [(code, name, np.where(np.isin(np.arange(len(shocks)), at), shocks, 0)) for code, name, at in reach]
