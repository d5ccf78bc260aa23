"""A chart with its title, how to read it, and its downloads."""

from typing import Any

import pandas as pd
from dash import dcc, html
from dash.development.base_component import Component

from ccge.parameters.estimated import Parameters
from layouts.charts.chart import Chart
from layouts.charts.theme import CONFIG, SYMBOLS, group_styles
from layouts.components.spreadsheet import to_csv
from layouts.components.widgets import attributes, hint
from layouts.view import View

PRESENTER_SCALE = 1.35


def card(view: View, chart: Chart, controls: Any = None) -> Component:
    layout = chart.figure["layout"]
    scale = PRESENTER_SCALE if view.options.present else 1
    sized = {name: value for name, value in layout.items() if name != "height"}
    sized["font"] = layout["font"] | {"size": round(layout["font"]["size"] * scale)}
    sized["margin"] = {side: round(pixels * scale) for side, pixels in layout["margin"].items()}
    config: Any = CONFIG
    graph = dcc.Graph(
        id={"type": "chart", "name": chart.name},
        figure={"data": chart.figure["data"], "layout": sized},
        config=config,
        responsive=True,
        style={"height": f"{round(layout['height'] * scale)}px"},
    )
    frame = html.Div(graph, className="plot", role="img", tabIndex=0, **attributes(aria_label=chart.title))
    images = [
        html.Button(kind.upper(), **attributes(data_image=kind, aria_label=f"Download {kind.upper()}: {chart.title}"))
        for kind in ("svg", "png")
    ]
    downloads = html.Div([*images, csv_button(chart.name, chart.title, chart.data)], className="downloads")
    searchable = "search" in getattr(controls, "className", "").split()
    return html.Section(
        [html.H2(chart.title), hint(chart.caption), controls, frame, downloads],
        id=chart.name,
        className="card chart" + " wide" * chart.wide + " fluid" * chart.fluid + " searchable" * searchable,
        **attributes(data_caption=chart.still_caption, data_source=chart.source or source_line(view.parameters)),
    )


def csv_button(name: str, title: str, table: pd.DataFrame) -> Component:
    """The data travels with the page, so the file holds exactly what is on screen."""
    marks = attributes(data_csv=to_csv(table), data_name=name, aria_label=f"Download CSV: {title}")
    return html.Button("CSV", **marks)


def source_line(parameters: Parameters) -> str:
    data = f" Data: {parameters.about.source}" if parameters.about.source else ""
    return f"Source: ccge, after Nakano and Nishimura (2019); {parameters.about.title}, {parameters.periods[-1]}.{data}"


def group_key(parameters: Parameters) -> Component | None:
    """One legend for all of a page's charts that colour by group. A downloaded image gets its own."""
    styles = group_styles(parameters)
    if not 1 < len(styles) <= 32:
        return None
    marks = [
        html.Li(group, style={"--colour": colour}, **attributes(data_mark=SYMBOLS[symbol]))
        for group, (colour, symbol) in styles.items()
    ]
    return html.Ul(marks, className="key", **attributes(aria_label="Sector groups"))
