"""What became of every line around a table's body, and where its blocks are, for a person to check."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ccge.reading.accounts.arithmetic.border import Entry, counted
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.given import Given
from ccge.reading.blocks.marks import area_of
from ccge.reading.vocabulary.roles import IGNORE, IMPORT_ROLES, INCOME_ROLES, usual_name, usual_role
from ccge.tables.data import FINAL_DEMAND
from ccge.tables.labels import listing, loose, quoted
from ccge.tables.provenance import Area, Axis, DroppedTotal, LabelRole


def _name(entry: Entry) -> str:
    line = entry.line
    name = line.whole if line.whole and not line.whole.startswith(line.label) else line.name or usual_name(line.label)
    telling = () if usual_role(line.texts, entry.axis) else reversed(line.headings)
    heading = next((text for text in telling if usual_role([text], entry.axis)), "")
    return name or (f"{heading}: {line.label}" if heading else "")


def _is_dropped(entry: Entry) -> bool:
    return not entry.sign and not entry.reason and (entry.role != IGNORE or entry.parts is not None)


def roles_of(flows: Flows) -> list[LabelRole]:
    """Each under a label that a mapping can know it by. Guesses for many lines that begin alike are one."""
    lines = [line for grid in flows.grids for line in (*grid.rows, *grid.columns)]
    counts = Counter((line.axis, loose(text)) for line in lines for text in {*line.names, line.whole})
    like: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry in flows.entries:
        like[entry.axis, entry.line.opening].append(entry)
    used = [entry for entry in flows.entries if entry.role and not _is_dropped(entry)]
    return list(dict.fromkeys(_role_of(entry, like[entry.axis, entry.line.opening], counts) for entry in used))


def _role_of(entry: Entry, kin: Sequence[Entry], counts: Counter[tuple[Axis, str]]) -> LabelRole:
    line, label, name, reason = entry.line, entry.line.label, _name(entry), entry.reason
    if len(kin) > 2 and line.opening and all(other.reason and other.role == entry.role for other in kin):
        label, name, reason = f"{line.opening}*", f"{len(kin)} {entry.axis}s, from {kin[0].line.place}", kin[0].reason
    elif reason and line.axis != entry.axis:  # A row of a make table, which may share its label with a column.
        label, name = line.place, name or label
    elif reason:
        label = next((text for text in (label, line.name) if text and counts[line.axis, loose(text)] <= 1), line.place)
    return LabelRole(
        label=label, axis=entry.axis, role=str(entry.role), by_user=entry.by_user, name=name, reason=reason
    )


def totals_of(flows: Flows) -> Iterator[DroppedTotal]:
    for entry in filter(_is_dropped, flows.entries):
        parts = ["the sectors"] * entry.has_body + [quoted(part.line.label) for part in entry.parts or ()]
        if entry.parts is not None:
            more = f" and {len(parts) - 3} more" if len(parts) > 3 else ""
            reason = f"It is the sum of {', '.join(parts[:3]) or 'some sectors'}{more}."
        else:
            reason = (
                f"It is {'called a total' if entry.named else 'a memo or a part'}, and the table balances without it."
            )
        yield DroppedTotal(
            file=entry.grid.name, label=entry.line.label, axis=entry.axis, reason=reason, name=_name(entry)
        )


def remarks(flows: Flows) -> Iterator[str]:
    """On the signs that were changed, and on the numbers that are neither used nor totals."""
    for entry in counted(flows.entries):
        if entry.sign < 0 and entry.size and entry.role in (*IMPORT_ROLES, *INCOME_ROLES):
            yield f"The sign of {quoted(entry.line.name or entry.line.label)} was reversed, as the balance shows."
    own = [entry for entry in flows.entries if entry.grid is flows.grids[0]]
    final = [entry.index for entry in counted(own, *FINAL_DEMAND) if entry.axis == "column"]
    if any(row.whole[final].any() for row in counted(own, *INCOME_ROLES)):
        yield "Numbers where value added meets final demand, such as taxes on consumption, are not in the model's GDP."
    if strays := [entry.line.name or entry.line.label for entry in counted(flows.entries, None)]:
        yield f"Left out, as they have numbers only outside the sectors' rows and columns: {listing(strays, 12)}."


def areas_of(flows: Flows, given: Given) -> list[Area]:
    """The blocks that were read, as ranges of their sheets. Those that were marked keep their totals."""
    grid, (rows, columns) = flows.grids[0], flows.body
    used = [
        entry
        for entry in flows.entries
        if entry.grid is grid and (entry.sign or (entry.parts and not entry.has_body) or grid.marked)
    ]
    down, across = ([entry.index for entry in used if entry.axis == axis] for axis in ("row", "column"))
    blocks = {"flows": (grid, rows, columns), "final uses": (grid, rows, across), "value added": (grid, down, columns)}
    labels = {entry.name: label for label, entry in given.sheets.items()}
    blocks |= {"supply": flows.supply} if flows.supply else {}
    found = (area_of(role, labels.get(block[0].sheet.name, ""), *block) for role, block in blocks.items())
    return [area for area in found if area and area.sheet]
