"""Why a productivity scenario's answer in the paper's model differs from that of the open economy."""

from dataclasses import replace

from ccge.equilibrium import Levers, economy_of
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario

AGREEMENT = 0.1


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
        "In the paper's model investment responds to the cost of living; in the open economy it does not.": own - fixed,
        "In the long run trade, export prices, the exchange rate and capital all adjust.": paper_gain
        - own
        + hulten
        - open_gain,
    }
    return max(causes, key=lambda cause: abs(causes[cause]))
