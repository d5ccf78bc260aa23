"""What the files say of the economy outside its numbers: its title, its money and the names of its sectors."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise

from ccge.common.errors import TableError
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.forms.pair import PAIR
from ccge.reading.accounts.years import Shelf
from ccge.reading.blocks.numbers import is_text
from ccge.reading.files.sources import Entry
from ccge.reading.vocabulary.titles import money_of, says
from ccge.tables.labels import code_and_name, match, text_of

_LONGEST_TITLE, _MOST_ROWS, _MOST_COLUMNS = 100, 10_000, 10

_COUNTRY = re.compile(
    r"(?i)(?:country|reference area|geography|geopolitical entity \(reporting\)):? (?:\w{3}: )?(.{2,40})"
)


def stated_about(flows: Flows, shelf: Shelf, dated: bool) -> dict[str, str]:
    """Fields of `About` from the table's titles, or else from the rest of its sheet and of its workbook.

    dated: whether the title may keep its year, as it does when there is only one.
    """
    entry = shelf.entry_of(flows.grids[0])
    own = [title for grid in flows.grids for title in grid.titles]
    notes = shelf.texts(entry.path)
    currency, unit = money_of([*own, *shelf.blocks[entry][0].grids[0].titles, entry.title, entry.path, *notes])
    titles = [text for text in own if len(text) > 10 and says([text], "table")]
    titles = [max(titles, key=len)] if titles and flows.kind.startswith(PAIR) else titles
    titles += [text for text in notes if len(text) > 10 and says([text], "table")]
    title = re.sub(
        r"^Dataset: |^\d{4} - |^\d+\.[\d.]+ |^(Table|Tabela|Tabla|Tabelle) [\d.]+ ?[-–:.] ", "", next(iter(titles), "")
    )
    title = title if dated else re.sub(r"^(19|20)\d\d |(,| -| for)? (19|20)\d\d$", "", title)
    if len(title) > _LONGEST_TITLE:
        title = re.split(r" / |\. ", title)[0][:_LONGEST_TITLE]
    pairs = [*(" ".join(pair) for pair in pairwise(own)), *notes]
    country = next((said[1] for text in pairs if (said := _COUNTRY.fullmatch(text))), "")
    found = {"title": ": ".join(filter(None, (country, title))), "currency": currency, "unit": unit}
    return {key: value for key, value in found.items() if value}


def names_elsewhere(codes: Sequence[str], entries: Sequence[Entry]) -> tuple[list[str], Entry | None]:
    """The codes' names from the first sheet that lists nearly all of them, each with a text after it."""
    for entry in entries:
        try:
            rows = [
                [text for cell in row[:_MOST_COLUMNS] if (text := text_of(cell))]
                for _, row in islice(entry.sheet().filled_rows(), _MOST_ROWS)
            ]
        except TableError:
            continue
        for at in range(3):
            pairs = [row[at : at + 2] if len(row) > at + 1 else code_and_name(row[-1]) for row in rows if len(row) > at]
            named = {pair[0]: pair[1] for pair in reversed(pairs) if pair and len(pair[1]) > 1 and is_text(pair[1])}
            found, names = match(codes, list(named)), list(named.values())
            if len(found) >= 0.9 * len(codes) and 2 * len({names[k] for k in found.values()}) > len(codes):
                return [names[found[k]] if k in found else "" for k in range(len(codes))], entry
    return [], None
