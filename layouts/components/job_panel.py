"""The card that stands in for long work while it runs. A page holds at most one."""

from dash import dcc, html
from dash.development.base_component import Component

PANEL = "job-panel"
REQUEST = "job-request"
LABEL = "job-label"
VIEW = "job-view"
PROGRESS = "job-progress"
CANCEL = "job-cancel"
AGAIN = "job-again"
SILENCE = "job-silence"
LOST = "job-lost"
TICKET = "job-ticket"
SHOWN = "job-shown"

SILENCE_TICK_MILLISECONDS = 1500
SHOWN_TICK_MILLISECONDS = 3000


def job_panel(request: str, label: str) -> Component:
    """Starts the job for `request` as soon as it is on the page, and gives way to the job's result."""
    return html.Div(fresh_run(request, label), id=PANEL)


def fresh_run(request: str, label: str) -> list[Component]:
    """The contents of a panel whose job is yet to start. Cancel is enabled once there is a job to cancel."""
    card = html.Div(
        [
            html.P(label, role="status"),
            html.Progress(id=PROGRESS, max="1", **{"aria-label": label}),  # type: ignore[arg-type]
            html.Button("Cancel", id=CANCEL, className="button", disabled=True),
            dcc.Interval(SILENCE, interval=SILENCE_TICK_MILLISECONDS),
            dcc.Interval(SHOWN, interval=SHOWN_TICK_MILLISECONDS),
            dcc.Store(TICKET),
            dcc.Store(
                LOST, data=job_failure("The server has stopped answering. It may be restarting.").to_plotly_json()
            ),
        ],
        className="card job",
    )
    return [dcc.Store(REQUEST, data=request), dcc.Store(LABEL, data=label), html.Div(card, id=VIEW)]


def job_failure(message: str) -> Component:
    return html.Div(
        [
            html.P(message, className="notice error", role="alert"),
            html.Button("Run again", id=AGAIN, className="button"),
        ],
        className="card job",
    )
