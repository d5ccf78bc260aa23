"""Reading one symmetric table of flows, at current or at constant prices."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.comparison import Comparison
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.imports import IMPORTS
from ccge.reading.accounts.labor import settle_labor
from ccge.reading.accounts.symmetric.assembly import assemble
from ccge.reading.accounts.symmetric.balance import confirm_totals, imbalance
from ccge.reading.accounts.symmetric.own_totals import own_imports, own_totals
from ccge.reading.accounts.symmetric.sorting import Draft, Fixed, Side, refuse_text, sort_lines
from ccge.reading.accounts.symmetric.totals import Suspect, find_suspects, kept_roles, kept_sectors
from ccge.reading.blocks.grid import Grid, ambiguous_numbers, read_grids
from ccge.reading.blocks.headers import no_header, square_layout
from ccge.reading.blocks.lines import Line
from ccge.reading.files.sheet import Sheet
from ccge.reading.vocabulary.roles import IGNORE, VALUE_ADDED, is_outside_value_added, is_surplus, is_value_added
from ccge.tables.data import FACTORS, Doubt
from ccge.tables.labels import listing, loose, quoted


def read_symmetric(grid: Grid, others: Sequence[Grid], given: Given) -> Flows:
    """Read a table at current prices. `others` are the year's other tables, which may hold its imports."""
    draft = sort_lines(grid, given)
    flows, totals = _interpret(draft, others, given)
    if apart := _past_the_total(draft, totals):
        draft = sort_lines(grid, given, apart)
        flows, totals = _interpret(draft, others, given)
    if flows.fault and not flows.unmapped:
        for fixed in _second_thoughts(draft, totals):
            other, _ = _interpret(sort_lines(grid, given, {**apart, **fixed}), others, given, fixed)
            if other.sound:
                return other
    return flows


def _past_the_total(draft: Draft, totals: Sequence[Suspect]) -> Fixed:
    """Rows that share a code with a column but stand after the sectors' total, and whose column pays no income."""
    rows, columns = draft.rows, draft.columns
    income = [k for k, role in kept_roles(rows, totals).items() if role != IGNORE]
    sectors = kept_sectors(draft, totals)
    for total in totals:
        parts = set(total.parts.get("row", ()))
        late = [k for k in sectors if rows.sectors[k] not in parts]
        if 2 * len(late) >= len(sectors) or not parts <= set(rows.sectors):
            continue
        crossing = np.ix_([*income, *(rows.sectors[k] for k in late)], [columns.sectors[k] for k in late])
        if all(rows.sectors[k] > total.lines["row"] for k in late) and not draft.values[crossing].any():
            return {
                ("row", rows.sectors[k]): None
                for k in late
                if k not in draft.listed and draft.values[rows.sectors[k]].any()
            }
    return {}


def _second_thoughts(draft: Draft, totals: Sequence[Suspect]) -> Iterator[Fixed]:
    """Other roles to try where a table doesn't balance, for lines that may be there only for information."""
    rows, columns = ([k for k, role in kept_roles(side, totals).items() if role == "imports"] for side in draft.sides)
    if rows and columns:
        yield {("column", k): IGNORE for k in columns}
        yield {("row", k): IGNORE for k in rows}
    lines = draft.rows.lines
    whole = [k for k in draft.rows.roles if is_value_added(lines[k].names)]
    parts = [
        k for k, role in draft.rows.roles.items() if role in FACTORS and not is_outside_value_added(lines[k].texts)
    ]
    if whole and parts and not any(is_surplus(lines[k].texts) for k in parts):
        yield {("row", whole[0]): VALUE_ADDED, **{("row", k): IGNORE for k in parts}}


def read_real(sheet: Sheet, given: Given, nominal: Flows) -> Flows:
    """Read a table at constant prices. It need not balance, so doubts are settled as they were at current prices."""
    grids = read_grids(sheet, square_layout(sheet, given.budget.limits, nominal.codes), given.budget)
    if len(grids) == 2 and not nominal.mark and not grids[0].conventional:
        raise ambiguous_numbers(*grids)
    draft = sort_lines(next((grid for grid in grids if grid.mark == nominal.mark), grids[0]), given)
    refuse_text(draft)
    used = {loose(label) for label in (*nominal.codes, *(entry.label for entry in nominal.labels))}
    totals = [
        suspect
        for suspect in find_suspects(draft)
        if not any(loose(draft.grid.lines(axis)[k].label) in used for axis, k in suspect.lines.items())
    ]
    totals += _dropped_like(draft, nominal, totals)
    flows = assemble(draft, totals, {"row": 1, "column": 1})
    if flows.values[:, IMPORTS].sum() * nominal.values[:, IMPORTS].sum() < 0:
        flows.values[:, IMPORTS] *= -1
    return flows


def _dropped_like(draft: Draft, nominal: Flows, totals: list[Suspect]) -> list[Suspect]:
    """The lines that were totals at current prices. Deflated one by one, they may no longer add up."""
    dropped = {(total.axis, loose(total.label)) for total in nominal.totals}
    taken = {line for total in totals for line in total.lines.items()}

    def fits(side: Side, k: int) -> bool:
        return (side.axis, loose(side.lines[k].label)) in dropped and (side.axis, k) not in taken

    pairs = enumerate(zip(draft.rows.sectors, draft.columns.sectors, strict=True))
    both = [Suspect({"row": row, "column": column}, {}, True, k) for k, (row, column) in pairs if fits(draft.rows, row)]
    return both + [Suspect({side.axis: k}, {}, True) for side in draft.sides for k in side.roles if fits(side, k)]


def _interpret(
    draft: Draft, others: Sequence[Grid], given: Given, fixed: Fixed | None = None
) -> tuple[Flows, list[Suspect]]:
    refuse_text(draft)
    totals, signs = confirm_totals(draft, find_suspects(draft))
    sectors, name, limits = kept_sectors(draft, totals), draft.grid.name, given.budget.limits
    if len(sectors) > limits.sectors:
        raise limits.too_large(name, f"has {len(sectors):,} sectors")
    if not sectors:
        raise no_header(name)
    _refuse_unmatched(draft, totals, given.listed)
    aside = [k for axis, k in fixed or () if axis == "column"]
    flows = assemble(draft, totals, signs, others, aside)
    table, roles = flows.values, [kept_roles(side, totals) for side in draft.sides]
    flows.fault = imbalance(draft, table, sectors) or _missing_block(name, table)
    if not flows.sound:
        return flows, totals

    comparisons = own_totals(draft, totals, sectors, roles[0], table)
    comparisons += own_imports(draft, totals, roles, -table[:, IMPORTS].sum()) if len(flows.grids) == 1 else []
    lines = [draft.rows.lines[draft.rows.sectors[k]] for k in sectors]
    if comparisons and comparisons[0].what == "output" and comparisons[0].fault(name, lines, draft.unit):
        comparisons[0] = _closed(flows, comparisons[0], lines, draft.unit)
    flows.fault = next(filter(None, (each.fault(name, lines, draft.unit) for each in comparisons)), None)
    flows.checks = [comparison.record() for comparison in comparisons]
    flows.doubts += _income_doubts(draft, flows, sectors, roles[0], fixed or {}, given)
    _sweep(table)
    return flows, totals


def _sweep(table: Floats) -> None:
    """Some offices print a millionth for 0. A sector of such dust, which pays no income, has no output."""
    n = len(table) - 2
    output = np.abs(table[:, :n]).sum(axis=0)
    table[:, np.flatnonzero((output < 1e-10 * output.sum()) & (table[n:, :n] <= 0).all(axis=0))] = 0


def _closed(flows: Flows, output: Comparison, lines: Sequence[Line], unit: float) -> Comparison:
    """Where the rows bear out the file's output and the columns, which balance, fall just short: fill those up."""
    n = len(lines)
    if replace(output, read=flows.values[:n].sum(axis=1)).fault("", lines, unit):
        return output
    flows.values[n + 1, :n] += output.stated - output.read
    flows.notes.append(
        f"The columns add up to {output.read.sum():,.10g}, but the rows and the file's own output to "
        f"{output.stated.sum():,.10g}. The difference is counted as capital."
    )
    return replace(output, read=output.stated)


def _income_doubts(
    draft: Draft, flows: Flows, sectors: list[int], roles: dict[int, str | None], fixed: Fixed, given: Given
) -> list[Doubt]:
    """Complete the row of labor: from rows that were set aside as parts of value added, or else by a share."""
    columns, n, lines = [draft.columns.sectors[k] for k in sectors], len(sectors), draft.rows.lines
    within = [k for axis, k in fixed if axis == "row" and lines[k].usual_role("row") == "labor"]
    if within:
        flows.values[n, :n] = draft.values[np.ix_(within, columns)].max(axis=0)
        flows.values[n + 1, :n] -= flows.values[n, :n]
        labels = {lines[k].label for k in within}
        flows.labels = [x.model_copy(update={"role": "labor"}) if x.label in labels else x for x in flows.labels]
    whole = [k for k, role in roles.items() if role == VALUE_ADDED]
    added = draft.values[np.ix_(whole, columns)].sum(axis=0) if whole else None
    costs = [k for k, role in roles.items() if role == "capital" and lines[k].usual_role("row") == "imports"]
    return settle_labor(flows.values, added, given.labor_share) + [
        Doubt(
            kind="suspect-tables",
            message=f"The row {quoted(lines[k].label)} is counted as capital, so GDP is too high by those imports. "
            "Map it to imported inputs instead.",
        )
        for k in costs
    ]


def _missing_block(name: str, table: Floats) -> TableError | None:
    n = len(table) - 2
    if table[n:].any() and table[:, n : n + 2].any():
        return None
    missing = "column for household or government" if table[n:].any() else "row for labor or capital"
    return TableError(f"{name} has no numbers in a {missing}. Add them, or correct the mapping.")


def _refuse_unmatched(draft: Draft, totals: Sequence[Suspect], listed: Collection[str]) -> None:
    """Stop at a line that is plainly a sector, but has no partner on the other axis."""
    known = {loose(code) for code in listed}
    unknown = {side.axis: [k for k, role in kept_roles(side, totals).items() if role is None] for side in draft.sides}
    labor = [k for k, role in draft.rows.roles.items() if role == "labor"]
    for side in draft.sides:
        for k in unknown[side.axis]:
            line, other = side.lines[k], draft.across(side)
            if not line.names and side is draft.columns and k == len(side.lines) - 1:
                row = draft.rows.lines[int(np.flatnonzero(draft.values[:, k])[0])]
                if np.count_nonzero(draft.values[:, k]) < len(side.sectors) / 2:
                    raise TableError(
                        f"{draft.grid.name}, {row} has more cells than the header. "
                        "Look in it for a stray delimiter, such as a thousands separator outside quotes."
                    )
            pays_wages = side is draft.columns and k not in side.named and draft.values[labor, k].any()
            if loose(line.label) in known or pays_wages:
                spare = [other.lines[j].label for j in unknown[other.axis]]
                raise TableError(
                    f"{draft.grid.name}, {line} is a sector with no matching {other.axis}"
                    f"{f' (unmatched there: {listing(spare)})' if spare else ''}. "
                    "Give every sector a row and a column, with the same code."
                )
