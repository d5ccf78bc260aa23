"""The answer: a sentence, the key figures and their warnings, under the row of pins."""

from dash import html
from dash.development.base_component import Component

from ccge import Outcome, Scenario
from ccge.analysis.closures import other_closure
from ccge.analysis.headline import headlines
from ccge.common.text import excerpt, number, percent
from ccge.equilibrium import with_defaults
from ccge.levers import OPEN_LEVERS
from ccge.parameters.estimated import Parameters
from ccge.scenario import pulled
from layouts.components.widgets import attributes, go, heading, key_figure, key_figures, notice, technology_label
from layouts.view import MOST_NAME, MOST_PINS, Pin, View, scenario_params
from layouts.wording import WARNING_TITLES, cause, lever_list, verb

LIMITS = (
    "The open economy is a long run: labor and capital move freely, and no one is out of work. There is no land or "
    "reserve in the ground, so mining and farming expand too easily. The rest of the world stands still."
)
FLAGS = {
    "welfare-gain": ("fragile", "wild-euler", "import-heavy", "trade-matters"),
    "benefit": ("fragile",),
    "labor-cost": ("assumed-labor", "negative-output"),
    "cost-of-living": ("import-heavy",),
    "pass-through": ("estimated-imports",),
    "real-wage": ("assumed-labor",),
    "real-capital-income": ("assumed-labor",),
}
"""The warnings that qualify each key figure. The first that applies stands beside it."""


def sentence(view: View, outcome: Outcome) -> str:
    if not pulled(outcome.scenario):
        return "With no lever pulled, nothing changes. Add a sector, move its slider, or pick a preset."
    parameters = view.parameters
    lead, gain = cause(parameters, outcome.scenario), parameters.tidy(outcome.welfare_gain)
    if not gain:
        return f"{lead}, welfare does not change."
    size = f"{view.money(abs(gain))} a year, or {percent(abs(gain) / parameters.gdp)} of GDP"
    return f"{lead}, welfare {verb(gain)} by {size}."


def assumptions_line(view: View, outcome: Outcome) -> str:
    scenario, parameters = outcome.scenario, view.parameters
    if scenario.closure == "open":
        model = (
            f"open economy, long run, with assumed trade elasticities of {scenario.armington:g} and "
            f"{scenario.export_demand:g}"
        )
    else:
        model = f"the paper's model, {'fixed investment' if scenario.investment == 'fixed' else 'Euler investment'}"
    unknown = parameters.description.household is None and scenario.household_elasticity is None
    household = " · household elasticity taken as 1" if unknown else ""
    technology = technology_label(scenario.technology, scenario.sigma)
    return f"{parameters.about.title}, {parameters.periods[-1]} · {technology} · {model}{household}"


def answer(view: View, outcome: Outcome, beside: Component) -> Component:
    """`beside` holds the other closure's answer, and with it the warning that trade matters."""
    kinds = [warning.kind for warning in outcome.warnings]
    figures = [
        key_figure(
            each.label,
            each.shown,
            each.meaning,
            next((WARNING_TITLES[kind] for kind in FLAGS.get(each.key, ()) if kind in kinds), ""),
            id=each.key,
            **attributes(data_value=repr(each.value)),
        )
        for each in headlines(outcome)
    ]
    told = (
        {"trade-matters", "import-heavy"}
        if "trade-matters" in kinds and other_closure(view.parameters, view.scenario)
        else ()
    )
    warnings = [
        notice([html.B(f"{WARNING_TITLES[w.kind]}. "), w.message], "warning")
        for w in outcome.warnings
        if w.kind not in told
    ]
    title = heading(sentence(view, outcome), assumptions_line(view, outcome))
    return html.Div([title, key_figures(*figures), beside, *warnings], id="answer", **attributes(aria_live="polite"))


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
    scenario = with_defaults(view.parameters, view.scenario)
    technology = technology_label(scenario.technology, scenario.sigma)
    opened = ", open" if view.is_open and not any(getattr(scenario, name) for name in OPEN_LEVERS) else ""
    name = f"{excerpt(lever_list(view.parameters, scenario, 1), MOST_NAME - 32)}, {technology}{opened}"
    pins = [*view.pins, Pin(name, view.scenario)]
    return go(view, "Pin this scenario", {"pin": [pin.param for pin in pins]}, className="button", id="pin")


def footnote(outcome: Outcome) -> str:
    solved = (
        f"Solved in {outcome.iterations} iterations. Price residual {number(outcome.price_residual, 1)}; "
        f"market residual {number(outcome.factor_residual, 1)} of GDP."
    )
    return f"{LIMITS} {solved}" if outcome.scenario.closure == "open" else solved
