"""Heatmaps on a diverging scale that is centred on 0."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.text import number, numbers
from layouts.charts.theme import DIVERGING, Figure, axis, figure, text, wrapped


def heatmap(
    values: Floats,
    rows: Sequence[str],
    columns: Sequence[str],
    *,
    unit: str,
    x_title: str,
    y_title: str,
    limit: float,
    targets: list[list[Any]] | None = None,
    printed: bool = False,
) -> Figure:
    """Colours stop at ±`limit`. NaN leaves a cell blank; `targets` are where clicks lead; `printed` shows numbers."""
    cells = [[None if np.isnan(value) else float(value) for value in row] for row in values]
    hover = [
        [
            "" if cell is None else f"{wrapped(row, 50)}<br>→ {wrapped(column, 50)}<br>{number(cell)} {text(unit)}"
            for column, cell in zip(columns, line, strict=True)
        ]
        for row, line in zip(rows, cells, strict=True)
    ]
    trace = {
        "type": "heatmap",
        "z": cells,
        "zmin": -limit,
        "zmax": limit,
        "colorscale": DIVERGING,
        "xgap": 1,
        "ygap": 1,
        "hovertext": hover,
        "hoverinfo": "text",
        "hoverongaps": False,
        "customdata": targets,
        "colorbar": {"title": {"text": text(unit), "side": "right"}, "thickness": 12, "outlinewidth": 0, "len": 0.9},
    }
    if printed:
        written = iter(numbers(values[~np.isnan(values)], signed=False))
        labels = [["" if cell is None else next(written) for cell in row] for row in cells]
        trace |= {"text": labels, "texttemplate": "%{text}", "textfont": {"color": "#1C2330"}}
    return figure(
        [trace],
        170 + (34 if printed else 24) * max(len(rows), 5),
        xaxis=_labelled(x_title, [wrapped(column, 30, 1) for column in columns]) | {"tickangle": -35},
        yaxis=_labelled(y_title, [wrapped(row, 40, 1) for row in rows]) | {"autorange": "reversed"},
    )


def colour_limit(values: Floats, quantile: float = 0.97) -> float:
    """Where to stop the colours, so that a few large cells don't wash out the rest."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(f"{np.quantile(sizes, quantile):.2g}") if len(sizes) else 1.0


def _labelled(title: str, labels: list[str]) -> dict[str, Any]:
    return axis(title, tickvals=list(range(len(labels))), ticktext=labels, showgrid=False, zeroline=False, ticks="")
