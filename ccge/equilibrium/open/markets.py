"""An open economy at some unknowns: it runs the `equations`, and holds what they find.

Every array may have one more axis in front, for cases or for countries.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.household import budget_shares, log_price_index
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.base import Base
from ccge.equilibrium.open.costs import Costs
from ccge.equilibrium.open.equations import AGGREGATES, GROWTH, LOG_E, LOG_K, LOG_R, buy, clear, spend
from ccge.equilibrium.open.horizons import Elasticities
from ccge.equilibrium.open.records import TOTALS, Given, Goods, Records, Totals, as_records, rows
from ccge.equilibrium.open.supply import bends, produce
from ccge.equilibrium.prices import TOLERANCE
from ccge.equilibrium.sourcing import Sourcing

MARKETS = ("labor", "capital", "trade")
MARKET_TOLERANCE = 2e-11
COSTS = Goods._fields.index("costs")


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
    def slope(self) -> Floats:
        """κ, which is 0 where nothing is made. If all are 0, prices don't depend on output."""
        return self.elasticities.slope * self.base.produced

    @cached_property
    def capital_supply(self) -> Any:
        """ψ, which is 0 where there is no capital."""
        return self.elasticities.capital_supply * (self.base.capital > 0)

    @cached_property
    def sectors(self) -> Floats:
        """The block of `Given`."""
        base = self.base
        given = Given(
            output=rows(base.output),
            slope=self.slope,
            bend=bends(base, self.slope),
            import_shares=base.import_shares,
            armington=self.elasticities.armington,
            budget_shares=base.budget_shares,
            fixed=base.fixed,
            investment=base.investment,
            investment_shares=base.investment_shares,
        )
        return np.array(np.broadcast_arrays(*given), float, order="C")

    @cached_property
    def economies(self) -> Records:
        base = self.base
        return as_records(
            budget=base.budget,
            labor=base.labor,
            capital=base.capital,
            deficit=base.deficit,
            capital_supply=self.capital_supply,
            trades=base.has_market[..., 2],
            invests=base.investment_shares.any(axis=-1),
        )

    @property
    def origin(self) -> Floats:
        """The unknowns at the base."""
        *countries, n = self.base.output.shape
        return np.zeros((*countries, 2 * n + AGGREGATES))

    def production(self, levers: Levers, unknowns: Floats) -> Floats:
        """A block of `Goods`, with only their prices, output and costs filled in. `unknowns` has a row a case."""
        log_productivity, taxes, n = rows(levers.log_productivity), rows(levers.taxes), self.sectors.shape[-1]
        if not log_productivity.shape == taxes.shape == (len(unknowns), n) or unknowns.shape[1] != 2 * n + AGGREGATES:
            raise ValueError("give levers and unknowns for each case and each sector")
        block = np.empty((len(Goods._fields), len(unknowns), n))
        produce(self.sectors, log_productivity, taxes, unknowns, block)
        return block

    def sourcing(self, log_landed: Floats) -> Sourcing:
        return Sourcing(self.base.import_shares, self.elasticities.armington, log_landed)


class Point(ABC):
    """The economy at some unknowns, whether or not they are a solution. A subclass is the rest of the world."""

    def __init__(self, markets: Markets, levers: Levers, unknowns: Floats) -> None:
        self.markets, self.levers, self.unknowns = markets, levers, unknowns
        sectors, economies, cases, front = markets.sectors, markets.economies, rows(unknowns), unknowns.shape[:-1]
        self._block = block = markets.production(levers, cases)
        self._totals = totals = np.empty(len(cases), TOTALS)
        self._land_imports(block)

        self.log_input_prices = np.empty((*front, block.shape[-1] + 2))
        buy(sectors, cases, block, totals, rows(self.log_input_prices))
        if markets.lambda_:
            basket, log_prices = markets.base.budget_shares, self.goods.log_buyer_prices
            totals["log_index"] = log_index = log_price_index(basket, log_prices, markets.lambda_)
            self.goods.budget_shares[...] = budget_shares(basket, log_prices, markets.lambda_, log_index)
        log_costs, self.uses = markets.costs.evaluate(self.log_input_prices, block[COSTS] if front else block[COSTS, 0])
        uses = rows(self.uses)
        spend(sectors, economies, cases, uses, block, totals)

        self._sell_exports(block)
        self.gaps = np.empty(unknowns.shape)
        clear(sectors, economies, cases, rows(log_costs), uses, block, totals, rows(self.gaps))

    @abstractmethod
    def _land_imports(self, block: Floats) -> None:
        """Fill in the goods' `log_landed` and `abroad`. Home prices are known."""

    @abstractmethod
    def _sell_exports(self, block: Floats) -> None:
        """Fill in their `exports`. Home spending is known."""

    @cached_property
    def goods(self) -> Goods:
        return Goods._make(self._block if self.unknowns.ndim > 1 else self._block[:, 0])

    @cached_property
    def totals(self) -> Totals:
        totals = self._totals if self.unknowns.ndim > 1 else self._totals[0]
        return Totals._make(totals[name] for name in Totals._fields)

    @property
    def log_r(self) -> Any:
        return self.unknowns[..., LOG_R]

    @property
    def log_e(self) -> Any:
        return self.unknowns[..., LOG_E]

    @property
    def log_k(self) -> Any:
        return self.unknowns[..., LOG_K]

    @cached_property
    def landed(self) -> Floats:
        """What is spent on imports, tariffs included."""
        return self.goods.imported * self.goods.spending

    @property
    def imports(self) -> Floats:
        """M′, at the border."""
        return self.landed * self.goods.abroad

    @property
    def gain(self) -> Any:
        """B′/I − B."""
        return self.markets.base.budget * self.unknowns[..., GROWTH] + 0.0

    @property
    def price_residual(self) -> float:
        return float(np.abs(self.gaps[..., : self.goods.output.shape[-1]]).max())

    @property
    def close_enough(self) -> bool:
        return self.price_residual < TOLERANCE and bool(np.abs(self.gaps).max() < MARKET_TOLERANCE)


class PointAlone(Point):
    """One economy, with the rest of the world held still: X′ = X p (p (1 + f) / (e (1 + ω)))^(−ε)."""

    def __init__(self, markets: Markets, levers: Levers, border: Border, unknowns: Floats) -> None:
        self.border = border
        super().__init__(markets, levers, unknowns)

    def _land_imports(self, block: Floats) -> None:
        self.goods.log_landed[...], self.goods.abroad[...] = self.border.log_landed, self.border.abroad

    def _sell_exports(self, block: Floats) -> None:
        base, log_prices = self.markets.base, self.goods.log_prices
        dearer = log_prices - self.log_e[..., None] - self.border.log_rival
        growth = np.where(base.exports > 0, log_prices - self.markets.elasticities.export_demand * dearer, 0)
        self.goods.exports[...] = base.exports * np.exp(growth)
