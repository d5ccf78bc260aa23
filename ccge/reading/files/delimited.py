"""Text files: telling the encoding and the delimiter from the bytes."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from charset_normalizer import from_bytes

from ccge.common.errors import TableError
from ccge.reading.files.limits import Limits
from ccge.reading.files.sheet import Row, Sheet

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF8, "utf-8-sig", "UTF-8 with BOM"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
)
_DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar"}
_SPREADSHEET_ROWS, _SPREADSHEET_COLUMNS = 1_048_576, 16_384
_IN_A_CELL = re.compile(r"[\t;|]|,(?!\d)|[^\d],")
_CHUNK = 1 << 20
_JAPANESE_WORD = re.compile("(?<![a-zA-Z])[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]+(?![a-z])")
_NOT_WESTERN = re.compile("[\u00a1-\u00ff]{4}|[a-z][ŽŠŸƒˆ‡†‰‚„³¹¿¤¢£¥][a-z]|[a-z][ŽŸƒˆ]")
_SAVE_AS_UTF8 = 'Save it as "CSV UTF-8" or as an .xlsx workbook.'


def text_sheet(name: str, data: bytes, limits: Limits) -> Sheet:
    """Read delimited text."""
    codec, encoding = _encoding(name, data)

    def lines() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(data), codec, newline="")

    if max(data.count(b"\n"), data.count(b"\r")) > _SPREADSHEET_ROWS:
        raise limits.too_large(name, f"has more than {_SPREADSHEET_ROWS:,} rows")
    delimiter = _delimiter([line[:2000] for line in islice(filter(str.strip, lines()), 60)])
    if data.count(delimiter.encode()) > limits.sheet_cells:
        raise limits.too_large(name, f"has more than {limits.sheet_cells:,} cells")
    odd_quotes = data.count(b'"') % 2 == 1

    def rows() -> Iterator[Row]:
        reader, start = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True), 1
        try:
            for row in reader:
                if odd_quotes and reader.line_num > start:
                    raise csv.Error
                if len(row) > max(_SPREADSHEET_COLUMNS, limits.lines):
                    raise limits.too_large(name, f"has {len(row):,} columns")
                yield list(row)
                start = reader.line_num + 1
        except csv.Error:
            fault = "a quotation mark is never closed, or a cell is far too long"
            raise TableError(f"{name}, row {start}: {fault}. Correct that row.") from None

    return Sheet(name, rows, encoding, _DELIMITERS[delimiter])


def _encoding(name: str, data: bytes) -> tuple[str, str]:
    """Python's name for the encoding, and a person's."""
    for mark, codec, encoding in _MARKS:
        if data.startswith(mark):
            if not _decodes(data, codec):
                raise TableError(f"{name} is marked as {encoding} but is damaged or cut short. {_SAVE_AS_UTF8}")
            return codec, encoding
    head = data[:4096]
    if b"\0" in head:
        even, odd = head[::2].count(0), head[1::2].count(0)
        codec = "utf-16-le" if odd > even else "utf-16-be"
        if abs(odd - even) > len(head) / 8 and _decodes(data, codec):
            return codec, "UTF-16"
        raise TableError(f"{name} is not a table: it is neither text nor a workbook. {_SAVE_AS_UTF8}")
    return ("utf-8", "UTF-8") if _decodes(data, "utf-8") else _code_page(name, data)


def _code_page(name: str, data: bytes) -> tuple[str, str]:
    """Shift-JIS or Windows-1252, whichever spells words. Most bytes are valid in both, so decoding proves little."""
    fragments = re.finditer(rb"[a-z]?[\x80-\xff][^\r\n,;\t]{0,200}", data)
    sample = b"\n".join(fragment[0] for fragment in islice(fragments, 2000))
    as_utf8 = sample.decode("utf-8", "replace")
    if sum(not char.isascii() for char in as_utf8) > 2 * as_utf8.count("\ufffd"):
        raise TableError(f"{name}, row {_first_bad_row(data)}: a character is damaged. Type it again. {_SAVE_AS_UTF8}")
    western = _decodes(data, "cp1252")
    if _decodes(data, "cp932"):
        text = sample.decode("cp932", "ignore")
        # Other alphabets decode to rare kanji, whose first byte is past 0x98.
        in_words = sum(char.encode("cp932") < b"\x99" for word in _JAPANESE_WORD.findall(text) for char in word)
        only_signs = not re.search("[^\x00-\x7f\u2000-\u3000\uff0d]", text)
        if 2 * in_words > sum(not char.isascii() for char in text) or (only_signs and not western):
            return "cp932", "Shift-JIS"
    if western and not _NOT_WESTERN.search(sample.decode("cp1252")):
        return "cp1252", "Windows-1252"
    guess = from_bytes(sample).best()
    raise TableError(
        f"{name}, row {_first_bad_row(data)}: the text's encoding is not UTF-8, UTF-16, Windows-1252 or Shift-JIS"
        f"{f' (it may be {guess.encoding})' if guess else ''}. {_SAVE_AS_UTF8}"
    )


def _first_bad_row(data: bytes) -> int:
    return next(number for number, line in enumerate(io.BytesIO(data), start=1) if not _decodes(line, "utf-8"))


def _decodes(data: bytes, codec: str) -> bool:
    decoder = codecs.getincrementaldecoder(codec)()
    try:
        for start in range(0, len(data), _CHUNK):
            decoder.decode(data[start : start + _CHUNK])
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _delimiter(lines: list[str]) -> str:
    """The one that Excel's "sep=" line names, or else the one that leaves most cells free of the others."""
    declared = re.match(r'"?sep=(.)', lines[0]) if lines else None
    if declared and declared[1] in _DELIMITERS:
        return declared[1]
    unquoted = [re.sub(r'"[^"]*"', "x", line.strip("\r\n")) for line in lines]

    def whole_cells(delimiter: str) -> int:
        rows = [line.split(delimiter) for line in unquoted if delimiter in line]
        whole = [[not _IN_A_CELL.search(cell) for cell in row] for row in rows]
        return sum(sum(row) for row in whole if row[0])

    present = [delimiter for delimiter in _DELIMITERS if any(delimiter in line for line in unquoted)]
    return present[0] if len(present) == 1 else max(_DELIMITERS, key=whole_cells)
