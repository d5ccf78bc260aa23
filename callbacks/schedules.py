"""Takes the tariff schedule that assets/schedule.js sends, and deletes one. Each answer says which link to open."""

from dataclasses import replace
from typing import Any

from dash import Dash
from flask import Response, abort, jsonify, request

from callbacks.link_scenarios import spelled
from callbacks.links import parse
from callbacks.services import Services
from callbacks.services.schedules import MOST_RATES, store_schedule, stored_schedule
from ccge import CcgeError, Scenario, ScenarioError
from ccge.common.text import excerpt
from ccge.common.time_limit import time_limit
from ccge.parameters.bundled import WORLD
from ccge.reading.schedule import FractionsError, schedule_from_bytes
from layouts.components.schedule import MOST_BYTES
from layouts.shorthand import SCHEDULE, schedule_of, typed_rows, unanswered
from layouts.view import View, lever_params

ANSWERS = {"fractions": "Fractions: 0.1 means 10%", "percent": "Percent: 0.1 means 0.1%"}


def register_schedules(app: Dash, services: Services, seconds: float) -> None:
    """Another site's page can't send either method without asking first, which this server never allows."""

    @app.server.put("/_schedule")
    def take() -> Response:
        file = request.files.get("file") or abort(400, "The file did not arrive. Drop it again.")
        data, name = file.read(MOST_BYTES + 1), excerpt(file.filename or "The schedule", 100)
        try:
            with time_limit(seconds):
                rates = _read(data, name, request.form.get("rates") or None)
                return jsonify(_stored(services, parse(request.form.get("link"), services), name, rates))
        except FractionsError as question:
            return jsonify(question=str(question), answers=ANSWERS)
        except CcgeError as error:
            abort(400, str(error))

    @app.server.delete("/_schedule")
    def forget() -> Response:
        token, view = request.form.get("token", ""), parse(request.form.get("link"), services)
        try:
            stored_schedule(services.uploads, token)
            services.uploads.delete(token)
        except CcgeError as error:
            abort(400, str(error))
        pins = [pin for pin in view.pins if not (own := schedule_of(pin.scenario)) or own.token != token]
        return jsonify(link=replace(view, scenario=typed_rows(view.scenario), pins=tuple(pins)).link(patch={"tab": []}))


def _read(data: bytes, name: str, meant: str | None) -> dict[str, float]:
    if len(data) > MOST_BYTES:
        raise ScenarioError(f"{name} is larger than {MOST_BYTES / 1e6:g} MB, which is the limit here.")
    rates = schedule_from_bytes(data, name, rates=meant)
    if len(rates) > MOST_RATES:
        raise ScenarioError(
            f"{name} has {len(rates):,} rates, and the page takes {MOST_RATES:,}. Name blocs, groups or all where the "
            "rates are alike, or give it to the ccge command, which has no limit."
        )
    return rates


def _stored(services: Services, view: View, name: str, rates: dict[str, float]) -> dict[str, Any]:
    """A first schedule takes the place of the tariff rows, which would blur it. One with importers opens the world."""
    scenario = Scenario(tariffs=rates)
    try:
        spelled(view.source, scenario)
    except ScenarioError:
        if view.world or not all(key.count("/") >= 2 for key in rates):
            raise
        view = parse(f"/{WORLD}?shock=", services)
        spelled(view.source, scenario)
    typed, toast = typed_rows(view.scenario), f"{name} has {len(rates):,} rate{'s' * (len(rates) > 1)}."
    if not schedule_of(unanswered(view.scenario)) and (typed.tariffs or typed.partner_tariffs):
        typed = replace(typed, tariffs={}, partner_tariffs={})
        toast += " It takes the place of the tariff rows. Back restores them."
    patch = lever_params(typed) | {SCHEDULE: [f"{store_schedule(services.uploads, name, rates)}:100"]}
    patch["shock"] = list(filter(None, patch["shock"]))
    patch |= {"closure": [], "investment": [], "horizon": [view.scenario.horizon or "long"]}
    return {"link": view.link(patch=patch), "toast": toast}
