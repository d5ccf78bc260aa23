"""Named scenarios for each economy. The first is the one that it opens on."""

from ccge import Scenario
from ccge.parameters.bundled import COUNTRIES
from ccge.parameters.estimated import Parameters
from ccge.scenario import pulled

OIL_PRICE = "Oil price spike"
_TRADE_WAR = {"Trade war": Scenario(tariffs={"all": 10}, foreign_tariffs={"all": 10})}
_PARTNERS = {
    "60% on China, 10% on the rest": Scenario(partner_tariffs={"China": 60, "all": 10}),
    "25% on Canada and Mexico": Scenario(partner_tariffs={"Canada": 25, "Mexico": 25}),
}


def _policies(oil: str, steel: str, chips: str, sort: tuple[str, str] = ("Steel", "Chip")) -> dict[str, Scenario]:
    """Each argument lists codes. `sort` names the last two, as a coarse table has no steel or chips by themselves."""
    return {
        OIL_PRICE: Scenario(world_prices=dict.fromkeys(oil.split(), 50)),
        f"{sort[0]} tariffs": Scenario(tariffs=dict.fromkeys(steel.split(), 25)),
        **_TRADE_WAR,
        f"{sort[1]} subsidy": Scenario(taxes=dict.fromkeys(chips.split(), -10)),
    }


_COARSE = ("Metal", "Electronics")
_BUNDLED = {
    "us-detail": {
        "Cheaper power": Scenario({"221100": 20}),
        "Chip boom": Scenario({"334413": 30}),
        "Oil shock": Scenario({"211000": -20}),
        "Crop failure": Scenario({"1111B0": -25, "1111A0": -25}),
        **_policies("211000", "331110", "334413"),
        **_PARTNERS,
    },
    "us-summary": {
        "Electronics boom": Scenario({"334": 10}),
        "Oil shock": Scenario({"211": -20}),
        "Crop failure": Scenario({"111CA": -20}),
        **_policies("211", "331", "334", _COARSE),
        **_PARTNERS,
    },
    "japan": {
        "Electronics boom": Scenario({"C26": 5}),
        "Resource shock": Scenario({"B": -10}),
        "Power shortage": Scenario({"D": -10}),
        "Better services": Scenario(groups={"Tertiary": 1}),
        **_policies("B", "C24-C25", "C26", _COARSE),
    },
    "japan-2011-basic": {
        "Chip boom": Scenario({"321102": 20, "321103": 20}),
        "Oil shock": Scenario({"062101": -10}),
        "Power shortage": Scenario({"461100": -15}),
        "Poor rice harvest": Scenario({"011101": -25}),
        **_policies("062101", "262101", "321102 321103"),
    },
}
_COUNTRY = {
    "Cheaper power": Scenario({"D35": 10}),
    "Crop failure": Scenario({"A01": -20}),
    "Factory boom": Scenario(groups={"Manufacturing": 3}),
    **_policies("B", "C24", "C26", _COARSE),
}


def presets(name: str, parameters: Parameters) -> dict[str, Scenario]:
    """A bundled economy's own; for any other, levers on the sectors that stand out in its table."""
    if name in _BUNDLED:
        return _BUNDLED[name]
    if name in COUNTRIES:
        known = {"all", *parameters.members, *parameters.codes[parameters.produced]}
        return {title: each for title, each in _COUNTRY.items() if all(key in known for _, key, _ in pulled(each))}
    base, codes, made = parameters.base, parameters.codes, parameters.produced
    sales = base.output - base.consumption - base.investment - parameters.net_exports
    found = {
        "Boom in the largest sector": Scenario({codes[base.output.argmax()]: 5}),
        "Trouble at the main supplier": Scenario({codes[made][sales[made].argmax()]: -10}),
    }
    if not (base.imports.any() and parameters.exports.any()):
        return found
    main_import = codes[(base.imports - parameters.exports).argmax()]
    dearer = {"Main import 50% dearer": Scenario(world_prices={main_import: 50})}
    return found | dearer | {"10% tariff": Scenario(tariffs={"all": 10})} | _TRADE_WAR
