"""Charts of what grows and what shrinks: by sector in output, labor, imports and exports, and imports by partner."""

import numpy as np
import pandas as pd

from ccge import Outcome
from ccge.common.text import percent
from ccge.parameters.estimated import NOISE
from layouts.charts.bars import bars, grouped_bars
from layouts.charts.chart import Chart
from layouts.charts.theme import BLUE, GREY
from layouts.view import View

MOVERS = 8
TITLES = {
    "output": "Which sectors grow and shrink",
    "labor": "Where workers leave and arrive",
    "imports": "Which imports grow and shrink",
    "exports": "Which exports grow and shrink",
}


def shifts(view: View, outcome: Outcome, measure: str) -> Chart:
    """The largest rises and falls by amount, at base prices."""
    parameters, base = view.parameters, view.parameters.base
    wages = parameters.cascade.factor_shares(parameters.cascade.shares)[0] * base.output
    before = {"output": base.output, "labor": wages, "imports": base.imports, "exports": parameters.exports}[measure]
    if measure == "output":
        change = outcome.output.to_numpy() / outcome.prices.to_numpy() - base.output
    else:
        change = outcome.sectors[f"{measure.removesuffix('s')}_change"].to_numpy()
    top = _both_ends(change, NOISE * parameters.gdp)
    values, (divisor, unit) = [parameters.tidy(each) for each in change[top]], view.money.axis(np.abs(change).max())
    shown = [
        view.money(value, True) + (f", {percent(value / whole, signed=True)}" if whole > 0 else "")
        for value, whole in zip(values, before[top], strict=True)
    ]
    names, codes = [parameters.description.names[k] for k in top], parameters.codes[top]
    drawn = bars(
        names,
        [value / divisor for value in values],
        shown,
        f"Change in {measure}, {unit} a year",
        codes=codes,
        width=27,
        nticks=4,
    )
    data = pd.DataFrame({"Code": codes, "Sector": names, f"Change in {measure}, {view.money.unit}": values})
    caption = "The largest rises and falls, at base prices. Click a bar for its sector."
    if measure == "labor" and wages.any():
        moved = max(change.clip(min=0).sum(), -change.clip(max=0).sum()) / wages.sum()
        assumed = any(warning.kind == "assumed-labor" for warning in outcome.warnings)
        caption = (
            f"By wage bill{', which is assumed' * assumed}. In all, {percent(round(moved, 12))} of labor must move."
        )
    return Chart(f"{measure}-shifts", TITLES[measure], caption, drawn, data)


def _both_ends(change: np.ndarray, noise: float) -> np.ndarray:
    """The largest movers, but with at least the two largest in each direction, from rise to fall."""
    order = np.argsort(-change, kind="stable")
    rises, falls = order[:2][change[order[:2]] > noise], order[-2:][change[order[-2:]] < -noise]
    ends = [*rises, *falls, *np.argsort(-np.abs(change), kind="stable")[:MOVERS]]
    chosen = np.array(list(dict.fromkeys(ends))[:MOVERS])
    return chosen[np.argsort(-change[chosen], kind="stable")]


def partner_table(view: View, outcome: Outcome) -> pd.DataFrame | None:
    """None without partners, or without a tariff."""
    table, unit = outcome.partners, view.money.unit
    if table.empty or not (outcome.scenario.tariffs or outcome.scenario.partner_tariffs):
        return None
    headers = [f"Imports before, {unit}", f"Imports after, at base prices, {unit}", f"Tariff revenue, {unit}"]
    return table.set_axis(headers, axis=1).rename_axis("Partner")


def partner_chart(view: View, outcome: Outcome) -> Chart | None:
    if (table := partner_table(view, outcome)) is None:
        return None
    before, after, revenue = table.to_numpy().T
    divisor, unit = view.money.axis(max(np.abs(after - before).max(), revenue.max()))
    series = {
        "Change in imports": (((after - before) / divisor).tolist(), GREY),
        "Tariff revenue": ((revenue / divisor).tolist(), BLUE),
    }
    drawn = grouped_bars(list(table.index), series, lambda v: view.money(v * divisor, True), f"{unit} a year")
    caption = f"{view.shares_note('partners')} A foreign tariff is the whole world's, not one partner's.".strip()
    return Chart("partners", "Imports and tariff revenue by partner", caption, drawn, table.reset_index())
