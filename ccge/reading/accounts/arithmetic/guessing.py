"""Guessing the roles of the lines that the balance needs, and whose labels are not known: by words, place and size."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ccge.reading.accounts.arithmetic.border import Entry, counted
from ccge.reading.vocabulary.hints import hinted_role
from ccge.reading.vocabulary.roles import IGNORE, IMPORT_ROLES, INCOME_ROLES, LAYERS, MARGINS, TAXES, VALUE_ADDED
from ccge.tables.labels import quoted

_USES = ("household", "government", "investment", "exports", "other")


def guess_roles(rows: Sequence[Entry], columns: Sequence[Entry], inputs: float) -> None:
    """Give a role and a reason to each line that needs one. `inputs` is the sum of the body."""
    for entry in counted([*rows, *columns], None):
        if 0 < entry.size < 1e-6 * inputs and entry.cells.min() < 0 < entry.cells.max():
            entry.sign = 0  # A check of the rounding.
    unknown = [column for column in counted(columns, None) if column.size]
    _guess_supply([column for column in unknown if _is_supply(column, inputs)], columns)
    _guess_costs([row for row in counted(rows, None) if row.size], rows, columns, inputs)
    _guess_uses(_final_uses(rows, columns), columns)
    for entry in (*rows, *columns):
        if entry.role is None and entry.size and entry.parts is None and not entry.named:
            _guess(entry, IGNORE, "The table balances without it.")


def _final_uses(rows: Sequence[Entry], columns: Sequence[Entry]) -> list[Entry]:
    """The columns that are left. One may buy nothing but imports."""
    imported = [row.index for row in counted(rows, *IMPORT_ROLES)]
    return [x for x in counted(columns, None) if x.side > 0 and (x.size or x.whole[imported].any())]


def _guess(entry: Entry, role: str, reason: str) -> None:
    if entry.role is None:
        entry.role, entry.reason = role, reason


def _totals_over(entry: Entry, entries: Sequence[Entry]) -> list[Entry]:
    """The totals that it is a part of, the nearest first."""
    return sorted((total for total in entries if entry in total.leaves()), key=lambda total: len(set(total.leaves())))


def _by_words(unknown: Sequence[Entry], entries: Sequence[Entry], among: Sequence[str]) -> None:
    """By its own label; then by that of its heading, or of its total."""
    for entry in unknown:
        over = [text for total in _totals_over(entry, entries)[:1] if not total.has_body for text in total.line.texts]
        if own := hinted_role(entry.line.texts, among):
            _guess(entry, own[0], "Its name suggests it.")
        elif above := hinted_role([*entry.line.headings[:2], *over * (entry.axis == "column")], among):
            _guess(entry, above[0], f"It comes under {quoted(above[1])}.")


def _cancels(entry: Entry) -> bool:
    return bool(abs(entry.cells.sum()) < 0.02 * entry.size)


def _is_supply(column: Entry, inputs: float) -> bool:
    """Whether a column is deducted from uses. Some uses are negative too, such as stocks that fall."""
    falls = np.sign(column.amounts).sum() < -0.5 * np.count_nonzero(column.cells)
    is_use = hinted_role(column.line.texts, set(_USES) - {"exports"})
    return column.side < 0 or (falls and column.size > 0.01 * inputs and not is_use)


def _guess_supply(unknown: list[Entry], columns: Sequence[Entry]) -> None:
    for column in filter(_cancels, unknown):
        _guess(column, MARGINS, "It is part of supply, and adds up to 0, as margins do.")
    _by_words(unknown, columns, ("imports", *LAYERS))
    for column in sorted(unknown, key=lambda column: -column.size):
        imports = counted(columns, "imports")
        kin = {part for total in _totals_over(column, columns)[:1] for part in counted(list(total.leaves()))}
        if not imports:
            _guess(column, "imports", "It is the largest part of supply beside output.")
        elif kin & set(imports) and not counted(list(kin), *LAYERS) and not (column.amounts > 0).any():
            _guess(column, "imports", "It is added up with imports.")
        _guess(column, TAXES, "It is part of supply, and stands apart from imports.")


def beyond_output(rows: Sequence[Entry]) -> list[Entry]:
    """The rows that count, but are left out of the first total that adds income to the body."""
    income = counted(rows, "labor", VALUE_ADDED)
    output = [total for row in income[:1] for total in _totals_over(row, rows) if total.has_body][:1]
    return [row for total in output for row in counted(rows) if row.size and row not in total.leaves()]


def _guess_costs(unknown: list[Entry], rows: Sequence[Entry], columns: Sequence[Entry], inputs: float) -> None:
    _by_words(unknown, rows, ("labor", "capital"))
    _by_words(unknown, rows, ("imports",))
    final = [column.index for column in counted(columns) if column.side > 0]
    early = _before_income(rows)
    for row in (row for row in unknown if row.whole[final].any() or row in early):
        why = "It is counted with the inputs" if row in early else "Final buyers pay it too"
        if row.cells.sum() > max(0.07 * inputs, 0.99 * row.size, 2 * sum(x.size for x in counted(columns, "imports"))):
            _guess(row, "imports", f"{why}, and it is too large for taxes.")
        _guess(row, "capital", f"{why}, as is usual for taxes on products.")
    _guess_labor([row for row in unknown if row.role is None], rows)
    for row in beyond_output(rows):
        if row.cells.min() >= 0 and not counted(columns, "imports"):
            _guess(row, "imports", "It is part of supply, but not of output.")
    for row in unknown:
        _guess(row, "capital", "It is a cost that is neither labor nor imports.")


def _before_income(rows: Sequence[Entry]) -> list[Entry]:
    """The rows that a total adds to the body while it leaves out more, and larger ones."""
    for total in (total for total in rows if total.has_body and total.parts):
        inside = counted(list(total.leaves()))
        outside = [row.size for row in counted(rows) if row.size and row not in inside]
        if sum(outside) > sum(row.size for row in inside):
            return inside
    return []


def _guess_labor(unknown: list[Entry], rows: Sequence[Entry]) -> None:
    income = sum(row.size for row in (*unknown, *counted(rows, *INCOME_ROLES)))
    large = [row for row in unknown if row.size > 0.1 * income and (row.amounts <= 0).all()]
    if large and not counted(rows, "labor", VALUE_ADDED):
        alone = large[0].size > 0.85 * income
        _guess(large[0], VALUE_ADDED if alone else "labor", f"It is the {'only' if alone else 'first'} large income.")
    for row in counted(rows, "labor"):
        for total in _totals_over(row, rows)[:1]:
            if total.size < 0.75 * income and all((part.cells >= 0).all() for part in total.leaves()):
                for part in counted(list(total.leaves())):
                    _guess(part, "labor", "It is added up with labor.")


def _guess_uses(unknown: list[Entry], columns: Sequence[Entry]) -> None:
    _by_words(unknown, columns, _USES)
    for column in unknown:
        kin = [part for total in _totals_over(column, columns)[:1] for part in total.leaves()]
        trade = [x for x in kin if x.role == "exports" or (x.role == "imports" and x.size > 4 * column.size)]
        if len(kin) < 5 and trade and {part.role for part in kin} == {None, trade[0].role}:
            _guess(column, str(trade[0].role), f"It is added up with {trade[0].role}.")
        if -column.amounts.clip(max=0).sum() > 0.03 * column.size and (column.amounts < 0).sum() > 1:
            _guess(column, "other", "It has both signs, as changes in stocks do.")
    uses = [column for column in counted(columns, None, *_USES) if column.role or column in unknown]
    _by_order(uses)
    for place, column in enumerate(uses):
        _guess(column, str(uses[place - 1].role if place else "other"), "It stands next to such a column.")


def _by_order(uses: list[Entry]) -> None:
    """The accounts print households, government, investment and exports in that order, and services last."""
    whole, openings = sum(column.size for column in uses), Counter(column.line.opening for column in uses)

    def like(column: Entry) -> list[Entry]:
        """Many columns that begin alike are one use, unless they are nearly all that there are."""
        is_many = column.line.opening and 5 < openings[column.line.opening] < len(uses) - 1
        return [other for other in uses if other.line.opening == column.line.opening] if is_many else [column]

    def large(share: float) -> list[Entry]:
        return [column for column in uses if column.role is None and sum(x.size for x in like(column)) > share * whole]

    def lateness(column: Entry) -> float:
        return float(np.abs(column.cells) @ np.linspace(0, 1, len(column.cells))) / (column.size or 1)

    def take(role: str, found: list[Entry], reason: str) -> None:
        for column in like(found[0]) if found and not counted(uses, role) else ():
            _guess(column, role, reason)

    take("household", large(0.12), "It is the first large final use.")
    take("government", [c for c in large(0.04) if lateness(c) > 0.65], "It mostly buys the last sectors' services.")
    for column in large(0.02):
        if lateness(column) > 0.8 and uses[uses.index(column) - 1].role == "government":
            _guess(column, "government", "It mostly buys the last sectors' services.")
    take("investment", large(0.03), "It is the first large final use after consumption.")
    after = max((k for k, column in enumerate(uses) if column.role in ("investment", "other")), default=len(uses))
    for column in large(0.01):
        if uses.index(column) > after:
            _guess(column, "exports", "It comes after investment and stocks.")
    take("exports", large(0.01)[::-1], "It is the last large final use.")
