"""Putting the prices together from a price file, constant-price tables and typed factor prices."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.blocks.lines import Line
from ccge.reading.questions import MissingFactorPricesError
from ccge.tables.data import FACTORS
from ccge.tables.labels import listing, quoted, words

FactorPrices = Mapping[str, Mapping[str, float]]


def deflators(name: str, codes: Sequence[str], nominal: Floats, real: Floats) -> Floats:
    """Nominal over real output, NaN where there is none. Both tables have their sectors in the order of `codes`.

    Output is the row's sum, which has one price, unless the real table stops short of final demand.
    """
    n = len(codes)
    by_row = real[:n, n:].any()
    if not by_row and not real[n:].any():
        raise TableError(f"{name} has neither final demand nor value added, so no output. Give the whole table.")
    value, volume = (table[:n].sum(axis=1) if by_row else table[:, :n].sum(axis=0) for table in (nominal, real))
    produced = (nominal[:, :n].sum(axis=0) > 0) & (value > 0)
    wrong = np.flatnonzero(produced & (volume <= 0))
    if len(wrong):
        raise TableError(
            f"{name}: the {'row' if by_row else 'column'} of {quoted(codes[wrong[0]])} adds up to "
            f"{volume[wrong[0]]:,.10g}, so its price would not be positive. Correct it, or merge the sector."
        )
    return np.divide(value, volume, out=np.full(n, np.nan), where=produced)


def complete_sector_prices(
    prices: pd.DataFrame, output: pd.DataFrame, name: str, rows: Mapping[str, Line], measure: str = "output"
) -> tuple[pd.DataFrame, list[str]]:
    """Refuse a missing price, unless the sector has no output that year: then it moves with the average sector's."""
    missing = prices.isna().to_numpy()
    needed = np.argwhere(missing & (output.to_numpy() > 0))
    if len(needed):
        code, year = prices.index[needed[0, 0]], prices.columns[needed[0, 1]]
        absent = [other for other in prices.index[np.unique(needed[:, 0])] if other not in rows]
        if code in absent:
            raise TableError(
                f"{name} has no row for {listing(absent)}. Add a price index for each sector, by its code."
            )
        raise TableError(f"{name}, {rows[code]}, column {year}: the price is missing. Give an index above 0.")
    if not missing.any():
        return prices, []
    trend = np.log(prices).dropna().mean().fillna(0)
    relative = (np.log(prices) - trend).ffill(axis=1).bfill(axis=1).fillna(0)
    note = (
        f"No {measure} and no price in some years: {listing(prices.index[missing.any(axis=1)])}. "
        "There the price is taken to move with the average of the other sectors."
    )
    return prices.fillna(np.exp(relative + trend)), [note]


def factor_rows(from_file: pd.DataFrame, typed: FactorPrices | None, years: Sequence[str]) -> pd.DataFrame:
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
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not 0 < number < math.inf:
        raise TableError(f"The price of {factor} in {year} is {quoted(str(value))}. Give a number above 0.")
    return number
