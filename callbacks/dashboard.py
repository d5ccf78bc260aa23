"""The dashboard's callbacks.

The address is the only state. assets/route.js writes it to the store `route` at every change, which redraws the
content, and to `visit` when the side panel needs redrawing too, which a moving slider must not cause.
"""

import logging
from contextlib import suppress
from functools import partial
from typing import Any

from dash import ALL, MATCH, ClientsideFunction, Dash, Input, Output, State, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from flask import Response, jsonify, request
from plotly.io.json import to_json_plotly

from callbacks.downloads import register_downloads
from callbacks.jobs import register_jobs
from callbacks.links import parse
from callbacks.pages import PAGES
from callbacks.results import NeedsJob, Pace, Results
from callbacks.schedules import register_schedules
from callbacks.search import register_search
from callbacks.services import Services
from callbacks.services.turns import Dropped, Rank, Turns
from callbacks.upload_actions import register_upload_actions
from ccge import CcgeError, ScenarioError
from ccge.common.aliases import Progress
from ccge.common.text import excerpt
from ccge.common.time_limit import time_limit
from layouts.components import errors
from layouts.components.job_panel import job_panel
from layouts.components.picker import picker
from layouts.components.shell import shell
from layouts.components.widgets import attributes, notice
from layouts.view import View

log = logging.getLogger(__name__)

REQUEST_SECONDS = 20


def register_dashboard(app: Dash, services: Services) -> None:
    labels = {path: page.label for path, page in PAGES.items() if page.listed}
    if not services.uploads.enabled:
        del labels["upload"]
    app.layout = shell(labels, [path for path, page in PAGES.items() if page.folded], services.settings.url_prefix)

    turns = Turns(services.settings.threads)

    @app.callback(Output("content", "children"), Input("route", "data"), prevent_initial_call=True)
    def draw_content(link: str) -> Component:
        try:
            with turns.take(Rank.ANSWER, request.environ):
                return content(services, link, "arriving")
        except Dropped:
            raise PreventUpdate from None

    @app.server.post("/_redraw")
    def redraw() -> Response:
        """For assets/redraw.js: a page without the parts that can wait, or one `part`, or with `rest` all of it."""
        link, part = request.get_data(as_text=True), request.args.get("part")
        is_extra = bool(part) or "rest" in request.args
        rank = Rank.ANSWER if not is_extra else Rank.MAIN_PART if "main" in request.args else Rank.OTHER_PART
        try:
            with turns.take(rank, request.environ):
                drawn = _extra(services, link, part) if is_extra else {"page": content(services, link, "following")}
                return Response(to_json_plotly(drawn), mimetype="application/json")
        except Dropped:
            return jsonify(busy=True)

    @app.callback(
        Output("controls", "children"), Output("canonical", "data"), Input("visit", "data"), prevent_initial_call=True
    )
    def draw_controls(visit: dict[str, Any]) -> tuple[list[Any], dict[str, Any]]:
        view = parse(visit.get("link"), services)
        page = PAGES.get(view.page, PAGES[""])
        side = [picker(view, services.models.listed()), *page.side(view)] if page.side else []
        return side, {"count": visit.get("count"), "link": view.link(), "valid": not view.problems}

    def in_browser(function: str, *dependencies: Any, **options: Any) -> None:
        app.clientside_callback(ClientsideFunction("ccge", function), *dependencies, **options)

    later = {"prevent_initial_call": True}
    in_browser("start", Input("app", "id"))
    in_browser("settle", Input("canonical", "data"), **later)
    in_browser("edit", Input({"type": "control", "name": ALL, "key": ALL, "kind": ALL}, "value"), **later)
    in_browser("follow", Input({"type": "chart", "name": ALL}, "clickData"), **later)
    grid = {"type": "grid", "name": MATCH}
    search = Input({"type": "grid-search", "name": MATCH}, "value")
    in_browser("search", Output(grid, "dashGridOptions"), search, State(grid, "dashGridOptions"), **later)

    register_jobs(app, services, partial(job_key, services), partial(job_content, services))
    register_downloads(app, services, REQUEST_SECONDS)
    register_search(app, services)
    register_schedules(app, services, REQUEST_SECONDS)
    register_upload_actions(app, services)


def content(services: Services, link: Any, pace: Pace = "whole") -> Component:
    """Whatever the link, a page or a plain message. `data-route` tells the browser which link this answers."""
    try:
        view = parse(link, services)
        with time_limit(REQUEST_SECONDS):
            children = [errors.bad_link(view)] if view.problems else _page_or_job(Results(services, view, pace=pace))
    except Exception as error:
        children = [_failure(error)]
    return html.Div(children, **attributes(data_route=str(link)))


def _extra(services: Services, link: str, part: str | None) -> dict[str, Any]:
    """One part of a page, or a message in its place. If the page has no such part, all of the page."""
    if part:
        try:
            results = Results(services, _valid_view(services, link), pace="following", only=part)
            with time_limit(REQUEST_SECONDS), suppress(NeedsJob):
                _page(results)
            if part in results.parts:
                return {"part": results.parts[part]}
        except Exception as error:
            return {"part": _failure(error)}
    return {"page": content(services, link)}


def _failure(error: Exception) -> Component:
    if isinstance(error, CcgeError):
        return errors.cannot_show(str(error))
    log.error("A page can't be drawn.", exc_info=error)
    return errors.cannot_show("Something went wrong on the server. Its log has the details.")


def job_key(services: Services, link: str) -> str:
    try:
        _page(Results(services, _valid_view(services, link), probing=True))
    except NeedsJob as needed:
        return needed.key
    raise ScenarioError("This page has no long work to do. Reload it.")


def job_content(services: Services, link: str, progress: Progress) -> Component:
    return html.Div(_page(Results(services, _valid_view(services, link), progress)))


def _valid_view(services: Services, link: str) -> View:
    view = parse(link, services)
    if view.problems:
        raise ScenarioError(view.problems[0])
    return view


def _page_or_job(results: Results) -> list[Any]:
    view = results.view
    try:
        body = _page(results)
    except NeedsJob as needed:
        body = [html.H1(PAGES[view.page].label), job_panel(view.link(), needed.label)]
    return [
        errors.other_parameters(view) if view.other_parameters else None,
        notice(view.note) if view.note else None,
        *body,
    ]


def _page(results: Results) -> list[Any]:
    view = results.view
    if view.page not in PAGES:
        raise ScenarioError(f"There is no page called '{excerpt(view.page)}'. Choose one from the bar above.")
    return PAGES[view.page].content(view, results)
