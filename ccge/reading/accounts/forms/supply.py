"""The supply side of a pair: which table says who makes each product, and where its imports, margins and taxes are."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ccge.reading.accounts.arithmetic.bodies import Pairs, shared_lines
from ccge.reading.accounts.arithmetic.border import Entry, border, refuse_text
from ccge.reading.accounts.arithmetic.sums import run_totals
from ccge.reading.accounts.given import chosen_role
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import ordinary, pair_lines
from ccge.reading.vocabulary.roles import LAYERS, OTHER_SUPPLY, OUTPUT, is_output

_SUPPLY_ROLES = ("imports", *LAYERS, OTHER_SUPPLY, OUTPUT)


@dataclass(frozen=True, eq=False)
class Match:
    """The use table's products and industries, each with its place in the supply table, whose rows are products.

    Without a matrix of who makes what, `industries` leads to each industry's own product among the supply table's rows.
    """

    use: Grid
    supply: Grid
    products: Pairs
    industries: Pairs
    has_matrix: bool = True


def matched(use: Grid, supply: Grid, mapping: Mapping[str, str]) -> Match | None:
    """How a table with products on its rows fits a use table, if it has their output."""
    products = shared_lines(use, supply, "row", mapping)
    if len(products) < 2 or 3 * len(products) < len(ordinary(use.rows)):
        return None
    industries = {} if supply is use else shared_lines(use, supply, "column", mapping)
    if len(industries) > 1 and 3 * len(industries) >= len(ordinary(use.columns)):
        return _with_unused(Match(use, supply, products, industries))
    if not any(is_output(line.texts) or chosen_role(line, mapping) == OUTPUT for line in supply.columns):
        return None
    rows = list(products)
    own = pair_lines(use.columns, [use.rows[k] for k in rows])
    if len(own) < 0.9 * len(rows):
        return None
    return Match(use, supply, products, {k: products[rows[at]] for k, at in own.items()}, has_matrix=False)


def _with_unused(match: Match) -> Match:
    """At purchasers' prices nobody buys trade, and the use table may leave such a product's row blank."""
    use, supply, paired = match.use, match.supply, set(match.products.values())
    span = range(min(paired), max(paired) + 1)
    unused = [k for k in span if k not in paired and supply.rows[k].is_ordinary and supply.numbers[k].any()]
    summed = run_totals(supply.numbers, span, supply.unit) if unused else {}
    unused = [k for k in unused if k not in summed and not pair_lines([supply.rows[k]], use.rows)]
    if not unused:
        return match
    values = np.pad(use.values, ((0, len(unused)), (0, 0)))
    longer = replace(use, rows=[*use.rows, *(supply.rows[k] for k in unused)], values=values)
    return replace(match, use=longer, products=match.products | dict(enumerate(unused, start=len(use.rows))))


def supply_columns(match: Match, pieces: Sequence[Grid], mapping: Mapping[str, str]) -> list[Entry]:
    """The columns of both tables. Each kind of supply is from the first that has it: supply, a piece, or use."""
    use, products = match.use, [match.use.rows[k] for k in match.products]
    entries: list[Entry] = []
    for source in [match.supply] * (match.supply is not use) + list(pieces):
        is_own = source is match.supply
        pairs = dict(enumerate(match.products.values())) if is_own else pair_lines(products, source.rows)
        if 2 * len(pairs) > len(products):
            body = match.industries.values() if is_own and match.has_matrix else ()
            found = border(source, "column", body, list(pairs.values()), mapping, -1)
            found = found if is_own else [entry for entry in _new(found, entries) if _supplies(entry)]
            refuse_text([entry for entry in found if entry.sign], list(pairs.values()))
            for entry in found:
                entry.cells = np.bincount(list(pairs), entry.cells, len(products)).astype(float)
            entries += found
    return _new(border(use, "column", match.industries, list(match.products), mapping, 1), entries) + entries


def _supplies(entry: Entry) -> bool:
    return entry.role in _SUPPLY_ROLES or is_output(entry.line.texts)


def _new(found: list[Entry], earlier: Sequence[Entry]) -> list[Entry]:
    taken = {entry.role for entry in earlier if entry.size}.intersection(_SUPPLY_ROLES)
    return [entry for entry in found if entry.role not in taken]
