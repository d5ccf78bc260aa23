"""The result of a scenario, labelled by sector code."""

import math
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.blas import one_blas_thread
from ccge.common.text import Money
from ccge.equilibrium import Caveat, Levers, Solution, economy_of, household_lambda
from ccge.equilibrium.household import log_price_index
from ccge.equilibrium.open.economy import OpenEconomy
from ccge.equilibrium.open.partners import COLUMNS, imports_by_partner, tariff_rates
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario, variant_of
from ccge.tables.data import About
from ccge.variants import Variant

_FIGURES = (
    *("welfare_gain", "benefit", "cost", "price_index", "pass_through", "capital_price", "exchange_rate"),
    *("tariff_revenue", "tax_revenue", "parts", "iterations", "price_residual", "factor_residual", "residuals"),
    *("real_gdp", "capital_stock", "capital_income"),
)
_SERIES = (
    *("household_price_index", "prices", "buyer_prices", "world_prices", "output", "labor", "imports", "exports"),
    *("jobs", "regions"),
)


class Source(Protocol):
    """What an outcome needs of the model that it came from."""

    _parameters: Parameters

    @property
    def about(self) -> About: ...
    @property
    def hash(self) -> str: ...


@dataclass(frozen=True, eq=False, repr=False)
class Outcome:
    """An equilibrium. Money is in the tables' unit, a year; base prices are 1, and the wage stays so.

    The paper's closure has every attribute too: there trade, the price of capital and the exchange rate stand still.
    """

    model: Source
    _solution: Solution

    def __repr__(self) -> str:
        gain = Money.of(self.model.about)(self.welfare_gain, signed=True)
        return f"<Outcome: welfare gain {gain} under {self.scenario.technology}, {len(self.warnings)} warning(s)>"

    @property
    def scenario(self) -> Scenario:
        """The scenario, naming the closure, technology and investment that were used."""
        return self._solution.scenario

    @property
    def variant(self) -> Variant:
        """The paper's model or the horizon that was solved, and what a result under it has."""
        return variant_of(self.scenario)

    @property
    def real_gdp(self) -> float:
        """Over its base: the Fisher quantity index of final demand, less imports. It leaves out the terms of trade."""
        return self._solution.real_gdp

    @property
    def welfare_gain(self) -> float:
        """The benefit less the cost."""
        return self._solution.welfare_gain

    @property
    def benefit(self) -> float:
        """The change in real consumption."""
        return self._solution.benefit

    @property
    def cost(self) -> float:
        """The change in labor, at the base wage. The open economy has none."""
        if not self.variant.labor_adjusts:
            return 0.0
        return float(self._solution.labor.sum() - self._parameters.factor_incomes[0])

    @property
    def price_index(self) -> float:
        """The cost of living, over the wage."""
        return self._index(self._parameters.budget_shares, self._solution.log_buyer_prices)

    @property
    def pass_through(self) -> float:
        """The cost of living before wages, profits and the exchange rate adjust."""
        return self._index(self._parameters.budget_shares, self._solution.log_first_prices)

    @property
    def household_price_index(self) -> pd.Series:
        """The cost of living of each group of households. Empty where the tables had none."""
        indices = [self._index(basket, self._solution.log_buyer_prices) for basket in self._parameters.baskets]
        return pd.Series(indices, list(self._parameters.description.household_groups), float, "price_index")

    @property
    def capital_price(self) -> float:
        """The price of capital, over the wage."""
        return math.exp(self._solution.log_capital_price)

    @property
    def capital_stock(self) -> float:
        """Over its base. It moves only in the long run."""
        return math.exp(self._solution.log_capital_stock)

    @property
    def capital_income(self) -> float:
        """Over its base, with the rents of the sectors whose costs rise with their output."""
        return self._solution.capital_income

    @property
    def exchange_rate(self) -> float:
        """The price of foreign currency, over the wage. Above 1, the home currency is weaker."""
        return math.exp(self._solution.log_exchange_rate)

    @property
    def tariff_revenue(self) -> float:
        """What the tariffs bring in."""
        return self._solution.tariff_revenue

    @property
    def tax_revenue(self) -> float:
        """What the taxes bring in, less what the subsidies cost."""
        return self._solution.tax_revenue

    @property
    def prices(self) -> pd.Series:
        """The price of each sector's home output."""
        return self._series(np.exp(self._solution.log_prices), "price")

    @property
    def buyer_prices(self) -> pd.Series:
        """What buyers pay for each good, home-made and imported together."""
        return self._series(np.exp(self._solution.log_buyer_prices), "buyer_price")

    @property
    def world_prices(self) -> pd.Series:
        """Each good's price abroad, in foreign currency: as the scenario names it, or as it follows its costs."""
        return self._series(np.exp(self._solution.log_world_prices), "world_price")

    @property
    def labor(self) -> pd.Series:
        """What each sector pays for labor."""
        return self._series(self._solution.labor, "labor")

    @property
    def jobs(self) -> pd.Series:
        """The persons that each sector gains or loses. They add up to 0 by assumption. Empty without counts of jobs."""
        parameters, before = self._parameters, self._parameters.base.jobs
        if before is None or not before.any():
            return pd.Series([], pd.Index([], str, name="code"), float, "jobs")
        paid = parameters.cascade.factor_shares(parameters.cascade.shares)[0] * parameters.base.output
        after = before * np.divide(self._solution.labor, paid, out=np.ones_like(paid), where=paid > 0).clip(min=0)
        change = after * (before.sum() / after.sum()) - before
        return self._series(np.where(np.abs(change) > 1e-12 * before.sum(), change, 0), "jobs")

    @property
    def regions(self) -> pd.Series:
        """Each region's share of the jobs gained and lost, in persons. Empty without regions, or without jobs."""
        jobs, names = self.jobs.to_numpy(), self._parameters.description.regions
        changes = dict(zip(names, self._parameters.region_shares @ jobs, strict=True)) if len(jobs) else {}
        return pd.Series(changes, dtype=float, name="jobs").rename_axis("region")

    @property
    def output(self) -> pd.Series:
        """The value of each sector's output. Divide by `prices` for quantities."""
        return self._series(self._solution.output, "output")

    @property
    def imports(self) -> pd.Series:
        """The value of each good's imports, before tariffs."""
        return self._series(self._solution.imports, "imports")

    @property
    def exports(self) -> pd.Series:
        """The value of each good's exports."""
        return self._series(self._solution.exports, "exports")

    @property
    def partners(self) -> pd.DataFrame:
        """By partner: base_imports and imports, both at base prices, and tariff_revenue. Empty without partners."""
        economy = economy_of(self._parameters, self.scenario)
        if self._parameters.description.partners and isinstance(economy, OpenEconomy):
            return imports_by_partner(economy.trade, self._levers, self._solution)
        return pd.DataFrame(columns=COLUMNS, dtype=float).rename_axis("partner")

    @property
    def tariff_rates(self) -> pd.DataFrame:
        """The percent really paid, with a row a good and a column a partner. It is missing where nothing is bought."""
        return tariff_rates(self._parameters, self._levers)

    @cached_property
    @one_blas_thread()
    def parts(self) -> dict[str, float] | None:
        """The open economy's gain from productivity, terms_of_trade, distortion and, but for the textbook, capital.

        None under the paper's closure, if a smaller version of the scenario can't be solved, or if they don't add up.
        """
        return economy_of(self._parameters, self.scenario).parts(self._levers)

    @property
    def cost_shares(self) -> pd.DataFrame:
        """Rows sell, labor and capital last; columns buy, and each adds up to 1."""
        parameters = self._parameters
        return pd.DataFrame(parameters.cascade.matrix(self._shares), parameters.input_codes, parameters.codes)

    @property
    def sectors(self) -> pd.DataFrame:
        """A row a sector: its shock, and how its price, output, factors and trade change, at base prices."""
        parameters, solution, levers = self._parameters, self._solution, self._levers
        base, price = parameters.base.output, np.exp(solution.log_prices)
        labor, capital = parameters.cascade.factor_shares(parameters.cascade.shares)
        quantity = np.divide(solution.output / price, base, out=np.ones_like(base), where=parameters.produced)
        columns = {
            "name": parameters.description.names,
            "group": parameters.description.groups,
            "productivity_change_percent": np.round(100 * np.expm1(levers.log_productivity), 10),
            "price_change_percent": 100 * np.expm1(solution.log_prices),
            "quantity_change_percent": 100 * (quantity - 1),
            "base_output": base,
            "output": solution.output,
            "labor_change": solution.labor - labor * base,
            "capital_change": solution.capital / self.capital_price - capital * base,
        }
        if self.variant.trades:
            world = np.exp(solution.log_exchange_rate + solution.log_world_prices)
            columns["buyer_price_change_percent"] = 100 * np.expm1(solution.log_buyer_prices)
            columns["import_change"] = solution.imports / world - parameters.base.imports
            columns["export_change"] = solution.exports / price - parameters.exports
        return pd.DataFrame(columns, parameters.codes)

    @property
    def warnings(self) -> tuple[Caveat, ...]:
        """Reasons not to trust this result, each with its `kind`, `message`, `sectors` and whether it is `minor`."""
        return self._solution.caveats

    @property
    def iterations(self) -> int:
        """How many times the solver evaluated the cost functions."""
        return self._solution.iterations

    @property
    def price_residual(self) -> float:
        """The largest gap between a log price and its log unit cost."""
        return self._solution.price_residual

    @property
    def residuals(self) -> dict[str, float]:
        """The gap in each market that this closure has, and in Walras's law, as shares of GDP."""
        return dict(self._solution.residuals)

    @property
    def factor_residual(self) -> float:
        """The largest of `residuals`."""
        return max(self._solution.residuals.values())

    def to_dict(self) -> dict[str, Any]:
        """The figures as JSON's types, as `ccge simulate --json` prints them."""
        return {
            **{name: getattr(self, name) for name in _FIGURES},
            "warnings": [asdict(warning) for warning in self.warnings],
            "scenario": asdict(self.scenario),
            "model_hash": self.model.hash,
            "currency": self.model.about.currency,
            "unit": self.model.about.unit,
            "partners": self.partners.to_dict("index"),
            **{name: getattr(self, name).to_dict() for name in _SERIES},
        }

    @property
    def _parameters(self) -> Parameters:
        return self.model._parameters

    @cached_property
    def _levers(self) -> Levers:
        return Levers.of(self._parameters, self.scenario)

    @cached_property
    def _shares(self) -> Floats:
        gamma = self._parameters.gamma(str(self.scenario.technology), self.scenario.sigma)
        log_prices = np.append(self._solution.log_buyer_prices, [0, self._solution.log_capital_price])
        return self._parameters.cascade.evaluate(gamma, log_prices)[1]

    def _series(self, values: Floats, name: str) -> pd.Series:
        return pd.Series(values, self._parameters.codes, name=name)

    def _index(self, shares: Floats, log_prices: Floats) -> float:
        return math.exp(log_price_index(shares, log_prices, household_lambda(self._parameters, self.scenario)))


def parameters_of(source: Source | Outcome) -> Parameters:
    """What lies behind a model or an outcome. This and the next two are for the package, not for its users."""
    return source._parameters


def solution_of(outcome: Outcome) -> Solution:
    return outcome._solution


def shares_of(outcome: Outcome) -> Floats:
    """(entries,) the cost shares."""
    return outcome._shares
