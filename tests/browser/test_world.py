"""The World page, tariff schedules, and the map of the states."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

import ccge
from tests.browser.test_access import check_access

PUBLISHED = Path(os.environ.get("CCGE_TEST_DATA", Path(__file__).parents[3] / "shared")) / "schedules/us-2025-11.csv"
MADE_UP = "importer,exporter,sector,percent\nUSA,CHN,goods,30\nUSA,,C24A,50\nUSA,CHN,C21,0\n"
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def gain_in(country, **scenario):
    gains = ccge.load("world").simulate(ccge.Scenario(**scenario)).countries["welfare_gain"]
    return pytest.approx(gains[country], rel=1e-9)


def click_place(user, chart, longitude, latitude):
    plot = user.page.locator(f"#{chart} .js-plotly-plot")
    plot.scroll_into_view_if_needed()
    x, y = plot.evaluate("(plot, place) => plot._fullLayout.geo._subplot.projection(place)", [longitude, latitude])
    with user.changing():
        plot.click(position={"x": x, "y": y})


def test_from_the_opening_page_to_vietnam_on_the_map_and_back_by_link(user, new_visitor, familiar):
    opening = user.open("/").gain
    user.visit("World")
    with user.changing():
        user.page.get_by_role("button", name="Remove tariff on goods from all countries").click()
    assert user.text("h1").startswith(
        "If the United States puts a tariff of 60% on goods from China, its real GDP falls"
    )

    click_place(user, "world-map", 108.2, 14)
    assert "real GDP in Vietnam rises" in user.shows_a_result().text("h1")
    assert user.gain == gain_in("VNM", tariffs={"USA/CHN/goods": 60})
    expect(user.page.locator("#destinations h2")).to_contain_text("more to the United States")
    expect(user.page.locator("#industries h2")).to_be_in_viewport()
    expect(user.page.locator(".ranked [aria-current=true]")).to_be_in_viewport()

    user.page.get_by_role("button", name="Copy link").click()
    other = new_visitor(context=familiar).open(user.page.evaluate("navigator.clipboard.readText()"))
    assert (other.text("h1"), other.gain) == (user.text("h1"), user.gain)
    assert user.visit("Scenario").gain == opening and user.visit("World").gain == other.gain


def test_rows_are_edited_as_sentences_and_the_list_takes_the_keyboard(user):
    user.open("/?model=world&tariff=USA/CHN/goods:60")
    assert "/world?" in user.page.url
    for label, choice in (("Who levies the tariff", "EU"), ("What is taxed", "C29")):
        with user.changing():
            user.page.get_by_label(label).select_option(value=f"tariff:EU/CHN/{'goods' if choice == 'EU' else choice}")
    user.click("Add: Productivity", "button").tick("Time frame", "Short run")
    (shock,) = user.params["shock"]
    assert user.params["tariff"] == ["EU/CHN/C29:60"] and shock.startswith("DEU/") and "map" not in user.params

    user.page.locator(".ranked a[tabindex='0']").focus()
    with user.changing():
        user.page.keyboard.type("slovak")
        user.page.keyboard.press("Enter")
    shocks = {shock.partition(":")[0]: 10}
    assert user.gain == gain_in("SVK", tariffs={"EU/CHN/C29": 60}, shocks=shocks, horizon="short")
    expect(user.page.locator(".ranked [aria-current=true]")).to_be_focused()

    user.field("Show the effects on").locator(".dash-dropdown").click()
    expect(user.page.locator(".dash-dropdown-content :checked")).to_be_focused()
    with user.changing():
        user.page.keyboard.type("Mexico")
        expect(user.page.locator(".dash-dropdown-content label")).to_have_count(1)
        user.page.keyboard.press("Enter")
    assert user.params["country"] == ["MEX"]


def test_a_schedule_is_dropped_scaled_viewed_and_downloaded(user, tmp_path):
    file = tmp_path / PUBLISHED.name
    file.write_text(PUBLISHED.read_text() if PUBLISHED.exists() else MADE_UP)
    rates = ccge.read_schedule(file)
    with user.open("/?model=us-summary").changing():
        user.page.evaluate(DROP, [file.name, file.read_text()])
    assert user.gain == gain_in("USA", tariffs=rates) and user.page.locator(".shock").count() == 1
    assert f"the tariffs in {file.name}" in user.text("h1") and "on average" in user.text(".lead")

    user.type("Scale of the schedule", 50)
    file.write_bytes(user.download(user.page.get_by_role("link", name="download", exact=True)))
    assert ccge.read_schedule(file) == pytest.approx({key: rate / 2 for key, rate in rates.items()})
    assert user.gain == gain_in("USA", tariffs=ccge.read_schedule(file))
    assert "China" in user.click("View").text(".grid")
    assert not check_access(user)

    (tmp_path / "report.html").write_bytes(user.click("Download").download(user.page.get_by_text("HTML report")))
    user.page.context.set_offline(True)
    user.page.goto((tmp_path / "report.html").as_uri())
    expect(user.page.locator("#world-map .choroplethlocation[d]")).to_have_count(80 + 1)


def test_the_question_about_fractions_is_answered_on_the_page(user):
    user.open("/?model=us-summary&shock=")
    with user.page.expect_file_chooser() as asked:
        user.page.get_by_role("button", name="Load a tariff schedule").click()
    asked.value.set_files({"name": "steel.csv", "mimeType": "text/csv", "buffer": b"sector,percent\n331,0.25\n"})
    user.click("Fractions: 0.1 means 10%", "button")
    expected = ccge.load("us-summary").simulate(ccge.Scenario(tariffs={"331": 25}, horizon="long"))
    assert user.gain == pytest.approx(expected.welfare_gain, rel=1e-9)


def test_a_click_on_a_state_shows_its_industries(user):
    user.open("/?model=us-summary&tariff=331:25&horizon=long&tab=whopays")
    click_place(user, "regions", -99, 31)
    expect(user.page.locator("#jobs-in-region h2")).to_contain_text("Texas gains")
