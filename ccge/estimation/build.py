"""Estimate a model: repair, order, estimate the nests, measure productivity growth, fit the household."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ccge.common.aliases import Floats, Progress, no_progress
from ccge.common.errors import TableError
from ccge.estimation.evidence import gather_evidence
from ccge.estimation.gammas import estimate_production
from ccge.estimation.household import fit_household
from ccge.model import Model
from ccge.parameters.estimated import MOST_YEARS, Accounts, Description, Parameters, Past
from ccge.reading.read import read_tables
from ccge.tables.data import Tables
from ccge.tables.periods import checked_periods, mean_year
from ccge.tables.repair import Period

SINGLE_PERIOD_YEARS = 5.0
_STEPS = 100


def estimate(
    tables: Tables | Any,
    periods: Sequence[str | int] | None = None,
    *,
    years: float | None = None,
    progress: Progress = no_progress,
) -> Model:
    """Estimate a model from `Tables`, or from anything that `read_tables` takes.

    periods: years, or averages such as "2000+2005". The latest is the base. The default is the first and last year.
    years: the time from the first period to the base, if not the gap between their mean years.
    progress: called with the steps done and their total.
    """
    tables = tables if isinstance(tables, Tables) else read_tables(tables)
    names = checked_periods(tables, periods)
    years = _years_between(names, years)
    production = estimate_production(tables, names, _stage(progress, 0))
    linked, base = production.linked, production.linked.base
    _require_budget(base)

    past, household = None, None
    if changes := production.changes:
        first = linked.periods[0]
        tfp_growth = first.log_prices[:-2] - changes.log_costs
        totals = np.array([first.inputs[-1].sum(), first.investment.sum()])
        past = Past(first.log_prices, changes.y, tfp_growth, _budget_shares(first), totals)
        household = fit_household(past.budget_shares, _budget_shares(base), -first.log_prices[:-2], tfp_growth)
    evidence = gather_evidence(tables, _stage(progress, 1))
    progress(_STEPS, _STEPS)

    description = Description(
        about=tables.about,
        codes=tuple(linked.sectors.index),
        names=tuple(linked.sectors["name"]),
        groups=tuple(linked.sectors["group"]),
        periods=names,
        years=years,
        repair=linked.report,
        household=household,
        evidence=evidence,
        least_squares=production.fit,
    )
    accounts = Accounts(base.output, base.consumption, base.investment, base.imports)
    return Model(Parameters(description, production.cascade, accounts, past, production.gammas))


def _stage(progress: Progress, stage: int) -> Progress:
    """The estimate takes the first half of the bar, and the backtests the second."""
    return lambda done, total: progress(_STEPS * (stage * total + done) // (2 * total), _STEPS)


def _years_between(periods: Sequence[str], given: float | None) -> float:
    years = (mean_year(periods[-1]) - mean_year(periods[0]) or SINGLE_PERIOD_YEARS) if given is None else given
    if not 0 < years <= MOST_YEARS:
        raise TableError(f"The years between the periods must be above 0 and at most {MOST_YEARS}, such as 5.")
    return years


def _require_budget(base: Period) -> None:
    """The household's budget is whatever keeps the capital stock employed, so both must be there."""
    if not base.consumption.any():
        raise TableError(f"The flows for {base.name} have no consumption. Fill in the column household.")
    if not base.inputs[-1].any():
        raise TableError(f"The flows for {base.name} have no capital income. Fill in the row capital.")


def _budget_shares(period: Period) -> Floats:
    return period.consumption / (period.consumption.sum() or 1)
