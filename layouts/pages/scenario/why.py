"""The tab that explains a result: where the gain or loss comes from, and how costs reach households."""

from dataclasses import replace

import pandas as pd
from dash.development.base_component import Component

from ccge import Outcome
from ccge.analysis.explain import Explanation
from ccge.analysis.households import cost_by_good
from ccge.common.text import listing, numbers
from ccge.levers import LEVERS
from layouts.charts.bars import height_of, sector_targets, waterfall
from layouts.charts.chart import Chart
from layouts.charts.plots import line, lines
from layouts.charts.theme import GREY, PALETTE, axis, price_colours
from layouts.components.card import card
from layouts.components.widgets import columns, notice
from layouts.view import View
from layouts.wording import everyday_names, row_name, spoken_rows

MOST_STEPS = 7
PARTS = {
    "productivity": "Making more or less from the same inputs",
    "terms_of_trade": "What exports fetch against what imports cost",
    "distortion": "Waste, as buyers follow taxes rather than costs",
    "capital": "Having more or fewer factories and machines",
    "left_over": "Rounding in this split",
}
TOTAL = "Change in welfare"


def why(view: View, outcome: Outcome, parts: Explanation, rounds: pd.DataFrame, differing: str = "") -> Component:
    """`differing` says why the paper's model and the open economy give different answers."""
    remarks, charts = [differing], why_charts(view, outcome, parts)
    if len(parts.shocks) > 1 and parts.interaction is None:
        unsolved = listing(parts.shocks.loc[parts.shocks["alone"].isna(), "name"].tolist())
        remarks.append(f"The changes can't be shown one by one: by itself, the one to {unsolved} has no equilibrium.")
    if outcome.variant.trades and parts.parts is None:
        remarks.append("The change in welfare can't be split by cause, as a smaller version of it has no solution.")
    charts.append(replace(_rounds(view, outcome, rounds), wide=len(charts) % 2 == 0))
    return columns(*(notice(each) for each in remarks if each), *(card(view, chart) for chart in charts))


def why_charts(view: View, outcome: Outcome, parts: Explanation) -> list[Chart]:
    charts = [_causes(view, outcome, parts) or _first_order(view, outcome, parts), _basket(view, outcome)]
    if not outcome.variant.trades:
        charts.append(_spending(view, outcome, parts))
    if len(parts.shocks) > 1 and parts.interaction is not None:
        charts.append(_joint(view, outcome, parts))
    return charts


def part_steps(view: View, parts: Explanation) -> list[tuple[str, float]]:
    """The parts by key, and what their integration leaves over unless that is too small to print."""
    if parts.parts is None or parts.left_over is None:
        return []
    visible = abs(view.parameters.tidy(parts.left_over)) > 5e-4 * max(map(abs, parts.parts.values()))
    return [*parts.parts.items(), *[("left_over", parts.left_over)] * visible]


def _causes(view: View, outcome: Outcome, parts: Explanation) -> Chart | None:
    steps = [(key, value) for key, value in part_steps(view, parts) if view.parameters.tidy(value)]
    if not steps:
        return None
    caption = (
        "Teal adds and brown takes away. Economists call the prices of exports against imports the terms of trade."
    )
    named = [(PARTS[key], value) for key, value in steps]
    return _waterfall(view, outcome, ("causes", "Where the gain or loss comes from", caption), named)


def _first_order(view: View, outcome: Outcome, parts: Explanation) -> Chart:
    steps = [*_by_shock(view, parts, "first_order"), ("The rest", parts.remainder)]
    caption = (
        "A change's own bar is what a tiny one would bring, scaled up: its first-order effect. The rest comes from its "
        "size, and depends on the technology."
    )
    return _waterfall(view, outcome, ("first-order", "A rule of thumb, and what it misses", caption), steps)


def _spending(view: View, outcome: Outcome, parts: Explanation) -> Chart:
    consumption = "Consumption costs " + ("more" if parts.cheaper_consumption < 0 else "less")
    investment = "Investment costs " + ("more" if parts.investment_saved < 0 else "less")
    caption = "Households pay for both, so they gain when either gets cheaper."
    words = ("consumption-and-investment", "What households save or lose at the new prices", caption)
    return _waterfall(
        view, outcome, words, [(consumption, parts.cheaper_consumption), (investment, parts.investment_saved)]
    )


def _joint(view: View, outcome: Outcome, parts: Explanation) -> Chart:
    singles = view.money(view.parameters.tidy(float(parts.shocks["alone"].sum())), signed=True)
    caption = f"One at a time they add up to {singles}. The rest comes from making them together."
    steps = [*_by_shock(view, parts, "alone"), ("Making them together", parts.interaction or 0.0)]
    return _waterfall(view, outcome, ("joint-gain", "What each change would do by itself", caption), steps)


def _by_shock(view: View, parts: Explanation, column: str) -> list[tuple[str, float]]:
    """A long schedule is one row of the explanation, and keeps the name that it has there."""
    rows = spoken_rows(view.parameters, view.scenario)
    names = [LEVERS[lever].name(name) for lever, name in zip(parts.shocks["lever"], parts.shocks["name"], strict=True)]
    names = [row_name(row, rows) for row in rows] if len(rows) == len(names) else names
    steps = sorted(zip(names, parts.shocks[column], strict=True), key=lambda step: -abs(step[1]))
    rest = steps[MOST_STEPS:]
    return steps[:MOST_STEPS] + ([(f"{len(rest)} more", sum(value for _, value in rest))] if rest else [])


def _waterfall(view: View, outcome: Outcome, words: tuple[str, str, str], steps: list[tuple[str, float]]) -> Chart:
    """`words` are the chart's name, title and caption."""
    rows = [*steps, (TOTAL, outcome.welfare_gain)]
    divisor, unit = view.money.axis(max(abs(value) for _, value in rows))
    shown = view.money.column(view.parameters.tidy(value) for _, value in rows)
    *drawn, last = [(label, value / divisor, text) for (label, value), text in zip(rows, shown, strict=True)]
    data = pd.DataFrame(rows, columns=["Step", f"Amount, {view.money.unit}"])
    figure = waterfall(drawn, last, f"{unit} a year")
    figure["layout"]["height"] = max(figure["layout"]["height"], height_of(MOST_STEPS))
    return Chart(*words, figure, data)


def _basket(view: View, outcome: Outcome) -> Chart:
    """By group, so that the bars account for the whole change. Each names the good that counts most in it."""
    parts, sectors = cost_by_good(outcome).round(12), view.parameters.sectors
    by = sectors["group"] if len(view.parameters.members) > 3 else sectors["name"]
    groups = parts.groupby(by).sum().sort_values(key=abs, ascending=False)
    steps = list(zip(groups.index[: MOST_STEPS - 1], groups, strict=False))
    steps += [("Everything else", groups.iloc[MOST_STEPS - 1 :].sum())] * (len(groups) >= MOST_STEPS)
    rows = [*steps, ("Consumer prices", parts.sum())]
    *drawn, last = [(*row, shown) for row, shown in zip(rows, numbers(value for _, value in rows), strict=True)]
    figure = waterfall(drawn, last, "Percentage points")
    figure["data"][0]["marker"]["color"] = [*price_colours([value for _, value in steps]), GREY]
    leaders = listing([everyday_names(view.parameters)[code] for code in parts[parts != 0].abs().nlargest(2).index])
    caption = "What each kind of purchase adds to consumer prices, with all that its suppliers pass on."
    caption += f" The single items that count most are {leaders}." * bool(leaders)
    data = sectors[["name", "group"]].set_axis(["Sector", "Group"], axis=1).assign(**{"Percentage points": parts})
    return Chart(
        "basket", "Where households meet the new prices", caption, figure, data.rename_axis("Code").reset_index()
    )


def _rounds(view: View, outcome: Outcome, rounds: pd.DataFrame) -> Chart:
    """With trade the last row, the equilibrium, is left out: supply, wages and the currency move it as well."""
    rounds = rounds.iloc[:-1] if outcome.variant.trades else rounds
    first, last = rounds.iloc[0, :-1], rounds.iloc[-1, :-1]
    spared = last[(first.abs() < 1e-12) & (last.abs() > 1e-12)]
    reached = (spared if len(spared) else last).abs().nlargest(4).index
    shown = pd.concat([rounds[reached], rounds.iloc[:, -1]], axis=1)
    names = [*(everyday_names(view.parameters)[code] for code in reached), "Consumer prices"]
    steps = list(range(1, len(rounds) + 1))
    traces = [line(steps, shown.iloc[:, k], name, PALETTE[k]) for k, name in enumerate(names[:-1])]
    for trace, target in zip(traces, sector_targets(reached), strict=True):
        trace["customdata"] = [target] * len(steps)
    traces.append(line(steps, shown.iloc[:, -1], names[-1], GREY, "dash"))
    x = axis("Round of passing on costs", tickvals=steps, ticktext=list(rounds.index))
    return Chart(
        "rounds",
        "How the cost passes down the supply chain",
        "Round 1 changes the prices that are hit, round 2 their customers', and so on. These customers feel it most."
        + " Supply and wages have yet to respond." * outcome.variant.trades,
        lines(traces, x, axis("Price change so far, %"), 300),
        shown.set_axis([f"{name}, %" for name in names], axis=1)
        .rename_axis("Round")
        .reset_index(allow_duplicates=True),
    )
