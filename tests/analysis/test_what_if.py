from dataclasses import replace

import pandas as pd
import pytest

import ccge
from ccge import Scenario
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, seed_corn


def gain(name, scenario):
    return pytest.approx(bundled(name).simulate(scenario).welfare_gain, rel=1e-10)


def test_each_point_of_the_response_curve_is_the_scaled_scenario():
    model, group = bundled("japan"), bundled("japan").sectors.loc["C26", "group"]
    curve = ccge.response_curve(model, Scenario({"B": -10}, groups={group: 1}, sigma=2))
    assert list(curve.columns) == [*model.technologies, "first-order"]
    assert (curve.loc[0] == 0).all()
    for technology in model.technologies:
        for scale in (-1, 0.25, 1, 2):
            scaled = Scenario({"B": -10 * scale}, groups={group: scale}, sigma=2, technology=technology)
            assert curve.loc[scale, technology] == gain("japan", scaled)


def test_for_a_tiny_shock_every_technology_lies_on_the_first_order_line():
    curve = ccge.response_curve(bundled("japan"), Scenario({"B": 1e-6})).astype(float)
    for technology in bundled("japan").technologies:
        assert curve[technology].tolist() == pytest.approx(curve["first-order"].tolist(), rel=1e-6)


def test_the_curve_has_gaps_where_no_equilibrium_exists_or_productivity_would_vanish():
    curve = ccge.response_curve(seed_corn(), Scenario({"0001": -60}))
    assert list(curve["leontief"].dropna().index) == [-1, -0.75, -0.5, -0.25, 0, 0.25]
    assert list(curve.index[curve.isna().all(axis=1)]) == [1.75, 2]
    assert curve.loc[1, "leontief"] is pd.NA


def test_sensitivity_varies_one_assumption_at_a_time():
    scenario, fit = Scenario({"B": -20}, investment="fixed"), parameters_of(bundled("japan")).description.household
    found = ccge.sensitivity(bundled("japan"), scenario)
    for sigma, technology in ((0, "leontief"), (1, "cobb-douglas"), (5, "uniform")):
        assert found.sigma[sigma] == gain("japan", replace(scenario, technology=technology, sigma=5))
    low, *_, high = found.household_elasticity.index
    assert (low, high) == pytest.approx([1 - fit.slope + z * fit.std_error for z in (-1.96, 1.96)], abs=1e-4)
    assert found.household_elasticity[high] == gain("japan", replace(scenario, household_elasticity=high))
    for closure in ("euler", "fixed"):
        assert found.investment[closure] == gain("japan", replace(scenario, investment=closure))


def test_sensitivity_leaves_out_what_the_economy_does_not_have():
    found = ccge.sensitivity(seed_corn(), Scenario({"0001": 30}))
    assert found.household_elasticity is None
    assert found.investment.isna().to_dict() == {"euler": True, "fixed": False}
    assert list(found.sigma.dropna().index) == [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75]  # While 0.8 θ^(σ − 1) < 1.
