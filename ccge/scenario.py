"""A scenario: which productivities change, and under which assumptions."""

import json
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from typing import Any

from ccge.common.checks import percentage, within
from ccge.common.errors import ScenarioError
from ccge.common.text import exact, excerpt
from ccge.parameters.technology import MOST_SIGMA, TECHNOLOGIES

CLOSURES = ("euler", "fixed")
MOST_HOUSEHOLD_ELASTICITY = 10.0


@dataclass(frozen=True)
class Scenario:
    """What to simulate. Whatever is left as None takes the economy's default.

    shocks: productivity change in percent by sector code, above −100.
    groups: the same by sector group. A sector that has a shock of its own takes that one instead.
    technology: one of `Model.technologies`. The default is `regularized`, or `cobb-douglas` for a single year.
    sigma: the elasticity of substitution of `uniform`, from 0 to 5.
    investment: `euler` or `fixed`. The default is `euler` where its calibration holds.
    household_elasticity: 1 − λ, in place of the estimate.
    time_preference, depreciation: annual rates, as fractions.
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

    def __post_init__(self) -> None:
        _choice(self.technology, tuple(TECHNOLOGIES), "technology")
        _choice(self.investment, CLOSURES, "investment closure")
        checked: dict[str, Any] = {
            "shocks": _shocks(self.shocks),
            "groups": _shocks(self.groups),
            "sigma": within(self.sigma, 0, MOST_SIGMA, "The elasticity σ"),
            "time_preference": within(self.time_preference, 0.0001, 0.5, "The annual rate of time preference"),
            "depreciation": within(self.depreciation, 0, 0.9, "The annual rate of depreciation"),
        }
        if self.household_elasticity is not None:
            most = MOST_HOUSEHOLD_ELASTICITY
            checked["household_elasticity"] = within(self.household_elasticity, -most, most, "The household elasticity")
        vars(self).update(checked)

    def __hash__(self) -> int:
        return hash(canonical(self))


def canonical(scenario: Scenario) -> str:
    """Text that is the same for equal scenarios and differs for any others."""
    return json.dumps(vars(scenario), sort_keys=True)


def changed_settings(scenario: Scenario) -> dict[str, Any]:
    """The fields that differ from their defaults, in the order of the class."""
    default = Scenario()
    values = {each.name: getattr(scenario, each.name) for each in fields(Scenario)}
    return {name: value for name, value in values.items() if value != getattr(default, name)}


def _choice(value: str | None, known: tuple[str, ...], what: str) -> None:
    if value is not None and value not in known:
        raise ScenarioError(f"There is no {what} called '{excerpt(value)}'. Choose from {', '.join(known)}.")


def _shocks(given: Mapping[str, float]) -> dict[str, float]:
    if not hasattr(given, "items"):
        raise ScenarioError("Give shocks as a mapping from code to percent, such as {'211000': -20}.")
    shocks = {str(key): percentage(size, f"The shock to '{excerpt(key)}'") for key, size in given.items()}
    for key, size in shocks.items():
        if size <= -100:
            raise ScenarioError(
                f"The shock to '{excerpt(key)}' is {exact(size)}%, but productivity can't fall by 100% or more. "
                "Choose a number above -100."
            )
    return shocks
