"""The tab on who pays: groups of households, labor against capital, and the workers who must move."""

from dataclasses import replace

import pandas as pd
from dash.development.base_component import Component

from ccge import Outcome
from ccge.analysis.households import gap_by_good, living_costs
from ccge.common.text import number, percent
from layouts.charts.bars import bars, grouped_bars, height_of
from layouts.charts.chart import Chart
from layouts.charts.theme import GREY, price_colours
from layouts.components.card import card
from layouts.components.widgets import columns, notice
from layouts.pages.scenario.shifts import MOVERS, partner_chart, shifts
from layouts.view import View

FLAT = 0.2


def who_pays(view: View, outcome: Outcome) -> Component:
    lacking = "This economy has no groups of households, as its tables had no households.csv."
    note = None if view.parameters.description.household_groups else notice(lacking)
    return columns(note, *(card(view, chart) for chart in who_pays_charts(view, outcome)))


def who_pays_charts(view: View, outcome: Outcome) -> list[Chart]:
    groups = len(view.parameters.description.household_groups)
    charts = [
        _by_group(view, outcome) if groups else None,
        _gap(view, outcome) if groups > 1 else None,
        _factors(view, outcome),
        shifts(view, outcome, "labor") if view.parameters.factor_incomes[0] else None,
        partner_chart(view, outcome),
    ]
    *others, last = [chart for chart in charts if chart]
    return [*others, replace(last, wide=len(others) % 2 == 0)]


def household_table(view: View, outcome: Outcome) -> pd.DataFrame:
    costs = living_costs(outcome).round(10).rename_axis("Group")
    if view.is_open:
        return costs.set_axis(["Before wages and the currency adjust, %", "After, against the wage, %"], axis=1)
    return costs[["last"]].set_axis(["Change in the cost of living, %"], axis=1)


def finding(costs: pd.Series) -> str:
    """The first group against the last, as a title."""
    first, last, low, high = costs.index[0], costs.index[-1], costs.iloc[0], costs.iloc[-1]
    if len(costs) == 1 or not costs.any():
        return "The cost of living by group of households"
    if costs.max() - costs.min() <= FLAT * costs.abs().max():
        return f"Nearly flat: the cost of living {'rises' if costs.mean() > 0 else 'falls'} about as much for all"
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
    if view.is_open:
        colours = price_colours([first.mean()])[0], GREY
        series = {name.removesuffix(", %"): (table[name].tolist(), c) for name, c in zip(table, colours, strict=True)}
        drawn = grouped_bars(list(table.index), series, lambda value: percent(value / 100, 3, True), axis, row=22)
    else:
        shown = [percent(value / 100, 3, True) for value in first]
        drawn = bars(list(table.index), first.tolist(), shown, axis, price_colours(first))
    drawn["layout"]["height"] = max(height_of(MOVERS), 90 + 20 * len(table))
    caption = f"It shows prices by group, not incomes. {view.shares_note('households')}".strip()
    return Chart("cost-by-group", finding(first), caption, drawn, table.reset_index())


def _gap(view: View, outcome: Outcome) -> Chart:
    gaps, (first, *_, last) = gap_by_good(outcome).round(10), view.parameters.description.household_groups
    top = gaps[gaps.abs().nlargest(MOVERS - 1).index].sort_values(ascending=False)
    names, values = [view.parameters.name_of(code) for code in top.index], top.tolist()
    if len(top) < len(gaps):
        names, values = [*names, "All other goods"], [*values, round(float(gaps.sum() - top.sum()), 10)]
    axis = "Percentage points of the gap"
    drawn = bars(names, values, [number(v, 2, True) for v in values], axis, price_colours(values), [*top.index, ""])
    when = ", before wages adjust" if view.is_open else ""
    caption = (
        f"Brown costs {first} more than {last}. They add up to {number(round(gaps.sum(), 10), 2, True)} points{when}."
    )
    data = pd.DataFrame({"Good": names, axis: values})
    return Chart("gap-by-good", f"The goods behind the gap between {first} and {last}", caption, drawn, data)


def _factors(view: View, outcome: Outcome) -> Chart:
    real = 1 / outcome.price_index - 1, outcome.capital_price / outcome.price_index - 1
    rows = [
        (name, round(change, 12), income)
        for name, change, income in zip(("Labor", "Capital"), real, view.parameters.factor_incomes, strict=True)
        if income > 0
    ]
    names, values = [name for name, _, _ in rows], [100 * change for _, change, _ in rows]
    shown = [f"{percent(change, signed=True)}, {view.money(change * income, True)}" for _, change, income in rows]
    axis = "Change in real income, %"
    caption = (
        "What a wage and a unit of capital can buy, before any revenue is handed back or raised."
        if view.is_open
        else "The paper's model holds both their prices fixed, so they fare alike. The open economy lets them part."
    )
    caption += " Labor's share is assumed." * any(warning.kind == "assumed-labor" for warning in outcome.warnings)
    data = pd.DataFrame({"Factor": names, axis: values})
    drawn = bars(names, values, shown, axis)
    drawn["layout"] |= {"height": height_of(MOVERS), "bargap": 0.6}
    return Chart("labor-and-capital", "Labor against capital", caption, drawn, data)
