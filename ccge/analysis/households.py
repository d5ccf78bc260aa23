"""Who faces dearer goods: the cost of living by group of households."""

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.equilibrium import household_lambda
from ccge.equilibrium.household import log_price_index
from ccge.outcome import Outcome, parameters_of, solution_of


def living_costs(outcome: Outcome) -> pd.DataFrame:
    """By group, in percent: the cost of living at `first`, before wages and the exchange rate adjust, and at `last`."""
    parameters, solution = parameters_of(outcome), solution_of(outcome)
    lambda_ = household_lambda(parameters, outcome.scenario)
    prices = np.array([solution.log_first_prices, solution.log_buyer_prices])
    indices = np.reshape([log_price_index(basket, prices, lambda_) for basket in parameters.baskets], (-1, 2))
    return pd.DataFrame(100 * np.expm1(indices), list(parameters.description.household_groups), ["first", "last"])


def gap_by_good(outcome: Outcome) -> pd.Series:
    """What each good adds to the first group's `first` cost of living over the last group's, in percentage points.

    They add up to that gap exactly.
    """
    parameters, x = parameters_of(outcome), solution_of(outcome).log_first_prices
    lambda_ = household_lambda(parameters, outcome.scenario)
    first, last = (_contributions(parameters.baskets[k], x, lambda_) for k in (0, -1))
    return pd.Series(100 * (first - last), parameters.codes)


def cost_by_good(outcome: Outcome) -> pd.Series:
    """What each good adds to everyone's `first` cost of living, in percentage points. They add up to it exactly."""
    parameters, x = parameters_of(outcome), solution_of(outcome).log_first_prices
    parts = _contributions(parameters.budget_shares, x, household_lambda(parameters, outcome.scenario))
    return pd.Series(100 * parts, parameters.codes)


def _contributions(shares: Floats, x: Floats, lambda_: float) -> Floats:
    """Parts that add up to I − 1. As I^λ − 1 = Σ b (p^λ − 1), each good counts as it does in that sum."""
    log_index = float(log_price_index(shares, x, lambda_))

    def grown(values: Floats | float) -> Floats:
        return np.expm1(lambda_ * np.asarray(values)) / lambda_ if abs(lambda_) > 1e-12 else np.asarray(values)

    return shares * grown(x) * (np.expm1(log_index) / grown(log_index) if log_index else 1)
