"""The side panel's controls for the economy, the shocks, the technology and the other assumptions."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ccge import Scenario
from ccge.common.text import number
from ccge.equilibrium import euler_calibration, with_defaults
from ccge.parameters.estimated import Parameters
from ccge.parameters.technology import MOST_SIGMA, TECHNOLOGIES
from layouts.components import inputs
from layouts.components.widgets import attributes, go, hint
from layouts.presets import presets
from layouts.view import View, scenario_params

SHOCK_STOPS = [
    float(size)
    for size in chain(
        range(-90, -30, 5), range(-30, -5), (half / 2 for half in range(-10, 10)), range(5, 30), range(30, 100, 5)
    )
] + [float(size) for size in range(100, 201, 10)]
"""The percentages along a shock's slider, closer together around 0. The number box takes any other."""


def economy(view: View, listed: Mapping[str, str]) -> Component:
    options = {**listed, view.model_name: listed.get(view.model_name, f"{view.parameters.about.title} (your upload)")}
    parameters, note = view.parameters, None
    if view.model_name in ("japan", "japan-2011-basic"):
        note = "Public tables, not the paper's own 385-sector data, so figures differ from the paper's."
    periods = (
        parameters.periods[0]
        if len(parameters.periods) == 1
        else f"{parameters.periods[0]} to {parameters.periods[-1]}"
    )
    return inputs.dropdown(f"Economy, {periods}", "model", options, view.model_name, note)


def shocks(view: View) -> Component:
    parameters, scenario = view.parameters, view.scenario
    buttons = [
        inputs.patch_button(name, {key: scenario_params(each)[key] for key in ("shock", "group")}, className="chip")
        for name, each in presets(view.model_name, parameters).items()
    ]
    rows = [
        _shock("shock", code, parameters.labels[parameters.position(code)][1], size)
        for code, size in scenario.shocks.items()
    ]
    rows += [_shock("group", group, f"All of {group}", size) for group, size in scenario.groups.items()]
    options = {
        f"group:{name}": f"All of {name} ({len(at)} sectors)" for name, at in parameters.members.items() if len(at) > 1
    }
    options |= {f"shock:{code}": label for code, label in inputs.sector_options(parameters).items()}
    taken = {f"shock:{code}" for code in scenario.shocks} | {f"group:{name}" for name in scenario.groups}
    listed: Any = [{"value": value, "label": label} for value, label in options.items() if value not in taken]
    search = dcc.Dropdown(
        listed,
        None,
        id=inputs.control_id("add"),
        placeholder="Add a sector or a group…",
        maxHeight=360,
        clearable=False,
    )
    overlap = any(
        parameters.description.groups[parameters.position(code)] in scenario.groups for code in scenario.shocks
    )
    return html.Div(
        [
            html.Span("Productivity shocks", className="label"),
            html.Div(buttons, className="chips"),
            html.Div(rows, id="shocks"),
            inputs.field(
                "Add a sector or a group, by name or code",
                search,
                "A sector's own shock replaces its group's." if overlap else None,
                hidden_label=True,
            ),
        ],
        className="field",
    )


def technology(view: View) -> Component:
    chosen = with_defaults(view.parameters, view.scenario).technology
    parts = [technology_choice(view.parameters, "technology", chosen)]
    if chosen == "uniform":
        marks = {float(sigma): str(sigma) for sigma in range(int(MOST_SIGMA) + 1)}
        parts.append(inputs.slider("Elasticity of substitution σ", "sigma", view.scenario.sigma, 0.05, marks))
    evidence = go(view, "Which technology predicts best? See the evidence", page="evidence")
    return html.Div([*parts, hint(evidence)], className="field")


def technology_choice(parameters: Parameters, name: str, chosen: str | None) -> Component:
    """Those that the economy lacks come last, disabled, with the reason."""
    options = [
        (key, each.label, parameters.lacks(key) or each.summary, bool(parameters.lacks(key)))
        for key, each in TECHNOLOGIES.items()
    ]
    return inputs.choice("Technology", name, sorted(options, key=lambda option: option[3]), chosen)


def assumptions(view: View, unfolded: bool = False) -> Component:
    parameters, scenario, fit = view.parameters, view.scenario, view.parameters.description.household
    failure = euler_calibration(parameters, scenario).failure
    euler = f"Not available. {failure}" if failure else "The paper's: investment responds to the cost of living."
    closures = [
        ("euler", "Euler equation", euler, bool(failure)),
        ("fixed", "Fixed quantities", "The same goods are invested, at their new prices.", False),
    ]
    estimate = number(1 - fit.slope) if fit else "1"
    source = (
        f"Blank means the estimate, {estimate}." if fit else "It can't be estimated from these tables; blank means 1."
    )
    return html.Details(
        [
            html.Summary("More assumptions"),
            inputs.choice("Investment", "investment", closures, with_defaults(parameters, scenario).investment),
            inputs.number_box(
                "Household elasticity, 1 − λ",
                "household_elasticity",
                scenario.household_elasticity,
                f"{source} The paper's is −0.09631.",
                placeholder=estimate,
            ),
            _rate("Time preference, % a year", "time_preference", scenario, "Discounts effectiveness; enters Euler."),
            _rate("Depreciation, % a year", "depreciation", scenario, "Enters the Euler equation only."),
        ],
        id="assumptions",
        **({"open": True} if unfolded else {}),  # type: ignore[arg-type]
    )


def _rate(label: str, name: str, scenario: Scenario, help: str) -> Component:
    return inputs.number_box(label, name, round(100 * getattr(scenario, name), 10), help, kind="percent")


def _shock(name: str, key: str, label: str, size: float) -> Component:
    marks: Any = {
        SHOCK_STOPS.index(stop): f"{stop:+}".replace("-", "−").replace("+0", "0") for stop in (-90, -20, 0, 20, 200)
    }
    slider = dcc.Slider(
        0,
        len(SHOCK_STOPS) - 1,
        1,
        marks,
        min(range(len(SHOCK_STOPS)), key=lambda stop: abs(SHOCK_STOPS[stop] - size)),
        id=inputs.control_id(name, key, "stop"),
        included=False,
        allow_direct_input=False,
        tooltip={"transform": "shockAtStop"},
    )
    box = dcc.Input(size, "number", id=inputs.control_id(name, key), debounce=0.5, step="any")
    remove = html.Button("×", className="remove", **attributes(aria_label=f"Remove {label}", data_drop=f"{name}:{key}"))
    return html.Div(
        [html.Span(label, className="name"), box, html.Span("%"), remove, slider],
        className="shock",
        key=f"{name}:{key}",
        **attributes(data_label=f"Productivity change in {label}, percent"),
    )
