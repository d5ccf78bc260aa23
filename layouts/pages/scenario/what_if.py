"""The tab that varies a scenario: its size, the elasticities and the rule for investment."""

import pandas as pd
from dash.development.base_component import Component

from ccge import Outcome
from ccge.analysis.what_if import Sensitivity
from ccge.common.text import MINUS
from ccge.equilibrium import euler_calibration, household_lambda
from ccge.parameters.technology import ERRATIC
from layouts.charts.chart import Chart
from layouts.charts.plots import line, lines, marker
from layouts.charts.theme import GREY, TECHNOLOGY_COLOURS, axis
from layouts.components.card import card
from layouts.components.widgets import columns, hint, panel, table, technology_label
from layouts.view import View


def what_if(view: View, outcome: Outcome, curve: pd.DataFrame, varied: Sensitivity) -> Component:
    scenario = outcome.scenario
    sigma = _sweep(
        view,
        varied.sigma,
        "uniform",
        ("sigma-sensitivity", "Welfare as inputs substitute more easily", "0 is Leontief, and 1 is Cobb-Douglas."),
        "Uniform elasticity of substitution σ",
        (scenario.sigma, outcome.welfare_gain) if scenario.technology == "uniform" else None,
    )
    words = ("household-sensitivity", "Welfare as households substitute more easily", "Across the 95% interval.")
    if varied.household_elasticity is None:
        household = panel(
            words[1], hint("These tables can't estimate the household elasticity, so it has no interval.")
        )
    else:
        now = (1 - household_lambda(view.parameters, scenario), outcome.welfare_gain)
        title = "Household elasticity, 1 − λ"
        household = card(view, _sweep(view, varied.household_elasticity, str(scenario.technology), words, title, now))
    cards = card(view, _response(view, outcome, curve)), card(view, sigma), household
    if varied.armington is None or varied.export_demand is None:
        return columns(*cards, _closures(view, outcome, varied.investment))
    return columns(*_trade(view, outcome, varied.armington, varied.export_demand), *cards)


def _trade(view: View, outcome: Outcome, armington: pd.Series, export_demand: pd.Series) -> list[Component]:
    scenario, gain, technology = outcome.scenario, outcome.welfare_gain, str(outcome.scenario.technology)
    words = (
        "armington-sensitivity",
        "Welfare as imports replace home goods more easily",
        "It is assumed, not estimated.",
    )
    imports = _sweep(
        view, armington, technology, words, "Elasticity between home and imported goods", (scenario.armington, gain)
    )
    words = (
        "export-sensitivity",
        "Welfare as foreign buyers switch more easily",
        "Assumed too. At 100, the country can't move world prices.",
    )
    exports = _sweep(
        view, export_demand, technology, words, "Elasticity of export demand, log scale", (scenario.export_demand, gain)
    )
    exports.figure["layout"]["xaxis"] |= {"type": "log", "tickvals": [2, 4, 10, 20, 50, 100]}
    return [card(view, imports), card(view, exports)]


def _response(view: View, outcome: Outcome, curve: pd.DataFrame) -> Chart:
    steady = curve.drop(columns=[name for name in ERRATIC if name in curve])
    low, high = (float(each) for each in (steady.min(axis=None), steady.max(axis=None)))
    low, high = min(low, outcome.welfare_gain), max(high, outcome.welfare_gain)
    floor, ceiling = low - (high - low) / 2, high + (high - low) / 2
    divisor, unit = view.money.axis(max(-low, high))
    y, caption = (
        axis(f"Change in welfare, {unit} a year"),
        "1× is this scenario. A gap means that no equilibrium exists.",
    )
    least, most = float(curve.min(axis=None)), float(curve.max(axis=None))
    if least < floor or most > ceiling:
        margin = (high - low) / 20
        y["range"] = [(max(least, floor) - margin) / divisor, (min(most, ceiling) + margin) / divisor]
        caption += " The scale is cut where an erratic technology leaves it."
    names = {name: technology_label(name, outcome.scenario.sigma) for name in curve.columns[:-1]}
    traces = [
        line(curve.index, curve[name] / divisor, label, TECHNOLOGY_COLOURS[name]) for name, label in names.items()
    ]
    traces.append(line(curve.index, curve["first-order"] / divisor, "First order", GREY, "dash"))
    colour = TECHNOLOGY_COLOURS[str(outcome.scenario.technology)]
    traces.append(marker(1, outcome.welfare_gain / divisor, "This scenario", colour))
    ticks = [scale / 2 for scale in range(-2, 5)]
    labels = [f"{tick:g}×".replace("-", MINUS) for tick in ticks]
    x = axis("Size of the levers, as a multiple of this scenario's percentages", tickvals=ticks, ticktext=labels)
    data = curve.rename(columns=names | {"first-order": "First order"}).add_suffix(f", {view.money.unit}")
    title = "Welfare as the scenario is scaled, from its opposite to double"
    return Chart("response-curve", title, caption, lines(traces, x, y, 400), data.reset_index(names="Scale"), True)


def _sweep(
    view: View, gains: pd.Series, technology: str, words: tuple[str, str, str], x: str, now: tuple[float, float] | None
) -> Chart:
    divisor, unit = view.money.axis(float(gains.fillna(0).abs().max()))
    colour = TECHNOLOGY_COLOURS[technology]
    traces = [line(gains.index, gains / divisor, technology_label(technology), colour)]
    traces += [marker(now[0], now[1] / divisor, "This scenario", colour)] if now else []
    name, title, caption = words
    caption += " A gap means no equilibrium, or an Euler equation that fails there." if gains.isna().any() else ""
    data = gains.rename(f"Change in welfare, {view.money.unit}").rename_axis(x).reset_index()
    return Chart(name, title, caption, lines(traces, axis(x), axis(f"Change in welfare, {unit} a year"), 300), data)


def _closures(view: View, outcome: Outcome, gains: pd.Series) -> Component:
    euler = euler_calibration(view.parameters, outcome.scenario)
    failure = euler.failure

    def shown(closure: str) -> str:
        if closure == "euler" and failure:
            return f"Not available. {failure}"
        gain = "No equilibrium" if pd.isna(gains[closure]) else view.money(view.parameters.tidy(gains[closure]), True)
        return f"{gain}, but wild. {euler.objection}" if closure == "euler" and euler.objection else gain

    rows = [("Fixed quantities", shown("fixed")), ("Euler equation, the paper's", shown("euler"))]
    title = "Welfare under each rule for investment"
    return panel(title, table(title, ("Investment", "Change in welfare"), rows, numeric=False), wide=True)
