"""Which classification a list of codes follows, and where each code lies in it.

One code tells little: 21 is pharmaceuticals in ISIC, mining in NAICS and petroleum in Japan. So the list is judged as
a whole, by how many of its codes each classification has.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ccge.tables.labels import fold

Span = tuple[str, str]
"""The digits of a sector's first and last part: ("10", "12") for C10-C12, and ("351", "351") for 35.1."""


@dataclass(frozen=True)
class Classification:
    """divisions: the first two digits that exist. services: where the last services start, which every economy has.

    letters: the divisions that each section's letters stand for.
    """

    name: str
    divisions: frozenset[str]
    services: str
    letters: Mapping[str, Span] = field(default_factory=dict)


@dataclass(frozen=True)
class Coding:
    """Codes read as those of one classification. A code that it doesn't have has no span.

    certain: the codes alone are enough to tell, as they are many and reach from goods to the last services.
    """

    system: str
    spans: tuple[Span | None, ...]
    fit: float
    certain: bool


def _divisions(ranges: str) -> frozenset[str]:
    ends = [(int(part[:2]), int(part[-2:])) for part in ranges.split()]
    return frozenset(f"{number:02}" for first, last in ends for number in range(first, last + 1))


def _letters(ranges: str) -> dict[str, Span]:
    return {letters: (span[:2], span[-2:]) for letters, span in (part.split(":") for part in ranges.split())}


# ISIC stands for NACE, CPA and the national versions too, whose divisions are the same.
CLASSIFICATIONS = (
    Classification(
        "isic4",
        _divisions("01-03 05-33 35-39 41-43 45-47 49-53 55-56 58-66 68-75 77-82 84-88 90-99"),
        "84",
        _letters(
            "a:01-03 b:05-09 c:10-33 d:35 e:36-39 f:41-43 g:45-47 h:49-53 i:55-56 j:58-63 k:64-66 l:68 m:69-75 "
            "n:77-82 o:84 p:85 q:86-88 r:90-93 s:94-96 t:97-98 u:99 ca:10-12 cb:13-15 cc:16-18 cd:19 ce:20 cf:21 "
            "cg:22-23 ch:24-25 ci:26 cj:27 ck:28 cl:29-30 cm:31-33 ja:58-60 jb:61 jc:62-63 ma:69-71 mb:72 mc:73-75 "
            "qa:86 qb:87-88"
        ),
    ),
    Classification(
        "isic3",
        _divisions("01-02 05 10-37 40-41 45 50-52 55 60-67 70-75 80 85 90-93 95-97 99"),
        "75",
        _letters(
            "a:01-02 b:05 c:10-14 d:15-37 e:40-41 f:45 g:50-52 h:55 i:60-64 j:65-67 k:70-74 l:75 m:80 n:85 o:90-93 "
            "p:95-97 q:99 ca:10-12 cb:13-14 da:15-16 db:17-18 dc:19 dd:20 de:21-22 df:23 dg:24 dh:25 di:26 dj:27-28 "
            "dk:29 dl:30-33 dm:34-35 dn:36-37"
        ),
    ),
    Classification("naics", _divisions("11 21-23 31-33 41-46 48-49 51-56 61-62 71-72 81 91-93"), "61"),
    Classification("japan", _divisions("01 06 11 15-16 19-23 25-35 39 41 46-48 51 53 55 57 59 61 63-69"), "61"),
    Classification("japan2005", _divisions("01-03 06-07 11 15-37 39 41 51-52 61-62 64 71 73 81-86 89-90"), "81"),
    Classification("anzsic", _divisions("01-60 62-64 66-67 69-70 72-73 75-77 80-82 84-87 89-92 94-96"), "75"),
)
_PREFIX = re.compile(r"(cpa|ttl|dom|imp|nace|isic)[_ ]?|bs(?=\d)")
_DIGITS = re.compile(r"([a-z]{0,2})[ ._]?(\d+)((?:\.\d+)*)([a-z]?)")
_LAST = re.compile(r"(?:[-_+,&/t]|to|and) ?[a-z]?(\d+(?:\.\d+)*)[a-z]?$")
_LETTERS = re.compile(r"([a-z]{1,2}?)(?: ?(?:[-_+,&/t]|to) ?(?:[a-z][-_+,])*([a-z]))?")
_HALVES = {("24", "a"): ("241", "243"), ("24", "b"): ("244", "245")}  # The OECD's steel, and its other metals.
_LEAST_FIT = 0.85
_FEWEST_TO_BE_CERTAIN = 10


def codings(codes: Sequence[str]) -> list[Coding]:
    """The classifications that the codes could follow, the likeliest first. Running numbers follow none."""
    bare = _without_prefix(codes)
    if not bare or _are_running_numbers(bare):
        return []
    found = [_coding(bare, classification) for classification in CLASSIFICATIONS]
    return sorted((coding for coding in found if coding.fit >= _LEAST_FIT), key=lambda coding: -coding.fit)


def _without_prefix(codes: Sequence[str]) -> list[str]:
    """Without what an office puts before every code, as in CPA_A01, D01T02 or R01."""
    folded = [fold(code).strip() for code in codes]
    bare = [code[found.end() :] if (found := _PREFIX.match(code)) else code for code in folded]
    while len(bare) > 1 and len({code[:1] for code in bare}) == 1 and bare[0] and not bare[0][0].isdigit():
        bare = [code[1:] for code in bare]
    return bare


def _are_running_numbers(codes: Sequence[str]) -> bool:
    """Evenly spaced, but for a few that were left out. ISIC's full list of divisions has more gaps than that."""
    numbers = sorted({int(code) for code in codes if code.isdecimal() and len(code) < 10})
    if len(numbers) < max(2, 0.9 * len(codes)):
        return False
    step = min(after - before for before, after in pairwise(numbers))
    return len(numbers) > 0.92 * ((numbers[-1] - numbers[0]) / step + 1)


def _coding(codes: Sequence[str], classification: Classification) -> Coding:
    naics = classification.name == "naics"
    parts = [_DIGITS.match(code) for code in codes]
    widths = Counter(len(found[2]) for found in parts if found)
    # A spreadsheet takes the zero off 011101. No code of NAICS starts with one.
    zeros_lost = widths and not naics and not any(found[2].startswith("0") for found in parts if found)
    width = max(2, widths.most_common(1)[0][0]) if zeros_lost else 0
    spans = [
        _numbered(found, classification, width) if found else _lettered(code, classification)
        for code, found in zip(codes, parts, strict=True)
    ]
    known = [span for span in spans if span]
    # BEA and Statistics Canada make up codes with letters for government, housing and the like.
    made_up = sum(not code[:2].isdecimal() for code in codes) if naics and len(known) > len(codes) / 2 else 0
    whole = bool(known) and min(known)[0] < "34" and max(last for _, last in known) >= classification.services
    certain = whole and len(known) >= _FEWEST_TO_BE_CERTAIN
    return Coding(classification.name, tuple(spans), len(known) / (len(codes) - made_up), certain)


def _numbered(found: re.Match[str], classification: Classification, width: int) -> Span | None:
    letters, digits, decimals, suffix = found.groups()
    first = ("0" if len(digits) == width - 1 else "") + digits + decimals.replace(".", "")
    section = classification.letters.get(letters, ("", "")) if letters else ("00", "99")
    if first[:2] not in classification.divisions or not section[0] <= first[:2] <= section[1]:
        return None
    if classification.name == "isic4" and (first, suffix) in _HALVES:
        return _HALVES[first, suffix]
    end = _LAST.search(found.string, found.end(3))
    last = end[1].replace(".", "") if end else first
    if len(last) == 1:  # The last digit alone, as in 10.4-5 or 5-9.
        last = first[:-1] + last
    return first, max(first, last)


def _lettered(code: str, classification: Classification) -> Span | None:
    found = _LETTERS.fullmatch(code)
    if not found:
        return None
    first, last = classification.letters.get(found[1]), classification.letters.get(found[2] or found[1])
    return (first[0], last[1]) if first and last else None
