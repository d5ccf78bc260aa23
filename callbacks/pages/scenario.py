"""The scenario page. Each tab computes only when it is open, and the chosen answer waits for nothing else."""

from dataclasses import replace
from typing import Any

from dash.development.base_component import Component

import ccge
from callbacks.results import Results
from ccge import Outcome, Scenario
from ccge.analysis.beside import cases_beside
from ccge.analysis.closures import why_they_differ
from ccge.analysis.explain import Explanation
from ccge.analysis.what_if import curves
from ccge.scenario import pulled
from layouts.components import controls, errors
from layouts.components.levers import levers
from layouts.components.schedule import schedule_card, schedule_loader, schedule_row
from layouts.components.widgets import open_tab
from layouts.pages.scenario import industry, overview, pins, summary
from layouts.pages.scenario.beside import Beside, beside_rows
from layouts.pages.scenario.compare import compare
from layouts.pages.scenario.export import export
from layouts.pages.scenario.sectors import all_sectors
from layouts.pages.scenario.what_if import what_if
from layouts.pages.scenario.who_pays import who_pays
from layouts.pages.scenario.why import why
from layouts.shorthand import SCHEDULE
from layouts.view import View
from layouts.wording import lever_list

TABS = {
    "overview": "Overview",
    "whopays": "Jobs and who pays",
    "why": "Why",
    "whatif": "What if",
    "sectors": "All sectors",
    SCHEDULE: "Schedule",
    "compare": "Compare",
    "export": "Download",
}
ON_OTHER_TABS = ("small_country",)
"""The cases that What if draws, and that so need no row under the key figures."""


def side(view: View) -> list[Component]:
    """The paper's model is all about technology. Under the horizons it matters less, and is folded away."""
    rows, technology = levers(view, schedule_row(view), schedule_loader(view)), controls.technology(view)
    if view.variant.trades:
        return [rows, controls.horizon(view), controls.assumptions(view, first=technology)]
    return [rows, controls.horizon(view), technology, controls.assumptions(view)]


def content(view: View, results: Results) -> list[Any]:
    tab, outcome = _open_tab(view), results.outcome(view.scenario)
    if not isinstance(outcome, Outcome):
        return [pins.pin_row(view), errors.unsolved(view, outcome)]
    cases = _cases(view, view.scenario) if results.pace == "arriving" else {}
    slow = not all(map(results.is_solved, cases.values()))
    others = results.later("beside", lambda: _beside_rows(results, outcome), slow)
    if tab == "overview" and pulled(view.scenario):
        body = _overview(view, results, outcome)
    else:
        body = [results.later("tab", lambda: _tab(tab, view, results, outcome))]

    def answer() -> list[Any]:
        bar = pins.tab_row(view, TABS, tab, lever_list(view.parameters, view.scenario, 1))
        return [
            pins.pin_row(view),
            summary.answer(view, outcome, others, len(cases)),
            bar,
            *body,
            summary.notes(view, outcome),
        ]

    return results.now(answer) or []


def _open_tab(view: View) -> str:
    """Released links name a tab `costs`. One sector's inputs are on the overview, and the rest with all sectors."""
    options = view.options
    if options.tab == "costs":
        return "overview" if options.sector and not (options.sellers or options.buyers) else "sectors"
    return open_tab(view, TABS)


def _overview(view: View, results: Results, outcome: Outcome) -> list[Any]:
    """The picture of the economy takes a browser long to draw, so it waits for a slider to be let go."""
    code = view.options.sector
    return [
        results.later("economy", lambda: overview.economy_card(view, outcome)),
        results.later("industry", lambda: industry.industry_card(view, outcome, code, benchmarks(results, outcome)))
        if code
        else None,
        results.later("more", lambda: overview.mover_cards(view, outcome), slow=True),
    ]


def beside(results: Results) -> Beside:
    """All the results that this one should not be read without."""
    return _solved(results, cases_beside(results.view.model, results.view.scenario))


def _cases(view: View, scenario: Scenario) -> dict[str, Scenario]:
    return {name: case for name, case in cases_beside(view.model, scenario).items() if name not in ON_OTHER_TABS}


def _solved(results: Results, cases: dict[str, Scenario]) -> Beside:
    return {name: (case, results.outcome(case)) for name, case in cases.items()}


def _beside_rows(results: Results, outcome: Outcome) -> list[Component]:
    view = results.view
    return beside_rows(view, summary.key_figures(outcome), _solved(results, _cases(view, view.scenario)))


def benchmarks(results: Results, outcome: Outcome) -> dict[str, Outcome | ccge.CcgeError]:
    """The scenario under its own technology, and under those that an industry's inputs are compared with."""
    names = dict.fromkeys([str(outcome.scenario.technology), *industry.BENCHMARKS])
    return {name: results.outcome(replace(results.view.scenario, technology=name)) for name in names}


def explanation(results: Results, outcome: Outcome) -> Explanation:
    return results.cached(results.key("explain", outcome.scenario), lambda: ccge.explain(outcome))


def _against_trade(results: Results, outcome: Outcome) -> str:
    """Why an answer with trade held fixed differs from that of the long run."""
    case = None if outcome.variant.trades else _cases(results.view, outcome.scenario).get("long")
    if case is None or not isinstance(other := results.outcome(case), Outcome):
        return ""
    reason = why_they_differ(results.view.parameters, outcome.scenario, outcome.welfare_gain, other.welfare_gain)
    return f"The paper's model against the long run: {reason}"


def _compare(view: View, results: Results) -> Component:
    cases = [(pin, results.outcome(pin.scenario)) for pin in pins.with_present(view)]
    others = [_cases(view, pin.scenario) if isinstance(each, Outcome) else {} for pin, each in cases]
    answers = [{name: case for name, case in each.items() if name == "retaliation"} for each in others]
    return compare(view, cases, [_solved(results, each) for each in answers])


def _tab(tab: str, view: View, results: Results, outcome: Outcome) -> Component | None:
    model, scenario = view.model, outcome.scenario
    if tab == "compare":
        return _compare(view, results)
    if tab == "export":
        return export(view, scenario)
    if tab == SCHEDULE:
        return schedule_card(view, results.services.uploads.policy, "sectors")
    if tab == "sectors":
        return all_sectors(view, outcome)
    if not pulled(scenario):
        return None
    if tab == "whopays":
        return who_pays(view, outcome)
    if tab == "why":
        rounds = ccge.price_rounds(outcome)
        return why(view, outcome, explanation(results, outcome), rounds, _against_trade(results, outcome))
    curve = results.cached(
        results.key("curve", scenario), lambda: curves(view.parameters, scenario, results.compared())
    )
    varied = results.cached(results.key("sensitivity", scenario), lambda: ccge.sensitivity(model, scenario))
    return what_if(view, outcome, curve, varied, results.by_technology())
