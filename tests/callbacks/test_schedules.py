"""A tariff schedule on the page: from the dropped file to a link, and from that link to results and downloads."""

import io
import os
import shlex
from urllib.parse import parse_qs

import openpyxl
import pytest

import ccge
from app import create_app
from callbacks.links import parse
from callbacks.services import Services, Settings
from ccge.cli import main

START = "/?model=us-summary&shock=211:-5"
SHEET = "My tariffs\npartner;sector;percent\nchina;goods;30\nCanada;Primary metals;12,5%\nMexico;331;25\n"
RATES = {"China/goods": 30, "Canada/331": 12.5, "Mexico/331": 25}


@pytest.fixture(scope="module")
def client(services):
    return create_app(services.settings).server.test_client()


def drop(client, text=SHEET, link=START, name="mine.csv", **fields):
    return client.put("/_schedule", data={"file": (io.BytesIO(text.encode()), name), "link": link, **fields})


def gain_of(tariffs):
    scenario = ccge.Scenario({"211": -5}, tariffs=tariffs, horizon="long")
    return pytest.approx(ccge.load("us-summary").simulate(scenario).welfare_gain, rel=1e-9)


@pytest.fixture(scope="module")
def link(client):
    return drop(client).json["link"]


def token_in(link):
    return parse_qs(link.partition("?")[2])["schedule"][0].partition(":")[0]


def test_it_is_one_part_of_a_link_that_another_replica_opens(screen, services, link):
    assert "tariff=" not in link
    shown = screen(link, Services(services.settings))
    assert shown.gain == gain_of(RATES) and "the tariffs in mine.csv" in shown.text
    assert shown.link("In the short run").count("schedule=") == 1 and "Mexico" not in shown.link("In the short run")


def test_it_is_scaled_and_a_typed_row_wins_over_the_same_key(screen, services, link):
    changed = f"{link.replace(':100', ':50')}&tariff=CANADA/331:0&tariff=Mexico/331:12.5"
    shown = screen(changed)
    assert shown.gain == gain_of({"China/goods": 15, "Canada/331": 0, "Mexico/331": 12.5})
    assert "50% of the tariffs in mine.csv" in shown.text
    assert "exemption for steel and other metals from Canada" in shown.text
    kept = parse(changed, services).link()
    assert "tariff=Canada/331:0" in kept and "tariff=Mexico/331:12.5" in kept


@pytest.mark.parametrize("tab", ["whopays", "why", "whatif", "sectors", "schedule", "compare"])
def test_every_tab_takes_it(screen, link, tab):
    shown = screen(f"{link}&tab={tab}&pin=name%3DHalf%26horizon%3Dlong%26schedule%3D{token_in(link)}:50")
    assert not shown.error and shown.gain == gain_of(RATES)


def test_its_download_and_the_lines_beside_it_reproduce_the_answer(screen, client, link, tmp_path, monkeypatch, capsys):
    shown = screen(f"{link.replace(':100', ':2')}&tariff=Canada/331:1&tariff=goods:5&tab=export")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "schedule.csv").write_bytes(client.get(shown.link("Schedule file")[1:]).data)
    names = {}
    exec(shown.part("python")["children"], names)
    assert names["scenario"].tariffs == {"China/goods": 0.6, "Canada/331": 1, "Mexico/331": 0.5, "goods": 5}
    assert main([*shlex.split(shown.part("command")["children"])[1:], "--json"]) == 0
    assert f'"welfare_gain": {shown.gain!r}'[:26] in capsys.readouterr().out


def test_the_workbook_has_the_schedule_and_the_rates_that_result(client, link):
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"/download/scenario.xlsx{link[2:]}").data))
    assert list(book["Schedule"].values)[2] == ("Canada", "Primary metals", 12.5, 12.5)
    header, *rows = book["Tariffs paid"].values
    metals = dict(zip(header, next(row for row in rows if row[0] == "331"), strict=True))
    assert [metals[f"{name}, %"] for name in ("China", "Canada", "Japan")] == [30, 12.5, 0]


def test_fractions_draw_a_question_that_can_be_answered(screen, client):
    sheet = "sector,percent\n331,0.25\n"
    asked = drop(client, sheet).json
    assert "0.25%" in asked["question"] and "link" not in asked
    for answer, rate in zip(asked["answers"], (25, 0.25), strict=True):
        assert screen(drop(client, sheet, rates=answer).json["link"]).gain == gain_of({"331": rate})


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        ("sector,percent\nx1,5\n331,5\nx2,5\n", ["'x1'", "'x2'"]),
        ("sector,percent\n331,5\nPrimary metals,7\n", ["twice"]),
        ("sector,percent\n331,-100\n", ["-100"]),
        ("a,b\n1,2\n", ["sector and percent"]),
        ("importer,exporter,sector,percent\nUSA,Narnia,goods,5\n", ["'Narnia'"]),
        ("sector,percent\n" + "".join(f"s{k},5\n" for k in range(20_001)), ["20,001 rates", "ccge command"]),
    ],
    ids=range(6),
)
def test_a_bad_schedule_is_refused_with_its_cause_and_not_stored(client, services, sheet, words):
    stored = set(services.settings.data_dir.glob("uploads/*/names.json"))
    refusal = drop(client, sheet)
    assert refusal.status_code == 400 and all(word in refusal.text for word in words)
    assert set(services.settings.data_dir.glob("uploads/*/names.json")) == stored


def test_one_with_importers_opens_the_world_and_takes_the_place_of_its_tariffs(client, services):
    for start in (START, "/world"):
        view = parse(
            drop(client, "importer,exporter,sector,percent\nMexico,CHN,C29,50\n", start).json["link"], services
        )
        assert (view.page, view.country, view.scenario.tariffs) == ("world", "MEX", {"MEX/CHN/C29": 50})


def test_deleting_it_leaves_nothing_and_its_links_say_so(screen, tmp_path):
    services = Services(Settings(data_dir=tmp_path))
    client = create_app(services.settings).server.test_client()
    link = drop(client).json["link"]
    assert screen(link, services).gain == gain_of(RATES)
    after = client.delete("/_schedule", data={"token": token_in(link), "link": link}).json["link"]
    assert not any(b"Canada/331" in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    lost = screen(link, services)
    assert "Drop the file on the page again" in lost.error
    assert screen(after, services).gain == screen(lost.link("Continue without that"), services).gain == gain_of({})


def test_it_expires_and_is_refused_as_uploads_are(screen, client, services, tmp_path):
    tables = services.uploads.create({"flows.csv": b"a,b"})
    assert "has expired or was deleted" in screen(f"{START}&schedule={tables}:100").error
    assert client.delete("/_schedule", data={"token": tables}).status_code == 400 and services.uploads.files(tables)

    own = Services(Settings(data_dir=tmp_path))
    link = drop(create_app(own.settings).server.test_client()).json["link"]
    os.utime(next(tmp_path.glob("uploads/*/names.json")), (0, 0))
    assert "has expired" in screen(link, own).error
    closed = create_app(Settings(data_dir=tmp_path, uploads=False)).server.test_client()
    assert "Uploads are turned off" in drop(closed).text
