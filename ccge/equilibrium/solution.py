"""A solved scenario, the same in form under both closures."""

from collections.abc import Mapping
from dataclasses import dataclass

from ccge.common.aliases import Floats
from ccge.scenario import Scenario


@dataclass(frozen=True)
class Caveat:
    """A reason to doubt a result. docs/python.md lists each `kind`. `sectors` holds codes.

    A `minor` one can hardly change this answer.
    """

    kind: str
    message: str
    sectors: tuple[str, ...] = ()
    minor: bool = False


@dataclass(frozen=True, eq=False)
class Solution:
    """Plain data of a few values a sector, small enough to cache. Arrays are (n,); amounts are values, in wages.

    log_first_prices: what buyers pay before the price of capital and the exchange rate adjust.
    real_gdp, capital_income: over their base.
    imports: at the border, before tariffs.
    residuals: each market's gap, and that of Walras's law, as shares of GDP.
    """

    scenario: Scenario
    welfare_gain: float
    benefit: float
    real_gdp: float
    log_prices: Floats
    log_buyer_prices: Floats
    log_first_prices: Floats
    log_world_prices: Floats
    output: Floats
    labor: Floats
    capital: Floats
    imports: Floats
    exports: Floats
    iterations: int
    price_residual: float
    residuals: Mapping[str, float]
    log_capital_price: float = 0.0
    log_exchange_rate: float = 0.0
    log_capital_stock: float = 0.0
    capital_income: float = 1.0
    tariff_revenue: float = 0.0
    tax_revenue: float = 0.0
    investment_change: float = 0.0
    caveats: tuple[Caveat, ...] = ()
