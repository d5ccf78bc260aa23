"""Comparing what was read with the file's own totals of output, value added and imports."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.blocks.lines import Line
from ccge.tables.labels import quoted
from ccge.tables.provenance import Check

TOLERANCE = 0.01
"""The largest gap between a sector's row and its column, as a share of its output."""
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

    def record(self) -> Check:
        label = self.line.name or self.line.label
        return Check(what=self.what, label=label, stated=float(self.stated.sum()), read=float(self.read.sum()))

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


def closest(target: Floats, whole: Floats, optional: Sequence[Floats]) -> Floats:
    """`whole`, less whichever of the optional parts bring it nearest to the target."""
    parts = np.array([*optional[:_MOST_OPTIONAL], np.zeros(len(whole))])
    choices = (whole - np.array([*left_out, 0]) @ parts for left_out in product((0, 1), repeat=len(parts) - 1))
    return min(choices, key=lambda choice: np.abs(choice - target).sum())


def best(comparisons: Iterable[Comparison]) -> list[Comparison]:
    """Of several lines with such a name, the one that agrees best, if there is any."""
    return sorted(comparisons, key=lambda each: each.misfit)[:1]
