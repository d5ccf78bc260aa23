"""An outcome's few key figures, in the words that the command, the page and the downloads all use."""

from dataclasses import dataclass

from ccge.common.text import Money, percent
from ccge.levers import LEVERS
from ccge.outcome import Outcome, parameters_of
from ccge.scenario import Scenario, pulled

EXPLANATIONS = {
    "real-gdp": "How much the economy produces, counted in quantities. It leaves out any gain or loss from trading at "
    "better or worse prices, and is the figure that other studies publish.",
    "pass-through": "How much dearer or cheaper all that households consume becomes, public services included, once "
    "costs have passed down the supply chain. Wages, profits and the currency are held as they are today. It is a "
    "change that happens once, not a rate of inflation.",
    "welfare-gain": "How much more or less the country's households can consume each year, public services included. "
    "It is the best single measure of what a change costs the country. Unlike real GDP, it counts the prices at which "
    "the country trades, and any revenue or subsidy is already in it.",
    "revenue": "What the tariffs and taxes bring in each year, less what the subsidies cost. The model hands it back "
    "to households, or takes the cost from them, so it is already counted in welfare.",
    "real-wage": "What a wage buys once everything has adjusted, before any revenue is handed back.",
    "real-capital-income": "What all profits, rents and interest together can buy.",
    "exchange-rate": "What the home currency buys abroad, for a given wage at home.",
    "benefit": "How much more or less households consume each year. The paper calls this the benefit.",
    "labor-cost": "The pay for the extra work that households do, or for the work that they are spared. The paper "
    "calls this the labor cost, and takes it off the benefit.",
    "cost-of-living": "How much dearer or cheaper the things that households buy become, compared with wages.",
}
NET_OF_WORK = (
    "How much more or less households consume each year, less the value of any extra work that they do for it."
)


@dataclass(frozen=True)
class Headline:
    """A change: an amount of `money` in the tables' unit, or else a fraction. `key` names it in the page.

    `meaning` is a few words that stand under it, and `explanation` a sentence or two for whoever asks.
    """

    key: str
    label: str
    value: float
    money: bool
    shown: str
    meaning: str
    explanation: str = ""


def is_about_tariffs(scenario: Scenario) -> bool:
    """A tariff can raise consumption while it lowers output, so its answer leads with real GDP and prices."""
    return any(LEVERS[name].wedge in ("tariffs", "foreign_tariffs") for name, _, _ in pulled(scenario))


def headlines(outcome: Outcome) -> list[Headline]:
    """The most telling first. Those that the result or the economy has no use for are left out."""
    parameters, scenario = parameters_of(outcome), outcome.scenario

    def amount(key: str, label: str, value: float, what: str, explanation: str = "") -> Headline:
        tidy = parameters.tidy(value)
        shown, share = Money.of(parameters.about)(tidy, True), percent(abs(tidy) / parameters.gdp)
        meaning = f"a year {what}, {share} of GDP"
        return Headline(key, label, value, True, shown, meaning, explanation or EXPLANATIONS[key])

    def change(key: str, label: str, index: float, meaning: str) -> Headline:
        shown = percent(round(index - 1, 12), signed=True)
        return Headline(key, label, index - 1, False, shown, meaning, EXPLANATIONS[key])

    if outcome.variant.labor_adjusts:
        return [
            amount("welfare-gain", "Welfare", outcome.welfare_gain, "for households", NET_OF_WORK),
            amount("benefit", "Real consumption", outcome.benefit, "in what they buy"),
            amount("labor-cost", "Labor needed", outcome.cost, "in work"),
            change("cost-of-living", "Cost of living", outcome.price_index, "compared with wages"),
        ]
    (labor, capital), index = parameters.factor_incomes, outcome.price_index
    output = Money.of(parameters.about)(parameters.tidy((outcome.real_gdp - 1) * parameters.gdp), True)
    gdp = change("real-gdp", "Real GDP", outcome.real_gdp, f"{output} a year in what the country produces")
    prices = change("pass-through", "Consumer prices", outcome.pass_through, "a one-time change, at today's wages")
    welfare = amount("welfare-gain", "Welfare", outcome.welfare_gain, "in what households can buy")
    revenues = {lever.revenue for name, lever in LEVERS.items() if lever.revenue and getattr(scenario, name)}
    currency = f"a {'weaker' if outcome.exchange_rate > 1 else 'stronger'} currency"
    others = [
        (
            revenues,
            amount(
                "revenue",
                "Public revenue",
                sum(getattr(outcome, each) for each in sorted(revenues)),
                "for the government",
            ),
        ),
        (labor, change("real-wage", "Real wage", 1 / index, "what a wage buys")),
        (
            capital,
            change("real-capital-income", "Real capital income", outcome.capital_income / index, "what profits buy"),
        ),
        (parameters.trades, change("exchange-rate", "Exchange rate", 1 / outcome.exchange_rate, currency)),
    ]
    first = [gdp, prices, welfare] if is_about_tariffs(scenario) else [welfare, prices, gdp]
    return first + [figure for applies, figure in others if applies]
