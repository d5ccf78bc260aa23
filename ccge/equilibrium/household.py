"""The household's CES demand: I = (Σ bᵢ pᵢ^λ)^(1/λ), with budget shares bᵢ (pᵢ/I)^λ."""

import numpy as np

from ccge.common.aliases import Floats


def log_price_index(shares: Floats, log_prices: Floats, lambda_: float) -> float:
    """ln I, to full precision near λ = 0 and without overflow far from it."""
    b, x = shares[shares > 0], log_prices[shares > 0]
    t = lambda_ * x
    if np.abs(t).max() < 1e-17:
        return float(b @ x)
    if np.abs(t).max() < 1:
        return float(np.log1p(b @ np.expm1(t)) / lambda_)
    return float((t.max() + np.log(b @ np.exp(t - t.max()))) / lambda_)


def budget_shares(shares: Floats, log_prices: Floats, lambda_: float, log_index: float) -> Floats:
    """The shares at new prices."""
    return shares * np.exp(np.where(shares > 0, lambda_ * (log_prices - log_index), 0))
