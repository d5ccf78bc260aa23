"""The two errors that a user can answer without editing a file, so that a page can ask rather than fail."""

from collections.abc import Mapping, Sequence

from ccge.common.errors import TableError
from ccge.common.record import Record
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


class MissingFactorPricesError(TableError):
    """The wage or the price of capital is missing in some of `years`. `found` is by factor, then by year."""

    def __init__(
        self, message: str, years: Sequence[str] = (), found: Mapping[str, Mapping[str, float]] | None = None
    ) -> None:
        super().__init__(message)
        self.years = tuple(years)
        self.found = {factor: dict(values) for factor, values in (found or {}).items()}
