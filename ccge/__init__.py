"""Productivity shocks in a cascaded CES general equilibrium model (Nakano and Nishimura, arXiv 1902.01052).

The names below are the public interface. Sub-packages are the implementation, and may change.
"""

from ccge.analysis.effectiveness import rank
from ccge.analysis.history import growth, interpolate, restoration_error
from ccge.errors import CcgeError, ConvergenceError, ModelFileError, NoEquilibriumError, ScenarioError, TableError
from ccge.estimation.build import estimate
from ccge.model import Model
from ccge.modelfile import load
from ccge.outcome import Outcome
from ccge.scenario import Scenario
from ccge.tables.data import Tables
from ccge.tables.read import read_tables
from ccge.version import VERSION as __version__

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
    "estimate",
    "growth",
    "interpolate",
    "load",
    "rank",
    "read_tables",
    "restoration_error",
]
