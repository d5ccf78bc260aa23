"""The results that a page asks for, through the cache. Keys hold the model's hash and a canonical scenario."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeVar

from dash.development.base_component import Component

from callbacks.services import Services
from callbacks.services.cache import owned_key
from callbacks.services.models import UPLOAD_PREFIX
from ccge import CcgeError, Outcome, Scenario, World
from ccge.common.aliases import Progress
from ccge.common.errors import UNSOLVED
from ccge.equilibrium import Solution, solve_scenario, solve_world, with_defaults, world_defaults
from ccge.parameters.technology import ERRATIC, USUAL
from ccge.scenario import canonical, with_levers
from ccge.world_outcome import WorldOutcome, world_of
from layouts.components.widgets import hint, part
from layouts.pages.upload.form import answer
from layouts.shorthand import schedule_of
from layouts.view import View

T = TypeVar("T")
Pace = Literal["following", "arriving", "whole"]


class NeedsJob(Exception):
    """The page can't be drawn until long work is done. It is drawn again inside a background job."""

    def __init__(self, key: str, label: str) -> None:
        super().__init__(key, label)
        self.key, self.label = key, label


@dataclass(frozen=True)
class Results:
    """`progress` is set inside a job, where long work may run. With `probing`, long work only names itself.

    `pace` says how much of the page is wanted now: see `later`. With `only`, nothing is wanted but the part of that
    name. `parts` collects what `later` has built.
    """

    services: Services
    view: View
    progress: Progress | None = None
    probing: bool = False
    pace: Pace = "whole"
    only: str | None = None
    parts: dict[str, Any] = field(default_factory=dict)
    _fetched: dict[str, Any] = field(default_factory=dict, init=False, repr=False)

    def key(self, name: str, *parts: Any) -> str:
        """What derives from an upload or from a schedule is kept with it."""
        scenarios = [part for part in (*parts, self.view.scenario) if isinstance(part, Scenario)]
        schedule = next(filter(None, map(schedule_of, scenarios)), None)
        plain = [
            canonical(with_defaults(self.view.parameters, part)) if isinstance(part, Scenario) else part
            for part in parts
        ]
        return owned_key(
            upload_token(self.view) or (schedule.token if schedule else ""),
            json.dumps([name, self.view.source.hash, *plain]),
        )

    def attempt(self, key: str, compute: Callable[[], T]) -> T | CcgeError:
        """A result, or the reason why the case has none. That is cached too, as it can take longest to find."""

        def result_or_reason() -> T | CcgeError:
            try:
                return compute()
            except UNSOLVED as error:
                return error

        if key not in self._fetched:
            self._fetched[key] = self.services.cache.fetch(key, result_or_reason)
        return self._fetched[key]

    def cached(self, key: str, compute: Callable[[], T]) -> T:
        return solved(self.attempt(key, compute))

    def long(self, key: str, label: str, compute: Callable[[Progress], T], keep: bool = True) -> T:
        """A result that takes too long for a request. Without `keep` it is worked out every time."""
        if (progress := self.progress) is not None:
            return self.services.cache.fetch(key, lambda: compute(progress)) if keep else compute(progress)
        if self.probing or not keep or (result := self.services.cache.peek(key)) is None:
            raise NeedsJob(key, label)
        return result

    def now(self, build: Callable[[], T]) -> T | None:
        """The answer, or a piece of it. It is not drawn again when the browser asks for a part that came `later`."""
        return None if self.only else build()

    def later(self, name: str, build: Callable[[], Any], slow: bool = False) -> Component:
        """A part that the answer need not wait for. The browser asks for it when it is in sight and the controls rest.

        It is put off while `following` a control. One that is `slow` is put off when `arriving` at the page too.
        """
        if name != self.only and (self.pace == "following" or (self.pace == "arriving" and slow)):
            return part(name, hint("Working it out…"), waiting=True)
        self.parts[name] = build()
        return part(name, self.parts[name])

    def outcome(self, scenario: Scenario) -> Outcome | CcgeError:
        model = self.view.model
        result = self._solution(scenario)
        if isinstance(result, CcgeError):
            return result
        # The cached twin may list the same shocks in another order.
        return Outcome(model, replace(result, scenario=with_defaults(self.view.parameters, scenario)))

    def world_outcome(self, world: World, scenario: Scenario) -> WorldOutcome | CcgeError:
        result = self.attempt(self.key("scenario", scenario), lambda: solve_world(world_of(world), scenario))
        if isinstance(result, CcgeError):
            return result
        return WorldOutcome(world, replace(result, scenario=world_defaults(world_of(world), scenario)))

    def is_solved(self, scenario: Scenario) -> bool:
        return self.services.cache.peek(self.key("scenario", scenario)) is not None

    def _solution(self, scenario: Scenario) -> Solution | CcgeError:
        parameters = self.view.parameters
        return self.attempt(self.key("scenario", scenario), lambda: solve_scenario(parameters, scenario))

    def compared(self) -> list[str]:
        """The technologies that the chosen one is set beside. An erratic one seldom solves the open economy."""
        view = self.view
        chosen = with_defaults(view.parameters, view.scenario).technology
        usual = [name for name in USUAL if not (view.variant.trades and name in ERRATIC)]
        return [name for name in view.model.technologies if name in (*usual, chosen)]

    def by_technology(self) -> dict[str, Outcome | CcgeError]:
        return {name: self.outcome(replace(self.view.scenario, technology=name)) for name in self.compared()}

    def assumptions(self, technology: str) -> Scenario:
        """The view's scenario without its levers, for work that brings its own."""
        return replace(with_levers(self.view.scenario), technology=technology)


def upload_token(view: View) -> str:
    """The upload that the link names, else the one whose economy is open."""
    own = view.model_name.removeprefix(UPLOAD_PREFIX) if view.model_name.startswith(UPLOAD_PREFIX) else ""
    return answer(view, "upload") or own


def solved(result: T | CcgeError) -> T:
    """The result, or its reason raised."""
    if isinstance(result, CcgeError):
        raise result
    return result


def part_of(progress: Progress, part: int, parts: int) -> Progress:
    """Progress through one of several equal parts, reported as progress through all."""
    return lambda done, total: progress(part * total + done, parts * total)
