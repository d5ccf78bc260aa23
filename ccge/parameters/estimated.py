"""An estimated economy, as the solvers read it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from pydantic import Field

from ccge.common.aliases import Floats, Mask
from ccge.common.errors import ScenarioError
from ccge.common.record import Record, added
from ccge.common.text import excerpt, listing
from ccge.parameters.backtests import Evidence
from ccge.parameters.cascade import Cascade
from ccge.parameters.fits import HouseholdFit, LeastSquaresFit
from ccge.parameters.sectors import TRADED, OwnElasticities, Sectors
from ccge.parameters.technology import TECHNOLOGIES, uniform_gamma
from ccge.tables.data import FACTORS, About, Doubt
from ccge.tables.kinds import recognise_kinds
from ccge.tables.repair import RepairReport

MOST_YEARS, SINGLE_PERIOD_YEARS = 100, 5.0
NOISE = 1e-13  # As a share of GDP.


class Description(Record):
    """All of a model that is not an array. `years` is the time from the first period to the base.

    `supersedes` holds the hashes of earlier files that had the same parameters, and that links may still quote.
    `kinds` has an empty entry for a sector whose kind the tables don't tell.
    """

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
    partners: tuple[str, ...] = added(())
    household_groups: tuple[str, ...] = added(())
    doubts: tuple[Doubt, ...] = added(())
    supersedes: tuple[str, ...] = added(())
    kinds: tuple[str, ...] = added(())
    elasticities: dict[str, OwnElasticities] = added({})
    regions: tuple[str, ...] = added(())


@dataclass(frozen=True, eq=False)
class Accounts:
    """Base totals by sector (n,), in the tables' unit: Y, H and G, and M and X as positive amounts.

    Goods in transit are left out of both M and X. Files of versions 1 and 2 have no X. `jobs` are in persons.
    """

    output: Floats
    consumption: Floats
    investment: Floats
    imports: Floats
    exports: Floats | None = None
    jobs: Floats | None = None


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
    """All that a model file stores, and what follows from it without solving anything.

    partner_shares (partners, n): each one's share of a good's imports; all 0 where the sources are not known.
    household_spending (household groups, n): each one's part of the base column `household`.
    region_shares (regions, n): each one's share of a sector; all 0 where that is not known.
    """

    description: Description
    cascade: Cascade
    base: Accounts
    past: Past | None
    gammas: Mapping[str, Floats]
    partner_shares: Floats
    household_spending: Floats
    region_shares: Floats

    def described(self, **changes: Any) -> "Parameters":
        """The same, with some fields of the description replaced."""
        return replace(self, description=self.description.model_copy(update=changes))

    @property
    def about(self) -> About:
        """Title, currency, unit and source."""
        return self.description.about

    @property
    def sectors(self) -> pd.DataFrame:
        """Each sector's name, group, base output and kind, by code."""
        columns = {"name": self.description.names, "group": self.description.groups, "output": self.base.output}
        return pd.DataFrame(columns | {"kind": self.listed.kinds.tolist()}, self.codes)

    @cached_property
    def listed(self) -> Sectors:
        """Files of versions 1 and 2 store no kinds, so theirs are recognised here."""
        text, base = self.description, self.base
        kinds = text.kinds or tuple(kind or "" for kind in recognise_kinds(text.codes, text.names, text.groups))
        traded = base.imports + self.exports > TRADED * (base.output + base.imports)
        return Sectors(self.codes, text.names, text.groups, kinds, traded, text.elasticities)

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

    @property
    def labels(self) -> tuple[tuple[str, str], ...]:
        return self.listed.labels

    @property
    def members(self) -> dict[str, np.ndarray]:
        return self.listed.members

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
        base = self.base
        return np.asarray(base.output - self.uses[:-2] - base.consumption - base.investment, float)

    @cached_property
    def uses(self) -> Floats:
        """(n + 2,) what all sectors together spend on each input in the base."""
        return self.cascade.uses(self.cascade.shares, self.base.output)

    @cached_property
    def embodied_output(self) -> tuple[Floats, Floats]:
        """The output (n,) that base consumption needs, directly and through suppliers, and that investment needs."""
        consumption, investment = (
            self.cascade.leontief(self.cascade.shares, demand)
            for demand in (self.base.consumption, self.base.investment)
        )
        return consumption, investment

    @cached_property
    def leontief_inverse(self) -> Floats:
        """(n, n) (I − A)⁻¹ at the base."""
        system = np.eye(self.cascade.sectors) - self.cascade.matrix(self.cascade.shares)[:-2]
        return np.linalg.inv(system).astype(float, copy=False)

    @property
    def import_heavy(self) -> Mask:
        return self.base.imports > self.base.output

    @cached_property
    def produced(self) -> Mask:
        """(n,) False for a good that is only imported, which has no productivity."""
        return self.base.output > 0

    @cached_property
    def exports(self) -> Floats:
        """X. A file of version 1 or 2 can only take all that is not used at home, inventories and repairs included."""
        if self.base.exports is not None:
            return self.base.exports
        return np.clip(self.net_exports + self.base.imports, 0, self.base.output)

    @property
    def trades(self) -> bool:
        """Whether there is a rest of the world, and so an exchange rate."""
        return bool(self.base.imports.any() or self.exports.sum() > 1e-12 * self.gdp)

    @cached_property
    def budget_shares(self) -> Floats:
        return self.base.consumption / self.base.consumption.sum()

    @cached_property
    def baskets(self) -> Floats:
        """(household groups, n) each one's budget shares."""
        return self.household_spending / self.household_spending.sum(axis=1, keepdims=True)

    @cached_property
    def import_shares(self) -> Floats:
        """μ: the part of each good's home use that is imported."""
        return import_shares(self.base.output, self.exports, self.base.imports)

    @cached_property
    def source_shares(self) -> Floats:
        """(partners + 1, n) `partner_shares`, and last an unnamed source for the goods that have no others."""
        return np.vstack([self.partner_shares, ~self.partner_shares.any(axis=0)])

    @cached_property
    def first_shares(self) -> Floats:
        """(entries,) the repaired first table's cost shares, from its cost ratios alone: no price or γ enters."""
        past, cascade = self.require_past("The first period's cost structure"), self.cascade
        alpha, beta = cascade.weights
        own = alpha * np.exp(past.cost_ratio_change)
        shares, outside = np.empty_like(alpha), np.ones(cascade.sectors)
        for _, span in reversed(list(cascade.rows())):
            buyers, total = cascade.buyers[span], own[span] + beta[span]
            shares[span] = outside[buyers] * own[span] / total
            outside[buyers] *= beta[span] / total
        return shares

    @cached_property
    def jumps(self) -> np.ndarray:
        """The entries with a cost share of 2% or more that grew over tenfold since the first period, largest first."""
        shares = self.cascade.shares
        cells = np.flatnonzero((shares >= 0.02) & (shares > 10 * (self.first_shares if self.past else shares)))
        cells = cells[cells >= self.cascade.starts[2]]  # Labor and capital are no purchases.
        return cells[np.argsort(-shares[cells] * self.base.output[self.cascade.buyers[cells]], kind="stable")]

    def position(self, code: str) -> int:
        """Where a sector stands in the table, or an error that suggests what may have been meant."""
        if code in self.codes:
            return self.description.codes.index(code)
        near = self.listed.close_to(code)
        raise ScenarioError(f"'{self.about.title}' has no sector with the code '{excerpt(code)}'.{near}")

    def name_of(self, code: str) -> str:
        return self.description.names[self.position(code)]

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
        return np.where(self.cascade.is_nest, uniform_gamma(technology, sigma), 0.0)

    def unconverged(self, technology: str | None) -> Mask:
        """(n,) the sectors for which a technology's estimator found no minimum."""
        fit = self.description.least_squares
        return np.asarray(self.codes.isin(fit.unconverged if fit and technology == "least-squares" else ()))

    def require_past(self, what: str) -> Past:
        """The first period, for an analysis that can't do without one."""
        if self.past is None:
            raise ScenarioError(f"{what} needs two periods, and '{self.about.title}' has one year only.")
        return self.past


def import_shares(output: Floats, exports: Floats, imports: Floats) -> Floats:
    """μ = M / (Y − X + M). It is 0 where nothing is used at home, and 1 for a good that is not made there."""
    used = output - exports + imports
    return np.where(output > 0, np.divide(imports, used, out=np.zeros_like(used), where=used > 0), 1.0)
