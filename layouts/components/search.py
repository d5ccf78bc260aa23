"""A box that finds industries, products and partners by their everyday names. assets/search.js fills it."""

from dash import html
from dash.development.base_component import Component

from layouts.components.widgets import attributes

ADD, LOOK_UP = "add", "look-up"


def search_box(label: str, prompt: str, purpose: str) -> Component:
    """`purpose` is `ADD`, `LOOK_UP`, or the row whose target a match replaces, as LEVER:KEY."""
    return html.Div(className="search", **attributes(data_label=label, data_prompt=prompt, data_purpose=purpose))
