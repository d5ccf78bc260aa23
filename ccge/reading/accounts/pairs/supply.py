"""The supply side of a pair: who makes each product, and its imports, margins and taxes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.accounts.given import chosen_role
from ccge.reading.accounts.pairs.leaves import Leaf, Leaves, leaves
from ccge.reading.accounts.sums import run_totals
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line, ordinary, pair_lines
from ccge.reading.blocks.numbers import rounding_unit
from ccge.reading.vocabulary.roles import IGNORE, MARGINS, OTHER_SUPPLY, OUTPUT, TAXES, is_output, is_total
from ccge.tables.provenance import Axis

SUPPLY_ROLES = ("imports", MARGINS, TAXES, OTHER_SUPPLY, OUTPUT)


@dataclass(frozen=True, eq=False)
class Match:
    """The use table's products and industries, each with its place in the supply table, whose rows are products.

    Without a matrix of who makes what, `industries` leads to each industry's own product among the supply table's rows.
    """

    use: Grid
    supply: Grid
    products: dict[int, int]
    industries: dict[int, int]
    has_matrix: bool


def matched(use: Grid, supply: Grid, mapping: Mapping[str, str]) -> Match | None:
    """How a table with products on its rows fits a use table, if it has their output."""
    products = _members(use, supply, "row", pair_lines(use.rows, supply.rows), mapping)
    if len(products) < 2 or 2 * len(products) < len(ordinary(use.rows)):
        return None
    industries = {} if supply is use else pair_lines(use.columns, supply.columns)
    industries = _members(use, supply, "column", industries, mapping)
    if len(industries) > 1 and 2 * len(industries) >= len(ordinary(use.columns)):
        return Match(use, supply, products, industries, has_matrix=True)
    if not any(is_output(line.texts) or chosen_role(line, mapping) == OUTPUT for line in supply.columns):
        return None
    rows = list(products)
    own = pair_lines(use.columns, [use.rows[k] for k in rows])
    if len(own) < 0.9 * len(rows):
        return None
    return Match(use, supply, products, {k: products[rows[at]] for k, at in own.items()}, has_matrix=False)


def _members(use: Grid, supply: Grid, axis: Axis, pairs: dict[int, int], mapping: Mapping[str, str]) -> dict[int, int]:
    """The paired lines that are products or industries: not imports, adjustments or totals that both tables have."""
    own, other = use.lines(axis), supply.lines(axis)

    def is_aside(line: Line) -> bool:
        role = line.usual_role(axis)
        return role in (IGNORE, *SUPPLY_ROLES) or (role is not None and (axis == "row" or supply is use))

    pairs = {k: at for k, at in pairs.items() if not chosen_role(own[k], mapping)}
    certain = [k for k, at in pairs.items() if not any(is_aside(x) or is_total(x.telling) for x in (own[k], other[at]))]
    if not certain:
        return {}
    # A line among the others stays whatever it is called, as "Production" may be an industry, unless it is their sum.
    values = use.numbers if axis == "row" else use.numbers.T
    whole = np.abs(values[certain]).sum()

    def belongs(k: int) -> bool:
        if is_total(own[k].telling):
            return k <= certain[-1] and np.abs(values[k]).sum() < 0.9 * whole
        return k in inside or (certain[0] < k < certain[-1] and own[k].usual_role(axis) not in (IGNORE, "imports"))

    inside = set(certain)
    pairs = {k: at for k, at in pairs.items() if belongs(k)}
    made = supply.numbers if axis == "row" else supply.numbers.T
    both = np.hstack([values[list(pairs)], made[list(pairs.values())]])
    summed = run_totals(both, range(len(pairs)), rounding_unit(both), lambda total, parts: len(parts) > 1)
    return {k: at for place, (k, at) in enumerate(pairs.items()) if place not in summed}


@dataclass(eq=False)
class Supply:
    """By product, in the use table's order. made: (products, industries), if known. sorted: where it all came from."""

    made: Floats | None
    left_out: Floats
    """By industry: its output of products that the mapping takes out of the flows."""
    columns: dict[str, list[Leaf]] = field(default_factory=dict)
    sorted: list[Leaves] = field(default_factory=list)

    def total(self, role: str) -> Floats | float:
        return sum((leaf.cells for leaf in self.columns.get(role, ())), 0.0)


def supply_of(match: Match, pieces: Sequence[Grid], mapping: Mapping[str, str]) -> Supply:
    """Each kind of column is taken from the first table that has it: the supply table, then the pieces."""
    grid, rows, columns = match.supply, list(match.products.values()), list(match.industries.values())
    supply = Supply(None, np.zeros(len(columns)))
    if match.has_matrix:
        grid.refuse_text(rows, columns)
        aside = [k for k, line in enumerate(grid.rows) if chosen_role(line, mapping) == "capital"]
        supply = Supply(grid.numbers[np.ix_(rows, columns)], grid.numbers[np.ix_(aside, columns)].sum(axis=0))
    products = [match.use.rows[k] for k in match.products]
    for source in [grid] * (grid is not match.use) + list(pieces):
        pairs = dict(enumerate(rows)) if source is grid else pair_lines(products, source.rows)
        if 2 * len(pairs) <= len(products):
            continue
        body = columns if source is grid and match.has_matrix else []
        found = _padded(leaves(source, "column", body, list(pairs.values()), mapping), list(pairs), len(products))
        if take_columns(supply, found) or source is grid:
            supply.sorted.append(found)
    return supply


def take_columns(supply: Supply, found: Leaves) -> bool:
    """Add the kinds of column that are still missing, and say whether there were any."""
    offered = {role: found.having(role) for role in SUPPLY_ROLES}
    offered[OUTPUT] = offered[OUTPUT] or [leaf for leaf in found.totals if is_output(leaf.line.texts)][:1]
    new = {role: each for role, each in offered.items() if each and role not in supply.columns}
    supply.columns |= new
    return bool(new)


def _padded(found: Leaves, places: list[int], count: int) -> Leaves:
    def pad(leaf: Leaf) -> Leaf:
        cells = np.zeros(count)
        cells[places] = leaf.cells
        return replace(leaf, cells=cells)

    return replace(found, kept=list(map(pad, found.kept)), totals=list(map(pad, found.totals)))
