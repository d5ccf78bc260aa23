"""Solves one open economy: prices, output and the four aggregates together."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import CcgeError, ConvergenceError, NoEquilibriumError
from ccge.common.text import percent
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.newton import NUDGE, TOLERANCE, Newton, S, in_stages
from ccge.equilibrium.open.equations import AGGREGATES
from ccge.equilibrium.open.jacobian import Inverse, jacobian
from ccge.equilibrium.open.markets import Border, Markets, PointAlone
from ccge.equilibrium.open.supply import log_wedge
from ccge.equilibrium.open.trade import Trade
from ccge.equilibrium.prices import RUNAWAY, runaway, solve_prices

PATIENCE, MEMORY = 5, 12
SHORTEST_STAGE = {True: 1e-3, False: 0.03}  # By whether costs are concave. If not, the path mostly ends in a fold.
MOST_PASSES = 1_200
FIRST_ROUND_TOLERANCE = 1e-9
CORNER = 20  # One factor's price has fallen by this much against the other's, and is on its way to 0.
NO_CONSUMPTION = (
    "No equilibrium exists: at these prices investment and the trade balance take up all of the economy's labor and "
    "capital, and leave nothing for consumption. Try smaller changes."
)


def inverse_at(point: PointAlone) -> Inverse:
    return Inverse(jacobian(point, point.markets.elasticities.export_demand))


@dataclass(frozen=True, eq=False)
class _FirstRound:
    """The equations of prices and output alone, while the aggregates stay at their base."""

    point: PointAlone

    @property
    def unknowns(self) -> Floats:
        return self.point.unknowns[:-AGGREGATES]

    @cached_property
    def gaps(self) -> Floats:
        return self.point.gaps[:-AGGREGATES]

    @property
    def close_enough(self) -> bool:
        return bool(np.abs(self.gaps).max() < FIRST_ROUND_TOLERANCE)

    def inverse(self) -> Callable[[Floats], Floats]:
        return inverse_at(self.point).at_fixed_aggregates


class Solver:
    """Solves cases of one economy, and counts its passes through the nests."""

    def __init__(self, markets: Markets, trade: Trade, base_inverse: Callable[[], Inverse]) -> None:
        self.markets, self.trade, self.base_inverse, self.passes = markets, trade, base_inverse, 0
        self.concave = bool(trade.gamma.max() <= 1)

    def solve(self, levers: Levers, guess: Floats | None = None, tolerance: float = TOLERANCE) -> PointAlone:
        """Raises NoEquilibriumError or ConvergenceError. `guess` is the unknowns of a nearby solution."""
        newton, origin = Newton(inverse_at, PATIENCE, MEMORY, tolerance), self.markets.origin
        border = self.trade.border(levers)
        if not levers.any():
            return self._at(levers, border, origin)
        start = self._first_order(levers, border) if guess is None else guess
        point = newton.solve(partial(self._at, levers, border), start, self.base_inverse())
        if point is None:
            done, point = self._in_stages(newton, self._at, levers, origin)
            if point is None or (done < 1 and point.totals.budget > 0):
                raise self._diagnosis("Labor, capital and trade can't be brought into balance", levers, point)
        if not point.totals.budget > 0:
            raise NoEquilibriumError(NO_CONSUMPTION)
        if np.abs(point.goods.log_prices).max() > RUNAWAY:
            raise runaway(point.goods.log_prices, self.trade.parameters.labels)
        return point

    def first_prices(self, solution: PointAlone) -> Floats:
        """ln P where prices and output have settled, but r = e = k = 1 and real consumption is as it was."""
        levers, border = solution.levers, solution.border
        if not self.markets.slope.any() or not levers.any():
            return self._cost_prices(levers, border)
        newton, inverse = Newton(_FirstRound.inverse, PATIENCE, MEMORY, FIRST_ROUND_TOLERANCE), self.base_inverse()
        start = inverse.before_aggregates(solution.unknowns)
        state = newton.solve(partial(self._first_round, levers, border), start, inverse.at_fixed_aggregates)
        if state is None:
            done, state = self._in_stages(newton, self._first_round, levers, np.zeros_like(start))
            if state is None or done < 1:
                what = "Until wages and the exchange rate adjust, supply and demand can't be brought into balance"
                raise self._diagnosis(what, levers, state.point if state else None)
        return state.point.goods.log_buyer_prices

    def _at(self, levers: Levers, border: Border, unknowns: Floats) -> PointAlone:
        self.passes += 1
        return PointAlone(self.markets, levers, border, unknowns)

    def _first_round(self, levers: Levers, border: Border, unknowns: Floats) -> _FirstRound:
        return _FirstRound(self._at(levers, border, np.append(unknowns, np.zeros(AGGREGATES))))

    def _first_order(self, levers: Levers, border: Border) -> Floats:
        """The solution of the equations made linear at the base. It is a good start, as they are nearly so in logs."""
        nudged = self._at(levers.in_logs(NUDGE), border.in_logs(NUDGE), self.markets.origin)
        return -self.base_inverse()(nudged.gaps) / NUDGE

    def _in_stages(
        self, newton: Newton[S], at: Callable[[Levers, Border, Floats], S], levers: Levers, origin: Floats
    ) -> tuple[float, S | None]:
        def solve(way: float, start: Floats) -> S | None:
            part = levers.along(way)
            return newton.solve(partial(at, part, self.trade.border(part)), start, None)

        most = self.passes + MOST_PASSES
        return in_stages(solve, origin, SHORTEST_STAGE[self.concave], lambda: self.passes < most)

    def _cost_prices(self, levers: Levers, border: Border) -> Floats:
        """ln P where no price depends on output. Prices that run away here do so at any r and e."""
        parameters, sourcing = self.trade.parameters, self.markets.sourcing(border.log_landed)
        wedge = -log_wedge(levers)
        prices = solve_prices(parameters.cascade, self.trade.gamma, wedge, parameters.labels, sourcing=sourcing)
        self.passes += prices.iterations
        return sourcing.mix(prices.log_prices).log_prices

    def _diagnosis(self, what: str, levers: Levers, last: PointAlone | None) -> CcgeError:
        if not self.markets.slope.any():
            self._cost_prices(levers, self.trade.border(levers))  # If prices run away, this raises a better diagnosis.
        reach = "for even a small part of this scenario"
        if last is not None:
            worst = np.abs(last.goods.log_prices).argmax()
            moves = last.goods.log_prices[worst], last.log_r, last.log_e
            price, r, e = (percent(float(np.expm1(each)), signed=True) for each in moves)
            reach = (
                f"beyond {percent(last.levers.share_of(levers))} of this scenario's size, where the price of "
                f"{self.trade.parameters.labels[worst][1]} has moved by {price}, that of capital by {r} and that of "
                f"foreign currency by {e}"
            )
        why = (
            "There may be no equilibrium. Try smaller changes, or trade elasticities nearer to their defaults."
            if self.concave
            else "This technology has negative elasticities, under which markets often have no solution, or one that "
            "rounding hides. Try another technology."
        )
        if self.concave and last is not None and abs(last.log_r) > np.log(CORNER):
            why = (
                f"{'Labor' if last.log_r > 0 else 'Capital'} seems to be in surplus at any price, as firms and "
                "households substitute too little. Try smaller changes, or another technology."
            )
        return ConvergenceError(f"{what} {reach}. {why}")
