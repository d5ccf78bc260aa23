"""What the tests on many economies found, as the rebuild of the bundled economies computed and stored it."""

from functools import cache

import pandas as pd

from ccge.common.record import Record
from ccge.parameters.bundled import FOLDER

PATH = FOLDER / "findings.json"


class Country(Record):
    """Means over its backtests: each technology's percent of costs misallocated, and each closure's price score."""

    misallocated_percent: dict[str, float]
    prices_explained: dict[str, float]


class Trend(Record):
    """The open closure's price score when a `weight` of an earlier productivity trend is carried on.

    The trend is each country's `own`, or the `common` one of the countries on which the weight was chosen. `scores`
    are by country, and only those `held_out` had no say in the weight.
    """

    source: str
    weight: float
    held_out: tuple[str, ...]
    scores: dict[str, float]


class Episode(Record):
    """One price held at its observed change, and all the others' changes in log points, relative to their mean.

    `explained` is the share of their variance that is predicted; `explained_elsewhere` leaves out the `main` buyer.
    """

    start: str
    end: str
    held: float
    codes: tuple[str, ...]
    observed: tuple[float, ...]
    predicted: tuple[float, ...]
    explained: float
    main: str
    explained_elsewhere: float

    @property
    def main_move(self) -> tuple[float, float]:
        """The main buyer's observed and predicted change."""
        at = self.codes.index(self.main)
        return self.observed[at], self.predicted[at]


class Findings(Record):
    """`countries` is by bundled name. The episodes are of oil prices, on `us-summary`."""

    countries: dict[str, Country]
    trends: tuple[Trend, ...]
    episodes: tuple[Episode, ...]

    @property
    def errors(self) -> pd.DataFrame:
        """A row a country, a column a technology: its error over that of Cobb-Douglas."""
        table = pd.DataFrame({name: each.misallocated_percent for name, each in self.countries.items()}).T
        return table.div(table["cobb-douglas"], axis=0)

    @property
    def wins(self) -> pd.Series:
        """In how many countries each technology beats both Cobb-Douglas and Leontief."""
        return self.errors.lt(self.errors[["cobb-douglas", "leontief"]].min(axis=1), axis=0).sum()

    @property
    def prices(self) -> pd.DataFrame:
        """A row a country, a column a closure: the share of the variance of prices that it explains."""
        return pd.DataFrame({name: each.prices_explained for name, each in self.countries.items()}).T


@cache
def stored_findings() -> Findings:
    return Findings.model_validate_json(PATH.read_bytes())
