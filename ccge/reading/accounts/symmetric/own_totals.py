"""The lines of a symmetric table that state its output, value added and imports."""

from collections.abc import Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.accounts.comparison import Comparison, best, closest
from ccge.reading.accounts.symmetric.sorting import Draft, Side
from ccge.reading.accounts.symmetric.totals import Suspect
from ccge.reading.vocabulary.roles import is_output, is_surplus, is_value_added
from ccge.tables.data import FACTORS


def own_totals(
    draft: Draft, totals: Sequence[Suspect], sectors: Sequence[int], roles: dict[int, str | None], table: Floats
) -> list[Comparison]:
    """The comparisons that a symmetric table allows. `roles` are those of the rows that were used."""
    n, columns = len(sectors), [draft.columns.sectors[k] for k in sectors]
    output = table[:, :n].sum(axis=0)
    found = best(
        Comparison("output", draft.rows.lines[k], cells, output) for k, cells in outputs(draft, totals, sectors)
    ) or best(
        Comparison("output", draft.columns.lines[k], cells, output)
        for k, cells in _dropped(draft, draft.columns, totals, sectors)
        if is_output(draft.columns.lines[k].telling)
    )
    # Taxes on products count as capital here, and are outside the file's value added.
    optional = [
        draft.values[k, columns]
        for k, role in roles.items()
        if role == "capital" and not is_surplus(texts := draft.rows.lines[k].texts)
        if draft.rows.lines[k].usual_role("row") != "imports" and not is_value_added(texts)
    ]
    stated = [*_dropped(draft, draft.rows, totals, sectors), *((k, draft.values[k, columns]) for k in roles)]
    income = table[n:, :n].sum(axis=0)
    found += best(
        Comparison("value added", draft.rows.lines[k], cells, closest(cells, income, optional))
        for k, cells in stated
        if is_value_added(draft.rows.lines[k].names) and (k not in roles or "labor" not in roles.values())
    )
    return found


def outputs(draft: Draft, totals: Sequence[Suspect], sectors: Sequence[int]) -> list[tuple[int, Floats]]:
    """The rows that are called output, unless they only add up intermediate inputs."""
    parts = {total.lines.get("row"): total.parts.get("row", ()) for total in totals}
    return [
        (k, cells)
        for k, cells in _dropped(draft, draft.rows, totals, sectors)
        if is_output(draft.rows.lines[k].telling)
        and (not parts[k] or any(part in draft.rows.roles for part in parts[k]))
    ]


def _dropped(draft: Draft, side: Side, totals: Sequence[Suspect], sectors: Sequence[int]) -> list[tuple[int, Floats]]:
    across = [draft.across(side).sectors[k] for k in sectors]
    lines = [total.lines[side.axis] for total in totals if side.axis in total.lines]
    return [(k, cells) for k in lines if (cells := draft.along(side)[k, across]).any()]


def own_imports(
    draft: Draft, totals: Sequence[Suspect], roles: Sequence[dict[int, str | None]], read: float
) -> list[Comparison]:
    """The cell where the imports cross a total of everything that has them, if they stand on one axis only."""
    lines = [[k for k, role in each.items() if role == "imports" and draft.along(side)[k].any()]
             for side, each in zip(draft.sides, roles, strict=True)]  # fmt: skip
    if all(lines):
        return []
    found = []
    for side, own, others in zip(draft.sides, lines, roles[::-1], strict=True):
        across, cells = draft.across(side), draft.along(side)[own].sum(axis=0)
        dropped = {total.lines.get(across.axis) for total in totals}
        sectors = {k for k in across.sectors if cells[k] and k not in dropped}
        final = {k for k, role in others.items() if cells[k] and role not in (*FACTORS, "ignore")}
        for total in totals:
            k, parts = total.lines.get(across.axis), set(total.parts.get(across.axis, ()))
            if k is not None and cells[k] and parts and {part for part in parts if cells[part]} == sectors | final:
                found.append(Comparison("imports", side.lines[own[0]], np.abs(cells[[k]]), np.array([read])))
    return best(found)
