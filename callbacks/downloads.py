"""Files that a link downloads. They take the same query as the pages."""

import io

from dash import Dash
from flask import Response, abort, request, send_file

from callbacks.links import parse
from callbacks.pages.scenario import beside, explanation
from callbacks.results import Results, solved
from callbacks.services import Services
from ccge import CcgeError, ScenarioError
from ccge.common.time_limit import time_limit
from ccge.model import to_bytes
from ccge.scenario import pulled
from ccge.tables.template import template_workbook
from layouts.pages.scenario import overview, transformation, why
from layouts.pages.scenario.report import report
from layouts.pages.scenario.who_pays import who_pays_charts
from layouts.pages.scenario.workbook import workbook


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
    outcome = solved(results.outcome(results.view.scenario))
    return workbook(results.view, outcome, beside(results), explanation(results, outcome))


def _report(results: Results) -> bytes:
    view, outcome = results.view, solved(results.outcome(results.view.scenario))
    charts = []
    if pulled(view.scenario):
        heatmap, _, mix = transformation.cost_charts(view, outcome)
        charts = [
            *overview.first_charts(view, outcome),
            *overview.more_charts(view, outcome, results.by_technology()),
            *who_pays_charts(view, outcome),
            *why.split_charts(view, outcome, explanation(results, outcome)),
            *filter(None, [heatmap, mix]),
        ]
    return report(view, outcome, beside(results), list({chart.name: chart for chart in charts}.values())).encode()


FILES = {
    "scenario.xlsx": _workbook,
    "report.html": _report,
    "economy.ccge": lambda results: to_bytes(results.view.model),
    "template.xlsx": lambda results: template_workbook(),
}
