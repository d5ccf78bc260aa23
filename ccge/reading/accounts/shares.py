"""The files that split each sector among named parts: imports among partners, spending among households."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ccge.common.errors import TableError
from ccge.reading.blocks.grid import Grid, ambiguous_numbers, read_grids
from ccge.reading.blocks.headers import lay_out, survey
from ccge.reading.blocks.lines import refuse_repeats
from ccge.reading.blocks.numbers import is_text
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Sheet
from ccge.tables.labels import fold, listing, loose, match, words
from ccge.tables.provenance import FileRead

MOST_PARTS = 300
_TOTALS = {"total", "totals", "sum", "all", "world", "all countries", "all households", "total imports", "合計", "計"}


def read_shares(
    sheet: Sheet, kind: str, codes: Sequence[str], budget: Budget
) -> tuple[pd.DataFrame, FileRead, list[str]]:
    """A row that adds up to 1 for each of `codes` that has numbers, in their order; and notes on what was left out."""
    grids = _grids(sheet, kind, codes, budget)
    grid = grids[0]
    found = match(codes, [line.label for line in grid.rows])
    rows, known = list(found.values()), {loose(code) for code in codes}
    spare = [k for k in range(len(grid.rows)) if k not in set(rows) and np.isfinite(grid.values[k]).any()]
    contested = {loose(grid.rows[k].label) for k in spare} & known
    refuse_repeats(sheet.name, [r for r in grid.rows if loose(r.label) in contested], lambda r: loose(r.label))
    columns = _parts(grid, rows)
    grid.refuse_text(rows, columns)
    readings = [np.nan_to_num(each.values[np.ix_(rows, columns)]) for each in grids]
    if len(negative := np.argwhere(readings[0] < 0)):
        raise TableError(f"{grid.cell(rows[negative[0, 0]], columns[negative[0, 1]])} is negative. Give 0 or more.")
    filled = readings[0].any(axis=1)
    if not filled.any():
        raise TableError(f"{sheet.name} has no number above 0. Fill it in, or remove it.")
    shares = [values[filled] / values[filled].sum(axis=1, keepdims=True) for values in readings]
    if not np.allclose(shares[0], shares[-1]) and not grid.conventional:
        raise ambiguous_numbers(*grids)

    own, notes = pd.Index([codes[k] for k in found], name="code"), []
    if unknown := [grid.rows[k].label for k in spare if words(grid.rows[k].label) not in _TOTALS]:
        notes.append(f"{sheet.name} has rows for {listing(unknown)}, which are not sectors. They were left out.")
    if not filled.all():
        notes.append(f"{sheet.name} has only zeros or blanks for {listing(own[~filled])}. They were left out.")
    frame = pd.DataFrame(shares[0], own[filled], [grid.columns[k].label for k in columns])
    return frame, sheet.record(kind, grid.number_format), notes


def _grids(sheet: Sheet, kind: str, codes: Sequence[str], budget: Budget) -> list[Grid]:
    """The header is the fullest row above the first code."""
    known, edges = {loose(code) for code in codes}, survey(sheet, budget.limits)
    hits = {k: [n for n, label in labels.items() if loose(label) in known] for k, labels in edges.side.items()}
    column = max(hits, key=lambda k: len(hits[k]))
    above = {n: sum(map(bool, row)) for n, row in edges.top.items() if hits[column] and n < hits[column][0]}
    if not above:
        each = "source of imports" if kind == "partners" else "group of households"
        raise TableError(
            f"{sheet.name}: no header was found above the sectors' codes, such as {listing(codes[:2])}. "
            f"Give it a row for each code, and a column for each {each}."
        )
    number = max(above, key=lambda n: (above[n], n))
    first = edges.top.get(hits[column][0], [])
    numeric = {loose(head) for head, cell in zip(edges.top[number], first, strict=False) if head and not is_text(cell)}
    return read_grids(sheet, lay_out(edges, number, column, numeric - {loose(edges.top[number][column])}), budget)


def _parts(grid: Grid, rows: list[int]) -> list[int]:
    """The columns that are neither blank nor a total."""
    name, columns = grid.sheet.name, []
    for k, line in enumerate(grid.columns):
        if line.names and words(line.label) not in _TOTALS:
            columns.append(k)
        elif not line.names and len(filled := np.flatnonzero(np.isfinite(grid.values[rows, k]))):
            raise TableError(
                f"{grid.cell(rows[filled[0]], k)} has no name above it. Add one, or look for a stray delimiter."
            )
    refuse_repeats(name, [grid.columns[k] for k in columns], lambda line: fold(line.label))
    if not 0 < len(columns) <= MOST_PARTS:
        raise TableError(f"{name} has {len(columns):,} named columns of shares. Give it from 1 to {MOST_PARTS}.")
    return columns
