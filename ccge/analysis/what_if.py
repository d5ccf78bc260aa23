"""The welfare gain as a scenario's size or assumptions vary. A case without an equilibrium is a missing value."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ccge.common.blas import one_blas_thread
from ccge.equilibrium import Levers, economy_of, euler_calibration, rows_of
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.parameters.estimated import Parameters
from ccge.parameters.technology import MOST_SIGMA
from ccge.scenario import INVESTMENT_RULES, MOST_HOUSEHOLD_ELASTICITY, Scenario, variant_of

SCALES = tuple(step / 4 for step in range(-4, 9))
TRADE = {"armington": (0.0, 0.5, 1.0, 2.0, 3.0, 5.0, 8.0), "export_demand": (1.5, 2.0, 4.0, 8.0, 16.0, 40.0, 100.0)}
NORMAL_95 = 1.959963984540054


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """The gain by uniform σ; by household elasticity across its 95% interval (None if not estimated); by investment.

    In the open economy, also by each of the two trade elasticities; its investment can only be fixed.
    """

    sigma: pd.Series
    household_elasticity: pd.Series | None
    investment: pd.Series
    armington: pd.Series | None = None
    export_demand: pd.Series | None = None


@one_blas_thread()
def response_curve(model: Model, scenario: Scenario) -> pd.DataFrame:
    """The gain with every percentage scaled from −1 to 2 times: a column a technology, and one called first-order."""
    return curves(parameters_of(model), scenario, model.technologies)


def curves(parameters: Parameters, scenario: Scenario, technologies: Sequence[str]) -> pd.DataFrame:
    """`response_curve` for some of the technologies."""
    own, levers = economy_of(parameters, scenario), Levers.of(parameters, scenario)
    scales = [scale for scale in SCALES if levers.scaled(scale).possible()]
    cases = Levers.stack([levers.scaled(scale) for scale in scales])
    columns = {
        name: economy_of(parameters, replace(scenario, technology=name)).gains(cases).values for name in technologies
    }
    # Lever by lever, as in an explanation: the log of two tariffs on one flow is not the sum of their logs.
    rows, first_order = rows_of(parameters, scenario), np.zeros(len(scales))
    for lever in dict.fromkeys(row.lever for row in rows):
        alone = Levers.of_rows(parameters, [row for row in rows if row.lever == lever], rows)
        with np.errstate(invalid="ignore", divide="ignore"):
            first_order += own.first_order(Levers.stack([alone.scaled(scale) for scale in scales]))
    table = pd.DataFrame(columns | {"first-order": first_order}, scales)
    return table.reindex(pd.Index(SCALES, name="scale")).astype("Float64")


@one_blas_thread()
def sensitivity(model: Model, scenario: Scenario) -> Sensitivity:
    """Vary one assumption at a time. A rule for investment that the economy can't support is a missing value too."""
    parameters = parameters_of(model)
    scenario = economy_of(parameters, scenario).scenario
    levers, fit, traded = Levers.of(parameters, scenario), parameters.description.household, variant_of(scenario).trades

    def gains(setting: str, values: Iterable[Any], start: Scenario = scenario) -> pd.Series:
        found = {}
        for value in values:
            varied = replace(start, **{setting: value})
            impossible = varied.investment == "euler" and (traded or euler_calibration(parameters, varied).failure)
            found[value] = np.nan if impossible else economy_of(parameters, varied).gain_or_gap(levers)
        return pd.Series(found, dtype="Float64", name="welfare_gain").rename_axis(setting)

    household = None
    if fit:
        interval = 1 - fit.slope + NORMAL_95 * fit.std_error * np.linspace(-1, 1, 7)
        most = MOST_HOUSEHOLD_ELASTICITY
        household = gains("household_elasticity", np.unique(interval.clip(0 if traded else -most, most)).tolist())
    sigmas = np.linspace(0, MOST_SIGMA, 11 if traded else 21).tolist()
    uniform = gains("sigma", sigmas, replace(scenario, technology="uniform"))
    trade = [gains(name, sorted({*values, getattr(scenario, name)})) for name, values in TRADE.items() if traded]
    return Sensitivity(uniform, household, gains("investment", INVESTMENT_RULES), *trade)
