"""The role that a row or a column has, going by its labels."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from ccge.reading.vocabulary import labels
from ccge.tables.data import FACTORS, FINAL_DEMAND
from ccge.tables.labels import code_and_name, words
from ccge.tables.provenance import Axis

IGNORE = "ignore"
VALUE_ADDED, IMPORTED_INPUTS, IMPORTS_BY_PRODUCT = "value added", "imported inputs", "imports by product"
MARGINS, TAXES, OUTPUT, OTHER_SUPPLY = "margins", "taxes", "output", "other supply"
IMPORT_ROLES = ("imports", IMPORTED_INPUTS, IMPORTS_BY_PRODUCT)
INCOME_ROLES = (*FACTORS, VALUE_ADDED)
LAYERS = (MARGINS, TAXES)
ROW_ROLES = (*FACTORS, VALUE_ADDED, "imports", IMPORTED_INPUTS, IMPORTS_BY_PRODUCT, IGNORE)
COLUMN_ROLES = (*FINAL_DEMAND, MARGINS, TAXES, OUTPUT, OTHER_SUPPLY, IGNORE)
ROLES = tuple(dict.fromkeys((*ROW_ROLES[:-1], *COLUMN_ROLES)))
ROLES_ON: dict[Axis, tuple[str, ...]] = {"row": ROW_ROLES, "column": COLUMN_ROLES}
CODE_HEADINGS = frozenset(
    {"code", "codes", "sector code", "industry code", "product code", "iocode", "io code", "id"}
    | {"コード", "部門コード", "codigo", "代码", "코드"}
)

_PATTERNS = {
    axis: {role: re.compile(text) for role, text in roles.items()}
    for axis, roles in (("row", labels.ROW_LABELS), ("column", labels.COLUMN_LABELS))
}
_FOOTNOTE = re.compile(r"\s*(\[\d+\]|/\d+/|\(\d+\)|\d\))$|(?<=[a-z]{4})\d$")
_BROKEN_WORD = re.compile(r"(?<=[a-zäöüß])- (?!und |and |oder )(?=[a-zäöüß])")
_EAST_ASIAN_GAP = re.compile(r"(?<=[\u3040-\ud7af]) (?=[\u3040-\ud7af])")
_LONGEST = 200


@lru_cache(maxsize=16_384)
def plain(label: str) -> str:
    """A label without its footnote mark, its leading code, or the breaks that fit it into a cell."""
    text = _FOOTNOTE.sub("", label[:_LONGEST])
    name = split[1] if (split := code_and_name(text)) else text
    return _EAST_ASIAN_GAP.sub("", words(_BROKEN_WORD.sub("", name)))


@lru_cache(maxsize=16_384)
def _role(label: str, axis: Axis) -> str | None:
    return next((role for role, pattern in _PATTERNS[axis].items() if pattern.fullmatch(plain(label))), None)


def usual_role(names: Iterable[str], axis: Axis) -> str | None:
    """The role that the first recognised name usually has."""
    return next(filter(None, (_role(name[:_LONGEST], axis) for name in names)), None)


def _called(*patterns: str) -> Callable[[Iterable[str]], bool]:
    pattern = re.compile("|".join(patterns))
    fits = lru_cache(maxsize=16_384)(lambda name: bool(pattern.fullmatch(plain(name))))
    return lambda names: any(fits(name[:_LONGEST]) for name in names)


is_total = _called(labels.TOTALS)
is_output = _called(labels.OUTPUT)
is_value_added = _called(labels.VALUE_ADDED)
is_imported_inputs = _called(labels.IMPORTED_INPUTS)
is_deductible = _called(labels.DEDUCTIBLE_TAXES)
is_outside_value_added = _called(labels.PRODUCT_TAXES, labels.OTHER_COSTS)
is_surplus = _called(
    r"capital.*|profits?|.*(surplus|excedent|uberschuss|営業余剰|영업잉여|营业盈余).*|b2.*|[gn]ops|v003\d*|ebe"
)
_is_part_of_income = _called(labels.WAGES, labels.PARTS_OF_SURPLUS)
_is_part_of_trade = _called(labels.PARTS_OF_TRADE)


def is_detail(names: Iterable[str], role: str | None) -> bool:
    """Whether a line is one that publishers often print as a part of another, without saying "of which"."""
    if role in FACTORS:
        return _is_part_of_income(names)
    return role in ("exports", "imports") and _is_part_of_trade(names)


def usual_name(code: str) -> str:
    """What a standard code stands for, or blank."""
    return next((name for name, codes in labels.CODES_OF.items() if code in codes.split()), "")
