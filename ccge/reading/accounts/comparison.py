"""How closely a table must balance, and comparing what was read with the file's own totals."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.arithmetic.border import Entry, counted
from ccge.reading.blocks.lines import Line
from ccge.reading.vocabulary.roles import IGNORE, IMPORT_ROLES, VALUE_ADDED, is_output, is_surplus, is_value_added
from ccge.tables.data import TOLERANCE
from ccge.tables.labels import quoted

NEGLIGIBLE = 1e-4
"""A gap under this share of the economy's output is allowed however small the sector, up to ten times it in all."""
WHOLE_TOLERANCE = 0.001
"""How far a total for the whole economy may be from the file's."""
_MOST_OPTIONAL = 8


@dataclass(frozen=True, eq=False)
class Comparison:
    """One of the file's lines, and the same as it was read: by sector, or as one number."""

    what: str
    line: Line
    stated: Floats
    read: Floats

    @property
    def misfit(self) -> float:
        return float(np.abs(self.stated - self.read).sum())

    def fault(self, name: str, sectors: Sequence[Line], unit: float) -> TableError | None:
        stated, read, where = self.stated.sum(), self.read.sum(), "the economy"
        if len(self.stated) > 1 and len(wrong := disagreeing(self.stated, self.read, unit)):
            stated, read, where = self.stated[wrong[0]], self.read[wrong[0]], quoted(sectors[wrong[0]].label)
        elif abs(stated - read) <= WHOLE_TOLERANCE * abs(stated) + unit * len(sectors):
            return None
        return TableError(
            f"{name}, {self.line} gives the {self.what} of {where} as {stated:,.10g}, but the lines that were read "
            f"come to {read:,.10g}. Check the roles of the rows and columns, and look for a mistyped number. "
            "If that line is not what its name says, map it to ignore."
        )


def disagreeing(one: Floats, other: Floats, unit: float) -> np.ndarray:
    """Where two sets of amounts differ by more than rounding or the economy's size excuses, the worst first."""
    gaps = np.abs(one - other)
    excused = max(NEGLIGIBLE * np.abs(one).sum(), unit * np.sqrt(1.5 * len(one)))
    wrong = np.flatnonzero((gaps > TOLERANCE * np.maximum(np.abs(one), np.abs(other))) & (gaps > excused))
    return wrong[np.argsort(-gaps[wrong], kind="stable")]


def relative_gaps(gaps: Floats, output: Floats) -> Floats:
    """Each sector's gap as a share of its output, or of its sales if it has none."""
    real = np.abs(gaps) > 1e-12 * np.abs(output).sum()
    return np.abs(np.divide(gaps, np.where(output == 0, gaps, output), out=np.zeros(len(gaps)), where=real))


def out_of_balance(gaps: Floats, output: Floats, unit: float, cells: np.ndarray | int) -> Floats:
    """The relative gaps, with 0 where one is allowed, comes from rounding so many `cells`, or is negligible."""
    gaps, shares, negligible = np.abs(gaps), relative_gaps(gaps, output), NEGLIGIBLE * np.abs(output).sum()
    # Three standard deviations of the rounding errors, provided that the economy as a whole wouldn't notice.
    over = (gaps > np.minimum(unit * np.sqrt(0.75 * cells), negligible)) & (shares > TOLERANCE * (1 + 1e-9))
    small = over & (gaps <= negligible)
    return np.where(over & ~(small & (gaps[small].sum() <= 10 * negligible)), shares, 0)


def outputs(entries: Sequence[Entry]) -> list[Entry]:
    """The totals that are called output, unless they only add up the body."""
    return [e for e in entries if not e.sign and not e.role and e.size and e.parts != [] and is_output(e.line.telling)]


def compared(rows: Sequence[Entry], columns: Sequence[Entry], output: Floats, income: Floats) -> list[Comparison]:
    """With the file's output and value added. A total in an unknown language is taken for either if it agrees."""
    # Taxes on products count as capital here, and are outside the file's value added.
    optional = [-row.amounts for row in counted(rows, "capital") if row.size and not is_surplus(row.line.texts)]
    stated = [row for row in rows if row.size and row.role in (None, VALUE_ADDED) and is_value_added(row.line.names)]
    totals, found = [row for row in rows if row.parts is not None and row.role is None], []
    for what, named, read in (
        ("output", outputs(rows) or outputs(columns), lambda _: output),
        ("value added", stated, lambda cells: _closest(cells, income, optional)),
    ):
        closest = best(Comparison(what, entry.line, entry.cells, read(entry.cells)) for entry in named or totals)
        found += [each for each in closest if named or each.misfit < WHOLE_TOLERANCE * np.abs(each.stated).sum()]
    return found


def compared_imports(rows: Sequence[Entry], columns: Sequence[Entry], read: float) -> list[Comparison]:
    """The cell where the imports cross a total of everything that has them, if they stand on one axis only."""
    down, across = ([entry for entry in counted(side, *IMPORT_ROLES) if entry.size] for side in (rows, columns))
    if bool(down) == bool(across):
        return []
    line, cells = (down + across)[0].line, np.sum([entry.whole for entry in down + across], axis=0)
    crossed = [entry for entry in (columns if down else rows) if cells[entry.index]]
    if any(entry.role == IGNORE or (entry.sign and entry.axis == "row") for entry in crossed):
        return []
    parts = {entry for entry in counted(crossed) if entry.size}
    totals = [entry for entry in crossed if entry.has_body and parts <= set(entry.leaves())]
    return best(Comparison("imports", line, np.abs(cells[[total.index]]), np.array([read])) for total in totals)


def _closest(target: Floats, whole: Floats, optional: Sequence[Floats]) -> Floats:
    """`whole`, less whichever of the optional parts bring it nearest to the target."""
    parts = np.array([*sorted(optional, key=lambda cells: -np.abs(cells).sum())[:_MOST_OPTIONAL], np.zeros(len(whole))])
    choices = whole - np.array([(*left_out, 0) for left_out in product((0, 1), repeat=len(parts) - 1)]) @ parts
    return choices[np.abs(choices - target).sum(axis=1).argmin()]


def best(comparisons: Iterable[Comparison]) -> list[Comparison]:
    """Of several lines with such a name, the one that agrees best, if there is any."""
    return sorted(comparisons, key=lambda each: each.misfit)[:1]
