"""An outcome's few key figures, in the words that the command, the page and the downloads all use."""

from dataclasses import dataclass

from ccge.common.text import Money, percent
from ccge.outcome import Outcome, parameters_of


@dataclass(frozen=True)
class Headline:
    """A change: an amount of `money` in the tables' unit, or else a fraction. `key` names it in the page."""

    key: str
    label: str
    value: float
    money: bool
    shown: str
    meaning: str


def headlines(outcome: Outcome) -> list[Headline]:
    """Welfare first. Those that the closure or the economy has no use for are left out."""
    parameters, scenario = parameters_of(outcome), outcome.scenario

    def amount(key: str, label: str, value: float, meaning: str) -> Headline:
        tidy = parameters.tidy(value)
        share = percent(tidy / parameters.gdp, signed=True)
        return Headline(key, label, value, True, Money.of(parameters.about)(tidy, True), f"{share} of GDP; {meaning}")

    def change(key: str, label: str, index: float, meaning: str) -> Headline:
        return Headline(key, label, index - 1, False, percent(round(index - 1, 12), signed=True), meaning)

    if scenario.closure == "paper":
        return [
            amount("welfare-gain", "Welfare", outcome.welfare_gain, "consumption less work"),
            amount("benefit", "Real consumption", outcome.benefit, "the paper's benefit"),
            amount("labor-cost", "Work done", outcome.cost, "the paper's labor cost"),
            change("cost-of-living", "Cost of living", outcome.price_index, "against the wage"),
        ]
    labor, capital = parameters.factor_incomes
    revenue, index = outcome.tariff_revenue + outcome.tax_revenue, outcome.price_index
    raised = scenario.tariffs or scenario.partner_tariffs or scenario.taxes
    currency = "weaker" if outcome.exchange_rate > 1 else "stronger"
    figures = [
        (True, amount("welfare-gain", "Welfare", outcome.welfare_gain, "real consumption")),
        (True, change("pass-through", "Consumer prices", outcome.pass_through, "before wages and currency adjust")),
        (labor, change("real-wage", "Real wage", 1 / index, "what a wage buys")),
        (
            capital,
            change(
                "real-capital-income",
                "Real capital income",
                outcome.capital_price / index,
                "what a unit of capital earns",
            ),
        ),
        (raised, amount("revenue", "Revenue", revenue, "handed back" if revenue >= 0 else "households pay")),
        (
            parameters.trades,
            change("exchange-rate", "Exchange rate", 1 / outcome.exchange_rate, f"a {currency} currency"),
        ),
    ]
    return [figure for applies, figure in figures if applies]
