"""The account of a reading, for a person to check; and the refusal of tables that still have faults or questions."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ccge.reading.accounts.arithmetic.border import Entry, counted
from ccge.reading.accounts.description import positions
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.given import Given
from ccge.reading.blocks.lines import distinct
from ccge.reading.blocks.marks import area_of
from ccge.reading.questions import ChoiceError, UnmappedLabel, UnmappedLabelsError, UnreadError
from ccge.reading.vocabulary.roles import IGNORE, IMPORT_ROLES, INCOME_ROLES, ROLES, usual_name, usual_role
from ccge.tables.data import EXPORTS, FINAL_DEMAND, IMPORTS, TOLERANCE, Doubt
from ccge.tables.labels import listing, loose, quoted
from ccge.tables.provenance import Area, Axis, Balance, DroppedTotal, LabelRole, Reading

_CLOSED = "As guessed, the table has next to no imports. If a row taken as income holds them, GDP is too high."


def refuse_unsound(tables: Sequence[Flows], given: Given, remedy: str = "") -> None:
    """Stop at the first fault, and say where the table was taken to be."""
    for table in (each for each in tables if each.fault):
        if isinstance(table.fault, ChoiceError):
            raise table.fault
        areas = list(given.areas.values()) or _areas_of(table, given)
        where = f"The flows were taken to be in {areas[0]}. If not, mark" if areas else "You can also mark"
        lead = "" if given.areas else f"{where} the table on the upload page, or give its ranges in a mapping."
        raise UnreadError(" ".join(filter(None, (str(table.fault), remedy, lead))), _roles_of(table), areas)


def confirmed(tables: Sequence[Flows], accepted: bool) -> list[Doubt]:
    """Ask about the guesses of all years at once, or else have the model remember them."""
    if not any(table.guessed for table in tables):
        return []
    labels = list({(each.axis, each.label, bool(each.reason)): each for x in tables for each in _roles_of(x)}.values())
    guesses = [each for each in labels if each.reason]
    closed = any(x.guessed and -10 * x.values[:, IMPORTS].sum() < x.values[:, EXPORTS].sum() for x in tables)
    if accepted:
        message = f"Some roles in the table were guessed: {_by_role(guesses)}."
        return [Doubt(kind="guessed-roles", message=message), *[Doubt(kind="suspect-tables", message=_CLOSED)] * closed]
    shown = [f"  {x.axis} {quoted(x.label)}{f' ({x.name[:80]})' * bool(x.name)}: {x.role}. {x.reason}" for x in guesses]
    first = next(table.name for table in tables if table.guessed)
    more = f" and {len(guesses) - 1} more" * (len(guesses) > 1)
    lead = f"{first} balances, but the role of {guesses[0].axis} {quoted(guesses[0].label)}{more} is only a guess."
    raise UnmappedLabelsError(
        "\n".join([f"{lead} Accept the guesses, or give each a line in mapping.csv:", *shown, *[_CLOSED] * closed]),
        [UnmappedLabel(guess=x.role, **x.model_dump(exclude={"role", "by_user"})) for x in guesses],
        [each for each in labels if not each.reason],
    )


def _by_role(guesses: Sequence[LabelRole]) -> str:
    names = {r: [x.label if "*" in x.label else x.name or x.label for x in guesses if x.role == r] for r in ROLES}
    return "; ".join(f"{listing(found, 3)} as {role}" for role, found in names.items() if found)


def account(nominal: Mapping[str, Flows], real: Mapping[str, Flows], given: Given, codes: list[str]) -> Reading:
    """What was understood of each year's flows, and then what was logged of the other files."""
    tables = {f"flows {year}": table for year, table in nominal.items()}
    tables |= {f"flows {year} at constant prices": table for year, table in real.items()}
    latest, balance = list(nominal.values())[-1], []
    notes = [note for table in nominal.values() for note in (*table.notes, *_remarks(table))]
    notes += [*_rivals(latest), *given.notes]
    for year, table in nominal.items():
        gaps = table.gaps[positions(table, codes, "")]
        balance.append(Balance(year=year, worst_gap=float(gaps.max()), sector=codes[gaps.argmax()]))
        if gaps.max() > TOLERANCE * (1 + 1e-9):
            notes.append(
                f"In {year} the row and column of {quoted(balance[-1].sector)} differ by over {TOLERANCE:.0%} of its "
                "output, but by an amount that is negligible for the economy."
            )
    return Reading(
        files=(*(file for kind, table in tables.items() for file in table.files(kind)), *given.files),
        labels=tuple(dict.fromkeys(entry for table in tables.values() for entry in _roles_of(table))),
        totals=tuple(total for table in tables.values() for total in _totals_of(table)),
        notes=distinct(notes),
        balance=tuple(balance),
        checks=tuple(c.model_copy(update={"year": year}) for year, table in nominal.items() for c in table.checks),
        kind=latest.kind,
        choices=distinct(flows.grids[0].short_name for flows in (latest, *latest.rivals)) if latest.rivals else (),
        areas=tuple(_areas_of(latest, given)),
    )


def _rivals(latest: Flows) -> Iterator[str]:
    if sound := [flows.grids[0].short_name for flows in latest.rivals if flows.sound]:
        yield f"The flows could also be taken from {listing(sound, 8)}."
    if unsound := [flows.grids[0].short_name for flows in latest.rivals if not flows.sound]:
        yield f"Passed over, as not readable as they stand: {listing(unsound, 8)}. Choose one to see why."


def _name(entry: Entry) -> str:
    line = entry.line
    name = line.whole if line.whole and not line.whole.startswith(line.label) else line.name or usual_name(line.label)
    telling = () if usual_role(line.texts, entry.axis) else reversed(line.headings)
    heading = next((text for text in telling if usual_role([text], entry.axis)), "")
    return name or (f"{heading}: {line.label}" if heading else "")


def _is_dropped(entry: Entry) -> bool:
    return not entry.sign and not entry.reason and (entry.role != IGNORE or entry.parts is not None)


def _roles_of(flows: Flows) -> list[LabelRole]:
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
    role = str(entry.role)
    return LabelRole(label=label, axis=entry.axis, role=role, by_user=entry.by_user, name=name, reason=reason)


def _totals_of(flows: Flows) -> Iterator[DroppedTotal]:
    for entry in filter(_is_dropped, flows.entries):
        why = f"It is {'called a total' if entry.named else 'a memo or a part'}, and the table balances without it."
        if entry.parts is not None:
            parts = ["the sectors"] * entry.has_body + [quoted(part.line.label) for part in entry.parts]
            more = f" and {len(parts) - 3} more" if len(parts) > 3 else ""
            why = f"It is the sum of {', '.join(parts[:3]) or 'some sectors'}{more}."
        yield DroppedTotal(file=entry.grid.name, label=entry.line.label, axis=entry.axis, reason=why, name=_name(entry))


def _remarks(flows: Flows) -> Iterator[str]:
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


def _areas_of(flows: Flows, given: Given) -> list[Area]:
    """The blocks that were read, as ranges of their sheets. Those that were marked keep their totals."""
    grid, (rows, columns) = flows.grids[0], flows.body
    used = [e for e in flows.entries if e.grid is grid and (e.sign or (e.parts and not e.has_body) or grid.marked)]
    down, across = ([entry.index for entry in used if entry.axis == axis] for axis in ("row", "column"))
    blocks = {"flows": (grid, rows, columns), "final uses": (grid, rows, across), "value added": (grid, down, columns)}
    labels = {entry.name: label for label, entry in given.sheets.items()}
    blocks |= {"supply": flows.supply} if flows.supply else {}
    found = (area_of(role, labels.get(block[0].sheet.name, ""), *block) for role, block in blocks.items())
    return [area for area in found if area and area.sheet]
