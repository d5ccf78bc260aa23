"""The tables' prices, from a price file or from tables at constant prices."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from ccge.common.errors import TableError
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.prices.deflators import FactorPrices, complete_sector_prices, deflators, factor_rows
from ccge.reading.accounts.prices.price_file import read_price_file
from ccge.reading.accounts.sectors import in_order
from ccge.reading.blocks.finding import loose_text
from ccge.reading.blocks.lines import Line
from ccge.reading.files.catalog import Catalog
from ccge.tables.data import FACTORS
from ccge.tables.provenance import FileRead


@dataclass(frozen=True, eq=False)
class Prices:
    """`indices` has the years that have prices. `titles` is the text at the top of the price file."""

    indices: pd.DataFrame | None = None
    files: list[FileRead] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    from_real_tables: bool = False


def read_prices(
    found: Catalog,
    flows: Mapping[str, pd.DataFrame],
    real: Mapping[str, Flows],
    typed: FactorPrices | None,
    given: Given,
) -> Prices:
    entry, years = found.others.get("prices"), list(flows)
    if len(years) == 1:
        return Prices(notes=["A single year needs no prices, so they were not read."] * bool(entry or found.real))
    if entry is None and not found.real:
        return Prices(
            notes=["There are no prices, so only one year at a time can be estimated. Add prices.csv for more."]
        )
    codes = list(flows[years[0]].index[: -len(FACTORS)])
    stated, files, notes = pd.DataFrame(), [], []
    rows: Mapping[str, Line] = {}
    if sheet := entry.sheet() if entry else None:
        stated, file, rows = read_price_file(sheet, codes, years, given.mapping, given.budget)
        files.append(file)
    output = pd.DataFrame({year: table.to_numpy()[:, : len(codes)].sum(axis=0) for year, table in flows.items()}, codes)
    from_file = entry is not None and bool(not found.real or stated.reindex(codes).notna().any(axis=None))
    if entry and from_file:
        name, indices = entry.name, stated.reindex(codes).dropna(axis=1, how="all")
        remedy = f"Give {name} a row for each sector's code and a column for each year."
        notes += [f"The constant-price tables were not used, as {name} has the sectors' prices."] * bool(found.real)
    else:
        name, indices = "The constant-price tables", pd.DataFrame(index=codes)
        for year, table in real.items():
            ordered = in_order(table, codes, f"the flows of {year}")
            indices[year] = deflators(table.name, codes, flows[year].to_numpy(), ordered)
        output = output.where(indices.notna(), 0)
        remedy = "Add a real_YEAR table for each. For the year whose prices they are in, that is a copy of its flows."
        notes.append("Each sector's price is its output at current prices over its output at constant prices.")
    priced = list(indices.columns)
    unpriced = ", ".join(year for year in years if year not in priced)
    if len(priced) < 2:
        raise TableError(f"The sectors' prices are missing for {unpriced}. {remedy}")
    if unpriced:
        notes.append(f"There are no prices for {unpriced}, so it can't be compared with other years. {remedy}")
    indices, filled = complete_sector_prices(indices, output[priced], name, rows)
    titles = [sheet.name, *loose_text(lambda: sheet, 4)] if sheet else []
    return Prices(
        pd.concat([indices, factor_rows(stated, typed, priced)]), files, notes + filled, titles, not from_file
    )
