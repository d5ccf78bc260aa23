"""The frame around every page: the bar, the side panel, and the stores that carry the link."""

import json
from collections.abc import Collection, Mapping
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ccge.levers import LEVERS
from layouts.components.widgets import attributes
from layouts.shorthand import SCHEDULE

PURPOSE = "What tariffs, prices and technology do to an economy"


def shell(pages: Mapping[str, str], folded: Collection[str], root: str) -> Component:
    """`pages` gives each path's label, and the `folded` ones go under one menu. `root` is the URL prefix."""
    links = {
        page: html.A(label, href=root + page, **attributes(data_page=page, data_patch="{}"))
        for page, label in pages.items()
    }
    menu = html.Details([html.Summary("The paper"), html.Div([links[page] for page in folded])], id="menu")
    actions = [
        html.Button("Copy link", id="copy-link", className="button"),
        html.Button("Present", id="present", className="button", **attributes(aria_pressed="false")),
        html.Button("◐", id="theme", className="button", title="Dark theme", **attributes(aria_label="Dark theme")),
    ]
    bar = [
        html.A("ccge", href=root, className="brand", title="Cascaded CES general equilibrium"),
        html.Span(PURPOSE, className="purpose"),
        html.Nav(
            [*(link for page, link in links.items() if page not in folded), menu],
            id="pages",
            **attributes(aria_label="Pages"),
        ),
        html.Div(actions, className="actions"),
    ]
    needs_trade = {each.key: each.needs_trade for each in LEVERS.values()} | {SCHEDULE: True}
    lost: list[Any] = [
        "The server didn't answer, so the results below are out of date. Change anything to try again, or ",
        html.A("reload", href=""),
        ".",
    ]
    main = [
        html.Div(lost, id="lost", className="notice error", role="alert"),
        html.Div(html.P("Loading…"), id="content"),
    ]
    return html.Div(
        [
            html.A("Skip to the results", href="#results", className="skip"),
            html.Header(bar, className="bar"),
            html.Aside(id="controls", **attributes(aria_label="Controls")),
            html.Main(main, id="results", tabIndex=-1),
            html.Div(id="toast", role="status"),
            html.Div(dcc.Graph(), hidden=True),  # So that Plotly loads while the server solves the first scenario.
            dcc.Store("route"),
            dcc.Store("visit"),
            dcc.Store("canonical"),
        ],
        id="app",
        **attributes(data_root=root, data_levers=json.dumps(needs_trade)),
    )
