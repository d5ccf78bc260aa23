# The public interface: one line a name. `__init__.py` reads this file.

from .analysis.countries import countries as countries
from .analysis.effectiveness import rank as rank
from .analysis.elasticities import elasticities as elasticities
from .analysis.explain import explain as explain
from .analysis.explain import price_rounds as price_rounds
from .analysis.history import growth as growth
from .analysis.history import interpolate as interpolate
from .analysis.history import restoration_error as restoration_error
from .analysis.paths import supply_paths as supply_paths
from .analysis.risk import risk as risk
from .analysis.structure import structure as structure
from .analysis.what_if import response_curve as response_curve
from .analysis.what_if import sensitivity as sensitivity
from .common.errors import CcgeError as CcgeError
from .common.errors import ConvergenceError as ConvergenceError
from .common.errors import ModelFileError as ModelFileError
from .common.errors import NoEquilibriumError as NoEquilibriumError
from .common.errors import ScenarioError as ScenarioError
from .common.errors import TableError as TableError
from .estimation.backtest import backtest as backtest
from .estimation.build import estimate as estimate
from .model import Model as Model
from .outcome import Outcome as Outcome
from .reading.concordance import aggregate as aggregate
from .reading.read import read_tables as read_tables
from .reading.schedule import read_schedule as read_schedule
from .scenario import Scenario as Scenario
from .tables.data import Tables as Tables
from .world import World as World
from .world import load as load

__version__: str
