"""The paper's estimator for many periods. For each sector, with π the unit cost of all inside a nest:

    minimise Σₙ Σₜ (ln zₙₜ − ln ζₙ − γₙ ln(pₙₜ/πₙₜ))²    subject to    πₙ₊₁ = CES(pₙ, πₙ; ζₙ, γₙ)

It starts from nest-by-nest OLS, which ignores what a nest does to the fit of those outside it, and descends to the
nearest minimum. With two periods the start fits exactly, and is the restoring estimate.
"""

from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats, Progress, no_progress
from ccge.estimation import bellman
from ccge.estimation.nests import cost_shares, log_cost_ratios
from ccge.parameters.cascade import Cascade
from ccge.parameters.fits import LeastSquaresFit, SectorFit
from ccge.tables.repair import LinkedTables

MOST_STEPS, MOST_HALVINGS, MOST_RESTARTS = 60, 30, 4
TOLERANCE, EXACT_FIT = 1e-12, 1e-20
RUNAWAY = 30.0


@dataclass(frozen=True, eq=False)
class _Point:
    objective: float
    controls: Floats
    gaps: Floats


def least_squares(
    cascade: Cascade, linked: LinkedTables, progress: Progress = no_progress
) -> tuple[Floats, LeastSquaresFit]:
    """(entries,) γ fitted to all periods, and how the fit went."""
    log_z = np.column_stack([log_cost_ratios(cascade, cost_shares(cascade, period)) for period in linked.periods])
    log_prices = np.column_stack([period.log_prices for period in linked.periods])
    by_sector = np.split(np.argsort(cascade.buyers, kind="stable"), np.cumsum(np.bincount(cascade.buyers))[:-1])
    gamma, fits = np.zeros(len(cascade.shares)), {}
    for done, (code, entries) in enumerate(zip(linked.sectors.index, by_sector, strict=True), 1):
        controls, fits[code] = fit_sector(log_prices[cascade.sellers[entries]], log_z[entries[1:]])
        gamma[entries[1:]] = controls[:, 1]
        progress(done, cascade.sectors)
    return gamma, LeastSquaresFit(sectors=fits)


def fit_sector(log_prices: Floats, log_z: Floats) -> tuple[Floats, SectorFit]:
    """(nests, 2) ln ζ and γ, from log prices (nests + 1, periods), innermost first, and ln z (nests, periods)."""
    controls, gaps = np.empty((len(log_z), 2)), np.empty_like(log_z)
    ols = point = _Point(bellman.start(log_prices, log_z, controls, gaps), controls, gaps)
    iterations = 0
    for _ in range(1 + MOST_RESTARTS):
        path, converged = _descend(log_prices, log_z, point)
        iterations += len(path) - 1
        if converged or (beyond := _past_the_pole(log_prices, log_z, path)) is None:
            break
        point = beyond
    converged = converged and path[-1].objective <= ols.objective
    best = path[-1] if converged else ols
    return best.controls, SectorFit(
        ols_objective=ols.objective, objective=best.objective, iterations=iterations, converged=converged
    )


def _descend(log_prices: Floats, log_z: Floats, point: _Point) -> tuple[list[_Point], bool]:
    """Newton steps, or Gauss-Newton steps where the objective is not convex, halved until they lower it."""
    policy, path = np.empty((len(log_z), 2, log_z.shape[1] + 1)), [point]
    for _ in range(MOST_STEPS):
        promised = bellman.backward(log_z, point.controls, point.gaps, policy, 1.0)
        if point.objective <= EXACT_FIT or 0 <= promised <= TOLERANCE * point.objective:
            return path, True
        if promised < 0 and (promised := bellman.backward(log_z, point.controls, point.gaps, policy, 0.0)) < 0:
            break
        for step in 0.5 ** np.arange(MOST_HALVINGS):
            trial = _Point(*bellman.forward(log_prices, log_z, point.controls, point.gaps, policy, step))
            if trial.objective < point.objective - 1e-4 * step * promised:
                break
        else:
            break
        path.append(point := trial)
    return path, False


def _past_the_pole(log_prices: Floats, log_z: Floats, path: list[_Point]) -> _Point | None:
    """Where to go on from, if a γ is running away; else None.

    The inner nests can steer a nest's d towards 0 in every period. Its γ then grows without bound, while the objective
    goes on falling on the other side, where d and γ have the opposite signs. So mirror an earlier point in the last.
    """
    last = path[-1].controls
    nest = np.abs(last[:, 1]).argmax()
    earlier = [point.controls for point in path if RUNAWAY * abs(point.controls[nest, 1]) < abs(last[nest, 1])]
    if not earlier:
        return None
    controls = 2 * last - earlier[-1]
    controls[nest, 1] = -earlier[-1][nest, 1]
    stay = np.zeros((len(log_z), 2, log_z.shape[1] + 1))
    return _Point(*bellman.forward(log_prices, log_z, controls, path[-1].gaps, stay, 0.0))
