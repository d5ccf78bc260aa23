"""A world against theory, on made-up countries."""

from dataclasses import replace

import numpy as np
import pytest

import ccge
from ccge import Scenario
from ccge.equilibrium.open.costs import CascadeCosts
from ccge.equilibrium.world.costs import UniformCosts
from ccge.outcome import parameters_of
from ccge.world_outcome import world_of
from tests.equilibrium.economies import bundled
from tests.worlds import synthetic_world, world_of_tables, world_tables

HORIZONS = ["short", "long", "textbook"]
MIXED = {
    "tariffs": {"A/all/goods": 20, "B/A/0002": 60, "C/D/all": 5},
    "shocks": {"B/0001": -20, "all/0005": 3},
    "taxes": {"C/0003": 15, "D/0004": -10},
}


@pytest.mark.parametrize("horizon", HORIZONS)
def test_no_lever_changes_nothing_and_a_tiny_one_hardly_anything(horizon):
    world = synthetic_world(base_tariffs=True)
    still, nudged = (world.simulate(Scenario({"A/0001": size}, horizon=horizon)) for size in (0, 1e-7))
    assert (still.prices == 1).all(axis=None) and not still.countries[["welfare_gain", "tariff_revenue"]].any(axis=None)
    assert still.warnings == () and max(still.residuals.values()) < 1e-14
    np.testing.assert_allclose(still.exports_to, world_of(world).trade.sum(axis=2), rtol=1e-12)
    np.testing.assert_allclose(nudged.countries.iloc[:, 1:], still.countries.iloc[:, 1:], rtol=1e-8, atol=1e-4)


@pytest.mark.parametrize("horizon", HORIZONS)
@pytest.mark.parametrize("seed", range(6))
def test_every_countrys_budget_holds_on_random_worlds(seed, horizon):
    world = synthetic_world(seed=seed, base_tariffs=seed % 2)
    scenario = Scenario(**MIXED, horizon=horizon, technology="uniform", sigma=[0.4, 1, 1.01, 3][seed % 4])
    outcome, base = world.simulate(scenario), world_of(world)
    table, scale = outcome.countries, {"rtol": 0, "atol": 1e-10 * base.gdp.min()}
    assert set(outcome.residuals) == {"labor", "capital", "trade", "walras"} and max(outcome.residuals.values()) < 1e-10
    deficits = base.trade.sum(axis=(1, 2)) - base.trade.sum(axis=(0, 2))
    np.testing.assert_allclose(table["imports"] - table["exports"], deficits, **scale)
    np.testing.assert_allclose(outcome.exports_to.sum(axis=1), table["imports"], **scale)
    np.testing.assert_allclose(outcome.exports_to.sum(axis=0), table["exports"], **scale)
    np.testing.assert_allclose([outcome.sectors(code)["labor_change"].sum() for code in table.index], 0, **scale)
    assert np.average(table["wage"], weights=base.uses[:, -2]) == pytest.approx(1, abs=1e-12)


def test_a_tariff_finds_its_flow_among_goods_of_which_some_are_not_traded():
    world = synthetic_world(untraded=(0, 2), base_tariffs=True)
    outcome = world.simulate(Scenario(tariffs={"A/all/0004": 50, "A/B/0001": 50}))
    table = outcome.sectors("A")
    assert max(outcome.residuals.values()) < 1e-10 and not table.loc[["0001", "0003"], "imports"].any()
    assert table["buyer_price_change_percent"].idxmax() == "0004"
    assert (table["imports"] / table["base_imports"]).idxmin() == "0004"
    assert [(each.kind, each.sectors) for each in outcome.warnings] == [("no-effect", ("A/B/0001",))]


def test_countries_that_trade_nothing_are_each_alone():
    world = synthetic_world(untraded=range(5))
    table = world.simulate(Scenario({"B/0002": 10})).countries
    alone = world.country("B").simulate(Scenario({"0002": 10}, horizon="long"))
    np.testing.assert_allclose(table["welfare_gain"], [0, alone.welfare_gain, 0, 0], rtol=1e-9, atol=1e-7)


def test_the_order_of_countries_does_not_matter():
    tables, order = world_tables(base_tariffs=True), [2, 0, 3, 1]
    codes = tables.countries.index[order]
    shuffled = replace(
        tables,
        countries=tables.countries.iloc[order],
        tables={code: tables.tables[code] for code in codes},
        trade=tables.trade[np.ix_(order, order)],
        tariffs=tables.tariffs[np.ix_(order, order)],
    )
    one, other = (world_of_tables(each).simulate(Scenario(**MIXED)).countries for each in (tables, shuffled))
    np.testing.assert_allclose(other.iloc[:, 1:], one.loc[codes].iloc[:, 1:], rtol=1e-9, atol=1e-7)


def test_like_countries_get_like_results():
    outcome = synthetic_world(sizes=(1, 1, 1), alike=True).simulate(Scenario(tariffs={"A/all/goods": 30}))
    a, b, c = outcome.countries.iloc[:, 1:].to_numpy()
    np.testing.assert_allclose(b, c, rtol=1e-10, atol=1e-8)
    assert outcome.countries.at["A", "wage"] > 1 > outcome.countries.at["B", "wage"] and a[1] != b[1]


@pytest.mark.parametrize("horizon", HORIZONS)
def test_a_small_country_in_a_large_world_comes_close_to_its_answer_alone(horizon):
    misses = []
    for size in (0.1, 0.001):
        world = synthetic_world(sizes=(size, 1, 1, 1))
        linked = world.simulate(Scenario({"A/0002": -10}, tariffs={"A/all/goods": 20, "A/B/0003": 50}, horizon=horizon))
        alone = Scenario({"0002": -10}, tariffs={"goods": 20, "Land B/0003": 50}, horizon=horizon)
        outcome, row = world.country("A").simulate(alone), linked.countries.loc["A"]
        found = [row["welfare_gain"], row["real_gdp"] - 1, row["wage"] - 1]
        expected = [outcome.welfare_gain, outcome.real_gdp - 1, 1 / outcome.exchange_rate - 1]
        misses.append(np.abs(np.divide(found, expected) - 1).max())
    assert misses[1] < 0.005 and misses[1] < misses[0] / 30


@pytest.mark.parametrize("sigma", [0, 0.95, 1, 3])
def test_the_worlds_cost_functions_are_the_cascades(sigma):
    world, rng = synthetic_world(), np.random.default_rng(0)
    own, prices, spending = parameters_of(world.country("B")), rng.normal(0, 0.3, (4, 7)), rng.uniform(1, 2, (4, 5))
    plain, nested = (
        UniformCosts(world_of(world).cost_shares, 1 - sigma),
        CascadeCosts(own.cascade, own.gamma("uniform", sigma)),
    )
    for method in ("evaluate", "slopes"):
        pairs = zip(
            getattr(plain, method)(prices, spending), getattr(nested, method)(prices[1], spending[1]), strict=True
        )
        for found, expected in pairs:
            np.testing.assert_allclose(found[1], expected, atol=1e-12)


def test_removing_base_tariffs_is_no_subsidy_but_going_further_is():
    tables = world_tables(base_tariffs=True)
    world, rate = world_of_tables(tables), 100 * tables.tariffs[1, 0, 2]
    removed, beyond = (world.simulate(Scenario(tariffs={"A/B/0003": -rate - more})) for more in (0, 5))
    assert removed.warnings == () and removed.tariff_rates["percent_paid"].tolist() == [0]
    assert [(each.kind, each.sectors) for each in beyond.warnings] == [("import-subsidy", ("A/0003",))]


@pytest.mark.parametrize(
    "levers",
    [
        {"tariffs": {"USA/CHN/goods": 145, "CHN/USA/goods": 125}},
        {"tariffs": {"USA/all/goods": 1000}},
        {"tariffs": {"STP/all/goods": 1000, "all/STP/all": 145}, "shocks": {"STP/all": -30}},
        {"shocks": {"SAU/B06": -90}, "technology": "leontief"},
    ],
)
def test_hard_cases_end_in_an_answer(levers):
    outcome = bundled("world").simulate(Scenario(**levers))
    assert max(outcome.residuals.values()) < 1e-10 and np.isfinite(outcome.countries.iloc[:, 1:]).all(axis=None)


@pytest.mark.parametrize("size", [-1, 0.01])
def test_a_mild_shock_everywhere_is_solved_though_the_first_step_widens_the_gaps(size):
    outcome = bundled("world").simulate(Scenario({"all/all": size}, technology="leontief", horizon="short"))
    gains = outcome.countries["welfare_gain"].sum() / outcome.countries["gdp"].sum()
    domar = outcome.model.sectors["output"].sum() / outcome.countries["gdp"].sum()
    assert 100 * gains == pytest.approx(domar * size, rel=0.05)  # Hulten's theorem


@pytest.mark.parametrize(
    ("rate", "why"), [(5, "accounts can't be made to add up"), (50_000, "Land A is on its way to 0")]
)
def test_accounts_that_do_not_add_up_are_put_down_to_a_vanishing_wage_where_there_is_one(monkeypatch, rate, why):
    monkeypatch.setattr("ccge.equilibrium.world.solver.MOST_RESIDUAL", 0)
    with pytest.raises(ccge.ConvergenceError, match=why):
        synthetic_world(sizes=(1, 1, 1), alike=True).simulate(Scenario(tariffs={"all/A/all": rate}))


def test_what_has_no_solution_is_diagnosed():
    with pytest.raises(ccge.NoEquilibriumError, match=r"in Saudi Arabia, .* nothing for consumption"):
        bundled("world").simulate(Scenario({"SAU/B06": -90}, technology="leontief", horizon="textbook"))
    with pytest.raises(ccge.ConvergenceError, match=r"beyond 6.% .* the price of Sector 1 in Land A has moved"):
        synthetic_world().simulate(Scenario({"A/0001": -90}, technology="leontief", horizon="short", armington=0))
    with pytest.raises(ccge.ConvergenceError, match="the wage in Saudi Arabia is on its way to 0"):
        bundled("world").simulate(Scenario({"SAU/B06": -90}, technology="leontief", horizon="short"))
