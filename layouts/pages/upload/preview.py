"""What the page knows of an upload before it is estimated."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ccge.tables.data import About, Doubt
from ccge.tables.provenance import LabelRole, Reading
from ccge.tables.repair import RepairReport


@dataclass(frozen=True)
class Preview:
    """As much as could be read. `problem` says what stopped it, and is empty when the tables can be estimated.

    factor_prices: by factor, then year, if the user is to type them; None marks one that is missing.
    merges: the aggregations on offer, each with its label.
    choices: the tables to choose from, if none could be taken. gdp: of the base period.
    """

    problem: str = ""
    reading: Reading = field(default_factory=Reading)
    factor_prices: Mapping[str, Mapping[str, float | None]] = field(default_factory=dict)
    about: About = field(default_factory=About)
    years: tuple[str, ...] = ()
    periods: tuple[str, ...] = ()
    merges: Mapping[str, str] = field(default_factory=dict)
    names: Mapping[str, str] = field(default_factory=dict)
    repair: RepairReport | None = None
    choices: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    gdp: float = 0

    @property
    def guesses(self) -> list[LabelRole]:
        return [each for each in self.reading.labels if each.reason]
