"""Numbers as they are printed, read under one decimal mark at a time."""

import math
import re
import unicodedata
from typing import cast

import numpy as np

from ccge.common.aliases import Floats
from ccge.reading.files.sheet import Row
from ccge.tables.labels import Cell, text_of

BLANK = math.nan
"""The value of an empty cell, a dash or dots."""
TEXT = math.inf
"""The value of a cell that holds anything else but a number."""
MARKS = {".": "decimal point", ",": "decimal comma"}

_SIGNS = str.maketrans({**dict.fromkeys("−–—‐‑―ー△▲", "-"), "’": "'", **dict.fromkeys("$€£¥")})
_NOTHING = re.compile(r"-{0,3}|\.{1,4}|:")
_NEGATIVE = re.compile(r"\((.*)\)|-(.*)|(.*)-")
_PLAIN_ROW = {mark: re.compile(rf"[0-9eE+\-{mark}\n]*") for mark in MARKS}
_NUMBER = {
    mark: re.compile(
        rf"\+?(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other} '])(?:\d{{2,3}}(?P=gap))*\d{{3}})"
        rf"(?:[{mark}](?P<part>\d*))?(?P<power>[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_LARGEST = 1e100


class OtherMarkError(Exception):
    """A cell is a number only under the other decimal mark. `position` counts within the cells given."""

    def __init__(self, position: int) -> None:
        self.position = position


def parse_number(cell: Cell, mark: str) -> float:
    """A cell's value, BLANK or TEXT."""
    if not isinstance(cell, str):
        return cell
    text = unicodedata.normalize("NFKC", text_of(cell)).translate(_SIGNS).strip()
    if _NOTHING.fullmatch(text):
        return BLANK
    negative = _NEGATIVE.fullmatch(text)
    number = _NUMBER[mark].fullmatch("".join(negative.groups("")).strip() if negative else text)
    if not number or not (number["whole"] or number["part"]):
        return TEXT
    whole = number["whole"].replace(number["gap"] or " ", "")
    value = float(f"{whole or 0}.{number['part'] or 0}{number['power'] or ''}")
    return TEXT if value > _LARGEST else -value if negative else value


def is_text(cell: Cell) -> bool:
    return all(parse_number(cell, mark) == TEXT for mark in MARKS)


class RowParser:
    """Reads a table's rows under one decimal mark, and notes what it has seen."""

    def __init__(self, mark: str) -> None:
        self.mark = mark
        self.other = "," if mark == "." else "."
        self.seen_mark = self.seen_other = False

    def __call__(self, cells: Row) -> Floats:
        texts = cast(list[str], cells) if set(map(type, cells)) == {str} else [c for c in cells if isinstance(c, str)]
        joined = "\n".join(texts)
        if len(texts) == len(cells) and _PLAIN_ROW[self.mark].fullmatch(joined):
            try:
                plain = texts if self.mark == "." else [text.replace(",", ".") for text in texts]
                values = np.array([text or "nan" for text in plain], dtype=float)
            except ValueError:
                pass
            else:
                self.seen_mark |= self.mark in joined
                return np.where(np.abs(values) > _LARGEST, TEXT, values)
        known = {text: self._parse(text, cells) for text in dict.fromkeys(texts)}
        return np.array([known[cell] if isinstance(cell, str) else cell for cell in cells], dtype=float)

    def _parse(self, text: str, cells: Row) -> float:
        value = parse_number(text, self.mark)
        if math.isfinite(value):
            self.seen_mark |= self.mark in text
            self.seen_other |= self.other in text
        elif value == TEXT and parse_number(text, self.other) != TEXT:
            raise OtherMarkError(cells.index(text))
        return value

    def describe(self) -> str:
        thousands = f"{'commas' if self.other == ',' else 'points'} between thousands"
        return ", ".join([MARKS[self.mark]] * self.seen_mark + [thousands] * self.seen_other) or "plain numbers"


def rounding_unit(values: Floats) -> float:
    """The last decimal place that the numbers use, or 0 if they are not rounded."""
    sample = values[:: max(1, len(values) // 50)]
    for places in range(7):
        scaled = sample * 10**places
        if np.allclose(scaled, np.rint(scaled), rtol=0, atol=1e-4):
            return 10.0**-places if np.abs(scaled).max(initial=0) >= 1 else 0.0
    return 0.0
