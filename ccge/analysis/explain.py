"""Why a scenario's gain is what it is. Each decomposition adds up to the gain exactly."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ccge.common.checks import whole
from ccge.equilibrium import Levers, economy_of
from ccge.equilibrium.household import log_price_index
from ccge.equilibrium.levers import reaches
from ccge.equilibrium.open.economy import OpenEconomy
from ccge.outcome import Outcome, parameters_of, solution_of


@dataclass(frozen=True, eq=False)
class Explanation:
    """Ways to split the welfare gain, in the tables' unit.

    shocks: a row a lever, with code (empty unless it is a sector's), name, first_order, the gain that it brings
    `alone`, and the scenario's field as `lever`. The gain is the sum of first_order plus `remainder`; it is
    `cheaper_consumption` plus `investment_saved`; and it is the sum of `alone` plus `interaction`, which is None if a
    lever has no equilibrium by itself. In the open economy it is also the sum of `parts`, as in `Outcome`, plus what
    their integration has `left_over`.
    """

    shocks: pd.DataFrame
    remainder: float
    cheaper_consumption: float
    investment_saved: float
    interaction: float | None
    parts: dict[str, float] | None = None
    left_over: float | None = None


def explain(outcome: Outcome) -> Explanation:
    """Split an outcome's welfare gain."""
    parameters, scenario, gain = parameters_of(outcome), outcome.scenario, outcome.welfare_gain
    economy, levers, rows = (
        economy_of(parameters, scenario),
        Levers.of(parameters, scenario),
        reaches(parameters, scenario),
    )
    cases = Levers.stack([levers, *(levers.within(name, reach) for name, _, reach in rows)])[1:]
    first_order, alone = np.nan_to_num(economy.first_order(cases)), economy.gains(cases).values
    codes = [key * (name not in ("groups", "partner_tariffs") and key in parameters.codes) for name, key, _ in rows]
    columns = {
        "code": codes,
        "name": [parameters.name_of(code) if code else key for code, (_, key, _) in zip(codes, rows, strict=True)],
        "first_order": first_order,
        "alone": pd.array(alone, "Float64"),
        "lever": [name for name, _, _ in rows],
    }
    saved = 0.0 - solution_of(outcome).investment_change
    return Explanation(
        shocks=pd.DataFrame(columns),
        remainder=float(gain - first_order.sum()),
        cheaper_consumption=gain - saved,
        investment_saved=saved,
        interaction=None if np.isnan(alone).any() else float(gain - alone.sum()),
        parts=outcome.parts,
        left_over=None if outcome.parts is None else gain - sum(outcome.parts.values()),
    )


def price_rounds(outcome: Outcome, rounds: int = 8) -> pd.DataFrame:
    """Changes in what buyers pay, in percent, after each round of the paper's recursion, and last in equilibrium.

    In round 1 only the shocked prices move. In the open economy, the price of capital and the exchange rate move only
    in the last row. Columns are the sector codes, and then the cost of living.
    """
    parameters, rounds = parameters_of(outcome), whole(rounds, 1, 10_000, "The number of rounds")
    economy, levers = economy_of(parameters, outcome.scenario), Levers.of(parameters, outcome.scenario)
    wedge, sourcing = -levers.log_productivity, None
    if isinstance(economy, OpenEconomy):
        border = economy.trade.border(levers)
        wedge, sourcing = border.log_wedge, economy.trade.sourcing(border)
    path = [np.zeros(len(wedge))]
    for _ in range(rounds):
        home = parameters.cascade.evaluate(economy.gamma, np.append(path[-1], [0, 0]))[0] + wedge
        path.append(sourcing.mix(home).log_prices if sourcing else home)
    path = [*path[1:], solution_of(outcome).log_buyer_prices]
    rows = [np.append(x, log_price_index(parameters.budget_shares, x, economy.lambda_)) for x in path]
    index = pd.Index([*map(str, range(1, rounds + 1)), "final"], name="round")
    return pd.DataFrame(100 * np.expm1(rows), index, [*parameters.codes, "cost of living"])
