"""The open economy as an `Economy`."""

import weakref
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.errors import UNSOLVED
from ccge.equilibrium.batch import Chord
from ccge.equilibrium.caveats import NO_BENCHMARK, fragile, negative_output
from ccge.equilibrium.economy import Economy
from ccge.equilibrium.household import household_lambda
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.open import accounts, caveats
from ccge.equilibrium.open.base import Base
from ccge.equilibrium.open.chord import OpenChord
from ccge.equilibrium.open.costs import CascadeCosts
from ccge.equilibrium.open.equations import GROWTH
from ccge.equilibrium.open.horizons import Elasticities
from ccge.equilibrium.open.jacobian import Inverse
from ccge.equilibrium.open.markets import Markets, PointAlone
from ccge.equilibrium.open.parts import gain_parts
from ccge.equilibrium.open.solver import Solver, inverse_at
from ccge.equilibrium.open.supply import log_wedge
from ccge.equilibrium.open.trade import Trade
from ccge.equilibrium.solution import Caveat, Solution
from ccge.equilibrium.sourcing import Sourcing
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario, variant_of, with_levers

NUDGE = 1e-7  # In log points: the size of the largest lever where the gain's derivative is taken as a difference.
ROUGH = 1e-6  # The tolerance of a solution that only decides a warning.


@dataclass(frozen=True, eq=False)
class OpenEconomy(Economy):
    base: Base

    @cached_property
    def markets(self) -> Markets:
        elasticities = Elasticities.of(self.parameters.listed, self.scenario, variant_of(self.scenario).name)
        return Markets(self.base, CascadeCosts(self.parameters.cascade, self.gamma), elasticities, self.lambda_)

    @cached_property
    def trade(self) -> Trade:
        travel = variant_of(self.scenario).supply_slopes
        return Trade(self.parameters, self.gamma, self.markets.elasticities.between_sources, travel)

    def solver(self) -> Solver:
        return Solver(self.markets, self.trade, lambda: self._base_inverse)

    def solve(self, levers: Levers) -> Solution:
        solver, cascade, base = self.solver(), self.parameters.cascade, self.base
        point = solver.solve(levers)
        first_prices, goods = solver.first_prices(point), point.goods
        labor, capital = cascade.factor_shares(cascade.evaluate(self.gamma, point.log_input_prices)[1])
        import_prices = np.exp(point.log_e + point.border.log_world)
        real_gdp = accounts.real_gdp(point, (point.imports / import_prices).sum(), base.imports @ import_prices)
        return Solution(
            self.scenario,
            welfare_gain=float(point.gain),
            benefit=float(point.gain),
            real_gdp=float(real_gdp) if levers.any() else 1.0,
            log_prices=goods.log_prices,
            log_buyer_prices=goods.log_buyer_prices,
            log_first_prices=first_prices,
            log_world_prices=point.border.log_world,
            output=goods.output,
            labor=labor * goods.costs,
            capital=capital * goods.costs,
            imports=point.imports,
            exports=goods.exports,
            iterations=solver.passes,
            price_residual=point.price_residual,
            residuals={name: float(gap) for name, gap in accounts.residuals(point).items()},
            log_capital_price=float(point.log_r),
            log_exchange_rate=float(point.log_e),
            log_capital_stock=float(point.log_k),
            capital_income=float(accounts.capital_income(point) / base.capital) if base.capital else 1.0,
            tariff_revenue=float(accounts.tariff_revenue(point)),
            tax_revenue=float(accounts.tax_revenue(point)),
        )

    def gain(self, levers: Levers) -> float:
        return float(self.solver().solve(levers).gain)

    def first_order(self, cases: Levers) -> Floats:
        """It depends on the technology here, through the terms of trade. It is one Newton step for tiny levers."""
        logs = [cases.log_productivity, *map(np.log1p, cases.rates)]
        size = np.max([np.abs(each).reshape(len(cases), -1).max(axis=1) for each in logs], axis=0).clip(min=1e-300)
        nudged, origin = cases.in_logs(NUDGE / size), self.markets.origin
        with np.errstate(all="ignore"):
            still = self._chord.step(origin[None], cases[:1].scaled(0))[0]
            moved = self._chord.step(np.tile(origin, (len(cases), 1)), nudged)[0]
        return self.base.budget * (moved - still)[:, GROWTH] / NUDGE * size + 0.0

    def parts(self, levers: Levers) -> dict[str, float] | None:
        with suppress(*UNSOLVED):
            return gain_parts(self.solver(), levers, variant_of(self.scenario).supply_slopes)
        return None

    def first_round(self, levers: Levers) -> tuple[Floats, Sourcing | None]:
        return log_wedge(levers), self.markets.sourcing(self.trade.border(levers).log_landed)

    def caveats(self, levers: Levers, solution: Solution) -> list[Caveat | None]:
        doubted = caveats.NOT_UNIQUE if levers.any() and self.gamma.max() > 1 else None
        return [
            self._fragile(levers, solution) or doubted,
            None if doubted else self._textbook_far(levers, solution),
            negative_output(self.parameters, solution, caveats.FIXED_DEMAND),
            *caveats.of_the_levers(self.parameters, levers, solution),
        ]

    def chord(self) -> Chord:
        return OpenChord(self.markets, self.trade, self._base_inverse)

    @cached_property
    def _base_inverse(self) -> Inverse:
        """The same for all levers, so the last few are kept for the next scenario."""
        invert = next((kept for most, kept in _KEPT if len(self.parameters.codes) <= most), _inverse_at_base)
        return invert(weakref.ref(self.parameters), with_levers(self.scenario))

    def _fragile(self, levers: Levers, solution: Solution) -> Caveat | None:
        """Further from Cobb-Douglas than all that the levers move at base quantities.

        A gain close to what productivity and world prices are worth at those quantities is spared the second solve.
        """
        base, log_world = self.base, solution.log_world_prices
        landed, rival = log_world + self.trade.by_source(levers)[0], log_world - np.log1p(levers.foreign_tariffs)
        moves = np.abs([levers.log_productivity, np.log1p(levers.taxes), landed, rival])
        scale = float((moves * [base.output, base.output, base.imports, base.exports]).sum())
        direct = base.output @ levers.log_productivity + (base.exports - base.imports) @ log_world
        if not self.gamma.any() or abs(self.parameters.tidy(float(solution.welfare_gain - direct))) <= scale / 2:
            return None
        try:
            other = float(self.cobb_douglas.solver().solve(levers, tolerance=ROUGH).gain)
        except UNSOLVED:
            return NO_BENCHMARK
        gaps = {"welfare gain": solution.welfare_gain - other}
        return fragile(self.parameters, gaps, scale, "levers' whole direct effect")

    def _textbook_far(self, levers: Levers, solution: Solution) -> Caveat | None:
        """The short run is solved only if the long run, which is mostly the nearer, is far."""
        if variant_of(self.scenario).supply_slopes or not levers.any():
            return None
        others = {}
        for horizon in ("long", "short"):
            try:
                economy = replace(self, scenario=replace(self.scenario, horizon=horizon))
                others[horizon] = economy.solver().solve(levers, tolerance=ROUGH)
            except UNSOLVED:
                return None
            if not caveats.far_apart(self.parameters, solution, others[horizon]):
                return None
        return caveats.textbook_far(self.parameters, solution, others["short"], others["long"])


def _inverse_at_base(source: weakref.ref[Parameters], assumptions: Scenario) -> Inverse:
    """The reference is weak, so that the cache keeps no model alive."""
    parameters = source()
    assert parameters is not None
    gamma = parameters.gamma(str(assumptions.technology), assumptions.sigma)
    economy = OpenEconomy(
        parameters, assumptions, gamma, household_lambda(parameters, assumptions), Base.of(parameters)
    )
    none = Levers.productivity(np.zeros(len(parameters.codes)))
    return inverse_at(PointAlone(economy.markets, none, economy.trade.border(none), economy.markets.origin))


_KEPT = ((500, lru_cache(24)(_inverse_at_base)), (1_500, lru_cache(4)(_inverse_at_base)))
"""By the most sectors that each cache takes. An inverse fills 5 MB at 400 sectors, and 32 MB at 1,000."""
