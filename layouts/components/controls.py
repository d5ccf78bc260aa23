"""The side panel's controls for the economy, the closure, the technology and the other assumptions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge import Scenario
from ccge.common.text import number
from ccge.equilibrium import euler_calibration, household_lambda, with_defaults
from ccge.levers import OPEN_LEVERS
from ccge.parameters.bundled import COUNTRIES
from ccge.parameters.estimated import Parameters
from ccge.parameters.technology import MOST_SIGMA, TECHNOLOGIES, TESTED_SIGMA, USUAL
from ccge.scenario import closure_of
from layouts.components import inputs
from layouts.components.widgets import go, technology_label
from layouts.view import View
from layouts.wording import CLOSURE_LABELS


def economy(view: View, listed: Mapping[str, str]) -> Component:
    """The detailed economies come first. The Countries page takes the 43 alone."""
    own = {view.model_name: f"{view.parameters.about.title} (your upload)"} if view.model_name not in listed else {}
    countries = {name: f"{title}, WIOD" for name, title in COUNTRIES.items()}
    options = {name: title for name, title in {**listed, **own}.items() if name not in COUNTRIES} | countries
    japanese = view.model_name in ("japan", "japan-2011-basic", "wiod-jpn")
    note = "Public tables, not the paper's own 385-sector data." if japanese else None
    if view.page == "countries":
        return inputs.dropdown("Country to mark", "model", countries, view.model_name)
    first, base = view.parameters.periods[0], view.parameters.periods[-1]
    label = f"Economy, {base if first == base else f'{first} to {base}'}"
    return inputs.dropdown(label, "model", options, view.model_name, note)


def closure(view: View) -> Component:
    trades = any(getattr(view.scenario, name) for name in OPEN_LEVERS)
    chosen = closure_of(view.scenario)
    notes = {
        "paper": "Trade stays fixed. Only productivity moves.",
        "open": "Trade and the exchange rate adjust.",
    }
    note = "Open, as the paper's has no such levers." if trades else notes[chosen]
    options = [(name, label, False) for name, label in CLOSURE_LABELS.items()]
    return inputs.segments("Model", "closure", options, chosen, note, hidden_label=True)


def technology(view: View) -> Component:
    chosen = str(with_defaults(view.parameters, view.scenario).technology)
    parts = [technology_choice(view.parameters, "technology", chosen, [" ", _evidence(view)])]
    if chosen == "uniform":
        marks = {float(sigma): str(sigma) for sigma in range(int(MOST_SIGMA) + 1)}
        parts.append(inputs.slider("Elasticity of substitution σ", "sigma", view.scenario.sigma, 0.05, marks))
    return html.Div(parts)


def technology_choice(parameters: Parameters, name: str, chosen: str, more: Sequence[Any] = ()) -> Component:
    """The usual ones and the chosen one, which alone is described. Those that the economy lacks are disabled."""
    shown = dict.fromkeys([*(USUAL if name == "technology" else parameters.technologies), chosen])
    options = [(key, TECHNOLOGIES[key].label, bool(parameters.lacks(key))) for key in shown]
    lacking = " The greyed ones need two periods, and this economy has 1." * any(each[2] for each in options)
    return inputs.segments("Technology", name, options, chosen, [TECHNOLOGIES[chosen].summary, lacking, *more])


def _evidence(view: View) -> Component:
    if (evidence := view.parameters.description.evidence) is None:
        return go(view, "This economy has no backtest.", page="evidence")
    best = technology_label(evidence.best, TESTED_SIGMA)
    return go(view, f"Best in this economy's backtests: {best}.", page="evidence")


def _other_technologies(view: View) -> Component | None:
    chosen = with_defaults(view.parameters, view.scenario).technology
    others = [name for name in view.parameters.technologies if name not in (*USUAL, chosen)]
    buttons = [
        inputs.patch_button(TECHNOLOGIES[name].label, {"technology": [name]}, className="chip") for name in others
    ]
    return inputs.field("Other technologies", html.Div(buttons, className="chips")) if others else None


def assumptions(view: View, unfolded: bool = False, technologies: bool = True) -> Component:
    parameters, scenario, fit = view.parameters, view.scenario, view.parameters.description.household
    estimate = number(1 - household_lambda(parameters, replace(scenario, household_elasticity=None)))
    kept = ", kept from going below 0" if fit and view.is_open and fit.slope > 1 else ""
    source = f"Blank means the estimate{kept}: {estimate}." if fit else "These tables can't estimate it; blank means 1."
    household = inputs.number_box(
        "Household elasticity, 1 − λ",
        "household_elasticity",
        scenario.household_elasticity,
        f"{source} The paper's is −0.09631.",
        placeholder=estimate,
    )
    return html.Details(
        [
            html.Summary("More assumptions"),
            _other_technologies(view) if technologies else None,
            *(_trade(scenario) if view.is_open else [_investment(view)]),
            household,
            _rate("Time preference, % a year", "time_preference", scenario, "Discounts effectiveness; enters Euler."),
            None if view.is_open else _rate("Depreciation, % a year", "depreciation", scenario, "Enters Euler only."),
        ],
        id="assumptions",
        **({"open": True} if unfolded else {}),  # type: ignore[arg-type]
    )


def _trade(scenario: Scenario) -> list[Component]:
    usual = "An assumption, of the size that trade models commonly use."
    return [
        inputs.number_box("Elasticity between home and imported goods", "armington", scenario.armington, usual),
        inputs.number_box("Elasticity of export demand", "export_demand", scenario.export_demand, usual),
    ]


def _investment(view: View) -> Component:
    euler = euler_calibration(view.parameters, view.scenario)
    doubt = f"{'Not available' if euler.failure else 'Wild here'}. {euler.objection}" if euler.objection else None
    rules = [
        ("euler", "Euler equation", doubt or "The paper's: it responds to the cost of living.", bool(euler.failure)),
        ("fixed", "Fixed quantities", "The same goods are invested, at their new prices.", False),
    ]
    return inputs.choice("Investment", "investment", rules, with_defaults(view.parameters, view.scenario).investment)


def _rate(label: str, name: str, scenario: Scenario, help: str) -> Component:
    return inputs.number_box(label, name, round(100 * getattr(scenario, name), 10), help, kind="percent")
