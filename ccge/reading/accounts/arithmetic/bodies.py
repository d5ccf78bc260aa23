"""Where a table's body is: the rows and columns of its sectors, or of its products and industries."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ccge.reading.accounts.arithmetic.border import border
from ccge.reading.accounts.arithmetic.sums import closing_totals, run_totals
from ccge.reading.accounts.given import Given, chosen_role
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line, pair_lines
from ccge.reading.vocabulary.roles import IGNORE, is_total, usual_role
from ccge.tables.data import FACTORS, FINAL_DEMAND
from ccge.tables.labels import fold, loose, words
from ccge.tables.provenance import Axis

Pairs = dict[int, int]
"""The index of a line, with that of its partner: a sector's row and its column, or a product's row in two tables."""
_LARGEST, _FEWEST_UNNAMED = 3, 8
"""How many of the largest codes may be grand totals; and how many sectors prove by their balance that they pair."""


def symmetric_bodies(grid: Grid, given: Given) -> Iterator[Pairs]:
    """The ways to pair a table's rows with its columns, the likeliest first: by code, and then by place."""
    if grid.marked:
        yield dict(zip(*grid.marked, strict=False))
        return
    pairs = pair_lines(grid.rows, grid.columns, lambda line: _is_no_code(line, given.mapping))
    rows, columns = _leading(grid, "row"), _leading(grid, "column")
    # Offices number value added and final demand on from the sectors, so a code on both axes may be one of each.
    if not _go_on(grid.rows, grid.columns, pairs, rows.stop):
        yield {row: column for row, column in pairs.items() if row in rows and column in columns}
    yield _before_named(grid, pairs, given)
    rows, columns = rows or columns or _before_corner(grid), columns or rows or _before_corner(grid)
    yield {row: column for row, column in pairs.items() if row in rows and column in columns}
    by_place = {row: k for row, k in zip(rows, columns, strict=False) if row < len(grid.rows) and k < len(grid.columns)}
    agree = all(by_place.get(row, column) == column for row, column in pairs.items())
    enough = len(by_place) >= max(_FEWEST_UNNAMED, 0.8 * len(rows), 0.8 * len(columns))
    if enough and (agree or 2 * len(pairs) < len(rows)):
        yield by_place


def _go_on(own: Sequence[Line], other: Sequence[Line], pairs: Pairs, end: int) -> bool:
    """Whether more lines have the same name on both sides after a total than totals and adjustments would."""
    return sum(own[k].is_ordinary and _same_name(own[k], other[at]) for k, at in pairs.items() if k >= end) > 6


def _is_no_code(line: Line, mapping: Mapping[str, str]) -> bool:
    reserved = line.label in FACTORS + FINAL_DEMAND or re.search("import|輸入", fold(line.label))
    keys = (loose(line.label), loose(line.whole), f"{line.axis}:{loose(line.label)}") if mapping else ()
    return bool(any(key in mapping for key in keys) or (reserved and usual_role([line.label], line.axis)))


def _before_named(grid: Grid, pairs: Pairs, given: Given) -> Pairs:
    """Going back from the last pair, names of income or of final demand part a pair, until one is a sector."""
    end, listed = len(grid.rows), {loose(code) for code in given.listed}
    for row, column in reversed(pairs.items()):
        lines = grid.rows[row], grid.columns[column]
        named = [[text for text in line.texts if text != line.label and not text[1:].isdigit()] for line in lines]
        found = [chosen_role(x, given.mapping) or usual_role(n, x.axis) for x, n in zip(lines, named, strict=True)]
        differ = all(named) and not _same_name(*lines)
        if (found[0] in (*FACTORS, "imports") or (differ and any(found))) and loose(lines[0].label) not in listed:
            end = row
        elif not differ and not any(is_total(line.telling) for line in lines):
            break
    return {row: column for row, column in pairs.items() if row < end}


def _same_name(one: Line, other: Line) -> bool:
    return words(one.name)[:6] == words(other.name)[:6]


def _leading(grid: Grid, axis: Axis) -> range:
    """The lines before the first total of many, if there is one."""
    values = grid.along(axis)
    early = values[:, : max(2, values.shape[1] // 3)]
    first = next(iter(np.flatnonzero(values.any(axis=1))), 0)
    start = next((k for k in range(first) if grid.lines(axis)[k].name), first)
    totals = closing_totals(early, range(len(early)), grid.unit)
    top = next(iter(np.flatnonzero(early.any(axis=1))), 0)
    return range(start, next((k for k, parts in totals.items() if top in parts and 4 * k > len(early)), 0))


def _before_corner(grid: Grid) -> range:
    """The lines before the corner where value added and final demand meet, if that is empty."""
    filled = np.cumsum(np.cumsum(grid.numbers[::-1, ::-1] != 0, axis=0), axis=1)[::-1, ::-1].diagonal()
    return range(next((k for k in range(2, len(filled)) if not filled[k]), 0))


def sector_totals(grid: Grid, pairs: Pairs) -> dict[int, list[int]]:
    """The paired rows that may be totals, each with the rows that it adds up, if they stand next to it."""
    # P1 is output, unless it is on both axes: then it is the first product.
    labels = {row: (*grid.rows[row].telling, *grid.columns[column].telling) for row, column in pairs.items()}
    named = [row for row in pairs if is_total(label for label in labels[row] if not label[1:].isdigit())]
    sizes = np.abs(grid.numbers).sum(axis=1)
    plain = sorted(pairs.keys() - set(named), key=lambda row: -sizes[row])
    found = {row: list[int]() for row in named} | _subtotals(grid, pairs, plain)
    return found | {row: [] for row in _grand_totals(grid, pairs, [row for row in plain if row not in found])}


def _subtotals(grid: Grid, pairs: Pairs, plain: list[int]) -> dict[int, list[int]]:
    """Those whose row and column both add up their neighbours', with final demand and income. `plain` is by size."""
    values = grid.numbers
    # Where two totals cross, publishers often leave the cell empty.
    crossed = [row for row in plain[:_LARGEST] if not values[row, pairs[row]]][: max(0, len(plain) - 2)]
    rows, probes = sorted(plain), sorted(set(plain) - set(crossed))
    down = [*probes, *(k for k, line in enumerate(grid.rows) if k not in pairs and line.usual_role("row") in FACTORS)]
    demand = [k for k, line in enumerate(grid.columns) if line.usual_role("column") in FINAL_DEMAND]
    across = [*(pairs[row] for row in probes), *sorted(set(demand) - set(pairs.values()))]
    both = np.hstack([values[np.ix_(rows, across)], values.T[np.ix_([pairs[row] for row in rows], down)]])
    runs = run_totals(both, range(len(rows)), grid.unit)
    return {rows[k]: [rows[j] for j in parts] for k, parts in runs.items()}


def _grand_totals(grid: Grid, pairs: Pairs, by_size: list[int]) -> list[int]:
    """The largest codes, if each adds up all the rest on both axes, perhaps with value added and final demand."""
    for count in range(min(_LARGEST, len(by_size) - 2), 0, -1):
        top, rows = by_size[:count], by_size[count:]
        columns = [pairs[row] for row in rows]
        sales = grid.numbers @ np.isin(range(len(grid.columns)), columns)
        if sales[top].min() < 0.9 * sales[rows].sum():
            continue
        sides = border(grid, "row", (rows, columns), {}), border(grid, "column", (rows, columns), {})
        totals = [{entry.index for entry in side if entry.has_body} for side in sides]
        if all(row in totals[0] and pairs[row] in totals[1] for row in top):
            return top
    return []


def shared_lines(use: Grid, supply: Grid, axis: Axis, mapping: Mapping[str, str]) -> Pairs:
    """The products, or the industries, that two tables share: by code, or else by place. Totals are left out."""
    own, other = use.lines(axis), supply.lines(axis)
    pairs, lines = pair_lines(own, other), _leading(use, axis)
    if use.marked and supply.marked:
        pairs = dict(zip(use.marked[axis != "row"], supply.marked[axis != "row"], strict=False))
    elif 2 * len(pairs) < len(lines) == len(_leading(supply, axis)):
        pairs = dict(zip(lines, _leading(supply, axis), strict=True))
    elif lines and not _go_on(own, other, pairs, lines.stop):
        pairs = {k: at for k, at in pairs.items() if k < lines.stop}
    pairs = {k: at for k, at in pairs.items() if not chosen_role(own[k], mapping)}
    both = np.hstack([use.along(axis)[list(pairs)], supply.along(axis)[list(pairs.values())]])
    summed = run_totals(both, range(len(pairs)), max(use.unit, supply.unit)) if pairs else {}
    kept = {k: at for place, (k, at) in enumerate(pairs.items()) if place not in summed}
    return kept if use.marked else _among_ordinary(use, other, axis, kept)


def _among_ordinary(use: Grid, other: Sequence[Line], axis: Axis, pairs: Pairs) -> Pairs:
    """A line among the others stays whatever it is called, as "Production" may be an industry, but not one after."""
    own, values = use.lines(axis), use.along(axis)

    def is_aside(line: Line) -> bool:
        role = line.usual_role(axis)
        return is_total(line.telling) or (role is not None and (axis == "row" or role not in FINAL_DEMAND[:4]))

    def belongs(k: int) -> bool:
        if is_total(own[k].telling):
            return k <= certain[-1] and np.abs(values[k]).sum() < 0.9 * np.abs(values[certain]).sum()
        return certain[0] <= k <= certain[-1] and own[k].usual_role(axis) not in (IGNORE, "imports")

    certain = [k for k, at in pairs.items() if not is_aside(own[k]) and not is_aside(other[at])]
    return {k: at for k, at in pairs.items() if certain and belongs(k)}
