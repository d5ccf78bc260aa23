"""The open economy against theory, on made-up economies."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ccge
from ccge import Scenario
from ccge.equilibrium import Levers, solve_scenario
from ccge.outcome import parameters_of
from ccge.parameters.cascade import Cascade
from tests.equilibrium.economies import balanced_trade, bundled, from_flows, seed_corn, synthetic
from tests.release import record

MIXED = {
    "shocks": {"0001": 8},
    "world_prices": {"0002": 30},
    "tariffs": {"all": 12, "0003": 40},
    "foreign_tariffs": {"Services": 15},
    "taxes": {"0002": 10, "0004": -12},
}
COSTS = [[10, 20, 0], [30, 10, 25], [5, 0, 15], [30, 40, 30], [25, 30, 30]]


def assert_accounts_hold(outcome):
    """The markets and Walras's law, from the outcome's public figures alone."""
    parameters, e = parameters_of(outcome), outcome.exchange_rate
    (labor, capital), base = parameters.factor_incomes, parameters.base
    costs = outcome.output / (1 + Levers.of(parameters, outcome.scenario).taxes)
    used, deficit = outcome.cost_shares @ costs, base.imports.sum() - parameters.exports.sum()
    fixed = outcome.buyer_prices @ (base.investment + parameters.net_exports + base.imports - parameters.exports)
    budget = (outcome.welfare_gain + base.consumption.sum()) * outcome.price_index
    income = labor + outcome.capital_price * capital + e * deficit + outcome.tariff_revenue + outcome.tax_revenue
    found = used["labor"], used["capital"], outcome.imports.sum() - outcome.exports.sum(), budget + fixed
    expected = labor, outcome.capital_price * capital, e * deficit, income
    assert found == pytest.approx(expected, abs=1e-10 * parameters.gdp)
    assert outcome.factor_residual < 1e-10 and outcome.price_residual < 1e-12


@pytest.mark.parametrize("technology", synthetic().technologies)
def test_no_lever_changes_nothing(technology):
    model = synthetic()
    outcome, parameters = model.simulate(Scenario(closure="open", technology=technology)), parameters_of(model)
    assert (outcome.welfare_gain, outcome.exchange_rate, outcome.capital_price, outcome.warnings) == (0, 1, 1, ())
    assert (outcome.prices == 1).all() and (outcome.buyer_prices == 1).all()
    np.testing.assert_allclose(outcome.output, model.sectors["output"], rtol=1e-12)
    np.testing.assert_allclose(outcome.imports, parameters.base.imports, rtol=1e-12)
    assert outcome.parts == pytest.approx({"productivity": 0, "terms_of_trade": 0, "distortion": 0})


@given(
    seed=st.integers(0, 5),
    technology=st.sampled_from(["regularized", "leontief", "cobb-douglas", "uniform"]),
    armington=st.sampled_from([0, 1, 1 + 1e-9, 2, 20]),
    export_demand=st.sampled_from([2, 4, 100]),
    sizes=st.lists(st.floats(-25, 60), min_size=5, max_size=5),
)
def test_walras_law_on_random_economies(seed, technology, armington, export_demand, sizes):
    levers = {
        name: {f"000{k + 1}": size, "all": size / 9} for k, (name, size) in enumerate(zip(MIXED, sizes, strict=True))
    }
    scenario = Scenario(**levers, technology=technology, sigma=2.5, armington=armington, export_demand=export_demand)
    assert_accounts_hold(synthetic(seed=seed).simulate(scenario))


@pytest.mark.parametrize(
    ("costs", "trade", "markets"),
    [
        (COSTS, {}, {"labor", "capital"}),
        (COSTS, {"exports": [10, 0, 5]}, {"labor", "capital", "trade"}),
        ([*COSTS[:3], [0, 0, 0], [55, 70, 60]], {"exports": [20, 5, 0], "imports": [0, -30, 0]}, {"capital", "trade"}),
        ([*COSTS[:3], [0, 0, 0], [55, 70, 60]], {}, {"capital"}),
    ],
)
def test_an_economy_has_only_the_markets_that_it_needs(costs, trade, markets):
    left = np.sum(costs, axis=0) - np.sum(costs[:3], axis=1) - np.sum([[0] * 3, *trade.values()], axis=0)
    model = from_flows(costs, household=left, **trade)
    outcome = model.simulate(Scenario({"0001": 10}, taxes={"0002": 20}, world_prices={"all": 5}, technology="uniform"))
    assert set(outcome.residuals) == markets | {"walras"}
    assert_accounts_hold(outcome)


def test_an_economy_without_capital_lacks_that_market():
    parameters = parameters_of(balanced_trade())
    costs = parameters.cascade.matrix(parameters.cascade.shares)
    costs[-2:] = costs[-2:].sum(axis=0), np.zeros(costs.shape[1])
    all_labor = replace(parameters, cascade=Cascade.from_costs(costs, parameters.cascade.inputs[2:]))
    solved = solve_scenario(all_labor, Scenario(tariffs={"all": 10}))
    assert set(solved.residuals) == {"labor", "trade", "walras"} and max(solved.residuals.values()) < 1e-10
    assert solved.log_capital_price == 0 and solved.tariff_revenue > 0


def test_it_works_on_a_model_file_of_the_first_release():
    assert_accounts_hold(ccge.load(record.MODEL).simulate(Scenario(**MIXED)))


def test_imports_without_exports_are_refused():
    model = from_flows(COSTS, household=[80, 35, 80], imports=[-10, 0, 0])
    with pytest.raises(ccge.ScenarioError, match="imports but exports nothing"):
        model.simulate(Scenario(closure="open"))


def test_with_no_trade_and_one_factor_prices_are_the_papers():
    model = from_flows([*COSTS[:3], [0, 0, 0], [55, 70, 60]], household=[70, 35, 80])
    paper = Scenario({"0001": -20, "0003": 15}, technology="uniform", sigma=0.3)
    opened = model.simulate(replace(paper, closure="open"))
    np.testing.assert_allclose(opened.prices, model.simulate(paper).prices, rtol=1e-12)
    assert opened.welfare_gain == pytest.approx(model.simulate(paper).welfare_gain, rel=1e-10)


def test_with_balanced_trade_world_inflation_moves_only_the_exchange_rate():
    outcome = balanced_trade().simulate(Scenario(world_prices={"all": 25}, technology="leontief"))
    assert outcome.exchange_rate == pytest.approx(0.8, rel=1e-12) and outcome.pass_through > 1.01
    assert (outcome.welfare_gain, outcome.capital_price) == pytest.approx((0, 1), abs=1e-10)
    np.testing.assert_allclose(outcome.buyer_prices, 1, rtol=1e-12)


@pytest.mark.parametrize("elasticity", [3, 6, 11])
def test_the_best_tariff_is_the_inverse_of_the_export_elasticity_less_one(elasticity):
    rates = np.linspace(0.8, 1.2, 21) * 100 / (elasticity - 1)
    gains = [
        balanced_trade().simulate(Scenario(tariffs={"all": t}, export_demand=elasticity)).welfare_gain for t in rates
    ]
    assert rates[np.argmax(gains)] == pytest.approx(100 / (elasticity - 1), rel=0.03)


def test_hultens_theorem_as_export_demand_grows_elastic():
    model, misses = balanced_trade(), []
    for elasticity in (2, 10, 100):
        gain = model.simulate(Scenario({"all": 0.001}, closure="open", export_demand=elasticity)).welfare_gain
        misses.append(abs(gain / (1e-5 * model.sectors["output"].sum()) - 1))
    assert misses[0] > 0.05 > misses[1] and misses[2] < 0.005


@pytest.mark.parametrize("levers", [MIXED, {"tariffs": {"all": 300}}, {"partner_tariffs": {"China": 60, "all": 5}}])
def test_the_three_parts_add_up(levers):
    outcome = (bundled("us-summary") if "partner_tariffs" in levers else synthetic()).simulate(Scenario(**levers))
    parts = ccge.explain(outcome)
    assert abs(parts.left_over) <= 1e-4 * sum(map(abs, parts.parts.values()))
    assert sum(parts.parts.values()) + parts.left_over == pytest.approx(outcome.welfare_gain, rel=1e-12)
    assert (parts.parts["productivity"] > 0) == ("shocks" in levers) and parts.parts["distortion"] < 0


def test_an_ordinary_scenario_needs_no_jacobian_but_that_of_the_base(monkeypatch):
    model, made = bundled("us-summary"), []
    model.simulate(Scenario(tariffs={"all": 5}))
    monkeypatch.setattr(Cascade, "substitution", lambda *given: made.append(given))
    assert model.simulate(Scenario(tariffs={"all": 10})).welfare_gain > 0 and not made


def test_a_scenario_too_far_for_one_step_is_reached_in_stages():
    scenario = Scenario(world_prices={"B": 300}, tariffs={"Manufacturing": 200}, export_demand=100, armington=20)
    assert_accounts_hold(bundled("wiod-nor").simulate(scenario))


def test_what_has_no_solution_is_diagnosed():
    with pytest.raises(ccge.NoEquilibriumError, match="millionfold in Sector 1"):
        seed_corn().simulate(Scenario({"0001": -30}, technology="leontief", closure="open"))
    with pytest.raises(ccge.ConvergenceError, match=r"can't be brought into balance.*negative elasticities"):
        bundled("us-summary").simulate(Scenario(tariffs={"all": 10}, technology="restoring"))
    with pytest.raises(ccge.NoEquilibriumError, match="nothing for consumption"):
        synthetic().simulate(Scenario({"all": -70}, closure="open", technology="cobb-douglas"))


def test_a_solution_under_negative_elasticities_is_marked():
    outcome = bundled("japan").simulate(Scenario({"B": 0.01}, technology="restoring", closure="open"))
    assert [warning.kind for warning in outcome.warnings] == ["fragile"]
    assert_accounts_hold(outcome)


def test_an_estimated_household_elasticity_is_kept_from_going_negative():
    model = bundled("wiod-lux")
    wild = parameters_of(model).description.household.model_copy(update={"slope": 2.5})
    changed = parameters_of(model).described(household=wild)
    gains = [
        solve_scenario(changed, Scenario(tariffs={"all": 9}, household_elasticity=e)).welfare_gain
        for e in (None, 0, -1.5)
    ]
    assert gains[0] == gains[1] != gains[2]
