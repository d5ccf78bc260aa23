"""The tabs on structural transformation: cost structure, and the grid of all sectors."""

import math

import pandas as pd
from dash.development.base_component import Component

from ccge import Outcome
from ccge.outcome import shares_of
from layouts.charts.chart import Chart
from layouts.components import costs
from layouts.components.grid import sector_grid
from layouts.components.widgets import columns, go, notice
from layouts.view import View


def cost_charts(view: View, outcome: Outcome) -> tuple[Chart | None, str, Chart]:
    """The heatmap, unless no share moves, then the sector whose mix is shown, and that mix."""
    before, after = view.parameters.cascade.shares, shares_of(outcome)
    code = costs.mix_sector(view, before, after)
    moved = abs(after - before).max() > 1e-12
    heatmap = costs.share_heatmap(view, before, after) if moved else None
    return heatmap, code, costs.mix_chart(view, code, before, after, ("Before", "After"))


def cost_structure(view: View, outcome: Outcome) -> Component:
    heatmap, code, mix = cost_charts(view, outcome)
    if heatmap:
        return columns(costs.heatmap_card(view, heatmap), costs.mix_card(view, code, mix))
    switch = go(view, "See Leontief", {"technology": ["leontief"]})
    still = notice(["No cost share moves. At an elasticity of 1, as under Cobb-Douglas, none ever does. ", switch])
    return columns(still, costs.mix_card(view, code, mix))


def sector_table(view: View, outcome: Outcome, most: float = math.inf) -> pd.DataFrame:
    """`Outcome.sectors` with headers for people, largest price change first.

    Money is in a larger unit than the tables' if an output exceeds `most`.
    """
    table, largest = outcome.sectors, view.parameters.base.output.max()
    divisor, unit = view.money.axis(largest / 1e3) if largest > most else (1.0, view.money.unit)
    headers = {
        "productivity_change_percent": "Shock, %",
        "price_change_percent": "Price change, %",
        "quantity_change_percent": "Quantity change, %",
        "base_output": f"Output before, {unit}",
        "output": f"Output after, {unit}",
        "labor_change": f"Labor change, {unit}",
        "capital_change": f"Capital change, {unit}",
        "buyer_price_change_percent": "Buyers' price change, %",
        "import_change": f"Import change, {unit}",
        "export_change": f"Export change, {unit}",
    }
    amounts = [name for name in table if name.endswith("_change")]
    table[amounts] = table[amounts].map(view.parameters.tidy)
    table[[*amounts, "base_output", "output"]] /= divisor
    return table.round(10).sort_values("price_change_percent", key=abs, ascending=False).rename(columns=headers)


def all_sectors(view: View, outcome: Outcome) -> Component:
    table = sector_table(view, outcome, 1e7)
    dropped = [table.columns[5], *(table.columns[[6, 8]] if view.is_open else [])]
    dropped += [] if table["Shock, %"].any() else ["Shock, %"]
    caption = "Click a header to sort, or a name for the sector's detail."
    return sector_grid("sectors", f"All {len(table)} sectors", caption, table.drop(columns=dropped))
