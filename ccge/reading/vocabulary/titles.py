"""What the text around a table says of its year, its money, its prices and its kind."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ccge.tables.labels import fold, words

_ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925}
_YEAR = re.compile(r"(?<![\d.])(?:19[4-9]\d|20\d\d)(?!\d|\.\d)")
_OTHER_YEARS = re.compile(
    r"(released?|published|updated|extracted|revis|copyright|©|fecha de|stand:|公表).*"
    r"|\b(base|basis|cpa|nace|wz|isic|naics|scian|sic|esa|sec|sna|scn|esvg|blue book|constant\w*|chained)"
    r"\b\D{0,12}\d{4}"
    r"|\d{4} ?(= ?100|prices|年?基準|年価格|년 ?기준)|\d{4} ?(-|–|to) ?\d{4}|\d{4}-\d\d-\d\d"
    r"|\d\d?[./]\d\d?[./]\d{4}|\d{4} (ed(ition|\b)|(benchmark )?revis)"
)
_UNITS = {
    "trillion": r"\btrillions?\b|兆円|조 ?원",
    "billion": r"\b(billions?|bn|mrd|milliard\w*|miles de millones|mil millones|bilhoes)\b|(10|十)億|(십|10)억",
    "hundred million": r"\b100 million\b|億円|亿元|억 ?원",
    "million": r"\b(millions?|millionen|mill [a-z]{3}|mio|mn|mln|millones|milhoes|1 000 000|m ?eur)\b"
    r"|\b(mil[ijy]o[ne]\w*|milj|juta|млн)\b|(100|百)万|백만",
    "ten million": r"\bcrores?\b",
    "hundred thousand": r"\blakhs?\b",
    "ten thousand": r"\b10 ?000 yuan\b|万元|万円",
    "thousand": r"\b(thousands?|ths|tsd|tausend|milliers|miles de|mil reais|(?<!\d )(1 )?000s? [a-z]+)\b"
    r"|\b(тыс|tukst|tys|duizend|migliaia|ribu)\b|千円|千元|천 ?원",
}
_SHORT_MILLIONS = re.compile(r"[$£€] ?m\b|[$£€]\d[\d ,.]*m\b|\bm€")
_CURRENCIES = {
    "USD": r"\b(usd|u ?s dollars?|us ?dollar sign)\b",
    "EUR": r"\b(m?eur|d?euros?)\b(?! area)|euro sign",
    "GBP": r"\b(gbp|pounds? sterling)\b|pound sign",
    "JPY": r"\b(jpy|yen)\b|[万億千兆]円",
    "KRW": r"\b(krw|won)\b|[만억천조] ?원",
    "CNY": r"\b(cny|rmb|yuan)\b|[万亿]元",
    "BRL": r"\b(brl|reais|r dollar sign)\b",
    "HRK": r"\b(hrk|kunas?)\b",
    "INR": r"\b(inr|crores?|lakhs?)\b",
    "IDR": r"\b(idr|rupiah)\b",
    "KZT": r"\b(kzt|tenge|тенге)\b",
    "HUF": r"\b(huf|forints?)\b",
    "PLN": r"\b(pln|zlotys?)\b",
    **{code: rf"\b{code.lower()}\b" for code in ("AUD", "CAD", "NZD", "MXN", "CLP", "COP", "CHF", "SEK", "NOK", "DKK")},
    **{code: rf"\b{code.lower()}\b" for code in ("CZK", "ZAR", "TWD", "SGD")},
}
_SHARED_NAMES = {
    "dollars": {"USD": "economic analysis|united states", "AUD": "australia", "CAD": "canad", "NZD": "new zealand"},
    "pesos": {"MXN": r"inegi|mexic", "CLP": r"\bchile", "COP": r"colombia|\bdane\b", "ARS": "argentin"},
}
_SIGNS = str.maketrans({"$": " dollar sign ", "€": " euro sign ", "£": " pound sign "})
_SAYS = {
    "previous-year prices": r"(previous|preceding) years? prices|prices of the (previous|preceding) year|\bpyp\b"
    r"|previous year 100|vorjahrespreis|annee precedente|ano anterior|前年価格|上年价格|上年 100|전년 ?가격",
    "constant prices": r"constant (\d{4} )?(prices|dollars)|chained|prec[io]+s constantes|valores constantes"
    r"|(prix|euros) constants|konstanten preisen|preisbereinigt|実質|固定価格|불변|不变价|可比价",
    "percent changes": r"\b(percent(age)?|pct|annual|yearly) (change|growth)|growth rates?"
    r"|rates? of change|inflation rate"
    r"|variacion (porcentual|anual)|taux de (variation|croissance)|veranderung|前年比|変化率|증감률",
    "purchasers' prices": r"purchasers? (price|value)|anschaffungspreis|prix d ?acquisition|de (adquisicion|comprador)"
    r"|de consumidor|購入者価格|구매자 ?가격|购买者价",
    "use": r"\buses? (table|of commodities|of products)|\buse$|verwendungstabelle|tableau des emplois"
    r"|tabla de destino|utilizacion|\busos\b|사용표|使用表|u表",
    "domestic": r"\bdomestic[ao]?\b|\bdom\b|inlandisch|interieure?\b|\binterior\b|direct allocation|国産|국산|非竞争",
    "table": r"input ?output|supply|\buse\b|\bmake\b|\bi o\b|insumo|entrees sorties|recursos|\busos\b|aufkommen"
    r"|産業連関|取引基本|산업연관|거래표|投入产出",
}


def says(texts: Iterable[str], what: str) -> bool:
    """Whether any of the texts says `what`, a key of _SAYS."""
    return any(re.search(_SAYS[what], words(text)) for text in texts)


def first_said(texts: Sequence[str], *options: str) -> str:
    return next((what for what in options if says(texts, what)), "")


def year_of(texts: Iterable[str]) -> str:
    """The year that a table is for, leaving aside base years, spans and dates of release. Blank if it is not clear."""
    years: Counter[str] = Counter()
    for text in map(fold, texts):
        years.update(_YEAR.findall(_OTHER_YEARS.sub(" ", text)) or _era_years(text))
    (first, most), (_, second) = [*years.most_common(2), ("", 0), ("", 0)][:2]
    return first if most > second else ""


def _era_years(text: str) -> list[str]:
    found = re.findall(r"(令和|平成|昭和) ?(\d{1,2}|元) ?年", _OTHER_YEARS.sub(" ", text))
    return [str(_ERAS[era] + (1 if count == "元" else int(count))) for era, count in found]


def money_of(texts: Iterable[str]) -> tuple[str, str]:
    """The currency and the unit, each from the first text that names one, or blank."""
    given = list(texts)
    plain = [words(text.translate(_SIGNS)) for text in given]
    unit = _first(_UNITS, plain) or ("million" if any(_SHORT_MILLIONS.search(fold(text)) for text in given) else "")
    name = _first(_CURRENCIES, plain) or _first({"dollars": r"\bdollars?\b", "pesos": r"\bpesos\b"}, plain)
    return _first(_SHARED_NAMES.get(name, {}), plain) or name, unit


def _first(patterns: Mapping[str, str], texts: list[str]) -> str:
    return next((key for text in texts for key, pattern in patterns.items() if re.search(pattern, text)), "")
