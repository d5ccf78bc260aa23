import json
import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ccge
from ccge import Scenario
from ccge.equilibrium import euler_calibration
from ccge.equilibrium.household import budget_shares, log_price_index
from ccge.outcome import parameters_of, shares_of
from ccge.parameters.bundled import DETAILED
from tests.equilibrium.economies import bundled, from_flows, synthetic
from tests.equilibrium.textbook import budget_by_iteration, exact_log_cost


@pytest.mark.parametrize("name", DETAILED)
def test_a_zero_shock_changes_nothing(name):
    model = bundled(name)
    for technology in model.technologies:
        outcome = model.simulate(Scenario({parameters_of(model).codes[0]: 0}, technology=technology))
        assert (outcome.prices == 1).all()
        assert outcome.price_index == 1
        assert repr(outcome.welfare_gain) == "0.0"  # Not even -0.0.
        assert max(abs(outcome.benefit), abs(outcome.cost)) < 1e-13 * parameters_of(model).gdp
        np.testing.assert_allclose(outcome.output, parameters_of(model).base.output, rtol=1e-10)
        np.testing.assert_allclose(shares_of(outcome), parameters_of(model).cascade.shares, rtol=1e-12)
        assert {warning.kind for warning in outcome.warnings} <= {"unconverged"}


@pytest.mark.parametrize("technology", ["regularized", "restoring", "cobb-douglas", "leontief", "uniform"])
def test_a_small_shock_in_a_closed_economy_obeys_hulten(technology):
    model = synthetic(closed=True)
    for code, sales in model.sectors["output"].items():
        outcome = model.simulate(Scenario({code: 1e-6}, technology=technology, investment="fixed"))
        assert outcome.welfare_gain == pytest.approx(sales * 1e-8, rel=1e-6)


@pytest.mark.parametrize("investment", ["euler", "fixed"])
@pytest.mark.parametrize("technology", ["regularized", "restoring", "leontief"])
def test_the_closed_form_budget_equals_the_papers_iteration(technology, investment):
    model = bundled("japan")
    scenario = Scenario({"B": -15, "C26": 8}, technology=technology, investment=investment, household_elasticity=0.3)
    outcome, base = model.simulate(scenario), parameters_of(model).base
    prices, budget, (labor, capital) = (
        outcome.prices.to_numpy(),
        base.consumption.sum(),
        parameters_of(model).factor_incomes,
    )
    index = (base.consumption / budget @ prices**0.7) ** (1 / 0.7)
    if investment == "euler":
        e = euler_calibration(parameters_of(model), scenario)
        s = (index * (e.s1 * e.survival + 1) - 1) / e.survival
        outlay = s * e.j0 * (1 + e.eta * (s - e.s0) / e.s0) * base.investment / base.investment.sum()
    else:
        outlay = prices * base.investment
    shares = base.consumption / budget * (prices / index) ** 0.7
    new_budget, new_labor, output = budget_by_iteration(
        outcome.cost_shares.to_numpy(), shares, outlay + parameters_of(model).net_exports, capital, budget
    )
    assert outcome.price_index == pytest.approx(index, rel=1e-13)
    assert outcome.benefit == pytest.approx(new_budget / index - budget, rel=1e-8)
    assert outcome.cost == pytest.approx(new_labor - labor, rel=1e-8)
    assert outcome.welfare_gain == pytest.approx(outcome.benefit - outcome.cost, rel=1e-9)
    np.testing.assert_allclose(outcome.output, output, rtol=1e-9)
    assert max(outcome.price_residual, outcome.factor_residual) < 1e-12


@given(
    st.sampled_from([0, 1e-300, -1e-12, 1e-6, 0.5, -9, 11]),
    st.lists(st.sampled_from([0.0, 1e-9, 13.0, -13.0]) | st.floats(-1, 1), min_size=3, max_size=3),
)
def test_the_cost_of_living_matches_exact_arithmetic(lambda_, log_prices):
    shares, x = np.array([0.25, 0.625, 0.125, 0]), np.array([*log_prices, 13])
    index = log_price_index(shares, x, lambda_)
    assert index == pytest.approx(float(exact_log_cost(shares[:3], [lambda_] * 3, log_prices)), rel=0, abs=1e-14)
    assert budget_shares(shares, x, lambda_, index).sum() == pytest.approx(1, rel=1e-12)


def test_the_default_closure_is_euler_only_where_it_holds():
    assert bundled("japan").simulate(Scenario()).scenario.investment == "euler"
    for name, reason in (("us-summary", "must be positive"), ("japan-2011-basic", "needs two periods")):
        assert bundled(name).simulate(Scenario()).scenario.investment == "fixed"
        with pytest.raises(ccge.ScenarioError, match=reason):
            bundled(name).simulate(Scenario(investment="euler"))


@pytest.mark.parametrize(("size", "what"), [(-40, "volume of investment"), (200, "price of capital")])
def test_a_shock_that_breaks_the_euler_closure_is_refused(size, what):
    model = bundled("japan")
    with pytest.raises(ccge.NoEquilibriumError, match=f"{what} to zero or below"):
        model.simulate(Scenario(groups=dict.fromkeys(parameters_of(model).members, size), technology="cobb-douglas"))


def test_a_shock_that_leaves_no_budget_is_refused():
    model = from_flows([[0, 0], [0, 0], [50, 50], [50, 50]], household=[100, 0], investment=[0, 100])
    assert model.simulate(Scenario({"0002": -20})).benefit == pytest.approx(-25)  # Investment costs 100 / 0.8.
    with pytest.raises(ccge.NoEquilibriumError, match="nothing for consumption"):
        model.simulate(Scenario({"0002": -60}))


def test_a_budget_that_capital_does_not_pin_down_is_refused():
    model = from_flows([[0, 0], [0, 0], [100, 50], [0, 50]], household=[100, 0], investment=[0, 100])
    with pytest.raises(ccge.NoEquilibriumError, match="budget is undetermined"):
        model.simulate(Scenario({"0001": 1}))


@settings(max_examples=60)
@given(st.integers(0, 2**32), st.sampled_from([0, 1e-9, 1 - 1e-12, 1, 1 + 1e-12, 5]), st.sampled_from([1e-9, 0.1, 0.5]))
def test_markets_clear_in_economies_where_sectors_lack_labor_or_capital(seed, sigma, spread):
    rng = np.random.default_rng(seed)
    costs = rng.uniform(1, 10, (8, 6)) * (rng.random((8, 6)) < 0.6)
    costs[-2:] = [[0, 60, 0, 50, 70, 40], [60, 0, 0, 50, 40, 70]]
    costs[3, 2] = 30
    model = from_flows(costs, household=rng.uniform(20, 60, 6), investment=rng.uniform(0, 5, 6))
    shocks = dict(zip(parameters_of(model).codes, 100 * np.expm1(spread * rng.choice([-1, 0, 1], 6)), strict=True))
    with suppress(*[ccge.NoEquilibriumError] if spread > 0.1 else []):
        outcome = model.simulate(Scenario(shocks, technology="uniform", sigma=sigma))
        json.dumps(outcome.to_dict(), allow_nan=False)
        labor, capital = outcome.cost_shares.loc[["labor", "capital"]] @ outcome.output
        assert capital == pytest.approx(costs[-1].sum(), rel=1e-12)
        assert labor - costs[-2].sum() == pytest.approx(outcome.benefit - outcome.welfare_gain, abs=1e-10)
        assert outcome.sectors.loc[["0001", "0003"], "labor_change"].tolist() == [0, 0]
        assert outcome.sectors.loc[["0002", "0003"], "capital_change"].tolist() == [0, 0]


def test_a_sectors_own_shock_replaces_its_groups():
    table = synthetic().simulate(Scenario({"0002": -7}, groups={"Primary": 10})).sectors
    assert table["productivity_change_percent"].tolist() == [10, -7, 10, 0, 0, 0, 0, 0]


def test_an_outcome_labels_its_figures():
    outcome = bundled("japan").simulate(Scenario({"B": -20}))
    table = outcome.sectors
    assert table["price_change_percent"].idxmax() == outcome.prices.idxmax() == "B"
    quantity = outcome.output / outcome.prices / table["base_output"]
    np.testing.assert_allclose(table["quantity_change_percent"], 100 * (quantity - 1), atol=1e-10)
    assert math.isclose(table["labor_change"].sum(), outcome.cost, rel_tol=1e-9)
    assert abs(table["capital_change"].sum()) < 1e-12 * parameters_of(outcome.model).gdp
