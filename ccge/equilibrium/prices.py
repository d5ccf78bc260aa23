"""Equilibrium prices: the fixed point of T(x) = ln C(x) − ln θ in log prices x.

T is increasing and never widens a gap, so the paper's recursion x ← T(x) reaches the solution whenever there is one,
but it can take tens of thousands of steps. With F = T(x) − x and A the cost shares at x, the step

    x ← x + (I − ρ Aᵀ)⁻¹ F,    ρ = 1 − 1/h

stands for about h steps of that recursion: h = 1 is the recursion itself and h = ∞ is Newton's method. The horizon h
grows while the linear prediction of the next F holds, and shrinks when it fails. If that ever stalls, the plain
recursion takes over. All this holds as well where buyers mix each good with imports at a given price.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import ConvergenceError, NoEquilibriumError
from ccge.common.text import listing
from ccge.common.time_limit import check_time
from ccge.equilibrium.sourcing import Sourcing
from ccge.parameters.cascade import Cascade

TOLERANCE = 1e-12
ROUNDING = 1e-14
RUNAWAY = math.log(1e6)
NEWTON = 1e12  # The horizon that counts as infinite; finite, so that the linear system is never singular.
SETTLING_STEPS = 4
PLAIN_STEPS = 8  # In a row, where no jump can be trusted, so that failed jumps don't take most of the passes.
MOST_FAST_PASSES = 1_000
MOST_PLAIN_PASSES = 5_000


@dataclass(frozen=True, eq=False)
class Prices:
    """Log prices (n,), the cost shares there (entries,), the passes through the nests, and the largest |F|."""

    log_prices: Floats
    shares: Floats
    iterations: int
    residual: float


@dataclass(frozen=True, eq=False)
class _Point:
    x: Floats
    gap: Floats
    shares: Floats
    residual: float
    home: Floats | None


class _Recursion:
    """T for one scenario, counting how often it is evaluated."""

    def __init__(
        self,
        cascade: Cascade,
        gamma: Floats,
        log_productivity: Floats,
        factors: Sequence[float],
        sourcing: Sourcing | None,
    ) -> None:
        self.cascade, self.gamma, self.log_productivity, self.factors = cascade, gamma, log_productivity, factors
        self.sourcing, self.passes = sourcing, 0

    def at(self, x: Floats) -> _Point:
        check_time()
        self.passes += 1
        mix = self.sourcing.mix(x) if self.sourcing else None
        prices = np.concatenate([mix.log_prices if mix else x, self.factors])
        # At base prices every technology has unit costs of 1 and the base shares.
        log_costs, shares = self.cascade.evaluate(self.gamma, prices) if prices.any() else (0 * x, self.cascade.shares)
        gap = log_costs - self.log_productivity - x
        return _Point(x, gap, shares, float(np.abs(gap).max()), mix.home if mix else None)

    def after(self, point: _Point) -> _Point:
        return self.at(point.x + point.gap)


def solve_prices(
    cascade: Cascade,
    gamma: Floats,
    log_productivity: Floats,
    labels: Sequence[tuple[str, str]],
    log_factor_prices: Sequence[float] = (0.0, 0.0),
    sourcing: Sourcing | None = None,
    start: Floats | None = None,
) -> Prices:
    """`labels` are (code, name) for messages; factor prices are the wage, then capital's; `start` is a guess."""
    recursion = _Recursion(cascade, gamma, log_productivity, log_factor_prices, sourcing)
    first = recursion.at(np.zeros(cascade.sectors) if start is None else start)
    point = _accelerated(recursion, first) or _plain(recursion, first)
    if np.abs(point.x).max() > RUNAWAY:
        raise runaway(point.x, labels)
    return Prices(point.x, point.shares, recursion.passes, point.residual)


def _accelerated(recursion: _Recursion, point: _Point) -> _Point | None:
    """The solution, or a point that proves a runaway, or None if the passes run out."""
    # Going on to rounding level keeps the digits of a tiny shock's effect, and of shares whose |γ| is near 1e6.
    goal = min(ROUNDING, point.residual * 1e-13)
    horizon = NEWTON
    while point.residual > goal and not _proves_runaway(point):
        if recursion.passes > MOST_FAST_PASSES:
            return None
        trial, horizon = _step(recursion, point, horizon)
        if point.residual < TOLERANCE and (trial is None or trial.residual > point.residual / 2):
            break
        point = trial or point
    return point


def _step(recursion: _Recursion, point: _Point, horizon: float) -> tuple[_Point | None, float]:
    """The next point, or None if the step was too long to trust, and the horizon to try next."""
    if horizon <= 2:
        for _ in range(PLAIN_STEPS):
            point = recursion.after(point)
        return point, 4
    rho = 1 - 1 / horizon
    passed = rho if point.home is None else recursion.cascade.by_seller(rho * point.home)
    accuracy = max(min(1e-3, point.residual), 1e-9)
    move = recursion.cascade.leontief(point.shares * passed, point.gap, transposed=True, tolerance=accuracy)
    predicted = (move - point.gap) / (horizon - 1)
    length = float(np.abs(move).max())
    if length < 10 * RUNAWAY:
        trial = recursion.at(point.x + move)
        for settled in range(SETTLING_STEPS + 1):
            if np.abs(trial.gap - predicted).max() <= point.residual / 2 or trial.residual <= point.residual / 2:
                return trial, min(horizon * 4, NEWTON)
            if settled < SETTLING_STEPS:  # A jump across sharp nests leaves errors that a few plain steps remove.
                trial = recursion.after(trial)
    return None, min(horizon, length / point.residual) / 4


def _proves_runaway(point: _Point) -> bool:
    """Whether no solution can lie within the bounds.

    If one did, the sector furthest above it would be within two bounds of the highest price here, and would not be
    rising. And where no price is falling, the recursion can only rise to the solution, which so lies above this point.
    Likewise below.
    """
    for x, gap in ((point.x, point.gap), (-point.x, -point.gap)):
        if x.max() > RUNAWAY and (gap.min() > -ROUNDING or (gap[x >= x.max() - 2 * RUNAWAY] > TOLERANCE).all()):
            return True
    return False


def _plain(recursion: _Recursion, point: _Point) -> _Point:
    """The paper's recursion, until it converges or a price passes the bound."""
    for _ in range(MOST_PLAIN_PASSES):
        if point.residual < TOLERANCE or np.abs(point.x).max() > RUNAWAY:
            return point
        point = recursion.after(point)
    raise ConvergenceError(
        f"Prices had not settled after {recursion.passes:,} steps, so it is not known whether an equilibrium exists. "
        "Try a smaller shock or another technology."
    )


def runaway(x: Floats, labels: Sequence[tuple[str, str]]) -> NoEquilibriumError:
    """The error that names the sectors whose log prices have passed the bound."""
    size = np.abs(x)
    order = [j for j in np.argsort(-size, kind="stable") if size[j] > max(RUNAWAY, size.max() / 2)]
    rising, falling = [labels[j][1] for j in order if x[j] > 0], [labels[j][1] for j in order if x[j] < 0]
    moves = [f"rise more than a millionfold in {listing(rising, 3)}"] if rising else []
    moves += [f"fall below a millionth in {listing(falling, 3)}"] if falling else []
    return NoEquilibriumError(
        f"No equilibrium exists: prices {', and '.join(moves)}. Try a smaller shock or another technology.",
        [labels[j][0] for j in order],
    )
