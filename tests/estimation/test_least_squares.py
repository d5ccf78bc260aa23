import numpy as np
import pytest
from scipy import optimize

import ccge
from ccge.estimation import bellman, least_squares
from ccge.estimation.gammas import estimate_production
from ccge.outcome import parameters_of
from tests.estimation.simulated import by_nest, ces_tables
from tests.synthetic import synthetic_tables

YEARS = ("2010", "2011", "2012", "2013", "2014", "2015")


def residuals(controls, log_prices, log_z):
    """The paper's residuals, with the recursion for compound prices written out."""
    x, found = log_prices[0], []
    for (c, gamma), p, z in zip(controls.reshape(-1, 2), log_prices[1:], log_z, strict=True):
        found.append(z - c - gamma * (p - x))
        alpha = 1 / (1 + np.exp(-c))
        x = np.log(alpha * np.exp(gamma * p) + (1 - alpha) * np.exp(gamma * x)) / gamma
    return np.concatenate(found)


def sector(seed, nests=4, periods=6):
    """Log prices, and ln z that a CES cascade fits only roughly."""
    rng = np.random.default_rng(seed)
    log_prices = rng.normal(0, 0.5, (nests + 1, periods))
    controls = np.column_stack([rng.normal(-0.5, 0.5, nests), rng.uniform(-2, 1, nests)])
    exact = -residuals(controls, log_prices, np.zeros((nests, periods))).reshape(nests, periods)
    return log_prices, exact + rng.normal(0, 0.1, exact.shape)


def differences(function, point, h):
    """The Jacobian by central differences, with the variable on the last axis."""
    steps = h * np.eye(len(point))
    return np.stack([(function(point + step) - function(point - step)) / (2 * h) for step in steps], axis=-1)


@pytest.mark.parametrize("seed", range(3))
def test_known_parameters_are_recovered(seed):
    tables, gamma = ces_tables(YEARS, seed=seed)
    model = ccge.estimate(tables, YEARS)
    np.testing.assert_allclose(parameters_of(model).gamma("least-squares"), by_nest(model, gamma), atol=1e-9)
    assert not parameters_of(model).description.least_squares.unconverged


def test_more_periods_average_out_noise():
    years = tuple(str(year) for year in range(2000, 2016))
    tables, gamma = ces_tables(years, noise=0.01)
    model = ccge.estimate(tables, years)
    error = {
        name: np.abs(parameters_of(model).gamma(name) - by_nest(model, gamma)).mean()
        for name in ("least-squares", "restoring")
    }
    assert error["least-squares"] < min(0.03, error["restoring"] / 2)


def test_with_two_periods_it_is_the_restoring_estimate():
    production = estimate_production(synthetic_tables(), ["2010", "2015"])
    gamma, fit = least_squares.least_squares(production.cascade, production.linked)
    np.testing.assert_allclose(gamma, production.gammas["restoring"], rtol=1e-8)
    assert fit.objective < 1e-20
    assert not fit.unconverged


def test_the_two_point_technologies_use_only_the_first_and_last_period():
    tables = synthetic_tables(years=YEARS)
    every, ends = ccge.estimate(tables, YEARS), ccge.estimate(tables, [YEARS[0], YEARS[-1]])
    for name in ("restoring", "regularized"):
        np.testing.assert_array_equal(parameters_of(every).gamma(name), parameters_of(ends).gamma(name))
    assert "least-squares" not in ends.technologies


@pytest.mark.parametrize("point", [(0.3, -1.5, 0.8), (-2, 4, 1), (1, 0.04, 1.1), (1, 0.05, 1.1), (0.5, 0, 0.7)])
def test_the_transition_has_the_derivatives_that_it_claims(point):
    point = np.array(point, float)
    _, by_c, by_g, by_cc, by_cg, by_gg, by_d, by_dc = bellman.transition(*point)
    found = differences(lambda at: np.array(bellman.transition(*at)), point, 1e-5)
    claimed = [by_c, by_g, by_d, by_cc, by_cg, by_cg, by_gg, by_dc]
    np.testing.assert_allclose(claimed, [*found[0], *found[1, :2], *found[2, :2], found[6, 0]], rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("curvature", [0.0, 1.0])
@pytest.mark.parametrize("seed", range(3))
def test_the_backward_pass_steps_as_finite_differences_would(seed, curvature):
    """Newton's step is checked near the minimum, as only there do stage-wise and dense Newton agree."""
    log_prices, log_z = sector(seed)
    policy = np.zeros((len(log_z), 2, log_z.shape[1] + 1))
    best, _ = least_squares.fit_sector(log_prices, log_z)
    near = best + np.random.default_rng(seed).normal(0, 1e-6 if curvature else 0.1, best.shape)
    _, controls, gaps = bellman.forward(log_prices, log_z, near, np.zeros_like(log_z), policy, 0.0)
    promised = bellman.backward(log_z, controls, gaps, policy, curvature)
    small = 1.0 if curvature else 1e-6
    step = (bellman.forward(log_prices, log_z, controls, gaps, policy, small)[1] - controls).ravel() / small

    def jacobian(at):
        return differences(lambda each: residuals(each, log_prices, log_z), at, 1e-5)

    def gradient(at):
        return jacobian(at).T @ residuals(at, log_prices, log_z)

    point = controls.ravel()
    hessian = differences(gradient, point, 1e-4) if curvature else jacobian(point).T @ jacobian(point)
    expected = -np.linalg.solve(hessian, gradient(point))
    np.testing.assert_allclose(step, expected, atol=2e-4 * np.abs(expected).max())
    assert promised == pytest.approx(-gradient(point) @ expected, rel=2e-4)


@pytest.mark.parametrize("seed", range(5))
def test_it_finds_the_minimum_that_a_general_solver_finds(seed):
    log_prices, log_z = sector(seed)
    start = np.empty((len(log_z), 2))
    bellman.start(log_prices, log_z, start, np.empty_like(log_z))
    tight = {"xtol": 1e-14, "ftol": 1e-14, "gtol": 1e-14}
    expected = optimize.least_squares(residuals, start.ravel(), "3-point", args=(log_prices, log_z), **tight)
    controls, fit = least_squares.fit_sector(log_prices, log_z)
    assert fit.converged
    assert fit.ols_objective == pytest.approx(np.sum(residuals(start, log_prices, log_z) ** 2), rel=1e-10)
    assert fit.objective == pytest.approx(2 * expected.cost, rel=1e-10)
    assert fit.objective < fit.ols_objective
    np.testing.assert_allclose(controls.ravel(), expected.x, atol=1e-5)


def test_the_start_is_ordinary_least_squares():
    log_prices, log_z = sector(0)
    controls, gaps = np.empty((len(log_z), 2)), np.empty_like(log_z)
    bellman.start(log_prices, log_z, controls, gaps)
    np.testing.assert_allclose(gaps[0], log_prices[1] - log_prices[0])
    np.testing.assert_allclose(controls, [np.polyfit(d, z, 1)[::-1] for d, z in zip(gaps, log_z, strict=True)])
