"""A supply (or make) table and a use table, turned into flows between industries at basic prices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.arithmetic.bodies import Pairs, shared_lines
from ccge.reading.accounts.arithmetic.border import Entry, border, counted, refuse_text, settle, within_value_added
from ccge.reading.accounts.arithmetic.guessing import guess_roles
from ccge.reading.accounts.arithmetic.sums import run_totals
from ccge.reading.accounts.comparison import Comparison, best, compared, disagreeing, outputs, relative_gaps
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.forms.assembly import note_inland_trade, revalue, settle_labor, uses_of
from ccge.reading.accounts.forms.faults import implausible
from ccge.reading.accounts.given import Given, chosen_role
from ccge.reading.accounts.imports import add_imported_inputs
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line, ordinary, pair_lines, refuse_repeats
from ccge.reading.vocabulary import roles
from ccge.tables.labels import listing, quoted
from ccge.tables.market_shares import closed_flows, own_products, shared_out

PAIR = "supply and use tables"

_SUPPLY_ROLES = ("imports", *roles.LAYERS, roles.OTHER_SUPPLY, roles.OUTPUT)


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
    if not any(roles.is_output(line.texts) or chosen_role(line, mapping) == roles.OUTPUT for line in supply.columns):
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


def read_pair(match: Match, pieces: Sequence[Grid], others: Sequence[Grid], given: Given) -> Flows:
    """`pieces` may hold further columns of supply, and `others` an import matrix."""
    use, down, across = match.use, list(match.products), list(match.industries)
    if len(across) > given.budget.limits.sectors:
        raise given.budget.limits.too_large(use.name, f"has {len(across):,} sectors")
    use.refuse_text(down, across)
    refuse_repeats(use.name, [use.columns[k] for k in across])
    rows, columns = border(use, "row", (down, across), given.mapping), _supply_columns(match, pieces, given.mapping)
    flows = Flows(list(dict.fromkeys([use, match.supply, *(entry.grid for entry in columns)])), (down, across))
    flows.supply = match.supply, list(match.products.values()), list(match.industries.values()) * match.has_matrix
    body, n = use.numbers[np.ix_(down, across)], len(across)
    made, output = _made(match, rows, columns, body.sum(axis=0), given)
    _balance(flows, rows, columns, body, made.sum(axis=1), output)
    refuse_text(counted(rows), across)
    refuse_text([column for column in counted(columns) if column.grid is use], down)
    guess_roles(rows, columns, body.sum())
    flows.entries = [*rows, *columns]
    if flows.fault:
        return flows

    uses = uses_of(use, down, across, columns)
    add_imported_inputs(flows, uses, counted(rows, *roles.IMPORT_ROLES), columns, others)
    left = output - uses[:, :n].sum(axis=0)
    found = compared(rows, [], output, left) + _compared_imports(columns) * np.allclose(made.sum(axis=0), output)
    flows.check(found, [use.columns[k] for k in across])
    revalue(flows, uses, columns)
    _by_market_share(flows, made, uses, output, -sum((row.amounts for row in counted(rows, "labor")), np.zeros(n)))
    settle_labor(flows, rows, given.labor_share, next((x.stated for x in found if x.what == "value added"), None))
    flows.fault = flows.fault or implausible(flows)
    note_inland_trade(flows)
    paid = [role for role in roles.LAYERS if any(entry.size for entry in counted(columns, role))]
    prices = (" at purchasers' prices" if paid[0] == roles.MARGINS else " at producers' prices") if paid else ""
    flows.kind = f"{PAIR}{prices}, turned industry by industry by market shares"
    if not match.has_matrix:
        flows.notes.append(
            "The supply table doesn't say which industry makes which product. Each was taken to make its own, as far "
            "as its output goes, and the rest was shared out in proportion."
        )
    return flows


def _supply_columns(match: Match, pieces: Sequence[Grid], mapping: Mapping[str, str]) -> list[Entry]:
    """The columns of both tables. Each kind of supply is from the first that has it: supply, a piece, or use."""
    use, products = match.use, [match.use.rows[k] for k in match.products]
    entries: list[Entry] = []
    for source in [match.supply] * (match.supply is not use) + list(pieces):
        is_own = source is match.supply
        pairs = dict(enumerate(match.products.values())) if is_own else pair_lines(products, source.rows)
        if 2 * len(pairs) > len(products):
            makers = list(match.industries.values()) if is_own and match.has_matrix else []
            found = border(source, "column", (list(pairs.values()), makers), mapping, side=-1)
            found = found if is_own else [entry for entry in _new(found, entries) if _supplies(entry)]
            refuse_text([entry for entry in found if entry.sign], list(pairs.values()))
            for entry in found:
                entry.cells = np.bincount(list(pairs), entry.cells, len(products)).astype(float)
            entries += found
    return _new(border(use, "column", (list(match.products), list(match.industries)), mapping), entries) + entries


def _supplies(entry: Entry) -> bool:
    return entry.role in _SUPPLY_ROLES or roles.is_output(entry.line.texts)


def _new(found: list[Entry], earlier: Sequence[Entry]) -> list[Entry]:
    taken = {entry.role for entry in earlier if entry.size}.intersection(_SUPPLY_ROLES)
    return [entry for entry in found if entry.role not in taken]


def _made(
    match: Match, rows: Sequence[Entry], columns: Sequence[Entry], inputs: Floats, given: Given
) -> tuple[Floats, Floats]:
    """Who makes what; and each industry's output, with that of products which the mapping takes out of the flows."""
    supply, products, industries = match.supply, list(match.products.values()), list(match.industries.values())
    if match.has_matrix:
        supply.refuse_text(products, industries)
        aside = [k for k, line in enumerate(supply.rows) if chosen_role(line, given.mapping) == "capital"]
        made = supply.numbers[np.ix_(products, industries)]
        return made, made.sum(axis=0) + supply.numbers[np.ix_(aside, industries)].sum(axis=0)
    stated = outputs(rows)
    output = stated[-1].cells if stated else inputs - sum(row.amounts for row in counted(rows, *roles.INCOME_ROLES))
    offered = [e.cells for e in columns if e.role == roles.OUTPUT or (not e.role and roles.is_output(e.line.texts))]
    made = own_products(next(iter(offered), np.zeros(len(products))), output, [products.index(k) for k in industries])
    return made, made.sum(axis=0)


def _balance(
    flows: Flows, rows: Sequence[Entry], columns: Sequence[Entry], body: Floats, made: Floats, output: Floats
) -> None:
    """Each industry's costs must equal its output, and each product's uses its supply, at whichever prices."""
    use, imported = flows.grids[0], [row for row in rows if row.role in roles.IMPORT_ROLES]
    spare = [*imported, *within_value_added(rows), *(r for r in rows if roles.is_outside_value_added(r.line.texts))]
    left = settle(output - body.sum(axis=0), rows, lambda x: not len(disagreeing(output, output - x, use.unit)), *spare)
    flows.gaps = np.divide(np.abs(left), np.abs(output), out=np.zeros(len(left)), where=output != 0)
    by_industry = _unbalanced(flows, "industry", [use.columns[k] for k in flows.body[1]], output, output - left)

    spare = [e for e in columns if e.role in roles.LAYERS or (e.role == "imports" and counted(imported))]
    size = np.abs(made) + sum(np.abs(column.amounts) for column in counted(columns, "imports"))
    left = settle(body.sum(axis=1) - made, columns, lambda x: not len(disagreeing(size, size + x, use.unit)), *spare)
    supplied = made - sum(e.amounts for e in columns if e.side < 0 or e.role in ("imports", *roles.LAYERS))
    products = [use.rows[k] for k in flows.body[0]]
    flows.fault = _unbalanced(flows, "product", products, supplied, supplied + left) or by_industry
    if flows.fault and len(disagreeing(supplied, supplied + left, use.unit)) > flows.misfit * len(products):
        flows.gaps = relative_gaps(left, supplied)  # So that the nearest of several misses can be told.


def _unbalanced(flows: Flows, kind: str, lines: Sequence[Line], supplied: Floats, used: Floats) -> TableError | None:
    if not len(wrong := disagreeing(supplied, used, flows.grids[0].unit)):
        return None
    k, more = wrong[0], f", and {len(wrong) - 1:,} more disagree" if len(wrong) > 1 else ""
    sides = ("supply", "uses") if kind == "product" else ("output", "costs")
    return TableError(
        f"The {sides[0]} of the {kind} {quoted(lines[k].label)} is {supplied[k]:,.10g} in "
        f"{flows.grids[:2][-1].name} but its {sides[1]} are {used[k]:,.10g} in {flows.name}{more}. Use tables of the "
        "same release and year. Uses at purchasers' prices need the supply table's imports, margins and taxes."
    )


def _compared_imports(columns: Sequence[Entry]) -> list[Comparison]:
    """The cell where the imports cross a total, with or without the adjustments that the model leaves out."""
    if not (imports := counted(columns, "imports")) or any(entry.grid is not imports[0].grid for entry in imports):
        return []
    crossed = list(zip(imports[0].grid.rows, np.sum([e.sign * e.whole for e in imports], axis=0), strict=True))
    adjusted = sum(cell for line, cell in crossed if line.usual_role("row") == roles.IGNORE)
    read = np.abs([sum(entry.amounts.sum() for entry in imports)])
    stated = [cell - less for line, cell in crossed if cell and roles.is_total(line.telling) for less in (0, adjusted)]
    return best(Comparison("imports", imports[0].line, np.abs([cell]), read) for cell in stated)


def _by_market_share(flows: Flows, made: Floats, uses: Floats, output: Floats, labor: Floats) -> None:
    """A product that no industry makes stays, as a sector without output."""
    use = flows.grids[0]
    products, industries = [use.rows[k] for k in flows.body[0]], [use.columns[k] for k in flows.body[1]]
    foreign = np.flatnonzero((made.sum(axis=1) <= 0) & uses.any(axis=1)).tolist()
    sales, codes, extra = shared_out(made, uses), [line.label for line in industries], []
    idle = {code: k for k, code in enumerate(codes) if not output[k]}
    for k in foreign:  # An industry with the product's code and no output is there to stand for it.
        if (place := idle.get(products[k].label.removeprefix("CPA_"))) is None:
            extra.append(k)
        else:
            sales[place] += uses[k]
    codes += [products[k].label + " (imported)" * (products[k].label in codes) for k in extra]
    flows.values = closed_flows(np.vstack([sales, uses[extra]]), output, labor)
    flows.gaps, flows.spellings = np.pad(flows.gaps, (0, len(extra))), list(zip(codes, codes, strict=True))
    own = pair_lines(industries, products)
    flows.names = [line.name or (products[own[k]].name if k in own else "") for k, line in enumerate(industries)]
    flows.names += [products[k].name for k in extra]
    if foreign:
        names = listing(products[k].name or products[k].label for k in foreign)
        flows.notes.append(f"No industry makes {names}. Each is kept as a good that is only imported.")
