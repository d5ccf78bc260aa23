"""The effectiveness page: which sector repays a productivity gain best (the paper's figures 7 to 10)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge.analysis.effectiveness import TOO_SMALL, default_injection
from ccge.analysis.structure import DENSE, incidence, structure
from ccge.common.text import exact, fixed, listing, number
from ccge.equilibrium import discount_factor, much_capital
from ccge.scenario import with_variant
from ccge.variants import Variant
from layouts.charts.bars import bars
from layouts.charts.chart import Chart
from layouts.charts.plots import diagonal, guide, log_axis, sector_scatter
from layouts.charts.theme import group_styles
from layouts.components import controls, errors, inputs
from layouts.components.card import card, group_key
from layouts.components.grid import keywords, sector_grid
from layouts.components.widgets import columns, go, heading, needs_two_periods, notice, open_tab, tabs, technology_label
from layouts.view import View, variant_params
from layouts.wording import everyday_names

TABS = {"ranking": "Ranking", "order": "Do suppliers matter more?", "technologies": "Does technology matter?"}
LEADERS = 11
MULTIPLE = "Gain, times the extra output"
ORDERS = {
    "stream": (
        "stream_position",
        "Effectiveness along the supply chain",
        "Sectors that supply many others are on the left.",
        "Place, from upstream to downstream",
    ),
    "classification": (
        "table_position",
        "Effectiveness in the table's own order",
        "Sectors are in the order of the published table.",
        "Place in the published table",
    ),
}
"""Each order's column in `structure`, and its chart's title, meaning and axis."""


def side(view: View) -> list[Component]:
    default = default_injection(view.parameters)
    injection = inputs.number_box(
        f"Extra output, {view.money.unit}",
        "injection",
        view.options.injection,
        f"Each sector in turn makes this much more a year, at no cost. The paper calls it the injection. Blank means "
        f"{view.money(default)}.",
        placeholder=exact(default),
    )
    return [controls.horizon(view), injection, controls.technology(view), controls.assumptions(view)]


def effectiveness(view: View, rankings: Mapping[str, pd.DataFrame], chosen: str, injection: float) -> list[Any]:
    """`rankings` has the chosen technology, and for the last tab Cobb-Douglas, Leontief and any CES too."""
    whole = rankings[chosen]
    kept = whole[~whole["import_heavy"]] if view.options.imports == "hide" else whole
    if view.variant.trades:  # Imports flatter no one then, and need no mark.
        kept = kept.assign(import_heavy=False)
    ranked = kept.dropna(subset="effectiveness").astype({"effectiveness": float})
    ranked["rank"], ranked["multiple"] = range(1, len(ranked) + 1), ranked["effectiveness"] * _impatience(view)
    lead = (
        f"Each sector in turn makes {view.money(injection)} more a year from the same inputs, and the economy is "
        f"solved {view.variant.phrase}, with {technology_label(chosen, view.scenario.sigma)}. {_why(view.variant)}"
    )
    if ranked.empty:
        return [heading("No sector can be ranked", lead), _import_note(view, whole), _unsolved(whole)]
    tab, key = open_tab(view, TABS), group_key(view.parameters)
    if tab == "ranking":
        body = [card(view, _leaders(view, ranked)), card(view, _curve(view, ranked)), key, _grid(view, kept, ranked)]
    elif tab == "order":
        body = [*(card(view, _order(view, ranked, order)) for order in ("stream", "classification")), key]
    else:
        body = [*_comparisons(view, rankings, kept.index), key]
    notes = [_fragile(ranked), _capital_note(view), _import_note(view, whole), _unsolved(whole)]
    notes.append(errors.standing_note(view, chosen))
    return [heading(_title(view, ranked), lead), *notes, tabs(view, TABS), columns(*body)]


def _impatience(view: View) -> float:
    """1 − β, by which the paper divides a gain to add it up over time."""
    return 1 - discount_factor(view.parameters, view.scenario)


def _why(variant: Variant) -> str:
    """What sets sectors apart, beyond the output that each one gains."""
    if variant.capital_adjusts:
        return (
            "A sector gains more if it makes investment cheaper, as the capital stock then grows. The saving that "
            "this takes is not counted, which flatters such sectors."
        )
    if variant.trades:
        return (
            "A sector gains more if it replaces imports, as the currency then buys more, and less if its lower prices "
            "go to buyers abroad."
        )
    return ""


def _title(view: View, ranked: pd.DataFrame) -> list[Any]:
    best, name = ranked.iloc[0], everyday_names(view.parameters)[ranked.index[0]]
    low, high = ranked["multiple"].quantile([0.05, 0.95])
    if best["import_heavy"]:
        longer = go(view, "see the long run", variant_params(with_variant(view.scenario, "long")))
        return [f"The paper's model puts {name} first, but only because most of it is imported: ", longer, "."]
    if view.variant.trades and 0 < high < 1.5 * low:
        return [
            f"Higher productivity pays about alike everywhere. In nine sectors of ten, welfare gains {low:.2f} to "
            f"{high:.2f} times the extra output."
        ]
    most = number(best["multiple"])
    return [f"Higher productivity pays most in {name}, where welfare gains {most} times the extra output."]


def _import_note(view: View, ranking: pd.DataFrame) -> Component | None:
    count = int(ranking["import_heavy"].sum())
    if count and view.options.imports == "hide":
        hidden = f"Goods that are mostly imported are left out, {count} in all. "
        return notice([hidden, go(view, "Show them", {"imports": []})])
    if not count or view.variant.trades:
        return None
    why = (
        "The paper's model makes their imports cheaper too, so a small industry at home seems to matter a lot. They "
        f"are marked with a star or drawn hollow, {count} in all. "
    )
    hide = go(view, "Leave them out", {"imports": ["hide"]})
    return notice([html.B("Some goods are mostly imported. "), why, hide], "warning")


def _fragile(ranked: pd.DataFrame) -> Component | None:
    names = ranked["name"][ranked["fragile"]].tolist()
    why = (
        f"The gain in {listing(names, 3)} comes from extreme elasticities. Don't rely on their rank. Try less extra "
        "output, or another technology."
    )
    return notice([html.B("Some results are fragile. "), why], "warning") if names else None


def _unsolved(ranking: pd.DataFrame) -> Component | None:
    parts = [
        html.P([html.B(f"{str(problem).capitalize()}, so not ranked: "), listing(rows["name"].tolist()), "."])
        for problem, rows in ranking[ranking["problem"] != ""].groupby("problem")
    ]
    return notice(parts, "info" if set(ranking["problem"]) <= {"", TOO_SMALL} else "warning") if parts else None


def _capital_note(view: View) -> Component | None:
    doubt = much_capital(view.parameters) if view.variant.capital_adjusts else None
    return notice([html.B("These gains are likely too large. "), doubt.message], "warning") if doubt else None


def _leaders(view: View, ranked: pd.DataFrame) -> Chart:
    top, styles, names = ranked.head(LEADERS), group_styles(view.parameters), everyday_names(view.parameters)
    shown = [fixed(row.multiple, 2) + " *" * row.import_heavy + ", fragile" * row.fragile for row in top.itertuples()]
    labels, colours = [names[code] for code in top.index], [styles[group][0] for group in top["group"]]
    drawn = bars(labels, top["multiple"].tolist(), shown, "Times the extra output", colours, top.index)
    data = pd.DataFrame(
        {"Sector": top["name"], MULTIPLE: top["multiple"], "Effectiveness": top["effectiveness"], "Note": _notes(top)}
    )
    caption = "At 1, households gain just what the sector adds to its output. Click a bar to see that sector."
    return Chart("most-effective", "Where welfare gains most", caption, drawn, data.reset_index(names="Code"))


def _curve(view: View, ranked: pd.DataFrame) -> Chart:
    values = ranked["effectiveness"]
    scale, note = _scale(values)
    return sector_scatter(
        view.parameters,
        "effectiveness-by-rank",
        "The effectiveness of every sector",
        f"Effectiveness is the paper's measure, as in its figure 7. It adds the gain up over time, which makes it "
        f"{number(1 / _impatience(view), 2)} times as large.{note}",
        ranked["rank"].rename("Rank"),
        values.rename("Effectiveness"),
        y_axis=scale or {"rangemode": "tozero"},
        hollow=ranked["import_heavy"],
    )


def _scale(values: pd.Series) -> tuple[dict[str, Any], str]:
    """A log axis, with a sentence that says so, unless too many values would fall off it."""
    lost = int((values <= 0).sum())
    if lost > len(values) / 20 or values.max() < 10 * values.min():
        return {}, ""
    left_out = f", and leaves out {lost} with no gain" if lost else ""
    return log_axis(values), f" The scale is logarithmic{left_out}."


def _notes(ranking: pd.DataFrame) -> list[str]:
    return [
        ", ".join(filter(None, [row.problem, "fragile" * row.fragile, "mostly imported" * row.import_heavy]))
        for row in ranking.itertuples()
    ]


def _grid(view: View, kept: pd.DataFrame, ranked: pd.DataFrame) -> Component:
    figures = {"Rank": ranked["rank"].astype("Int64"), MULTIPLE: ranked["multiple"].astype("Float64")}
    table = kept[["name", "group"]].assign(**figures, Effectiveness=kept["effectiveness"], Note=_notes(kept))
    return sector_grid(
        "ranking", "The whole ranking", "Click a name to see that sector.", table, keywords(view.parameters)
    )


def _order(view: View, ranked: pd.DataFrame, order: str) -> Chart:
    column, title, meaning, axis = ORDERS[order]
    if order == "stream" and incidence(view.parameters).mean() > DENSE:
        meaning = "In this table nearly every sector supplies every other, so the order means little."
    places = structure(view.model)[column]
    together = ranked["rank"].corr(places[ranked.index].rank()) if len(ranked) > 2 else None
    measured = "" if together is None else f" The correlation is {fixed(together, 2)}, where 0 means no pattern."
    return sector_scatter(
        view.parameters,
        f"{order}-order",
        title,
        f"{meaning} The most effective are at the top, as in the paper's figure 8.{measured}",
        places.rename(axis),
        ranked["rank"].rename("Rank in effectiveness"),
        y_axis={"autorange": "reversed", "zeroline": False},
        hollow=ranked["import_heavy"],
    )


def _comparisons(view: View, rankings: Mapping[str, pd.DataFrame], codes: pd.Index) -> list[Any]:
    shown = {"level": "The values", "ratio": "The differences"}
    why = (
        "How readily firms switch inputs shapes how trade and investment respond, so it matters even for a small gain."
        if view.variant.trades
        else "For a small gain it hardly matters how readily firms switch inputs, so the dots lie on the line. Show "
        "the differences to magnify what is left, or add more extra output."
    )
    others = sorted(rankings.keys() - {"cobb-douglas"}, key=lambda name: name == "leontief")
    charts = [_against_cobb_douglas(view, rankings, name, codes) for name in others]
    cards = [card(view, replace(chart, wide=len(charts) == 1, fluid=True)) for chart in charts]
    missing = needs_two_periods(view, "An estimated technology") if len(others) == 1 else None
    switch = inputs.switch("Show", "compare", shown, view.options.compare)
    return [notice([html.P(why), inputs.inline(switch)]), *cards, missing]


def _against_cobb_douglas(view: View, rankings: Mapping[str, pd.DataFrame], name: str, codes: pd.Index) -> Chart:
    base, other = (rankings[each].loc[codes, "effectiveness"].astype(float) for each in ("cobb-douglas", name))
    label = technology_label(name, view.scenario.sigma)
    x_axis, note = _scale(base if view.options.compare == "ratio" else pd.concat([base, other], axis=1).min(axis=1))
    line = diagonal(base[base > 0] if x_axis else base)
    y_axis: dict[str, Any] = {}
    if view.options.compare == "ratio":
        y = (100 * (other / base.where(base != 0) - 1)).rename("Difference from Cobb-Douglas, %")
        guides = [guide(line["x"], [0, 0], "Equal")]
    else:
        y, y_axis, guides = other.rename(f"Effectiveness with {label}"), x_axis and log_axis(other), [line]
    above, unsolved = int((other > base).sum()), int((other.isna() | base.isna()).sum())
    missing = f" Another {unsolved} could not be solved." if unsolved else ""
    caption = (
        f"Above the line, a sector gains more with {label}. That holds for {above} of {len(base) - unsolved}.{missing} "
        f"This is the paper's figure {10 if name == 'leontief' else 9}."
    )
    return sector_scatter(
        view.parameters,
        f"{name}-against-cobb-douglas",
        f"{label} against Cobb-Douglas",
        caption + note,
        base.rename("Effectiveness with Cobb-Douglas"),
        y,
        x_axis=x_axis,
        y_axis=y_axis,
        guides=guides,
        hollow=rankings[name]["import_heavy"] & (not view.variant.trades),
    )
