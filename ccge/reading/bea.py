"""The U.S. Bureau of Economic Analysis's summary Make and Use workbooks, as tables to write to a folder.

They are read as any supply and use pair is, and then rounded to $1 million, as BEA's own cells are.
"""

from collections.abc import Sequence

import pandas as pd

from ccge.common.aliases import FilePath
from ccge.common.errors import TableError
from ccge.reading.files.catalog import only_sheet
from ccge.reading.files.limits import COMMAND_LINE, Budget
from ccge.reading.files.sheet import Sheet
from ccge.reading.files.sources import Entry, gather
from ccge.reading.read import read_tables
from ccge.tables.code_names import bea_group
from ccge.tables.data import FACTORS, FINAL_DEMAND, About, Tables, flows_frame
from ccge.tables.labels import text_of, years_in
from ccge.tables.market_shares import closed_flows

_LABOR = "V001"
_SOURCE = "U.S. Bureau of Economic Analysis, Make and Use tables. Rearranged industry by industry."


def import_bea(make: FilePath, use: FilePath, prices: FilePath | None, periods: Sequence[str | int]) -> Tables:
    """Tables for the years of `periods`, with the industries in BEA's order. One year needs no prices."""
    years = sorted({year.strip() for period in periods for year in str(period).split("+")})
    if not years:
        raise TableError("Choose at least one year to import.")
    budget = Budget(COMMAND_LINE)
    books = {"make": gather(make, budget), "use": gather(use, budget)}
    sheets = {f"{kind} {year}": _sheet(entries, year) for kind, entries in books.items() for year in years}
    order = _industries(sheets[f"make {years[-1]}"], sheets[f"use {years[-1]}"])
    if prices is None and len(years) > 1:
        raise TableError("Several years need prices. Give a file with an index for each industry, labor and capital.")
    tables = read_tables(sheets | ({"prices": only_sheet(prices, "prices", budget)} if prices else {}))
    if tables.prices is not None and (missing := [year for year in years if year not in tables.prices]):
        raise TableError(f"{prices} has no column for {', '.join(missing)}. Add one, or choose other years.")
    codes = [code for code in order if code in tables.sectors.index]
    return Tables(
        tables.sectors.loc[codes].assign(group=list(map(bea_group, codes))),
        {year: _rounded(flows, codes) for year, flows in tables.flows.items()},
        None if tables.prices is None else tables.prices.loc[[*codes, *FACTORS]],
        About(title=f"United States, {len(codes)} industries", currency="USD", unit="million", source=_SOURCE),
    )


def _sheet(entries: Sequence[Entry], year: str) -> Sheet:
    by_year = {found[0]: entry for entry in entries if len(found := years_in(entry.title or entry.path)) == 1}
    if year not in by_year:
        has = f"It has {min(by_year)} to {max(by_year)}." if by_year else "Give BEA's workbook, with a sheet a year."
        raise TableError(f"{entries[0].path if entries else 'The folder'} has no sheet for {year}. {has}")
    return by_year[year].sheet()


def _industries(make: Sheet, use: Sheet) -> list[str]:
    """The labels of the Make table's rows, if the two tables are what they are given as."""
    made, used = ([text_of(row[0]) for _, row in sheet.filled_rows()] for sheet in (make, use))
    if f"{_LABOR}00" in made + used:
        raise TableError(f"{use.name} is a detailed table. Give both files, as they are, to ccge estimate.")
    if _LABOR in made or _LABOR not in used:
        raise TableError(
            f"{make.name} and {use.name} are not a summary Make and Use table: only the Use table has the row "
            f"{_LABOR}, compensation of employees. Check that the two files are not swapped."
        )
    return made


def _rounded(flows: pd.DataFrame, codes: list[str]) -> pd.DataFrame:
    sales = flows.loc[codes, [*codes, *FINAL_DEMAND]].round().to_numpy()
    output, labor = flows[codes].sum().round().to_numpy(), flows.loc["labor", codes].to_numpy()
    return flows_frame(closed_flows(sales, output, labor), codes)
