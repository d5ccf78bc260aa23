"""Read a world: a folder of tables for each country, and the trade between them. See docs/world.md."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.blocks.keyed import Fields, Keyed, read_keyed
from ccge.reading.blocks.lists import read_about
from ccge.reading.files.limits import COMMAND_LINE, Budget, Limits
from ccge.reading.files.sources import Source, files_in, gather, stem_of
from ccge.reading.read import read_tables
from ccge.tables.data import About, Tables
from ccge.tables.labels import fold, listing, match, quoted
from ccge.tables.world import WorldTables, common_sectors, linked

Files = Mapping[PurePosixPath, bytes]
_MARKS = ("trade", "countries")
_COUNTRIES: Fields = {"code": ["^code$", "code|^iso"], "bloc": ["^block?$"], "name": ["^name$", "name|^country$"]}
_PAIRS: Fields = {"exporter": ["^exporter$", "^(origin|from)$"], "importer": ["^importer$", "^(destination|to)$"]}


def is_world(source: Source) -> bool:
    """Whether this is a folder or a zip that is laid out as a world, even if it lacks a part."""
    try:
        files = files_in(source, _MARKS, Budget(COMMAND_LINE))
    except TableError:
        return False
    top = [stem_of(path) for path in files if len(path.parts) == 1]
    has_folders = any(len(path.parts) > 1 and stem_of(path).startswith("flows") for path in files)
    signs = len(set(top) & set(_MARKS)) + has_folders
    return signs > 1 and not any(stem.startswith("flows") for stem in top)


def read_world(source: Source, *, year: str | int | None = None, limits: Limits = COMMAND_LINE) -> WorldTables:
    """Read and check a world's folder, or a zip of it. `year` chooses among several; the latest is the default."""
    budget = Budget(limits)
    files = {path: load() for path, load in files_in(source, _MARKS, budget).items() if len(path.parts) < 3}
    listed = _list(files, "countries", _COUNTRIES, ["code"], budget)
    countries = _countries(listed)
    shared = {name: data for kind in ("sectors", "elasticities", "mapping") for name, data in _top(files, kind).items()}
    read = partial(read_tables, year=year, limits=limits)
    tables = {code: _country(code, listed.sheet.name, files, shared, read) for code in countries.index}
    sectors = common_sectors(tables)
    pairs = _list(files, "trade", _PAIRS, list(_PAIRS), budget)
    trade, tariffs = _by_pair(pairs, countries, sectors, budget), None
    if _top(files, "tariffs"):
        tariffs = _by_pair(_list(files, "tariffs", _PAIRS, list(_PAIRS), budget), countries, sectors, budget) / 100
    stated = [read_about(entry.sheet()) for entry in gather(_top(files, "about"), budget)[:1]]
    return linked(WorldTables(countries, tables, trade, tariffs, stated[0] if stated else About()), pairs.sheet.name)


def _top(files: Files, kind: str) -> dict[str, bytes]:
    """The file of this kind beside the countries' folders, if there is one."""
    found = {path.name: data for path, data in files.items() if len(path.parts) == 1 and stem_of(path) == kind}
    if len(found) > 1:
        raise TableError(f"{listing(found)} could each be the world's {kind}. Keep one.")
    return found


def _list(files: Files, kind: str, fields: Fields, needed: list[str], budget: Budget) -> Keyed:
    entries = gather(_top(files, kind), budget)
    if not entries:
        raise TableError(f"The world has no {kind}.csv. Put it beside the countries' folders.")
    found = next(filter(None, (read_keyed(entry.sheet(), fields, needed) for entry in entries)), None)
    if found is None or not found.rows:
        raise TableError(f"{entries[0].name} has no rows under the headings {' and '.join(needed)}. Add them.")
    return found


def _countries(listed: Keyed) -> pd.DataFrame:
    rows = {number: [listed.text(number, field) for field in ("code", "name", "bloc")] for number in listed.rows}
    codes, blocs = {fold(code) for code, _, _ in rows.values()}, dict[str, str]()
    for number, (code, _, bloc) in rows.items():
        place = f"{listed.sheet.name}, row {number}"
        if not code or "/" in code + bloc or "all" in (fold(code), fold(bloc)):
            raise TableError(f'{place}: a country needs a code. Neither it nor a bloc may be "all" or hold a "/".')
        if fold(bloc) in codes:
            raise TableError(f"{place}: the bloc {quoted(bloc)} is also a country's code. Rename the bloc.")
        blocs.setdefault(fold(bloc), bloc)
    listed.refuse_repeats([code for code, _, _ in rows.values()], "Give each country one row.")
    if len(rows) < 2:
        raise TableError(f"{listed.sheet.name} lists one country, and a world needs two or more.")
    table = [(code, name or code, blocs[fold(bloc)]) for code, name, bloc in rows.values()]
    return pd.DataFrame(table, columns=["code", "name", "bloc"]).set_index("code")


def _country(code: str, listed_in: str, files: Files, shared: dict[str, bytes], read: Callable[..., Tables]) -> Tables:
    """Its tables, with the shared lists in place of any of its own."""
    own = {path: data for path, data in files.items() if fold(str(path.parent)) == fold(code)}
    if not own:
        raise TableError(f"{listed_in} lists {quoted(code)}, but no folder of that name holds tables. Add it.")
    if stray := [str(path) for path in own if stem_of(path) == "elasticities"]:
        raise TableError(f"{stray[0]}: all countries share one list of elasticities. Put it beside {listed_in}.")
    kinds = {stem_of(name) for name in shared}
    return read({str(path): data for path, data in own.items() if stem_of(path) not in kinds} | shared)


def _by_pair(listed: Keyed, countries: pd.DataFrame, sectors: list[str], budget: Budget) -> Floats:
    """(exporter, importer, sector). Countries may go by their names."""
    name, n = listed.sheet.name, len(countries)
    budget.hold(name, n * n * len(sectors))
    columns = match(sectors, ["" if k in listed.columns.values() else text for k, text in enumerate(listed.header)])
    if missing := [code for k, code in enumerate(sectors) if k not in columns]:
        raise TableError(f"{name} needs one column, and only one, for {listing(missing)}. Fill it with 0 if need be.")
    known = {fold(text): k for texts in (countries["name"], countries.index) for k, text in enumerate(texts)}
    for number in listed.rows:
        for side in _PAIRS:
            if fold(text := listed.text(number, side)) not in known:
                raise TableError(f"{name}, row {number}: the {side} {quoted(text)} is not in the list of countries.")
    sellers, buyers = (np.array([known[fold(listed.text(row, side))] for row in listed.rows]) for side in _PAIRS)
    pairs = [f"{countries.index[o]} to {countries.index[d]}" for o, d in zip(sellers, buyers, strict=True)]
    listed.refuse_repeats(pairs, "Give each pair one row.")
    grid = listed.numbers(list(columns.values()), budget)
    values = grid.numbers
    for i, j in np.argwhere((values < 0) | ((sellers == buyers)[:, None] & (values > 0))):
        fault = "is negative" if values[i, j] < 0 else "is a country's trade with itself"
        raise TableError(f"{grid.cell(i, j)}, from {pairs[i]}, {fault}. Correct it, or give 0.")
    table = np.zeros((n, n, len(sectors)))
    table[sellers, buyers] = values
    return table
