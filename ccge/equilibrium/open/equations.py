"""The open economy's equations, in units of its own wage. `supply` gives p, V and Z, and `sourcing` gives P and μ′.

    ln C = the cost function at P, r and 1
    U  = A′ Z + b′ B′ + P F′            home spending on each good, where F′ = F + (k − 1) G
    V  = (1 − μ′) U + X′,    M′ = μ′ U / (1 + τ)

    a′_L · Z = L,    a′_K · Z = r k K,    ΣM′ − ΣX′ = e D,    k = (r / P_G)^ψ

The 2n + 4 unknowns are ln C, the levels of output, and four aggregates: the growth of real consumption B′/(B I) − 1,
ln r, ln e and ln k. All are 0 at the base. The gaps come in the order of the equations above, each as the log of
demand over supply, so the capital market is judged in quantities.

Each loop goes through cases of one economy, or through the countries of a world. `sectors` and `economies` are what
is given. The loops check no bounds: `markets` gives them their shapes.
"""

import math

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.open.records import Records
from ccge.equilibrium.open.supply import level_for
from ccge.equilibrium.sourcing import mix_one
from ccge.parameters.compiling import compiled
from ccge.parameters.series import exp_each, log_each

AGGREGATES = 4
GROWTH, LOG_R, LOG_E, LOG_K = range(-AGGREGATES, 0)  # The last four unknowns.
LABOR, CAPITAL, TRADE, STOCK = range(-AGGREGATES, 0)  # The last four gaps.
STAND_INS = (LOG_R, LOG_R, LOG_E)
"""Where there is no labor, no capital or no trade, this stays at 0 instead. With one factor, its price is 1."""


@compiled
def buy(sectors: Records, unknowns: Floats, goods: Records, totals: Records, log_input_prices: Floats) -> None:
    """Fill in what buyers pay for each good and where they get it, and the prices of all inputs.

    The cost of living and the budget shares are those of a Cobb-Douglas household. Any other overwrites them.
    """
    cases, n = goods.shape
    for case in range(cases):
        economy, log_e, log_index = case % len(sectors), unknowns[case, LOG_E], 0.0
        for j in range(n):
            given, good = sectors[economy, j], goods[case, j]
            mixed = mix_one(given.import_share, given.armington, good.log_prices, good.log_landed + log_e)
            good.log_buyer_prices, good.home, good.imported = mixed
            log_input_prices[case, j], good.budget_shares = good.log_buyer_prices, given.budget_share
            log_index += given.budget_share * good.log_buyer_prices
        totals[case].log_index = log_index
        log_input_prices[case, n], log_input_prices[case, n + 1] = 0.0, unknowns[case, LOG_R]


@compiled
def spend(
    sectors: Records,
    economies: Records,
    unknowns: Floats,
    log_prices: Floats,
    uses: Floats,
    goods: Records,
    totals: Records,
) -> None:
    """Fill in home spending on each good. `log_prices` are the inputs', and `uses` what firms spend on each."""
    (cases, n), prices = goods.shape, exp_each(log_prices)
    for case in range(cases):
        economy, total = case % len(sectors), totals[case]
        index, built, investment_price = math.exp(total.log_index), math.expm1(unknowns[case, LOG_K]), 0.0
        total.budget = economies[economy].budget * (1 + unknowns[case, GROWTH]) * index
        for j in range(n):
            given, good = sectors[economy, j], goods[case, j]
            good.buyer_prices = prices[case, j]
            good.fixed = good.buyer_prices * (given.fixed + built * given.investment)
            good.spending = uses[case, j] + good.budget_shares * total.budget + good.fixed
            investment_price += given.investment_share * good.buyer_prices
        total.investment_price = investment_price if economies[economy].invests else index


@compiled
def clear(
    sectors: Records,
    economies: Records,
    unknowns: Floats,
    log_costs: Floats,
    uses: Floats,
    goods: Records,
    totals: Records,
    gaps: Floats,
) -> None:
    """Fill in the gaps, once exports are known."""
    (cases, n), grown = goods.shape, np.empty(goods.shape)
    for case in range(cases):
        economy, total = case % len(sectors), totals[case]
        imports = exports = 0.0
        for j in range(n):
            given, good = sectors[economy, j], goods[case, j]
            demand = good.home * good.spending + good.exports
            good.demanded_scale = demand / good.unit_value if given.output > 0 else 1.0
            grown[case, j], good.steepness = level_for(good.demanded_scale, given.bend)
            imports += good.imported * good.spending * good.abroad
            exports += good.exports

        base, log_r, log_k = economies[economy], unknowns[case, LOG_R], unknowns[case, LOG_K]
        borrowed = math.exp(unknowns[case, LOG_E]) * base.deficit
        total.paid, total.received = (imports, exports + borrowed) if borrowed > 0 else (imports - borrowed, exports)
        demands = uses[case, n], uses[case, n + 1], total.paid
        supplies = base.labor, base.capital * math.exp(log_r + log_k), total.received
        for market, exists in enumerate((base.labor > 0, base.capital > 0, base.trades > 0)):
            gap = math.log(demands[market] / supplies[market]) if exists else unknowns[case, STAND_INS[market]]
            gaps[case, LABOR + market] = gap
        wanted = base.capital_supply * (log_r - math.log(total.investment_price)) if base.capital_supply else 0.0
        gaps[case, STOCK] = log_k - wanted

    levels = log_each(grown)
    for case in range(cases):
        for j in range(n):
            gaps[case, j] = log_costs[case, j] - unknowns[case, j]
            gaps[case, n + j] = levels[case, j] - unknowns[case, n + j]
