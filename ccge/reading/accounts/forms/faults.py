"""Why a symmetric table can't be used, as far as its numbers and labels show."""

from collections.abc import Collection, Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.arithmetic.border import Entry, counted
from ccge.reading.accounts.arithmetic.guessing import beyond_output
from ccge.reading.accounts.comparison import out_of_balance, relative_gaps
from ccge.reading.accounts.flows import Flows
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.headers import no_header
from ccge.reading.blocks.lines import refuse_repeats
from ccge.reading.blocks.numbers import is_text
from ccge.reading.vocabulary.roles import IGNORE, INCOME_ROLES, usual_role
from ccge.tables.data import FACTORS, FINAL_DEMAND, IMPORTS, TOLERANCE
from ccge.tables.labels import fold, listing, loose


def refuse_misplaced(grid: Grid, rows: Sequence[Entry], columns: Sequence[Entry]) -> None:
    """Stop at a table without its header, at one that is transposed, and at a known line that is there twice."""
    strays = [name for row in rows for name in row.line.names]
    if 2 * len(strays) > len(grid.rows) and not any(row.by_user for row in rows) and not any(map(is_text, strays)):
        raise no_header(grid.name)  # Without its codes, a table can still have numbers in a row and a column.
    factors = [e.line.label for e in columns if not e.role and usual_role(e.line.names, "row") in FACTORS]
    demand = [e.line.label for e in rows if not e.role and usual_role(e.line.names, "column") in FINAL_DEMAND]
    if factors and demand and not counted(rows, *FACTORS):
        raise TableError(
            f"{grid.name} is transposed: it has {listing(factors, 2)} as columns and {listing(demand, 2)} as "
            "rows. Rows must sell and columns buy, so transpose it (in Excel: Paste Special, Transpose)."
        )
    for side in (rows, columns):
        known = [e.line for e in side if e.line.usual_role(e.axis) not in (None, IGNORE) and e.role != IGNORE]
        refuse_repeats(grid.name, known, lambda line: fold(" ".join([*line.texts, *line.headings])))


def refuse_chance(grid: Grid, rows: Sequence[Entry], columns: Sequence[Entry]) -> None:
    """Stop if final buyers seem to pay more income than the sectors do."""
    income, final = counted(rows, *INCOME_ROLES), [column.index for column in counted(columns)]
    if any(row.reason for row in income) and sum(abs(r.whole[final]).sum() - r.size for r in income) > 0:
        _refuse_repeated_codes(grid)
        raise no_header(grid.name)  # A few codes that happen to agree, amid a table that is no border of theirs.


def refuse_unmatched(grid: Grid, rows: Sequence[Entry], columns: Sequence[Entry], listed: Collection[str]) -> None:
    """Stop at a line that is plainly a sector, but has no partner on the other axis."""
    largest = sorted(counted(rows, *INCOME_ROLES), key=lambda row: -row.size)[:1]
    known, labor = {loose(code) for code in listed}, [row.index for row in counted(rows, "labor") or largest]
    for entry in (each for each in (*rows, *columns) if each.reason):
        line, is_column = entry.line, entry.axis == "column"
        _refuse_stray_cells(entry)
        if loose(line.label) in known or (is_column and entry.sign and entry.whole[labor].any()):
            _refuse_repeated_codes(grid)
            spare = [other.line.label for other in (rows if is_column else columns) if other.reason]
            raise TableError(
                f"{grid.name}, {line} is a sector with no matching {'row' if is_column else 'column'}"
                f"{f' (unmatched there: {listing(spare)})' if spare else ''}. "
                "Give every sector a row and a column, with the same code."
            )


def _refuse_stray_cells(entry: Entry) -> None:
    if entry.axis == "column" and not entry.line.names and 2 * np.count_nonzero(entry.whole) < len(entry.cells):
        raise TableError(
            f"{entry.grid.name}, {entry.grid.rows[np.flatnonzero(entry.whole)[0]]} has more cells than the header. "
            "Look in it for a stray delimiter, such as a thousands separator outside quotes."
        )


def _refuse_repeated_codes(grid: Grid) -> None:
    for lines, across in ((grid.rows, grid.columns), (grid.columns, grid.rows)):
        codes = {line.label for line in across if line.is_ordinary}
        refuse_repeats(grid.name, [line for line in lines if line.label in codes])


def imbalance(flows: Flows, rows: Sequence[Entry], columns: Sequence[Entry]) -> TableError | None:
    """Note the gaps, and refuse a table that doesn't balance."""
    grid, table, n = flows.grids[0], flows.values, len(flows.names)
    sales, output = table[:n].sum(axis=1), table[:, :n].sum(axis=0)
    cells = np.count_nonzero(table[:n], axis=1) + np.count_nonzero(table[:, :n], axis=0)
    flows.gaps, excess = relative_gaps(sales - output, output), out_of_balance(sales - output, output, grid.unit, cells)
    if not excess.any():
        return None
    worst, failing = int(excess.argmax()), int(np.count_nonzero(excess))
    share = f"{excess[worst]:.1%}" if excess[worst] < 10 else "over 1,000%"
    more = f", and {failing - 1:,} more of the {n:,} sectors are out of balance" if failing > 1 else ""
    return TableError(
        f"{grid.name} doesn't balance: {grid.rows[flows.body[0][worst]]} adds up to {sales[worst]:,.10g} but "
        f"{grid.columns[flows.body[1][worst]]} to {output[worst]:,.10g}. That is a gap of {share} of "
        f"output, where {TOLERANCE:.0%} is allowed{more}. {_remedy(table, sales - output, failing, rows, columns)}"
    )


def _remedy(table: Floats, gaps: Floats, failing: int, rows: Sequence[Entry], columns: Sequence[Entry]) -> str:
    n, small = len(gaps), np.abs(gaps).sum() / 20
    if np.abs(gaps + 2 * (table[:n, :n].sum(axis=0) - table[:n, :n].sum(axis=1))).sum() < small:
        return "It would if the flows between sectors were transposed: rows must sell and columns buy."
    for entry in counted([*rows, *columns]):
        if np.abs(gaps - entry.amounts).sum() < small:
            return f"It would without {entry.line}. If that is part of another line, map it to ignore."
    if failing <= 2:
        return "Look for a mistyped number in that row and column."
    have = {entry.role for entry in counted([*rows, *columns])}
    lacks = [f"row for {role}" for role in FACTORS if role not in have and "value added" not in have]
    lacks += ["column for imports"] * ("imports" not in have)
    return f"It has no {lacks[0]}." if lacks and gaps.sum() > 0 else "No choice of its other lines closes the gaps."


def implausible(flows: Flows) -> TableError | None:
    """Refuse a table that balances, but as no economy does."""
    table, n = flows.values, len(flows.names)
    if not (table[n:].any() and table[:, n : n + 2].any()):
        missing = "column for household or government" if table[n:].any() else "row for labor or capital"
        return TableError(f"{flows.name} has no numbers in a {missing}. Add them, or correct the mapping.")
    for row in beyond_output([entry for entry in flows.entries if entry.axis == "row"]):
        if row.reason and abs(row.cells.sum()) < 0.02 * row.size:
            return TableError(f"{flows.name} seems to have margins in {row.line}. Choose a table at basic prices.")
    if flows.guessed and (table[:, IMPORTS].sum() > 0 or table[:, n : n + 2].sum() < 0.05 * table[n:].sum()):
        return TableError(f"{flows.name} balances only with negative imports or next to no consumption.")
    return None
