"""What a workbook shows but doesn't store in its cells: 0.25 formatted as 25%, and a label merged down many rows."""

import io
import re
from collections.abc import Iterator, Mapping

import openpyxl
import xlrd
from python_calamine import CalamineWorkbook

from ccge.reading.files.archives import damaged, is_zip
from ccge.reading.files.sheet import Row

_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


def as_shown(rows: Mapping[int, Row], data: bytes, name: str, title: str) -> dict[int, Row]:
    """These rows of a sheet that has been read already, with percentages as text, and merged cells filled."""
    shown = {number: list(row) for number, row in rows.items()}
    try:
        formats = [cell for cell in _formats(data, title, rows) if "%" in cell[2]]
        merged = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(title).merged_cell_ranges
    except Exception:  # The libraries let almost any error out of a damaged file.
        raise damaged(name) from None
    for number, column, form in formats:
        if isinstance(value := shown[number][column], float):
            shown[number][column] = f"{value * (100 if '%' in _LITERAL.sub('', form) else 1):.10f}%"
    for (top, column), (bottom, _) in merged or ():
        for number in range(top + 2, min(bottom + 1, max(shown)) + 1):
            if column < min(len(shown.get(number, ())), len(shown.get(top + 1, ()))):
                shown[number][column] = shown[top + 1][column]
    return shown


def _formats(data: bytes, title: str, rows: Mapping[int, Row]) -> Iterator[tuple[int, int, str]]:
    """The row, the column and the number format of each cell."""
    if is_zip(data):
        sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)[title]
        for number, cells in enumerate(sheet.iter_rows(1, max(rows), 1, max(map(len, rows.values()))), start=1):
            yield from ((number, k, cells[k].number_format or "") for k in range(len(rows.get(number, ()))))
    else:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, on_demand=True, logfile=io.StringIO())
        old = book.sheet_by_name(title)
        forms = [book.format_map[style.format_key].format_str for style in book.xf_list]
        yield from ((n, k, forms[old.cell_xf_index(n - 1, k)]) for n, row in rows.items() for k in range(len(row)))
