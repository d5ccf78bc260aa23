"""The solver. In: `Parameters` and a `Scenario`. Out: a `Solution` with its warnings, or a diagnosis.

The price fixed point and the household are shared. `paper` and `open` are one closure each, behind `Economy`, and
`world` joins open economies. The command and the dashboard use the names here, and none of the modules behind them.
"""

from ccge.equilibrium.closures import economy_of, solve_scenario, standing_caveats, with_defaults
from ccge.equilibrium.household import household_lambda
from ccge.equilibrium.keys import Named
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open.caveats import much_capital
from ccge.equilibrium.paper.investment import discount_factor, euler_calibration
from ccge.equilibrium.solution import Caveat, Solution
from ccge.equilibrium.targets import Row, Target, rows_of, target_of
from ccge.equilibrium.warming import warm_up
from ccge.equilibrium.world.solution import WorldSolution
from ccge.equilibrium.world.solver import solve_world, world_defaults
from ccge.equilibrium.world.targets import Keys, WorldRow, WorldTarget

__all__ = [
    "Caveat",
    "Keys",
    "Levers",
    "Named",
    "Row",
    "Solution",
    "Target",
    "WorldRow",
    "WorldSolution",
    "WorldTarget",
    "discount_factor",
    "economy_of",
    "euler_calibration",
    "household_lambda",
    "much_capital",
    "rows_of",
    "solve_scenario",
    "solve_world",
    "standing_caveats",
    "target_of",
    "warm_up",
    "with_defaults",
    "world_defaults",
]
