"""The tab that sets pinned scenarios side by side."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
from dash import dcc, html
from dash.development.base_component import Component

from ccge import CcgeError, Outcome
from ccge.analysis.headline import Headline, headlines
from ccge.common.errors import verdict
from ccge.common.text import number, percent
from ccge.equilibrium import with_defaults
from ccge.scenario import changed_settings, variant_of
from layouts.charts.bars import grouped_bars
from layouts.charts.chart import Chart
from layouts.charts.theme import PALETTE
from layouts.components import inputs
from layouts.components.card import card
from layouts.components.grid import sector_grid
from layouts.components.widgets import attributes, columns, go, notice, panel, table, technology_label
from layouts.pages.scenario.beside import Beside, beside_table
from layouts.pages.scenario.what_if import gain_bars
from layouts.view import MOST_NAME, MOST_PINS, Pin, View
from layouts.wording import everyday_names, lever_list, warning_title

Case = tuple[Pin, Outcome | CcgeError]
NOTHING_PINNED = (
    f"Nothing is pinned yet. Press “Pin to compare”, change something, and compare up to {MOST_PINS} pins here. "
    "They travel in the link."
)
ASSUMPTIONS = {
    "investment": "Investment follows the paper's rule.",
    "armington": "The elasticity for imports is {:g}.",
    "export_demand": "The elasticity for exports is {:g}.",
    "small_country": "The country can't move world prices.",
    "household_elasticity": "The household elasticity is {:g}.",
    "time_preference": "Time preference is {:.1%} a year.",
    "depreciation": "Depreciation is {:.1%} a year.",
}


def compare(view: View, cases: Sequence[Case], companions: Sequence[Beside]) -> Component:
    """`cases` are the pins, then the scenario on screen if it is not one of them. Each tariff has its `companions`."""
    if not view.pins:
        return notice(NOTHING_PINNED)
    letters = [f"{chr(65 + k)}: {pin.name}" for k, (pin, _) in enumerate(cases)]
    drawn, data = gain_bars(view, [(name, each) for name, (_, each) in zip(letters, cases, strict=True)], list(PALETTE))
    gains = Chart(
        "gain-by-pin", "Welfare by scenario", "Each is solved under its own assumptions.", drawn, data, True, fluid=True
    )
    solved = {name: each for name, (_, each) in zip(letters, cases, strict=True) if isinstance(each, Outcome)}
    colours = dict(zip(letters, PALETTE, strict=False))
    return columns(_side_by_side(view, cases, companions), card(view, gains), *_by_sector(view, solved, colours))


def _side_by_side(view: View, cases: Sequence[Case], companions: Sequence[Beside]) -> Component:
    parameters, first = view.parameters, cases[0][1]

    def row(label: str, cell: Callable[[Outcome], str]) -> list[str]:
        return [label, *(cell(each) if isinstance(each, Outcome) else verdict(each) for _, each in cases)]

    def figure(key: str, label: str) -> list[list[str]]:
        """A figure that a case lacks is left blank."""

        def cell(outcome: Outcome, less: Outcome | None = None) -> str:
            own, other = figures[id(outcome)].get(key), figures[id(less)].get(key) if less else None
            if own is None or (less and (other is None or outcome is less)):
                return ""
            change = own.value - (other.value if other else 0)
            return view.money(parameters.tidy(change), True) if own.money else percent(round(change, 12), signed=True)

        rows = [row(label, cell)]
        if key == "welfare-gain" and isinstance(first, Outcome) and len(cases) > 1:
            rows.append(row("↳ difference from A", lambda outcome: cell(outcome, first)))
        if key in ("real-gdp", "welfare-gain"):
            rows += _companion_rows(next(each[key] for each in figures.values() if key in each), companions)
        return rows

    figures = {id(each): {h.key: h for h in headlines(each)} for _, each in cases if isinstance(each, Outcome)}
    labels = {key: headline.label for each in figures.values() for key, headline in each.items()}
    scenarios = [with_defaults(parameters, pin.scenario) for pin, _ in cases]
    assumed = [_assumptions(changed_settings(each)) for each in scenarios]
    rows = [
        ["What changes", *(lever_list(parameters, each) for each in scenarios)],
        ["Time frame", *(variant_of(each).label for each in scenarios)],
        ["Technology", *(technology_label(each.technology, each.sigma) for each in scenarios)],
        *[["Other assumptions", *assumed]] * any(assumed),
        *(line for key, label in labels.items() for line in figure(key, label)),
        row(
            "Warnings",
            lambda outcome: ". ".join(warning_title(w.kind) for w in outcome.warnings if not w.minor) or "No warning",
        ),
    ]
    header = ["Scenario", *(pin_heading(view, k, pin) for k, (pin, _) in enumerate(cases))]
    return panel("Side by side", table("Pinned scenarios", header, rows, numeric=False), wide=True)


def _companion_rows(figure: Headline, companions: Sequence[Beside]) -> list[list[str]]:
    shown = [{words.lower(): value for words, (value,) in beside_table([figure], each)} for each in companions]
    labels = dict.fromkeys(words for each in shown for words in each)
    return [[f"↳ {words}", *(each.get(words, "") for each in shown)] for words in labels]


def _assumptions(settings: dict[str, Any]) -> str:
    unusual = {name: value for name, value in settings.items() if value != "fixed"}
    return " ".join(words.format(unusual[name]) for name, words in ASSUMPTIONS.items() if name in unusual)


def pin_heading(view: View, position: int, pin: Pin) -> Component:
    letter = chr(65 + position)
    if position >= len(view.pins):
        return html.Span(f"{letter}: {pin.name}")
    box = dcc.Input(pin.name, "text", id=inputs.control_id("pin", str(position)), debounce=True, maxLength=MOST_NAME)
    others = [each.param for k, each in enumerate(view.pins) if k != position]
    remove = go(view, "×", {"pin": others}, className="remove", **attributes(aria_label=f"Unpin {pin.name}"))
    return html.Div([letter, box, remove], className="pin-name", **attributes(data_label=f"Name of pin {letter}"))


def _by_sector(view: View, solved: dict[str, Outcome], colours: dict[str, str]) -> list[Component]:
    if len(solved) < 2:
        return [notice("Change something, and the differences by sector appear here.")]
    measure, names = view.options.measure, view.parameters.sectors["name"]
    changes = pd.DataFrame({name: each.sectors[f"{measure}_change_percent"] for name, each in solved.items()}).round(10)
    order = (changes.max(axis=1) - changes.min(axis=1)).sort_values(ascending=False, kind="stable").index
    top = changes.loc[order[:10]]
    series = {name: (top[name].tolist(), colours[name]) for name in solved}
    title, short = f"Change in {measure}, %", [everyday_names(view.parameters)[code] for code in top.index]
    drawn = grouped_bars(short, series, lambda v: f"{number(v, 3, True)}%", title, top.index, 22)
    data = top.add_suffix(", %").assign(Sector=names).rename_axis("Code").set_index("Sector", append=True).reset_index()
    caption = "The ten sectors where the scenarios lie furthest apart."
    if measure == "price" and any(each.variant.trades for each in solved.values()):
        caption += " These are home producers' prices, without imports."
    chart = Chart("sectors-by-pin", f"Where {measure} changes differ most", caption, drawn, data, wide=True, fluid=True)
    switch = inputs.switch("Compare", "measure", {"price": "Prices", "quantity": "Quantities"}, measure)

    first, *others = solved
    differences = {f"{name[0]} less {first[0]}, points": changes[name] - changes[first] for name in others}
    every = pd.concat([names, changes.rename(columns=lambda name: f"{name[0]}, %"), pd.DataFrame(differences)], axis=1)
    grid = sector_grid(
        "differences", f"{title}, in every sector", "And the differences between scenarios.", every.loc[order]
    )
    return [card(view, chart, inputs.inline(switch)), grid]
