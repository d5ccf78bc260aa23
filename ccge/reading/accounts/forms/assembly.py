"""Adding up the lines around a body by their roles, as every form of table does."""

from collections.abc import Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.accounts.arithmetic.border import Entry, counted
from ccge.reading.accounts.flows import VALUATION_NOTE, Flows
from ccge.reading.accounts.imports import Purchases, place_imports
from ccge.reading.blocks.grid import Grid
from ccge.reading.vocabulary.hints import is_inland
from ccge.reading.vocabulary.roles import IMPORT_ROLES, LAYERS, OTHER_SUPPLY, VALUE_ADDED, is_deductible
from ccge.tables.data import FINAL_DEMAND, OTHER, Doubt
from ccge.tables.labels import quoted
from ccge.tables.valuation import to_basic_prices

DEFAULT_SHARE = 0.5


def uses_of(grid: Grid, rows: Sequence[int], columns: Sequence[int], entries: Sequence[Entry]) -> Floats:
    """(goods, buyers + 6): the body, and the columns of final demand and of supply, with imports negative."""
    uses = np.zeros((len(rows), len(columns) + len(FINAL_DEMAND)))
    uses[:, : len(columns)] = grid.numbers[np.ix_(rows, columns)]
    for entry in counted(entries, *FINAL_DEMAND, OTHER_SUPPLY):
        uses[:, OTHER if entry.role == OTHER_SUPPLY else _place(entry)] += entry.amounts
    return uses


def _place(column: Entry) -> int:
    return FINAL_DEMAND.index(str(column.role)) - len(FINAL_DEMAND)


def revalue(flows: Flows, uses: Floats, columns: Sequence[Entry]) -> Floats:
    """Bring the uses to basic prices, and return the taxes that each buyer paid."""
    margins, taxes = ([entry for entry in counted(columns, role) if entry.size] for role in LAYERS)
    if not margins and not taxes:
        return np.zeros(uses.shape[1])
    flows.notes.append(VALUATION_NOTE)
    sales = uses.sum(axis=1) + sum(entry.amounts for entry in margins + taxes)
    paid = to_basic_prices(
        uses, [-x.amounts for x in margins], [(-x.amounts, is_deductible(x.line.texts)) for x in taxes]
    )
    uses[:, OTHER] += sales - uses.sum(axis=1)
    return paid


def add_imported_inputs(
    flows: Flows, uses: Floats, rows: Sequence[Entry], columns: Sequence[Entry], others: Sequence[Grid]
) -> str:
    """Put what `rows` say that each buyer imports inside the flows, and say how. A column of imports that the balance
    left out says which goods they are."""
    grid, (goods, sectors) = flows.grids[0], flows.body
    final = [e for e in counted(columns, *FINAL_DEMAND) if e.role != "imports" and e.grid is grid]
    buyers = {k: at for at, k in enumerate(sectors)} | {entry.index: uses.shape[1] + _place(entry) for entry in final}
    imported = np.zeros(uses.shape[1])
    for row in rows:
        np.add.at(imported, list(buyers.values()), row.sign * row.whole[list(buyers)])
    if not imported.any():
        return ""
    aside = [e.cells for e in columns if e.role == "imports" and not e.sign and e.parts is None and e.size]
    lines = [grid.rows[k] for k in goods], [(grid.columns[k], at) for k, at in buyers.items()]
    placed = place_imports(uses, Purchases(*lines, imported), np.abs(sum(aside)) if aside else None, others)
    flows.doubts += placed.doubts
    flows.grids += [placed.source] if placed.source else []
    return placed.how


def note_inland_trade(flows: Flows) -> None:
    """The model has one outside world, so a region's trade with the rest of its country is foreign to it."""
    inland = [
        e for e in counted(flows.entries, "exports", *IMPORT_ROLES) if is_inland((*e.line.texts, *e.line.headings))
    ]
    if not inland:
        return
    near, whole = (sum(entry.size for entry in counted(each, *IMPORT_ROLES)) for each in (inland, flows.entries))
    message = (
        "This is a region, and its trade with the rest of the country counts as foreign trade. So a tariff or a world "
        "price falls on what it buys from there too, and their effects are overstated."
    )
    if 0 < near < whole:
        flows.partners = {"Rest of the country": near / whole, "Other countries": 1 - near / whole}
        message += (
            f" That is {near / whole:.0%} of its imports. Put a tariff on the partner Other countries to spare it."
        )
    flows.doubts.append(Doubt(kind="regional-trade", message=message))


def settle_labor(flows: Flows, rows: Sequence[Entry], share: float | None, added: Floats | None = None) -> None:
    """Complete the row of labor, if it is empty: from a row within value added, or else as a share of that.

    added: value added, if the table states it. Where its only row is called capital, the default share is 0.
    """
    table, n = flows.values, len(flows.body[1])
    labor, capital = table[-2, :n], table[-1, :n]
    if labor.any():
        return
    if whole := counted(rows, VALUE_ADDED):
        added = -sum((row.amounts for row in whole), np.zeros(n))
    if within := [row for row in rows if row.role == "labor" and row.size]:
        labor += max(within, key=lambda row: row.size).cells
        flows.notes.append(f"Capital is value added less {quoted(within[0].line.name or within[0].line.label)}.")
    elif share is None and added is None:
        message = "The table has no row for labor, so labor income is 0 and figures about labor and wages mean nothing."
        flows.doubts.append(Doubt(kind="assumed-labor", message=f"{message} Give a labor share, or add the row."))
    else:
        used = DEFAULT_SHARE if share is None else share
        labor += used * (capital if added is None else added).clip(min=0)
        origin = "a placeholder: give a labor share to replace it" if share is None else "the share that was given"
        message = (
            f"Labor income is unknown, as the table has value added in one row. Figures about labor and wages assume "
            f"{100 * used:g}% of it in every sector, {origin}."
        )
        flows.doubts.append(Doubt(kind="assumed-labor", message=message))
    capital -= labor
