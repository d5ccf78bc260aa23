"""The effectiveness page: which sector repays a productivity gain best (the paper's figures 7 to 10)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge.analysis.effectiveness import default_injection
from ccge.analysis.structure import structure
from ccge.common.text import exact, listing, number
from layouts.charts.bars import bars
from layouts.charts.chart import Chart
from layouts.charts.plots import diagonal, guide, log_axis, sector_scatter
from layouts.charts.theme import group_styles
from layouts.components import controls, errors, inputs
from layouts.components.card import card, group_key
from layouts.components.grid import sector_grid
from layouts.components.widgets import columns, go, heading, needs_two_periods, notice, open_tab, tabs, technology_label
from layouts.view import View

TABS = {"ranking": "Ranking", "order": "Against stream order", "technologies": "Between technologies"}
LEADERS = 11
PAPER = "the paper's model"


def side(view: View) -> list[Component]:
    default = default_injection(view.parameters)
    injection = inputs.number_box(
        f"Injection, {view.money.unit}",
        "injection",
        view.options.injection,
        f"Added to each sector's output in turn, at no extra cost. Blank means {view.money(default)}.",
        placeholder=exact(default),
    )
    imports = inputs.switch("Import-heavy sectors", "imports", {"show": "Show", "hide": "Hide"}, view.options.imports)
    return [controls.horizon(view), injection, imports, controls.technology(view), controls.assumptions(view)]


def effectiveness(view: View, rankings: Mapping[str, pd.DataFrame], chosen: str, injection: float) -> list[Any]:
    """`rankings` has the chosen technology, and for the last tab Cobb-Douglas, Leontief and any CES too."""
    whole = rankings[chosen]
    kept = whole[~whole["import_heavy"]] if view.options.imports == "hide" else whole
    ranked = kept.dropna(subset="effectiveness").astype({"effectiveness": float})
    ranked["import_heavy"] &= not view.is_open  # There it flatters no one, and needs no mark.
    ranked["rank"] = range(1, len(ranked) + 1)
    lead = (
        f"Effectiveness is the discounted welfare gain for each unit injected. Each sector in turn gets "
        f"{view.money(injection)} more output from the same inputs, and the economy is solved in full under "
        f"{technology_label(chosen, view.scenario.sigma)}, in {'the open economy' if view.is_open else PAPER}."
    )
    if ranked.empty:
        return [heading("No sector can be ranked", lead), _import_note(view, whole), _unsolved(whole)]
    tab, key = open_tab(view, TABS), group_key(view.parameters)
    if tab == "ranking":
        body = [card(view, _leaders(view, ranked)), card(view, _curve(view, ranked)), key, _grid(kept, ranked)]
    elif tab == "order":
        body = [*(card(view, _order(view, ranked, order)) for order in ("stream", "classification")), key]
    else:
        body = [*_comparisons(view, rankings, kept.index), key]
    notes = [_fragile(ranked), _import_note(view, whole), _unsolved(whole), errors.standing_note(view, chosen)]
    return [heading(_title(view, ranked), lead), *notes, tabs(view, TABS), columns(*body)]


def _title(view: View, ranked: pd.DataFrame) -> list[Any]:
    best, values = ranked.iloc[0], ranked["effectiveness"]
    leads = f"{best['name']}: {number(best['effectiveness'])} for each 1 injected."
    low, high = values.quantile([0.05, 0.95])
    if view.is_open and 0 < high < 1.5 * low:
        return [
            f"A productivity gain pays about alike everywhere, {number(low)} to {number(high)} in nine sectors of "
            f"ten. Most in {leads}"
        ]
    if not best["import_heavy"]:
        return [f"A productivity gain pays most in {leads}"]
    return [
        f"The paper's model puts first {leads} That is an import artefact: ",
        go(view, "see the open ranking", {"closure": ["open"]}),
        ".",
    ]


def _import_note(view: View, ranking: pd.DataFrame) -> Component | None:
    count = int(ranking["import_heavy"].sum())
    if not count:
        return None
    if view.options.imports == "hide":
        return notice([f"Import-heavy sectors are hidden: {count}. ", go(view, "Show them", {"imports": []})])
    if view.is_open:
        return None
    why = (
        f"Imports exceed home output in {count} of the sectors, marked * or drawn hollow. A shock cheapens the whole "
        "supply, imports included, so a small home industry gets a large effect and tends to lead. "
    )
    return notice([html.B("Import-heavy. "), why, go(view, "Hide them", {"imports": ["hide"]})], "warning")


def _fragile(ranked: pd.DataFrame) -> Component | None:
    names = ranked["name"][ranked["fragile"]].tolist()
    why = (
        f"Extreme elasticities, not the injection, drive the gain in {listing(names, 3)}. Don't rely on their rank; "
        "try a smaller injection or another technology."
    )
    return notice([html.B("Fragile. "), why], "warning") if names else None


def _unsolved(ranking: pd.DataFrame) -> Component | None:
    parts = [
        html.P([html.B(f"{str(problem).capitalize()}, so not ranked: "), listing(rows["name"].tolist()), "."])
        for problem, rows in ranking[ranking["problem"] != ""].groupby("problem")
    ]
    return notice(parts, "warning") if parts else None


def _leaders(view: View, ranked: pd.DataFrame) -> Chart:
    top, styles = ranked.head(LEADERS), group_styles(view.parameters)
    shown = [
        number(row.effectiveness) + " *" * row.import_heavy + ", fragile" * row.fragile for row in top.itertuples()
    ]
    colours = [styles[group][0] for group in top["group"]]
    drawn = bars(top["name"].tolist(), top["effectiveness"].tolist(), shown, "Gain per unit", colours, top.index)
    data = pd.DataFrame({"Sector": top["name"], "Effectiveness": top["effectiveness"], "Note": _notes(top)})
    caption = "Click a bar for its sector."
    return Chart("most-effective", "The most effective sectors", caption, drawn, data.reset_index(names="Code"))


def _curve(view: View, ranked: pd.DataFrame) -> Chart:
    values = ranked["effectiveness"]
    scale, note = _scale(values)
    return sector_scatter(
        view.parameters,
        "effectiveness-by-rank",
        "Effectiveness of every sector, in descending order",
        f"The paper's figure 7.{note}",
        ranked["rank"].rename("Rank"),
        values.rename("Gain per unit injected"),
        y_axis=scale or {"rangemode": "tozero"},
        hollow=ranked["import_heavy"],
    )


def _scale(values: pd.Series) -> tuple[dict[str, Any], str]:
    """A log axis, with a sentence that says so, unless too many values would fall off it."""
    lost = int((values <= 0).sum())
    if lost > len(values) / 20 or values.max() < 3 * values.min():
        return {}, ""
    return log_axis(
        values
    ), f" Effectiveness is on a log scale{f', which leaves out {lost} with no gain' if lost else ''}."


def _notes(ranking: pd.DataFrame) -> list[str]:
    return [
        ", ".join(filter(None, [row.problem, "fragile" * row.fragile, "import-heavy" * row.import_heavy]))
        for row in ranking.itertuples()
    ]


def _grid(kept: pd.DataFrame, ranked: pd.DataFrame) -> Component:
    table = kept[["name", "group"]].assign(
        Rank=ranked["rank"].astype("Int64"), Effectiveness=kept["effectiveness"], Note=_notes(kept)
    )
    return sector_grid("ranking", "The whole ranking", "Click a name for the sector's detail.", table)


def _order(view: View, ranked: pd.DataFrame, order: str) -> Chart:
    places = structure(view.model)["stream_position" if order == "stream" else "table_position"]
    together = ranked["rank"].corr(places[ranked.index].rank()) if len(ranked) > 2 else None
    meaning = "Upstream is on the left" if order == "stream" else "Sectors run as in the published table"
    measured = "" if together is None else f" The rank correlation is {number(together, 2)}."
    return sector_scatter(
        view.parameters,
        f"{order}-order",
        f"Effectiveness order against {order} order",
        f"The paper's figure 8. {meaning}, and the most effective are on top.{measured}",
        places.rename(f"Place in {order} order"),
        ranked["rank"].rename("Effectiveness rank"),
        y_axis={"autorange": "reversed", "zeroline": False},
        hollow=ranked["import_heavy"],
    )


def _comparisons(view: View, rankings: Mapping[str, pd.DataFrame], codes: pd.Index) -> list[Any]:
    switch = inputs.switch("Show", "compare", {"level": "Levels", "ratio": "Ratios"}, view.options.compare)
    why = (
        "The technology shapes how export prices respond, and so the gain from even a small injection."
        if view.is_open
        else "To first order, the gain does not depend on the technology. A small injection therefore puts every dot "
        "on the diagonal. Ratios magnify what is left, and a larger injection widens it."
    )
    others = sorted(rankings.keys() - {"cobb-douglas"}, key=lambda name: name == "leontief")
    charts = [_against_cobb_douglas(view, rankings, name, codes) for name in others]
    cards = [card(view, replace(chart, wide=len(charts) == 1)) for chart in charts]
    missing = needs_two_periods(view, "Estimated cascaded CES") if len(others) == 1 else None
    return [notice([html.P(why), inputs.inline(switch)]), *cards, missing]


def _against_cobb_douglas(view: View, rankings: Mapping[str, pd.DataFrame], name: str, codes: pd.Index) -> Chart:
    base, other = (rankings[each].loc[codes, "effectiveness"].astype(float) for each in ("cobb-douglas", name))
    label = technology_label(name, view.scenario.sigma)
    x_axis, note = _scale(base if view.options.compare == "ratio" else pd.concat([base, other], axis=1).min(axis=1))
    line = diagonal(base[base > 0] if x_axis else base)
    y_axis: dict[str, Any] = {}
    if view.options.compare == "ratio":
        y = (100 * (other / base.where(base != 0) - 1)).rename("Ratio to Cobb-Douglas less 1, %")
        guides = [guide(line["x"], [0, 0], "Equal")]
    else:
        y, y_axis, guides = other.rename(f"Effectiveness, {label}"), x_axis and log_axis(other), [line]
    above, unsolved = int((other > base).sum()), int((other.isna() | base.isna()).sum())
    caption = (
        f"The paper's figure {10 if name == 'leontief' else 9}. Above the line lie {above} of "
        f"{len(base) - unsolved} sectors{f', and {unsolved} more have no equilibrium' if unsolved else ''}."
    )
    return sector_scatter(
        view.parameters,
        f"{name}-against-cobb-douglas",
        f"{label} against Cobb-Douglas",
        caption + note,
        base.rename("Effectiveness, Cobb-Douglas"),
        y,
        x_axis=x_axis,
        y_axis=y_axis,
        guides=guides,
        hollow=rankings[name]["import_heavy"],
    )
