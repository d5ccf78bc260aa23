"""Bar charts: ranked bars, bars side by side, waterfalls and histograms."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.tables.data import FACTORS
from layouts.charts.theme import GREY, Figure, axis, figure, sign_colours, text, wrapped

ROW = 30
AXIS_HEIGHT = 46
LETTER, BOLD_DIGIT = 6.4, 8.2
"""The usual widths of characters, in pixels, in the widest of the systems' fonts."""


def sector_targets(codes: Sequence[str] | pd.Index) -> list[Any]:
    """Where a click on each mark leads, as `customdata`: assets/charts.js follows it."""
    return [None if not code or code in FACTORS else {"page": "sector", "patch": {"sector": [code]}} for code in codes]


def height_of(rows: int) -> int:
    """That of `bars` with so many rows, which a chart beside it should match."""
    return 56 + ROW * max(rows, 3)


def both_ends(change: Floats, most: int, noise: float = 0) -> np.ndarray:
    """The positions of the largest movers, but of at least the two largest in each direction, from rise to fall."""
    order = np.argsort(-change, kind="stable")
    rises, falls = order[:2][change[order[:2]] > noise], order[-2:][change[order[-2:]] < -noise]
    ends = [*rises, *falls, *np.argsort(-np.abs(change), kind="stable")[:most]]
    chosen = np.array(list(dict.fromkeys(ends))[:most])
    return chosen[np.argsort(-change[chosen], kind="stable")]


def bars(
    labels: Sequence[str],
    values: Sequence[float],
    shown: Sequence[str],
    title: str,
    colours: Sequence[str] | str | None = None,
    codes: Sequence[str] | pd.Index = (),
    width: int = 30,
    **x: Any,
) -> Figure:
    """A bar a row, top first, with its label on the left and `shown` on the right, where neither can collide."""
    trace = _trace(labels, values, shown, sign_colours(values) if colours is None else colours, codes)
    names = [wrapped(label, width) for label in labels]
    beside = {"xref": "paper", "x": 1, "xanchor": "left", "xshift": 4, "showarrow": False, "font": {"weight": 600}}
    numbers = [beside | {"y": row, "text": text(each)} for row, each in enumerate(shown)]
    # Plotly draws a chart a second time if it has to widen a margin, so the margins start wide enough.
    name_lines = [line for name in names for line in name.split("<br>")]
    margin = {"l": _room_for(name_lines, LETTER), "r": _room_for(shown, BOLD_DIGIT), "t": 4, "b": 4}
    margin["t" if x.get("side") == "top" else "b"] = AXIS_HEIGHT
    layout = {"xaxis": axis(title, tickangle=0, **x), "yaxis": _rows(names), "annotations": numbers, "margin": margin}
    return figure([trace], height_of(len(labels)), bargap=0.3, **layout)


def grouped_bars(
    labels: Sequence[str],
    series: Mapping[str, tuple[Sequence[float], str]],
    show: Callable[[float], str],
    title: str,
    codes: Sequence[str] | pd.Index = (),
    width: int = 30,
    row: int = ROW + 2,
) -> Figure:
    """Several bars a row. `series` gives each name's values and colour."""
    traces = [
        _trace(labels, values, [f"{name}: {show(value)}" for value in values], colour, codes)
        | {"name": wrapped(name, 44, 1)}
        for name, (values, colour) in series.items()
    ]
    height = 90 + max(row, 11 * len(series)) * max(len(labels), 3)
    rows = _rows([wrapped(label, width) for label in labels]) | {"showgrid": False}
    return figure(traces, height, barmode="group", bargap=0.25, showlegend=True, xaxis=axis(title), yaxis=rows)


def waterfall(steps: Sequence[tuple[str, float, str]], total: tuple[str, float, str], title: str) -> Figure:
    """Steps that lead to a total, each given as (label, value, value as shown)."""
    labels, values, shown = zip(*steps, total, strict=True)
    drawn = bars(labels, values, shown, title, [*sign_colours(values[:-1]), GREY])
    ends = np.cumsum(values[:-1]).tolist()
    drawn["data"][0]["base"] = [0, *ends[:-1], 0]
    line = {"type": "line", "line": {"color": GREY, "width": 1}}
    drawn["layout"]["shapes"] = [line | {"x0": x, "x1": x, "y0": k + 0.35, "y1": k + 0.65} for k, x in enumerate(ends)]
    return drawn


def histogram(
    samples: Mapping[str, tuple[Floats, str]], low: float, high: float, title: str, of: str, bins: int = 40
) -> tuple[Figure, pd.DataFrame]:
    """Each sample's outline in percent, with its table. Values beyond the range pile up in the end bins."""
    edges = np.linspace(low, high, bins + 1)
    table = pd.DataFrame({f"From: {title}": edges[:-1], "To": edges[1:]})
    traces = []
    for name, (values, colour) in samples.items():
        share = 100 * np.histogram(np.clip(values, low, high), edges)[0] / max(len(values), 1)
        table[f"{name}, % of {of}"] = share
        outline = {"x": np.repeat(edges, 2).tolist(), "y": [0, *np.repeat(share, 2).tolist(), 0]}
        style = {"mode": "lines", "line": {"color": colour, "width": 2}, "fill": "tozeroy", "fillcolor": f"{colour}18"}
        traces.append({"type": "scatter", "name": text(name), "hoverinfo": "name+x+y", **outline, **style})
    layout: dict[str, Any] = {
        "xaxis": axis(title, hoverformat=".3~g"),
        "yaxis": axis(f"% of {of}", rangemode="tozero", hoverformat=".1f"),
    }
    return figure(traces, showlegend=True, **layout), table


def _trace(
    labels: Sequence[str], values: Sequence[float], shown: Sequence[str], colour: Any, codes: Sequence[str] | pd.Index
) -> dict[str, Any]:
    return {
        "type": "bar",
        "orientation": "h",
        "x": [float(value) for value in values],
        "y": list(range(len(labels))),
        "marker": {"color": colour},
        "hovertext": [f"{wrapped(label, 50, 4)}<br>{text(each)}" for label, each in zip(labels, shown, strict=True)],
        "hoverinfo": "text",
        "customdata": sector_targets(codes),
    }


def _room_for(lines: Sequence[str], character_width: float) -> int:
    return 14 + round(character_width * max(map(len, lines), default=0))


def _rows(labels: list[str]) -> dict[str, Any]:
    """Rows by position rather than by category, so that two sectors with the same name keep a row each."""
    places: dict[str, Any] = {
        "tickvals": list(range(len(labels))),
        "ticktext": labels,
        "range": [max(len(labels), 1) - 0.5, -0.5],
    }
    return axis(showgrid=False, zeroline=False, tickmode="array", ticklabelstandoff=6, type="linear", **places)


def mark_row(drawn: Figure, row: int) -> None:
    """Make one bar's label bold."""
    labels = drawn["layout"]["yaxis"]["ticktext"]
    labels[row] = f"<b>{labels[row]}</b>"
