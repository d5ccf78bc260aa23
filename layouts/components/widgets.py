"""Small components that every page uses. Users' text goes in as children, which React never reads as markup."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge.parameters.bundled import COUNTRIES, DEFAULT
from ccge.parameters.technology import TECHNOLOGIES
from layouts.view import Patch, View


def attributes(**values: Any) -> dict[str, Any]:
    """data- and aria- attributes, whose names Python can't spell. None leaves one out."""
    return {name.replace("_", "-"): value for name, value in values.items() if value is not None}


def go(view: View, label: Any, patch: Patch | None = None, page: str | None = None, **props: Any) -> Component:
    """A link inside the app. A click patches the address as it is by then, so that it never undoes a newer change."""
    marks = attributes(data_patch=json.dumps(patch or {}), data_page=page)
    return html.A(label, href=view.link(page, patch), **marks, **props)


def restart(view: View, label: str, patch: Patch | None = None, page: str | None = None, **props: Any) -> Component:
    """A link that replaces the whole address with the valid part of this one."""
    return html.A(label, href=view.link(page, patch), **attributes(data_whole=""), **{"className": "button"} | props)


def tabs(view: View, labels: Mapping[str, str], current: str | None = None) -> Component:
    """Links to a page's tabs. The `current` one is the link's, unless it is given."""
    current = current or open_tab(view, labels)
    links = [
        go(view, label, {"tab": [tab]}, **attributes(aria_current=str(tab == current).lower()))
        for tab, label in labels.items()
    ]
    return html.Nav(links, className="tabs", **attributes(aria_label="Views of this page"))


def open_tab(view: View, labels: Mapping[str, str]) -> str:
    return view.options.tab if view.options.tab in labels else next(iter(labels))


def heading(title: Any, lead: Any = None) -> Component:
    return html.Header([html.H1(title), html.P(lead, className="lead") if lead else None], className="heading")


def section(title: str, lead: Any) -> Component:
    """A heading part of the way down a page."""
    return html.Header([html.H2(title), html.P(lead, className="lead")], className="heading section")


def notice(children: Any, kind: str = "info") -> Component:
    """`kind` is info, warning or error."""
    return html.Div(children, className=f"notice {kind}", role="alert" if kind == "error" else "note")


def panel(title: str, *children: Any, wide: bool = False) -> Component:
    return html.Section([html.H2(title), *children], className="card wide" if wide else "card")


def hint(children: Any) -> Component:
    return html.P(children, className="hint")


def columns(*children: Any) -> Component:
    """Cards two abreast where there is room."""
    return html.Div([child for child in children if child is not None], className="columns")


def key_figure(label: str, value: str, detail: str, flag: str = "", **props: Any) -> Component:
    """A large number, with a line under it and perhaps a warning flag beside it."""
    name: Any = [label, html.Span(flag, className="flag")] if flag else label
    return html.Div([html.Dt(name), html.Dd(value, className="value", **props), html.Dd(detail)])


def key_figures(*figures: Component) -> Component:
    return html.Dl(list(figures), className="figures")


def table(label: str, header: Sequence[Any], rows: Sequence[Sequence[Any]], numeric: bool = True) -> Component:
    """A short table whose first column names the rows. It scrolls sideways rather than overflow."""
    head = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in header]))
    body = html.Tbody([html.Tr([html.Th(first, scope="row"), *map(html.Td, rest)]) for first, *rest in rows])
    content = html.Table([head, body], className="numeric" if numeric else None)
    return html.Div(content, className="scroll", role="group", tabIndex=0, **attributes(aria_label=label))


def technology_label(name: str | None, sigma: float | None = None) -> str:
    label = TECHNOLOGIES[str(name)].label
    return f"{label}, σ = {sigma:g}" if name == "uniform" and sigma is not None else label


def needs_two_periods(view: View, what: str) -> Component:
    """Says why a view is empty for an economy with one year, and offers one with two: the same country, if it can."""
    twin = view.model_name.replace("oecd-", "wiod-")
    name = twin if twin in COUNTRIES else "japan" if twin.startswith("japan") else DEFAULT
    link = f"./{view.page}?model={name}" + (f"&tab={view.options.tab}" if view.options.tab.isalpha() else "")
    label = "See it for " + (
        "the United States" if name == DEFAULT else f"{COUNTRIES.get(name, 'Japan')}, with other tables"
    )
    offer = html.A(label, href=link, className="button", **attributes(data_whole=""))
    why = f"{what} needs tables for two years, and these are for {view.parameters.periods[-1]} alone."
    return notice([html.P(why), offer])


def part(name: str, children: Any, waiting: bool = False) -> Component:
    """A piece of a page that may come after the rest. While it is `waiting`, assets/redraw.js keeps the last one."""
    return html.Div(children, id=f"part-{name}", className="part", **attributes(data_waiting=str(waiting).lower()))
