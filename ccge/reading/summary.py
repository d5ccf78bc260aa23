"""What was read, in words."""

from collections.abc import Iterator

from ccge.common.text import listing, percent
from ccge.tables.data import Tables


def reading_summary(tables: Tables) -> Iterator[str]:
    reading = tables.reading
    yield f"Flows for {', '.join(tables.flows)}."
    if reading.files:
        yield f"Files: {listing([file.name for file in reading.files], 30)}."
    roles: dict[str, list[str]] = {}
    for entry in reading.labels:
        if entry.label != entry.role:
            roles.setdefault(entry.role, []).append(entry.label)
    for role, labels in roles.items():
        yield f"Taken as {role}: {listing(list(dict.fromkeys(labels)), 20)}."
    if totals := list(dict.fromkeys(f"{total.axis} {total.label}" for total in reading.totals)):
        yield f"Left out as totals: {listing(totals, 20)}."
    if reading.balance:
        worst = max(reading.balance, key=lambda entry: entry.worst_gap)
        gap = f"Rows and columns differ by at most {percent(worst.worst_gap)} of output"
        yield f"{gap} ({worst.sector} in {worst.year})." if worst.worst_gap > 1e-9 else "Rows and columns agree."
    yield from reading.notes
    if tables.concordance is not None:
        yield "The concordance among the inputs was not applied. To merge by it, give it to --concordance."
