"""Growth in productivity and in labor intensity between the periods (the paper's figures 3 to 6)."""

import pandas as pd
from dash.development.base_component import Component

from ccge.analysis.structure import structure
from layouts.charts.plots import diagonal, guide, sector_scatter
from layouts.components.card import card, group_key
from layouts.components.grid import sector_grid
from layouts.components.widgets import columns
from layouts.view import View

HEADERS = {
    "productivity": "Productivity growth, log points",
    "tornqvist": "Törnqvist growth, log points",
    "labor_intensity": "Labor intensity growth, log points",
    "labor_intensity_halfway": "Growth by halfway, log points",
}


def growth(view: View, table: pd.DataFrame) -> Component:
    parameters = view.parameters
    productivity, tornqvist, labor, halfway = (table[name].astype(float).rename(to) for name, to in HEADERS.items())
    place = structure(view.model)["table_position"].rename("Place in classification order")
    agreement = productivity.corr(tornqvist) if productivity.std() > 0 and tornqvist.std() > 0 else None
    ends = diagonal(labor)["x"]
    reach = 2 * float(labor.fillna(0).abs().max())
    beyond = int((halfway.abs() > reach).sum())
    cut = f" The scale is cut, leaving out {beyond} whose halfway value is extreme." if beyond else ""
    cut += " The halfway economy has no equilibrium." if halfway.isna().all() else ""
    charts = [
        sector_scatter(
            parameters,
            "productivity-growth",
            "Productivity growth, by sector",
            "The paper's figure 3. Growth of 0.1 is about 10% more output from the same inputs.",
            place,
            productivity,
        ),
        sector_scatter(
            parameters,
            "tornqvist",
            "Cascaded CES against the Törnqvist index",
            "The paper's figure 4. On the line they agree." + (f" Correlation {agreement:.5f}." if agreement else ""),
            tornqvist,
            productivity,
            guides=[diagonal(tornqvist)],
        ),
        sector_scatter(
            parameters,
            "labor-growth",
            "Labor intensity growth, by sector",
            "The paper's figure 5. Above 0, labor took a larger share of costs, as the tables record it.",
            place,
            labor,
        ),
        sector_scatter(
            parameters,
            "halfway",
            "Halfway growth against full growth",
            f"The paper's figure 6. The dotted line is all of the change, and the dashed line half of it.{cut}",
            labor,
            halfway,
            y_axis={"range": [-reach, reach]} if beyond else None,
            guides=[diagonal(labor), guide(ends, [end / 2 for end in ends], "Half", "dash")],
        ),
    ]
    cards = [card(view, chart) for chart in charts]
    grid = sector_grid("growth", "Growth in every sector", "Click a header to sort.", table.rename(columns=HEADERS))
    return columns(*cards[:2], group_key(parameters), *cards[2:], grid)
