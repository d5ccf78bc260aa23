"""One sector: its key figures, its suppliers and customers, and the way to shock it."""

from dataclasses import replace
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

import ccge
from ccge.analysis.structure import customers, stream_positions
from ccge.common.text import number, percent
from ccge.equilibrium import with_defaults
from layouts.charts.bars import bars
from layouts.charts.chart import Chart
from layouts.charts.theme import BLUE, GREY
from layouts.components import controls, inputs
from layouts.components.card import card
from layouts.components.widgets import columns, go, heading, key_figure, key_figures, notice, open_tab, tabs
from layouts.pages.sector import elasticities
from layouts.view import View, scenario_params

TABS = {
    "trade": "Suppliers and customers",
    "cascade": "Cascade",
    "matrices": "Elasticity matrices",
    "sigma": "σ across the economy",
}
PARTNERS, FIRST_SHOCK = 10, 10.0


def chosen_sector(view: View) -> str:
    """The selected sector, else the first that is shocked, else the largest."""
    return view.options.sector or next(
        iter(view.scenario.shocks), view.parameters.codes[view.parameters.base.output.argmax()]
    )


def side(view: View) -> list[Component]:
    picker = inputs.dropdown("Sector", "sector", inputs.sector_options(view.parameters), chosen_sector(view))
    return [picker, controls.technology(view)]


def sector_page(view: View) -> list[Any]:
    parameters, code = view.parameters, chosen_sector(view)
    at, tab, scenario = parameters.position(code), open_tab(view, TABS), with_defaults(parameters, view.scenario)
    found = ccge.elasticities(view.model, code, scenario)
    if tab == "trade":
        body = columns(card(view, _suppliers(found.nests)), card(view, _customers(view, code)))
    elif tab == "sigma":
        body = elasticities.distribution(view)
    else:
        body = (elasticities.cascade if tab == "cascade" else elasticities.matrices)(view, found, scenario)
    lead = f"{code} · {parameters.description.groups[at]} · {parameters.about.title}, {parameters.periods[-1]}"
    top = html.Div([heading(parameters.description.names[at], lead), _shock_links(view, code)], className="tab-row")
    heavy = [html.B("Import-heavy. "), "Imports exceed home output, so a shock here overstates a change at home."]
    warning = notice(heavy, "warning") if parameters.import_heavy[at] else None
    return [top, _figures(view, at, found.nests), warning, tabs(view, TABS), body]


def _shock_links(view: View, code: str) -> Component:
    shock = {code: view.scenario.shocks.get(code) or FIRST_SHOCK}

    def link(label: str, scenario: ccge.Scenario, style: str) -> Component:
        return go(view, label, scenario_params(scenario) | {"tab": []}, "", className=style)

    links = [link("Shock this sector", replace(view.scenario, shocks=shock, groups={}), "button primary")]
    if code not in view.scenario.shocks and (view.scenario.shocks or view.scenario.groups):
        together = replace(view.scenario, shocks={**view.scenario.shocks, **shock})
        links.append(link("Add it to the scenario", together, "button"))
    return html.Div(links, className="chips")


def _figures(view: View, at: int, nests: pd.DataFrame) -> Component:
    parameters = view.parameters
    figures = [
        key_figure(
            "Output",
            view.money(parameters.base.output[at]),
            f"and {view.money(parameters.base.imports[at])} of imports",
        ),
        key_figure("Labor", percent(nests["share"].get("labor", 0), 3), f"of costs, among {len(nests)} inputs"),
        key_figure(
            "Stream order", f"{stream_positions(parameters)[at]} of {len(parameters.codes)}", "1 is the most upstream"
        ),
    ]
    if parameters.past:
        span = f"log points, {parameters.periods[0]} to {parameters.periods[-1]}"
        figures.append(key_figure("Productivity growth", number(parameters.past.tfp_growth[at], 2, True), span))
    return key_figures(*figures)


def _suppliers(nests: pd.DataFrame) -> Chart:
    ranked = nests.sort_values("share", ascending=False)
    top, axis = ranked.head(PARTNERS), "Share of costs, %"
    shown = [percent(share, 3) for share in top["share"]]
    drawn = bars(top["name"].tolist(), (100 * top["share"]).tolist(), shown, axis, BLUE, top.index)
    data = pd.DataFrame({"Input": ranked["name"], axis: 100 * ranked["share"]}).reset_index(names="Code")
    return Chart("suppliers", "Its largest inputs", "Click a bar for that sector.", drawn, data)


def _customers(view: View, code: str) -> Chart:
    parameters, at = view.parameters, view.parameters.position(code)
    imports = parameters.base.imports[at]
    final = {
        "Households and government": parameters.base.consumption[at],
        "Investment": parameters.base.investment[at],
        "Exports and other": parameters.net_exports[at] + imports,
    }
    outside = pd.DataFrame({"name": list(final), "sales": list(final.values())}, [""] * len(final))
    ranked = pd.concat([customers(parameters, code), outside]).sort_values("sales", ascending=False)
    top = ranked[ranked["sales"].map(parameters.tidy) > 0].head(PARTNERS)
    divisor, unit = view.money.axis(ranked["sales"].max())
    shown, colours = [view.money(each) for each in top["sales"]], [BLUE if each else GREY for each in top.index]
    drawn = bars(top["name"].tolist(), (top["sales"] / divisor).tolist(), shown, f"Sales, {unit}", colours, top.index)
    data = ranked.set_axis(["Customer", f"Sales, {view.money.unit}"], axis=1).reset_index(names="Code")
    return Chart("customers", "Its largest customers", "Imports included. Grey is final demand.", drawn, data)
