"""The result of a scenario, labelled by sector code."""

import math
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np
import pandas as pd

from ccge.common.aliases import Floats
from ccge.common.text import Money
from ccge.equilibrium.caveats import Caveat
from ccge.equilibrium.paper.economy import log_shocks
from ccge.equilibrium.solution import Solution
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario


class Source(Protocol):
    """What an outcome needs of the model that it came from."""

    _parameters: Parameters

    @property
    def hash(self) -> str: ...


@dataclass(frozen=True, eq=False, repr=False)
class Outcome:
    """An equilibrium. Money is in the tables' unit, a year; base prices are 1."""

    model: Source
    _solution: Solution

    def __repr__(self) -> str:
        gain = Money.of(self._parameters.about)(self.welfare_gain, signed=True)
        return f"<Outcome: welfare gain {gain} under {self.scenario.technology}, {len(self.warnings)} warning(s)>"

    @property
    def scenario(self) -> Scenario:
        """The scenario, naming the technology and closure that were used."""
        return self._solution.scenario

    @property
    def welfare_gain(self) -> float:
        """The benefit less the cost."""
        return self._solution.demand.welfare_gain

    @property
    def benefit(self) -> float:
        """The change in real consumption."""
        return self._solution.demand.benefit

    @property
    def cost(self) -> float:
        """The change in labor, at the base wage."""
        return float(self._solution.supply.labor.sum() - self._parameters.factor_incomes[0])

    @property
    def price_index(self) -> float:
        """The cost of living."""
        return math.exp(self._solution.demand.log_index)

    @property
    def prices(self) -> pd.Series:
        """Each sector's price."""
        return pd.Series(np.exp(self._solution.log_prices), self._parameters.codes, name="price")

    @property
    def output(self) -> pd.Series:
        """The value of each sector's output. Divide by `prices` for quantities."""
        return pd.Series(self._solution.supply.output, self._parameters.codes, name="output")

    @property
    def cost_shares(self) -> pd.DataFrame:
        """Rows sell, labor and capital last; columns buy, and each adds up to 1."""
        return pd.DataFrame(
            self._parameters.cascade.matrix(self._shares), self._parameters.input_codes, self._parameters.codes
        )

    @property
    def sectors(self) -> pd.DataFrame:
        """A row a sector: its shock, and how its price, output and use of labor and capital change."""
        model, supply, log_prices = self._parameters, self._solution.supply, self._solution.log_prices
        base = model.base.output
        labor, capital = model.cascade.factor_shares(model.cascade.shares)
        columns = {
            "name": model.description.names,
            "group": model.description.groups,
            "productivity_change_percent": np.round(100 * np.expm1(log_shocks(model, self.scenario)), 10),
            "price_change_percent": 100 * np.expm1(log_prices),
            "quantity_change_percent": 100 * (supply.output * np.exp(-log_prices) / base - 1),
            "base_output": base,
            "output": supply.output,
            "labor_change": supply.labor - labor * base,
            "capital_change": supply.capital - capital * base,
        }
        return pd.DataFrame(columns, model.codes)

    @property
    def warnings(self) -> tuple[Caveat, ...]:
        """Reasons not to trust this result, each with a `kind`, a `message` and its `sectors`."""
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
    def factor_residual(self) -> float:
        """The larger of the gaps in the capital and labor markets, as a share of GDP."""
        return self._solution.supply.residual

    @property
    def _parameters(self) -> Parameters:
        return self.model._parameters

    @cached_property
    def _shares(self) -> Floats:
        gamma = self._parameters.gamma(str(self.scenario.technology), self.scenario.sigma)
        return self._parameters.cascade.evaluate(gamma, np.append(self._solution.log_prices, [0, 0]))[1]

    def to_dict(self) -> dict[str, Any]:
        """What `ccge simulate --json` prints."""
        figures = ("welfare_gain", "benefit", "cost", "price_index", "iterations", "price_residual", "factor_residual")
        return {
            **{name: getattr(self, name) for name in figures},
            "warnings": [asdict(warning) for warning in self.warnings],
            "scenario": asdict(self.scenario),
            "model_hash": self.model.hash,
            "currency": self._parameters.about.currency,
            "unit": self._parameters.about.unit,
            "prices": self.prices.to_dict(),
            "output": self.output.to_dict(),
        }


def parameters_of(source: Source | Outcome) -> Parameters:
    """What lies behind a model or an outcome. This and the next two are for the package, not for its users."""
    return source._parameters


def solution_of(outcome: Outcome) -> Solution:
    return outcome._solution


def shares_of(outcome: Outcome) -> Floats:
    """(entries,) the cost shares."""
    return outcome._shares
