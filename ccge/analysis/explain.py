"""Why a scenario's gain is what it is. Each decomposition adds up to the gain exactly."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ccge.common.blas import one_blas_thread
from ccge.common.checks import whole
from ccge.equilibrium import Levers, Row, economy_of, rows_of
from ccge.equilibrium.household import log_price_index
from ccge.levers import LEVERS, LONG_SCHEDULE
from ccge.outcome import Outcome, parameters_of, solution_of


@dataclass(frozen=True, eq=False)
class Explanation:
    """Ways to split the welfare gain, in the tables' unit.

    shocks: a row a lever, with code (empty unless it is a sector's), name, first_order, the gain that it brings
    `alone`, and the scenario's field as `lever`. A long schedule is one row.

    The gain is the sum of first_order plus `remainder`; it is `cheaper_consumption` plus `investment_saved`; and it
    is the sum of `alone` plus `interaction`, which is None if a lever has no equilibrium by itself. In the open economy
    it is also the sum of `parts`, as in `Outcome`, plus what their integration has `left_over`.
    """

    shocks: pd.DataFrame
    remainder: float
    cheaper_consumption: float
    investment_saved: float
    interaction: float | None
    parts: dict[str, float] | None = None
    left_over: float | None = None


@one_blas_thread()
def explain(outcome: Outcome) -> Explanation:
    """Split an outcome's welfare gain."""
    parameters, scenario, gain = parameters_of(outcome), outcome.scenario, outcome.welfare_gain
    economy, rows = economy_of(parameters, scenario), rows_of(parameters, scenario)
    bundles = _bundled(rows)
    cases = Levers.stack([Levers.of_rows(parameters, bundle, rows) for bundle in [[], *bundles]])
    first_order, alone = np.nan_to_num(economy.first_order(cases)[1:]), economy.gains(cases[1:]).values
    columns = {
        "code": [bundle[0].target.code if len(bundle) == 1 else "" for bundle in bundles],
        "name": [_name(bundle) for bundle in bundles],
        "first_order": first_order,
        "alone": pd.array(alone, "Float64"),
        "lever": [bundle[0].lever for bundle in bundles],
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


def _bundled(rows: list[Row]) -> list[list[Row]]:
    """Each row alone, but for a lever with too many to solve one by one."""
    bundles = []
    for lever in LEVERS:
        own = [row for row in rows if row.lever == lever]
        bundles += [own] if len(own) > LONG_SCHEDULE else [[row] for row in own]
    return bundles


def _name(bundle: list[Row]) -> str:
    target = bundle[0].target
    if len(bundle) > 1:
        return f"a schedule of {len(bundle):,} rows"
    return target.name if target.code or (target.goods and target.partner) else target.key


@one_blas_thread()
def price_rounds(outcome: Outcome, rounds: int = 8) -> pd.DataFrame:
    """Changes in what buyers pay, in percent, after each round of the paper's recursion, and last in equilibrium.

    In round 1 only the shocked prices move. In the open economy, the price of capital, the exchange rate and the costs
    that rise with output move only in the last row. Columns are the sector codes, and then the cost of living.
    """
    parameters, rounds = parameters_of(outcome), whole(rounds, 1, 10_000, "The number of rounds")
    economy, levers = economy_of(parameters, outcome.scenario), Levers.of(parameters, outcome.scenario)
    wedge, sourcing = economy.first_round(levers)
    path = [np.zeros(len(wedge))]
    for _ in range(rounds):
        home = parameters.cascade.evaluate(economy.gamma, np.append(path[-1], [0, 0]))[0] + wedge
        path.append(sourcing.mix(home).log_prices if sourcing else home)
    path = [*path[1:], solution_of(outcome).log_buyer_prices]
    rows = [np.append(x, log_price_index(parameters.budget_shares, x, economy.lambda_)) for x in path]
    index = pd.Index([*map(str, range(1, rounds + 1)), "final"], name="round")
    return pd.DataFrame(100 * np.expm1(rows), index, [*parameters.codes, "cost of living"])
