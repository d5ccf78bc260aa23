"""The sheet itself, with the blocks that were found in colour. assets/sheet.js draws it, and takes the user's marks."""

import json
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from dash import html
from dash.development.base_component import Component

from ccge.reading.blocks.marks import parse_area
from ccge.reading.questions import mapping_file
from ccge.tables.provenance import Area
from layouts.charts.theme import BLUE, GREEN, ORANGE, PINK
from layouts.components import inputs
from layouts.components.widgets import attributes, hint, notice, panel
from layouts.pages.upload.form import answers
from layouts.pages.upload.preview import Preview
from layouts.view import View

BLOCKS = {
    "flows": ("Flows", BLUE, "What sectors buy from each other, or industries of each product."),
    "final uses": ("Final uses", ORANGE, "The columns beside the flows: households, exports and the like."),
    "value added": ("Value added", GREEN, "The rows under the flows: labor, surplus, taxes and imports."),
    "supply": ("Supply", PINK, "Only with a use table: who makes each product, in the supply table."),
}
_HOW = (
    "If the colours are wrong or missing, select the numbers of the flows, without their labels, and press Flows. "
    "That is often enough. Drag to select, or type a range into the box. By keyboard, the arrows move, Shift selects, "
    "Ctrl jumps, and F, U, V or S marks a block."
)


@dataclass(frozen=True)
class Shown:
    """One sheet's cells as text, the names of all the sheets, and why any of it is left out."""

    name: str
    names: tuple[str, ...]
    rows: list[list[str]]
    remark: str = ""


def areas(view: View, preview: Preview) -> dict[str, Area]:
    """By role: what the user marked, over what the reader found."""
    return {area.role: area for area in preview.reading.areas} | _marked(view)


def _marked(view: View) -> dict[str, Area]:
    return {role: area for text, role in answers(view, "mark").items() if (area := parse_area(text, role))}


def sheet(view: View, preview: Preview, shown: Shown, with_verdict: bool) -> Component:
    found, marked = areas(view, preview), _marked(view)
    # The first mark keeps the body that was found, so that one block can be corrected alone.
    kept = marked or {role: area for role, area in found.items() if role in ("flows", "supply")}
    drawn = {
        "name": shown.name,
        "rows": shown.rows,
        "blocks": [[area.cells, BLOCKS[role][1]] for role, area in found.items() if area.sheet == shown.name],
        "kept": {role: str(area) for role, area in kept.items() if role != "supply" or "flows" in kept},
    }
    choice = inputs.dropdown("Sheet", "shown", dict(zip(shown.names, shown.names, strict=True)), shown.name)
    return panel(
        "Where the table is",
        _verdict(preview) if with_verdict else None,
        html.Div([choice, *(_button(role, found.get(role), shown.name) for role in BLOCKS)], className="sheet-tools"),
        html.Div(
            className="sheet", **attributes(data_sheet=json.dumps(drawn, ensure_ascii=False, separators=(",", ":")))
        ),
        hint(f"{shown.remark} {_HOW}"),
        _keeping(preview, bool(marked)),
        wide=True,
    )


def _verdict(preview: Preview) -> Component:
    if preview.problem:
        return notice(preview.problem, "error")
    return html.P(
        f"It balances: {len(preview.names):,} sectors, read as {preview.reading.kind}.",
        className="balances",
        role="status",
    )


def _button(role: str, area: Area | None, sheet: str) -> Component:
    label, colour, help = BLOCKS[role]
    place = "Not marked" if area is None else area.cells if area.sheet == sheet else str(area)
    style: Any = {"borderLeftColor": colour}
    return html.Button(
        [html.B(label), html.Span(place)],
        title=help,
        className="button mark",
        style=style,
        **attributes(data_mark=role),
    )


def _keeping(preview: Preview, marked: bool) -> Component | None:
    reading = preview.reading
    parts: list[Any] = [inputs.patch_button("Clear the marks", {"mark": []}, className="button")] * marked
    if preview.years and (marked or any(each.by_user or each.reason for each in reading.labels)):
        text = quote("\ufeff" + mapping_file(reading.labels, reading.areas if marked else ()))
        link = html.A(
            "Download these choices",
            href=f"data:text/csv;charset=utf-8,{text}",
            download="mapping.csv",
            className="button",
        )
        parts += [link, hint("Upload that file with next year's tables, and they are read in the same way.")]
    return html.Div(parts, className="chips sheet-keeping") if parts else None
