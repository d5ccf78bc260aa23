"""The bundled models against results from a separate implementation of the same model."""

import json

import numpy as np
import pandas as pd
import pytest

import ccge
from ccge.equilibrium import euler_calibration
from ccge.outcome import parameters_of
from ccge.parameters.bundled import DETAILED
from ccge.tables.repair import repair

LINKED = ["us-detail", "us-summary", "japan"]


@pytest.fixture
def reference(shared, name):
    return json.loads((shared / "reference" / f"{name}.json").read_text())


@pytest.fixture(params=["bundled", "estimated"])
def model(request, shared, name, reference):
    if request.param == "bundled":
        return ccge.load(name)
    return ccge.estimate(shared / "tables" / name, reference["periods"], years=reference["years"])


def settings_of(case):
    return {key: case[key] for key in ("technology", "investment", "sigma") if key in case}


def assert_series(found, expected, **tolerance):
    assert list(found.index) == list(expected)
    np.testing.assert_allclose(found, pd.Series(expected), **tolerance)


@pytest.mark.parametrize("name", DETAILED)
def test_stream_order_and_scenarios(model, reference):
    assert list(parameters_of(model).codes[parameters_of(model).cascade.inputs[2:]]) == reference["stream_order"]
    for case in reference["scenarios"]:
        scenario, expected = ccge.Scenario(case["shocks"], **settings_of(case)), case["result"]
        if expected is None:
            with pytest.raises(ccge.NoEquilibriumError, match="Forestry"):
                model.simulate(scenario)
            continue
        outcome = model.simulate(scenario)
        for figure in ("welfare_gain", "benefit", "cost"):
            assert getattr(outcome, figure) == pytest.approx(expected[figure], rel=1e-6)
        assert outcome.price_index == pytest.approx(expected["price_index"], rel=1e-9)
        assert_series(outcome.prices, expected["prices"], rtol=1e-9)
        assert_series(outcome.output, expected["output"], rtol=1e-6)


@pytest.mark.parametrize("name", LINKED)
def test_estimates(model, reference):
    assert parameters_of(model).cascade.is_nest.sum() == reference["nests"]
    assert (parameters_of(model).gamma("restoring") > 1).sum() == reference["nests_with_negative_sigma"]
    assert_series(ccge.growth(model)["productivity"], reference["tfp_growth"], rtol=1e-9)
    # Some shares vanish halfway. The reference carries those only to the rounding of a sum of 1.
    halfway = ccge.interpolate(model, 0.5)[1].loc["labor"]
    assert_series(halfway, reference["halfway_labor_share"], rtol=1e-9, atol=1e-15)
    fit = parameters_of(model).description.household
    found = {"lambda": fit.slope, "std_error": fit.std_error, "observations": fit.observations}
    assert found == pytest.approx(reference["household"], rel=1e-9)
    euler = euler_calibration(parameters_of(model), ccge.Scenario())
    found = {"s0": euler.s0, "s1": euler.s1, "eta": euler.eta, "j0": euler.j0, "valid": euler.failure is None}
    assert found == pytest.approx(reference["euler"], rel=1e-9)


@pytest.mark.parametrize("name", DETAILED)
def test_effectiveness(name, reference):
    model, rankings = ccge.load(name), {}
    for case in reference["effectiveness"]:
        scenario = ccge.Scenario(**settings_of(case))
        if scenario not in rankings:
            rankings[scenario] = ccge.rank(model, scenario)  # The default injection is the reference's.
        assert rankings[scenario].loc[case["code"], "effectiveness"] == pytest.approx(case["value"], rel=1e-6)


@pytest.mark.parametrize("name", LINKED)
def test_the_solver_restores_the_first_table(shared, name, reference):
    first = repair(ccge.read_tables(shared / "tables" / name), reference["periods"]).periods[0]
    prices, shares = ccge.interpolate(ccge.load(name), 0)
    np.testing.assert_allclose(prices, np.exp(first.log_prices[:-2]), rtol=1e-9)
    np.testing.assert_allclose(shares, first.inputs / first.output, rtol=1e-9)
