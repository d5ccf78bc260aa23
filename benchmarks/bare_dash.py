"""The peer for benchmarks.browser: the least that Dash needs for a slider and two bar charts, with no model."""

import os
from typing import Any

import waitress
from dash import Dash, Input, Output, dcc, html

CHARTS = ("price-changes", "output-shifts")


def main() -> None:
    app = Dash(__name__, compress=True, health_endpoint="health", update_title=None)
    slider = html.Div(dcc.Slider(0, 100, 1, value=22, id="slider", updatemode="drag"), className="shock")
    app.layout = html.Div([slider, *(dcc.Graph(id=chart, style={"height": 300}) for chart in CHARTS)])

    @app.callback([Output(chart, "figure") for chart in CHARTS], Input("slider", "value"))
    def draw(stop: int) -> list[dict[str, Any]]:
        bars = {"type": "bar", "orientation": "h", "x": [stop + 1 + row for row in range(8)], "y": list("ABCDEFGH")}
        return [{"data": [bars], "layout": {"title": {"text": f"{chart} {stop}"}}} for chart in CHARTS]

    waitress.serve(app.server, host="127.0.0.1", port=int(os.environ["CCGE_PORT"]))


if __name__ == "__main__":
    main()
