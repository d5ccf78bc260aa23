"""From a link to a View. Nothing in a link is trusted, and a bad part never spoils the rest."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, cast
from urllib.parse import parse_qs

from pydantic import ValidationError

from callbacks.link_scenarios import Problems, ScenarioReader, last
from callbacks.services import Services
from ccge import Model, Scenario, ScenarioError, World
from ccge.analysis.effectiveness import checked_injection
from ccge.common.checks import finite
from ccge.common.text import excerpt
from ccge.equilibrium import Keys
from ccge.levers import LEVERS
from ccge.outcome import parameters_of
from ccge.parameters.bundled import COUNTRIES, DEFAULT, WORLD
from ccge.parameters.estimated import Parameters
from ccge.scenario import pulled
from ccge.world_outcome import world_of
from layouts.components.picker import country_code
from layouts.pages.world.examples import examples
from layouts.presets import OIL_PRICE, opening, presets
from layouts.view import (
    HASH_DIGITS,
    LEVER_KEYS,
    MOST_NAME,
    MOST_PINS,
    SCENARIO_KEYS,
    Options,
    Params,
    Pin,
    View,
    lever_params,
    variant_params,
)

MOST_CHARACTERS = 30_000
FORM_KEYS: tuple[str, ...] = ("upload", "row", "column", "labor", "capital", "periods", "years", "merge", "estimate")
FORM_KEYS += ("sheet", "year", "labor_share", "title", "currency", "unit", "mark", "shown", "accept")
_KNOWN = {"model", "carry", "hash", "pin", *SCENARIO_KEYS, *Options.model_fields, *FORM_KEYS}
_ADDED_BY_OTHERS = re.compile(r"utm_\w+|\w*clid")


def parse(link: Any, services: Services) -> View:
    """`link` is a path and query, without the URL prefix."""
    problems = Problems()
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

    name, earlier = params.get("model", [WORLD if page == WORLD else DEFAULT])[-1], params.get("carry", [None])[-1]
    if page == "countries" and name not in COUNTRIES:  # Only they share one list of sectors.
        older = f"wiod-{country_code(name)}"
        name, earlier = older if older in COUNTRIES else "wiod-usa", earlier or name
    model = problems.attempt(services.models.get, name)
    if model is None:
        return replace(_afresh(page, {}, services), problems=tuple(problems))
    if isinstance(model, World) and (page == "" or earlier is not None):
        page = WORLD
    if page != "upload" and isinstance(model, World) != (page == WORLD):
        view = _afresh(page, params, services, name)
    elif earlier is None:
        return _view(page, params, name, services, problems)
    elif isinstance(model, World) or isinstance(Problems().attempt(services.models.get, earlier), World):
        view = _view(page, _without_scenario(params, earlier if name == WORLD else ""), name, services, problems)
    else:
        view = _carried(page, params, name, earlier, services)
    return replace(view, problems=tuple(problems))


def _view(page: str, params: Params, name: str, services: Services, problems: Problems) -> View:
    source = services.models.get(name)
    example = None if params.keys() & LEVER_KEYS else _example(page, params, name, source)
    scenario = ScenarioReader(source, services.uploads, problems).read(params, example)
    quoted = params.get("hash", [source.hash[:HASH_DIGITS]])[-1]
    if not re.fullmatch(r"[0-9a-f]{6,64}", quoted):
        problems.append(f"The link's model hash, '{excerpt(quoted)}', is cut short or mistyped.")
        quoted = source.hash[:HASH_DIGITS]
    if isinstance(source, World):
        chosen = last(params, "country") and problems.attempt(Keys(world_of(source)).country, last(params, "country"))
        params = params | {"country": [chosen.key] if chosen else []}
        country = chosen.key if chosen else _leading_country(source, scenario)
        world, model = source, source.country(country)
    else:
        world, model, country = None, source, ""
    return View(
        page=page,
        model_name=name,
        model=model,
        scenario=scenario,
        hash=quoted,
        pins=_pins(params.get("pin", []), source, services, problems),
        options=_options(params, parameters_of(model), problems),
        form={key: params[key] for key in FORM_KEYS if key in params and page == "upload"},
        problems=tuple(problems),
        world=world,
        country=country,
    )


def _example(page: str, params: Params, name: str, source: Model | World) -> Scenario:
    if isinstance(source, World):
        return next(iter(examples(name, source).values()))
    return opening(name, parameters_of(source), afresh=not page and not params.keys() & SCENARIO_KEYS)


def _leading_country(world: World, scenario: Scenario) -> str:
    """The one that pulls the first lever: the largest, if that is a bloc's."""
    gdp = world.countries["gdp"]
    for name in LEVERS:
        for key in getattr(scenario, name):
            return str(gdp.iloc[Keys(world_of(world)).target(name, key).country.members].idxmax())
    return str(gdp.idxmax())


def _afresh(page: str, params: Params, services: Services, earlier: str = "") -> View:
    """A page's own opening view. A world and one economy have no scenario in common."""
    name = WORLD if page == WORLD else DEFAULT
    return _view(page, _without_scenario(params, earlier), name, services, Problems())


def _without_scenario(params: Params, earlier: str) -> Params:
    """The bundled world opens on the country that the `earlier` economy is of."""
    return {"present": params.get("present", []), "country": [country_code(earlier).upper()]}


def _carried(page: str, params: Params, name: str, earlier: str, services: Services) -> View:
    """As much of another economy's view as fits this one. A preset becomes its namesake here."""
    model, lost = cast(Model, services.models.get(name)), Problems()
    kept = {key: values for key, values in params.items() if key not in ("hash", "injection")}
    offered, title = presets(name, parameters_of(model)), None
    if before := Problems().attempt(services.models.get, earlier):
        known = {title: lever_params(each) for title, each in presets(earlier, parameters_of(before)).items()}
        levers = lever_params(_view(page, kept, earlier, services, Problems()).scenario)
        title = next((title for title in known if known[title] == levers), None)
        if page == "countries" and earlier not in COUNTRIES and title == next(iter(known)):
            title = OIL_PRICE  # The visitor has asked nothing yet.
            kept |= {"closure": []} if "horizon" in kept else variant_params(offered[title])
    if title in offered:
        kept |= lever_params(offered[title])
    if kept.get("investment") == ["euler"]:  # It may be wild here.
        del kept["investment"]
    view = _view(page, kept, name, services, lost)
    if lost and not pulled(view.scenario):
        title = OIL_PRICE if page == "countries" else next(iter(offered))
        view = _view(
            page, kept | lever_params(offered[title]) | variant_params(offered[title]), name, services, Problems()
        )
        return replace(view, note=f"The last scenario doesn't fit these sectors, so this is the example “{title}”.")
    return replace(view, note=f"Part of the last scenario doesn't fit, and was left out. {lost[0]}" if lost else "")


def _pins(texts: list[str], source: Model | World, services: Services, problems: Problems) -> tuple[Pin, ...]:
    if len(texts) > MOST_PINS:
        problems.append(f"A link can carry {MOST_PINS} pins, and this one has {len(texts)}.")
    pins = []
    for position, text in enumerate(texts[:MOST_PINS], 1):
        params, own = parse_qs(text, keep_blank_values=True), Problems()
        scenario = ScenarioReader(source, services.uploads, own).read(params)
        if not params or params.keys() - {"name", *SCENARIO_KEYS}:
            own.append("It is cut short or mistyped.")
        problems += [f"Pin {position}: {problem}" for problem in own]
        if not own:
            pins.append(Pin(excerpt(params.get("name", [""])[-1].strip(), MOST_NAME) or f"Pin {position}", scenario))
    return tuple(pins)


def _options(params: Params, parameters: Parameters, problems: Problems) -> Options:
    given = {name: params[name][-1] for name in Options.model_fields if last(params, name)}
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
