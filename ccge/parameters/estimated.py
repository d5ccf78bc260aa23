"""An estimated economy, as the solvers read it."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from pydantic import Field

from ccge.common.aliases import Floats, Mask
from ccge.common.errors import ScenarioError
from ccge.common.record import Record
from ccge.common.text import excerpt, listing
from ccge.parameters.backtests import Evidence
from ccge.parameters.cascade import Cascade
from ccge.parameters.fits import HouseholdFit, LeastSquaresFit
from ccge.parameters.technology import TECHNOLOGIES
from ccge.tables.data import FACTORS, About
from ccge.tables.repair import RepairReport

MOST_YEARS = 100
NOISE = 1e-13  # As a share of GDP.


class Description(Record):
    """All of a model that is not an array. `years` is the time from the first period to the base."""

    about: About
    codes: tuple[str, ...]
    names: tuple[str, ...]
    groups: tuple[str, ...]
    periods: tuple[str, ...] = Field(min_length=1)
    years: float = Field(gt=0, le=MOST_YEARS)
    repair: RepairReport
    household: HouseholdFit | None
    evidence: Evidence | None = None
    least_squares: LeastSquaresFit | None = None


@dataclass(frozen=True, eq=False)
class Accounts:
    """Base totals by sector (n,), in the tables' unit: Y, H and G, and imports as positive amounts."""

    output: Floats
    consumption: Floats
    investment: Floats
    imports: Floats


@dataclass(frozen=True, eq=False)
class Past:
    """What the estimator measured about the first period, relative to the base.

    log_prices (n + 2,); cost_ratio_change (entries,), the estimator's y; tfp_growth (n,), from then to the base;
    budget_shares (n,); totals (2,), capital income and investment.
    """

    log_prices: Floats
    cost_ratio_change: Floats
    tfp_growth: Floats
    budget_shares: Floats
    totals: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Parameters:
    """All that a model file stores, and what follows from it without solving anything."""

    description: Description
    cascade: Cascade
    base: Accounts
    past: Past | None
    gammas: Mapping[str, Floats]

    @property
    def about(self) -> About:
        """Title, currency, unit and source."""
        return self.description.about

    @property
    def sectors(self) -> pd.DataFrame:
        """Each sector's name, group and base output, by code."""
        columns = {"name": self.description.names, "group": self.description.groups, "output": self.base.output}
        return pd.DataFrame(columns, self.codes)

    @property
    def periods(self) -> tuple[str, ...]:
        """The periods that it was estimated on. The last is the base."""
        return self.description.periods

    @property
    def technologies(self) -> tuple[str, ...]:
        """The technologies that it supports."""
        return tuple(name for name, each in TECHNOLOGIES.items() if each.periods == 1 or name in self.gammas)

    @cached_property
    def codes(self) -> pd.Index:
        return pd.Index(self.description.codes, name="code")

    @cached_property
    def input_codes(self) -> pd.Index:
        return pd.Index([*self.description.codes, *FACTORS], name="input")

    @cached_property
    def input_names(self) -> tuple[str, ...]:
        return (*self.description.names, "Labor", "Capital")

    @cached_property
    def labels(self) -> tuple[tuple[str, str], ...]:
        return tuple(zip(self.description.codes, self.description.names, strict=True))

    @cached_property
    def members(self) -> dict[str, np.ndarray]:
        """The positions of each group's sectors, with the groups in the order of the table."""
        groups = np.array(self.description.groups, object)
        return {group: np.flatnonzero(groups == group) for group in dict.fromkeys(self.description.groups)}

    @cached_property
    def factor_incomes(self) -> tuple[float, float]:
        """Base labor and capital income."""
        labor, capital = self.cascade.factor_shares(self.cascade.shares)
        return float(labor @ self.base.output), float(capital @ self.base.output)

    @property
    def gdp(self) -> float:
        return sum(self.factor_incomes)

    def tidy(self, amount: float) -> float:
        """An amount of money for display: 0 if it is mere rounding."""
        return amount if abs(amount) > NOISE * self.gdp else 0.0

    @cached_property
    def net_exports(self) -> Floats:
        """E: what is left of output after intermediate sales, consumption and investment."""
        cascade, base = self.cascade, self.base
        sales = np.bincount(cascade.sellers, cascade.shares * base.output[cascade.buyers], cascade.sectors + 2)[:-2]
        return np.asarray(base.output - sales - base.consumption - base.investment, float)

    @cached_property
    def embodied_output(self) -> tuple[Floats, Floats]:
        """The output (n,) that base consumption needs, directly and through suppliers, and that investment needs."""
        consumption, investment = (
            self.cascade.leontief(self.cascade.shares, demand)
            for demand in (self.base.consumption, self.base.investment)
        )
        return consumption, investment

    @property
    def import_heavy(self) -> Mask:
        return self.base.imports > self.base.output

    def position(self, code: str) -> int:
        """Where a sector stands in the table, or an error that suggests what may have been meant."""
        if code in self.codes:
            return self.description.codes.index(code)
        wanted = excerpt(code).casefold()
        near = [
            each for each, name in self.labels if each.casefold().lstrip("0") == wanted or wanted in name.casefold()
        ]
        near = near[:3] or difflib.get_close_matches(excerpt(code), self.description.codes, 3, 0.75)
        names = dict(self.labels)
        hint = f" Close to it: {listing([f'{each} ({names[each]})' for each in near])}." if near else ""
        raise ScenarioError(f"'{self.about.title}' has no sector with the code '{excerpt(code)}'.{hint}")

    def group(self, name: str) -> np.ndarray:
        """The positions of a group's sectors."""
        if name not in self.members:
            known = listing(list(self.members), 20)
            raise ScenarioError(f"'{self.about.title}' has no group called '{excerpt(name)}'. It has {known}.")
        return self.members[name]

    def lacks(self, technology: str) -> str | None:
        """Why a technology is not available, or None if it is."""
        if technology in self.technologies:
            return None
        needed, have = TECHNOLOGIES[technology].periods, len(self.periods)
        return f"It needs tables and prices for {needed} or more periods, and this economy has {have}."

    def gamma(self, technology: str, sigma: float = 0.5) -> Floats:
        """(entries,) each nest's γ under a technology."""
        if reason := self.lacks(technology):
            choices = ", ".join(self.technologies)
            raise ScenarioError(f"The technology {technology} is not available. {reason} Choose from {choices}.")
        if technology in self.gammas:
            return self.gammas[technology]
        gamma = {"cobb-douglas": 0.0, "leontief": 1.0, "uniform": 1.0 - sigma}[technology]
        return np.where(self.cascade.is_nest, gamma, 0.0)

    def unconverged(self, technology: str | None) -> Mask:
        """(n,) the sectors for which a technology's estimator found no minimum."""
        fit = self.description.least_squares
        return np.asarray(self.codes.isin(fit.unconverged if fit and technology == "least-squares" else ()))

    def require_past(self, what: str) -> Past:
        """The first period, for an analysis that can't do without one."""
        if self.past is None:
            raise ScenarioError(f"{what} needs two periods, and '{self.about.title}' has one year only.")
        return self.past
