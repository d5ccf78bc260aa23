"""The results that a page asks for, through the cache. Keys hold the model's hash and a canonical scenario."""

import json
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from callbacks.services import Services
from callbacks.services.cache import owned_key
from callbacks.services.models import UPLOAD_PREFIX
from ccge import CcgeError, Outcome, Scenario
from ccge.common.aliases import Progress
from ccge.common.errors import UNSOLVED
from ccge.equilibrium import Solution, solve_scenario, with_defaults
from ccge.outcome import parameters_of
from ccge.scenario import canonical
from layouts.pages.upload.form import answer
from layouts.view import View

T = TypeVar("T")


class NeedsJob(Exception):
    """The page can't be drawn until long work is done. It is drawn again inside a background job."""

    def __init__(self, key: str, label: str) -> None:
        super().__init__(key, label)
        self.key, self.label = key, label


@dataclass(frozen=True)
class Results:
    """`progress` is set inside a job, where long work may run. With `probing`, long work only names itself."""

    services: Services
    view: View
    progress: Progress | None = None
    probing: bool = False

    def key(self, name: str, *parts: Any) -> str:
        model = self.view.model
        plain = [
            canonical(with_defaults(parameters_of(model), part)) if isinstance(part, Scenario) else part
            for part in parts
        ]
        return owned_key(upload_token(self.view), json.dumps([name, model.hash, *plain]))

    def attempt(self, key: str, compute: Callable[[], T]) -> T | CcgeError:
        """A result, or the reason why the case has none. That is cached too, as it can take longest to find."""

        def result_or_reason() -> T | CcgeError:
            try:
                return compute()
            except UNSOLVED as error:
                return error

        return self.services.cache.fetch(key, result_or_reason)

    def cached(self, key: str, compute: Callable[[], T]) -> T:
        return solved(self.attempt(key, compute))

    def long(self, key: str, label: str, compute: Callable[[Progress], T], keep: bool = True) -> T:
        """A result that takes too long for a request. Without `keep` it is worked out every time."""
        if (progress := self.progress) is not None:
            return self.services.cache.fetch(key, lambda: compute(progress)) if keep else compute(progress)
        if self.probing or not keep or (result := self.services.cache.peek(key)) is None:
            raise NeedsJob(key, label)
        return result

    def outcome(self, scenario: Scenario) -> Outcome | CcgeError:
        model = self.view.model
        result = self._solution(scenario)
        if isinstance(result, CcgeError):
            return result
        # The cached twin may list the same shocks in another order.
        return Outcome(model, replace(result, scenario=with_defaults(parameters_of(model), scenario)))

    def _solution(self, scenario: Scenario) -> Solution | CcgeError:
        def solve() -> Solution:
            twin = replace(scenario, technology="cobb-douglas")
            benchmark = None if scenario.technology == twin.technology else self._solution(twin)
            return solve_scenario(
                self.view.parameters, scenario, benchmark if isinstance(benchmark, Solution) else None
            )

        return self.attempt(self.key("scenario", scenario), solve)

    def by_technology(self) -> dict[str, Outcome | CcgeError]:
        """Cobb-Douglas first, since the others' warnings need it. Then two at a time: the kernel releases the GIL."""
        cases = {name: replace(self.view.scenario, technology=name) for name in self.view.model.technologies}
        self._solution(cases["cobb-douglas"])
        with ThreadPoolExecutor(2) as pool:  # A copy of the context carries the time limit to the thread.
            solving = {name: pool.submit(copy_context().run, self.outcome, case) for name, case in cases.items()}
        return {name: each.result() for name, each in solving.items()}

    def assumptions(self, technology: str) -> Scenario:
        """The view's scenario without its shocks, for work that brings its own."""
        return replace(self.view.scenario, shocks={}, groups={}, technology=technology)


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
