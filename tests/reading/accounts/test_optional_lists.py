"""Jobs, regions, elasticities and kinds: read, refused, merged and written."""

import math

import numpy as np
import pandas as pd
import pytest

import ccge
from ccge.tables.write import write_tables
from tests.reading.forms import CLEAN, CODES, csv_bytes, files

LISTS = {
    "jobs.csv": [["code", "jobs"], ["020", 30], ["011", 10.5]],
    "regions.csv": [["code", "North", "South"], ["011", 3, 1], ["020", 0, 2]],
    "elasticities.csv": [["code", "Supply", "export_demand"], ["011", "inf", 1.1], ["020", 2, ""]],
    "sectors.csv": [
        ["code", "name", "group", "kind"],
        *(
            [*row, kind]
            for row, kind in zip(CLEAN.sectors.itertuples(), ["Farm", "resource", "", "", "", "services"], strict=True)
        ),
    ],
}


def read(lists):
    flows = {name: file for name, file in files().items() if name.startswith("flows")}
    return ccge.read_tables(flows | {name: csv_bytes(rows) for name, rows in lists.items()})


@pytest.fixture(scope="module")
def whole():
    return read(LISTS)


def test_they_are_read(whole):
    assert list(whole.jobs.items()) == list(zip(CODES, [10.5, 30, 0, 0, 0, 0], strict=True))
    assert any("jobs.csv has no row for" in note for note in whole.reading.notes)
    assert whole.regions.to_numpy().tolist() == [[0.75, 0.25], [0, 1]]
    np.testing.assert_array_equal(whole.elasticities, [[math.inf, math.nan, 1.1], [2, math.nan, math.nan]])
    assert whole.kinds.to_dict() == {"011": "farm", "020": "resource", CODES[-1]: "service"}


def test_writing_keeps_them(whole, tmp_path):
    write_tables(whole, tmp_path)
    again = ccge.read_tables(tmp_path)
    for name in ("jobs", "regions", "elasticities", "kinds", "sectors"):
        pd.testing.assert_frame_equal(pd.DataFrame(getattr(again, name)), pd.DataFrame(getattr(whole, name)))


def test_merging(whole):
    merged, output = ccge.aggregate(whole), CLEAN.flows["2017"][["011", "020"]].sum()
    assert merged.jobs.to_dict() == {"Goods": 40.5, "Services": 0}
    assert merged.regions.loc["Goods", "North"] == pytest.approx(0.75 * 10.5 / 40.5)
    np.testing.assert_allclose(merged.elasticities, [[2 * output.sum() / output["020"], math.nan, 1.1]])
    assert merged.kinds.to_dict() == {"Goods": "farm", "Services": "service"}


@pytest.mark.parametrize(
    ("name", "row", "message"),
    [
        ("jobs.csv", ["NA", -1], "row 4.*is negative"),
        ("jobs.csv", ["NA", "many"], "row 4.*is not a number"),
        ("regions.csv", ["011", 1, 1], "row 4.*duplicate"),
        ("elasticities.csv", ["NA", 0, 2], "row 4.*above 0, or inf"),
        ("elasticities.csv", ["NA", "high", 2], "row 4.*above 0, or inf"),
        ("elasticities.csv", ["NA", 1, "inf"], "row 4.*from 1.1 to 100"),
        ("sectors.csv", ["X", "", "", "widget"], 'row 8: the kind "widget"'),
    ],
)
def test_refusals(name, row, message):
    with pytest.raises(ccge.TableError, match=f"{name}. {message}"):
        read({name: [*LISTS[name], row]})


def test_a_first_row_of_words_is_no_second_header():
    with pytest.raises(ccge.TableError, match=r'row 2 .* "n/a" can.t be used'):
        read({"elasticities.csv": [["code", "supply", "armington"], ["011", "inf", "n/a"], ["020", 2, 3]]})


def test_codes_alone_are_no_jobs():
    assert read({"jobs.csv": [["code"], ["011"], ["020"]]}).jobs is None


def test_what_only_shares_a_name_is_passed_over():
    tables = read(
        {
            "jobs.csv": [["code", "men", "women"], ["011", 1, 2]],
            "regions.csv": [["region", "capital"], ["North", "Oslo"]],
            "elasticities.csv": [["code", "income"], ["011", 0.4]],
            "sectors.csv": [["code", "name", "kind"], ["011", "Farms", "good"], ["020", "Mines", "service"]],
        }
    )
    assert tables.jobs is tables.regions is tables.elasticities is tables.kinds is None
    assert sum(note.startswith("No ") or "something else" in note for note in tables.reading.notes) == 4


@pytest.mark.parametrize("first", ["Total", "999"])
@pytest.mark.parametrize("header", [["code", "North", "South"], ["code", 1, 2], ["good", 1, 2]])
def test_a_first_row_that_is_no_sector_is_not_the_header(header, first):
    tables = read({"partners.csv": [header, [first, 60, 40], ["011", 3, 1]]})
    assert list(tables.partners.columns) == list(map(str, header[1:]))
    assert any('"999", which are not sectors' in note for note in tables.reading.notes) == (first == "999")
