"""From an upload's files and the answers in its link to a preview, or to a model."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import islice

import ccge
from ccge import CcgeError, Model, TableError, Tables
from ccge.common.aliases import Progress
from ccge.common.checks import finite
from ccge.common.text import excerpt
from ccge.reading.files.limits import MB, WEB, Budget, Limits, TooLargeError
from ccge.reading.files.sources import Entry, by_label, gather
from ccge.reading.questions import ChoiceError, MissingFactorPricesError, UnreadError
from ccge.tables.data import FACTORS
from ccge.tables.labels import Cell, text_of
from ccge.tables.periods import checked_periods
from ccge.tables.provenance import Reading
from ccge.tables.repair import repair
from layouts.pages.upload.form import answer, answers
from layouts.pages.upload.preview import Preview
from layouts.pages.upload.sheet import Shown
from layouts.view import View

QUICK = replace(WEB, sent_bytes=10 * MB, unpacked_bytes=20 * MB)
"""What is read within a request, in a second or two. Anything larger is read in a job."""
MOST_CELLS, LONGEST_TEXT, MOST_TRIED = 250_000, 120, 8


def preview(view: View, files: Mapping[str, bytes], limits: Limits) -> Preview:
    """Raises TooLargeError under `QUICK`; any other fault becomes the preview's problem."""
    found = Preview()
    try:
        tables = _read(view, files, limits, accept=True)  # The page shows the guesses, and estimating confirms them.
        found = Preview(reading=tables.reading, about=tables.about, years=tuple(tables.flows), merges=_merges(tables))
        found = replace(found, choices=tables.reading.choices, doubts=tables.doubts)
        tables = _merged(view, tables)
        found = replace(found, names=dict(tables.sectors["name"]), periods=checked_periods(tables, _periods(view)))
        linked = repair(tables, found.periods)
        return replace(found, repair=linked.report, gdp=float(linked.base.inputs[-len(FACTORS) :].sum()))
    except ChoiceError as error:
        return Preview(str(error), choices=error.choices)
    except UnreadError as error:
        return Preview(str(error), Reading(labels=error.mapping, areas=error.areas))
    except MissingFactorPricesError as error:
        prices = {factor: {year: error.found[factor].get(year) for year in error.years} for factor in FACTORS}
        return Preview(str(error), factor_prices=prices)
    except CcgeError as error:
        if isinstance(error, TooLargeError) and limits is QUICK:
            raise
        return replace(found, problem=str(error))


def shown_sheet(files: Mapping[str, bytes], name: str, limits: Limits) -> Shown:
    """The sheet with this name, or else the first that is no mere cover. It has no name if no file can be opened."""
    sheets: dict[str, Entry] = {}
    try:
        sheets = by_label(gather(files, Budget(limits)))
        name = (
            name
            if name in sheets
            else max(list(sheets)[:MOST_TRIED], key=lambda each: _is_large(sheets[each]), default="")
        )
        rows, cells = list[list[str]](), 0
        for row in sheets[name].sheet().rows() if name else ():
            if (cells := cells + len(row) + 1) > MOST_CELLS:
                return Shown(name, tuple(sheets), rows, f"Only the first {len(rows):,} rows are shown.")
            rows.append([_shown(cell) for cell in row[: max((k + 1 for k, x in enumerate(row) if x != ""), default=0)]])
    except TableError as error:
        if isinstance(error, TooLargeError) and limits is QUICK:
            raise
        return Shown(name if name in sheets else "", tuple(sheets), [], str(error))
    return Shown(name, tuple(sheets), rows)


def _is_large(entry: Entry) -> bool:
    return any(sum(isinstance(cell, float) for cell in row) > 3 for row in islice(entry.sheet().rows(), 40))


def _shown(cell: Cell) -> str:
    if isinstance(cell, str):
        return text_of(cell[:LONGEST_TEXT])
    return f"{cell:.0f}" if 1000 <= abs(cell) < 1e10 else f"{cell:.4g}"


def estimate(view: View, files: Mapping[str, bytes], progress: Progress) -> Model:
    years = finite(answer(view, "years"), "The years between the periods") if answer(view, "years") else None
    tables = _read(view, files, WEB, accept=bool(answer(view, "accept")))
    return ccge.estimate(_merged(view, tables), _periods(view), years=years, progress=progress)


def _read(view: View, files: Mapping[str, bytes], limits: Limits, accept: bool) -> Tables:
    roles = {f"{axis}:{label}": role for axis in ("row", "column") for label, role in answers(view, axis).items()}
    prices = {
        factor: {year: finite(text, f"The price of {factor}") for year, text in answers(view, factor).items()}
        for factor in FACTORS
    }
    share = answer(view, "labor_share")
    return ccge.read_tables(
        files,
        mapping=roles | answers(view, "mark"),
        accept_guesses=accept,
        factor_prices=prices,
        sheet=answer(view, "sheet"),
        year=answer(view, "year"),
        labor_share=finite(share, "The labor share") if share else None,
        about={key: answer(view, key) for key in ("title", "currency", "unit")},
        limits=limits,
    )


def _merges(tables: Tables) -> dict[str, str]:
    sectors, groups = len(tables.sectors), tables.sectors["group"].nunique()
    merges = {"groups": f"Merge them to their {groups} groups"} if 1 < groups < sectors else {}
    if tables.concordance is not None:
        merges["concordance"] = "Merge them by the concordance"
    return {"none": f"Keep all {sectors:,}", **merges} if merges else {}


def _merged(view: View, tables: Tables) -> Tables:
    merge = answer(view, "merge") or "none"
    if merge == "none":
        return tables
    if merge not in _merges(tables):
        raise TableError(f"These tables can't be merged by '{excerpt(merge)}'. Take that part out of the link.")
    return ccge.aggregate(tables, tables.concordance if merge == "concordance" else None, limits=WEB)


def _periods(view: View) -> list[str] | None:
    return re.findall(r"[^\s,;]+", re.sub(r"\s*\+\s*", "+", answer(view, "periods"))) or None
