"""One list of sectors for all the files: its order, the spelling of its codes, its names and groups."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.flows import Flows
from ccge.tables.data import FACTORS, FINAL_DEMAND, NO_GROUP
from ccge.tables.labels import listing, match, natural_order


def sector_list(tables: Sequence[Flows], listed: pd.DataFrame | None, name: str) -> tuple[pd.DataFrame, list[str]]:
    """The sectors in the order of the list called `name`, and any others by code; and notes on what was done."""
    base, (spellings, names) = tables[-1], _of_all_years(tables)
    entries = {} if listed is None else match(base.codes, list(listed.index))
    if listed is not None and len(listed) and not entries:
        raise TableError(
            f"{name} has none of the codes of {base.name}, such as {listing(base.codes[:2])}. "
            "Give it the columns code, name and group, with the same codes."
        )
    rows, restored = [], []
    known = [] if listed is None else list(listed.itertuples())
    for k, spelled in enumerate(spellings):
        code, given, group = known[entries[k]] if k in entries else (spelled[0], "", "")
        if code.isdigit():
            whole = [other for other in (code, *spelled) if other.isdigit()]
            code = max(whole, key=len)
            restored += [code] * (len(set(whole)) > 1)
        code = base.codes[k] if code in FACTORS + FINAL_DEMAND else code
        rows.append(
            (entries.get(k, len(known)), natural_order(code), code, given or names[k] or code, group or NO_GROUP)
        )
    frame = pd.DataFrame([row[2:] for row in sorted(rows)], columns=["code", "name", "group"]).set_index("code")

    notes = [f"Leading zeros were restored in the codes {listing(sorted(restored), 3)}."] if restored else []
    return frame, notes + ([] if listed is None else _unpaired(base.codes, listed, entries, name))


def _of_all_years(tables: Sequence[Flows]) -> tuple[list[list[str]], list[str]]:
    """Every spelling of each of the latest table's codes, and its latest name."""
    base = tables[-1]
    spellings, names = [list(pair) for pair in base.spellings], list(base.names)
    for table in tables[-2::-1]:
        for k, position in enumerate(positions(table, base.codes, base.name)):
            spellings[k] += table.spellings[position]
            names[k] = names[k] or table.names[position]
    return spellings, names


def _unpaired(codes: Sequence[str], listed: pd.DataFrame, entries: dict[int, int], name: str) -> list[str]:
    unlisted, unused = [c for k, c in enumerate(codes) if k not in entries], listed.index.delete(list(entries.values()))
    notes = [f"{name} gives no name or group for {listing(unlisted)}."] * bool(unlisted)
    return notes + [f"{name} lists {listing(unused)}, which the tables don't have as sectors."] * bool(len(unused))


def positions(table: Flows, codes: Sequence[str], other: str) -> list[int]:
    """Where each of `codes`, the sectors of the file called `other`, stands in a table that must have the same."""
    own = table.codes
    pairs = match(codes, own)
    if len(pairs) == len(codes) == len(own):
        return list(pairs.values())
    paired = set(pairs.values())
    lacks = [code for k, code in enumerate(codes) if k not in pairs]
    extra = [code for k, code in enumerate(own) if k not in paired]
    faults = [f"lacks {listing(lacks)}"] * bool(lacks) + [f"has {listing(extra)} besides"] * bool(extra)
    raise TableError(
        f"{table.name} doesn't have the same sectors as {other}: it {' and '.join(faults)}. "
        "Use one classification, with the same codes, in every year, or choose one year."
    )


def in_order(table: Flows, codes: Sequence[str], other: str) -> Floats:
    """A table's values with its sectors in the order of `codes`."""
    order, n = positions(table, codes, other), len(codes)
    if order == list(range(n)):
        return table.values
    return table.values[np.ix_([*order, n, n + 1], [*order, *range(n, n + len(FINAL_DEMAND))])]
