"""A supply (or make) table and a use table, turned into flows between industries at basic prices.

With V the output of each product by each industry and U the uses of products, each product's uses are shared out among
the industries that make it:

    flows = D U,   D = V' / (each product's output)

A product that no industry makes stays, as a sector without output. Capital is output less inputs and labor, so it holds
the taxes on inputs. `other` closes each row.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.comparison import Comparison, best, closest, disagreeing
from ccge.reading.accounts.flows import VALUATION_NOTE, Flows
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.imports import IMPORTS, OTHER, Purchases, place_imports
from ccge.reading.accounts.labor import settle_labor
from ccge.reading.accounts.pairs.leaves import Leaf, Leaves, leaves
from ccge.reading.accounts.pairs.supply import SUPPLY_ROLES, Match, Supply, supply_of, take_columns
from ccge.reading.accounts.valuation import to_basic_prices
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line, pair_lines, refuse_repeats
from ccge.reading.blocks.numbers import rounding_unit
from ccge.reading.vocabulary import roles
from ccge.tables.data import FACTORS, FINAL_DEMAND
from ccge.tables.labels import listing, quoted

PAIR = "supply and use tables"
_IMPORT_ROWS = ("imports", roles.IMPORTED_INPUTS)


def read_pair(match: Match, pieces: Sequence[Grid], others: Sequence[Grid], given: Given) -> Flows:
    """`pieces` may hold further columns of supply, and `others` an import matrix."""
    use, rows, columns = match.use, list(match.products), list(match.industries)
    if len(columns) > given.budget.limits.sectors:
        raise given.budget.limits.too_large(use.name, f"has {len(columns):,} sectors")
    use.refuse_text(rows, columns)
    products, industries = [use.rows[k] for k in rows], [use.columns[k] for k in columns]
    refuse_repeats(use.name, industries)
    unit, n = rounding_unit(use.numbers), len(columns)
    income = leaves(use, "row", rows, columns, given.mapping)
    demand = leaves(use, "column", columns, rows, given.mapping)
    supply = supply_of(match, pieces, given.mapping)
    flows = Flows(list(dict.fromkeys([use, match.supply, *(each.grid for each in supply.sorted)])))
    take_columns(supply, demand)
    for found in (income, demand):
        found.enter(flows)
    for found in supply.sorted:
        found.enter(flows, (*SUPPLY_ROLES, None))
    if flows.unmapped:
        return flows

    uses = np.zeros((len(rows), n + len(FINAL_DEMAND)))
    uses[:, :n] = use.numbers[np.ix_(rows, columns)]
    final = [(leaf, n + FINAL_DEMAND.index(str(leaf.role))) for leaf in demand.having(*FINAL_DEMAND)]
    final = [(leaf, at) for leaf, at in final if leaf.role != "imports"]
    for leaf, at in final:
        uses[:, at] += leaf.cells
    imports = supply.total("imports") + np.zeros(len(rows))
    imports *= -1 if imports.sum() < 0 else 1
    buyers = [*zip(industries, range(n), strict=True), *((leaf.line, at) for leaf, at in final)]
    if (imported := _imported(use, income, buyers)).any():
        placed = place_imports(uses, Purchases(products, buyers, imported), imports, others)
        flows.doubts += placed.doubts
        flows.grids += [placed.source] if placed.source else []
        imports, uses[:, IMPORTS] = -uses[:, IMPORTS], 0
    uses[:, OTHER] -= supply.total(roles.OTHER_SUPPLY)

    inputs = uses[:, :n].sum(axis=0)
    made = _own_products(match, supply, income, inputs) if supply.made is None else supply.made
    output = made.sum(axis=0) + supply.left_out
    comparisons, costs = _compared(income, output, inputs)
    basic = made.sum(axis=1) + imports
    prices = _revalue(flows, uses, basic, supply, products, unit)
    uses[:, IMPORTS] = -imports
    comparisons += _compared_imports(match, supply, imports.sum())
    flows.fault = flows.fault or _unbalanced(flows, "industry", industries, output, costs, unit)
    for comparison in comparisons:
        flows.fault = flows.fault or comparison.fault(use.name, industries, unit)
    flows.checks = [comparison.record() for comparison in comparisons]

    labor = sum((leaf.cells for leaf in income.having("labor")), np.zeros(n))
    flows.fault = flows.fault or _too_much_income(use, income, labor, output - inputs)
    _by_market_share(flows, made, uses, output, labor, products, industries)
    flows.gaps[:n] = np.divide(np.abs(output - costs), np.abs(output), out=np.zeros(n), where=output != 0)
    added = [each.stated for each in comparisons if each.what == "value added"]
    whole = np.pad(added[0], (0, len(flows.names) - n)) if added else None
    flows.doubts += settle_labor(flows.values, whole, given.labor_share)
    flows.kind = f"{PAIR}{prices}, turned industry by industry by market shares"
    if supply.made is None:
        flows.notes.append(
            "The supply table doesn't say which industry makes which product. Each was taken to make its own, as far "
            "as its output goes, and the rest was shared out in proportion."
        )
    return flows


def _imported(use: Grid, income: Leaves, buyers: Sequence[tuple[Line, int]]) -> Floats:
    """What each buyer imports, in a use table of domestic products."""
    imported = np.zeros(len(income.kept[0].cells) + len(FINAL_DEMAND)) if income.kept else np.zeros(0)
    places = {line: k for k, line in enumerate(use.columns)}
    for leaf in income.having(*_IMPORT_ROWS):
        cells = use.numbers[use.rows.index(leaf.line), [places[line] for line, _ in buyers]]
        np.add.at(imported, [at for _, at in buyers], cells)
    return imported


def _own_products(match: Match, supply: Supply, income: Leaves, inputs: Floats) -> Floats:
    """Who makes what, from the outputs of products and of industries alone."""
    stated = [leaf.cells for leaf in income.totals if roles.is_output(leaf.line.telling)]
    output = stated[-1] if stated else inputs + sum(leaf.cells for leaf in income.having(*FACTORS, roles.VALUE_ADDED))
    by_product = supply.total(roles.OUTPUT) + np.zeros(len(match.products))
    places = {row: k for k, row in enumerate(match.products.values())}
    own = [places[row] for row in match.industries.values()]
    made = np.zeros((len(by_product), len(output)))
    made[own, range(len(output))] = np.minimum(by_product[own], output)
    unmade, spare = by_product - made.sum(axis=1), output - made.sum(axis=0)
    return made + np.outer(unmade, spare) / (spare.sum() or 1)


def _compared(income: Leaves, output: Floats, inputs: Floats) -> tuple[list[Comparison], Floats]:
    """The use table's own output and value added against the supply table's; and each industry's costs."""
    primary = income.having(*FACTORS)
    outside = [leaf for leaf in primary if leaf.by_user or roles.is_outside_value_added(leaf.line.texts)]
    named = [*income.totals, *income.having(roles.VALUE_ADDED)]
    left = output - inputs

    def cells(found: Sequence[Leaf]) -> list[Floats]:
        return sorted((leaf.cells for leaf in found), key=lambda each: -np.abs(each).sum())

    added = best(
        Comparison("value added", leaf.line, leaf.cells, closest(leaf.cells, left, cells(outside)))
        for leaf in named
        if leaf.role or roles.is_value_added(leaf.line.names)
    )
    outputs = best(
        Comparison("output", leaf.line, leaf.cells, output) for leaf in named if roles.is_output(leaf.line.telling)
    )
    if added:
        return outputs + added, output - added[0].read + added[0].stated
    optional = [leaf for leaf in primary if leaf in outside or roles.is_detail(leaf.line.texts, leaf.role)]
    return outputs, inputs + closest(left, sum(cells(primary), np.zeros(len(left))), cells(optional))


def _compared_imports(match: Match, supply: Supply, read: float) -> list[Comparison]:
    """The cell where the columns of imports cross the first total under the products."""
    columns = [leaf.line for leaf in supply.columns.get("imports", ())]
    for grid in (match.use, *(each.grid for each in supply.sorted)):
        places = [k for k, line in enumerate(grid.columns) if any(line is own for own in columns)]
        totals = [
            k for k, line in enumerate(grid.rows) if roles.is_total(line.telling) and grid.numbers[k, places].any()
        ]
        stated = np.abs(grid.numbers[np.ix_(totals, places)].sum(axis=1))
        if len(stated) and not supply.left_out.any():
            return best(Comparison("imports", columns[0], np.array([each]), np.array([read])) for each in stated)
    return []


def _revalue(flows: Flows, uses: Floats, basic: Floats, supply: Supply, products: list[Line], unit: float) -> str:
    """Bring the uses to basic prices, from whichever prices make them equal the supply, and say which, if any other."""
    margins, taxes = (
        [(x.line, x.cells) for x in supply.columns.get(role, ())] for role in (roles.MARGINS, roles.TAXES)
    )
    # Subsidies are printed with either sign.
    flipped = [
        (line, -cells if "subs" in roles.plain(line.texts[0])[:9] else cells) for line, cells in taxes if line.texts
    ]
    used = uses.sum(axis=1)

    def supplied(layers: tuple[list[tuple[Line, Floats]], ...]) -> Floats:
        return sum((cells for layer in layers for _, cells in layer), basic)

    choices = list(product(([], margins), ([], taxes, flipped)))
    chosen = min(choices, key=lambda layers: np.abs(supplied(layers) - used).sum())
    flows.fault = _unbalanced(flows, "product", products, supplied(chosen), used, unit)
    if not any(chosen):
        return ""
    to_basic_prices(uses, *chosen)
    flows.notes.append(VALUATION_NOTE)
    return " at purchasers' prices" if chosen[0] else " at producers' prices"


def _unbalanced(
    flows: Flows, kind: str, lines: Sequence[Line], supplied: Floats, used: Floats, unit: float
) -> TableError | None:
    if not len(wrong := disagreeing(supplied, used, unit)):
        return None
    k, more = wrong[0], f", and {len(wrong) - 1:,} more disagree" if len(wrong) > 1 else ""
    sides = ("supply", "uses") if kind == "product" else ("output", "costs")
    return TableError(
        f"The {sides[0]} of the {kind} {quoted(lines[k].label)} is {supplied[k]:,.10g} in "
        f"{flows.grids[:2][-1].name} but its {sides[1]} are {used[k]:,.10g} in {flows.name}{more}. Use tables of the "
        "same year and release. Uses at purchasers' prices need the supply table's imports, margins and taxes."
    )


def _too_much_income(use: Grid, income: Leaves, labor: Floats, left: Floats) -> TableError | None:
    """Capital is a residual, so a row of labor that is counted twice, or counts people, would pass unseen."""
    surplus = [leaf.cells.sum() for leaf in income.having("capital") if roles.is_surplus(leaf.line.texts)]
    if labor.sum() + max(surplus, default=0) <= 1.1 * left.sum():
        return None
    names = listing(leaf.line.name or leaf.line.label for leaf in income.having("labor"))
    return TableError(
        f"{use.name}: labor, from {names}, comes to {labor.sum():,.10g}, which is more than value added leaves for it. "
        "Map to ignore any of those rows that is part of another, or is not in money."
    )


def _by_market_share(
    flows: Flows,
    made: Floats,
    uses: Floats,
    output: Floats,
    labor: Floats,
    products: list[Line],
    industries: list[Line],
) -> None:
    by_product, n = made.sum(axis=1), len(industries)
    shares = np.divide(made.T, by_product, out=np.zeros(made.T.shape), where=by_product > 0)
    foreign = [int(k) for k in np.flatnonzero((by_product <= 0) & uses.any(axis=1))]
    sales, codes = shares @ uses, [line.label for line in industries]
    idle = {code: k for k, code in enumerate(codes) if not output[k]}
    extra = []
    for k in foreign:  # An industry with the product's code and no output is there to stand for it.
        if (place := idle.get(products[k].label.removeprefix("CPA_"))) is None:
            extra.append(k)
        else:
            sales[place] += uses[k]
    sales = np.insert(np.vstack([sales, uses[extra]]), [n] * len(extra), 0, axis=1)
    codes += [products[k].label + " (imported)" * (products[k].label in codes) for k in extra]
    m = len(codes)
    table = np.vstack([sales, np.zeros((len(FACTORS), sales.shape[1]))])
    table[m, :n] = labor
    table[m + 1, :n] = output - table[:, :n].sum(axis=0)
    table[:m, OTHER] += np.pad(output, (0, len(extra))) - table[:m].sum(axis=1)
    flows.values, flows.gaps, flows.spellings = table, np.zeros(m), [(code, code) for code in codes]
    own = pair_lines(industries, products)
    flows.names = [line.name or (products[own[k]].name if k in own else "") for k, line in enumerate(industries)]
    flows.names += [products[k].name for k in extra]
    if foreign:
        names = listing(products[k].name or products[k].label for k in foreign)
        flows.notes.append(f"No industry makes {names}. Each is kept as a good that is only imported.")
