"""A model under one scenario's assumptions, ready to take any vector of shocks."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import ScenarioError
from ccge.equilibrium.paper.investment import Euler, calibrate_euler
from ccge.equilibrium.prices import Prices, solve_prices
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario


def household_lambda(parameters: Parameters, scenario: Scenario) -> float:
    """The user's λ, else the estimate, else 0."""
    if scenario.household_elasticity is not None:
        return 1 - scenario.household_elasticity
    return parameters.description.household.slope if parameters.description.household else 0.0


def discount_factor(parameters: Parameters, scenario: Scenario) -> float:
    """β over the time between the periods."""
    return (1 + scenario.time_preference) ** -parameters.description.years


def euler_calibration(parameters: Parameters, scenario: Scenario) -> Euler:
    """The paper's closure at the scenario's rates, whether or not it holds."""
    survival = (1 - scenario.depreciation) ** parameters.description.years
    return calibrate_euler(
        parameters, household_lambda(parameters, scenario), discount_factor(parameters, scenario), survival
    )


def with_defaults(parameters: Parameters, scenario: Scenario) -> Scenario:
    """The scenario with its technology and closure named."""
    return replace(
        scenario,
        technology=scenario.technology or ("regularized" if parameters.past else "cobb-douglas"),
        investment=scenario.investment or ("fixed" if euler_calibration(parameters, scenario).failure else "euler"),
    )


def log_shocks(parameters: Parameters, scenario: Scenario) -> Floats:
    """(n,) Δln θ. A sector's own shock replaces its group's."""
    change = np.zeros(parameters.cascade.sectors)
    for group, size in scenario.groups.items():
        change[parameters.group(group)] = size
    for code, size in scenario.shocks.items():
        change[parameters.position(code)] = size
    return np.log1p(change / 100)


@dataclass(frozen=True, eq=False)
class Economy:
    """The parameters that a scenario picks. `euler` is None under the fixed closure."""

    parameters: Parameters
    scenario: Scenario
    gamma: Floats
    lambda_: float
    euler: Euler | None

    @classmethod
    def of(cls, parameters: Parameters, scenario: Scenario) -> "Economy":
        if not isinstance(scenario, Scenario):
            raise ScenarioError("Give a ccge.Scenario, such as ccge.Scenario(shocks={'211000': -20}).")
        scenario = with_defaults(parameters, scenario)
        euler = euler_calibration(parameters, scenario) if scenario.investment == "euler" else None
        if euler and euler.failure:
            raise ScenarioError(f"The euler closure is not available. {euler.failure} Use fixed investment.")
        gamma = parameters.gamma(str(scenario.technology), scenario.sigma)
        return cls(parameters, scenario, gamma, household_lambda(parameters, scenario), euler)

    def prices(self, log_productivity: Floats) -> Prices:
        """Equilibrium prices at the base wage and capital price."""
        return solve_prices(self.parameters.cascade, self.gamma, log_productivity, self.parameters.labels)

    @cached_property
    def cobb_douglas(self) -> "Economy":
        """The same economy with constant cost shares, against which a result is judged fragile."""
        return replace(self, gamma=np.zeros_like(self.gamma))

    @cached_property
    def price_weights(self) -> Floats:
        """(n,) the welfare lost to first order for each log point that a price rises."""
        return self._weighted(self.parameters.base.consumption, self.parameters.base.investment)

    @cached_property
    def first_order(self) -> Floats:
        """(n,) the welfare gained to first order for each log point of productivity, under any technology."""
        return self._weighted(*self.parameters.embodied_output)

    def _weighted(self, consumption: Floats, investment: Floats) -> Floats:
        if self.euler is None:
            return consumption + investment
        return consumption * (1 + self.euler.outlay_slope() / self.parameters.base.consumption.sum())
