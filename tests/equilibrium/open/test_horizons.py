"""The short run and the long run against theory, on made-up economies."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

import ccge
from ccge import Scenario
from ccge.analysis.assumed import elasticities_by_sector
from ccge.equilibrium import Levers, economy_of
from ccge.equilibrium.open import horizons
from ccge.equilibrium.open.jacobian import jacobian
from ccge.equilibrium.open.markets import PointAlone
from ccge.levers import LEVERS
from ccge.outcome import parameters_of
from ccge.tables.data import ELASTICITIES, KINDS
from tests.equilibrium.economies import bundled, from_flows, synthetic
from tests.equilibrium.open.test_markets import COSTS, MIXED
from tests.synthetic import synthetic_tables


def with_kinds(tables, **elasticities):
    codes = tables.sectors.index
    own = pd.DataFrame(elasticities, codes, ELASTICITIES, float) if elasticities else None
    return replace(tables, kinds=pd.Series([KINDS[j % 5] for j in range(len(codes))], codes), elasticities=own)


@cache
def kinded(seed=0):
    return ccge.estimate(with_kinds(synthetic_tables(seed=seed)))


def assert_the_budget_holds(outcome):
    """Walras's law and the markets, from the outcome's public figures alone."""
    parameters, e, k = parameters_of(outcome), outcome.exchange_rate, outcome.capital_stock
    (labor, capital), base = parameters.factor_incomes, parameters.base
    fixed = base.investment * k + parameters.net_exports + base.imports - parameters.exports
    spent = (outcome.welfare_gain + base.consumption.sum()) * outcome.price_index + outcome.buyer_prices @ fixed
    borrowed, revenue = e * (base.imports - parameters.exports).sum(), outcome.tariff_revenue + outcome.tax_revenue
    found = (
        spent,
        outcome.labor.sum(),
        outcome.sectors["capital_change"].sum(),
        (outcome.imports - outcome.exports).sum(),
    )
    expected = labor + outcome.capital_income * capital + borrowed + revenue, labor, (k - 1) * capital, borrowed
    assert found == pytest.approx(expected, abs=1e-10 * parameters.gdp)
    assert outcome.factor_residual < 1e-10 and outcome.price_residual < 1e-12


@pytest.mark.parametrize("horizon", ["short", "long"])
@pytest.mark.parametrize("seed", range(12))
def test_walras_law_and_the_four_parts_on_random_economies(seed, horizon):
    technology, armington = ["regularized", "leontief", "cobb-douglas", "uniform"][seed % 4], [0.5, 4 / 3, 6][seed % 3]
    sizes = np.random.default_rng(seed).uniform(-20, 50, 5)
    levers = {name: {f"000{k + 1}": x, "goods": x / 9} for k, (name, x) in enumerate(zip(MIXED, sizes, strict=True))}
    model = kinded(seed)
    outcome = model.simulate(Scenario(**levers, technology=technology, sigma=2.5, armington=armington, horizon=horizon))
    assert_the_budget_holds(outcome)
    parts, noise = outcome.parts, 1e-12 * parameters_of(model).gdp
    assert list(parts) == ["productivity", "terms_of_trade", "distortion", "capital"]
    assert sum(parts.values()) == pytest.approx(outcome.welfare_gain, abs=1e-4 * sum(map(abs, parts.values())) + noise)
    assert horizon == "long" or (outcome.capital_stock == pytest.approx(1, abs=1e-14) and abs(parts["capital"]) < noise)


@pytest.mark.parametrize("horizon", ["short", "long"])
def test_no_lever_changes_nothing(horizon):
    outcome = kinded().simulate(Scenario(horizon=horizon))
    assert (outcome.welfare_gain, outcome.real_gdp, outcome.pass_through, outcome.warnings) == (0, 1, 1, ())
    assert outcome.capital_income == pytest.approx(1, abs=1e-15) and outcome.factor_residual < 1e-14


@pytest.mark.parametrize("horizon", ["short", "long"])
def test_flat_supply_and_a_fixed_capital_stock_give_the_textbook(horizon, monkeypatch):
    monkeypatch.setitem(horizons.CAPITAL_SUPPLY, "long", 0.0)
    flat = ccge.estimate(with_kinds(synthetic_tables(), supply=np.inf, armington=2, export_demand=4))
    levers = MIXED | {"world_prices": {"0002": 30, "all": 0}}
    found, expected = flat.simulate(Scenario(**levers, horizon=horizon)), synthetic().simulate(Scenario(**levers))
    for name in ("welfare_gain", "real_gdp", "pass_through", "prices", "output", "imports"):
        np.testing.assert_allclose(getattr(found, name), getattr(expected, name), rtol=1e-10)


@pytest.mark.parametrize(("horizon", "supply"), [("short", 0.2), ("long", 1)])
def test_a_sector_alone_in_its_market_moves_along_its_supply_curve(horizon, supply):
    """A tiny mine that uses only labor and sells only abroad."""
    costs = [[0, 0], [0, 0], [1e-3, 600], [0, 400]]
    model = from_flows(costs, {"0001": "resource"}, household=[0, 1000], exports=[1e-3, 100], imports=[0, -100])
    outcome = model.simulate(Scenario(world_prices={"0001": 50, "0002": 0}, horizon=horizon))
    price = outcome.prices["0001"]
    assert outcome.output["0001"] / price / 1e-3 == pytest.approx(price**supply, rel=1e-10)
    assert np.log(price) == pytest.approx(np.log(1.5) * 20 / (20 + supply), rel=1e-4)


def test_the_capital_stock_follows_its_real_return_in_the_long_run():
    outcome, investment = (
        kinded().simulate(Scenario({"all": 5}, horizon="long")),
        parameters_of(kinded()).base.investment,
    )
    real_return = outcome.capital_price / np.average(outcome.buyer_prices, weights=investment)
    assert outcome.capital_stock == pytest.approx(real_return**2, rel=1e-11) and abs(real_return - 1) > 0.01


def test_world_prices_follow_their_costs_unless_a_key_holds_them():
    model, dearer = kinded(), Scenario(world_prices={"0001": 50, "0002": 0}, horizon="short", technology="leontief")
    world, shares = model.simulate(dearer).world_prices, model.simulate(Scenario()).cost_shares
    assert (world["0001"], world["0002"]) == (1.5, 1) and world.iloc[2:].max() > 1.01
    np.testing.assert_allclose(world.iloc[2:], (np.append(world, [1, 1]) @ shares).iloc[2:], rtol=1e-12)
    assert (model.simulate(replace(dearer, horizon="textbook")).world_prices.iloc[1:] == 1).all()


def test_real_gdp_follows_hultens_theorem_and_ignores_the_terms_of_trade():
    model = kinded()
    gdp, grown = parameters_of(model).gdp, model.simulate(Scenario({"0003": 0.001}, horizon="short"))
    assert grown.real_gdp - 1 == pytest.approx(1e-5 * model.sectors["output"]["0003"] / gdp, rel=1e-4)
    abroad = model.simulate(Scenario(foreign_tariffs={"all": 0.01}, horizon="short"))
    assert abs(abroad.real_gdp - 1) < 1e-3 * abs(abroad.welfare_gain / gdp)


def closed():
    return from_flows(COSTS, {"0001": "farm"}, household=[70, 35, 80])


def without_labor():
    costs = [*COSTS[:3], [0, 0, 0], [55, 70, 60]]
    return from_flows(costs, household=[50, 60, 80], exports=[20, 5, 0], imports=[0, -30, 0])


@pytest.mark.parametrize("horizon", ["short", "long", "textbook"])
@pytest.mark.parametrize("make", [kinded, closed, without_labor])
def test_the_jacobian_is_the_derivative_of_the_gaps(make, horizon):
    parameters, rng = parameters_of(make()), np.random.default_rng(0)
    levers = {"tariffs": {"all": 12}, "taxes": {"0002": 10}, "shocks": {"0001": 8}}
    technology = "regularized" if parameters.past else "uniform"
    scenario = Scenario(**levers, technology=technology, household_elasticity=0.4, armington=3, horizon=horizon)
    economy, pulled = economy_of(parameters, scenario), Levers.of(parameters, scenario)

    def at(unknowns):
        return PointAlone(economy.markets, pulled, economy.trade.border(pulled), unknowns)

    point = at(rng.normal(0, 0.02, economy.markets.origin.shape))
    steps = 1e-6 * np.eye(len(point.unknowns))
    expected = np.array([at(point.unknowns + step).gaps - at(point.unknowns - step).gaps for step in steps]).T / 2e-6
    np.testing.assert_allclose(jacobian(point, economy.markets.elasticities.export_demand), expected, atol=1e-7)


def test_the_scenario_scales_the_elasticities_and_the_tables_own_replace_them():
    table = elasticities_by_sector(kinded(), Scenario(horizon="short", armington=20, export_demand=1.1))
    assert table.loc["0001", ["kind", "supply", "armington", "export_demand"]].tolist() == ["resource", 0.2, 100, 5.5]
    assert table.loc["0005", "export_demand"] == 1.1
    own = ccge.estimate(with_kinds(synthetic_tables(), supply=[3] + [np.nan] * 7))
    assert elasticities_by_sector(own, Scenario(horizon="long"))["supply"].iloc[:3].tolist() == [3, 2, pd.NA]


def kinds_of(outcome):
    return [warning.kind for warning in outcome.warnings if not warning.minor]


def test_guessed_kinds_are_told_only_where_kinds_count():
    model = synthetic()
    assert "guessed-kinds" in kinds_of(model.simulate(Scenario({"0001": 1}, horizon="short")))
    assert "guessed-kinds" in kinds_of(model.simulate(Scenario(tariffs={"goods": 1})))
    assert "guessed-kinds" not in kinds_of(model.simulate(Scenario(tariffs={"all": 1})))
    assert "guessed-kinds" not in kinds_of(kinded().simulate(Scenario({"0001": 1}, horizon="short")))


def test_a_gain_that_rests_on_exports_far_beyond_any_data_says_so():
    crops = bundled("wiod-chn").simulate(Scenario(world_prices={"A01": 50}, horizon="short"))
    (far,) = [each for each in crops.warnings if each.kind == "far-from-base"]
    assert far.sectors == ("A01",) and "exports" in far.message.lower() and not far.minor


def test_a_country_without_refineries_is_told_that_its_petrol_does_not_follow_oil():
    model = bundled("wiod-lux")
    (told,) = [
        w for w in model.simulate(Scenario(world_prices={"B": 50}, horizon="short")).warnings if "only" in w.kind
    ]
    assert "C19" in told.sectors
    named = model.simulate(Scenario(world_prices={"B": 50} | dict.fromkeys(told.sectors, 30), horizon="short"))
    assert "only-imported" not in kinds_of(named)


def test_the_long_run_warns_where_capital_gets_most_of_the_income():
    def told(name, horizon):
        return "much-capital" in kinds_of(bundled(name).simulate(Scenario(tariffs={"goods": 10}, horizon=horizon)))

    assert told("oecd-mex", "long") and not told("oecd-mex", "short") and not told("oecd-deu", "long")
    linked = bundled("world").simulate(Scenario(tariffs={"USA/all/goods": 10})).warnings
    (found,) = [each for each in linked if each.kind == "much-capital"]
    assert "IRL/all" in found.sectors and "DEU/all" not in found.sectors


def test_jobs_follow_labor_with_their_total_fixed_and_regions_take_their_shares():
    tables = with_kinds(synthetic_tables(4))
    codes = tables.sectors.index
    regions = pd.DataFrame({"North": [1, 0.25, 0.5], "South": [0, 0.75, 0.5]}, codes[:3])
    model = ccge.estimate(replace(tables, jobs=pd.Series([100.0, 200, 0, 700], codes), regions=regions))
    before, outcome = (model.simulate(Scenario({"0001": size}, horizon="long")) for size in (0, 20))
    grown = (outcome.jobs / [100, 200, 1, 700] + 1) / (outcome.labor / before.labor)
    assert outcome.jobs.sum() == pytest.approx(0, abs=1e-9) and outcome.jobs["0003"] == 0 and not before.jobs.any()
    assert grown[["0002", "0004"]].tolist() == pytest.approx([grown["0001"]] * 2) and outcome.jobs["0001"] > 1
    assert outcome.regions["North"] == pytest.approx(outcome.jobs["0001"] + outcome.jobs["0002"] / 4)
    assert outcome.to_dict()["regions"].keys() == {"North", "South"} and kinded().simulate(Scenario()).jobs.empty


def test_a_factor_that_no_one_can_use_is_diagnosed_and_no_price_of_zero_passes_for_a_solution():
    with pytest.raises(ccge.ConvergenceError, match="Labor seems to be in surplus at any price"):
        closed().simulate(Scenario({"0001": 10}, taxes={"0002": 20}, technology="leontief"))


def test_the_textbook_warns_where_it_is_far_from_both_horizons():
    model = bundled("us-summary")
    oil = model.simulate(Scenario(world_prices={"211": 50}))
    (far,) = [each for each in oil.warnings if each.kind == "textbook-far"]
    assert far.sectors == ("211",) and "$61.1 bn in the short run" in far.message and "long run" in far.message
    assert "far-from-base" in kinds_of(oil)
    assert not kinds_of(model.simulate(Scenario(world_prices={"211": 50}, horizon="short")))
    assert not kinds_of(model.simulate(Scenario({"621": 1}, horizon="textbook")))


@pytest.mark.parametrize("name", LEVERS)
def test_every_lever_moves_welfare_and_brings_in_what_its_record_says(name):
    outcome = bundled("us-summary").simulate(Scenario(**{name: {"all": 5}}, horizon="long"))
    revenues = {each for each in ("tariff_revenue", "tax_revenue") if getattr(outcome, each)}
    assert abs(outcome.welfare_gain) > 1000 and revenues == {LEVERS[name].revenue} - {None}


@pytest.mark.parametrize("horizon", ["short", "long"])
def test_the_analyses_work_under_a_horizon(horizon):
    model, scenario = kinded(), Scenario(**MIXED, horizon=horizon)
    outcome, tiny = model.simulate(scenario), Scenario(world_prices={"0002": 1e-3}, horizon=horizon)
    assert ccge.response_curve(model, scenario).loc[1.0, "regularized"] == pytest.approx(outcome.welfare_gain)
    assert ccge.sensitivity(model, scenario).armington[2.0] == pytest.approx(outcome.welfare_gain)
    small = model.simulate(tiny)
    assert ccge.explain(small).shocks["first_order"][0] == pytest.approx(small.welfare_gain, rel=1e-3)
    injected = model.simulate(Scenario({"0001": 100 / model.sectors["output"]["0001"]}, horizon=horizon))
    ranked = ccge.rank(model, scenario, injection=1)["effectiveness"]["0001"]
    assert ranked * (1 - 1.03**-5) == pytest.approx(injected.welfare_gain, rel=1e-7)
    assert ccge.risk(model, scenario, draws=8).gains.notna().all()
