"""From a user's files to the dashboard, and back out."""

import pytest
from playwright.sync_api import expect

import ccge
from ccge.reading.bea import import_bea
from ccge.tables.write import write_tables
from tests.browser.test_access import check_access
from tests.reading.forms import old_workbook, workbook
from tests.reading.offices import ADDED, hidden_table, lines, total_flows
from tests.synthetic import synthetic_tables, write_folder


def drop(user, files):
    user.page.locator("input[type=file]").set_input_files(files)


def upload(user, files):
    with user.open("/upload").changing():
        drop(user, files)
    return user


def estimate(user):
    user.page.get_by_role("button", name="Estimate").click()
    user.page.get_by_role("link", name="Open the dashboard").wait_for()
    return user.settle()


def test_the_journey_with_questions(user, new_visitor, tmp_path):
    tables = synthetic_tables(9, years=("2010", "2015", "2020"))
    folder = write_folder(tables, tmp_path / "tables")
    for year, flows in tables.flows.items():
        flows.rename(index={"labor": "Sweat: paid"}).to_csv(folder / f"flows_{year}.csv", sep=";", decimal=",")
    tables.prices[:-2].to_csv(folder / "prices.csv")

    upload(user, sorted(folder.iterdir()))
    assert "wage" in user.text("h1")
    for factor, label in (("labor", "Wage"), ("capital", "Price of capital")):
        for year, price in tables.prices.loc[factor].items():
            user.field(f"{label} in {year}").locator("input").fill(repr(price))
    user.click("Use these prices", "button")
    assert all(title in user.text() for title in ("What was understood", "Balance check", "Repair report"))
    assert check_access(user) == []
    assert "It is the first large income" in user.text()
    user.choose("Role of the row Sweat", "capital").choose("Role of the row Sweat", "labor")
    assert "Check these guesses" not in user.text()
    user.tick("Years to use", "2015").tick("Sectors", "Merge them to their 3 groups")

    page_link = estimate(user).page.url
    file = user.download(user.page.get_by_text("Download the model file"))
    expected = ccge.estimate(ccge.aggregate(tables), ["2010", "2015", "2020"])
    model = user.click("Open the dashboard").params["model"][0]
    user.follow(f"/?model={model}&technology=least-squares")
    code, size = user.params["shock"][0].rsplit(":", 1)
    gain = expected.simulate(ccge.Scenario({code: float(size)}, technology="least-squares")).welfare_gain
    assert user.gain == pytest.approx(gain, rel=1e-6)
    scenario_link = user.page.url
    user.visit("Evidence").shows_a_result()

    other = new_visitor().open("/")
    other.field("Economy").locator(".dash-dropdown").click()
    assert "Synthetic" not in other.text(".dash-dropdown-content")
    assert other.open(scenario_link).gain == pytest.approx(gain, rel=1e-6)

    user.open(page_link).page.once("dialog", lambda dialog: dialog.accept())
    user.click("Delete this upload", "button")
    assert "was deleted" in other.open(scenario_link).text("#error")

    upload(user, {"name": "mine.ccge", "mimeType": "application/zip", "buffer": file})
    assert "3 sectors, estimated on 2010, 2015, 2020" in user.text()


def test_the_template_goes_through_as_it_is(user):
    template = user.download(user.open("/upload").page.get_by_text("Download a template"))
    upload(user, {"name": "template.xlsx", "mimeType": "application/zip", "buffer": template})
    assert estimate(user).click("Open the dashboard").shows_a_result().gain != 0


def test_bad_files_are_refused_by_name(user, tmp_path):
    user.open("/upload")
    drop(user, {"name": "broken.ccge", "mimeType": "application/zip", "buffer": b"PK not a model"})
    expect(user.page.locator("#upload-refusal")).to_contain_text("'broken.ccge' is damaged")
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(51_000_000)
    drop(user, tmp_path / "huge.csv")
    expect(user.page.locator("#upload-refusal")).to_contain_text("the limit here is 50 MB")

    flows = synthetic_tables(years=("2010",)).flows["2010"].astype(object)
    flows.loc["0002", "0003"] = "twelve"
    upload(user, {"name": "flows_2010.csv", "mimeType": "text/csv", "buffer": flows.to_csv().encode()})
    assert all(part in user.text(".notice.error:visible") for part in ("flows_2010.csv", "0002", "0003", "twelve"))


def test_beas_workbooks_go_from_import_to_a_restored_history(user, shared, tmp_path):
    make, use = (next((shared / "bea").glob(f"*{kind}*")) for kind in ("Make", "Use"))
    write_tables(import_bea(make, use, shared / "bea" / "prices.csv", ["2011", "2016"]), tmp_path / "bea")
    estimate(upload(user, sorted((tmp_path / "bea").iterdir()))).visit("History")
    errors = user.click("Reproducing the past").text('tr:has(th:text-is("Paper\'s CES"))').split("\t")[1:]
    assert len(errors) == 4 and max(map(float, errors)) < 1e-9


def test_from_japans_workbook_to_a_shared_oil_price_scenario(user, new_visitor, shared):
    (book,) = (shared / "publishers" / "japan-2015").iterdir()
    assert "107 sectors, and a GDP of ¥548 tn" in upload(user, book).text()
    assert check_access(user) == []
    model = estimate(user).click("Open the dashboard").params["model"][0]
    user.follow(f"/?model={model}&world_price=061:50")
    user.shows_a_result().page.get_by_role("button", name="Copy link").click()
    guest = new_visitor().open(user.page.evaluate("navigator.clipboard.readText()"))
    (lever,) = guest.params["world_price"]
    expected = ccge.estimate(book).simulate(ccge.Scenario(world_prices={"061": float(lever.removeprefix("061:"))}))
    assert guest.gain == pytest.approx(expected.welfare_gain, rel=1e-6)
    assert guest.gain < 0


def test_an_old_workbook_with_a_choice_of_table_and_no_labor(user):
    added = [*total_flows()[:5], *lines(["VALU"], [ADDED])]
    book = old_workbook({"North": total_flows(2), "South": added})
    upload(user, {"name": "io.xls", "mimeType": "application/vnd.ms-excel", "buffer": book})
    user.choose("Table of flows", "South").type("Labor's share", "0.6").type("Title", "<b>South</b>")
    assert user.text("h1") == "<b>South</b>"
    model = estimate(user).click("Open the dashboard").params["model"][0]
    assert "60% of it" in user.follow(f"/?model={model}&tariff=all:10").page.locator("#content").text_content()


def hidden(user):
    book = workbook({"Cover": [["Statistics"]], "Data 2019": hidden_table()})
    upload(user, {"name": "io.xlsx", "mimeType": "application/zip", "buffer": book})
    assert "mark the table" in user.text(".notice.error")
    return book


def test_a_table_that_is_not_found_is_marked_with_the_mouse(user):
    book = hidden(user)

    def mark(block, *corners):
        cells = user.page.locator(".sheet-cells").bounding_box()
        for (column, row), press in zip(corners, (user.page.mouse.down, user.page.mouse.up), strict=True):
            user.page.mouse.move(cells["x"] + 84 * (ord(column) - 64), cells["y"] + 20 * row + 10)
            press()
        with user.changing():
            user.page.locator(f'[data-mark="{block}"]').click()

    mark("flows", ("B", 3), ("E", 6))
    assert "It balances: 4 sectors" in user.text()
    mark("value added", ("B", 7), ("E", 7))
    assert "doesn't balance" in user.text(".notice.error")
    mark("value added", ("E", 8), ("B", 7))
    assert check_access(user) == []
    saved = user.download(user.page.get_by_text("Download these choices"))
    assert len(ccge.read_tables({"io.xlsx": book, "mapping.csv": saved}).sectors) == 4
    assert "4 sectors" in estimate(user).text()


def test_and_with_the_keyboard(user):
    hidden(user)
    user.page.locator(".sheet-cells").focus()

    def mark(*keys):
        with user.changing():
            for key in keys:
                user.page.keyboard.press(key)

    mark("ArrowRight", *["ArrowDown"] * 2, *["Shift+ArrowRight", "Shift+ArrowDown"] * 3, "f")
    mark("ArrowRight", "Control+Shift+ArrowRight", *["Shift+ArrowUp"] * 3, "u")
    assert user.params["mark"] == ["Data 2019!B3:E6:flows", "Data 2019!F3:J6:final uses"]
    assert "It balances: 4 sectors" in user.text()


def test_from_spains_workbook_to_a_tariff(user, shared):
    (book,) = (shared / "publishers" / "spain-ine-2018").iterdir()
    assert "81 sectors" in upload(user, book).text()
    assert "Table1!C10:CE119" in user.text('[data-mark="supply"]')
    model = estimate(user).click("Open the dashboard").params["model"][0]
    expected = ccge.estimate(ccge.read_tables(book, accept_guesses=True)).simulate(ccge.Scenario(tariffs={"all": 10}))
    assert user.follow(f"/?model={model}&tariff=all:10").gain == pytest.approx(expected.welfare_gain, rel=1e-6)
