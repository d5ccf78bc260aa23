"""A first sorting of a table's lines: a code on both axes is a sector, and any other line has a role or needs one."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.blocks.grid import Grid, Line, refuse_repeats
from ccge.reading.blocks.headers import no_header
from ccge.reading.blocks.numbers import TEXT, is_text, rounding_unit
from ccge.reading.vocabulary import IGNORE, ROLES_ON, is_total, usual_role
from ccge.tables.data import FACTORS, FINAL_DEMAND
from ccge.tables.labels import fold, listing, loose, match
from ccge.tables.provenance import Axis

AXES: tuple[Axis, Axis] = ("row", "column")


@dataclass(frozen=True, eq=False)
class Side:
    """One axis. Lines are known by their index in `lines`; `sectors[k]` is the same sector on both axes.

    roles: every other line that holds numbers, with None where its role is unknown.
    named: the lines that are called totals.
    """

    axis: Axis
    lines: list[Line]
    sectors: list[int]
    roles: dict[int, str | None]
    by_user: set[int]
    named: set[int]


@dataclass(frozen=True, eq=False)
class Draft:
    """values: the grid's, with 0 for anything but a number. unit: what they are rounded to."""

    grid: Grid
    values: Floats
    unit: float
    rows: Side
    columns: Side
    listed: set[int]
    """The sectors, by their place in `Side.sectors`, that the list of sectors has too."""

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.rows, self.columns

    def along(self, side: Side) -> Floats:
        """The values with this side's lines as rows."""
        return self.values if side is self.rows else self.values.T

    def across(self, side: Side) -> Side:
        return self.columns if side is self.rows else self.rows


def chosen_role(line: Line, mapping: Mapping[str, str]) -> str | None:
    """The role that the user gave a line. `mapping` is keyed by `loose` labels."""
    return next((mapping[key] for key in map(loose, (line.label, *line.names)) if key in mapping), None)


def sort_lines(grid: Grid, mapping: Mapping[str, str], listed: Collection[str]) -> Draft:
    """Match rows to columns by code, and look up the roles of the rest."""
    values = np.nan_to_num(grid.values, nan=0.0, posinf=0.0)
    codes = [[_code(line, mapping) for line in grid.lines(axis)] for axis in AXES]
    pairs = match(*codes)
    row_side = _side(grid, "row", list(pairs), np.flatnonzero(values.any(axis=1)), mapping)
    column_side = _side(grid, "column", list(pairs.values()), np.flatnonzero(values.any(axis=0)), mapping)
    strays = [name for k in row_side.roles for name in grid.rows[k].names]
    if len(strays) > len(pairs) and not row_side.by_user and not any(map(is_text, strays)):
        raise no_header(grid.sheet.name)  # Without its codes, a table can still have numbers in a row and a column.
    _refuse_repeated_lines(grid.sheet.name, row_side, grid.columns)
    _refuse_repeated_lines(grid.sheet.name, column_side, grid.rows)
    _refuse_transposed(grid, row_side, column_side)
    in_list = set(match([codes[0][row] for row in pairs], list(listed)))
    return Draft(grid, values, rounding_unit(values), row_side, column_side, in_list)


def _code(line: Line, mapping: Mapping[str, str]) -> str:
    """A line's label, if it could be a sector's code."""
    reserved = line.label in FACTORS + FINAL_DEMAND or re.search("import|輸入", fold(line.label))
    if not line.names or loose(line.label) in mapping or (reserved and usual_role([line.label], line.axis)):
        return ""
    return line.label


def _side(grid: Grid, axis: Axis, sectors: list[int], filled: Iterable[int], mapping: Mapping[str, str]) -> Side:
    lines, is_sector, has_numbers = grid.lines(axis), set(sectors), set(filled)
    other_axis = {loose(name) for line in grid.lines(AXES[axis == "row"]) for name in (line.label, *line.names)}
    roles: dict[int, str | None] = {}
    by_user = set()
    for k, line in enumerate(lines):
        if k in is_sector:
            continue
        role = chosen_role(line, mapping)
        if role in ROLES_ON[axis]:
            by_user.add(k)
        elif role and k in has_numbers and loose(line.label) not in other_axis:
            raise TableError(
                f"{grid.sheet.name}, {line}: the mapping gives it the role {role}, which a {axis} can't have. "
                f"Choose one of {', '.join(ROLES_ON[axis])}."
            )
        else:
            role = usual_role(line.names, axis)
        if k in has_numbers or role:
            roles[k] = role
    named = {k for k, line in enumerate(lines) if not roles.get(k) and is_total(line.names)}
    return Side(axis, lines, sectors, roles, by_user, named)


def _refuse_repeated_lines(name: str, side: Side, across: Collection[Line]) -> None:
    """Stop at a second line with a sector's code, or at two other lines that have all their names in common."""
    codes = {loose(line.label) for line in across}
    unknown = (side.lines[k] for k, role in side.roles.items() if role is None and k not in side.named)
    contested = {loose(line.label) for line in unknown} & codes
    refuse_repeats(
        name, [line for line in side.lines if loose(line.label) in contested], lambda line: loose(line.label)
    )
    known = [side.lines[k] for k, role in side.roles.items() if role and role != IGNORE]
    refuse_repeats(name, known, lambda line: fold(" ".join(line.names) or line.place))


def _refuse_transposed(grid: Grid, rows: Side, columns: Side) -> None:
    def strays(side: Side, roles: Collection[str]) -> list[str]:
        unknown = (side.lines[k] for k, role in side.roles.items() if role is None)
        return [line.label for line in unknown if usual_role(line.names, AXES[side.axis == "row"]) in roles]

    factors, demand = strays(columns, FACTORS), strays(rows, FINAL_DEMAND)
    if factors and demand and not set(FACTORS) & set(rows.roles.values()):
        raise TableError(
            f"{grid.sheet.name} is transposed: it has {listing(factors, 2)} as columns and {listing(demand, 2)} as "
            "rows. Rows must sell and columns buy, so transpose it (in Excel: Paste Special, Transpose)."
        )


def refuse_text(draft: Draft) -> None:
    """Stop at text where a sector meets a line that is used."""
    if not (draft.grid.values == TEXT).any():
        return
    rows, columns = (
        [k for k, role in side.roles.items() if role != IGNORE and k not in side.named] for side in draft.sides
    )
    sector_rows, sector_columns = ([k for k in side.sectors if k not in side.named] for side in draft.sides)
    draft.grid.refuse_text(sector_rows, sector_columns + columns)
    draft.grid.refuse_text(rows, sector_columns)
