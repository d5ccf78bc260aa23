"""The side panel's presets and rows. A row is a sector, a group, everything or a partner, and a lever."""

from itertools import chain
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ccge.common.text import number
from ccge.levers import BY_GOOD, EVERYTHING, LEVERS
from ccge.parameters.estimated import Parameters
from ccge.scenario import closure_of
from layouts.components import inputs
from layouts.components.widgets import attributes
from layouts.presets import presets
from layouts.view import View, lever_params
from layouts.wording import LEVER_LABELS, target_name

SHOCK_STOPS = [
    float(size)
    for size in chain(
        range(-90, -30, 5), range(-30, -5), (half / 2 for half in range(-10, 10)), range(5, 30), range(30, 100, 5)
    )
] + [float(size) for size in range(100, 201, 10)]
"""The percentages along a lever's slider, closer together around 0. The number box takes any other."""


def levers(view: View) -> Component:
    rows = [_row(view, name, key, size) for name in LEVERS for key, size in getattr(view.scenario, name).items()]
    label = "Add a sector, group or partner" if view.parameters.description.partners else "Add a sector or a group"
    search = dcc.Dropdown(
        _additions(view), None, id=inputs.control_id("add"), placeholder=f"{label}…", maxHeight=360, clearable=False
    )
    return html.Div(
        [
            html.Div(_presets(view), className="chips", role="group", **attributes(aria_label="Presets")),
            html.Div(rows, id="shocks"),
            inputs.field(f"{label}, by name or code", search, _overlap(view), hidden_label=True),
        ],
        className="field",
    )


def _presets(view: View) -> list[Component]:
    """One with a trade lever switches the model; the others leave it as it is."""
    return [
        inputs.patch_button(
            name, lever_params(each) | ({"closure": ["open"]} if closure_of(each) == "open" else {}), className="chip"
        )
        for name, each in presets(view.model_name, view.parameters).items()
    ]


def _kinds(parameters: Parameters, name: str, key: str) -> list[str]:
    """The levers that a row's key can take."""
    if name == "partner_tariffs":
        return [name]
    if key not in parameters.codes:
        return ["groups", *BY_GOOD]
    if name == "groups":
        return [name]
    return ["shocks", *BY_GOOD] if parameters.produced[parameters.position(key)] else ["world_prices", "tariffs"]


def _additions(view: View) -> Any:
    """A new row gets the lever of the last one, or else the first that its key has free."""
    parameters, scenario = view.parameters, view.scenario
    last = [name for name in LEVERS if getattr(scenario, name)][-1:]
    partners = parameters.description.partners
    targets = [("groups", EVERYTHING, "Everything")]
    targets += [("partner_tariffs", each, f"{each} (trading partner)") for each in partners]
    targets += [("partner_tariffs", EVERYTHING, "All other trading partners")] * bool(partners)
    targets += [("groups", g, f"All of {g} ({len(at)} sectors)") for g, at in parameters.members.items() if len(at) > 1]
    targets += [("shocks", code, label) for code, label in inputs.sector_options(parameters).items()]
    options: list[dict[str, Any]] = []
    for name, key, label in targets:
        free = [kind for kind in _kinds(parameters, name, key) if key not in getattr(scenario, kind)]
        if free:
            kind = next((each for each in last if each in free), free[0])
            options.append({"value": f"{LEVERS[kind].key}:{key}", "label": label})
    lacking = {"value": "", "label": "Trading partners: this economy's tables have no partners.csv", "disabled": True}
    return options if partners else [*options, lacking]


def _overlap(view: View) -> str | None:
    parameters, scenario = view.parameters, view.scenario
    for keys in ([*scenario.shocks, *scenario.groups], *(list(getattr(scenario, name)) for name in BY_GOOD)):
        groups = {parameters.description.groups[parameters.position(key)] for key in keys if key in parameters.codes}
        if (EVERYTHING in keys and len(keys) > 1) or groups.intersection(keys):
            return "Where two rows overlap, the narrower one counts."
    return None


def _row(view: View, name: str, key: str, size: float) -> Component:
    parameters, scenario, link_key = view.parameters, view.scenario, LEVERS[name].key
    target = target_name(parameters, name, key, len(getattr(scenario, name)) > 1)
    target = target[0].upper() + target[1:] if key == EVERYTHING or target != key else target
    choices = [
        html.Option(
            LEVER_LABELS[kind],
            value=LEVERS[kind].key,
            selected=LEVER_LABELS[kind] == LEVER_LABELS[name],
            disabled=kind != name and key in getattr(scenario, kind),
        )
        for kind in _kinds(parameters, name, key)
    ]
    row = f"{link_key}:{key}"
    lever = html.Select(choices, **attributes(aria_label=f"Lever for {target}"))
    remove = html.Button("×", className="remove", **attributes(aria_label=f"Remove {target}"))
    box, slider = html.Span(className="size"), html.Div(className="stops")  # assets/sliders.js fills these.
    return html.Div(
        [html.Span(target, className="name"), remove, lever, box, html.Span("%"), slider, _marks()],
        className="shock",
        id={"type": "row", "name": row},
        **attributes(data_label=f"{LEVER_LABELS[name]} change in {target}, percent", data_row=row, data_size=size),
    )


def _marks() -> Component:
    marks = [
        html.Span(number(size, 2, True), style={"left": f"{SHOCK_STOPS.index(size) / (len(SHOCK_STOPS) - 1):.2%}"})
        for size in (-90, -20, 0, 20, 200)
    ]
    return html.Div(marks, className="marks", **attributes(aria_hidden="true"))
