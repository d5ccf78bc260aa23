"""The side panel's controls for the horizon, the technology and the other assumptions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge import Scenario
from ccge.common.text import number
from ccge.equilibrium import euler_calibration, household_lambda, with_defaults
from ccge.parameters.estimated import Parameters
from ccge.parameters.technology import MOST_SIGMA, TECHNOLOGIES, TESTED_SIGMA, USUAL
from ccge.scenario import with_variant
from ccge.variants import VARIANTS
from layouts.components import inputs
from layouts.components.widgets import go, technology_label
from layouts.view import View, variant_params

SWITCH = ("short", "long", "paper")
TEXTBOOK = VARIANTS["textbook"]


def horizon(view: View, names: Sequence[str] = SWITCH) -> Component:
    """The switch between variants of the model. `textbook` is on it only while it is chosen."""
    options = [(name, VARIANTS[name].label, False) for name in dict.fromkeys([*names, view.variant.name])]
    return inputs.segments("Time frame", "variant", options, view.variant.name, view.variant.about)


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
    lacking = " The greyed ones need tables for two years, and this economy has one." * any(each[2] for each in options)
    label = "Technology: how firms switch inputs"
    return inputs.segments(label, name, options, chosen, [TECHNOLOGIES[chosen].summary, lacking, *more])


def _evidence(view: View) -> Component | None:
    if (evidence := view.parameters.description.evidence) is None:
        return None
    best = technology_label(evidence.best, TESTED_SIGMA)
    return go(view, f"{best} predicted this economy's past best.", {"tab": ["backtest"]}, "evidence")


def _other_technologies(view: View) -> Component | None:
    chosen = with_defaults(view.parameters, view.scenario).technology
    others = [name for name in view.parameters.technologies if name not in (*USUAL, chosen)]
    buttons = [
        inputs.patch_button(TECHNOLOGIES[name].label, {"technology": [name]}, className="chip") for name in others
    ]
    return inputs.field("Other technologies", html.Div(buttons, className="chips")) if others else None


def assumptions(view: View, technologies: bool = True, first: Any = None) -> Component:
    """`first` is a control that the page folds away with these."""
    settings = view.variant.settings
    patience = "How much less a gain counts for each year that it is put off. "
    patience += "It enters the Effectiveness page, and the paper's rule for investment."
    wear = "How fast capital wears out. It enters only the paper's rule for investment."
    children = [
        html.Summary("More assumptions"),
        first,
        _other_technologies(view) if technologies else None,
        _trade(view) if "armington" in settings else None,
        _investment(view) if "investment" in settings else None,
        _household(view),
        None if view.world else _rate("Time preference, % a year", "time_preference", view.scenario, patience),
        _rate("Depreciation, % a year", "depreciation", view.scenario, wear) if "investment" in settings else None,
        None if view.variant is TEXTBOOK else _textbook(view),
    ]
    return html.Details(children, id="assumptions")


def _textbook(view: View) -> Component:
    patch = variant_params(with_variant(view.scenario, TEXTBOOK.name))
    button = inputs.patch_button("Use the textbook model", patch, className="chip")
    return inputs.field("A simpler model", html.Div(button, className="chips"), TEXTBOOK.about)


def _household(view: View) -> Component:
    fit = view.parameters.description.household
    estimate = number(1 - household_lambda(view.parameters, replace(view.scenario, household_elasticity=None)))
    kept = ", which is kept from going below 0" if fit and view.variant.trades and fit.slope > 1 else ""
    source = f"the estimate{kept}: {estimate}" if fit else "1, as these tables can't estimate it"
    help_ = f"How readily households turn away from what gets dearer. Blank means {source}. The paper's is −0.09631."
    value = view.scenario.household_elasticity
    return inputs.number_box("Household elasticity", "household_elasticity", value, help_, placeholder=estimate)


def _trade(view: View) -> Component:
    scenario = view.scenario

    def box(label: str, name: str, meaning: str) -> Component:
        usual = getattr(Scenario, name)
        scales = f" Each kind of industry has its own, and {2 * usual:g} here doubles them all."
        help_ = f"{meaning} It is assumed.{scales * view.variant.supply_slopes}"
        return inputs.number_box(label, name, getattr(scenario, name), help_)

    sizes = {"0": "It can move the prices of its exports", "1": "It is too small to move them"}
    return html.Div(
        [
            box("Elasticity between home and imported goods", "armington", "How readily buyers switch between them."),
            box("Elasticity of export demand", "export_demand", "How readily foreigners turn to other countries."),
            None
            if view.world
            else inputs.switch(
                "This country's weight in the world", "small_country", sizes, str(int(scenario.small_country))
            ),
        ]
    )


def _investment(view: View) -> Component:
    euler = euler_calibration(view.parameters, view.scenario)
    lead = "It is not available" if euler.failure else "It gives wild results here"
    note = f"{lead}. {euler.objection}" if euler.objection else "The paper's rule: it responds to the cost of living."
    rules = [
        ("euler", "Euler equation", note, bool(euler.failure)),
        ("fixed", "Fixed quantities", "The same goods are invested, at their new prices.", False),
    ]
    return inputs.choice("Investment", "investment", rules, with_defaults(view.parameters, view.scenario).investment)


def _rate(label: str, name: str, scenario: Scenario, help: str) -> Component:
    return inputs.number_box(label, name, round(100 * getattr(scenario, name), 10), help, kind="percent")
