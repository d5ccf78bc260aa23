"""The welfare gain as a scenario's size or assumptions vary. A case without an equilibrium is a missing value."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ccge.equilibrium.paper.economy import Economy, euler_calibration, log_shocks
from ccge.equilibrium.paper.welfare import gain_or_gap
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.parameters.technology import MOST_SIGMA
from ccge.scenario import CLOSURES, MOST_HOUSEHOLD_ELASTICITY, Scenario

SCALES = tuple(step / 4 for step in range(-4, 9))
NORMAL_95 = 1.959963984540054


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """The gain by uniform σ; by household elasticity across its 95% interval (None if not estimated); by closure."""

    sigma: pd.Series
    household_elasticity: pd.Series | None
    investment: pd.Series


def response_curve(model: Model, scenario: Scenario) -> pd.DataFrame:
    """The gain with every percentage scaled from −1 to 2 times: a column a technology, and one called first-order."""
    parameters = parameters_of(model)
    change = np.expm1(log_shocks(parameters, scenario))
    scaled = {scale: np.log1p(scale * change) for scale in SCALES if (scale * change).min() > -1}
    columns = {}
    for technology in parameters.technologies:
        economy = Economy.of(parameters, replace(scenario, technology=technology))
        columns[technology] = {scale: gain_or_gap(economy, shocks) for scale, shocks in scaled.items()}
    columns["first-order"] = {scale: float(economy.first_order @ shocks) for scale, shocks in scaled.items()}
    return pd.DataFrame(columns).reindex(pd.Index(SCALES, name="scale")).astype("Float64")


def sensitivity(model: Model, scenario: Scenario) -> Sensitivity:
    """Vary one assumption at a time. A closure that the economy can't support is a missing value too."""
    parameters = parameters_of(model)
    scenario = Economy.of(parameters, scenario).scenario
    shocks, fit = log_shocks(parameters, scenario), parameters.description.household

    def gains(setting: str, values: Iterable[Any], start: Scenario = scenario) -> pd.Series:
        found = {}
        for value in values:
            varied = replace(start, **{setting: value})
            impossible = varied.investment == "euler" and euler_calibration(parameters, varied).failure
            found[value] = np.nan if impossible else gain_or_gap(Economy.of(parameters, varied), shocks)
        return pd.Series(found, dtype="Float64", name="welfare_gain").rename_axis(setting)

    household = None
    if fit:
        interval = 1 - fit.slope + NORMAL_95 * fit.std_error * np.linspace(-1, 1, 7)
        most = MOST_HOUSEHOLD_ELASTICITY
        household = gains("household_elasticity", np.clip(interval, -most, most).tolist())
    uniform = gains("sigma", np.linspace(0, MOST_SIGMA, 21).tolist(), replace(scenario, technology="uniform"))
    return Sensitivity(uniform, household, gains("investment", CLOSURES))
