"""`ccge estimate`, `ccge backtest` and `ccge import bea`, as a user runs them."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

import ccge
from ccge.cli import main
from ccge.common.text import number
from ccge.outcome import parameters_of
from tests.reading.forms import csv_bytes, workbook
from tests.reading.offices import ADDED, OUTPUT, lines, total_flows
from tests.reading.test_bea import MAKE, USE
from tests.synthetic import synthetic_tables, write_folder

YEARS = ("2005", "2010", "2015")
TABLES = synthetic_tables(6, YEARS)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_folder(TABLES, tmp_path / "tables")


@pytest.fixture
def run(capsys):
    def succeed(command):
        status, said = main(command.split()), capsys.readouterr()
        assert (status, said.err) == (0, "")
        return " ".join(said.out.split())

    return succeed


@pytest.fixture
def refusal(capsys, tmp_path):
    def files():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    def fail(command):
        before = files()
        status, said = main(command.split()), capsys.readouterr()
        assert status != 0
        assert (said.out, files()) == ("", before)
        return said.err

    return fail


def assert_estimated_from(tables, periods=None):
    found, expected = ccge.load("m.ccge"), ccge.estimate(tables, periods)
    assert (found.periods, parameters_of(found).labels, found.technologies) == (
        expected.periods,
        parameters_of(expected).labels,
        expected.technologies,
    )
    np.testing.assert_allclose(parameters_of(found).base.output, parameters_of(expected).base.output, rtol=1e-12)
    for name, gamma in parameters_of(expected).gammas.items():
        np.testing.assert_allclose(parameters_of(found).gammas[name], gamma, rtol=1e-6)


@pytest.mark.parametrize("periods", ["", "2015", "2015 2010", "2005+2010 2010+2015", "2005 2010 2015"])
def test_estimate_writes_the_model_of_the_periods(run, periods):
    said = run(f"estimate tables {'--periods' if periods else ''} {periods} -o m.ccge")
    assert said.startswith("Synthetic economy: 6 sectors")
    assert said.endswith("Wrote m.ccge.")
    assert_estimated_from(TABLES, periods.split() or ["2005", "2015"])


def test_estimate_reports_least_squares_and_the_backtest(run):
    said = run("estimate tables --periods 2005 2010 2015 --years 7 -o m.ccge")
    text = parameters_of(ccge.load("m.ccge")).description
    fit = text.least_squares
    assert f"{number(fit.ols_objective, 6)} by nest-by-nest OLS, {number(fit.objective, 6)} jointly" in said
    assert ("Converged in every sector" in said) == (not fit.unconverged)
    assert f"leontief {text.evidence.splits[0].misallocated_percent['leontief']:.2f}%" in said
    assert text.years == 7


def test_a_mapping_file_gives_a_label_its_role(run, refusal, folder, tmp_path):
    flows = {year: each.rename(index={"labor": "Staff"}) for year, each in TABLES.flows.items()}
    write_folder(replace(TABLES, flows=flows), folder)
    assert "Staff" in refusal("estimate tables -o m.ccge")
    (tmp_path / "roles.csv").write_text("label,role\nStaff,labor\n")
    assert "Taken as labor: Staff." in run("estimate tables --mapping roles.csv -o m.ccge")
    assert_estimated_from(TABLES)


def test_a_mapping_is_offered_with_the_guesses(run, refusal, folder, tmp_path):
    flows = {year: each.rename(index={"labor": "=Staff"}) for year, each in TABLES.flows.items()}
    write_folder(replace(TABLES, flows=flows), folder)
    assert "--write-mapping" in refusal("estimate tables -o m.ccge")
    assert main(["estimate", "tables", "--write-mapping", "roles.csv", "-o", "m.ccge"]) == 1
    draft = (tmp_path / "roles.csv").read_bytes()
    assert b"'=Staff,labor,row" in draft
    assert "File exists" in refusal("estimate tables --write-mapping roles.csv -o m.ccge")
    run("estimate tables --mapping roles.csv -o m.ccge")
    assert_estimated_from(TABLES)


def test_what_a_download_leaves_open_is_said_and_can_be_given(run, refusal, tmp_path):
    added = [*total_flows()[:5], *lines(["VALU", "Output"], [ADDED, OUTPUT])]
    (tmp_path / "io.xlsx").write_bytes(workbook({"North": total_flows(2), "South": added}))
    assert "--sheet" in refusal("estimate io.xlsx -o m.ccge")
    said = run("estimate io.xlsx --sheet south -o m.ccge")
    assert "Taken as value added: Value added (VALU)." in said
    assert f"Output: {OUTPUT.sum():,.0f} as read, {OUTPUT.sum():,.0f} in the file." in said
    assert "Labor income is unknown" in said and "give --title, --currency, --unit, --year." in said
    options = "--periods 2019 --labor-share 0.6 --title Ours --currency EUR --unit million"
    said = run(f"estimate io.xlsx --sheet south {options} -o m.ccge")
    assert said.startswith("Ours: 4 sectors") and "€9.80 bn" in said and "60% of it" in said
    model = ccge.load("m.ccge")
    assert model.periods == ("2019",)
    warnings = model.simulate(ccge.Scenario(tariffs={"all": 10})).warnings
    assert any("60% of it" in warning.message for warning in warnings)


def test_sectors_merge_into_groups_or_by_a_concordance(run, tmp_path):
    run("estimate tables --to-groups -o m.ccge")
    assert_estimated_from(ccge.aggregate(TABLES))
    (tmp_path / "merge.csv").write_bytes(
        csv_bytes([["code", "target"], *zip(TABLES.sectors.index, "ABABAB", strict=True)])
    )
    run("estimate tables --concordance merge.csv -o m.ccge")
    output = TABLES.flows["2015"].sum().to_numpy()
    assert dict(ccge.load("m.ccge").sectors["output"]) == pytest.approx(
        {"A": sum(output[0:6:2]), "B": sum(output[1:6:2])}
    )


def test_factor_prices_can_be_typed(run, refusal, folder):
    write_folder(replace(TABLES, prices=TABLES.prices.iloc[:-2]), folder)
    assert "--wage 2005=100" in refusal("estimate tables -o m.ccge")
    options = {"labor": "--wage", "capital": "--capital-price"}
    typed = [f"{option} {year}={TABLES.prices.loc[row, year]}" for row, option in options.items() for year in YEARS]
    run(f"estimate tables {' '.join(typed)} -o m.ccge")
    assert_estimated_from(TABLES)


def test_a_typed_price_overrules_the_file(run):
    run("estimate tables --wage 2005=50 -o m.ccge")
    prices = TABLES.prices.copy()
    prices.loc["labor", "2005"] = 50
    assert_estimated_from(replace(TABLES, prices=prices))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent -o m.ccge", "absent"),
        ("tables --periods 2005 2020 -o m.ccge", "no table for the year '2020'"),
        ("tables --periods 2005 2005 -o m.ccge", "fall at the same time"),
        ("tables --periods 2005+ 2015 -o m.ccge", "no table for the year ''"),
        ("tables --years 0 -o m.ccge", "above 0"),
        ("tables --years nan -o m.ccge", "above 0"),
        ("tables --mapping absent.csv -o m.ccge", "absent.csv"),
        ("tables --concordance absent.csv -o m.ccge", "absent.csv"),
        ("tables --concordance absent.csv --to-groups -o m.ccge", "not both"),
        ("tables --wage 100 -o m.ccge", "--wage '100' needs a year and an index"),
        ("tables --wage 2005=1 --wage 2005=2 -o m.ccge", "twice for 2005"),
        ("tables --wage 2005=0 -o m.ccge", "2005"),
        ("tables --capital-price 2005=nan -o m.ccge", "2005"),
        ("tables --capital-price 2005=inf -o m.ccge", "2005"),
        ("tables --wage 1999=1 -o m.ccge", "given for 1999"),
        ("tables -o tables", "is a folder"),
        ("tables -o absent/m.ccge", "no folder 'absent'"),
        ("tables -o tables/prices.csv", "among the inputs"),
        ("tables", "Missing option"),
    ],
)
def test_estimate_refuses_bad_input_and_writes_nothing(refusal, arguments, message):
    assert message in refusal(f"estimate {arguments}")


def test_backtest_prints_the_scores(run):
    expected = ccge.backtest(TABLES, YEARS[:2], "2015").misallocated_percent
    command = "backtest tables --periods 2005 2010 --target 2015"
    assert json.loads(run(f"{command} --json"))["misallocated_percent"] == pytest.approx(expected)
    assert re.search(" ".join(rf"{name}\b[^%]* {score:.2f}%" for name, score in expected.items()), run(command))
    assert json.loads(run(f"{command} --to-groups --json"))["codes"] == list(ccge.aggregate(TABLES).sectors.index)


def test_backtest_takes_labors_share_where_the_tables_have_only_value_added(run, folder):
    for year, flows in TABLES.flows.items():
        merged = flows.drop(["labor", "capital"])
        merged.loc["Value added"] = flows.loc["labor"] + flows.loc["capital"]
        merged.to_csv(folder / f"flows_{year}.csv")
    command = "backtest tables --periods 2005 2010 --target 2015 --json --labor-share"
    expected = ccge.backtest(ccge.read_tables(folder, labor_share=0.7), YEARS[:2], "2015").misallocated_percent
    assert json.loads(run(f"{command} 0.7"))["misallocated_percent"] == pytest.approx(expected)
    assert json.loads(run(f"{command} 0.3"))["misallocated_percent"] != pytest.approx(expected)


def test_backtest_refuses_a_target_that_is_seen_or_has_no_prices(refusal, folder):
    assert "would use 2010" in refusal("backtest tables --periods 2005 2010 --target 2010 --json")
    write_folder(replace(TABLES, prices=TABLES.prices.drop(columns="2015")), folder)
    message = refusal("backtest tables --periods 2005 2010 --target 2015")
    assert "no prices for 2015" in message
    assert "single period" not in message


@pytest.fixture
def bea(tmp_path):
    (tmp_path / "make.xlsx").write_bytes(workbook({"2011": MAKE, "2016": MAKE}))
    (tmp_path / "use.xlsx").write_bytes(workbook({"2011": USE, "2016": USE}))
    rows = [["code", 2011, 2016], *([code, 80 + k, 100] for k, code in enumerate(("111CA", "22", "labor", "capital")))]
    (tmp_path / "prices.csv").write_bytes(csv_bytes(rows))
    return "import bea --make make.xlsx --use use.xlsx --prices prices.csv --periods 2011 2016 -o us"


def test_imported_tables_can_be_estimated(run, bea):
    assert run(bea) == "Wrote the tables of 2 industries for 2011, 2016 to us."
    run("estimate us -o m.ccge")
    model = ccge.load("m.ccge")
    assert (model.periods, dict(model.sectors["output"])) == (("2011", "2016"), {"111CA": 1510, "22": 1500})


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("make.xlsx", "absent.xlsx", "absent.xlsx"),
        ("use.xlsx", "prices.csv", "prices.csv"),
        ("make.xlsx --use use.xlsx", "use.xlsx --use make.xlsx", "swapped"),
        ("2016", "1990", "no sheet for 1990"),
        ("--prices prices.csv", "", "need prices"),
        ("-o us", "-o make.xlsx", "make.xlsx"),
        ("-o us", "-o .", "prices.csv"),
    ],
)
def test_import_refuses_bad_input_and_writes_nothing(refusal, bea, right, wrong, message):
    assert message in refusal(bea.replace(right, wrong))
