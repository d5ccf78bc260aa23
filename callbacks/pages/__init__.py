"""The pages. Each gathers its results, through the cache, and hands them to its layout."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from callbacks.pages import scenario
from callbacks.results import Results
from layouts.view import View


@dataclass(frozen=True)
class Page:
    """`side` gives the controls under the choice of economy. Without it, the page has no side panel."""

    label: str
    content: Callable[[View, Results], list[Any]]
    side: Callable[[View], list[Any]] | None


PAGES = {
    "": Page("Scenario", scenario.content, scenario.side),
}
