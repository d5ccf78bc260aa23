"""Elasticities of substitution: one sector's cascade and matrices (the paper's appendix), and the economy's σ."""

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from ccge import Scenario
from ccge.analysis.elasticities import Elasticities, sigmas
from ccge.common.text import number, percent
from layouts.charts.bars import histogram, sector_targets
from layouts.charts.chart import Chart
from layouts.charts.heatmap import colour_limit, heatmap
from layouts.charts.theme import TECHNOLOGY_COLOURS, axis, figure, wrapped
from layouts.components.card import card
from layouts.components.grid import sector_grid
from layouts.components.widgets import columns, hint, needs_two_periods, panel, table, technology_label
from layouts.view import View

MATRIX_INPUTS = 8
SIGMA_CUT = 10.0


def cascade(view: View, found: Elasticities, scenario: Scenario) -> Component:
    nests = found.nests
    listed = pd.DataFrame(
        {
            "name": nests["name"],
            "Nest": range(len(nests)),
            "Share of costs, %": 100 * nests["share"],
            "Share of its nest α, %": 100 * nests["alpha"],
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
        "x": outer["Nest"].tolist(),
        "y": sigma.clip(-SIGMA_CUT, SIGMA_CUT).tolist(),
        "marker": {
            "color": TECHNOLOGY_COLOURS[str(scenario.technology)],
            "size": (5 + 4 * np.sqrt(outer["Share of costs, %"])).tolist(),
            "symbol": np.where(cut, "circle-open", "circle").tolist(),
        },
        "hovertext": [
            f"{wrapped(name, 50, 4)}<br>σ = {number(value)}; {number(share)}% of costs"
            for name, value, share in zip(outer["name"], sigma, outer["Share of costs, %"], strict=True)
        ],
        "hoverinfo": "text",
        "customdata": sector_targets(outer.index),
    }
    x = axis(f"Nest, outwards from {nests['name'].iloc[0]}", zeroline=False)
    caption = "Each dot joins one input to all inside it. Its size is the input's share of costs."
    caption += (
        f" The {cut.sum()} hollow ones lie beyond ±{SIGMA_CUT:g}, and are drawn at the edge." if cut.any() else ""
    )
    chart = Chart(
        "cascade",
        f"The elasticity of each nest, under {technology_label(scenario.technology, scenario.sigma)}",
        caption,
        figure([trace], 320, xaxis=x, yaxis=axis("Elasticity of substitution σ", rangemode="tozero")),
        listed.rename(columns={"name": "Input"}).reset_index(names="Code"),
        wide=True,
    )
    grid = sector_grid("nests", "The cascade, from the inside out", "The first input starts it, and has no σ.", listed)
    return columns(card(view, chart), grid)


def matrices(view: View, found: Elasticities, scenario: Scenario) -> Component:
    nests, label = found.nests, technology_label(scenario.technology, scenario.sigma)
    codes = nests.index[nests.index.isin(nests["share"].nlargest(MATRIX_INPUTS).index)][::-1]
    names = nests.loc[codes, "name"].tolist()

    def matrix(name: str, whole: pd.DataFrame, caption: str) -> Component:
        values = np.where(np.eye(len(codes), dtype=bool), np.nan, whole.loc[codes, codes].to_numpy().round(10))
        limit = colour_limit(values, 0.9)
        drawn = heatmap(
            values,
            names,
            names,
            unit="elasticity",
            x_title="Input whose price moves",
            y_title="Input that responds",
            limit=limit,
            targets=[sector_targets(codes)] * len(codes),
            printed=True,
        )
        caption += f" The largest inputs, outermost first. Colours stop at ±{number(limit, 2)}."
        data = pd.DataFrame(values, names, names).reset_index(names="Input", allow_duplicates=True)
        return card(view, Chart(name.lower(), f"{name} elasticities, under {label}", caption, drawn, data, wide=True))

    return columns(
        matrix(
            "Allen-Uzawa", found.allen_uzawa, "The paper's table 1. Teal pairs are substitutes; brown, complements."
        ),
        matrix("Morishima", found.morishima, "The paper's table 2. Below the diagonal, a column repeats its nest's σ."),
    )


def distribution(view: View) -> Component:
    parameters = view.parameters
    if parameters.past is None:
        return needs_two_periods(view, "Estimating σ")
    values = {name: sigmas(parameters, name) for name in parameters.technologies if name in parameters.gammas}
    if not len(values["restoring"]):
        return panel("No sector has more than one input, so there is no σ to estimate.")

    def chart(name: str, low: float, high: float, caption: str) -> Component:
        label = technology_label(name)
        drawn, data = histogram({label: (values[name], TECHNOLOGY_COLOURS[name])}, low, high, "Elasticity σ", "nests")
        drawn["layout"]["showlegend"] = False
        caption = f"{percent((values[name] < 0).mean())} of {len(values[name]):,} nests have a negative σ. {caption}"
        return card(view, Chart(f"sigma-{name}", f"The distribution of σ, under {label}", caption, drawn, data))

    header = ("Technology", "Median σ", "Negative", f"Beyond ±{SIGMA_CUT:g}", "Largest in size")
    rows = [
        (
            technology_label(name),
            number(float(np.median(sigma))),
            percent((sigma < 0).mean()),
            percent((abs(sigma) > SIGMA_CUT).mean()),
            number(abs(sigma).max()),
        )
        for name, sigma in values.items()
    ]
    meaning = hint("A negative σ means buying more of what gets dearer.")
    return columns(
        chart("restoring", -SIGMA_CUT, SIGMA_CUT, "Those beyond the scale pile up at its ends."),
        chart("regularized", 0, 5, "They are kept between 0 and 5."),
        panel("Every estimated technology", meaning, table("Estimated elasticities", header, rows), wide=True),
    )
