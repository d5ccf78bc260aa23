"""An upload as it was understood: its files, its balance and its repair, around the questions."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from ccge.common.text import Money, percent
from ccge.tables.data import TOLERANCE, UNDATED
from ccge.tables.summary import amount, checks_of, files_of, titled
from layouts.components.repair import repair_report
from layouts.components.widgets import heading, hint, notice, panel, table
from layouts.pages.upload import form
from layouts.pages.upload.preview import Preview
from layouts.pages.upload.sheet import Shown, sheet
from layouts.view import View

MOST_TOTALS, MOST_YEARS = 40, 6


def review(view: View, preview: Preview, shown: Shown, estimated: bool) -> tuple[list[Any], list[Any]]:
    """What goes above the cards, and the cards. The sheet comes first where it may be needed, and stays there."""
    pointing = bool(shown.rows and view.form.get("mark"))
    top: list[Any]
    if preview.factor_prices:
        top = [heading("The wage and the price of capital are missing"), notice("Type them below.")]
    elif preview.choices and not preview.years:
        top = [heading("Which table holds the flows?"), notice(preview.problem)]
    elif preview.problem:
        pointing = bool(shown.name) and not preview.years
        top = [heading("These tables can't be estimated yet"), None if pointing else notice(preview.problem, "error")]
    else:
        is_titled = "title" in preview.about.model_fields_set
        top = [heading(preview.about.title if is_titled else "Your tables were read", _lead(preview))]
    warnings = [notice(doubt.message, "warning") for doubt in preview.doubts if doubt.kind != "guessed-roles"]
    where = sheet(view, preview, shown, pointing) if shown.name else None
    cards = [
        where if pointing else None,
        form.guesses(preview),
        form.estimation(view, preview, estimated),
        form.factor_prices(view, preview),
        _balance(preview),
        None if pointing else where,
        form.economy(view, preview),
        form.roles(view, preview),
        _files(preview),
        repair_report(preview.repair, preview.names) if preview.repair else None,
    ]
    return [*filter(None, top), *warnings], cards


def _lead(preview: Preview) -> str:
    years, base = preview.years, preview.periods[-1]
    span = ", ".join(years) if len(years) <= MOST_YEARS else f"{len(years)} years from {years[0]} to {years[-1]}"
    gdp = Money.of(preview.about)(preview.gdp) + (f" in {base}" if len(years) > 1 else "")
    dated = "" if years == (UNDATED,) else f"Tables for {span}: "
    return f"{dated}{len(preview.names):,} sectors, and a GDP of {gdp}. Recognised as {preview.reading.kind}."


def _balance(preview: Preview) -> Component | None:
    """Of many years, only those that are used."""
    reading, base = preview.reading, (preview.periods or preview.years or ("",))[-1]
    used = {year for period in preview.periods for year in period.split("+")}
    rows = [
        (each.year, percent(gap), preview.names.get(each.sector, each.sector) if gap else "All sectors balance")
        if gap <= TOLERANCE
        else (each.year, "Negligible for the economy", preview.names.get(each.sector, each.sector))
        for each in reading.balance
        if len(reading.balance) <= MOST_YEARS or each.year in used
        for gap in [round(each.worst_gap, 9)]
    ]
    if not rows:
        return None
    rule = (
        f"A sector's sales and costs must agree to within {percent(TOLERANCE, 1)} of its output, apart from rounding."
    )
    totals = [(each.what.capitalize(), amount(each.read), amount(each.stated)) for each in checks_of(reading, base)]
    return panel(
        "Balance check",
        table("The file's own totals", (f"Total, {Money.of(preview.about).unit}", "As read", "In the file"), totals)
        if totals
        else None,
        hint(rule),
        table("Balance", ("Year", "Largest gap", "Sector"), rows, numeric=False),
    )


def _files(preview: Preview) -> Component | None:
    reading = preview.reading
    if not reading.files:
        return None
    rows = [
        (each.name, each.taken_as, ", ".join(filter(None, (each.encoding, each.delimiter, each.number_format))))
        for each in files_of(reading, "+".join(preview.periods))
    ]
    totals = {f"The {each.axis} {titled(each.label, each.name)}": each.reason for each in reading.totals}
    reasons = [html.Li(f"{line}: {reason}") for line, reason in list(totals.items())[:MOST_TOTALS]]
    return panel(
        "What was understood",
        table("Files", ("File", "Taken as", "Read as"), rows, numeric=False),
        html.Ul([html.Li(note) for note in reading.notes]) if reading.notes else None,
        html.Details([html.Summary(f"Left out as totals: {len(totals)}"), html.Ul(reasons)]) if totals else None,
        wide=True,
    )
