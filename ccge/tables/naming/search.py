"""Finding the sectors that a few typed words mean."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from enum import IntEnum
from functools import lru_cache
from itertools import combinations

from ccge.tables.labels import fold, loose, words
from ccge.tables.naming.everyday import NEAR, OF_A_PART, OWN, named
from ccge.tables.naming.terms import Terms, terms

_LONGEST_QUERY, _MOST_TERMS = 300, 8
_ASIDE = re.compile(r"\((?:except|excl|incl)[^)]*\)|\b(?:except|excluding)\b[^;]*", re.IGNORECASE)


class _Fit(IntEnum):
    """How a sector fits a query, the best first."""

    CODE_OR_NAME = 0
    SHORT_NAME = 1
    OWN_WORD = 2
    PARTS_WORD = 3
    NEAR_WORD = 4
    IN_NAME = 5
    IN_A_PHRASE = 6
    AMONG_ITS_WORDS = 7
    GUESS = 8


_BY_CLAIM = {OWN: _Fit.OWN_WORD, OF_A_PART: _Fit.PARTS_WORD, NEAR: _Fit.NEAR_WORD}
_Found = dict[int, tuple[_Fit, float]]


@dataclass(frozen=True)
class _Sector:
    """`phrases` says how well each whole phrase fits, and where it stands among the sector's words."""

    code: str
    full_name: str
    name: Terms
    phrases: dict[Terms, tuple[_Fit, float]]
    every: frozenset[str]
    is_listed: bool


def find_sectors(
    query: str, codes: Sequence[str], names: Sequence[str], weights: Sequence[float] | None = None
) -> list[int]:
    """The positions of the sectors that fit, the best first. Among equals, the one with more weight comes first."""
    found = _search(query, _sectors(tuple(codes), tuple(names)))
    sizes = [0.0] * len(codes) if weights is None else list(weights)
    return sorted(found, key=lambda k: (*found[k], -sizes[k], k))


def one_sector(query: str, codes: Sequence[str], names: Sequence[str]) -> int | list[int]:
    """The position of the sector that is clearly meant; or else the candidates, the best first, which may be none.

    A misspelt or unfinished word is never clear.
    """
    sectors = _sectors(tuple(codes), tuple(names))
    found = _search(query, sectors)
    ranked = sorted(found, key=found.__getitem__)
    fits = [found[k][0] for k in ranked]
    # A part of a name is enough only where there are no everyday words: "food and beverages" is not their stores.
    if len(fits) == 1 and fits[0] <= (_Fit.NEAR_WORD if sectors[ranked[0]].is_listed else _Fit.IN_NAME):
        return ranked[0]
    return ranked[0] if len(fits) > 1 and fits[0] < min(fits[1], _Fit.NEAR_WORD) else ranked


@lru_cache(maxsize=16)
def _sectors(codes: tuple[str, ...], names: tuple[str, ...]) -> list[_Sector]:
    sectors = []
    for code, name, known in zip(codes, names, named(codes, names), strict=True):
        plain = terms(_ASIDE.sub("", name))
        phrases = {terms(word): (_BY_CLAIM[how], float(place)) for word, (how, place) in reversed(known.words.items())}
        phrases[plain] = min(phrases.get(plain, (_Fit.GUESS, 0)), (_Fit.OWN_WORD, 0))
        if known.short:
            phrases[terms(known.short)] = (_Fit.SHORT_NAME, 0)
        sectors.append(_Sector(fold(code), words(name), plain, phrases, frozenset().union(*phrases), bool(known.short)))
    return sectors


def _search(query: str, sectors: list[_Sector]) -> _Found:
    text = query.strip()[:_LONGEST_QUERY]
    typed, code, name = terms(text), fold(text), words(text)
    if not typed:
        return {}
    found = _whole_words(typed, sectors)
    for spelling in (str, loose):
        same = [k for k, s in enumerate(sectors) if spelling(s.code) == spelling(code) or s.full_name == name]
        if same:
            return found | dict.fromkeys(same, (_Fit.CODE_OR_NAME, 0))
    if not any(fit <= _Fit.IN_NAME for fit, _ in found.values()):
        found = _unfinished(typed, code, sectors) | found
    return found or _guessed(typed[:_MOST_TERMS], sectors)


def _whole_words(typed: Terms, sectors: list[_Sector]) -> _Found:
    """Where a phrase is known as it stands, those that only hold it are left out: "cars" is not "car rental"."""
    wanted = set(typed)
    holders = {k: sector for k, sector in enumerate(sectors) if wanted <= sector.every}
    exact = {k: sector.phrases[typed] for k, sector in holders.items() if typed in sector.phrases}
    found: _Found = {}
    for k, sector in holders.items():
        if wanted <= set(sector.name):
            found[k] = (_Fit.IN_NAME, sector.name.index(typed[0]))
        elif not exact:
            within = [fit for phrase, (fit, _) in sector.phrases.items() if wanted <= set(phrase)]
            found[k] = (_Fit.IN_A_PHRASE, min(within)) if within else (_Fit.AMONG_ITS_WORDS, 0)
    return found | exact


def _unfinished(typed: Terms, code: str, sectors: list[_Sector]) -> _Found:
    """The last word as the start of one, or as a part of one in a script without spaces; or the start of a code."""
    *done, last = typed
    found: _Found = {}
    for k, sector in enumerate(sectors):
        ends = {word for word in sector.every if word.startswith(last) or (last >= "\u3040" and last in word)}
        if ends and sector.every.issuperset(done):
            starts = [fit for phrase, (fit, _) in sector.phrases.items() if ends & set(phrase[len(done) :][:1])]
            found[k] = (_Fit.GUESS, min(starts, default=_Fit.GUESS))
        elif any(map(str.isdigit, code)) and sector.code.startswith(code):
            found[k] = (_Fit.GUESS, 0)
    return found


def _guessed(typed: Terms, sectors: list[_Sector]) -> _Found:
    """What may have been meant: the words joined, or spelt as known ones are, or split; or else some of them."""
    known = frozenset().union(*(sector.every for sector in sectors))
    mended = tuple(word if word in known else _nearest(word, known) for word in typed)
    splits = [terms(f"{word[:k]} {word[k:]}") for word in typed[:1] if len(typed) == 1 for k in range(3, len(word) - 2)]
    for guess in (("".join(typed),), mended, *splits):
        if found := _whole_words(guess, sectors):
            return {k: (_Fit.GUESS, 100 * fit + place) for k, (fit, place) in found.items()}
    return _some_words(typed, sectors) or _some_words(mended, sectors)


def _some_words(typed: Terms, sectors: list[_Sector]) -> _Found:
    """A word counts for more the fewer sectors have it, and the more surely it means the sector by itself."""
    holders = {word: [k for k, sector in enumerate(sectors) if word in sector.every] for word in typed}
    spans = [typed[start:end] for start, end in combinations(range(len(typed) + 1), 2)]
    scores: dict[int, float] = {}
    for word, positions in holders.items():
        rarity = math.log(1 + len(sectors) / max(1, len(positions)))
        for k in positions:
            fits = [sectors[k].phrases[span][0] for span in spans if word in span and span in sectors[k].phrases]
            fit = min(fits, default=_Fit.IN_NAME if word in sectors[k].name else _Fit.AMONG_ITS_WORDS)
            scores[k] = scores.get(k, 0) + rarity * (1 - fit / 12)
    best = max(scores.values(), default=0)
    return {k: (_Fit.GUESS, -score) for k, score in scores.items() if score > 0.6 * best}


def _nearest(word: str, known: frozenset[str]) -> str:
    """A known word that is one slip away, or for a long word two. Short words that differ more are different words."""
    if len(word) < 4 or not word.isalpha():
        return word
    alike = [other for other in known if other[0] == word[0] and abs(len(other) - len(word)) < 3]
    close = get_close_matches(word, alike, 20, 0.7)
    slips = [other for other in close if _is_one_slip(word, other)]
    return next(iter(slips or get_close_matches(word, close if len(word) > 7 else [], 1, 0.84)), word)


def _is_one_slip(word: str, other: str) -> bool:
    """A letter too many, too few or wrong, or two letters swapped."""
    start = next((k for k, (a, b) in enumerate(zip(word, other, strict=False)) if a != b), min(len(word), len(other)))
    rest, others = word[start:], other[start:]
    return (
        others in (rest[1:], rest[1::-1] + rest[2:]) or others[1:] == rest or (others[1:] == rest[1:] and len(word) > 4)
    )
