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
from ccge.scenario import pulled, with_levers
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
    codes = view.parameters.codes
    touched = (key for name, key, _ in pulled(view.scenario) if name != "groups" and key in codes)
    return view.options.sector or next(touched, codes[view.parameters.base.output.argmax()])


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
    heavy = [html.B("Import-heavy. "), "Imports exceed home output, so the paper's model overstates a shock here."]
    warning = notice(heavy, "warning") if parameters.import_heavy[at] and not view.is_open else None
    if not parameters.produced[at]:
        warning = notice(
            "This good is only imported. The model gives it no output, and the price of capital as its cost."
        )
    return [top, _figures(view, at, found.nests), warning, tabs(view, TABS), body]


def _shock_links(view: View, code: str) -> Component:
    """A good that is only imported has no productivity, so its world price moves instead."""
    scenario, made = view.scenario, view.parameters.produced[view.parameters.position(code)]
    lever = "shocks" if made else "world_prices"
    own = getattr(scenario, lever)
    scenario = scenario if made else replace(scenario, closure="open")
    alone: dict[str, Any] = {lever: {code: own.get(code) or FIRST_SHOCK}}

    def link(label: str, scenario: ccge.Scenario, style: str) -> Component:
        return go(view, label, scenario_params(scenario) | {"tab": []}, "", className=style)

    links = [link("Shock this sector", with_levers(scenario, **alone), "button primary")]
    if code not in own and pulled(scenario):
        together: dict[str, Any] = {lever: {**own, **alone[lever]}}
        links.append(link("Add it to the scenario", replace(scenario, **together), "button"))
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
    if parameters.past and parameters.produced[at]:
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
