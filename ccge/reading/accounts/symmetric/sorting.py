"""A first sorting of a table's lines: a code on both axes is a sector, and any other line has a role or needs one."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.given import Given, chosen_role
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.headers import no_header
from ccge.reading.blocks.lines import Line, pair_lines, refuse_repeats
from ccge.reading.blocks.numbers import TEXT, is_text, rounding_unit
from ccge.reading.vocabulary.roles import (
    IGNORE,
    IMPORTED_INPUTS,
    IMPORTS_BY_PRODUCT,
    MARGINS,
    OTHER_SUPPLY,
    OUTPUT,
    ROLES_ON,
    TAXES,
    VALUE_ADDED,
    is_total,
    is_value_added,
    usual_role,
)
from ccge.tables.data import FACTORS, FINAL_DEMAND
from ccge.tables.labels import fold, listing, loose, match, words
from ccge.tables.provenance import Axis

AXES: tuple[Axis, Axis] = ("row", "column")
Fixed = Mapping[tuple[Axis, int], str | None]
"""Roles by axis and index. None only says that a row is no sector."""
_FOR_THE_BALANCE = {IMPORTED_INPUTS: "imports", IMPORTS_BY_PRODUCT: "imports", OUTPUT: IGNORE}


@dataclass(frozen=True, eq=False)
class Side:
    """One axis. Lines are known by their index in `lines`; `sectors[k]` is the same sector on both axes.

    roles: every other line that holds numbers, with None where its role is unknown.
    by_user: the roles that the user gave.
    named: the lines that are called totals.
    """

    axis: Axis
    lines: list[Line]
    sectors: list[int]
    roles: dict[int, str | None]
    by_user: dict[int, str]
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


def sort_lines(grid: Grid, given: Given, fixed: Fixed | None = None) -> Draft:
    """Match rows to columns by code, and look up the roles of the rest. `fixed` overrules both, for some lines."""
    values, mapping, fixed = grid.numbers, given.mapping, fixed or {}
    pairs = pair_lines(grid.rows, grid.columns, lambda line: _is_no_code(line, mapping))
    pairs = {row: column for row, column in pairs.items() if ("row", row) not in fixed}
    pairs = _without_shared_codes(grid, pairs, given)
    row_side = _side(grid, "row", list(pairs), np.flatnonzero(values.any(axis=1)), mapping, fixed)
    column_side = _side(grid, "column", list(pairs.values()), np.flatnonzero(values.any(axis=0)), mapping, fixed)
    strays = [name for k in row_side.roles for name in grid.rows[k].names]
    if len(strays) > len(pairs) and not row_side.by_user and not any(map(is_text, strays)):
        raise no_header(grid.name)  # Without its codes, a table can still have numbers in a row and a column.
    _refuse_repeated_lines(grid.name, row_side, grid.columns)
    _refuse_repeated_lines(grid.name, column_side, grid.rows)
    _refuse_transposed(grid, row_side, column_side)
    in_list = set(match([grid.rows[row].label for row in pairs], list(given.listed)))
    values = _supply_as_negative(values, list(pairs), column_side)
    return Draft(grid, values, rounding_unit(values), row_side, column_side, in_list)


def _is_no_code(line: Line, mapping: Mapping[str, str]) -> bool:
    """Whether a line's label can't be a sector's code."""
    reserved = line.label in FACTORS + FINAL_DEMAND or re.search("import|輸入", fold(line.label))
    keys = (loose(line.label), loose(line.whole), f"{line.axis}:{loose(line.label)}") if mapping else ()
    mapped = any(key in mapping for key in keys)
    return bool(mapped or (reserved and usual_role([line.label], line.axis)))


def _without_shared_codes(grid: Grid, pairs: dict[int, int], given: Given) -> dict[int, int]:
    """Offices number value added and final demand on from the sectors, so a code on both axes may be one of each.

    Going back from the last pair, names that say so part a pair, until one is plainly a sector.
    """
    kept, listed = dict(pairs), {loose(code) for code in given.listed}
    for row, column in reversed(pairs.items()):
        lines = grid.rows[row], grid.columns[column]
        named = [[text for text in line.texts if text != line.label and not text[1:].isdigit()] for line in lines]
        roles = [chosen_role(x, given.mapping) or usual_role(n, x.axis) for x, n in zip(lines, named, strict=True)]
        if all(is_total(line.telling) for line in lines) and not any(roles):
            continue
        differ = all(named) and words(lines[0].name)[:6] != words(lines[1].name)[:6]
        no_income = not grid.numbers[row:, column].any()
        telling = roles[0] in (*FACTORS, "imports") or (
            differ and (any(roles) or any(map(is_total, named)) or no_income)
        )
        if telling and loose(lines[0].label) not in listed:
            kept = {k: at for k, at in kept.items() if k < row or (k > row and not _is_unknown(grid, k, at))}
        elif not differ and not any(map(is_total, named)):
            break
    return kept


def _is_unknown(grid: Grid, row: int, column: int) -> bool:
    return not (is_total(grid.rows[row].telling) and is_total(grid.columns[column].telling))


def _supply_as_negative(values: Floats, rows: list[int], side: Side) -> Floats:
    """Margins, taxes and other supply are printed with either sign. Most goods' entries must be deductions."""
    columns = [k for k, role in side.roles.items() if role in (MARGINS, TAXES, OTHER_SUPPLY)]
    flipped = [k for k in columns if np.sign(values[rows, k]).sum() > 0]
    if flipped:
        values = values.copy()
        values[:, flipped] *= -1
    return values


def _side(
    grid: Grid, axis: Axis, sectors: list[int], filled: Iterable[int], mapping: Mapping[str, str], fixed: Fixed
) -> Side:
    lines, is_sector, has_numbers = grid.lines(axis), set(sectors), set(filled)
    other_axis = {loose(name) for line in grid.lines(AXES[axis == "row"]) for name in (line.label, *line.names)}
    roles: dict[int, str | None] = {}
    by_user = {}
    for k, line in enumerate(lines):
        if k in is_sector:
            continue
        role = chosen_role(line, mapping)
        if fixed.get((axis, k)):
            role = fixed[axis, k]
        elif role and role in ROLES_ON[axis]:
            by_user[k] = VALUE_ADDED if role in FACTORS and is_value_added(line.names) else role
            role = _FOR_THE_BALANCE.get(by_user[k], by_user[k])
        elif role and k in has_numbers and loose(line.label) not in other_axis:
            raise TableError(
                f"{grid.name}, {line}: the mapping gives it the role {role}, which a {axis} can't have. "
                f"Choose one of {', '.join(ROLES_ON[axis])}."
            )
        else:
            role = line.usual_role(axis)
        if k in has_numbers or role:
            roles[k] = role
    # P1 is output, unless it is on both axes: then it is the first product.
    telling = [[x for x in line.telling if k not in is_sector or not x[1:].isdigit()] for k, line in enumerate(lines)]
    named = {k for k, names in enumerate(telling) if not roles.get(k) and is_total(names)}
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
    refuse_repeats(name, known, lambda line: fold(" ".join([*line.texts, *line.headings]).strip() or line.place))


def _refuse_transposed(grid: Grid, rows: Side, columns: Side) -> None:
    def strays(side: Side, roles: Collection[str]) -> list[str]:
        unknown = (side.lines[k] for k, role in side.roles.items() if role is None)
        return [line.label for line in unknown if usual_role(line.names, AXES[side.axis == "row"]) in roles]

    factors, demand = strays(columns, FACTORS), strays(rows, FINAL_DEMAND)
    if factors and demand and not set(FACTORS) & set(rows.roles.values()):
        raise TableError(
            f"{grid.name} is transposed: it has {listing(factors, 2)} as columns and {listing(demand, 2)} as "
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
