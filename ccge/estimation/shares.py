"""Imports by partner, output by region and consumption by household group, for the sectors that the repair kept."""

import pandas as pd

from ccge.common.errors import TableError
from ccge.common.text import listing
from ccge.tables.data import Tables
from ccge.tables.repair import LinkedTables


def partner_shares(tables: Tables, linked: LinkedTables) -> pd.DataFrame:
    """A row a partner. The column of a good whose sources are not given is all 0."""
    return _scaled(tables.partners, linked).fillna(0)


def region_shares(tables: Tables, linked: LinkedTables) -> pd.DataFrame:
    """A row a region. The column of a sector whose regions are not given is all 0."""
    return _scaled(tables.regions, linked).fillna(0)


def household_spending(tables: Tables, linked: LinkedTables) -> pd.DataFrame:
    """A row a group, of what it buys. A good that the file lacks is shared out as all the others are."""
    shares, spending = _scaled(tables.households, linked), linked.base.household
    totals = (shares * spending).sum(axis=1)
    if idle := list(totals.index[totals <= 0]):
        raise TableError(
            f"In households.csv, {listing(idle)} would buy nothing: the column household is empty in "
            f"{linked.base.name} wherever they have a share. Correct their shares, or leave them out."
        )
    return shares.T.fillna(totals / totals.sum()).T * spending


def _scaled(shares: pd.DataFrame | None, linked: LinkedTables) -> pd.DataFrame:
    if shares is None:
        return pd.DataFrame(columns=linked.sectors.index, dtype=float)
    return shares.div(shares.sum(axis=1), axis=0).reindex(linked.sectors.index).T.rename(index=str)
