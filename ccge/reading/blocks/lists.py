"""The small files of text: sectors, about, mapping and concordance."""

from collections.abc import Mapping
from difflib import get_close_matches
from itertools import islice

import numpy as np
import pandas as pd

from ccge.common.errors import TableError
from ccge.reading.blocks.lines import Line, refuse_repeats
from ccge.reading.blocks.marks import AREA_ROLES, parse_area
from ccge.reading.files.sheet import Sheet
from ccge.reading.vocabulary.roles import CODE_HEADINGS, ROLES, ROLES_ON
from ccge.tables.data import KINDS, About
from ccge.tables.labels import fold, is_note, listing, loose, match, quoted, text_of, words
from ccge.tables.provenance import Area

_MAX_ROWS, _MAX_COLUMNS = 50_000, 40
_VAGUE = {"sector", "industry"}
"""Headings that stand over the codes only if nothing else does."""
_CODE = CODE_HEADINGS | _VAGUE
_NAME = {"name", "sector name", "industry name", "description", "label", "title", "sector", "部門名", "名称"}
_GROUP = {"group", "sector group", "category", "グループ"}
_TARGET = {"target", "to", "new", "new code", "target code", "aggregate", "aggregate code", "new sector"}

Fields = Mapping[str, frozenset[str] | set[str]]
_Records = dict[int, dict[str, str]]
_ABOUT = {key: key for key in About.model_fields} | {"units": "unit", "sources": "source", "name": "title"}


def _records(sheet: Sheet, fields: Fields) -> _Records:
    """A list's rows, by number. Columns are found by heading; those without a known one are taken in order."""
    rows = sheet.texts(_MAX_ROWS + 1, _MAX_COLUMNS)
    if len(rows) > _MAX_ROWS:
        raise TableError(f"{sheet.name} has more than {_MAX_ROWS:,} rows. Keep only those that the tables need.")
    start, columns = _header(rows, fields)
    width = len(rows[start]) if start else _MAX_COLUMNS
    rows = {n: row + [""] * width for n, row in rows.items() if n > start and not is_note(next(filter(None, row), ""))}
    spare = [k for k in range(width) if k not in columns.values() and any(row[k] for row in rows.values())]
    columns |= dict(zip([x for x in list(fields)[: 2 if start else None] if x not in columns], spare, strict=False))
    for n in (number for number, row in rows.items() if any(row[width:])):
        raise TableError(f"{sheet.name}, row {n} has more cells than the header. Put text with commas in quotes.")
    return {n: {field: row[columns[field]] if field in columns else "" for field in fields} for n, row in rows.items()}


def _header(rows: dict[int, list[str]], fields: Fields) -> tuple[int, dict[str, int]]:
    """The row with the most headings, and the column of each. A lone word under a title is no header."""
    best: tuple[int, dict[str, int]] = 0, {}
    for number, row in islice(rows.items(), 30):
        plain, found = [words(cell) for cell in row], dict[str, int]()
        for field, names in fields.items():
            if columns := [k for k, word in enumerate(plain) if word in names and k not in found.values()]:
                found[field] = min(columns, key=lambda k: plain[k] in _VAGUE)
        if len(found) > len(best[1]) and (number == min(rows) or sum(map(bool, row)) > 1):
            best = number, found
    return best


def _by_code(sheet: Sheet, records: _Records, columns: list[str]) -> pd.DataFrame:
    refuse_repeats(sheet.name, [Line("row", number, (record["code"],)) for number, record in records.items()])
    frame = pd.DataFrame(list(records.values()), columns=["code", *columns], dtype=str).set_index("code")
    for column in {"target", "group"} & set(columns):  # "Goods" and "goods" are one group, spelled as it first is.
        frame[column] = frame[column].groupby([fold(text) for text in frame[column]]).transform("first")
    return frame


def read_sectors(sheet: Sheet) -> pd.DataFrame:
    """Names and groups by code, blank where the file has none."""
    records = _records(sheet, {"code": _CODE, "name": _NAME, "group": _GROUP})
    return _by_code(sheet, {n: record for n, record in records.items() if record["code"]}, ["name", "group"])


def read_kinds(sheet: Sheet, codes: list[str], notes: list[str]) -> pd.Series | None:
    """Kinds by code, from the list of sectors; or a note, if its column of that name is about something else."""
    if not any("kind" in map(words, row) for row in sheet.texts(30).values()):
        return None
    records = _records(sheet, {"code": _CODE, "name": _NAME, "group": _GROUP, "kind": {"kind"}})
    kinds = {n: words(x["kind"]).removesuffix("s") for n, x in records.items() if x["code"] and x["kind"]}
    for n in (number for number, kind in kinds.items() if kind not in KINDS):
        fault = f"{sheet.name}, row {n}: the kind {quoted(records[n]['kind'])} is not one of {listing(KINDS)}."
        if np.mean([bool(get_close_matches(each, KINDS, cutoff=0.8)) for each in set(kinds.values())]) > 0.5:
            raise TableError(f"{fault} Choose one, or leave the cell empty.")
        notes.append(f"{fault} The column seems to mean something else, and was not used.")
        return None
    numbers = list(kinds)
    found = {codes[k]: kinds[numbers[at]] for k, at in match(codes, [records[n]["code"] for n in numbers]).items()}
    return pd.Series(found, name="kind").rename_axis("code") if found else None


def read_concordance(sheet: Sheet) -> pd.DataFrame:
    """`target`, and the new sector's `name` and `group` or blanks, by old code."""
    old = _CODE | {"from", "old", "old code", "source", "source code"}
    new_name = (_NAME - {"sector"}) | {"new name", "target name"}
    records = _records(sheet, {"code": old, "target": _TARGET, "name": new_name, "group": _GROUP | {"new group"}})
    if not any(record["target"] for record in records.values()):  # A list of sectors with their groups will do.
        records = {n: {**record, "target": record["group"], "name": "", "group": ""} for n, record in records.items()}
    unique = {tuple(x.values()): (n, x) for n, x in records.items() if x["code"] and x["target"]}
    if not unique:
        raise TableError(f"{sheet.name} assigns no sectors. Give it the columns code and target, and a row a sector.")
    return _by_code(sheet, dict(unique.values()), ["target", "name", "group"])


def _keys_down(rows: list[list[str]]) -> list[list[str]]:
    for k, row in enumerate(rows[:-1]):
        if len({_ABOUT.get(words(cell)) for cell in row} - {None}) > 1 and "value" not in map(words, row):
            return [list(pair) for pair in zip(row, rows[k + 1], strict=False)]
    return rows


def read_about(sheet: Sheet) -> About:
    """Keys down the first column, or across the first row."""
    rows = _keys_down(list(sheet.texts(100, _MAX_COLUMNS).values()))
    headed = next((row for row in rows if "value" in map(words, row)), [])
    values: dict[str, str] = {}
    for row in rows:
        at = next((k for k, cell in enumerate(row) if words(cell) in _ABOUT), None)
        if at is None or row is headed:
            continue
        if headed:  # Cells past the header's end are the rest of a value whose commas were not quoted.
            column = [words(cell) for cell in headed].index("value")
            cells = row[column : column + 1] + row[len(headed) :]
        else:
            cells = row[at + 1 :]
        if any(cells):
            values.setdefault(_ABOUT[words(row[at])], ", ".join(filter(None, cells)))
    if not any(words(cell) in _ABOUT for row in rows for cell in row) and len(rows) > bool(headed):
        raise TableError(f"{sheet.name} has no title, currency, unit or source. Give each a row: the key, the value.")
    return About(**values)


def read_mapping(source: Sheet | Mapping[str, str]) -> tuple[dict[str, str], dict[str, Area]]:
    """Roles by `loose` label, and ranges by role. A row without a role is left for the reader to decide."""
    if isinstance(source, Sheet):
        fields = {"label": {"label", "name", "from", "code"}, "role": {"role", "to", "maps to", "target", "category"}}
        records = _records(source, fields | {"axis": {"is a", "axis"}, "edges": {"printed as"}})
        rows = [(f"{source.name}, row {number}", *record.values()) for number, record in records.items()]
    else:
        rows = [("The mapping", text_of(str(label)), str(role) or " ", "", "") for label, role in source.items()]
    mapping: dict[str, str] = {}
    areas = {}
    for place, label, role, axis, edges in rows:
        if area := parse_area(label, words(role), edges):
            areas[area.role] = area
        elif words(role) in AREA_ROLES and words(role) not in ROLES:
            raise TableError(f"{place}: {quoted(label)} is not a range. Write the {role} as in Sheet1!D8:CW105.")
        elif label and role:
            _add_role(mapping, f"{words(axis)}:" * (words(axis) in ROLES_ON) + label, role, place)
    return mapping, areas


def _add_role(mapping: dict[str, str], label: str, role: str, place: str) -> None:
    plain = next((known for known in ROLES if words(role).rstrip("s") == known.rstrip("s")), None)
    if plain is None:
        raise TableError(f"{place}: {quoted(role)} is not a role. Give {quoted(label)} one of {', '.join(ROLES)}.")
    axis, _, rest = label.partition(":")
    key = f"{axis}:{loose(rest)}" if axis in ROLES_ON and rest else loose(label)
    if mapping.setdefault(key, plain) != plain:
        raise TableError(
            f"{place}: {quoted(label)} already has the role {mapping[key]}. Give it only one, or tell a row from a "
            f"column with the same label by writing row: or column: before it."
        )
