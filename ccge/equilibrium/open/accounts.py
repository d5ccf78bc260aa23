"""What a solved point adds up to: revenue, capital's income, real GDP, and the checks of its accounts."""

from typing import Any

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.household import fisher
from ccge.equilibrium.open.markets import MARKETS, Point


def tariff_revenue(point: Point) -> Any:
    return np.vecdot(point.landed, 1 - point.goods.abroad) + 0.0


def tax_revenue(point: Point) -> Any:
    return np.vecdot(point.levers.taxes, _after_tax(point)) + 0.0


def capital_income(point: Point) -> Any:
    """r k K, and the rent or loss Π that rising marginal costs leave."""
    rents = np.where(point.markets.slope > 0, _after_tax(point) - point.goods.costs, 0).sum(axis=-1)
    return np.exp(point.log_r + point.log_k) * point.markets.base.capital + rents


def real_gdp(point: Point, import_quantity: Any, imports_at_new_prices: Any) -> Any:
    """The Fisher quantity index of consumption, F′ and exports, less imports at the border.

    It takes the new imports at base prices, and the base imports at new prices, as those depend on their sources.
    """
    base, prices = point.markets.base, np.exp(point.goods.log_prices)
    final = point.goods.budget_shares * point.totals.budget[..., None] + point.goods.fixed
    at_base_prices = (final / point.goods.buyer_prices + point.goods.exports / prices).sum(axis=-1) - import_quantity
    value = (final + point.goods.exports - point.imports).sum(axis=-1)
    base_at_new = (point.goods.buyer_prices * (base.consumption + base.fixed) + prices * base.exports).sum(axis=-1)
    laspeyres, paasche = at_base_prices / base.gdp, value / (base_at_new - imports_at_new_prices)
    return fisher(laspeyres, paasche)


def residuals(point: Point) -> dict[str, Any]:
    """The gap in each market, and in the household's budget, which is not imposed. They are shares of GDP."""
    base, borrowed = point.markets.base, np.exp(point.log_e) * point.markets.base.deficit
    income = base.labor + capital_income(point) + borrowed + tariff_revenue(point) + tax_revenue(point)
    gaps = (
        point.uses[..., -2] - base.labor,
        point.uses[..., -1] / np.exp(point.log_r) - np.exp(point.log_k) * base.capital,
        point.totals.paid - point.totals.received,
    )
    found = {
        name: gap
        for place, (name, gap) in enumerate(zip(MARKETS, gaps, strict=True))
        if base.has_market[..., place].any()
    }
    found["walras"] = point.totals.budget + point.goods.fixed.sum(axis=-1) - income
    return {name: np.abs(gap) / base.gdp for name, gap in found.items()}


def _after_tax(point: Point) -> Floats:
    return point.goods.output / (1 + point.levers.taxes)
