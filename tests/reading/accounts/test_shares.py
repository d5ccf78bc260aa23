"""Partners, household groups and world prices: read, merged and written."""

import numpy as np
import pandas as pd
import pytest

import ccge
from ccge.tables.write import write_tables
from tests.reading.forms import CLEAN, CODES, csv_bytes, files, frames, workbook

ROWS = [["code", "China", "Rest"], ["011", 30, 10], ["020", 1.5, 4.5]]
SHARES = {"China": {"011": 0.75, "020": 0.25}, "Rest": {"011": 0.25, "020": 0.75}}
WORLD = pd.DataFrame({"2012": [50.0, 200, 100, 100, 100, 100], "2017": 100.0}, CODES)


def read(rows, name="partners.csv", **style):
    return ccge.read_tables(files() | {name: csv_bytes(rows, **style)})


@pytest.mark.parametrize(
    "file",
    [
        csv_bytes(ROWS),
        csv_bytes(ROWS, lambda v: f"{v:.1f}".replace(".", ","), "utf-16", delimiter=";"),
        csv_bytes([["Imports by source"], [], *ROWS, ["Total", 31.5, 14.5], ["Source: customs"]]),
        csv_bytes([["name", "code", "China", "Rest", "Total"], ["Mining", 20, 1, 3, 4], ["Farms", 11, 3, 1, 4]]),
        workbook({"Sheet1": ROWS}, top=2, left=1),
    ],
    ids=["plain", "european", "title and total", "names and lost zeros", "workbook"],
)
@pytest.mark.parametrize("kind", ["partners", "households"])
def test_rows_are_scaled_to_one(kind, file):
    tables = ccge.read_tables(files() | {kind: file})
    assert getattr(tables, kind).to_dict() == SHARES
    assert tables.reading.notes == ()


def test_a_column_of_remarks_is_left_out():
    tables = read([[*ROWS[0], "remark"], [*ROWS[1], "checked"], [*ROWS[2], ""]])
    assert tables.partners.to_dict() == SHARES


def test_groups_may_be_numbered():
    tables = read([["code", 1, 2], *ROWS[1:]], "households.csv")
    assert tables.households.to_dict() == {"1": SHARES["China"], "2": SHARES["Rest"]}


def test_unknown_sectors_and_empty_rows_are_named():
    tables = read([*ROWS, ["999", 1, 1], ["NA", 0, ""]])
    assert tables.partners.to_dict() == SHARES
    unknown, empty = tables.reading.notes
    assert '"999", which are not sectors' in unknown
    assert 'only zeros or blanks for "NA"' in empty


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*ROWS, ["NA", -1, 2]], r'row 4 \("NA"\), column B \("China"\): "-1" is negative'),
        ([*ROWS, ["NA", "n/a", 2]], "is not a number"),
        ([*ROWS, ["011", 1, 2]], "duplicate"),
        ([*ROWS, ["NA", 1, 2, 3]], "no name above it"),
        ([["code", "China", "china"], *ROWS[1:]], "duplicate"),
        ([ROWS[0], ["x", 1, 2]], "a column for each source of imports"),
        ([ROWS[0], ["011", 0, 0]], "no number above 0"),
    ],
)
def test_refusals(rows, message):
    with pytest.raises(ccge.TableError, match=f"partners.csv.*{message}"):
        read(rows)


def test_an_imported_good_needs_a_world_price():
    with pytest.raises(ccge.TableError, match='world_prices has no row for "020"'):
        ccge.read_tables(frames() | {"world_prices": WORLD.drop("020")})


@pytest.fixture(scope="module")
def whole():
    return ccge.read_tables(
        frames() | {"partners": csv_bytes(ROWS), "households": csv_bytes(ROWS), "world_prices": WORLD}
    )


def test_merging_keeps_each_partners_imports_and_each_groups_spending(whole):
    merged, old = ccge.aggregate(whole), CLEAN.flows["2017"]
    assert list(merged.partners.index) == ["Goods"]
    imports = merged.partners.loc["Goods"] * merged.flows["2017"].loc["Goods", "imports"]
    assert imports["China"] == pytest.approx(old["imports"][:2] @ [0.75, 0.25])
    assert imports["Not allocated"] == pytest.approx(old.loc["NA", "imports"])
    spent = old["household"][:2]
    assert merged.households.loc["Goods", "China"] == pytest.approx(np.average([0.75, 0.25], weights=spent))
    early = CLEAN.flows["2012"]["imports"][:3]
    assert merged.world_prices.loc["Goods", "2012"] == pytest.approx(100 * early.sum() / (early @ [2, 0.5, 1]))


def test_writing_keeps_them(whole, tmp_path):
    write_tables(whole, tmp_path)
    again = ccge.read_tables(tmp_path)
    assert again.partners.to_dict() == again.households.to_dict() == SHARES
    assert again.world_prices.to_dict() == WORLD.to_dict()
