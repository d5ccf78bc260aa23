"""A productivity scenario under the other closure, and why the two answers differ."""

from dataclasses import replace

from ccge.equilibrium import Levers, economy_of
from ccge.levers import OPEN_LEVERS
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario, closure_of, pulled

AGREEMENT = 0.1


def other_closure(parameters: Parameters, scenario: Scenario) -> Scenario | None:
    """None where the other closure can't take the scenario's levers, or this economy."""
    if not pulled(scenario) or any(getattr(scenario, name) for name in OPEN_LEVERS):
        return None
    if closure_of(scenario) == "open":
        return replace(scenario, closure="paper", investment=None)
    return replace(scenario, closure="open") if parameters.exports.any() or not parameters.trades else None


def why_they_differ(parameters: Parameters, paper: Scenario, paper_gain: float, open_gain: float) -> str:
    """The largest of three causes: the weights that fixed trade gives, the Euler equation, and all that adjusts."""
    if abs(parameters.tidy(paper_gain - open_gain)) <= AGREEMENT * max(abs(paper_gain), abs(open_gain)):
        return "The two roughly agree, so trade matters little here."
    levers = Levers.of(parameters, paper)[None]
    own, fixed = (
        economy_of(parameters, each).first_order(levers)[0] for each in (paper, replace(paper, investment="fixed"))
    )
    hulten = parameters.base.output @ levers.log_productivity[0]
    trade = (
        "The paper's model moves the price of imports along with home output, and so overstates a change at home."
        if abs(fixed) > abs(hulten)
        else "The paper's model holds exports fixed in value, and so leaves out what is made for sale abroad."
    )
    causes = {
        trade: fixed - hulten,
        "In the paper's model investment responds to the cost of living; in the open economy it is fixed.": own - fixed,
        "In the open economy trade shifts, and export prices and the exchange rate move.": paper_gain
        - own
        + hulten
        - open_gain,
    }
    return max(causes, key=lambda cause: abs(causes[cause]))
