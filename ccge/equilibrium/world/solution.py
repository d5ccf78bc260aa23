"""A solved world, as plain data that is small enough to cache."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.open import accounts
from ccge.equilibrium.solution import Caveat
from ccge.equilibrium.world.markets import WorldPoint
from ccge.parameters.world import WorldParameters
from ccge.scenario import Scenario


@dataclass(frozen=True, eq=False)
class WorldSolution:
    """Prices and amounts are in the world's currency.

    by_country: figures (countries,) by name. exports_to (importer, exporter). The other arrays are (countries, n).
    residuals: the largest gap of any country in each market, and in its budget, as a share of that country's GDP.
    """

    scenario: Scenario
    by_country: Mapping[str, Floats]
    log_productivity: Floats
    log_prices: Floats
    log_buyer_prices: Floats
    output: Floats
    labor: Floats
    imports: Floats
    exports: Floats
    exports_to: Floats
    iterations: int
    price_residual: float
    residuals: Mapping[str, float]
    caveats: tuple[Caveat, ...] = ()


def solution_at(
    world: WorldParameters, scenario: Scenario, point: WorldPoint, labor_shares: Floats, passes: int
) -> WorldSolution:
    wages, prices, moved = point.wages, np.exp(point.log_world_prices), point.levers.any()
    imports, exports = point.imports * wages[:, None], point.goods.exports * wages[:, None]
    base_imports = world.trade.reshape(len(wages), -1) @ prices.ravel() / wages
    by_country = {
        "gdp": world.gdp,
        "welfare_gain": point.gain,
        "real_gdp": accounts.real_gdp(point, point.import_quantities, base_imports) if moved else np.ones_like(wages),
        "real_wage": np.exp(-point.totals.log_index),
        "wage": wages,
        "price_index": np.exp(point.totals.log_index) * wages,
        "capital_stock": np.exp(point.log_k),
        "tariff_revenue": accounts.tariff_revenue(point) * wages - world.duties if moved else 0 * wages,
        "tax_revenue": accounts.tax_revenue(point) * wages,
        "imports": imports.sum(axis=1),
        "exports": exports.sum(axis=1),
    }
    return WorldSolution(
        scenario,
        by_country,
        log_productivity=point.levers.log_productivity,
        log_prices=np.where(world.output > 0, point.log_world_prices, 0),
        log_buyer_prices=point.goods.log_buyer_prices - point.log_e[:, None],
        output=point.goods.output * wages[:, None],
        labor=labor_shares * point.goods.costs,
        imports=imports,
        exports=exports,
        exports_to=point.exports_to,
        iterations=passes,
        price_residual=point.price_residual,
        residuals={name: float(gaps.max()) for name, gaps in accounts.residuals(point).items()},
    )
