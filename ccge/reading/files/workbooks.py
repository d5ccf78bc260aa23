"""Workbooks. An .xlsx file is measured first: the library fills in every cell up to a sheet's farthest one."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import chain, repeat
from pathlib import PurePosixPath
from xml.parsers import expat

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from ccge.common.errors import TableError
from ccge.reading.files.archives import damaged, pieces
from ccge.reading.files.limits import Budget
from ccge.reading.files.old_excel import old_excel_sheets
from ccge.reading.files.sheet import UNCALCULATED, Row, Rows, as_cells, column_letters

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DIGITS = "0123456789"
_MOST_ERRORS = 100_000
_FAR_BELOW_ZERO = re.compile(rb'<c r="(\w+)" s="(\d+)"[^>]*><v>-(?:\d{12}|[\d.]+[eE]\+?[1-9]\d)')


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"[Content_Types].xml", "xl/workbook.xml", "content.xml"} & set(archive.namelist()))


def workbook_sheets(name: str, data: bytes, archive: zipfile.ZipFile | None, budget: Budget) -> dict[str, Rows]:
    """A workbook's sheets by title, each loaded when it is read. `archive` is the same bytes as a zip, if they are."""
    members = set(archive.namelist()) if archive else set()
    survey = _Survey()
    if archive and not members & {"xl/workbook.bin", "content.xml"}:
        _measure(name, archive, budget, survey)
    elif not archive and (sheets := old_excel_sheets(name, data, budget)) is not None:
        return sheets
    elif not budget.limits.any_workbook:
        raise TableError(f"{name} is an .xlsb or .ods workbook. Save it as .xlsx.") if archive else _unopened(name)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        raise _unopened(name) from None

    load = lru_cache(maxsize=1)(book.get_sheet_by_name)

    def rows(title: str) -> Iterator[Row]:
        with _guarded(name, title):
            cells, errors = load(title), survey.errors_in(title)
            # The library keeps the empty rows above the cells, but not the empty columns beside them.
            margin: Row = [""] * (cells.start[1] if cells.start else 0)
            filled = chain(cells.iter_rows() if cells.start else (), repeat([]))
            for number in range(1, max([cells.end[0] + 1 if cells.end else 0, *errors]) + 1):
                row = margin + as_cells(next(filled))
                for column, text in errors.get(number, {}).items():  # The library gives them as empty, which means 0.
                    row += [""] * (column - len(row))
                    row[column - 1] = text
                yield row

    titles = [entry.name for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
    return {title: partial(rows, title) for title in titles}


@contextmanager
def _guarded(name: str, title: str) -> Iterator[None]:
    """The library overflows on a date or a time that is out of range, or panics, which is no Exception."""
    try:
        yield
    except CalamineError:
        raise damaged(name) from None
    except BaseException as error:
        if not isinstance(error, OverflowError | ValueError) and type(error).__name__ != "PanicException":
            raise
        raise _not_a_date(f"{name} (sheet {title}): a cell") from None


def _not_a_date(cell: str) -> TableError:
    return TableError(f"{cell} is formatted as a date or a time, but holds an amount. Set its format to General.")


def _unopened(name: str) -> TableError:
    return TableError(f"{name} can't be opened as a workbook: it is damaged or has a password. Save it as .xlsx.")


@dataclass
class _Survey:
    """What the parts of a workbook hold between them. `links` leads from a sheet's title to an id, then to a part."""

    lengths: list[int] = field(default_factory=list)
    uses: Counter[str] = field(default_factory=Counter)
    links: dict[tuple[str, str], str] = field(default_factory=dict)
    errors: dict[tuple[str, int, int], str] = field(default_factory=dict)
    zeros: list[tuple[str, int, int]] = field(default_factory=list)
    calculated: bool = False
    to_calculate: bool = False
    far: list[tuple[bytes, bytes]] = field(default_factory=list)
    styles: list[str] = field(default_factory=list)
    formats: dict[str, str] = field(default_factory=lambda: {str(k): code for k, code in BUILTIN_FORMATS.items()})

    def errors_in(self, title: str) -> dict[int, dict[int, str]]:
        """By row and column, a sheet's cells that show an error such as #DIV/0!, or whose formula has no value."""
        target = PurePosixPath(self.links.get(("id", self.links.get(("title", title), "")), "")).name
        found: dict[int, dict[int, str]] = {}
        for (part, row, column), text in self.errors.items():
            if part == target:
                found.setdefault(row, {})[column] = text
        return found


def _measure(name: str, archive: zipfile.ZipFile, budget: Budget, survey: _Survey) -> None:
    """Refuse a workbook that would take more memory than the limits allow, in one pass that keeps no cell."""
    for member in archive.infolist():
        part = _Part(name, PurePosixPath(member.filename).name, budget, survey)
        well_formed, has_cells, tail = True, False, b""
        for piece in pieces(name, archive, member, budget):
            has_cells, tail = has_cells or bool(re.search(rb"sheetData|[<:]sst\b", tail + piece)), piece[-10:]
            survey.far += _FAR_BELOW_ZERO.findall(piece) if has_cells else []
            try:
                if well_formed:
                    part.parser.Parse(piece)
            except (expat.ExpatError, ValueError, LookupError):
                well_formed = False  # A picture, or the printer's settings.
        if has_cells and not well_formed:
            raise damaged(name)
    if survey.to_calculate and not survey.calculated:  # Some programs store 0 for every formula.
        survey.errors |= dict.fromkeys(survey.zeros, UNCALCULATED)
    for place, style in survey.far:  # The library would panic, and print as much.
        if is_date_format(survey.formats.get("".join(survey.styles[int(style) : int(style) + 1]))):
            raise _not_a_date(f"{name}, cell {place.decode()}")
    # A text is stored once, however many cells show it, but is copied into each when the sheet is loaded.
    lengths, uses = survey.lengths, survey.uses
    copied = sum(lengths[int(k)] * count for k, count in uses.items() if k.isdecimal() and int(k) < len(lengths))
    if copied > budget.limits.file_bytes:
        raise TableError(f"{name} holds far more text than tables need. Copy only the tables to a new workbook.")


class _Part:
    """Follows one XML part of a workbook: how far its values reach, and which shared texts it holds or uses."""

    def __init__(self, name: str, part: str, budget: Budget, survey: _Survey) -> None:
        self.name, self.part, self.limits, self.survey = name, part, budget.limits, survey
        self.row = self.column = self.height = self.width = self.elements = 0
        self.kind = ""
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
            self._cell(attributes)
        elif tag in ("v", "is"):
            if self.row > self.height or self.column > self.width:
                self._reach()
        elif tag == "f" and self.kind not in ("e", "str", "inlineStr"):
            self._note(UNCALCULATED)
            self.parser.EndElementHandler = self._end_formula
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "si":
            self.survey.lengths.append(0)
            self.parser.CharacterDataHandler = self._hold_text
        else:
            self._describe(tag, attributes)

    def _describe(self, tag: str, attributes: dict[str, str]) -> None:
        """The parts that say what the sheets are called, and how cells are formatted."""
        if tag == "cellXfs":
            self.survey.styles.clear()
        elif tag == "xf":
            self.survey.styles.append(attributes.get("numFmtId", ""))
        elif tag == "calcPr":
            self.survey.to_calculate = attributes.get("fullCalcOnLoad") == "1"
        elif tag == "numFmt":
            self.survey.formats.setdefault(attributes.get("numFmtId", ""), attributes.get("formatCode", ""))
        elif tag == "sheet":
            ids = (value for key, value in attributes.items() if key.endswith(":id"))
            self.survey.links["title", attributes.get("name", "")] = next(ids, "")
        elif tag == "Relationship" and self.part == "workbook.xml.rels":
            self.survey.links["id", attributes.get("Id", "")] = attributes.get("Target", "")
        elif tag == "sst" and int(attributes.get("uniqueCount", 0)) > self.most:
            raise damaged(self.name)

    def _cell(self, attributes: dict[str, str]) -> None:
        self.kind = attributes.get("t", "")
        self.parser.CharacterDataHandler = self._use_text if self.kind == "s" else None
        if place := attributes.get("r"):
            letters = place.rstrip(_DIGITS)
            self.row, self.column = int(place[len(letters) :]), column_index_from_string(letters)
        else:
            self.column += 1
        if self.kind == "e":
            self._note("#ERROR")

    def _note(self, text: str) -> None:
        self._reach()
        self.survey.errors[self.part, self.row, self.column] = text
        if len(self.survey.errors) > _MOST_ERRORS:
            raise TableError(
                f"{self.name} has over {_MOST_ERRORS:,} cells that show errors, or formulas without values. "
                "Open it in a spreadsheet program, correct them, and save it."
            )

    def _end_formula(self, tag: str) -> None:
        """Any text that follows in the cell is its stored value."""
        self.parser.EndElementHandler, self.parser.CharacterDataHandler = None, self._hold_value

    def _hold_value(self, text: str) -> None:
        if text.strip() and self.survey.errors.pop(cell := (self.part, self.row, self.column), ""):
            self.survey.zeros += [cell] * (text == "0" and not self.survey.calculated)
            self.survey.calculated |= text != "0"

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
