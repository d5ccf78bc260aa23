"""A sheet: rows of cells, whether they come from a text file, a workbook or a DataFrame."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from numbers import Real

import pandas as pd
from openpyxl.utils import get_column_letter

from ccge.reading.files.limits import Limits
from ccge.tables.labels import Cell, text_of
from ccge.tables.provenance import FileRead

Row = list[Cell]
Rows = Callable[[], Iterable[Row]]
UNCALCULATED = "a formula without a value"
"""What a cell reads as if a program wrote its formula, and no spreadsheet has worked it out since."""


@dataclass(frozen=True)
class Sheet:
    """`rows` starts again at each call, so that a large table is never held as Python objects."""

    name: str
    rows: Rows
    encoding: str = ""
    delimiter: str = ""

    @property
    def title(self) -> str:
        """A workbook's own name for it, or else the file's."""
        found = re.fullmatch(r".*?\(sheet (.*)\)", self.name)
        return found[1].strip() if found else self.name

    def filled_rows(self, first: int = 1, last: int | None = None) -> Iterator[tuple[int, Row]]:
        """The rows that hold something, with the numbers that a spreadsheet gives them."""
        for number, row in enumerate(islice(self.rows(), first - 1, last), start=first):
            if any(not isinstance(cell, str) or cell.strip() for cell in row):
                yield number, row

    def texts(self, rows: int, columns: int | None = None) -> dict[int, list[str]]:
        """The first of those rows as labels, by number."""
        return {n: [text_of(cell) for cell in row[:columns]] for n, row in islice(self.filled_rows(), rows)}

    def held(self, limits: Limits) -> "Sheet":
        """The same, read once and kept in memory, without the empty cells that end its rows."""
        rows: list[Row] = []
        width = 0
        for number, row in self.filled_rows():
            row = row if row[-1] != "" else row[: max(k for k, cell in enumerate(row) if cell != "") + 1]
            width = max(width, len(row))
            if number * width > limits.sheet_cells:
                raise limits.too_large(self.name, f"has more than {limits.sheet_cells:,} cells")
            rows += [[]] * (number - 1 - len(rows)) + [row]
        return replace(self, rows=lambda: rows)

    def record(self, taken_as: str, number_format: str = "") -> FileRead:
        form = {"encoding": self.encoding, "delimiter": self.delimiter, "number_format": number_format}
        return FileRead(name=self.name, taken_as=taken_as, **form)


def cell_at(row: Row, column: int) -> Cell:
    return row[column] if column < len(row) else ""


def column_letters(position: int) -> str:
    """A spreadsheet's name for a column counted from 0."""
    return str(get_column_letter(position + 1))


def as_cells(values: Iterable[object]) -> Row:
    """Values of any type as numbers and text. A date or a truth value becomes text, so is never taken as a number."""
    return [
        value if type(value) is str or (type(value) is float and math.isfinite(value)) else _as_cell(value)
        for value in values
    ]


def _as_cell(value: object) -> Cell:
    if isinstance(value, str):
        return value
    if value is None or value is pd.NA or value != value:
        return ""
    if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    return str(value)


def frame_sheet(name: str, frame: pd.DataFrame) -> Sheet:
    """A DataFrame laid out as `to_csv` would, without an index that only counts the rows."""
    counts_rows = isinstance(frame.index, pd.RangeIndex) and frame.index.name is None
    levels = [] if counts_rows else [frame.index.get_level_values(k) for k in range(frame.index.nlevels)]
    # pandas reads the code NA as a missing value.
    sides = [["NA" if cell == "" else cell for cell in as_cells(level)] for level in levels]

    def rows() -> Iterator[Row]:
        for k in range(frame.columns.nlevels):
            yield as_cells([*(level.name for level in levels), *frame.columns.get_level_values(k)])
        for position, values in enumerate(frame.to_numpy()):
            yield [*(side[position] for side in sides), *as_cells(values.tolist())]

    return Sheet(name, rows)
