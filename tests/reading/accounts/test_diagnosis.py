"""A table that is asked for by name, and is not one of flows, is refused as what it is."""

import numpy as np
import pytest

import ccge
from tests.reading.forms import workbook
from tests.reading.offices import CODES, DEMAND, coefficients, import_matrix, inverse, lines, total_flows

THOUSANDTHS = [inverse()[0], *([row[0], *(1000 * cell for cell in row[1:])] for row in inverse()[1:])]
SHEETS = {
    "Coefficients": (coefficients(), "holds coefficients"),
    "Inverse": (inverse(), "is a Leontief inverse"),
    "Thousandths": (THOUSANDTHS, "is a Leontief inverse"),
    "Imported": (import_matrix(), "has no rows of value added"),
    "Empty": ([["code", *CODES, *DEMAND], *lines(CODES, np.zeros((4, 8)))], "no header was found"),
}


@pytest.mark.parametrize("sheet", SHEETS)
def test_the_refusal_names_that_sheet_and_no_other_is_read(sheet):
    book = workbook({"Total": total_flows()} | {name: rows for name, (rows, _) in SHEETS.items()})
    with pytest.raises(ccge.TableError, match=rf"\(sheet {sheet}\):? {SHEETS[sheet][1]}"):
        ccge.read_tables({"io 2019.xlsx": book}, sheet=sheet)
