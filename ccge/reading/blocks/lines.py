"""A table's rows and columns by their labels: codes, names, and the headings over them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, takewhile
from operator import attrgetter

from ccge.common.errors import TableError
from ccge.reading.files.sheet import column_letters
from ccge.reading.vocabulary.roles import is_total, is_value_added, plain, usual_role
from ccge.tables.labels import code_and_name, match, quoted
from ccge.tables.provenance import Axis

_LIKE_A_CODE = re.compile(r"\S*[\d_]\S*|[A-Z]{1,6}")


@dataclass(frozen=True)
class Line:
    """A row, by its number, or a column, by its position. `names` are its code and whatever is printed beside it.

    whole: its label as printed, where that is a code and a name together or runs over several rows.
    headings: the texts that stand over it and its neighbours, the nearest first.
    pieces: the cells of a label that runs over several rows.
    serial: its code is one of a run P1, P2, P3, so is not the accounts' code for output or imports.
    """

    axis: Axis
    position: int
    names: tuple[str, ...]
    whole: str = ""
    headings: tuple[str, ...] = ()
    pieces: tuple[str, ...] = ()
    serial: bool = False

    @property
    def telling(self) -> tuple[str, ...]:
        """The names that may say what kind of line it is."""
        return self.names[self.serial :]

    @cached_property
    def texts(self) -> tuple[str, ...]:
        """What to look a role up by. A name comes before a code, as P1 is output to one office and wages to another."""
        return distinct([self.whole, *self.names[1:], *self.names[: not self.serial], *reversed(self.pieces)])

    @cached_property
    def is_ordinary(self) -> bool:
        """Whether its labels suggest neither a role nor a total."""
        return bool(self.names) and not is_total(self.telling) and not self.usual_role(self.axis)

    def usual_role(self, axis: Axis) -> str | None:
        if is_value_added(self.names[1:]) and not usual_role(self.names[1:], axis):
            return None  # Its code may mean something else elsewhere, as TVA does.
        role = usual_role(self.texts, axis)
        if role is None and self.headings and not is_total(self.telling):
            return usual_role(self.headings, axis)
        return role

    @property
    def place(self) -> str:
        return f"row {self.position}" if self.axis == "row" else f"column {column_letters(self.position)}"

    @property
    def label(self) -> str:
        return self.names[0] if self.names else self.place

    @property
    def name(self) -> str:
        """The longest text beside the label."""
        longest = max((name for name in self.names[1:] if not name.isdigit()), key=len, default="")
        return longest.rstrip(" .…") if longest.endswith(("..", ". .", "…")) else longest

    @cached_property
    def opening(self) -> str:
        """What like lines share: the words before a comma, a colon, a dash or a number."""
        found = re.match(r".{3,}?(,|:| -)|\D{3,}(?=\d+$)", self.name or self.label)
        return found[0] if found else ""

    def __str__(self) -> str:
        return f"{self.place} ({quoted(self.label)})" if self.names else self.place


def ordinary(lines: Sequence[Line]) -> list[int]:
    """The places of the lines that may be products or industries."""
    return [k for k, line in enumerate(lines) if line.is_ordinary]


def distinct(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, texts)))


def column_lines(headers: Mapping[int, list[str]], columns: Sequence[int], paired: bool) -> list[Line]:
    """The columns under a header whose first entry is the row of codes. If `paired`, the rows have those codes too."""
    stack = [headers[number] for number in sorted(headers)]
    codes, lines = next(iter(headers.values())), []
    spanning = [""] * len(stack)
    # A top row that only counts the columns doesn't keep a heading under it from standing over several.
    counts = len(stack) > 2 and [stack[0][k] for k in columns[:3]] == ["1", "2", "3"]
    for k, beside in zip(columns, [*columns[1:], None], strict=False):
        own, begun = list[str](), list[str]()
        for depth, row in enumerate(stack):
            if not row[k]:
                continue
            spanning[depth:] = [""] * (len(stack) - depth)
            may_span = beside == k + 1 and len(own) <= counts <= depth and not (paired and row is codes)
            if may_span and _spans(stack[counts:], depth - counts, k):
                spanning[depth] = row[k]
                begun.append(row[k])
            else:
                own.append(row[k])
        over = [text for text in reversed(spanning) if text]
        lines.append(_column(k, distinct(own), codes[k], over, begun, paired))
    return with_codes_apart(lines)


def _column(place: int, parts: tuple[str, ...], code: str, over: list[str], begun: list[str], paired: bool) -> Line:
    """parts: its own cells. over: the headings that span it, of which some have `begun` there."""
    wrapped = len(parts) > 1 and not any(_LIKE_A_CODE.fullmatch(x) or code_and_name(x) for x in parts)
    whole = " ".join(parts) * wrapped
    label = code if code in parts and (paired or not wrapped) else whole
    names = distinct([label, *([] if label == whole and wrapped else parts)])
    headings = distinct([*(" ".join([over[0], part]) for part in (label, *parts) if over), *over])
    if begun and is_total(names):  # "Total" under "Exports", with its parts after it.
        whole = " ".join([begun[-1], *(part for part in parts if is_total([part]))])
    return Line("column", place, names, whole * (whole != label), headings, parts * wrapped)


def _spans(stack: Sequence[list[str]], depth: int, column: int) -> bool:
    """Whether a cell stands over the next column too: that has a label under it, and none beside it or above."""
    below = stack[depth + 1 :]
    starts_anew = any(row[column + 1] for row in stack[: depth + 1])
    return not starts_anew and any(row[column] for row in below) and any(row[column + 1] for row in below)


def with_codes_apart(lines: list[Line]) -> list[Line]:
    """An axis's lines, with what only their labels taken together can tell."""
    lines = _split(_without_fillers(lines))
    labels = {line.label for line in lines}
    run = set(takewhile(labels.__contains__, (f"P{k}" for k in count(1))))
    return [replace(line, serial=True) if len(run) > 2 and line.label in run else line for line in lines]


def _without_fillers(lines: list[Line]) -> list[Line]:
    """A short code that most lines have, or that labels several, says nothing of them: _Z for "not applicable"."""
    counts, labels = Counter(name for x in lines for name in x.names), Counter(line.label for line in lines)
    fillers = {name for name, count in counts.items() if count > max(3, len(lines) / 2) or labels[name] > 2}
    fillers = {name for name in fillers if len(name) <= 3}
    kept = {line.names: tuple(name for name in line.names if name not in fillers) for line in lines if fillers}
    return [replace(line, names=kept[line.names]) if kept.get(line.names) else line for line in lines]


def _split(lines: list[Line]) -> list[Line]:
    """Split labels that hold a code and a name, if most do and the codes still tell the lines apart."""
    splits = {k: split for k, line in enumerate(lines) if line.names and (split := code_and_name(line.label))}
    if not splits or len({code for code, _ in splits.values()}) < len(set(splits.values())):
        return lines
    if 2 * len(splits.keys() & ordinary(lines)) < len(ordinary(lines)):
        splits = {k: split for k, split in splits.items() if not lines[k].is_ordinary}
    return [
        replace(line, names=distinct([*splits[k], *line.names[1:]]), whole=line.label) if k in splits else line
        for k, line in enumerate(lines)
    ]


def pair_lines(
    left: Sequence[Line], right: Sequence[Line], skip: Callable[[Line], bool] | None = None
) -> dict[int, int]:
    """Pair lines by code, or by name where that pairs far more. Lines without a label, or to `skip`, pair with none."""

    def paired(key: Callable[[Line], str]) -> dict[int, int]:
        return match(*([key(x) if x.names and not (skip and skip(x)) else "" for x in side] for side in (left, right)))

    by_code = paired(attrgetter("label"))
    if 2 * len(by_code) > min(len(left), len(right)):
        return by_code
    by_name = paired(lambda line: plain(line.name or line.label))
    return by_name if len(by_name) > 2 * len(by_code) else by_code


def refuse_repeats(name: str, lines: Iterable[Line], key: Callable[[Line], str] = attrgetter("label")) -> None:
    """Stop at the first line whose key an earlier one has."""
    seen: dict[str, Line] = {}
    for line in lines:
        earlier = seen.setdefault(key(line), line)
        if earlier is not line:
            raise TableError(f"{name}: {line} is a duplicate of {earlier}. Delete one, or give each a code of its own.")
