"""The paper's closure for many cases at once. The unknowns are log prices x, output Y′ and the budget B′:

    x = ln C(x) − ln θ,    Y′ = A′ Y′ + b′ B′ + G′ + E,    a′_K · Y′ = K

Prices don't depend on the rest, so the Leontief inverse of the base is all the Jacobian that it takes.
"""

from contextlib import suppress

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import NoEquilibriumError
from ccge.equilibrium.household import budget_shares, log_price_index
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.paper.investment import Euler
from ccge.equilibrium.prices import RUNAWAY
from ccge.parameters.estimated import Parameters


class PaperChord:
    def __init__(self, parameters: Parameters, gamma: Floats, lambda_: float, euler: Euler | None) -> None:
        cascade, base, n = parameters.cascade, parameters.base, parameters.cascade.sectors
        self.parameters, self.lambda_, self.euler, self.n = parameters, lambda_, euler, n
        self.evaluate, self.inverse = cascade.evaluator(gamma), parameters.leontief_inverse
        self.kappa = cascade.factor_shares(cascade.shares)[1] @ self.inverse
        self.base = np.concatenate([np.zeros(n), base.output, [base.consumption.sum()]])

    def step(self, unknowns: Floats, cases: Levers) -> tuple[Floats, Floats]:
        parameters, (x, output, budget) = self.parameters, np.split(unknowns, [self.n, -1], axis=1)
        if not x.any():  # At the base only prices are out of line, and no pass is needed to tell by how much.
            x = -cases.log_productivity @ self.inverse
            return np.hstack([x, output, budget]), np.abs(cases.log_productivity).max(axis=1)
        log_costs, uses = self.evaluate(np.pad(x, [(0, 0), (0, 2)]), output)
        log_index = log_price_index(parameters.budget_shares, x, self.lambda_)
        spent = budget * budget_shares(parameters.budget_shares, x, self.lambda_, log_index)
        final = spent + parameters.base.investment + self._investment_change(x, log_index) + parameters.net_exports
        prices, goods = log_costs - cases.log_productivity - x, uses[:, :-2] + final - output
        capital = uses[:, -1] - parameters.factor_incomes[1]
        more = -(capital + goods @ self.kappa)[:, None] / (self.kappa @ parameters.budget_shares)
        moves = [prices @ self.inverse, (goods + more * parameters.budget_shares) @ self.inverse.T, more]
        markets = np.maximum(np.abs(goods).max(axis=1), np.abs(capital)) / parameters.gdp
        return unknowns + np.hstack(moves), np.maximum(np.abs(prices).max(axis=1), markets)

    def gains(self, unknowns: Floats, cases: Levers) -> Floats:
        x, budget = unknowns[:, : self.n], unknowns[:, -1]
        log_index = log_price_index(self.parameters.budget_shares, x, self.lambda_)
        gains = budget * np.expm1(-log_index) - self._investment_change(x, log_index).sum(axis=1)
        return np.where((budget > 0) & (np.abs(x).max(axis=1) <= RUNAWAY), gains + 0.0, np.nan)

    def _investment_change(self, x: Floats, log_index: Floats) -> Floats:
        investment = self.parameters.base.investment
        if self.euler is None:
            return investment * np.expm1(x)
        totals = np.full(len(x), np.nan)
        for case, level in enumerate(log_index):
            with suppress(NoEquilibriumError, OverflowError):
                totals[case] = self.euler.outlay_change(level)
        return np.outer(totals, investment / investment.sum())
