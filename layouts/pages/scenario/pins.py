"""Pinned scenarios: their row above the answer, and the button that adds one."""

from dash import html
from dash.development.base_component import Component

from ccge import Scenario
from ccge.common.text import excerpt
from ccge.equilibrium import with_defaults
from ccge.parameters.estimated import Parameters
from layouts.components.widgets import attributes, go, technology_label
from layouts.view import MOST_NAME, MOST_PINS, Pin, View, scenario_params
from layouts.wording import lever_list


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


def pin_button(view: View) -> Component:
    if any(same_scenario(view.parameters, pin.scenario, view.scenario) for pin in view.pins):
        return html.Span("Pinned", className="hint")
    if len(view.pins) >= MOST_PINS:
        return html.Span(f"{MOST_PINS} pins is the most", className="hint")
    scenario = view.scenario
    assumed = view.variant.label.lower()
    assumed += f", {technology_label(scenario.technology, scenario.sigma)}" if scenario.technology else ""
    name = f"{excerpt(lever_list(view.parameters, scenario, 1), MOST_NAME - len(assumed) - 2)}, {assumed}"
    pins = [*view.pins, Pin(name, scenario)]
    return go(view, "Pin to compare", {"pin": [pin.param for pin in pins]}, className="button", id="pin")
