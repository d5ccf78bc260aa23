"""The lines of a table that may be totals. Sums and names raise the suspicion; the balance then has the last word."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.accounts.sums import EXHAUSTIVE, run_totals, subset_total
from ccge.reading.accounts.symmetric.sorting import Draft, Side
from ccge.reading.vocabulary.roles import IGNORE, VALUE_ADDED, is_detail, is_value_added
from ccge.tables.provenance import Axis

_LARGEST = 3
"""How many of the largest codes are tested as totals of the whole table, wherever they stand."""
_MOST_PARTS = 100
"""With more lines than this that are not sectors, the codes don't match, and a slow search would explain nothing."""

Parts = dict[int, list[int]]


@dataclass(frozen=True, eq=False)
class Suspect:
    """A row, a column, or the row and the column of `sector`. `parts` is empty if only its name makes it suspect."""

    lines: dict[Axis, int]
    parts: dict[Axis, list[int]]
    named: bool
    sector: int | None = None


def find_suspects(draft: Draft) -> list[Suspect]:
    """Every line that adds up others, is called a total, or is a usual part of another."""
    probes = _probes(draft)
    finders = [_Finder(draft, side, probes) for side in draft.sides]
    sectors = list(enumerate(zip(draft.rows.sectors, draft.columns.sectors, strict=True)))
    named = {k for k, (row, column) in sectors if row in draft.rows.named or column in draft.columns.named}
    summed = _subtotals(draft, probes, [k for k, _ in sectors if k not in named])
    plain = [k for k, _ in sectors if k not in summed and k not in named]
    summed |= _grand_totals(finders, plain)
    plain = [k for k in plain if k not in summed]
    for k in named - set(summed):
        parts = [finder.parts(finder.side.sectors[k], finder.body(plain)) for finder in finders]
        if parts[0] and parts[1]:
            summed[k] = parts[0], parts[1]

    suspects = [
        Suspect(
            {"row": row, "column": column}, dict(zip(("row", "column"), summed.get(k, ()), strict=False)), k in named, k
        )
        for k, (row, column) in sectors
        if k in summed or k in named
    ]
    for finder in finders:
        side, found = finder.side, finder.others(plain)
        details = {
            k for k, role in side.roles.items() if k not in side.by_user and is_detail(side.lines[k].texts, role)
        }
        needed = {part for k, parts in found.items() if k not in details for part in parts}
        for k in side.roles:
            if k in found or k in side.named or (k in details and k not in needed):
                suspects.append(Suspect({side.axis: k}, {side.axis: found[k]} if k in found else {}, k in side.named))
    return suspects


def _probes(draft: Draft) -> list[int]:
    """The sectors at which sums are compared. Where two totals cross, publishers often leave the cell empty."""
    rows, columns = draft.rows, draft.columns
    sizes = np.abs(draft.values).sum(axis=1)[rows.sectors]
    candidates = [
        int(k)
        for k in np.argsort(-sizes, kind="stable")
        if rows.sectors[k] not in rows.named and columns.sectors[k] not in columns.named
    ]
    crossed = [k for k in candidates[:_LARGEST] if not draft.values[rows.sectors[k], columns.sectors[k]]]
    return sorted(set(candidates) - set(crossed[: max(0, len(candidates) - 2)]))


def _subtotals(draft: Draft, probes: list[int], order: list[int]) -> dict[int, tuple[list[int], list[int]]]:
    """The codes whose row and column both add up those of their neighbours, value added and final demand included."""
    blocks = []
    for side in draft.sides:
        across = draft.across(side)
        cells = [
            *(across.sectors[k] for k in probes),
            *(k for k, role in across.roles.items() if role and role != IGNORE),
        ]
        blocks.append(draft.along(side)[np.ix_(side.sectors, cells)])
    found = run_totals(np.hstack(blocks), order, draft.unit, lambda total, parts: len(parts) > 1)
    rows, columns = draft.rows.sectors, draft.columns.sectors
    return {total: ([rows[k] for k in parts], [columns[k] for k in parts]) for total, parts in found.items()}


def _grand_totals(finders: list["_Finder"], plain: list[int]) -> dict[int, tuple[list[int], list[int]]]:
    """The largest codes, if each adds up all the rest on both axes, perhaps with value added and final demand."""
    by_size = sorted(plain, key=lambda k: -sum(finder.sizes[finder.side.sectors[k]] for finder in finders))
    for count in range(min(_LARGEST, len(plain) - 2), 0, -1):
        bodies = [finder.body(by_size[count:]) for finder in finders]
        found = {}
        for k in by_size[:count]:
            row, column = (f.parts(f.side.sectors[k], body) for f, body in zip(finders, bodies, strict=True))
            if row and column:
                found[k] = row, column
        if len(found) == count and any(len(row) >= len(plain) - count for row, _ in found.values()):
            return found
    return {}


class _Finder:
    """Looks for sums along one axis."""

    def __init__(self, draft: Draft, side: Side, probes: list[int]) -> None:
        across = draft.across(side).sectors
        self.lines = np.ascontiguousarray(draft.along(side)[:, [across[k] for k in probes]])
        self.side, self.unit = side, draft.unit
        self.sizes = np.array([np.abs(line).sum() for line in self.lines])
        self.free = [k for k, role in side.roles.items() if role != IGNORE and k not in side.named and self.sizes[k]]

    def body(self, sectors: list[int]) -> tuple[list[int], Floats]:
        """The lines of some sectors, and their sum."""
        members = [self.side.sectors[k] for k in sectors]
        weights = np.zeros(len(self.lines))
        weights[members] = 1
        return members, weights @ self.lines

    def others(self, plain: list[int]) -> Parts:
        """Totals among the lines that are not sectors, smallest first so that a total is explained by its leaves."""
        order = sorted([*(self.side.sectors[k] for k in plain), *self.free])
        found = run_totals(self.lines, order, self.unit, self._may_add_up, set(self.free))
        self.free = [k for k in self.free if k not in found]
        body, roles = self.body(plain), self.side.roles
        targets = [*self.free, *(k for k in roles if k in self.side.named)]
        for k in sorted(targets, key=lambda k: (roles[k] is not None, self.sizes[k])):
            if parts := self.parts(k, body):
                found[k] = parts
                self.free = [other for other in self.free if other != k]
        return found

    def parts(self, line: int, body: tuple[list[int], Floats]) -> list[int] | None:
        """The lines that add up to this one, taking the sectors as a whole. Imports may be subtracted."""
        roles, (members, whole) = self.side.roles, body
        others = [k for k in self.free if k != line and self._may_be_part(line, k)]
        if len(others) > _MOST_PARTS:
            return None
        if len(others) >= EXHAUSTIVE:
            others = [k for k in others if roles[k] or self.sizes[k] <= self.sizes[line]]
        imports = np.array([roles[k] == "imports" for k in others], dtype=bool)
        for sign in (1, -1) if imports.any() else (1,):
            candidates = self.lines[others] * np.where(imports, sign, 1)[:, None]
            if not roles.get(line):
                candidates = np.vstack([candidates, whole])
            chosen = subset_total(self.lines[line], candidates, len(others) + len(members), self.unit) or []
            parts = [part for k in chosen for part in ([others[k]] if k < len(others) else members)]
            if parts and self._may_add_up(line, parts):
                return parts
        return None

    def _may_be_part(self, line: int, part: int) -> bool:
        """A line with a known role can only be made of lines that have that role, or none yet."""
        role = self.side.roles.get(line)
        fitting = (None, role, "other") if role == "investment" else (None, role)
        return role is None or (part in self.side.roles and self.side.roles[part] in fitting)

    def _may_add_up(self, line: int, parts: list[int]) -> bool:
        if line not in self.side.roles:
            return len(parts) > 1
        return all(self._may_be_part(line, part) for part in parts)


def kept_sectors(draft: Draft, totals: Sequence[Suspect]) -> list[int]:
    dropped = {total.sector for total in totals}
    return [k for k in range(len(draft.rows.sectors)) if k not in dropped]


def kept_roles(side: Side, totals: Sequence[Suspect]) -> dict[int, str | None]:
    """The roles of the lines that remain. Unknown parts of a known total take its role."""
    roles = dict(side.roles)
    for total in totals:
        role = roles.pop(total.lines.get(side.axis, -1), None)
        roles |= {k: role for k in total.parts.get(side.axis, ()) if role and roles.get(k, role) is None}
    whole = [k for k, role in roles.items() if role is None and is_value_added(side.lines[k].names)]
    return roles | dict.fromkeys(whole if side.axis == "row" else (), VALUE_ADDED)
