"""The paper's equations as they are written, sharing no code with the engine."""

import decimal
from decimal import Decimal

import numpy as np


def exact_log_cost(shares, gammas, log_prices):
    """One sector's log unit cost, innermost input first, in 80-digit arithmetic that can't overflow."""
    with decimal.localcontext(prec=80, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN):
        total, cost = Decimal(shares[0]), Decimal(log_prices[0])
        for share, gamma, price in zip(*(map(Decimal, each[1:]) for each in (shares, gammas, log_prices)), strict=True):
            total += share
            alpha = share / total
            if abs(gamma) < 1e-40:  # The limit, which is nearer than the 80 digits could get.
                cost = alpha * price + (1 - alpha) * cost
            else:
                cost = (alpha * (gamma * price).exp() + (1 - alpha) * (gamma * cost).exp()).ln() / gamma
        return cost


def exact_shares(shares, gammas, log_prices):
    """Shephard's lemma, by a central difference so fine that its error is below double precision."""
    with decimal.localcontext(prec=80):
        step, prices = Decimal("1e-18"), [Decimal(price) for price in log_prices]

        def cost(i, change):
            return exact_log_cost(shares, gammas, [*prices[:i], prices[i] + change, *prices[i + 1 :]])

        return [float((cost(i, step) - cost(i, -step)) / (2 * step)) for i in range(len(prices))]


def budget_by_iteration(shares, budget_shares, committed, capital, budget):
    """The paper's loop: budget, consumption, output, labor, and the budget again. Returns B′, L′ and Y′."""
    inverse = np.linalg.inv(np.eye(len(committed)) - shares[:-2])
    for _ in range(10_000):
        output = inverse @ (budget_shares * budget + committed)
        labor = shares[-2] @ output
        previous, budget = budget, capital + labor - committed.sum()
        if abs(budget / previous - 1) < 1e-14:
            return budget, labor, output
    raise AssertionError("the iteration did not settle")
