"""Wires the job panel to a Dash background callback."""

import json
from collections.abc import Callable
from typing import Any

from dash import Dash, Input, Output, State
from dash.background_callback.managers import BaseBackgroundCallbackManager
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from callbacks.services import Services
from callbacks.services.jobs.records import UNAVAILABLE
from callbacks.services.jobs.scheduler import Scheduler
from ccge.common.aliases import Progress
from layouts.components import job_panel as panel

SCHEDULER = "ccge.scheduler"
"""Where the Flask app's extensions hold the scheduler, whose Celery app a worker needs."""

POLL_MILLISECONDS = 300
NO_TICKET = "none"


def register_jobs(
    app: Dash, services: Services, key: Callable[[str], str], run: Callable[[str, Progress], Component]
) -> None:
    """Make `job_panel(request, label)` show `run(request, progress)`.

    Requests with the same `key` never run at the same time. If the cache holds a value under that very key, `run`
    is first tried in the server, and given up there if it reports progress. Otherwise it is pickled for another
    process, so it must be a module's function or a `partial` of one, which may be given `services`.
    """
    scheduler = app.server.extensions[SCHEDULER] = Scheduler(services, key, run)
    silence, ticket = Output(panel.SILENCE, "n_intervals"), Output(panel.TICKET, "data")

    @app.callback(
        Output(panel.VIEW, "children"),
        Input(panel.REQUEST, "data"),
        background=True,
        manager=JobManager(scheduler),
        interval=POLL_MILLISECONDS,
        progress=[Output(panel.PROGRESS, "value"), Output(panel.CANCEL, "disabled"), silence, ticket],
        cancel=[Input(panel.CANCEL, "n_clicks")],
    )
    def submit(request: str) -> str | None:
        return scheduler.submit(request)

    @app.callback(Input(panel.SHOWN, "n_intervals"), State(panel.TICKET, "data"), prevent_initial_call=True)
    def still_shown(_ticks: int, ticket: Any) -> None:
        if isinstance(ticket, str) and ticket.isascii():
            scheduler.watch(ticket)

    # Dash stops polling for good after one failed request. Each answer resets a timer, so ten ticks mean that it has.
    app.clientside_callback(
        f"(ticks, card) => {{ if (ticks >= 10) dash_clientside.set_props('{panel.VIEW}', {{children: card}}); }}",
        Input(panel.SILENCE, "n_intervals"),
        State(panel.LOST, "data"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output(panel.PANEL, "children"),
        Input(panel.AGAIN, "n_clicks"),
        State(panel.REQUEST, "data"),
        State(panel.LABEL, "data"),
        prevent_initial_call=True,
    )
    def run_again(clicks: int | None, request: str, label: str) -> list[Component]:
        if not clicks:
            raise PreventUpdate
        return panel.fresh_run(request, label)


class JobManager(BaseBackgroundCallbackManager):
    """Dash's background-callback protocol over a Scheduler.

    Dash's own diskcache and Celery managers won't do: they fork the threaded server, start any number of jobs,
    say nothing when one is killed, and mix up the callbacks of two apps in one process.
    """

    def __init__(self, scheduler: Scheduler) -> None:
        # The base class's constructor would enrol this manager in a registry that all apps share.
        self.func_registry: dict[str, Any] = {}
        self._scheduler = scheduler

    def build_cache_key(self, fn: Callable[..., str | None], args: list[str], *_: Any, **__: Any) -> str:
        """The callback only submits the job. Its ticket serves as both of Dash's handles: the key and the job."""
        return fn(*args) or NO_TICKET

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        return key

    def get_progress(self, key: str) -> list[Any]:
        done, total = self._scheduler.progress(key) or (0, 0)
        return [f"{done / total:.3f}" if total > 0 else None, False, 0, key]

    def get_result(self, key: str, job: str | None) -> Any:
        ending = UNAVAILABLE if key == NO_TICKET else self._scheduler.poll(key)
        if ending is None:
            return self.UNDEFINED
        return json.loads(ending.component) if ending.message is None else panel.job_failure(ending.message)

    def job_running(self, job: str) -> bool:
        """Always: Dash would leave the bar on screen for ever, so a dead job is reported by `get_result` instead."""
        return True

    def terminate_job(self, job: str | None) -> None:
        if job and job != NO_TICKET:
            self._scheduler.cancel(job)

    def get_updated_props(self, key: str | None) -> dict[str, Any]:
        return {}
