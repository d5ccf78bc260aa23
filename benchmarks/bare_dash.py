"""The peer for benchmarks.browser: the least that Dash needs for a slider and its charts, with no model.

It shows two bar charts, or with the argument `treemap` one picture of 400 boxes, as the dashboard's first screen does.
"""

import os
import sys
from typing import Any

import waitress
from dash import Dash, Input, Output, dcc, html

BOXES, GROUPS = 400, 16


def bars(stop: int) -> dict[str, Any]:
    return {"type": "bar", "orientation": "h", "x": [stop + 1 + row for row in range(8)], "y": list("ABCDEFGH")}


def treemap(stop: int) -> dict[str, Any]:
    groups = [f"Group {group}" for group in range(GROUPS)]
    return {
        "type": "treemap",
        "labels": [*groups, *(f"Sector {box}" for box in range(BOXES))],
        "parents": [""] * GROUPS + [groups[box % GROUPS] for box in range(BOXES)],
        "values": [0] * GROUPS + [1 / (1 + box) for box in range(BOXES)],
        "marker": {"colors": [(box * (stop + 1)) % 101 for box in range(GROUPS + BOXES)], "colorscale": "Earth"},
    }


def main() -> None:
    traces = [treemap] if "treemap" in sys.argv else [bars, bars]
    charts = [f"chart-{number}" for number in range(len(traces))]
    app = Dash(__name__, compress=True, health_endpoint="health", update_title=None)
    slider = html.Div(dcc.Slider(0, 100, 1, value=22, id="slider", updatemode="drag"), className="shock")
    app.layout = html.Div([slider, *(dcc.Graph(id=chart, style={"height": 300}) for chart in charts)])

    @app.callback([Output(chart, "figure") for chart in charts], Input("slider", "value"))
    def draw(stop: int) -> list[dict[str, Any]]:
        return [{"data": [trace(stop)], "layout": {"title": {"text": f"Stop {stop}"}}} for trace in traces]

    waitress.serve(app.server, host="127.0.0.1", port=int(os.environ["CCGE_PORT"]))


if __name__ == "__main__":
    main()
