"""The household's λ, by weighted two-stage least squares of Δln b on a constant and Δln p.

The instruments are productivity growth and its exponential; the weights are 1 / (1/b₀² + 1/b₁²). It is written out
here because linearmodels, which the tests compare it with, would add statsmodels to every installation.
"""

import numpy as np
import scipy

from ccge.common.aliases import Floats
from ccge.parameters.fits import Diagnostic, HouseholdFit

FEWEST_GOODS = 5


def regression_data(earlier: Floats, base: Floats) -> tuple[np.ndarray, Floats, Floats]:
    """From two periods' budget shares: the goods bought in both, their Δln b, and their weights."""
    goods = np.flatnonzero((earlier > 0) & (base > 0))
    b0, b1 = earlier[goods], base[goods]
    return goods, np.log(b1 / b0), 1 / (1 / b0**2 + 1 / b1**2)


def fit_household(earlier: Floats, base: Floats, price_growth: Floats, tfp_growth: Floats) -> HouseholdFit | None:
    """The fit, or None where too few goods or too little variation leave λ unidentified."""
    goods, change, weights = regression_data(earlier, base)
    n = len(goods)
    if n < FEWEST_GOODS:
        return None
    root = np.sqrt(weights / weights.mean())
    y, x = root * change, np.column_stack([root, root * price_growth[goods]])
    z = np.column_stack([root, root * tfp_growth[goods], root * np.exp(tfp_growth[goods])])
    fitted = _project(z, x)
    if np.linalg.matrix_rank(z, rtol=1e-10) < 3 or np.linalg.matrix_rank(fitted, rtol=1e-8) < 2:
        return None
    coefficients = np.linalg.lstsq(fitted, y)[0]
    residual = y - x @ coefficients
    errors = np.sqrt(residual @ residual / n * (np.linalg.pinv(fitted) ** 2).sum(axis=1))
    return HouseholdFit(
        slope=coefficients[1],
        std_error=errors[1],
        intercept=coefficients[0],
        intercept_std_error=errors[0],
        observations=n,
        diagnostics=_diagnostics(y, x, z, residual),
    )


def _diagnostics(y: Floats, x: Floats, z: Floats, residual: Floats) -> dict[str, Diagnostic]:
    n, price = len(y), x[:, 1]

    def unexplained(basis: Floats, target: Floats) -> np.float64:
        return np.sum((target - _project(basis, target)) ** 2)

    first_stage, ordinary = unexplained(z, price), unexplained(x, y)
    controlled = unexplained(np.column_stack([x, price - _project(z, price)]), y)
    with np.errstate(divide="ignore", invalid="ignore"):
        sargan = n * (1 - unexplained(z, residual) / np.sum(residual**2))
        tests: dict[str, tuple[float, tuple[int, ...]]] = {
            "first_stage": ((unexplained(x[:, :1], price) - first_stage) / 2 / (first_stage / (n - 3)), (2, n - 3)),
            "durbin": (n * (ordinary - controlled) / ordinary, (1,)),
            "wu_hausman": ((ordinary - controlled) / (controlled / (n - 3)), (1, n - 3)),
            "sargan": (sargan, (1,)),
            "basmann": (sargan * (n - 3) / (n - sargan), (1,)),
        }
    return {
        name: Diagnostic(statistic=max(value, 0), freedom=freedom, p_value=_tail(max(value, 0), freedom))
        for name, (value, freedom) in tests.items()
        if np.isfinite(value)
    }


def _tail(value: float, freedom: tuple[int, ...]) -> float:
    return float(scipy.special.chdtrc(*freedom, value) if len(freedom) == 1 else scipy.special.fdtrc(*freedom, value))


def _project(basis: Floats, target: Floats) -> Floats:
    return basis @ np.linalg.lstsq(basis, target)[0]
