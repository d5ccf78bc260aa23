"""The account of a reading, for a person to check; and the refusal of tables that still have faults or questions."""

from collections.abc import Mapping, Sequence

from ccge.reading.accounts.choosing import Choice
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.labelling import areas_of, remarks, roles_of, totals_of
from ccge.reading.accounts.sectors import positions
from ccge.reading.questions import ChoiceError, UnmappedLabel, UnmappedLabelsError, UnreadError
from ccge.reading.vocabulary.roles import ROLES
from ccge.tables.data import TOLERANCE, Doubt
from ccge.tables.labels import listing, quoted
from ccge.tables.provenance import Balance, FileRead, LabelRole, Reading


def refuse_unsound(tables: Sequence[Flows], given: Given, remedy: str = "") -> None:
    """Stop at the first fault, and say where the table was taken to be."""
    for table in (each for each in tables if each.fault):
        if isinstance(table.fault, ChoiceError):
            raise table.fault
        areas = list(given.areas.values()) or areas_of(table, given)
        where = f"The flows were taken to be in {areas[0]}. If not, mark" if areas else "You can also mark"
        lead = "" if given.areas else f"{where} the table on the upload page, or give its ranges in a mapping."
        raise UnreadError(" ".join(filter(None, (str(table.fault), remedy, lead))), roles_of(table), areas)


def confirmed(tables: Sequence[Flows], accepted: bool) -> list[Doubt]:
    """Ask about the guesses of all years at once, or else have the model remember them."""
    if not any(table.guessed for table in tables):
        return []
    labels = list({(each.axis, each.label, bool(each.reason)): each for x in tables for each in roles_of(x)}.values())
    guesses = [each for each in labels if each.reason]
    if accepted:
        return [Doubt(kind="guessed-roles", message=f"Some roles in the table were guessed: {_by_role(guesses)}.")]
    shown = [f"  {x.axis} {quoted(x.label)}{f' ({x.name[:80]})' * bool(x.name)}: {x.role}. {x.reason}" for x in guesses]
    first, more = (
        next(table.name for table in tables if table.guessed),
        f" and {len(guesses) - 1} more" * (len(guesses) > 1),
    )
    lead = f"{first} balances, but the role of {guesses[0].axis} {quoted(guesses[0].label)}{more} is only a guess."
    raise UnmappedLabelsError(
        "\n".join([f"{lead} Accept the guesses, or give each a line in mapping.csv:", *shown]),
        [UnmappedLabel(guess=x.role, **x.model_dump(exclude={"role", "by_user"})) for x in guesses],
        [each for each in labels if not each.reason],
    )


def _by_role(guesses: Sequence[LabelRole]) -> str:
    names = {
        role: [x.label if "*" in x.label else x.name or x.label for x in guesses if x.role == role] for role in ROLES
    }
    return "; ".join(f"{listing(found, 3)} as {role}" for role, found in names.items() if found)


def account(
    choices: Mapping[str, Choice],
    real: Mapping[str, Flows],
    given: Given,
    codes: list[str],
    files: list[FileRead],
    notes: list[str],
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
    own = [note for table in nominal.values() for note in (*table.notes, *remarks(table))]
    offered = [flows.grids[0].short_name for flows in (latest.flows, *latest.rivals)]
    return Reading(
        files=(*(file for kind, table in tables.items() for file in table.files(kind)), *files),
        labels=tuple(dict.fromkeys(entry for table in tables.values() for entry in roles_of(table))),
        totals=tuple(total for table in tables.values() for total in totals_of(table)),
        notes=tuple(dict.fromkeys((*own, *_rivals(latest), *notes, *excused))),
        balance=tuple(balance),
        checks=tuple(c.model_copy(update={"year": year}) for year, table in nominal.items() for c in table.checks),
        kind=latest.flows.kind,
        choices=tuple(dict.fromkeys(offered)) if latest.rivals else (),
        areas=tuple(areas_of(latest.flows, given)),
    )


def _rivals(choice: Choice) -> list[str]:
    notes = []
    if sound := [flows.grids[0].short_name for flows in choice.rivals if flows.sound]:
        notes.append(f"The flows could also be taken from {listing(sound, 8)}.")
    if unsound := [flows.grids[0].short_name for flows in choice.rivals if not flows.sound]:
        notes.append(f"Passed over, as not readable as they stand: {listing(unsound, 8)}. Choose one to see why.")
    return notes
