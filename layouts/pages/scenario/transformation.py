"""The tabs on structural transformation: cost structure, and the grid of all sectors."""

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


def sector_table(view: View, outcome: Outcome) -> pd.DataFrame:
    """`Outcome.sectors` with headers for people, largest price change first."""
    unit, table = view.money.unit, outcome.sectors
    headers = {
        "productivity_change_percent": "Shock, %",
        "price_change_percent": "Price change, %",
        "quantity_change_percent": "Quantity change, %",
        "base_output": f"Output before, {unit}",
        "output": f"Output after, {unit}",
        "labor_change": f"Labor change, {unit}",
        "capital_change": f"Capital change, {unit}",
    }
    table[["labor_change", "capital_change"]] = table[["labor_change", "capital_change"]].map(view.parameters.tidy)
    return table.round(10).sort_values("price_change_percent", key=abs, ascending=False).rename(columns=headers)


def all_sectors(view: View, outcome: Outcome) -> Component:
    table = sector_table(view, outcome)
    caption = "Click a header to sort, or a name for the sector's detail."
    return sector_grid("sectors", f"All {len(table)} sectors", caption, table.drop(columns=table.columns[5]))
