"""Tables as CSV and Excel files, in which users' text stays text."""

import csv
import io
import math
from collections.abc import Mapping

import pandas as pd
import xlsxwriter


def to_csv(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would take for a formula gets a leading apostrophe. A missing number is left blank."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(_csv_cell, row) for row in [table.columns, *table.to_numpy(object).tolist()])
    return buffer.getvalue()


def to_workbook(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """A sheet a table, with a frozen header row."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for column, (title, cells) in enumerate(table.items()):
                sheet.write_string(0, column, str(title), bold)
                widest = max([len(str(title)), *(len(cell) for cell in cells if isinstance(cell, str))])
                sheet.set_column(column, column, min(max(widest + 2, 14), 70))
                for row, cell in enumerate(cells, 1):
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell)
                    elif not pd.isna(cell):
                        sheet.write_number(row, column, cell)
    return buffer.getvalue()


def _csv_cell(cell: object) -> object:
    if isinstance(cell, str):
        risky = cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))
        return f"'{cell}" if risky else cell
    if isinstance(cell, float):
        return "" if math.isnan(cell) else f"{cell:.12g}"
    return "" if pd.isna(cell) else cell
