"""Workbooks. An .xlsx file is measured first: the library fills in every cell up to a sheet's farthest one."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from functools import cache
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from ccge.errors import TableError
from ccge.tables.archives import damaged, pieces
from ccge.tables.limits import Budget
from ccge.tables.sheet import Row, Sheet, as_cells, column_letters

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DIGITS = "0123456789"


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"[Content_Types].xml", "xl/workbook.xml", "content.xml"} & set(archive.namelist()))


def workbook_sheets(name: str, data: bytes, archive: zipfile.ZipFile | None, budget: Budget) -> dict[str, Sheet]:
    """A workbook's sheets by title, each loaded when it is read. `archive` is the same bytes as a zip, if they are."""
    members = set(archive.namelist()) if archive else set()
    if archive and not members & {"xl/workbook.bin", "content.xml"}:
        _measure(name, archive, budget)
    elif not budget.limits.any_workbook:
        raise TableError(
            f"{name} is an .xls, .xlsb or .ods workbook, or has a password. Save it as .xlsx, without a password."
        )
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        raise TableError(
            f"{name} can't be opened as a workbook: it is damaged or has a password. Save it again as .xlsx."
        ) from None

    def sheet(title: str) -> Sheet:
        def rows() -> Iterator[Row]:
            try:
                cells = book.get_sheet_by_name(title)
            except CalamineError:
                raise damaged(name) from None
            if cells.start is not None:
                margin: Row = [""] * cells.start[1]  # iter_rows keeps the empty rows above, not the columns beside.
                yield from (margin + as_cells(row) for row in cells.iter_rows())

        return Sheet(f"{name} (sheet {title})", rows)

    return {entry.name: sheet(entry.name) for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet}


def _measure(name: str, archive: zipfile.ZipFile, budget: Budget) -> None:
    """Refuse a workbook that would take more memory than the limits allow, in one pass that keeps no cell."""
    lengths: list[int] = []
    uses: Counter[str] = Counter()
    for member in archive.infolist():
        part = _Part(name, budget, lengths, uses)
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

    def __init__(self, name: str, budget: Budget, lengths: list[int], uses: Counter[str]) -> None:
        self.name, self.limits, self.lengths, self.uses = name, budget.limits, lengths, uses
        self.row = self.column = self.height = self.width = self.elements = 0
        self.shared = False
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
            self.shared = attributes.get("t") == "s"
            self.parser.CharacterDataHandler = self._use_text if self.shared else None
            if place := attributes.get("r"):
                letters = place.rstrip(_DIGITS)
                self.row, self.column = int(place[len(letters) :]), _column_number(letters)
            else:
                self.column += 1
        elif tag in ("v", "is"):
            if self.row > self.height or self.column > self.width:
                self._reach()
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "si":
            self.lengths.append(0)
            self.parser.CharacterDataHandler = self._hold_text
        elif tag == "sst" and int(attributes.get("uniqueCount", 0)) > self.most:
            raise damaged(self.name)

    def _reach(self) -> None:
        self.height, self.width = max(self.height, self.row), max(self.width, self.column)
        if self.height * self.width > self.most:
            corner = f"{column_letters(self.width - 1)}{self.height}"
            raise self.limits.too_large(self.name, f"has a sheet that reaches as far as cell {corner}")

    def _hold_text(self, text: str) -> None:
        self.lengths[-1] += len(text)

    def _use_text(self, text: str) -> None:
        self.uses[text.strip()[:12]] += 1

    def _doctype(self, *declaration: object) -> None:
        raise ValueError("A sheet declares no document type.")
