"""Excel 97-2003 workbooks. They are opened a sheet at a time, and a sheet can't be larger than 65,536 by 256 cells."""

import io
from collections.abc import Iterator
from functools import lru_cache, partial

import xlrd

from ccge.reading.files.archives import damaged
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Row, Rows, as_cells, column_letters

_NO_NUMBER = {xlrd.XL_CELL_ERROR: "#ERROR", xlrd.XL_CELL_DATE: "a date", xlrd.XL_CELL_BOOLEAN: "true or false"}


def old_excel_sheets(name: str, data: bytes, budget: Budget) -> dict[str, Rows] | None:
    """Each sheet's rows by its title, or None if the file is damaged or has a password."""
    try:
        book = xlrd.open_workbook(file_contents=data, on_demand=True, ragged_rows=True, logfile=io.StringIO())
    except Exception:  # The library lets almost any error out of a damaged file.
        return None

    @lru_cache(maxsize=1)
    def load(index: int) -> xlrd.sheet.Sheet:
        try:
            cells = book.sheet_by_index(index)
            book.unload_sheet(index)
        except Exception:
            raise damaged(name) from None
        budget.unpack(name, sum(map(cells.row_len, range(cells.nrows))))
        if cells.nrows * cells.ncols > budget.limits.sheet_cells:
            corner = f"{column_letters(cells.ncols - 1)}{cells.nrows}"
            raise budget.limits.too_large(name, f"has a sheet that reaches as far as cell {corner}")
        # A text is stored once, however many cells show it, but each is worked on.
        texts = (value for row in range(cells.nrows) for value in cells.row_values(row) if isinstance(value, str))
        budget.unpack(name, sum(map(len, texts)))
        return cells

    def rows(index: int) -> Iterator[Row]:
        cells = load(index)
        for row in range(cells.nrows):
            yield as_cells(map(_NO_NUMBER.get, cells.row_types(row), cells.row_values(row)))

    return {title: partial(rows, k) for k, title in enumerate(book.sheet_names())}
