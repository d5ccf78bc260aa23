"""The open economy's equations, in units of its own wage. `supply` gives p, V and Z, and `sourcing` gives P and μ′.

    ln C = the cost function at P, r and 1
    U  = A′ Z + b′ B′ + P F′            home spending on each good, where F′ = F + (k − 1) G
    X′ = X p (p (1 + f) / (e (1 + ω)))^(−ε)
    V  = (1 − μ′) U + X′,    M′ = μ′ U / (1 + τ)

    a′_L · Z = L,    a′_K · Z = r k K,    ΣM′ − ΣX′ = e D,    k = (r / P_G)^ψ

The 2n + 4 unknowns are ln C, the levels of output, and four aggregates: the growth of real consumption B′/(B I) − 1,
ln r, ln e and ln k. All are 0 at the base. The gaps come in the order of the equations above, each as the log of
demand over supply, so the capital market is judged in quantities. Every array may have one more axis in front, for
cases or for countries.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.household import budget_shares, log_price_index
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.base import Base
from ccge.equilibrium.open.costs import Costs
from ccge.equilibrium.open.horizons import Elasticities
from ccge.equilibrium.open.supply import Production, Supply
from ccge.equilibrium.prices import TOLERANCE
from ccge.equilibrium.sourcing import Sourcing

MARKETS = ("labor", "capital", "trade")
AGGREGATES = 4
STAND_INS = (1, 1, 2)
"""Where one of MARKETS is absent, this aggregate stays at 0 instead. With one factor, that factor's price is 1."""
MARKET_TOLERANCE = 2e-11


@dataclass(frozen=True, eq=False)
class Border:
    """Trade as the markets feel it, by good and in foreign currency.

    log_landed: ln q, tariffs included. abroad: the share of the landed value that leaves the country.
    log_world: ln(1 + ω). log_rival: the price that exports compete with, net of the foreign tariff.
    """

    log_landed: Floats
    abroad: Floats
    log_world: Floats
    log_rival: Floats

    def in_logs(self, scale: float) -> "Border":
        return Border(scale * self.log_landed, self.abroad**scale, scale * self.log_world, scale * self.log_rival)


@dataclass(frozen=True, eq=False)
class Markets:
    """All that the equations take as given, but for the levers."""

    base: Base
    costs: Costs
    elasticities: Elasticities
    lambda_: float

    @cached_property
    def supply(self) -> Supply:
        return Supply.of(self.base, self.elasticities.slope)

    @cached_property
    def capital_supply(self) -> Any:
        """ψ, which is 0 where there is no capital."""
        return self.elasticities.capital_supply * (self.base.capital > 0)

    @property
    def origin(self) -> Floats:
        """The unknowns at the base."""
        *countries, n = self.base.output.shape
        return np.zeros((*countries, 2 * n + AGGREGATES))

    def production(self, levers: Levers, unknowns: Floats) -> Production:
        n = self.base.output.shape[-1]
        return self.supply.at(levers, unknowns[..., :n], unknowns[..., n : 2 * n])

    def sourcing(self, log_landed: Floats) -> Sourcing:
        return Sourcing(self.base.import_shares, self.elasticities.armington, log_landed)


class Point:
    """The economy at some unknowns, whether or not they are a solution.

    Two things depend on the rest of the world, and are set by a subclass: X′, and the share of each good's landed
    value that leaves the country, the rest being tariff.
    """

    exports: Floats
    abroad: Floats

    def __init__(
        self, markets: Markets, levers: Levers, unknowns: Floats, production: Production, log_landed: Floats
    ) -> None:
        self.markets, self.levers, self.unknowns, self.production = markets, levers, unknowns, production
        self.growth, self.log_r, self.log_e, self.log_k = (unknowns[..., place] for place in range(-AGGREGATES, 0))
        base = markets.base
        self.mix = markets.sourcing(log_landed + self.log_e[..., None]).mix(production.log_prices)
        self.buyer_prices = np.exp(self.mix.log_prices)
        self.log_index = log_price_index(base.budget_shares, self.mix.log_prices, markets.lambda_)
        self.budget_shares = budget_shares(base.budget_shares, self.mix.log_prices, markets.lambda_, self.log_index)
        self.budget = base.budget * (1 + self.growth) * np.exp(self.log_index)
        self.fixed = self.buyer_prices * (base.fixed + np.expm1(self.log_k)[..., None] * base.investment)
        factors = np.stack([np.zeros_like(self.log_r), self.log_r], axis=-1)
        self.log_input_prices = np.concatenate([self.mix.log_prices, factors], axis=-1)
        self.log_costs, self.uses = markets.costs.evaluate(self.log_input_prices, production.costs)
        self.spending = self.uses[..., :-2] + self.budget_shares * self.budget[..., None] + self.fixed
        self.landed = self.mix.imported * self.spending

    @property
    def imports(self) -> Floats:
        """M′, at the border."""
        return self.landed * self.abroad

    @property
    def gain(self) -> Any:
        """B′/I − B."""
        return self.markets.base.budget * self.growth + 0.0

    @cached_property
    def demanded_scale(self) -> Floats:
        """The s that would meet the demand for each home good."""
        demand, produced = self.mix.home * self.spending + self.exports, self.markets.base.produced
        return np.divide(demand, self.production.unit_value, out=np.ones_like(demand), where=produced)

    @cached_property
    def payments(self) -> tuple[Any, Any]:
        """What is paid abroad and what is received. Lending counts with the first, and borrowing with the second."""
        borrowed = np.exp(self.log_e) * self.markets.base.deficit
        paid, received = self.imports.sum(axis=-1), self.exports.sum(axis=-1)
        return paid + np.maximum(-borrowed, 0), received + np.maximum(borrowed, 0)

    @cached_property
    def investment_price(self) -> Any:
        """P_G, or the cost of living where the base has no investment."""
        shares = self.markets.base.investment_shares
        return np.where(shares.any(axis=-1), np.vecdot(shares, self.buyer_prices), np.exp(self.log_index))

    @cached_property
    def gaps(self) -> Floats:
        return self.own_gaps()

    def own_gaps(self) -> Floats:
        markets, base, n = self.markets, self.markets.base, self.spending.shape[-1]
        gaps = np.empty_like(self.unknowns)
        gaps[..., :n] = self.log_costs
        gaps[..., n : 2 * n] = markets.supply.level(self.demanded_scale)
        gaps[..., : 2 * n] -= self.unknowns[..., : 2 * n]
        demands = np.stack([self.uses[..., -2], self.uses[..., -1], self.payments[0]], axis=-1)
        stock = base.capital * np.exp(self.log_r + self.log_k)
        supplies = np.stack([base.labor + 0 * stock, stock, self.payments[1]], axis=-1)
        ratios = np.divide(demands, supplies, out=np.ones_like(demands), where=base.has_market)
        gaps[..., 2 * n : -1] = np.where(base.has_market, np.log(ratios), self.unknowns[..., 2 * n :][..., STAND_INS])
        wanted = self.log_r - np.log(self.investment_price) if markets.elasticities.capital_supply else 0.0
        gaps[..., -1] = self.log_k - markets.capital_supply * wanted
        return gaps

    @property
    def price_residual(self) -> float:
        return float(np.abs(self.gaps[..., : self.spending.shape[-1]]).max())

    @property
    def close_enough(self) -> bool:
        return self.price_residual < TOLERANCE and bool(np.abs(self.gaps).max() < MARKET_TOLERANCE)


class PointAlone(Point):
    """One economy, with the rest of the world held still."""

    def __init__(self, markets: Markets, levers: Levers, border: Border, unknowns: Floats) -> None:
        super().__init__(markets, levers, unknowns, markets.production(levers, unknowns), border.log_landed)
        self.border, self.abroad, log_prices = border, border.abroad, self.production.log_prices
        dearer = log_prices - self.log_e[..., None] - border.log_rival
        growth = np.where(markets.base.exports > 0, log_prices - markets.elasticities.export_demand * dearer, 0)
        self.exports = markets.base.exports * np.exp(growth)
