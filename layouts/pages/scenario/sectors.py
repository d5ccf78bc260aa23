"""The last tab of results: every sector in a grid, the tariffs that are paid, and all cost shares."""

import math

import pandas as pd
from dash.development.base_component import Component

from ccge import Outcome
from ccge.outcome import shares_of
from layouts.charts.chart import Chart
from layouts.components import costs
from layouts.components.grid import keywords, sector_grid
from layouts.components.widgets import columns
from layouts.view import View


def all_sectors(view: View, outcome: Outcome) -> Component:
    """A link that asks for the cost shares gets them first."""
    table, rates, shares = sector_table(view, outcome, 1e7), rate_table(view, outcome), cost_shares(view, outcome)
    minor = ("Output after", *["Capital", "Buyers'"] * outcome.variant.trades, *["Labor"] * bool(len(outcome.jobs)))
    dropped = [name for name in table if name.startswith(minor)]
    dropped += ["group"] * ("Kind" in table)
    dropped += [] if table["Shock, %"].any() else ["Shock, %"]
    caption = "Click a header to sort, or a name to read about that sector."
    caption += " Its kind sets how easily it grows and is traded." * outcome.variant.supply_slopes
    words = keywords(view.parameters)
    cards = [sector_grid("sectors", f"All {len(table)} sectors", caption, table.drop(columns=dropped), words)]
    if rates is not None:
        caption = "In percent, with all rows counted together. A dash means that nothing is bought there."
        cards.append(sector_grid("tariffs", "The tariff that each product pays, by source", caption, rates, words))
    heatmap = [costs.heatmap_card(view, shares)] if shares else []
    return columns(*([*heatmap, *cards] if view.options.tab == "costs" else [*cards, *heatmap]))


def cost_shares(view: View, outcome: Outcome) -> Chart | None:
    """None where no share moves, as under Cobb-Douglas."""
    before, after = view.parameters.cascade.shares, shares_of(outcome)
    return costs.share_heatmap(view, before, after) if abs(after - before).max() > 1e-12 else None


def rate_table(view: View, outcome: Outcome) -> pd.DataFrame | None:
    """The goods that are imported, highest tariff first. None without a tariff."""
    rates = outcome.tariff_rates.dropna(how="all")
    if not rates.fillna(0).to_numpy().any():
        return None
    rates = rates.loc[rates.abs().max(axis=1).sort_values(ascending=False, kind="stable").index]
    return pd.concat([view.parameters.sectors["name"][rates.index], rates.add_suffix(", %", axis=1)], axis=1)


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
    if len(outcome.jobs):
        table["Change in jobs"] = outcome.jobs.round().astype(int)
    if outcome.variant.supply_slopes:
        table["Kind"] = view.model.sectors["kind"]
    return table.round(10).sort_values("price_change_percent", key=abs, ascending=False).rename(columns=headers)
