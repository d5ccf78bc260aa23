"""The side panel's rows. A row is a lever, what it acts on, and its size."""

import json
from dataclasses import replace
from itertools import chain

from dash import html
from dash.development.base_component import Component

from ccge import Scenario
from ccge.common.text import number
from ccge.equilibrium import Row, rows_of
from ccge.levers import LEVERS, Lever
from ccge.parameters.estimated import Parameters
from layouts.components import inputs
from layouts.components.examples import examples_menu
from layouts.components.search import ADD, search_box
from layouts.components.widgets import attributes
from layouts.presets import AT_HOME, presets
from layouts.shorthand import typed_rows
from layouts.view import View
from layouts.wording import capitalised, everyday_names, target_among, target_name, within

OVERLAP = "Where two rows overlap, the narrower one counts, so a 0 exempts."
_STOPS = chain(range(-90, -30, 5), range(-30, -5), (half / 2 for half in range(-10, 10)), range(5, 30))
STOPS = [float(size) for size in (*_STOPS, *range(30, 100, 5), *range(100, 501, 10))]
"""The percentages along the sliders, closer together around 0. The number box takes any other."""


def stops_of(lever: Lever) -> list[float]:
    low, high = lever.slider
    return [size for size in STOPS if low <= size <= high]


def first_size(lever: Lever) -> float:
    """The size of a new row."""
    return min(lever.slider[1] / 5, 25)


def levers(view: View, schedule: Component | None, loader: Component) -> Component:
    """`schedule` is the row of the scenario's schedule, and `loader` what adds one."""
    view = replace(view, scenario=typed_rows(view.scenario))
    rows = rows_of(view.parameters, view.scenario)
    prompt = "Add: cars, wheat, China…" if view.parameters.description.partners else "Add: cars, wheat, banks…"
    label = "Add a product, an industry or a trading partner"
    return html.Div(
        [
            examples_menu(presets(view.model_name, view.parameters)),
            html.Div([*([schedule] if schedule else []), *(_row(view, row, rows) for row in rows)], id="shocks"),
            inputs.field(label, search_box(label, prompt, ADD), _overlap(rows), hidden_label=True),
            loader,
        ],
        className="field",
    )


def levers_for(parameters: Parameters, key: str) -> list[str]:
    """The levers that can act on a sector, a group or a wider key."""
    is_sector = key in parameters.codes
    made = not is_sector or parameters.produced[parameters.position(key)]
    return [
        name
        for name, lever in LEVERS.items()
        if ("sector" if is_sector else "group") in lever.scope and (made or lever.wedge not in AT_HOME)
    ]


def _overlap(rows: list[Row]) -> str | None:
    """How rows that reach the same goods go together."""
    tariffs = [row for row in rows if LEVERS[row.lever].wedge == "tariffs"]
    if len({row.lever for row in tariffs}) > 1:
        return (
            "A row for everything from a partner is added to each product's own tariff, so a 0 there exempts nothing."
        )
    if any(row.target.partner for row in tariffs) and not all(row.target.partner for row in tariffs):
        return "A row that names a country is that country's whole rate."
    if any(
        within(row, other) for row in rows for other in rows if LEVERS[row.lever].wedge == LEVERS[other.lever].wedge
    ):
        return OVERLAP
    return None


def _row(view: View, row: Row, rows: list[Row]) -> Component:
    parameters, lever, goods, own = view.parameters, LEVERS[row.lever], row.target.goods, (row.lever, row.key)
    name, target = f"{lever.key}:{row.key}", target_among(row, rows)
    shown = f"Everything from {target}" if goods is None else target
    if goods and row.target.partner:
        shown = target_name(parameters, row.lever, goods.key)
    if goods and goods.kind != "one":
        shown, target = capitalised(shown), capitalised(target)
    short = everyday_names(parameters)[goods.key] if goods and goods.kind == "one" else shown
    others = [(kind, goods.key) for kind in levers_for(parameters, goods.key)] if goods else []
    keys = dict(others) | dict([own])
    menus = [
        _menu(view.scenario, f"Lever for {target}", [(_label(LEVERS[kind]), kind, keys[kind]) for kind in keys], own)
    ]
    if goods and "flow" in lever.scope and parameters.description.partners:
        sources = [(f"from {each}", row.lever, f"{each}/{goods.key}") for each in parameters.description.partners]
        menus.append(
            _menu(view.scenario, f"Source of {target}", [("from anywhere", row.lever, goods.key), *sources], own)
        )
    swap = search_box(f"Replace {target}", "Type another product…", name)
    return html.Div(
        [
            html.Div([html.Span([short, html.Small(shown) if short != shown else None]), swap], className="name"),
            html.Button("×", className="remove", **attributes(aria_label=f"Remove {target}")),
            html.Div(menus, className="menus"),
            *slider_parts(stops_of(lever)),
        ],
        className="shock",
        id={"type": "row", "name": name},
        **attributes(data_label=f"{lever.label} change in {target}, percent", data_row=name, data_size=row.size),
    )


def _label(lever: Lever) -> str:
    """One that has another name when it is negative, and whose slider goes there, says so."""
    return lever.label + " (below 0)" * (lever.slider[0] < 0 and len(set(lever.names)) > 1)


def _menu(scenario: Scenario, label: str, choices: list[tuple[str, str, str]], own: tuple[str, str]) -> Component:
    """Each choice has its words, and the lever and key of the row that would replace this one: see controls.js."""
    options = [
        html.Option(
            words,
            value=f"{LEVERS[name].key}:{key}",
            selected=(name, key) == own,
            disabled=(name, key) != own and key in getattr(scenario, name),
            **attributes(
                data_horizon=LEVERS[name].horizon,
                data_sizes=json.dumps([*LEVERS[name].slider, first_size(LEVERS[name])]),
            ),
        )
        for words, name, key in choices
    ]
    return html.Select(options, **attributes(aria_label=label))


def slider_parts(stops: list[float]) -> list[Component]:
    """A row's slider with its marks, and its box. assets/sliders.js puts the inputs in."""
    places: dict[float, float] = {}
    for size in (stops[0], stops[-1], 0, 100, 25, -25, 10, 50):
        if size in stops:
            place = stops.index(size) / (len(stops) - 1)
            places |= {size: place} if all(abs(place - other) > 0.17 for other in places.values()) else {}
    marks = [html.Span(number(size, 2, stops[0] < 0), style={"left": f"{at:.2%}"}) for size, at in places.items()]
    return [
        html.Div([html.Span(className="size"), "%"], className="amount"),
        html.Div(className="stops", **attributes(data_stops=json.dumps(stops))),
        html.Div(marks, className="marks", **attributes(aria_hidden="true")),
    ]
