"""Tables that follow known cascaded CES cost functions exactly, written without the engine's own cost functions."""

from dataclasses import replace

import numpy as np

from ccge.outcome import parameters_of
from ccge.tables.stream_order import stream_order
from tests.synthetic import flow_table, synthetic_tables


def shares_at(base, gamma, order, prices):
    """(n + 2, n) cost shares at prices that are 1 in the base, by the textbook formulas."""
    shares = np.zeros_like(base)
    for j in range(base.shape[1]):
        first, *others = (i for i in order if base[i, j] > 0)
        cost, inside, shares[first, j] = prices[first], base[first, j], 1.0
        for i in others:
            inside += base[i, j]
            alpha, g = base[i, j] / inside, gamma[i, j]
            cost = (alpha * prices[i] ** g + (1 - alpha) * cost**g) ** (1 / g)
            share = alpha * (prices[i] / cost) ** g
            shares[:, j] *= 1 - share
            shares[i, j] = share
    return shares


def ces_tables(years, n=7, seed=0, noise=0.0, gamma=None):
    """Tables whose last year is the base, and the (n + 2, n) γ behind them. `noise` disturbs the earlier shares."""
    rng = np.random.default_rng(seed)
    tables = synthetic_tables(n, years, seed)
    codes, costs = list(tables.sectors.index), tables.flows[years[-1]].to_numpy()[:, :n]
    base, order = costs / costs.sum(axis=0), [n, n + 1, *stream_order(costs)]
    gamma = rng.uniform(-2, 1, base.shape) if gamma is None else np.broadcast_to(gamma, base.shape)
    flows = dict(tables.flows)
    for year in years[:-1]:
        shares = shares_at(base, gamma, order, (tables.prices[year] / tables.prices[years[-1]]).to_numpy())
        shares *= rng.lognormal(0, noise, shares.shape)
        flows[year] = flow_table(shares / shares.sum(axis=0), rng.uniform(500, 5000, n), codes)
    return replace(tables, flows=flows), gamma


def by_nest(model, matrix):
    """An (n + 2, n) matrix as a value an entry, 0 where an entry is no nest."""
    cascade = parameters_of(model).cascade
    return np.where(cascade.is_nest, matrix[cascade.sellers, cascade.buyers], 0)


def edited(tables, year, cells):
    """The tables with some of a year's cells, by (row, column), replaced."""
    flows = tables.flows[year].copy()
    for cell, value in cells.items():
        flows.loc[cell] = value
    return replace(tables, flows={**tables.flows, year: flows})
