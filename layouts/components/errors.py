"""What replaces a result that can't be shown. The controls stay, and each card offers a way on."""

from collections.abc import Sequence
from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from ccge import CcgeError, NoEquilibriumError, Scenario
from ccge.equilibrium import standing_caveats, with_defaults
from layouts.components.widgets import attributes, go, notice, restart, technology_label
from layouts.view import HASH_DIGITS, View

MOST_MESSAGES = 6


def failure(title: str, messages: Sequence[str], *remedies: Component) -> Component:
    said = notice([html.P(message) for message in messages[:MOST_MESSAGES]], "error")
    return html.Section(
        [html.H1(title), said, html.Div(list(remedies), className="chips")], className="card", id="error"
    )


def bad_link(view: View) -> Component:
    return failure("This scenario can't be shown as it stands", view.problems, restart(view, "Continue without that"))


def unsolved(view: View, error: CcgeError) -> Component:
    title = (
        "This scenario has no equilibrium" if isinstance(error, NoEquilibriumError) else "This scenario wasn't solved"
    )
    scenario = with_defaults(view.parameters, view.scenario)
    others = [name for name in ("regularized", "cobb-douglas") if name in view.parameters.technologies]
    remedies = [
        go(view, f"Try {technology_label(name)}", {"technology": [name]}, className="button")
        for name in others
        if name != scenario.technology
    ]
    if "armington" in view.variant.settings and (scenario.armington, scenario.export_demand) != (
        Scenario.armington,
        Scenario.export_demand,
    ):
        remedies.append(
            go(view, "Try the usual trade elasticities", {"armington": [], "export_demand": []}, className="button")
        )
    if scenario.investment == "euler":
        remedies.append(go(view, "Try fixed investment", {"investment": ["fixed"]}, className="button"))
    return failure(title, [str(error)], *remedies)


def standing_note(view: View, technology: str) -> Component | None:
    doubts = standing_caveats(view.parameters, replace(view.scenario, technology=technology))
    return notice([html.P(doubt.message) for doubt in doubts], "warning") if doubts else None


def cannot_show(message: str) -> Component:
    again = html.A("Start again", href="./?", className="button", **attributes(data_whole=""))
    return failure("This can't be shown", [message], again)


def other_parameters(view: View) -> Component:
    accept = go(view, "Use these parameters", {"hash": [view.source.hash[:HASH_DIGITS]]})
    message = (
        f"This link was made with other parameters for {view.source.about.title} (model {view.hash}). This server has "
        f"model {view.source.hash[:HASH_DIGITS]}, so the numbers below may not be the ones that its author saw. "
    )
    return notice([html.B("Different parameters. "), message, accept], "warning")
