"""The paper's closure as an `Economy`: prices first, then final demand, then output."""

from dataclasses import dataclass
from functools import cached_property

from ccge.common.aliases import Floats
from ccge.common.errors import UNSOLVED
from ccge.equilibrium.batch import Chord
from ccge.equilibrium.caveats import NO_BENCHMARK, fragile
from ccge.equilibrium.economy import Economy
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.paper.caveats import fixed_trade
from ccge.equilibrium.paper.chord import PaperChord
from ccge.equilibrium.paper.investment import Euler
from ccge.equilibrium.paper.welfare import Demand, final_demand, real_gdp, supply
from ccge.equilibrium.prices import Prices, solve_prices
from ccge.equilibrium.solution import Caveat, Solution


@dataclass(frozen=True, eq=False)
class PaperEconomy(Economy):
    """`euler` is None under fixed investment."""

    euler: Euler | None

    def prices(self, levers: Levers) -> Prices:
        """Equilibrium prices at the base wage and capital price."""
        return solve_prices(self.parameters.cascade, self.gamma, levers.log_productivity, self.parameters.labels)

    def solve(self, levers: Levers) -> Solution:
        prices = self.prices(levers)
        demand = final_demand(self, self.euler, prices)
        made = supply(self, prices, demand)
        return Solution(
            self.scenario,
            welfare_gain=demand.welfare_gain,
            benefit=demand.benefit,
            real_gdp=real_gdp(self, prices, demand) if levers.any() else 1.0,
            log_prices=prices.log_prices,
            log_buyer_prices=prices.log_prices,
            log_first_prices=prices.log_prices,
            log_world_prices=levers.world_prices,
            output=made.output,
            labor=made.labor,
            capital=made.capital,
            imports=self.parameters.base.imports,
            exports=self.parameters.exports,
            iterations=prices.iterations,
            price_residual=prices.residual,
            residuals=made.residuals,
            investment_change=demand.investment_change,
        )

    def gain(self, levers: Levers) -> float:
        return self._demand(levers).welfare_gain

    def first_order(self, cases: Levers) -> Floats:
        return cases.log_productivity @ self.weights

    def caveats(self, levers: Levers, solution: Solution) -> list[Caveat | None]:
        weights = None if self.euler else self.weights
        return [self._fragile(levers, solution), *fixed_trade(self.parameters, levers, solution, weights)]

    def chord(self) -> Chord:
        return PaperChord(self.parameters, self.gamma, self.lambda_, self.euler)

    @cached_property
    def weights(self) -> Floats:
        """(n,) the welfare gained to first order for each log point of productivity, under any technology."""
        consumption, investment = self.parameters.embodied_output
        if self.euler is None:
            return consumption + investment
        return consumption * (1 + self.euler.outlay_slope() / self.parameters.base.consumption.sum())

    def _demand(self, levers: Levers) -> Demand:
        return final_demand(self, self.euler, self.prices(levers))

    def _fragile(self, levers: Levers, solution: Solution) -> Caveat | None:
        """Further from Cobb-Douglas than the sum of the shocks' absolute first-order effects."""
        if not self.gamma.any():
            return None
        try:
            other = self.cobb_douglas._demand(levers)
        except UNSOLVED:
            return NO_BENCHMARK
        gaps = {
            "welfare gain": solution.welfare_gain - other.welfare_gain,
            "benefit": solution.benefit - other.benefit,
        }
        scale = float(abs(self.weights * levers.log_productivity).sum())
        return fragile(self.parameters, gaps, scale, "shocks' whole first-order effect")
