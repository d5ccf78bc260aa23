"""What counts as trade in the base, and the answers that stand beside a tariff."""

import pytest

import ccge
from ccge import Scenario
from ccge.analysis.beside import cases_beside, companions
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, from_flows

COSTS = [[10, 20], [20, 30], [40, 90], [30, 60]]
DEARER, TAXED_ABROAD = Scenario(world_prices={"0001": 50}), Scenario(foreign_tariffs={"0001": 50})


def kinds(outcome):
    return [warning.kind for warning in outcome.warnings]


def test_a_rise_in_inventories_is_no_export():
    trade = {"household": [60, 130], "exports": [0, 20], "imports": [-20, 0]}
    stocked, invested = from_flows(COSTS, **trade), from_flows(COSTS, investment=[30, 0], **trade)
    assert parameters_of(stocked).exports.tolist() == [0, 20]
    assert stocked.simulate(DEARER).welfare_gain == pytest.approx(invested.simulate(DEARER).welfare_gain)
    assert stocked.simulate(DEARER).welfare_gain < 0


def test_a_fall_in_inventories_hides_no_exports():
    outcome = from_flows(COSTS, household=[70, 180], exports=[30, 0], imports=[0, -30]).simulate(TAXED_ABROAD)
    assert outcome.welfare_gain < 0 and "no-effect" not in kinds(outcome)


def test_a_negative_surplus_is_no_export():
    losing = [[10, 20], [20, 30], [110, 90], [-40, 60]]
    outcome = from_flows(losing, household=[70, 150], exports=[0, 20], imports=[0, -20]).simulate(TAXED_ABROAD)
    assert outcome.welfare_gain == pytest.approx(0, abs=1e-10) and "no-effect" in kinds(outcome)


def test_goods_in_transit_are_neither_imported_nor_exported():
    gross = from_flows(COSTS, household=[60, 160], exports=[220, 0], imports=[-210, -10])
    netted = from_flows(COSTS, household=[60, 160], exports=[100, 0], imports=[-90, -10])
    assert parameters_of(gross).base.imports.tolist() == [90, 10]
    assert gross.simulate(DEARER).welfare_gain == pytest.approx(netted.simulate(DEARER).welfare_gain)
    assert gross.simulate(DEARER).welfare_gain > 0


def test_the_bundled_economies_export_what_their_tables_say():
    transit = bundled("us-detail").simulate(Scenario(foreign_tariffs={"S00201": 25}))
    assert abs(transit.welfare_gain) < 2
    assert bundled("wiod-chn").simulate(Scenario(world_prices={"A01": 50})).welfare_gain < 0
    war = bundled("us-summary").simulate(Scenario(tariffs={"all": 10}, foreign_tariffs={"all": 10}))
    assert round(war.welfare_gain, -3) == -112_000


def beside(name, model, **levers):
    return model.simulate(companions(model, Scenario(**levers))[name]).welfare_gain


def test_a_small_country_loses_more_from_a_tariff_on_one_partner():
    model = bundled("us-summary")
    losses = [beside("small_country", model, partner_tariffs={"China": rate}) for rate in (10, 60, 145)]
    assert losses == pytest.approx([-4_400, -59_500, -106_900], rel=0.05)
    assert losses[-1] < model.simulate(Scenario(partner_tariffs={"China": 145})).welfare_gain


def test_retaliation_levels_off_with_the_trade_that_it_answers():
    losses = [beside("retaliation", bundled("us-summary"), partner_tariffs={"China": rate}) for rate in (500, 10_000)]
    assert losses[1] == pytest.approx(losses[0], rel=0.02)


def test_a_tariff_on_goods_is_answered_on_goods_at_the_same_rate():
    model, tariff = bundled("us-summary"), Scenario(tariffs={"goods": 10}, horizon="long")
    cases = cases_beside(model, tariff)
    assert list(cases) == ["short", "retaliation", "small_country"]
    assert cases["retaliation"].foreign_tariffs == {"goods": 10}
    assert cases_beside(model, cases["retaliation"])["unanswered"] == tariff


def test_a_negative_tariff_says_that_it_is_a_subsidy():
    outcome = bundled("us-summary").simulate(Scenario(tariffs={"331": -20}, export_demand=100))
    (warning,) = [each for each in outcome.warnings if each.kind == "import-subsidy"]
    assert warning.sectors == ("331",) and "free trade" in warning.message


@pytest.mark.parametrize("rate", [10_000, 1_000_000])
def test_the_parts_add_up_at_a_prohibitive_tariff(rate):
    outcome = bundled("us-summary").simulate(Scenario(tariffs={"331": rate}))
    assert sum(outcome.parts.values()) == pytest.approx(outcome.welfare_gain, rel=1e-3)
    assert ccge.explain(outcome).left_over == pytest.approx(0, abs=1e-3 * abs(outcome.welfare_gain))
