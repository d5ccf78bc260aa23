"""The backtests that a model carries with it.

Among the years that have flows and prices, each of the last three is a target if two years precede it. Its base is the
earlier year nearest to five years before it, and its first period the year nearest to five years before the base. A
tie goes to the earlier year. The years between the first period and the base are periods too.
"""

from collections.abc import Sequence
from contextlib import suppress

from ccge.common.aliases import Progress, no_progress
from ccge.common.errors import CcgeError
from ccge.estimation.backtest import backtest
from ccge.parameters.backtests import Evidence
from ccge.tables.data import Tables

HORIZON = 5
MOST_SPLITS = 3


def choose_splits(years: Sequence[str]) -> list[tuple[list[str], str]]:
    """The periods and the target of each split, from ascending years. No flow or score has a say."""

    def before(position: int, earliest: int) -> int:
        return min(range(earliest, position), key=lambda k: abs(int(years[position]) - HORIZON - int(years[k])))

    targets = range(len(years) - 1, 1, -1)[:MOST_SPLITS]
    bases = [before(target, 1) for target in targets]
    return [(list(years[before(base, 0) : base + 1]), years[t]) for base, t in zip(bases, targets, strict=True)]


def gather_evidence(tables: Tables, progress: Progress = no_progress) -> Evidence | None:
    """Run the splits. One that the tables can't support is left out; None if there is none."""
    years = [year for year in tables.flows if tables.prices is not None and year in tables.prices.columns]
    chosen, splits = choose_splits(years), []
    for done, (periods, target) in enumerate(chosen, 1):
        with suppress(CcgeError):
            splits.append(backtest(tables, periods, target))
        progress(done, len(chosen))
    return Evidence(splits=tuple(splits)) if splits else None
