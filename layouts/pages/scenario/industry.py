"""One industry in detail: its figures, and how its inputs shift under each technology."""

from collections.abc import Mapping

import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge import CcgeError, Outcome
from ccge.analysis.transformation import input_mix
from ccge.common.text import listing, number, numbers, percent, percents
from ccge.outcome import shares_of
from layouts.charts.bars import grouped_bars
from layouts.charts.chart import Chart
from layouts.charts.theme import TECHNOLOGY_COLOURS
from layouts.components.card import card
from layouts.components.widgets import attributes, go, hint, technology_label
from layouts.pages.scenario.overview import flow_changes, flows_of
from layouts.view import View
from layouts.wording import everyday_names

MOST_INPUTS = 6
BENCHMARKS = {"leontief": "If it couldn't switch inputs", "cobb-douglas": "If no share ever moved"}
KINDS = {
    "resource": "a natural resource, which is hard to produce more of and the same wherever it comes from",
    "farm": "a farm product, whose supply is limited by land",
    "material": "a basic material, which buyers readily take from another country",
    "product": "a manufactured product, whose buyers are slower to switch countries",
    "service": "a service, which expands easily and is hard to import",
}


def industry_card(view: View, outcome: Outcome, code: str, cases: Mapping[str, Outcome | CcgeError]) -> Component:
    """`cases` holds the same scenario under the chosen technology and the `BENCHMARKS`."""
    at = view.parameters.position(code)
    facts = [html.Div([html.Dt(label), html.Dd(value)]) for label, value in _facts(view, outcome, code).items()]
    kind = f"It is treated as {KINDS[view.model.sectors['kind'][code]]}. " * outcome.variant.supply_slopes
    more = [
        kind,
        "Prices are compared with wages, and leave out shops' margins. ",
        go(view, "More on this industry", page="sector"),
        " · ",
        go(view, "Close", {"sector": []}),
    ]
    about = [html.H2(view.parameters.description.names[at]), html.Dl(facts, className="facts"), hint(more)]
    chart = (
        card(view, input_shifts(view, code, cases)) if view.parameters.produced[at] else hint("It is only imported.")
    )
    return html.Section([*about, chart], id="industry", className="card", **attributes(data_industry=code))


def _facts(view: View, outcome: Outcome, code: str) -> dict[str, str]:
    at, changes = view.parameters.position(code), dict[str, float]()
    for flow in flows_of(view, outcome):
        before, change = (each[at] for each in flow_changes(view, outcome, flow))
        changes |= {flow.capitalize(): change / before} if before > 0 else {}
    if view.parameters.produced[at]:
        changes = {"Home producers' price": outcome.prices[code] - 1} | changes
    if outcome.variant.trades and view.parameters.base.imports[at] > 0:
        changes = {"Price to buyers": outcome.buyer_prices[code] - 1} | changes
    facts = {label: percent(round(change, 12), signed=True) for label, change in changes.items()}
    jobs = outcome.jobs
    return facts | ({"Jobs": number(round(float(f"{jobs[code]:.2g}")), 1, True)} if len(jobs) else {})


def input_shifts(view: View, code: str, cases: Mapping[str, Outcome | CcgeError]) -> Chart:
    parameters, sigma = view.parameters, view.scenario.sigma
    solved = {name: each for name, each in cases.items() if isinstance(each, Outcome)}
    mixes = {
        name: input_mix(parameters, code, parameters.cascade.shares, shares_of(each)) for name, each in solved.items()
    }
    base = next(iter(mixes.values()))
    changes = pd.DataFrame({name: mix["after"] - mix["before"] for name, mix in mixes.items()}).round(10)
    top = changes.loc[changes.abs().max(axis=1).nlargest(MOST_INPUTS).index]
    shares = percents(base["before"][top.index] / 100, signed=False)
    names = base["name"].to_dict() | everyday_names(parameters)
    labels = [f"{names[each]} ({share})" for each, share in zip(top.index, shares, strict=True)]
    series = {
        _case(name, sigma, own=not k): (top[name].tolist(), TECHNOLOGY_COLOURS[name]) for k, name in enumerate(top)
    }
    written = dict(zip(top.to_numpy().flat, numbers(top.to_numpy().flat), strict=True))
    axis = "Percentage points"
    drawn = grouped_bars(labels, series, lambda value: f"{written[value]} points", axis, width=26, row=40)
    unsolved = listing([technology_label(name, sigma) for name in cases if name not in solved])
    caption = (
        "Brackets give each input's share of costs today, and bars its change. The first bar is this page's answer; "
        "the others are two classic cases, for comparison."
    )
    caption += f" There is no solution under {unsolved}." * bool(unsolved)
    named = changes.rename(columns=lambda name: f"{technology_label(name, sigma)}, change in points")
    data = pd.concat([base[["name", "before"]].set_axis(["Input", "Before, % of costs"], axis=1), named], axis=1)
    title = f"{names[code]}: how its costs shift between inputs"
    return Chart("input-shifts", title, caption, drawn, data.rename_axis("Code").reset_index(), wide=True, fluid=True)


def _case(technology: str, sigma: float, own: bool) -> str:
    return f"{'This answer' if own else BENCHMARKS[technology]} ({technology_label(technology, sigma)})"
