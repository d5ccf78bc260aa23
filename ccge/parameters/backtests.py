"""The scores of the backtests that a model carries with it."""

from typing import Self

from pydantic import Field, model_validator

from ccge.common.record import Record, added
from ccge.parameters.technology import TECHNOLOGIES


class ShareChanges(Record):
    """The cells with the largest base flows, largest first: their cost share less the base's, in percentage points."""

    sellers: tuple[str, ...]
    buyers: tuple[str, ...]
    observed: tuple[float, ...]
    predicted: dict[str, tuple[float, ...]]


class Split(Record):
    """One backtest. `by_sector` holds each technology's percent of costs misallocated, in the order of `codes`.

    `prices_explained` is the share of the variance of prices that each closure predicts.
    """

    periods: tuple[str, ...]
    target: str
    misallocated_percent: dict[str, float]
    codes: tuple[str, ...]
    by_sector: dict[str, tuple[float, ...]]
    changes: ShareChanges
    prices_explained: dict[str, float] = added({})

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        cells, scored = self.changes, set(self.misallocated_percent)
        if not (
            self.periods
            and {"cobb-douglas", "leontief"} <= scored <= set(TECHNOLOGIES)
            and scored == set(self.by_sector) == set(cells.predicted)
            and {len(each) for each in self.by_sector.values()} == {len(set(self.codes))} == {len(self.codes)}
            and len({len(each) for each in (cells.sellers, cells.buyers, cells.observed, *cells.predicted.values())})
            == 1
        ):
            raise ValueError("the scores, sectors and cells don't fit together")
        return self


class Evidence(Record):
    """Backtests on the tables that a model came from. The headline split, with the latest target, comes first."""

    splits: tuple[Split, ...] = Field(min_length=1)

    @property
    def best(self) -> str:
        """The technology with the lowest errors, among those that every split scored."""
        scores = [split.misallocated_percent for split in self.splits]
        scored = [name for name in scores[0] if all(name in each for each in scores)]
        return min(scored, key=lambda name: sum(each[name] for each in scores))
