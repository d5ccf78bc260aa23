"""Saying what a table is when it is not one of flows: coefficients, an inverse, or half of a supply and use pair."""

import numpy as np

from ccge.common.errors import TableError
from ccge.reading.accounts.joining import has_demand, has_income, is_matrix
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import ordinary, pair_lines
from ccge.reading.blocks.numbers import is_text
from ccge.reading.vocabulary.roles import is_total
from ccge.reading.vocabulary.titles import says
from ccge.tables.labels import listing

_NEEDED = "Give the table of flows in money (the transactions table), with its value added and final demand."


def is_square(grid: Grid) -> bool:
    """Whether most of a table's rows have a column with their code."""
    pairs = pair_lines(grid.rows, grid.columns)
    return bool(pairs) and 2 * len(pairs) >= min(len(ordinary(lines)) for lines in (grid.rows, grid.columns))


def is_concentrated(grid: Grid) -> bool:
    """Whether most of each row lies in one cell, as in a supply table, where a product has one main maker."""
    # Totals in an unknown language pass for ordinary lines, and stand last.
    lines = (each[: max(6, 2 * len(each) // 3)] for each in (ordinary(grid.rows), ordinary(grid.columns)))
    cells = np.abs(grid.numbers[np.ix_(*map(np.array, lines))]) if is_matrix(grid) else np.zeros((1, 1))
    return bool(max(cells.max(axis=0).sum(), cells.max(axis=1).sum()) > 0.7 * cells.sum())


def not_flows(grid: Grid) -> TableError | None:
    """The refusal of a table of coefficients or an inverse, if it is one."""
    rows, columns = ordinary(grid.rows), ordinary(grid.columns)
    if min(len(rows), len(columns)) < 2:
        return None
    pairs = {k: at for k, at in pair_lines(grid.rows, grid.columns).items() if grid.rows[k].is_ordinary}
    rows, columns = list(pairs) or rows, list(pairs.values()) or columns
    body = grid.numbers[np.ix_(rows, columns)]
    fractions = (body % 1 != 0).sum() > np.count_nonzero(body) / 2
    made = np.diag(body)[np.diag(body) != 0]
    if fractions and pairs and len(made) and (made >= 0.99).mean() > 0.9 and np.median(made) < 2 and body.max() < 10:
        return TableError(f"{grid.name} is a Leontief inverse, or total requirements, not flows. {_NEEDED}")
    if _add_up_to_one(grid, columns) or (
        fractions and np.abs(body).max() <= 1.001 and np.median(body.sum(axis=0)) <= 1
    ):
        return TableError(f"{grid.name} holds coefficients, not flows: each column is shares of its output. {_NEEDED}")
    return None


def _add_up_to_one(grid: Grid, columns: list[int]) -> bool:
    parts = [k for k, line in enumerate(grid.rows) if not is_total(line.telling)]
    sums = grid.numbers[np.ix_(parts, columns)].sum(axis=0)
    return bool(sums.any()) and any(np.isclose(sums[sums != 0], one, rtol=0.01).mean() > 0.9 for one in (1, 100, 1000))


def half_a_pair(grid: Grid, titles: list[str], alone: bool) -> TableError | None:
    """The refusal of a use table or a supply table without a partner, if it is one. `alone`: no other could be that."""
    rows, columns = ([line.label for line in lines if line.is_ordinary] for lines in (grid.rows, grid.columns))
    square = is_square(grid)
    if not is_matrix(grid) or (not square and not any(map(is_text, rows)) and len(set(map(len, rows))) > 2):
        return None
    if has_income(grid) and (not square or says(titles, "use")):
        codes = f"Its row and column codes differ ({listing(rows[:2])} and {listing(columns[:2])}), as they do if it"
        lack = "" if alone else " No other table was found to have its products and industries."
        return TableError(
            f"{grid.name}: {'Its title says that it' if square else codes} is a Use table, of products by industries."
            f"{lack} Add the Supply (or Make) table of the same year, or give a symmetric table."
        )
    cells = grid.numbers[np.ix_(ordinary(grid.rows), ordinary(grid.columns))]
    if not has_income(grid) and not has_demand(grid) and cells.max(axis=1).sum() > 0.7 * cells.sum() > 0:
        return TableError(
            f"{grid.name} is a Supply (or Make) table: it says who makes each product, but not who buys it. "
            "Add the Use table of the same year, or give a symmetric table."
        )
    return None
