"""One year's flows in the standard form, added up from a table's lines, with an account of what was done."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.balance import relative_gaps
from ccge.reading.accounts.sorting import Draft, Side
from ccge.reading.accounts.totals import Suspect
from ccge.reading.blocks.grid import Line
from ccge.reading.questions import UnmappedLabel
from ccge.reading.vocabulary import is_output
from ccge.tables.data import FACTORS, FINAL_DEMAND
from ccge.tables.labels import listing, quoted
from ccge.tables.provenance import Axis, DroppedTotal, FileRead, LabelRole


@dataclass(eq=False)
class Flows:
    """One table, with its sectors in the order of its rows.

    spellings: each sector's code as its row and its column have it. values: (sectors + 2, sectors + 6).
    gaps: by sector, as shares of output. fault: why the table can't be used, if it has no `unmapped` lines.
    """

    file: FileRead
    mark: str
    spellings: list[tuple[str, str]]
    names: list[str]
    values: Floats
    gaps: Floats
    labels: list[LabelRole]
    totals: list[DroppedTotal]
    unmapped: list[UnmappedLabel]
    notes: list[str] = field(default_factory=list)
    fault: TableError | None = None

    @property
    def codes(self) -> list[str]:
        return [row for row, _ in self.spellings]


def kept_sectors(draft: Draft, totals: Sequence[Suspect]) -> list[int]:
    dropped = {total.sector for total in totals}
    return [k for k in range(len(draft.rows.sectors)) if k not in dropped]


def kept_roles(side: Side, totals: Sequence[Suspect]) -> dict[int, str | None]:
    """The roles of the lines that remain. Unknown parts of a known total take its role."""
    roles = dict(side.roles)
    for total in totals:
        role = roles.pop(total.lines.get(side.axis, -1), None)
        roles |= {k: role for k in total.parts.get(side.axis, ()) if role and roles.get(k, role) is None}
    return roles


def assemble(draft: Draft, totals: Sequence[Suspect], signs: Mapping[Axis, int]) -> Flows:
    """Add up the lines by role, and write down what was done."""
    sectors, name = kept_sectors(draft, totals), draft.grid.sheet.name
    n = len(sectors)
    rows, columns = ([side.sectors[k] for k in sectors] for side in draft.sides)
    table = np.zeros((n + len(FACTORS), n + len(FINAL_DEMAND)))
    table[:n, :n] = draft.values[np.ix_(rows, columns)]
    labels, unmapped, notes = [], [], []
    for side, across in zip(draft.sides, (columns, rows), strict=True):
        for k, role in kept_roles(side, totals).items():
            line, cells = side.lines[k], draft.along(side)[k, across]
            if role == "imports" and side is draft.rows and k not in side.by_user and _are_inputs(draft, k, totals):
                role, line = None, replace(line, names=(line.label, "imported inputs: capital, if they count as costs"))
            if role is None:
                unmapped.append(UnmappedLabel(label=line.label, axis=side.axis, name=line.name))
                continue
            labels.append(LabelRole(label=line.label, axis=side.axis, role=role, by_user=k in side.by_user))
            if role in FACTORS:
                table[n + FACTORS.index(role), :n] += cells
            elif role == "imports":
                table[:n, n + FINAL_DEMAND.index(role)] += cells * signs[side.axis] * (-1 if side is draft.rows else 1)
                notes += _imports_note(name, line, signs[side.axis]) if cells.any() else []
            elif role in FINAL_DEMAND:
                table[:n, n + FINAL_DEMAND.index(role)] += cells
    corner = [
        [k for k, role in kept_roles(side, totals).items() if role in FACTORS + FINAL_DEMAND] for side in draft.sides
    ]
    if draft.values[np.ix_(*corner)].any():
        notes.append(f"{name} has numbers where value added meets final demand. The model has no use for them.")
    pairs = [(draft.rows.lines[row], draft.columns.lines[column]) for row, column in zip(rows, columns, strict=True)]
    all_named = all(column.name for _, column in pairs)  # If not, they are headings over several columns.
    return Flows(
        file=draft.grid.sheet.record("", draft.grid.number_format),
        mark="" if draft.grid.number_format == "plain numbers" else draft.grid.mark,
        spellings=[(row.label, column.label) for row, column in pairs],
        names=[row.name or (column.name if all_named else "") for row, column in pairs],
        values=table,
        gaps=relative_gaps(table, draft.unit)[0],
        labels=labels,
        totals=[_dropped(draft, total, axis) for total in totals for axis in total.lines],
        unmapped=unmapped,
        notes=notes,
    )


def _are_inputs(draft: Draft, row: int, totals: Sequence[Suspect]) -> bool:
    """Whether a row of imports is what each sector buys from abroad, and not the foreign supply of its product."""
    roles = kept_roles(draft.columns, totals)
    bought_directly = draft.values[row, [k for k, role in roles.items() if role in FINAL_DEMAND]].any()
    has_column = any(role == "imports" and draft.values[:, k].any() for k, role in roles.items())
    outputs = [total for total in totals if row in total.parts.get("row", ())]
    in_output = any(is_output(draft.rows.lines[total.lines["row"]].names) for total in outputs)
    return bool(draft.values[row].any() and (bought_directly or has_column or in_output))


def _imports_note(name: str, line: Line, sign: int) -> list[str]:
    if line.axis == "row":
        return [
            f"{name}: the row {quoted(line.label)} was taken as imports of each column's product, and moved to final "
            "demand. If it holds what each sector buys from abroad, map it to capital."
        ]
    return [f"{name}: the sign of {quoted(line.label)} was reversed, as the table balances only so."] * (sign < 0)


def _dropped(draft: Draft, total: Suspect, axis: Axis) -> DroppedTotal:
    lines, parts = draft.grid.lines(axis), total.parts.get(axis)
    if parts:
        reason = f"It is the sum of {listing((lines[k].label for k in sorted(parts)), 3)}."
    elif total.named:
        reason = "It is called a total, and the table balances better without it."
    else:
        reason = "It is part of another row: the table balances better without it."
    return DroppedTotal(file=draft.grid.sheet.name, label=lines[total.lines[axis]].label, axis=axis, reason=reason)
