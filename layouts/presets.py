"""Named scenarios for each economy. The first is the one that it opens on."""

from ccge import Scenario
from ccge.parameters.estimated import Parameters

_BUNDLED = {
    "us-detail": {
        "Semiconductor boom": Scenario({"334413": 30}),
        "Oil shock": Scenario({"211000": -20}),
        "Software surge": Scenario({"511200": 15, "518200": 15, "541511": 15}),
        "Crop failure": Scenario({"1111B0": -25, "1111A0": -25}),
    },
    "us-summary": {
        "Electronics boom": Scenario({"334": 10}),
        "Oil shock": Scenario({"211": -20}),
        "Leaner health care": Scenario({"621": 5, "622": 5}),
        "Factory slump": Scenario(groups={"Manufacturing": -3}),
    },
    "japan": {
        "Electronics boom": Scenario({"C26": 5}),
        "Resource shock": Scenario({"B": -10}),
        "Power shortage": Scenario({"D": -10}),
        "Better services": Scenario(groups={"Tertiary": 1}),
    },
    "japan-2011-basic": {
        "Semiconductor boom": Scenario({"321102": 20, "321103": 20}),
        "Oil shock": Scenario({"062101": -10}),
        "Power shortage": Scenario({"461100": -15}),
        "Poor rice harvest": Scenario({"011101": -25}),
    },
}


def presets(name: str, parameters: Parameters) -> dict[str, Scenario]:
    """A bundled economy's own; for any other, shocks to the sectors that stand out in its table."""
    if name in _BUNDLED:
        return _BUNDLED[name]
    base = parameters.base
    sales = base.output - base.consumption - base.investment - parameters.net_exports
    return {
        "Boom in the largest sector": Scenario({parameters.codes[base.output.argmax()]: 5}),
        "Trouble at the main supplier": Scenario({parameters.codes[sales.argmax()]: -10}),
        "Cheaper main consumer good": Scenario({parameters.codes[base.consumption.argmax()]: 10}),
    }
