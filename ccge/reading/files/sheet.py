"""A sheet: rows of cells, whether they come from a text file, a workbook or a DataFrame."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice
from numbers import Real

import pandas as pd

from ccge.tables.labels import Cell
from ccge.tables.provenance import FileRead

Row = list[Cell]
UNCALCULATED = "a formula without a value"
"""What a cell reads as if a program wrote its formula, and no spreadsheet has worked it out since."""


@dataclass(frozen=True)
class Sheet:
    """`rows` starts again at each call, so that a large table is never held as Python objects."""

    name: str
    rows: Callable[[], Iterable[Row]]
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

    def record(self, taken_as: str, number_format: str = "") -> FileRead:
        return FileRead(
            name=self.name,
            taken_as=taken_as,
            encoding=self.encoding,
            delimiter=self.delimiter,
            number_format=number_format,
        )


def cell_at(row: Row, column: int) -> Cell:
    return row[column] if column < len(row) else ""


def column_letters(position: int) -> str:
    """A spreadsheet's name for a column counted from 0."""
    rest, last = divmod(position, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    """A column's number, counted from 1."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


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
