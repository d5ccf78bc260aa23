"""The scenario that a link or a pin spells out, checked against one economy or against a world."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from callbacks.services.schedules import stored_schedule
from callbacks.services.uploads import UploadStore
from ccge import CcgeError, Model, Scenario, ScenarioError, World
from ccge.analysis.beside import cases_beside
from ccge.common.checks import within
from ccge.common.text import excerpt
from ccge.equilibrium import Keys, Levers, economy_of, rows_of, world_defaults
from ccge.levers import LEVERS
from ccge.outcome import parameters_of
from ccge.scenario import variant_of
from ccge.world_outcome import world_of
from layouts.shorthand import RETALIATION, SCHEDULE, Schedule, with_answers, with_schedule
from layouts.view import MOST_SHOCKS, SETTINGS, Params
from layouts.wording import target_name

MOST_SCALE = 1000
_SWITCH = {"1": True, "true": True, "0": False, "false": False}


class Problems(list[str]):
    def attempt(self, action: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        """The action's result, or None with its error noted."""
        try:
            return action(*arguments, **keywords)
        except CcgeError as error:
            self.append(str(error))
            return None


def last(params: Params, name: str) -> str:
    return (params.get(name) or [""])[-1]


def spelled(model: Model | World, scenario: Scenario) -> dict[str, float]:
    """The sizes of a scenario that has one lever, under their keys' own spelling. Unknown keys are refused at once."""
    rows = Keys(world_of(model)).rows(scenario) if isinstance(model, World) else rows_of(parameters_of(model), scenario)
    return {row.target.key: row.size for row in rows}


@dataclass(frozen=True)
class ScenarioReader:
    """What is wrong with a part goes to `problems`, and the rest is kept."""

    model: Model | World
    uploads: UploadStore
    problems: Problems

    def read(self, params: Params, example: Scenario | None = None) -> Scenario:
        """An `example` stands in for the link's levers."""
        scenario = example or self._levers(params)
        if given := [text for text in params.get(SCHEDULE, []) if text]:
            scenario = self.problems.attempt(self._with_schedule, scenario, given) or scenario
        for name in sorted(SETTINGS, key=lambda name: name == "investment"):  # Whether euler holds depends on rates.
            if text := last(params, name):
                scenario = self.problems.attempt(self._with_setting, scenario, name, text) or scenario
        if isinstance(self.model, World):
            scenario = replace(scenario, horizon=world_defaults(world_of(self.model), scenario).horizon)
        if text := last(params, RETALIATION):
            scenario = self.problems.attempt(self._with_retaliation, scenario, text) or scenario
        return scenario

    def _levers(self, params: Params) -> Scenario:
        """A known key with a bad size stays, at 0, so that its slider is there to correct it."""
        found: dict[str, Any] = {name: {} for name in LEVERS}
        entries = [(name, text) for name, lever in LEVERS.items() for text in params.get(lever.key, []) if text]
        problems = self.problems
        if len(entries) > MOST_SHOCKS:
            problems.append(
                f"A scenario here can have {MOST_SHOCKS} rows. Change a whole group, drop a tariff schedule on the "
                "page, or use the ccge command."
            )
        for name, text in entries[:MOST_SHOCKS]:
            key, colon, size = text.rpartition(":")
            if not colon:
                such = "USA/CHN/goods:60" if isinstance(self.model, World) else "211000:-20"
                problems.append(
                    f"The {LEVERS[name].key} '{excerpt(text)}' should be a key, a colon and a percentage, as in {such}."
                )
            elif named := problems.attempt(self._named, name, key):
                key, label = named
                if key in found[name]:
                    problems.append(f"The link gives the {LEVERS[name].noun} '{label}' twice. Give it one size.")
                else:
                    sized = problems.attempt(Scenario, **{name: {label: size}})
                    found[name][key] = getattr(sized, name)[label] if sized else 0.0
        whole = problems.attempt(self._possible, Scenario(**found))
        return whole or Scenario(**found | {"partner_tariffs": dict.fromkeys(found["partner_tariffs"], 0.0)})

    def _named(self, lever: str, key: str) -> tuple[str, str]:
        """A key's own spelling, and what a message calls it."""
        alone: dict[str, Any] = {lever: {key: 0}}
        (own,) = spelled(self.model, self._possible(Scenario(**alone)))
        return own, own if isinstance(self.model, World) else target_name(parameters_of(self.model), lever, key)

    def _possible(self, scenario: Scenario) -> Scenario:
        if not isinstance(self.model, World):
            parameters = parameters_of(self.model)
            Levers.of(parameters, scenario)
            if variant_of(scenario).trades:
                economy_of(parameters, replace(scenario, technology="cobb-douglas"))
        return scenario

    def _with_setting(self, scenario: Scenario, name: str, text: str) -> Scenario:
        changes: dict[str, Any] = {name: _SWITCH.get(text.lower(), text) if name == "small_country" else text}
        changed = replace(scenario, **changes)
        if isinstance(self.model, World):
            world_defaults(world_of(self.model), changed)
        else:
            economy_of(parameters_of(self.model), changed)
        return changed

    def _with_schedule(self, scenario: Scenario, given: list[str]) -> Scenario:
        if len(given) > 1:
            raise ScenarioError("A scenario can have one schedule. Put all the rates in one file.")
        token, colon, size = given[0].partition(":")
        stored = stored_schedule(self.uploads, token)
        scale = self.problems.attempt(within, size if colon else 100, 0, MOST_SCALE, "The schedule's scale in percent")
        rates = spelled(self.model, Scenario(tariffs=stored.rates))
        return self._possible(with_schedule(scenario, Schedule(token, stored.name, scale or 0.0, rates)))

    def _with_retaliation(self, scenario: Scenario, text: str) -> Scenario:
        if (wanted := _SWITCH.get(text.lower())) is None:
            raise ScenarioError(f"The setting '{RETALIATION}' can't be '{excerpt(text)}'. It should be 1 or 0.")
        if not wanted:
            return scenario
        if not isinstance(self.model, World):
            raise ScenarioError(f"Only a world has the setting '{RETALIATION}'. For one economy, add a tariff abroad.")
        return with_answers(scenario, cases_beside(self.model, scenario).get("retaliation", scenario).tariffs)
