"""Tables as CSV and Excel files, in which users' text stays text."""

import io
from collections.abc import Mapping

import pandas as pd
import xlsxwriter


def to_csv(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would take for a formula gets a leading apostrophe. A missing number is left blank."""
    safe = table.rename(columns=_guard)
    for position, dtype in enumerate(table.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            safe.isetitem(position, table.iloc[:, position].map(_guard))
    return safe.to_csv(index=False, float_format="%.12g", lineterminator="\r\n")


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


def _guard(cell: object) -> object:
    risky = isinstance(cell, str) and (cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")))
    return f"'{cell}" if risky else cell
