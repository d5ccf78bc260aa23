"""The optional files with a row for each sector: partners, households, regions, jobs and elasticities."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.blocks.grid import Grid, ambiguous_numbers, read_grids
from ccge.reading.blocks.headers import Edges, lay_out, survey
from ccge.reading.blocks.lines import refuse_repeats
from ccge.reading.blocks.numbers import is_text
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Sheet, cell_at
from ccge.reading.files.sources import Entry
from ccge.reading.vocabulary.roles import CODE_HEADINGS
from ccge.tables.data import ELASTICITIES
from ccge.tables.file_names import OPTIONAL
from ccge.tables.labels import fold, listing, loose, match, text_of, words
from ccge.tables.provenance import FileRead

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
    """A file's grid under each decimal mark that fits, and the `rows` of those `codes` that it has."""

    grids: list[Grid]
    codes: pd.Index
    rows: list[int]
    notes: list[str]

    def values(self, columns: list[int]) -> list[Floats]:
        self.grids[0].refuse_text(self.rows, columns)
        readings = [grid.values[np.ix_(self.rows, columns)] for grid in self.grids]
        if len(negative := np.argwhere(readings[0] < 0)):
            cell = self.grids[0].cell(self.rows[negative[0, 0]], columns[negative[0, 1]])
            raise TableError(f"{cell} is negative. Give 0 or more.")
        if not (readings[0] > 0).any():
            raise TableError(f"{self.grids[0].name} has no number above 0. Fill it in, or remove it.")
        return [np.nan_to_num(reading) for reading in readings]

    def only(self, readings: list[Floats]) -> Floats:
        if not np.allclose(readings[0], readings[-1], equal_nan=True) and not self.grids[0].conventional:
            raise ambiguous_numbers(*self.grids)
        return readings[0]


def read_by_sector(
    entry: Entry, kind: str, codes: Sequence[str], budget: Budget
) -> tuple[pd.DataFrame | pd.Series, FileRead, list[str]]:
    """The file as `Tables` holds it, and notes on what was left out."""
    try:
        edges = survey(sheet := entry.sheet(), budget.limits)
    except TableError as error:
        raise error if kind not in OPTIONAL else OtherListError(str(error)) from None
    grids = _grids(sheet, edges, kind, codes, budget)
    grid = grids[0]
    found = match(codes, [line.label for line in grid.rows])
    rows, known = list(found.values()), {loose(code) for code in codes}
    spare = [k for k in range(len(grid.rows)) if k not in set(rows) and np.isfinite(grid.values[k]).any()]
    listed = _Listed(grids, pd.Index([codes[k] for k in found], name="code"), rows, [])
    if unknown := [grid.rows[k].label for k in spare if words(grid.rows[k].label) not in _TOTALS]:
        listed.notes.append(f"{sheet.name} has rows for {listing(unknown)}, which are not sectors. They were left out.")
    columns = {"jobs": _jobs_column, "elasticities": _elasticity_columns}.get(kind, _parts)(listed)
    contested = {loose(grid.rows[k].label) for k in spare} & known
    refuse_repeats(sheet.name, [r for r in grid.rows if loose(r.label) in contested], lambda r: loose(r.label))
    convert = _elasticities if kind == "elasticities" else _shares
    frame = _jobs(listed, columns, codes) if kind == "jobs" else convert(listed, columns)
    return frame, sheet.record(kind, grid.number_format), listed.notes


def _grids(sheet: Sheet, edges: Edges, kind: str, codes: Sequence[str], budget: Budget) -> list[Grid]:
    known = {loose(code) for code in codes}
    hits = {k: [n for n, label in labels.items() if loose(label) in known] for k, labels in edges.side.items()}
    column = max(hits, key=lambda k: len(hits[k]))
    number = _header(edges, column, hits[column][0]) if hits[column] else None
    if number is None:
        raise OtherListError(
            f"{sheet.name}: no header was found above the sectors' codes, such as {listing(codes[:2])}. "
            f"Give it a row for each code, and {_COLUMNS[kind]}."
        )
    heads, first = edges.top[number], edges.top.get(hits[column][0], [])
    numeric = {loose(head) for head, cell in zip(heads, first, strict=False) if head and not is_text(cell)}
    numeric |= known | {loose(head) for head in heads if _elasticity(head)}
    return read_grids(sheet, lay_out(edges, number, column, numeric - {loose(heads[column])}), budget)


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
    grid, columns = listed.grids[0], []
    for k, line in enumerate(grid.columns):
        cells = grid.values[listed.rows, k]
        if np.isinf(cells).any() and not np.isfinite(cells).any():
            listed.notes.append(f"{grid.name}, {line} holds only text, and was left out.")
        elif line.names and words(line.label) not in _TOTALS:
            columns.append(k)
        elif not line.names and len(filled := np.flatnonzero(np.isfinite(cells))):
            raise TableError(
                f"{grid.cell(listed.rows[filled[0]], k)} has no name above it. Add one, or look for a stray delimiter."
            )
    refuse_repeats(grid.name, [grid.columns[k] for k in columns], lambda line: fold(line.label))
    if not 0 < len(columns) <= MOST_PARTS:
        error = TableError if columns else OtherListError
        raise error(f"{grid.name} has {len(columns):,} named columns of shares. Give it from 1 to {MOST_PARTS}.")
    return columns


def _shares(listed: _Listed, columns: list[int]) -> pd.DataFrame:
    """A row that adds up to 1 for each code that has numbers."""
    grid, readings = listed.grids[0], listed.values(columns)
    filled = readings[0].any(axis=1)
    shares = listed.only([values[filled] / values[filled].sum(axis=1, keepdims=True) for values in readings])
    if not filled.all():
        empty = listing(listed.codes[~filled])
        listed.notes.append(f"{grid.name} has only zeros or blanks for {empty}. They were left out.")
    return pd.DataFrame(shares, listed.codes[filled], [grid.columns[k].label for k in columns])


def _jobs_column(listed: _Listed) -> list[int]:
    grid = listed.grids[0]
    heads = [words(line.label) for line in grid.columns]
    filled = [k for k in range(len(heads)) if np.isfinite(grid.values[listed.rows, k]).any()]
    columns = [heads.index(name) for name in _JOBS if name in heads][:1] or filled
    if len(columns) != 1:
        raise OtherListError(f"{grid.name} has {len(columns)} columns of numbers. Give it {_COLUMNS['jobs']}.")
    if len(filled) > 1:
        listed.notes.append(f"The jobs were taken from {grid.columns[columns[0]]} of {grid.name}.")
    return columns


def _jobs(listed: _Listed, columns: list[int], codes: Sequence[str]) -> pd.Series:
    jobs = pd.Series(listed.only(listed.values(columns))[:, 0], listed.codes, name="jobs")
    if missing := [code for code in codes if code not in jobs.index]:
        listed.notes.append(f"{listed.grids[0].name} has no row for {listing(missing)}, which count as having no jobs.")
    return jobs.reindex(pd.Index(codes, name="code"), fill_value=0.0)


def _elasticity(heading: str) -> str:
    name = words(heading).removesuffix(" elasticity").replace(" ", "_")
    return name if name in ELASTICITIES else ""


def _elasticity_columns(listed: _Listed) -> list[int]:
    grid = listed.grids[0]
    columns = [k for k, line in enumerate(grid.columns) if _elasticity(line.label)]
    if not columns:
        raise OtherListError(f"{grid.name} has no elasticity that is known. Give it {_COLUMNS['elasticities']}.")
    refuse_repeats(grid.name, [grid.columns[k] for k in columns], lambda line: _elasticity(line.label))
    if rest := [c.label for k, c in enumerate(grid.columns) if k not in columns and grid.numbers[listed.rows, k].any()]:
        listed.notes.append(f"{grid.name}: {listing(rest)} were left out. It may have {_COLUMNS['elasticities']}.")
    return columns


def _elasticities(listed: _Listed, columns: list[int]) -> pd.DataFrame:
    """Text is read as infinity, which only the word for it may be."""
    grid = listed.grids[0]
    values = listed.only([each.values[np.ix_(listed.rows, columns)] for each in listed.grids])
    names, cells = [_elasticity(grid.columns[k].label) for k in columns], dict(grid.sheet.filled_rows())
    for i, j in np.argwhere(~np.isnan(values)):
        (low, high, allowed), row, column = _RANGES[names[j]], listed.rows[i], columns[j]
        text = fold(text_of(cell_at(cells[grid.rows[row].position], grid.columns[column].position)))
        if not low <= values[i, j] <= high or (values[i, j] == math.inf and text not in _INFINITE):
            raise TableError(f"{grid.cell(row, column)} can't be used. Give a number {allowed}, or leave it empty.")
    return pd.DataFrame(values, listed.codes, names).reindex(columns=list(ELASTICITIES)).dropna(how="all")
