import numpy as np
import pytest
from typer.testing import CliRunner

import ccge
from ccge.cli.importing import app
from ccge.common.errors import TableError
from ccge.reading.bea import import_bea
from ccge.reading.read import read_tables
from ccge.tables.write import write_tables
from tests.reading.forms import csv_bytes, workbook

MAKE = [
    ["The Make of Commodities by Industries"],
    ["", "Industries/Commodities", "111CA", "22", "Used", ""],
    ["IOCode", "Name", "Farms", "Utilities", "Scrap", "Total Industry Output"],
    ["111CA", "Farms", 1000, 500, 10, 1510],
    ["22", "Utilities", "...", 1500, "...", 1500],
    ["", "Total Commodity Output", 1000, 2000, 10, 3010],
    ["Note. Detail may not add to total due to rounding."],
]
USE = [
    ["", "Commodities/Industries", "111CA", "22", "", "F010", "F030", "F050", "F06C", "F06S"],
    ["IOCode", "Name", "Farms", "Utilities", "Total Intermediate", "PCE", "Stocks", "Imports", "Defense", "Structures"],
    ["111CA", "Farms", 100, 200, 300, 800, 50, -150, "...", "..."],
    ["22", "Utilities", 400, 200, 600, 1000, "...", -40, 240, 200],
    ["Used", "Scrap", 10, "...", 10, "...", "...", "...", "...", "..."],
    ["V001", "Compensation of employees", 600, 500, 1100],
    ["V003", "Gross operating surplus", 400, 600, 1000],
]


@pytest.fixture
def small(tmp_path):
    (tmp_path / "make.xlsx").write_bytes(workbook({"2011": MAKE, "2016": MAKE}))
    (tmp_path / "use.xlsx").write_bytes(workbook({"2011": USE, "2016": USE}))
    rows = [["code", 2011, 2016], *([code, 90, 100] for code in ("111CA", "22", "labor", "capital"))]
    (tmp_path / "prices.csv").write_bytes(csv_bytes(rows))
    return [tmp_path / name for name in ("make.xlsx", "use.xlsx", "prices.csv")]


def test_uses_are_shared_out_by_market_share(small):
    tables = import_bea(*small, [2011, 2016])
    # Farms make a quarter of the utilities' commodity. Their scrap, made and used, is in other and in capital.
    assert tables.flows["2016"].to_numpy().tolist() == [
        [200, 250, 1050, 60, 50, 0, -160, 60],
        [300, 150, 750, 180, 150, 0, -30, 0],
        [600, 500, 0, 0, 0, 0, 0, 0],
        [410, 600, 0, 0, 0, 0, 0, 0],
    ]
    assert tables.sectors.loc["22"].tolist() == ["Utilities", "Utilities"]


def test_detailed_tables_are_sent_to_estimate(small):
    small[1].write_bytes(workbook({"2011": [["V00100", *row[1:]] if row[0] == "V001" else row for row in USE]}))
    with pytest.raises(TableError, match=r"is a detailed table.*ccge estimate"):
        import_bea(*small, [2011])


def test_refusals(small):
    make, use, prices = small
    with pytest.raises(TableError, match="swapped"):
        import_bea(use, make, prices, [2011])
    with pytest.raises(TableError, match=r"no sheet for 1990\. It has 2011 to 2016"):
        import_bea(make, use, prices, [1990])
    with pytest.raises(TableError, match="need prices"):
        import_bea(make, use, None, [2011, 2016])
    use.write_bytes(workbook({"2011": [[2 * c if c == 600 else c for c in row] for row in USE]}))
    with pytest.raises(TableError, match="same release"):
        import_bea(make, use, None, [2011])


def test_the_command(small, tmp_path):
    options = [f"--{name}={path}" for name, path in zip(("make", "use", "prices"), small, strict=True)]
    run = CliRunner().invoke(app, ["bea", *options, "--periods", "2011", "2016", "-o", str(tmp_path / "us")])
    assert run.exit_code == 0, run.output
    assert list(read_tables(tmp_path / "us").prices.columns) == ["2011", "2016"]


@pytest.fixture(scope="module")
def published(shared):
    return import_bea(*sorted((shared / "bea").glob("IO*.xlsx")), shared / "bea" / "prices.csv", ["2011", "2016"])


def test_the_published_workbooks_agree_with_a_later_release(published, shared):
    later = read_tables(shared / "tables" / "us-summary")
    assert published.sectors.equals(later.sectors)
    ours, theirs = published.flows["2016"], later.flows["2016"]
    np.testing.assert_allclose(ours.sum().iloc[-6:-1], theirs.sum().iloc[-6:-1], rtol=0.025)
    np.testing.assert_allclose(ours.sum(axis=1).iloc[-2:], theirs.sum(axis=1).iloc[-2:], rtol=0.025)
    assert ours.loc["labor", "111CA"] == 29030


def test_from_the_published_workbooks_to_a_model_that_restores_both_tables(published, tmp_path):
    write_tables(published, tmp_path)
    model = ccge.estimate(read_tables(tmp_path), periods=["2011", "2016"])
    for base in (False, True):
        miss = ccge.restoration_error(model, base=base)
        assert miss.price < 1e-9
        assert miss.share < 1e-7
    assert ccge.restoration_error(model, "cobb-douglas").share > 1e-2
