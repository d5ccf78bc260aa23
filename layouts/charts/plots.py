"""Charts on two numeric axes: a dot a sector, and lines."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ccge.common.text import number
from ccge.parameters.bundled import COUNTRIES
from ccge.parameters.estimated import Parameters
from layouts.charts.bars import sector_targets
from layouts.charts.chart import Chart
from layouts.charts.theme import BLUE, GREY, Figure, axis, figure, group_styles, text, wrapped

CORNERS = {"top right": (1, 1), "top left": (-1, 1), "bottom left": (-1, -1), "bottom right": (1, -1)}
WIOD = "Source: ccge. Data: World Input-Output Database, 2016 release (Timmer et al. 2015)."


def sector_scatter(
    parameters: Parameters,
    name: str,
    title: str,
    caption: str,
    x: pd.Series,
    y: pd.Series,
    *,
    x_axis: dict[str, Any] | None = None,
    y_axis: dict[str, Any] | None = None,
    guides: Sequence[dict[str, Any]] = (),
    sizes: pd.Series | None = None,
    hollow: pd.Series | None = None,
) -> Chart:
    """A dot a sector, in its group's colour. `x` and `y` are indexed by code and named for their axes."""
    points = parameters.sectors[["name", "group"]].join(x.rename("x")).join(y.rename("y")).dropna()
    traces = []
    for group, (colour, symbol) in group_styles(parameters).items():
        part = points[points["group"] == group]
        rings = [False] * len(part) if hollow is None else hollow[part.index]
        marker = {
            "color": colour,
            "symbol": [symbol + "-open" * bool(ring) for ring in rings] if hollow is not None else symbol,
            "size": (6 if len(points) > 100 else 9) if sizes is None else sizes[part.index].tolist(),
            "opacity": 0.85,
        }
        hover = [
            f"{wrapped(row.name, 50, 4)}<br>{text(x.name)}: {_short(row.x)}<br>{text(y.name)}: {_short(row.y)}"
            for row in part.itertuples()
        ]
        dots = {"x": part["x"].tolist(), "y": part["y"].tolist(), "customdata": sector_targets(part.index)}
        style = {"mode": "markers", "marker": marker, "hovertext": hover, "hoverinfo": "text"}
        traces.append({"type": "scatter", "name": wrapped(group, 44, 1), **dots, **style})
    axes = {"xaxis": axis(str(x.name), **x_axis or {}), "yaxis": axis(str(y.name), **y_axis or {})}
    drawn = figure([*guides, *traces], 360, meta={"legendOnExport": True}, **axes)
    data = points.rename(columns={"name": "Sector", "group": "Group", "x": x.name, "y": y.name})
    return Chart(name, title, caption, drawn, data.rename_axis("Code").reset_index())


def country_targets(names: pd.Index, page: str, earlier: str) -> list[dict[str, Any]]:
    """Where a click on each country leads: to `page`, with as much of the `earlier` economy's scenario as fits."""
    return [{"page": page, "patch": {"model": [name], "carry": [earlier]}} for name in names]


def country_scatter(
    name: str, title: str, caption: str, x: pd.Series, y: pd.Series, marked: str, page: str, guides: Sequence[Any] = ()
) -> Chart:
    """A dot a country. The `marked` one is named, as are the outlying ones whose names have room."""
    titles = [COUNTRIES[each] for each in x.index]
    named = _label_places(x, y, marked)
    dots = {
        "type": "scatter",
        "mode": "markers+text",
        "x": x.tolist(),
        "y": y.tolist(),
        "text": [text(COUNTRIES[each]) if each in named else "" for each in x.index],
        "textposition": [named.get(each, "top right") for each in x.index],
        "cliponaxis": False,
        "marker": {"size": 9, "opacity": 0.85, "color": [BLUE if each == marked else GREY for each in x.index]},
        "hovertext": [
            f"{text(t)}<br>{text(x.name)}: {_short(a)}<br>{text(y.name)}: {_short(b)}"
            for t, a, b in zip(titles, x, y, strict=True)
        ],
        "hoverinfo": "text",
        "customdata": country_targets(x.index, page, marked),
    }
    drawn = figure([*guides, dots], 400, xaxis=axis(str(x.name)), yaxis=axis(str(y.name)))
    return Chart(name, title, caption, drawn, pd.DataFrame({"Country": titles, x.name: x, y.name: y}), source=WIOD)


def _label_places(x: pd.Series, y: pd.Series, marked: str) -> dict[str, str]:
    """The corner at which each name covers no dot or other name. Sizes are shares of the plot."""
    dots = np.column_stack([(each - each.min()) / (each.max() - each.min() or 1) for each in (x, y)])
    taken, places = dots, dict[str, str]()
    remoteness = np.abs(dots - np.median(dots, axis=0)).sum(axis=1)
    for k in sorted(range(len(dots)), key=lambda k: (x.index[k] != marked, -remoteness[k]))[:14]:
        half = np.array([0.011 * len(COUNTRIES[x.index[k]]), 0.035])
        others = np.delete(taken, k, axis=0)
        centres = {name: dots[k] + np.multiply(signs, half + 0.01) for name, signs in CORNERS.items()}
        crowd = {
            name: (np.abs(others - centre) < half + 0.012).all(axis=1).sum()
            + 99 * (abs(centre[0] - 0.5) + half[0] > 0.56)
            for name, centre in centres.items()
        }
        best = min(crowd, key=crowd.__getitem__)
        if not crowd[best] or x.index[k] == marked:
            places[x.index[k]] = best
            taken = np.vstack([taken, centres[best] + np.outer(np.linspace(-1, 1, 5), [half[0], 0])])
    return places


def guide(x: Sequence[float], y: Sequence[float], name: str, dash: str = "dot") -> dict[str, Any]:
    """A grey line to compare the dots with."""
    return line(x, y, name, GREY, dash) | {"mode": "lines", "hoverinfo": "skip"}


def diagonal(values: pd.Series) -> dict[str, Any]:
    ends = [float(values.min()), float(values.max())] if values.notna().any() else []
    return guide(ends, ends, "Equal")


def line(x: Any, y: Any, name: str, colour: str, dash: str = "solid") -> dict[str, Any]:
    """A line that breaks where a value is missing."""
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": wrapped(name, 44, 1),
        "x": list(x),
        "y": [None if pd.isna(value) else float(value) for value in y],
        "line": {"color": colour, "width": 2, "dash": dash},
        "marker": {"size": 4},
        "hoverinfo": "name+x+y",
        "hoverlabel": {"namelength": -1},
    }


def marker(x: float, y: float, name: str, colour: str) -> dict[str, Any]:
    """A ring around the present scenario."""
    ring = {"size": 14, "symbol": "circle-open", "color": colour, "line": {"width": 3}}
    return line([x], [y], name, colour) | {"mode": "markers", "marker": ring}


def lines(traces: list[dict[str, Any]], x: dict[str, Any], y: dict[str, Any], height: int = 360) -> Figure:
    digits = {"hoverformat": ",.4~r"}
    return figure(traces, height, showlegend=True, xaxis=digits | x, yaxis=digits | y)


def log_axis(values: pd.Series) -> dict[str, Any]:
    """A log scale with about as many labels as fit."""
    positive = values[values > 0].astype(float)
    decades = float(np.log10(positive.max() / positive.min())) if len(positive) else 0.0
    return {"type": "log"} | ({"dtick": max(1, round(decades / 6))} if decades > 3 else {})


def _short(value: float) -> str:
    return f"{value:,.0f}" if float(value).is_integer() else number(value, 4)
