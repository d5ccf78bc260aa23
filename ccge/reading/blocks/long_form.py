"""Files with a row for each cell, as the databases of Eurostat, the OECD, e-Stat and Statistics Canada write them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import islice

import pandas as pd

from ccge.common.errors import TableError
from ccge.reading.blocks.headers import Layout
from ccge.reading.blocks.lines import distinct
from ccge.reading.blocks.numbers import is_text
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Row, Sheet
from ccge.reading.vocabulary.roles import usual_role
from ccge.tables.data import FACTORS
from ccge.tables.labels import Cell, fold, natural_order, quoted, text_of, words

_VALUE = re.compile(r"(obs |observation |data )?values?|amount|flow|wert|valeur|valor|dato|値|值|값")
_TIME = re.compile(r"time.*|.* time period|year|ref date|period|jahr|annee|an[oy]o?|時間軸.*|年次?|年份|연도|시점")
_ASIDE = re.compile(r".*\b(flags?|status|annotation|footnotes?|notes?|vector|coordinate|symbol|last update)\b.*|注釈")
_SELLER = re.compile(r".*\b(ava|rows?|from|origin|products?|prod na|commodity|cat01|seller)\b.*|行.*")
_FLAGGED = re.compile(r"^([-\d.:eE+]*[\d:]) +[a-z@C]{1,3}$")
_MOST_COLUMNS, _SAMPLE = 60, 60


@dataclass(frozen=True)
class LongForm:
    """Where the header is, and the column of values, or one for each year."""

    number: int
    header: list[str]
    values: dict[int, str]
    packed: bool


def _unpacked(row: Row) -> Row:
    """Eurostat's TSV has commas between its dimensions and tabs between its years."""
    return [part for cell in row for part in re.split("[,\t]", str(cell))]


def long_form(sheet: Sheet) -> LongForm | None:
    """How the sheet is laid out, if it is in long form."""
    top = list(islice(sheet.filled_rows(), _SAMPLE))
    for place, (number, row) in enumerate(top[:-3]):
        if len(row) > _MOST_COLUMNS:
            return None
        packed = any(isinstance(cell, str) and "\\time" in cell.lower() for cell in row)
        header = [text_of(cell) for cell in (_unpacked(row) if packed else row)]
        years = {k: cell for k, cell in enumerate(header) if re.fullmatch(r"(19|20)\d\d", cell)}
        if sum(cell[:1].isdigit() for cell in header) > len(years) + 3:
            return None  # The numbers have begun, with no such header above them.
        values = _value_columns(header, years, packed)
        if values and (packed or _repeats([row for _, row in top[place + 1 :]], header, values)):
            return LongForm(number, header, values, packed)
    return None


def _value_columns(header: list[str], years: dict[int, str], packed: bool) -> dict[int, str]:
    """The column called value, or else the last ones if they are years; provided that two others have names."""
    named = [k for k, cell in enumerate(header) if not packed and _VALUE.fullmatch(words(cell))]
    values = {min(named, key=lambda k: "value" not in words(header[k])): ""} if named else years
    others = {k: cell for k, cell in enumerate(header) if k not in values and cell}
    fits = values and len(others) > 1 and all(map(is_text, others.values())) and (named or max(others) < min(values))
    return values if fits else {}


def _repeats(rows: list[Row], header: list[str], values: dict[int, str]) -> bool:
    """Whether labels come again and again, which in a matrix they don't, and only the values are amounts."""
    if any(len(row) > len(header) for row in rows[:3]):
        return False
    columns = [[row[k] for row in rows if k < len(row) and row[k] != ""] for k in range(len(header)) if k not in values]
    full = sum(2 * len(cells) > len(rows) for cells in columns)
    return full > 1 and any(len(cells) > 3 and 2 * len(set(cells)) <= len(cells) for cells in columns)


def pivoted(sheet: Sheet, form: LongForm, budget: Budget) -> Iterator[tuple[Sheet, Layout]]:
    """A matrix for each year and each combination of the other dimensions, such as country, unit and origin."""
    frame = _records(sheet, form, budget)
    dimensions = _dimensions(frame, form.header)
    if len(dimensions) < 2:
        raise TableError(
            f"{sheet.name} is in long form, with a row for each cell, but has no two columns that name the seller and "
            "the buyer. Download all of the table's rows and columns."
        )
    seller, buyer = _oriented(frame, form.header, *dimensions[:2])
    facets = _facets(frame, form.header, (seller[0], buyer[0]), dimensions[2:], sheet.name)
    above = [text_of(cell) for _, row in sheet.filled_rows(1, form.number - 1) for cell in row]
    for _, cells in frame.groupby(["year", *(group[0] for group in facets)], sort=False):
        first = cells.iloc[0]
        part = " ".join(filter(None, [*(first[k] for group in facets for k in group), first["year"]]))
        place = " ".join(first[k] for group in facets if _is_place(group, form.header) for k in group)
        fixed = [first[k] for k in frame if isinstance(k, int) and cells[k].nunique() == 1 and is_text(first[k])]
        rows, layout = _matrix(cells, seller, buyer, budget, sheet.name)
        matrix = replace(sheet, name=f"{sheet.name} (as a matrix)", rows=partial(list, rows))
        yield matrix, replace(layout, titles=distinct([*above, *fixed]), part=part, year=first["year"], place=place)


def _facets(
    frame: pd.DataFrame, header: list[str], cell: tuple[int, int], facets: list[list[int]], name: str
) -> list[list[int]]:
    """The further dimensions that tell tables apart. One such as a group of sectors doesn't."""
    for group in list(facets):
        rest = [other for other in facets if other is not group]
        if not _is_place(group, header) and not frame.duplicated(["year", *cell, *(other[0] for other in rest)]).any():
            facets = rest
    for _, first in frame[frame.duplicated(["year", *cell, *(group[0] for group in facets)])].iterrows():
        raise TableError(
            f"{name}, row {first['row']}: the cell of {quoted(first[cell[0]])} and {quoted(first[cell[1]])} "
            "is given a second time. Delete one, or add the column that tells them apart."
        )
    return facets


def _amount(cell: Cell) -> Cell:
    """Without the flag that may follow it."""
    return _FLAGGED.sub(r"\1", cell.strip()) if isinstance(cell, str) else cell


def _records(sheet: Sheet, form: LongForm, budget: Budget) -> pd.DataFrame:
    """A row for each value, with its row in the file, its year, and its dimensions by their positions."""
    width = len(form.header)
    plain = [words(cell) for cell in form.header]
    rest = [k for k in range(width) if k not in form.values]
    times = [k for k in rest if not form.packed and _TIME.fullmatch(plain[k])]
    kept = [k for k in rest if k not in times and not _ASIDE.fullmatch(plain[k]) and not _VALUE.fullmatch(plain[k])]
    spellings: dict[tuple[int, str], str] = {}

    @cache
    def label(column: int, cell: Cell) -> str:
        """As it is first spelled in its column."""
        return spellings.setdefault((column, fold(text_of(cell))), text_of(cell))

    records = []
    for number, row in sheet.filled_rows(form.number + 1):
        cells = _unpacked(row) if form.packed else row
        if len(cells) - cells.count("") < 2:
            continue
        budget.hold(sheet.name, width)
        cells = cells + [""] * (width - len(cells))
        labels = [label(k, cells[k]) for k in kept]
        dated = "".join(re.findall(r"(?:19|20)\d\d", " ".join(str(cells[k]) for k in times))[:1])
        for k, year in form.values.items():
            if (value := _amount(cells[k])) not in ("", ":", "NA", "NaN"):
                records.append((number, year or dated, value, *labels))
    return pd.DataFrame(records, columns=["row", "year", "value", *kept], dtype=object)


def _dimensions(frame: pd.DataFrame, header: list[str]) -> list[list[int]]:
    """The columns that vary, those with most values first. A code and its label are one dimension, the code first."""
    counts = {k: frame[k].nunique() for k in frame if isinstance(k, int)}
    groups: list[list[int]] = []
    for k in sorted((k for k in counts if 1 < counts[k] < len(frame)), key=lambda k: -counts[k]):
        for group in groups:
            if counts[k] >= 0.8 * counts[group[0]] and len(frame[[group[0], k]].drop_duplicates()) == counts[group[0]]:
                group.append(k)
                break
        else:
            groups.append([k])
    # Many countries can outnumber a small table's sectors.
    groups.sort(key=lambda group: _is_place(group, header))
    return [sorted(group, key=lambda k: (-counts[k], sum(map(len, frame[k].unique())))) for group in groups]


def _is_place(group: list[int], header: list[str]) -> bool:
    return any(re.search(r"geo|area|countr|^cou$|region|地域", words(header[k])) for k in group)


def _oriented(frame: pd.DataFrame, header: list[str], *pair: list[int]) -> list[list[int]]:
    """The seller's dimension, which has value added, and then the buyer's, which has final demand."""

    def sells(group: list[int]) -> tuple[int, bool, int]:
        labels = frame[group].drop_duplicates().to_numpy()[:, ::-1].tolist()
        income = sum(usual_role(names, "row") in FACTORS and not usual_role(names, "column") for names in labels)
        demand = sum(usual_role(names, "column") in ("household", "exports", "margins") for names in labels)
        return income - demand, any(_SELLER.fullmatch(words(header[k])) for k in group), -min(group)

    return sorted(pair, key=sells, reverse=True)


def _matrix(
    cells: pd.DataFrame, seller: list[int], buyer: list[int], budget: Budget, name: str
) -> tuple[list[Row], Layout]:
    down, across = (
        sorted(cells[group].drop_duplicates(group[0]).to_numpy().tolist(), key=lambda names: natural_order(names[0]))
        for group in (seller, buyer)
    )
    if max(len(down), len(across)) > budget.limits.lines:
        raise budget.limits.too_large(name, f"has more than {budget.limits.lines:,} rows or columns")
    budget.hold(name, len(down) * len(across))
    left, top = len(seller), len(buyer)
    headers = {k + 1: [""] * left + [names[k] for names in across] for k in range(top)}
    rows: dict[str, Row] = {names[0]: [*names, *[""] * len(across)] for names in down}
    places = {names[0]: left + k for k, names in enumerate(across)}
    for row, column, value in zip(cells[seller[0]], cells[buyer[0]], cells["value"], strict=True):
        rows[row][places[column]] = value
    layout = Layout(headers, list(range(left)), list(places.values()), list(range(top + 1, top + 1 + len(down))))
    return [*map(list, headers.values()), *rows.values()], layout
