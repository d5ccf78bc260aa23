"""Solves a world. Each country has its own Jacobian, and Anderson's method finds how they act on each other."""

import weakref
from dataclasses import dataclass, fields, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.blas import one_blas_thread
from ccge.common.errors import CcgeError, ConvergenceError, NoEquilibriumError, ScenarioError
from ccge.common.text import listing, percent
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.newton import Newton, in_stages
from ccge.equilibrium.open.base import Base
from ccge.equilibrium.open.horizons import Elasticities
from ccge.equilibrium.open.markets import Markets
from ccge.equilibrium.open.solver import CORNER
from ccge.equilibrium.prices import RUNAWAY
from ccge.equilibrium.world.caveats import caveats_of
from ccge.equilibrium.world.costs import UniformCosts
from ccge.equilibrium.world.inverse import WorldInverse
from ccge.equilibrium.world.levers import Flows, WorldLevers
from ccge.equilibrium.world.links import Links
from ccge.equilibrium.world.markets import WorldPoint
from ccge.equilibrium.world.solution import WorldSolution, solution_at
from ccge.equilibrium.world.targets import Keys
from ccge.levers import LEVERS
from ccge.parameters.technology import uniform_gamma
from ccge.parameters.world import WorldParameters
from ccge.scenario import Scenario

PATIENCE, MEMORY = 14, 40
SHORTEST_STAGE, MOST_PASSES = 0.01, 1_500
TOLERANCE, MOST_RESIDUAL = 5e-12, 1e-10
SETTINGS = tuple(each.name for each in fields(Scenario) if each.name not in LEVERS)
KEPT = 6  # Sets of assumptions. Each takes 7 MB for 80 countries and 50 sectors.


def world_defaults(world: WorldParameters, scenario: Scenario) -> Scenario:
    """The scenario with its horizon and technology named. Raises ScenarioError for what a world can't take."""
    if not isinstance(scenario, Scenario):
        raise ScenarioError("Give a ccge.Scenario, such as ccge.Scenario(tariffs={'USA/CHN/goods': 60}).")
    if scenario.closure == "paper":
        raise ScenarioError(
            "The paper's model holds trade fixed, so it has no world. Choose a horizon, or one country."
        )
    if scenario.small_country:
        raise ScenarioError("In a world each country has its own size, so small_country has no meaning. Leave it out.")
    if (technology := scenario.technology or "cobb-douglas") not in world.technologies:
        raise ScenarioError(
            f"The technology {technology} needs two years of tables, and a world has one. "
            f"Choose from {', '.join(world.technologies)}."
        )
    return replace(
        scenario, closure="open", horizon=scenario.horizon or "long", technology=technology, investment="fixed"
    )


@one_blas_thread()
def solve_world(world: WorldParameters, scenario: Scenario) -> WorldSolution:
    """The solution with its warnings. Raises ScenarioError, NoEquilibriumError or ConvergenceError."""
    scenario = world_defaults(world, scenario)
    rows = Keys(world).rows(scenario)
    pulled = WorldLevers.of(world, rows)
    solver = WorldSolver(world, scenario, pulled.flows)
    point = solver.solve(pulled.levers)
    labor_shares = solver.assumed.costs.shares_at(point.log_input_prices)[:, -2]
    solution = solution_at(world, scenario, point, labor_shares, solver.passes)
    if not max(solution.residuals.values()) < MOST_RESIDUAL:
        raise _wage_vanishes(world, point, "at this scenario's size") or ConvergenceError(
            "The countries' accounts can't be made to add up. Some country may use a good that no country makes. "
            "Check the tables, or try smaller changes."
        )
    return replace(solution, caveats=tuple(filter(None, caveats_of(world, rows, pulled, point, solution))))


@dataclass(frozen=True, eq=False)
class _Assumed:
    """What all scenarios with the same assumptions share."""

    costs: UniformCosts
    markets: Markets
    links: Links
    base_inverse: WorldInverse


@lru_cache(KEPT)
def _assumed(source: weakref.ref[WorldParameters], settings: tuple[tuple[str, Any], ...]) -> _Assumed:
    """The reference is weak, so that the cache keeps no world alive."""
    world, scenario = source(), Scenario(**dict(settings))
    assert world is not None
    totals = world.output, world.consumption, world.investment, world.exports, world.imports
    elasticities = Elasticities.of(world.listed, scenario, str(scenario.horizon))
    lambda_ = 0.0 if scenario.household_elasticity is None else 1 - scenario.household_elasticity
    costs = UniformCosts(world.cost_shares, uniform_gamma(str(scenario.technology), scenario.sigma))
    markets = Markets(Base(*totals, world.uses, world.duties), costs, elasticities, lambda_)
    links = Links.of(world, markets)
    base = WorldPoint(markets, WorldLevers.of(world, []).levers, links, markets.origin)
    return _Assumed(costs, markets, links, WorldInverse.with_wages(base))


class WorldSolver:
    """`scenario` names its horizon and technology. Its own levers play no part. Tariffs fall on `flows`."""

    def __init__(self, world: WorldParameters, scenario: Scenario, flows: Flows) -> None:
        settings = tuple((name, getattr(scenario, name)) for name in SETTINGS)
        self.world, self.assumed, self.passes = world, _assumed(weakref.ref(world), settings), 0
        self.markets, self.flows = self.assumed.markets, flows

    def solve(self, levers: Levers) -> WorldPoint:
        newton, origin = Newton(WorldInverse.by_country, PATIENCE, MEMORY, TOLERANCE), self.markets.origin
        if not levers.any():
            return self.equations(levers)(origin)
        point = newton.solve(self.equations(levers), origin, self.assumed.base_inverse)
        if point is None:
            done, point = in_stages(
                lambda way, start: newton.solve(self.equations(levers.along(way)), start, None),
                origin,
                SHORTEST_STAGE,
                lambda: self.passes < MOST_PASSES,
            )
            if point is None or (done < 1 and point.totals.budget.min() > 0):
                raise self._diagnosis(levers, point)
        if starved := [self.world.country_names[each] for each in np.flatnonzero(point.totals.budget <= 0)]:
            raise NoEquilibriumError(
                f"No equilibrium exists: in {listing(starved)}, investment and the trade balance would take up all "
                "labor and capital, and leave nothing for consumption. Try smaller changes."
            )
        if np.abs(point.log_world_prices).max() > RUNAWAY:
            raise NoEquilibriumError(f"No equilibrium exists: {self._furthest(point)}. Try smaller changes.")
        return point

    def equations(self, levers: Levers) -> partial[WorldPoint]:
        return partial(self._at, levers, self.assumed.links.with_tariffs(self.flows, levers.tariffs))

    def _at(self, levers: Levers, links: Links, unknowns: Floats) -> WorldPoint:
        self.passes += 1
        return WorldPoint(self.markets, levers, links, unknowns)

    def _furthest(self, point: WorldPoint) -> str:
        """The price and the wage that have moved most. A price counts against its country's wage."""
        moves, names = point.goods.log_prices * self.markets.base.produced, self.world.country_names
        country, sector = np.unravel_index(np.abs(moves).argmax(), moves.shape)
        payer = np.abs(point.log_e).argmax()
        price, wage = np.expm1(point.log_world_prices[country, sector]), point.wages[payer] - 1
        return (
            f"the price of {self.world.listed.names[sector]} in {names[country]} has moved by "
            f"{percent(price, signed=True)}, and the wage in {names[payer]} by {percent(wage, signed=True)}"
        )

    def _diagnosis(self, levers: Levers, last: WorldPoint | None) -> CcgeError:
        reach = "for even a small part of this scenario"
        if last is not None:
            reach = f"beyond {percent(last.levers.share_of(levers))} of this scenario's size"
            if corner := _wage_vanishes(self.world, last, reach):
                return corner
            reach += f", where {self._furthest(last)}"
        return ConvergenceError(
            f"The world's markets can't be brought into balance {reach}. There may be no equilibrium. Try smaller "
            "changes, a technology with more substitution, or trade elasticities nearer to their defaults."
        )


def _wage_vanishes(world: WorldParameters, point: WorldPoint, reach: str) -> ConvergenceError | None:
    if point.wages.min() >= 1 / CORNER:
        return None
    return ConvergenceError(
        f"The world's markets can't be brought into balance {reach}, where the wage in "
        f"{world.country_names[point.wages.argmin()]} is on its way to 0. Its labor seems to be in surplus at any "
        "price. Try smaller changes, or a technology with more substitution."
    )
