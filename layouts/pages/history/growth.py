"""Growth in productivity and in labor intensity between the periods (the paper's figures 3 to 6)."""

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from ccge.analysis.structure import structure
from layouts.charts.plots import diagonal, guide, sector_scatter
from layouts.components.card import card, group_key
from layouts.components.grid import keywords, sector_grid
from layouts.components.widgets import columns
from layouts.view import View

HEADERS = {
    "productivity": "Productivity growth, %",
    "tornqvist": "By the Törnqvist index, %",
    "labor_intensity": "Growth in labor's share (0.1 is about 10%)",
    "labor_intensity_halfway": "Growth by halfway",
}


def growth(view: View, table: pd.DataFrame) -> Component:
    parameters = view.parameters
    agreement = _correlation(table["productivity"], table["tornqvist"])
    table = table.assign(**{name: 100 * np.expm1(table[name]) for name in ("productivity", "tornqvist")})
    productivity, tornqvist, labor, halfway = (table[name].astype(float).rename(to) for name, to in HEADERS.items())
    place = structure(view.model)["table_position"].rename("Place in the published table")
    ends = diagonal(labor)["x"]
    reach = 2 * float(labor.fillna(0).abs().max())
    beyond = int((halfway.abs() > reach).sum())
    cut = f" The scale leaves out {beyond} with extreme values." if beyond else ""
    cut += " The halfway economy has no equilibrium." if halfway.isna().all() else ""
    charts = [
        sector_scatter(
            parameters,
            "productivity-growth",
            "Productivity growth in each sector",
            "Growth of 10% means a tenth more output from the same inputs. This is the paper's figure 3.",
            place,
            productivity,
        ),
        sector_scatter(
            parameters,
            "tornqvist",
            "The model's measure against the usual one",
            f"Statisticians use the Törnqvist index. On the line the two agree, as in the paper's figure 4.{agreement}",
            tornqvist,
            productivity,
            guides=[diagonal(tornqvist)],
        ),
        sector_scatter(
            parameters,
            "labor-growth",
            "Growth in labor's share of each sector's costs",
            "Above 0, more of the sector's costs went to labor. This is the paper's figure 5.",
            place,
            labor,
        ),
        sector_scatter(
            parameters,
            "halfway",
            "How much of that change had come by halfway",
            f"On the dashed line half had come, and on the dotted line all of it. This is the paper's figure 6.{cut}",
            labor,
            halfway,
            y_axis={"range": [-reach, reach]} if beyond else None,
            guides=[diagonal(labor), guide(ends, [end / 2 for end in ends], "Half", "dash")],
        ),
    ]
    cards = [card(view, chart) for chart in charts]
    listed = table.rename(columns=HEADERS)
    grid = sector_grid("growth", "Growth in every sector", "Click a heading to sort.", listed, keywords(parameters))
    return columns(*cards[:2], group_key(parameters), *cards[2:], grid)


def _correlation(one: pd.Series, other: pd.Series) -> str:
    return f" Their correlation is {one.corr(other):.5f}." if one.std() > 0 and other.std() > 0 else ""
