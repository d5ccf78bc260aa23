"""The pictures of the stored findings: oil episodes, the tariffs of 2025, and many countries."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ccge.analysis.verdicts import score
from ccge.common.text import fixed
from ccge.parameters.bundled import COUNTRIES
from ccge.parameters.findings import Episode, Findings, TariffTest
from ccge.parameters.technology import TESTED_SIGMA
from layouts.charts.bars import grouped_bars
from layouts.charts.chart import Chart
from layouts.charts.plots import WIOD, diagonal, guide
from layouts.charts.theme import BLUE, GREEN, GREY, TECHNOLOGY_COLOURS, Figure, axis, figure, text, wrapped
from layouts.components.widgets import technology_label

BEA = "Source: ccge. Data: Bureau of Economic Analysis."
TARIFFS = (
    "Source: ccge. Data: U.S. Census Bureau (duties collected), Bureau of Labor Statistics (producer prices) and "
    "Bureau of Economic Analysis."
)
OBSERVED, SHORT, TEXTBOOK, EARLIER = "Observed", "Short run", "Textbook", "A year earlier"
COLOURS = {OBSERVED: GREY, SHORT: BLUE, TEXTBOOK: GREEN, EARLIER: "#C9CDD3"}
FIFTHS = ("Bottom fifth", "Lower fifth", "Middle fifth", "Upper fifth", "Top fifth")
MOST_OUTPUT, WORST_SCORE, HEIGHT, GAP = 60, -100, 360, 0.25


def oil_prices(episodes: Sequence[Episode]) -> Chart:
    drawn, data = _episodes(episodes, [each.move(each.sector) for each in episodes], "Change in price, %")
    caption = "This is how much of the world price reaches US producers."
    return Chart("oil-prices", "The price of US oil and gas", caption, drawn, data, source=BEA)


def oil_output(episodes: Sequence[Episode]) -> Chart:
    changes = [(each.observed_output, each.output, each.textbook.output) for each in episodes]
    drawn, data = _episodes(episodes, changes, "Change in output, %")
    drawn["layout"]["xaxis"]["range"] = [-MOST_OUTPUT, MOST_OUTPUT]
    caption = f"The model is told nothing about output. The scale stops at {MOST_OUTPUT}%."
    return Chart("oil-output", "The output of US oil and gas", caption, drawn, data, source=BEA)


def tariff_prices(test: TariffTest) -> Chart:
    x, y = "Predicted, % above the average", "Observed, % above the average"
    data = pd.DataFrame({"Industry": test.names, x: _percent(test.predicted), y: _percent(test.observed)})
    named = (data[y] - data[x]).abs().nlargest(4).index
    dots = {
        "type": "scatter",
        "mode": "markers+text",
        "x": data[x].tolist(),
        "y": data[y].tolist(),
        "text": [text(name.removesuffix(" and related")) * (k in named) for k, name in enumerate(test.names)],
        "textposition": ["top left" if each > 0 else "top right" for each in test.predicted],
        "cliponaxis": False,
        "marker": {"color": BLUE, "size": 7, "opacity": 0.8},
        "hovertext": [
            f"{wrapped(name, 50)}<br>Predicted: {_signed(told, 1)}<br>Observed: {_signed(seen, 1)}"
            for name, told, seen in data.itertuples(index=False)
        ],
        "hoverinfo": "text",
    }
    drawn = figure([diagonal(data[x]), dots], HEIGHT, xaxis=axis(x), yaxis=axis(y))
    caption = "Each dot is an industry. If the short run were exactly right, all would lie on the dotted line."
    return Chart("tariff-prices", "Predicted against observed prices", caption, drawn, data, source=TARIFFS)


def tariff_placebo(test: TariffTest) -> Chart:
    names = {"observed": OBSERVED, "predicted": SHORT, "year_before": EARLIER}
    data = pd.DataFrame({label: _percent(test.fifths[name]) for name, label in names.items()}, FIFTHS)[::-1]
    drawn = _side_by_side(data, lambda value: _signed(value, 1), "Price, % above the average")
    caption = (
        "Industries are grouped by their predicted rise. A year earlier is a placebo, and should not show the same "
        "pattern."
    )
    title, data = "Were those prices rising anyway?", data.add_suffix(", %").reset_index(names="Industries")
    return Chart("tariff-placebo", title, caption, drawn, data, source=TARIFFS)


def country_scores(findings: Findings) -> Chart:
    cases = [f"{COUNTRIES[each.country]}, {each.start} to {each.end}" for each in findings.trials]
    measures = {"Prices": findings.scores("prices"), "Output": findings.scores("outputs")}
    horizons = {"short": SHORT, "textbook": TEXTBOOK}
    data = pd.DataFrame(
        {
            f"{what}, {label.lower()}": 100 * scores[name]
            for what, scores in measures.items()
            for name, label in horizons.items()
        }
    ).set_axis(cases)
    rows = {name: f"median {score(values.median() / 100)}" for name, values in data.items()}
    colours = [COLOURS[label] for _ in measures for label in horizons.values()]
    drawn = _strips(data, rows, colours, 0, axis("Explained, %"), lambda value: score(value / 100))
    for trace in drawn["data"][1:]:
        trace["x"] = np.maximum(trace["x"], WORST_SCORE).tolist()
    caption = (
        f"Each dot is a country over one span. Further right is better. The scale stops at {score(WORST_SCORE / 100)}."
    )
    data = data.add_suffix(", % explained").reset_index(names="Country and years")
    return Chart("country-scores", "How much world prices explain", caption, drawn, data, source=WIOD)


def country_errors(findings: Findings) -> Chart:
    names = ["uniform", "regularized", "leontief"]
    data = findings.errors[names].rename(index=COUNTRIES, columns=lambda name: technology_label(name, TESTED_SIGMA))
    rows = {name: f"mean {values.mean():.2f}" for name, values in data.items()}
    colours = [TECHNOLOGY_COLOURS[name] for name in names]
    drawn = _strips(data, rows, colours, 1, axis("Error, if Cobb-Douglas's is 1"), "{:.2f}".format)
    title = "Which technology predicts what firms buy"
    caption = "Each dot is a country. Left of the line, it beats Cobb-Douglas, under which cost shares never change."
    return Chart("country-errors", title, caption, drawn, data.reset_index(names="Country"), source=WIOD)


def _episodes(episodes: Sequence[Episode], changes: Sequence[Any], title: str) -> tuple[Figure, pd.DataFrame]:
    spans = [f"{each.start} to {each.end}" for each in episodes]
    data = pd.DataFrame(_percent(changes), spans, [OBSERVED, SHORT, TEXTBOOK])
    return _side_by_side(data, _signed, title), data.add_suffix(", %").reset_index(names="Years")


def _side_by_side(data: pd.DataFrame, show: Callable[[float], str], title: str) -> Figure:
    """A bar for each column in each row, with its number in the right margin."""
    series = {str(name): (values.tolist(), COLOURS[str(name)]) for name, values in data.items()}
    drawn = grouped_bars(list(data.index), series, show, title)
    beside = {"xref": "paper", "x": 1, "xanchor": "right", "xshift": 48, "showarrow": False, "font": {"size": 11}}
    offsets = (np.arange(len(series)) - (len(series) - 1) / 2) * (1 - GAP) / len(series)
    numbers = [
        beside | {"y": row + offset, "text": show(value)}
        for row, values in enumerate(data.to_numpy().tolist())
        for offset, value in zip(offsets.tolist(), values, strict=True)
    ]
    layout = drawn["layout"]
    layout |= {"annotations": numbers, "height": HEIGHT, "bargap": GAP, "margin": layout["margin"] | {"r": 50}}
    layout["legend"] = layout["legend"] | {"x": 1, "xanchor": "right", "itemclick": False, "itemdoubleclick": False}
    return drawn


def _strips(
    data: pd.DataFrame,
    notes: Mapping[Any, str],
    colours: Sequence[str],
    benchmark: float,
    x: dict[str, Any],
    show: Callable[[float], str],
) -> Figure:
    """A row of dots for each column, spread a little so that they don't hide each other."""
    spread, last = np.linspace(-0.25, 0.25, len(data)), data.shape[1] - 0.5
    traces = [
        {
            "type": "scatter",
            "mode": "markers",
            "x": values.tolist(),
            "y": (row + spread).tolist(),
            "marker": {"color": colours[row], "size": 7, "opacity": 0.8},
            "hovertext": [f"{text(name)}: {show(value)}" for name, value in values.items()],
            "hoverinfo": "text",
        }
        for row, (_, values) in enumerate(data.items())
    ]
    ticks = [f"{text(name).replace(', ', ',<br>')}<br><b>{notes[name]}</b>" for name in data.columns]
    rows = axis(tickvals=list(range(len(ticks))), ticktext=ticks, range=[last, -0.5], showgrid=False, zeroline=False)
    return figure([guide([benchmark] * 2, [-0.5, last], "Benchmark"), *traces], HEIGHT, xaxis=x, yaxis=rows)


def _percent(log_points: Any) -> Any:
    return 100 * np.expm1(log_points)


def _signed(value: float, decimals: int = 0) -> str:
    return f"{fixed(value, decimals, signed=True)}%"
