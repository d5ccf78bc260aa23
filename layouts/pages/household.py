"""The household page: the regression behind λ, its diagnostics, and the calibration of investment."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge.common.text import fixed, number
from ccge.equilibrium import discount_factor, euler_calibration, household_lambda
from ccge.estimation.household import regression_data
from ccge.parameters.fits import Diagnostic, HouseholdFit
from layouts.charts.chart import Chart
from layouts.charts.plots import guide, sector_scatter
from layouts.components import controls
from layouts.components.card import card, group_key
from layouts.components.widgets import (
    columns,
    heading,
    hint,
    key_figure,
    key_figures,
    needs_two_periods,
    notice,
    panel,
    table,
)
from layouts.view import View

WEAK_F, LEVEL, ROUGH = 10.0, 0.05, 0.5
QUESTIONS = {
    "Does productivity move prices enough to learn from?": ("first_stage",),
    "Does demand move prices too, so that a plain fit would mislead?": ("durbin", "wu_hausman"),
    "Is there a sign that productivity moves spending other than through prices?": ("sargan", "basmann"),
}
"""The answer is yes where a question's tests reject their null hypothesis."""


def side(view: View) -> list[Component]:
    return [controls.assumptions(view, technologies=False)]


def household_page(view: View) -> list[Any]:
    parameters, fit = view.parameters, view.parameters.description.household
    if fit is None:
        lead = (
            "Unless you set the household elasticity, scenarios take it as 1. Households then keep spending the same "
            "share of their budget on each good."
        )
        few = notice("Too few goods are bought in both years, or their prices vary too little.")
        why = [few, _investment(view)] if parameters.past else [needs_two_periods(view, "This estimate")]
        return [heading("These tables can't tell how households respond to prices.", lead), *why]
    elasticity, margin = 1 - fit.slope, 1.96 * fit.std_error
    title = (
        f"When a good gets 1% dearer than the rest, households buy about {abs(elasticity):.2f}% "
        f"{'less' if elasticity >= 0 else 'more'} of it."
    )
    lead = (
        f"This comes from how spending and prices changed from {parameters.periods[0]} to {parameters.periods[-1]}. "
        "Demand moves prices too, so the fit uses only the price changes that came from productivity. The method is "
        "weighted two-stage least squares."
    )
    likely = f"very likely between {_two(elasticity - margin)} and {_two(elasticity + margin)}"
    figures = key_figures(
        key_figure("Household elasticity", _two(elasticity), likely),
        key_figure("Slope of the line", _two(fit.slope), f"the paper's λ, {_error(fit.std_error)}", id="lambda"),
        key_figure("Intercept", _two(fit.intercept), _error(fit.intercept_std_error)),
        key_figure("Goods", str(fit.observations), "that were bought in both years"),
    )
    body = columns(card(view, _scatter(view, fit)), group_key(parameters), _diagnostics(fit), _investment(view))
    return [heading(title, lead), figures, _in_use(view, fit), *_doubts(fit), body]


def _two(value: float) -> str:
    return fixed(value, 2)


def _error(std_error: float) -> str:
    return f"with a standard error of {_two(std_error)}"


def _in_use(view: View, fit: HouseholdFit) -> Component | None:
    """Says so where scenarios don't use the estimate."""
    used = household_lambda(view.parameters, view.scenario)
    if view.scenario.household_elasticity is not None:
        return notice(f"Scenarios use the elasticity that you set, {_two(1 - used)}, and not this estimate.")
    if used != fit.slope:
        return notice(
            f"It is hard to believe that people buy more of what gets dearer. Scenarios {view.variant.phrase} use 0."
        )
    return None


def _doubts(fit: HouseholdFit) -> list[Component]:
    first, sargan, doubts = fit.diagnostics.get("first_stage"), fit.diagnostics.get("sargan"), []
    if first and first.statistic < WEAK_F:
        why = f"Productivity explains too little of the price changes: the first-stage F is under {WEAK_F:g}."
        doubts.append(("This estimate is weak. ", why))
    elif fit.std_error > ROUGH:
        doubts.append(("This estimate is rough. ", "The data can hardly tell an elasticity of 0 from one of 1."))
    if sargan and sargan.p_value < LEVEL:
        why = "The Sargan test suggests that productivity moves spending other than through prices."
        doubts.append(("This estimate may be biased. ", why))
    return [notice([html.B(title), message], "warning") for title, message in doubts]


def _scatter(view: View, fit: HouseholdFit) -> Chart:
    parameters, past = view.parameters, view.parameters.require_past("The household regression")
    goods, change, weights = regression_data(
        past.budget_shares, parameters.base.consumption / parameters.base.consumption.sum()
    )
    codes = parameters.codes[goods]
    prices = pd.Series(-past.log_prices[goods], codes, name="Price growth (0.1 is about 10%)")
    ends = [float(prices.min()), float(prices.max())]
    chart = sector_scatter(
        parameters,
        "household-regression",
        "How spending shifted as prices changed",
        "Each dot is a good, and larger ones count for more. Where the line rises, goods that got dearer took a "
        "larger share of spending.",
        prices,
        pd.Series(change, codes, name="Growth in its share of spending"),
        guides=[guide(ends, [fit.intercept + fit.slope * end for end in ends], "Fit", "solid")],
        sizes=pd.Series(4 + 30 * np.sqrt(weights / weights.max()), codes),
    )
    return replace(chart, data=chart.data.assign(Weight=weights / weights.sum()), wide=True, fluid=True)


def _diagnostics(fit: HouseholdFit) -> Component:
    rows = []
    for question, names in QUESTIONS.items():
        if tests := {name: fit.diagnostics[name] for name in names if name in fit.diagnostics}:
            yes = [
                test.statistic >= WEAK_F if name == "first_stage" else test.p_value < LEVEL
                for name, test in tests.items()
            ]
            answer = "Yes" if all(yes) else "Perhaps" if any(yes) else "No"
            rows.append([question, answer, [html.Div(_statistic(name, test)) for name, test in tests.items()]])
    title = "Checks on the estimate"
    rule = hint(f"The first answer is yes where F reaches {WEAK_F:g}, and the others where p is below {LEVEL}.")
    return panel(title, rule, table(title, ("Question", "Answer", "Tests"), rows, numeric=False), wide=True)


def _statistic(name: str, test: Diagnostic) -> str:
    law = f"{'χ²' if len(test.freedom) == 1 else 'F'}({', '.join(map(str, test.freedom))})"
    p_value = "p < 0.001" if test.p_value < 0.001 else f"p = {test.p_value:.3f}"
    return f"{name.replace('_', '-').title()}: {law} = {test.statistic:,.2f}, {p_value}"


def _investment(view: View) -> Component:
    parameters, euler = view.parameters, euler_calibration(view.parameters, view.scenario)

    def shown(value: float | None, money: bool = False) -> str:
        return "Not defined" if value is None else view.money(value) if money else number(value)

    first, base = parameters.periods[0], parameters.periods[-1]
    span = f"{parameters.description.years:g} years"
    rows = [
        (f"What a gain {span} away is worth today (β)", shown(discount_factor(parameters, view.scenario)), ""),
        (f"The share of capital that wears out in {span} (δ)", shown(1 - euler.survival), ""),
        (f"New capital in {first} (J₀)", shown(euler.j0, True), "Positive"),
        (f"New capital in {base} (J₁)", shown(euler.j1, True), "Positive"),
        (f"The price of capital goods in {first} (s₀)", shown(euler.s0), "Positive"),
        (f"The price of capital goods in {base} (s₁)", shown(euler.s1), "Positive"),
        ("How investment responds to that price (η)", shown(euler.eta), "Negative"),
    ]
    if euler.objection:
        fault = html.B("The rule doesn't fit these tables. " if euler.failure else "The rule swings wildly here. ")
        verdict = notice([fault, f"{euler.objection} So the paper's model keeps investment fixed."], "warning")
    else:
        verdict = notice([html.B("The rule fits. "), "The paper's model uses it, unless you choose fixed investment."])
    title = "The paper's rule for investment"
    about = hint(
        "In the paper, investment responds to the cost of living, by a rule that is fitted to the two years. The short "
        "run and the long run don't use it."
    )
    return panel(title, about, verdict, table(title, ("Quantity", "Value", "Must be"), rows, numeric=False), wide=True)
