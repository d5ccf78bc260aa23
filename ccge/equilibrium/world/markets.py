"""Trade between countries. For exporter o, importer d and each good, with base shares s and all in one currency:

    l = p_o (1 + τ)/(1 + τ⁰)                              the landed price
    q_d = (Σ_o s l^(1−ε))^(1/(1−ε))
    T′ = μ′_d U_d s (l/q_d)^(1−ε) / (1 + τ)               at the border
    X′_o = Σ_d T′,    M′_d = Σ_o T′,    Σ w L = Σ L

One country's trade balance follows from the others'. So the last equation's gap is added to every country's, and since
their true gaps add up to 0, all of them are 0 only where it is too.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.jacobian import LOG_E, TRADE
from ccge.equilibrium.open.markets import Markets, Point
from ccge.parameters.world import WorldParameters


@dataclass(frozen=True, eq=False)
class Links:
    """Each flow (n, importer, exporter) while no price has moved, with the levers' tariffs in it.

    landed: s ((1 + τ)/(1 + τ⁰))^(1−ε). at_border: that over 1 + τ. power (n, 1): 1 − ε.
    unsourced (n, importer): 1 where there is no source at all, so that q is defined there too.
    """

    landed: Floats
    at_border: Floats
    power: Floats
    unsourced: Floats

    @classmethod
    def of(cls, world: WorldParameters, between_sources: Floats) -> "Links":
        """At the base tariffs."""
        landed = np.ascontiguousarray(np.moveaxis(world.source_shares, -1, 0))
        at_border = landed if world.base_tariffs is None else landed / (1 + np.moveaxis(world.base_tariffs, -1, 0))
        return cls(landed, at_border, 1 - between_sources[:, None], np.where(landed.any(axis=-1), 0.0, 1.0))

    def with_tariffs(self, rises: Floats) -> "Links":
        """`rises` (importer, exporter, n) are (1 + τ)/(1 + τ⁰) − 1."""
        importers, exporters, goods = where = np.unravel_index(np.flatnonzero(rises != 0), rises.shape)
        if not len(goods):
            return self
        landed, at_border, dearer = self.landed.copy(), self.at_border.copy(), 1 + rises[where]
        appeal = dearer ** self.power[goods, 0]
        landed[goods, importers, exporters] *= appeal
        at_border[goods, importers, exporters] *= appeal / dearer
        return Links(landed, at_border, self.power, self.unsourced)


class WorldPoint(Point):
    """All countries at some unknowns (countries, 2n + 4)."""

    def __init__(self, markets: Markets, levers: Levers, links: Links, unknowns: Floats) -> None:
        production, self.links = markets.production(levers, unknowns), links
        self.wages = np.exp(-unknowns[:, LOG_E])
        self.log_world_prices = production.log_prices - unknowns[:, LOG_E, None]
        self._appeal = np.exp(links.power * self.log_world_prices.T, order="C")
        self._index = np.matvec(links.landed, self._appeal) + links.unsourced
        super().__init__(markets, levers, unknowns, production, (np.log(self._index) / links.power).T)
        self._demand = np.divide(self.landed.T * self.wages, self._index, order="C")
        self.abroad = ((np.matvec(links.at_border, self._appeal) + links.unsourced) / self._index).T
        self.exports = (self._appeal * np.vecmat(self._demand, links.at_border) / self.wages).T

    @cached_property
    def gaps(self) -> Floats:
        gaps, base = self.own_gaps(), self.markets.base
        trades = base.has_market[:, 2]
        if trades.any():
            weights = trades * (base.labor if base.labor[trades].any() else base.capital)
            # This makes it about as steep in all wages as each country's own gap is in its own.
            steepness = self.markets.elasticities.between_sources.mean()
            gaps[:, TRADE] += trades * steepness * np.log(weights @ self.wages / weights.sum())
        return gaps

    @cached_property
    def flows(self) -> Floats:
        """T′ (n, importer, exporter), in the world's currency."""
        return self._demand[..., None] * self.links.at_border * self._appeal[:, None]

    @property
    def export_demand(self) -> Floats:
        """The elasticity that each country's exports face: ε, but nearer to σ as far as it has a market to itself."""
        rivals = self._appeal**2 * np.vecmat(self._demand / self._index, self.links.at_border * self.links.landed)
        sold = self.exports * self.wages[:, None]
        own_share = np.divide(rivals.T, sold, out=np.zeros_like(sold), where=sold > 0).clip(0, 1)
        elasticities = self.markets.elasticities
        return (1 - own_share) * elasticities.between_sources + own_share * elasticities.armington
