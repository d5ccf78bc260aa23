"""Names and groups for the codes of ISIC Rev. 4 and NACE Rev. 2, as Eurostat, the OECD and WIOD write them, and BEA."""

import re

from ccge.tables.data import NO_GROUP

_SECTIONS = {
    "A": (1, 3, "Agriculture, forestry and fishing"),
    "B": (5, 9, "Mining and quarrying"),
    "C": (10, 33, "Manufacturing"),
    "D": (35, 35, "Electricity, gas and steam"),
    "E": (36, 39, "Water, sewerage and waste"),
    "F": (41, 43, "Construction"),
    "G": (45, 47, "Wholesale and retail trade"),
    "H": (49, 53, "Transport and storage"),
    "I": (55, 56, "Accommodation and food services"),
    "J": (58, 63, "Information and communication"),
    "K": (64, 66, "Finance and insurance"),
    "L": (68, 68, "Real estate"),
    "M": (69, 75, "Professional, scientific and technical services"),
    "N": (77, 82, "Administrative and support services"),
    "O": (84, 84, "Public administration and defence"),
    "P": (85, 85, "Education"),
    "Q": (86, 88, "Health and social work"),
    "R": (90, 93, "Arts, entertainment and recreation"),
    "S": (94, 96, "Other services"),
    "T": (97, 98, "Households as employers"),
    "U": (99, 99, "Extraterritorial organisations"),
}
_GROUPS = {
    "A": "Agriculture",
    "B": "Mining",
    "C": "Manufacturing",
    "DE": "Utilities",
    "F": "Construction",
    "GHI": "Trade, transport and hospitality",
    "J": "Information and communication",
    "KL": "Finance and real estate",
    "MN": "Business services",
    "OPQ": "Government, education and health",
    "RSTU": "Other services",
}
_NAMES = {
    "01": "Crops and animals", "01-02": "Agriculture and forestry", "02": "Forestry", "03": "Fishing and aquaculture",
    "05": "Coal mining", "05-06": "Coal, crude oil and gas", "06": "Crude oil and gas", "07": "Metal ores",
    "07-08": "Metal ores and quarrying", "08": "Other mining and quarrying", "09": "Mining support services",
    "10-12": "Food, beverages and tobacco", "13-15": "Textiles, clothing and leather", "16": "Wood products",
    "17": "Paper", "17-18": "Paper and printing", "18": "Printing", "19": "Coke and refined petroleum",
    "20": "Chemicals", "20-21": "Chemicals and pharmaceuticals", "21": "Pharmaceuticals", "22": "Rubber and plastics",
    "23": "Other non-metallic mineral products", "24": "Basic metals", "24A": "Iron and steel",
    "24B": "Non-ferrous metals", "25": "Fabricated metal products", "26": "Computers, electronics and optics",
    "27": "Electrical equipment", "28": "Other machinery", "29": "Motor vehicles", "30": "Other transport equipment",
    "301": "Ships and boats", "302-309": "Other transport equipment, except ships",
    "31-32": "Furniture and other manufacturing", "31-33": "Other manufacturing, repair and installation",
    "33": "Repair and installation of machinery", "36": "Water supply", "37-39": "Sewerage and waste",
    "45": "Trade and repair of motor vehicles", "46": "Wholesale trade", "47": "Retail trade",
    "49": "Land transport and pipelines", "50": "Water transport", "51": "Air transport",
    "52": "Warehousing and transport support", "53": "Post and couriers", "58": "Publishing",
    "58-60": "Publishing, film and broadcasting", "59-60": "Film, music and broadcasting", "61": "Telecommunications",
    "62-63": "Computer and information services", "64": "Financial services", "65": "Insurance and pension funds",
    "66": "Auxiliary financial services", "68A": "Imputed rents of owner-occupied dwellings",
    "68B": "Real estate, except imputed rents", "69-70": "Legal, accounting and management services",
    "71": "Architecture and engineering", "72": "Research and development", "73": "Advertising and market research",
    "74-75": "Other professional services", "77": "Rental and leasing", "78": "Employment services",
    "79": "Travel agencies", "80-82": "Security, building and office services", "86": "Health",
    "87-88": "Care and social work", "90-92": "Arts, culture and gambling", "93": "Sports and recreation",
    "94": "Membership organisations", "95": "Repair of computers and household goods", "96": "Other personal services",
}  # fmt: skip
_NAMES |= {f"{first:02}-{last:02}" if last > first else f"{first:02}": name for first, last, name in _SECTIONS.values()}
_CODE = re.compile(r"(?:CPA_|TTL_|DOM_)?([A-U])?(?:(\d{2,3}[AB]?)(?:[-_T][A-U]?(\d{2,3}))?)?(?:_[A-U])?")


def isic_sector(code: str) -> tuple[str, str]:
    """The name and the group of a code such as CPA_C10-12, C31_C32 or TTL_05T06. Either may be blank."""
    found = _CODE.fullmatch(code)
    if not found or not (found[1] or found[2]):
        return "", ""
    letter, first, last = found.groups()
    if first is None:
        section, name = letter, _SECTIONS[letter][2]
    else:
        section = next((key for key, (low, high, _) in _SECTIONS.items() if low <= int(first[:2]) <= high), "")
        name = _NAMES.get(f"{first}-{last}" if last else first, "")
    if not section or letter not in (None, section):
        return "", ""
    return name, next(group for letters, group in _GROUPS.items() if section in letters)


_BEA_GROUPS = {
    ("11",): "Agriculture, forestry, fishing, and hunting",
    ("21",): "Mining",
    ("22",): "Utilities",
    ("23",): "Construction",
    ("3",): "Manufacturing",
    ("42",): "Wholesale trade",
    ("44", "45", "4A", "4B"): "Retail trade",
    ("48", "49"): "Transportation and warehousing",
    ("51",): "Information",
    ("52", "53", "HS", "ORE"): "Finance, insurance, real estate, rental, and leasing",
    ("54", "55", "56"): "Professional and business services",
    ("6",): "Educational services, health care, and social assistance",
    ("7",): "Arts, entertainment, recreation, accommodation, and food services",
    ("81",): "Other services, except government",
    ("G", "S0"): "Government",
}


def bea_group(code: str) -> str:
    return next((name for prefixes, name in _BEA_GROUPS.items() if code.startswith(prefixes)), NO_GROUP)
