"""The lines around a table's body: which are totals of others, and with which signs the rest make it balance."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.arithmetic.signs import closing_signs
from ccge.reading.accounts.arithmetic.sums import SURE, combination, has_room
from ccge.reading.accounts.given import chosen_role
from ccge.reading.blocks.grid import Body, Grid
from ccge.reading.blocks.lines import Line
from ccge.reading.blocks.numbers import TEXT
from ccge.reading.files.sheet import UNCALCULATED
from ccge.reading.vocabulary import roles
from ccge.reading.vocabulary.roles import IMPORT_ROLES, LAYERS
from ccge.tables.data import FACTORS, FINAL_DEMAND, OTHER
from ccge.tables.labels import loose
from ccge.tables.provenance import Axis

_MOST_LINES = 300


@dataclass(eq=False)
class Entry:
    """A line outside the body, with its `cells` across the body.

    side: 1 among uses, and -1 among costs or supply. sign: how its cells count, and 0 if they don't.
    parts: the other entries that it adds up, if it is a total; `has_body` if it adds up the body too, and
    `sure` if that can be no chance. reason: why its role was guessed, if it was.
    """

    grid: Grid
    axis: Axis
    index: int
    cells: Floats
    side: int
    role: str | None = None
    by_user: bool = False
    sign: int = 1
    parts: "list[Entry] | None" = None
    has_body: bool = False
    sure: bool = False
    reason: str = ""

    @property
    def line(self) -> Line:
        return self.grid.lines(self.axis)[self.index]

    @property
    def whole(self) -> Floats:
        """All its cells, with those beyond the body."""
        return self.grid.along(self.axis)[self.index]

    @property
    def amounts(self) -> Floats:
        """What it adds to uses less supply, or to sales less costs."""
        return self.side * self.sign * self.cells

    @property
    def use(self) -> int:
        """Its column of final demand, counted from the end of the flows. Other supply is deducted from `other`."""
        return FINAL_DEMAND.index(self.role) - len(FINAL_DEMAND) if self.role in FINAL_DEMAND else OTHER

    @cached_property
    def size(self) -> float:
        return float(np.abs(self.cells).sum())

    @cached_property
    def named(self) -> bool:
        """Whether it is called a total."""
        return not self.role and roles.is_total(self.line.telling)

    def leaves(self) -> Iterator["Entry"]:
        """Its parts, and theirs."""
        for part in self.parts or ():
            yield part
            yield from part.leaves()


def counted(entries: Sequence[Entry], *wanted: str | None) -> list[Entry]:
    """Those that count, or of them those with some roles."""
    return [entry for entry in entries if entry.sign and (not wanted or entry.role in wanted)]


def border(
    grid: Grid, axis: Axis, body: Body, mapping: Mapping[str, str], subtotals: Collection[int] = (), side: int = 0
) -> list[Entry]:
    """An axis's lines outside the body, with the roles that are known, the totals found, and the usual signs.

    subtotals: those that are known to add up some of the body. side: -1 for the columns of a supply table.
    """
    own, across = body if axis == "row" else body[::-1]
    values, inside, side = grid.along(axis), set(own), side or (-1 if axis == "row" else 1)
    outside = sorted(set(range(len(values))) - inside)
    entries = [Entry(grid, axis, k, values[k, across], side, parts=[] if k in subtotals else None) for k in outside]
    for entry in entries:
        _look_up(entry, mapping)
    entries = [entry for entry in entries if entry.role or entry.whole.any()]
    if len(entries) > _MOST_LINES:
        raise TableError(f"{grid.name} has {len(entries):,} {axis}s that match no sector. Check the codes.")
    for entry in entries:
        entry.sign = _usual_sign(entry, entries)
    summed = (np.isin(range(len(values)), list(inside)) @ values)[across]
    unsure = [entry for entry in entries if entry.size and entry.parts is None]
    _find_totals(Entry(grid, axis, -1, summed, side, "body"), unsure, len(values))
    for entry in entries:
        is_total = entry.parts is not None or entry.named or entry.role == roles.OUTPUT
        entry.sign *= not (is_total or entry.role == roles.IGNORE or _is_within(entry, entries))
    return entries


def _look_up(entry: Entry, mapping: Mapping[str, str]) -> None:
    line, axis, role = entry.line, entry.axis, chosen_role(entry.line, mapping, entry.axis)
    entry.by_user = role in roles.ROLES_ON[axis]
    entry.role = role if entry.by_user else line.usual_role(axis)
    if entry.by_user and role in FACTORS and roles.is_value_added(line.names):
        entry.role = roles.VALUE_ADDED
    if role and not entry.by_user and entry.size:
        across = entry.grid.columns if axis == "row" else entry.grid.rows
        if loose(line.label) not in {loose(name) for other in across for name in other.names}:
            raise TableError(
                f"{entry.grid.name}, {line}: the mapping gives it the role {role}, which a {axis} can't have. "
                f"Choose one of {', '.join(roles.ROLES_ON[axis])}."
            )


def _usual_sign(entry: Entry, entries: Sequence[Entry]) -> int:
    """Imports, margins and taxes are printed with either sign, and are deducted from uses."""
    if entry.role in IMPORT_ROLES:
        return -1 if sum(other.side * other.cells.sum() for other in entries if other.role in IMPORT_ROLES) > 0 else 1
    is_supply = entry.side > 0 and entry.role in (*LAYERS, roles.OTHER_SUPPLY)
    return -1 if is_supply and np.sign(entry.cells).sum() > 0 else 1


def _is_within(entry: Entry, entries: Sequence[Entry]) -> bool:
    """Whether a line such as wages, or exports to the EU, stands beside the whole that it is usually a part of."""
    if entry.role == "capital" or entry.by_user or not roles.is_detail(entry.line.texts, entry.role):
        return False
    like = [other for other in entries if other.role == entry.role and other.size]
    wholes = [other for other in like if not roles.is_detail(other.line.texts, other.role)]
    return bool(wholes) and not any(entry in whole.leaves() for whole in wholes)


def _find_totals(body: Entry, entries: list[Entry], terms: int) -> None:
    """Go through the lines, keeping those that are independent. A line that is not shows a total among them."""
    kept = [body]

    def relate(entry: Entry, others: list[Entry]) -> None:
        signed = np.array([other.sign * other.cells for other in others])
        weights = combination(entry.sign * entry.cells, signed, terms, body.grid.unit)
        if weights is None:
            return
        members = {entry: -1.0} | {other: w for other, w in zip(others, weights, strict=True) if w}
        errors = np.sort(np.abs(entry.sign * entry.cells - weights @ signed))[:-2]
        is_close = bool(errors.sum() < 0.002 * min(entry.size, body.size))
        sure = is_close and len(members) > 2 and int(np.count_nonzero(entry.cells)) >= SURE
        if total := _the_total(members, sure and body in members):
            kept.remove(total)
            total.parts = [member for member in members if member not in (total, body)]
            total.has_body, total.sure = body in members, sure
            total.role = None if total.has_body else total.role

    for entry in entries:
        kept.append(entry)
        relate(entry, kept[:-1])
    for entry in kept[1:] * (not has_room(len(kept), len(body.cells))):  # It may stand before its parts.
        if entry in kept:
            at = kept.index(entry)
            relate(entry, kept[:at] + kept[:at:-1])
    for total in sorted(entries, key=lambda entry: entry.size):
        for part in total.leaves():
            total.has_body |= part.has_body
            part.role = part.role or (total.role if total.role != roles.IGNORE else None)


def _the_total(members: Mapping[Entry, float], is_grand: bool) -> Entry | None:
    """Which line of a sum is the total: one that is alone on its side of the equation, or large, or called so.

    A line with a role can only add up lines with that role, or with none yet, unless the sum surely holds the body.
    """

    def alone(entry: Entry) -> bool:
        return list(members.values()).count(members[entry]) == 1

    def may_be(entry: Entry) -> bool:
        fitting = (None, entry.role, "other" if entry.role == "investment" else None)
        fits = not entry.role or all(member.role in fitting for member in members)
        return entry.index >= 0 and (fits or (is_grand and alone(entry)))

    def rank(entry: Entry) -> tuple[bool, bool, bool, bool, float, int]:
        beyond = np.abs(entry.whole).sum() / entry.size if len(members) == 2 else 0
        is_large = not is_grand or 5 * entry.size > max(member.size for member in members)
        return alone(entry), is_large, entry.named, entry.role is None, round(beyond, 2), entry.index

    return max(filter(may_be, members), key=rank, default=None)


def settle(gaps: Floats, entries: Sequence[Entry], closed: Callable[[Floats], bool], *optional: Entry) -> Floats:
    """Give the entries the signs that close the body's gaps, and return what is left. `optional` ones may not count.

    Known labels are overruled only if nothing else will do, and that is then a guess.
    """
    live = [entry for entry in entries if entry.size]
    lines = np.array([entry.side * entry.cells for entry in live]).reshape(len(live), len(gaps))
    usual = np.array([entry.sign for entry in live], dtype=float)
    independent = [k for k, entry in enumerate(live) if entry.parts is None]
    plain = [_allowed(entry, live) | ({0, 1} if entry in optional else set()) for entry in live]
    signs = closing_signs(gaps, lines, usual, plain, independent)
    if not closed(gaps + signs @ lines):
        firm = [entry.by_user or entry.parts is not None or entry.role == "household" for entry in live]
        wider = [each if is_firm else each | {0, 1} for each, is_firm in zip(plain, firm, strict=True)]
        if closed(gaps + (bold := closing_signs(gaps, lines, usual, wider, independent)) @ lines):
            signs = bold
        else:  # So that the fault can be named: a mistyped number must not sway the signs, nor a line blur it.
            sound = np.arange(len(gaps)) != np.abs(gaps + signs @ lines).argmax()
            signs = closing_signs(gaps * sound, lines * sound, usual, plain, independent)
            if np.abs(gaps + signs @ lines) @ sound >= 0.2 * np.abs(gaps + usual @ lines) @ sound:
                signs = usual
    for entry, sign, allowed in zip(live, signs, plain, strict=True):
        _count(entry, int(sign), sign in allowed)
    return gaps + signs @ lines


def _count(entry: Entry, sign: int, as_labelled: bool) -> None:
    entry.sign = sign
    if not as_labelled:
        entry.role = ("capital" if entry.axis == "row" else "other") if sign else roles.IGNORE
        entry.reason = f"The table balances only {'with' if sign else 'without'} {entry.line.place}."
    elif sign and entry.role is None and entry.axis == "row" and roles.is_value_added(entry.line.names):
        entry.role = roles.VALUE_ADDED


def _allowed(entry: Entry, entries: Sequence[Entry]) -> set[int]:
    """The signs that a line may have without contradicting its label."""
    if entry.sure or (entry.has_body and entry.named) or entry.role in (roles.IGNORE, roles.OUTPUT):
        return {0}
    if entry.parts is not None or entry.named:
        return {0, 1} if entry.parts is not None or entry.axis == "row" else {0, 1, -1}
    signs = {entry.sign, 1, -1 if entry.role in (None, "capital", *IMPORT_ROLES, *LAYERS, roles.OTHER_SUPPLY) else 1}
    is_part = entry.role == "capital" and any(entry in e.leaves() for e in entries if e.role == "capital")
    if entry.role is None or is_part or (roles.is_detail(entry.line.texts, entry.role) and not entry.by_user):
        signs.add(0)
    return signs


def within_value_added(rows: Sequence[Entry]) -> list[Entry]:
    """The rows of income, if a row of value added is more than they add up to, and so may stand in for them."""
    whole = [row for row in rows if row.parts is None and roles.is_value_added(row.line.names)]
    return [row for row in rows if whole and row.role in FACTORS and not roles.is_outside_value_added(row.line.texts)]


def refuse_text(entries: Sequence[Entry], across: Sequence[int]) -> None:
    """Stop at text where these lines meet the body. A line with text throughout, such as NaN, is only empty."""
    for entry in entries:
        grid = entry.grid if entry.axis == "row" else entry.grid.turned()
        is_void = not entry.size and 2 * (grid.values[entry.index, across] == TEXT).sum() > len(across)
        if not is_void or UNCALCULATED in grid.cell(entry.index, across[0]):
            grid.refuse_text([entry.index], across)
