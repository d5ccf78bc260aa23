"""The tables of several countries, and the trade that links them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.common.text import percent
from ccge.tables.data import FACTORS, About, Tables
from ccge.tables.labels import fold, listing, quoted

NEGLIGIBLE = 1e-5
"""The largest gap between a sector's trade and its exports or imports, as a share of that country's GDP."""


@dataclass(frozen=True, eq=False)
class WorldTables:
    """A world as read. Trade adds up to each country's exports and imports, but for gaps that are negligible.

    countries: indexed by code, with the columns `name` and `bloc`, which is "" for a country in none.
    tables:    by country, in that order. Each has one year, and the same sectors, kinds and elasticities.
    trade:     (exporter, importer, sector), at the border. It is never negative, and 0 from a country to itself.
    tariffs:   the base rates as fractions, in the same shape, or None. The tables' imports include them.
    """

    countries: pd.DataFrame
    tables: Mapping[str, Tables]
    trade: Floats
    tariffs: Floats | None
    about: About


def common_sectors(tables: Mapping[str, Tables]) -> list[str]:
    """The codes of the sectors, which all countries must have, in one order."""
    (first, model), *_ = tables.items()
    codes = list(model.sectors.index)
    for code, own in tables.items():
        listed = list(own.sectors.index)
        if listed != codes:
            extra, lacking = sorted(set(listed) - set(codes)), sorted(set(codes) - set(listed))
            faults = [f"lack {listing(lacking)}"] * bool(lacking) + [f"have {listing(extra)} besides"] * bool(extra)
            raise TableError(
                f"The tables of {code} don't have the sectors of {first}: they "
                f"{' and '.join(faults) or 'list them in another order'}. Give all countries one sectors.csv, and "
                "rows and columns of zeros for a good that they neither make nor use."
            )
    return codes


def linked(world: WorldTables, trade_file: str) -> WorldTables:
    """The world with each country in its latest year, and with one description, if its parts agree."""
    about, first = _about(world.about, world.tables), next(iter(world.tables.values()))
    years = {list(own.flows)[-1]: code for code, own in reversed(list(world.tables.items()))}
    if len(dated := [f"{year} for {code}" for year, code in sorted(years.items()) if int(year)]) > 1:
        raise TableError(f"The latest tables are of {' and of '.join(dated)}. Give all countries the same year.")
    tables = {}
    for code, own in world.tables.items():
        own_words = {"title": world.countries.at[code, "name"], "source": own.about.source or about.source}
        tables[code] = replace(
            own,
            sectors=first.sectors,
            flows={max(years): list(own.flows.values())[-1]},
            prices=None,
            world_prices=None,
            about=about.model_copy(update=own_words),
            kinds=first.kinds,
        )
    world = replace(world, tables=tables, about=about)
    _refuse_gaps(world, trade_file)
    return world


def _about(stated: About, tables: Mapping[str, Tables]) -> About:
    """The world's own description, with the money that the countries agree on."""
    update = {"title": stated.title if "title" in stated.model_fields_set else "Untitled world"}
    for field in ("currency", "unit"):
        said = {"the world": getattr(stated, field)} | {code: getattr(own.about, field) for code, own in tables.items()}
        distinct = {fold(text).removesuffix("s"): (who, text) for who, text in reversed(said.items()) if text}
        if len(distinct) > 1:
            told = " and ".join(f"{quoted(text)} for {who}" for who, text in distinct.values())
            raise TableError(f"The {field} is {told}. Convert all the tables to one {field}, and say so in about.csv.")
        update[field] = next((text for _, text in distinct.values()), "")
    return stated.model_copy(update=update)


def _refuse_gaps(world: WorldTables, name: str) -> None:
    """Name the worst gap in exports and the worst in imports, which between them point at one wrong cell."""
    flows = [table for own in world.tables.values() for table in own.flows.values()]
    gdp = np.array([table.loc[list(FACTORS)].sum().sum() for table in flows])
    landed = world.trade if world.tariffs is None else world.trade * (1 + world.tariffs)
    faults = []
    for side, sign, summed in (("exports", 1, world.trade.sum(axis=1)), ("imports", -1, landed.sum(axis=0))):
        stated = sign * np.array([table[side].iloc[: -len(FACTORS)] for table in flows]) + 0.0
        gaps = np.abs(summed - stated) / gdp[:, None]
        if gaps.max() > NEGLIGIBLE:
            country, sector = worst = np.unravel_index(gaps.argmax(), gaps.shape)
            taxed = " with their tariffs" if side == "imports" and world.tariffs is not None else ""
            faults.append(
                f"The {side} of {world.countries.index[country]} in the sector {quoted(flows[0].index[sector])} add up "
                f"to {summed[worst]:,.10g}{taxed}, but its own table has {stated[worst]:,.10g}: "
                f"a gap of {percent(gaps.max())} of its GDP."
            )
    if faults:
        raise TableError(f"{name} doesn't balance. {' '.join(faults)} Correct them, or look for a missing row.")
