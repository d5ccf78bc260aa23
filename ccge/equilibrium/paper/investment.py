"""The two investment closures.

`fixed` keeps investment quantities. `euler` is the paper's: the price of capital s follows the cost of living I, and
the volume J follows s with an elasticity η that the two periods calibrate:

    J₀ = K₁ − (1 − δ) K₀    s₀ = G₀ / J₀    s₁ = (s₀ / (β I₀) − 1) / (1 − δ)    J₁ = G₁ / s₁
    η = ((J₁ − J₀) / J₀) / ((s₁ − s₀) / s₀)
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ccge.common.errors import NoEquilibriumError
from ccge.common.text import number, percent
from ccge.equilibrium.household import household_lambda, log_price_index
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario

TAME = (0.5, 2.0)


@dataclass(frozen=True)
class Euler:
    """The calibration. A value that the tables leave undefined is None; `failure` is None where the closure holds.

    `leverage` is the welfare that an equal small rise in all prices costs, over what it costs under `fixed`.
    """

    survival: float
    j0: float | None = None
    s0: float | None = None
    s1: float | None = None
    j1: float | None = None
    eta: float | None = None
    failure: str | None = None
    leverage: float | None = None

    @property
    def objection(self) -> str | None:
        """Why it is not the default, if it is not: it fails, or it holds but is not tame."""
        if self.leverage is None or TAME[0] <= self.leverage <= TAME[1]:
            return self.failure
        return (
            f"On these tables it makes a general rise in prices cost {number(self.leverage, 2)} times what it does "
            f"with fixed investment, and only {TAME[0]:g} to {TAME[1]:g} times is credible."
        )

    def outlay_change(self, log_index: float) -> float:
        """The change in total investment outlay when the cost of living moves to exp(log_index)."""
        s1, j1, slope = self._curve()
        price_change = math.expm1(log_index) * (s1 + 1 / self.survival)
        volume = j1 + slope * price_change
        if s1 + price_change <= 0 or volume <= 0:
            what = "price of capital" if s1 + price_change <= 0 else "volume of investment"
            raise NoEquilibriumError(
                f"Under the euler closure, a change of {percent(math.expm1(log_index), signed=True)} in the cost of "
                f"living takes the {what} to zero or below. Try a smaller shock, or fixed investment."
            )
        return price_change * (volume + s1 * slope)

    def outlay_slope(self) -> float:
        """The derivative of `outlay_change` at the base."""
        s1, j1, slope = self._curve()
        return (s1 + 1 / self.survival) * (j1 + s1 * slope)

    def _curve(self) -> tuple[float, float, float]:
        assert self.j0 and self.s0 and self.s1 and self.j1 and self.eta
        return self.s1, self.j1, self.eta * self.j0 / self.s0


def discount_factor(parameters: Parameters, scenario: Scenario) -> float:
    """β over the time between the periods."""
    return (1 + scenario.time_preference) ** -parameters.description.years


def euler_calibration(parameters: Parameters, scenario: Scenario) -> Euler:
    """The paper's closure at the scenario's rates, whether or not it holds."""
    lambda_, discount = household_lambda(parameters, scenario), discount_factor(parameters, scenario)
    survival = (1 - scenario.depreciation) ** parameters.description.years
    if parameters.past is None:
        return Euler(survival, failure="It needs two periods, and this economy has one year only.")
    past, consumption = parameters.past, parameters.base.consumption
    capital_income, investment = past.totals
    index = np.exp(log_price_index(consumption / consumption.sum(), past.log_prices[:-2], lambda_))
    with np.errstate(all="ignore"):
        j0 = parameters.factor_incomes[1] - survival * capital_income / np.exp(past.log_prices[-1])
        s0 = investment / j0
        s1 = (s0 / (discount * index) - 1) / survival
        j1 = parameters.base.investment.sum() / s1
        eta = ((j1 - j0) / j0) / ((s1 - s0) / s0)
    conditions = (
        ("the first period's net capital formation", j0, 1),
        ("the first period's price of capital", s0, 1),
        ("the base price of capital", s1, 1),
        ("the base volume of investment", j1, 1),
        ("the price elasticity of investment", eta, -1),
    )
    failures = (
        f"These tables put {what} at {number(value, 2) if np.isfinite(value) else 'no finite value'}, "
        f"and it must be {'positive' if sign > 0 else 'negative'}."
        for what, value, sign in conditions
        if not 0 < sign * value < math.inf
    )
    j0, s0, s1, j1, eta = (float(value) if np.isfinite(value) else None for _, value, _ in conditions)
    euler = Euler(survival, j0, s0, s1, j1, eta, next(failures, None))
    if euler.failure:
        return euler
    budget = consumption.sum()
    return replace(euler, leverage=float((budget + euler.outlay_slope()) / (budget + parameters.base.investment.sum())))
