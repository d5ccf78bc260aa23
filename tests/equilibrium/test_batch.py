"""Cases that are stepped together get the answers that they get alone."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ccge import NoEquilibriumError, Scenario
from ccge.equilibrium import Levers, economy_of
from ccge.equilibrium.batch import step_together
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, seed_corn, synthetic


@given(st.sampled_from([1e-4, 3e-3, 0.05, 3]), st.sampled_from([0.5, 4, 1e4]), st.integers(1, 19))
def test_the_batch_pass_is_the_single_pass_for_each_case(size, steepness, cases):
    cascade, rng = parameters_of(synthetic()).cascade, np.random.default_rng(cases)
    gamma = rng.uniform(-steepness, steepness, len(cascade.shares)) * cascade.is_nest
    prices, spending = rng.normal(0, size, (cases, 10)), rng.uniform(1, 9, (cases, 8))
    for found_costs, found_uses, x, spent in zip(
        *cascade.evaluator(gamma)(prices, spending), prices, spending, strict=True
    ):
        log_costs, shares = cascade.evaluate(gamma, x)
        np.testing.assert_allclose(found_costs, log_costs, rtol=0, atol=1e-14 * size)
        np.testing.assert_allclose(found_uses, cascade.uses(shares, spent), rtol=1e-10, atol=1e-13)


@pytest.mark.parametrize(
    ("name", "assumptions"),
    [
        ("japan", {}),
        ("us-summary", {"technology": "leontief"}),
        ("wiod-lux", {"closure": "open"}),
        ("japan", {"closure": "open"}),
    ],
)
@pytest.mark.parametrize("size", [1e-5, 0.02])
def test_together_is_as_good_as_alone(name, assumptions, size):
    parameters = parameters_of(bundled(name))
    economy = economy_of(parameters, Scenario(**assumptions))
    shocks = np.random.default_rng(0).normal(0, size, (6, len(parameters.codes))) * parameters.produced
    cases = Levers.productivity(shocks)
    alone = [economy.gain(cases[k]) for k in range(6)]
    np.testing.assert_allclose(step_together(economy.chord(), cases), alone, rtol=1e-8, atol=1e-14 * parameters.gdp)


def test_every_lever_can_be_stepped_together():
    parameters = parameters_of(bundled("us-summary"))
    scenario = Scenario(
        partner_tariffs={"China": 20}, taxes={"324": 9}, world_prices={"211": 9}, foreign_tariffs={"all": 2}
    )
    economy, levers = economy_of(parameters, scenario), Levers.of(parameters, scenario)
    cases = [levers.scaled(scale) for scale in (-0.5, 0.5, 1)]
    together = step_together(economy.chord(), Levers.stack(cases))
    np.testing.assert_allclose(together, [economy.gain(case) for case in cases], rtol=1e-8)


def test_a_case_that_is_given_up_is_solved_or_diagnosed_alone():
    parameters = parameters_of(seed_corn())
    economy = economy_of(parameters, Scenario(technology="leontief"))
    cases = Levers.productivity(np.log([[1.01, 1], [0.82, 1], [0.7, 1], [1, 1]]))
    assert np.isnan(step_together(economy.chord(), cases)).tolist() == [False, True, True, False]
    gains = economy.gains(cases)
    assert gains.values[1] == economy.gain(cases[1]) and gains.values[3] == 0
    assert list(gains.failures) == [2] and isinstance(gains.failures[2], NoEquilibriumError)
