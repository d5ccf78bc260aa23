"""The first tab: the largest movers, the gain under each technology, and how activity shifts between groups."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ccge import CcgeError, Outcome
from ccge.analysis.transformation import group_changes
from ccge.common.errors import verdict
from ccge.common.text import percent
from layouts.charts.bars import bars, grouped_bars, height_of
from layouts.charts.chart import Chart
from layouts.charts.theme import GREY, PALETTE, TECHNOLOGY_COLOURS, price_colours
from layouts.components.widgets import technology_label
from layouts.pages.scenario.shifts import MOVERS, partner_chart, shifts
from layouts.view import View


def first_charts(view: View, outcome: Outcome) -> list[Chart]:
    """Those of the first screen, which follow the slider."""
    return [_prices(view, outcome), shifts(view, outcome, "output")]


def more_charts(view: View, outcome: Outcome, by_technology: Mapping[str, Outcome | CcgeError]) -> list[Chart]:
    charts: list[Chart | None] = [_technologies(view, outcome, by_technology), _groups(view, outcome)]
    if view.is_open and view.parameters.trades:
        charts += [shifts(view, outcome, measure) for measure in ("imports", "exports")]
    if view.is_open:
        charts += [shifts(view, outcome, "labor"), partner_chart(view, outcome)]
    return [chart for chart in charts if chart]


def gain_bars(
    view: View, results: list[tuple[str, Outcome | CcgeError]], colours: list[str]
) -> tuple[dict, pd.DataFrame]:
    """A bar for each labelled result. One that would dwarf the others is cut short, and marked so."""
    gains = pd.Series(
        [view.parameters.tidy(r.welfare_gain) if isinstance(r, Outcome) else None for _, r in results], dtype=float
    )
    notes = [
        verdict(r) if isinstance(r, CcgeError) else "fragile" if any(w.kind == "fragile" for w in r.warnings) else ""
        for _, r in results
    ]
    sound = gains[[not note for note in notes]].abs()
    limit = 3 * sound.max() if len(sound) and sound.max() else np.inf
    drawn = gains.fillna(0).clip(-limit, limit)
    cuts = np.where(gains.abs() > limit, "cut", "")
    shown = [
        note if pd.isna(gain) else ", ".join(filter(None, [view.money(gain, True), note, cut]))
        for gain, note, cut in zip(gains, notes, cuts, strict=True)
    ]
    divisor, unit = view.money.axis(drawn.abs().max())
    labels = [label for label, _ in results]
    data = pd.DataFrame({"Case": labels, f"Change in welfare, {view.money.unit}": gains, "Note": notes})
    return bars(labels, (drawn / divisor).tolist(), shown, f"Change in welfare, {unit} a year", colours), data


def _technologies(view: View, outcome: Outcome, results: Mapping[str, Outcome | CcgeError]) -> Chart:
    labelled = [(technology_label(name, outcome.scenario.sigma), result) for name, result in results.items()]
    drawn, data = gain_bars(view, labelled, [TECHNOLOGY_COLOURS[name] for name in results])
    drawn["data"][0]["customdata"] = [{"patch": {"technology": [name]}} for name in results]
    rows, chosen = drawn["layout"]["yaxis"]["ticktext"], list(results).index(str(outcome.scenario.technology))
    rows[chosen] = f"<b>{rows[chosen]}</b>"
    drawn["layout"]["height"] = height_of(MOVERS)
    caption = "The spread is what substitution adds. Click a bar to switch."
    return Chart("gain-by-technology", "Welfare under each technology", caption, drawn, data)


def _prices(view: View, outcome: Outcome) -> Chart:
    change = (100 * (outcome.buyer_prices.to_numpy() - 1)).round(10)
    top = np.argsort(-np.abs(change), kind="stable")[:MOVERS]
    codes, names = view.parameters.codes[top], [view.parameters.description.names[k] for k in top]
    values, axis = change[top].tolist(), "Change in price, %"
    shown = [percent(change[k] / 100, 3, True) + ("" if view.parameters.produced[k] else ", imported") for k in top]
    drawn = bars(names, values, shown, axis, price_colours(values), codes)
    caption = "What buyers pay, imports included, against the wage." if view.is_open else "Against the wage."
    caption += " Brown is dearer."
    data = pd.DataFrame({"Code": codes, "Sector": names, axis: values})
    return Chart("price-changes", "Largest price changes", caption, drawn, data)


def _groups(view: View, outcome: Outcome) -> Chart:
    changes = group_changes(outcome).set_axis(["Real output", "Labor", "Capital"], axis=1)
    size = changes.abs().sum(axis=1).sort_values(ascending=False, kind="stable")
    shown = changes.loc[size.index]
    if len(changes) > MOVERS + 1:
        rest = changes.loc[size.index[MOVERS - 1 :]].sum().to_frame(f"The other {len(changes) - MOVERS + 1} groups").T
        shown = pd.concat([shown[: MOVERS - 1], rest])
    divisor, unit = view.money.axis(shown.abs().max(axis=None))
    colours = (GREY, PALETTE[3], PALETTE[2])
    series = {name: ((cells / divisor).tolist(), c) for (name, cells), c in zip(shown.items(), colours, strict=True)}
    drawn = grouped_bars(list(shown.index), series, lambda v: view.money(v * divisor, True), f"Change, {unit} a year")
    return Chart(
        "group-changes",
        "How activity, labor and capital move between groups",
        "At base prices. "
        + ("Labor's bars add up to 0, as do capital's." if view.is_open else "Capital's bars add up to 0."),
        drawn,
        changes.add_suffix(f", change, {view.money.unit}").rename_axis("Group").reset_index(),
    )
