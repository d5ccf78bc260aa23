"""The key figures as a table: the chosen case in large type, and under it the cases that it should be read beside."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge.analysis.headline import Headline
from layouts.components.widgets import attributes


def figure_table(case: str, figures: Sequence[Headline], beside: Any = None, rows: int = 1) -> Component:
    """`beside` holds further rows, from `figure_row`. They may come later than the rest, so this is no HTML table.

    Until then, room is kept for so many `rows`, so that the page doesn't jump.
    """
    corner = html.Div(html.Span("Case", className="unseen"), role="columnheader")
    header = html.Div([corner, *map(_header, figures)], role="row", className="names")
    values = [
        [
            html.Span(each.shown, id=each.key, className="value", **attributes(data_value=repr(each.value))),
            html.Small(each.meaning),
        ]
        for each in figures
    ]
    return html.Div(
        [header, figure_row(case, values, className="chosen"), beside],
        role="table",
        className="figure-table",
        style={"--figures": len(figures), "--rows": rows},
        **attributes(aria_label="Key figures"),
    )


def figure_row(case: Any, cells: Sequence[Any], **props: Any) -> Component:
    return html.Div(
        [html.Div(case, role="rowheader"), *(html.Div(cell, role="cell") for cell in cells)], role="row", **props
    )


def _header(figure: Headline) -> Component:
    """The explanation shows on hover, on a tap, and with the keyboard's focus."""
    about = f"about-{figure.key}"
    name = html.Span(figure.label, className="term", tabIndex=0, **attributes(aria_describedby=about))
    return html.Div([name, html.Span(figure.explanation, id=about, role="tooltip")], role="columnheader")
