"""The compiled loops for one case: a pass through all nests, and sweeps for the Leontief system.

A nest joins an input at log price p with everything inside it at log cost x:

    x_next = x + ln(β + α e^t) / γ,    t = γ (p − x),    β = 1 − α

The loops start no threads and release the GIL, so they are safe in forked and threaded servers. They check no bounds:
`Cascade` validates its indices when it is made.
"""

import math

import numpy as np

from ccge.common.aliases import Floats, Indices
from ccge.parameters.compiling import compiled
from ccge.parameters.series import SMALL, expm1_over, log1p_over

HUGE = 300.0  # Above this e^t is factored out, so that it can't overflow.


@compiled
def cost_pass(
    starts: Indices,
    inputs: Indices,
    buyers: Indices,
    alpha: Floats,
    beta: Floats,
    gamma: Floats,
    log_prices: Floats,
    log_costs: Floats,
    shares: Floats,
    inner: Floats,
    outside: Floats,
) -> None:
    """Fill `log_costs` (given as 0s) and `shares`. `inner` (a value a nest) and `outside` (given as 1s) are scratch."""
    for row in range(len(inputs)):
        price = log_prices[inputs[row]]
        for k in range(starts[row], starts[row + 1]):
            a, b, g = alpha[k], beta[k], gamma[k]
            d = price - log_costs[buyers[k]]
            t = g * d
            if t > HUGE:
                b *= math.exp(-t)
                step = d + math.log(a + b) / g
            else:
                if abs(t) < SMALL:
                    slope = a * d * expm1_over(t)  # α expm1(t) / γ
                    u = slope * g
                    a += u
                else:
                    grown = a * math.exp(t)
                    u = grown - a
                    slope, a = u / g, grown
                if abs(u) < SMALL:
                    step = slope * log1p_over(u, 1 / (2 + u))  # log1p(u) / γ, without dividing by γ
                else:
                    step = math.log(a + b) / g if g != 0 else slope
            log_costs[buyers[k]] += step
            scale = 1 / (a + b)
            shares[k], inner[k] = a * scale, b * scale
    for back in range(len(inputs)):
        row = len(inputs) - 1 - back
        for k in range(starts[row], starts[row + 1]):
            shares[k] *= outside[buyers[k]]
            outside[buyers[k]] *= inner[k]


@compiled
def leontief_sweeps(
    starts: Indices,
    inputs: Indices,
    buyers: Indices,
    shares: Floats,
    pivots: Floats,
    right: Floats,
    solution: Floats,
    transposed: bool,
    tolerance: float,
    most: int,
) -> bool:
    """Solve (I − A) y = right, or its transpose, into `solution` (a guess; 0s for the transpose). Overwrites `right`.

    `pivots` is 1 − diag(A). Returns whether one of `most` sweeps changed y by less than `tolerance` of its size.
    """
    for _ in range(most):
        moved = size = 0.0
        for place in range(2, len(inputs)):
            row = place if transposed else len(inputs) + 1 - place  # Costs flow downstream, and demand upstream.
            i = inputs[row]
            if transposed:
                change = right[i] / pivots[i]
                right[i] -= change
                for k in range(starts[row], starts[row + 1]):
                    right[buyers[k]] += shares[k] * change
            else:
                # Three sums side by side, as each addition has to wait for the last of its own.
                demand, second, third = right[i] - solution[i], 0.0, 0.0
                part = (starts[row + 1] - starts[row]) // np.uint32(3)
                for k in range(starts[row], starts[row] + part):
                    demand += shares[k] * solution[buyers[k]]
                    second += shares[k + part] * solution[buyers[k + part]]
                    third += shares[k + part + part] * solution[buyers[k + part + part]]
                for k in range(starts[row] + part + part + part, starts[row + 1]):
                    demand += shares[k] * solution[buyers[k]]
                change = (demand + second + third) / pivots[i]
            solution[i] += change
            moved += abs(change)
            size += abs(solution[i])
        if moved <= tolerance * size:
            return True
    return False
