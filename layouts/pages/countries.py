"""The countries page: one scenario in all 43, ranked, and set against what explains it."""

from typing import Any

import pandas as pd
from dash import html

from ccge.analysis.countries import ALONE, EXPOSURES, exposed_lever
from ccge.common.text import listing, number, percent
from ccge.scenario import pulled
from layouts.charts.bars import bars
from layouts.charts.chart import Chart
from layouts.charts.plots import WIOD, country_scatter, country_targets
from layouts.components.card import card
from layouts.components.widgets import columns, heading, notice, technology_label
from layouts.view import View
from layouts.wording import WARNING_TITLES, cause

GAIN = "Change in welfare, % of GDP"


def countries_page(view: View, table: pd.DataFrame) -> list[Any]:
    solved = table.dropna(subset="gain_percent_of_gdp")
    model = view.variant.label.lower()
    technology = technology_label(view.scenario.technology or "regularized", view.scenario.sigma)
    lead = f"{len(table)} countries, 2014 · {technology} · {model}. {ALONE}"
    if not pulled(view.scenario) or solved.empty:
        idle = "With no lever pulled, nothing changes. Add a sector, or pick a preset."
        return [heading("No country has a solution" if solved.empty else idle, lead), _left_out(table)]
    ends = [
        f"{percent(row.gain_percent_of_gdp / 100, signed=True)} of GDP in {row.title}"
        for row in solved.iloc[[0, -1]].itertuples()
    ]
    title = (
        f"{cause(view.parameters, view.scenario)}, the change in welfare runs from {ends[0]} to "
        f"{ends[1].replace(' of GDP', '')}."
    )
    tariffs = view.scenario.tariffs and not view.scenario.foreign_tariffs
    unanswered = notice(
        "These tariffs go unanswered, and any gain rests on that. Open a country to see it if the world answers."
    )
    cards = (
        card(view, _ranking(view, solved)),
        html.Div([card(view, _explained(view, solved)), _left_out(table), _doubts(solved)]),
    )
    return [heading(title, lead), unanswered if tariffs else None, columns(*cards)]


def _ranking(view: View, solved: pd.DataFrame) -> Chart:
    gains = solved["gain_percent_of_gdp"].astype(float)
    shown = [
        percent(gain / 100, signed=True) + " *" * bool(kinds)
        for gain, kinds in zip(gains, solved["warnings"], strict=True)
    ]
    drawn = bars(solved["title"].tolist(), gains.tolist(), shown, GAIN, side="top")
    drawn["data"][0]["customdata"] = country_targets(solved.index, "", view.model_name)
    drawn["layout"]["height"] = 60 + 16 * len(solved)
    if view.model_name in solved.index:
        rows, at = drawn["layout"]["yaxis"]["ticktext"], solved.index.get_loc(view.model_name)
        rows[at] = f"<b>{rows[at]}</b>"
    headers = {
        "title": "Country",
        "currency": "Currency",
        "welfare_gain": "Change in welfare, millions",
        "gain_percent_of_gdp": GAIN,
        "pass_through_percent": "Consumer prices, %",
        "warnings": "Warnings",
    }
    data = solved[list(headers)].rename(columns=headers)
    return Chart("countries", "Who gains and who loses", "Click a bar to open that country.", drawn, data, source=WIOD)


def _explained(view: View, solved: pd.DataFrame) -> Chart:
    exposure = EXPOSURES[exposed_lever(view.scenario)]
    x = solved["exposure_percent_of_gdp"].astype(float).rename(f"{exposure} of the goods concerned, % of GDP")
    y = solved["gain_percent_of_gdp"].astype(float).rename(GAIN)
    fit = f" The correlation is {number(x.corr(y), 2)}." if len(x) > 2 and x.std() > 0 and y.std() > 0 else ""
    caption = f"A dot a country, placed as its tables have it.{fit} Click one to open it."
    return country_scatter("exposure", f"Welfare against {exposure.lower()}", caption, x, y, view.model_name, "")


def _left_out(table: pd.DataFrame) -> Any:
    lost = table[table["problem"] != ""]
    reasons = [row.problem if row.title in row.problem else f"{row.title}: {row.problem}" for row in lost.itertuples()]
    return notice([html.B("Left out. "), f"{listing(reasons, 6)}."], "warning") if reasons else None


def _doubts(solved: pd.DataFrame) -> Any:
    kinds = solved["warnings"].str.split(", ").explode().loc[lambda each: each != ""]
    said = [
        html.P([html.B(f"* {WARNING_TITLES[str(kind)]}: "), f"{listing(solved['title'][rows.index].tolist(), 6)}."])
        for kind, rows in kinds.groupby(kinds)
    ]
    return notice(said, "warning") if said else None
