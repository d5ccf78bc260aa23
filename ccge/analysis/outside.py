"""The model's figures beside those that others have published. Nothing is tuned to them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ccge.common.text import fixed, percent
from ccge.equilibrium import household_lambda
from ccge.equilibrium.household import log_price_index
from ccge.model import Model
from ccge.outcome import parameters_of, solution_of
from ccge.parameters.findings import Check
from ccge.parameters.technology import TESTED_SIGMA
from ccge.scenario import Scenario
from ccge.world import World

BOSTON = "Barbiero and Stein, Boston Fed, 2025"
SAN_FRANCISCO = "Hale, Hobijn, Nechio and Wilson, San Francisco Fed, 2019"
BUDGET_OFFICE = "Congressional Budget Office, December 2024"
BUDGET_LAB = "The Budget Lab at Yale, September 2025"
NAFTA = "Caliendo and Parro, 2015"
DECIMALS = 6

_STUDIES = {
    NAFTA: (
        "Real wages after NAFTA's tariff cuts",
        ("Mexico", "Canada", "United States"),
        "This is their model on their data, so it checks the solver and not the economics.",
    ),
    BUDGET_OFFICE: (
        "US tariffs of 60% on China and 10% on the rest, in the long run",
        ("Real GDP",),
        "Theirs is from press reports. It counts retaliation and a smaller budget deficit, and ours counts neither.",
    ),
    BUDGET_LAB: (
        "US output under the tariffs of 2025, in the long run",
        ("Real GDP", "Manufacturing", "Construction", "Mining"),
        "Theirs is another model, with September's rates and some retaliation. Ours has November's rates and none.",
    ),
    BOSTON: (
        "US consumer prices in the short run. Plan A is 25% on Canada and Mexico and 10% on China, and plan B is 60% "
        "on China and 10% on the rest",
        ("Plan A", "Plan B"),
        "Theirs leave out food and energy, and their lower ends are from press reports. In ours, sellers keep their "
        "margins in dollars.",
    ),
    SAN_FRANCISCO: (
        "The share of US consumer spending that goes abroad",
        ("Imports",),
        "Our tables leave out imports that have no counterpart made at home.",
    ),
}
"""What each study is about, the names of its checks in their order, and how it differs from ours."""
_CHINA_60 = {"China": 60, "all": 10}
_PLANS = (
    ("25% on Canada and Mexico, 10% on China", {"Canada": 25, "Mexico": 25, "China": 10}, (0.005, 0.008)),
    ("60% on China, 10% on the rest", _CHINA_60, (0.014, 0.022)),
)


@dataclass(frozen=True)
class Comparison:
    """One study in words. Each of its `figures` is a name, their value and ours."""

    source: str
    subject: str
    figures: tuple[tuple[str, str, str], ...]
    difference: str

    @property
    def said(self) -> str:
        return " ".join(f"{name}: {found} here, and {published} there." for name, published, found in self.figures)


def comparisons(checks: Sequence[Check]) -> list[Comparison]:
    found = []
    for source, (subject, names, difference) in _STUDIES.items():
        own = zip(names, (check for check in checks if check.source == source), strict=True)
        figures = tuple((name, theirs(check), ours(check)) for name, check in own)
        found.append(Comparison(source, subject, figures, difference))
    return found


def theirs(check: Check) -> str:
    if check.source == SAN_FRANCISCO:
        return f"about {percent(check.low)}"
    return " to ".join(dict.fromkeys(percent(end, 3, signed=True) for end in (check.low, check.high)))


def ours(check: Check) -> str:
    if check.source == SAN_FRANCISCO:
        return percent(check.ours)
    return f"{fixed(100 * check.ours, 2, signed=True)}%"


def consumer_checks(model: Model) -> list[Check]:
    """`model` has the United States' partners and household groups.

    The basket is the households' alone, and prices are taken before wages, profits and the exchange rate adjust.
    """
    parameters = parameters_of(model)
    basket = parameters.household_spending.sum(axis=0) / parameters.household_spending.sum()

    def pass_through(scenario: Scenario) -> float:
        prices = solution_of(model.simulate(scenario)).log_first_prices
        return math.expm1(log_price_index(basket, prices, household_lambda(parameters, scenario)))

    checks = []
    for name, rates, (low, high) in _PLANS:
        # With fixed baskets, a tariff by partner is a tariff on each good at its sources' mean rate.
        by_partner = [rates.get(partner, rates.get("all", 0)) for partner in parameters.description.partners]
        means = dict(zip(parameters.codes, (by_partner @ parameters.partner_shares).tolist(), strict=True))
        short = Scenario(partner_tariffs=rates, horizon="short")
        cases = {
            "ours": short,
            "long": replace(short, horizon="long"),
            "rigid": Scenario(tariffs=means, technology="leontief", armington=0, household_elasticity=0),
        }
        figures = {key: round(pass_through(case), DECIMALS) for key, case in cases.items()}
        checks.append(Check(question=f"Consumer prices under {name}", source=BOSTON, low=low, high=high, **figures))

    cascade, imported = parameters.cascade, parameters.import_shares
    supplied = cascade.leontief(cascade.shares * (1 - imported)[cascade.buyers], basket)
    return [*checks, _check("Imports' share of consumer spending", SAN_FRANCISCO, 0.11, float(imported @ supplied))]


def budget_office_check(model: Model) -> Check:
    """`model` has the United States' partners."""
    outcome = model.simulate(Scenario(partner_tariffs=_CHINA_60, horizon="long"))
    return _check("Real GDP under 60% on China, 10% on the rest", BUDGET_OFFICE, -0.006, outcome.real_gdp - 1)


def budget_lab_checks(world: World, tariffs: Mapping[str, float]) -> list[Check]:
    """`tariffs` are the rises in US tariffs of 2025. A group's output is measured at base prices."""
    outcome = world.simulate(Scenario(tariffs=tariffs, horizon="long", technology="uniform", sigma=TESTED_SIGMA))
    sectors = outcome.sectors("USA")
    changes = (sectors["base_output"] * sectors["quantity_change_percent"] / 100).groupby(sectors["group"]).sum()
    outputs = changes / sectors.groupby("group")["base_output"].sum()
    published = {"Manufacturing": 0.027, "Construction": -0.038, "Mining": -0.016}
    return [
        _check("Real GDP under the tariffs of 2025", BUDGET_LAB, -0.004, outcome.countries["real_gdp"]["USA"] - 1),
        *(
            _check(f"{group} output under the tariffs of 2025", BUDGET_LAB, figure, outputs[group])
            for group, figure in published.items()
        ),
    ]


def nafta_checks(world: World, tariffs: Mapping[str, float]) -> list[Check]:
    """`world` is Caliendo and Parro's in 1993, and `tariffs` are NAFTA's cuts."""
    countries = world.simulate(Scenario(tariffs=tariffs, horizon="textbook", technology="cobb-douglas")).countries
    return [
        _check(f"Real wage after NAFTA: {countries['name'][code]}", NAFTA, figure, countries["real_wage"][code] - 1)
        for code, figure in {"MEX": 0.0172, "CAN": 0.0032, "USA": 0.0011}.items()
    ]


def _check(question: str, source: str, published: float, found: float) -> Check:
    return Check(question=question, source=source, low=published, high=published, ours=round(found, DECIMALS))
