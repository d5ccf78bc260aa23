"""A world's result in tables: every country, one country's sectors, the tariffs that are paid, and the pins."""

from collections.abc import Sequence

import pandas as pd
from dash.development.base_component import Component

from ccge import CcgeError
from ccge.analysis.world_headline import DECIMALS, changes, country_headlines, mean_tariffs
from ccge.common.errors import verdict
from ccge.scenario import variant_of
from ccge.world_outcome import WorldOutcome, world_of
from layouts.components.grid import plain_grid
from layouts.components.widgets import columns, notice, panel, table, technology_label
from layouts.pages.scenario.compare import NOTHING_PINNED, pin_heading
from layouts.pages.world.charts import MEASURES, measure_of
from layouts.pages.world.summary import country_name
from layouts.pages.world.wording import in_words
from layouts.view import Pin, View
from layouts.wording import capitalised

CHANGES = {
    "real_gdp": "Real GDP, %",
    "welfare": "Welfare, % of GDP",
    "real_wage": "Real wage, %",
    "capital_stock": "Capital stock, %",
    "exports": "Exports, %",
    "imports": "Imports, %",
    "revenue": "Public revenue, % of GDP",
}


def all_figures(view: View, outcome: WorldOutcome) -> Component:
    countries = country_table(outcome).sort_values(CHANGES[measure_of(view)], ascending=False)
    sectors = sector_table(view, outcome, view.country).sort_values("Quantity change, %", ascending=False)
    sectors = sectors.drop(columns=["Group", *sectors.columns[sectors.columns.str.contains(" after, |^Labor")]])
    title = f"All {len(sectors)} sectors of {country_name(view)}"
    return columns(
        plain_grid(
            "countries", f"All {len(countries)} economies", "Each is a change. Click a header to sort.", countries
        ),
        plain_grid("sectors", title, "Each price is compared with the country's own wages.", sectors),
    )


def country_table(outcome: WorldOutcome) -> pd.DataFrame:
    percentages = (100 * changes(outcome)[list(CHANGES)]).rename(columns=CHANGES)
    return pd.concat([outcome.countries["name"].rename("Country"), percentages], axis=1)


def sector_table(view: View, outcome: WorldOutcome, code: str) -> pd.DataFrame:
    unit = view.money.unit
    headers = {
        "name": "Sector",
        "group": "Group",
        "quantity_change_percent": "Quantity change, %",
        "price_change_percent": "Price against wages, %",
        "buyer_price_change_percent": "Buyers' price against wages, %",
        **{
            f"{prefix}{flow}": f"{flow.capitalize()} {when}, {unit}"
            for flow in ("output", "exports", "imports")
            for prefix, when in (("base_", "before"), ("", "after"))
        },
        "labor_change": f"Labor change, {unit}",
    }
    sectors, wage = outcome.sectors(code), outcome.countries["wage"][code]
    sectors["buyer_price_change_percent"] = (100 + sectors["buyer_price_change_percent"]) / wage - 100
    sectors["price_change_percent"] = ((100 + sectors["price_change_percent"]) / wage - 100).where(
        sectors["base_output"] > 0
    )
    return sectors[list(headers)].round(DECIMALS - 2).rename(columns=headers)


def tariffs_paid(view: View, outcome: WorldOutcome) -> Component:
    """The chosen country's flows, as all of them together can be hundreds of thousands."""
    world, rates = world_of(outcome), outcome.tariff_rates
    if rates.empty:
        return notice("No tariff changes in this scenario.")
    own = rates[(rates["importer"] == view.country) | (rates["exporter"] == view.country)]
    names, goods = outcome.countries["name"], dict(world.listed.labels)
    listed = {
        "Importer": own["importer"].map(names),
        "Exporter": own["exporter"].map(names),
        "Sector": own["sector"].map(goods),
        "Tariff paid, %": own["percent_paid"],
        **({} if world.base_tariffs is None else {"Change, points": own["percent"]}),
        f"Trade before, {view.money.unit}": own["base_trade"].round(2),
    }
    flows = pd.DataFrame(listed).iloc[(-own["base_trade"].to_numpy()).argsort()]
    title = f"The tariffs that change for {country_name(view)}, by product and partner"
    caption = "All rows are counted together, and the largest flows come first. The workbook has every country's."
    idle = notice(f"No tariff changes on the trade of {country_name(view)}. Choose another country to see its rates.")
    means = mean_table(outcome)
    about = "Each flow counts in proportion to its value before the change."
    return columns(
        plain_grid("tariffs", title, caption, flows) if len(flows) else idle,
        plain_grid("means", "The mean tariff on each country's goods", about, means),
    )


def mean_table(outcome: WorldOutcome) -> pd.DataFrame:
    headers = {"imports": "On its imports, %", "exports": "On its exports, %"}
    if world_of(outcome).base_tariffs is not None:
        headers |= {f"{side}_before": f"On its {side} before, %" for side in headers}
    means = (100 * mean_tariffs(outcome)).sort_values(["imports", "exports"], ascending=False)
    return pd.concat([outcome.countries["name"].rename("Country")[means.index], means[list(headers)]], axis=1).rename(
        columns=headers
    )


def compare(view: View, outcome: WorldOutcome, cases: Sequence[tuple[Pin, WorldOutcome | CcgeError]]) -> Component:
    """`cases` are the pins, then the scenario on screen if it is not one of them."""
    if not view.pins:
        return notice(NOTHING_PINNED)
    scenarios, measure = [pin.scenario for pin, _ in cases], measure_of(view)
    shown = [
        {each.key: each.shown for each in country_headlines(case, view.country)}
        if isinstance(case, WorldOutcome)
        else verdict(case)
        for _, case in cases
    ]
    rows = [
        ["What changes", *(capitalised(in_words(world_of(outcome), each)) for each in scenarios)],
        ["Time frame", *(variant_of(each).label for each in scenarios)],
        ["Technology", *(technology_label(each.technology or "cobb-douglas", each.sigma) for each in scenarios)],
        *(
            [figure.label, *(each if isinstance(each, str) else each[figure.key] for each in shown)]
            for figure in country_headlines(outcome, view.country)
        ),
    ]
    header = ["Scenario", *(pin_heading(view, position, pin) for position, (pin, _) in enumerate(cases))]
    by_country = {
        f"{chr(65 + position)}, %": 100 * changes(case)[measure]
        for position, (_, case) in enumerate(cases)
        if isinstance(case, WorldOutcome)
    }
    every = pd.DataFrame({"Country": outcome.countries["name"], **by_country}).sort_values("Country")
    return columns(
        panel(f"Side by side, for {country_name(view)}", table("Pinned scenarios", header, rows, False), wide=True),
        plain_grid("pins", f"{MEASURES[measure][1]}, in every country", "Each scenario has a column.", every),
    )
