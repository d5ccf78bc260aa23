"""The U.S. Bureau of Economic Analysis's Make and Use workbooks, rearranged industry by industry.

Scrap, used goods, noncomparable imports and the rest-of-world adjustment are left out. Their use falls into `capital`,
which is output less intermediate inputs and labor. `other` is inventories and whatever else closes the row.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ccge.common.aliases import FilePath
from ccge.common.errors import TableError
from ccge.reading.accounts.prices.deflators import complete_sector_prices, factor_rows
from ccge.reading.accounts.prices.price_file import read_price_file
from ccge.reading.blocks.grid import Grid, read_grids
from ccge.reading.blocks.headers import square_layout
from ccge.reading.blocks.lines import refuse_repeats
from ccge.reading.files.catalog import only_sheet
from ccge.reading.files.limits import COMMAND_LINE, Budget
from ccge.reading.files.sources import Entry, gather
from ccge.reading.vocabulary.roles import is_total, usual_role
from ccge.tables.code_names import bea_group
from ccge.tables.data import FINAL_DEMAND, About, Tables, flows_frame
from ccge.tables.labels import listing, years_in
from ccge.tables.market_shares import closed_flows, shared_out
from ccge.tables.provenance import Reading

LEFT_OUT = ("Used", "Other", "S00401", "S00402", "S00300", "S00900")
_LABOR = "V001"
_SOURCE = "U.S. Bureau of Economic Analysis, Make and Use tables. Rearranged industry by industry."


def import_bea(make: FilePath, use: FilePath, prices: FilePath | None, periods: Sequence[str | int]) -> Tables:
    """Tables for the years of `periods`, from BEA's summary workbooks. One year needs no prices."""
    years = sorted({year.strip() for period in periods for year in str(period).split("+")})
    if not years:
        raise TableError("Choose at least one year to import.")
    budget = Budget(COMMAND_LINE)
    makes, uses = gather(make, budget), gather(use, budget)
    grids = {year: (_grid(makes, year, budget), _grid(uses, year, budget)) for year in years}
    frames = {year: _checked(*pair) for year, pair in grids.items()}
    names = {line.label: line.name or line.label for line in grids[years[-1]][0].rows}
    codes = list(frames[years[-1]][0].index)
    for year, (made, _) in frames.items():
        if different := set(made.index) ^ set(codes):
            raise TableError(f"The Make tables of {year} and {years[-1]} differ in {listing(sorted(different))}.")
    sectors = pd.DataFrame([(names[c], bea_group(c)) for c in codes], pd.Index(codes, name="code"), ["name", "group"])
    flows = {year: _industry_flows(made.loc[codes], used) for year, (made, used) in frames.items()}
    reading = Reading(
        files=tuple(
            grid.sheet.record(f"{kind} table {year}")
            for year, pair in grids.items()
            for kind, grid in zip(("Make", "Use"), pair, strict=True)
        ),
        notes=("Each commodity's uses were shared out among industries by market share.",),
    )
    about = About(title=f"United States, {len(codes)} industries", currency="USD", unit="million", source=_SOURCE)
    tables = Tables(sectors, flows, None, about, reading)
    return _with_prices(tables, prices, budget) if len(years) > 1 else tables


def _grid(entries: Sequence[Entry], year: str, budget: Budget) -> Grid:
    by_year = {found[0]: entry for entry in entries if len(found := years_in(entry.title or entry.path)) == 1}
    if year not in by_year:
        has = f"It has {min(by_year)} to {max(by_year)}." if by_year else "Give BEA's workbook, with a sheet a year."
        raise TableError(f"{entries[0].path if entries else 'The folder'} has no sheet for {year}. {has}")
    sheet = by_year[year].sheet()
    return read_grids(sheet, square_layout(sheet, budget.limits), budget)[0]


def _frame(grid: Grid) -> pd.DataFrame:
    """A sheet's numbers by code, without its totals and footnotes."""
    rows, columns = (
        [k for k, line in enumerate(lines) if line.names and " " not in line.label and not is_total(line.telling)]
        for lines in (grid.rows, grid.columns)
    )
    grid.refuse_text(rows, columns)
    kept = [grid.rows[k] for k in rows], [grid.columns[k] for k in columns]
    for lines in kept:
        refuse_repeats(grid.sheet.name, lines)
    return pd.DataFrame(np.nan_to_num(grid.values[np.ix_(rows, columns)]), *([x.label for x in each] for each in kept))


def _checked(make: Grid, use: Grid) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The Make and the Use table, if they are those and belong together."""
    made, used = _frame(make), _frame(use)
    if f"{_LABOR}00" in (*made.index, *used.index):
        raise TableError(f"{use.sheet.name} is a detailed table. Give both files, as they are, to ccge estimate.")
    if _LABOR in made.index or _LABOR not in used.index:
        grid, kind = (make, "Make") if _LABOR in made.index else (use, "Use")
        raise TableError(
            f"{grid.sheet.name} is not a summary {kind} table: only the Use table has the row {_LABOR}, compensation "
            "of employees. Check that the two files are not swapped."
        )
    if missing := [*made.index.difference(used.columns), *made.columns.difference(used.index)]:
        raise TableError(f"{use.sheet.name} lacks {listing(missing)}. Use Make and Use tables of the same release.")
    for kind, supply, demand in (
        ("industry", made.sum(axis=1), used[made.index].sum()),
        ("commodity", made.sum(), used.loc[made.columns].sum(axis=1)),
    ):
        excess = (supply - demand).abs() - 0.01 * supply.abs() - len(made) / 2  # Each cell is rounded to $1 million.
        if excess.max() > 0:
            code = excess.idxmax()
            raise TableError(
                f"The output of {kind} {code} is {supply[code]:,.0f} in {make.sheet.name} but {demand[code]:,.0f} in "
                f"{use.sheet.name}. Use tables of the same release, both before redefinitions, at producers' prices."
            )
    return made, used


def _industry_flows(made: pd.DataFrame, used: pd.DataFrame) -> pd.DataFrame:
    codes, ordinary = list(made.index), made.drop(columns=list(LEFT_OUT), errors="ignore")
    final = used.drop(columns=codes).T.groupby(lambda code: usual_role([code], "column") or "").sum().T
    uses = pd.concat([used[codes], final.reindex(columns=list(FINAL_DEMAND), fill_value=0)], axis=1).assign(other=0.0)
    sales = shared_out(ordinary.to_numpy().T, uses.loc[ordinary.columns].to_numpy()).round()
    return flows_frame(closed_flows(sales, made.sum(axis=1).to_numpy(), used.loc[_LABOR, codes].to_numpy()), codes)


def _with_prices(tables: Tables, path: FilePath | None, budget: Budget) -> Tables:
    if path is None:
        raise TableError("Several years need prices. Give a file with an index for each industry, labor and capital.")
    sheet, codes, years = only_sheet(path, "prices", budget), list(tables.sectors.index), list(tables.flows)
    given, file, rows = read_price_file(sheet, codes, years, {}, budget)
    if missing := [year for year in years if year not in given.columns]:
        raise TableError(f"{sheet.name} has no column for {', '.join(missing)}. Add one, or choose other years.")
    output = pd.DataFrame({year: flows[codes].sum() for year, flows in tables.flows.items()})
    indices, notes = complete_sector_prices(given.reindex(codes), output, sheet.name, rows)
    reading = Reading(files=(*tables.reading.files, file), notes=(*tables.reading.notes, *notes))
    return replace(tables, prices=pd.concat([indices, factor_rows(given, None, years)]), reading=reading)
