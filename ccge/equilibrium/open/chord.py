"""The open economy for many cases at once, with the Jacobian of the base."""

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.equations import GROWTH
from ccge.equilibrium.open.jacobian import Inverse
from ccge.equilibrium.open.markets import Markets, PointAlone
from ccge.equilibrium.open.records import Goods
from ccge.equilibrium.open.trade import Trade
from ccge.equilibrium.prices import RUNAWAY


class OpenChord:
    def __init__(self, markets: Markets, trade: Trade, inverse: Inverse) -> None:
        self.markets, self.trade, self.inverse, self.base = markets, trade, inverse, markets.origin

    def step(self, unknowns: Floats, cases: Levers) -> tuple[Floats, Floats]:
        gaps = PointAlone(self.markets, cases, self.trade.border(cases), unknowns).gaps
        return unknowns - self.inverse(gaps), np.abs(gaps).max(axis=1)

    def gains(self, unknowns: Floats, cases: Levers) -> Floats:
        log_prices, growth = Goods(*self.markets.production(cases, unknowns)).log_prices, unknowns[:, GROWTH]
        sound = (growth > -1) & (np.abs(log_prices).max(axis=1) <= RUNAWAY)
        return np.where(sound, self.markets.base.budget * growth + 0.0, np.nan)
