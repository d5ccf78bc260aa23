"""Finding a table's header and its column of labels, whatever stands above and beside them."""

from collections.abc import Collection
from dataclasses import dataclass

from ccge.common.errors import TableError
from ccge.reading.blocks.numbers import is_text
from ccge.reading.files.limits import Limits
from ccge.reading.files.sheet import Sheet, cell_at
from ccge.reading.vocabulary.roles import CODE_HEADINGS, is_total, usual_role
from ccge.reading.vocabulary.titles import money_of
from ccge.tables.labels import is_note, loose, text_of, words

_TOP_ROWS, _SIDE_COLUMNS = 40, 8


@dataclass(frozen=True)
class Edges:
    """A sheet's first rows, by number, and its possible label columns, by position and then by row number."""

    top: dict[int, list[str]]
    side: dict[int, dict[int, str]]
    width: int
    cut_short: bool = False

    def below(self, row: int, column: int) -> list[str]:
        return [label for number, label in self.side[column].items() if number > row and label]


@dataclass(frozen=True)
class Layout:
    """Where one table is on its sheet.

    headers: the row of codes, then any of names, by number. labels: the column of codes, then any of names.
    paired: whether the header's codes were found by their being the rows' too. titles: the text around it.
    part, year, place: what tells it from the sheet's other tables, in words, by year and by country.
    """

    headers: dict[int, list[str]]
    labels: list[int]
    columns: list[int]
    rows: list[int]
    paired: bool = True
    titles: tuple[str, ...] = ()
    part: str = ""
    year: str = ""
    place: str = ""


def survey(sheet: Sheet, limits: Limits, whole: bool = True) -> Edges:
    """Read a sheet's edges, and refuse it if too large. Unless the `whole` is needed, a long one is cut."""
    top: dict[int, list[str]] = {}
    side: dict[int, dict[int, str]] = {column: {} for column in range(_SIDE_COLUMNS)}
    width = 0
    for count, (number, row) in enumerate(sheet.filled_rows(), start=1):
        if len(row) > width:
            width = max(width, 1 + max(k for k, cell in enumerate(row) if not isinstance(cell, str) or cell.strip()))
        if count > limits.lines >= width and not whole:
            return Edges(top, side, width, cut_short=True)
        if max(count, width) > limits.lines:
            raise limits.too_large(sheet.name, f"has more than {limits.lines:,} rows or columns")
        if count <= _TOP_ROWS:
            top[number] = [text_of(cell) for cell in row[:width]]
            for k in _label_columns(top[number]):
                side.setdefault(k, {n: "".join(cells[k : k + 1]) for n, cells in top.items()})
        for column, labels in side.items():
            labels[number] = text_of(cell_at(row, column))
    if not top:
        raise TableError(f"{sheet.name} is empty. Fill it in, or remove it.")
    return Edges(top, side, width)


def _label_columns(row: list[str]) -> list[int]:
    """Wherever they stand: those headed "code", and the last if it has the only text in a row of numbers."""
    headed = [k for k, cell in enumerate(row) if not cell[:1].isdigit() and words(cell) in CODE_HEADINGS]
    is_last = len(row) > _SIDE_COLUMNS and is_text(row[-1]) and not any(map(is_text, (*row[:3], row[-3])))
    return headed[:2] + [len(row) - 1] * is_last


def find_square(edges: Edges, listed: Collection[str]) -> Layout | None:
    """The layout of a table that has the same codes across and down. Codes are preferred to names."""
    known, found = {loose(code) for code in listed}, _shared_codes(edges)
    most = max((len(codes) for _, _, codes in found), default=0)
    if not most or 4 * most < min(edges.width, len(edges.side[0])) - 30:
        return None

    def preference(candidate: tuple[int, int, set[str]]) -> tuple[int, bool, int]:
        codes = candidate[2]
        return len(codes & known), sum(map(len, codes)) <= 8 * len(codes) and all(map(str.isascii, codes)), len(codes)

    number, column, codes = max((each for each in found if len(each[2]) >= 0.8 * most), key=preference)
    return lay_out(edges, number, column, codes)


def _shared_codes(edges: Edges) -> list[tuple[int, int, set[str]]]:
    """Each top row that has labels which stand further down a column too, with that column and those labels."""
    keys = {k: {number: loose(label) for number, label in labels.items() if label} for k, labels in edges.side.items()}
    found: list[tuple[int, int, set[str]]] = []
    for number, row in edges.top.items():
        if found and len(found[-1][2]) > 1 and number > found[0][0] + 8:
            break
        across = [loose(cell) for cell in row]
        shared = {k: {key for n, key in down.items() if n > number}.intersection(across) for k, down in keys.items()}
        if any(shared.values()):
            column = _best_column(edges, number, shared)
            found.append((number, column, {key for key in shared[column] if key[1:].isdigit() or not is_total([key])}))
            if len(found[-1][2]) > 1:  # Below a header, numbers that a row and a column share are no codes.
                keys = {k: down for k, down in keys.items() if k <= column or _may_hold_labels(edges, number, k)}
    return found


def _best_column(edges: Edges, number: int, shared: dict[int, set[str]]) -> int:
    most = max(map(len, shared.values()))
    ties = [k for k in shared if len(shared[k]) == most]
    return max(ties, key=lambda k: len(ties) > 1 and any(usual_role([x], "row") for x in edges.below(number, k)))


def no_header(name: str) -> TableError:
    return TableError(f"{name}: no header was found that has the same sector codes as the rows, and no block balances.")


def _may_hold_labels(edges: Edges, number: int, column: int) -> bool:
    heading = words("".join(edges.top[number][column : column + 1]))
    return not heading or heading in CODE_HEADINGS or _mostly_text(edges.below(number, column))


def _mostly_text(cells: list[str]) -> bool:
    return 2 * sum(map(is_text, cells[:_TOP_ROWS])) > len(cells[:_TOP_ROWS])


def lay_out(edges: Edges, number: int, column: int, headings: Collection[str]) -> Layout:
    """Complete a layout from its header's row and its codes' column. `headings` head numbers, spelled by `loose`."""
    header = edges.top[number]
    if column == 0 and loose(header[0]) in headings and len(header) < edges.width:
        header = ["", *header]  # R writes no cell above the row names.
    header = header + [""] * (edges.width - len(header))

    def holds_labels(k: int) -> bool:
        if loose(header[k]) in headings or usual_role([header[k]], "column"):
            return False
        return (k < column < _SIDE_COLUMNS) or _mostly_text(edges.below(number, k))

    labels = [column, *(k for k in edges.side if k != column and k < edges.width and holds_labels(k))]
    columns = [k for k in range(edges.width) if k not in labels]

    def holds_names(row: list[str]) -> bool:
        cells = [row[k] for k in columns if k < len(row) and row[k]]
        if len(cells) == 2 and any(money_of(cells)):  # A title, and the unit at the far end.
            return False
        return len(cells) > 1 and all(map(is_text, cells)) and loose("".join(row[column : column + 1])) not in headings

    beside = [n for n in (number + 1, number - 1, number - 2) if n in edges.top and holds_names(edges.top[n])]
    headers = {number: header} | {n: edges.top[n] + [""] * edges.width for n in beside}
    rows = [n for n, label in edges.side[column].items() if n > number and n not in beside and not is_note(label)]
    return Layout(headers, labels, columns, rows)
