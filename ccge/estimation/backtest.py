"""The backtest: give each technology the prices of a year that it has not seen, and compare its cost shares.

With a the observed and â the predicted cost shares, and Y the target's output, the share of costs misallocated is

    Σⱼ Yⱼ ½ Σᵢ |âᵢⱼ − aᵢⱼ| / Σⱼ Yⱼ
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.blas import one_blas_thread
from ccge.common.errors import TableError
from ccge.estimation.assembly import assemble, years_between
from ccge.estimation.gammas import Production, estimate_production
from ccge.estimation.nests import cost_shares
from ccge.estimation.price_test import prices_explained
from ccge.parameters.backtests import ShareChanges, Split
from ccge.parameters.technology import TECHNOLOGIES, TESTED_SIGMA
from ccge.reading.read import read_tables
from ccge.tables.data import FACTORS, Tables
from ccge.tables.periods import checked_periods, years_of
from ccge.tables.repair import repair

LISTED_CELLS = 300
DECIMALS = 4  # Of a percentage point, for the figures by sector and by cell.


@one_blas_thread()
def backtest(tables: Tables | Any, periods: Sequence[str | int], target: str | int) -> Split:
    """Estimate on `periods`, and score the cost shares that each technology predicts at the prices of `target`.

    tables: `Tables`, or anything that `read_tables` takes. The target's flows enter no estimate. `uniform` is
    tested at σ = 0.7. The result also says how much of the target's prices each closure explains.
    """
    tables = tables if isinstance(tables, Tables) else read_tables(tables)
    names, (target,) = checked_periods(tables, periods), checked_periods(tables, [target])
    _require_unseen(names, target)
    _require_prices(tables, [*names, target])
    later = repair(tables, [target, names[-1]]).periods[0]
    seen = replace(tables, flows={year: each for year, each in tables.flows.items() if year not in years_of(target)})
    production = estimate_production(seen, names)

    cascade = production.cascade
    fixed = {
        "cobb-douglas": np.zeros_like(cascade.shares),
        "leontief": cascade.is_nest.astype(float),
        "uniform": (1 - TESTED_SIGMA) * cascade.is_nest,
    }
    gammas = production.gammas | fixed
    observed = cost_shares(cascade, later)
    predicted = {name: cascade.evaluate(gammas[name], later.log_prices)[1] for name in TECHNOLOGIES if name in gammas}
    errors = {name: 50 * np.bincount(cascade.buyers, np.abs(shares - observed)) for name, shares in predicted.items()}
    return Split(
        periods=names,
        target=target,
        misallocated_percent={name: np.average(error, weights=later.output) for name, error in errors.items()},
        codes=tuple(production.linked.sectors.index),
        by_sector={name: _rounded(error) for name, error in errors.items()},
        changes=_largest_cells(production, observed, predicted),
        prices_explained=prices_explained(assemble(seen, production, names, years_between(names)), seen, target),
    )


def _require_unseen(periods: Sequence[str], target: str) -> None:
    for period in periods:
        if seen := [year for year in years_of(target) if year in years_of(period)]:
            raise TableError(
                f"The estimate would use {seen[0]}, in the period {period}, so it can't be tested on that year. "
                "Choose a target that is in none of the periods."
            )


def _require_prices(tables: Tables, periods: Sequence[str]) -> None:
    for year in (year for period in periods for year in years_of(period)):
        if tables.prices is None or year not in tables.prices.columns:
            raise TableError(
                f"There are no prices for {year}, and a backtest needs them for the target and every period. "
                f"Add a column {year} to prices.csv, or choose other years."
            )


def _largest_cells(production: Production, observed: Floats, predicted: dict[str, Floats]) -> ShareChanges:
    cascade, linked = production.cascade, production.linked
    cells = np.argsort(-linked.base.inputs[cascade.sellers, cascade.buyers], kind="stable")[:LISTED_CELLS]
    labels = [*linked.sectors.index, *FACTORS]

    def change(shares: Floats) -> tuple[float, ...]:
        return _rounded(100 * (shares - cascade.shares)[cells])

    return ShareChanges(
        sellers=tuple(labels[i] for i in cascade.sellers[cells]),
        buyers=tuple(labels[j] for j in cascade.buyers[cells]),
        observed=change(observed),
        predicted={name: change(shares) for name, shares in predicted.items()},
    )


def _rounded(values: np.ndarray) -> tuple[float, ...]:
    return tuple((values.round(DECIMALS) + 0.0).tolist())
