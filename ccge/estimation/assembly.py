"""From the production side of an estimate to all its parameters: productivity growth, the household and the rest."""

from collections.abc import Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import TableError
from ccge.estimation.gammas import Production
from ccge.estimation.household import fit_household
from ccge.estimation.kinds import known_kinds, own_elasticities
from ccge.estimation.shares import household_spending, partner_shares, region_shares
from ccge.parameters.estimated import MOST_YEARS, SINGLE_PERIOD_YEARS, Accounts, Description, Parameters, Past
from ccge.tables.data import Tables
from ccge.tables.periods import mean_year
from ccge.tables.repair import Period


def assemble(tables: Tables, production: Production, periods: Sequence[str], years: float) -> Parameters:
    """As yet without backtests."""
    linked, base = production.linked, production.linked.base
    past, household = None, None
    if changes := production.changes:
        first = linked.periods[0]
        tfp_growth = first.log_prices[:-2] - changes.log_costs
        totals = np.array([first.inputs[-1].sum(), first.investment.sum()])
        past = Past(first.log_prices, changes.y, tfp_growth, _budget_shares(first), totals)
        household = fit_household(past.budget_shares, _budget_shares(base), -first.log_prices[:-2], tfp_growth)
    partners, spending = partner_shares(tables, linked), household_spending(tables, linked)
    regions = region_shares(tables, linked)
    description = Description(
        about=tables.about,
        codes=tuple(linked.sectors.index),
        names=tuple(linked.sectors["name"]),
        groups=tuple(linked.sectors["group"]),
        periods=tuple(periods),
        years=years,
        repair=linked.report,
        household=household,
        least_squares=production.fit,
        partners=tuple(partners.index),
        household_groups=tuple(spending.index),
        doubts=tables.doubts,
        kinds=known_kinds(tables, linked.sectors.index),
        elasticities=own_elasticities(tables, linked.sectors.index),
        regions=tuple(regions.index),
    )
    jobs = None if tables.jobs is None else tables.jobs.reindex(linked.sectors.index, fill_value=0).to_numpy(float)
    in_transit = np.maximum(base.exports - base.output, 0)
    imports, exports = np.maximum(base.imports - in_transit, 0), np.minimum(base.exports, base.output)
    accounts = Accounts(base.output, base.consumption, base.investment, imports, exports, jobs)
    shares = (np.ascontiguousarray(each, float) for each in (partners, spending, regions))
    return Parameters(description, production.cascade, accounts, past, production.gammas, *shares)


def years_between(periods: Sequence[str], given: float | None = None) -> float:
    """The time from the first period to the base."""
    years = (mean_year(periods[-1]) - mean_year(periods[0]) or SINGLE_PERIOD_YEARS) if given is None else given
    if not 0 < years <= MOST_YEARS:
        raise TableError(f"The years between the periods must be above 0 and at most {MOST_YEARS}, such as 5.")
    return years


def _budget_shares(period: Period) -> Floats:
    return period.consumption / (period.consumption.sum() or 1)
