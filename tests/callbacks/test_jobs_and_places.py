import io
from dataclasses import replace

import openpyxl
import pandas as pd

import ccge
from app import create_app
from callbacks.services import Services, Settings
from ccge.outcome import parameters_of
from tests.callbacks.services.helpers import components
from tests.synthetic import synthetic_tables

STEEL = "model=us-summary&tariff=331:25&horizon=long"


def places(shown):
    return [each["data-place"] for each in components(shown.tree) if "data-place" in each]


def trace(shown, name):
    graph = next(each for each in components(shown.tree) if each.get("id") == {"type": "chart", "name": name})
    return graph["figure"]["data"][0]


def test_the_states_are_mapped_and_ranked_and_one_is_opened(screen):
    shown = screen(f"/?tab=whopays&region=Michigan&{STEEL}")
    outcome = ccge.load("us-summary").simulate(ccge.Scenario(tariffs={"331": 25}, horizon="long"))
    drawn = trace(shown, "regions")
    assert drawn["type"] == "choropleth" and len(drawn["locations"]) == 51
    assert [z > 0 for z in drawn["z"]] == (outcome.regions[drawn["locations"]] > 0).tolist()
    parameters = parameters_of(outcome)
    shares = outcome.regions / (parameters.region_shares @ parameters.base.jobs)
    assert places(shown) == shares.sort_values(ascending=False).index.tolist()
    assert max(trace(shown, "jobs")["x"]) == outcome.jobs["331"]
    for words in ("Michigan gains", "The total is fixed by assumption", "This shows exposure"):
        assert words in shown.text


def test_an_industry_that_is_looked_up_joins_the_largest_movers(screen):
    link = f"/?tab=whopays&region=Michigan&{STEEL}"
    usual, asked = (trace(screen(link + part), "jobs-in-region")["hovertext"] for part in ("", "&sector=313TT"))
    (added,) = {each.partition("<br>")[0] for each in asked} - {each.partition("<br>")[0] for each in usual}
    assert "extile" in added and len(asked) == len(usual) + 1


def test_regions_without_outlines_get_a_ranked_list(screen, tmp_path):
    tables = synthetic_tables(4, years=("2020",), density=1)
    shares = pd.DataFrame({"<b>North</b>": [1, 1, 0, 0], "South": [0, 0, 1, 1.0]}, tables.sectors.index)
    ccge.estimate(replace(tables, jobs=pd.Series(1e4, shares.index), regions=shares)).save(tmp_path / "own.ccge")
    services = Services(Settings(data_dir=tmp_path / "data", models_dir=tmp_path))
    shown = screen("/?model=own&tab=whopays&tariff=0002:40&horizon=long", services)
    assert places(shown) == ["<b>North</b>", "South"]
    assert trace(shown, "regions")["type"] == "bar" and "<b>" not in str(trace(shown, "regions")["hovertext"])


def test_the_workbook_and_the_report_have_jobs_and_places(services):
    client = create_app(services.settings).server.test_client()
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"/download/scenario.xlsx?{STEEL}").data))
    assert (book["Jobs"].max_row, book["Jobs by region"].max_row) == (72, 52)
    assert "exposure" in book["Jobs by region"]["G2"].value
    report = client.get(f"/download/report.html?{STEEL}").text
    assert "PlotlyGeoAssets.topojson.usa_110m" in report and "Natural Earth" in report
