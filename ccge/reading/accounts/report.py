"""The account of a reading, for a person to check; and the refusal of tables that still have faults or questions."""

from collections.abc import Mapping, Sequence

from ccge.common.errors import TableError
from ccge.reading.accounts.choosing import Choice
from ccge.reading.accounts.comparison import TOLERANCE
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.sectors import positions
from ccge.reading.questions import UnmappedLabelsError
from ccge.reading.vocabulary.roles import COLUMN_ROLES, ROW_ROLES
from ccge.tables.labels import listing, quoted
from ccge.tables.provenance import Balance, FileRead, Reading

_MOST_LABELS = 60


def refuse_unsound(tables: Sequence[Flows], remedy: str = "") -> None:
    """Ask about the unknown labels of all years at once. Until they are known, the balance means nothing."""
    unmapped = list({(entry.axis, entry.label): entry for table in tables for entry in table.unmapped}.values())
    if unmapped:
        first = next(table.name for table in tables if table.unmapped)
        shown = [
            f"{entry.axis} {quoted(entry.label)}" + (f" ({entry.name[:80]})" if entry.name else "")
            for entry in unmapped[:_MOST_LABELS]
        ]
        more = f" and {len(unmapped) - _MOST_LABELS} more" if len(unmapped) > _MOST_LABELS else ""
        raise UnmappedLabelsError(
            f"{first}: the role of {', '.join(shown)}{more} is not known. Give each a line in mapping.csv, under the "
            f"headings label and role: for a row {', '.join(ROW_ROLES)}; for a column {', '.join(COLUMN_ROLES)}. "
            "If it is a sector, give it a row and a column with the same code.",
            unmapped,
            list(dict.fromkeys(entry for table in tables for entry in table.labels)),
        )
    for table in tables:
        if table.fault:
            raise TableError(f"{table.fault} {remedy}") if remedy else table.fault


def account(
    choices: Mapping[str, Choice], real: Mapping[str, Flows], codes: list[str], files: list[FileRead], notes: list[str]
) -> Reading:
    nominal = {year: choice.flows for year, choice in choices.items()}
    tables = {f"flows {year}": table for year, table in nominal.items()}
    tables |= {f"flows {year} at constant prices": table for year, table in real.items()}
    balance = [
        Balance(
            year=year, worst_gap=float(table.gaps.max()), sector=codes[table.gaps[positions(table, codes, "")].argmax()]
        )
        for year, table in nominal.items()
    ]
    excused = [
        f"In {entry.year} the row and column of {quoted(entry.sector)} differ by over {TOLERANCE:.0%} of its output, "
        "but by an amount that is negligible for the economy."
        for entry in balance
        if entry.worst_gap > TOLERANCE * (1 + 1e-9)
    ]
    latest = list(choices.values())[-1]
    own = [note for table in nominal.values() for note in table.notes]
    offered = [flows.grids[0].short_name for flows in (latest.flows, *latest.rivals)]
    return Reading(
        files=(*(file for kind, table in tables.items() for file in table.files(kind)), *files),
        labels=tuple(dict.fromkeys(entry for table in tables.values() for entry in table.labels)),
        totals=tuple(total for table in tables.values() for total in table.totals),
        notes=tuple(dict.fromkeys((*own, *_rivals(latest), *notes, *excused))),
        balance=tuple(balance),
        checks=tuple(c.model_copy(update={"year": year}) for year, table in nominal.items() for c in table.checks),
        kind=latest.flows.kind,
        choices=tuple(dict.fromkeys(offered)) if latest.rivals else (),
    )


def _rivals(choice: Choice) -> list[str]:
    notes = []
    if sound := [flows.grids[0].short_name for flows in choice.rivals if flows.sound]:
        notes.append(f"The flows could also be taken from {listing(sound, 8)}.")
    if unsound := [flows.grids[0].short_name for flows in choice.rivals if not flows.sound]:
        notes.append(f"Passed over, as not readable as they stand: {listing(unsound, 8)}. Choose one to see why.")
    return notes
