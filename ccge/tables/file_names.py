"""What a file or a sheet holds, going by its name."""

import re

from ccge.tables.labels import words

NOTES = "notes"
OPTIONAL = ("jobs", "regions", "elasticities")
"""Lists whose names an office's sheet or a user's other file may well have too, so that their content must tell."""
# The first kind whose pattern occurs in a name wins: "flows 2017 basic prices" is a table of flows.
_KINDS = {
    NOTES: r"^(read ?me|explanatory notes|metadata|instructions?|notes?|contents|cover|licen[sc]e)\b",
    "concordance": r"\bconcordances?\b",
    "mapping": r"\bmappings?\b",
    "partners": r"^(\D* )?partners?( \d+)?$|^partners\b",
    "households": r"^(\D* )?households( \d+)?$|^household (groups|shares)\b",
    "world_prices": r"\b(world|foreign|import) ?prices?\b",
    "real": r"\breal\b|\bconstant\b|実質",
    "flows": r"\bflows?\b|\b(current|basic|producers?|purchasers?) prices?\b|\bnominal\b|名目|取引基本表",
    "prices": r"\bprices?\b|\bdeflators?\b|デフレータ",
    "sectors": r"^(\D* )?sectors?( \d)?$|^sectors\b",
    "about": r"\babout\b",
}


def kind_named(name: str) -> str | None:
    """The kind of table that a name, without its extension, stands for."""
    plain = words(re.sub(r"(?<=[a-zA-Z])(?=\d)|(?<=\d)(?=[a-zA-Z])", " ", name))
    return next((kind for kind, pattern in _KINDS.items() if re.search(pattern, plain)), None)


def optional_kind(name: str) -> str | None:
    """Which of the OPTIONAL lists a name stands for, with or without a year or a copy's number."""
    plain = words(re.sub(r"\d", "", name))
    return plain if plain in OPTIONAL else None
