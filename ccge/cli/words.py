"""What the command adds to a scenario once it knows the model: everyday words for sectors, and a schedule."""

import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

import typer

from ccge.common.errors import ScenarioError
from ccge.common.text import excerpt, listing
from ccge.equilibrium import Keys, target_of
from ccge.levers import LEVERS
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.scenario import Scenario
from ccge.tables.naming import one_sector
from ccge.world import World
from ccge.world_outcome import world_of

MOST_OFFERED = 8


def with_words(model: Model | World, scenario: Scenario) -> Scenario:
    """The scenario with a code in place of each everyday word, such as cars. It says which, or asks."""
    spelling, levers = _spelling(model), {}
    for name in (name for name, lever in LEVERS.items() if "sector" in lever.scope):
        levers[name] = sizes = dict[str, float]()
        for key, size in getattr(scenario, name).items():
            meant = key if spelling(name, key) else _with_code(model, key)
            if meant in sizes:
                raise ScenarioError(f"The {LEVERS[name].noun} '{excerpt(meant)}' is given twice. Give it one size.")
            sizes[meant] = size
    return replace(scenario, **levers)  # type: ignore[arg-type]


def with_schedule(model: Model | World, scenario: Scenario, schedule: Mapping[str, float]) -> Scenario:
    """A tariff that was typed wins over the schedule's row for the same key."""
    spelling = _spelling(model)
    typed = {spelling("tariffs", key) or key for key in scenario.tariffs}
    kept = {key: rate for key, rate in schedule.items() if not typed or (spelling("tariffs", key) or key) not in typed}
    return replace(scenario, tariffs={**kept, **scenario.tariffs})


def _spelling(model: Model | World) -> Callable[[str, str], str]:
    """A function from a lever and a key to that key's own spelling, which is empty if it names nothing."""
    find = Keys(world_of(model)).target if isinstance(model, World) else partial(target_of, parameters_of(model))

    def spelling(lever: str, key: str) -> str:
        with suppress(ScenarioError):
            return find(lever, key).key
        return ""

    return spelling


def _with_code(model: Model | World, key: str) -> str:
    """Unchanged where its last part is no everyday word, so that the engine can say what is wrong with it."""
    (countries, slash, word), sectors = key.rpartition("/"), model.sectors
    codes, names = list(sectors.index), list(sectors["name"])
    known = {each.casefold() for each in (*codes, *names, *sectors["group"], "goods", "services", "all")}
    if word.casefold() in known or word.isdigit():
        return key
    found = one_sector(word, codes, names)
    if isinstance(found, list):
        if not found:
            return key
        found = _ask(word, found[:MOST_OFFERED], codes, names)
    typer.echo(f"Took '{excerpt(word)}' to mean {names[found]} ({codes[found]}).", err=True)
    return countries + slash + codes[found]


def _ask(word: str, candidates: list[int], codes: list[str], names: list[str]) -> int:
    question, labels = f"Which sector is '{excerpt(word)}'?", [f"{codes[j]} ({names[j]})" for j in candidates]
    if not sys.stdin.isatty():
        raise ScenarioError(f"{question} It may be {listing(labels, MOST_OFFERED)}. Give its code.")
    typer.echo("\n".join([question, *(f"  {place}. {label}" for place, label in enumerate(labels, 1))]), err=True)
    while not 1 <= (choice := typer.prompt("Its number", type=int, err=True)) <= len(candidates):
        typer.echo(f"Give a number from 1 to {len(candidates)}.", err=True)
    return candidates[choice - 1]
