"""A scenario: which levers are pulled, and under which assumptions."""

import json
import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from typing import Any

from ccge.common.checks import percentage, within
from ccge.common.errors import ScenarioError
from ccge.common.text import exact, excerpt
from ccge.levers import LEVERS, OPEN_LEVERS
from ccge.parameters.technology import MOST_SIGMA, TECHNOLOGIES
from ccge.variants import HORIZONS, VARIANTS, Variant

CLOSURES = ("paper", "open")
INVESTMENT_RULES = ("euler", "fixed")
ARMINGTON, EXPORT_DEMAND = (0.0, 20.0), (1.1, 100.0)
MOST_HOUSEHOLD_ELASTICITY = 10.0


@dataclass(frozen=True)
class Scenario:
    """What to simulate. Whatever is left as None takes the economy's default.

    shocks: productivity change in percent by sector code, above −100.
    groups: the same by sector group. A sector that has a shock of its own takes that one instead.
    technology: one of `Model.technologies`. The default is `regularized`, or `cobb-douglas` for a single year.
    sigma: the elasticity of substitution of `uniform`, from 0 to 5.
    investment: `euler` or `fixed`. The default is `euler` where it is tame. The open economy's is always `fixed`.
    household_elasticity: 1 − λ, in place of the estimate.
    time_preference, depreciation: annual rates, as fractions.
    closure: `paper` or `open`. The default is `paper`, unless a horizon or one of the next five is given.
    world_prices, tariffs, foreign_tariffs, taxes: percentages by code, group, `goods`, `services` or `all`. The
        narrowest key wins. A tariff's key may be `PARTNER/GOODS`, which sets the whole rate for that flow.
    partner_tariffs: percentages by partner or `all`, added to `tariffs`.
    armington, export_demand: the elasticity between home and imported goods, and that of the demand for exports.
        The short and the long run scale each sector's own by `armington`/2 and `export_demand`/4.
    horizon: `short`, `long` or `textbook`. The default is `textbook` for one economy, and `long` for a world.
    small_country: the demand for exports is so elastic that the economy can't move its prices abroad.
    """

    shocks: Mapping[str, float] = field(default_factory=dict)
    _: KW_ONLY
    groups: Mapping[str, float] = field(default_factory=dict)
    technology: str | None = None
    sigma: float = 0.5
    investment: str | None = None
    household_elasticity: float | None = None
    time_preference: float = 0.03
    depreciation: float = 0.125
    closure: str | None = None
    world_prices: Mapping[str, float] = field(default_factory=dict)
    tariffs: Mapping[str, float] = field(default_factory=dict)
    foreign_tariffs: Mapping[str, float] = field(default_factory=dict)
    taxes: Mapping[str, float] = field(default_factory=dict)
    partner_tariffs: Mapping[str, float] = field(default_factory=dict)
    armington: float = 2.0
    export_demand: float = 4.0
    horizon: str | None = None
    small_country: bool = False

    def __post_init__(self) -> None:
        _choice(self.technology, tuple(TECHNOLOGIES), "technology")
        _choice(self.investment, INVESTMENT_RULES, "investment closure")
        _choice(self.closure, CLOSURES, "closure")
        _choice(self.horizon, HORIZONS, "horizon")
        if self.small_country not in (True, False):
            raise ScenarioError(f"small_country must be True or False, but is '{excerpt(self.small_country)}'.")
        checked: dict[str, Any] = {
            "small_country": bool(self.small_country),
            **{name: _percentages(getattr(self, name), name) for name in LEVERS},
            "armington": within(self.armington, *ARMINGTON, "The elasticity between home and imported goods"),
            "export_demand": within(self.export_demand, *EXPORT_DEMAND, "The elasticity of export demand"),
            "sigma": within(self.sigma, 0, MOST_SIGMA, "The elasticity σ"),
            "time_preference": within(self.time_preference, 0.0001, 0.5, "The annual rate of time preference"),
            "depreciation": within(self.depreciation, 0, 0.9, "The annual rate of depreciation"),
        }
        if self.household_elasticity is not None:
            most = MOST_HOUSEHOLD_ELASTICITY
            checked["household_elasticity"] = within(self.household_elasticity, -most, most, "The household elasticity")
        vars(self).update(checked)
        if self.closure == "paper" and (used := [name.replace("_", " ") for name in OPEN_LEVERS if checked[name]]):
            raise ScenarioError(
                f"The paper's model holds trade fixed and has no {' or '.join(used)}. "
                "Choose the closure open, or leave them out."
            )
        if self.closure == "paper" and self.horizon not in (None, "textbook"):
            raise ScenarioError(
                f"The paper's model has no {self.horizon} run. Choose the closure open, or leave the horizon out."
            )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and canonical(self) == canonical(other)

    def __hash__(self) -> int:
        return hash(canonical(self))


def closure_of(scenario: Scenario) -> str:
    """The one that it names, else the one that its horizon or its levers need."""
    needs_trade = scenario.horizon or any(getattr(scenario, name) for name in OPEN_LEVERS)
    return scenario.closure or ("open" if needs_trade else "paper")


def variant_of(scenario: Scenario) -> Variant:
    """What a result of this scenario has, in one economy."""
    return VARIANTS["paper" if closure_of(scenario) == "paper" else scenario.horizon or "textbook"]


def with_variant(scenario: Scenario, name: str) -> Scenario:
    """The same levers under another of `VARIANTS`. Raises ScenarioError if the paper's model lacks one of them."""
    if name == "paper":
        return replace(scenario, closure="paper", horizon=None, investment=None)
    return replace(scenario, closure=None, horizon=name, investment=None)


def with_levers(scenario: Scenario, **levers: Any) -> Scenario:
    """The same assumptions and closure, with these levers and no others."""
    return replace(scenario, closure=closure_of(scenario), **{name: {} for name in LEVERS} | levers)


def assumptions_in_brief(scenario: Scenario) -> str:
    """Of a scenario that names its technology and investment."""
    variant = variant_of(scenario)
    if not variant.trades:
        return f"{scenario.technology}, {scenario.investment} investment"
    assumed = f"of {scenario.armington:g} for imports and {scenario.export_demand:g} for exports"
    if variant.supply_slopes:
        scales = scenario.armington / Scenario.armington, scenario.export_demand / Scenario.export_demand
        scaled = "" if scales == (1, 1) else ", times {:g} for imports and {:g} for exports".format(*scales)
        assumed = f"for each kind of sector{scaled}"
    small = ", as a country too small to move world prices" if scenario.small_country else ""
    return f"{scenario.technology}, open economy {variant.phrase}, with assumed elasticities {assumed}{small}"


def flag(name: str) -> str:
    """The command's option for a scenario's field."""
    return "--" + (LEVERS[name].key if name in LEVERS else name).replace("_", "-")


def pulled(scenario: Scenario) -> list[tuple[str, str, float]]:
    """The field, key and size of each lever that is not at 0."""
    return [(name, key, size) for name in LEVERS for key, size in getattr(scenario, name).items() if size]


def canonical(scenario: Scenario) -> str:
    """Text that is the same for equal scenarios and differs for any others."""
    return json.dumps(vars(scenario) | {"closure": closure_of(scenario)}, sort_keys=True)


def changed_settings(scenario: Scenario) -> dict[str, Any]:
    """The fields that differ from their defaults, in the order of the class."""
    default = Scenario()
    values = {each.name: getattr(scenario, each.name) for each in fields(Scenario)}
    return {name: value for name, value in values.items() if value != getattr(default, name)}


def _choice(value: str | None, known: tuple[str, ...], what: str) -> None:
    if value is not None and value not in known:
        raise ScenarioError(f"There is no {what} called '{excerpt(value)}'. Choose from {', '.join(known)}.")


def _percentages(given: Mapping[str, float], name: str) -> dict[str, float]:
    if not hasattr(given, "items"):
        raise ScenarioError(f"Give {name} as a mapping from code to percent, such as {{'211000': -20}}.")
    sizes = {}
    for key, text in given.items():
        if type(key) is str and type(text) is float and -100 < text < math.inf and key not in sizes:
            sizes[key] = text + 0.0  # As a schedule gives them, by the thousand.
            continue
        subject = f"The {LEVERS[name].noun} '{excerpt(key)}'"
        if str(key) in sizes:
            raise ScenarioError(f"{subject} is given twice. Give each key one size.")
        sizes[str(key)] = size = percentage(text, subject)
        if size <= -100:
            what = "a price" if name in OPEN_LEVERS else "productivity"
            raise ScenarioError(
                f"{subject} is {exact(size)}%, but {what} can't fall by 100% or more. Choose a number above -100."
            )
    return sizes
