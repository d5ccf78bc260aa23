"""Tariffs that stand in a link, and on the page, as one part: a schedule, and a world's retaliation.

The model sees each of their rates among a scenario's `tariffs`. The scenario also remembers where they came from, and
so does whatever is derived from it by `dataclasses.replace`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

from ccge import Scenario

SCHEDULE, RETALIATION = "schedule", "retaliation"
"""Their parts of a link. A schedule's is KEY:PERCENT, as a lever's is, and the percentage scales all of its rates."""


class Schedule(NamedTuple):
    """`token` is the key of the stored file, and `name` the file's. `rates` are as in the file, under their keys' own
    spelling. `replaced` holds the keys that a typed row sets too.
    """

    token: str
    name: str
    scale: float
    rates: Mapping[str, float]
    replaced: tuple[str, ...] = ()

    def in_force(self) -> dict[str, float]:
        """Its scaled rates, less those that are replaced."""
        return {key: round(rate * self.scale / 100, 12) for key, rate in self.rates.items() if key not in self.replaced}


@dataclass(frozen=True, eq=False)
class _Expanded(Scenario):
    schedule: Schedule | None = None
    answers: Mapping[str, float] | None = None


def with_schedule(scenario: Scenario, schedule: Schedule) -> Scenario:
    """The scenario's own tariffs win over the same keys in the schedule."""
    schedule = schedule._replace(replaced=tuple(key for key in scenario.tariffs if key in schedule.rates))
    return _Expanded(**vars(scenario) | {"tariffs": {**schedule.in_force(), **scenario.tariffs}, "schedule": schedule})


def with_answers(scenario: Scenario, tariffs: Mapping[str, float]) -> Scenario:
    """The same with retaliation. `tariffs` are the scenario's own, and those that answer them."""
    answers = {key: rate for key, rate in tariffs.items() if key not in scenario.tariffs}
    return _Expanded(**vars(scenario) | {"tariffs": tariffs, "answers": answers})


def schedule_of(scenario: Scenario) -> Schedule | None:
    """None if it has none, or if it has since been given other levers."""
    schedule = scenario.schedule if isinstance(scenario, _Expanded) else None
    return schedule if schedule and schedule.rates.keys() <= scenario.tariffs.keys() else None


def answers_of(scenario: Scenario) -> Mapping[str, float] | None:
    """None if retaliation wasn't asked for, and empty if there is nothing to answer."""
    return scenario.answers if isinstance(scenario, _Expanded) else None


def unanswered(scenario: Scenario) -> Scenario:
    if not isinstance(scenario, _Expanded) or (answers := scenario.answers) is None:
        return scenario
    own = replace(scenario, tariffs={k: rate for k, rate in scenario.tariffs.items() if k not in answers}, answers=None)
    return own if own.schedule else typed_rows(own)


def typed_rows(scenario: Scenario) -> Scenario:
    """A plain scenario, without the rates that a schedule or retaliation brought."""
    if not isinstance(scenario, _Expanded):
        return scenario
    schedule = schedule_of(scenario)
    brought = {**(schedule.in_force() if schedule else {}), **(scenario.answers or {})}
    typed = {key: rate for key, rate in scenario.tariffs.items() if brought.get(key) != rate}
    return Scenario(**{field.name: getattr(scenario, field.name) for field in fields(Scenario)} | {"tariffs": typed})
