import numpy as np
import pandas as pd
import pytest
from scipy import stats

import ccge
from ccge import Scenario
from ccge.equilibrium import batch, prices
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, seed_corn, synthetic


def draws_of(seed, volatility, shape):
    return np.random.default_rng(seed).normal(0, volatility / 100, shape)


@pytest.mark.parametrize("technology", ["regularized", "leontief"])
def test_a_seed_gives_the_same_shocks_to_every_technology(technology):
    model = synthetic()
    found = ccge.risk(model, Scenario(technology=technology), draws=5, volatility=3, seed=7)
    for gain, shocks in zip(found.gains, draws_of(7, 3, (5, 8)), strict=True):
        scenario = Scenario(pd.Series(100 * np.expm1(shocks), parameters_of(model).codes), technology=technology)
        assert gain == pytest.approx(model.simulate(scenario).welfare_gain, rel=1e-10)


def test_draws_with_no_equilibrium_are_counted_and_left_out_of_the_summary():
    steps, scenario = [], Scenario(technology="leontief")
    found = ccge.risk(seed_corn(), scenario, draws=200, volatility=20, seed=3, progress=lambda *at: steps.append(at))
    impossible = np.exp(draws_of(3, 20, (200, 2))[:, 0]) <= 0.8
    assert found.gains.isna().tolist() == impossible.tolist()
    assert (found.no_equilibrium, found.unsolved) == (impossible.sum(), 0)
    assert found.no_equilibrium > 10
    solved = found.gains[~impossible].to_numpy(float)
    expected = [solved.mean(), stats.sem(solved), stats.skew(solved, bias=False), np.percentile(solved, 5)]
    assert found.summary[["mean", "std_error", "skewness", "p5"]].tolist() == pytest.approx(expected)
    assert steps[-1] == (200, 200)


def test_draws_that_run_out_of_steps_are_counted_apart(monkeypatch):
    monkeypatch.setattr(prices, "MOST_FAST_PASSES", 0)
    monkeypatch.setattr(prices, "MOST_PLAIN_PASSES", 2)
    monkeypatch.setattr(batch, "PATIENCE", 0)
    found = ccge.risk(seed_corn(), draws=4)
    assert (found.no_equilibrium, found.unsolved) == (0, 4)
    assert all(value is pd.NA for value in found.summary)


@pytest.mark.parametrize("setting", [{"draws": 0}, {"draws": 2.5}, {"volatility": -1}, {"seed": -1}, {"seed": 0.5}])
def test_senseless_settings_are_refused(setting):
    with pytest.raises(ccge.ScenarioError, match=next(iter(setting))):
        ccge.risk(synthetic(), **setting)


@pytest.mark.parametrize("closure", ["paper", "open"])
def test_the_first_order_control_sharpens_the_mean(closure):
    one, other = (ccge.risk(bundled("japan"), Scenario(closure=closure), draws=300, seed=seed) for seed in (0, 1))
    assert one.expected["std_error"] < one.summary["std_error"] / 20
    assert abs(one.expected["mean"] - other.expected["mean"]) < 5 * one.expected["std_error"]
    assert abs(one.expected["mean"] - one.summary["mean"]) < 4 * one.summary["std_error"]
