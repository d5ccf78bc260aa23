"""Examples for each economy. Price spikes and shortages are asked of the short run, and the rest of the long run."""

from dataclasses import replace

from ccge import Scenario
from ccge.levers import GOODS, LEVERS, WIDE_KEYS
from ccge.parameters.bundled import COUNTRIES, DEFAULT
from ccge.parameters.estimated import Parameters
from ccge.scenario import pulled

OIL_PRICE, OPENING = "Oil price spike", "Steel tariffs"
AT_HOME = ("productivity", "taxes", "foreign_tariffs")
"""The wedges that a good which is only imported does not have."""
TARIFFS, SPIKES, PROGRESS, TAXES = TOPICS = (
    "Tariffs",
    "Price spikes and shortages",
    "New technology",
    "Taxes and subsidies",
)
_ON_ALL_GOODS = {
    "10% on all imported goods": Scenario(tariffs={GOODS: 10}),
    "Trade war": Scenario(tariffs={GOODS: 10}, foreign_tariffs={GOODS: 10}),
}
_PARTNERS = {
    "60% on China, 10% on the rest": Scenario(tariffs={f"China/{GOODS}": 60, GOODS: 10}),
    "25% on Canada and Mexico": Scenario(tariffs={f"Canada/{GOODS}": 25, f"Mexico/{GOODS}": 25}),
}


def _policies(oil: str, steel: str, chips: str, sort: tuple[str, str] = ("Steel", "Chip")) -> dict[str, Scenario]:
    """Each argument lists codes. `sort` names the last two, as a coarse table has no steel or chips by themselves."""
    return {
        OIL_PRICE: Scenario(world_prices=dict.fromkeys(oil.split(), 50)),
        f"{sort[0]} tariffs": Scenario(tariffs=dict.fromkeys(steel.split(), 25)),
        **_ON_ALL_GOODS,
        f"{sort[1]} subsidy": Scenario(taxes=dict.fromkeys(chips.split(), -10)),
    }


_COARSE = ("Metal", "Electronics")
_BUNDLED = {
    "us-detail": {
        "Cheaper power": Scenario({"221100": 20}),
        "Chip boom": Scenario({"334413": 30}),
        "Oil shortage at home": Scenario({"211000": -20}),
        "Crop failure": Scenario({"1111B0": -25, "1111A0": -25}),
        **_policies("211000", "331110", "334413"),
        **_PARTNERS,
    },
    "us-summary": {
        "Electronics boom": Scenario({"334": 10}),
        "Oil shortage at home": Scenario({"211": -20}),
        "Crop failure": Scenario({"111CA": -20}),
        **_policies("211", "331", "334", _COARSE),
        **_PARTNERS,
    },
    "japan": {
        "Electronics boom": Scenario({"C26": 5}),
        "Power shortage": Scenario({"D": -10}),
        "Better services": Scenario(groups={"Tertiary": 1}),
        **_policies("B", "C24-C25", "C26", _COARSE),
    },
    "japan-2011-basic": {
        "Chip boom": Scenario({"321102": 20, "321103": 20}),
        "Power shortage": Scenario({"461100": -15}),
        "Poor rice harvest": Scenario({"011101": -25}),
        **_policies("062101", "262101", "321102 321103"),
    },
}
_WIOD = {
    "Cheaper power": Scenario({"D35": 10}),
    "Crop failure": Scenario({"A01": -20}),
    "Factory boom": Scenario(groups={"Manufacturing": 3}),
    **_policies("B", "C24", "C26", _COARSE),
}
_OECD = {
    **_policies("B06", "C24A", "C26", ("Steel", "Electronics")),
    "Car tariffs": Scenario(tariffs={"C29": 25}),
    "Tariffs abroad on our goods": Scenario(foreign_tariffs={GOODS: 10}),
    "Cheaper power": Scenario({"D": 10}),
    "Crop failure": Scenario({"A01": -20}),
    "Factory boom": Scenario(groups={"Manufacturing": 3}),
}


def presets(name: str, parameters: Parameters) -> dict[str, Scenario]:
    """A bundled economy's own; for any other, levers on the sectors that stand out in its table."""
    return {
        title: replace(each, horizon="short" if topic(each) == SPIKES else "long")
        for title, each in _levers(name, parameters).items()
    }


def opening(name: str, parameters: Parameters, afresh: bool) -> Scenario:
    """What a link without levers shows. Such links were released as the first example, in the paper's model.

    One that comes `afresh`, with no part of a scenario, to the default economy or a newer one gets a horizon.
    """
    if afresh and (name == DEFAULT or name.startswith("oecd-")):
        offered = presets(name, parameters)
        return offered[OPENING if name == DEFAULT else OIL_PRICE]
    return next(each for each in _levers(name, parameters).values() if topic(each) == PROGRESS)


def topic(scenario: Scenario) -> str:
    """That of its first lever."""
    name, _, size = pulled(scenario)[0]
    by_wedge = {"productivity": PROGRESS if size > 0 else SPIKES, "world_prices": SPIKES, "taxes": TAXES}
    return by_wedge.get(LEVERS[name].wedge, TARIFFS)


def _levers(name: str, parameters: Parameters) -> dict[str, Scenario]:
    if name in _BUNDLED:
        return _BUNDLED[name]
    if name in COUNTRIES or name.startswith("oecd-"):
        made = {*WIDE_KEYS, *parameters.members, *parameters.codes[parameters.produced]}
        bought = made | set(parameters.codes)
        return {
            title: each
            for title, each in (_OECD if name.startswith("oecd-") else _WIOD).items()
            if all(key in (made if LEVERS[lever].wedge in AT_HOME else bought) for lever, key, _ in pulled(each))
        }
    base, codes, produced = parameters.base, parameters.codes, parameters.produced
    sales = base.output - base.consumption - base.investment - parameters.net_exports
    found = {
        "Boom in the largest sector": Scenario({codes[base.output.argmax()]: 5}),
        "Trouble at the main supplier": Scenario({codes[produced][sales[produced].argmax()]: -10}),
    }
    if not (base.imports.any() and parameters.exports.any()):
        return found
    main_import = codes[(base.imports - parameters.exports).argmax()]
    return found | {"Main import 50% dearer": Scenario(world_prices={main_import: 50})} | _ON_ALL_GOODS
