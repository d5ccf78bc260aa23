import itertools
import math

import numpy as np
import pandas as pd
import pytest

import ccge
from ccge import Scenario
from ccge.analysis import transformation
from ccge.outcome import parameters_of, shares_of
from tests.equilibrium.economies import bundled, from_flows, seed_corn, synthetic


def mixed(size=1.0, **settings):
    """Two sectors, and the group that holds the first of them."""
    group = bundled("japan").sectors.loc["C26", "group"]
    return Scenario({"C26": 12 * size, "B": -20 * size}, groups={group: 2 * size}, **settings)


@pytest.mark.parametrize("investment", ["euler", "fixed"])
def test_every_decomposition_sums_to_the_gain(investment):
    outcome = bundled("japan").simulate(mixed(investment=investment))
    parts, gain = ccge.explain(outcome), pytest.approx(outcome.benefit - outcome.cost, rel=1e-10)
    assert parts.shocks["code"].tolist() == ["C26", "B", ""]
    assert parts.shocks["first_order"].sum() + parts.remainder == gain
    assert parts.shocks["alone"].sum() + parts.interaction == gain
    assert parts.cheaper_consumption + parts.investment_saved == gain
    alone = outcome.model.simulate(Scenario({"B": -20}, investment=investment))
    assert parts.shocks["alone"][1] == pytest.approx(alone.welfare_gain, rel=1e-12)


@pytest.mark.parametrize("investment", ["euler", "fixed"])
def test_the_remainder_and_the_interaction_are_of_second_order(investment):
    large, small = (ccge.explain(bundled("japan").simulate(mixed(k, investment=investment))) for k in (1e-3, 1e-4))
    assert large.remainder / small.remainder == pytest.approx(100, rel=0.01)
    assert large.interaction / small.interaction == pytest.approx(100, rel=0.01)


def test_a_shock_with_no_equilibrium_alone_leaves_the_interaction_open():
    model = from_flows([[0, 90], [90, 0], [5, 5], [5, 5]], household=[10, 10])
    parts = ccge.explain(model.simulate(Scenario({"0001": -25, "0002": 40}, technology="leontief")))
    assert parts.shocks["alone"].isna().tolist() == [True, False]
    assert parts.interaction is None


def test_no_shock_has_nothing_to_explain():
    parts = ccge.explain(synthetic().simulate(Scenario()))
    assert (len(parts.shocks), parts.remainder, parts.interaction) == (0, 0, 0)
    paths = ccge.supply_paths(synthetic(), Scenario())
    assert (paths.paths, paths.total, paths.unexplained) == ((), 0, 0)


def test_price_rounds_start_at_the_shock_and_end_in_equilibrium():
    outcome = seed_corn().simulate(Scenario({"0001": 25}, technology="leontief"))
    rounds = ccge.price_rounds(outcome, 80)
    assert rounds["0001"].iloc[:2].tolist() == pytest.approx([-20, 100 * ((0.8 * 0.8 + 0.2) / 1.25 - 1)])
    np.testing.assert_allclose(rounds.loc["80"], rounds.loc["final"], atol=1e-10)
    np.testing.assert_allclose(rounds.loc["final"], 100 * (np.append(outcome.prices, outcome.price_index) - 1))


def test_supply_paths_are_the_strongest_of_all_and_sum_with_the_rest_to_the_total():
    model, shocks = synthetic(5), {"0001": -20, "0004": 10}
    shares = model.simulate(Scenario()).cost_shares.iloc[:-2]
    link, consumption = (
        shares.stack().to_dict(),
        dict(zip(parameters_of(model).codes, parameters_of(model).base.consumption, strict=True)),
    )
    effects = {
        path: math.log1p(shocks[path[0]] / 100)
        * math.prod(map(link.get, itertools.pairwise(path)))
        * consumption[path[-1]]
        for length in range(6)
        for path in itertools.product(shocks, *[parameters_of(model).codes] * length)
    }
    strongest = dict(sorted(effects.items(), key=lambda item: -abs(item[1]))[:10])
    found = ccge.supply_paths(model, Scenario(shocks), 10)
    assert [path for path, _ in found.paths] == list(strongest)
    assert dict(found.paths) == pytest.approx(strongest)
    reach = pd.Series(
        np.linalg.solve(np.eye(5) - shares, parameters_of(model).base.consumption), parameters_of(model).codes
    )
    assert found.total == pytest.approx(-math.log(0.8) * reach["0001"] + math.log(1.1) * reach["0004"])
    assert sum(map(abs, strongest.values())) + found.unexplained * found.total == pytest.approx(found.total)


@pytest.mark.parametrize("count", [0, -1, "many"])
def test_a_senseless_count_is_refused(count):
    with pytest.raises(ccge.ScenarioError, match="number of paths"):
        ccge.supply_paths(synthetic(), Scenario({"0001": 5}), count)
    with pytest.raises(ccge.ScenarioError, match="number of rounds"):
        ccge.price_rounds(synthetic().simulate(Scenario()), count)


def test_changes_by_group_sum_to_the_economys():
    outcome = bundled("japan").simulate(mixed())
    model, totals = outcome.model, transformation.group_changes(outcome).sum()
    real_output = (outcome.output / outcome.prices).sum() - parameters_of(model).base.output.sum()
    assert totals["real_output_change"] == pytest.approx(real_output, rel=1e-9)
    assert totals["labor_change"] == pytest.approx(outcome.cost, rel=1e-9)
    assert abs(totals["capital_change"]) < 1e-12 * parameters_of(model).gdp


def test_changes_in_cost_shares_cancel_within_each_buyer():
    outcome = bundled("japan").simulate(mixed())
    model, before, after = outcome.model, parameters_of(outcome.model).cascade.shares, shares_of(outcome)
    changes = transformation.share_changes(parameters_of(model), before, after)
    groups = transformation.by_group(parameters_of(model), changes)
    np.testing.assert_allclose(changes.sum(), 0, atol=1e-9)
    np.testing.assert_allclose(groups.sum(), 0, atol=1e-9)
    labor = transformation.labor_intensity(parameters_of(model), after) - transformation.labor_intensity(
        parameters_of(model), before
    )
    np.testing.assert_allclose(groups.loc["Labor"], labor, rtol=1e-8)
    mix = transformation.input_mix(parameters_of(model), "C19", before, after)
    np.testing.assert_allclose(mix["after"] - mix["before"], changes.loc[mix.index, "C19"], atol=1e-9)
    assert (
        transformation.largest_block(parameters_of(model), changes, None, None, 1).columns[0]
        == changes.abs().sum().idxmax()
    )
