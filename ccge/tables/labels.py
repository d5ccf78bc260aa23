"""Labels as people type them, and matching the codes of one list to those of another."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, wraps
from typing import TypeVar

Cell = str | float
_T = TypeVar("_T")

_PUNCTUATION = str.maketrans({**dict.fromkeys("‘’ʼ`´", "'"), **dict.fromkeys("“”", '"'), **dict.fromkeys("‐‑–—−", "-")})
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'([=+\-@].*|[\d.]+)""")
_NUMERIC_CODE = re.compile(r"0*(\d+?)(?:[.,](\d*?)0*)?")
_PUBLISHERS_PREFIX = re.compile(r"^(cpa|ttl|dom|imp)_")
_LOOSE_ALREADY = re.compile(r"[1-9][0-9]{0,18}(\.[0-9]{0,18}[1-9])?")
_BARE = re.compile(r"[A-Za-z0-9._-]*")
_CODE = r"(?:[A-Z]{1,4}[._]?)?\d[A-Za-z0-9.,_/+-]{0,19}"
_CODE_FIRST = re.compile(
    rf"(?:({_CODE}(?: - {_CODE})?|[A-Z][A-Z_-]{{0,11}})(?: [-–—] |: )|({_CODE})[ _]|(\d{{2,}})(?=[\u3040-\ud7af]))"
    r"([^\W\d_].+|[(（].+)"
)
_CODE_LAST = re.compile(r"(.*[^\W\d_].*?) ?\[([A-Z][\w.,/+ -]{0,19}|\d\d[\w.,/+ -]{0,18})\]")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_NOTE = re.compile(
    r"#[ #]|\*+ |(notes?|sources?|quelle|fuente|fonte)\s*\d*\s*[:.]|\(?(注|出典|出所|資料|備考)\d*[):. ]"
)


def remembered(function: Callable[[str], _T]) -> Callable[[str], _T]:
    """The same labels are looked up again and again. Long texts are not kept."""
    cached = lru_cache(maxsize=16_384)(function)
    return wraps(function)(lambda label: cached(label) if len(label) < 300 else function(label))


def text_of(cell: Cell) -> str:
    """A cell as a label: no stray spaces, no ".0" on a whole number, none of Excel's keep-as-text marks."""
    if not isinstance(cell, str):
        return str(int(cell)) if float(cell).is_integer() else repr(cell)
    if _BARE.fullmatch(cell):
        return cell
    text = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).split())
    marked = _KEPT_AS_TEXT.fullmatch(text)
    return (marked[1] or marked[2] or "") if marked else text


def inert(text: str) -> str:
    """With an apostrophe before text that a spreadsheet would run as a formula. `text_of` takes it off."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


@remembered
def fold(label: str) -> str:
    """A label without its letter case, character width and typographic punctuation."""
    if _BARE.fullmatch(label):
        return label.lower()
    return unicodedata.normalize("NFKC", label.translate(_PUNCTUATION)).casefold()


@remembered
def loose(label: str) -> str:
    """What is left of a code after a spreadsheet has made a number of it, or a publisher has prefixed it."""
    if _LOOSE_ALREADY.fullmatch(label):
        return label if "." in label else f"{label}."
    key = fold(label)
    if (
        key.startswith(("ttl_", "dom_", "imp_")) and key[4:5].isdigit()
    ):  # The OECD's row TTL_01T02 is its column D01T02.
        return f"d{key[4:]}"
    key = _PUBLISHERS_PREFIX.sub("", key)
    number = _NUMERIC_CODE.fullmatch(key) if len(key) < 40 else None
    return f"{number[1]}.{number[2] or ''}" if number else key


@remembered
def words(label: str) -> str:
    """A heading as plain lower-case words, for looking it up."""
    if label.isascii() and label.isalnum():
        return label.lower().replace("labour", "labor")
    plain = unicodedata.normalize("NFKD", fold(label).replace("'", "").replace("&", " and "))
    plain = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", plain))
    return " ".join(re.findall(r"[^\W_]+", plain)).replace("labour", "labor")


@remembered
def code_and_name(label: str) -> tuple[str, str] | None:
    """The parts of "0191 Farming", "D.1 - Wages" or "Farming [A]"."""
    if len(label) > 500 or (label.isascii() and " " not in label):
        return None
    if first := _CODE_FIRST.fullmatch(label):
        return (first[1] or first[2] or first[3]).rstrip(".,"), first[4]
    last = _CODE_LAST.fullmatch(label) if label.endswith("]") else None
    return (last[2], last[1].strip()) if last else None


def code_alone(label: str) -> str:
    return loose(split[0] if (split := code_and_name(label)) else label)


def years_in(text: str) -> list[str]:
    """The distinct years that a name or title mentions."""
    return list(dict.fromkeys(_YEAR.findall(fold(text))))


def is_note(label: str) -> bool:
    return bool(_NOTE.match(fold(label)))


def match(left: Sequence[str], right: Sequence[str]) -> dict[int, int]:
    """Pair positions in `left` with positions in `right`: equal labels first, then ever looser spellings.

    A spelling that several labels on one side share pairs none of them, so "01" and "1" can be different sectors.
    """
    pairs: dict[int, int] = {}
    spellings: tuple[Callable[[str], str], ...] = (str, fold, loose, code_alone)
    for spelling in spellings:
        if len(pairs) == min(len(left), len(right)):
            break
        lefts, rights = _positions(left, spelling, set(pairs)), _positions(right, spelling, set(pairs.values()))
        for key, found in lefts.items():
            if len(found) == 1 and len(rights.get(key, ())) == 1:
                pairs[found[0]] = rights[key][0]
    return dict(sorted(pairs.items()))


def _positions(labels: Sequence[str], spelling: Callable[[str], str], taken: set[int]) -> dict[str, list[int]]:
    positions = defaultdict(list)
    for position, label in enumerate(labels):
        if label and position not in taken:
            positions[spelling(label)].append(position)
    return positions


def natural_order(code: str) -> tuple[list[str], str]:
    """A sort key that puts "S2" before "S10"."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", fold(code))], code


def quoted(label: str) -> str:
    """A user's text, short enough for a message."""
    return f'"{label}"' if len(label) <= 80 else f'"{label[:77]}..."'


def listing(labels: Iterable[str], most: int = 5) -> str:
    """The first few labels, quoted, and a count of the rest."""
    every = list(labels)
    shown = ", ".join(quoted(label) for label in every[:most])
    return shown if len(every) <= most else f"{shown} and {len(every) - most:,} more"
