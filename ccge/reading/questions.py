"""The errors that a user can answer without editing a file, so that a page can ask rather than fail."""

import csv
import io
from collections.abc import Mapping, Sequence

from ccge.common.errors import TableError
from ccge.common.record import Record
from ccge.tables.labels import inert
from ccge.tables.provenance import Axis, LabelRole


class UnmappedLabel(Record):
    """A row or column that needs a role. `label` is its key in a mapping; `name` is any text printed beside it."""

    label: str
    axis: Axis
    name: str = ""


class UnmappedLabelsError(TableError):
    """Some rows or columns are neither sectors nor totals nor known by name. `mapping` holds those that are known."""

    def __init__(self, message: str, unmapped: Sequence[UnmappedLabel] = (), mapping: Sequence[LabelRole] = ()) -> None:
        super().__init__(message)
        self.unmapped = tuple(unmapped)
        self.mapping = tuple(mapping)

    def mapping_file(self) -> str:
        """CSV text with a blank role for each unknown label, and then the roles that the user gave."""
        rows = [(entry.label, "", entry.axis, entry.name) for entry in self.unmapped]
        rows += [(entry.label, entry.role, entry.axis, entry.name) for entry in self.mapping if entry.by_user]
        text = io.StringIO()
        csv.writer(text).writerows([("label", "role", "is a", "printed as"), *(map(inert, row) for row in rows)])
        return text.getvalue()


class MissingFactorPricesError(TableError):
    """The wage or the price of capital is missing in some of `years`. `found` is by factor, then by year."""

    def __init__(
        self, message: str, years: Sequence[str] = (), found: Mapping[str, Mapping[str, float]] | None = None
    ) -> None:
        super().__init__(message)
        self.years = tuple(years)
        self.found = {factor: dict(values) for factor, values in (found or {}).items()}


class ChoiceError(TableError):
    """Several tables could be the flows, or none is called what the user chose. `choices` holds their names."""

    def __init__(self, message: str, choices: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.choices = tuple(choices)
