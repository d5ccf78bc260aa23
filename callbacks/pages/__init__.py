"""The pages. In: a View. Out: its layout, drawn from the results that each page gathers through the cache."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import layouts.pages.effectiveness
import layouts.pages.history.path
import layouts.pages.household
import layouts.pages.risk
import layouts.pages.sector.page
from callbacks.pages import countries, effectiveness, history, risk, scenario, upload, world
from callbacks.results import Results
from layouts.pages.evidence.page import evidence_page
from layouts.pages.household import household_page
from layouts.pages.method import method_page
from layouts.pages.structure import structure_page
from layouts.view import View


@dataclass(frozen=True)
class Page:
    """`side` gives the controls under the choice of economy. Without it, the page has no side panel.

    A `folded` page is reached through the menu of the paper's pages, and one that is not `listed` only by a link.
    """

    label: str
    content: Callable[[View, Results], list[Any]]
    side: Callable[[View], list[Any]] | None
    folded: bool = False
    listed: bool = True


def _quick(layout: Callable[[View], list[Any]]) -> Callable[[View, Results], list[Any]]:
    """A page that solves nothing, and so needs no cache."""
    return lambda view, _: layout(view)


PAGES = {
    "": Page("Scenario", scenario.content, scenario.side),
    "world": Page("World", world.content, world.side),
    "countries": Page("Countries", countries.content, scenario.side, listed=False),
    "effectiveness": Page("Effectiveness", effectiveness.content, layouts.pages.effectiveness.side),
    "evidence": Page("Evidence", _quick(evidence_page), lambda view: []),
    "upload": Page("Your data", upload.content, None),
    "method": Page("Method", _quick(method_page), lambda view: [], folded=True),
    "history": Page("History", history.content, layouts.pages.history.path.side, folded=True),
    "structure": Page("Structure", _quick(structure_page), lambda view: [], folded=True),
    "sector": Page(
        "Sector", _quick(layouts.pages.sector.page.sector_page), layouts.pages.sector.page.side, folded=True
    ),
    "household": Page("Household", _quick(household_page), layouts.pages.household.side, folded=True),
    "risk": Page("Risk", risk.content, layouts.pages.risk.side, folded=True),
}
