"""The kind of each sector, which sets how readily its supply and its trade respond.

| Kind       | ISIC Rev. 4         | NAICS                            |
|------------|---------------------|----------------------------------|
| `resource` | 05 to 08            | 211, 212                         |
| `farm`     | 01 to 03            | 111 to 114                       |
| `material` | 16, 17, 19, 20, 24  | 321, 322, 324, 3251 to 3253, 331 |
| `product`  | other manufacturing | other manufacturing              |
| `service`  | the rest            | the rest                         |

Other classifications follow these two. A sector that spans kinds takes that of its first part.
"""

from collections.abc import Sequence

from ccge.tables.classifications import Coding, codings
from ccge.tables.kind_words import kind_named

KINDS = ("resource", "farm", "material", "product", "service")

# How the codes of each kind start, in the order of KINDS. The longest match counts, and no match is a service.
# A full stop ends a code, so that "325." is chemicals where they are not split.
_MAKING = " ".join(map(str, range(11, 34)))
_STARTS = {
    "isic4": ("05 06 07 08", "01 02 03", "16 17 19 20 24", f"10 {_MAKING}", ""),
    "isic3": ("10 11 12 13 14", "01 02 05", "20 21 23 24 27", f"{_MAKING} 34 35 36 37 2423", "112"),
    "naics": ("21", "11", "321 322 324 325. 3250 3251 3252 3253 331", "31 32 33", "115 213"),
    "japan": (
        "06",
        "01",
        "16 20 2084 21 26 27",
        f"{_MAKING} 34 35 39 162 207 208 2721",
        "013 111904 111905 392",
    ),
    "japan2005": ("06 07", "01 02 03", "16 18 20 2074 21 26 27", f"{_MAKING} 34 35 36 37 39 206 207 2721", "013 392"),
    "anzsic": (
        "06 07 08 09",
        "01 02 03 04",
        "14 15 17 18 21",
        "11 12 13 16 1801 1802 1804 184 185 19 20 22 23 24 25",
        "",
    ),
}
_RANKED = (3, 0, 1, 2, 4)  # Manufacturing at large comes first, so that the other kinds overwrite it.
_KIND_BY_START = {
    system: {start: KINDS[k] for k in _RANKED for start in starts[k].split()} for system, starts in _STARTS.items()
}
_NAMES_COMPARED = 30
_LEAST_AGREEMENT = 0.6


def recognise_kinds(codes: Sequence[str], names: Sequence[str], groups: Sequence[str]) -> list[str | None]:
    """Each sector's kind: by its code if the classification is recognised, else by its name and group, else None."""
    coding = recognise_coding(codes, names)
    if coding is None:
        return _with_farms_first([kind_named(name, group) for name, group in zip(names, groups, strict=True)])
    coded = _coded_kinds(coding)
    return [kind or kind_named(name, group) for kind, name, group in zip(coded, names, groups, strict=True)]


def recognise_coding(codes: Sequence[str], names: Sequence[str]) -> Coding | None:
    """The classification that the codes follow. Names, where they tell, must bear it out, and they settle a tie."""
    candidates = codings(codes)
    if not candidates:
        return None
    kinds = [_coded_kinds(coding) for coding in candidates]
    goods = [k for k in range(len(codes)) if any(coded[k] not in (None, "service") for coded in kinds)]
    sample = goods[:: len(goods) // _NAMES_COMPARED + 1]
    named = {k: kind for k in sample if (kind := kind_named(names[k]))}
    if len(named) < max(1, len(sample) / 2):
        return candidates[0] if candidates[0].certain and candidates[0].fit > 0.95 else None
    agreement = [sum(coded[k] == kind for k, kind in named.items()) / len(named) for coded in kinds]
    best = max(range(len(candidates)), key=lambda k: agreement[k] + candidates[k].fit)
    return candidates[best] if agreement[best] >= (_LEAST_AGREEMENT if candidates[best].certain else 0.9) else None


def _coded_kinds(coding: Coding) -> list[str | None]:
    by_start = _KIND_BY_START[coding.system]

    def kind(digits: str) -> str:
        starts = (f"{digits}."[:length] for length in range(min(len(digits), 6) + 1, 1, -1))
        return next((by_start[start] for start in starts if start in by_start), "service")

    made_up = "service" if coding.system == "naics" and coding.certain else None
    return [kind(span[0]) if span else made_up for span in coding.spans]


def _with_farms_first(kinds: list[str | None]) -> list[str | None]:
    """Offices list farms first and mines next. In a long run of farms, "Tobacco" and "Rubber" are crops."""
    mines = kinds.index("resource") if "resource" in kinds else 0
    farms = kinds[:mines].count("farm")
    if farms < 5 or farms <= kinds[:mines].count("product") + kinds[:mines].count("material"):
        return kinds
    return [*("service" if kind == "service" else "farm" for kind in kinds[:mines]), *kinds[mines:]]
