"""What the user has said about the tables, which every step of reading them needs."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from ccge.reading.blocks.lines import Line
from ccge.reading.files.limits import Budget
from ccge.tables.labels import loose


@dataclass(frozen=True)
class Given:
    """mapping: roles by `loose` label, which for one axis only starts with "row:" or "column:".

    listed: the codes in the list of sectors. sheet: words of a table's name.
    """

    mapping: Mapping[str, str]
    listed: Collection[str]
    budget: Budget
    labor_share: float | None = None
    sheet: str = ""


def chosen_role(line: Line, mapping: Mapping[str, str]) -> str | None:
    """The role that the user gave a line."""
    keys = [loose(text) for text in (line.label, *line.texts)] if mapping else []
    return next((mapping[k] for key in keys for k in (f"{line.axis}:{key}", key) if k in mapping), None)
