"""Every page of two contrasting economies, through its own links and controls."""

import pytest
from playwright.sync_api import expect

import ccge
from ccge.common.text import number
from ccge.outcome import parameters_of
from tests.browser.visitor import gain_of


def every_tab(user):
    """Yields on each tab of the page, ending on the last."""
    yield user.shows_a_result()
    for label in user.page.locator(".tabs a").all_inner_texts()[1:]:
        yield user.click(label).shows_a_result()


def titles(user):
    return " | ".join(title for _ in every_tab(user) for title in user.page.locator("h2").all_inner_texts())


@pytest.mark.parametrize(("name", "banks"), [("us-detail", "52A000"), ("wiod-lux", "K64")])
def test_a_tour(user, name, banks):
    model = ccge.load(name)
    names = model.sectors["name"]
    user.open(f"/?model={name}&closure=paper&draws=10")
    assert "Where households meet the new prices" in titles(user)

    user.click("Effectiveness")
    ranking = ccge.rank(model)
    assert user.trace("most-effective")["customdata"][0]["patch"]["sector"] == [ranking.index[0]]
    assert "Leontief against Cobb-Douglas" in titles(user)
    assert "Difference from" in user.tick("Show", "The differences").text("#leontief-against-cobb-douglas")
    leader = ranking.index[~ranking["import_heavy"]][0]
    user.click("Leave them out").click("Ranking")
    user.click_chart("most-effective", user.trace("most-effective")["x"][0] / 2, 0)

    assert user.text("h1") == names[leader]
    assert "Morishima" in titles(user)
    assert "buy more of what gets dearer" in user.text()
    user.search("Find a sector", "banks").click("Change its productivity")
    assert user.gain == gain_of(name, shocks={banks: 10})

    user.visit("History")
    with user.changing():
        user.field("Point in time").get_by_role("slider").press("Home")
    assert f"in {model.periods[0]}," in user.text("h1")
    assert set(user.trace("labor-intensity")["x"]) == {0} and user.text("#gap-0") == "0.00%"
    assert user.tick("Technology", "Leontief").text("#gap-0") != "0.00%"
    assert "against the usual one" in titles(user)

    user.visit("Structure").shows_a_result()
    assert ("order means little" in user.text()) == (name == "wiod-lux")
    user.click_chart("incidence-classification", len(names) // 2, 5)
    assert abs(names.index.get_loc(user.params["sector"][0]) - len(names) // 2) <= 1

    user.visit("Household").shows_a_result()
    slope, years = parameters_of(model).description.household.slope, parameters_of(model).description.years
    assert float(user.text("#lambda").replace("−", "-")) == pytest.approx(slope, abs=0.005)
    user.page.locator("#assumptions summary").click()
    assert f"(β)\t{number(1.05**-years)}" in user.type("Time preference", 5).text()

    user.click("Evidence").shows_a_result().click("This economy's own past")
    evidence = parameters_of(model).description.evidence
    if len(evidence.splits) > 1:
        user.choose("Year to predict", f"{evidence.splits[-1].target}, from")
    user.choose("Technology to look at", "Leontief")
    assert user.trace("predicted-against-observed", 1)["y"] == list(evidence.splits[-1].changes.predicted["leontief"])

    user.visit("Risk").shows_a_result()
    assert user.page.locator("#content tbody tr").count() == len(set(model.technologies) - {"restoring"})

    user.visit("Method")
    expect(user.page.locator("mjx-container").first).to_be_visible(timeout=60_000)
    assert "Repair report" in titles(user)
    assert "template" in user.click("Your data").text()


def test_a_single_year_offers_an_economy_with_two(user):
    user.open("/history?model=japan-2011-basic").click("See it for Japan, with other tables").shows_a_result()
    assert user.params["model"] == ["japan"]


def test_play_runs_from_the_first_period_to_the_base(user):
    user.open("/history?model=japan").page.get_by_role("button", name="Play").click()
    expect(user.page.locator("h1")).to_contain_text("% of the way", timeout=60_000)
    expect(user.page.locator("#play")).to_have_attribute("aria-pressed", "false", timeout=60_000)
    assert user.settle().params["fraction"] == ["1"]
    assert user.trace("labor-intensity")["x"] == pytest.approx(user.trace("labor-intensity", 1)["x"], abs=1e-6)


def test_the_controls_of_long_work_start_it_again(user):
    model = ccge.load("japan")
    user.open("/effectiveness?model=japan&technology=leontief").type("Extra output", 5_000_000)
    best = ccge.rank(model, ccge.Scenario(technology="leontief"), injection=5e6)["effectiveness"].iloc[0]
    assert user.trace("most-effective")["x"][0] == pytest.approx(best * (1 - 1.03**-5), rel=1e-9)

    user.follow("/risk?model=japan&draws=20&volatility=3").page.locator("#assumptions summary").click()
    user.type("Seed", 7)
    skewness = ccge.risk(model, ccge.Scenario(technology="leontief"), draws=20, volatility=3, seed=7).summary[
        "skewness"
    ]
    assert f"{skewness:.2f}".replace("-", "−") in user.text("tr:has(th:text-is('Leontief'))")
