"""Productivity shocks in a cascaded CES general equilibrium model (Nakano and Nishimura, arXiv 1902.01052).

The names below are the public interface. Sub-packages are the implementation, and may change.
"""

from ccge.analysis.effectiveness import rank
from ccge.analysis.elasticities import elasticities
from ccge.analysis.explain import explain, price_rounds
from ccge.analysis.history import growth, interpolate, restoration_error
from ccge.analysis.paths import supply_paths
from ccge.analysis.risk import risk
from ccge.analysis.structure import structure
from ccge.analysis.what_if import response_curve, sensitivity
from ccge.common.errors import (
    CcgeError,
    ConvergenceError,
    ModelFileError,
    NoEquilibriumError,
    ScenarioError,
    TableError,
)
from ccge.common.version import VERSION as __version__
from ccge.estimation.backtest import backtest
from ccge.estimation.build import estimate
from ccge.model import Model, load
from ccge.outcome import Outcome
from ccge.reading.concordance import aggregate
from ccge.reading.read import read_tables
from ccge.scenario import Scenario
from ccge.tables.data import Tables

__all__ = [
    "CcgeError",
    "ConvergenceError",
    "Model",
    "ModelFileError",
    "NoEquilibriumError",
    "Outcome",
    "Scenario",
    "ScenarioError",
    "TableError",
    "Tables",
    "__version__",
    "aggregate",
    "backtest",
    "elasticities",
    "estimate",
    "explain",
    "growth",
    "interpolate",
    "load",
    "price_rounds",
    "rank",
    "read_tables",
    "response_curve",
    "restoration_error",
    "risk",
    "sensitivity",
    "structure",
    "supply_paths",
]
