"""The menu of examples, by topic."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from ccge import Scenario
from layouts.components.inputs import patch_button
from layouts.components.widgets import attributes
from layouts.presets import TOPICS, topic
from layouts.view import lever_params, variant_params


def examples_menu(examples: Mapping[str, Scenario]) -> Component:
    """An example sets the levers and the horizon, and leaves the other assumptions as they are."""
    buttons: dict[str, list[Component]] = {name: [] for name in TOPICS}
    for title, each in examples.items():
        buttons[topic(each)].append(patch_button(title, lever_params(each) | variant_params(each) | {"sector": []}))
    topics = [
        html.Div([html.B(name), *listed], role="group", **attributes(aria_label=name))
        for name, listed in buttons.items()
        if listed
    ]
    return html.Details([html.Summary("Start from an example"), html.Div(topics)], id="examples", className="menu")
