"""The distribution of welfare when every sector's productivity is drawn at random."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from ccge.common.aliases import Progress, no_progress
from ccge.common.blas import one_blas_thread
from ccge.common.checks import whole, within
from ccge.common.errors import CcgeError, NoEquilibriumError
from ccge.equilibrium import Levers, economy_of
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.scenario import Scenario

AT_ONCE = 1024
QUANTILES = {"p1": 0.01, "p5": 0.05, "median": 0.5, "p95": 0.95, "p99": 0.99}


@dataclass(frozen=True, eq=False)
class Risk:
    """The welfare gain of each draw, missing for those that have no equilibrium or that the solver left unsolved.

    `first_order` is each draw's gain to first order. Its true mean is 0, and it holds nearly all of the noise.
    """

    gains: pd.Series
    no_equilibrium: int
    unsolved: int
    first_order: pd.Series

    @property
    def expected(self) -> pd.Series:
        """The mean gain and its std_error, with `first_order` as a control: far sharper than the plain mean."""
        beyond = (self.gains - self.first_order).dropna().astype(float)
        return pd.Series({"mean": beyond.mean(), "std_error": beyond.sem()}, dtype="Float64")

    @property
    def summary(self) -> pd.Series:
        """Over the solved draws: mean, its std_error, std, skewness, p1, p5, median, p95 and p99."""
        gains = self.gains.dropna().astype(float)
        moments = {"mean": gains.mean(), "std_error": gains.sem(), "std": gains.std(), "skewness": gains.skew()}
        return pd.Series(moments | {name: gains.quantile(q) for name, q in QUANTILES.items()}, dtype="Float64")


@one_blas_thread()
def risk(
    model: Model,
    scenario: Scenario | None = None,
    *,
    draws: int = 1000,
    volatility: float = 2.0,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Risk:
    """Solve `draws` cases in which each Δln θ is independent and normal, with mean 0 and `volatility` in percent.

    The scenario gives the assumptions; its own levers play no part. A seed gives the same shocks to every technology.
    """
    parameters = parameters_of(model)
    economy, n = economy_of(parameters, scenario or Scenario()), parameters.cascade.sectors
    draws = whole(draws, 1, 10**7, "The number of draws")
    spread = within(volatility, 0, 100, "The volatility, in percent,") / 100
    generator = np.random.default_rng(whole(seed, 0, 2**32, "The seed"))
    weights = np.nan_to_num(economy.first_order(Levers.productivity(np.diag(1.0 * parameters.produced))))
    gains, linear, failures = [], [], list[CcgeError]()
    for start in range(0, draws, AT_ONCE):
        shocks = generator.normal(0, spread, (min(AT_ONCE, draws - start), n)) * parameters.produced
        found = economy.gains(Levers.productivity(shocks), partial(_onward, progress, start, draws))
        gains.append(found.values)
        linear.append(shocks @ weights)
        failures += found.failures.values()
    no_equilibrium = sum(isinstance(error, NoEquilibriumError) for error in failures)
    return Risk(
        pd.Series(np.concatenate(gains), dtype="Float64", name="welfare_gain"),
        no_equilibrium,
        len(failures) - no_equilibrium,
        pd.Series(np.concatenate(linear), name="first_order"),
    )


def _onward(progress: Progress, start: int, draws: int, done: int, _: int) -> None:
    progress(start + done, draws)
