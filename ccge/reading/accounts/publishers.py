"""What is known of a publisher's tables beyond what they say. A publisher is recognised by its own codes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from ccge.reading.blocks.grid import Grid
from ccge.tables.code_names import bea_group, isic_sector
from ccge.tables.data import NO_GROUP
from ccge.tables.labels import loose


@dataclass(frozen=True)
class Publisher:
    """signs: a table with any of these rows is the publisher's. sector: a code's name and group, or blanks."""

    signs: frozenset[str]
    about: Mapping[str, str] = field(default_factory=dict)
    roles: Mapping[str, str] = field(default_factory=dict)
    sector: Callable[[str], tuple[str, str]] = isic_sector


_LEFT_OUT = ("Used", "Other", "S00401", "S00402", "S00300", "S00900")
"""BEA's scrap, used goods, noncomparable imports and rest-of-world adjustment, whose use falls into capital."""
PUBLISHERS = (
    Publisher(
        frozenset({"V001", "V00100"}),
        {"title": "United States", "currency": "USD", "source": "U.S. Bureau of Economic Analysis"},
        dict.fromkeys(_LEFT_OUT, "capital"),
        lambda code: ("", bea_group(code)),
    ),
    Publisher(frozenset({"TXS_INT_FNL", "TTL_INT_FNL"}), {"currency": "USD", "unit": "million", "source": "OECD"}),
    Publisher(frozenset({"II_fob"}), {"source": "World Input-Output Database (Timmer et al. 2015)"}),
    Publisher(frozenset({"CPA_A01", "CPA_B"})),
)


def _publisher(grids: Sequence[Grid]) -> Publisher | None:
    labels = {line.label for grid in grids for line in grid.rows}
    return next((publisher for publisher in PUBLISHERS if publisher.signs & labels), None)


def usual_roles(grids: Sequence[Grid]) -> dict[str, str]:
    """Roles for a supply and use pair. A lone table's codes are left as they are."""
    publisher = _publisher(grids) if len(grids) > 1 else None
    return {loose(label): role for label, role in publisher.roles.items()} if publisher else {}


def usual_about(grids: Sequence[Grid], stated: dict[str, str]) -> dict[str, str]:
    """What the files state, filled in from what is known of the publisher. Its title goes before theirs."""
    usual = dict(publisher.about) if (publisher := _publisher(grids)) else {}
    titles = [about["title"] for about in (usual, stated) if "title" in about]
    stated = {key: text for key, text in stated.items() if not (key in usual and text == "dollars")}
    return usual | stated | ({"title": ": ".join(titles)} if titles else {})


def classified(sectors: pd.DataFrame, grids: Sequence[Grid]) -> pd.DataFrame:
    """Sectors with the names and groups of the publisher's classification, if it has nearly all their codes."""
    publisher = _publisher(grids)
    known = [publisher.sector(code) for code in sectors.index] if publisher else []
    if sum(group not in ("", NO_GROUP) for _, group in known) < 0.9 * len(sectors):
        return sectors
    usual = [name or code for code, (name, _) in zip(sectors.index, known, strict=True)]
    names = sectors["name"].where(sectors["name"] != sectors.index, usual)
    return sectors.assign(name=names, group=[group or NO_GROUP for _, group in known])
