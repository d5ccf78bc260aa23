"""A labelled block of numbers, read from a sheet under each decimal mark that fits all of it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.blocks.headers import Layout
from ccge.reading.blocks.numbers import MARKS, TEXT, OtherMarkError, RowParser
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Sheet, cell_at, column_letters
from ccge.tables.labels import quoted, text_of
from ccge.tables.provenance import Axis


@dataclass(frozen=True)
class Line:
    """A row, by its number, or a column, by its position. `names` are its code and whatever is printed beside it."""

    axis: Axis
    position: int
    names: tuple[str, ...]

    @property
    def place(self) -> str:
        return f"row {self.position}" if self.axis == "row" else f"column {column_letters(self.position)}"

    @property
    def label(self) -> str:
        return self.names[0] if self.names else self.place

    @property
    def name(self) -> str:
        """The longest text beside the label."""
        return max((name for name in self.names[1:] if not name.isdigit()), key=len, default="")

    def __str__(self) -> str:
        return f"{self.place} ({quoted(self.label)})" if self.names else self.place


@dataclass(frozen=True, eq=False)
class Grid:
    """values: (rows, columns), with BLANK and TEXT where there is no number."""

    sheet: Sheet
    rows: list[Line]
    columns: list[Line]
    values: Floats
    mark: str
    number_format: str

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
            raise TableError(
                f"{self.cell(rows[found[0, 0]], columns[found[0, 1]])} is not a number. "
                f"Replace it with one, without marks or units.{others}"
            )


def read_grids(sheet: Sheet, layout: Layout, budget: Budget) -> list[Grid]:
    """One grid, or two where every number could be read either way, as "1.234" can."""
    budget.hold(sheet.name, len(layout.rows) * len(layout.columns))
    columns = [Line("column", k, _names(header[k] for header in layout.headers)) for k in layout.columns]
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
    wanted, width = set(layout.rows), len(columns) + len(layout.labels)
    rows: list[Line] = []
    for number, row in sheet.filled_rows():
        if number not in wanted:
            continue
        line = Line("row", number, _names(text_of(cell_at(row, k)) for k in layout.labels))
        cells = row[:width] + [""] * (width - len(row))
        for k in sorted(layout.labels, reverse=True):
            del cells[k]
        try:
            values[len(rows)] = parser(cells)
        except OtherMarkError as error:
            return _describe(sheet, line, columns[error.position])
        rows.append(line)
    return Grid(sheet, rows, columns, values, parser.mark, parser.describe())


def _names(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, texts)))


def _describe(sheet: Sheet, row: Line, column: Line) -> str:
    cells = next(cells for number, cells in sheet.filled_rows() if number == row.position)
    return f"{sheet.name}, {row}, {column}: {quoted(text_of(cell_at(cells, column.position)))}"


def ambiguous_numbers(first: Grid, second: Grid) -> TableError:
    """The refusal of a table that makes sense under both decimal marks."""
    row, column = np.argwhere(np.isfinite(first.values) & (first.values != second.values))[0]
    return TableError(
        f"{first.cell(row, column)} could mean {first.values[row, column]:g} or {second.values[row, column]:g}, and "
        "nothing in the file says which. Save it without thousands separators and with four decimals, or as .xlsx."
    )


def refuse_repeats(name: str, lines: Iterable[Line], key: Callable[[Line], str] = attrgetter("label")) -> None:
    """Stop at the first line whose key an earlier one has."""
    seen: dict[str, Line] = {}
    for line in lines:
        earlier = seen.setdefault(key(line), line)
        if earlier is not line:
            raise TableError(f"{name}: {line} is a duplicate of {earlier}. Delete one, or give each a code of its own.")
