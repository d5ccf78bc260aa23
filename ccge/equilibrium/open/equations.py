"""The open economy's equations, in units of its own wage. `supply` gives p, V and Z, and `sourcing` gives P and μ′.

    ln C = the cost function at P, r and 1
    U  = A′ Z + b′ B′ + P F′            home spending on each good, where F′ = F + (k − 1) G
    V  = (1 − μ′) U + X′,    M′ = μ′ U / (1 + τ)

    a′_L · Z = L,    a′_K · Z = r k K,    ΣM′ − ΣX′ = e D,    k = (r / P_G)^ψ

The 2n + 4 unknowns are ln C, the levels of output, and four aggregates: the growth of real consumption B′/(B I) − 1,
ln r, ln e and ln k. All are 0 at the base. The gaps come in the order of the equations above, each as the log of
demand over supply, so the capital market is judged in quantities.

Each loop goes through the cases c of one economy, or through the countries of a world, and through the goods j.
`sectors` and `economies` are what is given, in their row e; `block` and `totals` are what is found. No bounds are
checked, so only `markets` calls them.
"""

import math

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.open.records import Records, given_in, goods_in
from ccge.equilibrium.open.supply import level_for
from ccge.equilibrium.sourcing import mix_one
from ccge.parameters.compiling import compiled, compiled_sums
from ccge.parameters.series import exp_each, log_each

AGGREGATES = 4
GROWTH, LOG_R, LOG_E, LOG_K = range(-AGGREGATES, 0)  # The last four unknowns.
LABOR, CAPITAL, TRADE, STOCK = range(-AGGREGATES, 0)  # The last four gaps.
STAND_INS = (LOG_R, LOG_R, LOG_E)
"""Where there is no labor, no capital or no trade, this stays at 0 instead. With one factor, its price is 1."""


@compiled
def buy(sectors: Floats, unknowns: Floats, block: Floats, totals: Records, log_input_prices: Floats) -> None:
    """Fill in what buyers pay for each good and where they get it, and the prices of all inputs.

    The cost of living and the budget shares are those of a Cobb-Douglas household. Any other overwrites them.
    """
    given, goods, (_, cases, n) = given_in(sectors), goods_in(block), block.shape
    for c in range(cases):
        e, log_index = c % len(given.output), 0.0
        for j in range(n):
            log_landed = goods.log_landed[c, j] + unknowns[c, LOG_E]
            mixed = mix_one(given.import_shares[e, j], given.armington[e, j], goods.log_prices[c, j], log_landed)
            goods.log_buyer_prices[c, j], goods.home[c, j], goods.imported[c, j] = mixed
            log_input_prices[c, j], goods.budget_shares[c, j] = mixed[0], given.budget_shares[e, j]
            log_index += given.budget_shares[e, j] * mixed[0]
        totals[c].log_index, log_input_prices[c, n], log_input_prices[c, n + 1] = log_index, 0.0, unknowns[c, LOG_R]


@compiled_sums
def spend(sectors: Floats, economies: Records, unknowns: Floats, uses: Floats, block: Floats, totals: Records) -> None:
    """Fill in home spending on each good. `uses` is what firms spend on each input."""
    given, goods, (_, cases, n) = given_in(sectors), goods_in(block), block.shape
    prices = exp_each(goods.log_buyer_prices)
    for c in range(cases):
        e, index, built = c % len(economies), math.exp(totals[c].log_index), math.expm1(unknowns[c, LOG_K])
        budget, investment_price = economies[e].budget * (1 + unknowns[c, GROWTH]) * index, 0.0
        for j in range(n):
            fixed = prices[c, j] * (given.fixed[e, j] + built * given.investment[e, j])
            goods.buyer_prices[c, j], goods.fixed[c, j] = prices[c, j], fixed
            goods.spending[c, j] = uses[c, j] + goods.budget_shares[c, j] * budget + fixed
            investment_price += given.investment_shares[e, j] * prices[c, j]
        totals[c].budget, totals[c].investment_price = budget, investment_price if economies[e].invests else index


@compiled_sums
def clear(
    sectors: Floats,
    economies: Records,
    unknowns: Floats,
    log_costs: Floats,
    uses: Floats,
    block: Floats,
    totals: Records,
    gaps: Floats,
) -> None:
    """Fill in the gaps, once exports are known."""
    given, goods, (_, cases, n) = given_in(sectors), goods_in(block), block.shape
    grown = np.empty((cases, n))
    for c in range(cases):
        e, imports, exports = c % len(economies), 0.0, 0.0
        for j in range(n):
            demand = goods.home[c, j] * goods.spending[c, j] + goods.exports[c, j]
            goods.demanded_scale[c, j] = scale = demand / goods.unit_value[c, j] if given.output[e, j] > 0 else 1.0
            grown[c, j], goods.steepness[c, j] = level_for(scale, given.bend[e, j])
            imports += goods.imported[c, j] * goods.spending[c, j] * goods.abroad[c, j]
            exports += goods.exports[c, j]

        base, total, log_r, log_k = economies[e], totals[c], unknowns[c, LOG_R], unknowns[c, LOG_K]
        borrowed = math.exp(unknowns[c, LOG_E]) * base.deficit
        total.paid, total.received = (imports, exports + borrowed) if borrowed > 0 else (imports - borrowed, exports)
        demands = uses[c, n], uses[c, n + 1], total.paid
        supplies = base.labor, base.capital * math.exp(log_r + log_k), total.received
        for market, exists in enumerate((base.labor > 0, base.capital > 0, base.trades > 0)):
            gap = math.log(demands[market] / supplies[market]) if exists else unknowns[c, STAND_INS[market]]
            gaps[c, LABOR + market] = gap
        wanted = base.capital_supply * (log_r - math.log(total.investment_price)) if base.capital_supply else 0.0
        gaps[c, STOCK] = log_k - wanted

    levels = log_each(grown)
    for c in range(cases):
        for j in range(n):
            gaps[c, j], gaps[c, n + j] = log_costs[c, j] - unknowns[c, j], levels[c, j] - unknowns[c, n + j]
