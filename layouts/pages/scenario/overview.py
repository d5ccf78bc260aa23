"""The first tab: the whole economy in one picture, and the prices and quantities that move most."""

from collections import Counter
from functools import lru_cache

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from ccge import Outcome
from ccge.common.aliases import Floats
from ccge.common.text import Money, percent, percents
from ccge.equilibrium import rows_of
from ccge.parameters.estimated import NOISE
from layouts.charts.bars import bars, both_ends
from layouts.charts.chart import Chart
from layouts.charts.theme import Figure, price_colours, text, wrapped
from layouts.charts.treemap import Box, treemap
from layouts.components import inputs
from layouts.components.card import card
from layouts.components.search import LOOK_UP, search_box
from layouts.components.widgets import columns
from layouts.view import View
from layouts.wording import everyday_names

MOVERS = 8
SLIGHT = 0.03
"""A good is hardly bought if its purchases are below this share of the average good's."""
TELLING_RATE = 0.02
ZOOM = "Click to zoom in, or out again"
FLOWS = {
    "output": ("Output", "The industries that grow and shrink most"),
    "imports": ("Imports", "The imports that grow and shrink most"),
    "exports": ("Exports", "The exports that grow and shrink most"),
    "labor": ("Labor", "The industries that hire and shed most, by their wage bill"),
}


def economy_card(view: View, outcome: Outcome) -> Component:
    return card(view, whole_economy(view, outcome), search_box("Find an industry", "Find an industry…", LOOK_UP))


def mover_cards(view: View, outcome: Outcome) -> Component:
    offered = flows_of(view, outcome)
    flow = view.options.flow if view.options.flow in offered else "output"
    labels = {name: FLOWS[name][0] for name in offered}
    switch = inputs.inline(inputs.switch("Show", "flow", labels, flow, hidden_label=True)) if len(offered) > 1 else None
    return columns(card(view, prices(view, outcome)), card(view, movers(view, outcome, flow), switch))


def flows_of(view: View, outcome: Outcome) -> list[str]:
    return ["output", "imports", "exports"] if outcome.variant.trades and view.parameters.trades else ["output"]


def _named(view: View, outcome: Outcome) -> list[str]:
    """The sectors that have a row of their own, unless there are so many that none stands out."""
    goods = [row.target.goods for row in rows_of(view.parameters, outcome.scenario) if row.size]
    named = list(dict.fromkeys(each.key for each in goods if each and each.kind == "one"))
    return named if len(named) <= MOVERS // 2 else []


def focus(view: View, outcome: Outcome) -> str:
    """The code of the industry that the picture's title is about."""
    table = outcome.sectors[view.parameters.produced]
    return str(table.index[_largest_mover(view, outcome, table)])


def _largest_mover(view: View, outcome: Outcome, table: pd.DataFrame) -> int:
    """The row of the industry whose output moves most, among those that a lever names if there are any.

    The percentage counts twice, or the largest industry would win by a change that no one would notice.
    """
    moved = np.abs(table["quantity_change_percent"].to_numpy() ** 2 * table["base_output"].to_numpy())
    named = table.index.isin(_named(view, outcome))
    return int(np.where(named | ~named.any(), moved, -1).argmax())


def whole_economy(view: View, outcome: Outcome) -> Chart:
    """It is drawn at every change of a control, so it works on plain arrays, which are quicker than pandas."""
    table = outcome.sectors[view.parameters.produced]
    codes, names, groups = table.index.tolist(), table["name"].tolist(), table["group"].tolist()
    quantity, price, output = (
        table[name].to_numpy().round(10) for name in ("quantity_change_percent", "price_change_percent", "base_output")
    )
    short, money = everyday_names(view.parameters), view.money
    boxes = _group_boxes(groups, quantity, output)
    holders = {box.label: position for position, box in enumerate(boxes)}
    for code, name, group, grown, dearer, made in zip(
        codes, names, groups, quantity.tolist(), price.tolist(), output.tolist(), strict=True
    ):
        hover = (
            f"{wrapped(name, 50, 4)}<br>Output {percent(grown / 100, signed=True)}, from {_amount(money, made)}"
            f"<br>Producers' price {percent(dearer / 100, signed=True)}"
        )
        boxes.append(Box(short[code], made, grown, hover, holders.get(group), _choosing(code)))
    limit = float(f"{np.quantile(np.abs(quantity), 0.92) or np.abs(quantity).max() or 1:.1g}")
    row = _largest_mover(view, outcome, table)
    marked = str(view.options.sector) if view.options.sector in codes else codes[row]
    drawn = treemap(boxes, "All industries", limit, len(holders) + codes.index(marked))
    paid = round(100 * (outcome.buyer_prices[codes[row]] - 1), 10)
    title = (
        f"The whole economy. {short[codes[row]]}: output {_more(quantity[row], 'rises {}', 'falls {}', 'stays')}, "
        f"and buyers pay {_more(paid, '{} more', '{} less', 'the same')}"
    )
    caption = (
        f"Industries are sized by output. Teal grows, brown shrinks. Framed: {short[marked]}. Click a box or a heading."
    )
    headers = ["Code", "Sector", "Group", f"Output before, {money.unit}", "Change in output, %", "Change in price, %"]
    data = pd.DataFrame(dict(zip(headers, (codes, names, groups, output, quantity, price), strict=True)))
    return Chart("whole-economy", title, caption, drawn, data, wide=True, fluid=True)


def _group_boxes(groups: list[str], quantity: Floats, output: Floats) -> list[Box]:
    """A box for each group of several industries, unless there is only one group."""
    boxes, group_of = [], np.array(groups)
    for name, members in Counter(groups).items():
        if 1 < members < len(groups):
            change = np.average(quantity[group_of == name], weights=output[group_of == name])
            boxes.append(
                Box(name, 0, 0, f"{wrapped(name, 50)}<br>Output {percent(change / 100, signed=True)}<br>{ZOOM}")
            )
    return boxes


@lru_cache(4096)
def _amount(money: Money, amount: float) -> str:
    return text(money(amount))


def _more(change: float, up: str, down: str, same: str) -> str:
    return (up if change > 0 else down).format(percent(abs(change) / 100)) if change else same


def _choosing(code: str) -> dict:
    """What a click on an industry does: its card opens on this tab."""
    return {"patch": {"sector": [code]}}


def _sector_bars(
    view: View, codes: pd.Index, values: list[float], shown: list[str], axis: str, colours: list[str] | None = None
) -> Figure:
    """Under their everyday names, with the full ones on hover."""
    parameters = view.parameters
    drawn = bars([everyday_names(parameters)[code] for code in codes], values, shown, axis, colours, width=22, nticks=4)
    hover = [
        f"{wrapped(parameters.name_of(code), 50, 4)}<br>{text(each)}" for code, each in zip(codes, shown, strict=True)
    ]
    drawn["data"][0] |= {"customdata": [_choosing(code) for code in codes], "hovertext": hover}
    return drawn


def prices(view: View, outcome: Outcome) -> Chart:
    """The goods that a lever names come first. Those that are hardly bought come last, however far they move."""
    parameters, change = view.parameters, (100 * (outcome.buyer_prices.to_numpy() - 1)).round(10)
    bought = parameters.base.output - parameters.exports + parameters.base.imports
    unnamed, slight = ~parameters.codes.isin(_named(view, outcome)), bought < SLIGHT * bought.mean()
    top = np.lexsort((-np.abs(change), slight, unnamed))[:MOVERS]
    codes, names = view.parameters.codes[top], [view.parameters.description.names[k] for k in top]
    values, axis = change[top].tolist(), "Change in price, %"
    drawn = _sector_bars(view, codes, values, percents(change[top] / 100), axis, price_colours(values))
    caption = f"What buyers pay{', imports included,' * outcome.variant.trades} compared with wages. Brown is dearer."
    if abs(rate := 1 / outcome.exchange_rate - 1) > TELLING_RATE:
        way, effect = ("rises", "cheaper") if rate > 0 else ("falls", "dearer")
        caption += f" The currency {way} by {percent(abs(rate))}, which makes every import {effect}."
    data = pd.DataFrame({"Code": codes, "Sector": names, axis: values})
    return Chart("price-changes", "The prices that change most", caption, drawn, data)


def flow_changes(view: View, outcome: Outcome, flow: str) -> tuple[Floats, Floats]:
    """Each sector's base value of one of the `FLOWS`, and its change at base prices."""
    parameters, base, table = view.parameters, view.parameters.base, outcome.sectors
    if flow == "output":
        return base.output, base.output * table["quantity_change_percent"].to_numpy() / 100
    change = table[f"{flow.removesuffix('s')}_change"].to_numpy()
    return {"imports": base.imports, "exports": parameters.exports}.get(flow, outcome.labor.to_numpy() - change), change


def movers(view: View, outcome: Outcome, flow: str) -> Chart:
    """The largest rises and falls by amount."""
    parameters, (before, change) = view.parameters, flow_changes(view, outcome, flow)
    top = both_ends(change, MOVERS, NOISE * parameters.gdp)
    values, (divisor, unit) = [parameters.tidy(each) for each in change[top]], view.money.axis(np.abs(change).max())
    shares = percents(value / whole if whole > 0 else 0 for value, whole in zip(values, before[top], strict=True))
    names, codes = [parameters.description.names[k] for k in top], parameters.codes[top]
    shown = view.money.column(values)
    drawn = _sector_bars(view, codes, [value / divisor for value in values], shown, f"Change in {flow}, {unit} a year")
    trace = drawn["data"][0]
    trace["hovertext"] = [f"{hover}, or {share}" for hover, share in zip(trace["hovertext"], shares, strict=True)]
    data = pd.DataFrame({"Code": codes, "Sector": names, f"Change in {flow}, {view.money.unit}": values})
    return Chart(f"{flow}-shifts", FLOWS[flow][1], "Amounts are counted at the prices before the change.", drawn, data)
