"""The household page: the regression behind λ, its diagnostics, and the calibration of investment."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge.common.text import number
from ccge.equilibrium import discount_factor, euler_calibration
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

WEAK_F, LEVEL = 10.0, 0.05
TESTS = {
    "first_stage": ("First-stage F", "The instruments don't move prices"),
    "durbin": ("Durbin", "Prices are exogenous"),
    "wu_hausman": ("Wu-Hausman", "Prices are exogenous"),
    "sargan": ("Sargan", "The instruments are valid"),
    "basmann": ("Basmann", "The instruments are valid"),
}


def side(view: View) -> list[Component]:
    return [controls.assumptions(view, unfolded=True, technologies=False)]


def household_page(view: View) -> list[Any]:
    parameters, fit = view.parameters, view.parameters.description.household
    if fit is None:
        lead = "Scenarios take it as 1, so that budget shares stay as they are, unless you set it."
        few = notice("Too few goods are bought in both periods, or their prices vary too little.")
        why = [few, _investment(view)] if parameters.past else [needs_two_periods(view, "The household regression")]
        return [heading("The household elasticity can't be estimated from these tables.", lead), *why]
    title = f"Households substitute between goods with an elasticity of {number(1 - fit.slope, 2)}."
    lead = (
        "Weighted two-stage least squares of the growth in budget shares on the growth in prices. The instruments "
        "are productivity growth and its exponential."
    )
    low, high = (number(1 - fit.slope + side * 1.96 * fit.std_error, 2) for side in (-1, 1))
    figures = key_figures(
        key_figure("Elasticity, 1 − λ", number(1 - fit.slope), f"95% interval {low} to {high}"),
        key_figure("Slope λ", number(fit.slope), f"standard error {number(fit.std_error)}", id="lambda"),
        key_figure("Intercept", number(fit.intercept), f"standard error {number(fit.intercept_std_error)}"),
        key_figure("Goods", str(fit.observations), "bought in both periods"),
    )
    body = columns(card(view, _scatter(view, fit)), group_key(parameters), _diagnostics(fit), _investment(view))
    return [heading(title, lead), figures, *_doubts(fit), body]


def _doubts(fit: HouseholdFit) -> list[Component]:
    first, sargan, doubts = fit.diagnostics.get("first_stage"), fit.diagnostics.get("sargan"), []
    if first and first.statistic < WEAK_F:
        doubts.append(("Weak instruments. ", f"The first-stage F is under {WEAK_F:g}, so λ is poorly identified."))
    if sargan and sargan.p_value < LEVEL:
        doubts.append(("Instruments in doubt. ", "The Sargan test rejects them at the 5% level, so λ may be biased."))
    return [notice([html.B(title), message], "warning") for title, message in doubts]


def _scatter(view: View, fit: HouseholdFit) -> Chart:
    parameters, past = view.parameters, view.parameters.require_past("The household regression")
    goods, change, weights = regression_data(
        past.budget_shares, parameters.base.consumption / parameters.base.consumption.sum()
    )
    codes = parameters.codes[goods]
    prices = pd.Series(-past.log_prices[goods], codes, name="Price growth, log points")
    ends = [float(prices.min()), float(prices.max())]
    chart = sector_scatter(
        parameters,
        "household-regression",
        "Budget shares against prices",
        "A dot a good, larger where it weighs more. The line is the fit, and its slope is λ.",
        prices,
        pd.Series(change, codes, name="Budget share growth, log points"),
        guides=[guide(ends, [fit.intercept + fit.slope * end for end in ends], "Fit", "solid")],
        sizes=pd.Series(4 + 30 * np.sqrt(weights / weights.max()), codes),
    )
    return replace(chart, data=chart.data.assign(Weight=weights / weights.sum()), wide=True)


def _diagnostics(fit: HouseholdFit) -> Component:
    def cells(test: Diagnostic) -> list[str]:
        law = f"{'χ²' if len(test.freedom) == 1 else 'F'}({', '.join(map(str, test.freedom))})"
        p_value = "under 0.001" if test.p_value < 0.001 else f"{test.p_value:.3f}"
        return [f"{law} = {number(test.statistic)}", p_value, "Rejected" if test.p_value < LEVEL else "Not rejected"]

    rows = [[*TESTS[name], *cells(test)] for name, test in fit.diagnostics.items()]
    header = ("Test", "Null hypothesis", "Statistic", "p-value", "At the 5% level")
    return panel("Diagnostics", table("Diagnostics", header, rows, numeric=False), wide=True)


def _investment(view: View) -> Component:
    parameters, euler = view.parameters, euler_calibration(view.parameters, view.scenario)

    def shown(value: float | None, money: bool = False) -> str:
        return "Undefined" if value is None else view.money(value) if money else number(value)

    rows = [
        ("Discount factor β", shown(discount_factor(parameters, view.scenario)), ""),
        ("Depreciation δ", shown(1 - euler.survival), ""),
        ("Net capital formation J₀", shown(euler.j0, True), "Positive"),
        ("Price of capital s₀", shown(euler.s0), "Positive"),
        ("Price of capital s₁", shown(euler.s1), "Positive"),
        ("Net capital formation J₁", shown(euler.j1, True), "Positive"),
        ("Price elasticity of investment η", shown(euler.eta), "Negative"),
    ]
    verdict = (
        notice(
            [
                html.B("It does not hold. " if euler.failure else "It is wild. "),
                f"{euler.objection} Scenarios use fixed investment.",
            ],
            "warning",
        )
        if euler.objection
        else notice([html.B("It holds. "), "The paper's model uses it unless you choose fixed investment."])
    )
    title = "The calibration of the paper's investment closure"
    periods = parameters.periods
    span = hint(f"Over the {parameters.description.years:g} years from {periods[0]} (0) to {periods[-1]} (1).")
    return panel(title, span, verdict, table(title, ("Quantity", "Value", "Must be"), rows, numeric=False), wide=True)
