"""Files that a link downloads. They take the same query as the pages."""

import io

from dash import Dash
from flask import Response, abort, request, send_file

from callbacks.links import parse
from callbacks.pages import world
from callbacks.pages.scenario import benchmarks, beside, explanation
from callbacks.results import Results, solved
from callbacks.services import Services
from ccge import CcgeError, ScenarioError
from ccge.common.time_limit import time_limit
from ccge.scenario import pulled
from ccge.tables.template import template_workbook
from ccge.world import either_to_bytes
from layouts.components import schedule
from layouts.components.spreadsheet import to_csv
from layouts.pages.scenario import overview
from layouts.pages.scenario.industry import input_shifts
from layouts.pages.scenario.jobs import jobs_charts
from layouts.pages.scenario.report import report
from layouts.pages.scenario.sectors import cost_shares
from layouts.pages.scenario.what_if import technologies
from layouts.pages.scenario.who_pays import who_pays_charts
from layouts.pages.scenario.why import why_charts
from layouts.pages.scenario.workbook import workbook
from layouts.pages.world import downloads as world_files


def register_downloads(app: Dash, services: Services, seconds: float) -> None:
    @app.server.get("/download/<name>")
    def download(name: str) -> Response:
        if name not in FILES:
            abort(404, f"There is no such file. There are {', '.join(FILES)}.")
        try:
            view = parse("/?" + request.query_string.decode(errors="replace"), services)
            if view.problems:
                raise ScenarioError(view.problems[0])
            with time_limit(seconds):
                data = FILES[name](Results(services, view))
        except CcgeError as error:
            abort(400, str(error))
        return send_file(io.BytesIO(data), as_attachment=True, download_name=name)


def _workbook(results: Results) -> bytes:
    if results.view.world:
        linked = solved(results.world_outcome(results.view.world, results.view.scenario))
        return world_files.workbook(results.view, linked, world.beside(results))
    outcome = solved(results.outcome(results.view.scenario))
    return workbook(results.view, outcome, beside(results), explanation(results, outcome))


def _report(results: Results) -> bytes:
    if results.view.world:
        linked = solved(results.world_outcome(results.view.world, results.view.scenario))
        return world_files.report(results.view, linked, world.beside(results)).encode()
    view, outcome = results.view, solved(results.outcome(results.view.scenario))
    charts = []
    if pulled(view.scenario):
        code = view.options.sector or overview.focus(view, outcome)
        made = view.parameters.produced[view.parameters.position(code)]
        charts = [
            overview.whole_economy(view, outcome),
            overview.prices(view, outcome),
            *(overview.movers(view, outcome, flow) for flow in overview.flows_of(view, outcome)),
            *([input_shifts(view, code, benchmarks(results, outcome))] if made else []),
            *jobs_charts(view, outcome),
            *who_pays_charts(view, outcome),
            *why_charts(view, outcome, explanation(results, outcome)),
            technologies(view, outcome, results.by_technology()),
            *filter(None, [cost_shares(view, outcome)]),
        ]
    return report(view, outcome, beside(results), charts).encode()


def _schedule(results: Results) -> bytes:
    if (table := schedule.schedule_table(results.view, by_key=True)).empty:
        raise ScenarioError("This link has no tariff schedule.")
    return to_csv(table).encode("utf-8-sig")


FILES = {
    schedule.FILE: _schedule,
    "scenario.xlsx": _workbook,
    "report.html": _report,
    "economy.ccge": lambda results: either_to_bytes(results.view.source),
    "template.xlsx": lambda results: template_workbook(),
}
