"""Periods: a year, or the plain average of several years' flows and price indices, written `2000+2005`."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.tables.data import Tables


def years_of(period: str) -> list[str]:
    """The years that a period averages."""
    return [year.strip() for year in period.split("+")]


def mean_year(period: str) -> float:
    """Where a period stands in time."""
    return float(np.mean([int(year) for year in years_of(period)]))


def checked_periods(tables: Tables, periods: Sequence[str | int] | None) -> tuple[str, ...]:
    """The periods as text, earliest first. The default is the first and last year with prices, else the last."""
    known = list(tables.flows)
    if periods is None:
        priced = [year for year in known if tables.prices is not None and year in tables.prices.columns]
        periods = [priced[0], priced[-1]] if len(priced) > 1 else known[-1:]
    names = [str(periods)] if isinstance(periods, str | int) else [str(period) for period in periods]
    if not names:
        raise TableError(f"Choose at least one period. The tables have the years {', '.join(known)}.")
    for period in names:
        for year in years_of(period):
            if year not in known:
                raise TableError(f"There is no table for the year '{year}'. The tables have {', '.join(known)}.")
    ordered = sorted(("+".join(years_of(period)) for period in names), key=mean_year)
    for earlier, later in pairwise(ordered):
        if mean_year(earlier) == mean_year(later):
            raise TableError(f"The periods {earlier} and {later} fall at the same time. Choose different years.")
    return tuple(ordered)


def period_flows(tables: Tables, period: str) -> Floats:
    """(sectors + 2, sectors + 6) flows of a period, in a new array."""
    years = years_of(period)
    total = tables.flows[years[0]].to_numpy(float, copy=True)
    for year in years[1:]:
        total += tables.flows[year].to_numpy(float)
    total /= len(years)
    return total


def period_prices(tables: Tables, period: str) -> Floats:
    """(sectors + 2,) price indices of a period, on the tables' own base."""
    years = years_of(period)
    for year in years:
        if tables.prices is None or year not in tables.prices.columns:
            raise TableError(
                f"There are no prices for {year}, and comparing periods needs them. Add a column {year} to prices.csv, "
                "or choose a single period."
            )
    assert tables.prices is not None
    return tables.prices[years].to_numpy(float).mean(axis=1)


def log_price_change(prices: pd.DataFrame | None, codes: pd.Index, start: str, end: str) -> Floats | None:
    """From one period to another, for these rows. None unless every one has an index in all of the years."""
    if prices is None:
        return None
    earlier, later = (prices.reindex(codes, columns=years_of(each)).to_numpy(float) for each in (start, end))
    change = np.log(later.mean(axis=1) / earlier.mean(axis=1))
    return change if np.isfinite(change).all() else None
