"""The choice of economy: a country, and then which of its data."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from ccge.parameters.bundled import COUNTRIES, DETAILED, OECD, WORLD
from layouts.components import inputs
from layouts.view import View

LATEST, ESTIMATED = "2022, the latest tables", "2014, estimated elasticities"
_DETAIL = {
    "us-detail": ("usa", "2017, in 402 industries"),
    "us-summary": ("usa", "2023, in 71 industries"),
    "japan": ("jpn", "2005 and 2011, 37 industries"),
    "japan-2011-basic": ("jpn", "2011, in 393 sectors"),
}
NOT_THE_PAPERS = "These are public tables, and not the paper's own 385-sector data."


def country_code(name: str) -> str:
    """The ISO code of a bundled economy's country, in lower case. Empty for any other model."""
    return _DETAIL[name][0] if name in DETAILED else name[-3:] if name in OECD or name in COUNTRIES else ""


def picker(view: View, listed: Mapping[str, str]) -> Component:
    """`listed` has the titles of the server's own model files."""
    name, code = view.model_name, country_code(view.model_name)
    own = (
        dict(listed)
        if code or name in (WORLD, *listed)
        else {**listed, name: f"{view.source.about.title} (your upload)"}
    )
    if view.page == "countries":
        return inputs.dropdown("Country to mark", "model", COUNTRIES, name)
    if view.world:
        worlds = inputs.dropdown("Economy", "model", {WORLD: "The world"} | own, name) if own else None
        names = dict(view.world.countries["name"].sort_values())
        return html.Div([worlds, inputs.dropdown("Show the effects on", "country", names, view.country)])
    countries = {name if each[-3:] == code else _first_choice(each[-3:], name): title for each, title in OECD.items()}
    options = {WORLD: "The world, linked by trade"} | own | dict(sorted(countries.items(), key=lambda pair: pair[1]))
    data = _data_of(code)
    second = inputs.dropdown("Data", "model", data, name, NOT_THE_PAPERS * (code == "jpn"), kind="data")
    return html.Div(
        [inputs.dropdown("Economy", "model", options, name), second if len(data) > 1 else None], id="picker"
    )


def _data_of(code: str) -> dict[str, str]:
    detailed = {name: words for name, (country, words) in _DETAIL.items() if country == code}
    shared = {f"oecd-{code}": LATEST, f"wiod-{code}": ESTIMATED}
    return detailed | {name: words for name, words in shared.items() if country_code(name)}


def _first_choice(code: str, present: str) -> str:
    """The older tables for someone who is looking at those, as the scenario then carries over. Else the best."""
    if present in COUNTRIES and f"wiod-{code}" in COUNTRIES:
        return f"wiod-{code}"
    return "us-detail" if code == "usa" and present not in OECD else f"oecd-{code}"
