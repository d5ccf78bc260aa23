"""What the pages say, as the server draws them."""

import re

import pytest

import ccge
from callbacks.pages import PAGES
from callbacks.pages.scenario import TABS
from ccge import Scenario
from ccge.common.text import Money
from ccge.equilibrium.open.horizons import ASSUMED
from ccge.outcome import parameters_of
from ccge.parameters.bundled import COUNTRIES
from ccge.tables.kinds import KINDS
from tests.browser.visitor import GARBAGE
from tests.callbacks.services.helpers import components
from tests.equilibrium.economies import bundled


def test_the_ranking_needs_no_job_and_names_an_import_artefact(screen):
    paper = screen("/effectiveness?model=japan")
    assert not paper.needed_a_job and "only because most of it is imported" in paper.text
    opened = screen(paper.link("see the long run"))
    assert "in the long run" in opened.text and "capital stock then grows" in opened.text
    assert "Some goods are mostly imported" in paper.text and "Some goods are mostly imported" not in opened.text
    assert screen("/effectiveness?model=japan&technology=restoring").needed_a_job


@pytest.mark.parametrize("horizon", ["short", "long"])
def test_the_ranking_shows_the_welfare_gain_as_a_multiple_of_the_extra_output(screen, horizon):
    model, shown = bundled("us-summary"), screen(f"/effectiveness?model=us-summary&horizon={horizon}&injection=50")
    best = ccge.rank(model, Scenario(horizon=horizon), injection=50).index[0]
    gain = model.simulate(Scenario({best: 100 * 50 / model.sectors["output"][best]}, horizon=horizon)).welfare_gain
    bars = next(each["figure"] for each in components(shown.part("most-effective")["children"]) if "figure" in each)
    assert bars["data"][0]["x"][0] == pytest.approx(gain / 50, rel=1e-6)


def test_the_long_run_ranking_warns_where_capital_gets_most_income(screen):
    said = "likely too large. These tables give capital 89%"
    assert said in " ".join(screen("/effectiveness?model=oecd-ago&horizon=long").text.split())
    for link in ("model=oecd-ago&horizon=short", "model=oecd-deu&horizon=long"):
        assert "likely too large" not in screen(f"/effectiveness?{link}").text


def test_risk_is_told_under_the_chosen_horizon(screen):
    model, shown = bundled("japan"), screen("/risk?model=japan&draws=20&horizon=long")
    summary = ccge.risk(model, Scenario(horizon="long"), draws=20).summary
    low, high = Money.of(model.about).column([-summary["p5"], summary["p95"]], signed=False)
    assert f"a loss of {low} and a gain of {high}" in " ".join(shown.text.split()) and "in the long run" in shown.text


def test_a_sector_shows_its_kind_and_what_is_assumed_of_it(screen):
    oil = screen("/sector?model=us-summary&world_price=211:50&horizon=short&export_demand=2").text
    assert "Oil and gas extraction" in oil and "a natural resource" in oil
    assert "output rises by 0.2% 1%" in oil and "exports fall by 10% 10%" in oil
    assert "output rises by 2% no limit no limit" in screen("/sector?sector=336111&tariff=goods:10").text


def test_a_sector_is_shocked_under_the_chosen_horizon(screen):
    link = screen("/sector?model=japan&sector=F&horizon=short").link("Change its productivity")
    assert screen(link).gain == bundled("japan").simulate(Scenario({"F": 10}, horizon="short")).welfare_gain
    assert "horizon=short" in screen("/sector?model=wiod-lux&sector=C19").link("Change its world price")


def test_the_household_page_says_when_scenarios_do_not_use_its_estimate(screen):
    japan = screen("/household?model=japan&horizon=long").text
    assert "Scenarios use" not in japan and "This estimate is rough" in japan
    assert "is rough" not in screen("/household?model=us-detail").text
    assert "the elasticity that you set, 0.50" in screen("/household?model=japan&household_elasticity=0.5").text
    name = next(name for name in COUNTRIES if parameters_of(bundled(name)).description.household.slope > 1)
    assert "in the long run use 0" in screen(f"/household?model={name}&horizon=long").text
    assert "use 0" not in screen(f"/household?model={name}").text


def test_the_method_gives_the_elasticities_that_are_assumed(screen):
    rows = [line.split(" | ") for line in screen("/method").text.splitlines()]
    given = {row[0].strip("| ").split(",")[0].lower(): row[1:] for row in rows}
    for kind in KINDS:
        figures = [tuple(map(float, each.strip("| ").replace("no limit", "inf").split(","))) for each in given[kind]]
        assert figures == [ASSUMED["short"][kind], ASSUMED["long"][kind]]


def test_risk_leaves_out_erratic_technologies_unless_asked(screen):
    assert "Paper's CES" not in screen("/risk?model=japan&draws=10&closure=open").text
    assert "Paper's CES" in screen("/risk?model=japan&draws=10&erratic=show").text


def test_countries_opens_on_oil_and_says_who_is_left_out(screen):
    text = screen("/countries").text
    assert "(Norway) of GDP in the short run" in text and "solved alone" in text and "net imports" in text
    assert "'Russia' has no sector" in screen("/countries?model=wiod-deu&shock=C21:5").text


def test_the_evidence_says_what_did_not_hold(screen):
    shown = screen("/evidence")
    assert "Does it predict which industries grow? No" in shown.text and "no independent test" in shown.text
    assert shown.part("tariff-placebo") and not shown.part("backtest")
    assert "Leontief does best" in screen(shown.link("This economy's own past")).text
    assert "can't be tested" in screen("/evidence?model=japan-2011-basic&tab=backtest").text


def test_a_link_that_names_a_backtest_opens_it(screen):
    second, shown = (
        parameters_of(bundled("wiod-deu")).description.evidence.splits[1],
        screen("/evidence?model=wiod-deu&split=1"),
    )
    assert f"How far each technology misses {second.target}" in shown.text
    assert screen(shown.link("The tests")).part("verdicts") and screen("/evidence?split=0").part("backtest")


@pytest.mark.parametrize(
    "link",
    ["model=wiod-lux&sector=C19&group=all:2", "model=wiod-rus&sector=A01&tariff=all:9", "model=oecd-stp&horizon=long"],
)
def test_every_view_of_an_economy_with_goods_that_are_only_imported(screen, link):
    tabs = {"": TABS, "effectiveness": ("order", "technologies"), "history": ("path", "restoration", "growth")}
    tabs |= {"sector": ("trade", "cascade", "matrices", "sigma"), "method": ("data",), "evidence": ("backtest",)}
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
    assert bool(re.search("needs (two periods|tables for two years)", shown.text)) == needs_two


def test_a_country_with_one_year_offers_its_own_older_tables(screen):
    assert "model=wiod-deu" in screen("/history?model=oecd-deu").link("See it for Germany, with other tables")


def test_countries_leads_a_tariff_with_real_gdp_and_prices(screen):
    text = screen("/countries?model=wiod-deu&tariff=goods:10&horizon=long").text
    assert "real GDP changes by between −" in text and "and consumer prices by between +" in text
    assert "Welfare rises in 28 of the 43 countries" in text
