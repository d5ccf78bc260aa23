"""Jobs and places: the industries that gain and lose jobs, and the regions that are most exposed."""

import pandas as pd
from dash import html
from dash.development.base_component import Component

from ccge import Outcome
from ccge.analysis.jobs import EXPOSURE, FIXED_TOTAL, jobs_by_region, jobs_by_sector, jobs_in_region
from ccge.common.text import number, percent, percents
from layouts.charts.bars import bars, both_ends, mark_row
from layouts.charts.chart import Chart
from layouts.charts.maps import CREDIT, UNITED_STATES, atlas_for, choropleth
from layouts.components.card import card
from layouts.components.places import ranked_list, with_list
from layouts.components.search import LOOK_UP, search_box
from layouts.view import View
from layouts.wording import everyday_names

ROWS = 10
HEADERS = {
    "base": "Jobs before",
    "change": "Change in jobs",
    "percent": "Change, %",
    "gained": "Jobs gained in growing industries",
    "lost": "Jobs lost in shrinking industries",
}


def jobs_cards(view: View, outcome: Outcome) -> list[Component]:
    """For a row of `columns`. The list is by region, and a click on it or on the map opens one's industries."""
    look_up = html.Div(search_box("Add an industry to the charts of jobs", "Find another industry…", LOOK_UP))
    charts = jobs_charts(view, outcome)
    searched = "jobs-in-region" if len(charts) > 1 else "jobs"
    cards = [card(view, chart, look_up if chart.name == searched else None) for chart in charts]
    if len(cards) > 1:
        regions = jobs_by_region(outcome)
        label = f"Each {_kind(regions)}'s change in jobs, from the largest gain down"
        shown, chosen = percents(regions["percent"] / 100), _chosen(view, regions)
        ranked = ranked_list(view, label, regions["percent"], list(regions.index), shown, "region", chosen)
        cards[0] = with_list(cards[0], ranked)
    return cards


def jobs_charts(view: View, outcome: Outcome) -> list[Chart]:
    """The regions and the chosen one's industries, where the tables have regions; then the whole economy's."""
    sectors, regions = jobs_by_sector(outcome), jobs_by_region(outcome)
    if not sectors["change"].any():
        return []
    moved = sectors["change"].clip(lower=0).sum()
    title = f"{persons(moved)} jobs move from shrinking industries to growing ones"
    caption = f"That is {percent(moved / sectors['base'].sum())} of all jobs. {FIXED_TOTAL}"
    whole = _industries(view, "jobs", title, caption, sectors)
    if regions.empty:
        return [whole]
    chosen = _chosen(view, regions)
    row = regions.loc[chosen]
    title = (
        f"{chosen} gains {persons(row['gained'])} jobs in some industries, and loses {persons(row['lost'])} in others"
    )
    caption = f"The balance is {percent(round(row['percent'] / 100, 12), signed=True)} of its jobs."
    own = _industries(view, "jobs-in-region", title, caption, jobs_in_region(outcome, chosen))
    return [_regions(view, regions, chosen), own, whole]


def jobs_sheets(view: View, outcome: Outcome) -> dict[str, pd.DataFrame]:
    """Each has its words of caution in a last column."""
    sectors, regions = _named(view, jobs_by_sector(outcome)), _region_table(jobs_by_region(outcome))
    sheets = {"Jobs": (sectors, FIXED_TOTAL), "Jobs by region": (regions, EXPOSURE.format(region="region"))}
    return {name: table.assign(Note=pd.Series([note])) for name, (table, note) in sheets.items() if len(table)}


def persons(count: float, signed: bool = False) -> str:
    """To three digits, and never a part of a person."""
    return number(round(float(f"{count:.3g}")), 1, signed)


def _kind(regions: pd.DataFrame) -> str:
    return "state" if atlas_for(regions.index) is UNITED_STATES else "region"


def _chosen(view: View, regions: pd.DataFrame) -> str:
    """The one in the link, else the one that is hit hardest."""
    return str(view.options.region if view.options.region in regions.index else regions["percent"].idxmin())


def _regions(view: View, regions: pd.DataFrame, chosen: str) -> Chart:
    kind, values = _kind(regions), regions["percent"]
    title = f"{values.idxmax()} gains the largest share of its jobs, and {values.idxmin()} loses the largest"
    if values.abs().max() < 1e-9:
        title = f"Gains and losses of jobs cancel out in each {kind}"
    caption = f"{EXPOSURE.format(region=kind)} Click a {kind} for its industries."
    axis, data = f"Change in jobs, % of the {kind}'s own", _region_table(regions)
    if atlas := atlas_for(regions.index):
        hover = [
            f"{name}: {persons(change, True)} jobs, {share}"
            for name, change, share in zip(regions.index, regions["change"], percents(values / 100), strict=True)
        ]
        drawn = choropleth(atlas, values, hover, axis, "region", chosen, 350)
        return Chart("regions", title, f"{caption} {CREDIT}", drawn, data)
    top = values.iloc[both_ends(values.to_numpy(), ROWS)]
    drawn = bars(list(top.index), top.tolist(), percents(top / 100), axis)
    drawn["data"][0]["customdata"] = [{"patch": {"region": [name]}} for name in top.index]
    return Chart("regions", title, caption, drawn, data)


def _industries(view: View, name: str, title: str, caption: str, jobs: pd.DataFrame) -> Chart:
    """The largest movers, and the industry that the user has looked up."""
    codes = jobs.index[both_ends(jobs["change"].to_numpy(), ROWS)].union(jobs.index.intersection([view.options.sector]))
    top = jobs.loc[codes].sort_values("change", ascending=False)
    shares = percents(top["percent"] / 100)
    shown = [f"{persons(change, True)} ({share})" for change, share in zip(top["change"], shares, strict=True)]
    names = [everyday_names(view.parameters)[code] for code in top.index]
    drawn = bars(names, top["change"].tolist(), shown, "Change in jobs, persons", codes=top.index, width=22, nticks=3)
    if view.options.sector in top.index:
        mark_row(drawn, list(top.index).index(view.options.sector))
    return Chart(name, title, caption, drawn, _named(view, jobs))


def _named(view: View, jobs: pd.DataFrame) -> pd.DataFrame:
    names = view.parameters.sectors["name"].rename("Sector")[jobs.index]
    return pd.concat([names, jobs.rename(columns=HEADERS)], axis=1).rename_axis("Code").reset_index()


def _region_table(regions: pd.DataFrame) -> pd.DataFrame:
    ranked = regions.sort_values("percent", ascending=False)
    return ranked.rename(columns=HEADERS).rename_axis("Region").reset_index()
