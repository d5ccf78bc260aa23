"""Trade between countries. For exporter o, importer d and each good, with base shares s and all in one currency:

    l = p_o (1 + τ)/(1 + τ⁰)                              the landed price
    q_d = (Σ_o s l^(1−ε))^(1/(1−ε))
    T′ = μ′_d U_d s (l/q_d)^(1−ε) / (1 + τ)               at the border
    X′_o = Σ_d T′,    M′_d = Σ_o T′,    Σ w L = Σ L

One country's trade balance follows from the others'. So the last equation's gap is added to every country's, and since
their true gaps add up to 0, all of them are 0 only where it is too.
"""

import math
from functools import cached_property

import numpy as np

from ccge.common.aliases import Floats, Indices
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.equations import LOG_E, TRADE
from ccge.equilibrium.open.markets import Markets, Point
from ccge.equilibrium.open.records import goods_in
from ccge.equilibrium.world.links import Links
from ccge.parameters.compiling import compiled_sums
from ccge.parameters.series import exp_each, log_each


class WorldPoint(Point):
    """All countries at some unknowns (countries, 2n + 4)."""

    def __init__(self, markets: Markets, levers: Levers, links: Links, unknowns: Floats) -> None:
        self.links = links
        super().__init__(markets, levers, unknowns)
        _add_mean_wage(links.wage_weights, links.wage_slopes, self.wages, self.gaps)

    def _land_imports(self, block: Floats) -> None:
        links = self.links
        found = _land(links.traded, links.landed, links.at_border, links.power, links.unsourced, self.unknowns, block)
        self.wages, self._appeal, self._index = found

    def _sell_exports(self, block: Floats) -> None:
        self._demand = _sell(self.links.traded, self.links.at_border, self.wages, self._appeal, self._index, block)

    @cached_property
    def log_world_prices(self) -> Floats:
        return self.goods.log_prices - self.log_e[:, None]

    @property
    def exports_to(self) -> Floats:
        """(importer, exporter) the sum of T′ over all goods, in the world's currency."""
        return np.einsum("gd,gdo,go->do", self._demand, self.links.at_border, self._appeal)

    @property
    def import_quantities(self) -> Floats:
        """Each country's imports, with every flow at its exporter's base price."""
        per_price = self._appeal * np.exp(-self.log_world_prices.T[self.links.traded])
        return (self._demand * np.matvec(self.links.at_border, per_price)).sum(axis=0)

    @property
    def export_demand(self) -> Floats:
        """The elasticity that each country's exports face: ε, but nearer to σ as far as it has a market to itself."""
        links, sold = self.links, self.goods.exports * self.wages[:, None]
        rivals = np.zeros_like(sold)
        rivals.T[links.traded] = self._appeal**2 * np.vecmat(self._demand / self._index, links.at_border * links.landed)
        own_share = np.divide(rivals, sold, out=np.zeros_like(sold), where=sold > 0).clip(0, 1)
        elasticities = self.markets.elasticities
        return (1 - own_share) * elasticities.between_sources + own_share * elasticities.armington


@compiled_sums
def _land(
    traded: Indices,
    landed: Floats,
    at_border: Floats,
    power: Floats,
    unsourced: Floats,
    unknowns: Floats,
    block: Floats,
) -> tuple[Floats, Floats, Floats]:
    """Fill in the landed prices. Gives the wages, and p^(1−ε) and q^(1−ε) by traded good and country."""
    goods, (_, countries, n) = goods_in(block), block.shape
    wages, log_appeal, index = np.empty(countries), np.empty(unsourced.shape), np.empty(unsourced.shape)
    for o in range(countries):
        wages[o] = math.exp(-unknowns[o, LOG_E])
        for j in range(n):  # For the goods that are not traded.
            goods.log_landed[o, j], goods.abroad[o, j], goods.exports[o, j] = 0.0, 1.0, 0.0
        for g in range(len(traded)):
            log_appeal[g, o] = power[g] * (goods.log_prices[o, traded[g]] - unknowns[o, LOG_E])
    appeal = exp_each(log_appeal)
    for g in range(len(traded)):
        for d in range(countries):
            whole = net = unsourced[g, d]
            for o in range(countries):
                whole += landed[g, d, o] * appeal[g, o]
                net += at_border[g, d, o] * appeal[g, o]
            index[g, d], goods.abroad[d, traded[g]] = whole, net / whole
    log_index = log_each(index)
    for d in range(countries):
        for g in range(len(traded)):
            goods.log_landed[d, traded[g]] = log_index[g, d] / power[g]
    return wages, appeal, index


@compiled_sums
def _sell(traded: Indices, at_border: Floats, wages: Floats, appeal: Floats, index: Floats, block: Floats) -> Floats:
    """Fill in the exports. Gives spending on imports over q^(1−ε), by traded good and country."""
    goods, countries, demand, sold = goods_in(block), len(wages), np.empty(index.shape), np.empty(len(wages))
    for g in range(len(traded)):
        for d in range(countries):
            landed = goods.imported[d, traded[g]] * goods.spending[d, traded[g]]
            demand[g, d], sold[d] = landed * wages[d] / index[g, d], 0.0
        for d in range(countries):
            wanted = demand[g, d]
            for o in range(countries):
                sold[o] += wanted * at_border[g, d, o]
        for o in range(countries):
            goods.exports[o, traded[g]] = appeal[g, o] * sold[o] / wages[o]
    return demand


@compiled_sums
def _add_mean_wage(weights: Floats, slopes: Floats, wages: Floats, gaps: Floats) -> None:
    """Add the gap in Σ w L = Σ L to every country's trade balance."""
    mean = 0.0
    for c in range(len(wages)):
        mean += weights[c] * wages[c]
    gap = math.log(mean)
    for c in range(len(wages)):
        gaps[c, TRADE] += slopes[c] * gap
