"""A long list under one row of headings, such as trade by pair of countries, or tariffs by good."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ccge.common.errors import TableError
from ccge.reading.blocks.grid import Grid, read_grid
from ccge.reading.blocks.headers import Layout
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Row, Sheet, cell_at
from ccge.tables.labels import Cell, fold, is_note, listing, quoted, text_of, words

Fields = Mapping[str, Sequence[str]]
"""For each field, patterns for its heading, the best first."""


@dataclass(frozen=True)
class Keyed:
    """`columns` says where each field that was found stands. `rows` are those below the header, by number."""

    sheet: Sheet
    header: list[str]
    columns: dict[str, int]
    rows: dict[int, Row]

    def text(self, number: int, field: str) -> str:
        return text_of(cell_at(self.rows[number], self.columns[field])) if field in self.columns else ""

    def numbers(self, columns: Sequence[int], budget: Budget) -> Grid:
        """These columns, with NaN for an empty cell. A percent sign is passed over."""
        rows = [list(map(_without_percent, self.rows.get(n + 1, []))) for n in range(max(self.rows))]
        layout = Layout({0: self.header}, [], list(columns), list(self.rows))
        grid = read_grid(replace(self.sheet, rows=lambda: rows), layout, budget)
        grid.refuse_text(range(len(self.rows)), range(len(columns)))
        grid.certain([each.values for each in grid.readings])
        return grid

    def refuse_repeats(self, keys: Sequence[str], remedy: str) -> None:
        """`keys` has one for each row. Letter case makes no difference."""
        seen: dict[str, int] = {}
        for number, key in zip(self.rows, keys, strict=True):
            if (first := seen.setdefault(fold(key), number)) != number:
                raise TableError(f"{self.sheet.name}: rows {first} and {number} are both for {quoted(key)}. {remedy}")


def read_keyed(sheet: Sheet, fields: Fields, needed: Sequence[str]) -> Keyed | None:
    """The list under the row with most of the headings, and all that are `needed`; or None. Notes are left out."""
    top = [(n, row, _headed(row, fields)) for n, row in islice(sheet.filled_rows(), 30)]
    start, cells, found = max(top, key=lambda t: (t[2].keys() >= set(needed), len(t[2])), default=(0, [], {}))
    if not found.keys() >= set(needed):
        return None
    header = [text_of(cell) for cell in cells]
    for field, fit in found.items():
        if len(fit) > 1:
            raise TableError(f"{sheet.name}: {listing(header[k] for k in fit)} could each be the {field}. Keep one.")
    rows = {n: row for n, row in sheet.filled_rows(start + 1) if row != cells and not is_note(_first(row))}
    even = any(len(row) == len(header) for row in rows.values())
    for number, row in rows.items():
        if sheet.delimiter and len(row) > len(header) and (even or any(row[len(header) :])):
            raise TableError(
                f"{sheet.name}, row {number} has more cells than the header. "
                'Put quotes around a name or a number that holds the separator, as in "12,5".'
            )
    return Keyed(sheet, header, {field: columns[0] for field, columns in found.items()}, rows)


def _headed(row: Row, fields: Fields) -> dict[str, list[int]]:
    """The columns that fit each field best. One that fits a field at all is not offered to those after it."""
    free, found = {k: words(text_of(cell)[:200].replace("%", " percent ")) for k, cell in enumerate(row)}, {}
    for field, patterns in fields.items():
        hits = [[k for k, text in free.items() if re.search(pattern, text)] for pattern in patterns]
        if any(hits):
            found[field] = next(filter(None, hits))
            free = {k: text for k, text in free.items() if not any(k in hit for hit in hits)}
    return found


def _first(row: Row) -> str:
    return text_of(next(cell for cell in row if cell != ""))


def _without_percent(cell: Cell) -> Cell:
    return (cell.strip(" %％\xa0") or cell) if isinstance(cell, str) else cell
