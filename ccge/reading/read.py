"""Read an economy's tables as people have them: see docs/tables.md for the forms that are accepted."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ccge.common.aliases import FilePath
from ccge.common.blas import one_blas_thread
from ccge.common.errors import TableError
from ccge.common.text import excerpt
from ccge.reading.accounts.by_sector import OtherListError, read_by_sector
from ccge.reading.accounts.description import describe, in_order, sector_list
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.forms.symmetric import read_real
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.prices import FactorPrices, Frames, read_prices, read_world_prices
from ccge.reading.accounts.report import account, confirmed, refuse_unsound
from ccge.reading.accounts.years import Shelf, read_years
from ccge.reading.blocks.finding import loose_text
from ccge.reading.blocks.lists import read_about, read_concordance, read_kinds, read_mapping, read_sectors
from ccge.reading.files import pymrio_system
from ccge.reading.files.catalog import Catalog, catalog, only_sheet
from ccge.reading.files.limits import COMMAND_LINE, Budget, Limits
from ccge.reading.files.sheet import Sheet
from ccge.reading.files.sources import Source, by_label, gather
from ccge.reading.vocabulary.titles import first_said, money_of
from ccge.tables.data import UNDATED, About, Doubt, Tables, flows_frame
from ccge.tables.file_names import OPTIONAL
from ccge.tables.labels import listing, text_of
from ccge.tables.plausibility import Stated, doubts_about
from ccge.tables.provenance import Area, FileRead

_LISTS = ("mapping", "sectors", "about", "concordance")
_PREVIOUS = "previous-year prices"


@one_blas_thread()
def read_tables(
    source: Source | pymrio_system.System,
    *,
    mapping: FilePath | Mapping[str, str] | None = None,
    factor_prices: FactorPrices | None = None,
    sheet: str | None = None,
    year: str | int | None = None,
    labor_share: float | None = None,
    about: Mapping[str, str] | None = None,
    accept_guesses: bool = False,
    limits: Limits = COMMAND_LINE,
) -> Tables:
    """Read, check and standardise an economy's tables. Nothing is repaired or aggregated.

    source: a folder, zip, workbook or file; a list of those; names with DataFrames or files' bytes; or a pymrio system.
    mapping: roles for the publisher's labels and ranges, as a dict or a file. It wins over one among the inputs.
    factor_prices: such as {"labor": {"2012": 90.1, "2017": 100}, "capital": {...}}. They win over the price file.
    sheet: words from the name of the table to take the flows from, where there are several.
    year: the year of a lone table, or the only one to read of several.
    labor_share: labor's part of value added, between 0 and 1, for tables that have no row for labor.
    about: any of title, currency, unit and source. They win over what the files say.
    accept_guesses: go on with the roles that were guessed for unknown labels, rather than ask.

    Raises TableError. Its subclasses in ccge.reading.questions say what to pass next time.
    """
    year, about = "" if year is None else str(year).strip(), about or {}
    _check_options(year, labor_share, about)
    budget = Budget(limits)
    entries = gather(pymrio_system.frames(source) if isinstance(source, pymrio_system.System) else source, budget)
    found = _without_prose(catalog(entries))
    lists = {kind: entry.sheet() for kind, entry in found.others.items() if kind in _LISTS}
    listed = read_sectors(lists["sectors"]) if "sectors" in lists else None
    roles, areas, files = _mapping(lists.get("mapping"), mapping, budget)
    known = [] if listed is None else list(listed.index)
    given = Given(roles, known, budget, labor_share, (sheet or "").strip(), areas, by_label(entries), files)

    shelf = Shelf(found, given)
    nominal = read_years(shelf, year)
    real = _checked(found, nominal, given)
    sectors = sector_list(shelf, list(nominal.values()), listed)
    codes, latest = list(sectors.index), list(nominal.values())[-1]
    flows = {each: flows_frame(in_order(table, codes, latest.name), codes) for each, table in nominal.items()}
    extras = _extras(found, sectors.index, flows, latest, given)
    extras["kinds"] = read_kinds(lists["sectors"], codes, given.notes) if "sectors" in lists else None
    extras["concordance"] = read_concordance(lists["concordance"]) if "concordance" in lists else None
    doubts = confirmed([*nominal.values(), *real.values()], accept_guesses)
    prices, from_real = read_prices(found, flows, real, factor_prices, given)
    doubts += _doubts(found, nominal, flows, prices, from_real)
    if labor_share is not None and all(doubt.kind != "assumed-labor" for doubt in doubts):
        raise TableError(f"A labor share is given, but {latest.name} has its own row for labor. Leave the share out.")
    said = read_about(lists["about"]).model_dump(exclude_unset=True) if "about" in lists else {}
    said |= {key: text[:300] for key, value in about.items() if (text := text_of(str(value or "")))}
    described = describe(latest, shelf, len(flows) == 1, said)
    given.files.extend(each.record(kind) for kind, each in lists.items())
    given.notes.extend(_left_unsaid(shelf, nominal, described))
    reading = account(nominal, real, given, codes)
    return Tables(sectors, flows, prices, described, reading, doubts=tuple(dict.fromkeys(doubts)), **extras)


def _check_options(year: str, share: float | None, about: Mapping[str, str]) -> None:
    if year and not re.fullmatch(r"(19|20)[0-9]{2}", year):
        raise TableError(f"The year is '{excerpt(year)}'. Give four digits, such as 2017.")
    if share is not None and not (isinstance(share, int | float) and 0 < share < 1):
        raise TableError(f"The labor share is {excerpt(share)}. Give a number between 0 and 1, such as 0.55.")
    if unknown := [str(key) for key in about if key not in About.model_fields]:
        raise TableError(f"An economy has a title, a currency, a unit and a source, but no {listing(unknown)}.")


def _doubts(
    found: Catalog, nominal: Mapping[str, Flows], flows: Frames, prices: pd.DataFrame | None, from_real: bool
) -> list[Doubt]:
    """Those of each table, and those that comparing the years and their prices raises."""
    latest, titles = list(nominal.values())[-1], {year: table.grids[0].titles for year, table in nominal.items()}
    own = [x for table in nominal.values() for x in table.doubts if x.kind != "regional-trade" or table is latest]
    stated = {y: Stated(money_of(x), first_said(x, _PREVIOUS, "constant prices")) for y, x in titles.items()}
    file = None if prices is None else found.others.get("prices")
    basis = first_said([file.name, *loose_text(file.sheet, 4)] if file else [], _PREVIOUS, "percent changes")
    return own + doubts_about(flows, stated, prices, basis, from_real)


def _without_prose(found: Catalog) -> Catalog:
    """An office's sheet called "About" or "Sectors" is one of its notes, unless it reads as that kind of list."""
    for kind, reader in (("about", read_about), ("sectors", read_sectors), ("mapping", read_mapping)):
        if kind in found.others and found.is_offices(kind):
            try:
                reader(found.others[kind].sheet())
            except TableError:
                others = dict(found.others)
                found = replace(found, notes=[*found.notes, others.pop(kind)], others=others)
    return found


def _mapping(
    beside: Sheet | None, given: FilePath | Mapping[str, str] | None, budget: Budget
) -> tuple[dict[str, str], dict[str, Area], list[FileRead]]:
    """The roles and ranges that are given win over those among the inputs."""
    source = given if given is None or isinstance(given, Mapping) else only_sheet(given, "mapping", budget)
    (roles, areas), (users, marked) = read_mapping(beside or {}), read_mapping(source or {})
    roles = {key: role for key, role in roles.items() if key.partition(":")[2] not in users}
    return roles | users, areas | marked, [source.record("mapping")] if isinstance(source, Sheet) else []


def _checked(found: Catalog, nominal: Mapping[str, Flows], given: Given) -> dict[str, Flows]:
    """Stop at any fault in the flows, and read the constant-price tables of their years."""
    sound = [year for year, table in nominal.items() if table.sound]
    refuse_unsound(list(nominal.values()), given, f"Or choose one year, such as {sound[-1]}." if len(sound) > 1 else "")
    if len(nominal) == 1:
        return {}
    for table in nominal.values():
        table.make_room(list(nominal.values()))
    real = {year: read_real(e.sheet(), given, nominal[year]) for year, e in found.real.items() if year in nominal}
    refuse_unsound([*nominal.values(), *real.values()], given)
    return real


def _extras(found: Catalog, index: pd.Index, flows: Frames, latest: Flows, given: Given) -> dict[str, Any]:
    """The optional files, by their names in `Tables`. What only shares the name of one is passed over."""
    codes, extras = list(index), {"partners": pd.DataFrame(latest.partners, index)} if latest.partners else {}
    for kind, entry in (*found.others.items(), *found.optional.items()):
        if kind in ("partners", "households"):
            extras[kind] = read_by_sector(entry, kind, codes, given)
        elif kind in OPTIONAL:
            try:
                extras[kind] = read_by_sector(entry, kind, codes, given)
            except OtherListError as error:
                given.notes.append(f"No {kind} were read. {error}")
        elif kind == "world_prices" and len(flows) > 1:
            extras[kind] = read_world_prices(entry.sheet(), codes, flows, given)
        elif kind == "world_prices":
            given.notes.append("A single year needs no world prices, so they were not read.")
    return extras


def _left_unsaid(shelf: Shelf, nominal: Mapping[str, Flows], about: About) -> Iterator[str]:
    """Notes on the files that were not used, and on what no file says."""
    tried = [flows for choice in nominal.values() for flows in (choice, *choice.rivals)]
    used = {shelf.entry_of(grid).name for x in tried for grid in x.grids} | {file.name for file in shelf.given.files}
    if UNDATED in nominal:
        yield f"{nominal[UNDATED].name} names no year, so it is filed under {UNDATED}. Give the year."
    if unused := [entry.name for entry in shelf.catalog.unnamed if entry.name not in used]:
        yield f"Not used: {listing(unused)}."
    if unknown := [key for key in ("currency", "unit") if not getattr(about, key)]:
        yield f"The files don't state the {' or the '.join(unknown)}, so amounts are shown as they stand."
