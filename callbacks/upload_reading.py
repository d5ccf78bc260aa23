"""From an upload's files and the answers in its link to a preview, or to a model."""

import re
from collections.abc import Mapping
from dataclasses import replace

import ccge
from ccge import CcgeError, Model, TableError, Tables
from ccge.common.aliases import Progress
from ccge.common.checks import finite
from ccge.common.text import excerpt
from ccge.reading.files.limits import MB, WEB, Limits, TooLargeError
from ccge.reading.questions import ChoiceError, MissingFactorPricesError, UnmappedLabelsError
from ccge.tables.data import FACTORS
from ccge.tables.periods import checked_periods
from ccge.tables.provenance import Reading
from ccge.tables.repair import repair
from layouts.pages.upload.form import answer, answers
from layouts.pages.upload.preview import Preview
from layouts.view import View

QUICK = replace(WEB, sent_bytes=10 * MB, unpacked_bytes=20 * MB)
"""What is read within a request, in a second or two. Anything larger is read in a job."""


def preview(view: View, files: Mapping[str, bytes], limits: Limits) -> Preview:
    """Raises TooLargeError under `QUICK`; any other fault becomes the preview's problem."""
    found = Preview()
    try:
        tables = _read(view, files, limits)
        found = Preview(reading=tables.reading, about=tables.about, years=tuple(tables.flows), merges=_merges(tables))
        found = replace(found, choices=tables.reading.choices, doubts=tables.doubts)
        tables = _merged(view, tables)
        found = replace(found, names=dict(tables.sectors["name"]), periods=checked_periods(tables, _periods(view)))
        linked = repair(tables, found.periods)
        return replace(found, repair=linked.report, gdp=float(linked.base.inputs[-len(FACTORS) :].sum()))
    except ChoiceError as error:
        return Preview(str(error), choices=error.choices)
    except UnmappedLabelsError as error:
        return Preview(str(error), Reading(labels=error.mapping), error.unmapped)
    except MissingFactorPricesError as error:
        prices = {factor: {year: error.found[factor].get(year) for year in error.years} for factor in FACTORS}
        return Preview(str(error), factor_prices=prices)
    except CcgeError as error:
        if isinstance(error, TooLargeError) and limits is QUICK:
            raise
        return replace(found, problem=str(error))


def estimate(view: View, files: Mapping[str, bytes], progress: Progress) -> Model:
    years = finite(answer(view, "years"), "The years between the periods") if answer(view, "years") else None
    return ccge.estimate(_merged(view, _read(view, files, WEB)), _periods(view), years=years, progress=progress)


def _read(view: View, files: Mapping[str, bytes], limits: Limits) -> Tables:
    roles = {f"{axis}:{label}": role for axis in ("row", "column") for label, role in answers(view, axis).items()}
    prices = {
        factor: {year: finite(text, f"The price of {factor}") for year, text in answers(view, factor).items()}
        for factor in FACTORS
    }
    share = answer(view, "labor_share")
    return ccge.read_tables(
        files,
        mapping=roles,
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
