"""One year's flows in the standard form, with an account of how they were read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.lines import Line
from ccge.reading.questions import UnmappedLabel
from ccge.reading.vocabulary import roles as vocabulary
from ccge.tables.data import FACTORS, FINAL_DEMAND, Doubt
from ccge.tables.labels import loose
from ccge.tables.provenance import Axis, Check, DroppedTotal, FileRead, LabelRole

TOTAL_FLOWS = "total flows"
VALUATION_NOTE = (
    "Margins were moved to trade and transport, and taxes on products taken out, at the same rate for each buyer."
)


@dataclass(eq=False)
class Flows:
    """One table, with its sectors in the order of its rows.

    grids: the table, then any others that went into it. kind: what it was recognised as, in words.
    spellings: each sector's code as its row and its column have it. values: (sectors + 2, sectors + 6).
    gaps: by sector, as shares of output. fault: why the table can't be used, if it has no `unmapped` lines.
    """

    grids: list[Grid]
    spellings: list[tuple[str, str]] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    values: Floats = field(default_factory=lambda: np.zeros((len(FACTORS), len(FINAL_DEMAND))))
    gaps: Floats = field(default_factory=lambda: np.zeros(0))
    kind: str = TOTAL_FLOWS
    labels: list[LabelRole] = field(default_factory=list)
    totals: list[DroppedTotal] = field(default_factory=list)
    unmapped: list[UnmappedLabel] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    fault: TableError | None = None

    @property
    def codes(self) -> list[str]:
        return [row for row, _ in self.spellings]

    @property
    def name(self) -> str:
        return self.grids[0].name

    @property
    def mark(self) -> str:
        return "" if self.grids[0].number_format == "plain numbers" else self.grids[0].mark

    @property
    def sound(self) -> bool:
        return not self.unmapped and self.fault is None

    def files(self, taken_as: str) -> list[FileRead]:
        return [
            grid.sheet.record(f"part of {taken_as}" if k else taken_as, grid.number_format).model_copy(
                update={"name": grid.name}
            )
            for k, grid in enumerate(self.grids)
        ]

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

    def enter(self, line: Line, axis: Axis, role: str | None, by_user: bool) -> None:
        """Write down a line's role, or that it needs one."""
        name = line.name or vocabulary.usual_name(line.label)
        name = line.whole if line.whole and not line.whole.startswith(line.label) else name
        telling = () if vocabulary.usual_role(line.texts, axis) else reversed(line.headings)
        heading = next((text for text in telling if vocabulary.usual_role([text], axis)), "")
        name = name or (f"{heading}: {line.label}" if heading else "")
        if role is None:
            self.unmapped.append(UnmappedLabel(label=line.label, axis=axis, name=name))
        else:
            self.labels.append(LabelRole(label=line.label, axis=axis, role=role, by_user=by_user, name=name))
