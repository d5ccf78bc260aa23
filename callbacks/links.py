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
from ccge.equilibrium import economy_of
from ccge.outcome import parameters_of
from ccge.parameters.bundled import DEFAULT
from layouts.presets import presets
from layouts.view import (
    HASH_DIGITS,
    MOST_NAME,
    MOST_PINS,
    MOST_SHOCKS,
    SCENARIO_KEYS,
    SETTINGS,
    Options,
    Params,
    Pin,
    View,
)

MOST_CHARACTERS = 30_000
FORM_KEYS: tuple[str, ...] = ("upload", "row", "column", "labor", "capital", "periods", "years", "merge", "estimate")
FORM_KEYS += ("sheet", "year", "labor_share", "title", "currency", "unit")
_KNOWN = {"model", "hash", "pin", *SCENARIO_KEYS, *Options.model_fields, *FORM_KEYS}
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

    name = params.get("model", [DEFAULT])[-1]
    model = problems.attempt(services.models.get, name)
    if model is None:
        return View(page, DEFAULT, *_opening(services), problems=tuple(problems))
    if "shock" in params or "group" in params:
        start = _shocks(params, model, problems)
    else:
        start = next(iter(presets(name, parameters_of(model)).values()))
    quoted = params.get("hash", [model.hash[:HASH_DIGITS]])[-1]
    if not re.fullmatch(r"[0-9a-f]{6,64}", quoted):
        problems.append(f"The link's model hash, '{excerpt(quoted)}', is cut short or mistyped.")
        quoted = model.hash[:HASH_DIGITS]
    return View(
        page=page,
        model_name=name,
        model=model,
        scenario=_with_settings(start, params, model, problems),
        hash=quoted,
        pins=_pins(params.get("pin", []), model, problems),
        options=_options(params, model, problems),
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
    return model, next(iter(presets(DEFAULT, parameters_of(model)).values())), model.hash[:HASH_DIGITS]


def _shocks(params: Params, model: Model, problems: _Problems) -> Scenario:
    """A known sector with a bad size stays, at 0, so that its slider is there to correct it."""
    found: dict[str, dict[str, float]] = {"shock": {}, "group": {}}
    entries = [(kind, text) for kind in found for text in params.get(kind, []) if text]
    if len(entries) > MOST_SHOCKS:
        problems.append(f"A scenario here can have {MOST_SHOCKS} shocks. Shock a whole group, or use the ccge command.")
    for kind, text in entries[:MOST_SHOCKS]:
        key, colon, size = text.rpartition(":")
        if not colon:
            problems.append(
                f"The shock '{excerpt(text)}' should be a code, a colon and a percentage, as in 211000:-20."
            )
        elif (
            problems.attempt(parameters_of(model).position if kind == "shock" else parameters_of(model).group, key)
            is not None
        ):
            name = parameters_of(model).labels[parameters_of(model).position(key)][1] if kind == "shock" else key
            if key in found[kind]:
                problems.append(f"The link shocks '{name}' twice. Give it one size.")
            elif checked := problems.attempt(Scenario, {name: size}):
                found[kind][key] = checked.shocks[name]
            else:
                found[kind][key] = 0.0
    return Scenario(found["shock"], groups=found["group"])


def _with_settings(scenario: Scenario, params: Params, model: Model, problems: _Problems) -> Scenario:
    def supported(name: str, text: str) -> Scenario:
        changes: dict[str, Any] = {name: text}
        changed = replace(scenario, **changes)
        economy_of(parameters_of(model), changed)
        return changed

    for name in sorted(SETTINGS, key=lambda name: name == "investment"):  # Whether euler holds depends on the rates.
        if text := params.get(name, [""])[-1]:
            scenario = problems.attempt(supported, name, text) or scenario
    return scenario


def _pins(texts: list[str], model: Model, problems: _Problems) -> tuple[Pin, ...]:
    if len(texts) > MOST_PINS:
        problems.append(f"A link can carry {MOST_PINS} pins, and this one has {len(texts)}.")
    pins = []
    for position, text in enumerate(texts[:MOST_PINS], 1):
        params, own = parse_qs(text, keep_blank_values=True), _Problems()
        scenario = _with_settings(_shocks(params, model, own), params, model, own)
        if not params or params.keys() - {"name", *SCENARIO_KEYS}:
            own.append("It is cut short or mistyped.")
        problems += [f"Pin {position}: {problem}" for problem in own]
        if not own:
            pins.append(Pin(excerpt(params.get("name", [""])[-1].strip(), MOST_NAME) or f"Pin {position}", scenario))
    return tuple(pins)


def _options(params: Params, model: Model, problems: _Problems) -> Options:
    given = {name: params[name][-1] for name in Options.model_fields if params.get(name, [""])[-1]}
    checks: dict[str, Callable[[str], Any]] = {
        "sector": parameters_of(model).position,
        "sellers": parameters_of(model).group,
        "buyers": parameters_of(model).group,
        "through": lambda name: Scenario(technology=name),
        "injection": lambda amount: checked_injection(parameters_of(model), finite(amount, "The injection")),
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
