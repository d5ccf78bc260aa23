"""Every table of numbers on a sheet, with the text around it."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from itertools import islice, pairwise

from ccge.common.errors import TableError
from ccge.reading.blocks.grid import Grid, read_grid
from ccge.reading.blocks.headers import Edges, Layout, find_square, survey
from ccge.reading.blocks.lines import distinct
from ccge.reading.blocks.long_form import long_form, pivoted
from ccge.reading.blocks.numbers import is_text
from ccge.reading.blocks.regions import Page, are_codes
from ccge.reading.files.limits import SPARE_LINES, Budget
from ccge.reading.files.sheet import Sheet
from ccge.reading.vocabulary.roles import is_total, usual_role
from ccge.reading.vocabulary.titles import says, year_of
from ccge.tables.labels import loose

MOST_TABLES = 1_000


def find_grids(sheet: Sheet, listed: Collection[str], budget: Budget) -> list[Grid]:
    """A sheet with one square table, which may be huge, is never held in memory as cells. Any other is."""
    if form := long_form(sheet):
        found = list(islice(pivoted(sheet, form, budget), MOST_TABLES + 1))
    elif layout := _only_table(sheet, listed, budget, strict=True):
        found = [(sheet, layout)]
    else:
        sheet = sheet.held(budget.limits)
        found = [(sheet, layout) for layout in islice(Page(list(sheet.rows())).regions(), MOST_TABLES + 1)]
    if len(found) > MOST_TABLES:
        raise TableError(f"{sheet.name} holds more than {MOST_TABLES:,} tables. Keep one country, or fewer years.")
    years = [layout.year or year_of(layout.titles) for _, layout in found]
    dated = len(set(years) - {""}) > 1
    grids, year = [], ""
    for (source, layout), own in zip(found, years, strict=True):
        part = (layout.part or _caption(layout)) if len(found) > 1 else ""
        year = layout.year or ((own or year) if dated else "")
        grids.append(read_grid(source, replace(layout, part=part, year=year), budget))
    return grids or as_one_table(sheet, listed, budget)


def as_one_table(sheet: Sheet, listed: Collection[str], budget: Budget) -> list[Grid]:
    """The whole sheet under the header that has its rows' codes, however untidy that leaves it; or nothing."""
    layout = _only_table(sheet, listed, budget, strict=False)
    return [read_grid(sheet, layout, budget)] if layout else []


def loose_text(sheet: Callable[[], Sheet], rows: int = 25) -> list[str]:
    """The first rows of a sheet that is not one of the tables, each as one text."""
    with suppress(TableError):
        return [" ".join(filter(None, row))[:2000] for row in sheet().texts(rows, 10).values()]
    return []


def _caption(layout: Layout) -> str:
    named = [title for title in layout.titles if says([title], "table")] or [t for t in layout.titles if len(t) > 4]
    return named[0][:100] if named else f"from row {layout.rows[0]}"


def _only_table(sheet: Sheet, listed: Collection[str], budget: Budget, strict: bool) -> Layout | None:
    edges = survey(sheet, budget.limits, whole=False)
    is_tall = edges.cut_short or (strict and len(edges.side[0]) > 2 * edges.width + SPARE_LINES)
    layout = None if is_tall else find_square(edges, listed)
    if not layout or not layout.columns or (strict and not all(is_so(edges, layout) for is_so in _ONE_TABLE)):
        return None
    first = next(iter(layout.headers))
    above = []
    for number, row in ((n, row) for n, row in edges.top.items() if n <= max(layout.headers)):
        is_title = number not in layout.headers or (number < first and _is_lone(row))
        above += [text for k, text in enumerate(row) if is_title or k in layout.labels]
    return replace(layout, titles=distinct(above))


def _is_lone(row: list[str]) -> bool:
    """Whether a row above the codes is a title and a unit, rather than the names of columns."""
    return sum(map(bool, row)) <= 2 and not usual_role(filter(None, row), "column") and not is_total(row)


def _has_all_labels(edges: Edges, layout: Layout) -> bool:
    """Whether no column of labels stands among the numbers."""
    sample = [edges.top[number] for number in layout.rows[:8] if number in edges.top]
    used = [k for k in layout.columns if any(row[k : k + 1] > [""] for row in sample)]
    wordy = any(len({row[k] for row in sample if k < len(row) and row[k][:1].isalpha()}) > 2 for k in used)
    return bool(sample) and not wordy and not any(layout.labels[0] < k < max(layout.labels) for k in used)


def _has_whole_header(edges: Edges, layout: Layout) -> bool:
    """Whether the first row under it holds amounts, and nearly every row has a label."""
    under = [cell for cell in edges.top.get(layout.rows[0], [])[layout.columns[0] :] if cell]
    if (len(under) > 5 and are_codes(under[:50])) or (len(under) > 1 and all(map(is_text, under[:50]))):
        return False
    return sum(not any(labels[number] for labels in edges.side.values()) for number in layout.rows) < 2


def _has_codes_once(edges: Edges, layout: Layout) -> bool:
    """Whether the codes are no amounts that happen to agree, and don't start again for another table."""
    header, side = next(iter(layout.headers.values())), layout.labels[0]
    down, across = [edges.side[side][number] for number in layout.rows], [header[k] for k in layout.columns]
    keys = set(map(loose, filter(None, down)))
    codes = keys & set(map(loose, across))
    for labels in (down, across):  # 01 and 1 may be two sectors, but DOM_01 and IMP_01 are one.
        counts = Counter(re.sub(r"^(DOM|IMP)_", "", label) for label in labels if loose(label) in codes)
        if 3 * sum(count > 1 for count in counts.values()) > max(3, len(codes)):
            return False
    return min(layout.labels) == side or (2 * len(codes) >= len(keys) and (not header[side] or is_text(header[side])))


def _stands_alone(edges: Edges, layout: Layout) -> bool:
    """Whether there are no numbers above the header, and no other header under it."""
    probes = [k for k in layout.columns if k in edges.side]

    def tally(number: int) -> tuple[int, int]:
        cells = [cell for k in probes if (cell := edges.side[k][number])]
        texts = sum(not cell.isdigit() and is_text(cell) for cell in cells)
        return texts, len(cells) - texts

    if any(tally(n)[1] > 1 and edges.side[layout.labels[0]][n] for n in edges.top if n < min(layout.headers)):
        return False
    tallies = [tally(number) for number in layout.rows]
    started = next((k for k, (_, numbers) in enumerate(tallies) if numbers), 0)
    return not any(texts > 1 and not numbers and below[1] for (texts, numbers), below in pairwise(tallies[started:]))


_ONE_TABLE = (_has_all_labels, _has_whole_header, _has_codes_once, _stands_alone)
