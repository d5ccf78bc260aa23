"""Giving each sector of a table its short name and its everyday words, by the classification that its codes follow.

A sector has words of its own, and takes those of its parts: "wheat" is listed once, for the US's grain farms, and so
reaches US farms as a whole and every country's agriculture.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache

from ccge.tables.classifications import Span
from ccge.tables.kinds import recognise_coding
from ccge.tables.labels import fold, words
from ccge.tables.naming.lists import Entry, entries
from ccge.tables.naming.terms import Terms, terms

OWN, OF_A_PART, NEAR = range(3)
# BEA has its own codes for construction, and Canada and Mexico theirs for trade.
_AS_BEA = {"23[678]": "23", "4[13]": "42", "46": "44"}
_JAPANESE = re.compile("[\u3040-\u30ff\u4e00-\u9fff]")


@dataclass(frozen=True)
class Named:
    """A sector's short name, or "". For each of its words: how it came by it, and where the word stands in its list."""

    short: str
    words: dict[str, tuple[int, int]]


@dataclass
class _Sources:
    """The line that is this very sector; those that give it words of its own; its parts; and lines that are near."""

    same: Entry | None = None
    own: list[Entry] = field(default_factory=list)
    parts: list[Entry] = field(default_factory=list)
    near: list[Entry] = field(default_factory=list)


def everyday_words(codes: Sequence[str], names: Sequence[str]) -> list[tuple[str, ...]]:
    """Each sector's everyday words, the most telling first."""
    return [tuple(sector.words) for sector in named(tuple(codes), tuple(names))]


def short_names(codes: Sequence[str], names: Sequence[str]) -> list[str]:
    """Names for a headline or a small box, such as "Steel". A sector that has none keeps its name."""
    return [sector.short or name for sector, name in zip(named(tuple(codes), tuple(names)), names, strict=True)]


def english_names(codes: Sequence[str], names: Sequence[str]) -> list[str]:
    """The names, with English beside those in Japanese that are known: "Steel (鉄鋼)"."""
    if not any(map(_JAPANESE.search, names)):
        return list(names)
    found = [_in_japanese(name, len(code)) for code, name in zip(codes, names, strict=True)]
    return [f"{entry.name} ({name})" if entry else name for entry, name in zip(found, names, strict=True)]


@lru_cache(maxsize=16)
def named(codes: tuple[str, ...], names: tuple[str, ...]) -> tuple[Named, ...]:
    coding = recognise_coding(codes, names)
    if coding and coding.system == "naics":
        sources = _naics(codes)
    elif coding and coding.system == "isic4":
        sources = _isic(coding.spans)
    elif coding and coding.system == "japan":
        sources = _japan(coding.spans, names)
    else:
        sources = [_by_name(name) for name in names]
    claims = [_claims([*filter(None, [each.same]), *each.own], OWN) for each in sources]
    taken = {word for claim in claims for word, (how, _) in claim.items() if how == OWN}
    shorts = Counter(each.same.name for each in sources if each.same)
    result = []
    for each, claim in zip(sources, claims, strict=True):
        for word, (how, place) in (*_claims(each.parts, OF_A_PART).items(), *_claims(each.near, NEAR).items()):
            if how == NEAR or word not in taken:
                claim[word] = min(claim.get(word, (how, place)), (how, place))
        short = each.same.name if each.same and shorts[each.same.name] == 1 else ""
        result.append(Named(short, dict(sorted(claim.items(), key=lambda item: item[1]))))
    return tuple(result)


def _claims(lines: Sequence[Entry], how: int) -> dict[str, tuple[int, int]]:
    claims: dict[str, tuple[int, int]] = {}
    for line in lines:
        own = list(filter(None, (line.name.lower(), *line.words, line.japanese)))
        ranks = [(how, place) for place in range(len(own))]
        # What is near to a line that is itself only near comes after every other word.
        ranks += [(NEAR, place + 100 * (how == NEAR)) for place in range(len(line.near))]
        for phrase, rank in zip((*own, *line.near), ranks, strict=True):
            claims[phrase] = min(claims.get(phrase, rank), rank)
    return claims


def _industries(starts: Sequence[str]) -> list[Entry]:
    return [line for line in entries("naics") if line.code.startswith(tuple(starts))]


def _naics(codes: Sequence[str]) -> list[_Sources]:
    """A code of BEA's is looked up. Any other takes the industries that it is, holds or lies within."""
    detail, summary = ({line.code: line for line in entries(name)} for name in ("naics", "naics_summary"))
    sources = []
    for code in (code.upper() for code in codes):
        if code in summary:
            sources.append(_Sources(summary[code], parts=_industries(summary[code].links or [code])))
        else:
            sources.append(_Sources(detail.get(code)))
    stems = {k: stem for k, code in enumerate(codes) if not sources[k].same and (stem := _stem(code))}
    for line in detail.values() if stems else ():
        own = _stem(line.code)
        fits = {k: min(len(own), len(stem)) for k, stem in stems.items() if own.startswith(stem[: len(own)])}
        for k in (k for k, length in fits.items() if length == max(fits.values()) and len(own) > 2):
            sources[k].parts.append(line)
    return sources


def _stem(code: str) -> str:
    digits = re.match(r"(?i)(?:bs)?(\d*)", code)
    stem = digits[1].rstrip("0") if digits else ""
    return next((bea for start, bea in _AS_BEA.items() if re.match(start, stem)), stem)


def _isic(spans: Sequence[Span | None]) -> list[_Sources]:
    listed = {(line.code.split("-")[0], line.code.split("-")[-1]): line for line in entries("isic")}
    sources = [_Sources(listed.get(span) if span else None) for span in spans]
    for (first, last), line in listed.items():
        for k in _holders(spans, first) if first[:2] == last[:2] else ():
            sources[k].own.append(line)
    for line in entries("naics"):
        for k in _holders(spans, line.links[0]):
            sources[k].parts.append(line)
    return sources


def _holders(spans: Sequence[Span | None], digits: str) -> list[int]:
    """The sectors in which these digits lie, or that lie within them; failing that, all those of their division."""
    for key in (digits, digits[:2]):
        found = [
            k
            for k, span in enumerate(spans)
            if span and span[0][: len(key)] <= key and key[: len(span[1])] <= span[1][: len(key)]
        ]
        if found:
            return found
    return []


def _japan(spans: Sequence[Span | None], names: Sequence[str]) -> list[_Sources]:
    """Codes move between editions, so a Japanese name counts before the code."""
    by_code = {line.code: line for line in entries("japan")}
    basic = [line for line in by_code.values() if len(line.code) == 6]
    sources = []
    for span, name in zip(spans, names, strict=True):
        code = span[0] if span else "?"
        same = _in_japanese(name, len(code)) if _JAPANESE.search(name) else by_code.get(code)
        within = [line for line in basic if line is not same and line.code.startswith(code[:6])]
        lines = [same] if same and len(code) >= 6 else [*filter(None, [same]), *within]
        industries = _industries([start for line in lines for start in line.links])
        wider = [by_code[code[:length]] for length in (3, 2) if len(code) > length and code[:length] in by_code]
        sources.append(_Sources(same, parts=[*(line for line in lines if line is not same), *industries], near=wider))
    return sources


def _in_japanese(name: str, digits: int) -> Entry | None:
    """The line with this name, or with this name less its brackets. That of the nearest level of detail wins."""
    known = _japanese_names()
    lines = known.get(words(name)) or known.get(words(re.sub(r"\(.*", "", fold(name))), [])
    return min(lines, key=lambda line: abs(len(line.code) - digits), default=None)


@cache
def _japanese_names() -> dict[str, list[Entry]]:
    known: dict[str, list[Entry]] = {}
    for line in entries("japan"):
        known.setdefault(words(line.japanese), []).append(line)
    return known


def _by_name(name: str) -> _Sources:
    """Where the codes tell nothing, a sector takes the words of the lines whose first words its name holds."""
    if _JAPANESE.search(name):
        return _Sources(_in_japanese(name, 2))
    own = set(terms(re.split(r"(?i)\bexcept|\bexcl", name)[0]))
    divisions, industries = (
        [line for line, heads in _heads(each) if any(map(own.issuperset, heads))] for each in ("isic", "naics")
    )
    within = [line for line in entries("naics") if line.links[0].startswith(tuple(d.code[:2] for d in divisions))]
    return _Sources(near=[*industries, *divisions, *within])


@cache
def _heads(name: str) -> list[tuple[Entry, list[Terms]]]:
    return [(line, [terms(phrase) for phrase in (line.name, *line.words[:5])]) for line in entries(name)]
