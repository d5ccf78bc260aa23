"""From a link to a View. Nothing in a link is trusted, and a bad part never spoils the rest."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qs

from pydantic import ValidationError

from callbacks.services import Services
from ccge import CcgeError, Model, Scenario, ScenarioError
from ccge.analysis.effectiveness import checked_injection
from ccge.common.checks import finite
from ccge.common.text import excerpt
from ccge.equilibrium import Levers, economy_of, target_of
from ccge.levers import LEVERS
from ccge.outcome import parameters_of
from ccge.parameters.bundled import COUNTRIES, DEFAULT
from ccge.parameters.estimated import Parameters
from ccge.scenario import closure_of, pulled
from layouts.presets import OIL_PRICE, opening, presets
from layouts.view import (
    HASH_DIGITS,
    LEVER_KEYS,
    MOST_NAME,
    MOST_PINS,
    MOST_SHOCKS,
    SCENARIO_KEYS,
    SETTINGS,
    Options,
    Params,
    Pin,
    View,
    lever_params,
    variant_params,
)
from layouts.wording import target_name

MOST_CHARACTERS = 30_000
FORM_KEYS: tuple[str, ...] = ("upload", "row", "column", "labor", "capital", "periods", "years", "merge", "estimate")
FORM_KEYS += ("sheet", "year", "labor_share", "title", "currency", "unit")
_KNOWN = {"model", "carry", "hash", "pin", *SCENARIO_KEYS, *Options.model_fields, *FORM_KEYS}
_SWITCH = {"1": True, "true": True, "0": False, "false": False}
_ADDED_BY_OTHERS = re.compile(r"utm_\w+|\w*clid")


def parse(link: Any, services: Services) -> View:
    """`link` is a path and query, without the URL prefix."""
    problems = _Problems()
    if not isinstance(link, str) or len(link) > MOST_CHARACTERS:
        problems.append(f"The link is longer than {MOST_CHARACTERS:,} characters. Use fewer shocks or pins.")
        link = "/"
    path, _, query = link.encode(errors="replace").decode().partition("?")
    page, params = path.strip("./"), parse_qs(query, keep_blank_values=True)
    for key in params:
        if key not in _KNOWN and not _ADDED_BY_OTHERS.fullmatch(key):
            problems.append(
                f"The link has a part called '{excerpt(key)}', which means nothing here. Check its spelling."
            )

    name, earlier = params.get("model", [DEFAULT])[-1], params.get("carry", [None])[-1]
    if page == "countries" and name not in COUNTRIES:  # Only they share one list of sectors.
        name, earlier = "wiod-jpn" if name.startswith("japan") else "wiod-usa", earlier or name
    model = problems.attempt(services.models.get, name)
    if model is None:
        return View(page, DEFAULT, *_opening(services), problems=tuple(problems))
    if earlier is not None:
        return replace(_carried(page, params, name, earlier, services), problems=tuple(problems))
    return _view(page, params, name, model, problems)


def _view(page: str, params: Params, name: str, model: Model, problems: "_Problems") -> View:
    parameters = parameters_of(model)
    if params.keys() & LEVER_KEYS:
        start = _levers(params, parameters, problems)
    else:
        start = opening(name, parameters, afresh=not page and not params.keys() & SCENARIO_KEYS)
    quoted = params.get("hash", [model.hash[:HASH_DIGITS]])[-1]
    if not re.fullmatch(r"[0-9a-f]{6,64}", quoted):
        problems.append(f"The link's model hash, '{excerpt(quoted)}', is cut short or mistyped.")
        quoted = model.hash[:HASH_DIGITS]
    return View(
        page=page,
        model_name=name,
        model=model,
        scenario=_with_settings(start, params, parameters, problems),
        hash=quoted,
        pins=_pins(params.get("pin", []), parameters, problems),
        options=_options(params, parameters, problems),
        form={key: params[key] for key in FORM_KEYS if key in params and page == "upload"},
        problems=tuple(problems),
    )


class _Problems(list[str]):
    def attempt(self, action: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        """The action's result, or None with its error noted."""
        try:
            return action(*arguments, **keywords)
        except CcgeError as error:
            self.append(str(error))
            return None


def _opening(services: Services) -> tuple[Model, Scenario, str]:
    model = services.models.get(DEFAULT)
    return model, opening(DEFAULT, parameters_of(model), afresh=True), model.hash[:HASH_DIGITS]


def _carried(page: str, params: Params, name: str, earlier: str, services: Services) -> View:
    """As much of another economy's view as fits this one. A preset becomes its namesake here."""
    model, lost = services.models.get(name), _Problems()
    kept = {key: values for key, values in params.items() if key not in ("hash", "injection")}
    offered, title = presets(name, parameters_of(model)), None
    if before := _Problems().attempt(services.models.get, earlier):
        known = {title: lever_params(each) for title, each in presets(earlier, parameters_of(before)).items()}
        levers = lever_params(_view(page, kept, earlier, before, _Problems()).scenario)
        title = next((title for title in known if known[title] == levers), None)
        if page == "countries" and earlier not in COUNTRIES and title == next(iter(known)):
            title, kept = OIL_PRICE, kept | {"closure": [], "horizon": []}  # The visitor has asked nothing yet.
    if title in offered:
        kept |= lever_params(offered[title])
    if kept.get("investment") == ["euler"]:  # It may be wild here.
        del kept["investment"]
    view = _view(page, kept, name, model, lost)
    if lost and not pulled(view.scenario):
        title = OIL_PRICE if page == "countries" else next(iter(offered))
        view = _view(
            page, kept | lever_params(offered[title]) | variant_params(offered[title]), name, model, _Problems()
        )
        return replace(view, note=f"The last scenario doesn't fit these sectors, so this is the example “{title}”.")
    return replace(view, note=f"Part of the last scenario doesn't fit, and was left out. {lost[0]}" if lost else "")


def _levers(params: Params, parameters: Parameters, problems: _Problems) -> Scenario:
    """A known key with a bad size stays, at 0, so that its slider is there to correct it."""

    def checked(**levers: Any) -> Scenario:
        scenario = Scenario(**levers)
        Levers.of(parameters, scenario)
        if closure_of(scenario) == "open":
            economy_of(parameters, replace(scenario, technology="cobb-douglas"))
        return scenario

    found: dict[str, dict[str, float]] = {name: {} for name in LEVERS}
    entries = [(name, text) for name, lever in LEVERS.items() for text in params.get(lever.key, []) if text]
    if len(entries) > MOST_SHOCKS:
        problems.append(f"A scenario here can have {MOST_SHOCKS} shocks. Shock a whole group, or use the ccge command.")
    for name, text in entries[:MOST_SHOCKS]:
        key, colon, size = text.rpartition(":")
        if not colon:
            problems.append(
                f"The {LEVERS[name].key} '{excerpt(text)}' should be a code, a colon and a percentage, as in "
                "211000:-20."
            )
        elif problems.attempt(checked, **{name: {key: 0}}):
            key, label = target_of(parameters, name, key).key, target_name(parameters, name, key)
            if key in found[name]:
                problems.append(f"The link gives the {LEVERS[name].noun} '{label}' twice. Give it one size.")
            else:
                sized = problems.attempt(Scenario, **{name: {label: size}})
                found[name][key] = getattr(sized, name)[label] if sized else 0.0
    whole = problems.attempt(checked, **found)
    return whole or checked(**found | {"partner_tariffs": dict.fromkeys(found["partner_tariffs"], 0.0)})


def _with_settings(scenario: Scenario, params: Params, parameters: Parameters, problems: _Problems) -> Scenario:
    def supported(name: str, text: str) -> Scenario:
        changes: dict[str, Any] = {name: _SWITCH.get(text.lower(), text) if name == "small_country" else text}
        changed = replace(scenario, **changes)
        economy_of(parameters, changed)
        return changed

    for name in sorted(SETTINGS, key=lambda name: name == "investment"):  # Whether euler holds depends on the rates.
        if text := _last(params, name):
            scenario = problems.attempt(supported, name, text) or scenario
    return scenario


def _pins(texts: list[str], parameters: Parameters, problems: _Problems) -> tuple[Pin, ...]:
    if len(texts) > MOST_PINS:
        problems.append(f"A link can carry {MOST_PINS} pins, and this one has {len(texts)}.")
    pins = []
    for position, text in enumerate(texts[:MOST_PINS], 1):
        params, own = parse_qs(text, keep_blank_values=True), _Problems()
        scenario = _with_settings(_levers(params, parameters, own), params, parameters, own)
        if not params or params.keys() - {"name", *SCENARIO_KEYS}:
            own.append("It is cut short or mistyped.")
        problems += [f"Pin {position}: {problem}" for problem in own]
        if not own:
            pins.append(Pin(excerpt(params.get("name", [""])[-1].strip(), MOST_NAME) or f"Pin {position}", scenario))
    return tuple(pins)


def _options(params: Params, parameters: Parameters, problems: _Problems) -> Options:
    given = {name: params[name][-1] for name in Options.model_fields if _last(params, name)}
    checks: dict[str, Callable[[str], Any]] = {
        "sector": parameters.position,
        "sellers": parameters.group,
        "buyers": parameters.group,
        "through": lambda name: Scenario(technology=name),
        "injection": lambda amount: checked_injection(parameters, finite(amount, "The injection")),
    }

    def checked(name: str, text: str) -> bool:
        checks.get(name, str)(text)
        try:
            Options.model_validate({name: text})
        except ValidationError as error:
            reason = error.errors()[0]["msg"].replace("Input should", "It should").replace("String should", "It should")
            raise ScenarioError(f"The setting '{name}' can't be '{excerpt(text)}'. {reason}.") from None
        return True

    return Options.model_validate({name: text for name, text in given.items() if problems.attempt(checked, name, text)})


def _last(params: Params, name: str) -> str:
    return (params.get(name) or [""])[-1]
