"""Adding up the lines around a body by their roles, as every form of table does."""

from collections.abc import Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.accounts.arithmetic.border import Entry, counted
from ccge.reading.accounts.flows import VALUATION_NOTE, Flows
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
        uses[:, entry.use] += entry.amounts
    return uses


def revalue(flows: Flows, uses: Floats, columns: Sequence[Entry]) -> Floats:
    """Bring the uses to basic prices, and return the taxes that each buyer paid."""
    margins, taxes = ([entry for entry in counted(columns, role) if entry.size] for role in LAYERS)
    if not margins and not taxes:
        return np.zeros(uses.shape[1])
    flows.notes.append(VALUATION_NOTE)
    sales = uses.sum(axis=1) + sum(entry.amounts for entry in margins + taxes)
    levied = [(-tax.amounts, is_deductible(tax.line.texts)) for tax in taxes]
    paid = to_basic_prices(uses, [-margin.amounts for margin in margins], levied)
    uses[:, OTHER] += sales - uses.sum(axis=1)
    return paid


def note_inland_trade(flows: Flows) -> None:
    """The model has one outside world, so a region's trade with the rest of its country is foreign to it."""
    trade = counted(flows.entries, "exports", *IMPORT_ROLES)
    if not (inland := [entry for entry in trade if is_inland((*entry.line.texts, *entry.line.headings))]):
        return
    near, whole = (sum(entry.size for entry in counted(each, *IMPORT_ROLES)) for each in (inland, trade))
    message = (
        "This is a region, and its trade with the rest of the country counts as foreign trade. So a tariff or a world "
        "price falls on what it buys from there too, and their effects are overstated."
    )
    if 0 < near < whole:
        flows.partners = {"Rest of the country": near / whole, "Other countries": 1 - near / whole}
        message += f' To spare that {near / whole:.0%} of its imports, put tariffs on the partner "Other countries".'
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
