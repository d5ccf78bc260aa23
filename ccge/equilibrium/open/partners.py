"""Where a solution's imports come from, and the tariff that each source pays."""

import numpy as np
import pandas as pd

from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.trade import Trade
from ccge.equilibrium.solution import Solution
from ccge.parameters.estimated import Parameters

UNNAMED = "Source not given"


def imports_by_partner(parameters: Parameters, solution: Solution) -> pd.DataFrame:
    """base_imports and imports at base prices, and tariff_revenue. Goods without known sources share a last row."""
    table = pd.DataFrame(columns=["base_imports", "imports", "tariff_revenue"], dtype=float).rename_axis("partner")
    if not parameters.description.partners or solution.scenario.closure != "open":
        return table
    trade, levers = Trade.of(parameters, solution.scenario), Levers.of(parameters, solution.scenario)
    (_, shares, rates), unknown = trade.by_partner(levers), 1.0 - trade.partner_shares.any(axis=0)
    landed = solution.imports / trade.border(levers).abroad
    rates = np.vstack([rates, levers.tariffs])
    values = np.vstack([shares, unknown]) * landed / (1 + rates)
    world = np.exp(solution.log_exchange_rate) * (1 + levers.world_prices)
    columns = np.vstack([trade.partner_shares, unknown]) * parameters.base.imports, values / world, values * rates
    names = pd.Index([*parameters.description.partners, UNNAMED], name="partner")
    table = pd.DataFrame(np.sum(columns, axis=2).T + 0.0, names, table.columns)
    return table if table["base_imports"].iloc[-1] > 0 else table.iloc[:-1]
