"""The cost functions of all countries at once. With one γ in every nest, a cascade is a plain CES:

C^γ = Σ a p^γ,    a′ = a (p/C)^γ
"""

import math
from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.parameters.compiling import compiled_sums

NEAR_COBB_DOUGLAS = 0.1  # Below this |γ|, the sum is taken of p^γ − 1, which keeps its digits.


@dataclass(frozen=True, eq=False)
class UniformCosts:
    """`shares` are the base cost shares (countries, n + 2, n)."""

    shares: Floats
    gamma: float

    def evaluate(self, log_prices: Floats, spending: Floats) -> tuple[Floats, Floats]:
        countries, inputs, n = self.shares.shape
        log_costs, uses = np.zeros((countries, n)), np.empty((countries, inputs))
        if self.gamma:
            _ces(self.shares, self.gamma, log_prices, spending.copy(), log_costs, uses)
        else:
            _cobb_douglas(self.shares, log_prices, spending, log_costs, uses)
        return log_costs, uses

    def shares_at(self, log_prices: Floats) -> Floats:
        if not (self.gamma and log_prices.any()):
            return self.shares
        weights = self.shares * np.exp(self.gamma * log_prices)[..., None]
        return weights / weights.sum(axis=-2, keepdims=True)

    def slopes(self, log_prices: Floats, spending: Floats) -> tuple[Floats, Floats]:
        shares, inputs = self.shares_at(log_prices), np.arange(log_prices.shape[-1])
        spent = self.gamma * shares * spending[..., None, :]
        substitution = -spent @ shares.swapaxes(-1, -2)
        substitution[..., inputs, inputs] += spent.sum(axis=-1)
        return shares, substitution


@compiled_sums
def _cobb_douglas(shares: Floats, log_prices: Floats, spending: Floats, log_costs: Floats, uses: Floats) -> None:
    """Fill `log_costs` (given as 0s) and `uses`."""
    countries, inputs, n = shares.shape
    for c in range(countries):
        for i in range(inputs):
            log_price, spent = log_prices[c, i], 0.0
            for j in range(n):
                share = shares[c, i, j]
                log_costs[c, j] += share * log_price
                spent += share * spending[c, j]
            uses[c, i] = spent


@compiled_sums
def _ces(shares: Floats, gamma: float, log_prices: Floats, spending: Floats, log_costs: Floats, uses: Floats) -> None:
    """The same for any other γ. Overwrites `spending`."""
    countries, inputs, n = shares.shape
    near = abs(gamma) < NEAR_COBB_DOUGLAS
    for c in range(countries):
        for i in range(inputs):
            t = gamma * log_prices[c, i]
            term = math.expm1(t) if near else math.exp(t)
            for j in range(n):
                log_costs[c, j] += shares[c, i, j] * term
        for j in range(n):
            level = math.log1p(log_costs[c, j]) if near else math.log(log_costs[c, j])
            log_costs[c, j] = level / gamma
            spending[c, j] *= math.exp(-level)
        for i in range(inputs):
            spent = 0.0
            for j in range(n):
                spent += shares[c, i, j] * spending[c, j]
            uses[c, i] = spent * math.exp(gamma * log_prices[c, i])
