"""Each sector's sales must equal its costs. That identity settles what counts as a total, and the sign of imports."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.comparison import NEGLIGIBLE, TOLERANCE
from ccge.reading.accounts.symmetric.sorting import Draft, Side
from ccge.reading.accounts.symmetric.totals import Suspect
from ccge.reading.vocabulary.roles import IGNORE
from ccge.tables.provenance import Axis


class Ledger:
    """Sales less costs, for the sectors beyond suspicion, as (3, sectors): the bulk, imports columns, imports rows."""

    def __init__(self, draft: Draft, suspects: Sequence[Suspect]) -> None:
        self.draft = draft
        doubted = {suspect.sector for suspect in suspects}
        self.sure = [k for k in range(len(draft.rows.sectors)) if k not in doubted]
        self.gaps = np.zeros((3, len(self.sure)))
        for side in draft.sides:
            out = {suspect.lines.get(side.axis) for suspect in suspects}
            used = [*side.sectors, *(k for k, role in side.roles.items() if role != IGNORE)]
            self.gaps += self.effect(side, [k for k in used if k not in out])
        self.effects = {
            suspect: sum(
                self.effect(side, [suspect.lines[side.axis]]) for side in draft.sides if side.axis in suspect.lines
            )
            for suspect in suspects
        }
        self.noise = 1e-10 * np.abs(draft.values).max(initial=0) * len(self.sure)

    def effect(self, side: Side, lines: Sequence[int]) -> Floats:
        """What counting these lines adds to the gaps."""
        is_row = side.axis == "row"
        weights = np.zeros((3, len(lines)))
        for k, line in enumerate(lines):
            weights[1 + is_row if side.roles.get(line) == "imports" else 0, k] = -1 if is_row else 1
        across = self.draft.across(side).sectors
        return (weights @ self.draft.along(side)[list(lines)])[:, [across[k] for k in self.sure]]

    def including(self, suspect: Suspect) -> Floats:
        return self.gaps + self.effects[suspect]

    def imports_signs(self) -> dict[Axis, int]:
        """The signs that the imports lines need to close the gaps best."""
        column, row = min(product((1, -1), repeat=2), key=lambda signs: _size(self.gaps, signs))
        # Imports that already have the usual sign keep it, unless the other does far more than blur another fault.
        if self.gaps[1].sum() < 0 and _size(self.gaps, (1, row)) < 5 * _size(self.gaps, (column, row)):
            column = 1
        return {"column": column, "row": row}


def _size(gaps: Floats, signs: Sequence[int]) -> float:
    return float(np.abs(np.array([1, *signs]) @ gaps).sum())


def _misfit(gaps: Floats) -> float:
    return min(_size(gaps, signs) for signs in product((1, -1), repeat=2))


def confirm_totals(draft: Draft, suspects: Sequence[Suspect]) -> tuple[list[Suspect], dict[Axis, int]]:
    """The suspects that the table balances better without, and the signs for its imports."""
    ledger, totals = Ledger(draft, suspects), list(suspects)
    # A line that adds up sectors together with value added can't be a sector.
    doubtful = [s for s in totals if not (s.sector is not None and set(s.parts.get("row", ())) & set(draft.rows.roles))]
    while True:
        now = _misfit(ledger.gaps)
        misfits = {suspect: _misfit(ledger.including(suspect)) for suspect in doubtful}
        # It takes more to overrule a line that is called a total: it may only be making up for one that is missing.
        needed = [s for s in doubtful if misfits[s] < now * (0.2 if s.named and s.sector is None else 1) - ledger.noise]
        if not needed:
            break
        best = min(needed, key=lambda suspect: (suspect.named, misfits[suspect]))
        ledger.gaps = ledger.including(best)
        doubtful.remove(best)
        totals.remove(best)
    for suspect in doubtful:
        if abs(misfits[suspect] - now) > ledger.noise or suspect.named:
            continue
        if suspect.sector in draft.listed or not suspect.parts:
            totals.remove(suspect)
        elif suspect.sector is not None:
            raise TableError(
                f"{draft.grid.name}, {draft.rows.lines[suspect.lines['row']]}: its row and its column are the "
                "sums of others, and the table balances both with it and without. If it is a sector, list it in "
                "sectors.csv; if it is a total, delete it or map it to ignore."
            )
    return totals, ledger.imports_signs()


def relative_gaps(table: Floats, unit: float) -> tuple[Floats, Floats]:
    """Each sector's gap as a share of its output, and the same with 0 where it is rounding or negligible."""
    n = len(table) - 2
    sales, output = table[:n].sum(axis=1), table[:, :n].sum(axis=0)
    gaps = np.abs(sales - output)
    gaps[gaps <= 1e-12 * np.abs(output).sum()] = 0
    scale = np.abs(np.where(output == 0, sales, output))
    shares = np.divide(gaps, scale, out=np.zeros(n), where=gaps > 0)
    cells = np.count_nonzero(table[:n], axis=1) + np.count_nonzero(table[:, :n], axis=0)
    # Three standard deviations of the rounding errors, provided that the economy as a whole wouldn't notice.
    negligible = NEGLIGIBLE * np.abs(output).sum()
    excess = np.where(gaps > np.minimum(unit * np.sqrt(0.75 * cells), negligible), shares, 0)
    small = (excess > TOLERANCE) & (gaps <= negligible)
    return shares, np.where(small & (gaps[small].sum() <= 10 * negligible), 0, excess)


def imbalance(draft: Draft, table: Floats, sectors: Sequence[int]) -> TableError | None:
    """The refusal of a table that doesn't balance, with the likeliest cause."""
    excess = relative_gaps(table, draft.unit)[1]
    failing = int((excess > TOLERANCE * (1 + 1e-9)).sum())
    if not failing:
        return None
    worst, n = int(excess.argmax()), len(sectors)
    row, column = (side.lines[side.sectors[sectors[worst]]] for side in draft.sides)
    more = f", and {failing - 1:,} more of the {n:,} sectors are out of balance" if failing > 1 else ""
    return TableError(
        f"{draft.grid.name} doesn't balance: {row} adds up to {table[worst].sum():,.10g} but {column} to "
        f"{table[:, worst].sum():,.10g}. That is a gap of {excess[worst]:.1%} of output, where {TOLERANCE:.0%} is "
        f"allowed{more}. {_remedy(draft, table, sectors)}"
    )


def _remedy(draft: Draft, table: Floats, sectors: Sequence[int]) -> str:
    n = len(sectors)
    gaps = table[:n].sum(axis=1) - table[:, :n].sum(axis=0)
    small = np.abs(gaps).sum() / 20
    if np.abs(gaps + 2 * (table[:n, :n].sum(axis=0) - table[:n, :n].sum(axis=1))).sum() < small:
        return "It would if the flows between sectors were transposed: rows must sell and columns buy."
    for side, sign in zip(draft.sides, (1, -1), strict=True):
        across = [draft.across(side).sectors[k] for k in sectors]
        for k, role in side.roles.items():
            if role and role != IGNORE and np.abs(gaps + sign * draft.along(side)[k, across]).sum() < small:
                return f"It would without {side.lines[k]}. If that is part of another line, map it to ignore."
    for side, role, kind in (
        (draft.rows, "labor", "row"),
        (draft.rows, "capital", "row"),
        (draft.columns, "imports", "column"),
    ):
        if role not in side.roles.values() and (role != "imports" or gaps.sum() > 0):
            return f"It has no {kind} for {role}: add one, or look for a mistyped number."
    return "Look for a mistyped number in that row and column, and for missing value added or final demand."
