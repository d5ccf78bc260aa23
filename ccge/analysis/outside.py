"""The model's figures for the United States beside those that two Federal Reserve banks published.

Nothing is tuned to them. Ours are for all households' basket, before wages, profits and the exchange rate adjust.
"""

import math
from dataclasses import dataclass, replace

from ccge.common.text import percent
from ccge.equilibrium import household_lambda
from ccge.equilibrium.household import log_price_index
from ccge.model import Model
from ccge.outcome import parameters_of, solution_of
from ccge.scenario import Scenario

BOSTON = "Barbiero and Stein, Boston Fed, 2025"
SAN_FRANCISCO = "Hale, Hobijn, Nechio and Wilson, San Francisco Fed, 2019"
DIFFERENCES = (
    "The Boston Fed's figures are for core prices, and their lower ends are from press reports. Our basket includes "
    "food and energy, and sellers keep their margins in dollars. It is the households' alone, while a scenario's "
    "consumer prices count government's consumption too. Our tables are for 2017, and leave out noncomparable imports."
)
_TARIFFS = (
    ("25% on Canada and Mexico, 10% on China", {"Canada": 25, "Mexico": 25, "China": 10}, (0.005, 0.008)),
    ("60% on China, 10% on the rest", {"China": 60, "all": 10}, (0.014, 0.022)),
)


@dataclass(frozen=True)
class Check:
    """Fractions: theirs run from `low` to `high`. `rigid` is `ours` where no one substitutes, if that differs."""

    question: str
    source: str
    low: float
    high: float
    ours: float
    rigid: float | None = None

    @property
    def theirs(self) -> str:
        if self.low == self.high:
            return f"about {percent(self.low)}"
        return f"{percent(self.low, signed=True)} to {percent(self.high, signed=True)}"

    @property
    def shown(self) -> str:
        if self.rigid is None:
            return percent(self.ours)
        return f"{percent(round(self.ours, 4), 3, True)}; {percent(round(self.rigid, 4), 3, True)} with no substitution"


def outside_checks(model: Model) -> list[Check]:
    """`model` has the United States' partners and household groups."""
    parameters = parameters_of(model)
    basket = parameters.household_spending.sum(axis=0) / parameters.household_spending.sum()

    def pass_through(scenario: Scenario) -> float:
        prices = solution_of(model.simulate(scenario)).log_first_prices
        return math.expm1(log_price_index(basket, prices, household_lambda(parameters, scenario)))

    checks = []
    for name, rates, theirs in _TARIFFS:
        # With fixed baskets, a tariff by partner is a tariff on each good at its sources' mean rate.
        scenario = Scenario(partner_tariffs=rates)
        by_partner = [rates.get(partner, rates.get("all", 0)) for partner in parameters.description.partners]
        means = dict(zip(parameters.codes, (by_partner @ parameters.partner_shares).tolist(), strict=True))
        rigid = replace(Scenario(tariffs=means), technology="leontief", armington=0, household_elasticity=0)
        checks.append(
            Check(f"Consumer prices under {name}", BOSTON, *theirs, pass_through(scenario), pass_through(rigid))
        )

    cascade, imported = parameters.cascade, parameters.import_shares
    supplied = cascade.leontief(cascade.shares * (1 - imported)[cascade.buyers], basket)
    return [
        *checks,
        Check("Imports' share of consumer spending", SAN_FRANCISCO, 0.11, 0.11, float(imported @ supplied)),
    ]
