"""Telling a row of what each sector buys abroad from a row of each product's foreign supply."""

from collections.abc import Mapping, Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.imports import IMPORTS
from ccge.reading.accounts.symmetric.own_totals import outputs
from ccge.reading.accounts.symmetric.sorting import Draft
from ccge.reading.accounts.symmetric.totals import Suspect, kept_sectors
from ccge.reading.vocabulary import roles as vocabulary
from ccge.reading.vocabulary.titles import says
from ccge.tables.data import FACTORS, FINAL_DEMAND, Doubt
from ccge.tables.labels import listing, quoted


def imported_inputs(
    draft: Draft,
    totals: Sequence[Suspect],
    imports: list[int],
    row_roles: Mapping[int, str | None],
    column_roles: Mapping[int, str | None],
    table: Floats,
) -> set[int]:
    """The rows of imports that are what each column buys from abroad, and not the foreign supply of its product.

    Both kinds balance alike. The first is a part of output, so the file's own row of output decides if there is one.
    """
    sectors = kept_sectors(draft, totals)
    columns, n = [draft.columns.sectors[k] for k in sectors], len(sectors)
    said = {k: role for k in imports if (role := draft.rows.by_user.get(k, "imports")) != "imports"}
    inputs = {k for k, role in said.items() if role == vocabulary.IMPORTED_INPUTS}
    if not (open_rows := [k for k in imports if k not in said]):
        return inputs
    if stated := outputs(draft, totals, sectors):
        costs = table[:, :n].sum(axis=0) + np.abs(draft.values[np.ix_(list(inputs), columns)]).sum(axis=0)
        choices = [[], open_rows, *([k] for k in open_rows)]

        def misfit(chosen: list[int]) -> float:
            read = costs + np.abs(draft.values[np.ix_(chosen, columns)]).sum(axis=0)
            return min(float(np.abs(cells - read).sum()) for _, cells in stated)

        chosen: list[int] = min(choices, key=misfit)
        return inputs.union(chosen)
    final = [k for k, role in column_roles.items() if role in FINAL_DEMAND]
    last_income = max((k for k, role in row_roles.items() if role in (*FACTORS, vocabulary.VALUE_ADDED)), default=-1)
    domestic = table[:n, IMPORTS].any() or says(draft.grid.titles, "domestic")
    return inputs | {
        k
        for k in open_rows
        if domestic
        or k < last_income
        or draft.values[k, final].any()
        or vocabulary.is_imported_inputs(draft.rows.lines[k].texts)
    }


def note_by_product(flows: Flows, draft: Draft, rows: list[int], confirmed: bool) -> None:
    """`confirmed`: by the file's output. Where only a row's place says so, it may be wrong by all the imports."""
    lines = [draft.rows.lines[k] for k in rows]
    names = listing(line.name or line.label for line in lines)
    chosen = all(draft.rows.by_user.get(k) == vocabulary.IMPORTS_BY_PRODUCT for k in rows)
    flows.notes.append(f"Taken as imports of each column's product, and moved to final demand: {names}.")
    if not (confirmed or chosen or all(line.label.startswith("P7") for line in lines)):
        message = (
            f"The row {quoted(lines[0].label)} was taken as imports of each column's product, but the table has no row "
            "of output to confirm it. If it is what each sector buys abroad, output is too low: map it to imported "
            "inputs. Otherwise map it to imports by product."
        )
        flows.doubts.append(Doubt(kind="suspect-tables", message=message))
