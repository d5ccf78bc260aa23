"""The countries page: one scenario in each of 43 countries alone, ranked, and set against what explains it."""

from typing import Any

import pandas as pd
from dash import html

from ccge.analysis.countries import ALONE, EXPOSURES, exposed_lever
from ccge.analysis.headline import is_about_tariffs
from ccge.common.text import listing, number, percent, percents
from ccge.levers import LEVERS
from ccge.scenario import pulled
from layouts.charts.bars import bars, mark_row
from layouts.charts.chart import Chart
from layouts.charts.plots import WIOD, country_scatter, country_targets
from layouts.components.card import card
from layouts.components.widgets import attributes, columns, heading, notice, technology_label
from layouts.view import View
from layouts.wording import cause, warning_title

GAIN, OUTPUT, PRICES = "Change in welfare, % of GDP", "Change in real GDP, %", "Change in consumer prices, %"
HEADERS = {
    "title": "Country",
    "real_gdp_percent": OUTPUT,
    "pass_through_percent": PRICES,
    "gain_percent_of_gdp": GAIN,
    "welfare_gain": "Change in welfare, millions",
    "currency": "Currency",
    "warnings": "Warnings",
}


def countries_page(view: View, table: pd.DataFrame) -> list[Any]:
    """A tariff can raise consumption while it lowers output, so then real GDP and prices lead."""
    by_output = is_about_tariffs(view.scenario)
    measure = "real_gdp_percent" if by_output else "gain_percent_of_gdp"
    solved = table.dropna(subset=measure).sort_values(measure, ascending=False, kind="stable")
    technology = technology_label(view.scenario.technology or "regularized", view.scenario.sigma)
    lead = [
        f"{len(table)} countries, from data for 2014, with {technology} technology. {ALONE} ",
        html.A("The World page links them by trade.", href="./world?", **attributes(data_whole="")),
    ]
    if not pulled(view.scenario) or solved.empty:
        idle = "Nothing changes yet. Start from an example, or search for a product to change."
        return [heading("No country has a solution" if solved.empty else idle, lead), _left_out(table)]
    effect = f"welfare changes by {_span(solved, measure)} of GDP {view.variant.phrase}"
    if by_output:
        effect = f"real GDP changes by {_span(solved, measure)} {view.variant.phrase}, "
        effect += f"and consumer prices by {_span(solved, 'pass_through_percent')}"
    cards = (
        card(view, _ranking(view, solved, measure)),
        html.Div([card(view, _explained(view, solved, measure)), _left_out(table), _doubts(solved)]),
    )
    title = f"{cause(view.parameters, view.scenario)}, {effect}."
    return [heading(title, lead), notice(_welfare(view, solved)) if by_output else None, columns(*cards)]


def _span(solved: pd.DataFrame, column: str) -> str:
    values = solved[column].astype(float).round(10) / 100
    low, high = (
        f"{percent(values[at], signed=True)} ({solved['title'][at]})" for at in (values.idxmin(), values.idxmax())
    )
    return f"between {low} and {high}"


def _welfare(view: View, solved: pd.DataFrame) -> str:
    gainers = int((solved["gain_percent_of_gdp"] > 0).sum())
    said = f"Welfare rises in {gainers} of the {len(solved)} countries. It changes by "
    said += f"{_span(solved, 'gain_percent_of_gdp')} of GDP."
    if gainers and all(LEVERS[name].wedge == "tariffs" and size > 0 for name, _, size in pulled(view.scenario)):
        said += " A country gains only because foreigners pay more for its exports."
        said += " Open one to see what happens if they retaliate."
    return said


def _ranking(view: View, solved: pd.DataFrame, measure: str) -> Chart:
    values = solved[measure].astype(float)
    shown = [text + " *" * bool(kinds) for text, kinds in zip(percents(values / 100), solved["warnings"], strict=True)]
    drawn = bars(solved["title"].tolist(), values.tolist(), shown, HEADERS[measure], side="top")
    drawn["data"][0]["customdata"] = country_targets(solved.index, "", view.model_name)
    drawn["layout"]["height"] = 60 + 16 * len(solved)
    if view.model_name in solved.index:
        mark_row(drawn, list(solved.index).index(view.model_name))
    data = solved[list(HEADERS)].rename(columns=HEADERS)
    return Chart("countries", "Who gains and who loses", "Click a bar to open that country.", drawn, data, source=WIOD)


def _explained(view: View, solved: pd.DataFrame, measure: str) -> Chart:
    exposure = EXPOSURES[exposed_lever(view.scenario)]
    x = solved["exposure_percent_of_gdp"].astype(float).rename(f"{exposure} of the goods concerned, % of GDP")
    y = solved[measure].astype(float).rename(HEADERS[measure])
    fit = f" The correlation is {number(x.corr(y), 2)}." if len(x) > 2 and x.std() > 0 and y.std() > 0 else ""
    title = f"{'Welfare' if HEADERS[measure] == GAIN else 'Real GDP'} against {exposure.lower()}"
    caption = f"Each dot is a country.{fit} Click one to open it."
    return country_scatter("exposure", title, caption, x, y, view.model_name, "")


def _left_out(table: pd.DataFrame) -> Any:
    lost = table[table["problem"] != ""]
    reasons = [row.problem if row.title in row.problem else f"{row.title}: {row.problem}" for row in lost.itertuples()]
    return notice([html.B("Left out. "), f"{listing(reasons, 6)}."], "warning") if reasons else None


def _doubts(solved: pd.DataFrame) -> Any:
    kinds = solved["warnings"].str.split(", ").explode().loc[lambda each: each != ""]
    said = [
        html.P([html.B(f"* {warning_title(str(kind))}: "), f"{listing(solved['title'][rows.index].tolist(), 6)}."])
        for kind, rows in kinds.groupby(kinds)
    ]
    return notice(said, "warning") if said else None
