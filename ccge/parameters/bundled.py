"""The names and files of the economies that ship with ccge. Nothing is loaded here."""

from pathlib import Path

FOLDER = Path(__file__).parents[1] / "bundled"
DEFAULT = "us-detail"
DETAILED = {
    "us-detail": "United States, 402 industries",
    "us-summary": "United States, 71 industries",
    "japan": "Japan, 37 industries",
    "japan-2011-basic": "Japan 2011, 393 sectors",
}
COUNTRIES = {
    "wiod-aus": "Australia",
    "wiod-aut": "Austria",
    "wiod-bel": "Belgium",
    "wiod-bra": "Brazil",
    "wiod-bgr": "Bulgaria",
    "wiod-can": "Canada",
    "wiod-chn": "China",
    "wiod-hrv": "Croatia",
    "wiod-cyp": "Cyprus",
    "wiod-cze": "Czech Republic",
    "wiod-dnk": "Denmark",
    "wiod-est": "Estonia",
    "wiod-fin": "Finland",
    "wiod-fra": "France",
    "wiod-deu": "Germany",
    "wiod-grc": "Greece",
    "wiod-hun": "Hungary",
    "wiod-ind": "India",
    "wiod-idn": "Indonesia",
    "wiod-irl": "Ireland",
    "wiod-ita": "Italy",
    "wiod-jpn": "Japan",
    "wiod-kor": "Korea",
    "wiod-lva": "Latvia",
    "wiod-ltu": "Lithuania",
    "wiod-lux": "Luxembourg",
    "wiod-mlt": "Malta",
    "wiod-mex": "Mexico",
    "wiod-nld": "Netherlands",
    "wiod-nor": "Norway",
    "wiod-pol": "Poland",
    "wiod-prt": "Portugal",
    "wiod-rou": "Romania",
    "wiod-rus": "Russia",
    "wiod-svk": "Slovak Republic",
    "wiod-svn": "Slovenia",
    "wiod-esp": "Spain",
    "wiod-swe": "Sweden",
    "wiod-che": "Switzerland",
    "wiod-twn": "Taiwan",
    "wiod-tur": "Turkey",
    "wiod-gbr": "United Kingdom",
    "wiod-usa": "United States",
}
"""Those of the World Input-Output Database, which share one list of industries."""

TITLES = DETAILED | COUNTRIES
NAMES = f"one of {', '.join(DETAILED)}, or a country such as wiod-deu (`ccge economies` lists them)"

US_SHARES = {
    "partners": "Partners' shares are those of goods imports in 2024, whatever the table's year. Services have none.",
    "households": "The deciles rank households by their spending in 2023, not by income.",
}
SHARES = {"us-detail": US_SHARES, "us-summary": US_SHARES}
"""What a reader must know of an economy's partners and household groups."""


def path_of(name: str) -> Path:
    """The file of a bundled economy."""
    return FOLDER / f"{name}.ccge"
