"""Maps of the world's countries and of the US states. Their outlines are in assets/maps, so they need no network."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from layouts.charts.chart import Chart
from layouts.charts.theme import Figure, figure, text

FOLDER = Path(__file__).parents[2] / "assets" / "maps"
CREDIT = "Outlines: Natural Earth."
SCALE = [
    [0, "rgba(191,129,45,1)"],
    [0.42, "rgba(191,129,45,0.38)"],
    [0.5, "rgba(150,154,160,0.2)"],
    [0.58, "rgba(53,151,143,0.38)"],
    [1, "rgba(53,151,143,1)"],
]
"""Brown to teal. It leaves grey quickly, so that a small change still shows its sign."""
EDGE, CHOSEN = "rgba(138,143,152,0.55)", "#1C2330"  # assets/maps.css recolours the second in the dark theme.
USUAL_RANGE = 0.94
"""The share of places that the colours tell apart. The rest would leave all others pale."""

STATES = frozenset(
    "Alabama,Alaska,Arizona,Arkansas,California,Colorado,Connecticut,Delaware,District of Columbia,Florida,Georgia,"
    "Hawaii,Idaho,Illinois,Indiana,Iowa,Kansas,Kentucky,Louisiana,Maine,Maryland,Massachusetts,Michigan,Minnesota,"
    "Mississippi,Missouri,Montana,Nebraska,Nevada,New Hampshire,New Jersey,New Mexico,New York,North Carolina,"
    "North Dakota,Ohio,Oklahoma,Oregon,Pennsylvania,Rhode Island,South Carolina,South Dakota,Tennessee,Texas,Utah,"
    "Vermont,Virginia,Washington,West Virginia,Wisconsin,Wyoming".lower().split(",")
)


@dataclass(frozen=True)
class Atlas:
    """`file` holds the outlines, `mode` is how Plotly reads a place's key, and `geo` is its projection."""

    file: str
    mode: str
    has: Callable[[str], bool]
    geo: dict[str, Any]


@cache
def _outlines(file: str) -> str:
    return (FOLDER / f"{file}.json").read_text("utf-8")


@cache
def _country_codes() -> frozenset[str]:
    return frozenset(each["id"] for each in json.loads(_outlines("world_110m"))["objects"]["countries"]["geometries"])


_WORLD = {
    "projection": {"type": "natural earth", "rotation": {"lon": 11}},
    "lonaxis": {"range": [-134, 176]},
    "lataxis": {"range": [-56, 80]},
    "showcoastlines": True,
    "coastlinecolor": EDGE,
    "coastlinewidth": 0.4,
}
WORLD = Atlas("world_110m", "ISO-3", lambda code: code in _country_codes(), _WORLD)
UNITED_STATES = Atlas("usa_110m", "USA-states", lambda name: name.lower() in STATES, {"scope": "usa"})


def atlas_for(places: Iterable[str]) -> Atlas | None:
    """The one that has outlines for most of these places, and for at least three."""
    keys = list(places)
    return next((each for each in (WORLD, UNITED_STATES) if sum(map(each.has, keys)) > max(2, len(keys) / 2)), None)


def _colour_limit(values: pd.Series) -> float:
    """Where the colours stop, on both sides of 0: a round number."""
    sizes = values.abs()
    return float(f"{(sizes.quantile(USUAL_RANGE, interpolation='higher') or sizes.max() or 1):.1g}")


def choropleth(
    atlas: Atlas,
    values: pd.Series,
    hover: Sequence[str],
    title: str,
    option: str,
    chosen: str | None = None,
    height: int = 340,
) -> Figure:
    """Percentages by place. A click puts the place's key in the link's `option`, and the `chosen` one is outlined."""
    limit, drawn = _colour_limit(values), np.array([atlas.has(key) for key in values.index])
    keys, shown = values.index[drawn].tolist(), values[drawn]
    ends = [f"−{limit:g}%" + " or less" * bool(shown.min() < -limit), "0"]
    ends.append(f"+{limit:g}%" + " or more" * bool(shown.max() > limit))
    bar = {
        **{"orientation": "h", "y": 0, "yanchor": "top", "len": 0.6, "thickness": 9, "outlinewidth": 0, "ypad": 2},
        **{"tickvals": [-limit, 0, limit], "ticktext": ends, "tickangle": 0},
        "title": {"text": text(title), "side": "bottom"},
    }
    plain = {"type": "choropleth", "locationmode": atlas.mode}
    places = plain | {
        **{"locations": keys, "z": shown.clip(-limit, limit).tolist(), "zmin": -limit, "zmax": limit},
        **{"colorscale": SCALE, "colorbar": bar},
        "marker": {"line": {"color": EDGE, "width": 0.5}},
        "hovertext": [text(each) for each, has in zip(hover, drawn, strict=True) if has],
        "hoverinfo": "text",
        "customdata": [{"patch": {option: [key]}} for key in keys],
    }
    marked = [key for key in keys if key == chosen]
    outline = plain | {
        **{"locations": marked, "z": [0] * len(marked), "showscale": False, "hoverinfo": "skip"},
        "colorscale": [[0, "rgba(0,0,0,0)"], [1, "rgba(0,0,0,0)"]],
        "marker": {"line": {"color": CHOSEN, "width": 1.5}},
    }
    geo = {"visible": False, "bgcolor": "rgba(0,0,0,0)", "fitbounds": False} | atlas.geo
    margin = {"l": 0, "r": 0, "t": 0, "b": 52}
    return figure([places, outline], height, geo=geo, margin=margin, meta={"outlines": atlas.file})


def outlines_script(charts: Iterable[Chart]) -> str:
    """For a page that opens offline: JavaScript that gives plotly.js the outlines of these charts, if any are maps."""
    needed = sorted({chart.figure["layout"].get("meta", {}).get("outlines") for chart in charts} - {None})
    return "".join(f"PlotlyGeoAssets.topojson.{file} = {_outlines(file)};" for file in needed)
