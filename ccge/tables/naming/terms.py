"""Words in the form in which they are compared: singular, in one spelling, and without those that tell nothing."""

import re
from functools import lru_cache

from ccge.tables.labels import words

Terms = tuple[str, ...]

# What these give need not be a word. It is enough that both spellings give the same.
_SPELLINGS = {
    "aluminium": "aluminum",
    "tyre": "tire",
    "jewellery": "jewelry",
    "jeweller": "jeweler",
    "whisky": "whiskey",
    "yoghurt": "yogurt",
    "plough": "plow",
    "mould": "mold",
    "sulph": "sulf",
    "fulfil+": "fulfil",
    "advisor": "adviser",
    "programme(?!r)": "program",
    "speciality": "specialty",
    "disc(?=s?$)": "disk",
    "(?<=defe)nce|(?<=lice)nce": "nse",
    "(?<=[bt])re(?=s?$|glass)": "er",
    r"(?<=\w{3})our(?=s?$|ed|ing)": "or",
    r"(?<=\w{3}[iy])s(?=e|ing|ation)": "z",
    "(?<=e)ll(?=ing)": "l",
}
_SPELLING = re.compile("|".join(f"({pattern})" for pattern in _SPELLINGS))
_NOT_PLURAL = {"glasses", "news", "arms", "spirits", "gas", "ups", "gps", "lens", "nhs", "usps", "bus", "tvs", "limes"}
_PLURAL = re.compile(r"(?:(?<=ss)|(?<=[xo])|(?<=[cs]h)|(?<=^gas)|(?<=^bus)|(?<=^lens))es?$|(?<=\w[^s])s$")
_EMPTY = frozenset(
    """a an and the of for on in to or all related activity industry sector
    company firm maker making manufacture manufacturer manufacturing producer production
    price tariff tax import imported export job worker""".split()  # noqa: SIM905
)


def terms(text: str) -> Terms:
    """The telling words of a phrase, or all of them if none is: "Car makers" and "cars" both give ("car",)."""
    every = tuple(map(term, words(text).split()))
    every = every[:-1] if len(every) > 1 and every[-1] in ("factory", "business") else every
    return tuple(each for each in every if each not in _EMPTY) or every


@lru_cache(maxsize=20_000)
def term(word: str) -> str:
    word = _SPELLING.sub(lambda found: list(_SPELLINGS.values())[(found.lastindex or 1) - 1], word)
    return word if word in _NOT_PLURAL else re.sub(r"(?<=\w\w)ies?$", "y", _PLURAL.sub("", word))
