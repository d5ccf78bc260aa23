"""Elasticities of substitution at base prices.

With aₙ the cost share of input n and Sₙ that of its nest and all inside it, against any input inside it:

    Allen-Uzawa = σₙ/Sₙ − Σ_{m>n} σₘ (1/Sₘ₋₁ − 1/Sₘ)

Homogeneity gives the diagonal, Σⱼ aⱼ AUᵢⱼ = 0, and the Morishima elasticity when pⱼ moves is aⱼ (AUᵢⱼ − AUⱼⱼ).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.blas import one_blas_thread
from ccge.equilibrium import economy_of
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Elasticities:
    """One sector's inputs, innermost first.

    nests: name, share (of the sector's cost), alpha (of the nest's cost) and sigma, which the first input lacks.
    allen_uzawa, morishima: input by input. In `morishima` it is the column's price that moves.
    """

    nests: pd.DataFrame
    allen_uzawa: pd.DataFrame
    morishima: pd.DataFrame


@one_blas_thread()
def elasticities(model: Model, code: str, scenario: Scenario | None = None) -> Elasticities:
    """A sector's cascade and both elasticity matrices, under the scenario's technology."""
    parameters = parameters_of(model)
    cascade = parameters.cascade
    entries = np.flatnonzero(cascade.buyers == parameters.position(code))
    share, sigma = cascade.shares[entries], 1 - economy_of(parameters, scenario or Scenario()).gamma[entries]
    total = np.cumsum(share)
    outer = np.append(sigma[1:] * share[1:] / (total[1:] * total[:-1]), 0)[::-1].cumsum()[::-1]
    order = np.arange(len(share))
    allen = (sigma / total - outer)[np.maximum.outer(order, order)]
    np.fill_diagonal(allen, 0)
    np.fill_diagonal(allen, -(allen @ share) / share)

    sellers = cascade.sellers[entries]
    codes = parameters.input_codes[sellers]
    nests = {
        "name": [parameters.input_names[i] for i in sellers],
        "share": share,
        "alpha": cascade.weights[0][entries],
        "sigma": pd.array([None, *sigma[1:]], "Float64"),
    }
    morishima = share * (allen - np.diag(allen))
    return Elasticities(
        pd.DataFrame(nests, codes), pd.DataFrame(allen, codes, codes), pd.DataFrame(morishima, codes, codes)
    )


def sigmas(parameters: Parameters, technology: str) -> Floats:
    """The σ of every nest in the economy."""
    return 1 - parameters.gamma(technology)[parameters.cascade.is_nest]
