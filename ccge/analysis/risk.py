"""The distribution of welfare when every sector's productivity is drawn at random."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ccge.common.aliases import Progress, no_progress
from ccge.common.checks import whole, within
from ccge.common.errors import ConvergenceError, NoEquilibriumError
from ccge.equilibrium.paper.economy import Economy
from ccge.equilibrium.paper.welfare import welfare_gain
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.scenario import Scenario

QUANTILES = {"p1": 0.01, "p5": 0.05, "median": 0.5, "p95": 0.95, "p99": 0.99}


@dataclass(frozen=True, eq=False)
class Risk:
    """The welfare gain of each draw, missing for those that have no equilibrium or that the solver left unsolved."""

    gains: pd.Series
    no_equilibrium: int
    unsolved: int

    @property
    def summary(self) -> pd.Series:
        """Over the solved draws: mean, its std_error, std, skewness, p1, p5, median, p95 and p99."""
        gains = self.gains.dropna().astype(float)
        moments = {"mean": gains.mean(), "std_error": gains.sem(), "std": gains.std(), "skewness": gains.skew()}
        return pd.Series(moments | {name: gains.quantile(q) for name, q in QUANTILES.items()}, dtype="Float64")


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

    The scenario gives the assumptions; its own shocks play no part. A seed gives the same shocks to every technology.
    """
    parameters = parameters_of(model)
    economy = Economy.of(parameters, scenario or Scenario())
    draws = whole(draws, 1, 10**7, "The number of draws")
    spread = within(volatility, 0, 100, "The volatility, in percent,") / 100
    generator = np.random.default_rng(whole(seed, 0, 2**32, "The seed"))
    gains, no_equilibrium, unsolved = np.full(draws, np.nan), 0, 0
    for draw in range(draws):
        try:
            gains[draw] = welfare_gain(economy, generator.normal(0, spread, parameters.cascade.sectors))
        except NoEquilibriumError:
            no_equilibrium += 1
        except ConvergenceError:
            unsolved += 1
        progress(draw + 1, draws)
    return Risk(pd.Series(gains, dtype="Float64", name="welfare_gain"), no_equilibrium, unsolved)
