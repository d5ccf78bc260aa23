"""A small app on the real plumbing, whose jobs the tests can watch and hold up.

A job's request is JSON with a `folder`, a `name` and perhaps an `upload`. The computation appends its process id to
`NAME.runs` there, reports a quarter done, and goes on until the file `NAME.go` exists.
"""

import json
import os
import time
from functools import partial
from pathlib import Path

from dash import Input, Output, dcc, html

from callbacks.jobs import SCHEDULER, register_jobs
from callbacks.services import Services, read_settings
from callbacks.services.cache import owned_key
from callbacks.services.web import empty_app
from ccge.common.errors import ScenarioError
from layouts.components.job_panel import job_panel


class Work:
    """The test's side of one computation."""

    def __init__(self, folder, name):
        self.folder, self.name = Path(folder), name

    def request(self, **extra):
        return json.dumps({"folder": str(self.folder), "name": self.name, **extra})

    @property
    def runs(self):
        path = self.folder / f"{self.name}.runs"
        return [int(pid) for pid in path.read_text().split()] if path.exists() else []

    def finish(self):
        (self.folder / f"{self.name}.go").touch()
        return self

    def compute(self, progress):
        with (self.folder / f"{self.name}.runs").open("a") as file:
            file.write(f"{os.getpid()}\n")
        deadline = time.monotonic() + 90
        while not (self.folder / f"{self.name}.go").exists():
            assert time.monotonic() < deadline, "the test never let the job finish"
            progress(1, 4)
            time.sleep(0.01)
        return f"{self.name} done"


def key(request):
    if not request.startswith("{"):
        raise ScenarioError("That is no request.")
    return owned_key(json.loads(request).get("upload", ""), json.loads(request)["name"])


def run(services, signature, request, progress):
    asked = json.loads(request)
    if asked.get("error") == "exit":
        os._exit(3)
    if "error" in asked:
        raise (ScenarioError if asked["error"] == "plain" else RuntimeError)("Labor runs out.")
    text = services.cache.fetch(key(request), lambda: Work(asked["folder"], asked["name"]).compute(progress))
    if "then" in asked:
        text = Work(asked["folder"], asked["then"]).compute(progress)
    return html.P(text + asked.get("view", "") + signature, id="result")


def toy_app(settings, signature=""):
    services = Services(settings)
    app = empty_app(services)
    app.layout = html.Div([dcc.Store("route"), html.Div(id="content")])

    @app.callback(Output("content", "children"), Input("route", "data"))
    def show(route):
        return html.Div([html.H1("Job"), job_panel(route, "Working")]) if route else html.P("No job", id="idle")

    register_jobs(app, services, key, partial(run, services, signature))
    return app


def __getattr__(name):
    if name == "server":
        return toy_app(read_settings()).server
    if name == "worker":
        return toy_app(read_settings()).server.extensions[SCHEDULER].queue.celery
    raise AttributeError(name)
