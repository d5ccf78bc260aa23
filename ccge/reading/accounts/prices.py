"""The tables' prices, from a price file or from tables at constant prices."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.description import in_order
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.price_file import read_price_file
from ccge.reading.blocks.lines import Line
from ccge.reading.files.catalog import Catalog
from ccge.reading.files.sheet import Sheet
from ccge.reading.questions import MissingFactorPricesError
from ccge.tables.data import FACTORS
from ccge.tables.labels import listing, quoted, words

FactorPrices = Mapping[str, Mapping[str, float]]
Frames = Mapping[str, pd.DataFrame]


def read_prices(
    found: Catalog, flows: Frames, real: Mapping[str, Flows], typed: FactorPrices | None, given: Given
) -> tuple[pd.DataFrame | None, bool]:
    """The indices of the years that have prices, and whether they come from tables at constant prices."""
    entry, years, notes = found.others.get("prices"), list(flows), given.notes
    if len(years) == 1:
        notes += ["A single year needs no prices, so they were not read."] * bool(entry or found.real)
        return None, False
    if entry is None and not found.real:
        notes.append("There are no prices, so only one year at a time can be estimated. Add prices.csv for more.")
        return None, False
    codes = list(flows[years[0]].index[: -len(FACTORS)])
    stated, rows = read_price_file(entry.sheet(), "prices", codes, years, given) if entry else (pd.DataFrame(), {})
    output = pd.DataFrame({year: table.to_numpy()[:, : len(codes)].sum(axis=0) for year, table in flows.items()}, codes)
    from_real = bool(found.real and stated.reindex(codes).isna().all(axis=None))
    if entry and not from_real:
        name, indices = entry.name, stated.reindex(codes).dropna(axis=1, how="all")
        remedy = f"Give {name} a row for each sector's code and a column for each year."
        notes += [f"The constant-price tables were not used, as {name} has the sectors' prices."] * bool(found.real)
    else:
        name = "The constant-price tables"
        indices = pd.DataFrame({year: _deflators(real[year], codes, flows[year], year) for year in real}, codes)
        output = output.where(indices.notna(), 0)
        remedy = "Add a real_YEAR table for each. For the year whose prices they are in, that is a copy of its flows."
        notes.append("Each sector's price is its output at current prices over its output at constant prices.")
    priced = list(indices.columns)
    unpriced = ", ".join(year for year in years if year not in priced)
    if len(priced) < 2:
        raise TableError(f"The sectors' prices are missing for {unpriced}. {remedy}")
    if unpriced:
        notes.append(f"There are no prices for {unpriced}, so it can't be compared with other years. {remedy}")
    indices = _completed(indices, output[priced], "output", name, rows, notes)
    return pd.concat([indices, _factor_rows(stated, typed, priced)]), from_real


def read_world_prices(sheet: Sheet, codes: list[str], flows: Frames, given: Given) -> pd.DataFrame:
    """Foreign prices by code, for the years of `flows` that the file has. A good needs one when it is imported."""
    stated, rows = read_price_file(sheet, "world prices", codes, list(flows), given)
    stated = stated.reindex(codes).dropna(axis=1, how="all")
    if len(stated.columns) < 2:
        raise TableError(f"{sheet.name} needs prices for at least two of the years {', '.join(flows)}. Add them.")
    imports = pd.DataFrame({year: -flows[year]["imports"][codes] for year in stated.columns})
    return _completed(stated, imports, "imports", sheet.name, rows, given.notes)


def _deflators(table: Flows, codes: Sequence[str], flows: pd.DataFrame, year: str) -> Floats:
    """Nominal over real output, NaN where there is none.

    Output is the row's sum, which has one price, unless the real table stops short of final demand.
    """
    n, name, nominal, real = len(codes), table.name, flows.to_numpy(), in_order(table, codes, f"the flows of {year}")
    by_row = real[:n, n:].any()
    if not by_row and not real[n:].any():
        raise TableError(f"{name} has neither final demand nor value added, so no output. Give the whole table.")
    value, volume = (each[:n].sum(axis=1) if by_row else each[:, :n].sum(axis=0) for each in (nominal, real))
    produced = (nominal[:, :n].sum(axis=0) > 0) & (value > 0)
    for k in np.flatnonzero(produced & (volume <= 0)).tolist():
        raise TableError(
            f"{name}: the {'row' if by_row else 'column'} of {quoted(codes[k])} adds up to "
            f"{volume[k]:,.10g}, so its price would not be positive. Correct it, or merge the sector."
        )
    return np.divide(value, volume, out=np.full(n, np.nan), where=produced)


def _completed(
    prices: pd.DataFrame, amounts: pd.DataFrame, measure: str, name: str, rows: Mapping[str, Line], notes: list[str]
) -> pd.DataFrame:
    """Refuse a missing price, unless the sector has no output, or imports, that year: then it moves with the rest."""
    missing = prices.isna()
    needed = missing & (amounts > 0)
    if absent := [code for code in prices.index[needed.any(axis=1)] if code not in rows]:
        raise TableError(f"{name} has no row for {listing(absent)}. Add a price index for each sector, by its code.")
    for i, j in np.argwhere(needed):
        cell = f"{name}, {rows[prices.index[i]]}, column {prices.columns[j]}"
        raise TableError(f"{cell}: the price is missing. Give an index above 0.")
    if missing.any(axis=None):
        notes.append(
            f"No {measure} and no price in some years: {listing(prices.index[missing.any(axis=1)])}. "
            "There the price is taken to move with the average of the other sectors."
        )
    trend = np.log(prices).dropna().mean().fillna(0)
    relative = (np.log(prices) - trend).ffill(axis=1).bfill(axis=1).fillna(0)
    return prices.fillna(np.exp(relative + trend))


def _factor_rows(from_file: pd.DataFrame, typed: FactorPrices | None, years: Sequence[str]) -> pd.DataFrame:
    """The wage and the price of capital in each year. Typed values win over the file's."""
    rows = from_file.reindex(index=list(FACTORS), columns=list(years)).astype(float)
    for key, values in (typed or {}).items():
        factor = words(str(key))
        if factor not in FACTORS or not hasattr(values, "items"):
            raise TableError(
                f"Factor prices are given for labor and capital, each by year, and {quoted(str(key))} is not. "
                'Write them as {"labor": {"2012": 90.1, "2017": 100}, "capital": {...}}.'
            )
        for year, value in values.items():
            if str(year) in years and value is not None and value != "":
                rows.loc[factor, str(year)] = _positive(value, factor, str(year))
    gaps = {factor: [year for year in years if math.isnan(rows.loc[factor, year])] for factor in FACTORS}
    if any(gaps.values()):
        lacking = " and ".join(f"for {factor} in {', '.join(found)}" for factor, found in gaps.items() if found)
        raise MissingFactorPricesError(
            f"A price is missing {lacking}. Add rows labor and capital to prices.csv, with an index of the wage and of "
            "the price of capital in each year, on any base.",
            years,
            {factor: {year: float(v) for year, v in rows.loc[factor].dropna().items()} for factor in FACTORS},
        )
    return rows


def _positive(value: float, factor: str, year: str) -> float:
    with suppress(TypeError, ValueError):
        if 0 < float(value) < math.inf:
            return float(value)
    raise TableError(f"The price of {factor} in {year} is {quoted(str(value))}. Give a number above 0.")
