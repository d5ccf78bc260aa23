"""What every step of reading shares: what the user has said about the tables, and what there is to tell them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ccge.reading.blocks.lines import Line
from ccge.reading.files.limits import Budget
from ccge.reading.files.sources import Entry
from ccge.tables.labels import loose
from ccge.tables.provenance import Area, FileRead


@dataclass(frozen=True)
class Given:
    """mapping: roles by `loose` label, which for one axis only starts with "row:" or "column:".

    listed: the codes in the list of sectors. sheet: words of a table's name. areas: what was marked, by role.
    sheets: every sheet, by what a range calls it. files, notes: those that were used beside the flows, and remarks.
    """

    mapping: Mapping[str, str]
    listed: Collection[str]
    budget: Budget
    labor_share: float | None = None
    sheet: str = ""
    areas: Mapping[str, Area] = field(default_factory=dict)
    sheets: Mapping[str, Entry] = field(default_factory=dict)
    files: list[FileRead] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def chosen_role(line: Line, mapping: Mapping[str, str], axis: str = "") -> str | None:
    """The role that the user gave a line.

    axis: that of a line which is known to be no sector. A label that ends in * stands for all such that begin so.
    """
    if not mapping:
        return None
    keys = [loose(text) for text in (line.place, line.label, *line.texts)]
    keys = [each for key in keys for each in (f"{axis or line.axis}:{key}", key)]
    openings = [key for key in mapping if axis and key.endswith("*") and any(k.startswith(key[:-1]) for k in keys)]
    return next((mapping[key] for key in (*keys, *openings) if key in mapping), None)
