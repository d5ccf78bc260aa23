"""The solver. In: `Parameters` and a `Scenario`. Out: a `Solution` with its warnings, or a diagnosis.

The command and the dashboard use the names here, and none of the modules behind them.
"""

from ccge.equilibrium.caveats import unconverged
from ccge.equilibrium.paper.economy import Economy, discount_factor, euler_calibration, household_lambda, with_defaults
from ccge.equilibrium.solution import Solution, solve_scenario

__all__ = [
    "Economy",
    "Solution",
    "discount_factor",
    "euler_calibration",
    "household_lambda",
    "solve_scenario",
    "unconverged",
    "with_defaults",
]
