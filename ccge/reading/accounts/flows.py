"""One year's flows in the standard form, with an account of how they were read."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.accounts.arithmetic.border import Entry
from ccge.reading.accounts.comparison import Comparison
from ccge.reading.blocks.grid import Body, Grid
from ccge.reading.blocks.lines import Line
from ccge.reading.files.limits import TooLargeError
from ccge.tables.data import FACTORS, FINAL_DEMAND, TOLERANCE, Doubt
from ccge.tables.labels import loose
from ccge.tables.provenance import Check, FileRead

TOTAL_FLOWS = "total flows"
VALUATION_NOTE = (
    "Margins were moved to trade and transport, and taxes on products taken out, at the same rate for each buyer."
)


@dataclass(eq=False)
class Flows:
    """One table, with its sectors in the order of its rows.

    grids: the table, then any others that went into it. body: the indices of its rows and columns of flows.
    spellings: each sector's code as its row and its column have it. values: (sectors + 2, sectors + 6).
    gaps: by sector, as shares of output. kind: what it was recognised as, in words. fault: why it can't be used.
    entries: the lines around the body. supply: the table of who makes what, with its body, if there is one.
    partners: the shares of a region's imports, by source. rivals: the other tables that were tried for its year.
    """

    grids: list[Grid]
    body: Body = ([], [])
    spellings: list[tuple[str, str]] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    values: Floats = field(default_factory=lambda: np.zeros((len(FACTORS), len(FINAL_DEMAND))))
    gaps: Floats = field(default_factory=lambda: np.zeros(0))
    kind: str = TOTAL_FLOWS
    entries: list[Entry] = field(default_factory=list)
    supply: tuple[Grid, list[int], list[int]] | None = None
    notes: list[str] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    partners: dict[str, float] = field(default_factory=dict)
    fault: TableError | None = None
    rivals: "list[Flows]" = field(default_factory=list)

    @property
    def codes(self) -> list[str]:
        return [row for row, _ in self.spellings]

    @property
    def name(self) -> str:
        return self.grids[0].name

    @property
    def sound(self) -> bool:
        return self.fault is None

    @property
    def guessed(self) -> bool:
        return any(entry.reason for entry in self.entries)

    @property
    def has_estimated_imports(self) -> bool:
        return any(doubt.kind == "estimated-imports" for doubt in self.doubts)

    @property
    def misfit(self) -> float:
        """The share of the sectors that don't balance."""
        return float((self.gaps > TOLERANCE).mean()) if len(self.gaps) else 1.0

    def files(self, taken_as: str) -> Iterator[FileRead]:
        for k, grid in enumerate(self.grids):
            yield replace(grid.sheet, name=grid.name).record("part of " * (k > 0) + taken_as, grid.number_format)

    def make_room(self, others: Sequence["Flows"]) -> None:
        """Add, as empty, the sectors that other years have without output: goods that they only import."""
        known = {loose(code) for code in self.codes}
        for other in others:
            for k in np.flatnonzero(~other.values[:, : len(other.codes)].any(axis=0)):
                if (key := loose(other.codes[k])) not in known:
                    n = len(self.spellings)
                    self.values = np.insert(np.insert(self.values, n, 0, axis=0), n, 0, axis=1)
                    self.gaps = np.append(self.gaps, 0)
                    self.spellings.append(other.spellings[k])
                    self.names.append(other.names[k])
                    known.add(key)

    def check(self, comparisons: Sequence[Comparison], sectors: Sequence[Line]) -> None:
        """Write down how the file's own totals compare, and the first that disagrees."""
        for each in comparisons:
            label, stated, read = each.line.name or each.line.label, float(each.stated.sum()), float(each.read.sum())
            self.checks.append(Check(what=each.what, label=label, stated=stated, read=read))
            self.fault = self.fault or each.fault(self.name, sectors, self.grids[0].unit)


def attempt(grid: Grid, read: Callable[..., Flows], *arguments: Any) -> Flows:
    """A reading, with any refusal as its fault."""
    try:
        return read(*arguments)
    except TooLargeError:
        raise
    except TableError as error:
        return Flows([grid], fault=error)
