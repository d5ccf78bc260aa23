"""The card that stands in for long work while it runs. A page holds at most one, and assets/jobs.js drives it."""

from dash import dcc, html
from dash.development.base_component import Component

from layouts.components.widgets import attributes

PANEL = "job-panel"
REQUEST = "job-request"
VIEW = "job-view"
PROGRESS = "job-progress"
CANCEL = "job-cancel"
AGAIN = "job-again"
LOST = "job-lost"


def job_panel(request: str, label: str) -> Component:
    """Starts the job for `request` as soon as it is on the page, and gives way to the job's result."""
    card = html.Div(
        [
            html.P(label, role="status"),
            html.Progress(id=PROGRESS, max="1", **attributes(aria_label=label)),
            html.Button("Cancel", id=CANCEL, className="button"),
        ],
        className="card job",
    )
    lost = job_failure("The server has stopped answering. It may be restarting.")
    stores = [dcc.Store(REQUEST, data=request), dcc.Store(LOST, data=lost.to_plotly_json())]
    return html.Div([*stores, html.Div(card, id=VIEW)], id=PANEL, **attributes(data_request=request))


def job_failure(message: str) -> Component:
    return html.Div(
        [
            html.P(message, className="notice error", role="alert"),
            html.Button("Run again", id=AGAIN, className="button"),
        ],
        className="card job",
    )
