"""What was read, in words."""

from collections.abc import Iterator

from ccge.common.text import listing, percent
from ccge.tables.data import TOLERANCE, UNDATED, Tables
from ccge.tables.provenance import Check, FileRead, Reading

_MOST_FILES = 20


def titled(label: str, name: str) -> str:
    """A row or column by its name, with its code if it has both."""
    return f"{name} ({label})" if name and label not in name else name or label


def files_of(reading: Reading, period: str) -> list[FileRead]:
    """The files that were used. Of very many years' tables, only those of the period."""
    if len(reading.files) <= _MOST_FILES:
        return list(reading.files)
    years = set(period.split("+"))
    return [file for file in reading.files if "flows" not in file.taken_as or years & set(file.taken_as.split())]


def reading_summary(tables: Tables, period: str) -> Iterator[str]:
    reading = tables.reading
    yield f"Flows for {', '.join(tables.flows)}."
    if reading.kind:
        yield f"Recognised as {reading.kind}."
    if files := [file.name for file in files_of(reading, period)]:
        yield f"Files: {listing(list(dict.fromkeys(files)), 30)}."
    roles: dict[str, list[str]] = {}
    for entry in reading.labels:
        if entry.label != entry.role:
            roles.setdefault(entry.role, []).append(titled(entry.label, entry.name))
    for role, labels in roles.items():
        yield f"{'Ignored' if role == 'ignore' else f'Taken as {role}'}: {listing(list(dict.fromkeys(labels)), 20)}."
    if totals := list(dict.fromkeys(f"{total.axis} {titled(total.label, total.name)}" for total in reading.totals)):
        yield f"Left out as totals: {listing(totals, 8)}."
    if reading.balance:
        worst = max(reading.balance, key=lambda entry: entry.worst_gap)
        gap = f"Rows and columns differ by at most {percent(worst.worst_gap)} of output"
        if worst.worst_gap <= TOLERANCE:  # A larger one is negligible for the economy, and has a note.
            yield f"{gap} ({worst.sector} in {worst.year})." if worst.worst_gap > 1e-9 else "Rows and columns agree."
    yield from reading.notes
    if reading.choices:
        yield "To take the flows from another table, give words from its name to --sheet."
    if tables.concordance is not None:
        yield "The concordance among the inputs was not applied. To merge by it, give it to --concordance."


def checks_of(reading: Reading, period: str) -> list[Check]:
    """The comparisons of a period's last year."""
    return [check for check in reading.checks if check.year == period.split("+")[-1]]


def amount(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def checks_summary(tables: Tables, period: str) -> Iterator[str]:
    for check in checks_of(tables.reading, period):
        yield f"{check.what.capitalize()}: {amount(check.read)} as read, {amount(check.stated)} in the file."


def doubts_summary(tables: Tables) -> Iterator[str]:
    yield from (doubt.message for doubt in tables.doubts)
    if any(doubt.kind == "assumed-labor" and "a labor share" in doubt.message for doubt in tables.doubts):
        yield "To set labor's share of value added, give --labor-share, such as 0.55."
    about = tables.about
    unknown = {
        "--title": "title" not in about.model_fields_set,
        "--currency": not about.currency,
        "--unit": not about.unit,
    }
    unknown["--year"] = UNDATED in tables.flows
    if options := [option for option, missing in unknown.items() if missing]:
        yield f"To say what the files don't, give {', '.join(options)}."
