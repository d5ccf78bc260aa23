"""Welfare at new prices. The wage, the capital price, the capital stock K and the values E stay fixed; labor adjusts.

The paper iterates on the budget B′. That iteration is linear, so with the capital content κ = a′_K (I − A′)⁻¹:

    B′ = (K − κ·(G′ + E)) / (κ·b′)    Y′ = (I − A′)⁻¹ (b′ B′ + G′ + E)    L′ = a′_L · Y′
    welfare gain = (B′/I′ − B) − (L′ − L) = B′ (1/I′ − 1) − ΔG
"""

import math
from dataclasses import dataclass

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import ConvergenceError, NoEquilibriumError
from ccge.equilibrium.economy import Economy
from ccge.equilibrium.household import budget_shares, fisher, log_price_index
from ccge.equilibrium.paper.investment import Euler
from ccge.equilibrium.prices import Prices
from ccge.parameters.estimated import NOISE

MOST_FACTOR_RESIDUAL = 1e-8


@dataclass(frozen=True, eq=False)
class Demand:
    """Final demand at new prices, in values. The gain is `cheaper_consumption` less `investment_change`."""

    log_index: float
    budget: float
    benefit: float
    cheaper_consumption: float
    investment_change: float
    final: Floats

    @property
    def welfare_gain(self) -> float:
        return self.cheaper_consumption - self.investment_change + 0.0  # Never −0.


@dataclass(frozen=True, eq=False)
class Supply:
    """Output and factor incomes (n,), in values. `residuals` are the gaps in the two factor markets, over GDP."""

    output: Floats
    labor: Floats
    capital: Floats
    residuals: dict[str, float]


def final_demand(economy: Economy, euler: Euler | None, prices: Prices) -> Demand:
    """The budget that keeps the capital stock employed, and how it is spent."""
    parameters, base = economy.parameters, economy.parameters.base
    base_budget = base.consumption.sum()
    log_index = float(log_price_index(parameters.budget_shares, prices.log_prices, economy.lambda_))
    shares = budget_shares(parameters.budget_shares, prices.log_prices, economy.lambda_, log_index)
    if euler:
        investment_change = base.investment / base.investment.sum() * euler.outlay_change(log_index)
    else:
        investment_change = base.investment * np.expm1(prices.log_prices)
    committed = base.investment + investment_change + parameters.net_exports

    kappa = _leontief(economy, prices, parameters.cascade.factor_shares(prices.shares)[1], transposed=True)
    if not kappa @ shares > 1e-12:
        raise NoEquilibriumError(
            "At these prices what households buy uses no capital, so their budget is undetermined. "
            "Try a smaller shock or another technology."
        )
    budget = float((parameters.factor_incomes[1] - kappa @ committed) / (kappa @ shares))
    if not budget > 0:
        raise NoEquilibriumError(
            "No equilibrium exists: at these prices investment and net exports take up the whole capital stock, and "
            "leave nothing for consumption. Try a smaller shock or another technology."
        )
    return Demand(
        log_index=log_index,
        budget=budget,
        benefit=float(budget * math.exp(-log_index) - base_budget),
        cheaper_consumption=budget * math.expm1(-log_index),
        investment_change=float(investment_change.sum()),
        final=shares * budget + committed,
    )


def supply(economy: Economy, prices: Prices, demand: Demand) -> Supply:
    """The output that meets final demand, checked against the capital market and Walras's law."""
    parameters = economy.parameters
    output = _leontief(economy, prices, demand.final, transposed=False)
    output[~parameters.produced & (np.abs(output) < NOISE * parameters.gdp)] = 0
    labor, capital = (share * output for share in parameters.cascade.factor_shares(prices.shares))
    stock = parameters.factor_incomes[1]
    gaps = {"capital": capital.sum() - stock, "walras": demand.final.sum() - stock - labor.sum()}
    residuals = {name: float(abs(gap) / parameters.gdp) for name, gap in gaps.items()}
    if not all(each < MOST_FACTOR_RESIDUAL for each in residuals.values()):
        raise _closed_loop()
    return Supply(output, labor, capital, residuals)


def real_gdp(economy: Economy, prices: Prices, demand: Demand) -> float:
    """The Fisher quantity index of final demand, net exports included."""
    parameters, p = economy.parameters, np.exp(prices.log_prices)
    before = parameters.base.output - parameters.uses[:-2]
    return float(fisher((demand.final / p).sum() / parameters.gdp, demand.final.sum() / (p @ before)))


def _leontief(economy: Economy, prices: Prices, right: Floats, transposed: bool) -> Floats:
    try:
        return economy.parameters.cascade.leontief(prices.shares, right, transposed)
    except np.linalg.LinAlgError:
        raise _closed_loop() from None


def _closed_loop() -> ConvergenceError:
    return ConvergenceError(
        "At these prices some sectors buy almost only from each other, and their output can't be computed accurately. "
        "Try a smaller shock or another technology."
    )
