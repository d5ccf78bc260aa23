"""How far each technology misses the two tables."""

from collections.abc import Mapping

import pandas as pd
from dash.development.base_component import Component

from ccge import CcgeError
from ccge.analysis.history import Miss
from ccge.common.errors import verdict
from ccge.common.text import number
from layouts.charts.bars import bars
from layouts.charts.chart import Chart
from layouts.charts.theme import TECHNOLOGY_COLOURS
from layouts.components.card import card
from layouts.components.widgets import columns, hint, panel, table, technology_label
from layouts.view import View

Result = Miss | CcgeError


def restoration(view: View, misses: Mapping[str, tuple[Result, Result]]) -> Component:
    """`misses` has each technology's error at the first period and at the base."""
    first, base = view.parameters.periods[0], view.parameters.periods[-1]
    labels = [technology_label(name, view.scenario.sigma) for name in misses]
    results = [ends[0] for ends in misses.values()]
    values = [each.misallocated_percent if isinstance(each, Miss) else None for each in results]
    shown = [f"{each.misallocated_percent:.2f}%" if isinstance(each, Miss) else verdict(each) for each in results]
    axis, colours = "Costs put on the wrong input, %", [TECHNOLOGY_COLOURS[name] for name in misses]
    chart = Chart(
        "restoration",
        f"How far each technology misses {first}",
        "The paper's CES is built to fit this year exactly. The Evidence page shows how each does in other years.",
        bars(labels, [value or 0 for value in values], shown, axis, colours),
        pd.DataFrame({"Technology": labels, axis: values}),
        wide=True,
        fluid=True,
    )
    header = [
        "Technology",
        *(f"{what} in {period}" for period in (first, base) for what in ("A price", "A cost share")),
    ]
    rows = [[label, *_cells(ends[0]), *_cells(ends[1])] for label, ends in zip(labels, misses.values(), strict=True)]
    how = (
        "A price's error is a fraction of that price, and a cost share's is a fraction of the sector's costs. A figure "
        "such as 1e-15 is the computer's rounding, and means an exact match."
    )
    title = "The largest error in each year"
    return columns(card(view, chart), panel(title, hint(how), table(title, header, rows), wide=True))


def _cells(miss: Result) -> list[str]:
    return [number(miss.price, 2), number(miss.share, 2)] if isinstance(miss, Miss) else [verdict(miss)] * 2
