"""The compiled pass through all nests for many cases at once.

It goes sector by sector, and within a nest over the cases, which lie side by side so that the processor takes several
in one instruction. Those loops have no branch. Where all t = γ (p − x) are tiny, a nest's log cost is the start of its
Taylor series, whose coefficients are the cumulants of a coin that falls with chance α. Else those of `series` are
used, and the few cases beyond their reach are done again.
"""

import math

from ccge.common.aliases import Floats, Indices
from ccge.parameters.compiling import compiled
from ccge.parameters.series import SMALL, expm1_over, log1p_over

TINY = 0.004


@compiled
def batch_pass(
    firsts: Indices,
    sellers: Indices,
    alpha: Floats,
    beta: Floats,
    gamma: Floats,
    log_prices: Floats,
    spending: Floats,
    log_costs: Floats,
    uses: Floats,
    own: Floats,
    before: Floats,
) -> None:
    """Fill `log_costs` and `uses`, the sum spent on each input, both given as 0s. Overwrites `spending`.

    Entries firsts[j]:firsts[j + 1] are sector j's. Prices, spending and results have a column a case, as has the
    scratch `own`, with a row for each input. `before`, a value a case, is scratch too.
    """
    cases = len(before)
    for j in range(len(firsts) - 1):
        first, count = int(firsts[j]), int(firsts[j + 1] - firsts[j])
        for nest in range(count):
            i, a, g, rough, beyond = sellers[first + nest], alpha[first + nest], gamma[first + nest], 0, 0
            for c in range(cases):
                before[c] = x = log_costs[j, c]
                rough += abs(g * (log_prices[i, c] - x)) >= TINY
            if not rough:
                k2 = a * beta[first + nest]
                k3, k4 = k2 * (1 - 2 * a) / 2, k2 * (1 - 6 * k2) / 6
                k5 = k3 * (1 - 12 * k2) / 12
                c2, c3, c4, c5 = k2 / 2, k3 / 3, k4 / 4, k5 / 5
                for c in range(cases):
                    d = log_prices[i, c] - before[c]
                    t = g * d
                    log_costs[j, c] = before[c] + d * (a + t * (c2 + t * (c3 + t * (c4 + t * c5))))
                    own[nest, c] = a + t * (k2 + t * (k3 + t * (k4 + t * k5)))
                continue
            for c in range(cases):
                x = before[c]
                d = log_prices[i, c] - x
                t = g * d
                beyond += abs(t) >= SMALL
                slope = a * d * expm1_over(t)
                u = slope * g
                both = 1 / ((1 + u) * (2 + u))
                log_costs[j, c] = x + slope * log1p_over(u, both * (1 + u))
                own[nest, c] = (a + u) * both * (2 + u)
            for c in range(cases if beyond else 0):
                t = g * (log_prices[i, c] - before[c])
                if abs(t) >= SMALL:
                    shrunk = math.exp(-abs(t))
                    outer, inner = (a, beta[first + nest] * shrunk) if t > 0 else (a * shrunk, beta[first + nest])
                    log_costs[j, c] = before[c] + (max(t, 0.0) + math.log(outer + inner)) / g
                    own[nest, c] = outer / (outer + inner)
        for nest in range(count - 1, -1, -1):
            i = sellers[first + nest]
            for c in range(cases):
                spent = own[nest, c] * spending[j, c]
                uses[i, c] += spent
                spending[j, c] -= spent
