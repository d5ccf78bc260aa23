"""The errors that a user can answer without editing a file, so that a page can ask rather than fail."""

import csv
import io
from collections.abc import Mapping, Sequence

from ccge.common.errors import TableError
from ccge.common.record import Record
from ccge.tables.labels import inert
from ccge.tables.provenance import Area, Axis, LabelRole


class UnmappedLabel(Record):
    """A row or column whose role is only guessed. `label` is its key in a mapping; `name` is any text beside it."""

    label: str
    axis: Axis
    name: str = ""
    guess: str = ""
    reason: str = ""


class UnreadError(TableError):
    """A table was found, but can't be used as it was understood. `mapping` and `areas` say how that was."""

    def __init__(self, message: str, mapping: Sequence[LabelRole] = (), areas: Sequence[Area] = ()) -> None:
        super().__init__(message)
        self.mapping = tuple(mapping)
        self.areas = tuple(areas)


class UnmappedLabelsError(UnreadError):
    """Some rows or columns are neither sectors nor totals nor known by name. `mapping` holds those that are known."""

    def __init__(self, message: str, unmapped: Sequence[UnmappedLabel] = (), mapping: Sequence[LabelRole] = ()) -> None:
        super().__init__(message, mapping)
        self.unmapped = tuple(unmapped)

    def mapping_file(self) -> str:
        """CSV text with the guess for each unknown label, and then the roles that the user gave."""
        guesses = [LabelRole(role=each.guess, **each.model_dump(exclude={"guess"})) for each in self.unmapped]
        return mapping_file([*guesses, *self.mapping])


def mapping_file(labels: Sequence[LabelRole], areas: Sequence[Area] = ()) -> str:
    """CSV text with the ranges, and the roles that were guessed or given, which `mapping` takes back."""
    rows = [(str(area), area.role, "range", area.edges, "") for area in areas]
    rows += [(x.label, x.role, x.axis, x.name, x.reason) for x in labels if x.by_user or x.reason]
    text = io.StringIO()
    csv.writer(text).writerows([("label", "role", "is a", "printed as", "why"), *(map(inert, row) for row in rows)])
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
