"""Telling from its name what each file or sheet holds."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import PurePosixPath

from ccge.common.aliases import FilePath
from ccge.common.errors import TableError
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Sheet
from ccge.reading.files.sources import Entry, gather
from ccge.tables.file_names import NOTES, kind_named
from ccge.tables.labels import listing, text_of, years_in

UNDATED = "0000"
"""The year of a lone table that names none."""


@dataclass(frozen=True)
class Catalog:
    """`flows` and `real` are by year, ascending; `others` is by kind."""

    flows: dict[str, Entry]
    real: dict[str, Entry]
    others: dict[str, Entry]
    notes: list[str]


def catalog(entries: Sequence[Entry]) -> Catalog:
    """Sort the entries by kind. Where none is called "flows", those with a year in the name are, or the only one."""
    kinds = {entry: kind_of(entry) for entry in entries if entry.open}
    if "flows" not in kinds.values():
        unnamed = [entry for entry, kind in kinds.items() if kind is None]
        kinds |= dict.fromkeys([entry for entry in unnamed if _years(entry)] or unnamed, "flows")
    rivals: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry, kind in kinds.items():
        if kind and kind != NOTES:
            rivals[kind, _year(entry) if kind in ("flows", "real") else ""].append(entry)
    chosen = {key: _the_table(found, " of ".join(filter(None, key))) for key, found in sorted(rivals.items())}
    flows, real = ({year: e for (kind, year), e in chosen.items() if kind == wanted} for wanted in ("flows", "real"))
    if not flows:
        found = f"among {listing(entry.name for entry in entries)}" if entries else "because there are no files"
        raise TableError(f"No table of flows was found {found}. Add a file or sheet named like flows_2017.")

    notes = []
    if UNDATED in flows and len(flows) == 1 and not real:
        notes.append(f"{flows[UNDATED].name} names no year, so it is filed under {UNDATED}. Put a year in its name.")
    elif undated := flows.get(UNDATED) or real.get(UNDATED):
        raise TableError(f"{undated.name} names no year. Put the year in its name, as in flows_2017 or real_2017.")
    if ignored := [e.name for e in entries if e not in chosen.values() and kinds.get(e) != NOTES]:
        notes.append(f"Ignored, as not named like one of the tables: {listing(ignored)}.")
    return Catalog(flows, real, {kind: entry for (kind, year), entry in chosen.items() if not year}, notes)


def kind_of(entry: Entry) -> str | None:
    """What the sheet's title says that it holds, or else the file's name."""
    return kind_named(entry.title) or kind_named(PurePosixPath(entry.path).stem)


def only_sheet(source: FilePath | bytes, kind: str, budget: Budget) -> Sheet:
    """The table in a file that was given for one purpose. In a workbook, a sheet named for that purpose is chosen."""
    entries = gather({kind: source} if isinstance(source, bytes) else source, budget)
    return _the_table([entry for entry in entries if kind_of(entry) == kind] or entries, kind).sheet()


def _the_table(entries: Sequence[Entry], what: str) -> Entry:
    """The only entry, or among one workbook's sheets the one that dwarfs the rest."""
    if len(entries) == 1:
        return entries[0]
    if not entries:
        raise TableError(f"No file holds the {what}. Check the path.")
    if len({entry.path for entry in entries}) == 1 and all(entry.title for entry in entries):
        sizes = {e: sum(len(row) - row.count("") for row in islice(e.sheet().rows(), 200)) for e in entries}
        second, first = sorted(entries, key=sizes.__getitem__)[-2:]
        if sizes[first] > 2 * sizes[second]:
            return first
    what = what.removesuffix(f" of {UNDATED}")
    raise TableError(
        f"{listing(entry.name for entry in entries)} could each be the {what}. "
        "Keep one, or name each for what it holds: flows_2017, real_2017, prices, sectors."
    )


def _years(entry: Entry) -> list[str]:
    path = PurePosixPath(entry.path)
    return years_in(entry.title) or years_in(path.name)


def _year(entry: Entry) -> str:
    """The year in the name, or in a folder named for it, or in the titles above the table."""
    path = PurePosixPath(entry.path)
    years = _years(entry) or [year for year in years_in(path.parent.name) if year == path.parent.name]
    if len(years) > 1:
        leading = re.match(r"(?i)(?:flows|real)[\W_]*(\d{4})[\W_]+[a-z]", entry.title or path.stem)
        if not leading:
            raise TableError(f"{entry.name} names more than one year. Keep only the table's own, as in flows_2017.")
        return leading[1]
    if not years:
        top = [[cell for cell in row if cell != ""] for _, row in islice(entry.sheet().filled_rows(), 10)]
        years = years_in(" ".join(text_of(cell) for row in top if len(row) <= 2 for cell in row))
    return years[0] if len(years) == 1 else UNDATED
