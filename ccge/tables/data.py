"""Input-output tables as read, before any repair."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from ccge.common.record import Record
from ccge.tables.reading import Reading

FACTORS = ("labor", "capital")
FINAL_DEMAND = ("household", "government", "investment", "exports", "imports", "other")


class About(Record):
    """What an economy is called, what its money is counted in, and whom to credit."""

    title: str = "Untitled economy"
    currency: str = ""
    unit: str = ""
    source: str = ""


@dataclass(frozen=True, eq=False)
class Tables:
    """One economy's tables. Every frame lists the sectors in the order of `sectors`.

    sectors: indexed by code, with the columns `name` and `group`, never blank.
    flows:   by year ("2017"), ascending. Rows sell: the codes, then FACTORS. Columns buy: the codes, then FINAL_DEMAND.
    prices:  rows are the codes, then FACTORS; a column a year. None where the tables have no prices.
    reading: what the reader understood.
    concordance: indexed by code, with the columns `target`, `name` and `group`, if one came with the tables.
    """

    sectors: pd.DataFrame
    flows: Mapping[str, pd.DataFrame]
    prices: pd.DataFrame | None
    about: About
    reading: Reading = field(default_factory=Reading)
    concordance: pd.DataFrame | None = None
