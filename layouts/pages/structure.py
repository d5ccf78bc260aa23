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
from layouts.components.grid import sector_grid
from layouts.components.widgets import columns, heading, notice
from layouts.view import View

MOST_DRAWN = 1000
HEADERS = {"table_position": "Classification order", "stream_position": "Stream order", "degree_ratio": "In/outdegree"}


def structure_page(view: View) -> list[Any]:
    parameters, table, links = view.parameters, structure(view.model), incidence(view.parameters)
    stream = np.argsort(table["stream_position"].to_numpy())
    title = f"In stream order, {percent(downstream_share(links[np.ix_(stream, stream)]))} of links run downstream."
    lead = (
        "Stream order puts sectors that buy from few and sell to many first. Every sector nests its inputs in that "
        "order. In a perfect cascade every link would run downstream, and in a random order about half do."
    )
    dense = (
        f"This table is too dense for the order to mean much: {percent(links.mean())} of all possible links exist, so "
        "a few small cells decide it. A table with more sectors shows the cascade better."
    )
    if len(table) <= MOST_DRAWN:
        orders = {"classification": np.arange(len(table)), "stream": stream}
        matrices = [card(view, _matrix(view, links, order, name)) for name, order in orders.items()]
    else:
        matrices = [notice(f"The incidence matrix is drawn for up to {MOST_DRAWN:,} sectors.")]
    listed = table.sort_values("stream_position").rename(columns=HEADERS)
    grid = sector_grid("order", "Sectors from upstream to downstream", "A blank ratio: it sells to no sector.", listed)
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
        xaxis=axis(f"Buyer, in {name} order", **ticks),
        yaxis=axis(f"Seller, in {name} order", autorange="reversed", **ticks),
        meta={"codes": list(sectors.index)},
    )
    caption = f"Blue: the row sells to the column. {percent(downstream_share(cells > 0))} lie above the diagonal."
    data = pd.DataFrame(cells, sectors.index, sectors.index).reset_index(names="Seller", allow_duplicates=True)
    return Chart(f"incidence-{name}", f"Who sells to whom, in {name} order", caption, drawn, data)


def _distribution(view: View) -> Chart:
    table = degree_distribution(view.parameters)
    return sector_scatter(
        view.parameters,
        "degree-distribution",
        "Indegree over outdegree, against a perfect triangle",
        "The paper's figure 1, on log scales. The line is a perfect cascade. Sectors that sell to none are left out.",
        table["degree_ratio"].astype(float).rename("Suppliers over customers"),
        table["ranking_index"].rename("Share of sectors at or above"),
        x_axis=log_axis(table["triangle"]),
        y_axis=log_axis(table["ranking_index"]),
        guides=[guide(table["triangle"].tolist(), table["ranking_index"].tolist(), "Perfect triangle", "solid")],
    )


def _orders(view: View, table: pd.DataFrame) -> Chart:
    return sector_scatter(
        view.parameters,
        "stream-against-classification",
        "Stream order against classification order",
        "The paper's figure 2. Upstream is on top. Click a dot for its sector.",
        table["table_position"].rename("Place in classification order"),
        table["stream_position"].rename("Place in stream order"),
        y_axis={"autorange": "reversed", "zeroline": False},
    )
