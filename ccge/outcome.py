"""The result of a scenario, labelled by sector code."""

import math
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ccge.aliases import Floats
from ccge.equilibrium.caveats import Caveat
from ccge.equilibrium.economy import log_shocks
from ccge.equilibrium.solution import Solution
from ccge.model import Model
from ccge.scenario import Scenario
from ccge.text import Money


@dataclass(frozen=True, eq=False, repr=False)
class Outcome:
    """An equilibrium. Money is in the tables' unit, a year; base prices are 1. `solution` and `shares` are internal."""

    model: Model
    solution: Solution

    def __repr__(self) -> str:
        gain = Money.of(self.model.about)(self.welfare_gain, signed=True)
        return f"<Outcome: welfare gain {gain} under {self.scenario.technology}, {len(self.warnings)} warning(s)>"

    @property
    def scenario(self) -> Scenario:
        """The scenario, naming the technology and closure that were used."""
        return self.solution.scenario

    @property
    def welfare_gain(self) -> float:
        """The benefit less the cost."""
        return self.solution.demand.welfare_gain

    @property
    def benefit(self) -> float:
        """The change in real consumption."""
        return self.solution.demand.benefit

    @property
    def cost(self) -> float:
        """The change in labor, at the base wage."""
        return float(self.solution.supply.labor.sum() - self.model.factor_incomes[0])

    @property
    def price_index(self) -> float:
        """The cost of living."""
        return math.exp(self.solution.demand.log_index)

    @property
    def prices(self) -> pd.Series:
        """Each sector's price."""
        return pd.Series(np.exp(self.solution.log_prices), self.model.codes, name="price")

    @property
    def output(self) -> pd.Series:
        """The value of each sector's output. Divide by `prices` for quantities."""
        return pd.Series(self.solution.supply.output, self.model.codes, name="output")

    @property
    def cost_shares(self) -> pd.DataFrame:
        """Rows sell, labor and capital last; columns buy, and each adds up to 1."""
        return pd.DataFrame(self.model.cascade.matrix(self.shares), self.model.input_codes, self.model.codes)

    @property
    def sectors(self) -> pd.DataFrame:
        """A row a sector: its shock, and how its price, output and use of labor and capital change."""
        model, supply, log_prices = self.model, self.solution.supply, self.solution.log_prices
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
        return self.solution.caveats

    @property
    def iterations(self) -> int:
        """How many times the solver evaluated the cost functions."""
        return self.solution.iterations

    @property
    def price_residual(self) -> float:
        """The largest gap between a log price and its log unit cost."""
        return self.solution.price_residual

    @property
    def factor_residual(self) -> float:
        """The larger of the gaps in the capital and labor markets, as a share of GDP."""
        return self.solution.supply.residual

    @cached_property
    def shares(self) -> Floats:
        gamma = self.model.gamma(str(self.scenario.technology), self.scenario.sigma)
        return self.model.cascade.evaluate(gamma, np.append(self.solution.log_prices, [0, 0]))[1]

    def to_dict(self) -> dict[str, Any]:
        """What `ccge simulate --json` prints."""
        figures = ("welfare_gain", "benefit", "cost", "price_index", "iterations", "price_residual", "factor_residual")
        return {
            **{name: getattr(self, name) for name in figures},
            "warnings": [asdict(warning) for warning in self.warnings],
            "scenario": asdict(self.scenario),
            "model_hash": self.model.hash,
            "currency": self.model.about.currency,
            "unit": self.model.about.unit,
            "prices": self.prices.to_dict(),
            "output": self.output.to_dict(),
        }
