"""The World page. The answer takes one solve, and the cases beside it come later."""

from dataclasses import replace
from typing import Any

from dash.development.base_component import Component

from callbacks.results import Results
from ccge import Scenario, ScenarioError, World
from ccge.analysis.beside import cases_beside
from ccge.scenario import pulled
from ccge.world_outcome import WorldOutcome, world_of
from layouts.components import errors
from layouts.components.schedule import schedule_card
from layouts.components.widgets import open_tab
from layouts.pages.scenario import pins
from layouts.pages.scenario.export import export
from layouts.pages.world import charts, summary, tables
from layouts.pages.world.rows import rows_panel
from layouts.pages.world.wording import in_brief
from layouts.shorthand import SCHEDULE, answers_of, unanswered, with_answers
from layouts.view import View

TABS = {
    "map": "Map",
    "figures": "All the figures",
    "tariffs": "Tariffs paid",
    SCHEDULE: "Schedule",
    "compare": "Compare",
    "export": "Download",
}


def side(view: View) -> list[Component]:
    return rows_panel(view, _world(view))


def content(view: View, results: Results) -> list[Any]:
    tab, outcome = open_tab(view, TABS), results.world_outcome(_world(view), view.scenario)
    if not isinstance(outcome, WorldOutcome):
        return [pins.pin_row(view), errors.unsolved(view, outcome)]
    others = results.later("beside", lambda: summary.beside_rows(view, outcome, beside(results)), slow=True)
    if tab == "map" and pulled(view.scenario):
        country = results.later("country", lambda: charts.country_cards(view, outcome), slow=True)
        body = [results.now(lambda: charts.map_card(view, outcome)), country]
    else:
        body = [results.later("tab", lambda: _tab(tab, results, outcome))]

    def answer() -> list[Any]:
        bar = pins.tab_row(view, TABS, tab, in_brief(world_of(outcome), view.scenario))
        return [pins.pin_row(view), summary.answer(view, outcome, others), bar, *body, summary.notes(view, outcome)]

    return results.now(answer) or []


def beside(results: Results) -> summary.Beside:
    """The other horizon; and retaliation or, if the scenario has that, the same without it."""
    world, scenario = _world(results.view), results.view.scenario
    plain, cases = unanswered(scenario), dict[str, Scenario]()
    for name, case in cases_beside(world, plain).items():
        if name != "retaliation":
            cases[name] = replace(scenario, horizon=case.horizon)
        elif answers_of(scenario):
            cases["unanswered"] = plain
        else:
            cases[name] = with_answers(plain, case.tariffs)
    return {name: (case, results.world_outcome(world, case)) for name, case in cases.items()}


def _world(view: View) -> World:
    if view.world is None:
        raise ScenarioError("This page takes a world of countries. Choose The world as the economy.")
    return view.world


def _tab(tab: str, results: Results, outcome: WorldOutcome) -> Component | None:
    view = results.view
    if tab == "compare":
        cases = [(pin, results.world_outcome(_world(view), pin.scenario)) for pin in pins.with_present(view)]
        return tables.compare(view, outcome, cases)
    if tab == "export":
        return export(view, outcome.scenario)
    if tab == SCHEDULE:
        return schedule_card(view, results.services.uploads.policy, "tariffs")
    if tab == "tariffs":
        return tables.tariffs_paid(view, outcome)
    return tables.all_figures(view, outcome) if tab == "figures" else None
