"""The options that make a `Scenario`, added to any command that takes one."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from ccge.common.errors import ScenarioError
from ccge.common.text import excerpt
from ccge.levers import LEVERS
from ccge.parameters.technology import TECHNOLOGIES
from ccge.scenario import Scenario, flag, variant_of
from ccge.variants import VARIANTS

Command = Callable[..., Scenario | None]
"""It may return the scenario that it solved in the end."""

_KEYS = (
    "A KEY is a code, a word such as cars, a group, goods, services or all. Repeat this and the other levers for more."
)
_SETTINGS: dict[str, tuple[Any, str]] = {
    "horizon": (str | None, "short, long or textbook, of the open economy. Default: textbook; long for a world."),
    "closure": (str | None, "paper or open. Default: paper, unless a horizon or a lever needs open."),
    "technology": (str | None, f"{', '.join(TECHNOLOGIES)}. Default: regularized; cobb-douglas for one year."),
    "sigma": (float, "The elasticity of the technology uniform, from 0 to 5."),
    "armington": (float, "Open economy: the elasticity between home and imported goods, from 0 to 20."),
    "export_demand": (float, "Open economy: the elasticity of the demand for exports, from 1.1 to 100."),
    "small_country": (bool, "Open economy: too small to move the prices of its exports."),
    "investment": (str | None, "The paper's closure: euler or fixed. Default: euler where it is tame."),
    "household_elasticity": (float | None, "1 - lambda, in place of the estimate."),
    "time_preference": (float, "An annual rate, as a fraction."),
    "depreciation": (float, "An annual rate, as a fraction."),
}


def takes_scenario(levers: bool) -> Callable[[Command], Command]:
    """Replace a command's argument `scenario` by an option for each assumption, and with `levers` for each lever."""
    options = {
        name: (Annotated[list[str] | None, _lever_option(name, not place)], None)
        for place, name in enumerate(LEVERS)
        if levers
    }
    for name, (kind, text) in _SETTINGS.items():
        options[name] = Annotated[kind, typer.Option(flag(name), help=text)], getattr(Scenario, name)

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def run(**given: Any) -> None:
            fields: dict[str, Any] = {
                name: _pairs(given.pop(name), name) if name in LEVERS else given.pop(name) for name in options
            }
            scenario = Scenario(**fields)
            _note_unused(command(scenario=scenario, **given) or scenario)

        named = inspect.Parameter.KEYWORD_ONLY
        own = [each.replace(kind=named) for each in inspect.signature(command).parameters.values()]
        at = [each.name for each in own].index("scenario")
        own[at : at + 1] = [inspect.Parameter(n, named, annotation=a, default=d) for n, (a, d) in options.items()]
        vars(run)["__signature__"] = inspect.Signature(own)
        run.__annotations__ = {each.name: each.annotation for each in own}
        return run

    return decorate


def _lever_option(name: str, first: bool) -> Any:
    lever = LEVERS[name]
    metavar = "PARTNER=PERCENT" if "partner" in lever.scope else "KEY=PERCENT"
    return typer.Option(flag(name), metavar=metavar, help=f"{lever.help} {_KEYS}" if first else lever.help)


def _pairs(given: list[str] | None, name: str) -> dict[str, str]:
    sizes: dict[str, str] = {}
    for text in given or []:
        key, _, size = (part.strip() for part in text.rpartition("="))
        if not key:
            raise ScenarioError(f"{flag(name)} '{excerpt(text)}' needs a target and a percentage, such as 211000=-20.")
        if key in sizes:
            raise ScenarioError(f"{flag(name)} names '{excerpt(key)}' twice. Give it one size.")
        sizes[key] = size
    return sizes


def _note_unused(scenario: Scenario) -> None:
    variant = variant_of(scenario)
    needs = {"sigma": ("--technology uniform", scenario.technology == "uniform")}
    for other, option in (("textbook", "--closure open"), ("paper", "--closure paper")):
        needs |= {name: (option, name in variant.settings) for name in VARIANTS[other].settings}
    if scenario.investment == "fixed":  # Every variant can keep it so.
        del needs["investment"]
    for name, (needed, met) in needs.items():
        if not met and getattr(scenario, name) != getattr(Scenario, name):
            typer.echo(f"Note: {flag(name)} applies to {needed} only, and played no part.", err=True)
