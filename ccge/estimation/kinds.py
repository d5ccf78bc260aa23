"""What the tables say of each sector's kind and elasticities, for the sectors that the repair kept."""

import pandas as pd

from ccge.parameters.sectors import OwnElasticities
from ccge.tables.data import Tables
from ccge.tables.kinds import recognise_kinds


def known_kinds(tables: Tables, kept: pd.Index) -> tuple[str, ...]:
    """Those that the tables give, else those that codes and names tell. The others are empty."""
    sectors = tables.sectors
    recognised = recognise_kinds(list(sectors.index), list(sectors["name"]), list(sectors["group"]))
    kinds = dict(zip(sectors.index, recognised, strict=True)) | ({} if tables.kinds is None else dict(tables.kinds))
    return tuple(kinds[code] or "" for code in kept)


def own_elasticities(tables: Tables, kept: pd.Index) -> dict[str, OwnElasticities]:
    if tables.elasticities is None:
        return {}
    table = tables.elasticities.assign(slope=1 / tables.elasticities["supply"]).drop(columns="supply")
    return {code: OwnElasticities(**row.dropna()) for code, row in table[table.index.isin(kept)].iterrows()}
