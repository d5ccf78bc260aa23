"""The verdicts, then the tests behind them: oil episodes, the 43 countries, other people's figures, this economy."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge.analysis.outside import DIFFERENCES, Check
from ccge.analysis.verdicts import FAILED, HELD, trend_results, verdicts
from ccge.common.text import number, percent
from ccge.parameters.bundled import COUNTRIES
from ccge.parameters.estimated import Parameters
from ccge.parameters.findings import Findings
from ccge.parameters.technology import TESTED_SIGMA
from layouts.charts.bars import grouped_bars
from layouts.charts.chart import Chart
from layouts.charts.plots import WIOD, country_scatter, diagonal, guide
from layouts.charts.theme import BLUE, GREY, PALETTE, TECHNOLOGY_COLOURS, axis, figure, text, wrapped
from layouts.components.card import card, source_line
from layouts.components.widgets import columns, heading, hint, panel, section, table, technology_label
from layouts.pages.evidence.backtest import backtests
from layouts.view import View

ADVICE = (
    "Trust it for where a shock lands first, and for its rough size; not as a forecast. No technology predicts much "
    "better than leaving cost shares as they were, so read the spread between them as the uncertainty. Welfare can't "
    "be observed, and no test here checks it."
)


def evidence_page(view: View, findings: Findings, checks: Sequence[Check], us: Parameters) -> list[Any]:
    """`us` is the economy of the episodes."""
    rows = [(each.question, _mark(each.verdict), each.result) for each in verdicts(findings, checks)]
    tested = table("What has been tested", ("Question", "Verdict", "What was found"), rows, numeric=False)
    trend = "A trend helps a forecast. A scenario takes productivity as given, so it uses none."
    return [
        heading("How far can I trust this?", ADVICE),
        html.Section(tested, className="card", id="verdicts"),
        section(
            "Four oil episodes in the United States",
            "Oil and gas is held at its observed relative price, and nothing else changes.",
        ),
        columns(card(view, _episodes(findings, us)), card(view, _refining(findings, us))),
        section(
            f"{len(findings.countries)} countries",
            "Each is estimated on 2000 and 2005 to predict 2008 and 2010, and on 2005 and 2010 to predict 2014.",
        ),
        columns(
            card(view, _errors(findings)),
            card(view, _prices(view, findings)),
            panel("Can the price test be raised?", *map(html.P, trend_results(findings)), hint(trend), wide=True),
            _outside(checks),
        ),
        *backtests(view),
    ]


def _mark(verdict: str) -> Component:
    return html.Span(verdict, className=f"flag {'held' if verdict == HELD else 'failed' if verdict == FAILED else ''}")


def _episodes(findings: Findings, us: Parameters) -> Chart:
    x, y = "Observed change in relative price, %", "Predicted change, %"
    traces, frames = [], []
    for episode, colour in zip(findings.episodes, PALETTE, strict=False):
        names, span = [us.name_of(code) for code in episode.codes], f"{episode.start} to {episode.end}"
        seen, told = (100 * np.expm1(each) for each in (episode.observed, episode.predicted))
        frames.append(pd.DataFrame({"Episode": span, "Sector": names, x: seen, y: told}))
        sizes = [13 if code == episode.main else 6 for code in episode.codes]
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": f"{span}: {percent(episode.explained)}",
                "x": seen.tolist(),
                "y": told.tolist(),
                "marker": {"color": colour, "size": sizes, "opacity": 0.75},
                "hovertext": [wrapped(name, 50) for name in names],
                "hoverinfo": "text+x+y",
            }
        )
    data, digits = pd.concat(frames), {"hoverformat": ".1f"}
    line = diagonal(data[x]) | {"showlegend": False}
    drawn = figure([line, *traces], 380, showlegend=True, xaxis=axis(x, **digits), yaxis=axis(y, **digits))
    caption = (
        "A dot an industry; the large ones are refining. On the line, it was right. The key gives the variance "
        "explained."
    )
    return Chart("episodes", "Predicted against observed prices", caption, drawn, data, source=source_line(us))


def _refining(findings: Findings, us: Parameters) -> Chart:
    spans = [f"{each.start} to {each.end}" for each in findings.episodes]
    seen, told = 100 * np.expm1([each.main_move for each in findings.episodes]).T
    series = {"Observed": (seen.tolist(), GREY), "Predicted": (told.tolist(), BLUE)}
    unit = "Change in relative price, %"
    drawn = grouped_bars(spans, series, lambda value: f"{number(value, 2, True)}%", unit, row=72)
    data = pd.DataFrame({"Episode": spans, "Observed, %": seen, "Predicted, %": told})
    caption = f"{us.name_of(findings.episodes[0].main)}: the direction is right, and the size too small."
    return Chart("refining", "The model understates the move in refining", caption, drawn, data, source=source_line(us))


def _errors(findings: Findings) -> Chart:
    names, errors = ("uniform", "regularized", "leontief"), findings.errors
    labels, x = [technology_label(name, TESTED_SIGMA) for name in names], "Error in cost shares over Cobb-Douglas's"
    countries = [COUNTRIES[each] for each in errors.index]
    spread = np.linspace(-0.25, 0.25, len(errors))
    traces = [
        {
            "type": "scatter",
            "mode": "markers",
            "x": errors[name].tolist(),
            "y": (row + spread).tolist(),
            "marker": {"color": TECHNOLOGY_COLOURS[name], "size": 7, "opacity": 0.8},
            "hovertext": [text(each) for each in countries],
            "hoverinfo": "text+x",
        }
        for row, name in enumerate(names)
    ]
    ticks = [f"{label}<br>mean {errors[name].mean():.2f}" for name, label in zip(names, labels, strict=True)]
    rows = axis(tickvals=[0, 1, 2], ticktext=ticks, range=[2.5, -0.5], showgrid=False, zeroline=False)
    drawn = figure(
        [guide([1, 1], [-0.5, 2.5], "Cobb-Douglas"), *traces], 400, xaxis=axis(x, hoverformat=".2f"), yaxis=rows
    )
    data = errors[list(names)].set_axis(labels, axis=1).set_axis(countries).reset_index(names="Country")
    caption = "A dot a country. Left of the line, it predicts better than Cobb-Douglas."
    return Chart("country-errors", "Which technology predicts cost shares best", caption, drawn, data, source=WIOD)


def _prices(view: View, findings: Findings) -> Chart:
    x = (100 * findings.prices["paper"]).rename("Variance explained by the paper's model, %")
    y = (100 * findings.prices["open"]).rename("By the open economy, %")
    caption = "Above the line, world prices help. Below 0, saying that all prices move alike does better."
    return country_scatter(
        "price-test",
        "How much of relative prices is explained",
        caption,
        x,
        y,
        view.model_name,
        "evidence",
        [diagonal(x)],
    )


def _outside(checks: Sequence[Check]) -> Component:
    title, rows = "Beside two Federal Reserve banks", [(c.question, c.shown, c.theirs, c.source) for c in checks]
    found = table(title, ("United States", "This model", "Theirs", "Source"), rows, numeric=False)
    return panel(title, hint(f"Nothing is tuned to them. {DIFFERENCES}"), found, wide=True)
