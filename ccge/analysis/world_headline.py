"""A world's result in a few figures: one country's, each country's, and the tariffs that are paid on average."""

from functools import lru_cache

import numpy as np
import pandas as pd

from ccge.analysis.headline import EXPLANATIONS, Headline, is_about_tariffs
from ccge.common.text import Money, percent
from ccge.world_outcome import WorldOutcome, world_of

DECIMALS = 10
"""The equations hold to about this share of each country's GDP."""
SHOWN_DECIMALS = 7
"""A smaller percentage would need an exponent, and is shown as 0."""
EXPORTS = (
    "The value of all that the country sells abroad. Money is measured so that the world's mean wage stays as it is."
)


@lru_cache(2)
def changes(outcome: WorldOutcome) -> pd.DataFrame:
    """By country, as fractions: real_gdp, real_wage, capital_stock, exports and imports
    over their base, and welfare and revenue over GDP. A page asks for it many times, so the last ones are kept.
    """
    world, table = world_of(outcome), outcome.countries
    trade = {"exports": world.trade.sum(axis=(0, 2)), "imports": world.trade.sum(axis=(1, 2))}
    own = {name: column.to_numpy() for name, column in table.items()}
    columns = {
        **{name: own[name] - 1 for name in ("real_gdp", "real_wage", "capital_stock")},
        "welfare": own["welfare_gain"] / own["gdp"],
        "revenue": (own["tariff_revenue"] + own["tax_revenue"]) / own["gdp"],
        **{name: (own[name] - base) / np.where(base > 0, base, 1) for name, base in trade.items()},
    }
    return pd.DataFrame({name: each.round(DECIMALS) + 0.0 for name, each in columns.items()}, table.index)


def country_headlines(outcome: WorldOutcome, code: str) -> list[Headline]:
    """The most telling first."""
    own, totals, money = changes(outcome).loc[code], outcome.countries.loc[code], Money.of(outcome.model.about)

    def amount(key: str, label: str, share: float, value: float) -> Headline:
        shown = money(value if share else 0, True)
        return Headline(
            key,
            label,
            value,
            True,
            shown,
            f"a year, {percent(round(abs(share), SHOWN_DECIMALS))} of GDP",
            EXPLANATIONS[key],
        )

    def change(key: str, label: str, share: float, meaning: str, explanation: str = "") -> Headline:
        shown = percent(round(share, SHOWN_DECIMALS), signed=True)
        return Headline(key, label, float(share), False, shown, meaning, explanation or EXPLANATIONS[key])

    gdp = change("real-gdp", "Real GDP", own["real_gdp"], f"{money(own['real_gdp'] * totals['gdp'], True)} a year")
    wage = change("real-wage", "Real wage", own["real_wage"], "wages over consumer prices")
    welfare = amount("welfare-gain", "Welfare", own["welfare"], float(totals["welfare_gain"]))
    revenue = amount(
        "revenue", "Public revenue", own["revenue"], float(totals["tariff_revenue"] + totals["tax_revenue"])
    )
    exports = change("exports", "Exports", own["exports"], f"to {money(totals['exports'])} a year", EXPORTS)
    first = [gdp, wage, welfare] if is_about_tariffs(outcome.scenario) else [welfare, wage, gdp]
    return first + ([revenue, exports] if own["revenue"] else [exports, revenue])


def mean_tariffs(outcome: WorldOutcome) -> pd.DataFrame:
    """By country, as fractions: the tariff on its `imports` of goods and on its `exports`, weighted by base trade.

    Those that it paid in the base are `imports_before` and `exports_before`.
    """
    world, rates = world_of(outcome), outcome.tariff_rates
    goods = world.listed.goods
    trade = world.trade @ goods
    before = 0 * trade if world.base_tariffs is None else (world.trade * world.base_tariffs) @ goods
    rates, after = rates[rates["sector"].isin(world.listed.codes[goods])], before.copy()
    pairs = tuple(world.countries.get_indexer(rates[side]) for side in ("importer", "exporter"))
    np.add.at(after, pairs, (rates["percent"] * rates["base_trade"]).to_numpy() / 100)
    columns = {
        side + when: duties.sum(axis) / np.where(trade.any(axis), trade.sum(axis), 1)
        for side, axis in (("imports", 1), ("exports", 0))
        for when, duties in (("", after), ("_before", before))
    }
    return pd.DataFrame(columns, world.countries).round(DECIMALS) + 0.0
