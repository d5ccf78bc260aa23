"""The open economy, as a policy analyst uses it."""

import io

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.visitor import gain_of

STEEL = "Iron and steel mills and ferroalloy manufacturing"
REMEMBER_TOASTS = """() => { const box = document.getElementById("toast"); window.toasts = [];
    new MutationObserver(() => toasts.push(box.textContent)).observe(box, { childList: true }); }"""
FITS = "() => { const panel = document.getElementById('controls'); return panel.scrollHeight <= panel.clientHeight; }"


def test_from_the_opening_page_to_a_steel_tariff_its_retaliation_a_pin_and_a_download(user):
    user.open("/").page.evaluate(REMEMBER_TOASTS)
    user.choose("Add a sector", STEEL, search="iron and steel").pull(STEEL, "Tariff")
    assert "Switched to the open economy" in user.page.evaluate("toasts.join()")
    expect(user.page.get_by_role("radio", name="Open economy")).to_be_checked()
    assert user.page.evaluate(FITS)
    user.click("Remove Electric power generation, transmission, and distribution", "button").type(
        "Tariff change in", 25
    )
    assert user.gain == gain_of("us-detail", tariffs={"331110": 25}) and user.gain > 0

    user.click("Pin this scenario").click("if the world answers in kind").shows_a_result()
    mean = float(user.params["foreign_tariff"][0].removeprefix("all:"))
    assert user.gain == gain_of("us-detail", tariffs={"331110": 25}, foreign_tariffs={"all": mean}) and user.gain < 0
    assert "Real wage" in user.click("Compare").text("#content table")
    book = openpyxl.load_workbook(io.BytesIO(user.download(user.click("Export").page.get_by_text("Excel workbook"))))
    assert {row[0]: row[1] for row in book["Headline figures"].values}["Welfare gain"] == pytest.approx(user.gain)

    assert user.tick("Model", "The paper's model").gain == 0
    assert "were removed" in user.page.evaluate("toasts.join()")


def test_a_trade_war_then_partners_and_who_pays(user):
    user.open("/?model=us-summary&tariff=all:10&foreign_tariff=all:10")
    assert user.text("#welfare-gain") == "−$128 bn" and user.page.evaluate(FITS)
    user.click("25% on Canada and Mexico", "button").choose("Add a sector", "China (trading partner)", search="china")
    assert user.gain == gain_of("us-summary", partner_tariffs={"Canada": 25, "Mexico": 25, "China": 10})
    user.click("Who pays").shows_a_result()
    assert user.trace("partners")["x"][1] < 0 < user.trace("partners", 1)["x"][1]
    user.page.get_by_text("More assumptions").click()
    user.type("Elasticity of export demand", 8).type("Elasticity between home", 1)
    rates = {"Canada": 25, "Mexico": 25, "China": 10}
    assert user.gain == gain_of("us-summary", partner_tariffs=rates, export_demand=8, armington=1)


def test_a_tour_of_contrasting_countries(user):
    oil = {"world_prices": {"B": 50}}
    user.open("/").visit("Countries").shows_a_result()
    user.click_chart("countries", 5, 0).shows_a_result()
    assert user.params["model"] == ["wiod-nor"] and user.gain == gain_of("wiod-nor", **oil)
    for name, search, money in (("kor", "korea", "−₩"), ("idn", "indon", "+IDR"), ("rus", "russ", "+RUB")):
        user.choose("Economy", "WIOD", search=search).shows_a_result()
        assert user.gain == gain_of(f"wiod-{name}", **oil) and user.text("#welfare-gain").startswith(money)
    user.choose("Economy", "Luxembourg", search="lux").choose("Add a sector", "(C19)", search="petroleum")
    assert user.gain == gain_of("wiod-lux", world_prices={"B": 50, "C19": 10})
