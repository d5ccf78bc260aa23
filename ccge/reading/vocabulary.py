"""The names that statistical offices give to value added, final demand and totals."""

import re
from collections.abc import Iterable

from ccge.tables.data import FACTORS, FINAL_DEMAND
from ccge.tables.labels import words
from ccge.tables.provenance import Axis

IGNORE = "ignore"
ROW_ROLES = (*FACTORS, "imports", IGNORE)
COLUMN_ROLES = (*FINAL_DEMAND, IGNORE)
ROLES = (*FACTORS, *FINAL_DEMAND, IGNORE)
ROLES_ON: dict[Axis, tuple[str, ...]] = {"row": ROW_ROLES, "column": COLUMN_ROLES}

# Each pattern must match a whole label, as `words` spells it. The first role that matches wins.
_IMPORTS = (
    r"(less |minus |total )?imports?( (of goods|of services|cif|fob|from|intra|extra|cross border|total|less)\b.*)?"
    r"|p7[12]?( \w+)*|impo|f050(00)?|importe|importations|importaciones|(控除 )?(輸入.*|移輸入.*|移入|関税)"
)
_WAGES = r"(gross )?wages( and salaries)?|salaries( and wages)?|d11|賃金 俸給"
_NET_SURPLUS = r"(net operating surplus|operating surplus.* net|(gross )?mixed income).*|b2a3n|b[23]n|b3g"
_PATTERNS: dict[Axis, dict[str, str]] = {
    "row": {
        IGNORE: r"of which .*|うち.*|employment.*|emp|(number of |persons )?(employees|employed).*|hours worked.*",
        "labor": rf"labor( (income|compensation|costs?|input))?|(total )?compensation( (of|to) employees.*)?|{_WAGES}"
        r"|employees? compensation|employers .*contributions|d1|d12|v001(00)?|labr|coe"
        r"|arbeitnehmerentgelt.*|remuneration des salaries|remuneracion de (los )?asalariados"
        r"|雇用者所得|雇用者報酬|社会保険料.*|その他の給与及び手当|家計外消費支出.*|宿泊 日当|交際費|福利厚生費",
        "capital": rf"capital( (income|compensation|costs?|input|services))?|{_NET_SURPLUS}"
        r"|(gross )?operating surplus.*|profits?|consumption of fixed capital|depreciation.*"
        r"|(less )?(other )?(net )?(indirect )?(taxes|subsidies)\b.*"
        r"|b2a3g|b2g( b3g)?|p51c|k1|d21x31|d29x39|d21 m d31|d29 m d39|v00[23](00)?|gops|cfc|nops|otxs|txs \w+ fnl"
        r"|(brutto|netto)betriebsuberschuss|abschreibungen|excedent brut dexploitation|excedente bruto de explotacion"
        r"|営業余剰.*|資本減耗引当.*|固定資本減耗|間接税.*|(控除 )?経常補助金",
        "imports": _IMPORTS,
    },
    "column": {
        IGNORE: r"of which .*|うち.*",
        "household": r"households?( final)?( consumption)?( expenditures?)?|(personal|private)( final)? consumption.*"
        r"|(final )?consumption( expenditures?)? (by |of )?(households|non ?profit|npish).*|npishs?( .*)?"
        r"|non ?profit institutions serving households.*|p31? s1[45]|hfce|pce|f010(00)?|cons (h|np)"
        r"|konsumausgaben privater .*|(民間|家計|家計外|対家計民間非営利団体)(最終)?消費支出.*",
        "government": r"(general )?government( final)?( consumption)?( expenditures?| spending)?|public consumption"
        r"|(final )?consumption( expenditures?)? (by |of )?(general )?government"
        r"|(federal|state and local) .*consumption expenditures|p3 s13|ggfc|f(06|07|10)c(00)?|cons g"
        r"|konsumausgaben des staates|(一般|中央|地方)?政府.*消費支出.*",
        "investment": r"investments?|(gross )?(domestic )?(fixed )?capital formation.*|.*\b(fixed|gross) investment.*"
        r"|p5|p51g?|gfcf|f02[senr](00)?|f(06|07|10)[sen](00)?|bruttoanlageinvestitionen"
        r"|formation brute de capital fixe|formacion bruta de capital fijo|.*固定資本形成.*",
        "exports": r"(total )?exports?( (of goods|of services|fob|to|intra|extra|cross border|total)\b.*)?"
        r"|p6[12]?( \w+)*|expo|f040(00)?|exporte|exportations|exportaciones|輸出.*|移輸出.*|移出",
        "imports": _IMPORTS,
        "other": r"others?( final (demand|uses?))?|(changes?|increase) in .*(inventories|stocks|valuables).*"
        r"|(inventory|stock) changes?|inventories|(acquisitions? less disposals? of )?valuables"
        r"|statistical discrepanc(y|ies)|direct purchases .*|p5[23m]|p52 p53|invnt|inven|dpabr|cons (abr|nonres)"
        r"|f030(00)?|vorratsveranderung.*|.*在庫純増|在庫変動|調整項",
    },
}
_COMPILED = {axis: {role: re.compile(text) for role, text in roles.items()} for axis, roles in _PATTERNS.items()}
_DETAIL = re.compile(f"{_WAGES}|{_NET_SURPLUS}|consumption of fixed capital|p51c|k1|cfc|nops")
_TOTAL = re.compile(
    r"(.* )?(sub ?|grand )?totals?( .*)?|sum|summe|insgesamt|(gross )?(value added|output)( at .*| gross)?"
    r"|計|.*(合計|小計|部門計|需要計|生産額)"
)
_OUTPUT = re.compile(r".*\b(output|production)\b.*|p1|.*生産額")
CODE_HEADINGS = frozenset(
    {"code", "codes", "sector code", "industry code", "product code", "iocode", "io code", "id", "コード", "部門コード"}
)


def usual_role(names: Iterable[str], axis: Axis) -> str | None:
    """The role that the first recognised name usually has, ignoring a footnote mark after it."""
    for name in names:
        plain = words(re.sub(r"\s*(\[\d+\]|/\d+/|\(\d+\))$", "", name))
        for role, pattern in _COMPILED[axis].items():
            if pattern.fullmatch(plain):
                return role
    return None


def is_total(names: Iterable[str]) -> bool:
    return any(_TOTAL.fullmatch(words(name)) for name in names)


def is_output(names: Iterable[str]) -> bool:
    return any(_OUTPUT.fullmatch(words(name)) for name in names)


def is_detail(names: Iterable[str]) -> bool:
    """Whether a row is one that publishers often print as a part of another, without saying "of which"."""
    return any(_DETAIL.fullmatch(words(name)) for name in names)
