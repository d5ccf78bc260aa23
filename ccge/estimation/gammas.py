"""Each estimated technology's γ, from one set of tables: what a model stores, and what a backtest scores."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats, Progress, no_progress
from ccge.estimation.least_squares import least_squares
from ccge.estimation.nests import NestChanges, nest_changes, regularized_gamma, restoring_gamma
from ccge.parameters.cascade import Cascade
from ccge.parameters.fits import LeastSquaresFit
from ccge.parameters.technology import TECHNOLOGIES
from ccge.tables.data import Tables
from ccge.tables.repair import LinkedTables, repair
from ccge.tables.stream_order import stream_order


@dataclass(frozen=True, eq=False)
class Production:
    """The production side of an estimate. For a single period, `gammas` is empty and `changes` is None."""

    linked: LinkedTables
    cascade: Cascade
    changes: NestChanges | None
    gammas: dict[str, Floats]
    fit: LeastSquaresFit | None = None


def estimate_production(tables: Tables, periods: Sequence[str], progress: Progress = no_progress) -> Production:
    """Repair the periods, order the inputs, and estimate every technology that so many periods allow."""
    linked = repair(tables, periods)
    cascade = Cascade.from_costs(linked.base.costs, stream_order(linked.base.costs))
    if len(periods) == 1:
        return Production(linked, cascade, None, {})
    changes = nest_changes(cascade, linked.periods[0])
    gammas = {"restoring": restoring_gamma(changes), "regularized": regularized_gamma(changes)}
    fit = None
    if len(periods) >= TECHNOLOGIES["least-squares"].periods:
        gammas["least-squares"], fit = least_squares(cascade, linked, progress)
    gammas = {name: np.where(cascade.is_nest, gamma, 0.0) for name, gamma in gammas.items()}
    return Production(linked, cascade, changes, gammas, fit)
