"""The answers that a result should not be read without: a tariff's companions, or the other closure's."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge import CcgeError, Outcome, Scenario
from ccge.analysis.beside import BESIDE
from ccge.analysis.closures import why_they_differ
from ccge.common.errors import verdict
from ccge.scenario import pulled
from layouts.components.widgets import go, notice
from layouts.view import View, scenario_params

Beside = Mapping[str, tuple[Scenario, Outcome | CcgeError]]

CASES = BESIDE | {"unanswered": "if no one answers", "open": "in the open economy", "paper": "in the paper's model"}
TARIFFS = "Any gain comes from dearer exports."
MIXED = "The second also magnifies the other levers, as exports then grow or vanish at once."


def beside_rows(view: View, beside: Beside) -> list[tuple[str, str, float | None]]:
    """Each case's words, its gain as shown, and the exact gain."""
    return [
        (CASES[name], view.money(view.parameters.tidy(each.welfare_gain), True), each.welfare_gain)
        if isinstance(each, Outcome)
        else (CASES[name], verdict(each), None)
        for name, (_, each) in beside.items()
    ]


def reason(view: View, outcome: Outcome, beside: Beside) -> str:
    """Why the answers differ."""
    if "small_country" in beside:
        others = {name for name, _, _ in pulled(outcome.scenario)} - {"tariffs", "partner_tariffs", "foreign_tariffs"}
        return MIXED if others else TARIFFS if all(size > 0 for _, _, size in pulled(outcome.scenario)) else ""
    other = next((each for _, each in beside.values() if isinstance(each, Outcome)), None)
    if other is None:
        return ""
    paper, opened = (other, outcome) if view.is_open else (outcome, other)
    return why_they_differ(view.parameters, paper.scenario, paper.welfare_gain, opened.welfare_gain)


def beside_notice(view: View, outcome: Outcome, beside: Beside) -> Component | None:
    """One line. It is also where the warning that trade matters stands, as the open answer is its remedy."""
    if not beside:
        return None
    doubted = [warning for warning in outcome.warnings if warning.kind == "trade-matters"]
    line: list[Any] = [html.B("Trade matters. ")] * len(doubted)
    for position, ((case, _), (words, shown, _)) in enumerate(
        zip(beside.values(), beside_rows(view, beside), strict=True)
    ):
        line += ["; " if position else "Welfare ", go(view, words, scenario_params(case)), ": ", html.B(shown)]
    why = reason(view, outcome, beside)
    if doubted and (not why or "agree" in why):
        why = doubted[0].message
    return html.Div(notice([*line, f". {why}"], "warning" if doubted else "info"), id="beside")
