"""What the scenario page and its downloads say, as the server draws them."""

import io
import re

import openpyxl
import pytest

from app import create_app
from callbacks.pages.scenario import TABS
from ccge import Scenario
from ccge.common.text import Money, percent
from ccge.outcome import parameters_of
from tests.browser.visitor import GARBAGE
from tests.callbacks.conftest import text_of
from tests.callbacks.services.helpers import components
from tests.equilibrium.economies import bundled

US = "/?model=us-summary"
RETALIATION = "If other countries retaliate"


@pytest.fixture(scope="module")
def client(services):
    return create_app(services.settings).server.test_client()


def solved(**scenario):
    return bundled("us-summary").simulate(Scenario(**scenario))


def words(shown, name):
    return " ".join(text_of(shown.part(name)["children"]).split())


def headline(shown):
    return shown.part("answer")["children"][0]["props"]["children"][0]["props"]["children"]


def trace(shown, chart, position=0):
    return next(each["figure"] for each in components(shown.part(chart)["children"]) if "figure" in each)["data"][
        position
    ]


def charts(shown):
    return [each["id"]["name"] for each in components(shown.tree) if "figure" in each]


def sheets(client, query):
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"/download/scenario.xlsx?model=us-summary&{query}").data))
    return {name: {row[0]: row[1:] for row in book[name].values} for name in book.sheetnames}


def test_a_tariff_leads_with_gdp_and_prices_beside_the_other_horizon_and_retaliation(screen):
    tariff = {"tariffs": {"goods": 10}}
    long, short = solved(**tariff, horizon="long"), solved(**tariff, horizon="short")
    shown = screen(f"{US}&tariff=goods:10&horizon=long&tab=export")
    assert headline(shown) == (
        f"If all imported goods pay a tariff of 10%, real GDP falls by {percent(1 - long.real_gdp)} and consumer "
        f"prices rise by {percent(long.pass_through - 1)} in the long run."
    )
    figures = [percent(index - 1, signed=True) for index in (short.real_gdp, short.pass_through)]
    assert words(shown, "part-beside").startswith(f"In the short run {' '.join(figures)}")
    earlier = screen(shown.link("In the short run"))
    assert earlier.gain == short.welfare_gain > 0 and "only because foreigners pay more" in earlier.text
    answered = screen(shown.link(RETALIATION))
    assert answered.gain == solved(**tariff, foreign_tariffs={"goods": 10}, horizon="long").welfare_gain < 0
    assert "only because" not in answered.text
    assert screen(answered.link("If no other country retaliates")).gain == shown.gain


@pytest.mark.parametrize(
    ("levers", "said"),
    [
        ("tariff=all:10&tariff=334:0", "all imports pay a tariff of 10%, with an exemption for computers and"),
        ("tariff=all:10&partner_tariff=China:145", "all imports pay a tariff of 10% and goods from China pay 155%"),
        ("tariff=all:10&partner_tariff=Canada:0", "goods from Canada pay 10%"),
        ("tariff=goods:10&tariff=Canada/goods:0", "with an exemption for goods from Canada,"),
        ("partner_tariff=China:145&tariff=334:0", "exemption for computers and electronics except from China"),
        ("tariff=china/GOODS:60&tariff=China/334:0", "exemption for computers and electronics from China"),
        ("tariff=all:10&tariff=334:0&tax=22:5", "with a tariff exemption for computers"),
        ("tariff=331:50&partner_tariff=China:20", "% on average"),
        ("tariff=goods:10&tariff=China/goods:60", "goods from China pay a tariff of 60% and all other goods pay 10%"),
    ],
)
def test_the_headline_names_exemptions_and_the_rate_that_is_paid(screen, levers, said):
    assert said in headline(screen(f"{US}&{levers}&horizon=short&tab=export"))


def test_rows_that_add_up_are_not_said_to_replace_each_other(client):
    def panel(levers):
        inputs = [{"id": "visit", "property": "data", "value": {"link": f"{US}&{levers}"}}]
        outputs = [{"id": "controls", "property": "children"}, {"id": "canonical", "property": "data"}]
        request = {"output": "..controls.children...canonical.data..", "outputs": outputs, "inputs": inputs}
        return client.post("/_dash-update-component", json=request | {"changedPropIds": ["visit.data"]}).text

    adding = panel("tariff=all:10&tariff=331:50&partner_tariff=Canada:0")
    assert "is added to each product" in adding and "narrower" not in adding
    assert "the narrower one counts" in panel("tariff=all:10&tariff=331:50")


def test_the_downloads_name_exemptions_and_hold_the_rates(client):
    query = "tariff=all:10&tariff=334:0&partner_tariff=China:30"
    book = sheets(client, query)
    said = "exemption for computers and electronics except from China"
    assert (
        said in book["Assumptions"]["What changes"][0]
        and said in client.get(f"/download/report.html?{US[2:]}&{query}").text
    )
    assert book["Assumptions"]["Tariff on Computer and electronic products, change in %"] == (0,)
    paid = book["Tariffs paid"]
    china, canada = (paid["Code"].index(f"{partner}, %") for partner in ("China", "Canada"))
    assert [paid[code][partner] for code in ("334", "331") for partner in (china, canada)] == [30, 0, 40, 10]


def test_the_downloads_hold_the_horizons_results(client):
    query, tariffs = "tariff=China/goods:60&horizon=long", {"China/goods": 60}
    outcome, book = solved(tariffs=tariffs, horizon="long"), sheets(client, query)
    assert book["Partners"]["China"] == pytest.approx(tuple(outcome.partners.loc["China"]))
    assert book["Households"]["Decile 1"][1] == pytest.approx(100 * (outcome.household_price_index.iloc[0] - 1))
    assert book["Assumed elasticities"]["211"][1:] == ("resource", False, 1, 10, 20)
    figures = {name: value for name, (value, _) in book["Headline figures"].items()}
    assert figures["Revenue"] == pytest.approx(outcome.tariff_revenue)
    assert figures["Real GDP"] == pytest.approx(100 * (outcome.real_gdp - 1))
    assert figures["Part of welfare: capital"] == pytest.approx(outcome.parts["capital"])
    assert figures["Welfare in the short run"] == pytest.approx(solved(tariffs=tariffs, horizon="short").welfare_gain)
    report = client.get(f"/download/report.html?model=us-summary&{query}").text
    assert all(f'id="{name}"' in report for name in ("whole-economy", "input-shifts", "partners", "causes", "beside"))


def test_only_a_released_link_with_trade_says_that_exports_were_corrected(screen):
    model = bundled("us-summary")
    old, new = parameters_of(model).description.supersedes[-1][:12], model.hash[:12]
    links = {
        "tariff=all:10": True,
        f"shock=211:5&closure=open&hash={old}": True,
        f"tariff=all:10&horizon=long&hash={old}": True,
        f"shock=211:5&hash={old}": False,
        f"tariff=all:10&horizon=textbook&hash={new}": False,
    }
    shown = {link: screen(f"{US}&tab=export&{link}").text for link in links}
    assert {link: "Exports have been corrected" in text for link, text in shown.items()} == links
    assert not any("Different parameters" in text for text in shown.values())


def test_a_warning_that_can_hardly_change_the_answer_is_folded_away(screen):
    china = screen("/?tariff=China/goods:60&tariff=goods:10&horizon=long&tab=export")
    assert "may be off" in words(china, "notes") and "may be off" not in words(china, "answer")
    assert "far beyond the data" in words(screen("/?tax=334413:-25&horizon=long&tab=export"), "answer")


@pytest.mark.parametrize(
    ("link", "said"),
    [
        (f"{US}&tax=334:-10&horizon=long", "after paying for the subsidy, which costs $"),
        (f"{US}&world_price=211:50&horizon=short", "goes to profits and rents"),
        ("/?model=wiod-deu&world_price=B:50&horizon=short", "trading at worse prices"),
    ],
)
def test_a_change_in_welfare_that_would_be_misread_is_explained(screen, link, said):
    assert said in words(screen(f"{link}&tab=export"), "answer")


@pytest.mark.parametrize("horizon", ["short", "long", "textbook"])
def test_the_overview_has_four_pictures_at_most_and_none_is_on_two_tabs(screen, horizon):
    link = f"{US}&tariff=goods:10&world_price=211:20&horizon={horizon}&sector=3361MV&pin=shock%3D211:5"
    shown = {tab: screen(f"{link}&tab={tab}") for tab in TABS}
    assert [tab for tab, each in shown.items() if each.error or GARBAGE.search(each.text)] == []
    drawn = [name for each in shown.values() for name in charts(each)]
    assert len(charts(shown["overview"])) == 4 and len(drawn) == len(set(drawn)) > 12


def test_the_picture_of_the_economy_has_every_sector_by_size_and_change(screen):
    table = solved(world_prices={"211": 50}, horizon="short").sectors
    drawn = trace(screen(f"{US}&world_price=211:50&horizon=short"), "whole-economy")
    at = {target["patch"]["sector"][0]: k for k, target in enumerate(drawn["customdata"]) if target}
    assert {code: drawn["values"][k] for code, k in at.items()} == pytest.approx(table["base_output"].to_dict())
    colours, limit = drawn["marker"]["colors"], drawn["marker"]["cmax"]
    changes = table["quantity_change_percent"].clip(-limit, limit).to_dict()
    assert {code: colours[k] for code, k in at.items()} == pytest.approx(changes, abs=1e-6)
    assert drawn["labels"][drawn["ids"].index(drawn["parents"][at["324"]])] == "Manufacturing"


def test_an_industrys_inputs_shift_most_under_leontief_and_not_under_cobb_douglas(screen):
    shown = screen(f"{US}&world_price=211:50&horizon=short&sector=324")
    own, leontief, cobb_douglas = (trace(shown, "input-shifts", k)["x"] for k in range(3))
    before, after = (
        each.cost_shares.at["211", "324"] for each in (solved(), solved(world_prices={"211": 50}, horizon="short"))
    )
    assert own[0] == pytest.approx(100 * (after - before)) and 0 < own[0] < leontief[0] and not any(cobb_douglas)
    assert "a basic material" in words(shown, "industry")


def test_the_purchases_account_for_all_of_consumer_prices(screen):
    *steps, total = trace(screen("/?tariff=331110:25&horizon=short&tab=why"), "basket")["x"]
    outcome = bundled("us-detail").simulate(Scenario(tariffs={"331110": 25}, horizon="short"))
    assert [sum(steps), total] == pytest.approx([100 * (outcome.pass_through - 1)] * 2)


@pytest.mark.parametrize(
    ("link", "chart"),
    [("sector=324", "input-shifts"), ("sellers=Mining&sector=324", "cost-shares"), ("", "cost-shares")],
)
def test_a_released_link_to_the_cost_structure_opens_on_it(screen, link, chart):
    assert chart in charts(screen(f"{US}&shock=211:-20&tab=costs&{link}"))


@pytest.mark.parametrize(
    ("link", "reason"),
    [
        ("/?model=us-detail&shock=211000:-20", "moves the price of imports"),
        ("/?model=wiod-nor&shock=B:-10", "holds exports fixed"),
        ("/?model=japan&shock=F:5", "investment responds to the cost of living"),
    ],
)
def test_the_papers_model_stands_beside_the_horizons_and_says_why_it_differs(screen, link, reason):
    shown = screen(f"{link}&tab=why")
    assert re.match("In the short run .* In the long run", words(shown, "part-beside")) and reason in shown.text


def test_a_pinned_tariff_keeps_retaliation_in_a_comparison(screen):
    shown = screen(f"{US}&tab=compare&world_price=211:50&horizon=short&pin=tariff%3Dgoods:10%26horizon%3Dlong")
    war = solved(tariffs={"goods": 10}, foreign_tariffs={"goods": 10}, horizon="long")
    for figure in (percent(war.real_gdp - 1), Money.of(war.model.about)(war.welfare_gain)):
        assert f"↳ {RETALIATION.lower()} {figure}" in words(shown, "part-tab")
    assert "Time frame Long run Short run" in words(shown, "part-tab")


def test_who_pays_calls_a_flat_result_flat(screen):
    tariff, farm = (screen(f"{US}&tab=whopays&{lever}").text for lever in ("tariff=all:10", "shock=111CA:-20"))
    assert "about as much for all households" in tariff and "goods imports in 2024" in tariff
    assert re.search(r"rises 2\.\d times as much for the bottom tenth as for the top tenth", farm)
    assert "not its income" in farm and "by their spending" in farm and "fare alike" in farm
    assert "no households.csv" in screen("/?model=japan&tab=whopays").text


def test_dearer_is_one_colour(screen):
    pictures = {"overview": "price-changes", "whopays": "cost-by-group", "why": "basket"}
    traces = [trace(screen(f"{US}&shock=111CA:-20&tab={tab}"), chart) for tab, chart in pictures.items()]
    assert {each["marker"]["color"][0] for each in traces} == {"#BF812D"}
