"""Elasticities of substitution: one sector's cascade and matrices (the paper's appendix), and the economy's σ."""

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from ccge import Scenario
from ccge.analysis.elasticities import Elasticities, sigmas
from ccge.common.text import fixed, number
from layouts.charts.bars import histogram, sector_targets
from layouts.charts.chart import Chart
from layouts.charts.heatmap import colour_limit, heatmap
from layouts.charts.theme import TECHNOLOGY_COLOURS, axis, figure, wrapped
from layouts.components.card import card
from layouts.components.grid import keywords, sector_grid
from layouts.components.widgets import columns, hint, needs_two_periods, panel, table, technology_label
from layouts.view import View
from layouts.wording import input_names

MATRIX_INPUTS = 8
SIGMA_CUT = 10.0


def cascade(view: View, found: Elasticities, scenario: Scenario) -> Component:
    nests = found.nests
    listed = pd.DataFrame(
        {
            "name": nests["name"],
            "Step": range(len(nests)),
            "Share of costs, %": 100 * nests["share"],
            "Share of the costs so far (α), %": 100 * nests["alpha"],
            "Elasticity σ": nests["sigma"],
        }
    )
    outer = listed.iloc[1:]
    sigma = outer["Elasticity σ"].astype(float)
    cut = sigma.abs() > SIGMA_CUT
    trace = {
        "type": "scatter",
        "mode": "markers",
        "cliponaxis": False,
        "x": outer["Step"].tolist(),
        "y": sigma.clip(-SIGMA_CUT, SIGMA_CUT).tolist(),
        "marker": {
            "color": TECHNOLOGY_COLOURS[str(scenario.technology)],
            "size": (5 + 4 * np.sqrt(outer["Share of costs, %"])).tolist(),
            "symbol": np.where(cut, "circle-open", "circle").tolist(),
        },
        "hovertext": [
            f"{wrapped(name, 50, 4)}<br>σ is {number(value)}, and it is {number(share)}% of costs"
            for name, value, share in zip(outer["name"], sigma, outer["Share of costs, %"], strict=True)
        ],
        "hoverinfo": "text",
        "customdata": sector_targets(outer.index),
    }
    x = axis("Inputs, in the order that they are added", zeroline=False)
    caption = (
        "The model adds a sector's inputs one at a time, which the paper calls a cascade. Each dot shows how easily "
        "one input replaces all those before it: at 0 it can't, and at 1 its share of their costs never changes. "
        "Larger dots are larger inputs."
    )
    caption += (
        f" The {cut.sum()} hollow ones lie beyond ±{SIGMA_CUT:g}, and are drawn at the edge." if cut.any() else ""
    )
    chart = Chart(
        "cascade",
        f"How easily it switches each input, with {technology_label(scenario.technology, scenario.sigma)}",
        caption,
        figure([trace], 320, xaxis=x, yaxis=axis("Elasticity of substitution σ", rangemode="tozero")),
        listed.rename(columns={"name": "Input"}).reset_index(names="Code"),
        wide=True,
        fluid=True,
    )
    first = "The first has nothing before it, and so has no elasticity."
    grid = sector_grid("nests", "Its inputs, in that order", first, listed, keywords(view.parameters))
    return columns(card(view, chart), grid)


def matrices(view: View, found: Elasticities, scenario: Scenario) -> Component:
    nests, label = found.nests, technology_label(scenario.technology, scenario.sigma)
    codes = nests.index[nests.index.isin(nests["share"].nlargest(MATRIX_INPUTS).index)][::-1]
    names = input_names(view.parameters, codes)

    def matrix(name: str, whole: pd.DataFrame, caption: str) -> Component:
        values = np.where(np.eye(len(codes), dtype=bool), np.nan, whole.loc[codes, codes].to_numpy().round(10))
        limit = colour_limit(values, 0.9)
        drawn = heatmap(
            values,
            names,
            names,
            unit="elasticity",
            x_title="The input that gets dearer",
            y_title="The input that responds",
            limit=limit,
            targets=[sector_targets(codes)] * len(codes),
            printed=True,
        )
        caption += f" Only the largest inputs are shown, and the colours stop at ±{number(limit, 2)}."
        data = pd.DataFrame(values, names, names).reset_index(names="Input", allow_duplicates=True)
        return card(view, Chart(name.lower(), f"{name} elasticities, with {label}", caption, drawn, data, wide=True))

    allen = (
        "In teal pairs, the sector uses more of one input when the other gets dearer. In brown pairs it uses less of "
        "both. This is the paper's table 1."
    )
    morishima = (
        "When the column's input gets 1% dearer, the sector uses this many percent more of the row's input for each "
        "unit of it. This is the paper's table 2."
    )
    return columns(matrix("Allen-Uzawa", found.allen_uzawa, allen), matrix("Morishima", found.morishima, morishima))


def distribution(view: View) -> Component:
    parameters = view.parameters
    if parameters.past is None:
        return needs_two_periods(view, "Estimating how easily firms switch inputs")
    values = {name: sigmas(parameters, name) for name in parameters.technologies if name in parameters.gammas}
    if not len(values["restoring"]):
        return panel("No sector has more than one input, so there is nothing to switch between.")

    def chart(name: str, low: float, high: float, caption: str) -> Component:
        label = technology_label(name)
        drawn, data = histogram(
            {label: (values[name], TECHNOLOGY_COLOURS[name])}, low, high, "Elasticity σ", "estimates"
        )
        drawn["layout"]["showlegend"] = False
        return card(view, Chart(f"sigma-{name}", f"All the elasticities of {label}", caption, drawn, data))

    header = ("Technology", "Median", "Below 0", f"Beyond ±{SIGMA_CUT:g}", "Largest in size")
    rows = [
        (
            technology_label(name),
            fixed(float(np.median(sigma)), 2),
            f"{(sigma < 0).mean():.0%}",
            f"{(abs(sigma) > SIGMA_CUT).mean():.0%}",
            f"{abs(sigma).max():,.0f}",
        )
        for name, sigma in values.items()
    ]
    meaning = hint(
        f"There is an elasticity for each input of each sector, {len(values['restoring']):,} in all. One below 0 says "
        "that firms buy more of what gets dearer, which is hard to believe."
    )
    return columns(
        chart(
            "restoring",
            -SIGMA_CUT,
            SIGMA_CUT,
            "They fit both years exactly. Those beyond the scale pile up at its ends.",
        ),
        chart("regularized", 0, 5, "They are kept between 0 and 5, and stay near 0.5 where the data tell little."),
        panel("The estimated technologies compared", meaning, table("Estimated elasticities", header, rows), wide=True),
    )
