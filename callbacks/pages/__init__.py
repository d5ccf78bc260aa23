"""The pages. Each gathers its results, through the cache, and hands them to its layout."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import layouts.pages.effectiveness
import layouts.pages.evidence
import layouts.pages.history.path
import layouts.pages.risk
import layouts.pages.sector.page
from callbacks.pages import effectiveness, evidence, history, risk, scenario, upload
from callbacks.results import Results
from layouts.components import controls
from layouts.pages.household import household_page
from layouts.pages.method import method_page
from layouts.pages.structure import structure_page
from layouts.view import View


@dataclass(frozen=True)
class Page:
    """`side` gives the controls under the choice of economy. Without it, the page has no side panel."""

    label: str
    content: Callable[[View, Results], list[Any]]
    side: Callable[[View], list[Any]] | None


def _quick(layout: Callable[[View], list[Any]]) -> Callable[[View, Results], list[Any]]:
    """A page that solves nothing, and so needs no cache."""
    return lambda view, _: layout(view)


PAGES = {
    "": Page("Scenario", scenario.content, scenario.side),
    "effectiveness": Page("Effectiveness", effectiveness.content, layouts.pages.effectiveness.side),
    "history": Page("History", history.content, layouts.pages.history.path.side),
    "structure": Page("Structure", _quick(structure_page), lambda view: []),
    "sector": Page("Sector", _quick(layouts.pages.sector.page.sector_page), layouts.pages.sector.page.side),
    "household": Page("Household", _quick(household_page), lambda view: [controls.assumptions(view, unfolded=True)]),
    "evidence": Page("Evidence", evidence.content, layouts.pages.evidence.side),
    "risk": Page("Risk", risk.content, layouts.pages.risk.side),
    "method": Page("Method", _quick(method_page), lambda view: []),
    "upload": Page("Your data", upload.content, None),
}
