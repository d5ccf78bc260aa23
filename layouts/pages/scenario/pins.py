"""Pinned scenarios: their row above the answer, and the button that adds one."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from ccge import Scenario
from ccge.common.text import excerpt
from ccge.equilibrium import with_defaults
from ccge.parameters.estimated import Parameters
from layouts.components.widgets import attributes, go, tabs, technology_label
from layouts.shorthand import SCHEDULE, answers_of, schedule_of
from layouts.view import MOST_NAME, MOST_PINS, Pin, View, scenario_params


def same_scenario(parameters: Parameters, one: Scenario, other: Scenario) -> bool:
    return with_defaults(parameters, one) == with_defaults(parameters, other)


def pin_row(view: View) -> Component | None:
    """A chip a pin, which the arrow keys step through in presenter mode."""
    chips = [
        go(
            view,
            pin.name,
            scenario_params(pin.scenario),
            className="chip pin",
            **attributes(aria_current=str(same_scenario(view.parameters, pin.scenario, view.scenario)).lower()),
        )
        for pin in view.pins
    ]
    return html.Nav(chips, className="chips", id="pins", **attributes(aria_label="Pinned scenarios")) if chips else None


def with_present(view: View) -> list[Pin]:
    """The pins, then the scenario on screen if it is not one of them."""
    return [*view.pins, *([] if _is_pinned(view) else [Pin("On screen, not pinned", view.scenario)])]


def tab_row(view: View, labels: Mapping[str, str], current: str, levers: str) -> Component:
    """The tabs that have something to show, and the button that pins the scenario under the words `levers`."""
    needed = {"compare": view.pins, SCHEDULE: schedule_of(view.scenario), "tariffs": view.scenario.tariffs}
    offered = {name: label for name, label in labels.items() if needed.get(name, True) or name == current}
    return html.Div([tabs(view, offered, current), _pin_button(view, levers)], className="tab-row")


def _is_pinned(view: View) -> bool:
    return any(same_scenario(view.parameters, pin.scenario, view.scenario) for pin in view.pins)


def _pin_button(view: View, levers: str) -> Component:
    if _is_pinned(view):
        return html.Span("Pinned", className="hint")
    if len(view.pins) >= MOST_PINS:
        return html.Span(f"{MOST_PINS} pins is the most", className="hint")
    scenario = view.scenario
    assumed = view.variant.label.lower()
    assumed += ", with retaliation" * bool(answers_of(scenario))
    assumed += f", {technology_label(scenario.technology, scenario.sigma)}" if scenario.technology else ""
    name = f"{excerpt(levers, MOST_NAME - len(assumed) - 2)}, {assumed}"
    pins = [*view.pins, Pin(name, scenario)]
    return go(view, "Pin to compare", {"pin": [pin.param for pin in pins]}, className="button", id="pin")
