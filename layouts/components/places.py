"""A map with a ranked list beside it. The list shows the places that are too small to see, and takes the keyboard."""

import json
from collections.abc import Sequence

import pandas as pd
from dash import html
from dash.development.base_component import Component

from layouts.components.widgets import attributes
from layouts.view import View, query


def ranked_list(
    view: View,
    label: str,
    values: pd.Series,
    names: Sequence[str],
    shown: Sequence[str],
    option: str,
    chosen: str | None,
) -> Component:
    """A link a place, from the highest value down. It puts the place's key in the link's `option`.

    The list is one stop for the Tab key: assets/maps.js moves through it with the arrows, or to a typed name.
    """
    rows = sorted(zip(values.index, values, names, shown, strict=True), key=lambda row: -row[1])
    largest, entry = values.abs().max() or 1, chosen if chosen in values.index else rows[0][0]
    rest = view.link(patch={option: []})  # Once, as `go` would spell out the whole link for each place.
    links = [
        html.A(
            [html.Span(name), html.B(number)],
            href=f"{rest}&{query({option: [key]})}",
            className="gain" if value > 0 else "loss",
            style={"--size": f"{abs(value) / largest:.0%}"},
            tabIndex=0 if key == entry else -1,
            **attributes(
                aria_current=str(key == chosen).lower(), data_place=key, data_patch=json.dumps({option: [key]})
            ),
        )
        for key, value, name, number in rows
    ]
    return html.Nav(html.Div(links), className="ranked", **attributes(aria_label=label))


def with_list(picture: Component, ranked: Component) -> Component:
    """A chart's card and its list, as one card."""
    return html.Div([picture, ranked], className="card wide places")
