"""The tab on who pays: jobs and places, groups of households, wages against profits, and trading partners."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge import Outcome
from ccge.analysis.households import gap_by_good, living_costs
from ccge.common.text import number, numbers, percent, percents
from layouts.charts.bars import bars, grouped_bars, height_of
from layouts.charts.chart import Chart
from layouts.charts.theme import BLUE, GREY, price_colours
from layouts.components.card import card
from layouts.components.widgets import columns, hint
from layouts.pages.scenario.jobs import jobs_cards
from layouts.pages.scenario.overview import MOVERS, movers
from layouts.view import View
from layouts.wording import everyday_names

FLAT = 0.2
PLAIN_NAMES = {"Decile 1": "the bottom tenth", "Decile 10": "the top tenth"}


def who_pays(view: View, outcome: Outcome) -> Component:
    lacking = "This economy's tables don't tell poorer households from richer ones, as they had no households.csv."
    cards = columns(*jobs_cards(view, outcome), *(card(view, chart) for chart in who_pays_charts(view, outcome)))
    return html.Div([cards, None if view.parameters.description.household_groups else hint(lacking)])


def who_pays_charts(view: View, outcome: Outcome) -> list[Chart]:
    groups = len(view.parameters.description.household_groups)
    charts = [
        _by_group(view, outcome) if groups else None,
        _gap(view, outcome) if groups > 1 and not _is_flat(household_table(view, outcome).iloc[[0, -1], 0]) else None,
        _factors(view, outcome),
        movers(view, outcome, "labor") if view.parameters.factor_incomes[0] and not len(outcome.jobs) else None,
        partner_chart(view, outcome),
    ]
    *others, last = [chart for chart in charts if chart]
    return [*others, replace(last, wide=len(others) % 2 == 0)]


def household_table(view: View, outcome: Outcome) -> pd.DataFrame:
    costs = living_costs(outcome).round(10).rename_axis("Group")
    if outcome.variant.trades:
        return costs.set_axis(["Before wages and the currency adjust, %", "After, against the wage, %"], axis=1)
    return costs[["last"]].set_axis(["Change in the cost of living, %"], axis=1)


def _is_flat(costs: pd.Series) -> bool:
    return bool(costs.max() - costs.min() <= FLAT * costs.abs().max())


def _ends(groups: Sequence[str]) -> tuple[str, str]:
    """The first and the last group, as they stand in a sentence."""
    return PLAIN_NAMES.get(groups[0], groups[0]), PLAIN_NAMES.get(groups[-1], groups[-1])


def finding(costs: pd.Series) -> str:
    """The first group against the last, as a title."""
    (first, last), low, high = _ends(list(costs.index)), costs.iloc[0], costs.iloc[-1]
    if len(costs) == 1 or not costs.any():
        return "The cost of living by group of households"
    if _is_flat(costs):
        return f"The cost of living {'rises' if costs.mean() > 0 else 'falls'} about as much for all households"
    if low * high <= 0:
        return (
            f"The cost of living moves by {percent(low / 100, signed=True)} for {first}, "
            f"{percent(high / 100, signed=True)} for {last}"
        )
    more, less, ratio = (first, last, low / high) if abs(low) > abs(high) else (last, first, high / low)
    return (
        f"The cost of living {'rises' if low > 0 else 'falls'} {number(ratio, 2)} times as much for {more} as for "
        f"{less}"
    )


def _by_group(view: View, outcome: Outcome) -> Chart:
    table = household_table(view, outcome)
    first, axis = table.iloc[:, 0], "Change in the cost of living, %"
    labels = [f"{name}, {PLAIN_NAMES[name]}" if name in PLAIN_NAMES else name for name in table.index]
    drawn = bars(labels, first.tolist(), percents(first / 100), axis, price_colours(first))
    drawn["layout"]["height"] = max(height_of(MOVERS), 90 + 20 * len(table))
    caption = "It counts the prices that each group pays, not its income or free public services."
    caption = f"{caption} {view.shares_note('households')}".strip()
    return Chart("cost-by-group", finding(first), caption, drawn, table.reset_index())


def _gap(view: View, outcome: Outcome) -> Chart:
    gaps, (first, last) = gap_by_good(outcome).round(10), _ends(view.parameters.description.household_groups)
    top = gaps[gaps.abs().nlargest(MOVERS - 1).index].sort_values(ascending=bool(gaps.sum() < 0))
    names, values = [everyday_names(view.parameters)[code] for code in top.index], top.tolist()
    if len(top) < len(gaps):
        names, values = [*names, "Everything else"], [*values, round(float(gaps.sum() - top.sum()), 10)]
    shares = [100 * value / sum(values) for value in values]
    axis = "Share of the difference, %"
    drawn = bars(names, shares, [f"{each}%" for each in numbers(shares)], axis, BLUE, [*top.index, ""])
    caption = "Together they make up all of the difference. One that is below 0 narrows it."
    data = pd.DataFrame({"Good": names, "Percentage points of the gap": values, axis: shares})
    return Chart("gap-by-good", f"The purchases that set {first} apart from {last}", caption, drawn, data)


def _factors(view: View, outcome: Outcome) -> Chart:
    real = 1 / outcome.price_index - 1, outcome.capital_income / outcome.price_index - 1
    earners = zip(("Wages", "Profits and rents"), real, view.parameters.factor_incomes, strict=True)
    names, changes, incomes = zip(
        *((name, round(change, 12), base) for name, change, base in earners if base > 0), strict=True
    )
    values, amounts = [100 * change for change in changes], view.money.column(np.multiply(changes, incomes))
    shown = [f"{share}, {amount}" for share, amount in zip(percents(changes), amounts, strict=True)]
    axis = "Change in what they buy, %"
    caption = (
        "What each kind of income can buy, before any public revenue is handed back or raised."
        if outcome.variant.trades
        else "The paper's model holds both fixed, so they fare alike. In the short and the long run they can part."
    )
    caption += " Labor's share is assumed." * any(warning.kind == "assumed-labor" for warning in outcome.warnings)
    drawn = bars(names, values, shown, axis, nticks=4)
    drawn["layout"] |= {"height": height_of(MOVERS), "bargap": 0.6}
    return Chart(
        "labor-and-capital", "Wages against profits", caption, drawn, pd.DataFrame({"Income": names, axis: values})
    )


def partner_table(view: View, outcome: Outcome) -> pd.DataFrame | None:
    """None without partners, or without a tariff."""
    table, unit = outcome.partners, view.money.unit
    if table.empty or not table["tariff_revenue"].any():
        return None
    headers = [f"Imports before, {unit}", f"Imports after, at base prices, {unit}", f"Tariff revenue, {unit}"]
    return table.set_axis(headers, axis=1).rename_axis("Partner")


def partner_chart(view: View, outcome: Outcome) -> Chart | None:
    if (table := partner_table(view, outcome)) is None:
        return None
    before, after, revenue = table.to_numpy().T
    divisor, unit = view.money.axis(max(np.abs(after - before).max(), revenue.max()))
    series = {
        "Change in imports": (((after - before) / divisor).tolist(), GREY),
        "Tariff revenue": ((revenue / divisor).tolist(), BLUE),
    }
    drawn = grouped_bars(list(table.index), series, lambda v: view.money(v * divisor, True), f"{unit} a year")
    caption = f"Imports are counted at the prices before the change. {view.shares_note('partners')}".strip()
    return Chart("partners", "Imports from each country, and the tariffs on them", caption, drawn, table.reset_index())
