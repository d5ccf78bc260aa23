"""The open economy's equations, and their derivatives. With the wage at 1, and V the value of home output:

    ln p = ln C(P, r, 1) − ln θ + ln(1 + t)
    X′ = X p (p (1 + f) / (e (1 + ω)))^(−ε)
    U = A′ V/(1 + t) + b′ B′ + P F,    V = (1 − μ′) U + X′,    M′ = μ′ U / (1 + τ)

    a′_L · V/(1 + t) = L,    a′_K · V/(1 + t) = r K,    ΣM′ − ΣX′ = e D

The three markets set the three aggregates B′, ln r and ln e. Arrays by good are (n,), or (cases, n).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.household import budget_shares, log_price_index
from ccge.equilibrium.open.trade import Border, Trade
from ccge.equilibrium.sourcing import Mix
from ccge.parameters.estimated import Parameters

MARKETS = ("labor", "capital", "trade")


@dataclass(frozen=True, eq=False)
class Demand:
    """All that follows from prices alone: the mix with imports, ln I, b′, X′ and P F."""

    log_prices: Floats
    log_r: Any
    log_e: Any
    mix: Mix
    log_index: Any
    budget_shares: Floats
    exports: Floats
    fixed: Floats

    @property
    def log_input_prices(self) -> Floats:
        """Of the goods, labor and capital."""
        return np.concatenate([self.mix.log_prices, np.stack([0 * self.log_r, self.log_r], axis=-1)], axis=-1)


@dataclass(frozen=True, eq=False)
class Markets:
    """The equations of one economy."""

    parameters: Parameters
    gamma: Floats
    lambda_: float
    trade: Trade

    @cached_property
    def present(self) -> tuple[list[int], list[int]]:
        """Which markets it has, and which aggregates they set. With one factor, that factor's price is 1."""
        labor, capital = (income > 0 for income in self.parameters.factor_incomes)
        flags = (labor, capital, self.parameters.trades), (True, labor and capital, self.parameters.trades)
        markets, aggregates = (np.flatnonzero(each).tolist() for each in flags)
        return markets, aggregates

    @cached_property
    def concave(self) -> bool:
        """Whether no elasticity of substitution is negative."""
        return bool(self.gamma.max() <= 1)

    def demand(self, border: Border, x: Floats, log_r: Any, log_e: Any) -> Demand:
        trade, base_shares, e = self.trade, self.parameters.budget_shares, np.expand_dims(log_e, -1)
        mix = trade.sourcing(border, e).mix(x)
        log_index = log_price_index(base_shares, mix.log_prices, self.lambda_)
        growth = np.where(trade.exports > 0, x - trade.export_demand * (x - e - border.log_rival), 0)
        shares = budget_shares(base_shares, mix.log_prices, self.lambda_, log_index)
        exports, fixed = trade.exports * np.exp(growth), trade.fixed * np.exp(mix.log_prices)
        return Demand(x, log_r, log_e, mix, log_index, shares, exports, fixed)

    def spending(self, demand: Demand, uses: Floats, budget: Any) -> Floats:
        """U, from what firms spend on each input."""
        return uses[..., :-2] + demand.budget_shares * np.expand_dims(budget, -1) + demand.fixed

    def gaps(self, border: Border, demand: Demand, uses: Floats, spending: Floats) -> Floats:
        """The excess demand in each of MARKETS."""
        labor, capital = self.parameters.factor_incomes
        net_imports = (demand.mix.imported * border.abroad * spending - demand.exports).sum(axis=-1)
        borrowed = np.exp(demand.log_e) * self.trade.deficit
        return np.stack(
            [uses[..., -2] - labor, uses[..., -1] - np.exp(demand.log_r) * capital, net_imports - borrowed], axis=-1
        )

    def gain(self, demand: Demand, budget: Any) -> Any:
        """B′/I − B."""
        return budget * np.exp(-demand.log_index) - self.parameters.base.consumption.sum() + 0.0


@dataclass(frozen=True, eq=False)
class Point:
    """One case at some prices, with the output and budget that its goods and one factor market then call for."""

    markets: Markets
    border: Border
    demand: Demand
    shares: Floats
    price_gaps: Floats
    output: Floats
    budget: float
    uses: Floats

    @cached_property
    def spending(self) -> Floats:
        return self.markets.spending(self.demand, self.uses, self.budget)

    @cached_property
    def gaps(self) -> Floats:
        return self.markets.gaps(self.border, self.demand, self.uses, self.spending)

    @cached_property
    def residual(self) -> float:
        return float(max(np.abs(self.price_gaps).max(), np.abs(self.gaps).max() / self.markets.parameters.gdp))

    def slopes(self, dx: Floats, dr: float, de: float) -> tuple[Floats, Floats]:
        """How the demand for each home good and the markets' gaps follow log prices, at the same output and budget."""
        markets, demand, mix, trade = self.markets, self.demand, self.demand.mix, self.markets.trade
        dp = mix.home * dx + mix.imported * de
        costs = self.output * self.border.untaxed
        uses = markets.parameters.cascade.use_slopes(markets.gamma, self.shares, costs, np.append(dp, [0, dr]))
        household = self.budget * demand.budget_shares * markets.lambda_ * (dp - demand.budget_shares @ dp)
        spending = uses[:-2] + household + demand.fixed * dp
        switched = self.spending * mix.imported * mix.home * (1 - trade.armington) * (de - dx)
        exports = demand.exports * (dx - trade.export_demand * (dx - de))
        net_imports = self.border.abroad @ (mix.imported * spending + switched) - exports.sum()
        capital = uses[-1] - np.exp(demand.log_r) * markets.parameters.factor_incomes[1] * dr
        gaps = np.array([uses[-2], capital, net_imports - np.exp(demand.log_e) * trade.deficit * de])
        return mix.home * spending - switched + exports, gaps

    @cached_property
    def direct_content(self) -> Floats:
        """(3, n) how each market's gap follows each sector's output."""
        cascade, leaving = self.markets.parameters.cascade, self.demand.mix.imported * self.border.abroad
        return (
            np.array([*cascade.factor_shares(self.shares), cascade.content(self.shares, leaving)]) * self.border.untaxed
        )

    @property
    def budget_slopes(self) -> tuple[Floats, Floats]:
        """As `slopes`, but for the budget."""
        mix, shares = self.demand.mix, self.demand.budget_shares
        return mix.home * shares, np.array([0, 0, (mix.imported * self.border.abroad) @ shares])
