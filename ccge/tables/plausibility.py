"""Signs that tables which each balance don't belong together: other units, other bases, other kinds of price."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from ccge.common.text import number
from ccge.tables.data import FACTORS, FINAL_DEMAND, Doubt
from ccge.tables.labels import listing

_MOST_FALL, _MOST_RISE, _YEARLY_RISE = 5, 8, 1.2
"""What passes as history between two tables: a fall to a fifth, or a rise of 8-fold and 20% a year on top."""
_ONE_PRICE = 10
"""How much more than the others a single price may move."""


class Stated(NamedTuple):
    """What a table's title says: its currency and unit, and its prices if they are not current."""

    money: tuple[str, str]
    basis: str


def doubts_about(
    flows: Mapping[str, pd.DataFrame],
    stated: Mapping[str, Stated],
    prices: pd.DataFrame | None,
    price_basis: str,
    from_real_tables: bool,
) -> list[Doubt]:
    """`stated` is what the titles of each year's flows say, and `price_basis` what that of the price file does."""
    messages = [*_titles(stated), *_units(flows, stated, prices)]
    if prices is not None:
        messages += _deflators(prices) if from_real_tables else _kind_of_index(prices, price_basis)
        messages += _bases(flows, prices)
    return [Doubt(kind="suspect-tables", message=message) for message in messages]


def _titles(stated: Mapping[str, Stated]) -> Iterator[str]:
    for basis in ("previous-year prices", "constant prices"):
        if years := [year for year, said in stated.items() if said.basis == basis]:
            yield (
                f"The title of the flows for {', '.join(years)} says {basis}, but they are taken as current prices. "
                "Cost shares and amounts of money are then not that year's, and price indices deflate them twice."
            )
            return


def _change(ratio: float) -> str:
    return f"rises {number(ratio, 2)}-fold" if ratio > 1 else f"falls {number(1 / ratio, 2)}-fold"


def _is_wild(ratio: float, earlier: str, later: str) -> bool:
    return not 1 / _MOST_FALL < ratio < _MOST_RISE * _YEARLY_RISE ** (int(later) - int(earlier))


def _growth(flows: Mapping[str, pd.DataFrame], earlier: str, later: str) -> float:
    first, second = (float(np.abs(flows[year].to_numpy()[:, : -len(FINAL_DEMAND)].sum())) for year in (earlier, later))
    return second / first if first and second else 1.0


def _inflation(prices: pd.DataFrame | None, earlier: str, later: str) -> float:
    priced = prices is not None and {earlier, later} <= set(prices.columns)
    return float((prices[later] / prices[earlier]).median()) if prices is not None and priced else 1.0


def _units(
    flows: Mapping[str, pd.DataFrame], titles: Mapping[str, Stated], prices: pd.DataFrame | None
) -> Iterator[str]:
    for earlier, later in pairwise(flows):
        growth, stated = _growth(flows, earlier, later), [titles[year].money for year in (earlier, later)]
        if any(all(pair) and pair[0] != pair[1] for pair in zip(*stated, strict=True)):
            first, second = (" ".join(filter(None, money[::-1])) for money in stated)
            finding = f"The table for {earlier} is in {first} and that for {later} in {second}."
        elif _is_wild(growth, earlier, later) and _is_wild(growth / _inflation(prices, earlier, later), earlier, later):
            finding = f"Total output {_change(growth)} from {earlier} to {later}, so the tables' units seem to differ."
        else:
            continue
        yield f"{finding} Put all years in one unit: estimates that compare them are wrong otherwise."


def _bases(flows: Mapping[str, pd.DataFrame], prices: pd.DataFrame) -> Iterator[str]:
    for earlier, later in pairwise(prices.columns):
        typical, ratios = _inflation(prices, earlier, later), prices[later] / prices[earlier]
        if _is_wild(typical, earlier, later) and _is_wild(_growth(flows, earlier, later) / typical, earlier, later):
            yield (
                f"The typical price {_change(typical)} from {earlier} to {later}, and output doesn't follow. The years "
                "seem to be on different bases, or one to be in percent changes. Give indices on one base."
            )
        elif len(odd := ratios.index[np.abs(np.log(ratios / typical)) > np.log(_ONE_PRICE * _MOST_FALL)]):
            yield (
                f"From {earlier} to {later} the price of {listing(odd)} moves over {_ONE_PRICE * _MOST_FALL} times as "
                "much as the others. Check that each row is on one base in all years."
            )
        elif np.ptp(prices[[earlier, later]].to_numpy()[: -len(FACTORS)]) == 0:
            yield (
                f"Every sector's price is the same in {earlier} and {later}, as if each year were its own base. "
                "Give indices on one base."
            )


def _kind_of_index(prices: pd.DataFrame, basis: str) -> Iterator[str]:
    sectors = prices.to_numpy()[: -len(FACTORS)]
    has_base = (np.ptp(sectors, axis=0) <= 1e-3 * sectors.mean(axis=0)).any()
    # Rates of inflation are small numbers, and unlike indices they bear no likeness from one year to the next.
    erratic = np.median(np.abs(np.diff(np.log(prices.to_numpy()), axis=1))) > 0.25
    rates = not has_base and erratic and 1.5 < np.median(sectors) < 25 and (sectors < 60).all()
    if basis == "previous-year prices":
        yield "The price file's title says that each year is on the previous year's base. Chain them to one base."
    elif rates or basis == "percent changes":
        yield "The prices look like percent changes, but are taken as indices. Give levels, such as 100 and 103.5."


def _deflators(prices: pd.DataFrame) -> Iterator[str]:
    if not (np.abs(prices.iloc[: -len(FACTORS)] - 1).median() < 1e-3).any():
        yield (
            "No year's table at constant prices equals its flows, so they may be at previous-year prices, which can't "
            "be compared across years. Chain them to one base year, unless they are all at the prices of another year."
        )
