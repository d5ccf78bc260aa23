"""The flows of trade as the world's equations take them: while no price has moved, but with the levers' tariffs."""

from dataclasses import dataclass, replace

import numpy as np

from ccge.common.aliases import Floats, Indices
from ccge.equilibrium.open.markets import Markets
from ccge.equilibrium.world.levers import Flows
from ccge.parameters.world import WorldParameters


@dataclass(frozen=True, eq=False)
class Links:
    """Flows are (traded good, importer, exporter). `traded` has the positions of those goods among all.

    landed: s ((1 + τ)/(1 + τ⁰))^(1−ε). at_border: that over 1 + τ. power: each good's 1 − ε.
    unsourced (good, importer): 1 where there is no source at all, so that q is defined there too.
    wage_weights: each country's share in the world's mean wage. wage_slopes: how much of that mean's gap it takes.
    """

    traded: Indices
    landed: Floats
    at_border: Floats
    power: Floats
    unsourced: Floats
    wage_weights: Floats
    wage_slopes: Floats

    @classmethod
    def of(cls, world: WorldParameters, markets: Markets) -> "Links":
        """At the base tariffs."""
        base, between_sources = markets.base, markets.elasticities.between_sources
        traded = np.flatnonzero(world.source_shares.any(axis=(0, 1))).astype(np.uint32)
        landed = at_border = np.moveaxis(world.source_shares, -1, 0).take(traded, axis=0)
        if world.base_tariffs is not None:
            at_border = landed / (1 + np.moveaxis(world.base_tariffs, -1, 0).take(traded, axis=0))
        trades = base.has_market[:, 2]
        weights = trades * (base.labor if base.labor[trades].any() else base.capital) if trades.any() else base.gdp
        # This makes the mean's gap about as steep in all wages as each country's own gap is in its own.
        slopes = trades * between_sources.mean()
        unsourced = np.where(landed.any(axis=-1), 0.0, 1.0)
        return cls(traded, landed, at_border, 1 - between_sources[traded], unsourced, weights / weights.sum(), slopes)

    def with_tariffs(self, flows: Flows, rises: Floats) -> "Links":
        """`rises` are (1 + τ)/(1 + τ⁰) − 1 on some flows that the base has."""
        if not len(rises):
            return self
        importers, exporters, goods = flows[0], flows[1], self.traded.searchsorted(flows[2])
        landed, at_border, appeal = self.landed.copy(), self.at_border.copy(), (1 + rises) ** self.power[goods]
        landed[goods, importers, exporters] *= appeal
        at_border[goods, importers, exporters] *= appeal / (1 + rises)
        return replace(self, landed=landed, at_border=at_border)
