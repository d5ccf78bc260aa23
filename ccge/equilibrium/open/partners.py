"""Where a solution's imports come from, and the tariff that each source pays."""

import numpy as np
import pandas as pd

from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.trade import Trade
from ccge.equilibrium.solution import Solution
from ccge.parameters.estimated import Parameters

UNNAMED = "Source not given"
COLUMNS = ["base_imports", "imports", "tariff_revenue"]


def imports_by_partner(trade: Trade, levers: Levers, solution: Solution) -> pd.DataFrame:
    """base_imports and imports at base prices, and tariff_revenue. Goods without known sources share a last row."""
    parameters, at_border = trade.parameters, trade.by_source(levers)[1] / (1 + levers.tariffs)
    values = at_border / at_border.sum(axis=0) * solution.imports
    world = np.exp(solution.log_exchange_rate + solution.log_world_prices)
    columns = parameters.source_shares * parameters.base.imports, values / world, values * levers.tariffs
    table = pd.DataFrame(np.sum(columns, axis=2).T + 0.0, _sources(parameters), COLUMNS)
    return table if table["base_imports"].iloc[-1] > 0 else table.iloc[:-1]


def tariff_rates(parameters: Parameters, levers: Levers) -> pd.DataFrame:
    """In percent, with a row a good and a column a source. A flow that the base doesn't have is a missing value."""
    flows = parameters.source_shares * parameters.base.imports > 0
    rates = np.where(flows, np.round(100 * levers.tariffs, 10) + 0.0, np.nan)
    return pd.DataFrame(rates.T, parameters.codes, _sources(parameters), "Float64").loc[:, flows.any(axis=1)]


def _sources(parameters: Parameters) -> pd.Index:
    partners = parameters.description.partners
    return pd.Index([*partners, UNNAMED if partners else "All sources"], name="partner")
