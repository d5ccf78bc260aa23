"""What the tests of the model found, as the rebuild of the bundled economies computed and stored it."""

from functools import cache
from typing import Literal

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


class Replay(Record):
    """What one horizon makes of an oil episode. Changes are in log points, less their mean weighted by output.

    `explained` is the share of the variance of all prices that is `predicted`, and `explained_elsewhere` the same
    without oil and its main buyer. `output` is the change in the quantity of oil produced.
    """

    predicted: tuple[float, ...]
    explained: float
    explained_elsewhere: float
    output: float


class Episode(Replay):
    """The short run's replay, beside what was observed and the `textbook` one.

    The world price of `sector` is `held` at that sector's observed change. `main` is the buyer that it moves most.
    """

    start: str
    end: str
    sector: str
    held: float
    main: str
    codes: tuple[str, ...]
    observed: tuple[float, ...]
    observed_output: float
    textbook: Replay

    def move(self, code: str) -> tuple[float, float, float]:
        """The change in one sector's price: observed, in the short run, and in the textbook model."""
        at = self.codes.index(code)
        return self.observed[at], self.predicted[at], self.textbook.predicted[at]


class TariffTest(Record):
    """Industries' prices after a rise in tariffs, in log points less their plain mean. `predicted` is the short run's.

    `explained` is by horizon, and `placebo` is the same score against the prices of a year before. `without_metals`
    is the short run's score on the other industries, and `slope` that of observed on predicted. `fifths` has the mean
    `predicted`, `observed` and `year_before` in five equal groups, from the lowest prediction to the highest.
    """

    names: tuple[str, ...]
    observed: tuple[float, ...]
    predicted: tuple[float, ...]
    explained: dict[str, float]
    placebo: dict[str, float]
    without_metals: float
    slope: float
    fifths: dict[str, tuple[float, ...]]


class Trial(Record):
    """One country over one span, given all world prices: the share of the variance explained, by horizon."""

    country: str
    start: str
    end: str
    prices: dict[str, float]
    outputs: dict[str, float]


class Check(Record):
    """A published figure, which runs from `low` to `high`, and ours. All are fractions.

    Where `ours` is the short run's, `long` is the long run's, and `rigid` the figure if no one substitutes.
    """

    question: str
    source: str
    low: float
    high: float
    ours: float
    long: float | None = None
    rigid: float | None = None


class Findings(Record):
    """`countries` is by bundled name. `trials` are of those that were not in view when the horizons were set."""

    countries: dict[str, Country]
    trends: tuple[Trend, ...]
    episodes: tuple[Episode, ...]
    tariffs: TariffTest
    trials: tuple[Trial, ...]
    outside: tuple[Check, ...]

    @property
    def errors(self) -> pd.DataFrame:
        """A row a country, a column a technology: its error over that of Cobb-Douglas."""
        table = pd.DataFrame({name: each.misallocated_percent for name, each in self.countries.items()}).T
        return table.div(table["cobb-douglas"], axis=0)

    def scores(self, of: Literal["prices", "outputs"]) -> pd.DataFrame:
        """A row a trial, a column a horizon: the share of the variance that it explains."""
        return pd.DataFrame([getattr(each, of) for each in self.trials])


@cache
def stored_findings() -> Findings:
    return Findings.model_validate_json(PATH.read_bytes())
