"""The routes by which assets/jobs.js starts, follows and cancels the job of a job panel."""

import json
import logging
from collections.abc import Callable

from dash import ClientsideFunction, Dash, Input, Output, State
from flask import Response, request
from plotly.io.json import to_json_plotly

from callbacks.services import Services
from callbacks.services.jobs import records
from callbacks.services.jobs.records import Ending, Run
from callbacks.services.jobs.scheduler import Scheduler
from layouts.components import job_panel as panel

log = logging.getLogger(__name__)

SCHEDULER = "ccge.scheduler"
"""Where the Flask app's extensions hold the scheduler, whose Celery app a worker needs."""


def register_jobs(app: Dash, services: Services, key: Callable[[str], str], run: Run) -> None:
    """Make `job_panel(request, label)` show `run(request, progress)`.

    Requests with the same `key` never run at the same time. If the cache holds a value under that very key, `run`
    is first tried in the server, and given up there if it reports progress. Otherwise it is pickled for another
    process, so it must be a module's function or a `partial` of one, which may be given `services`.
    """
    scheduler = app.server.extensions[SCHEDULER] = Scheduler(services, key, run)
    cards = State(panel.VIEW, "children"), State(panel.LOST, "data")
    follow = ClientsideFunction("ccge", "followJob")
    app.clientside_callback(follow, Output(panel.VIEW, "children"), Input(panel.REQUEST, "data"), *cards)

    def act(action: str, ticket: str, asked: str) -> str | records.State:
        if action == "cancel":
            scheduler.cancel(ticket)
            return records.CANCELLED
        return scheduler.start(asked, earlier=ticket) if action == "start" else scheduler.poll(ticket)

    @app.server.post("/_job/<any(start, poll, cancel):action>")
    def job(action: str) -> Response:
        """It answers with a `ticket`, with `progress`, or with the `view` that takes the panel's place.

        The ticket is a header, which stays out of access logs, and which no other site's page can send.
        """
        ticket, asked = request.headers["Job-Ticket"], request.get_data(as_text=True)
        try:
            state = act(action, ticket, asked)
        except Exception as error:
            log.error("A job can't be run: %r", error)
            state = records.UNAVAILABLE
        if isinstance(state, Ending):
            view = state.component or to_json_plotly(panel.job_failure(str(state.message)))
            return Response(f'{{"view": {view}}}', mimetype="application/json")
        answer = {"ticket": state} if isinstance(state, str) else {"progress": state and state.share_done}
        return Response(json.dumps(answer), mimetype="application/json")
