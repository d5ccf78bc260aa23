"""Read an economy's tables as people have them: see docs/tables.md for the forms that are accepted."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from ccge.common.aliases import FilePath
from ccge.common.blas import one_blas_thread
from ccge.common.errors import TableError
from ccge.common.text import excerpt
from ccge.reading.accounts.by_sector import OtherListError, read_by_sector
from ccge.reading.accounts.choosing import Choice
from ccge.reading.accounts.description import names_elsewhere, stated_about
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.forms.symmetric import read_real
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.prices.deflators import FactorPrices
from ccge.reading.accounts.prices.price_file import read_world_prices
from ccge.reading.accounts.prices.reader import Prices, read_prices
from ccge.reading.accounts.report import account, confirmed, refuse_unsound
from ccge.reading.accounts.sectors import in_order, sector_list
from ccge.reading.accounts.years import Shelf, read_years
from ccge.reading.blocks.lists import (
    read_about,
    read_concordance,
    read_kinds,
    read_mapping,
    read_sectors,
)
from ccge.reading.files.catalog import Catalog, catalog, only_sheet
from ccge.reading.files.limits import COMMAND_LINE, Budget, Limits
from ccge.reading.files.sheet import Sheet
from ccge.reading.files.sources import Entry, Source, by_label, gather
from ccge.reading.publishers import conventions, pymrio_system
from ccge.reading.vocabulary.titles import first_said, money_of
from ccge.tables.data import FACTORS, UNDATED, About, Doubt, Tables, flows_frame
from ccge.tables.file_names import OPTIONAL
from ccge.tables.labels import listing, match, text_of
from ccge.tables.plausibility import Stated, doubts_about
from ccge.tables.provenance import Area, FileRead

_LISTS = ("mapping", "sectors", "about", "concordance")


@dataclass
class _Log:
    """The files that were used beside the flows, and what there is to say."""

    files: list[FileRead] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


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
    budget, log = Budget(limits), _Log()
    files = pymrio_system.frames(source) if isinstance(source, pymrio_system.System) else source
    found = _without_prose(catalog(entries := gather(files, budget)))
    lists = {kind: entry.sheet() for kind, entry in found.others.items() if kind in _LISTS}
    listed = read_sectors(lists["sectors"]) if "sectors" in lists else None
    roles, areas = _mapping(lists.get("mapping"), mapping, budget, log)
    known = [] if listed is None else list(listed.index)
    given = Given(roles, known, budget, _share(labor_share), (sheet or "").strip(), areas, by_label(entries))

    shelf = Shelf(found, given)
    choices = read_years(shelf, _year(year), conventions.usual_roles)
    nominal = {each: choice.flows for each, choice in choices.items()}
    real = _checked(found, nominal, given)
    sectors = _sectors(shelf, nominal, listed, log)
    codes, latest = list(sectors.index), list(nominal.values())[-1]
    flows = {each: flows_frame(in_order(table, codes, latest.name), codes) for each, table in nominal.items()}
    extras = _extras(found, flows, budget, log) | {"kinds": _kinds(lists.get("sectors"), codes, log)}

    if latest.partners:
        extras.setdefault("partners", pd.DataFrame(latest.partners, sectors.index))
    doubts = confirmed([*nominal.values(), *real.values()], accept_guesses)
    prices = read_prices(found, flows, real, factor_prices, given)
    doubts += _doubts(nominal, flows, prices)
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
        account(choices, real, given, codes, log.files, log.notes),
        read_concordance(lists["concordance"]) if "concordance" in lists else None,
        doubts=tuple(dict.fromkeys(doubts)),
        **extras,
    )


def _doubts(nominal: Mapping[str, Flows], flows: Mapping[str, pd.DataFrame], prices: Prices) -> list[Doubt]:
    latest, titles = list(nominal.values())[-1], {year: table.grids[0].titles for year, table in nominal.items()}
    own = [x for table in nominal.values() for x in table.doubts if x.kind != "regional-trade" or table is latest]
    stated = {
        y: Stated(money_of(x), first_said(x, "previous-year prices", "constant prices")) for y, x in titles.items()
    }
    basis = first_said(prices.titles, "previous-year prices", "percent changes")
    return own + doubts_about(flows, stated, prices.indices, basis, prices.from_real_tables)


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
    beside: Sheet | None, given: FilePath | Mapping[str, str] | None, budget: Budget, log: _Log
) -> tuple[dict[str, str], dict[str, Area]]:
    """The roles and ranges that are given win over those among the inputs."""
    source = given if given is None or isinstance(given, Mapping) else only_sheet(given, "mapping", budget)
    log.files += [source.record("mapping")] if isinstance(source, Sheet) else []
    (roles, areas), (users, marked) = read_mapping(beside or {}), read_mapping(source or {})
    return {key: role for key, role in roles.items() if key.partition(":")[2] not in users} | users, areas | marked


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
    refuse_unsound(list(nominal.values()), given, f"Or choose one year, such as {sound[-1]}." if len(sound) > 1 else "")
    if len(nominal) == 1:
        return {}
    for table in nominal.values():
        table.make_room(list(nominal.values()))
    real = {year: read_real(e.sheet(), given, nominal[year]) for year, e in found.real.items() if year in nominal}
    refuse_unsound([*nominal.values(), *real.values()], given)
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


def _extras(found: Catalog, flows: Mapping[str, pd.DataFrame], budget: Budget, log: _Log) -> dict[str, Any]:
    """The optional files, by their names in `Tables`. What only shares the name of one is passed over."""
    codes, extras = list(next(iter(flows.values())).index[: -len(FACTORS)]), dict[str, Any]()
    for kind, entry in (*found.others.items(), *found.optional.items()):
        try:
            if kind in ("partners", "households", *OPTIONAL):
                extras[kind], file, notes = read_by_sector(entry, kind, codes, budget)
            elif kind == "world_prices" and len(flows) > 1:
                extras[kind], file, notes = read_world_prices(entry.sheet(), flows, budget)
            else:
                log.notes += ["A single year needs no world prices, so they were not read."] * (kind == "world_prices")
                continue
            log.files.append(file)
            log.notes += notes
        except OtherListError as error:
            if kind not in OPTIONAL:
                raise
            log.notes.append(f"No {kind} were read. {error}")
    return extras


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
