"""The risk page: welfare when every sector's productivity is drawn at random."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge.analysis.risk import Risk
from ccge.common.text import listing, number
from ccge.parameters.technology import ERRATIC
from layouts.charts.bars import bars, histogram
from layouts.charts.chart import Chart
from layouts.charts.theme import TECHNOLOGY_COLOURS
from layouts.components import controls, inputs
from layouts.components.card import card, csv_button
from layouts.components.widgets import columns, heading, hint, notice, panel, table, technology_label
from layouts.view import View

LARGE = 100
HEADERS = {
    "mean": "Expected",
    "std_error": "Its s.e.",
    "std": "Standard deviation",
    "skewness": "Skewness",
    "p1": "Worst 1%",
    "p5": "Worst 5%",
    "p95": "Best 5%",
    "p99": "Best 1%",
}


def technologies(view: View) -> list[str]:
    return [name for name in view.parameters.technologies if name not in ERRATIC or view.options.erratic == "show"]


def draws(view: View, technology: str = "") -> int:
    """In a large economy an erratic technology takes fifty times as long a draw, so it gets the first tenth."""
    large = len(view.parameters.codes) > LARGE
    asked = view.options.draws or (200 if large else 1000)
    return max(10, asked // 10) if large and technology in ERRATIC else asked


def side(view: View) -> list[Component]:
    options = view.options
    erratic = inputs.switch(
        "Erratic technologies", "erratic", {"hide": "Leave out", "show": "Include"}, options.erratic
    )
    return [
        controls.horizon(view),
        inputs.number_box("Volatility, %", "volatility", options.volatility, "The standard deviation of each shock."),
        inputs.number_box("Draws", "draws", draws(view), "From 10 to 5,000."),
        inputs.number_box("Seed", "seed", options.seed, "The same seed gives every technology the same shocks."),
        *([erratic] if view.parameters.past else []),
        controls.assumptions(view, technologies=False),
    ]


def risk_page(view: View, risks: Mapping[str, Risk]) -> list[Any]:
    labels = {name: technology_label(name, view.scenario.sigma) for name in risks}
    title = f"Welfare when every sector's productivity moves at random, by about {view.options.volatility:g}%"
    lead = (
        "Each draw gives every sector an independent, normal shock to its log productivity, and solves the economy. "
        "Substitution raises the mean and shortens the bad tail."
    )
    lost = [
        f"{len(each.gains) - each.gains.count()} of {len(each.gains):,} under {labels[name]}"
        for name, each in risks.items()
        if each.gains.isna().any()
    ]
    biased = f"The figures describe only the other draws. Left out: {listing(lost, 10)}."
    warnings = [notice([html.B("Draws without a solution. "), biased], "warning")] if lost else []
    if erratic := [labels[name] for name in risks if name in ERRATIC]:
        fragile = f"Extreme elasticities drive the figures of {listing(erratic)}; don't rely on them."
        warnings.append(notice([html.B("Fragile. "), fragile], "warning"))
    chart = _distribution(view, risks, labels)
    return [
        heading(title, lead),
        *warnings,
        columns(
            chart and card(view, chart), card(view, _substitution(view, risks, labels)), _summary(view, risks, labels)
        ),
    ]


def _distribution(view: View, risks: Mapping[str, Risk], labels: Mapping[str, str]) -> Chart | None:
    gains = {name: each.gains.dropna().to_numpy(float) for name, each in risks.items() if each.gains.count()}
    reach = max((abs(values).max() for name, values in gains.items() if name not in ERRATIC), default=0)
    if not reach:
        return None
    divisor, unit = view.money.axis(reach)
    samples = {labels[name]: (values / divisor, TECHNOLOGY_COLOURS[name]) for name, values in gains.items()}
    edge = 1.2 * reach / divisor
    drawn, data = histogram(samples, -edge, edge, f"Change in welfare, {unit} a year", "solved draws", 25)
    caption = "Lines coincide where technologies agree. Draws beyond the scale pile up at its ends."
    return Chart("risk", "The distribution of the change in welfare", caption, drawn, data)


def _substitution(view: View, risks: Mapping[str, Risk], labels: Mapping[str, str]) -> Chart:
    """Each draw's first-order effect is taken out, and then the same draw's remainder under Leontief."""
    beyond = {name: (each.gains - each.first_order).astype(float) for name, each in risks.items()}
    gaps = pd.DataFrame(
        {labels[name]: beyond[name] - beyond["leontief"] for name in risks if name not in ("leontief", *ERRATIC)}
    )
    means, errors = gaps.mean().fillna(0), gaps.sem().fillna(0)
    divisor, unit = view.money.axis(means.abs().max())
    shown = [
        f"{view.money(view.parameters.tidy(mean), True)} ± {view.money(view.parameters.tidy(error))}"
        if count
        else "no solution"
        for mean, error, count in zip(means, errors, gaps.count(), strict=True)
    ]
    colours = [TECHNOLOGY_COLOURS[name] for name in risks if labels[name] in gaps]
    drawn = bars(
        list(means.index),
        (means / divisor).tolist(),
        shown,
        f"Expected welfare over Leontief's, {unit} a year",
        colours,
    )
    drawn["layout"]["height"] = 300
    data = pd.DataFrame({f"Added, {view.money.unit}": means, "Standard error": errors}).reset_index(names="Technology")
    caption = "Against no substitution at all, on the same draws. ± is one standard error."
    return Chart("substitution", "What substitution adds to expected welfare", caption, drawn, data)


def _summary(view: View, risks: Mapping[str, Risk], labels: Mapping[str, str]) -> Component:
    figures = pd.DataFrame(
        {labels[name]: each.expected.combine_first(each.summary)[list(HEADERS)] for name, each in risks.items()}
    ).T
    divisor, unit = view.money.axis(figures["std"].fillna(0).median())
    amounts = figures.columns.drop("skewness")
    figures[amounts] /= divisor
    counts = {
        "Draws": [len(each.gains) for each in risks.values()],
        "No equilibrium": [each.no_equilibrium for each in risks.values()],
        "Not solved": [each.unsolved for each in risks.values()],
    }
    if not any(counts["Not solved"]):
        del counts["Not solved"]
    rows = [
        [label, *("–" if pd.isna(value) else number(value) for value in row), *(f"{c[k]:,}" for c in counts.values())]
        for k, (label, row) in enumerate(figures.iterrows())
    ]
    title = f"Expectation, skewness and tails, in {unit} a year"
    fewer = " An erratic technology is slow to solve, and gets fewer draws." if len(set(counts["Draws"])) > 1 else ""
    headers = {name: header if name == "skewness" else f"{header}, {unit}" for name, header in HEADERS.items()}
    data = figures.rename(columns=headers).assign(**counts).reset_index(names="Technology")
    return panel(
        title,
        hint(
            "The expectation leaves out each draw's first-order effect, which is 0 on average. A tail is a "
            f"quantile.{fewer}"
        ),
        table(title, ["Technology", *HEADERS.values(), *counts], rows),
        html.Div(csv_button("risk-summary", title, data), className="downloads"),
        wide=True,
    )
