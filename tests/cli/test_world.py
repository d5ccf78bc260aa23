"""A world of one's own, schedules and everyday words, from the command."""

import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import ccge
from ccge.cli import main
from ccge.parameters import archive, worldfile
from ccge.world_outcome import world_of
from tests.worlds import synthetic_world, world_of_tables, world_tables, write_world


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_a_folder_becomes_a_world_that_takes_a_schedule(run, tmp_path):
    tables = world_tables(base_tariffs=True)
    write_world(tables, tmp_path / "mine")
    status, out, _ = run("estimate mine -o mine.ccge")
    assert status == 0 and "4 countries and 5 sectors in 2020" in out and "Base tariffs bring in" in out
    (tmp_path / "duties.csv").write_text("Importer;Exporter;Sector;Percent\nLand A;b;goods;12,5%\nA;C;0001;40\n")
    printed = json.loads(run("simulate mine.ccge --schedule duties.csv --tariff a/c/0001=5 --json")[1])
    expected = world_of_tables(tables).simulate(ccge.Scenario(tariffs={"A/B/goods": 12.5, "A/C/0001": 5}))
    gains = {code: row["welfare_gain"] for code, row in printed["countries"].items()}
    assert gains == pytest.approx(expected.countries["welfare_gain"].to_dict(), rel=1e-8)
    assert printed["beside"]["retaliation"]["A"]["welfare_gain"] < printed["countries"]["A"]["welfare_gain"]
    status, out, err = run("simulate mine.ccge --schedule duties.csv --armington 3")
    assert (status, err) == (0, "") and "Land B" in out and "deficits are fixed" in out and "short run" in out
    assert "is a world" in run("rank mine.ccge")[2]


def test_rates_that_look_like_fractions_draw_a_question(run, tmp_path):
    (tmp_path / "duties.csv").write_text("sector,percent\nC24,0.25\nC29,0.1\n")
    status, _, err = run("simulate wiod-deu --schedule duties.csv")
    assert status == 1 and "--rates" in err
    printed = json.loads(run("simulate wiod-deu --schedule duties.csv --rates fractions --json")[1])
    assert printed["scenario"]["tariffs"] == {"C24": 25, "C29": 10}


def test_exports_above_output_are_refused_with_their_place():
    tables = world_tables()
    trade = tables.trade.copy()
    trade[1, 0, 2] += 1e5
    with pytest.raises(ccge.TableError, match=r"B exports more of Sector 3 \(0003\) than it makes"):
        world_of_tables(replace(tables, trade=trade))


def test_a_worlds_file_opens_whole_and_a_damaged_one_is_refused(tmp_path):
    world = synthetic_world(base_tariffs=True)
    world.save(tmp_path / "world.ccge")
    assert ccge.load(tmp_path / "world.ccge").hash == world.hash
    with zipfile.ZipFile(tmp_path / "world.ccge") as file:
        assert json.loads(file.read("manifest.json"))["version"] == 3
    halved = replace(world_of(world), source_shares=world_of(world).source_shares / 2)
    short = worldfile.members(world_of(world)) | archive.array_members({"world/output.npy": np.ones(3)})
    for data in (worldfile.to_bytes(halved), archive.packed(short, 3)):
        (tmp_path / "bad.ccge").write_bytes(data)
        with pytest.raises(ccge.ModelFileError, match="damaged"):
            ccge.load(tmp_path / "bad.ccge")


def test_a_country_of_the_bundled_world_stands_alone_with_its_largest_partners():
    outcome = ccge.load("oecd-deu").simulate(ccge.Scenario(tariffs={"China/C29": 35}, horizon="long"))
    partners = outcome.partners
    assert "OECD" in outcome.model.about.source and len(partners) == 13 and partners.index[-1] == "Other countries"
    assert partners["tariff_revenue"].idxmax() == "China" and partners["tariff_revenue"].astype(bool).sum() == 1


def test_the_command_takes_everyday_words(run):
    status, out, err = run("simulate us-summary --tariff China/cars=25 --shock banks=1 --json")
    scenario = json.loads(out)["scenario"]
    assert (status, scenario["tariffs"], scenario["shocks"]) == (0, {"China/3361MV": 25}, {"521CI": 1})
    assert "Took 'cars' to mean Motor vehicles" in err


def test_it_asks_when_a_word_is_ambiguous(run, monkeypatch):
    status, _, err = run("simulate us-detail --shock food=1")
    assert status == 1 and "Which sector is 'food'?" in err
    answers = io.StringIO("99\n2\n")
    answers.isatty = lambda: True
    monkeypatch.setattr("sys.stdin", answers)
    status, _, err = run("simulate us-detail --shock food=1")
    second = next(line for line in err.splitlines() if line.startswith("  2. ")).split()[1]
    assert status == 0 and "Give a number from 1" in err and f"({second})." in err
