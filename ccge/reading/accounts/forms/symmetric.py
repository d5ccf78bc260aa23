"""Reading one symmetric table of flows, at current or at constant prices."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.arithmetic.bodies import Pairs, sector_totals, symmetric_bodies
from ccge.reading.accounts.arithmetic.border import Entry, border, counted, refuse_text, settle, within_value_added
from ccge.reading.accounts.arithmetic.guessing import beyond_output, guess_roles
from ccge.reading.accounts.comparison import compared, compared_imports, out_of_balance, outputs
from ccge.reading.accounts.flows import TOTAL_FLOWS, Flows, attempt
from ccge.reading.accounts.forms import faults
from ccge.reading.accounts.forms.assembly import note_inland_trade, revalue, settle_labor, uses_of
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.imports import add_imported_inputs
from ccge.reading.blocks.grid import Grid, read_grid
from ccge.reading.blocks.headers import find_square, no_header, survey
from ccge.reading.blocks.lines import pair_lines, refuse_repeats
from ccge.reading.files.sheet import Sheet
from ccge.reading.vocabulary import roles
from ccge.reading.vocabulary.titles import says
from ccge.tables.data import FACTORS, FINAL_DEMAND, HOUSEHOLD, IMPORTS, Doubt
from ccge.tables.labels import code_alone, listing, loose, match, quoted


def read_symmetric(grid: Grid, others: Sequence[Grid], given: Given) -> Flows:
    """The first body that balances, or else the one that comes closest. `others` may hold the table's imports."""
    tried: list[Flows] = []
    bodies: list[Pairs] = []
    for pairs in symmetric_bodies(grid, given):
        if pairs and pairs not in bodies:
            bodies.append(pairs)
            tried.append(attempt(grid, _read, grid, pairs, others, given))
            if tried[-1].fault is None:
                return tried[-1]
    by_place = not grid.marked and not any(loose(one) == loose(other) for x in tried for one, other in x.spellings)
    if not tried or (by_place and any(len(x.gaps) for x in tried) and min(flows.misfit for flows in tried) > 0.5):
        raise no_header(grid.name)
    return min(tried, key=lambda flows: min(flows.misfit, 0.5)) if len(tried[0].gaps) or by_place else tried[0]


def _read(grid: Grid, pairs: Pairs, others: Sequence[Grid], given: Given) -> Flows:
    body, rows, columns = _balanced(grid, pairs, given)
    n = len(body)
    if n > given.budget.limits.sectors:
        raise given.budget.limits.too_large(grid.name, f"has {n:,} sectors")
    faults.refuse_misplaced(grid, rows, columns)
    refuse_repeats(grid.name, [grid.rows[row] for row in body])
    flows = _begun(grid, body)
    table = _assemble(flows, rows, columns)
    faults.refuse_chance(grid, rows, columns)
    faults.refuse_unmatched(grid, rows, columns, given.listed)
    inputs = _imported_inputs(table, rows, columns)
    _add_imports_by_product(flows, [row for row in counted(rows, *roles.IMPORT_ROLES) if row not in inputs], rows)
    flows.kind = add_imported_inputs(flows, table[:n], inputs, columns, others) or TOTAL_FLOWS
    flows.fault = faults.imbalance(flows, rows, columns) or faults.implausible(flows)
    if flows.fault is None:
        _compare(flows, rows, columns)
        settle_labor(flows, rows, given.labor_share)
        note_inland_trade(flows)
        flows.doubts += _imports_as_capital(rows)
        # Some offices print a millionth for 0. A sector of such dust, which pays no income, has no output.
        output = np.abs(table[:, :n]).sum(axis=0)
        table[:, np.flatnonzero((output < 1e-10 * output.sum()) & (table[n:, :n] <= 0).all(axis=0))] = 0
    return flows


def _balanced(grid: Grid, pairs: Pairs, given: Given) -> tuple[Pairs, list[Entry], list[Entry]]:
    """The sectors, and the lines around them. A code that looks like a total stays if the balance needs it."""
    suspects = sector_totals(grid, pairs)
    while True:
        body = {row: column for row, column in pairs.items() if row not in suspects}
        if not body:
            raise no_header(grid.name)
        rows, columns, left = _settled(grid, body, {row: pairs[row] for row in suspects}, suspects, given)
        needed = [row for row in suspects if _is_sector(grid, body, (row, pairs[row]), suspects[row], left, given)]
        needed += [entry.index for entry in counted(rows) if entry.index in suspects]
        if not needed:
            return body, rows, columns
        suspects = {row: parts for row, parts in suspects.items() if row not in needed}


def _settled(
    grid: Grid, body: Pairs, aside: Pairs, parts: dict[int, list[int]], given: Given
) -> tuple[list[Entry], list[Entry], Floats]:
    down, across = list(body), list(body.values())
    subtotals = {row: column for row, column in aside.items() if 0 < len(parts[row]) < len(body)}
    rows = border(grid, "row", (down, across), given.mapping, subtotals.keys())
    columns = border(grid, "column", (down, across), given.mapping, subtotals.values())
    sales = (grid.numbers @ np.isin(range(len(grid.columns)), across))[down]
    costs = (np.isin(range(len(grid.rows)), down) @ grid.numbers)[across]
    imports = [[entry for entry in side if entry.role in roles.IMPORT_ROLES and entry.size] for side in (rows, columns)]
    has_surplus = any(roles.is_surplus(row.line.texts) for row in rows if row.role and row.size)
    optional = [*imports[0], *imports[1]] * all(imports) + within_value_added(rows) * (not has_surplus)

    def closed(gaps: Floats) -> bool:
        output = np.maximum(costs - sum(row.amounts for row in rows), sales + sum(x.amounts for x in columns))
        return not out_of_balance(gaps, output, grid.unit, 2 * len(body)).any()

    return rows, columns, settle(sales - costs, [*rows, *columns], closed, *optional)


def _is_sector(grid: Grid, body: Pairs, pair: tuple[int, int], parts: list[int], left: Floats, given: Given) -> bool:
    """Whether the table balances better with a code whose row and column add up those of its neighbours."""
    if not parts:
        return False
    change = grid.numbers[list(body), pair[1]] - grid.numbers[pair[0], list(body.values())]
    gain, noise = np.abs(left).sum() - np.abs(left + change).sum(), 1e-9 * np.abs(grid.numbers[pair[0]]).sum()
    if np.abs(change).sum() > noise:
        return bool(gain > noise)
    if not match([grid.rows[pair[0]].label], list(given.listed)):
        raise TableError(
            f"{grid.name}, {grid.rows[pair[0]]}: its row and its column are the sums of others, and the table balances "
            "both with it and without. If it is a sector, list it in sectors.csv; if it is a total, delete it or map "
            "it to ignore."
        )
    return True


def _begun(grid: Grid, body: Pairs) -> Flows:
    lines = [(grid.rows[row], grid.columns[column]) for row, column in body.items()]
    all_named = all(column.name for _, column in lines)  # If not, they are headings over several columns.
    names = [row.name or (column.name if all_named else "") for row, column in lines]
    spellings = [(row.label, column.label) for row, column in lines]
    apart = [f"{row} with {column}" for row, column in spellings if code_alone(row) != code_alone(column)]
    notes = [f"Rows were paired with columns whose codes differ: {listing(apart, 3)}."] * bool(apart)
    return Flows([grid], (list(body), list(body.values())), spellings, names, notes=notes)


def _assemble(flows: Flows, rows: Sequence[Entry], columns: Sequence[Entry]) -> Floats:
    """Fill in the flows at basic prices, with the body and every line that counts but the rows of imports."""
    grid, n = flows.grids[0], len(flows.names)
    grid.refuse_text(*flows.body)
    refuse_text(counted(rows), flows.body[1])
    refuse_text(counted(columns), flows.body[0])
    guess_roles(rows, columns, grid.numbers[np.ix_(*flows.body)].sum())
    flows.entries = [*rows, *columns]
    table = flows.values = np.pad(uses_of(grid, *flows.body, columns), ((0, len(FACTORS)), (0, 0)))
    for row in counted(rows, *roles.INCOME_ROLES):
        table[n + (row.role != "labor"), :n] -= row.amounts
    table[n + 1, :n] += revalue(flows, table[:n], columns)[:n]
    return table


def _imported_inputs(table: Floats, rows: Sequence[Entry], columns: Sequence[Entry]) -> list[Entry]:
    """The rows of imports that are what each column buys from abroad, and not the foreign supply of its product.

    Both kinds balance alike. The first is a part of output, so the file's own row of output decides if there is one.
    """
    said, unsaid = counted(rows, roles.IMPORTED_INPUTS), counted(rows, "imports")
    if unsaid and (stated := outputs(rows)):
        costs = table[:, :HOUSEHOLD].sum(axis=0)

        def misfit(chosen: list[Entry]) -> float:
            read = costs - sum(row.amounts for row in chosen)
            return min(float(np.abs(output.cells - read).sum()) for output in stated)

        return min([said, said + unsaid, *([*said, row] for row in unsaid)], key=misfit)
    final = [column.index for column in counted(columns, *FINAL_DEMAND)]
    last_income = max((row.index for row in counted(rows, *roles.INCOME_ROLES)), default=-1)
    inputs = [row for row in unsaid if row not in beyond_output(rows)]
    if not table[:, IMPORTS].any() and not any(says(row.grid.titles, "domestic") for row in inputs):
        placed = [row for row in inputs if row.index < last_income or row.whole[final].any()]
        inputs = [row for row in inputs if row in placed or roles.is_imported_inputs(row.line.texts)]
    return said + inputs


def _add_imports_by_product(flows: Flows, imports: list[Entry], rows: Sequence[Entry]) -> None:
    """Where only a row's place says what it is, output may be wrong by all the imports."""
    if not (imports := [row for row in imports if row.size]):
        return
    flows.values[:-2, IMPORTS] += sum(row.amounts for row in imports)
    names = listing(row.line.name or row.line.label for row in imports)
    flows.notes.append(f"Taken as imports of each column's product, and moved to final demand: {names}.")
    sure = all(row.role != "imports" or row.line.label.startswith("P7") for row in imports)
    if not (sure or outputs(rows) or beyond_output(rows)):
        message = (
            f"The row {quoted(imports[0].line.label)} was taken as imports of each column's product, but the table has "
            "no row of output to confirm it. If it is what each sector buys abroad, output is too low: map it to "
            "imported inputs. Otherwise map it to imports by product."
        )
        flows.doubts.append(Doubt(kind="suspect-tables", message=message))


def _imports_as_capital(rows: Sequence[Entry]) -> list[Doubt]:
    message = "The row {} is counted as capital, so GDP is too high by those imports. Map it to imported inputs."
    found = [row.line.label for row in counted(rows, "capital") if row.line.usual_role("row") == "imports"]
    return [Doubt(kind="suspect-tables", message=message.format(quoted(label))) for label in found]


def _compare(flows: Flows, rows: Sequence[Entry], columns: Sequence[Entry]) -> None:
    """Against the file's own totals. Where the rows bear out its output and the columns fall just short, fill those."""
    table, n, unit = flows.values, len(flows.names), flows.grids[0].unit
    found = compared(rows, columns, table[:, :n].sum(axis=0), table[n:, :n].sum(axis=0))
    found += compared_imports(rows, columns, -table[:, IMPORTS].sum()) if len(flows.grids) == 1 else []
    lines = [flows.grids[0].rows[k] for k in flows.body[0]]
    for k, output in enumerate(found):
        by_rows = replace(output, read=table[:n].sum(axis=1))
        if output.what == "output" and output.fault("", lines, unit) and not by_rows.fault("", lines, unit):
            table[n + 1, :n] += output.stated - output.read
            flows.notes.append(
                f"The columns add up to {output.read.sum():,.10g}, but the rows and the file's own output to "
                f"{output.stated.sum():,.10g}. The difference is counted as capital."
            )
            found[k] = replace(output, read=output.stated)
    flows.check(found, lines)


def read_real(sheet: Sheet, given: Given, nominal: Flows) -> Flows:
    """Read a table at constant prices. It need not balance, so each line counts as it did at current prices."""
    if not (layout := find_square(survey(sheet, given.budget.limits), nominal.codes)):
        raise no_header(sheet.name)
    grid, current = read_grid(sheet, layout, given.budget), nominal.grids[0]
    if current.number_format == "plain numbers":
        grid.certain([each.values for each in grid.readings])
    grid = next((each for each in grid.readings if each.mark == current.mark), grid)
    earlier = {(entry.axis, loose(entry.line.label)): entry for entry in nominal.entries}
    pairs = pair_lines(grid.rows, grid.columns, lambda line: (line.axis, loose(line.label)) in earlier)
    totals = sector_totals(grid, pairs).keys() - match(nominal.codes, [row.label for row in grid.rows]).values()
    flows = _begun(grid, {row: column for row, column in pairs.items() if row not in totals})
    rows, columns = border(grid, "row", flows.body, given.mapping), border(grid, "column", flows.body, given.mapping)
    for entry in (*rows, *columns):
        if like := earlier.get((entry.axis, loose(entry.line.label))):
            flipped = like.role in roles.IMPORT_ROLES and like.cells.sum() * entry.cells.sum() < 0
            entry.role, entry.sign = like.role, -like.sign if flipped else like.sign
    table = _assemble(flows, rows, columns)
    if nominal.kind == TOTAL_FLOWS:
        table[:-2, IMPORTS] += sum(row.amounts for row in counted(rows, *roles.IMPORT_ROLES))
    return flows
