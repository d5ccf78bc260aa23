"""Saying what a table is when it is not one of flows: coefficients, an inverse, or only a part of the accounts."""

from collections.abc import Sequence

import numpy as np

from ccge.common.errors import TableError
from ccge.reading.accounts.arithmetic.border import counted
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.joining import has_demand, has_income, is_matrix
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.headers import no_header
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
    made = np.diag(body)[np.diag(body) != 0] / (1000 if body.max() > 1000 else 1)  # Some print it in thousandths.
    is_small = body.max() < 10 or 1000 < body.max() < 3000
    if fractions and pairs and len(made) and (made >= 0.99).mean() > 0.9 and np.median(made) < 2 and is_small:
        return TableError(f"{grid.name} is a Leontief inverse, or total requirements, not flows. {_NEEDED}")
    are_shares = fractions and np.abs(body).max() <= 1.001 and np.median(body.sum(axis=0)) <= 1
    if are_shares or _add_up_to_one(grid, columns):
        return TableError(f"{grid.name} holds coefficients, not flows: each column is shares of its output. {_NEEDED}")
    return None


def _add_up_to_one(grid: Grid, columns: list[int]) -> bool:
    parts = [k for k, line in enumerate(grid.rows) if not is_total(line.telling)]
    sums = grid.numbers[np.ix_(parts, columns)].sum(axis=0)
    return bool(sums.any()) and any(np.isclose(sums[sums != 0], one, rtol=0.01).mean() > 0.9 for one in (1, 100, 1000))


def nearest_miss(matrix: Grid, grid: Grid, failed: Sequence[Flows], others: Sequence[Grid]) -> Flows:
    """Of a table's readings that failed, the one to report. `grid` is the `matrix` with any pieces that fit it."""
    paired = sorted((flows for flows in failed if flows.supply), key=lambda flows: flows.misfit)
    alone = next((flows for flows in failed if not flows.supply), Flows([grid], fault=no_header(grid.name)))
    square = is_square(grid)
    is_bare = not (has_income(matrix) or has_income(matrix.turned()) or has_demand(matrix))
    if is_bare and is_concentrated(matrix) and (grid is matrix or not square):
        cause = (
            "is a Supply (or Make) table, by the look of it: it says who makes each product, but not who buys it. "
            "Add the Use table of the same year, or choose it if it is there."
        )
    elif any(map(_lacks_income, failed)) or (not failed and has_demand(grid)):
        cause = f"has no rows of value added, such as labor, so it may hold only imports, margins or taxes. {_NEEDED}"
    elif paired and (not square or says(grid.captions, "use") or paired[0].misfit <= alone.misfit):
        return paired[0]
    elif why := _why_use(grid, square):
        lack = " No other table was found to have its products and industries." * any(map(is_concentrated, others))
        cause = (
            f"is a Use table, of products by industries, if its {why}.{lack} Add the Supply (or Make) table of "
            "the same year, or give a symmetric table."
        )
    else:
        return alone
    return Flows([grid], fault=TableError(f"{grid.name} {cause}"))


def _lacks_income(flows: Flows) -> bool:
    income = sum(entry.size for entry in counted(flows.entries) if entry.axis == "row")
    return bool(flows.entries) and income < 0.05 * np.abs(flows.grids[0].numbers[np.ix_(*flows.body)]).sum()


def _why_use(grid: Grid, square: bool) -> str:
    """What shows that a table is a use table, if anything does."""
    rows, columns = ([line.label for line in lines if line.is_ordinary] for lines in (grid.rows, grid.columns))
    if not is_matrix(grid) or not has_income(grid):
        return ""
    if square:
        return "title is right" * says(grid.captions, "use")
    are_codes = any(map(is_text, rows)) or len(set(map(len, rows))) <= 2
    return f"row and column codes differ on purpose ({listing(rows[:2])} and {listing(columns[:2])})" * are_codes
