"""The file of price indices: a row for each sector and factor, a column for each year."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.given import Given, chosen_role
from ccge.reading.blocks.grid import Grid, read_grid
from ccge.reading.blocks.headers import Edges, Layout, lay_out, survey
from ccge.reading.blocks.lines import Line, refuse_repeats
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Row, Sheet
from ccge.reading.vocabulary.roles import usual_role
from ccge.tables.data import FACTORS
from ccge.tables.labels import loose, words, years_in

_JUMP = 200
"""No index moves by this factor between two tables; one that seems to has had a separator misread."""
_FACTOR_NAMES = {
    "labor": re.compile(r"(price of )?labor( prices?)?|wages?( rate| index)?|賃金|労働"),
    "capital": re.compile(r"(rental )?(price of )?capital( prices?)?|資本"),
}


def read_price_file(
    sheet: Sheet, kind: str, codes: Sequence[str], years: Sequence[str], given: Given
) -> tuple[pd.DataFrame, dict[str, Line]]:
    """Prices by code or factor for those of `years` that the file has, NaN where blank; and the row of each."""
    grid = _grid(sheet, codes, given.budget)
    rows = _rows(grid, codes, given.mapping)
    dated = {k: year for k, line in enumerate(grid.columns) if (year := _year(line.label))}
    refuse_repeats(sheet.name, [grid.columns[k] for k in dated], lambda line: _year(line.label))
    columns = {year: k for year in years for k in dated if dated[k] == year}
    grid, prices = _plausible(grid, list(rows.values()), list(columns.values()))
    given.files.append(sheet.record(kind, grid.number_format))
    return pd.DataFrame(prices, list(rows), list(columns)), {code: grid.rows[k] for code, k in rows.items()}


def _plausible(grid: Grid, rows: list[int], columns: list[int]) -> tuple[Grid, Floats]:
    """Of two readings, the one without thousandfold jumps. If neither has any, they differ only in their base."""
    grid.refuse_text(rows, columns)
    readings = {each: each.values[np.ix_(rows, columns)] for each in grid.readings}
    for i, j in np.argwhere(readings[grid] <= 0):
        raise TableError(f"{grid.cell(rows[i], columns[j])} is not a positive price. Give an index above 0.")
    if not grid.columns[-1].names and (shifted := [row for row in rows if np.isfinite(grid.values[row, -1])]):
        raise TableError(
            f"{grid.cell(shifted[0], -1)} has no year above it. Add the year, or look in the row for a stray "
            "delimiter, such as a decimal comma outside quotes."
        )
    steady = [x for x in readings.items() if not (grid.twin and (np.abs(np.diff(np.log(x[1]))) > np.log(_JUMP)).any())]
    if not steady:
        raise grid.ambiguous()
    return min(steady, key=lambda reading: np.nansum(reading[1]))


def _year(label: str) -> str:
    """The year that a heading such as 2017, "Y2017" or "2017年" stands for."""
    years = years_in(label)
    return years[0] if len(years) == 1 and len(label) <= 20 and not re.search(r"=|\d[.,]\d*[1-9]", label) else ""


def _grid(sheet: Sheet, codes: Sequence[str], budget: Budget) -> Grid:
    """The years may run across the top, or down the side."""
    known = {loose(code) for code in codes}

    def turned() -> Iterator[Row]:
        return map(list, zip_longest(*(row for _, row in sheet.filled_rows()), fillvalue=""))

    for each in (sheet, replace(sheet, name=f"{sheet.name} (transposed)", rows=turned)):
        if layout := _layout(survey(each, budget.limits), known):
            return read_grid(each, layout, budget)
    raise TableError(
        f"{sheet.name}: no header of years was found above the sectors' codes. "
        "Give it a row for each code, for labor and for capital, and a column for each year."
    )


def _layout(edges: Edges, known: set[str]) -> Layout | None:
    """The column with the most codes, and above them the row with the most years."""
    hits = {k: [n for n, x in labels.items() if loose(x) in known or _factor([x])] for k, labels in edges.side.items()}
    column = max(hits, key=lambda k: (len(hits[k]), any(_factor([edges.side[k][n]]) for n in hits[k])))
    first = next((n for n in hits[column] if n != min(edges.top)), 0)
    years = {n: sum(bool(_year(cell)) for cell in row[:column] + row[column + 1 :]) for n, row in edges.top.items()}
    number = max((n for n in years if n < first and years[n]), key=lambda n: (years[n], n), default=None)
    return lay_out(edges, number, column, {loose(x) for x in edges.top[number] if _year(x)}) if number else None


def _factor(names: Sequence[str]) -> str | None:
    return next((f for name in names for f, pattern in _FACTOR_NAMES.items() if pattern.fullmatch(words(name))), None)


def _rows(grid: Grid, codes: Sequence[str], mapping: Mapping[str, str]) -> dict[str, int]:
    """The row of each code and factor that the file has."""
    rows, spare = grid.rows_of(codes)
    usual = {k: chosen_role(grid.rows[k], mapping) or usual_role(grid.rows[k].names, "row") for k in spare}
    for factor in FACTORS:
        found = [k for k in spare if _factor(grid.rows[k].names) == factor] or [k for k in spare if usual[k] == factor]
        refuse_repeats(grid.sheet.name, [grid.rows[k] for k in found], lambda line: "")
        if found:
            rows[factor] = found[0]
    return rows
