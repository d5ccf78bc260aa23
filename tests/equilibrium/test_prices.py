import math

import numpy as np
import pandas as pd
import pymrio
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ccge
from ccge import Scenario
from ccge.common.time_limit import TimeLimitError, time_limit
from ccge.equilibrium import prices as solver
from ccge.outcome import parameters_of
from tests.equilibrium.economies import LINKED, bundled, seed_corn, synthetic
from tests.parameters.test_cascade import cascades
from tests.synthetic import synthetic_tables


def plain_recursion(cascade, gamma, shocks, steps):
    """The paper's method: log prices, or None if it runs away or doesn't settle."""
    x = np.zeros(cascade.sectors)
    for _ in range(steps):
        x, previous = cascade.evaluate(gamma, np.append(x, [0, 0]))[0] - shocks, x
        if np.abs(x).max() > math.log(1e6):
            return None
        if np.abs(x - previous).max() < 1e-13:
            return x
    return None


@pytest.mark.parametrize("name", LINKED)
def test_from_base_prices_the_solver_restores_the_first_period(name):
    model = bundled(name)
    prices, shares = ccge.interpolate(model, 0)
    np.testing.assert_allclose(prices, np.exp(parameters_of(model).past.log_prices[:-2]), rtol=1e-9)
    np.testing.assert_allclose(
        shares, parameters_of(model).cascade.matrix(parameters_of(model).first_shares), rtol=1e-9
    )


def test_both_ends_are_the_tables_that_went_in():
    tables = synthetic_tables(12)
    model = ccge.estimate(tables)
    for fraction, year in enumerate(tables.flows):
        prices, shares = ccge.interpolate(model, fraction)
        costs = tables.flows[year][parameters_of(model).codes]
        np.testing.assert_allclose(
            prices, (tables.prices[year] / tables.prices["2015"])[parameters_of(model).codes], rtol=1e-9
        )
        np.testing.assert_allclose(shares, costs / costs.sum(), rtol=1e-9)


def test_leontief_prices_agree_with_pymrio():
    tables, shocks = synthetic_tables(20), {"0003": -25, "0011": 40}
    model, flows = ccge.estimate(tables), tables.flows["2015"]
    output = flows[parameters_of(model).codes].sum()
    theta = 1 + pd.Series(shocks).reindex(parameters_of(model).codes, fill_value=0) / 100
    # Productivity θ makes the same inputs yield θ times the output.
    inverse = pymrio.calc_L(
        pymrio.calc_A(flows.loc[parameters_of(model).codes, parameters_of(model).codes], output * theta)
    )
    expected = flows.loc[["labor", "capital"], parameters_of(model).codes].sum() / (output * theta) @ inverse
    np.testing.assert_allclose(model.simulate(Scenario(shocks, technology="leontief")).prices, expected, rtol=1e-12)


def test_cobb_douglas_log_prices_are_linear_in_the_shocks():
    model = bundled("us-summary")
    shocks = np.random.default_rng(0).normal(0, 0.2, len(parameters_of(model).codes))
    outcome = model.simulate(
        Scenario(pd.Series(100 * np.expm1(shocks), parameters_of(model).codes), technology="cobb-douglas")
    )
    base = parameters_of(model).cascade.matrix(parameters_of(model).cascade.shares)
    expected = np.linalg.solve(np.eye(len(shocks)) - base[:-2].T, -shocks)
    np.testing.assert_allclose(np.log(outcome.prices), expected, rtol=0, atol=1e-13)
    np.testing.assert_allclose(outcome.cost_shares, base, rtol=1e-12)


@pytest.mark.parametrize("theta", [3, 0.9, 0.801, 0.80001])
def test_prices_are_found_right_up_to_the_edge_of_existence(theta):
    shocks, model = np.array([math.log(theta), 0]), seed_corn()
    solved = solver.solve_prices(
        parameters_of(model).cascade, parameters_of(model).gamma("leontief"), shocks, parameters_of(model).labels
    )
    np.testing.assert_allclose(np.exp(solved.log_prices), [0.2 / (theta - 0.8), 1], rtol=1e-9)


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (Scenario({"0001": -20.1}, technology="leontief"), "rise more than a millionfold in Sector 1"),
        (Scenario({"0001": -20}, technology="leontief"), "rise more than a millionfold in Sector 1"),
        (Scenario({"0001": 30}, technology="uniform", sigma=2), "fall below a millionth in Sector 1"),
        (Scenario({"0001": -95}, technology="cobb-douglas"), "rise more than a millionfold in Sector 1"),
        (Scenario({"0001": 1e300}, technology="leontief"), "fall below a millionth in Sector 1"),
    ],
)
def test_no_equilibrium_names_the_sectors_that_run_away(scenario, words):
    with pytest.raises(ccge.NoEquilibriumError, match=words) as caught:
        seed_corn().simulate(scenario)
    assert caught.value.sectors == ("0001",)


def test_running_out_of_steps_is_a_different_error(monkeypatch):
    scenario = Scenario({"0001": -19}, technology="leontief")
    monkeypatch.setattr(solver, "MOST_FAST_PASSES", 1)
    assert seed_corn().simulate(scenario).prices["0001"] == pytest.approx(
        20, rel=1e-9
    )  # The plain recursion took over.
    monkeypatch.setattr(solver, "MOST_PLAIN_PASSES", 10)
    with pytest.raises(ccge.ConvergenceError, match="not known whether an equilibrium exists") as caught:
        seed_corn().simulate(scenario)
    assert not isinstance(caught.value, ccge.NoEquilibriumError)


@settings(max_examples=150)
@given(cascades(), st.lists(st.sampled_from([0.0, 1e-9]) | st.floats(-0.5, 0.5), min_size=3, max_size=3))
def test_an_answer_is_a_fixed_point_and_none_that_the_recursion_finds_is_missed(case, shocks):
    (cascade, gamma, _), shocks = case, np.array(shocks)
    try:
        solved = solver.solve_prices(cascade, gamma, shocks, [("code", "name")] * 3)
    except (ccge.NoEquilibriumError, ccge.ConvergenceError):
        assert plain_recursion(cascade, gamma, shocks, 2000) is None
        return
    log_costs, shares = cascade.evaluate(gamma, np.append(solved.log_prices, [0, 0]))
    assert np.abs(log_costs - shocks - solved.log_prices).max() < 1e-12
    assert np.abs(solved.log_prices).max() <= math.log(1e6)
    np.testing.assert_allclose(solved.shares, shares, rtol=1e-12)


@pytest.mark.parametrize("size", [-0.3, 0.3])
@pytest.mark.slow
def test_restoring_agrees_with_the_recursion_on_every_sector_of_a_real_economy(size):
    model, verdicts = bundled("us-summary"), set()
    gamma = parameters_of(model).gamma("restoring")
    for shocks in size * np.eye(len(parameters_of(model).codes)):
        expected = plain_recursion(parameters_of(model).cascade, gamma, shocks, 20_000)
        verdicts.add(expected is None)
        if expected is None:
            with pytest.raises(ccge.NoEquilibriumError):
                solver.solve_prices(parameters_of(model).cascade, gamma, shocks, parameters_of(model).labels)
        else:
            solved = solver.solve_prices(parameters_of(model).cascade, gamma, shocks, parameters_of(model).labels)
            np.testing.assert_allclose(solved.log_prices, expected, rtol=0, atol=1e-9)
    assert verdicts == {True, False}


@pytest.mark.parametrize("code", ["336412", "336414", "1121A0"])
@pytest.mark.slow
def test_the_slowest_runaways_are_proved_without_falling_back_on_the_recursion(code, monkeypatch):
    monkeypatch.setattr(solver, "MOST_PLAIN_PASSES", 0)
    with pytest.raises(ccge.NoEquilibriumError, match="rise more than a millionfold"):
        bundled("us-detail").simulate(Scenario({code: -10}, technology="restoring"))


def test_a_time_limit_stops_the_solver_inside_its_block_only():
    scenario = Scenario({"0001": 5})
    with time_limit(0), pytest.raises(TimeLimitError):
        ccge.rank(synthetic())  # It is not mistaken for one sector's failure.
    assert synthetic().simulate(scenario).welfare_gain > 0
