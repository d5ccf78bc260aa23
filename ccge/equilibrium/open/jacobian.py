"""The derivatives of the open economy's gaps in its unknowns, and their inverse.

They are exact for one economy. For the countries of a world each has its own matrix, with the others held still.
"""

from collections.abc import Callable

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.newton import BlockInverse
from ccge.equilibrium.open.equations import (
    AGGREGATES,
    CAPITAL,
    GROWTH,
    LABOR,
    LOG_E,
    LOG_K,
    LOG_R,
    STAND_INS,
    STOCK,
    TRADE,
)
from ccge.equilibrium.open.markets import Point


class Inverse:
    """Solves the linear equations at a point: prices are eliminated first, then output, and last the aggregates."""

    def __init__(self, matrix: Floats) -> None:
        n = (matrix.shape[-1] - AGGREGATES) // 2
        solve = np.linalg.inv(matrix[..., :n, :n]).__matmul__
        self.core = _bordered(solve, matrix[..., : 2 * n, : 2 * n], n)
        self.whole = _bordered(self.core, matrix, 2 * n)

    def __call__(self, gaps: Floats) -> Floats:
        """The move in all unknowns that would open these gaps, for one economy. They may have a row a case."""
        return self.whole(gaps[:, None])[:, 0] if gaps.ndim == 1 else self.whole(gaps.T).T

    def before_aggregates(self, unknowns: Floats) -> Floats:
        """About where a solution's prices and output would be, had the aggregates stayed at their base."""
        return unknowns[:-AGGREGATES] + self.whole.followers @ unknowns[-AGGREGATES:]

    def at_fixed_aggregates(self, gaps: Floats) -> Floats:
        """The same for prices and output alone."""
        return self.core(gaps[..., None])[..., 0]


def _bordered(first: Callable[[Floats], Floats], matrix: Floats, size: int) -> BlockInverse:
    return BlockInverse(first, matrix[..., :size, size:], matrix[..., size:, :size], matrix[..., size:, size:])


def jacobian(point: Point, export_demand: Floats) -> Floats:
    """(2n + 4, 2n + 4), a row a gap. `export_demand` is the elasticity that each good's exports face."""
    markets, goods, totals, n = point.markets, point.goods, point.totals, point.goods.output.shape[-1]
    base, levels, diagonal = markets.base, slice(n, 2 * n), np.arange(n)
    shares, substitution = markets.costs.slopes(point.log_input_prices, goods.costs)
    paid, received = (
        np.where(base.has_market[..., 2], each, 1.0)[..., None] for each in (totals.paid, totals.received)
    )
    per_sale = np.divide(1, goods.unit_value * goods.steepness, out=np.zeros_like(goods.output), where=base.produced)
    factor_use = np.where(base.has_market[..., :2], point.uses[..., -2:], 1.0)

    def when_spending(more: Floats) -> Floats:
        """The gaps' response to columns (n + 2, any) of more spending on each input."""
        response = np.zeros((*more.shape[:-2], 2 * n + AGGREGATES, more.shape[-1]))
        response[..., levels, :] = (per_sale * goods.home)[..., None] * more[..., :n, :]
        response[..., LABOR:TRADE, :] = more[..., n:, :] / factor_use[..., None]
        response[..., TRADE:STOCK, :] = (goods.imported * goods.abroad / paid)[..., None, :] @ more[..., :n, :]
        return response

    by_input_price = when_spending(_with_final_demand(point, substitution))
    by_input_price[..., :n, :] = shares.swapaxes(-1, -2)
    by_input_price[..., CAPITAL, -1] -= 1
    by_input_price[..., STOCK, :n] = np.expand_dims(markets.capital_supply, -1) * _investment_weights(point)
    by_input_price[..., STOCK, -1] = -markets.capital_supply

    # Buyers switch to imports, and foreigners away from exports, as a home price rises against foreign currency.
    switching = goods.spending * goods.imported * goods.home * (markets.elasticities.armington - 1)
    sales_lost = per_sale * (switching + goods.exports * export_demand)
    balance_lost = switching * goods.abroad / paid + goods.exports * export_demand / received

    by_price = by_input_price[..., :n] * goods.home[..., None, :]
    own_value = per_sale * (goods.exports - goods.demanded_scale * goods.unit_value)
    by_price[..., n + diagonal, diagonal] += own_value - sales_lost
    by_price[..., TRADE, :] += balance_lost - goods.exports / received
    by_costs = when_spending(shares)

    matrix = np.empty((*point.unknowns.shape, point.unknowns.shape[-1]))
    matrix[..., :n] = by_price + by_costs * goods.costs[..., None, :]
    matrix[..., levels] = by_price * markets.slope[..., None, :]
    matrix[..., levels] += by_costs * goods.marginal_costs[..., None, :]
    matrix[..., np.arange(2 * n), np.arange(2 * n)] -= 1

    final = np.zeros((*point.log_input_prices.shape, 2))
    final[..., :n, 0] = goods.budget_shares * (base.budget * np.exp(totals.log_index))[..., None]
    final[..., :n, 1] = goods.buyer_prices * base.investment * np.exp(point.log_k)[..., None]
    matrix[..., [GROWTH, LOG_K]] = when_spending(final)
    matrix[..., CAPITAL, LOG_K] -= 1
    matrix[..., STOCK, LOG_K] += 1
    matrix[..., LOG_R] = by_input_price[..., -1]

    borrowed = np.exp(point.log_e) * base.deficit
    matrix[..., LOG_E] = np.matvec(by_input_price[..., :n], goods.imported)
    matrix[..., levels, LOG_E] += sales_lost
    matrix[..., TRADE, LOG_E] -= balance_lost.sum(axis=-1) + borrowed / np.where(borrowed > 0, received.T, paid.T)[0]

    for place, stand_in in enumerate(STAND_INS):
        unit = np.arange(-2 * n - AGGREGATES, 0) == stand_in
        row = matrix[..., 2 * n + place, :]
        row[...] = np.where(base.has_market[..., place, None], row, unit)
    return matrix


def _with_final_demand(point: Point, substitution: Floats) -> Floats:
    """How all spending on each input follows log prices: firms' `substitution`, with households' and F′ added to it."""
    n, lambda_ = point.goods.spending.shape[-1], point.markets.lambda_
    consumption = point.goods.budget_shares * point.totals.budget[..., None]
    substitution[..., :n, :n] += (1 - lambda_) * consumption[..., None] * point.goods.budget_shares[..., None, :]
    substitution[..., np.arange(n), np.arange(n)] += lambda_ * consumption + point.goods.fixed
    return substitution


def _investment_weights(point: Point) -> Floats:
    """The derivative of ln P_G in each log price."""
    shares = point.markets.base.investment_shares
    weights = shares * point.goods.buyer_prices / point.totals.investment_price[..., None]
    return np.where(shares.any(axis=-1, keepdims=True), weights, point.goods.budget_shares)
