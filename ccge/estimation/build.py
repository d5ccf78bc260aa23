"""Estimate a model: repair, order, estimate the nests, measure productivity growth, fit the household."""

from collections.abc import Sequence
from os import PathLike
from typing import Any, cast

from ccge.common.aliases import FilePath, Progress, no_progress
from ccge.common.blas import one_blas_thread
from ccge.common.errors import TableError
from ccge.estimation.assembly import assemble, years_between
from ccge.estimation.evidence import gather_evidence
from ccge.estimation.gammas import estimate_production
from ccge.estimation.world import estimate_world
from ccge.model import Model
from ccge.reading.read import read_tables
from ccge.reading.world import is_world, read_world
from ccge.tables.data import Tables
from ccge.tables.periods import checked_periods
from ccge.tables.repair import Period
from ccge.world import World

_STEPS = 100


@one_blas_thread()
def estimate(
    tables: Tables | Any,
    periods: Sequence[str | int] | None = None,
    *,
    years: float | None = None,
    progress: Progress = no_progress,
) -> Model:
    """Estimate a model from `Tables`, or from anything that `read_tables` takes.

    A world's folder, which has a trade.csv, gives a `World` in place of a `Model`. It takes one year.

    periods: years, or averages such as "2000+2005". The latest is the base. The default is the first and last year.
    years: the time from the first period to the base, if not the gap between their mean years.
    progress: called with the steps done and their total.
    """
    if isinstance(tables, str | PathLike) and is_world(tables):
        return cast(Model, world_from(tables, periods))
    tables = tables if isinstance(tables, Tables) else read_tables(tables)
    names = checked_periods(tables, periods)
    years = years_between(names, years)
    production = estimate_production(tables, names, _stage(progress, 0))
    _require_budget(production.linked.base)
    parameters = assemble(tables, production, names, years)
    evidence = gather_evidence(tables, _stage(progress, 1))
    progress(_STEPS, _STEPS)
    return Model(parameters.described(evidence=evidence))


def world_from(source: FilePath, periods: Sequence[str | int] | None = None) -> World:
    """From a world's folder or zip, in its latest year unless another is chosen."""
    chosen = [periods] if isinstance(periods, str | int) else periods or []
    if len(chosen) > 1 or any("+" in str(each) for each in chosen):
        raise TableError("A world is estimated on one year. Choose one, or leave the periods out.")
    return World(estimate_world(read_world(source, year=chosen[0] if chosen else None)))


def _stage(progress: Progress, stage: int) -> Progress:
    """The estimate takes the first half of the bar, and the backtests the second."""
    return lambda done, total: progress(_STEPS * (stage * total + done) // (2 * total), _STEPS)


def _require_budget(base: Period) -> None:
    """The household's budget is whatever keeps the capital stock employed, so both must be there."""
    if not base.consumption.any():
        raise TableError(f"The flows for {base.name} have no consumption. Fill in the column household.")
    if not base.inputs[-1].any():
        raise TableError(f"The flows for {base.name} have no capital income. Fill in the row capital.")
