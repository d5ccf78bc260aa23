"""What stands in for the inverse of a world's Jacobian."""

import numpy as np
import pytest

from ccge import Scenario
from ccge.equilibrium import world_defaults
from ccge.equilibrium.open.equations import LOG_E
from ccge.equilibrium.world.inverse import WorldInverse
from ccge.equilibrium.world.levers import WorldLevers
from ccge.equilibrium.world.solver import WorldSolver
from ccge.world_outcome import world_of
from tests.worlds import synthetic_world


@pytest.mark.parametrize("sizes", [(1, 2), (1, 2, 3, 4)])
@pytest.mark.parametrize("horizon", ["short", "long", "textbook"])
def test_it_recovers_a_move_in_wages_that_the_countries_own_inverses_miss(sizes, horizon):
    world = world_of(synthetic_world(sizes=sizes))
    none = WorldLevers.of(world, [])
    solver = WorldSolver(world, world_defaults(world, Scenario(horizon=horizon)), none.flows)
    at, move = solver.equations(none.levers), solver.markets.origin
    base = at(move.copy())
    move[:, LOG_E] = np.random.default_rng(0).uniform(1, 2, len(sizes))
    gaps = (at(1e-6 * move).gaps - at(-1e-6 * move).gaps) / 2e-6
    np.testing.assert_allclose(WorldInverse.with_wages(base)(gaps), move, atol=1e-3)
    assert np.abs(WorldInverse.by_country(base)(gaps) - move).max() > 0.1
