"""The economy re-solved at a point between the two periods."""

from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge.analysis.transformation import by_group, input_mix, labor_intensity, misallocated_percent, share_changes
from ccge.common.aliases import Floats
from ccge.common.text import fixed
from ccge.parameters.technology import ERRATIC
from layouts.charts.bars import grouped_bars
from layouts.charts.chart import Chart
from layouts.charts.heatmap import colour_limit
from layouts.charts.theme import BLUE, GREY
from layouts.components import controls, costs, inputs
from layouts.components.card import card
from layouts.components.search import LOOK_UP, search_box
from layouts.components.widgets import (
    attributes,
    columns,
    go,
    key_figure,
    key_figures,
    notice,
    open_tab,
    technology_label,
)
from layouts.view import View
from layouts.wording import input_names

TABS = {"path": "Between the two years", "restoration": "Reproducing the past", "growth": "Productivity and labor"}
MOST_GROUPS, MOST_INPUTS = 15, 10
NOW = "At this point"


def side(view: View) -> list[Component]:
    parameters = view.parameters
    if parameters.past is None or open_tab(view, TABS) != "path":
        return []
    marks = {0.0: parameters.periods[0], 0.5: "Halfway", 1.0: parameters.periods[-1]}
    slider = inputs.slider("Point in time", "fraction", view.options.fraction, 0.05, marks)
    play = html.Button("Play", id="play", className="button", **attributes(aria_pressed="false"))
    return [
        html.Div([play, slider], className="player"),
        controls.technology_choice(parameters, "through", view.options.through),
    ]


def title(view: View) -> str:
    first, base, fraction = view.parameters.periods[0], view.parameters.periods[-1], view.options.fraction
    place = {0.0: f"in {first}", 1.0: f"in {base}"}.get(
        fraction, f"{100 * fraction:g}% of the way from {first} to {base}"
    )
    return f"The economy {place}, as solved with {technology_label(view.options.through, view.scenario.sigma)}"


def path(view: View, first: Floats, now: Floats) -> list[Any]:
    """`first` and `now` are cost shares."""
    parameters, base = view.parameters, view.parameters.cascade.shares
    tables = ((parameters.periods[0], first), (parameters.periods[-1], base))
    distances = [misallocated_percent(parameters, now, shares) for _, shares in tables]
    figures = [
        key_figure(f"Compared with {name}", f"{distance:.2f}%", "of firms' costs go to other inputs", id=f"gap-{end}")
        for end, ((name, _), distance) in enumerate(zip(tables, distances, strict=True))
    ]
    whole_way = colour_limit(by_group(parameters, share_changes(parameters, first, base)).to_numpy())
    body = columns(
        card(view, _labor(view, first, now)),
        costs.heatmap_card(view, costs.share_heatmap(view, first, now, whole_way)),
        card(view, _mix(view, first, now), search_box("Find a sector", "Find another sector…", LOOK_UP)),
    )
    erratic = view.options.through in ERRATIC and max(distances) > 1.2 * misallocated_percent(parameters, first, base)
    return [key_figures(*figures), _strayed(view) if erratic else None, body]


def _strayed(view: View) -> Component:
    message = (
        "This point is further from one year's table than the two years are from each other. That comes from extreme "
        "elasticities, so don't read it as history. "
    )
    return notice(
        [html.B("This result is fragile. "), message, go(view, "Try Estimated CES", {"through": ["regularized"]})],
        "warning",
    )


def _labor(view: View, first: Floats, now: Floats) -> Chart:
    parameters = view.parameters
    names = (parameters.periods[0], NOW, parameters.periods[-1])
    levels = pd.concat(
        [labor_intensity(parameters, shares) for shares in (first, now, parameters.cascade.shares)], axis=1
    )
    so_far, whole = (levels[1] - levels[0]).round(8), levels[2] - levels[0]
    groups = whole[whole.abs().nlargest(MOST_GROUPS).index].sort_values(ascending=False).index
    series = {names[1]: (so_far[groups].tolist(), BLUE), f"By {names[2]}": (whole[groups].tolist(), GREY)}
    axis = "Percentage points"
    drawn = grouped_bars(list(groups), series, _points, axis)
    data = levels.set_axis([f"Labor, % of costs: {name}" for name in names], axis=1).reset_index(names="Group")
    caption = (
        "If the technology reproduces both years, blue starts at 0 and ends level with grey. Press Play to see it."
    )
    title = f"The change in labor's share of costs since {names[0]}"
    return Chart("labor-intensity", title, caption, drawn, data, wide=True, fluid=True)


def _mix(view: View, first: Floats, now: Floats) -> Chart:
    """For the chosen sector, or else the one where most money changes place between the two years."""
    parameters, cascade = view.parameters, view.parameters.cascade
    moved = np.bincount(cascade.buyers, np.abs(cascade.shares - first).round(12)) * parameters.base.output
    code = view.options.sector or parameters.codes[(moved if moved.any() else parameters.base.output).argmax()]
    mix = input_mix(parameters, code, first, now)
    movers = (mix["after"] - mix["before"]).abs().round(9).nlargest(3)
    shown = pd.concat([movers[movers > 0], mix["before"].nlargest(MOST_INPUTS)]).index.unique()[:MOST_INPUTS]
    top = mix.loc[shown].sort_values("before", ascending=False)
    series = {parameters.periods[0]: (top["before"].tolist(), GREY), NOW: (top["after"].tolist(), BLUE)}
    changes = zip(input_names(parameters, top.index), top["after"] - top["before"], strict=True)
    names = [f"{name} ({_points(change)})" for name, change in changes]
    drawn = grouped_bars(names, series, "{:.2f}%".format, "Share of costs, %", top.index)
    data = mix.set_axis(["Input", *(f"{label}, % of costs" for label in series)], axis=1).reset_index(names="Code")
    caption = "These are its largest inputs, and those that move most. The change is in brackets, in percentage points."
    title = f"What one sector buys: {input_names(parameters, [code])[0]}"
    return Chart("input-mix", title, caption, drawn, data, wide=True, fluid=True)


def _points(change: float) -> str:
    return fixed(change, 2, signed=True)
