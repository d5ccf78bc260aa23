"""The price test: does the model pass changes in costs on to prices as a later year did?

It gets that year's wage and price of capital, and the open closure its world prices too. Productivity stays put. The
score is 1 − var(error) / var(observed) of log prices, weighted by base output: 1 is perfect, and 0 is no better than
saying that all prices move alike.
"""

from contextlib import suppress

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import UNSOLVED
from ccge.equilibrium import with_defaults
from ccge.equilibrium.prices import solve_prices
from ccge.equilibrium.sourcing import Sourcing
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario
from ccge.tables.data import Tables
from ccge.tables.periods import log_price_change


def prices_explained(
    parameters: Parameters, tables: Tables, target: str, log_productivity: Floats | None = None
) -> dict[str, float]:
    """The default technology's score by closure. `open` is left out without world prices for both years."""
    base, scores = parameters.periods[-1], {}
    observed = log_price_change(tables.prices, parameters.input_codes, base, target)
    landed = log_price_change(tables.world_prices, parameters.codes, base, target)
    sourcing = {} if landed is None else {"open": Sourcing(parameters.import_shares, Scenario.armington, landed)}
    if observed is None or not variance(observed[:-2], parameters.base.output) > 1e-20:
        return {}
    for closure, imports in ({"paper": None} | sourcing).items():
        with suppress(*UNSOLVED):
            predicted = predicted_prices(parameters, observed[-2:], imports, log_productivity)
            scores[closure] = explained(observed[:-2], predicted, parameters.base.output)
    return scores


def predicted_prices(
    parameters: Parameters, log_factor_prices: Floats, imports: Sourcing | None, log_productivity: Floats | None = None
) -> Floats:
    """(n,) log home prices under the default technology."""
    gamma = parameters.gamma(str(with_defaults(parameters, Scenario()).technology))
    shocks = np.zeros(len(parameters.codes)) if log_productivity is None else log_productivity
    factors = log_factor_prices.tolist()
    return solve_prices(parameters.cascade, gamma, shocks, parameters.labels, factors, imports).log_prices


def explained(observed: Floats, predicted: Floats, weights: Floats) -> float:
    return 1 - variance(observed - predicted, weights) / variance(observed, weights)


def variance(values: Floats, weights: Floats) -> float:
    return float(np.average((values - np.average(values, weights=weights)) ** 2, weights=weights))
