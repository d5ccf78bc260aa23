"""Tables that the user has pointed at, as ranges of a sheet."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np
from openpyxl.utils import range_boundaries

from ccge.common.errors import TableError
from ccge.reading.blocks.grid import Grid, read_grid
from ccge.reading.blocks.headers import Layout
from ccge.reading.blocks.regions import WORDS, Page
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Sheet, column_letters
from ccge.tables.labels import quoted
from ccge.tables.provenance import Area

AREA_ROLES = ("flows", "final uses", "value added", "supply")
_RANGE = re.compile(r"(?:(.*)!)?\s*\$?([A-Z]{1,3})\$?([1-9]\d{0,6})\s*:\s*\$?([A-Z]{1,3})\$?([1-9]\d{0,6})", re.I)
_LABEL_COLUMNS = 4
Box = tuple[int, int, int, int]
"""The first and last row, and the first and last column, counted from 0."""


def parse_area(text: str, role: str, edges: str = "") -> Area | None:
    """From a range as a spreadsheet writes it: D8:CW105, or 'Table 2'!D8:CW105."""
    if role not in AREA_ROLES or not (found := _RANGE.fullmatch(text.strip())):
        return None
    cells = f"{found[2]}{found[3]}:{found[4]}{found[5]}".upper()
    return Area(role=role, sheet=(found[1] or "").strip("' "), cells=cells, edges=edges)


def area_of(role: str, sheet: str, grid: Grid, rows: Sequence[int], columns: Sequence[int]) -> Area | None:
    """The range that some of a table's lines span, with the labels of its edges."""
    sides = [grid.rows[k] for k in rows], [grid.columns[k] for k in columns]
    if not all(sides) or any(side[0].axis != side[-1].axis for side in sides) or sides[0][0].axis == sides[1][0].axis:
        return None
    down, across = (sorted(side, key=lambda x: x.position) for side in sorted(sides, key=lambda s: s[0].axis != "row"))
    cells = ":".join(f"{column_letters(across[k].position)}{down[k].position}" for k in (0, -1))
    edges = (line.name or "".join(line.names[:1]) for line in (down[0], down[-1], across[0], across[-1]))
    return Area(role=role, sheet=sheet, cells=cells, edges=" | ".join(text[:40] for text in edges))


def marked_grid(sheet: Sheet, areas: Mapping[str, Area], budget: Budget) -> Grid:
    """The table around a marked body. Where its final uses or its value added are not marked, it runs to the end."""
    sheet = sheet.held(budget.limits)
    page = Page(list(sheet.rows()))
    boxes = {role: _located(sheet, page, area) for role, area in areas.items()}
    top, bottom, left, right = boxes.get("flows") or boxes["supply"]
    start, end = boxes.get("value added", (bottom, _last_row(page, bottom, left, right)))[:2]
    first, last = boxes.get("final uses", (0, 0, right, page.kinds.shape[1] - 1))[2:]
    body, columns = range(min(top, start), max(bottom, end) + 1), range(min(left, first), max(right, last) + 1)
    if not (layout := _framed(page, body, columns)):
        raise TableError(f"{sheet.name} has no labels above the marked cells, or to their left. Mark only the numbers.")
    grid = read_grid(sheet, layout, budget)
    inside = [k for k, line in enumerate(grid.rows) if top < line.position <= bottom + 1]
    beside = [k for k, line in enumerate(grid.columns) if left <= line.position <= right]
    beside = [k for k in beside if grid.columns[k].names or grid.numbers[:, k].any()]
    return replace(grid, marked=(inside, beside))


def _framed(page: Page, body: range, columns: range) -> Layout | None:
    """With the labels to the left, and the rows of text just above. A row that has only a label counts as zeros."""
    labels = [k for k in range(columns[0]) if page.kinds[body, k].any()][-_LABEL_COLUMNS:]
    above = [row for row in range(body[0]) if page.kinds[row].any()][-15:]
    above = list(takewhile(lambda row: not page.holds_data(row), reversed(above)))[::-1] or above[-1:]
    layout = page.region(above, list(body), labels, list(columns)) if labels else None
    rows = [row + 1 for row in body if page.kinds[row, [*labels, *columns]].any()]
    return layout and replace(layout, rows=rows)


def _last_row(page: Page, bottom: int, left: int, right: int) -> int:
    """The last before the header of another table."""
    texts = (page.kinds[bottom + 1 :, left : right + 1] == WORDS).mean(axis=1) > 0.5
    return bottom + int(np.argmax([*texts, True]))


def _located(sheet: Sheet, page: Page, area: Area) -> Box:
    """Where a range is now. In a later edition, an edge whose label has moved follows it."""
    left, top, right, bottom = (k - 1 for k in range_boundaries(area.cells))
    marked = [*sorted((top, bottom)), *sorted((left, right))]
    box = marked.copy()
    labels = [label.strip() for label in area.edges.split("|")]
    for edge, label in enumerate(labels * (len(labels) == 4)):
        shift = box[edge - 1] - marked[edge - 1] if edge % 2 else 0
        box[edge] = _nearest(page, edge < 2, box[edge] + shift, label)
        if box[edge] < 0:
            raise TableError(
                f"{sheet.name} has no {'row' if edge < 2 else 'column'} {quoted(label)}, where the {area.role} were "
                f"marked to {'end' if edge % 2 else 'begin'} ({area.cells}). Mark them again."
            )
    height, width = page.kinds.shape
    if box[0] >= height or box[2] >= width or box[0] > box[1] or box[2] > box[3]:
        raise TableError(f"{sheet.name} has nothing in {area.cells}, where the {area.role} are marked.")
    return box[0], min(box[1], height - 1), box[2], min(box[3], width - 1)


def _nearest(page: Page, is_row: bool, place: int, label: str) -> int:
    """The nearest row or column that has a label and is not itself one of labels, or -1."""
    kinds = page.kinds if is_row else page.kinds.T
    for k in sorted(range(len(kinds)), key=lambda k: abs(k - place)) if label else ():
        texts = page.across(k) if is_row else page.down(k, range(kinds.shape[1]))
        has_label = any(label in text if len(label) > 3 else label == text for text in texts)
        if has_label and 3 * (kinds[k] == WORDS).sum() < max(kinds.shape[1], 12):
            return k
    return -1 if label else place
