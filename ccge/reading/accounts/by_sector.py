"""The optional files with a row for each sector: partners, households, regions, jobs and elasticities."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.given import Given
from ccge.reading.blocks.grid import Grid, read_grid
from ccge.reading.blocks.headers import Edges, Layout, lay_out, survey
from ccge.reading.blocks.lines import refuse_repeats
from ccge.reading.blocks.numbers import is_text
from ccge.reading.files.sheet import cell_at
from ccge.reading.files.sources import Entry
from ccge.reading.vocabulary.roles import CODE_HEADINGS
from ccge.tables.data import ELASTICITIES
from ccge.tables.file_names import OPTIONAL
from ccge.tables.labels import fold, listing, loose, text_of, words

MOST_PARTS = 300
_TOTALS = {"total", "totals", "sum", "all", "world", "all countries", "all households", "total imports", "合計", "計"}
_COLUMNS = {
    "partners": "a column for each source of imports",
    "households": "a column for each group of households",
    "regions": "a column for each region",
    "jobs": "one column headed jobs",
    "elasticities": "any of the columns supply, armington and export_demand",
}
_JOBS = ("jobs", "persons", "employment", "persons engaged", "employees", "workers", "people", "value")
_RANGES = {
    "supply": (math.ulp(0), math.inf, "above 0, or inf"),
    "armington": (0, 100, "from 0 to 100"),
    "export_demand": (1.1, 100, "from 1.1 to 100"),
}
_INFINITE = {"inf", "+inf", "infinity", "infinite", "∞"}


class OtherListError(TableError):
    """A file hasn't the form of its kind at all, so may only share its name."""


@dataclass(frozen=True)
class _Listed:
    """A file's grid, and the `rows` of those `codes` that it has."""

    grid: Grid
    codes: pd.Index
    rows: list[int]
    notes: list[str]

    def readings(self, columns: list[int]) -> list[Floats]:
        return [each.values[np.ix_(self.rows, columns)] for each in self.grid.readings]

    def amounts(self, columns: list[int]) -> list[Floats]:
        """The readings, if they are numbers of 0 or more, with 0 for a blank."""
        self.grid.refuse_text(self.rows, columns)
        readings = [np.nan_to_num(values) for values in self.readings(columns)]
        for i, j in np.argwhere(readings[0] < 0):
            raise TableError(f"{self.grid.cell(self.rows[i], columns[j])} is negative. Give 0 or more.")
        if not readings[0].any():
            raise TableError(f"{self.grid.name} has no number above 0. Fill it in, or remove it.")
        return readings


def read_by_sector(entry: Entry, kind: str, codes: Sequence[str], given: Given) -> pd.DataFrame | pd.Series:
    """The file as `Tables` holds it. What is left out is noted."""
    try:
        edges = survey(sheet := entry.sheet(), given.budget.limits)
    except TableError as error:
        raise error if kind not in OPTIONAL else OtherListError(str(error)) from None
    grid = read_grid(sheet, _layout(sheet.name, edges, kind, codes), given.budget)
    rows, spare = grid.rows_of(codes)
    listed = _Listed(grid, pd.Index(list(rows), name="code"), list(rows.values()), [])
    if unknown := [grid.rows[k].label for k in spare if words(grid.rows[k].label) not in _TOTALS]:
        listed.notes.append(f"{sheet.name} has rows for {listing(unknown)}, which are not sectors. They were left out.")
    frame = _jobs(listed, codes) if kind == "jobs" else (_elasticities if kind == "elasticities" else _shares)(listed)
    given.files.append(sheet.record(kind, grid.number_format))
    given.notes.extend(listed.notes)
    return frame


def _layout(name: str, edges: Edges, kind: str, codes: Sequence[str]) -> Layout:
    known = {loose(code) for code in codes}
    hits = {k: [n for n, label in labels.items() if loose(label) in known] for k, labels in edges.side.items()}
    column = max(hits, key=lambda k: len(hits[k]))
    if not (number := hits[column] and _header(edges, column, hits[column][0])):
        raise OtherListError(
            f"{name}: no header was found above the sectors' codes, such as {listing(codes[:2])}. "
            f"Give it a row for each code, and {_COLUMNS[kind]}."
        )
    heads, first = edges.top[number], edges.top.get(hits[column][0], [])
    numeric = {loose(head) for head, cell in zip(heads, first, strict=False) if head and not is_text(cell)}
    numeric |= known | {loose(head) for head in heads if _elasticity(head)}
    return lay_out(edges, number, column, numeric - {loose(heads[column])})


def _header(edges: Edges, column: int, first: int) -> int | None:
    """The fullest row above the first code. A row of numbers under it, such as a total, is not the header."""
    above = {n: row for n, row in edges.top.items() if n < first and len(row) > column and sum(map(bool, row))}
    numeric = [k for k, cell in enumerate(edges.top.get(first, [])) if k != column and not is_text(cell)]

    def heads(row: list[str]) -> bool:
        named = any(is_text(cell_at(list(row), k)) for k in numeric)
        return sum(map(bool, row)) > 1 and (named or not row[column] or words(row[column]) in CODE_HEADINGS)

    if headed := [n for n, row in above.items() if heads(row)]:
        return max(headed, key=lambda n: (sum(map(bool, above[n])), n))
    return max(above, key=lambda n: (sum(map(bool, above[n])), -n), default=None)


def _parts(listed: _Listed) -> list[int]:
    """The columns that are neither blank, nor remarks, nor a total."""
    grid, columns = listed.grid, []
    for k, line in enumerate(grid.columns):
        cells = grid.values[listed.rows, k]
        if np.isinf(cells).any() and not np.isfinite(cells).any():
            listed.notes.append(f"{grid.name}, {line} holds only text, and was left out.")
        elif line.names and words(line.label) not in _TOTALS:
            columns.append(k)
        elif not line.names and len(filled := np.flatnonzero(np.isfinite(cells))):
            cell = grid.cell(listed.rows[filled[0]], k)
            raise TableError(f"{cell} has no name above it. Add one, or look for a stray delimiter.")
    refuse_repeats(grid.name, [grid.columns[k] for k in columns], lambda line: fold(line.label))
    if not 0 < len(columns) <= MOST_PARTS:
        error = TableError if columns else OtherListError
        raise error(f"{grid.name} has {len(columns):,} named columns of shares. Give it from 1 to {MOST_PARTS}.")
    return columns


def _shares(listed: _Listed) -> pd.DataFrame:
    """A row that adds up to 1 for each code that has numbers."""
    grid, columns = listed.grid, _parts(listed)
    readings = listed.amounts(columns)
    filled = readings[0].any(axis=1)
    shares = grid.certain([values[filled] / values[filled].sum(axis=1, keepdims=True) for values in readings])
    if not filled.all():
        empty = listing(listed.codes[~filled])
        listed.notes.append(f"{grid.name} has only zeros or blanks for {empty}. They were left out.")
    return pd.DataFrame(shares, listed.codes[filled], [grid.columns[k].label for k in columns])


def _jobs(listed: _Listed, codes: Sequence[str]) -> pd.Series:
    grid = listed.grid
    heads = [words(line.label) for line in grid.columns]
    filled = [k for k in range(len(heads)) if np.isfinite(grid.values[listed.rows, k]).any()]
    columns = [heads.index(name) for name in _JOBS if name in heads][:1] or filled
    if len(columns) != 1:
        raise OtherListError(f"{grid.name} has {len(columns)} columns of numbers. Give it {_COLUMNS['jobs']}.")
    if len(filled) > 1:
        listed.notes.append(f"The jobs were taken from {grid.columns[columns[0]]} of {grid.name}.")
    jobs = pd.Series(grid.certain(listed.amounts(columns))[:, 0], listed.codes, name="jobs")
    if missing := [code for code in codes if code not in jobs.index]:
        listed.notes.append(f"{grid.name} has no row for {listing(missing)}, which count as having no jobs.")
    return jobs.reindex(pd.Index(codes, name="code"), fill_value=0.0)


def _elasticity(heading: str) -> str:
    name = words(heading).removesuffix(" elasticity").replace(" ", "_")
    return name if name in ELASTICITIES else ""


def _elasticities(listed: _Listed) -> pd.DataFrame:
    """Text is read as infinity, which only the word for it may be."""
    grid = listed.grid
    columns = [k for k, line in enumerate(grid.columns) if _elasticity(line.label)]
    if not columns:
        raise OtherListError(f"{grid.name} has no elasticity that is known. Give it {_COLUMNS['elasticities']}.")
    refuse_repeats(grid.name, [grid.columns[k] for k in columns], lambda line: _elasticity(line.label))
    if rest := [c.label for k, c in enumerate(grid.columns) if k not in columns and grid.numbers[listed.rows, k].any()]:
        listed.notes.append(f"{grid.name}: {listing(rest)} were left out. It may have {_COLUMNS['elasticities']}.")
    values = grid.certain(listed.readings(columns))
    names, cells = [_elasticity(grid.columns[k].label) for k in columns], dict(grid.sheet.filled_rows())
    for i, j in np.argwhere(~np.isnan(values)):
        (low, high, allowed), row, column = _RANGES[names[j]], listed.rows[i], columns[j]
        text = fold(text_of(cell_at(cells[grid.rows[row].position], grid.columns[column].position)))
        if not low <= values[i, j] <= high or (values[i, j] == math.inf and text not in _INFINITE):
            raise TableError(f"{grid.cell(row, column)} can't be used. Give a number {allowed}, or leave it empty.")
    return pd.DataFrame(values, listed.codes, names).reindex(columns=list(ELASTICITIES)).dropna(how="all")
