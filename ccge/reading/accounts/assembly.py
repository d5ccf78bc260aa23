"""One year's flows in the standard form, added up from a table's lines, with an account of what was done."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.balance import relative_gaps
from ccge.reading.accounts.comparison import outputs
from ccge.reading.accounts.imports import IMPORTS, OTHER, Purchases, place_imports
from ccge.reading.accounts.sorting import Draft, Side
from ccge.reading.accounts.totals import Suspect
from ccge.reading.accounts.valuation import to_basic_prices
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line
from ccge.reading.questions import UnmappedLabel
from ccge.reading.vocabulary import roles as vocabulary
from ccge.reading.vocabulary.titles import says
from ccge.tables.data import FACTORS, FINAL_DEMAND, Doubt
from ccge.tables.labels import listing, loose, quoted
from ccge.tables.provenance import Axis, Check, DroppedTotal, FileRead, LabelRole

TOTAL_FLOWS = "total flows"
VALUATION_NOTE = (
    "Margins were moved to trade and transport, and taxes on products taken out, at the same rate for each buyer."
)


@dataclass(eq=False)
class Flows:
    """One table, with its sectors in the order of its rows.

    grids: the table, then any others that went into it. kind: what it was recognised as, in words.
    spellings: each sector's code as its row and its column have it. values: (sectors + 2, sectors + 6).
    gaps: by sector, as shares of output. fault: why the table can't be used, if it has no `unmapped` lines.
    """

    grids: list[Grid]
    spellings: list[tuple[str, str]] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    values: Floats = field(default_factory=lambda: np.zeros((len(FACTORS), len(FINAL_DEMAND))))
    gaps: Floats = field(default_factory=lambda: np.zeros(0))
    kind: str = TOTAL_FLOWS
    labels: list[LabelRole] = field(default_factory=list)
    totals: list[DroppedTotal] = field(default_factory=list)
    unmapped: list[UnmappedLabel] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    fault: TableError | None = None

    @property
    def codes(self) -> list[str]:
        return [row for row, _ in self.spellings]

    @property
    def name(self) -> str:
        return self.grids[0].name

    @property
    def mark(self) -> str:
        return "" if self.grids[0].number_format == "plain numbers" else self.grids[0].mark

    @property
    def sound(self) -> bool:
        return not self.unmapped and self.fault is None

    def files(self, taken_as: str) -> list[FileRead]:
        return [
            grid.sheet.record(f"part of {taken_as}" if k else taken_as, grid.number_format).model_copy(
                update={"name": grid.name}
            )
            for k, grid in enumerate(self.grids)
        ]

    def make_room(self, others: Sequence["Flows"]) -> None:
        """Add, as empty, the sectors that other years have without output: goods that they only import."""
        known = {loose(code) for code in self.codes}
        for other in others:
            for k in np.flatnonzero(~other.values[:, : len(other.codes)].any(axis=0)):
                if (key := loose(other.codes[k])) not in known:
                    n = len(self.spellings)
                    self.values = np.insert(np.insert(self.values, n, 0, axis=0), n, 0, axis=1)
                    self.gaps = np.append(self.gaps, 0)
                    self.spellings.append(other.spellings[k])
                    self.names.append(other.names[k])
                    known.add(key)

    def enter(self, line: Line, axis: Axis, role: str | None, by_user: bool) -> None:
        """Write down a line's role, or that it needs one."""
        name = line.name or vocabulary.usual_name(line.label)
        name = line.whole if line.whole and not line.whole.startswith(line.label) else name
        telling = () if vocabulary.usual_role(line.texts, axis) else reversed(line.headings)
        heading = next((text for text in telling if vocabulary.usual_role([text], axis)), "")
        name = name or (f"{heading}: {line.label}" if heading else "")
        if role is None:
            self.unmapped.append(UnmappedLabel(label=line.label, axis=axis, name=name))
        else:
            self.labels.append(LabelRole(label=line.label, axis=axis, role=role, by_user=by_user, name=name))


def kept_sectors(draft: Draft, totals: Sequence[Suspect]) -> list[int]:
    dropped = {total.sector for total in totals}
    return [k for k in range(len(draft.rows.sectors)) if k not in dropped]


def kept_roles(side: Side, totals: Sequence[Suspect]) -> dict[int, str | None]:
    """The roles of the lines that remain. Unknown parts of a known total take its role."""
    roles = dict(side.roles)
    for total in totals:
        role = roles.pop(total.lines.get(side.axis, -1), None)
        roles |= {k: role for k in total.parts.get(side.axis, ()) if role and roles.get(k, role) is None}
    whole = [k for k, role in roles.items() if role is None and vocabulary.is_value_added(side.lines[k].names)]
    return roles | dict.fromkeys(whole if side.axis == "row" else (), vocabulary.VALUE_ADDED)


def assemble(
    draft: Draft,
    totals: Sequence[Suspect],
    signs: Mapping[Axis, int],
    others: Sequence[Grid] = (),
    by_good: Sequence[int] = (),
) -> Flows:
    """Add up the lines by role. `others` may hold the imports; or the columns `by_good`, which are set aside."""
    sectors = kept_sectors(draft, totals)
    n = len(sectors)
    rows, columns = ([side.sectors[k] for k in sectors] for side in draft.sides)
    pairs = [(draft.rows.lines[row], draft.columns.lines[column]) for row, column in zip(rows, columns, strict=True)]
    all_named = all(column.name for _, column in pairs)  # If not, they are headings over several columns.
    flows = Flows(
        [draft.grid],
        spellings=[(row.label, column.label) for row, column in pairs],
        names=[row.name or (column.name if all_named else "") for row, column in pairs],
        values=np.zeros((n + len(FACTORS), n + len(FINAL_DEMAND))),
        totals=[_dropped(draft, total, axis) for total in totals for axis in total.lines],
    )
    table, (row_roles, column_roles) = flows.values, (kept_roles(side, totals) for side in draft.sides)
    table[:n, :n] = draft.values[np.ix_(rows, columns)]
    for side, roles, across in zip(draft.sides, (row_roles, column_roles), (columns, rows), strict=True):
        for k, role in roles.items():
            if role or draft.along(side)[k, across].any():
                flows.enter(side.lines[k], side.axis, side.by_user.get(k, role), k in side.by_user)
    for k, role in row_roles.items():
        if role in (*FACTORS, vocabulary.VALUE_ADDED):
            table[n + (role != "labor"), :n] += draft.values[k, columns]
    _add_columns(flows, draft, rows, column_roles, signs["column"])

    final = {k: n + FINAL_DEMAND.index(role) for k, role in column_roles.items() if role in FINAL_DEMAND}
    buyers = dict(zip(columns, range(n), strict=True)) | {
        k: at for k, at in final.items() if at != table.shape[1] + IMPORTS
    }
    imports = [k for k, role in row_roles.items() if role == "imports" and draft.values[k, list(buyers)].any()]
    inputs = _imported_inputs(draft, totals, imports, row_roles, column_roles, table)
    imported = np.zeros(table.shape[1])
    for k in imports:
        if k in inputs:
            np.add.at(imported, list(buyers.values()), signs["row"] * draft.values[k, list(buyers)])
        else:
            table[:n, IMPORTS] -= signs["row"] * draft.values[k, columns]
    if by_product := [k for k in imports if k not in inputs]:
        _note_by_product(flows, draft, by_product, bool(outputs(draft, totals, sectors)))
    if imported.any() and not flows.unmapped:
        lines = [(draft.columns.lines[k], at) for k, at in buyers.items()]
        amounts = np.abs(draft.values[np.ix_(rows, by_good)].sum(axis=1)) if by_good else None
        placed = place_imports(table[:n], Purchases([row for row, _ in pairs], lines, imported), amounts, others)
        flows.kind = placed.how
        flows.doubts += placed.doubts
        flows.grids += [placed.source] if placed.source else []
    if draft.values[np.ix_([k for k, role in row_roles.items() if role in FACTORS], list(final))].any():
        flows.notes.append(
            "Numbers where value added meets final demand, such as taxes on consumption, are not in the model's GDP."
        )
    flows.gaps = relative_gaps(table, draft.unit)[0]
    return flows


def _note_by_product(flows: Flows, draft: Draft, rows: list[int], confirmed: bool) -> None:
    """`confirmed`: by the file's output. Where only a row's place says so, it may be wrong by all the imports."""
    lines = [draft.rows.lines[k] for k in rows]
    names = listing(line.name or line.label for line in lines)
    chosen = all(draft.rows.by_user.get(k) == vocabulary.IMPORTS_BY_PRODUCT for k in rows)
    flows.notes.append(f"Taken as imports of each column's product, and moved to final demand: {names}.")
    if not (confirmed or chosen or all(line.label.startswith("P7") for line in lines)):
        message = (
            f"The row {quoted(lines[0].label)} was taken as imports of each column's product, but the table has no row "
            "of output to confirm it. If it is what each sector buys abroad, output is too low: map it to imported "
            "inputs. Otherwise map it to imports by product."
        )
        flows.doubts.append(Doubt(kind="suspect-tables", message=message))


def _add_columns(flows: Flows, draft: Draft, rows: list[int], roles: Mapping[int, str | None], sign: int) -> None:
    n, table = len(rows), flows.values
    layers: dict[str | None, list[tuple[Line, Floats]]] = {vocabulary.MARGINS: [], vocabulary.TAXES: []}
    for k, role in roles.items():
        line, cells = draft.columns.lines[k], draft.values[rows, k]
        if role in FINAL_DEMAND:
            table[:n, n + FINAL_DEMAND.index(role)] += cells * (sign if role == "imports" else 1)
        elif role == vocabulary.OTHER_SUPPLY:
            table[:n, OTHER] += cells
        elif role in layers and cells.any():
            layers[role].append((line, -cells))
        if role == "imports" and sign < 0 and cells.any():
            flows.notes.append(
                f"The sign of {quoted(line.name or line.label)} was reversed, as the table balances only so."
            )
    if any(layers.values()):
        sales = table[:n].sum(axis=1) - sum(cells for layer in layers.values() for _, cells in layer)
        table[n + 1, :n] += to_basic_prices(table[:n], *layers.values())[:n]
        table[:n, OTHER] += sales - table[:n].sum(axis=1)
        flows.notes.append(VALUATION_NOTE)


def _imported_inputs(
    draft: Draft,
    totals: Sequence[Suspect],
    imports: list[int],
    row_roles: Mapping[int, str | None],
    column_roles: Mapping[int, str | None],
    table: Floats,
) -> set[int]:
    """The rows of imports that are what each column buys from abroad, and not the foreign supply of its product.

    Both kinds balance alike. The first is a part of output, so the file's own row of output decides if there is one.
    """
    sectors = kept_sectors(draft, totals)
    columns, n = [draft.columns.sectors[k] for k in sectors], len(sectors)
    said = {k: role for k in imports if (role := draft.rows.by_user.get(k, "imports")) != "imports"}
    inputs = {k for k, role in said.items() if role == vocabulary.IMPORTED_INPUTS}
    if not (open_rows := [k for k in imports if k not in said]):
        return inputs
    if stated := outputs(draft, totals, sectors):
        costs = table[:, :n].sum(axis=0) + np.abs(draft.values[np.ix_(list(inputs), columns)]).sum(axis=0)
        choices = [[], open_rows, *([k] for k in open_rows)]

        def misfit(chosen: list[int]) -> float:
            read = costs + np.abs(draft.values[np.ix_(chosen, columns)]).sum(axis=0)
            return min(float(np.abs(cells - read).sum()) for _, cells in stated)

        chosen: list[int] = min(choices, key=misfit)
        return inputs.union(chosen)
    final = [k for k, role in column_roles.items() if role in FINAL_DEMAND]
    last_income = max((k for k, role in row_roles.items() if role in (*FACTORS, vocabulary.VALUE_ADDED)), default=-1)
    domestic = table[:n, IMPORTS].any() or says(draft.grid.titles, "domestic")
    return inputs | {
        k
        for k in open_rows
        if domestic
        or k < last_income
        or draft.values[k, final].any()
        or vocabulary.is_imported_inputs(draft.rows.lines[k].texts)
    }


def _dropped(draft: Draft, total: Suspect, axis: Axis) -> DroppedTotal:
    lines, parts = draft.grid.lines(axis), total.parts.get(axis)
    if parts:
        reason = f"It is the sum of {listing((lines[k].label for k in sorted(parts)), 3)}."
    elif total.named:
        reason = "It is called a total, and the table balances better without it."
    else:
        reason = "It is part of another line: the table balances better without it."
    line = lines[total.lines[axis]]
    name = line.name or vocabulary.usual_name(line.label)
    return DroppedTotal(file=draft.grid.name, label=line.label, axis=axis, reason=reason, name=name)
