import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import ccge
from ccge import Scenario
from ccge.cli import main
from ccge.cli.options import spread_periods
from ccge.common.text import Money
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, seed_corn


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command line in a folder that holds corn.ccge, and returns its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    seed_corn().save("corn.ccge")
    Path("notes.txt").write_text("not a model")
    return lambda line, *more: (main([*line.split(), *more]), *capsys.readouterr())


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_simulate_prints_the_engines_result_as_json(run):
    group = bundled("japan").sectors.loc["C26", "group"]
    status, out, err = run(
        "simulate japan --shock B=-20 --shock A=5% --technology uniform --sigma 2 --investment euler --json "
        "--household-elasticity 0.4 --time-preference 0.035 --depreciation 0.12 --group",
        f"{group}=1",
    )
    assert (status, err) == (0, "")
    settings = {"household_elasticity": 0.4, "time_preference": 0.035, "depreciation": 0.12, "investment": "euler"}
    scenario = Scenario({"B": -20, "A": 5}, groups={group: 1}, technology="uniform", sigma=2, **settings)
    printed, outcome = strict_json(out), bundled("japan").simulate(scenario)
    for key in ("welfare_gain", "benefit", "cost", "price_index", "iterations", "price_residual", "factor_residual"):
        assert printed[key] == getattr(outcome, key)
    assert (printed["prices"], printed["output"]) == (outcome.prices.to_dict(), outcome.output.to_dict())
    assert Scenario(**printed["scenario"]) == scenario
    assert printed["model_hash"] == outcome.model.hash
    heavy = {"kind": "import-heavy", "message": outcome.warnings[-1].message, "sectors": ["B"], "minor": False}
    assert heavy in printed["warnings"]


def test_simulate_prints_a_table_with_names_money_and_warnings(run):
    status, out, _ = run("simulate japan --shock B=-20")
    outcome = bundled("japan").simulate(Scenario({"B": -20}))
    assert status == 0
    assert Money.of(outcome.model.about)(outcome.welfare_gain) in out
    assert outcome.sectors.loc["B", "name"] in out
    assert "Warning (import-heavy)" in out


def test_simulate_says_what_it_assumed_and_ignored(run):
    status, out, err = run("simulate corn.ccge --sigma 2")
    assert status == 0
    assert "euler closure is not available" in out
    assert "is taken as 1" in out
    assert "--sigma applies to --technology uniform only" in err


def test_rank_prints_json_best_first(run):
    status, out, err = run("rank japan --technology cobb-douglas --injection 5000 --json")
    expected = ccge.rank(bundled("japan"), Scenario(technology="cobb-douglas"), injection=5000)
    assert (status, err) == (0, "")
    printed = [(row["code"], row["name"], row["effectiveness"]) for row in strict_json(out)]
    assert printed == list(expected[["name", "effectiveness"]].itertuples(name=None))
    assert printed == sorted(printed, key=lambda row: -row[2])


def test_rank_lists_a_sector_with_no_equilibrium(run):
    line = "rank corn.ccge --technology uniform --sigma 2 --injection 50"
    last = strict_json(run(line, "--json")[1])[-1]
    assert (last["code"], last["effectiveness"], last["problem"]) == ("0001", None, "no equilibrium")
    assert run(line)[1].splitlines()[-1].split() == ["2", "0001", "Sector", "1", "no", "equilibrium"]


def test_rank_marks_import_heavy_sectors(run):
    out = run("rank japan")[1]
    assert f"{bundled('japan').sectors.loc['B', 'name']} *" in out
    assert "* Imports exceed output" in out


def test_sectors_lists_every_code(run):
    assert [line.split()[0] for line in run("sectors japan")[1].splitlines()[1:]] == list(
        parameters_of(bundled("japan")).codes
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("simulate atlantis", "one of us-detail"),
        ("simulate .", "It is a folder"),
        ("simulate notes.txt", "not a ccge model file"),
        ("simulate japan --shock C2=5", "Which sector is"),
        ("simulate japan --shock B", "needs a target and a percentage"),
        ("simulate japan --shock B=", "must be a number"),
        ("simulate japan --shock B=nan", "finite number"),
        ("simulate japan --shock B=-100", "can't fall by 100%"),
        ("simulate japan --shock B=1 --shock B=2", "twice"),
        ("simulate japan --group Wizardry=1", "no group called"),
        ("simulate japan --technology translog", "no technology called"),
        ("simulate japan --sigma nan", "finite number"),
        ("simulate corn.ccge --technology restoring", "2 or more periods"),
        ("simulate us-summary --investment euler", "euler closure is not available"),
        ("simulate corn.ccge --shock 0001=-30 --technology leontief --json", "No equilibrium exists"),
        ("rank japan --injection 0 --json", "The injection"),
        ("rank japan --depreciation 12.5", "between 0 and 0.9"),
        ("rank corn.ccge --technology regularized", "2 or more periods"),
        ("sectors atlantis", "one of us-detail"),
    ],
)
def test_bad_input_gets_one_message_and_nothing_else(run, line, words):
    status, out, err = run(line)
    assert (status, out, len(err.splitlines())) == (1, "", 1)
    assert err.startswith("Error: ")
    assert words in err


@pytest.mark.parametrize("line", ["simulate", "simulate japan --sigma high", "rank japan --shock B=1", "solve japan"])
def test_bad_usage_gets_one_message_and_a_pointer_to_help(run, line):
    status, out, err = run(line)
    assert (status, out, err.count("Error: ")) == (2, "", 1)
    assert "--help" in err


@pytest.mark.parametrize(("shock", "status"), [("B=-20", 0), ("B=−200", 1)])
def test_as_a_program_on_a_console_without_unicode(shock, status):
    command = [sys.executable, "-m", "ccge.cli", "simulate", "japan", "--shock", shock]
    env, root = os.environ | {"PYTHONIOENCODING": "cp1252"}, Path(ccge.__file__).parents[1]
    done = subprocess.run(command, env=env, cwd=root, capture_output=True, encoding="cp1252", timeout=120)
    assert (done.returncode, len(done.stderr.splitlines())) == (status, status)
    if status == 0:  # A loss must still read as one.
        assert next(line for line in done.stdout.splitlines() if "Welfare" in line).split()[1].startswith("-¥")


def test_periods_take_several_values():
    spread = spread_periods(["t", "--periods", "2000+2005", "2011", "--years", "5", "7"])
    assert spread == ["t", "--periods", "2000+2005", "--periods", "2011", "--years", "5", "7"]


def test_every_lever_reaches_the_engine(capsys):
    levers = (
        "--world-price 211=50 --tariff all=10 --foreign-tariff Manufacturing=10 --tax 324=20 --partner-tariff China=60"
    )
    assert main(["simulate", "us-summary", *levers.split(), "--armington", "3", "--export-demand", "6", "--json"]) == 0
    printed = strict_json(capsys.readouterr().out)
    scenario = Scenario(
        world_prices={"211": 50},
        tariffs={"all": 10},
        foreign_tariffs={"Manufacturing": 10},
        taxes={"324": 20},
        partner_tariffs={"China": 60},
        armington=3,
        export_demand=6,
    )
    assert printed["welfare_gain"] == bundled("us-summary").simulate(scenario).welfare_gain
    assert printed["companions"]["retaliation"] < printed["welfare_gain"]
    assert printed["partners"]["China"]["tariff_revenue"] > 0 and len(printed["household_price_index"]) == 10
    first, *_, last = (costs["first"] for costs in printed["who_pays"]["cost_of_living_percent"].values())
    assert sum(printed["who_pays"]["gap_by_good"].values()) == pytest.approx(first - last)
    assert "2024" in printed["who_pays"]["notes"]["partners"]


def test_a_tariff_is_printed_with_its_companions_and_refused_in_the_papers_model(capsys):
    assert main(["simulate", "wiod-deu", "--tariff", "C24=25"]) == 0
    text = capsys.readouterr().out
    assert "if other countries retaliate" in text and "if too small to move world prices" in text and "€" in text
    assert main(["simulate", "wiod-deu", "--tariff", "C24=25", "--closure", "paper"]) == 1
    assert "has no tariffs" in capsys.readouterr().err


def test_economies_and_countries(capsys):
    assert main(["economies", "--json"]) == 0
    assert [each["name"] for each in strict_json(capsys.readouterr().out)][3:5] == ["japan-2011-basic", "wiod-aus"]
    assert main(["countries", "--shock", "C21=5"]) == 0
    text = capsys.readouterr().out
    assert "solved alone" in text and "'Russia' has no sector with the code 'C21'" in text and "<NA>" not in text
