"""The warnings that only the paper's closure needs: of what fixed trade hides, and of a wild Euler calibration."""

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.text import number
from ccge.equilibrium.caveats import about_sectors, negative_output
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.paper.investment import euler_calibration
from ccge.equilibrium.solution import Caveat, Solution
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario

TRADE_MATTERS = 0.25
FIXED_IMPORTS = "Net imports are fixed in value, so a large fall in demand lands wholly on home production."


def fixed_trade(
    parameters: Parameters, levers: Levers, solution: Solution, weights: Floats | None
) -> list[Caveat | None]:
    """`weights` are the first-order effects of productivity under fixed investment; None under `euler`."""
    return [
        negative_output(parameters, solution, FIXED_IMPORTS),
        about_sectors(
            parameters,
            "import-heavy",
            parameters.import_heavy & (levers.log_productivity != 0),
            "Imports exceed home output in {}. A shock moves the price of the whole supply, imports included, so it "
            "overstates a change in home productivity.",
        ),
        None if weights is None else _trade_matters(parameters, np.abs(levers.log_productivity), weights),
    ]


def wild_euler(parameters: Parameters, scenario: Scenario) -> Caveat | None:
    """For an untame calibration that was asked for by name."""
    objection = scenario.investment == "euler" and euler_calibration(parameters, scenario).objection
    message = f"The Euler equation for investment drives this result. {objection} Use fixed investment."
    return Caveat("wild-euler", message) if objection else None


def _trade_matters(parameters: Parameters, sizes: Floats, weights: Floats) -> Caveat | None:
    output = parameters.base.output
    gaps = np.abs(weights - output) * sizes
    if not gaps.sum() > TRADE_MATTERS * (output @ sizes):
        return None
    worst = gaps.argmax()
    cause = "imports get cheaper or dearer along with it" if weights[worst] > output[worst] else "exports don't count"
    return Caveat(
        "trade-matters",
        f"The paper's model values a shock to {parameters.description.names[worst]} at "
        f"{number(weights[worst] / output[worst], 2)} times its home output, as {cause}. "
        "The open economy takes trade into account.",
        tuple(parameters.codes[gaps > TRADE_MATTERS * output * sizes]),
    )
