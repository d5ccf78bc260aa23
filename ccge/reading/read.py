"""Read an economy's tables as people have them: see docs/tables.md for the forms that are accepted."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ccge.common.aliases import FilePath
from ccge.common.errors import TableError
from ccge.reading.accounts.assembly import Flows
from ccge.reading.accounts.balance import TOLERANCE
from ccge.reading.accounts.deflators import FactorPrices, complete_sector_prices, deflators, factor_rows
from ccge.reading.accounts.flows import read_flows, read_real
from ccge.reading.accounts.price_file import read_price_file, read_world_prices
from ccge.reading.accounts.sectors import in_order, positions, sector_list
from ccge.reading.accounts.shares import read_shares
from ccge.reading.blocks.grid import Line
from ccge.reading.blocks.lists import checked_mapping, read_about, read_concordance, read_mapping, read_sectors
from ccge.reading.files.catalog import Catalog, catalog, only_sheet
from ccge.reading.files.limits import COMMAND_LINE, Budget, Limits
from ccge.reading.files.sources import Source, gather
from ccge.reading.questions import UnmappedLabelsError
from ccge.reading.vocabulary import COLUMN_ROLES, ROW_ROLES
from ccge.tables.data import FACTORS, About, Tables, flows_frame
from ccge.tables.labels import quoted
from ccge.tables.provenance import Balance, FileRead, Reading

_LISTS = ("mapping", "sectors", "about", "concordance")


def read_tables(
    source: Source,
    *,
    mapping: FilePath | Mapping[str, str] | None = None,
    factor_prices: FactorPrices | None = None,
    limits: Limits = COMMAND_LINE,
) -> Tables:
    """Read, check and standardise an economy's tables. Nothing is repaired or aggregated.

    source: a folder, zip, workbook or file of flows; a list of those; or names with DataFrames or files' bytes.
    mapping: roles for the publisher's labels, as a dict or a file. It wins over a mapping among the inputs.
    factor_prices: such as {"labor": {"2012": 90.1, "2017": 100}, "capital": {...}}. They win over the price file.

    Raises TableError. Its subclasses UnmappedLabelsError and MissingFactorPricesError say what to pass next time.
    """
    budget = Budget(limits)
    found = catalog(gather(source, budget))
    lists = {kind: entry.sheet() for kind, entry in found.others.items() if kind in _LISTS}
    files = [sheet.record(kind) for kind, sheet in lists.items()]
    roles = read_mapping(lists["mapping"]) if "mapping" in lists else {}
    if isinstance(mapping, Mapping):
        roles |= checked_mapping(mapping)
    elif mapping is not None:
        sheet = only_sheet(mapping, "mapping", budget)
        roles |= read_mapping(sheet)
        files.append(sheet.record("mapping"))
    listed = read_sectors(lists["sectors"]) if "sectors" in lists else None

    known = [] if listed is None else list(listed.index)
    nominal = {year: read_flows(entry.sheet(), roles, known, budget) for year, entry in found.flows.items()}
    _check(list(nominal.values()))
    real = _real_tables(found, nominal, roles, budget)
    sectors, notes = sector_list(list(nominal.values()), listed, lists["sectors"].name if "sectors" in lists else "")
    codes, base = list(sectors.index), list(found.flows.values())[-1].name
    flows = {year: flows_frame(in_order(table, codes, base), codes) for year, table in nominal.items()}
    prices, price_files, price_notes = _prices(found, flows, real, roles, factor_prices, budget)
    extras, extra_files, extra_notes = _extras(found, flows, budget)

    files, notes = [*price_files, *extra_files, *files], [*found.notes, *notes, *price_notes, *extra_notes]
    reading = _reading(nominal, real, codes, files, notes)
    about = read_about(lists["about"]) if "about" in lists else About()
    concordance = read_concordance(lists["concordance"]) if "concordance" in lists else None
    return Tables(sectors, flows, prices, about, reading, concordance, **extras)


def _extras(
    found: Catalog, flows: Mapping[str, pd.DataFrame], budget: Budget
) -> tuple[dict[str, pd.DataFrame], list[FileRead], list[str]]:
    """Partners, household groups and world prices, by their names in `Tables`."""
    codes = list(next(iter(flows.values())).index[: -len(FACTORS)])
    frames, files, notes = {}, [], []
    for kind, entry in found.others.items():
        if kind in ("partners", "households"):
            frames[kind], file, said = read_shares(entry.sheet(), kind, codes, budget)
        elif kind == "world_prices" and len(flows) > 1:
            frames[kind], file, said = read_world_prices(entry.sheet(), flows, budget)
        else:
            notes += ["A single year needs no world prices, so they were not read."] * (kind == "world_prices")
            continue
        files.append(file)
        notes += said
    return frames, files, notes


def _check(tables: Sequence[Flows]) -> None:
    """Ask about the unknown labels of all years at once. Until they are known, the balance means nothing."""
    unmapped = {(entry.axis, entry.label): entry for table in tables for entry in table.unmapped}
    if unmapped:
        first = next(table.file.name for table in tables if table.unmapped)
        shown = [
            f"{entry.axis} {quoted(entry.label)}" + (f" ({entry.name[:80]})" if entry.name else "")
            for entry in list(unmapped.values())[:8]
        ]
        more = f" and {len(unmapped) - 8} more" if len(unmapped) > 8 else ""
        raise UnmappedLabelsError(
            f"{first}: the role of {', '.join(shown)}{more} is not known. Give each a line in mapping.csv, under the "
            f"headings label and role: for a row {', '.join(ROW_ROLES)}; for a column {', '.join(COLUMN_ROLES)}. "
            "If it is a sector, give it a row and a column with the same code.",
            list(unmapped.values()),
            list(dict.fromkeys(entry for table in tables for entry in table.labels)),
        )
    for table in tables:
        if table.fault:
            raise table.fault


def _real_tables(
    found: Catalog, nominal: Mapping[str, Flows], roles: Mapping[str, str], budget: Budget
) -> dict[str, Flows]:
    """The constant-price tables of the years that have flows."""
    if len(nominal) == 1:
        return {}
    real = {y: read_real(e.sheet(), roles, nominal[y], budget) for y, e in found.real.items() if y in nominal}
    _check([*nominal.values(), *real.values()])
    return real


def _prices(
    found: Catalog,
    flows: Mapping[str, pd.DataFrame],
    real: Mapping[str, Flows],
    roles: Mapping[str, str],
    typed: FactorPrices | None,
    budget: Budget,
) -> tuple[pd.DataFrame | None, list[FileRead], list[str]]:
    """The prices of the years that have them, with the file that was read and notes."""
    entry, years = found.others.get("prices"), list(flows)
    if len(years) == 1:
        return None, [], ["A single year needs no prices, so they were not read."] * bool(entry or found.real)
    if entry is None and not found.real:
        return None, [], ["There are no prices, so only one year at a time can be estimated. Add prices.csv for more."]
    codes = list(flows[years[0]].index[: -len(FACTORS)])
    given, files, notes = pd.DataFrame(), [], []
    rows: Mapping[str, Line] = {}
    if entry:
        given, file, rows = read_price_file(entry.sheet(), codes, years, roles, budget)
        files.append(file)
    output = pd.DataFrame({year: table.to_numpy()[:, : len(codes)].sum(axis=0) for year, table in flows.items()}, codes)
    if entry and (not found.real or given.reindex(codes).notna().any(axis=None)):
        name, indices = entry.name, given.reindex(codes).dropna(axis=1, how="all")
        remedy = f"Give {name} a row for each sector's code and a column for each year."
        notes += [f"The constant-price tables were not used, as {name} has the sectors' prices."] * bool(found.real)
    else:
        name, indices = "The constant-price tables", pd.DataFrame(index=codes)
        for year, table in real.items():
            ordered = in_order(table, codes, found.flows[year].name)
            indices[year] = deflators(table.file.name, codes, flows[year].to_numpy(), ordered)
        output = output.where(indices.notna(), 0)
        remedy = "Add a real_YEAR table for each. For the year whose prices they are in, that is a copy of its flows."
        notes.append("Each sector's price is its output at current prices over its output at constant prices.")
    priced = list(indices.columns)
    unpriced = ", ".join(year for year in years if year not in priced)
    if len(priced) < 2:
        raise TableError(f"The sectors' prices are missing for {unpriced}. {remedy}")
    notes += [f"There are no prices for {unpriced}, so it can't be compared with other years. {remedy}"] * bool(
        unpriced
    )
    indices, filled = complete_sector_prices(indices, output[priced], name, rows)
    return pd.concat([indices, factor_rows(given, typed, priced)]), files, notes + filled


def _reading(
    nominal: Mapping[str, Flows], real: Mapping[str, Flows], codes: list[str], files: list[FileRead], notes: list[str]
) -> Reading:
    tables = {f"flows {year}": table for year, table in nominal.items()}
    tables |= {f"flows {year} at constant prices": table for year, table in real.items()}
    balance = [
        Balance(
            year=year, worst_gap=float(table.gaps.max()), sector=codes[table.gaps[positions(table, codes, "")].argmax()]
        )
        for year, table in nominal.items()
    ]
    excused = [
        f"In {entry.year} the row and column of {quoted(entry.sector)} differ by {entry.worst_gap:.1%} of its output. "
        "It is so small that rounding explains this."
        for entry in balance
        if entry.worst_gap > TOLERANCE * (1 + 1e-9)
    ]
    return Reading(
        files=(*(table.file.model_copy(update={"taken_as": kind}) for kind, table in tables.items()), *files),
        labels=tuple(dict.fromkeys(entry for table in tables.values() for entry in table.labels)),
        totals=tuple(total for table in tables.values() for total in table.totals),
        notes=(*(note for table in nominal.values() for note in table.notes), *notes, *excused),
        balance=tuple(balance),
    )
