"""The two-point estimator, nest by nest from the inside out.

With z an input's cost over the cost of all inside its nest, and π the unit cost of that inside:

    d = ln(p₀/π₀) − ln(p₁/π₁),    y = ln z₀ − ln z₁,    γ = y / d
"""

from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats, Mask
from ccge.parameters.cascade import Cascade
from ccge.parameters.technology import MOST_SIGMA
from ccge.tables.repair import Period

UNIDENTIFIED = 1e-12
PRIOR_WEIGHT, PRIOR_GAMMA = 0.1, 0.5


@dataclass(frozen=True, eq=False)
class NestChanges:
    """How one period differs from the base: d and y (entries,), and each sector's log unit cost (n,)."""

    d: Floats
    y: Floats
    log_costs: Floats

    @property
    def identified(self) -> Mask:
        return np.abs(self.d) > UNIDENTIFIED


def cost_shares(cascade: Cascade, period: Period) -> Floats:
    """(entries,) a repaired period's cost shares."""
    return period.costs[cascade.sellers, cascade.buyers] / period.costs.sum(axis=0)[cascade.buyers]


def log_cost_ratios(cascade: Cascade, shares: Floats) -> Floats:
    """(entries,) ln z, and 0 for the input that starts a cascade."""
    return np.log(np.divide(shares, cascade.inside(shares), out=np.ones_like(shares), where=cascade.is_nest))


def nest_changes(cascade: Cascade, period: Period) -> NestChanges:
    """The restoring pass. As γ d = y, a nest's log cost moves by d times a weight that y fixes: Sato and Vartia's."""
    alpha, beta = cascade.weights
    y = log_cost_ratios(cascade, cost_shares(cascade, period)) - log_cost_ratios(cascade, cascade.shares)
    growth = alpha * np.expm1(y)
    log_mean = np.where(growth > -0.5, np.log1p(np.maximum(growth, -0.5)), np.log(beta + alpha * np.exp(y)))
    weight = np.divide(log_mean, y, out=alpha.copy(), where=y != 0)

    d, log_costs = np.empty_like(y), np.zeros(cascade.sectors)
    for seller, span in cascade.rows():
        buyers = cascade.buyers[span]
        d[span] = gap = period.log_prices[seller] - log_costs[buyers]
        log_costs[buyers] += gap * np.where(np.abs(gap) > UNIDENTIFIED, weight[span], alpha[span])
    return NestChanges(np.where(cascade.is_nest, d, 0), y, log_costs)


def restoring_gamma(changes: NestChanges) -> Floats:
    """The paper's γ, which reproduces both tables; 0 where prices did not move."""
    return np.divide(changes.y, changes.d, out=np.zeros_like(changes.y), where=changes.identified)


def regularized_gamma(changes: NestChanges) -> Floats:
    """γ shrunk towards σ = 0.5 where prices hardly moved, and kept to 0 ≤ σ ≤ 5."""
    d, y = changes.d, changes.y
    return np.clip((d * y + PRIOR_WEIGHT * PRIOR_GAMMA) / (d * d + PRIOR_WEIGHT), 1 - MOST_SIGMA, 1)
