"""The open economy for many cases at once. The unknowns are ln p, V, B′, ln r and ln e.

The step is the solver's own at the base, with its two Leontief systems inverted once. It leaves out how cost shares
follow the correction to prices, which the next step makes good.
"""

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.markets import Demand, Markets, Point
from ccge.equilibrium.open.trade import Border
from ccge.equilibrium.prices import RUNAWAY


class OpenChord:
    def __init__(self, markets: Markets) -> None:
        parameters, cascade, n = markets.parameters, markets.parameters.cascade, markets.parameters.cascade.sectors
        output, budget, zeros = parameters.base.output, parameters.base.consumption.sum(), np.zeros(n)
        self.markets, self.n, self.evaluate = markets, n, cascade.evaluator(markets.gamma)
        self.base = np.concatenate([zeros, output, [budget, 0, 0]])

        border = markets.trade.border(Levers.productivity(parameters, zeros))
        demand, uses = markets.demand(border, zeros, 0.0, 0.0), cascade.uses(cascade.shares, output)
        point, shares = (
            Point(markets, border, demand, cascade.shares, zeros, output, budget, uses),
            cascade.matrix(cascade.shares),
        )
        self.inverse = np.linalg.inv(np.eye(n) - demand.mix.home[:, None] * shares[:n])
        with_r, with_e = np.array([shares[-1], demand.mix.imported @ shares[:n]]) @ self.inverse
        slopes = point.budget_slopes, point.slopes(with_r, 1, 0), point.slopes(with_e, 0, 1)
        goods, gaps = (np.array(each) for each in zip(*slopes, strict=True))
        self.content = point.direct_content.T
        outputs, (rows, columns) = goods @ self.inverse.T, markets.present
        jacobian = (gaps + outputs @ self.content)[np.ix_(columns, rows)]
        # What a gap in each market calls for, in all the unknowns.
        self.remedies = np.zeros((3, len(self.base)))
        responses = np.hstack([[zeros, with_r, with_e], outputs, np.eye(3)])
        self.remedies[rows] = -np.linalg.pinv(jacobian / np.abs(jacobian).max(axis=1, keepdims=True)) @ (
            responses[columns] / np.abs(jacobian).max(axis=1, keepdims=True)
        )

    def step(self, unknowns: Floats, cases: Levers) -> tuple[Floats, Floats]:
        markets, border, output = self.markets, self.markets.trade.border(cases), unknowns[:, self.n : -3]
        demand = self._demand(unknowns, border)
        log_costs, uses = self.evaluate(demand.log_input_prices, output * border.untaxed)
        spending = markets.spending(demand, uses, unknowns[:, -3])
        prices = log_costs + border.log_wedge - demand.log_prices
        goods, gaps = demand.mix.home * spending + demand.exports - output, markets.gaps(border, demand, uses, spending)
        more = goods @ self.inverse.T
        moves = (gaps + more @ self.content) @ self.remedies
        moves[:, :-3] += np.hstack([prices @ self.inverse, more])
        amounts = np.abs(np.hstack([goods, gaps])).max(axis=1) / markets.parameters.gdp
        return unknowns + moves, np.maximum(np.abs(prices).max(axis=1), amounts)

    def gains(self, unknowns: Floats, cases: Levers) -> Floats:
        demand, budget = self._demand(unknowns, self.markets.trade.border(cases)), unknowns[:, -3]
        sound = (budget > 0) & (np.abs(demand.log_prices).max(axis=1) <= RUNAWAY)
        return np.where(sound, self.markets.gain(demand, budget), np.nan)

    def _demand(self, unknowns: Floats, border: Border) -> Demand:
        return self.markets.demand(border, unknowns[:, : self.n], unknowns[:, -2], unknowns[:, -1])
