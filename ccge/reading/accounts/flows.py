"""Reading one year's table of flows, at current or at constant prices."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.assembly import Flows, assemble, kept_roles, kept_sectors
from ccge.reading.accounts.balance import confirm_totals, imbalance
from ccge.reading.accounts.sorting import Draft, Side, refuse_text, sort_lines
from ccge.reading.accounts.totals import Suspect, find_suspects
from ccge.reading.blocks.grid import ambiguous_numbers, read_grids
from ccge.reading.blocks.headers import no_header, square_layout
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Sheet
from ccge.tables.data import FINAL_DEMAND
from ccge.tables.labels import listing, loose


def read_flows(sheet: Sheet, mapping: Mapping[str, str], listed: Collection[str], budget: Budget) -> Flows:
    """Read a table at current prices. Where its numbers can be read in two ways, the balance decides."""
    grids = read_grids(sheet, square_layout(sheet, budget.limits, listed), budget)
    readings = [_interpret(sort_lines(grid, mapping, listed), listed, budget) for grid in grids]
    if len(grids) == 1 or readings[0].unmapped:
        return readings[0]
    sound = [flows for flows in readings if flows.fault is None]
    if len(sound) == 2 and not grids[0].conventional:
        raise ambiguous_numbers(*grids)
    return (sound or sorted(readings, key=lambda flows: flows.gaps.sum()))[0]


def read_real(sheet: Sheet, mapping: Mapping[str, str], nominal: Flows, budget: Budget) -> Flows:
    """Read a table at constant prices. It need not balance, so doubts are settled as they were at current prices."""
    grids = read_grids(sheet, square_layout(sheet, budget.limits, nominal.codes), budget)
    if len(grids) == 2 and not nominal.mark and not grids[0].conventional:
        raise ambiguous_numbers(*grids)
    draft = sort_lines(next((grid for grid in grids if grid.mark == nominal.mark), grids[0]), mapping, nominal.codes)
    refuse_text(draft)
    used = {loose(label) for label in (*nominal.codes, *(entry.label for entry in nominal.labels))}
    totals = [
        suspect
        for suspect in find_suspects(draft)
        if not any(loose(draft.grid.lines(axis)[k].label) in used for axis, k in suspect.lines.items())
    ]
    totals += _dropped_like(draft, nominal, totals)
    flows = assemble(draft, totals, {"row": 1, "column": 1})
    imports = FINAL_DEMAND.index("imports") - len(FINAL_DEMAND)
    if flows.values[:, imports].sum() * nominal.values[:, imports].sum() < 0:
        flows.values[:, imports] *= -1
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


def _interpret(draft: Draft, listed: Collection[str], budget: Budget) -> Flows:
    refuse_text(draft)
    totals, signs = confirm_totals(draft, find_suspects(draft))
    sectors, name = kept_sectors(draft, totals), draft.grid.sheet.name
    if len(sectors) > budget.limits.sectors:
        raise budget.limits.too_large(name, f"has {len(sectors):,} sectors")
    if not sectors:
        raise no_header(name)
    _refuse_unmatched(draft, totals, listed)
    flows = assemble(draft, totals, signs)
    flows.fault = imbalance(draft, flows.values, sectors) or _missing_block(name, flows.values)
    return flows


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
                        f"{draft.grid.sheet.name}, {row} has more cells than the header. "
                        "Look in it for a stray delimiter, such as a thousands separator outside quotes."
                    )
            pays_wages = side is draft.columns and k not in side.named and draft.values[labor, k].any()
            if loose(line.label) in known or pays_wages:
                spare = [other.lines[j].label for j in unknown[other.axis]]
                raise TableError(
                    f"{draft.grid.sheet.name}, {line} is a sector with no matching {other.axis}"
                    f"{f' (unmatched there: {listing(spare)})' if spare else ''}. "
                    "Give every sector a row and a column, with the same code."
                )
