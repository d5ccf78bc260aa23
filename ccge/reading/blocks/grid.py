"""A labelled block of numbers, read from a sheet under each decimal mark that fits all of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.blocks.headers import Layout
from ccge.reading.blocks.lines import Line, column_lines, distinct, refuse_repeats, with_codes_apart
from ccge.reading.blocks.numbers import MARKS, TEXT, OtherMarkError, RowParser, rounding_unit
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import UNCALCULATED, Sheet, cell_at
from ccge.tables.labels import loose, match, quoted, text_of
from ccge.tables.provenance import Axis

Body = tuple[list[int], list[int]]
"""The indices of the rows and the columns of a table's sectors."""


@dataclass(frozen=True, eq=False)
class Grid:
    """values: (rows, columns), with BLANK and TEXT where there is no number.

    marked: its body, if the user has pointed at that.
    twin: the same under the other decimal mark, where every number can be read both ways, as "1.234" can.
    """

    sheet: Sheet
    rows: list[Line]
    columns: list[Line]
    values: Floats
    mark: str
    number_format: str
    titles: tuple[str, ...] = ()
    part: str = ""
    year: str = ""
    place: str = ""
    marked: Body | None = None
    twin: "Grid | None" = None

    @property
    def name(self) -> str:
        """The sheet, and which of its tables this is."""
        return f"{self.sheet.name}: {self.part}" if self.part else self.sheet.name

    @property
    def short_name(self) -> str:
        """What to choose it by: its part of a sheet, or its sheet, or its file; without the year, to fit all years."""
        return re.sub(r"^(19[4-9]|20\d)\d | (19[4-9]|20\d)\d$", "", self.part or self.sheet.title)

    @property
    def captions(self) -> list[str]:
        """Its titles, and the name of its sheet."""
        return [*self.titles, self.name.rpartition("(sheet ")[2]]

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
    def readings(self) -> "list[Grid]":
        """The table under each decimal mark that fits it."""
        return [self, replace(self.twin, marked=self.marked)] if self.twin else [self]

    def certain(self, results: Sequence[Floats]) -> Floats:
        """What follows from the first reading, if the other gives the same, or the file is as programs write them."""
        one, other = results[0], results[-1]
        conventional = self.sheet.delimiter == "comma" and self.number_format == "decimal point"
        if not conventional and (one.shape != other.shape or not np.allclose(one, other, equal_nan=True)):
            raise self.ambiguous()
        return one

    def ambiguous(self) -> TableError:
        one, other = self.values, self.readings[-1].values
        row, column = np.argwhere(np.isfinite(one) & (one != other))[0]
        return TableError(
            f"{self.cell(row, column)} could mean {one[row, column]:g} or {other[row, column]:g}, and nothing in the "
            "file says which. Save it without thousands separators and with four decimals, or as .xlsx."
        )

    def lines(self, axis: Axis) -> list[Line]:
        return self.rows if axis == "row" else self.columns

    def rows_of(self, codes: Sequence[str]) -> tuple[dict[str, int], list[int]]:
        """The row of each code that it has, once only; and the other rows that have numbers."""
        rows = {codes[k]: row for k, row in match(codes, [line.label for line in self.rows]).items()}
        spare = sorted(set(np.flatnonzero(np.isfinite(self.values).any(axis=1)).tolist()) - set(rows.values()))
        contested = {loose(self.rows[k].label) for k in spare} & set(map(loose, codes))
        refuse_repeats(self.name, [x for x in self.rows if loose(x.label) in contested], lambda x: loose(x.label))
        return rows, spare

    def cell(self, row: int, column: int) -> str:
        """Where a cell is and what it says, to open a message."""
        return _describe(self.sheet, self.rows[row], self.columns[column])

    def refuse_text(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        """Stop at the first cell among these that holds text."""
        found = np.argwhere((self.values == TEXT)[np.ix_(rows, columns)])
        if len(found):
            others = f" The same goes for {len(found) - 1:,} more." if len(found) > 1 else ""
            cell = self.cell(rows[found[0, 0]], columns[found[0, 1]])
            remedy = "Replace it with one, without marks or units"
            remedy = "Open the workbook in a spreadsheet program, and save it" if UNCALCULATED in cell else remedy
            raise TableError(f"{cell} is not a number. {remedy}.{others}")


def read_grid(sheet: Sheet, layout: Layout, budget: Budget) -> Grid:
    """Refuse a table that has numbers with each decimal mark."""
    budget.hold(sheet.name, len(layout.rows) * len(layout.columns))
    columns = column_lines(layout.headers, layout.columns, layout.paired)
    point, comma = map(RowParser, MARKS)
    first = _read(sheet, layout, columns, point)
    if isinstance(first, Grid) and not (point.seen_mark or point.seen_other):
        return first
    second = _read(sheet, layout, columns, comma)
    if isinstance(first, Grid):
        return replace(first, twin=second) if isinstance(second, Grid) else first
    if isinstance(second, Grid):
        return second
    raise TableError(f"{first} has a decimal comma, but {second} has a decimal point. Write all numbers in one way.")


def _read(sheet: Sheet, layout: Layout, columns: list[Line], parser: RowParser) -> Grid | str:
    """The grid under the parser's mark, or the cell that rules the mark out."""
    values = np.empty((len(layout.rows), len(columns)))
    wanted, places = set(layout.rows), layout.columns
    start, end = min(places, default=0), max(places, default=0) + 1
    adjacent = places == list(range(start, end))
    rows: list[Line] = []
    for number, row in sheet.filled_rows(min(wanted, default=1), max(wanted, default=0)):
        if number not in wanted:
            continue
        line = Line("row", number, distinct(text_of(cell_at(row, k)) for k in layout.labels))
        cells = row + [""] * (end - len(row))
        try:
            values[len(rows)] = parser(cells[start:end] if adjacent else [cells[k] for k in places])
        except OtherMarkError as error:
            return _describe(sheet, line, columns[error.position])
        rows.append(line)
    said = layout.titles, layout.part, layout.year, layout.place
    return Grid(sheet, with_codes_apart(rows), columns, values, parser.mark, parser.describe(), *said)


def _describe(sheet: Sheet, row: Line, column: Line) -> str:
    row, column = (row, column) if row.axis == "row" else (column, row)
    cells = next((cells for number, cells in sheet.filled_rows() if number == row.position), [])
    return f"{sheet.name}, {row}, {column}: {quoted(text_of(cell_at(cells, column.position)))}"
