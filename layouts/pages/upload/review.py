"""An upload as it was understood: its files, its balance and its repair, around the questions."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge.common.text import percent
from ccge.reading.accounts.balance import TOLERANCE
from layouts.components.repair import repair_report
from layouts.components.widgets import heading, hint, notice, panel, table
from layouts.pages.upload import form
from layouts.pages.upload.preview import Preview
from layouts.view import View

MOST_TOTALS = 20


def review(view: View, preview: Preview, estimated: bool) -> tuple[list[Any], list[Any]]:
    """What goes above the cards, and the cards."""
    if preview.unmapped:
        top = [heading("Some rows and columns need a role"), notice("Choose a role for each blank one below.")]
    elif preview.factor_prices:
        top = [heading("The wage and the price of capital are missing"), notice("Type them below.")]
    elif preview.problem:
        top = [heading("These tables can't be estimated yet"), notice(preview.problem, "error")]
    else:
        lead = f"{len(preview.names):,} sectors, with tables for {', '.join(preview.years)}."
        top = [heading(preview.about.title, lead)]
    cards = [
        form.estimation(view, preview, estimated),
        form.factor_prices(view, preview),
        _balance(preview),
        form.roles(view, preview),
        _files(preview),
        repair_report(preview.repair, preview.names) if preview.repair else None,
    ]
    return top, cards


def _balance(preview: Preview) -> Component | None:
    rows = [
        (each.year, percent(gap), preview.names.get(each.sector, each.sector) if gap else "All sectors balance")
        for each in preview.reading.balance
        for gap in [round(each.worst_gap, 9)]
    ]
    rule = f"A sector's row and column must agree within {percent(TOLERANCE, 1)} of its output, rounding apart."
    header = ("Year", "Largest gap", "In")
    return panel("Balance check", hint(rule), table("Balance", header, rows, numeric=False)) if rows else None


def _files(preview: Preview) -> Component | None:
    reading = preview.reading
    if not reading.files:
        return None
    rows = [
        (each.name, each.taken_as, ", ".join(filter(None, (each.encoding, each.delimiter, each.number_format))))
        for each in reading.files
    ]
    totals = dict.fromkeys(f"Left out the {each.axis} {each.label}: {each.reason}." for each in reading.totals)
    notes = [html.Li(note) for note in [*reading.notes, *list(totals)[:MOST_TOTALS]]]
    files = table("Files", ("File", "Taken as", "Read as"), rows, numeric=False)
    return panel("What was understood", files, html.Ul(notes) if notes else None)
