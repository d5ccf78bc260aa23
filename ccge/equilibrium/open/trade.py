"""What the levers do at one economy's border.

Sources of imports substitute with elasticity ε, so with base shares s and a rate τₖ on each, a good's tariff is

    1 + τ̄ = (Σₖ sₖ (1 + τₖ)^(1−ε))^(1/(1−ε))

In the short and the long run, the world prices that a scenario doesn't name follow their costs. Our own cascades
stand in for the world's: ln(1 + ω) = ln C(1 + ω, r = 1, w = 1).
"""

from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.markets import Border
from ccge.equilibrium.prices import solve_prices
from ccge.equilibrium.sourcing import Sourcing
from ccge.parameters.estimated import Parameters


@dataclass(frozen=True, eq=False)
class Trade:
    """`between_sources` is ε (n,). `travel` says whether world prices follow their costs, under the nests' `gamma`."""

    parameters: Parameters
    gamma: Floats
    between_sources: Floats
    travel: bool

    def border(self, levers: Levers) -> Border:
        log_tariff, abroad = np.zeros_like(self.between_sources), np.ones_like(self.between_sources)
        if levers.tariffs.any():
            log_tariff, shares = self.by_source(levers)
            abroad = (shares / (1 + levers.tariffs)).sum(axis=-2)
        log_world = self.log_world_prices(levers)
        return Border(log_world + log_tariff, abroad, log_world, log_world - np.log1p(levers.foreign_tariffs))

    def by_source(self, levers: Levers) -> tuple[Floats, Floats]:
        """ln(1 + τ̄) (n,), and each source's share of the landed value (sources, n)."""
        base, power = self.parameters.source_shares, 1 - self.between_sources
        appeal = np.where(base > 0, power * np.log1p(levers.tariffs), -np.inf)
        top = appeal.max(axis=-2, keepdims=True)
        weights = base * np.exp(appeal - top)
        total = weights.sum(axis=-2, keepdims=True)
        return ((top + np.log(total / base.sum(axis=0))) / power)[..., 0, :], weights / total

    def log_world_prices(self, levers: Levers) -> Floats:
        named = np.log1p(levers.world_prices)
        if not (self.travel and named.any()):
            return named
        if named.ndim > 1:
            return np.array([self.log_world_prices(levers[case]) for case in range(len(levers))])
        held, parameters = Sourcing(levers.held.astype(float), 1.0, named), self.parameters
        costs = solve_prices(parameters.cascade, self.gamma, 0 * named, parameters.labels, sourcing=held).log_prices
        return np.where(levers.held, named, costs)
