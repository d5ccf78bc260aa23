"""Telling from its name what each file or sheet holds."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import PurePosixPath

from ccge.common.aliases import FilePath
from ccge.common.errors import TableError
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Sheet
from ccge.reading.files.sources import Entry, gather
from ccge.reading.vocabulary.titles import year_of
from ccge.tables.file_names import NOTES, kind_named, optional_kind
from ccge.tables.labels import listing, words, years_in

_BY_SECTOR = ("households", "partners")


@dataclass(frozen=True)
class Catalog:
    """flows: the entries to look in first for flows. spare: those to look in if that is not enough.

    real: by year, ascending. others: by kind. notes: contents and notes. unnamed: all without a kind, even pictures.
    optional: those that are named like one of the optional lists, by its kind.
    """

    flows: list[Entry]
    spare: list[Entry]
    real: dict[str, Entry]
    others: dict[str, Entry]
    notes: list[Entry]
    unnamed: list[Entry]
    optional: dict[str, Entry]

    def is_offices(self, kind: str) -> bool:
        """Whether the entry of this kind is a sheet of an office's workbook, rather than one that the user wrote."""
        entry = self.others[kind]
        beside = [other for other in self.flows if other.path == entry.path]
        return bool(entry.title and beside and entry.title != kind and not any(map(is_called_flows, beside)))

    @property
    def beside(self) -> list[Entry]:
        """The entries that may say something of the flows, such as their unit or their sectors' names."""
        return [*self.notes, *self.spare, *(entry for entry in self.flows if not is_called_flows(entry))]


def catalog(entries: Sequence[Entry]) -> Catalog:
    """Sort the entries by kind. Where none is called "flows", those with a year in the name come first, or else all."""
    kinds, named = _kinds(entries), defaultdict[str | None, list[Entry]](list)
    for entry, kind in kinds.items():
        named[kind].append(entry)
    unnamed, optional = named[None], _optional(named[None], list(kinds))
    dated = [entry for entry in unnamed if _years(entry) and entry not in optional.values()]
    if not (flows := named["flows"] or dated or unnamed):
        found = f"among {listing(entry.name for entry in entries)}" if entries else "because there are no files"
        raise TableError(f"No table of flows was found {found}. Add a file or sheet named like flows_2017.")
    years = {entry: _real_year(entry) for entry in named["real"]}
    real = {y: _the_table([e for e in years if years[e] == y], f"real of {y}") for y in sorted(set(years.values()))}
    lists = sorted(filter(None, named.keys() - {NOTES, "flows", "real"}))
    others = {kind: _the_table(named[kind], kind) for kind in lists}
    taken = {*real.values(), *others.values(), *named[NOTES]}
    spare, rest = [e for e in unnamed if e not in flows], [e for e in entries if e not in taken]
    return Catalog(flows, spare, real, others, named[NOTES], rest, optional)


def _kinds(entries: Sequence[Entry]) -> dict[Entry, str | None]:
    kinds = {entry: kind_of(entry) for entry in entries if entry.open}
    if not {None, "flows"} & set(kinds.values()):  # A download may be called anything, such as "IO by sector".
        kinds |= {entry: None for entry, kind in kinds.items() if not _is_plainly(entry, kind)}
    return kinds if any(map(is_called_flows, kinds)) else kinds | dict.fromkeys(_offices_own(kinds))


def _optional(unnamed: Sequence[Entry], entries: Sequence[Entry]) -> dict[str, Entry]:
    """In an office's workbook, a sheet must have just the name that the manual gives."""
    named = [(optional_kind(e.title) or optional_kind(PurePosixPath(e.path).stem), e) for e in reversed(unnamed)]
    own = any(map(is_called_flows, entries))
    return {kind: e for kind, e in named if kind and (own or e.title == kind or not optional_kind(e.title))}


def is_called_flows(entry: Entry) -> bool:
    """Whether the user has said that this holds flows, by a name such as flows_2017."""
    name = entry.title or PurePosixPath(entry.path).stem
    return kind_of(entry) == "flows" and bool(re.match(r"flows?(\b|\d)", words(name)))


def _is_plainly(entry: Entry, kind: str | None) -> bool:
    """Whether an entry has just the name that the manual gives its kind."""
    names = (words(re.sub(r"\d", "", name)) for name in (entry.title, PurePosixPath(entry.path).stem))
    return str(kind).replace("_", " ") in names


def _offices_own(kinds: Mapping[Entry, str | None]) -> list[Entry]:
    """Sheets whose titles only happen to sound like a kind, as "Households" or one of many "Sector" sheets may."""
    counts = Counter((kind, year_in_name(entry) if kind == "real" else "") for entry, kind in kinds.items())
    titled = {e: kind for e, kind in kinds.items() if kind not in (None, NOTES, "flows") and kind_named(e.title)}
    return [e for e, kind in titled.items() if counts[kind, ""] > 1 or (kind in _BY_SECTOR and e.title != kind)]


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
    raise TableError(
        f"{listing(entry.name for entry in entries)} could each be the {what}. "
        "Keep one, or name each for what it holds: flows_2017, real_2017, prices, sectors."
    )


def _years(entry: Entry) -> list[str]:
    path = PurePosixPath(entry.path)
    found = (years_in(entry.title), years_in(path.name))
    return next(filter(None, ([year for year in years if year >= "1940"] for years in found)), [])  # 1900 is a table.


def year_in_name(entry: Entry) -> str:
    """The year in the name, or in a folder named for it. Blank if there is none, or a span of years."""
    path = PurePosixPath(entry.path)
    years = _years(entry) or [year for year in years_in(path.parent.name) if year == path.parent.name]
    if len(years) > 1:
        if leading := re.match(r"(?i)(?:flows|real)[\W_]*(\d{4})[\W_]+[a-z]", entry.title or path.stem):
            return leading[1]
        if is_called_flows(entry) or kind_of(entry) == "real":
            raise TableError(f"{entry.name} names more than one year. Keep only the table's own, as in flows_2017.")
    return years[0] if len(years) == 1 else ""


def _real_year(entry: Entry) -> str:
    if year := year_in_name(entry):
        return year
    top = (list(filter(None, row)) for row in entry.sheet().texts(10).values())
    if year := year_of(text for row in top if len(row) <= 2 for text in row):
        return year
    raise TableError(f"{entry.name} names no year. Put the year in its name, as in real_2017.")
