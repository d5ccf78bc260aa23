"""The open economy, as a policy analyst uses it."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.visitor import gain_of

REMEMBER_TOASTS = """() => { const box = document.getElementById("toast"); window.toasts = [];
    new MutationObserver(() => toasts.push(box.textContent)).observe(box, { childList: true }); }"""
FITS = "() => { const panel = document.getElementById('controls'); return panel.scrollHeight <= panel.clientHeight; }"


def number_in(text):
    return float(text.removesuffix("%").replace("−", "-"))


def test_dearer_oil_raises_its_price_at_home_far_more_than_its_output(user):
    user.open("/?model=us-summary").example("Oil price spike")
    expect(user.page.get_by_role("radio", name="Short run")).to_be_checked()
    with user.changing():
        user.page.locator("#whole-economy .slice path[style*='stroke-width: 3']").click(force=True)
    expect(user.page.locator("#industry h2").first).to_have_text("Oil and gas extraction")
    expect(user.page.locator("#industry")).to_be_in_viewport(ratio=0.5)
    facts = dict(each.split("\n") for each in user.page.locator("#industry .facts > div").all_inner_texts())
    assert number_in(facts["Home producers' price"]) == pytest.approx(43, abs=1)
    assert number_in(facts["Output"]) == pytest.approx(7, abs=0.5)
    assert "Air transportation" in user.search("Find an industry", "airlines").text("#industry")


def test_from_a_tariff_on_goods_to_its_retaliation_a_pin_and_a_download(user):
    user.open("/?model=us-summary&tab=export").page.evaluate(REMEMBER_TOASTS)
    tariff = {"tariffs": {"goods": 10}, "horizon": "long"}
    user.example("10% on all imported goods")
    assert user.gain == gain_of("us-summary", **tariff)
    assert number_in(user.text("#real-gdp")) < 0 and "real GDP falls" in user.text("h1")

    user.click("Pin to compare").click("If other countries retaliate").shows_a_result()
    assert user.gain == gain_of("us-summary", **tariff, foreign_tariffs={"goods": 10}) and user.page.evaluate(FITS)
    assert "Real wage" in user.click("Compare").text("#content table")
    book = openpyxl.load_workbook(io.BytesIO(user.download(user.click("Download").page.get_by_text("Excel workbook"))))
    assert {row[0]: row[1] for row in book["Headline figures"].values}["Welfare gain"] == pytest.approx(user.gain)

    assert user.tick("Time frame", "The paper's model").gain == 0
    assert "were removed" in user.page.evaluate("toasts.join()")
    assert user.search("Add a product", "car tariff").params["horizon"] == ["long"]
    assert "Switched to the long run" in user.page.evaluate("toasts.join()")


def test_one_good_from_one_partner_and_the_assumptions_about_trade(user):
    user.open("/?model=us-summary&tariff=331:25&horizon=short&tab=whopays")
    with user.changing():
        user.page.get_by_label("Source of Primary metals").select_option(label="from Canada")
    user.search("Add a product", "china")
    rates = {"Canada/331": 25, "China/goods": 25}
    assert user.shows_a_result().gain == gain_of("us-summary", tariffs=rates, horizon="short")
    assert user.trace("partners")["x"][1] < 0 < user.trace("partners", 1)["x"][1]
    user.page.get_by_text("More assumptions").click()
    user.type("Elasticity between home", 1).tick("This country's weight", "It is too small")
    user.click("Use the textbook model", "button")
    assert user.gain == gain_of("us-summary", tariffs=rates, armington=1, small_country=True, horizon="textbook")


def test_an_example_is_carried_to_contrasting_countries(user):
    oil = {"world_prices": {"B": 50}, "horizon": "short"}
    user.open("/?model=wiod-nor&tab=export").example("Oil price spike")
    for name, search, money in (("kor", "korea", "−₩"), ("idn", "indon", "+IDR")):
        user.choose("Economy", search.capitalize(), search=search).shows_a_result()
        assert user.gain == gain_of(f"wiod-{name}", **oil) and user.text("#welfare-gain").startswith(money)
    user.field("Economy").locator(".dash-dropdown").click()
    expect(user.page.locator(".dash-dropdown-content :focus")).to_have_count(1)
    user.page.keyboard.type("luxem")
    expect(user.page.locator(".dash-dropdown-content label")).to_have_count(1)
    with user.changing():
        user.page.keyboard.press("Enter")
    user.search("Add a product", "petrol")
    assert user.gain == gain_of("wiod-lux", **oil | {"world_prices": {"B": 50, "C19": 25}})
