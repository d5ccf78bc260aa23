"""From a scenario to its closure's economy, and on to a solution with its warnings."""

from dataclasses import replace

from ccge.common.blas import one_blas_thread
from ccge.common.errors import ScenarioError
from ccge.equilibrium.caveats import of_the_estimate, table_jump
from ccge.equilibrium.economy import Economy
from ccge.equilibrium.household import household_lambda
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.base import Base
from ccge.equilibrium.open.economy import OpenEconomy
from ccge.equilibrium.paper.caveats import wild_euler
from ccge.equilibrium.paper.economy import PaperEconomy
from ccge.equilibrium.paper.investment import euler_calibration
from ccge.equilibrium.solution import Caveat, Solution
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario, closure_of


def with_defaults(parameters: Parameters, scenario: Scenario) -> Scenario:
    """The scenario with its closure, technology and investment named."""
    closure, investment = closure_of(scenario), scenario.investment
    if closure == "open" or (investment is None and euler_calibration(parameters, scenario).objection):
        investment = "fixed"
    technology = scenario.technology or ("regularized" if parameters.past else "cobb-douglas")
    return replace(scenario, closure=closure, technology=technology, investment=investment or "euler")


def economy_of(parameters: Parameters, scenario: Scenario) -> Economy:
    """Raises ScenarioError for an assumption that this economy can't support."""
    if not isinstance(scenario, Scenario):
        raise ScenarioError("Give a ccge.Scenario, such as ccge.Scenario(shocks={'211000': -20}).")
    scenario = with_defaults(parameters, scenario)
    euler = euler_calibration(parameters, scenario) if scenario.investment == "euler" else None
    if euler and euler.failure:
        raise ScenarioError(f"The euler closure is not available. {euler.failure} Use fixed investment.")
    gamma, lambda_ = parameters.gamma(str(scenario.technology), scenario.sigma), household_lambda(parameters, scenario)
    if scenario.closure == "open":
        return OpenEconomy(parameters, scenario, gamma, lambda_, Base.of(parameters))
    return PaperEconomy(parameters, scenario, gamma, lambda_, euler)


@one_blas_thread()
def solve_scenario(parameters: Parameters, scenario: Scenario) -> Solution:
    """The solution, whose scenario names the assumptions that were used."""
    economy = economy_of(parameters, scenario)
    levers = Levers.of(parameters, scenario)
    solution = economy.solve(levers)
    found = [*economy.caveats(levers, solution), table_jump(parameters, solution)]
    return replace(solution, caveats=(*filter(None, found), *standing_caveats(parameters, scenario)))


def standing_caveats(parameters: Parameters, scenario: Scenario) -> list[Caveat]:
    """The warnings that any result under these assumptions carries, a ranking as much as a scenario."""
    scenario = with_defaults(parameters, scenario)
    return [*filter(None, [wild_euler(parameters, scenario)]), *of_the_estimate(parameters, scenario)]
