"""The cost functions of all countries at once. With one γ in every nest, a cascade is a plain CES:

C^γ = Σ a p^γ,    a′ = a (p/C)^γ
"""

from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats

NEAR_COBB_DOUGLAS = 0.1  # Below this |γ|, the sum is taken of p^γ − 1, which keeps its digits.


@dataclass(frozen=True, eq=False)
class UniformCosts:
    """`shares` are the base cost shares (countries, n + 2, n)."""

    shares: Floats
    gamma: float

    def evaluate(self, log_prices: Floats, spending: Floats) -> tuple[Floats, Floats]:
        if not self.gamma:
            return np.vecmat(log_prices, self.shares), np.matvec(self.shares, spending)
        powers = np.exp(self.gamma * log_prices)
        if abs(self.gamma) < NEAR_COBB_DOUGLAS:
            level = np.log1p(np.vecmat(np.expm1(self.gamma * log_prices), self.shares))
        else:
            level = np.log(np.vecmat(powers, self.shares))
        return level / self.gamma, powers * np.matvec(self.shares, spending * np.exp(-level))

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
