"""Newton's method on prices and markets together.

At given prices, output and the budget are linear, and are solved exactly. A step then moves all log prices, r and e at
once. The Jacobian is never formed: the price block is a Leontief system, and eliminating it leaves three equations in
the aggregates. Where the whole scenario is too far for that, the levers are raised from 0 in stages, each of which
starts from a prediction by the last two.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import UNSOLVED, ConvergenceError, NoEquilibriumError
from ccge.common.text import percent
from ccge.common.time_limit import check_time
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.markets import Demand, Markets, Point
from ccge.equilibrium.open.trade import Border
from ccge.equilibrium.prices import RUNAWAY, TOLERANCE, Prices, runaway, solve_prices

ROUNDING = 1e-13
MARKET_TOLERANCE = 1e-10
MOST_STEPS, MOST_HALVINGS = 25, 4
LONGEST_STEP = 1.0  # In log points.
SHORTEST_STAGE = {True: 1e-3, False: 0.05}  # By whether costs are concave. If not, the path mostly ends in a fold.
MOST_PASSES = 2_500


@dataclass(frozen=True, eq=False)
class _Output:
    """The linear part of the markets at some prices: V = (1 − μ′) A′ V/(1 + t) + final demand for home goods."""

    markets: Markets
    border: Border
    shares: Floats
    demand: Demand
    guesses: tuple[Floats | None, Floats | None]

    @cached_property
    def passed(self) -> Floats:
        """The cost shares of home goods alone, along which home prices are passed on."""
        return self.shares * self.markets.parameters.cascade.by_seller(self.demand.mix.home)

    @cached_property
    def _sold(self) -> Floats:
        untaxed = self.border.untaxed
        return self.passed if (untaxed == 1).all() else self.passed * self.markets.parameters.cascade.by_buyer(untaxed)

    def meeting(self, final: Floats, tolerance: float = 1e-15, guess: Floats | None = None) -> Floats:
        return self.markets.parameters.cascade.leontief(self._sold, final, False, tolerance, guess)

    @cached_property
    def given(self) -> Floats:
        """The output that exports and the fixed demand call for."""
        return self.meeting(self.demand.mix.home * self.demand.fixed + self.demand.exports, guess=self.guesses[0])

    @cached_property
    def bought(self) -> Floats:
        """The output that a unit of the budget calls for."""
        return self.meeting(self.demand.mix.home * self.demand.budget_shares, guess=self.guesses[1])


class Solver:
    """Solves cases of one economy, and counts its passes through the nests."""

    def __init__(self, markets: Markets) -> None:
        self.markets, self.cascade, self.passes = markets, markets.parameters.cascade, 0

    def first_prices(self, levers: Levers) -> Floats:
        """ln p at r = e = 1. Prices that run away here do so at any r and e."""
        return self._prices(self.markets.trade.border(levers), None, 0.0, 0.0).log_prices

    def solve(self, levers: Levers, guess: Floats | None = None) -> Point:
        """`guess` is ln p, ln r and ln e in one array."""
        point = None if guess is None else self._newton(levers, guess)
        point = point or self._in_stages(levers, whole=guess is None)
        if not point.budget > 0:
            raise NoEquilibriumError(
                "No equilibrium exists: at these prices investment and the trade balance take up all of the economy's "
                "labor and capital, and leave nothing for consumption. Try smaller changes."
            )
        if np.abs(point.demand.log_prices).max() > RUNAWAY:
            raise runaway(point.demand.log_prices, self.markets.parameters.labels)
        return point

    def _in_stages(self, levers: Levers, whole: bool) -> Point:
        done, stage, most = 0.0, 1.0 if whole else 0.5, self.passes + MOST_PASSES
        (reached, slope), last = np.zeros((2, self.cascade.sectors + 2)), None
        while stage >= SHORTEST_STAGE[self.markets.concave] and self.passes < most:
            goal = min(1.0, done + stage)
            point = self._newton(levers.scaled(goal), reached + slope * (goal - done))
            if point is None:
                stage = (goal - done) / 3
                continue
            if goal == 1 or point.budget <= 0:
                return point
            slope = (unknowns(point) - reached) / (goal - done)
            done, stage, reached, last = goal, 2 * stage, unknowns(point), point
        self.first_prices(levers)  # If prices run away, that is the better diagnosis.
        raise _diagnosis(done, last, self.markets.concave)

    def _newton(self, levers: Levers, start: Floats) -> Point | None:
        border = self.markets.trade.border(levers)
        with np.errstate(all="ignore"):
            found = self._at(border, start)
            goal = min(ROUNDING, 1e-11 * found[0].residual) if found else 0
            for _ in range(MOST_STEPS):
                if found is None or found[0].residual <= max(goal, 1e-15):
                    break
                if (better := self._step(*found)) is None:
                    break
                found = better
        return found[0] if found and _converged(found[0]) else None

    def _step(self, point: Point, linear: _Output) -> tuple[Point, _Output] | None:
        try:
            move = _direction(point, linear)
        except np.linalg.LinAlgError:
            return None
        length = min(1.0, LONGEST_STEP / np.abs(move).max(initial=1e-300))
        for _ in range(1 if _converged(point) else MOST_HALVINGS):
            trial = self._at(point.border, unknowns(point) + length * move, linear)
            if trial and not _better(trial[0], point, length) and np.abs(trial[0].price_gaps).max() > 1e-9:
                trial = self._settled(trial[0])
            if trial and _better(trial[0], point, length):
                return trial
            length /= 3
        return None

    def _settled(self, point: Point) -> tuple[Point, _Output] | None:
        """A step across sharp nests leaves prices out of line, which the safeguarded price solver mends."""
        demand = point.demand
        try:
            x = self._prices(point.border, demand.log_prices, demand.log_r, demand.log_e).log_prices
        except UNSOLVED:
            return None
        return self._at(point.border, np.append(x, [demand.log_r, demand.log_e]))

    def _prices(self, border: Border, start: Floats | None, log_r: float, log_e: float) -> Prices:
        markets, sourcing = self.markets, self.markets.trade.sourcing(border, log_e)
        labels = markets.parameters.labels
        prices = solve_prices(self.cascade, markets.gamma, -border.log_wedge, labels, (0, log_r), sourcing, start)
        self.passes += prices.iterations
        return prices

    def _at(self, border: Border, at: Floats, near: _Output | None = None) -> tuple[Point, _Output] | None:
        """None where production would use up more than it makes, or a number overflows."""
        check_time()
        self.passes += 1
        markets, cascade = self.markets, self.cascade
        demand = markets.demand(border, at[:-2], at[-2], at[-1])
        if not np.isfinite(demand.exports).all():
            return None
        log_costs, shares = cascade.evaluate(markets.gamma, demand.log_input_prices)
        linear = _Output(markets, border, shares, demand, (near.given, near.bought) if near else (None, None))
        try:
            given, bought = linear.given, linear.bought
        except np.linalg.LinAlgError:
            return None
        factor = markets.present[0][0]
        needs = cascade.factor_shares(shares)[factor] * border.untaxed
        supply = markets.parameters.factor_incomes[factor] * np.exp(factor * demand.log_r)
        budget = float((supply - needs @ given) / (needs @ bought))
        output, price_gaps = given + budget * bought, log_costs + border.log_wedge - demand.log_prices
        uses = cascade.uses(shares, output * border.untaxed)
        point = Point(markets, border, demand, shares, price_gaps, output, budget, uses)
        return (point, linear) if np.isfinite(point.gaps).all() and bought.min() > -1e-9 else None


def unknowns(point: Point) -> Floats:
    """ln p, ln r and ln e in one array."""
    return np.append(point.demand.log_prices, [point.demand.log_r, point.demand.log_e])


def _direction(point: Point, linear: _Output) -> Floats:
    """Newton's step in ln p, ln r and ln e."""
    cascade, mix, (rows, columns) = point.markets.parameters.cascade, point.demand.mix, point.markets.present
    accuracy = max(min(1e-3, point.residual), 1e-6)
    imported = cascade.content(point.shares, mix.imported)

    def effect(push: Floats, dr: float, de: float) -> tuple[Floats, Floats]:
        """What a push on costs does to all log prices, and to the markets once output has followed."""
        if not np.abs(push).max() > 1e-15 and not (dr or de):
            return 0 * push, np.zeros(3)
        dx = cascade.leontief(linear.passed, push, True, accuracy)
        goods, gaps = point.slopes(dx, dr, de)
        return dx, gaps + point.direct_content @ linear.meeting(goods, accuracy)

    (own, mended), (with_r, by_r) = effect(point.price_gaps, 0, 0), effect(cascade.factor_shares(point.shares)[1], 1, 0)
    with_e, by_e = effect(imported, 0, 1)
    jacobian = np.array([point.budget_slopes[1] + point.direct_content @ linear.bought, by_r, by_e]).T
    moves = np.zeros(3)
    moves[columns] = np.linalg.solve(jacobian[np.ix_(rows, columns)], -(point.gaps + mended)[rows])
    return np.append(own + moves[1] * with_r + moves[2] * with_e, moves[1:])


def _better(trial: Point, point: Point, length: float) -> bool:
    return trial.residual <= (1 - length / 4) * point.residual


def _converged(point: Point) -> bool:
    gaps = np.abs(point.gaps).sum() / point.markets.parameters.gdp
    return bool(np.abs(point.price_gaps).max() < TOLERANCE and gaps < MARKET_TOLERANCE / 2)


def _diagnosis(done: float, last: Point | None, concave: bool) -> ConvergenceError:
    reach = "for even a small part of this scenario"
    if last is not None:
        r, e = (percent(np.expm1(each), signed=True) for each in (last.demand.log_r, last.demand.log_e))
        reach = (
            f"beyond {percent(done)} of this scenario's size, where the price of capital has moved by {r} and that "
            f"of foreign currency by {e}"
        )
    why = (
        "There may be no equilibrium. Try smaller changes, or trade elasticities nearer to their defaults."
        if concave
        else "This technology has negative elasticities, under which markets often have no solution, or one that "
        "rounding hides. Try another technology."
    )
    return ConvergenceError(f"Labor, capital and trade can't be brought into balance {reach}. {why}")
