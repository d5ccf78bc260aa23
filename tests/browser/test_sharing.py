"""Pins, links, downloads and presenter mode."""

import csv
import io
import re
from xml.etree import ElementTree

import openpyxl
import pytest
from playwright.sync_api import expect

import ccge
from layouts.view import query
from tests.browser.visitor import gain_of
from tests.hostile import NAMES


def rows_of(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def chart_file(user, chart, kind):
    return user.download(user.page.locator(f"#{chart} .downloads").get_by_text(kind))


def test_pins_travel_in_a_copied_link_and_present(user, new_visitor):
    user.open("/?model=japan&shock=B:-10&sector=D").click("Pin to compare")
    user.example("Power shortage").click("Pin to compare").click("Compare")
    user.type("Name of pin A", "Oil & more: 100%?")
    assert "B less A" in user.text()
    user.page.get_by_role("button", name="Copy link").click()
    link = user.page.evaluate("navigator.clipboard.readText()")
    assert ccge.load("japan").hash[:12] in link

    guest = new_visitor().open(link)
    assert "Oil & more: 100%?" in guest.text("#pins")
    for part in (".bar", "#controls", "#results"):
        assert guest.text(part) == user.text(part)
    assert guest.params == user.params

    guest.click("Present", "button")
    expect(guest.page.locator("#controls")).to_be_hidden()
    for key, scenario in (
        ("ArrowRight", {"shocks": {"B": -10}}),
        ("ArrowLeft", {"shocks": {"D": -10}, "horizon": "short"}),
    ):
        with guest.changing():
            guest.page.keyboard.press(key)
        assert guest.gain == gain_of("japan", **scenario)
    guest.page.keyboard.press("Escape")
    expect(guest.page.locator("#controls")).to_be_visible()

    guest.open(re.sub("hash=[0-9a-f]+", "hash=0123456789ab", link))
    assert "Different parameters" in guest.text()
    assert "Different parameters" not in guest.click("Use these parameters").text()


def test_downloads_hold_the_numbers_on_screen(user, tmp_path):
    outcome = ccge.load("us-summary").simulate(ccge.Scenario({"211": -20}))
    sectors = outcome.sectors
    user.open("/?model=us-summary&shock=211:-20")

    _, *movers = rows_of(chart_file(user, "price-changes", "CSV"))
    assert [float(value) for *_, value in movers] == pytest.approx(user.trace("price-changes")["x"])
    for code, name, value in movers:
        assert (name, float(value)) == (sectors["name"][code], pytest.approx(sectors["price_change_percent"][code]))
    words = " ".join(ElementTree.fromstring(chart_file(user, "price-changes", "SVG")).itertext())
    for part in ("The prices that change most", "Source: ccge", "Oil and gas", f"{float(movers[0][2]):+.1f}"):
        assert part in words
    picture = chart_file(user, "price-changes", "PNG")
    assert picture.startswith(b"\x89PNG") and int.from_bytes(picture[16:20]) == 1920 and len(picture) > 20_000

    shown, sentence = user.text("#welfare-gain"), user.text("h1")
    user.click("Download")
    book = openpyxl.load_workbook(io.BytesIO(user.download(user.page.get_by_text("Excel workbook"))))
    assert {row[0]: row[1] for row in book["Headline figures"].values}["Welfare gain"] == pytest.approx(user.gain)
    header, *rows = book["Sectors"].values
    prices = {(row[0], row[1]): row[header.index("Price change, %")] for row in rows}
    assert prices == pytest.approx(dict(sectors.set_index("name", append=True)["price_change_percent"]), abs=1e-9)

    (tmp_path / "report.html").write_bytes(user.download(user.page.get_by_text("HTML report")))
    user.page.context.set_offline(True)
    user.page.goto((tmp_path / "report.html").as_uri())
    assert (user.text("h1"), user.text(".value")) == (sentence, shown)
    expect(user.page.locator("#price-changes")).to_contain_text("Oil and gas")


def test_names_stay_text(user, tmp_path):
    def is_plain():
        assert user.page.locator("img, a[href='b'], b:text-is('x'), tspan:text-is('x')[style*=bold]").count() == 0

    pins = [query({"name": [name], "shock": [f"000{k + 1}:5"]}) for k, name in enumerate(NAMES[:4])]
    link = query({"model": ["hostile"], "shock": ["0002:10", "0004:5"], "pin": pins, "sector": ["0002"]})
    user.open(f"/?{link}")
    assert NAMES[1] in user.text("h1") and user.page.locator("#pins a").all_inner_texts() == NAMES[:4]
    ticks = user.page.locator("#price-changes .ytick").all_text_contents()
    assert {*NAMES[:3], NAMES[5]} <= set(ticks)
    assert {"'=1+1", "'@SUM(A1)", NAMES[1]} <= {row[1] for row in rows_of(chart_file(user, "price-changes", "CSV"))}
    assert NAMES[1] in ElementTree.fromstring(chart_file(user, "price-changes", "SVG")).itertext()

    tabs = [f"/?tab={tab}&" for tab in ("sectors", "why", "compare", "whopays")]
    tabs.append(f"/?{query({'tab': ['whopays'], 'partner_tariff': [f'{NAMES[1]}:9']})}&")
    for page in (
        *tabs,
        "/history?tab=growth&",
        "/structure?",
        "/sector?tab=matrices&",
        "/evidence?tab=backtest&",
        "/?tab=export&",
    ):
        assert NAMES[1] in user.follow(page + link).shows_a_result().text()
        is_plain()

    book = openpyxl.load_workbook(io.BytesIO(user.download(user.page.get_by_text("Excel workbook"))))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert set(NAMES) <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]

    (tmp_path / "report.html").write_bytes(user.download(user.page.get_by_text("HTML report")))
    user.page.goto((tmp_path / "report.html").as_uri())
    assert all(name in user.text("#sectors") for name in NAMES)
    assert NAMES[1] in user.page.locator("#price-changes .ytick").all_text_contents()
    is_plain()
