"""Compiles or loads every loop before it is needed, so that no request waits for it and forks inherit it.

Each is run once on the smallest economy there is, which gives it the types that real ones do.
"""

import numpy as np

from ccge.equilibrium.anderson import History
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.newton import residual
from ccge.equilibrium.open.base import Base
from ccge.equilibrium.open.costs import CascadeCosts, Costs
from ccge.equilibrium.open.horizons import Elasticities
from ccge.equilibrium.open.markets import Border, Markets, PointAlone
from ccge.equilibrium.world.costs import UniformCosts
from ccge.equilibrium.world.inverse import WorldInverse
from ccge.equilibrium.world.links import Links
from ccge.equilibrium.world.markets import WorldPoint
from ccge.parameters.cascade import Cascade


def warm_up(whole: bool = True) -> None:
    """Unless it is to be `whole`, the loops that the first chart doesn't need are left until they are used."""
    cascade, none, one = Cascade.from_costs(np.ones((3, 1)), np.zeros(1, np.uint32)), np.zeros(1), np.ones(1)
    markets = _markets((), CascadeCosts(cascade, np.where(cascade.is_nest, 0.5, 0.0)))
    point = PointAlone(markets, _no_levers(markets), Border(none, one, none, none), markets.origin)
    History(1, point.gaps.size).move(point.unknowns, point.gaps)
    residual(point)
    if whole:
        cascade.leontief(cascade.shares, one)
        markets.sourcing(none).mix(none)
        markets.costs.evaluate(np.zeros((1, 3)), np.ones((1, 1)))
        _two_countries()


def _two_countries() -> None:
    shares, halves = np.full((1, 2, 2), 0.5), np.full(2, 0.5)
    links = Links(np.zeros(1, np.uint32), shares, shares, -np.ones(1), np.zeros((1, 2)), halves, halves)
    for gamma in (0.0, 0.5):
        markets = _markets((2,), UniformCosts(np.full((2, 3, 1), 1 / 3), gamma))
        point = WorldPoint(markets, _no_levers(markets), links, markets.origin)
    WorldInverse.by_country(point)(point.gaps)


def _markets(countries: tuple[int, ...], costs: Costs) -> Markets:
    one, two = np.ones((*countries, 1)), np.full(1, 2.0)
    base = Base(3 * one, one, one, one, one, np.ones((*countries, 3)))
    return Markets(base, costs, Elasticities(np.zeros(1), two, two, two, 0.0), 0.0)


def _no_levers(markets: Markets) -> Levers:
    none = np.zeros(markets.base.output.shape)
    return Levers(none, none, none, none, none, none > 0)
