"""What the pages say, as the server draws them."""

import io
import re

import openpyxl
import pytest

import ccge
from app import create_app
from callbacks.pages import PAGES
from callbacks.pages.scenario import TABS
from ccge import Scenario
from tests.browser.visitor import GARBAGE
from tests.callbacks.conftest import text_of
from tests.callbacks.services.helpers import components
from tests.equilibrium.economies import bundled

US = "/?model=us-summary"


@pytest.fixture(scope="module")
def client(services):
    return create_app(services.settings).server.test_client()


def gain(name, **scenario):
    return bundled(name).simulate(Scenario(**scenario)).welfare_gain


@pytest.mark.parametrize(
    ("link", "reason"),
    [
        (
            "/?model=us-detail&shock=211000:-20",
            "in the open economy : −$56.6 bn . The paper's model moves the price of imports",
        ),
        ("/?model=wiod-nor&shock=B:-10", "holds exports fixed"),
        ("/?model=japan&shock=F:5", "investment responds to the cost of living"),
        (f"{US}&shock=622:5&closure=open", "in the paper's model : +$56.2 bn . The two roughly agree"),
    ],
)
def test_a_productivity_scenario_shows_both_closures_and_why_they_differ(screen, link, reason):
    assert reason in " ".join(text_of(screen(f"{link}&tab=export").part("beside")["children"]).split())


def test_a_tariff_comes_with_its_companions(screen):
    shown = screen(f"{US}&tariff=all:10&tab=export")
    answered, small = (
        screen(shown.link(f"if {words}")) for words in ("the world answers in kind", "too small to move world prices")
    )
    assert answered.gain == gain("us-summary", tariffs={"all": 10}, foreign_tariffs={"all": 10})
    assert small.gain == gain("us-summary", tariffs={"all": 10}, export_demand=100)
    assert "−$128 bn" in shown.text and "no one is out of work" in shown.text
    assert screen(answered.link("if no one answers")).gain == shown.gain


def test_a_pinned_tariff_keeps_its_companions_in_a_comparison(screen):
    shown = screen(f"{US}&tab=compare&world_price=211:50&pin=name%3DTariff%26tariff%3Dall:10")
    small = gain("us-summary", tariffs={"all": 10}, export_demand=100)
    rows = f"↳ if the world answers in kind −$128 bn ↳ if too small to move world prices −${-small / 1000:.1f} bn"
    assert rows in " ".join(shown.text.split())
    assert "answers in kind" not in screen(f"{US}&tab=compare&shock=211:5&pin=name%3DOil%26world_price%3D211:50").text


def test_who_pays_calls_a_flat_result_flat(screen):
    tariff, farm = (screen(f"{US}&tab=whopays&{lever}").text for lever in ("tariff=all:10", "shock=111CA:-20"))
    assert "Nearly flat" in tariff and "goods imports in 2024" in tariff and "the whole world's" in tariff
    assert re.search(r"rises 2\.\d times as much for Decile 1 as for Decile 10", farm)
    assert "not incomes" in farm and "by their spending" in farm and "fare alike" in farm
    assert "no households.csv" in screen("/?model=japan&tab=whopays").text


def test_dearer_is_one_colour(screen):
    def colours(tab, chart):
        tree = screen(f"{US}&shock=111CA:-20&tab={tab}").part(chart)
        trace = next(each["figure"] for each in components(tree["children"]) if "figure" in each)["data"][0]
        return trace["link"]["color"][0] if tab == "why" else trace["marker"]["color"][0]

    assert colours("overview", "price-changes") == colours("whopays", "cost-by-group") == "#BF812D"
    assert colours("why", "supply-paths").startswith("rgba(191,129,45")


def test_the_ranking_needs_no_job_and_names_an_import_artefact(screen):
    paper = screen("/effectiveness?model=japan")
    assert not paper.needed_a_job and "import artefact" in paper.text
    opened = screen(paper.link("see the open ranking"))
    assert ccge.rank(bundled("japan"), Scenario(closure="open"))["name"].iloc[0] in opened.text
    assert "about alike everywhere" in opened.text and "artefact" not in opened.text
    assert screen("/effectiveness?model=japan&technology=restoring").needed_a_job


def test_risk_leaves_out_erratic_technologies_unless_asked(screen):
    assert "Paper's CES" not in screen("/risk?model=japan&draws=10&closure=open").text
    assert "Paper's CES" in screen("/risk?model=japan&draws=10&erratic=show").text


def test_countries_opens_on_oil_and_says_who_is_left_out(screen):
    text = screen("/countries").text
    assert "of GDP in Norway" in text and "solved alone" in text and "net imports" in text
    assert "'Russia' has no sector" in screen("/countries?model=wiod-deu&shock=C21:5").text


def test_the_evidence_says_what_did_not_hold(screen):
    text = screen("/evidence").text
    assert "1.02 of Cobb-Douglas's" in text and "Did not hold" in text and "Leontief misplaces" in text
    assert "has no backtest" in screen("/evidence?model=japan-2011-basic").text


@pytest.mark.parametrize("link", ["model=wiod-lux&sector=C19&group=all:2", "model=wiod-rus&sector=A01&tariff=all:9"])
def test_every_view_of_an_economy_with_goods_that_are_only_imported(screen, link):
    tabs = {"": TABS, "effectiveness": ("order", "technologies"), "history": ("path", "restoration", "growth")}
    tabs |= {"sector": ("trade", "cascade", "matrices", "sigma"), "method": ("data",)}
    for page in PAGES.keys() - {"countries", "upload"}:
        for tab in tabs.get(page, [""]):
            shown = screen(f"/{page}?{link}&tab={tab}&draws=10")
            assert shown.error is None and not GARBAGE.search(shown.text), (page, tab)


@pytest.mark.parametrize(
    ("link", "needs_two"),
    [
        *((f"/?tab={tab}", tab == "whatif") for tab in TABS),  # There, of the Euler equation.
        *((f"/{page}?", False) for page in ("effectiveness", "structure", "sector", "evidence")),
        *((link, False) for link in ("/risk?draws=10", "/method?tab=data", "/sector?tab=matrices")),
        *(
            (link, True)
            for link in ("/history?", "/household?", "/sector?tab=sigma", "/effectiveness?tab=technologies")
        ),
    ],
)
def test_every_view_of_a_single_year(screen, link, needs_two):
    shown = screen(f"{link}&model=japan-2011-basic")
    assert shown.error is None and not GARBAGE.search(shown.text)
    assert ("needs two periods" in shown.text) == needs_two


def test_the_downloads_hold_who_pays(client):
    query = "model=us-summary&partner_tariff=China:60"
    outcome = bundled("us-summary").simulate(Scenario(partner_tariffs={"China": 60}))
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"/download/scenario.xlsx?{query}").data))
    rows = {name: {row[0]: row[1:] for row in book[name].values} for name in book.sheetnames}
    assert rows["Partners"]["China"] == pytest.approx(tuple(outcome.partners.loc["China"]))
    assert rows["Households"]["Decile 1"][1] == pytest.approx(100 * (outcome.household_price_index.iloc[0] - 1))
    figures = rows["Headline figures"]
    assert figures["Revenue"][0] == pytest.approx(outcome.tariff_revenue)
    assert figures["Part of welfare: distortion"][0] == pytest.approx(outcome.parts["distortion"])
    assert figures["Welfare if the world answers in kind"][0] < outcome.welfare_gain
    report = client.get(f"/download/report.html?{query}").text
    assert all(
        f'id="{name}"' in report for name in ("cost-by-group", "gap-by-good", "partners", "three-parts", "beside")
    )
