"""Adding up a symmetric table's lines by their roles."""

from collections.abc import Mapping, Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.accounts.flows import VALUATION_NOTE, Flows
from ccge.reading.accounts.imports import IMPORTS, OTHER, Purchases, place_imports
from ccge.reading.accounts.symmetric.balance import relative_gaps
from ccge.reading.accounts.symmetric.import_rows import imported_inputs, note_by_product
from ccge.reading.accounts.symmetric.own_totals import outputs
from ccge.reading.accounts.symmetric.sorting import Draft
from ccge.reading.accounts.symmetric.totals import Suspect, kept_roles, kept_sectors
from ccge.reading.accounts.valuation import to_basic_prices
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line
from ccge.reading.vocabulary import roles as vocabulary
from ccge.tables.data import FACTORS, FINAL_DEMAND
from ccge.tables.labels import listing, quoted
from ccge.tables.provenance import Axis, DroppedTotal


def assemble(
    draft: Draft,
    totals: Sequence[Suspect],
    signs: Mapping[Axis, int],
    others: Sequence[Grid] = (),
    by_good: Sequence[int] = (),
) -> Flows:
    """Add up the lines by role. `others` may hold the imports; or the columns `by_good`, which are set aside."""
    sectors = kept_sectors(draft, totals)
    n = len(sectors)
    rows, columns = ([side.sectors[k] for k in sectors] for side in draft.sides)
    pairs = [(draft.rows.lines[row], draft.columns.lines[column]) for row, column in zip(rows, columns, strict=True)]
    all_named = all(column.name for _, column in pairs)  # If not, they are headings over several columns.
    flows = Flows(
        [draft.grid],
        spellings=[(row.label, column.label) for row, column in pairs],
        names=[row.name or (column.name if all_named else "") for row, column in pairs],
        values=np.zeros((n + len(FACTORS), n + len(FINAL_DEMAND))),
        totals=[_dropped(draft, total, axis) for total in totals for axis in total.lines],
    )
    table, (row_roles, column_roles) = flows.values, (kept_roles(side, totals) for side in draft.sides)
    table[:n, :n] = draft.values[np.ix_(rows, columns)]
    for side, roles, across in zip(draft.sides, (row_roles, column_roles), (columns, rows), strict=True):
        for k, role in roles.items():
            if role or draft.along(side)[k, across].any():
                flows.enter(side.lines[k], side.axis, side.by_user.get(k, role), k in side.by_user)
    for k, role in row_roles.items():
        if role in (*FACTORS, vocabulary.VALUE_ADDED):
            table[n + (role != "labor"), :n] += draft.values[k, columns]
    _add_columns(flows, draft, rows, column_roles, signs["column"])

    final = {k: n + FINAL_DEMAND.index(role) for k, role in column_roles.items() if role in FINAL_DEMAND}
    buyers = dict(zip(columns, range(n), strict=True)) | {
        k: at for k, at in final.items() if at != table.shape[1] + IMPORTS
    }
    imports = [k for k, role in row_roles.items() if role == "imports" and draft.values[k, list(buyers)].any()]
    inputs = imported_inputs(draft, totals, imports, row_roles, column_roles, table)
    imported = np.zeros(table.shape[1])
    for k in imports:
        if k in inputs:
            np.add.at(imported, list(buyers.values()), signs["row"] * draft.values[k, list(buyers)])
        else:
            table[:n, IMPORTS] -= signs["row"] * draft.values[k, columns]
    if by_product := [k for k in imports if k not in inputs]:
        note_by_product(flows, draft, by_product, bool(outputs(draft, totals, sectors)))
    if imported.any() and not flows.unmapped:
        lines = [(draft.columns.lines[k], at) for k, at in buyers.items()]
        amounts = np.abs(draft.values[np.ix_(rows, by_good)].sum(axis=1)) if by_good else None
        placed = place_imports(table[:n], Purchases([row for row, _ in pairs], lines, imported), amounts, others)
        flows.kind = placed.how
        flows.doubts += placed.doubts
        flows.grids += [placed.source] if placed.source else []
    if draft.values[np.ix_([k for k, role in row_roles.items() if role in FACTORS], list(final))].any():
        flows.notes.append(
            "Numbers where value added meets final demand, such as taxes on consumption, are not in the model's GDP."
        )
    flows.gaps = relative_gaps(table, draft.unit)[0]
    return flows


def _add_columns(flows: Flows, draft: Draft, rows: list[int], roles: Mapping[int, str | None], sign: int) -> None:
    n, table = len(rows), flows.values
    layers: dict[str | None, list[tuple[Line, Floats]]] = {vocabulary.MARGINS: [], vocabulary.TAXES: []}
    for k, role in roles.items():
        line, cells = draft.columns.lines[k], draft.values[rows, k]
        if role in FINAL_DEMAND:
            table[:n, n + FINAL_DEMAND.index(role)] += cells * (sign if role == "imports" else 1)
        elif role == vocabulary.OTHER_SUPPLY:
            table[:n, OTHER] += cells
        elif role in layers and cells.any():
            layers[role].append((line, -cells))
        if role == "imports" and sign < 0 and cells.any():
            flows.notes.append(
                f"The sign of {quoted(line.name or line.label)} was reversed, as the table balances only so."
            )
    if any(layers.values()):
        sales = table[:n].sum(axis=1) - sum(cells for layer in layers.values() for _, cells in layer)
        table[n + 1, :n] += to_basic_prices(table[:n], *layers.values())[:n]
        table[:n, OTHER] += sales - table[:n].sum(axis=1)
        flows.notes.append(VALUATION_NOTE)


def _dropped(draft: Draft, total: Suspect, axis: Axis) -> DroppedTotal:
    lines, parts = draft.grid.lines(axis), total.parts.get(axis)
    if parts:
        reason = f"It is the sum of {listing((lines[k].label for k in sorted(parts)), 3)}."
    elif total.named:
        reason = "It is called a total, and the table balances better without it."
    else:
        reason = "It is part of another line: the table balances better without it."
    line = lines[total.lines[axis]]
    name = line.name or vocabulary.usual_name(line.label)
    return DroppedTotal(file=draft.grid.name, label=line.label, axis=axis, reason=reason, name=name)
