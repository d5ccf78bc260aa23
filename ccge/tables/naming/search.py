"""Finding the sectors that a few typed words mean."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from enum import IntEnum
from functools import lru_cache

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
    found = _search(query, _sectors(tuple(codes), tuple(names)))
    ranked = sorted(found, key=found.__getitem__)
    fits = [found[k][0] for k in ranked]
    if len(fits) == 1 and fits[0] <= _Fit.IN_NAME:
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
        sectors.append(_Sector(fold(code), words(name), plain, phrases, frozenset().union(*phrases)))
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
    guesses = (_whole_words(guess, sectors) for guess in _guesses(typed[:_MOST_TERMS], sectors))
    return found or {k: (_Fit.GUESS, 100 * fit + place) for k, (fit, place) in next(filter(None, guesses), {}).items()}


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


def _guesses(typed: Terms, sectors: list[_Sector]) -> Iterator[Terms]:
    """What may have been meant: the words joined or split, or spelt as known ones are; then ever fewer of them."""
    known = frozenset().union(*(sector.every for sector in sectors))
    yield ("".join(typed),)
    mended = tuple(word if word in known else _nearest(word, known) for word in typed)
    yield mended
    if len(word := typed[0]) > 6 and len(typed) == 1:
        yield from (terms(f"{word[:k]} {word[k:]}") for k in range(3, len(word) - 2))
    for some in (typed, mended):
        for length in range(len(some) - 1, 0, -1):
            parts = [some[start : start + length] for start in range(len(some) - length, -1, -1)]
            yield from (part for part in parts if any(part in sector.phrases for sector in sectors))


def _nearest(word: str, known: frozenset[str]) -> str:
    """Two swapped letters make a short word unlike itself, so they are tried first."""
    if len(word) < 4 or not word.isalpha():
        return word
    swapped = [word[:k] + word[k + 1] + word[k] + word[k + 2 :] for k in range(len(word) - 1)]
    alike = [other for other in known if other[0] == word[0] and abs(len(other) - len(word)) < 3]
    return next((each for each in [*swapped, *get_close_matches(word, alike, 1, 0.8)] if each in known), word)
