"""Finding every table on a sheet from where its numbers and its text stand, whatever its labels say."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ccge.reading.blocks.headers import Layout
from ccge.reading.blocks.lines import distinct
from ccge.reading.blocks.numbers import MARKS, TEXT, parse_number
from ccge.reading.files.sheet import UNCALCULATED, Row
from ccge.reading.vocabulary.roles import CODE_HEADINGS
from ccge.reading.vocabulary.titles import money_of
from ccge.tables.labels import Cell, code_alone, is_note, text_of, words

EMPTY, WORDS, ZERO, NUMBER = range(4)
_PADDED_CODE = re.compile(r"0\d+(\.\d+)?")
_PLAIN_NUMBER = re.compile(r"-?[1-9]\d*(\.\d+)?|-?0\.\d*[1-9]\d*")
_YEAR = re.compile(r"(19[4-9]|20\d)\d")
_MOST_HEADER_ROWS, _MOST_TITLE_ROWS = 8, 15


def _kind(cell: Cell) -> int:
    if not isinstance(cell, str):
        return NUMBER if cell else ZERO
    if not (text := cell.strip()):
        return EMPTY
    if _PLAIN_NUMBER.fullmatch(text):
        return NUMBER
    if text.lower() in ("nan", "n/a", "#n/a", "#error", UNCALCULATED):  # No number, but no label either.
        return ZERO
    value = min(abs(parse_number(text, mark)) for mark in MARKS)
    if value == TEXT or _PADDED_CODE.fullmatch(text):
        return WORDS
    return NUMBER if value > 0 else ZERO


class Page:
    """A sheet's rows, counted from 0 and padded to one width, with the kind of each cell."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows
        self.kinds = np.zeros((len(rows), max(map(len, rows), default=0)), dtype=np.int8)
        for kinds, row in zip(self.kinds, rows, strict=True):
            kinds[: len(row)] = [_kind(cell) for cell in row]

    def text(self, row: int, column: int) -> str:
        return text_of(self.rows[row][column]) if self.kinds[row, column] else ""

    def across(self, row: int) -> list[str]:
        return [self.text(row, k) for k in range(self.kinds.shape[1])]

    def down(self, column: int, rows: Sequence[int]) -> list[str]:
        return [self.text(row, column) for row in rows]

    def regions(self) -> Iterator[Layout]:
        for above, body in self._stacked():
            for labels, columns in self._abreast(above, body):
                if region := self.region(above, body, labels, columns):
                    yield from self._parts(region)

    def _stacked(self) -> list[tuple[list[int], list[int]]]:
        """Each table's rows of text and its rows of numbers. Text that heads no numbers doesn't start a table."""
        filled = [int(row) for row in np.flatnonzero(self.kinds.any(axis=1))]
        is_data = [self.holds_data(row) for row in filled]
        tables: list[tuple[list[int], list[int]]] = []
        waiting: list[int] = []
        for k, row in enumerate(filled):
            data = is_data[k]
            if data is None:  # Only zeros: a template's formulas leave those in headers too.
                data = (bool(tables) and not waiting) or next((d for d in is_data[k : k + 200] if d is not None), False)
            if not data:
                waiting.append(row)
                continue
            if waiting and self._heads(waiting, row, tables[-1][1] if tables else []):
                tables.append((waiting[-_MOST_TITLE_ROWS:], []))
            if tables:
                tables[-1][1].append(row)
                waiting = []
        return tables

    def holds_data(self, row: int) -> bool | None:
        kinds = self.kinds[row].copy()
        first = int(np.flatnonzero(kinds)[0])
        if kinds[first] == WORDS and is_note(self.text(row, first)):
            return False
        kinds[first] = EMPTY
        numbers = np.flatnonzero(kinds == NUMBER).tolist()
        if not numbers:
            return None if (kinds == ZERO).any() else False
        later = {self.text(row, k) for k in np.flatnonzero(kinds == WORDS).tolist() if k > numbers[0]}
        coded = [k for k in np.flatnonzero(kinds == WORDS).tolist() if self.text(row, k)[0].isdigit()]
        if max(len(later), len(coded)) >= max(2, (kinds >= ZERO).sum()):
            return False
        if len(numbers) < 3 and not (kinds == ZERO).any() and all(_YEAR.fullmatch(self.text(row, k)) for k in numbers):
            around = self.kinds[max(row - 1, 0) : row + 2] >= ZERO  # A year in a title has no figures next to it.
            return bool(around[:, numbers].all(axis=1).sum() > 1 and not _YEAR.fullmatch(self.text(row, first)))
        figures = np.flatnonzero(self.kinds[row] == NUMBER)
        return bool((kinds[numbers[0] :] == ZERO).any()) or not are_codes([self.rows[row][k] for k in figures])

    def _heads(self, texts: list[int], row: int, earlier: list[int]) -> bool:
        """Whether rows of text stand over the numbers of `row`, and not just in the margin."""
        numbers = np.flatnonzero(self.kinds[row] >= ZERO)
        numbers = numbers[numbers > np.flatnonzero(self.kinds[row])[0]]
        covered = self.kinds[np.ix_(texts[-_MOST_HEADER_ROWS:], numbers)].any(axis=0).sum()
        return bool(covered >= max(min(2, len(numbers)), len(numbers) / 3 if earlier else 1))

    def _abreast(self, above: list[int], body: list[int]) -> Iterator[tuple[list[int], list[int]]]:
        """The columns of labels and of numbers of each table that shares these rows."""
        used, wordy = self._used_columns(body)
        lead = max((place for place, k in enumerate(used[:4]) if k in wordy), default=0)
        labels, columns = used[: lead + 1], list[int]()
        for k in used[lead + 1 :]:
            cells = self.down(k, body) if k in wordy or not columns or k == used[-1] else []
            if k in wordy and len(set(cells) - {""}) > 1:
                if columns:
                    yield labels, columns
                    labels, columns = [], []
                labels.append(k)
            elif not columns and (are_codes(cells) or CODE_HEADINGS & set(map(words, self.down(k, above)))):
                labels.append(k)
            elif not cells or all(cells != self.down(label, body) for label in labels):
                columns.append(k)
        if columns:
            yield labels, columns

    def _used_columns(self, body: list[int]) -> tuple[list[int], set[int]]:
        """Those that hold more than marks such as p, for provisional; and which of them are mostly text."""
        texts, filled = (self.kinds[body] == WORDS).sum(axis=0), (self.kinds[body] > EMPTY).sum(axis=0)
        first, *rest = np.flatnonzero(filled).tolist()
        marks = {k: set(self.down(k, body)) - {""} for k in rest if texts[k] == filled[k]}
        flags = {k for k, found in marks.items() if len(found) < 5 and all(len(x) < 3 and x.islower() for x in found)}
        used = [first, *(k for k in rest if k not in flags)]
        return used, {k for k in used if 2 * texts[k] > filled[k]}

    def region(self, above: list[int], body: list[int], labels: list[int], columns: list[int]) -> Layout | None:
        rows = [row for row in body if self.kinds[row, columns].any()]
        over = {row: int(np.isin(self.kinds[row, columns], (WORDS, NUMBER)).sum()) for row in above}
        heads = [row for row in above if over[row]][-_MOST_HEADER_ROWS:]
        # A lone cell above the others is a title, or a heading over them all.
        while len(heads) > 1 and over[heads[0]] == 1 and self._stands_alone(heads, columns):
            heads.pop(0)
        if not heads:
            return None
        headers = {row + 1: ["" if text == "0" else text for text in self.across(row)] for row in heads}
        number, column, paired = self._codes(headers, rows, labels, columns)
        labelled, numbers = [column, *(k for k in labels if k != column)], [row + 1 for row in rows]
        titles = self._titles(above, heads, max(labels))
        return Layout({number: headers[number]} | headers, labelled, columns, numbers, paired, titles)

    def _titles(self, above: list[int], heads: list[int], margin: int) -> tuple[str, ...]:
        """The text above the header, and that in it over the labels."""
        titles = []
        for row in above:
            filled = np.flatnonzero(self.kinds[row]).tolist()
            own = filled if row not in heads and len(filled) < 4 else [k for k in filled if k <= margin]
            titles += [self.text(row, k) for k in own if self.kinds[row, k] == WORDS or row not in heads]
        return distinct(titles)

    def _stands_alone(self, heads: list[int], columns: list[int]) -> bool:
        """Whether the top row's only cell is no part of one column's own label."""
        column = next(k for k in columns if self.kinds[heads[0], k] in (WORDS, NUMBER))
        apart = column == columns[0] or heads[1] > heads[0] + 1 or any(money_of([self.text(heads[0], column)]))
        return bool(apart and self.kinds[heads[1:], column].any())

    def _codes(
        self, headers: dict[int, list[str]], rows: list[int], labels: list[int], columns: list[int]
    ) -> tuple[int, int, bool]:
        """The header row and the label column that hold the codes: if not those that agree, then short ones."""
        down = {k: [text for text in self.down(k, rows) if text] for k in labels}
        across = {number: [header[k] for k in columns if header[k]] for number, header in headers.items()}
        keys = [{at: set(map(code_alone, texts)) for at, texts in side.items()} for side in (across, down)]
        shared = {(number, k): len(keys[0][number] & keys[1][k]) for number in across for k in down}
        most = max(shared.values())
        if most > 1 and 2 * most >= min(len(columns), max(map(len, keys[1].values()))):
            pairs = [pair for pair, count in shared.items() if 2 * count >= most]
            number, k = max(pairs, key=lambda pair: (_code_rank(down[pair[1]], len(keys[1][pair[1]])), shared[pair]))
            return number, k, True
        fullest = [max(map(len, side.values())) for side in keys]
        return (
            max(across, key=lambda number: (_code_rank(across[number], fullest[0]), number)),
            max(down, key=lambda k: _code_rank(down[k], fullest[1])),
            False,
        )

    def _parts(self, layout: Layout) -> Iterator[Layout]:
        """A table for each year in a column of years, and another wherever the codes start again."""
        rows = [number - 1 for number in layout.rows]
        for k in layout.labels[1:]:
            years = self.down(k, rows)
            if years[0] and all(map(_YEAR.fullmatch, filter(None, years))) and 3 * len(set(years)) <= len(years):
                by_year: dict[str, list[int]] = {}
                year = years[0]
                for cell, number in zip(years, layout.rows, strict=True):
                    by_year.setdefault(year := cell or year, []).append(number)
                labels = [other for other in layout.labels if other != k]
                for year, numbers in by_year.items():
                    yield from self._repeats(replace(layout, labels=labels, rows=numbers, part=year, year=year))
                return
        yield from self._repeats(layout)

    def _repeats(self, layout: Layout) -> Iterator[Layout]:
        rows = [number - 1 for number in layout.rows]
        keys = [code_alone(text) for text in self.down(layout.labels[0], rows)]
        counts = Counter(filter(None, keys))
        repeated = {key for key, count in counts.items() if count > 1}
        if len(repeated) < 2 or 3 * len(repeated) < len(counts):
            yield layout
            return
        # With the codes under them twice, the other rows follow the second turn but belong to the first.
        most = counts.most_common(1)[0][1]
        turns: list[list[int]] = [[] for _ in range(most)]
        seen: Counter[str] = Counter()
        for row, key in zip(rows, keys, strict=True):
            turns[seen[key] if key in repeated else 0].append(row)
            seen[key] += 1
        yield from (self._turn(layout, turn, repeated) for turn in turns)

    def _turn(self, layout: Layout, rows: list[int], codes: set[str]) -> Layout:
        """A column that says the same of all the codes, such as "Domestic", names the table, as does a row above."""
        lead = rows[0] - 1
        coded = [row for row in rows if code_alone(self.text(row, layout.labels[0])) in codes]
        same = {k: set(self.down(k, coded)) - {""} for k in layout.labels[1:]}
        marks = {k: found.pop() for k, found in same.items() if len(found) == 1}
        is_heading = lead + 1 not in layout.headers and self.kinds[lead].max() <= WORDS
        said = [*marks.values(), *filter(None, self.across(lead) * bool(is_heading))]
        labels, numbers = [k for k in layout.labels if k not in marks], [row + 1 for row in rows]
        part = " ".join(filter(None, [layout.part, *said])) or f"from row {rows[0] + 1}"
        return replace(layout, labels=labels, rows=numbers, titles=(*said, *layout.titles), part=part)


def _code_rank(texts: list[str], fullest: int) -> tuple[bool, bool, bool, int]:
    """Higher for labels that tell the lines apart, are short, and do more than count the lines."""
    distinct = len(set(map(code_alone, texts)))
    short = sorted(map(len, texts))[len(texts) // 2] <= 12 and texts[0].isascii() if texts else False
    return 5 * distinct >= 3 * fullest, short, texts[:9] != [str(k + 1) for k in range(len(texts[:9]))], distinct


def are_codes(cells: Sequence[Cell]) -> bool:
    """Whether numbers count 1, 2, 3, or rise too steadily to be amounts."""
    texts = [text for text in map(text_of, cells[:200]) if _PLAIN_NUMBER.fullmatch(text)]
    values = [float(text) for text in texts]
    if len(values) < 3 or min(values) <= 0 or any(len(text.partition(".")[2]) > 2 for text in texts):
        return False
    steps = [later - earlier for earlier, later in pairwise(values)]
    rising = len(values) >= 9 and sum(step > 0 for step in steps) >= 0.9 * len(steps)
    return rising or all(step == 1 for step in steps)
