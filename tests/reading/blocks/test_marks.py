"""A table that the user points at is read from its ranges, in this edition and the next."""

import numpy as np
import pytest

import ccge
from ccge.reading.questions import mapping_file
from tests.reading.forms import workbook
from tests.reading.offices import (
    DEMAND,
    INDUSTRY_OUTPUT,
    LABOR,
    MAKE,
    NAMES,
    PRODUCT_IMPORTS,
    PRODUCTS,
    SURPLUS,
    USE,
    by_market_share,
    hidden_table,
    lines,
    standard,
)

MARKS = {"Data 2019!B3:E6": "flows", "Data 2019!F3:J6": "final uses", "Data 2019!B7:E8": "value added"}


def book(year=2019, **where):
    return {f"io {year}.xlsx": workbook({"Cover": [["Statistics"]], f"Data {year}": hidden_table()}, **where)}


def test_the_refusal_leads_to_marking_which_reads_the_table():
    with pytest.raises(ccge.TableError, match=r"Data 2019.*mark the table on the upload page"):
        ccge.read_tables(book())
    for marks in (MARKS, {"Data 2019!B3:E6": "flows"}):
        np.testing.assert_array_equal(ccge.read_tables(book(), mapping=marks).flows["2019"], standard())


def test_the_saved_choice_follows_the_table_into_next_years_edition():
    saved = mapping_file([], ccge.read_tables(book(), mapping=MARKS).reading.areas).encode()
    tables = ccge.read_tables(book(2020, top=2, left=1) | {"mapping.csv": saved})
    np.testing.assert_array_equal(tables.flows["2020"], standard())
    assert str(tables.reading.areas[0]) == "Data 2020!C5:F8"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"Data 2019!B7:E7": "value added"}, "doesn't balance"),
        ({"Data 2019!B3:D6": "flows"}, "4 rows and 3 columns"),
        ({"Data 2019!B300:E600": "flows"}, "has nothing in B300:E600"),
        ({"Data 2019!A1:E6": "flows"}, "no labels"),
        ({"Other!B3:E6": "flows"}, "on the same sheet"),
        ({"Other!B3:E6": "supply"}, 'No sheet is called "Other"'),
        ({"B3 to E6": "flows"}, "is not a range"),
    ],
)
def test_wrong_marks(change, message):
    with pytest.raises(ccge.TableError, match=message):
        ccge.read_tables(book(), mapping=MARKS | change)


def test_a_pair_whose_tables_share_no_label():
    income = lines(["Compensation of employees", "Operating surplus", "Output"], [LABOR, SURPLUS, INDUSTRY_OUTPUT])
    use = [["", *NAMES, *DEMAND], *lines(PRODUCTS, USE), *income]
    make = [["", *"vwxyz"], *lines([*"abcd", "Imports"], [*MAKE.T, PRODUCT_IMPORTS])]
    files = {"sut 2019.xlsx": workbook({"U": use, "M": make})}
    flows = ccge.read_tables(files, mapping={"U!B2:E6": "flows", "M!B2:F5": "supply"}).flows["2019"]
    np.testing.assert_allclose(
        flows.loc[[*NAMES, "labor", "capital"], [*NAMES, *flows.columns[4:]]], by_market_share(), atol=1e-9
    )
