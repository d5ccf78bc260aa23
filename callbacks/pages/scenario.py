"""The scenario page. Each tab computes only when it is open."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

import ccge
from callbacks.results import Results
from ccge import CcgeError, Outcome
from ccge.analysis.explain import Explanation
from ccge.outcome import parameters_of
from layouts.components import controls, errors
from layouts.components.card import card
from layouts.components.widgets import columns, hint, open_tab, tabs
from layouts.pages.scenario import overview, summary, transformation
from layouts.pages.scenario.compare import compare
from layouts.pages.scenario.export import export
from layouts.pages.scenario.what_if import what_if
from layouts.pages.scenario.why import why
from layouts.view import Pin, View

TABS = {
    "overview": "Prices and output",
    "costs": "Cost structure",
    "sectors": "All sectors",
    "why": "Why",
    "whatif": "What if",
    "compare": "Compare",
    "export": "Export",
}


def side(view: View) -> list[Component]:
    return [controls.shocks(view), controls.technology(view), controls.assumptions(view)]


def content(view: View, results: Results) -> list[Any]:
    tab = open_tab(view, TABS)
    by_technology = results.by_technology() if tab == "overview" else {}
    outcome = results.outcome(view.scenario)
    if not isinstance(outcome, Outcome):
        return [summary.pin_row(view), errors.unsolved(view, outcome)]
    bar = html.Div([tabs(view, TABS), summary.pin_button(view)], className="tab-row")
    body = _tab(tab, view, results, outcome, by_technology)
    return [summary.pin_row(view), summary.answer(view, outcome), bar, body, hint(summary.solver_line(outcome))]


def explanation(results: Results, outcome: Outcome) -> Explanation:
    return results.cached(results.key("explain", outcome.scenario), lambda: ccge.explain(outcome))


def _tab(
    tab: str, view: View, results: Results, outcome: Outcome, by_technology: Mapping[str, Outcome | CcgeError]
) -> Component | None:
    model, scenario = view.model, outcome.scenario
    if tab == "compare":
        pinned = any(summary.same_scenario(parameters_of(model), pin.scenario, scenario) for pin in view.pins)
        cases = [*view.pins, *([] if pinned else [Pin("On screen, not pinned", scenario)])]
        return compare(view, [(pin, results.outcome(pin.scenario)) for pin in cases])
    if tab == "export":
        return export(view, outcome)
    if tab == "sectors":
        return transformation.all_sectors(view, outcome)
    if not summary.named_shocks(parameters_of(model), scenario):
        return None
    if tab == "costs":
        return transformation.cost_structure(view, outcome)
    if tab == "why":
        paths = ccge.supply_paths(model, scenario)
        return why(view, outcome, explanation(results, outcome), ccge.price_rounds(outcome), paths)
    if tab == "whatif":
        curve = results.cached(results.key("curve", scenario), lambda: ccge.response_curve(model, scenario))
        varied = results.cached(results.key("sensitivity", scenario), lambda: ccge.sensitivity(model, scenario))
        return what_if(view, outcome, curve, varied)
    return columns(*(card(view, chart) for chart in overview.charts(view, outcome, by_technology)))
