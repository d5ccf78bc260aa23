"""Parts of words that hint at a role, in many languages. They only ever lead to a guess, which the user confirms.

They are searched for anywhere in a label, spelled as `plain` leaves it. The first role that fits wins.
"""

import re
from collections.abc import Collection, Iterable

from ccge.reading.vocabulary.roles import plain
from ccge.tables.labels import remembered, words

_ABROAD = r"rest of (the )?world|^row$|rest[eo] d[eou]l? m[ou]nd"
_TAXES = (
    r"tax|dut(y|ies)|tariff|subs[iy]d|subven|impuest|impost|\bimpot|steuer|belasting|skatt|\bver[oo]|nodok|mokes|podat"
    r"|pajak|vergi|\bvat\b|\bbtw\b|налог|субсид|φορο|税|thue"
)
_HINTS = {
    "taxes": _TAXES,
    "margins": r"marg[eiy]|marjin|marz|spanne|uzcenoj|transaction cost|^trc|наценк|マージン",
    "other": r"inventor|\bstocks?\b|valuable|existencia|estoque|scorte|voorra|vorrat|lager|varasto|krajum|zapas|zasob"
    r"|keszlet|\bstok|discrepan|^cis$|^dstk|vertsliet|запас|ценност|αποθεμ|在庫|库存|ton kho",
    "exports": r"e[xk]s?por|espor|^exp\b|uitvoer|ausfuhr|vienti|izvoz|vyvoz|ihracat|экспорт|експорт|εξαγωγ"
    rf"|{_ABROAD}|non ?residente?s?\b|xuat khau|輸出|出口|수출",
    "imports": rf"impor|^imp\b|invoer|einfuhr|tuonti|uvoz|dovoz|ithalat|импорт|імпорт|εισαγωγ|nhap khau|{_ABROAD}"
    r"|輸入|进口|수입",
    "investment": r"inve[sr][ts]|(capital|kapital\w*) (forma|fi[xj]|veido)|forma\w+ (\w+ ){0,2}capital|fixed (cap|ass)"
    r"|\b(gfcf|fbc|s i)\b|pamatkapital|modal tetap|paaoman|naklady|sermaye|saving|накоплен|основного капитал|固定資本",
    "private": r"^(personal|private)|\b(npish|isfl|izw|lnprt|pfce)|non ?profit|bezpeln|нкоодх|некоммерч",
    "government": r"gov|gobierno|governo|publi[ck]|pubblic|\bstaat|overheid|offentl|julkis|valsts|rzad|vlad|kormany"
    r"|pemerintah|devlet|^gfce|государ|держав|κυβερν|政府|chinh phu",
    "household": r"househ|^hhd?\b|hogar|menage|famil|famigl|haushalt|huishoud|hush[ao]l|hushold|kotital|majsaimn"
    r"|namu uk|gospodar|domacnost|haztart|rumah tangga|hanehalk|домашн|домохоз|домогосп|νοικοκ|家計|居民"
    r"|ho gia dinh",
    "works": r"machin|construction|equipment|dwelling|building|structures|intellectual",
    "labor": r"labor\b|compensa|[kc]ompensas|wage|salar|remunera|retribuz|lavoro|beloning|\bl[oø]h?o?n(en?|ner|er)?\b"
    r"|palk|atalgoj|\balga|wynagrodz|mzd|\bupah|ucret|social contrib|^(ce|coe|flab)\b|оплат|заработ|αμοιβ|賃金|工资",
    "capital": rf"surplus|exceden|[ou][bv]ersch|overskud|overskott|profit|mixed|[ck]apital|deprecia|\bland\b|{_TAXES}"
    r"|^(g?os|cfc)$|прибыл|капитал|ienesa",
}
_ROLES = {"private": "household", "works": "investment"}
_PATTERNS = [(_ROLES.get(role, role), re.compile(pattern)) for role, pattern in _HINTS.items()]
_INLAND = re.compile(
    r"\b(rest of|rest[eo] d[eoua]l?) (?!(the |la |l )?(world|m[ou]nd|e[u]|ue\b|union))|inter ?(provinc|region|state)"
    r"|other (provinces|regions|states)|\b(rp|ruk)\b|移[入出輸]|省外|이[입출]"
)


def hinted_role(texts: Iterable[str], among: Collection[str]) -> tuple[str, str] | None:
    """A role, and the text that hints at it. What a label opens with counts before the rest."""
    return next(((role, text) for text in texts for role in _hinted(text) if role in among), None)


@remembered
def _hinted(text: str) -> list[str]:
    parts = map(plain, (re.split("[,:(]", text)[0], text))
    return [role for part in parts for role, pattern in _PATTERNS if pattern.search(part)]


def is_inland(texts: Iterable[str]) -> bool:
    """Whether a line of trade is with the rest of the same country."""
    return any(_INLAND.search(words(text)) for text in texts)
