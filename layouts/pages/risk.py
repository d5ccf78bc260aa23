"""The risk page: welfare when every sector's productivity is drawn at random."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge.analysis.risk import Risk
from ccge.common.text import fixed, listing, numbers
from ccge.equilibrium import with_defaults
from ccge.parameters.technology import ERRATIC
from layouts.charts.bars import bars, histogram
from layouts.charts.chart import Chart
from layouts.charts.theme import TECHNOLOGY_COLOURS
from layouts.components import controls, inputs
from layouts.components.card import card, csv_button
from layouts.components.widgets import columns, heading, hint, notice, panel, table, technology_label
from layouts.view import View

LARGE = 100
AMOUNTS = {
    "mean": "Average",
    "std_error": "Its margin",
    "std": "Typical swing",
    "p1": "Worst 1%",
    "p5": "Worst 5%",
    "p95": "Best 5%",
    "p99": "Best 1%",
}
READING = (
    "The typical swing is the standard deviation, and the margin is one standard error. One draw in twenty falls below "
    "the figure for the worst 5%. A skew below 0 means that bad draws reach further than good ones. The average leaves "
    "out the part of each draw that would cancel in the end, which makes it far more exact."
)


def technologies(view: View) -> list[str]:
    return [name for name in view.parameters.technologies if name not in ERRATIC or view.options.erratic == "show"]


def draws(view: View, technology: str = "") -> int:
    """In a large economy an erratic technology takes fifty times as long a draw, so it gets the first tenth."""
    large = len(view.parameters.codes) > LARGE
    asked = view.options.draws or (200 if large else 1000)
    return max(10, asked // 10) if large and technology in ERRATIC else asked


def side(view: View) -> list[Component]:
    options = view.options
    size = "How far a sector's productivity typically moves: the standard deviation."
    seed = "Another number gives other draws. Every technology gets the same ones."
    choices = {"hide": "Leave out", "show": "Include"}
    erratic = inputs.switch("Technologies with extreme elasticities", "erratic", choices, options.erratic)
    rare = [inputs.number_box("Seed", "seed", options.seed, seed), erratic if view.parameters.past else None]
    return [
        controls.horizon(view),
        inputs.number_box("Size of the shocks, %", "volatility", options.volatility, size),
        inputs.number_box("Number of draws", "draws", draws(view), "From 10 to 5,000."),
        controls.assumptions(view, technologies=False, first=html.Div(rare)),
    ]


def risk_page(view: View, risks: Mapping[str, Risk]) -> list[Any]:
    labels = {name: technology_label(name, view.scenario.sigma) for name in risks}
    lead = (
        f"Each draw moves every sector's productivity up or down at random, typically by {view.options.volatility:g}%, "
        f"and solves the economy {view.variant.phrase}. Sectors move independently, so their shocks partly cancel."
    )
    lost = [
        f"{len(each.gains) - each.gains.count()} of {len(each.gains):,} with {labels[name]}"
        for name, each in risks.items()
        if each.gains.isna().any()
    ]
    biased = f"The figures leave out {listing(lost, 10)}."
    warnings = [notice([html.B("Some draws have no solution. "), biased], "warning")] if lost else []
    if erratic := [labels[name] for name in risks if name in ERRATIC]:
        fragile = f"The figures for {listing(erratic)} come from extreme elasticities. Don't rely on them."
        warnings.append(notice([html.B("Some results are fragile. "), fragile], "warning"))
    chart = _distribution(view, risks, labels)
    return [
        heading(_title(view, risks), lead),
        *warnings,
        columns(
            chart and card(view, chart), card(view, _substitution(view, risks, labels)), _summary(view, risks, labels)
        ),
    ]


def _title(view: View, risks: Mapping[str, Risk]) -> str:
    """Under the economy's default technology, as this page has no choice of one."""
    usual = risks[str(with_defaults(view.parameters, replace(view.scenario, technology=None)).technology)]
    if usual.gains.isna().any() or not usual.summary["p5"] < 0 < usual.summary["p95"]:
        return "How much do random changes in productivity move welfare?"
    tails = view.money.column(usual.summary[["p5", "p95"]].abs(), signed=False)
    loss, gain = (each.replace(" ", "\N{NO-BREAK SPACE}") for each in tails)
    return f"In nine random draws of ten, welfare changes by between a loss of {loss} and a gain of {gain} a year."


def _distribution(view: View, risks: Mapping[str, Risk], labels: Mapping[str, str]) -> Chart | None:
    gains = {name: each.gains.dropna().to_numpy(float) for name, each in risks.items() if each.gains.count()}
    reach = max((abs(values).max() for name, values in gains.items() if name not in ERRATIC), default=0)
    if not reach:
        return None
    divisor, unit = view.money.axis(reach)
    samples = {labels[name]: (values / divisor, TECHNOLOGY_COLOURS[name]) for name, values in gains.items()}
    edge = 1.2 * reach / divisor
    drawn, data = histogram(samples, -edge, edge, f"Change in welfare, {unit} a year", "draws", 25)
    caption = "There is a line for each technology, and they overlap where they agree."
    caption += " Draws beyond the scale pile up at its ends." * any(name in ERRATIC for name in gains)
    return Chart("risk", "How often each change in welfare comes up", caption, drawn, data)


def _substitution(view: View, risks: Mapping[str, Risk], labels: Mapping[str, str]) -> Chart:
    """Each draw's first-order effect is taken out, and then the same draw's remainder under Leontief."""
    beyond = {name: (each.gains - each.first_order).astype(float) for name, each in risks.items()}
    gaps = pd.DataFrame(
        {labels[name]: beyond[name] - beyond["leontief"] for name in risks if name not in ("leontief", *ERRATIC)}
    )
    means, errors = gaps.mean().fillna(0), gaps.sem().fillna(0)
    divisor, unit = view.money.axis(means.abs().max())
    amounts = view.money.column(map(view.parameters.tidy, means))
    shown = [amount if count else "no solution" for amount, count in zip(amounts, gaps.count(), strict=True)]
    colours = [TECHNOLOGY_COLOURS[name] for name in risks if labels[name] in gaps]
    drawn = bars(
        list(means.index),
        (means / divisor).tolist(),
        shown,
        f"{unit} a year",
        colours,
    )
    drawn["layout"]["height"] = 300
    data = pd.DataFrame({f"Added, {view.money.unit}": means, "Standard error": errors}).reset_index(names="Technology")
    caption = (
        "The average gain in welfare over Leontief, where firms can't switch at all, on the same draws. The margin of "
        f"error is at most {view.money(view.parameters.tidy(errors.max()))}."
    )
    return Chart("substitution", "What it is worth that firms can switch inputs", caption, drawn, data)


def _summary(view: View, risks: Mapping[str, Risk], labels: Mapping[str, str]) -> Component:
    figures = pd.DataFrame({labels[name]: each.expected.combine_first(each.summary) for name, each in risks.items()}).T
    divisor, unit = view.money.axis(figures["std"].fillna(0).median())
    amounts = (figures[list(AMOUNTS)] / divisor).rename(columns=AMOUNTS)
    cells = amounts.apply(_written).assign(
        Skew=["–" if pd.isna(each) else fixed(each, 2) for each in figures["skewness"]],
        Draws=[f"{each.gains.count():,}" for each in risks.values()],
    )
    counts = {
        "Draws": [len(each.gains) for each in risks.values()],
        "No equilibrium": [each.no_equilibrium for each in risks.values()],
        "Not solved": [each.unsolved for each in risks.values()],
    }
    data = amounts.add_suffix(f", {unit}").assign(Skewness=figures["skewness"], **counts)
    title = f"The change in welfare under each technology, in {unit} a year"
    fewer = " Extreme elasticities are slow to solve, so they get fewer draws." * (len(set(counts["Draws"])) > 1)
    return panel(
        title,
        table(title, ["Technology", *cells.columns], list(cells.itertuples())),
        hint(READING + fewer),
        html.Div(csv_button("risk-summary", title, data.reset_index(names="Technology")), className="downloads"),
        wide=True,
    )


def _written(column: pd.Series) -> pd.Series:
    known = column.dropna()
    return pd.Series(numbers(known, signed=False), known.index, object).reindex(column.index, fill_value="–")
