"""Tariffs by partner, and the cost of living by group of households."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import ccge
from ccge import Scenario
from ccge.analysis.beside import companions
from ccge.analysis.households import gap_by_good, living_costs
from ccge.model import from_bytes, to_bytes
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, synthetic
from tests.synthetic import synthetic_tables

TABLES = synthetic_tables(5)
CODES = list(TABLES.sectors.index)
PARTNERS = pd.DataFrame({"North": [0.2, 1, 0.5], "South": [0.8, 0, 0.5]}, CODES[:3])
HOUSEHOLDS = pd.DataFrame({"Poor": [0.9, 0.5, 0.1, 0.2], "Rich": [0.1, 0.5, 0.9, 0.8]}, CODES[:4])


@pytest.fixture(scope="module")
def model():
    estimated = ccge.estimate(replace(TABLES, partners=PARTNERS, households=HOUSEHOLDS))
    return from_bytes(to_bytes(estimated), "stored")


@pytest.mark.parametrize("rates", [{"North": 30, "South": 30}, {"all": 30}, {"North": 30, "all": 30}])
def test_the_same_tariff_on_every_partner_is_that_tariff_on_those_goods(model, rates):
    by_partner = model.simulate(Scenario(partner_tariffs=rates, tariffs={"all": 5}))
    by_good = model.simulate(Scenario(tariffs={"all": 5} | dict.fromkeys(CODES[:3], 35)))
    for figure in ("welfare_gain", "tariff_revenue", "pass_through", "exchange_rate"):
        assert getattr(by_partner, figure) == pytest.approx(getattr(by_good, figure), rel=1e-10)
    pd.testing.assert_frame_equal(by_partner.partners, by_good.partners, rtol=1e-9)


def test_imports_move_to_the_partner_that_is_spared(model):
    outcome = model.simulate(Scenario(partner_tariffs={"North": 50}))
    table, total = outcome.partners, parameters_of(model).base.imports.sum()
    assert list(table.index) == ["North", "South", "Source not given"]
    assert table["base_imports"].sum() == pytest.approx(total)
    assert table["imports"].sum() == pytest.approx(total + outcome.sectors["import_change"].sum())
    assert list(table["imports"] > table["base_imports"])[:2] == [False, True]
    assert list(table["tariff_revenue"]) == pytest.approx([outcome.tariff_revenue, 0, 0])
    assert outcome.tariff_revenue == pytest.approx(0.5 * table.at["North", "imports"] * outcome.exchange_rate)


def test_bad_partners_get_a_plain_message(model):
    with pytest.raises(ccge.ScenarioError, match=r"no partners\.csv"):
        synthetic().simulate(Scenario(partner_tariffs={"China": 60}))
    with pytest.raises(ccge.ScenarioError, match=r"no partner called 'East'\. It has North and South"):
        model.simulate(Scenario(partner_tariffs={"East": 60}))
    with pytest.raises(ccge.ScenarioError, match="add up to -100% or less"):
        model.simulate(Scenario(partner_tariffs={"North": -60}, tariffs={"0001": -40}))
    with pytest.raises(ccge.ScenarioError, match="use partner_tariffs"):
        model.simulate(Scenario(tariffs={"North": 60}))


@pytest.mark.parametrize("closure", ["paper", "open"])
def test_one_group_that_buys_everything_has_that_baskets_index(closure):
    model = ccge.estimate(replace(TABLES, households=pd.DataFrame({"All": 1.0}, CODES)))
    outcome = model.simulate(Scenario({"0001": -20}, closure=closure, household_elasticity=0.5))
    basket = TABLES.flows["2015"]["household"][CODES]
    expected = (basket / basket.sum() @ outcome.buyer_prices**0.5) ** 2
    assert outcome.household_price_index.to_dict() == pytest.approx({"All": expected}, rel=1e-12)


def test_a_good_that_the_file_lacks_weighs_the_same_for_all(model):
    baskets = parameters_of(model).baskets
    assert baskets[0, 4] == pytest.approx(baskets[1, 4]) and baskets[0, 4] > 0


def test_a_group_that_buys_nothing_is_refused():
    with pytest.raises(ccge.TableError, match="Nobody would buy nothing"):
        ccge.estimate(replace(TABLES, households=HOUSEHOLDS.assign(Nobody=0.0)))


@pytest.mark.parametrize("elasticity", [1, 0.3])
def test_the_goods_add_up_to_the_gap_between_the_first_and_the_last_group(model, elasticity):
    outcome = model.simulate(Scenario(taxes={"0001": 30}, household_elasticity=elasticity))
    costs, gaps = living_costs(outcome), gap_by_good(outcome)
    assert gaps.sum() == pytest.approx(costs.at["Poor", "first"] - costs.at["Rich", "first"], rel=1e-10)
    assert gaps.idxmax() == "0001"
    np.testing.assert_allclose(1 + costs["last"] / 100, outcome.household_price_index)


def test_tariffs_are_nearly_flat_and_a_farm_shock_is_not():
    def first_over_last(**levers):
        costs = living_costs(bundled("us-summary").simulate(Scenario(**levers)))["first"]
        return costs.iloc[0] / costs.iloc[-1]

    assert 0.85 < first_over_last(tariffs={"all": 10}) < 1.15
    assert 1.7 < first_over_last(shocks={"111CA": -20}) < 2.5


def test_the_world_answers_a_tariff_with_its_import_weighted_mean(model):
    imports = parameters_of(model).base.imports
    beside = companions(
        model, Scenario(tariffs={"0004": 20}, partner_tariffs={"South": 10}, foreign_tariffs={"0001": 3})
    )
    mean = (20 * imports[3] + 10 * (0.8 * imports[0] + 0.5 * imports[2])) / imports.sum()
    assert beside["retaliation"].foreign_tariffs == pytest.approx({"all": mean})
    assert beside["small_country"].small_country and beside["small_country"].export_demand == 4
    assert companions(model, Scenario(taxes={"all": 5})) == {}
