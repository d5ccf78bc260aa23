"""The economy re-solved at a point between the two periods."""

from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge import CcgeError
from ccge.analysis.history import Miss
from ccge.analysis.transformation import by_group, labor_intensity, misallocated_percent, share_changes
from ccge.common.aliases import Floats
from ccge.common.errors import verdict
from ccge.common.text import number
from ccge.parameters.technology import ERRATIC
from layouts.charts.bars import grouped_bars
from layouts.charts.chart import Chart
from layouts.charts.heatmap import colour_limit
from layouts.charts.theme import BLUE, GREY
from layouts.components import controls, costs, inputs
from layouts.components.card import card
from layouts.components.widgets import attributes, columns, go, key_figure, key_figures, notice, technology_label
from layouts.view import View

MOST_GROUPS = 15


def side(view: View) -> list[Component]:
    parameters = view.parameters
    if parameters.past is None:
        return []
    marks = {0.0: parameters.periods[0], 0.5: "Halfway", 1.0: parameters.periods[-1]}
    slider = inputs.slider("Fraction of the way", "fraction", view.options.fraction, 0.05, marks)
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
    return f"The economy {place}, solved under {technology_label(view.options.through, view.scenario.sigma)}"


def path(view: View, first: Floats, now: Floats, ends: tuple[Miss | CcgeError, Miss | CcgeError]) -> list[Any]:
    """`first` and `now` are cost shares; `ends` are the errors at fractions 0 and 1."""
    parameters, base = view.parameters, view.parameters.cascade.shares
    tables = ((parameters.periods[0], first), (parameters.periods[-1], base))
    distances = [misallocated_percent(parameters, now, shares) for _, shares in tables]
    figures = [
        key_figure(f"Distance from {name}", f"{number(round(distance, 6))}%", "of costs go to other inputs")
        for (name, _), distance in zip(tables, distances, strict=True)
    ]
    figures += [
        key_figure(f"Error in {name}", _error(miss), "the worst cost share", id=f"error-{end}")
        for end, ((name, _), miss) in enumerate(zip(tables, ends, strict=True))
    ]
    whole_way = colour_limit(by_group(parameters, share_changes(parameters, first, base)).to_numpy())
    code = costs.mix_sector(view, first, base)
    body = columns(
        card(view, _labor(view, first, now)),
        costs.heatmap_card(view, costs.share_heatmap(view, first, now, whole_way)),
        costs.mix_card(view, code, costs.mix_chart(view, code, first, now, (parameters.periods[0], "At this point"))),
    )
    erratic = view.options.through in ERRATIC and max(distances) > 1.2 * misallocated_percent(parameters, first, base)
    return [key_figures(*figures), _strayed(view) if erratic else None, body]


def _strayed(view: View) -> Component:
    message = (
        "This point lies further from a table than the two tables lie from each other. The technology's extreme "
        "elasticities drive it; don't read it as history. "
    )
    return notice(
        [html.B("Fragile. "), message, go(view, "Try Estimated CES", {"through": ["regularized"]})], "warning"
    )


def _error(miss: Miss | CcgeError) -> str:
    return number(miss.share, 2) if isinstance(miss, Miss) else verdict(miss)


def _labor(view: View, first: Floats, now: Floats) -> Chart:
    parameters = view.parameters
    names = (parameters.periods[0], "At this point", parameters.periods[-1])
    levels = pd.concat(
        [labor_intensity(parameters, shares) for shares in (first, now, parameters.cascade.shares)], axis=1
    )
    so_far, whole = (levels[1] - levels[0]).round(8), levels[2] - levels[0]
    groups = whole[whole.abs().nlargest(MOST_GROUPS).index].sort_values(ascending=False).index
    series = {names[1]: (so_far[groups].tolist(), BLUE), f"By {names[2]}": (whole[groups].tolist(), GREY)}
    axis = f"Change in labor's share of costs since {names[0]}, percentage points"
    drawn = grouped_bars(list(groups), series, lambda points: number(points, 2, True), axis, width=48)
    data = levels.set_axis([f"Labor, % of costs: {name}" for name in names], axis=1).reset_index(names="Group")
    caption = "Press Play. Where a technology restores both tables, blue starts at 0 and ends level with grey."
    return Chart("labor-intensity", "Labor intensity, by group", caption, drawn, data, wide=True)
