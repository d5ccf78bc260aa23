from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from ccge.common.errors import TableError
from ccge.reading.concordance import aggregate
from ccge.reading.read import read_tables
from tests.reading.forms import CLEAN, CODES, assert_same, csv_bytes, files, workbook

TARGETS = dict(zip(CODES, ["P", "P", "T", "H", "T", "T"], strict=True))


def test_flows_are_added_up():
    merged = aggregate(CLEAN, TARGETS)
    for year, flows in CLEAN.flows.items():
        by_row = flows.rename(index=TARGETS).groupby(level=0, sort=False).sum()
        expected = by_row.T.rename(index=TARGETS).groupby(level=0, sort=False).sum().T
        pd.testing.assert_frame_equal(merged.flows[year], expected)
    assert merged.sectors.loc["H", "name"] == "Owners' dwellings"


def test_real_output_adds_up():
    merged = aggregate(CLEAN)
    assert list(merged.sectors.index) == ["Goods", "Services"]
    real = CLEAN.flows["2012"][CODES].sum() / CLEAN.prices.loc[CODES, "2012"]
    for group, expected in real.groupby(CLEAN.sectors["group"]).sum().items():
        assert merged.flows["2012"][group].sum() / merged.prices.loc[group, "2012"] == pytest.approx(expected)
    pd.testing.assert_frame_equal(merged.prices.iloc[-2:], CLEAN.prices.iloc[-2:])


def test_the_base_of_each_index_doesnt_matter():
    bases = np.array([1, 7, 0.01, 3, 50, 2, 1, 1])[:, None]
    assert_same(aggregate(replace(CLEAN, prices=CLEAN.prices * bases)), aggregate(CLEAN))


def test_a_concordance_file_in_any_form(tmp_path):
    rows = [["Our sectors"], ["New code", "Code", "Name", "Group"]]
    rows += [[new, old.lstrip("0"), f"All {new}", "One"] for old, new in TARGETS.items()] + [["Z", "999", "", ""]]
    (tmp_path / "merge.xlsx").write_bytes(workbook({"Sheet1": rows}))
    data = csv_bytes(rows, delimiter=";", encoding="utf-16")
    beside = read_tables(files() | {"concordance.csv": data})
    assert_same(beside)
    expected = aggregate(CLEAN, TARGETS)
    assert_same(aggregate(CLEAN, csv_bytes(TARGETS.items())), expected)
    named = replace(expected, sectors=expected.sectors.assign(name=["All P", "All T", "All H"], group="One"))
    for concordance in (tmp_path / "merge.xlsx", data, beside.concordance):
        assert_same(aggregate(CLEAN, concordance), named)


def test_one_year_without_prices():
    assert aggregate(replace(CLEAN, prices=None)).prices is None


@pytest.mark.parametrize(
    ("concordance", "message"),
    [
        ({"011": "P"}, 'no target for "020"'),
        (TARGETS | {"NA": "labor"}, "can't be a sector's code"),
        (csv_bytes([*TARGETS.items(), ("011", "T")]), "row 7 .* duplicate of row 1"),
    ],
    ids=["missing", "reserved", "split"],
)
def test_bad_concordances(concordance, message):
    with pytest.raises(TableError, match=message):
        aggregate(CLEAN, concordance)


def test_without_groups():
    with pytest.raises(TableError, match="no groups"):
        aggregate(read_tables({"flows_2017": CLEAN.flows["2017"]}))
