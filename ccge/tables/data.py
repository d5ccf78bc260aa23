"""Input-output tables as read, before any repair."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.record import Record
from ccge.tables.provenance import Reading

FACTORS = ("labor", "capital")
FINAL_DEMAND = ("household", "government", "investment", "exports", "imports", "other")
ELASTICITIES = ("supply", "armington", "export_demand")
KINDS = ("resource", "farm", "material", "product", "service")
HOUSEHOLD, GOVERNMENT, INVESTMENT, EXPORTS, IMPORTS, OTHER = range(-len(FINAL_DEMAND), 0)
"""Columns of a table of flows, counted from its end."""
NO_GROUP = "Ungrouped"
UNDATED = "0000"
"""The year of a lone table that names none."""
TOLERANCE = 0.01
"""The largest gap between a sector's row and its column, as a share of its output."""


class About(Record):
    """What an economy is called, what its money is counted in, and whom to credit."""

    title: str = "Untitled economy"
    currency: str = ""
    unit: str = ""
    source: str = ""


class Doubt(Record):
    """Something about the tables that the model remembers, and that goes beside the results which it touches.

    estimated-imports: the mix of imports is estimated. assumed-labor: labor's part of value added is not the
    publisher's. suspect-tables: units, price bases or the like look wrong, which touches every result.
    guessed-roles: some lines were not known by name. regional-trade: trade within a country counts as foreign.
    """

    kind: Literal["estimated-imports", "assumed-labor", "suspect-tables", "guessed-roles", "regional-trade"]
    message: str


@dataclass(frozen=True, eq=False)
class Tables:
    """One economy's tables. Every frame lists the sectors in the order of `sectors`.

    sectors: indexed by code, with the columns `name` and `group`, never blank.
    flows:   by year ("2017"), ascending. Rows sell: the codes, then FACTORS. Columns buy: the codes, then FINAL_DEMAND.
    prices:  rows are the codes, then FACTORS; a column a year. None where the tables have no prices.
    reading: what the reader understood.
    concordance: indexed by code, with the columns `target`, `name` and `group`, if one came with the tables.
    partners: a column for each source of imports, and a row that adds up to 1 for some of the codes.
    households: a column for each group of households, and a row that adds up to 1 for some of the codes.
    world_prices: each good's foreign price in home currency: rows are the codes; a column a year.
    doubts: what a model of these tables should warn of.
    jobs: persons, 0 or more, for every code.
    regions: a column for each region, and a row that adds up to 1 for some of the codes.
    elasticities: a row for some of the codes, and the columns ELASTICITIES, with NaN where none is given.
    kinds: one of KINDS, for the codes that the list of sectors gives one.
    """

    sectors: pd.DataFrame
    flows: Mapping[str, pd.DataFrame]
    prices: pd.DataFrame | None
    about: About
    reading: Reading = field(default_factory=Reading)
    concordance: pd.DataFrame | None = None
    partners: pd.DataFrame | None = None
    households: pd.DataFrame | None = None
    world_prices: pd.DataFrame | None = None
    doubts: tuple[Doubt, ...] = ()
    jobs: pd.Series | None = None
    regions: pd.DataFrame | None = None
    elasticities: pd.DataFrame | None = None
    kinds: pd.Series | None = None


def flows_frame(values: Floats, codes: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame(values, index=[*codes, *FACTORS], columns=[*codes, *FINAL_DEMAND], copy=False)
