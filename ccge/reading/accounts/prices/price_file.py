"""The file of price indices: a row for each sector and factor, a column for each year."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np
import pandas as pd

from ccge.common.errors import TableError
from ccge.reading.accounts.given import chosen_role
from ccge.reading.accounts.prices.deflators import complete_sector_prices
from ccge.reading.blocks.grid import Grid, ambiguous_numbers, read_grids
from ccge.reading.blocks.headers import Edges, lay_out, survey
from ccge.reading.blocks.lines import Line, refuse_repeats
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Sheet
from ccge.reading.vocabulary.roles import usual_role
from ccge.tables.data import FACTORS
from ccge.tables.labels import loose, match, words, years_in
from ccge.tables.provenance import FileRead

_JUMP = 200
"""No index moves by this factor between two tables; one that seems to has had a separator misread."""
_FACTOR_NAMES = {
    "labor": re.compile(r"(price of )?labor( prices?)?|wages?( rate| index)?|賃金|労働"),
    "capital": re.compile(r"(rental )?(price of )?capital( prices?)?|資本"),
}


def read_price_file(
    sheet: Sheet, codes: Sequence[str], years: Sequence[str], mapping: Mapping[str, str], budget: Budget
) -> tuple[pd.DataFrame, FileRead, dict[str, Line]]:
    """Prices by code or factor for those of `years` that the file has, NaN where blank; and the row of each."""
    grids = _grids(sheet, codes, budget)
    rows = _rows(grids[0], codes, mapping)
    dated = {k: year for k, line in enumerate(grids[0].columns) if (year := _year(line.label))}
    refuse_repeats(sheet.name, [grids[0].columns[k] for k in dated], lambda line: _year(line.label))
    columns = {year: k for year in years for k in dated if dated[k] == year}
    block = np.ix_(list(rows.values()), list(columns.values()))
    grids[0].refuse_text(list(rows.values()), list(columns.values()))
    for grid in grids:
        wrong = np.argwhere(grid.values[block] <= 0)
        if len(wrong):
            where = grid.cell(block[0][wrong[0, 0], 0], block[1][0, wrong[0, 1]])
            raise TableError(f"{where} is not a positive price. Give an index above 0, on any base.")
    _refuse_overflow(grids[0], list(rows.values()))
    grid = _plausible(grids, block)
    frame = pd.DataFrame(grid.values[block], index=list(rows), columns=list(columns))
    return frame, sheet.record("prices", grid.number_format), {code: grid.rows[k] for code, k in rows.items()}


def read_world_prices(
    sheet: Sheet, flows: Mapping[str, pd.DataFrame], budget: Budget
) -> tuple[pd.DataFrame, FileRead, list[str]]:
    """Foreign prices by code, for the years of `flows` that the file has. A good needs one when it is imported."""
    codes = list(next(iter(flows.values())).index[: -len(FACTORS)])
    given, file, rows = read_price_file(sheet, codes, list(flows), {}, budget)
    given = given.reindex(codes).dropna(axis=1, how="all")
    if len(given.columns) < 2:
        raise TableError(f"{sheet.name} needs prices for at least two of the years {', '.join(flows)}. Add them.")
    imports = pd.DataFrame({year: -flows[year]["imports"][codes] for year in given.columns})
    prices, notes = complete_sector_prices(given, imports, sheet.name, rows, "imports")
    return prices, file.model_copy(update={"taken_as": "world prices"}), notes


def _year(label: str) -> str:
    """The year that a heading such as 2017, "Y2017" or "2017年" stands for."""
    years = years_in(label)
    return years[0] if len(years) == 1 and len(label) <= 20 and not re.search(r"=|\d[.,]\d*[1-9]", label) else ""


def _grids(sheet: Sheet, codes: Sequence[str], budget: Budget) -> list[Grid]:
    known = {loose(code) for code in codes}
    edges = survey(sheet, budget.limits)
    if (found := _locate(edges, known)) is None:  # Perhaps the years run down the side.
        turned = [list(column) for column in zip_longest(*(row for _, row in sheet.filled_rows()), fillvalue="")]
        sheet = replace(sheet, name=f"{sheet.name} (transposed)", rows=lambda: turned)
        edges = survey(sheet, budget.limits)
        found = _locate(edges, known)
    if found is None:
        raise TableError(
            f"{sheet.name.removesuffix(' (transposed)')}: no header of years was found above the sectors' codes. "
            "Give it a row for each code, for labor and for capital, and a column for each year."
        )
    number, column = found
    years = {loose(cell) for cell in edges.top[number] if _year(cell)}
    return read_grids(sheet, lay_out(edges, number, column, years), budget)


def _locate(edges: Edges, known: set[str]) -> tuple[int, int] | None:
    """The column with the most codes, and above them the row with the most years."""
    hits = {
        k: [n for n, label in labels.items() if loose(label) in known or _factor([label])]
        for k, labels in edges.side.items()
    }
    column = max(hits, key=lambda k: (len(hits[k]), any(_factor([edges.side[k][n]]) for n in hits[k])))
    first = next((n for n in hits[column] if n != min(edges.top)), 0)
    years = {n: sum(bool(_year(cell)) for cell in row[:column] + row[column + 1 :]) for n, row in edges.top.items()}
    number = max((n for n in years if n < first and years[n]), key=lambda n: (years[n], n), default=None)
    return None if number is None else (number, column)


def _factor(names: Sequence[str]) -> str | None:
    return next((f for name in names for f, pattern in _FACTOR_NAMES.items() if pattern.fullmatch(words(name))), None)


def _rows(grid: Grid, codes: Sequence[str], mapping: Mapping[str, str]) -> dict[str, int]:
    """The row of each code and factor that the file has."""
    labels = [line.label for line in grid.rows]
    rows = {codes[k]: row for k, row in match(codes, labels).items()}
    taken, known = set(rows.values()), {loose(code) for code in codes}
    contested = {loose(label) for k, label in enumerate(labels) if k not in taken} & known
    refuse_repeats(grid.sheet.name, [r for r in grid.rows if loose(r.label) in contested], lambda r: loose(r.label))
    spare = {k: line for k, line in enumerate(grid.rows) if k not in taken and np.isfinite(grid.values[k]).any()}
    for factor in FACTORS:
        found = [k for k, line in spare.items() if _factor(line.names) == factor] or [
            k for k, line in spare.items() if (chosen_role(line, mapping) or usual_role(line.names, "row")) == factor
        ]
        refuse_repeats(grid.sheet.name, [grid.rows[k] for k in found], lambda line: "")
        if found:
            rows[factor] = found[0]
    return rows


def _refuse_overflow(grid: Grid, rows: list[int]) -> None:
    """A number past the last heading means that the row's cells have shifted."""
    if grid.columns and not grid.columns[-1].names:
        for row in rows:
            if np.isfinite(grid.values[row, -1]):
                raise TableError(
                    f"{grid.cell(row, len(grid.columns) - 1)} has no year above it. Add the year, or look in the row "
                    "for a stray delimiter, such as a decimal comma outside quotes."
                )


def _plausible(grids: list[Grid], block: tuple[np.ndarray, ...]) -> Grid:
    """Of two readings, the one without thousandfold jumps. If neither has any, they differ only in their base."""
    if len(grids) == 1:
        return grids[0]

    def steady(grid: Grid) -> bool:
        prices = grid.values[block]
        return not (np.abs(np.diff(np.log(prices), axis=1)) > np.log(_JUMP)).any()

    sound = [grid for grid in grids if steady(grid)]
    if not sound:
        raise ambiguous_numbers(*grids)
    return min(sound, key=lambda grid: np.nansum(grid.values[block]))
