"""Putting imports inside the flows, for tables that have only domestic products there.

An import matrix is added. Without one, each buyer's imports are spread over goods.
"""

from collections.abc import Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.accounts.arithmetic.border import Entry, counted
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.joining import gathered
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line, pair_lines
from ccge.reading.vocabulary.roles import is_total
from ccge.tables.data import FINAL_DEMAND, HOUSEHOLD, IMPORTS, Doubt
from ccge.tables.spreading import spread_imports

_AGREE = 0.005


def add_imported_inputs(
    flows: Flows, uses: Floats, rows: Sequence[Entry], columns: Sequence[Entry], others: Sequence[Grid]
) -> str:
    """Add what `rows` say that each buyer imports to `uses`, take it off in their column of imports, and say how."""
    grid, (body, sectors) = flows.grids[0], flows.body
    final = [e for e in counted(columns, *FINAL_DEMAND) if e.role != "imports" and e.grid is grid]
    buyers = {k: at for at, k in enumerate(sectors)} | {entry.index: entry.use for entry in final}
    imported, goods = np.zeros(uses.shape[1]), [grid.rows[k] for k in body]
    for row in rows:
        np.add.at(imported, list(buyers.values()), row.sign * row.whole[list(buyers)])
    if not imported.any():
        return ""
    how = "domestic flows, to which the import matrix was added"
    if (matrix := _import_matrix(flows, goods, buyers, imported, others)) is None:
        # A column of imports that the balance left out says which goods they are.
        aside = [e.cells for e in columns if e.role == "imports" and not e.sign and e.parts is None and e.size]
        by_good = np.abs(sum(aside)) if aside else _imports_by_good(flows, goods, imported, others)
        matrix = spread_imports(uses, imported, by_good)
        how = "total flows, over which a small row of other imports was spread"
        if np.abs(matrix).sum() >= 0.1 * np.abs(uses[:, IMPORTS].sum()):
            how = "domestic flows with a row of imports, which was spread over goods"
            flows.doubts.append(_doubt(by_good is not None, bool(imported[HOUSEHOLD:].any())))
    uses += matrix
    uses[:, IMPORTS] -= matrix.sum(axis=1)
    return how


def _doubt(fitted: bool, has_final: bool) -> Doubt:
    method = "and fitted to the imports of each good" if fitted else "weighted towards traded goods"
    missing = " The table has no imports by households or other final buyers, so they are left out."
    return Doubt(
        kind="estimated-imports",
        message="The mix of imports is estimated. The table says how much each buyer imports but not of which goods, "
        f"so that was spread by its domestic purchases, {method}.{missing * (not fitted and not has_final)}",
    )


def _import_matrix(
    flows: Flows, goods: Sequence[Line], buyers: dict[int, int], imported: Floats, others: Sequence[Grid]
) -> Floats | None:
    """The table, if any, whose columns add up to what each buyer imports. That may stop short of final demand."""
    known = slice(None if imported[HOUSEHOLD:].any() else HOUSEHOLD)
    for grid in others:
        if (cells := gathered(grid, goods, [flows.grids[0].columns[k] for k in buyers])) is not None:
            matrix = np.zeros((len(goods), len(imported)))
            np.add.at(matrix.T, list(buyers.values()), cells.T)
            if np.abs(matrix.sum(axis=0) - imported)[known].sum() <= _AGREE * np.abs(imported).sum():
                flows.grids.append(grid)
                return matrix
    return None


def _imports_by_good(flows: Flows, goods: Sequence[Line], imported: Floats, others: Sequence[Grid]) -> Floats | None:
    """Another table's column of imports, if it adds up to what the buyers import; or to more, if those lack some."""
    total, excess = imported.sum(), 10 * _AGREE if imported[HOUSEHOLD:].any() else 3
    for grid in others:
        rows = pair_lines(goods, grid.rows)
        columns = [k for k, line in enumerate(grid.columns) if line.usual_role("column") == "imports"]
        cells = np.zeros((len(goods), len(columns)))
        cells[list(rows)] = np.abs(grid.numbers[np.ix_(list(rows.values()), columns)])
        parts = [k for k, column in enumerate(columns) if not is_total(grid.columns[column].telling)]
        for amounts in [*sorted(cells.T, key=np.sum, reverse=True)[:1], cells[:, parts].sum(axis=1)]:
            if 2 * len(rows) > len(goods) and -10 * _AGREE * total <= amounts.sum() - total <= excess * total:
                flows.grids.append(grid)
                return amounts
    return None
