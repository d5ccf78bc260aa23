"""The map of who gains and loses, and the chosen country's industries and exports."""

import pandas as pd
from dash.development.base_component import Component

from ccge.analysis.headline import is_about_tariffs
from ccge.analysis.world_headline import DECIMALS, changes
from ccge.common.text import percent, percents
from ccge.parameters.world import REST_OF_THE_WORLD
from ccge.world_outcome import WorldOutcome, world_of
from layouts.charts.bars import bars, both_ends
from layouts.charts.chart import Chart
from layouts.charts.maps import CREDIT, WORLD, atlas_for, choropleth
from layouts.components import inputs
from layouts.components.card import card
from layouts.components.places import ranked_list, with_list
from layouts.components.widgets import columns
from layouts.pages.world.summary import country_name
from layouts.pages.world.wording import the
from layouts.view import View
from layouts.wording import capitalised, everyday_names, verb

ROWS = 8
MEASURES = {
    "real_gdp": ("Real GDP", "Change in real GDP"),
    "welfare": ("Welfare", "Change in welfare, as a share of GDP"),
    "real_wage": ("Real wage", "Change in what a wage buys"),
}
"""What the map can show: its name, and the title of its scale."""


def measure_of(view: View) -> str:
    """While the capital stock is fixed, real GDP hardly moves in a country that only faces other prices."""
    by_output = is_about_tariffs(view.scenario) and view.variant.capital_adjusts
    return view.options.map or ("real_gdp" if by_output else "welfare")


def source_line(view: View) -> str:
    about = view.source.about
    return f"Source: ccge; {about.title}, {view.source.periods[-1]}." + f" Data: {about.source}" * bool(about.source)


def map_card(view: View, outcome: WorldOutcome) -> Component:
    measure, names = measure_of(view), outcome.countries["name"].tolist()
    values, labels = changes(outcome)[measure], {name: label for name, (label, _) in MEASURES.items()}
    switch = inputs.inline(inputs.switch("Show on the map", "map", labels, measure, hidden_label=True))
    label = f"{MEASURES[measure][1]}, by country, from the largest gain down"
    ranked = ranked_list(view, label, values, names, percents(values), "country", view.country)
    return with_list(card(view, world_map(view, outcome), switch), ranked)


def world_map(view: View, outcome: WorldOutcome) -> Chart:
    """Bars take the map's place if the countries' codes are not ISO's."""
    measure, table = measure_of(view), outcome.countries
    values, (label, scale) = changes(outcome)[measure], MEASURES[measure]
    total = round(values @ table["gdp"] / table["gdp"].sum(), DECIMALS)
    title = f"{label} rises in {(values > 0).sum()} economies and falls in {(values < 0).sum()}"
    if total and measure != "real_wage":
        title += f". In all it {verb(total)} by {percent(abs(total))}{' of GDP' * (measure == 'welfare')}"
    caption = "Click a country for details."
    if atlas_for(values.index) is WORLD:
        hover = [f"{name}: {shown}" for name, shown in zip(table["name"], percents(values), strict=True)]
        drawn = choropleth(WORLD, 100 * values, hover, scale, "country", view.country, 345)
        caption += (
            " Blank countries count as the rest of the world." * (REST_OF_THE_WORLD in values.index) + f" {CREDIT}"
        )
    else:
        top = values.iloc[both_ends(values.to_numpy(), ROWS)]
        drawn = bars(table["name"][top.index].tolist(), (100 * top).tolist(), percents(top), f"{scale}, %")
        drawn["data"][0]["customdata"] = _choosing(top.index)
    data = pd.DataFrame({"Country": table["name"], f"{scale}, %": 100 * values}).rename_axis("Code").reset_index()
    return Chart("world-map", title, caption, drawn, data, source=source_line(view))


def country_cards(view: View, outcome: WorldOutcome) -> Component:
    return columns(*(card(view, chart) for chart in country_charts(view, outcome)))


def country_charts(view: View, outcome: WorldOutcome) -> list[Chart]:
    return [_industries(view, outcome), _destinations(view, outcome)]


def _industries(view: View, outcome: WorldOutcome) -> Chart:
    table = outcome.sectors(view.country)
    names = pd.Series(everyday_names(world_of(outcome)))
    change = table["base_output"] * table["quantity_change_percent"] / 100
    title = f"The industries that grow and shrink most in {country_name(view)}"
    caption = "Output is counted at the prices before the change. The percentage is of the industry's own."
    return _movers(view, outcome, "industries", title, caption, "output", names, table["base_output"], change)


def _destinations(view: View, outcome: WorldOutcome) -> Chart:
    table = outcome.destinations(view.country)
    change, names = table["exports"] - table["base_exports"], table["name"]
    moves = [
        f"{word} to {the(names[at])}"
        for word, at, sign in (("less", change.idxmin(), -1), ("more", change.idxmax(), 1))
        if sign * change[at] > _noise(view, outcome)
    ]
    sells = ", and ".join(moves) if len(moves) > 1 else "".join(moves).replace(" to ", " abroad, above all to ", 1)
    title = f"{capitalised(country_name(view))} sells {sells or 'as much as before to each country'}"
    caption = "These buyers change most. The percentage is of what each bought. Click one to choose it."
    chart = _movers(view, outcome, "destinations", title, caption, "exports", names, table["base_exports"], change)
    chart.figure["data"][0]["customdata"] = _choosing(change.index[both_ends(change.to_numpy(), ROWS)])
    return chart


def _movers(
    view: View,
    outcome: WorldOutcome,
    name: str,
    title: str,
    caption: str,
    flow: str,
    names: pd.Series,
    before: pd.Series,
    change: pd.Series,
) -> Chart:
    top = change.index[both_ends(change.to_numpy(), ROWS)]
    change = change.where(change.abs() > _noise(view, outcome), 0.0)
    share, (divisor, unit) = (change / before).fillna(0), view.money.axis(change.abs().max())
    shown = [
        f"{amount} ({part})" for amount, part in zip(view.money.column(change[top]), percents(share[top]), strict=True)
    ]
    axis = f"Change in {flow}, {unit} a year"
    drawn = bars(names[top].tolist(), (change[top] / divisor).tolist(), shown, axis, width=18, nticks=3)
    data = pd.DataFrame({"Name": names, f"Change in {flow}, {view.money.unit}": change, "Change, %": 100 * share})
    return Chart(name, title, caption, drawn, data.rename_axis("Code").reset_index(), source=source_line(view))


def _noise(view: View, outcome: WorldOutcome) -> float:
    return 10.0**-DECIMALS * float(outcome.countries["gdp"][view.country])


def _choosing(codes: pd.Index) -> list[dict]:
    return [{"patch": {"country": [code]}} for code in codes]
