"""Estimate a model: repair, order, estimate the nests, measure productivity growth, fit the household."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ccge.aliases import Floats, Progress, no_progress
from ccge.equilibrium.cascade import Cascade
from ccge.errors import TableError
from ccge.estimation.household import fit_household
from ccge.estimation.nests import nest_changes, regularized_gamma, restoring_gamma
from ccge.estimation.stream_order import stream_order
from ccge.model import MOST_YEARS, Accounts, Description, Model, Past
from ccge.tables.data import Tables
from ccge.tables.periods import checked_periods, mean_year
from ccge.tables.read import read_tables
from ccge.tables.repair import Period, repair

SINGLE_PERIOD_YEARS = 5.0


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
    """
    tables = tables if isinstance(tables, Tables) else read_tables(tables)
    names = checked_periods(tables, periods)
    years = _years_between(names, years)
    linked = repair(tables, names)
    base = linked.base
    _require_budget(base)
    cascade = Cascade.from_costs(base.inputs, stream_order(base.inputs))

    past, household, gammas = None, None, {}
    if len(names) > 1:
        first = linked.periods[0]
        changes = nest_changes(cascade, first)
        gammas = {"restoring": restoring_gamma(changes), "regularized": regularized_gamma(changes)}
        tfp_growth = first.log_prices[:-2] - changes.log_costs
        totals = np.array([first.inputs[-1].sum(), first.investment.sum()])
        past = Past(first.log_prices, changes.y, tfp_growth, _budget_shares(first), totals)
        household = fit_household(past.budget_shares, _budget_shares(base), -first.log_prices[:-2], tfp_growth)
    progress(1, 1)

    description = Description(
        about=tables.about,
        codes=tuple(linked.sectors.index),
        names=tuple(linked.sectors["name"]),
        groups=tuple(linked.sectors["group"]),
        periods=names,
        years=years,
        repair=linked.report,
        household=household,
    )
    accounts = Accounts(base.output, base.consumption, base.investment, base.imports)
    gammas = {name: np.where(cascade.is_nest, gamma, 0.0) for name, gamma in gammas.items()}
    return Model(description, cascade, accounts, past, gammas)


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
