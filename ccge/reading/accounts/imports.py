"""Putting imports inside the flows, for tables that have only domestic products there.

An import matrix is added. Without one, each buyer's imports are spread over goods.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line, pair_lines
from ccge.reading.vocabulary.roles import is_total
from ccge.tables.data import FINAL_DEMAND, IMPORTS, Doubt
from ccge.tables.spreading import spread_imports

_AGREE = 0.005


@dataclass(frozen=True, eq=False)
class Purchases:
    """A table's goods, its buyers each with its column among the flows, and each of those columns' imports."""

    goods: Sequence[Line]
    buyers: Sequence[tuple[Line, int]]
    imported: Floats


@dataclass(frozen=True, eq=False)
class Placed:
    """How the imports were placed, in words, and the other table that was used."""

    how: str
    source: Grid | None = None
    doubts: list[Doubt] = field(default_factory=list)


def place_imports(uses: Floats, purchases: Purchases, by_good: Floats | None, others: Sequence[Grid]) -> Placed:
    """Add the imports to `uses`, which is (goods, buyers + 6), and take them off again in its column of imports."""
    source, matrix = _import_matrix(purchases, others)
    if matrix is not None:
        placed = Placed("domestic flows, to which the import matrix was added", source)
    else:
        if by_good is None:
            source, by_good = _imports_by_good(purchases, others)
        matrix = spread_imports(uses, purchases.imported, by_good)
        complete = by_good is not None or bool(purchases.imported[-len(FINAL_DEMAND) :].any())
        placed = Placed(
            "domestic flows with a row of imports, which was spread over goods",
            source,
            [_doubt(by_good is not None, complete)],
        )
        if uses[:, IMPORTS].any() and np.abs(matrix).sum() < 0.1 * np.abs(uses[:, IMPORTS].sum()):
            placed = Placed("total flows, over which a small row of other imports was spread")
    uses += matrix
    uses[:, IMPORTS] -= matrix.sum(axis=1)
    return placed


def _doubt(fitted: bool, complete: bool) -> Doubt:
    method = "and fitted to the imports of each good" if fitted else "weighted towards traded goods"
    missing = "" if complete else " The table has no imports by households or other final buyers, so they are left out."
    return Doubt(
        kind="estimated-imports",
        message="The mix of imports is estimated. The table says how much each buyer imports but not of which goods, "
        f"so that was spread by its domestic purchases, {method}.{missing}",
    )


def gathered(grid: Grid, goods: Sequence[Line], buyers: Sequence[Line]) -> Floats | None:
    """Another table's cells for these goods and buyers, if it has most of both. Those that it lacks are 0."""
    rows, columns = pair_lines(goods, grid.rows), pair_lines(buyers, grid.columns)
    if 2 * len(rows) <= len(goods) or 2 * len(columns) <= len(buyers):
        return None
    grid.refuse_text(list(rows.values()), list(columns.values()))
    cells = np.zeros((len(goods), len(buyers)))
    cells[np.ix_(list(rows), list(columns))] = grid.numbers[np.ix_(list(rows.values()), list(columns.values()))]
    return cells


def _import_matrix(purchases: Purchases, others: Sequence[Grid]) -> tuple[Grid | None, Floats | None]:
    """The table, if any, whose columns add up to what each buyer imports."""
    lines, places = zip(*purchases.buyers, strict=True)
    imported = purchases.imported
    # A row of imports may stop short of final demand.
    known = slice(None) if imported[-len(FINAL_DEMAND) :].any() else slice(-len(FINAL_DEMAND))
    for grid in others:
        if (cells := gathered(grid, purchases.goods, lines)) is not None:
            matrix = np.zeros((len(purchases.goods), len(imported)))
            np.add.at(matrix.T, list(places), cells.T)
            if np.abs(matrix.sum(axis=0) - imported)[known].sum() <= _AGREE * np.abs(imported).sum():
                return grid, matrix
    return None, None


def _imports_by_good(purchases: Purchases, others: Sequence[Grid]) -> tuple[Grid | None, Floats | None]:
    """Another table's column of imports, if it adds up to what the buyers import."""
    total = purchases.imported.sum()
    has_final = purchases.imported[-len(FINAL_DEMAND) :].any()
    for grid in others:
        rows = pair_lines(purchases.goods, grid.rows)
        if 2 * len(rows) <= len(purchases.goods):
            continue
        columns = [k for k, line in enumerate(grid.columns) if line.usual_role("column") == "imports"]
        cells = np.zeros((len(purchases.goods), len(columns)))
        cells[list(rows)] = np.abs(grid.numbers[np.ix_(list(rows.values()), columns)])
        parts = [k for k, column in enumerate(columns) if not is_total(grid.columns[column].telling)]
        for amounts in [*sorted(cells.T, key=np.sum, reverse=True)[:1], cells[:, parts].sum(axis=1)]:
            if abs(amounts.sum() - total) <= 10 * _AGREE * total or (
                not has_final and total < amounts.sum() < 4 * total
            ):
                return grid, amounts
    return None, None
