"""One sector: its key figures, its suppliers and customers, and the way to shock it."""

import math
from dataclasses import replace
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

import ccge
from ccge.analysis.structure import customers, stream_positions
from ccge.common.text import percent, percents
from ccge.equilibrium import rows_of, with_defaults
from ccge.levers import LEVERS
from ccge.scenario import pulled, with_levers, with_variant
from layouts.charts.bars import bars
from layouts.charts.chart import Chart
from layouts.charts.theme import BLUE, GREY
from layouts.components import controls, inputs
from layouts.components.card import card
from layouts.components.search import LOOK_UP, search_box
from layouts.components.widgets import columns, go, heading, key_figure, key_figures, notice, open_tab, tabs
from layouts.pages.sector import assumed, elasticities
from layouts.view import View, scenario_params
from layouts.wording import everyday_names, input_names

TABS = {
    "trade": "Buying and selling",
    "cascade": "Switching inputs",
    "matrices": "Pairs of inputs",
    "sigma": "All sectors' elasticities",
}
PARTNERS, FIRST_SHOCK = 10, 10.0


def chosen_sector(view: View) -> str:
    """The selected sector, else the first that the scenario names, else the largest."""
    named = (row.target.code for row in rows_of(view.parameters, view.scenario) if row.size and row.target.code)
    return view.options.sector or next(named, view.parameters.codes[view.parameters.base.output.argmax()])


def side(view: View) -> list[Component]:
    picker = inputs.field("Find a sector", search_box("Find a sector", "Cars, wheat, banks…", LOOK_UP))
    return [picker, *([controls.technology(view)] if open_tab(view, TABS) in ("cascade", "matrices") else [])]


def sector_page(view: View) -> list[Any]:
    parameters, code = view.parameters, chosen_sector(view)
    at, tab, scenario = parameters.position(code), open_tab(view, TABS), with_defaults(parameters, view.scenario)
    found = ccge.elasticities(view.model, code, scenario)
    if tab == "trade":
        body = columns(
            card(view, _suppliers(view, found.nests)), card(view, _customers(view, code)), assumed.responses(view, code)
        )
    elif tab == "sigma":
        body = elasticities.distribution(view)
    else:
        body = (elasticities.cascade if tab == "cascade" else elasticities.matrices)(view, found, scenario)
    lead = f"Sector {code}, in {parameters.description.groups[at]}. The figures are for {parameters.periods[-1]}."
    top = html.Div([heading(parameters.description.names[at], lead), _shock_links(view, code)], className="tab-row")
    return [top, _figures(view, at, found.nests), _import_note(view, at), tabs(view, TABS), body]


def _import_note(view: View, at: int) -> Component | None:
    if not view.parameters.produced[at]:
        return notice("This good is only imported. It has no output at home, and its inputs here are a stand-in.")
    if view.parameters.import_heavy[at] and not view.variant.trades and open_tab(view, TABS) == "trade":
        why = (
            "The paper's model makes imports cheaper or dearer along with home output, so it overstates a change here."
        )
        return notice([html.B("This good is mostly imported. "), why], "warning")
    return None


def _shock_links(view: View, code: str) -> Component:
    """A good that is only imported has no productivity, so its world price moves instead."""
    scenario, made = view.scenario, view.parameters.produced[view.parameters.position(code)]
    lever = "shocks" if made else "world_prices"
    own = getattr(scenario, lever)
    if not (made or view.variant.trades):
        scenario = with_variant(scenario, str(LEVERS[lever].horizon))
    alone: dict[str, Any] = {lever: {code: own.get(code) or FIRST_SHOCK}}

    def link(label: str, scenario: ccge.Scenario, style: str) -> Component:
        return go(view, label, scenario_params(scenario) | {"tab": []}, "", className=style)

    links = [
        link(
            f"Change its {'productivity' if made else 'world price'}", with_levers(scenario, **alone), "button primary"
        )
    ]
    if code not in own and pulled(scenario):
        together: dict[str, Any] = {lever: {**own, **alone[lever]}}
        links.append(link("Add that to my scenario", replace(scenario, **together), "button"))
    return html.Div(links, className="chips")


def _figures(view: View, at: int, nests: pd.DataFrame) -> Component:
    parameters = view.parameters
    money, base = view.money, parameters.base
    figures = [
        key_figure("Output", money(base.output[at]), f"a year, with {money(parameters.exports[at])} exported"),
        key_figure(
            "Imports", money(base.imports[at]), f"{percent(parameters.import_shares[at])} of what is used at home"
        ),
    ]
    if parameters.produced[at]:
        jobs = "" if base.jobs is None else f", for {float(f'{base.jobs[at]:.3g}'):,.0f} jobs"
        figures.append(key_figure("Wages", percent(nests["share"].get("labor", 0)), f"of its costs{jobs}"))
    place = f"{stream_positions(parameters)[at]} of {len(parameters.codes)}"
    figures.append(key_figure("Place in the chain", place, "1 is furthest upstream"))
    if parameters.past and parameters.produced[at]:
        growth = percent(math.expm1(parameters.past.tfp_growth[at]), signed=True)
        figures.append(key_figure("Productivity", growth, f"from {parameters.periods[0]} to {parameters.periods[-1]}"))
    return key_figures(*figures)


def _suppliers(view: View, nests: pd.DataFrame) -> Chart:
    ranked = nests.sort_values("share", ascending=False)
    top, axis = ranked.head(PARTNERS), "Share of costs, %"
    names, shown = input_names(view.parameters, top.index), percents(top["share"], signed=False)
    drawn = bars(names, (100 * top["share"]).tolist(), shown, axis, BLUE, top.index)
    data = pd.DataFrame({"Input": ranked["name"], axis: 100 * ranked["share"]}).reset_index(names="Code")
    caption = "Capital is what is left over, mostly profits. Click a bar to see that sector."
    return Chart("suppliers", "What it buys most", caption, drawn, data)


def _customers(view: View, code: str) -> Chart:
    parameters, at = view.parameters, view.parameters.position(code)
    final = {
        "Households and government": parameters.base.consumption[at],
        "Investment": parameters.base.investment[at],
        "Exports": parameters.exports[at],
        "Inventories and other": parameters.net_exports[at] + parameters.base.imports[at] - parameters.exports[at],
    }
    outside = pd.DataFrame({"name": list(final), "sales": list(final.values())}, [""] * len(final))
    ranked = pd.concat([customers(parameters, code), outside]).sort_values("sales", ascending=False)
    top = ranked[ranked["sales"].map(parameters.tidy) > 0].head(PARTNERS)
    divisor, unit = view.money.axis(ranked["sales"].max())
    names = [everyday_names(parameters).get(str(code), name) for code, name in top["name"].items()]
    shown = view.money.column(top["sales"], signed=False)
    colours = [BLUE if each else GREY for each in top.index]
    drawn = bars(names, (top["sales"] / divisor).tolist(), shown, f"Purchases, {unit}", colours, top.index)
    data = ranked.set_axis(["Customer", f"Purchases, {view.money.unit}"], axis=1).reset_index(names="Code")
    caption = "This counts imports too. Grey buyers are not sectors."
    return Chart("customers", "Who buys its product", caption, drawn, data)
