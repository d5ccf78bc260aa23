"""The compiled passes that solve the paper's Bellman equation for one sector, by differential dynamic programming.

The state of a nest is x, the log cost of its inside in each of T periods. Its controls are c = ln ζ and γ. With
d = p − x, it costs ½ Σ (ln z − c − γ d)², and hands on

    x_next = x + [ln(1 + e^(c + γd)) − ln(1 + e^c)] / γ

`backward` carries a quadratic value function inwards and leaves a linear policy for each nest; `forward` applies it.
That is Newton's method in time proportional to the nests, where a general solver's dense algebra takes their cube.

Shapes, for N nests: prices (N + 1, T), innermost first; log_z and gaps, the d, (N, T); controls (N, 2);
policy (N, 2, T + 1), the response of the controls to x in each period, and last their step where x stays as it is.
"""

import math

import numpy as np

from ccge.common.aliases import Floats
from ccge.estimation.nests import UNIDENTIFIED
from ccge.parameters.compiling import compiled

SMALL = 0.05  # Below this |γd| the closed forms lose digits, and three-point Gauss-Legendre quadrature is exact.
_QUADRATURE = ((0.5 - math.sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + math.sqrt(0.15), 5 / 18))


@compiled
def _logistic(u: float) -> tuple[float, float, float]:
    """ln(1 + e^u) and its first two derivatives."""
    e = math.exp(-abs(u))
    return max(u, 0.0) + math.log1p(e), (1.0 if u > 0 else e) / (1 + e), e / (1 + e) ** 2


@compiled
def transition(c: float, gamma: float, d: float) -> tuple[float, float, float, float, float, float, float, float]:
    """x_next − x; its derivatives by c, γ, cc, cγ and γγ; and those by d and by dc.

    It equals d ∫₀¹ s(c + τγd) dτ, where s is the logistic function, so it is smooth at γ = 0.
    """
    t = gamma * d
    integral, share, slope = _logistic(c + t)
    if abs(t) < SMALL:
        mean = by_c = by_g = by_cc = by_cg = by_gg = 0.0
        for node, weight in _QUADRATURE:
            _, s, ds = _logistic(c + node * t)
            dds = ds * (1 - 2 * s)
            mean += weight * s
            by_c += weight * ds
            by_g += weight * ds * node
            by_cc += weight * dds
            by_cg += weight * dds * node
            by_gg += weight * dds * node * node
    else:
        integral0, share0, slope0 = _logistic(c)
        mean, by_c, by_cc = (integral - integral0) / t, (share - share0) / t, (slope - slope0) / t
        by_g, by_cg = (share - mean) / t, (slope - by_c) / t
        by_gg = (slope - 2 * by_g) / t
    return d * mean, d * by_c, d * d * by_g, d * by_cc, d * d * by_cg, d * d * d * by_gg, share, slope


@compiled
def start(prices: Floats, log_z: Floats, controls: Floats, gaps: Floats) -> float:
    """Nest-by-nest OLS into `controls` and `gaps`. Returns the sum of squared residuals."""
    nests, periods = log_z.shape
    x, total = prices[0].copy(), 0.0
    for n in range(nests):
        mean_d = mean_z = spread = together = 0.0
        for t in range(periods):
            gaps[n, t] = prices[n + 1, t] - x[t]
            mean_d += gaps[n, t] / periods
            mean_z += log_z[n, t] / periods
        for t in range(periods):
            spread += (gaps[n, t] - mean_d) ** 2
            together += (gaps[n, t] - mean_d) * (log_z[n, t] - mean_z)
        gamma = together / spread if 2 * spread > UNIDENTIFIED**2 else 0.0
        c = mean_z - gamma * mean_d
        controls[n, 0], controls[n, 1] = c, gamma
        for t in range(periods):
            total += (log_z[n, t] - c - gamma * gaps[n, t]) ** 2
            x[t] += transition(c, gamma, gaps[n, t])[0]
    return total


@compiled
def forward(
    prices: Floats, log_z: Floats, controls: Floats, gaps: Floats, policy: Floats, step: float
) -> tuple[float, Floats, Floats]:
    """Take a fraction `step` of the policy. Returns the sum of squared residuals, and the new controls and gaps."""
    nests, periods = log_z.shape
    x, total, moved, new_gaps = prices[0].copy(), 0.0, controls.copy(), gaps.copy()
    for n in range(nests):
        c, gamma = controls[n, 0] + step * policy[n, 0, periods], controls[n, 1] + step * policy[n, 1, periods]
        for t in range(periods):
            new_gaps[n, t] = prices[n + 1, t] - x[t]
            c += policy[n, 0, t] * (gaps[n, t] - new_gaps[n, t])
            gamma += policy[n, 1, t] * (gaps[n, t] - new_gaps[n, t])
        moved[n, 0], moved[n, 1] = c, gamma
        for t in range(periods):
            total += (log_z[n, t] - c - gamma * new_gaps[n, t]) ** 2
            x[t] += transition(c, gamma, new_gaps[n, t])[0]
    return total, moved, new_gaps


@compiled
def backward(log_z: Floats, controls: Floats, gaps: Floats, policy: Floats, curvature: float) -> float:
    """Fill `policy`. Returns the fall in the sum of squares that it promises, or −1 if the model is not convex.

    `curvature` is 1 for Newton's method and 0 for Gauss-Newton.
    """
    nests, periods = log_z.shape
    v_x, v_xx, promised = np.zeros(periods), np.zeros((periods, periods)), 0.0
    work = np.zeros((6, periods))
    f_x, f_c, f_g, q_cx, q_gx, own = work[0], work[1], work[2], work[3], work[4], work[5]
    for n in range(nests - 1, -1, -1):
        c, gamma = controls[n, 0], controls[n, 1]
        q_c = q_g = q_cc = q_cg = q_gg = spread = 0.0
        for t in range(periods):
            d = gaps[n, t]
            residual = log_z[n, t] - c - gamma * d
            _, f_c[t], f_g[t], f_cc, f_cg, f_gg, share, slope = transition(c, gamma, d)
            f_x[t], bend = 1 - share, curvature * v_x[t]
            spread += d * d
            q_c += v_x[t] * f_c[t] - residual
            q_g += v_x[t] * f_g[t] - residual * d
            q_cc += 1 + bend * f_cc
            q_cg += d + bend * f_cg
            q_gg += d * d + bend * f_gg
            q_cx[t] = -gamma - bend * slope
            q_gx[t] = -gamma * d - bend * slope * d + curvature * residual
            own[t] = gamma * gamma + bend * slope * gamma
            v_x[t] = v_x[t] * f_x[t] + residual * gamma
        for t in range(periods):
            via_c = via_g = 0.0
            for s in range(periods):
                via_c += v_xx[t, s] * f_c[s]
                via_g += v_xx[t, s] * f_g[s]
            q_cc += f_c[t] * via_c
            q_cg += f_c[t] * via_g
            q_gg += f_g[t] * via_g
            q_cx[t] += f_x[t] * via_c
            q_gx[t] += f_x[t] * via_g

        if spread <= UNIDENTIFIED**2:  # γ has no effect, so it stays where it is.
            q_g, q_cg, q_gg, q_gx[:] = 0.0, 0.0, 1.0, 0.0
        determinant = q_cc * q_gg - q_cg * q_cg
        if not (q_cc > 0 and determinant > 0):
            return -1.0
        for t in range(periods + 1):
            by_c, by_g = (q_cx[t], q_gx[t]) if t < periods else (q_c, q_g)
            policy[n, 0, t] = (q_cg * by_g - q_gg * by_c) / determinant
            policy[n, 1, t] = (q_cg * by_c - q_cc * by_g) / determinant
        promised -= q_c * policy[n, 0, periods] + q_g * policy[n, 1, periods]
        for t in range(periods):
            v_x[t] += q_cx[t] * policy[n, 0, periods] + q_gx[t] * policy[n, 1, periods]
            for s in range(t + 1):
                value = f_x[t] * v_xx[t, s] * f_x[s] + q_cx[t] * policy[n, 0, s] + q_gx[t] * policy[n, 1, s]
                v_xx[t, s] = v_xx[s, t] = value
            v_xx[t, t] += own[t]
    return promised
