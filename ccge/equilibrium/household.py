"""The household's CES demand: I = (Σ bᵢ pᵢ^λ)^(1/λ), with budget shares bᵢ (pᵢ/I)^λ.

Prices are (n,), or (cases, n) for an index a case. The countries of a world have a row of shares each too.
"""

from typing import Any

import numpy as np

from ccge.common.aliases import Floats
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario, closure_of


def household_lambda(parameters: Parameters, scenario: Scenario) -> float:
    """The user's λ, else the estimate, else 0. The open economy keeps an estimated elasticity from going below 0."""
    if scenario.household_elasticity is not None:
        return 1 - scenario.household_elasticity
    estimate = parameters.description.household.slope if parameters.description.household else 0.0
    return min(estimate, 1.0) if closure_of(scenario) == "open" else estimate


def log_price_index(shares: Floats, log_prices: Floats, lambda_: float) -> Any:
    """ln I, to full precision near λ = 0 and without overflow far from it."""
    if not lambda_:
        return np.vecdot(shares, log_prices)
    x = np.where(shares > 0, log_prices, 0)
    t = lambda_ * x
    if not np.abs(t).max() >= 1e-17:
        return np.vecdot(shares, x)
    if np.abs(t).max() < 1:
        return np.log1p(np.vecdot(shares, np.expm1(t))) / lambda_
    top = np.where(shares > 0, t, -np.inf).max(axis=-1)
    return (top + np.log(np.vecdot(shares, np.exp(np.minimum(t - top[..., None], 0))))) / lambda_


def budget_shares(shares: Floats, log_prices: Floats, lambda_: float, log_index: Any) -> Floats:
    """The shares at new prices."""
    if not lambda_:
        return np.broadcast_to(shares, log_prices.shape)
    return shares * np.exp(np.where(shares > 0, lambda_ * (log_prices - np.expand_dims(log_index, -1)), 0))


def fisher(laspeyres: Any, paasche: Any) -> Any:
    """Fisher's index, the geometric mean of two others. If trade makes one negative, the other stands alone."""
    both = (laspeyres > 0) & (paasche > 0)
    return np.where(both, np.sqrt(np.abs(laspeyres * paasche)), np.maximum(laspeyres, paasche))
