"""Solve one scenario: prices, then final demand, then output, then the warnings."""

from dataclasses import dataclass

from ccge.common.aliases import Floats
from ccge.equilibrium.caveats import Caveat, caveats
from ccge.equilibrium.paper.economy import Economy, log_shocks
from ccge.equilibrium.paper.welfare import Demand, Supply, final_demand, supply
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Solution:
    """A solved scenario as plain data of a few values a sector, small enough to cache."""

    scenario: Scenario
    log_prices: Floats
    demand: Demand
    supply: Supply
    iterations: int
    price_residual: float
    caveats: tuple[Caveat, ...]


def solve_scenario(parameters: Parameters, scenario: Scenario, cobb_douglas: Solution | None = None) -> Solution:
    """The solution, whose scenario names the technology and closure that were used.

    The warnings need the same scenario under Cobb-Douglas. A caller who has that spares them a solve.
    """
    economy = Economy.of(parameters, scenario)
    shocks = log_shocks(parameters, scenario)
    prices = economy.prices(shocks)
    demand = final_demand(economy, prices)
    made = supply(economy, prices, demand)
    found = caveats(economy, shocks, demand, made.output, cobb_douglas.demand if cobb_douglas else None)
    return Solution(economy.scenario, prices.log_prices, demand, made, prices.iterations, prices.residual, found)
