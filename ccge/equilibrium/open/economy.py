"""The open economy as an `Economy`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import UNSOLVED
from ccge.equilibrium.batch import Chord
from ccge.equilibrium.caveats import NO_BENCHMARK, fragile, negative_output
from ccge.equilibrium.economy import Economy
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.caveats import FIXED_DEMAND, NOT_UNIQUE, idle_levers
from ccge.equilibrium.open.chord import OpenChord
from ccge.equilibrium.open.markets import MARKETS, Markets
from ccge.equilibrium.open.solver import Solver
from ccge.equilibrium.open.trade import Trade
from ccge.equilibrium.solution import Caveat, Solution

NUDGE = 1e-6  # In log points: the size of the largest lever where the gain's derivative is taken as a difference.


@dataclass(frozen=True, eq=False)
class OpenEconomy(Economy):
    trade: Trade

    @cached_property
    def markets(self) -> Markets:
        return Markets(self.parameters, self.gamma, self.lambda_, self.trade)

    def solve(self, levers: Levers) -> Solution:
        parameters, solver = self.parameters, Solver(self.markets)
        first = solver.first_prices(levers)
        point = solver.solve(levers, np.append(first, [0, 0]))
        demand, border = point.demand, point.border
        landed, costs = demand.mix.imported * point.spending, point.output * border.untaxed
        labor, capital = (share * costs for share in parameters.cascade.factor_shares(point.shares))
        tariffs, taxes = float(landed @ (1 - border.abroad)), float(levers.taxes @ costs)
        wages, profits = parameters.factor_incomes
        income = wages + np.exp(demand.log_r) * profits + np.exp(demand.log_e) * self.trade.deficit + tariffs + taxes
        gaps = {MARKETS[k]: point.gaps[k] for k in self.markets.present[0]}
        gaps["walras"] = point.budget + demand.fixed.sum() - income
        gain = float(self.markets.gain(demand, point.budget)) if levers.any() else 0.0
        return Solution(
            self.scenario,
            welfare_gain=gain,
            benefit=gain,
            log_prices=demand.log_prices,
            log_buyer_prices=demand.mix.log_prices,
            log_first_prices=self.trade.sourcing(border).mix(first).log_prices,
            output=point.output,
            labor=labor,
            capital=capital,
            imports=landed * border.abroad,
            exports=demand.exports,
            iterations=solver.passes,
            price_residual=float(np.abs(point.price_gaps).max()),
            residuals={name: float(abs(gap) / parameters.gdp) for name, gap in gaps.items()},
            log_capital_price=float(demand.log_r),
            log_exchange_rate=float(demand.log_e),
            tariff_revenue=tariffs + 0.0,
            tax_revenue=taxes + 0.0,
        )

    def gain(self, levers: Levers) -> float:
        if not levers.any():
            return 0.0
        point = Solver(self.markets).solve(levers)
        return float(self.markets.gain(point.demand, point.budget))

    def first_order(self, cases: Levers) -> Floats:
        """It depends on the technology here, through the terms of trade."""
        logs = [cases.log_productivity, *map(np.log1p, list(vars(cases).values())[1:])]
        size = np.abs(np.hstack(logs)).max(axis=1, keepdims=True).clip(min=1e-300)
        return self.gains(Levers(*(each / size * NUDGE for each in logs))).values / NUDGE * size[:, 0]

    def caveats(self, levers: Levers, solution: Solution) -> list[Caveat | None]:
        return [
            self._fragile(levers, solution) or (NOT_UNIQUE if levers.any() and not self.markets.concave else None),
            negative_output(self.parameters, solution, FIXED_DEMAND),
            idle_levers(self.parameters, solution),
        ]

    def chord(self) -> Chord:
        return OpenChord(self.markets)

    def _fragile(self, levers: Levers, solution: Solution) -> Caveat | None:
        """Further from Cobb-Douglas than all that the levers move at base quantities.

        A gain close to what productivity and world prices are worth at those quantities is spared the second solve.
        """
        base, border, exports = self.parameters.base, self.trade.border(levers), self.trade.exports
        moves = np.abs([levers.log_productivity, np.log1p(levers.taxes), border.log_landed, border.log_rival])
        scale = float((moves * [base.output, base.output, base.imports, exports]).sum())
        direct = base.output @ levers.log_productivity + (exports - base.imports) @ np.log1p(levers.world_prices)
        if not self.gamma.any() or abs(self.parameters.tidy(float(solution.welfare_gain - direct))) <= scale / 2:
            return None
        try:
            other = self.cobb_douglas.gain(levers)
        except UNSOLVED:
            return NO_BENCHMARK
        gaps = {"welfare gain": solution.welfare_gain - other}
        return fragile(self.parameters, gaps, scale, "levers' whole direct effect")
