from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ccge.outcome import parameters_of
from ccge.parameters.cascade import Cascade
from ccge.parameters.kernel import HUGE, SMALL
from tests.equilibrium.economies import bundled, synthetic
from tests.equilibrium.textbook import exact_log_cost, exact_shares

SIZES = [0.0, 5e-324, 1e-300, 1e-17, 1e-12, 1e-6, 0.01, 0.5, 1.0, 4.0, 50.0, 1e4, 1e6]
GAMMAS = st.sampled_from(SIZES) | st.sampled_from([-size for size in SIZES]) | st.floats(-5, 5)
LOG_PRICES = st.sampled_from([0.0, 0.25, 0.25 + 1e-7, -13.0, 13.0]) | st.floats(-2, 2)  # Few values, so many tie.
COSTS = st.sampled_from([0.0, 0.0, 1e-9, 1.0, 1e6]) | st.floats(0.01, 100)


@st.composite
def cascades(draw, n=3):
    """A cascade, its γ and log prices. Any input may be absent, labor and capital too."""
    column = st.lists(COSTS, min_size=n + 2, max_size=n + 2).filter(any)
    costs = np.array([draw(column) for _ in range(n)]).T
    cascade = Cascade.from_costs(costs, np.array(draw(st.permutations(range(n)))))
    gamma = np.array([draw(GAMMAS) if nest else 0.0 for nest in cascade.is_nest])
    return cascade, gamma, np.array([draw(LOG_PRICES) for _ in range(n + 2)])


def sector_arguments(cascade, gamma, log_prices, sector):
    own = cascade.buyers == sector
    return cascade.shares[own].tolist(), gamma[own].tolist(), log_prices[cascade.sellers[own]].tolist()


@settings(max_examples=150)
@given(cascades())
def test_costs_and_shares_match_exact_arithmetic(case):
    cascade, gamma, log_prices = case
    log_costs, shares = cascade.evaluate(gamma, log_prices)
    # A share's logarithm moves by γ times the rounding of a price.
    share_error = 1e-13 * (1 + np.abs(gamma).max())
    for sector in range(cascade.sectors):
        arguments = sector_arguments(*case, sector)
        assert log_costs[sector] == pytest.approx(float(exact_log_cost(*arguments)), rel=0, abs=2e-14)
        assert shares[cascade.buyers == sector] == pytest.approx(exact_shares(*arguments), rel=0, abs=share_error)


@pytest.mark.parametrize("t", [SMALL, -SMALL, 0.3, -0.3, HUGE, -HUGE, 710, -750])
@pytest.mark.parametrize("alpha", [1e-9, 0.35, 1 - 1e-9])
def test_no_digits_are_lost_where_the_kernel_changes_formula(t, alpha):
    cascade = Cascade.from_costs(np.array([[0], [1 - alpha], [alpha]]), np.array([0]))
    for side in (1 - 1e-9, 1 + 1e-9):
        case = cascade, np.array([0, t * side]), np.array([0.0, 0.0, 1.0])
        expected = float(exact_log_cost(*sector_arguments(*case, 0)))
        assert cascade.evaluate(*case[1:])[0][0] == pytest.approx(expected, rel=1e-14, abs=0)


@given(cascades(), st.floats(-3, 3))
def test_costs_are_homogeneous_and_shares_add_up(case, shift):
    cascade, gamma, log_prices = case
    log_costs, shares = cascade.evaluate(gamma, log_prices)
    np.testing.assert_allclose(cascade.evaluate(gamma, log_prices + shift)[0], log_costs + shift, rtol=0, atol=1e-13)
    np.testing.assert_allclose(np.bincount(cascade.buyers, shares), 1, rtol=1e-14)
    assert shares.min() >= 0


@given(cascades(), LOG_PRICES)
def test_tied_prices_keep_the_base_shares_whatever_gamma(case, price):
    cascade, gamma, _ = case
    log_costs, shares = cascade.evaluate(gamma, np.full(cascade.sectors + 2, price))
    np.testing.assert_allclose(log_costs, price, rtol=1e-15, atol=1e-300)
    np.testing.assert_allclose(shares, cascade.shares, rtol=1e-14)


@pytest.mark.parametrize("technology", ["regularized", "restoring", "cobb-douglas", "leontief", "uniform"])
def test_shares_are_the_derivatives_of_log_costs(technology):
    model = bundled("japan")
    cascade, gamma = parameters_of(model).cascade, parameters_of(model).gamma(technology, sigma=3)
    x, step = np.random.default_rng(0).normal(0, 0.05, cascade.sectors + 2), 1e-7
    derivatives = [
        (cascade.evaluate(gamma, x + move)[0] - cascade.evaluate(gamma, x - move)[0]) / (2 * step)
        for move in step * np.eye(len(x))
    ]
    np.testing.assert_allclose(cascade.matrix(cascade.evaluate(gamma, x)[1]), derivatives, rtol=0, atol=1e-8)


@pytest.mark.parametrize("transposed", [False, True])
@pytest.mark.parametrize("value_added", [0.5, 0.05, 1e-4])
def test_leontief_agrees_with_a_dense_solve_even_for_a_nearly_closed_loop(transposed, value_added):
    rng, n = np.random.default_rng(1), 30
    inputs = rng.random((n, n)) * (rng.random((n, n)) < 0.4)
    inputs *= (1 - value_added) / inputs.sum(axis=0)
    cascade = Cascade.from_costs(np.vstack([inputs, np.full((2, n), value_added / 2)]), rng.permutation(n))
    right, system = rng.normal(size=n), np.eye(n) - inputs
    kept = right.copy()
    expected = np.linalg.solve(system.T if transposed else system, right)
    found = cascade.leontief(cascade.shares, right, transposed)
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-14 / value_added * np.abs(expected).max())
    np.testing.assert_array_equal(right, kept)


def test_indices_that_would_take_the_kernel_out_of_bounds_are_refused():
    cascade = parameters_of(synthetic()).cascade
    for damage in (
        {"buyers": cascade.buyers + 1},
        {"inputs": np.append(cascade.inputs[:-1], 99).astype(np.uint32)},
        {"starts": cascade.starts + 1},
        {"shares": cascade.shares[:-1]},
    ):
        with pytest.raises(ValueError, match="don't fit"):
            replace(cascade, **damage)
    with pytest.raises(ValueError, match="one price for each input"):
        cascade.evaluate(np.zeros_like(cascade.shares), np.zeros(3))
