"""The menu of examples, by topic."""

from collections.abc import Mapping, Sequence

from dash import html
from dash.development.base_component import Component

from ccge import Scenario
from layouts.components.inputs import patch_button
from layouts.components.widgets import attributes
from layouts.presets import TOPICS, topic
from layouts.view import lever_params, scenario_params, variant_params


def examples_menu(examples: Mapping[str, Scenario], also: Sequence[str] = ()) -> Component:
    """An example sets the levers, the horizon and the link's parts in `also`. The other assumptions stay."""
    buttons: dict[str, list[Component]] = {name: [] for name in TOPICS}
    for title, each in examples.items():
        patch = lever_params(each) | variant_params(each) | {name: scenario_params(each)[name] for name in also}
        buttons[topic(each)].append(patch_button(title, patch | {"sector": []}))
    topics = [
        html.Div([html.B(name), *listed], role="group", **attributes(aria_label=name))
        for name, listed in buttons.items()
        if listed
    ]
    return html.Details([html.Summary("Start from an example"), html.Div(topics)], id="examples", className="menu")
