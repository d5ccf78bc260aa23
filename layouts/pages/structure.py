"""The structure page: who sells to whom, and how near that is to a cascade (the paper's figures 1 and 2)."""

import base64
from typing import Any

import numpy as np
import pandas as pd

from ccge.analysis.structure import DENSE, degree_distribution, downstream_share, incidence, structure
from ccge.common.aliases import Mask
from ccge.common.text import percent
from layouts.charts.chart import Chart
from layouts.charts.plots import guide, log_axis, sector_scatter
from layouts.charts.theme import BLUE, axis, figure, wrapped
from layouts.components.card import card, group_key
from layouts.components.grid import keywords, sector_grid
from layouts.components.widgets import columns, heading, notice
from layouts.view import View

MOST_DRAWN = 1000
HEADERS = {
    "table_position": "Place in the published table",
    "stream_position": "Place, from upstream to downstream",
    "degree_ratio": "Suppliers for each customer",
}
ORDERS = {"classification": "in the table's own order", "stream": "from upstream to downstream"}


def structure_page(view: View) -> list[Any]:
    parameters, table, links = view.parameters, structure(view.model), incidence(view.parameters)
    stream = np.argsort(table["stream_position"].to_numpy())
    downstream = percent(downstream_share(links[np.ix_(stream, stream)]))
    title = f"With sectors sorted from upstream to downstream, {downstream} of the links between them run downstream."
    lead = (
        "A sector is upstream if it buys from few sectors and sells to many. The model combines each sector's inputs "
        "in that order, which the paper calls the stream order. In a perfect cascade every link would run downstream, "
        "and in a random order about half do."
    )
    dense = (
        f"The order means little here, because nearly every sector sells to every other: {percent(links.mean())} of "
        "all possible links exist. A table with more sectors shows the cascade better."
    )
    if len(table) <= MOST_DRAWN:
        orders = {"classification": np.arange(len(table)), "stream": stream}
        matrices = [card(view, _matrix(view, links, order, name)) for name, order in orders.items()]
    else:
        matrices = [notice(f"The picture of who sells to whom is drawn only for up to {MOST_DRAWN:,} sectors.")]
    listed = table.sort_values("stream_position").rename(columns=HEADERS)
    blank = "The last column is empty for a sector that sells to no other."
    grid = sector_grid("order", "Sectors from upstream to downstream", blank, listed, keywords(parameters))
    scatters = [card(view, _distribution(view)), card(view, _orders(view, table))]
    warning = notice(dense, "warning") if links.mean() > DENSE else None
    return [heading(title, lead), warning, columns(*matrices, *scatters, group_key(parameters), grid)]


def _matrix(view: View, links: Mask, order: np.ndarray, name: str) -> Chart:
    """A byte a cell, and a click finds its sector through `codes`, so that no text is sent by the cell."""
    cells, n = links[np.ix_(order, order)].astype(np.uint8), len(order)
    sectors = view.parameters.sectors["name"].iloc[order]
    labels = [f"{place}. {wrapped(each, 60, 1)}" for place, each in enumerate(sectors, 1)]
    trace = {
        "type": "heatmap",
        "z": {"dtype": "u1", "bdata": base64.b64encode(cells.tobytes()).decode(), "shape": f"{n}, {n}"},
        "x": labels,
        "y": labels,
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[0, "rgba(0,114,178,0.04)"], [1, BLUE]],
        "showscale": False,
        "hovertemplate": "Seller %{y}<br>Buyer %{x}<extra></extra>",
    }
    places = sorted({0, n // 4, n // 2, 3 * n // 4, n - 1})
    ticks = {"type": "category", "tickvals": places, "ticktext": [str(k + 1) for k in places], "showgrid": False}
    drawn = figure(
        [trace],
        420,
        xaxis=axis("Buyers", **ticks),
        yaxis=axis("Sellers", autorange="reversed", **ticks),
        meta={"codes": list(sectors.index)},
    )
    caption = (
        f"A cell is blue where its row sells to its column. {percent(downstream_share(cells > 0))} of them lie above "
        "the diagonal, where an earlier sector sells to a later one."
    )
    data = pd.DataFrame(cells, sectors.index, sectors.index).reset_index(names="Seller", allow_duplicates=True)
    return Chart(f"incidence-{name}", f"Who sells to whom, {ORDERS[name]}", caption, drawn, data)


def _distribution(view: View) -> Chart:
    table = degree_distribution(view.parameters)
    return sector_scatter(
        view.parameters,
        "degree-distribution",
        "How close the economy is to a perfect cascade",
        "Each dot is a sector, and in a perfect cascade all would lie on the line. The scales are logarithmic, as in "
        "the paper's figure 1. Sectors that sell to no other are left out.",
        table["degree_ratio"].astype(float).rename(HEADERS["degree_ratio"]),
        table["ranking_index"].rename("Share of sectors this far downstream"),
        x_axis=log_axis(table["triangle"]),
        y_axis=log_axis(table["ranking_index"]),
        guides=[guide(table["triangle"].tolist(), table["ranking_index"].tolist(), "A perfect cascade", "solid")],
    )


def _orders(view: View, table: pd.DataFrame) -> Chart:
    return sector_scatter(
        view.parameters,
        "stream-against-classification",
        "Where each sector stands in the two orders",
        "Upstream sectors are at the top, as in the paper's figure 2. Click a dot to see that sector.",
        table["table_position"].rename(HEADERS["table_position"]),
        table["stream_position"].rename(HEADERS["stream_position"]),
        y_axis={"autorange": "reversed", "zeroline": False},
    )
