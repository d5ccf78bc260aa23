"""The tab that explains a result: where the gain comes from, and how the shock travels."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge import Outcome
from ccge.analysis.explain import Explanation
from ccge.analysis.paths import SupplyPaths
from ccge.common.text import listing, percent
from layouts.charts.bars import sector_targets, waterfall
from layouts.charts.chart import Chart
from layouts.charts.plots import line, lines
from layouts.charts.theme import DOWN, GREY, PALETTE, UP, axis, figure, group_styles, text, wrapped
from layouts.components.card import card
from layouts.components.widgets import columns, notice
from layouts.view import View
from layouts.wording import lever_name, target_name

MOST_STEPS = 8


def why(view: View, outcome: Outcome, parts: Explanation, rounds: pd.DataFrame, paths: SupplyPaths) -> Component:
    joint = None
    if len(parts.shocks) > 1 and parts.interaction is None:
        unsolved = listing(parts.shocks.loc[parts.shocks["alone"].isna(), "name"].tolist())
        joint = notice(f"The shocks can't be added up singly: by itself, the one to {unsolved} has no equilibrium.")
    elif len(parts.shocks) > 1:
        joint = card(view, replace(_joint(view, outcome, parts), wide=True))
    if view.is_open and parts.parts is None:
        joint = html.Div(
            [notice("The gain can't be split in three: a smaller version of it has no solution."), joint],
            className="wide",
        )
    sankey = card(view, _paths(view, paths)) if paths.paths else notice("No supply path leads from here to households.")
    splits = [card(view, chart) for chart in split_charts(view, outcome, parts)]
    return columns(*splits, joint, card(view, _rounds(view, outcome, rounds)), sankey)


def split_charts(view: View, outcome: Outcome, parts: Explanation) -> list[Chart]:
    steps = [*_by_shock(view, parts, "first_order"), ("Nonlinear remainder", parts.remainder)]
    caption = (
        "A first-order effect is what a tiny change would bring, scaled up; the rest is the remainder."
        if view.is_open
        else "A first-order effect needs no elasticities; technologies differ only in the remainder."
    )
    total = ("Welfare", outcome.welfare_gain)
    linear = _waterfall(view, "first-order", "From first-order effects to welfare", caption, steps, total)
    if view.is_open:
        return [*filter(None, [_three_parts(view, outcome, parts)]), linear]
    consumption = "Dearer consumption" if parts.cheaper_consumption < 0 else "Cheaper consumption"
    investment = "Higher investment outlay" if parts.investment_saved < 0 else "Lower investment outlay"
    return [
        linear,
        _waterfall(
            view,
            "consumption-and-investment",
            "Welfare from consumption and from investment",
            "What households save or lose at the new prices, and the change in what investment costs.",
            [(consumption, parts.cheaper_consumption), (investment, parts.investment_saved)],
            total,
        ),
    ]


def _joint(view: View, outcome: Outcome, parts: Explanation) -> Chart:
    singles = view.money(view.parameters.tidy(float(parts.shocks["alone"].sum())), signed=True)
    return _waterfall(
        view,
        "joint-gain",
        "The levers together against each by itself",
        f"Solved one at a time they add up to {singles}; the rest is how they interact.",
        [*_by_shock(view, parts, "alone"), ("Interaction", parts.interaction or 0.0)],
        ("All together", outcome.welfare_gain),
    )


def part_steps(view: View, parts: Explanation) -> list[tuple[str, float]]:
    """The open economy's three parts, and what their integration leaves over unless that is too small to print."""
    if parts.parts is None or parts.left_over is None:
        return []
    steps = [(name.replace("_", " ").capitalize(), value) for name, value in parts.parts.items()]
    visible = abs(view.parameters.tidy(parts.left_over)) > 5e-4 * max(abs(value) for _, value in steps)
    return steps + [("Left over by the integration", parts.left_over)] * visible


def _three_parts(view: View, outcome: Outcome, parts: Explanation) -> Chart | None:
    if not (steps := part_steps(view, parts)):
        return None
    caption = (
        "Terms of trade: what exports fetch against what imports cost. Distortion: trade or output that a wedge bends."
    )
    return _waterfall(
        view,
        "three-parts",
        "The three parts of the change in welfare",
        caption,
        steps,
        ("Welfare", outcome.welfare_gain),
    )


def _names(view: View, parts: Explanation) -> list[str]:
    names = []
    for row in parts.shocks.itertuples():
        sizes, key = getattr(view.scenario, row.lever), row.code or row.name
        target = target_name(view.parameters, row.lever, key, len(sizes) > 1)
        names.append(lever_name(row.lever, target, sizes[key]) if view.is_open else row.name)
    return names


def _by_shock(view: View, parts: Explanation, column: str) -> list[tuple[str, float]]:
    steps = sorted(zip(_names(view, parts), parts.shocks[column], strict=True), key=lambda step: -abs(step[1]))
    rest = steps[MOST_STEPS:]
    return steps[:MOST_STEPS] + ([(f"{len(rest)} more", sum(value for _, value in rest))] if rest else [])


def _waterfall(
    view: View, name: str, title: str, caption: str, steps: list[tuple[str, float]], total: tuple[str, float]
) -> Chart:
    divisor, unit = view.money.axis(max(abs(value) for _, value in [*steps, total]))
    *drawn, last = [(label, v / divisor, view.money(view.parameters.tidy(v), True)) for label, v in [*steps, total]]
    data = pd.DataFrame([*steps, total], columns=["Step", f"Amount, {view.money.unit}"])
    return Chart(name, title, caption, waterfall(drawn, last, f"{unit} a year"), data)


def _rounds(view: View, outcome: Outcome, rounds: pd.DataFrame) -> Chart:
    table = outcome.sectors
    first, last = rounds.iloc[0, :-1], rounds.iloc[-1, :-1]
    spared = last[first.abs() < 1e-12]
    reached = (spared if len(spared) else last).abs().nlargest(4).index
    shown = pd.concat([rounds[reached], rounds.iloc[:, -1]], axis=1)
    names = [*table.loc[reached, "name"], "Cost of living"]
    steps = list(range(1, len(rounds) + 1))
    traces = [line(steps, shown.iloc[:, k], name, PALETTE[k]) for k, name in enumerate(names[:-1])]
    for trace, target in zip(traces, sector_targets(reached), strict=True):
        trace["customdata"] = [target] * len(steps)
    traces.append(line(steps, shown.iloc[:, -1], names[-1], GREY, "dash"))
    x = axis("Round of passing on costs", tickvals=steps, ticktext=list(rounds.index))
    return Chart(
        "rounds",
        "How prices move, round by round",
        "Round 1 moves the shocked prices, round 2 their customers', and so on. These are the buyers that move most."
        + " In the last step, wages and the currency adjust." * view.is_open,
        lines(traces, x, axis("Price change so far, %")),
        shown.set_axis([f"{name}, %" for name in names], axis=1)
        .rename_axis("Round")
        .reset_index(allow_duplicates=True),
        wide=True,
    )


def _paths(view: View, found: SupplyPaths) -> Chart:
    """A sector has a node for each step at which it appears, so that loops unroll."""
    parameters, households, others = view.parameters, (-1, "Households"), (-1, "All other paths")
    flows: Counter[tuple[tuple[int, str], tuple[int, str], bool]] = Counter()
    for codes, effect in found.paths:
        for source, target in pairwise([*enumerate(codes), households]):
            flows[source, target, effect > 0] += abs(effect)  # type: ignore[assignment]
    flows[others, households, True] = found.unexplained * found.total  # type: ignore[assignment]
    nodes = list(dict.fromkeys(node for source, target, _ in flows for node in (source, target)))
    sectors, styles = parameters.sectors, group_styles(parameters)
    names = [label if step < 0 else sectors.at[label, "name"] for step, label in nodes]
    trace = {
        "type": "sankey",
        "arrangement": "fixed",
        "node": {
            "label": [wrapped(name, 36, 1) for name in names],
            "color": [GREY if step < 0 else styles[sectors.at[code, "group"]][0] for step, code in nodes],
            "customdata": sector_targets(["" if step < 0 else code for step, code in nodes]),
            "hovertemplate": "%{label}<extra></extra>",
            "line": {"width": 0},
            "pad": 16,
            "thickness": 14,
        },
        "link": {
            "source": [nodes.index(source) for source, _, _ in flows],
            "target": [nodes.index(target) for _, target, _ in flows],
            "value": list(flows.values()),
            "color": [_faint(GREY if source == others else UP if up else DOWN) for source, _, up in flows],
            "label": [text(view.money(size)) for size in flows.values()],
            "hovertemplate": "%{source.label} → %{target.label}<br>%{label}<extra></extra>",
        },
        "textfont": {"shadow": "none"},
    }
    routes = [" → ".join([*sectors.loc[list(codes), "name"], "Households"]) for codes, _ in found.paths]
    data = pd.DataFrame({"Path": routes, f"Saving to households, {view.money.unit}": [e for _, e in found.paths]})
    caption = (
        f"Width is the first-order effect on what households and government pay: teal cheaper, brown dearer. "
        f"These {len(routes)} paths leave {percent(found.unexplained)} of it unexplained."
    )
    return Chart("supply-paths", "The strongest supply paths to households", caption, figure([trace], 440), data, True)


def _faint(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},0.35)"
