"""Workbooks. An .xlsx file is measured first: the library fills in every cell up to a sheet's farthest one."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import PurePosixPath
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from ccge.common.errors import TableError
from ccge.reading.files.archives import damaged, pieces
from ccge.reading.files.limits import Budget
from ccge.reading.files.old_excel import old_excel_sheets
from ccge.reading.files.sheet import Row, Sheet, as_cells, column_letters

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DIGITS = "0123456789"
_MOST_ERRORS = 100_000


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"[Content_Types].xml", "xl/workbook.xml", "content.xml"} & set(archive.namelist()))


def workbook_sheets(name: str, data: bytes, archive: zipfile.ZipFile | None, budget: Budget) -> dict[str, Sheet]:
    """A workbook's sheets by title, each loaded when it is read. `archive` is the same bytes as a zip, if they are."""
    members = set(archive.namelist()) if archive else set()
    survey = _Survey()
    if archive and not members & {"xl/workbook.bin", "content.xml"}:
        _measure(name, archive, budget, survey)
    elif not archive and (sheets := old_excel_sheets(name, data, budget)) is not None:
        return sheets
    elif not archive and not budget.limits.any_workbook:
        raise _unopened(name)
    elif not budget.limits.any_workbook:
        raise TableError(f"{name} is an .xlsb or .ods workbook. Save it as .xlsx.")
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        raise _unopened(name) from None

    load = lru_cache(maxsize=1)(book.get_sheet_by_name)

    def sheet(title: str) -> Sheet:
        def rows() -> Iterator[Row]:
            try:
                cells = load(title)
            except CalamineError:
                raise damaged(name) from None
            errors = survey.errors_in(title)
            if cells.start is not None:
                margin: Row = [""] * cells.start[1]  # iter_rows keeps the empty rows above, not the columns beside.
                for number, values in enumerate(cells.iter_rows(), start=1):
                    row = margin + as_cells(values)
                    for column in errors.get(number, ()):  # The library gives them as empty cells, which mean 0.
                        row[column - 1 : column] = ["#ERROR"]
                    yield row

        return Sheet(f"{name} (sheet {title})", rows)

    return {entry.name: sheet(entry.name) for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet}


def _unopened(name: str) -> TableError:
    return TableError(f"{name} can't be opened as a workbook: it is damaged or has a password. Save it as .xlsx.")


@dataclass
class _Survey:
    """What the parts of a workbook hold between them. `links` leads from a sheet's title to an id, then to a part."""

    lengths: list[int] = field(default_factory=list)
    uses: Counter[str] = field(default_factory=Counter)
    links: dict[tuple[str, str], str] = field(default_factory=dict)
    errors: list[tuple[str, int, int]] = field(default_factory=list)

    def errors_in(self, title: str) -> dict[int, list[int]]:
        """The columns, by row, of a sheet's cells that show an error such as #DIV/0!."""
        target = PurePosixPath(self.links.get(("id", self.links.get(("title", title), "")), "")).name
        found: dict[int, list[int]] = {}
        for part, row, column in self.errors:
            if part == target:
                found.setdefault(row, []).append(column)
        return found


def _measure(name: str, archive: zipfile.ZipFile, budget: Budget, survey: _Survey) -> None:
    """Refuse a workbook that would take more memory than the limits allow, in one pass that keeps no cell."""
    for member in archive.infolist():
        part = _Part(name, PurePosixPath(member.filename).name, budget, survey)
        well_formed, has_cells, tail = True, False, b""
        for piece in pieces(name, archive, member, budget):
            has_cells, tail = has_cells or bool(re.search(rb"sheetData|[<:]sst\b", tail + piece)), piece[-10:]
            try:
                if well_formed:
                    part.parser.Parse(piece)
            except (expat.ExpatError, ValueError, LookupError):
                well_formed = False  # A picture, or the printer's settings.
        if has_cells and not well_formed:
            raise damaged(name)
    # A text is stored once, however many cells show it, but is copied into each when the sheet is loaded.
    lengths, uses = survey.lengths, survey.uses
    copied = sum(lengths[int(k)] * count for k, count in uses.items() if k.isdecimal() and int(k) < len(lengths))
    if copied > budget.limits.file_bytes:
        raise TableError(f"{name} holds far more text than tables need. Copy only the tables to a new workbook.")


@cache
def _column_number(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


class _Part:
    """Follows one XML part of a workbook: how far its values reach, and which shared texts it holds or uses."""

    def __init__(self, name: str, part: str, budget: Budget, survey: _Survey) -> None:
        self.name, self.part, self.limits, self.survey = name, part, budget.limits, survey
        self.row = self.column = self.height = self.width = self.elements = 0
        self.most = self.limits.sheet_cells
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.StartDoctypeDeclHandler = self._doctype

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.elements += 1
        if self.elements > 2 * self.most:
            raise self.limits.too_large(self.name, f"has a sheet of more than {self.most:,} cells")
        if tag == "c":
            kind = attributes.get("t")
            self.parser.CharacterDataHandler = self._use_text if kind == "s" else None
            if place := attributes.get("r"):
                letters = place.rstrip(_DIGITS)
                self.row, self.column = int(place[len(letters) :]), _column_number(letters)
            else:
                self.column += 1
            if kind == "e":
                self._note_error()
        elif tag in ("v", "is"):
            if self.row > self.height or self.column > self.width:
                self._reach()
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "si":
            self.survey.lengths.append(0)
            self.parser.CharacterDataHandler = self._hold_text
        elif tag == "sheet":
            ids = (value for key, value in attributes.items() if key.endswith(":id"))
            self.survey.links["title", attributes.get("name", "")] = next(ids, "")
        elif tag == "Relationship" and self.part == "workbook.xml.rels":
            self.survey.links["id", attributes.get("Id", "")] = attributes.get("Target", "")
        elif tag == "sst" and int(attributes.get("uniqueCount", 0)) > self.most:
            raise damaged(self.name)

    def _note_error(self) -> None:
        self.survey.errors.append((self.part, self.row, self.column))
        if len(self.survey.errors) > _MOST_ERRORS:
            raise TableError(f"{self.name} has over {_MOST_ERRORS:,} cells that show errors. Correct or clear them.")

    def _reach(self) -> None:
        self.height, self.width = max(self.height, self.row), max(self.width, self.column)
        if self.height * self.width > self.most:
            corner = f"{column_letters(self.width - 1)}{self.height}"
            raise self.limits.too_large(self.name, f"has a sheet that reaches as far as cell {corner}")

    def _hold_text(self, text: str) -> None:
        self.survey.lengths[-1] += len(text)

    def _use_text(self, text: str) -> None:
        self.survey.uses[text.strip()[:12]] += 1

    def _doctype(self, *declaration: object) -> None:
        raise ValueError("A sheet declares no document type.")
