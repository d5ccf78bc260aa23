"""The scenario page. Each tab computes only when it is open, and the chosen answer waits for nothing else."""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

import ccge
from callbacks.results import Results
from ccge import Outcome, Scenario
from ccge.analysis.beside import companions
from ccge.analysis.closures import other_closure
from ccge.analysis.explain import Explanation
from ccge.analysis.what_if import curves
from ccge.scenario import pulled
from layouts.components import controls, errors
from layouts.components.card import card
from layouts.components.levers import levers
from layouts.components.widgets import columns, hint, open_tab, tabs
from layouts.pages.scenario import overview, summary, transformation
from layouts.pages.scenario.beside import Beside, beside_notice
from layouts.pages.scenario.compare import compare
from layouts.pages.scenario.export import export
from layouts.pages.scenario.what_if import what_if
from layouts.pages.scenario.who_pays import who_pays
from layouts.pages.scenario.why import why
from layouts.view import Pin, View

TABS = {
    "overview": "Overview",
    "whopays": "Who pays",
    "why": "Why",
    "whatif": "What if",
    "costs": "Cost structure",
    "sectors": "All sectors",
    "compare": "Compare",
    "export": "Export",
}


def side(view: View) -> list[Component]:
    return [controls.closure(view), levers(view), controls.technology(view), controls.assumptions(view)]


def content(view: View, results: Results) -> list[Any]:
    tab, outcome = open_tab(view, TABS), results.outcome(view.scenario)
    if not isinstance(outcome, Outcome):
        return [summary.pin_row(view), errors.unsolved(view, outcome)]
    offered = {name: label for name, label in TABS.items() if name != "compare" or view.pins or tab == name}
    slow = results.pace == "arriving" and not all(map(results.is_solved, _cases_beside(view).values()))
    others = results.later("beside", lambda: beside_notice(view, outcome, beside(results)), slow)
    if tab == "overview" and pulled(view.scenario):
        first = results.now(lambda: columns(*(card(view, chart) for chart in overview.first_charts(view, outcome))))
        body = [first, results.later("more", lambda: _more(results, outcome), slow=True)]
    else:
        body = [results.later("tab", lambda: _tab(tab, view, results, outcome))]

    def answer() -> list[Any]:
        bar = html.Div([tabs(view, offered), summary.pin_button(view)], className="tab-row")
        footnote = hint(summary.footnote(outcome))
        return [summary.pin_row(view), summary.answer(view, outcome, others), bar, *body, footnote]

    return results.now(answer) or []


def beside(results: Results) -> Beside:
    """The results that this one should not be read without: a tariff's companions, or the other closure's."""
    return _solved(results, _cases_beside(results.view))


def _solved(results: Results, cases: dict[str, Scenario]) -> Beside:
    return {name: (case, results.outcome(case)) for name, case in cases.items()}


def _cases_beside(view: View) -> dict[str, Scenario]:
    cases = companions(view.model, view.scenario)
    if cases.get("retaliation") == view.scenario:
        cases = {"unanswered": replace(view.scenario, foreign_tariffs={}), "small_country": cases["small_country"]}
    if other := other_closure(view.parameters, view.scenario):
        cases[str(other.closure)] = other
    return cases


def explanation(results: Results, outcome: Outcome) -> Explanation:
    return results.cached(results.key("explain", outcome.scenario), lambda: ccge.explain(outcome))


def _more(results: Results, outcome: Outcome) -> Component:
    view = results.view
    return columns(*(card(view, chart) for chart in overview.more_charts(view, outcome, results.by_technology())))


def _compare(view: View, results: Results, scenario: Scenario) -> Component:
    pinned = any(summary.same_scenario(view.parameters, pin.scenario, scenario) for pin in view.pins)
    pins = [*view.pins, *([] if pinned else [Pin("On screen, not pinned", scenario)])]
    cases = [(pin, results.outcome(pin.scenario)) for pin in pins]
    others = [companions(view.model, pin.scenario) if isinstance(each, Outcome) else {} for pin, each in cases]
    return compare(view, cases, [_solved(results, each) for each in others])


def _tab(tab: str, view: View, results: Results, outcome: Outcome) -> Component | None:
    model, scenario = view.model, outcome.scenario
    if tab == "compare":
        return _compare(view, results, scenario)
    if tab == "export":
        return export(view, outcome)
    if tab == "sectors":
        return transformation.all_sectors(view, outcome)
    if not pulled(scenario):
        return None
    if tab == "costs":
        return transformation.cost_structure(view, outcome)
    if tab == "whopays":
        return who_pays(view, outcome)
    if tab == "why":
        paths = ccge.supply_paths(model, scenario)
        return why(view, outcome, explanation(results, outcome), ccge.price_rounds(outcome), paths)
    curve = results.cached(
        results.key("curve", scenario), lambda: curves(view.parameters, scenario, results.compared())
    )
    varied = results.cached(results.key("sensitivity", scenario), lambda: ccge.sensitivity(model, scenario))
    return what_if(view, outcome, curve, varied)
