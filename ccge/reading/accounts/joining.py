"""Putting together a table that is printed in pieces: over several pages, side by side, or a quadrant a sheet."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line, distinct, ordinary, pair_lines
from ccge.reading.blocks.numbers import BLANK
from ccge.reading.vocabulary.hints import hinted_role
from ccge.reading.vocabulary.roles import is_surplus, is_total, is_value_added
from ccge.tables.data import FACTORS, FINAL_DEMAND

_USES = ("household", "investment", "exports")


def has_income(grid: Grid) -> bool:
    """Whether a table has numbers in rows of value added."""
    filled = [line for line, cells in zip(grid.rows, grid.numbers, strict=True) if cells.any()]
    return any(
        (line.usual_role("row") == "labor" or is_surplus(line.texts) or is_value_added(line.names))
        and (line.usual_role("row") or is_total(line.telling))
        for line in filled
    ) or _are_hinted(filled, FACTORS)


def has_demand(grid: Grid) -> bool:
    """Whether a table has final demand. One such name alone may be an industry's."""
    columns = [line for line in grid.columns if line.axis == "column"]
    found = {line.usual_role("column") for line in columns}
    is_named = "household" in found and bool(found & {"government", "investment", "exports"})
    return is_named or _are_hinted(columns, _USES)


def _are_hinted(lines: Sequence[Line], roles: Sequence[str]) -> bool:
    """Whether a few lines, too few to have sectors among them, hint at all of these roles."""
    return len(lines) < 16 and {hint[0] for line in lines if (hint := hinted_role(line.texts, roles))} == set(roles)


def is_matrix(grid: Grid) -> bool:
    """Whether a table has products or industries on both axes, and not just a few unknown labels on one."""
    fewer, more = sorted(len(ordinary(lines)) for lines in (grid.rows, grid.columns))
    is_piece = fewer < 8 and any(
        _are_hinted(lines, roles) and all(hinted_role(line.texts, FACTORS + FINAL_DEMAND) for line in lines)
        for lines, roles in ((grid.rows, FACTORS), (grid.columns, _USES))
    )
    return not is_piece and fewer > 1 and (fewer >= 8 or 3 * fewer >= more)


def stitched(grids: Sequence[Grid]) -> list[Grid]:
    """Join each table to the one before it on its sheet, if it goes on with further columns or further rows."""
    joined: list[Grid] = []
    for grid in grids:
        last = joined[-1] if joined and joined[-1].sheet is grid.sheet else None
        if last and _continues(last, grid):
            joined[-1] = beside(last, grid)
        elif last and _continues(last.turned(), grid.turned()):
            joined[-1] = beside(last.turned(), grid.turned()).turned()
        else:
            joined.append(grid)
    return joined


def _continues(first: Grid, second: Grid) -> bool:
    """Whether two tables have the same rows and no column in common. A piece of supply joins nothing under it."""
    if min(len(first.rows), len(second.rows)) < 2 or not _shares_rows(first, second):
        return False
    is_level = first.rows[0].axis == "row" and second.rows[0].position <= first.rows[-1].position
    repeated = pair_lines(first.columns, second.columns, skip=lambda line: is_total(line.telling))
    if is_level and second.columns[0].position > first.columns[-1].position:
        return sum(first.columns[k].is_ordinary for k in repeated) < 2
    belongs = is_matrix(second) or has_demand(second) or has_income(second.turned())
    return not repeated and is_matrix(first) and belongs


def _shares_rows(first: Grid, second: Grid) -> bool:
    fewest = min(len(ordinary(grid.rows)) for grid in (first, second))
    return fewest > 1 and len(pair_lines(first.rows, second.rows)) >= 0.8 * fewest


def beside(first: Grid, second: Grid) -> Grid:
    """The first table, with the second's columns after its own. Rows that only the second has are kept."""
    pairs = pair_lines(first.rows, second.rows)
    new = [k for k in range(len(second.rows)) if k not in set(pairs.values()) and second.rows[k].is_ordinary]
    second.refuse_text(
        [k for k in pairs.values() if second.rows[k].is_ordinary],
        [k for k, line in enumerate(second.columns) if line.names and second.numbers[:, k].any()],
    )
    height, width = first.values.shape
    values = np.full((height + len(new), width + len(second.columns)), BLANK)
    values[:height, :width] = first.values
    cells = np.where(np.isfinite(second.values), second.values, BLANK)
    values[list(pairs), width:], values[height:, width:] = cells[list(pairs.values())], cells[new]
    rows, columns = [*first.rows, *(second.rows[k] for k in new)], [*first.columns, *second.columns]
    return replace(first, rows=rows, columns=columns, values=values, titles=distinct(first.titles + second.titles))


def completed(matrix: Grid, pieces: Sequence[Grid]) -> tuple[Grid, list[Grid]]:
    """A matrix with final demand and value added from the first pieces that fit it, if it lacks them; and those."""
    grid, used = matrix, []
    if not has_demand(grid) and (piece := next((p for p in pieces if has_demand(p) and _shares_rows(grid, p)), None)):
        grid = beside(grid, piece)
        used.append(piece)
    below = (p for p in pieces if has_income(p) and _shares_rows(grid.turned(), p.turned()))
    if not has_income(grid) and (piece := next(below, None)):
        grid = beside(grid.turned(), piece.turned()).turned()
        used.append(piece)
    return grid, used


def with_import_row(grid: Grid, imports: Grid) -> Grid | None:
    """A table of domestic flows with a last row that adds up an import matrix, if that has its goods and buyers."""
    goods = [grid.rows[k] for k in pair_lines(grid.rows, imports.rows) if grid.rows[k].is_ordinary]
    cells = gathered(imports, goods, grid.columns) if 2 * len(goods) > len(ordinary(grid.rows)) else None
    if cells is None:
        return None
    row = Line("row", imports.rows[0].position, ("Imported products",))
    return replace(grid, rows=[*grid.rows, row], values=np.vstack([grid.values, cells.sum(axis=0)]))


def gathered(grid: Grid, goods: Sequence[Line], buyers: Sequence[Line]) -> Floats | None:
    """Another table's cells for these goods and buyers, if it has most of both. Those that it lacks are 0."""
    rows, columns = pair_lines(goods, grid.rows), pair_lines(buyers, grid.columns)
    if 2 * len(rows) <= len(goods) or 2 * len(columns) <= len(buyers):
        return None
    grid.refuse_text(list(rows.values()), list(columns.values()))
    cells = np.zeros((len(goods), len(buyers)))
    cells[np.ix_(list(rows), list(columns))] = grid.numbers[np.ix_(list(rows.values()), list(columns.values()))]
    return cells
