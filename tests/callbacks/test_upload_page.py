"""The paths through the upload page that the browser's journey doesn't take."""

import pytest

import ccge
from app import create_app
from callbacks.pages import PAGES
from callbacks.services import Services, Settings
from callbacks.services.models import UPLOAD_PREFIX
from callbacks.upload_reading import QUICK
from ccge.model import to_bytes
from tests.callbacks.services.helpers import components
from tests.reading.forms import csv_bytes, workbook
from tests.reading.offices import ADDED, domestic_flows, lines, total_flows
from tests.synthetic import synthetic_tables


def flows(sectors):
    return {"flows_2010.csv": synthetic_tables(sectors, years=("2010",), density=1).flows["2010"].to_csv().encode()}


@pytest.mark.slow
def test_small_tables_are_read_at_once_and_large_ones_in_a_job(screen, services):
    for sectors, large in ((10, False), (800, True)):
        files = flows(sectors)
        assert (len(files["flows_2010.csv"]) > QUICK.sent_bytes) == large
        shown = screen(f"/upload?upload={services.uploads.create(files)}")
        assert shown.needed_a_job == large and "Balance check" in shown.text


@pytest.mark.slow
def test_too_many_sectors_are_refused(screen, services):
    shown = screen(f"/upload?upload={services.uploads.create(flows(1001))}")
    assert "1,000" in shown.text and "Balance check" not in shown.text


def test_with_uploads_off_there_is_no_way_to_send_one(screen, tmp_path):
    def offered(settings):
        layout = create_app(settings).server.test_client().get("/_dash-layout").json
        in_bar = any(each.get("children") == "Your data" for each in components(layout))
        return in_bar, "template" in screen("/upload", Services(settings)).text

    assert offered(Settings(data_dir=tmp_path)) == (True, True)
    assert offered(Settings(data_dir=tmp_path, uploads=False)) == (False, False)


def test_a_choice_of_table_and_its_doubts(screen, services):
    added = [*domestic_flows()[:6], *lines(["VALU"], [ADDED])]
    book = workbook(
        {"North": [["Millions of euros"], *total_flows(2)], "South": [["Millions of euros"], *total_flows()]}
    )
    link = f"/upload?upload={services.uploads.create({'io.xlsx': book})}"
    assert "Which table holds the flows?" in screen(link).text
    assert "Mine" in (text := screen(f"{link}&sheet=South&title=Mine").text) and "a GDP of €9.80 bn" in text
    link = f"/upload?upload={services.uploads.create({'io.csv': csv_bytes(added)})}"
    text = screen(f"{link}&labor_share=0.6&year=2019").text
    assert all(part in text for part in ("mix of imports is estimated", "60% of it", "Tables for 2019"))
    assert "between 0 and 1" in screen(f"{link}&labor_share=60").text


@pytest.mark.parametrize("page", [page for page in PAGES if page not in ("upload", "countries")])
def test_every_page_works_on_an_uploaded_economy(screen, uploaded, page):
    shown = screen(f"/{page}?model={uploaded}")
    assert shown.error is None
    assert len(shown.text) > 200


@pytest.fixture(scope="module")
def uploaded(services):
    token = services.uploads.create({})
    services.uploads.save_model(token, to_bytes(ccge.estimate(synthetic_tables(6, years=("2010", "2015", "2020")))))
    return UPLOAD_PREFIX + token
