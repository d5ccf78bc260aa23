"""Merging sectors before estimation.

Flows are added up. With Y a sector's output and p its price over that of the latest year, a merged sector's price is

    P = ΣY / Σ(Y / p)

so that its real output is the sum of its members', whatever the base of their indices. World prices are merged in the
same way, with imports for Y. Partners are weighted by the latest imports, and household groups by the latest spending.
Regions are weighted by jobs, or else by value added. Elasticities are weighted by what they act on: imports, exports,
and for supply output. Supply's mean is that of its inverse, the slope of the supply curve, which is never infinite.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.tables.data import FACTORS, FINAL_DEMAND, Tables, flows_frame
from ccge.tables.labels import listing, match, quoted

UNNAMED_SOURCE = "Not allocated"
"""The partner of the imports that a merged sector takes from members without a row, such as services."""


def merge(tables: Tables, concordance: pd.DataFrame | None = None) -> Tables:
    """Merge sectors by a concordance like `Tables.concordance`, or to their groups if there is none."""
    members = _to_groups(tables) if concordance is None else _assigned(tables, concordance)
    targets, codes = pd.factorize(members["target"])
    if reserved := [code for code in codes if code in FACTORS + FINAL_DEMAND]:
        raise TableError(f"{quoted(reserved[0])} can't be a sector's code: the tables use it. Rename that new sector.")
    sectors = _merged_sectors(tables.sectors, members)
    flows = {
        year: flows_frame(_merged(table.to_numpy(float), targets), list(codes)) for year, table in tables.flows.items()
    }
    n, new = len(targets), list(codes)
    output = {year: table.to_numpy(float)[:, :n].sum(axis=0) for year, table in tables.flows.items()}
    imports = {year: -table["imports"].to_numpy(float)[:n] for year, table in tables.flows.items()}
    latest, target = list(tables.flows.values())[-1].iloc[:n], members["target"]
    value_added = list(tables.flows.values())[-1].iloc[n:, :n].sum()
    note = f"The {len(targets):,} sectors were merged into {len(codes):,}."
    reading = tables.reading.model_copy(update={"notes": (*tables.reading.notes, note)})
    return replace(
        tables,
        sectors=sectors,
        flows=flows,
        prices=_merged_prices(tables.prices, output, targets, new),
        reading=reading,
        concordance=None,
        partners=_merged_shares(tables.partners, -latest["imports"], target, UNNAMED_SOURCE),
        households=_merged_shares(tables.households, latest["household"], target),
        world_prices=_merged_prices(tables.world_prices, imports, targets, new),
        jobs=None if tables.jobs is None else tables.jobs.groupby(target, sort=False).sum().rename_axis("code"),
        regions=_merged_shares(tables.regions, value_added if tables.jobs is None else tables.jobs, target),
        elasticities=_merged_elasticities(tables.elasticities, latest, target),
        kinds=_first_kinds(tables.kinds, target),
    )


def _to_groups(tables: Tables) -> pd.DataFrame:
    groups = tables.sectors["group"]
    if groups.nunique() < 2:
        raise TableError(
            "The sectors have no groups to merge into. Give sectors.csv a group column, or use a concordance."
        )
    # A group called "government" or "other" must not take the name of a column of final demand.
    codes = groups.map(lambda group: group.capitalize() if group in FACTORS + FINAL_DEMAND else group)
    return pd.DataFrame({"target": codes, "name": groups, "group": groups})


def _assigned(tables: Tables, concordance: pd.DataFrame) -> pd.DataFrame:
    """The concordance's row for each sector, in the tables' order."""
    codes = list(tables.sectors.index)
    pairs = match(codes, list(concordance.index))
    if missing := [code for k, code in enumerate(codes) if k not in pairs]:
        raise TableError(
            f"The concordance has no target for {listing(missing)}. "
            "Give every sector a row; one that stays as it is has its own code as target."
        )
    return concordance.iloc[list(pairs.values())].set_axis(tables.sectors.index)


def _merged_sectors(sectors: pd.DataFrame, members: pd.DataFrame) -> pd.DataFrame:
    """Names and groups from the concordance where it has one for the new sector, else from the members."""
    rows = {}
    for target, found in members.groupby("target", sort=False):
        names, groups = ([text for text in found[column].unique() if text] for column in ("name", "group"))
        old = sectors.loc[found.index]
        inherited = old["name"].iloc[0] if len(old) == 1 else target
        # Names that differ within a new sector are the old sectors' own.
        rows[target] = (
            names[0] if len(names) == 1 else inherited,
            groups[0] if groups else old["group"].mode().iloc[0],
        )
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="code"), ["name", "group"])


def _add_rows(values: Floats, targets: np.ndarray) -> Floats:
    """Add up the first rows by target, and keep the rest."""
    n = len(targets)
    return np.vstack([pd.DataFrame(values[:n], copy=False).groupby(targets).sum().to_numpy(), values[n:]])


def _merged(table: Floats, targets: np.ndarray) -> Floats:
    return _add_rows(_add_rows(table, targets).T, targets).T


def _merged_prices(
    prices: pd.DataFrame | None, values: Mapping[str, Floats], targets: np.ndarray, codes: list[str]
) -> pd.DataFrame | None:
    """`values` are what the prices deflate, by year. Rows after the sectors' are kept."""
    if prices is None:
        return None
    n, years = len(targets), [year for year in values if year in prices.columns]
    indices = prices[years].to_numpy(float)
    relative = indices[:n] / indices[:n, -1:]
    amounts = np.column_stack([values[year] for year in years]).clip(min=0)
    weights = np.where(_add_rows(amounts, targets)[targets] > 0, amounts, 1)  # Equal, where no member has any.
    merged = 100 * _add_rows(weights, targets) / _add_rows(weights / relative, targets)
    return pd.DataFrame(np.vstack([merged, indices[n:]]), [*codes, *prices.index[n:]], years)


def _merged_shares(
    shares: pd.DataFrame | None, amounts: pd.Series, targets: pd.Series, rest: str = ""
) -> pd.DataFrame | None:
    """Rows averaged by `amounts`. What belongs to members without a row goes to the column `rest`, if one is named."""
    if shares is None:
        return None
    listed = pd.Series(targets.index.isin(shares.index), targets.index)
    weights = amounts.clip(lower=0)
    weights = weights.where((weights * listed).groupby(targets).transform("sum") > 0, listed.astype(float))
    parts = shares.reindex(targets.index, fill_value=0.0).mul(weights, axis=0)
    unlisted = weights.where(~listed, 0.0)
    if rest and unlisted.any():
        parts[rest] = parts.get(rest, 0.0) + unlisted
    merged = parts.groupby(targets, sort=False).sum().rename_axis("code")
    return merged.div(merged.sum(axis=1), axis=0).dropna()


def _merged_elasticities(given: pd.DataFrame | None, flows: pd.DataFrame, targets: pd.Series) -> pd.DataFrame | None:
    """Each is the mean over the members that have one."""
    if given is None:
        return None
    amounts = {"supply": flows.sum(axis=1), "armington": -flows["imports"], "export_demand": flows["exports"]}
    values = given.assign(supply=1 / given["supply"]).reindex(targets.index)
    weights = (pd.DataFrame(amounts).clip(lower=0) + 1e-12).where(values.notna())  # Equal, where no member has any.
    means = (values * weights).groupby(targets, sort=False).sum() / weights.groupby(targets, sort=False).sum()
    means = means.clip(values.min(), values.max(), axis=1)  # Rounding must not carry one past its limit.
    return means.assign(supply=1 / means["supply"]).dropna(how="all").rename_axis("code")


def _first_kinds(kinds: pd.Series | None, targets: pd.Series) -> pd.Series | None:
    """That of the first member that has one."""
    if kinds is None:
        return None
    return kinds.reindex(targets.index).groupby(targets, sort=False).first().dropna().rename_axis("code")
