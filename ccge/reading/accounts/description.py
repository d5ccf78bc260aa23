"""What the files say of the economy outside its numbers: its title, its money, and one list of its sectors."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.forms.pair import PAIR
from ccge.reading.accounts.publishers import classified, usual_about
from ccge.reading.accounts.years import Shelf
from ccge.reading.blocks.numbers import is_text
from ccge.reading.files.sources import Entry
from ccge.reading.vocabulary.titles import money_of, says
from ccge.tables.data import FACTORS, FINAL_DEMAND, NO_GROUP, About
from ccge.tables.labels import code_and_name, listing, match, natural_order

_LONGEST_TITLE, _MOST_ROWS, _MOST_COLUMNS = 100, 10_000, 10
_NUMBERING = re.compile(r"^Dataset: |^\d{4} - |^\d+\.[\d.]+ |^(Table|Tabela|Tabla|Tabelle) [\d.]+ ?[-–:.] ")
_COUNTRY = re.compile(
    r"(?i)(?:country|reference area|geography|geopolitical entity \(reporting\)):? (?:\w{3}: )?(.{2,40})"
)


def describe(flows: Flows, shelf: Shelf, dated: bool, said: dict[str, str]) -> About:
    """What the user has `said` wins over the table's titles, its sheet and its workbook, and those over the usual.

    dated: whether the title may keep its year, as it does when there is only one.
    """
    if {"title", "currency", "unit"} <= said.keys():
        return About(**said)
    entry = shelf.entry_of(flows.grids[0])
    own = [title for grid in flows.grids for title in grid.titles]
    notes = shelf.texts(entry.path)
    currency, unit = money_of([*own, *shelf.grids[entry][0].titles, entry.title, entry.path, *notes])
    titles = [text for text in own if len(text) > 10 and says([text], "table")]
    titles = [max(titles, key=len)] if titles and flows.kind.startswith(PAIR) else titles
    titles += [text for text in notes if len(text) > 10 and says([text], "table")]
    title = _NUMBERING.sub("", next(iter(titles), ""))
    title = title if dated else re.sub(r"^(19|20)\d\d |(,| -| for)? (19|20)\d\d$", "", title)
    if len(title) > _LONGEST_TITLE:
        title = re.split(r" / |\. ", title)[0][:_LONGEST_TITLE]
    pairs = [*(" ".join(pair) for pair in pairwise(own)), *notes]
    country = next((named[1] for text in pairs if (named := _COUNTRY.fullmatch(text))), "")
    found = {"title": ": ".join(filter(None, (country, title))), "currency": currency, "unit": unit}
    return About(**usual_about(flows.grids, {key: value for key, value in found.items() if value}) | said)


def sector_list(shelf: Shelf, tables: Sequence[Flows], listed: pd.DataFrame | None) -> pd.DataFrame:
    """With the names of the user's list; or else of the tables, of another sheet, or of the publisher's codes."""
    latest, catalog, given = tables[-1], shelf.catalog, shelf.given
    if listed is not None:
        return _as_listed(tables, listed, catalog.others["sectors"].name, given.notes)
    used = {shelf.entry_of(table.grids[0]) for table in tables}
    for entry in catalog.beside:
        if not any(latest.names) and entry not in used and (names := _names_in(entry, latest.codes)):
            latest.names = names
            given.files.append(entry.sheet().record("sectors' names"))
    return classified(_sorted(tables, [], {}, given.notes), latest.grids)


def _names_in(entry: Entry, codes: Sequence[str]) -> list[str]:
    """The codes' names, if this sheet lists nearly all of them, each with a text after it."""
    try:
        rows = [list(filter(None, row)) for row in entry.sheet().texts(_MOST_ROWS, _MOST_COLUMNS).values()]
    except TableError:
        return []
    for at in range(3):
        pairs = [row[at : at + 2] if len(row) > at + 1 else code_and_name(row[-1]) for row in rows if len(row) > at]
        named = {pair[0]: pair[1] for pair in reversed(pairs) if pair and len(pair[1]) > 1 and is_text(pair[1])}
        found, names = match(codes, list(named)), list(named.values())
        if len(found) >= 0.9 * len(codes) and 2 * len({names[k] for k in found.values()}) > len(codes):
            return [names[found[k]] if k in found else "" for k in range(len(codes))]
    return []


def _as_listed(tables: Sequence[Flows], listed: pd.DataFrame, name: str, notes: list[str]) -> pd.DataFrame:
    base = tables[-1]
    if not (entries := match(base.codes, list(listed.index))) and len(listed):
        raise TableError(
            f"{name} has none of the codes of {base.name}, such as {listing(base.codes[:2])}. "
            "Give it the columns code, name and group, with the same codes."
        )
    sectors = _sorted(tables, list(listed.itertuples()), entries, notes)
    if unlisted := [code for k, code in enumerate(base.codes) if k not in entries]:
        notes.append(f"{name} gives no name or group for {listing(unlisted)}.")
    if len(unused := listed.index.delete(list(entries.values()))):
        notes.append(f"{name} lists {listing(unused)}, which the tables don't have as sectors.")
    return sectors


def _sorted(tables: Sequence[Flows], known: list[Any], entries: dict[int, int], notes: list[str]) -> pd.DataFrame:
    """The sectors that have `entries` among the `known` in that order, then the rest by code, with the latest names."""
    places = [(table, positions(table, tables[-1].codes, tables[-1].name)) for table in reversed(tables)]
    rows, restored = [], []
    for k, own in enumerate(tables[-1].codes):
        code, given, group = known[entries[k]] if k in entries else (own, "", "")
        if code.isdigit():
            spelled = [code, *(x for table, at in places for x in table.spellings[at[k]] if x.isdigit())]
            code = max(spelled, key=len)
            restored += [code] * (len(set(spelled)) > 1)
        code = own if code in FACTORS + FINAL_DEMAND else code
        given = given or next(filter(None, (table.names[at[k]] for table, at in places)), code)
        rows.append((entries.get(k, len(known)), natural_order(code), code, given, group or NO_GROUP))
    if restored:
        notes.append(f"Leading zeros were restored in the codes {listing(sorted(restored), 3)}.")
    return pd.DataFrame([row[2:] for row in sorted(rows)], columns=["code", "name", "group"]).set_index("code")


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
