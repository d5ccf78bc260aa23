"""The one figure theme. Figures are plain dicts, which cost a fraction of the time of Plotly's objects to build.

Backgrounds are transparent and assets/charts.css recolours text and lines, so one figure serves both page themes.
"""

import html
import textwrap
from functools import lru_cache
from typing import Any

from ccge.parameters.estimated import Parameters

Figure = dict[str, Any]

# Okabe and Ito's palette, which colour-blind readers can tell apart, and ColorBrewer's brown and teal for signs.
BLUE, ORANGE, GREEN, RED, SKY, PINK, OLIVE, GREY = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9", "#CC79A7", "#B5A800", "#8A8F98"
)  # fmt: skip
UP, DOWN = "#35978F", "#BF812D"
PALETTE = (BLUE, ORANGE, GREEN, PINK, SKY, RED, OLIVE, GREY)
TECHNOLOGY_COLOURS = {
    "regularized": BLUE,
    "restoring": RED,
    "least-squares": PINK,
    "cobb-douglas": ORANGE,
    "leontief": SKY,
    "uniform": OLIVE,
}
DIVERGING = [
    [0, "rgba(191,129,45,1)"],
    [0.5, "rgba(191,129,45,0.02)"],
    [0.5, "rgba(53,151,143,0.02)"],
    [1, "rgba(53,151,143,1)"],
]
SYMBOLS = {"circle": "●", "diamond": "◆", "square": "■", "triangle-up": "▲"}
FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif"
CONFIG: dict[str, Any] = {"displayModeBar": False, "showSendToCloud": False, "displaylogo": False, "showTips": False}
CONFIG |= {
    "topojsonURL": "./assets/maps/",
    "scrollZoom": False,
}  # For maps: no network, and the wheel scrolls the page.


def text(value: object) -> str:
    """Any text as Plotly must be given it, or it would draw tags as markup."""
    return html.escape(str(value), quote=False)


@lru_cache(4096)
def wrapped(value: str, width: int = 30, lines: int = 2) -> str:
    """A label broken into lines, and cut short if it must be. The hover text has it whole."""
    return "<br>".join(map(text, textwrap.wrap(value, width, max_lines=lines, placeholder="…")))


def group_styles(parameters: Parameters) -> dict[str, tuple[str, str]]:
    """Each group's colour and marker. The marker changes when the colours run out."""
    symbols = list(SYMBOLS)
    return {
        group: (PALETTE[k % len(PALETTE)], symbols[k // len(PALETTE) % len(symbols)])
        for k, group in enumerate(parameters.members)
    }


def sign_colours(values: Any) -> list[str]:
    return [DOWN if value < 0 else UP for value in values]


def price_colours(values: Any) -> list[str]:
    """Dearer is brown, as a loss is, and cheaper teal."""
    return [DOWN if value > 0 else UP for value in values]


def axis(title: str = "", **settings: Any) -> dict[str, Any]:
    plain = {
        "title": {"text": text(title), "standoff": 8},
        "automargin": True,
        "gridcolor": "#E6E8EC",
        "zerolinecolor": "#8A8F98",
        "fixedrange": True,
        "exponentformat": "power",
        "minexponent": 6,
        "separatethousands": True,
    }
    logarithmic = {"dtick": "D2", "minorloglabels": "complete", "tickformat": ",~g"}
    return plain | (logarithmic if settings.get("type") == "log" else {}) | settings


def figure(traces: list[dict[str, Any]], height: int = 340, **layout: Any) -> Figure:
    plain = {
        "height": height,
        "font": {"family": FONT, "size": 12, "color": "#1C2330"},
        "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "showlegend": False,
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "#1C2330", "font": {"color": "#FFFFFF"}, "align": "left"},
        "dragmode": False,
    }
    return {"data": traces, "layout": plain | layout}
