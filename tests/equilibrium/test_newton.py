"""Anderson's method and the residual, apart from any economy."""

from types import SimpleNamespace

import numpy as np
import pytest

from ccge.equilibrium.anderson import History
from ccge.equilibrium.newton import residual


def misses(memory, steps):
    """On linear equations for which plain steps run away."""
    rng = np.random.default_rng(0)
    matrix, solution = np.diag([0.2, 0.5, 1, 2.5, 3]) + rng.normal(0, 0.02, (5, 5)), rng.normal(size=5)
    history, unknowns = History(memory, 5), np.zeros(5)
    for _ in range(steps):
        unknowns = unknowns + history.move(unknowns, matrix @ (unknowns - solution))
    return np.abs(unknowns - solution).max()


def test_linear_equations_are_solved_in_one_step_more_than_they_have_unknowns():
    assert misses(10, 6) < 1e-7 and misses(10, 5) > 1e-3


def test_a_short_memory_forgets_its_oldest_steps_and_still_gets_there():
    assert misses(3, 6) > 1e-3 and misses(3, 60) < 1e-10


def test_a_step_that_repeats_the_last_gives_a_finite_move():
    history = History(4, 2)
    assert all((history.move(np.zeros(2), np.ones(2)) == -1).all() for _ in range(3))


@pytest.mark.parametrize(("gaps", "largest"), [([1, -3, 2], 3), ([np.nan, 5, 1], np.inf), ([1, np.nan], np.inf)])
def test_the_residual_is_the_largest_gap_and_no_nan_passes_for_a_small_one(gaps, largest):
    assert residual(SimpleNamespace(gaps=np.array(gaps, float))) == largest
