"""A labelled block of numbers, read from a sheet under each decimal mark that fits all of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.blocks.headers import Layout
from ccge.reading.blocks.lines import Line, column_lines, distinct, with_codes_apart
from ccge.reading.blocks.numbers import MARKS, TEXT, OtherMarkError, RowParser, rounding_unit
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import UNCALCULATED, Sheet, cell_at
from ccge.tables.labels import quoted, text_of
from ccge.tables.provenance import Axis


@dataclass(frozen=True, eq=False)
class Grid:
    """values: (rows, columns), with BLANK and TEXT where there is no number.

    marked: the indices of the rows and the columns of its body, if the user has pointed at that.
    """

    sheet: Sheet
    rows: list[Line]
    columns: list[Line]
    values: Floats
    mark: str
    number_format: str
    titles: tuple[str, ...] = ()
    part: str = ""
    marked: tuple[list[int], list[int]] | None = None

    @property
    def name(self) -> str:
        """The sheet, and which of its tables this is."""
        return f"{self.sheet.name}: {self.part}" if self.part else self.sheet.name

    @property
    def short_name(self) -> str:
        """What to choose it by: its part of a sheet, or its sheet, or its file; without the year, to fit all years."""
        return re.sub(r"^(19[4-9]|20\d)\d | (19[4-9]|20\d)\d$", "", self.part or self.sheet.title)

    @cached_property
    def numbers(self) -> Floats:
        """The values, with 0 for anything but a number."""
        return np.nan_to_num(self.values, nan=0.0, posinf=0.0)

    @cached_property
    def unit(self) -> float:
        """What the numbers are rounded to."""
        return rounding_unit(self.numbers)

    def along(self, axis: Axis) -> Floats:
        """The numbers, with that axis's lines as rows."""
        return self.numbers if axis == "row" else self.numbers.T

    def turned(self) -> "Grid":
        """The same table with its columns as rows. Each line still knows its place in the file."""
        marked = self.marked and (self.marked[1], self.marked[0])
        return replace(self, rows=self.columns, columns=self.rows, values=self.values.T, marked=marked)

    @property
    def conventional(self) -> bool:
        """Whether the file has commas between its cells and only points in its numbers, as programs write them."""
        return self.sheet.delimiter == "comma" and self.number_format == "decimal point"

    def lines(self, axis: Axis) -> list[Line]:
        return self.rows if axis == "row" else self.columns

    def cell(self, row: int, column: int) -> str:
        """Where a cell is and what it says, to open a message."""
        return _describe(self.sheet, self.rows[row], self.columns[column])

    def refuse_text(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        """Stop at the first cell among these that holds text."""
        found = np.argwhere((self.values == TEXT)[np.ix_(rows, columns)])
        if len(found):
            others = f" The same goes for {len(found) - 1:,} more." if len(found) > 1 else ""
            cell, remedy = (
                self.cell(rows[found[0, 0]], columns[found[0, 1]]),
                "Replace it with one, without marks or units",
            )
            remedy = "Open the workbook in a spreadsheet program, and save it" if UNCALCULATED in cell else remedy
            raise TableError(f"{cell} is not a number. {remedy}.{others}")


def read_grids(sheet: Sheet, layout: Layout, budget: Budget) -> list[Grid]:
    """One grid, or two where every number could be read either way, as "1.234" can."""
    budget.hold(sheet.name, len(layout.rows) * len(layout.columns))
    columns = column_lines(layout.headers, layout.columns, layout.paired)
    grids, objections = [], []
    for mark in MARKS:
        parser = RowParser(mark)
        result = _read(sheet, layout, columns, parser)
        if isinstance(result, str):
            objections.append(f"{result} has a {MARKS[parser.other]}")
            continue
        grids.append(result)
        if not (parser.seen_mark or parser.seen_other):
            break
    if not grids:
        raise TableError(f"{objections[0]}, but {objections[1]}. Write all the numbers in one way.")
    return grids


def _read(sheet: Sheet, layout: Layout, columns: list[Line], parser: RowParser) -> Grid | str:
    """The grid under the parser's mark, or the cell that rules the mark out."""
    values = np.empty((len(layout.rows), len(columns)))
    wanted, places = set(layout.rows), layout.columns
    start, end = (places[0], places[-1] + 1) if places else (0, 0)
    rows: list[Line] = []
    for number, row in sheet.filled_rows(min(wanted, default=1), max(wanted, default=0)):
        if number not in wanted:
            continue
        line = Line("row", number, distinct(text_of(cell_at(row, k)) for k in layout.labels))
        cells = row + [""] * (end - len(row))
        cells = cells[start:end] if end - start == len(places) else [cells[k] for k in places]
        try:
            values[len(rows)] = parser(cells)
        except OtherMarkError as error:
            return _describe(sheet, line, columns[error.position])
        rows.append(line)
    return Grid(sheet, with_codes_apart(rows), columns, values, parser.mark, parser.describe())


def _describe(sheet: Sheet, row: Line, column: Line) -> str:
    row, column = (row, column) if row.axis == "row" else (column, row)
    cells = next((cells for number, cells in sheet.filled_rows() if number == row.position), [])
    return f"{sheet.name}, {row}, {column}: {quoted(text_of(cell_at(cells, column.position)))}"


def ambiguous_numbers(first: Grid, second: Grid) -> TableError:
    """The refusal of a table that makes sense under both decimal marks."""
    row, column = np.argwhere(np.isfinite(first.values) & (first.values != second.values))[0]
    return TableError(
        f"{first.cell(row, column)} could mean {first.values[row, column]:g} or {second.values[row, column]:g}, and "
        "nothing in the file says which. Save it without thousands separators and with four decimals, or as .xlsx."
    )
