"""What the reader understood, kept so that a person can check it."""

from typing import Literal

from ccge.common.record import Record

Axis = Literal["row", "column"]


class FileRead(Record):
    """A file or sheet that was used. A field that doesn't apply, such as a sheet's delimiter, is empty."""

    name: str
    taken_as: str
    encoding: str = ""
    delimiter: str = ""
    number_format: str = ""


class LabelRole(Record):
    """The role given to a row or column that is not a sector. `reason` is why it was guessed, if it was."""

    label: str
    axis: Axis
    role: str
    by_user: bool = False
    name: str = ""
    reason: str = ""


class Area(Record):
    """A range of a sheet, such as D8:CW105, that holds the flows, the final uses, value added or supply.

    sheet: its title, or a text file's name. edges: the labels of its first and last row and column, between bars.
    """

    role: str
    sheet: str
    cells: str
    edges: str = ""

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cells}" if self.sheet else self.cells


class DroppedTotal(Record):
    """A row or column that was left out so as not to count anything twice."""

    file: str
    label: str
    axis: Axis
    reason: str
    name: str = ""


class Balance(Record):
    """The sector whose row and column disagree most in a year, and by what share of its output."""

    year: str
    worst_gap: float
    sector: str


class Check(Record):
    """One of the file's own totals, in the line `label`, beside the same as it was read."""

    what: str
    label: str
    stated: float
    read: float
    year: str = ""


class Reading(Record):
    """The whole account. It is empty for tables that were not read from files.

    kind: what the latest table was recognised as. choices: the tables that could be the flows, the one taken first.
    areas: where its blocks are.
    """

    files: tuple[FileRead, ...] = ()
    labels: tuple[LabelRole, ...] = ()
    totals: tuple[DroppedTotal, ...] = ()
    notes: tuple[str, ...] = ()
    balance: tuple[Balance, ...] = ()
    checks: tuple[Check, ...] = ()
    kind: str = ""
    choices: tuple[str, ...] = ()
    areas: tuple[Area, ...] = ()
