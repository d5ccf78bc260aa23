"""The answers that a result should not be read without: the other horizon, and a tariff with retaliation."""

from collections.abc import Mapping, Sequence

from dash.development.base_component import Component

from ccge import CcgeError, Outcome, Scenario
from ccge.analysis.beside import BESIDE
from ccge.analysis.headline import Headline, headlines
from ccge.common.errors import verdict
from layouts.components.figures import figure_row
from layouts.components.widgets import go
from layouts.view import View, scenario_params
from layouts.wording import capitalised

Beside = Mapping[str, tuple[Scenario, Outcome | CcgeError]]

COUNTERPARTS = {"cost-of-living": "pass-through", "pass-through": "cost-of-living", "benefit": "welfare-gain"}
"""The figure that stands in for another under a variant that lacks it."""


def cells(figures: Sequence[Headline], other: Outcome) -> list[str]:
    """Another case's values of the same figures."""
    shown = {each.key: each.shown for each in headlines(other)}
    return [shown.get(each.key) or shown.get(COUNTERPARTS.get(each.key, ""), "–") for each in figures]


def beside_table(figures: Sequence[Headline], beside: Beside) -> list[tuple[str, list[str]]]:
    """Each case's words, and its figures or else why it has none."""
    return [
        (capitalised(BESIDE[name]), cells(figures, each) if isinstance(each, Outcome) else [capitalised(verdict(each))])
        for name, (_, each) in beside.items()
    ]


def beside_rows(view: View, figures: Sequence[Headline], beside: Beside) -> list[Component]:
    """Rows for the table of key figures. Each name is a link to its case."""
    return [
        figure_row(go(view, words, scenario_params(case)), shown, className="verdict" * (len(shown) < len(figures)))
        for (case, _), (words, shown) in zip(beside.values(), beside_table(figures, beside), strict=True)
    ]
