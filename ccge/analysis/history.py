"""Between the two periods: productivity growth, and the economy re-solved anywhere along the way.

At fraction t the wage, the capital price and each θ are (1 − t) × the first period's + t × the base's.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ccge.analysis.transformation import misallocated_percent
from ccge.common.aliases import Floats
from ccge.common.blas import one_blas_thread
from ccge.common.checks import within
from ccge.common.errors import UNSOLVED
from ccge.equilibrium.prices import Prices, solve_prices
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario


@dataclass(frozen=True)
class Miss:
    """How far a solved economy is from a period's table.

    price: the largest relative error. share: the largest absolute error in a cost share. misallocated_percent: half
    the absolute share errors summed over a sector's inputs, averaged with base output as weights.
    """

    price: float
    share: float
    misallocated_percent: float


def solve_between(parameters: Parameters, fraction: float, technology: str = "restoring", sigma: float = 0.5) -> Prices:
    """The equilibrium at a fraction of the way, solved from base prices."""
    past = parameters.require_past("Moving between periods")
    t = within(fraction, 0, 1, "The fraction of the way between the periods")

    def along(first: Floats) -> Floats:
        return np.log1p((1 - t) * np.expm1(first))

    checked = Scenario(technology=str(technology), sigma=sigma)
    gamma, factors = parameters.gamma(str(checked.technology), checked.sigma), along(past.log_prices[-2:]).tolist()
    return solve_prices(parameters.cascade, gamma, along(-past.tfp_growth), parameters.labels, factors)


@one_blas_thread()
def interpolate(
    model: Model, fraction: float, technology: str = "restoring", *, sigma: float = 0.5
) -> tuple[pd.Series, pd.DataFrame]:
    """Prices and cost shares at a fraction of the way from the first period (0) to the base (1)."""
    parameters = parameters_of(model)
    solved = solve_between(parameters, fraction, technology, sigma)
    shares = pd.DataFrame(parameters.cascade.matrix(solved.shares), parameters.input_codes, parameters.codes)
    return pd.Series(np.exp(solved.log_prices), parameters.codes, name="price"), shares


@one_blas_thread()
def restoration_error(model: Model, technology: str = "restoring", *, base: bool = False, sigma: float = 0.5) -> Miss:
    """How far the solved economy is from the first period's table, or with `base` from the base table."""
    parameters = parameters_of(model)
    past, cascade = parameters.require_past("Restoration"), parameters.cascade
    solved = solve_between(parameters, float(base), technology, sigma)
    table = cascade.shares if base else parameters.first_shares
    return Miss(
        price=float(np.abs(np.expm1(solved.log_prices - (0 if base else past.log_prices[:-2]))).max()),
        share=float(np.abs(solved.shares - table).max()),
        misallocated_percent=misallocated_percent(parameters, solved.shares, table),
    )


@one_blas_thread()
def growth(model: Model) -> pd.DataFrame:
    """Log changes by sector from the first period to the base.

    Columns: name, group, productivity, tornqvist, labor_intensity and labor_intensity_halfway. The last two are
    missing for a sector without labor, and the last for all if the halfway economy has no equilibrium. A good that
    is only imported is left out.
    """
    parameters = parameters_of(model)
    past, cascade = parameters.require_past("Growth"), parameters.cascade
    first = parameters.first_shares
    input_prices = np.bincount(cascade.buyers, (first + cascade.shares) / 2 * past.log_prices[cascade.sellers])
    start = cascade.factor_shares(first)[0]

    def labor_growth(shares: Floats) -> pd.api.extensions.ExtensionArray:
        with np.errstate(divide="ignore", invalid="ignore"):
            change = np.log(cascade.factor_shares(shares)[0] / start)
        return pd.array(np.where(np.isfinite(change), change, np.nan), "Float64")

    try:
        halfway = solve_between(parameters, 0.5).shares
    except UNSOLVED:
        halfway = np.full_like(first, np.nan)
    table = parameters.sectors[["name", "group"]].assign(
        productivity=past.tfp_growth,
        tornqvist=past.log_prices[:-2] - input_prices,
        labor_intensity=labor_growth(cascade.shares),
        labor_intensity_halfway=labor_growth(halfway),
    )
    return table[parameters.produced]
