"""Read an economy's tables as people have them: see docs/tables.md for the forms that are accepted."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from ccge.common.aliases import FilePath
from ccge.common.errors import TableError
from ccge.common.text import excerpt
from ccge.reading.accounts.by_sector import OtherListError, read_by_sector
from ccge.reading.accounts.choosing import Choice
from ccge.reading.accounts.description import names_elsewhere, stated_about
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.prices.deflators import FactorPrices
from ccge.reading.accounts.prices.plausibility import doubts_about
from ccge.reading.accounts.prices.price_file import read_world_prices
from ccge.reading.accounts.prices.reader import read_prices
from ccge.reading.accounts.report import account, refuse_unsound
from ccge.reading.accounts.sectors import in_order, sector_list
from ccge.reading.accounts.symmetric.reader import read_real
from ccge.reading.accounts.years import Shelf, read_years
from ccge.reading.blocks.lists import (
    checked_mapping,
    read_about,
    read_concordance,
    read_kinds,
    read_mapping,
    read_sectors,
)
from ccge.reading.files.catalog import UNDATED, Catalog, catalog, is_called_flows, only_sheet
from ccge.reading.files.limits import COMMAND_LINE, Budget, Limits
from ccge.reading.files.sheet import Sheet
from ccge.reading.files.sources import Entry, Source, gather
from ccge.reading.publishers import conventions, pymrio_system
from ccge.tables.data import FACTORS, About, Tables, flows_frame
from ccge.tables.labels import listing, match, text_of
from ccge.tables.provenance import FileRead

_LISTS = ("mapping", "sectors", "about", "concordance")


@dataclass
class _Log:
    """The files that were used beside the flows, and what there is to say."""

    files: list[FileRead] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_tables(
    source: Source | pymrio_system.System,
    *,
    mapping: FilePath | Mapping[str, str] | None = None,
    factor_prices: FactorPrices | None = None,
    sheet: str | None = None,
    year: str | int | None = None,
    labor_share: float | None = None,
    about: Mapping[str, str] | None = None,
    limits: Limits = COMMAND_LINE,
) -> Tables:
    """Read, check and standardise an economy's tables. Nothing is repaired or aggregated.

    source: a folder, zip, workbook or file; a list of those; names with DataFrames or files' bytes; or a pymrio system.
    mapping: roles for the publisher's labels, as a dict or a file. It wins over a mapping among the inputs.
    factor_prices: such as {"labor": {"2012": 90.1, "2017": 100}, "capital": {...}}. They win over the price file.
    sheet: words from the name of the table to take the flows from, where there are several.
    year: the year of a lone table, or the only one to read of several.
    labor_share: labor's part of value added, between 0 and 1, for tables that have no row for labor.
    about: any of title, currency, unit and source. They win over what the files say.

    Raises TableError. Its subclasses in ccge.reading.questions say what to pass next time.
    """
    budget, log = Budget(limits), _Log()
    files = pymrio_system.frames(source) if isinstance(source, pymrio_system.System) else source
    found = _without_prose(catalog(gather(files, budget)))
    lists = {kind: entry.sheet() for kind, entry in found.others.items() if kind in _LISTS}
    roles = read_mapping(lists["mapping"]) if "mapping" in lists else {}
    users = _users_mapping(mapping, budget, log)
    roles = {key: role for key, role in roles.items() if key.partition(":")[2] not in users} | users
    listed = read_sectors(lists["sectors"]) if "sectors" in lists else None
    given = Given(
        roles, [] if listed is None else list(listed.index), budget, _share(labor_share), (sheet or "").strip()
    )

    shelf = Shelf(found, given)
    choices = read_years(shelf, _year(year), conventions.usual_roles)
    nominal = {each: choice.flows for each, choice in choices.items()}
    real = _checked(found, nominal, given)
    sectors = _sectors(shelf, nominal, listed, log)
    codes, latest = list(sectors.index), list(nominal.values())[-1]
    flows = {each: flows_frame(in_order(table, codes, latest.name), codes) for each, table in nominal.items()}
    prices = read_prices(found, flows, real, factor_prices, given)
    extras = _extras(found, flows, budget, log) | _optional(found, codes, budget, log)
    kinds = _kinds(lists.get("sectors"), codes, log)

    titles = {each: table.grids[0].titles for each, table in nominal.items()}
    doubts = [doubt for table in nominal.values() for doubt in table.doubts]
    doubts += doubts_about(flows, titles, prices.indices, prices.titles, prices.from_real_tables)
    if labor_share is not None and all(doubt.kind != "assumed-labor" for doubt in doubts):
        raise TableError(f"A labor share is given, but {latest.name} has its own row for labor. Leave the share out.")
    listed_about = read_about(lists["about"]).model_dump(exclude_unset=True) if "about" in lists else {}
    described = _about(latest, shelf, len(flows) == 1, listed_about | _users_about(about))
    log.files += [*prices.files, *(each.record(kind) for kind, each in lists.items())]
    log.notes += prices.notes + _left_unsaid(shelf, choices, log, described)
    return Tables(
        sectors,
        flows,
        prices.indices,
        described,
        account(choices, real, codes, log.files, log.notes),
        read_concordance(lists["concordance"]) if "concordance" in lists else None,
        partners=extras.get("partners"),
        households=extras.get("households"),
        world_prices=extras.get("world_prices"),
        doubts=tuple(dict.fromkeys(doubts)),
        jobs=extras["jobs"]["jobs"] if "jobs" in extras else None,
        regions=extras.get("regions"),
        elasticities=extras.get("elasticities"),
        kinds=kinds,
    )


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


def _users_mapping(mapping: FilePath | Mapping[str, str] | None, budget: Budget, log: _Log) -> dict[str, str]:
    if mapping is None or isinstance(mapping, Mapping):
        return checked_mapping(mapping or {})
    sheet = only_sheet(mapping, "mapping", budget)
    log.files.append(sheet.record("mapping"))
    return read_mapping(sheet)


def _users_about(about: Mapping[str, str] | None) -> dict[str, str]:
    if unknown := [str(key) for key in about or {} if key not in About.model_fields]:
        raise TableError(f"An economy has a title, a currency, a unit and a source, but no {listing(unknown)}.")
    return {key: text[:300] for key, value in (about or {}).items() if (text := text_of(str(value or "")))}


def _share(share: float | None) -> float | None:
    if share is not None and not (isinstance(share, int | float) and 0 < share < 1):
        raise TableError(f"The labor share is {excerpt(share)}. Give a number between 0 and 1, such as 0.55.")
    return share


def _year(year: str | int | None) -> str:
    text = "" if year is None else str(year).strip()
    if text and not re.fullmatch(r"(19|20)[0-9]{2}", text):
        raise TableError(f"The year is '{excerpt(text)}'. Give four digits, such as 2017.")
    return text


def _checked(found: Catalog, nominal: Mapping[str, Flows], given: Given) -> dict[str, Flows]:
    """Stop at any fault in the flows, and read the constant-price tables of their years."""
    sound = [year for year, table in nominal.items() if table.sound]
    refuse_unsound(list(nominal.values()), f"Or choose one year, such as {sound[-1]}." if len(sound) > 1 else "")
    if len(nominal) == 1:
        return {}
    for table in nominal.values():
        table.make_room(list(nominal.values()))
    real = {year: read_real(e.sheet(), given, nominal[year]) for year, e in found.real.items() if year in nominal}
    refuse_unsound([*nominal.values(), *real.values()])
    return real


def _sectors(shelf: Shelf, nominal: Mapping[str, Flows], listed: pd.DataFrame | None, log: _Log) -> pd.DataFrame:
    latest, catalog = list(nominal.values())[-1], shelf.catalog
    if listed is None and not any(latest.names):
        used = {shelf.entry_of(table.grids[0]) for table in nominal.values()}
        names, entry = names_elsewhere(latest.codes, [entry for entry in catalog.beside if entry not in used])
        if entry:
            latest.names = names
            log.files.append(entry.sheet().record("sectors' names"))
    sectors, notes = sector_list(
        list(nominal.values()), listed, "" if listed is None else catalog.others["sectors"].name
    )
    log.notes += notes
    return sectors if listed is not None else conventions.classified(sectors, latest.grids)


def _extras(found: Catalog, flows: Mapping[str, pd.DataFrame], budget: Budget, log: _Log) -> dict[str, pd.DataFrame]:
    """Partners, household groups and world prices, by their names in `Tables`."""
    codes = list(next(iter(flows.values())).index[: -len(FACTORS)])
    frames = {}
    for kind, entry in found.others.items():
        if kind in ("partners", "households"):
            frames[kind], file, notes = read_by_sector(entry.sheet(), kind, codes, budget)
        elif kind == "world_prices" and len(flows) > 1:
            frames[kind], file, notes = read_world_prices(entry.sheet(), flows, budget)
        else:
            log.notes += ["A single year needs no world prices, so they were not read."] * (kind == "world_prices")
            continue
        log.files.append(file)
        log.notes += notes
    return frames


def _optional(found: Catalog, codes: list[str], budget: Budget, log: _Log) -> dict[str, pd.DataFrame]:
    """Jobs, regions and elasticities. What only shares such a name is passed over, and so is an office's own sheet."""
    frames: dict[str, pd.DataFrame] = {}
    for entry, kind in found.optional.items():
        beside = [other for other in found.flows if other.path == entry.path and other is not entry]
        if kind in frames or (beside and entry.title != kind and not any(map(is_called_flows, beside))):
            continue
        try:
            is_empty = next(entry.sheet().filled_rows(), None) is None
        except TableError:
            continue
        try:
            if not is_empty:
                frames[kind], file, notes = read_by_sector(entry.sheet(), kind, codes, budget)
                log.files.append(file)
                log.notes += notes
        except OtherListError as error:
            log.notes.append(f"No {kind} were read. {error}")
    return frames


def _kinds(sheet: Sheet | None, codes: list[str], log: _Log) -> pd.Series | None:
    kinds, notes = read_kinds(sheet) if sheet else ({}, [])
    log.notes += notes
    listed = list(kinds)
    found = {codes[k]: kinds[listed[position]] for k, position in match(codes, listed).items()}
    return pd.Series(found, name="kind").rename_axis("code") if found else None


def _about(latest: Flows, shelf: Shelf, dated: bool, given: Mapping[str, str]) -> About:
    """What the user gives wins over the titles, and those over what is known of the publisher."""
    if {"title", "currency", "unit"} <= given.keys():
        return About(**given)
    return About(**conventions.usual_about(latest.grids, stated_about(latest, shelf, dated)) | dict(given))


def _left_unsaid(shelf: Shelf, choices: Mapping[str, Choice], log: _Log, about: About) -> list[str]:
    """Notes on the files that were not used, and on what no file says."""
    tried = [flows for choice in choices.values() for flows in (choice.flows, *choice.rivals)]
    used: set[Entry] = {shelf.entry_of(grid) for flows in tried for grid in flows.grids}
    names = {file.name for file in log.files}
    notes = []
    if UNDATED in choices:
        notes.append(f"{choices[UNDATED].flows.name} names no year, so it is filed under {UNDATED}. Give the year.")
    if unused := [e.name for e in shelf.catalog.unnamed if e not in used and e.name not in names]:
        notes.append(f"Not used: {listing(unused)}.")
    if unknown := [key for key in ("currency", "unit") if not getattr(about, key)]:
        notes.append(f"The files don't state the {' or the '.join(unknown)}, so amounts are shown as they stand.")
    return notes
