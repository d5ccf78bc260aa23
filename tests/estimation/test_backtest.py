import json
from dataclasses import replace

import numpy as np
import pytest

import ccge
from benchmarks.backtest import scores
from ccge.equilibrium import Levers, economy_of
from ccge.equilibrium.prices import solve_prices
from ccge.estimation.evidence import choose_splits
from ccge.outcome import parameters_of
from tests.estimation.simulated import ces_tables, edited
from tests.synthetic import synthetic_tables

YEARS = ("2000", "2005", "2010", "2015")


@pytest.mark.parametrize("name", ["us-summary", "japan"])
def test_it_matches_the_reference(shared, name):
    expected = json.loads((shared / "reference" / f"{name}.json").read_text())["backtest"]
    found = ccge.backtest(shared / "tables" / name, expected["periods"], expected["target"]).misallocated_percent
    expected = expected["misallocated_percent"]
    assert {technology: found[technology] for technology in expected} == pytest.approx(expected, rel=1e-9)


def test_the_mean_of_the_nine_splits(shared):
    table = scores(shared / "tables")
    assert len(table) == 9
    assert table["restoring"].mean() == pytest.approx(42.6, abs=0.05)
    means = table[["regularized", "cobb-douglas", "leontief"]].mean()
    assert list(means) == pytest.approx([4.90, 5.00, 5.06], abs=0.005)


@pytest.mark.parametrize(
    ("gamma", "exact"), [(None, {"restoring", "least-squares"}), (1.0, {"restoring", "least-squares", "leontief"})]
)
def test_only_the_true_technology_predicts_exactly(gamma, exact):
    tables, _ = ces_tables(YEARS, gamma=gamma)
    found = ccge.backtest(tables, YEARS[1:], YEARS[0]).misallocated_percent
    assert {name for name, score in found.items() if score < 1e-8} == exact


def test_the_score_is_half_the_share_errors_weighted_by_the_targets_output():
    tables = synthetic_tables(6, YEARS)
    split = ccge.backtest(tables, YEARS[:2], "2015")
    base, target = (tables.flows[year].iloc[:, :6] for year in ("2005", "2015"))
    change = 100 * (target / target.sum() - base / base.sum())
    errors = change.abs().sum() / 2
    assert split.misallocated_percent["cobb-douglas"] == pytest.approx(np.average(errors, weights=target.sum()))
    np.testing.assert_allclose(split.by_sector["cobb-douglas"], errors, atol=1e-4)
    cells = list(zip(split.changes.sellers, split.changes.buyers, strict=True))
    assert cells[0] == base.stack().idxmax()
    np.testing.assert_allclose(split.changes.observed, [change.loc[cell] for cell in cells], atol=1e-4)
    assert not any(split.changes.predicted["cobb-douglas"])


@pytest.mark.parametrize("target", ["2005", "2015"])
def test_the_targets_flows_enter_no_estimate(target):
    tables, periods = synthetic_tables(6, YEARS), [year for year in YEARS if year != target]
    other = replace(tables, flows={**tables.flows, target: synthetic_tables(6, YEARS, seed=1).flows[target]})
    one, two = (ccge.backtest(each, periods, target) for each in (tables, other))
    assert one.changes.predicted == two.changes.predicted
    assert one.changes.observed != two.changes.observed
    assert set(one.changes.predicted) == set(ccge.estimate(tables, periods).technologies)


@pytest.mark.parametrize(
    ("periods", "target", "message"),
    [
        (["2000", "2005"], "2005", "would use 2005"),
        (["2000", "2005+2010"], "2010", r"would use 2010, in the period 2005\+2010"),
        (["2000", "2005"], "2005+2010", "would use 2005"),
        (["2000", "2005"], "2020", "no table for the year '2020'"),
    ],
)
def test_a_target_that_is_seen_or_absent_is_refused(periods, target, message):
    with pytest.raises(ccge.TableError, match=message):
        ccge.backtest(synthetic_tables(4, YEARS), periods, target)


def test_one_period_scores_the_fixed_technologies():
    found = ccge.backtest(synthetic_tables(4, YEARS), [2000], 2005).misallocated_percent
    assert list(found) == ["cobb-douglas", "leontief", "uniform"]


def test_an_input_that_the_base_lacks_is_not_scored():
    tables = edited(synthetic_tables(4, YEARS, density=1), "2005", {("0001", "0002"): 0})
    other = edited(tables, "2010", {("0001", "0002"): 1e9})
    assert ccge.backtest(tables, YEARS[:2], "2010") == ccge.backtest(other, YEARS[:2], "2010")


def test_splits_follow_from_the_years_alone():
    assert choose_splits(["2010", "2015"]) == []
    assert choose_splits(["2000", "2005", "2011", "2014"]) == [(["2005", "2011"], "2014"), (["2000", "2005"], "2011")]
    splits = choose_splits([str(year) for year in range(2012, 2024)])
    assert [(each[0], each[-1], len(each), target) for each, target in splits] == [
        ("2013", "2018", 6, "2023"),
        ("2012", "2017", 6, "2022"),
        ("2012", "2016", 5, "2021"),
    ]


def test_a_model_carries_backtests_only_with_a_third_year():
    tables = synthetic_tables(4, YEARS[:3])
    assert parameters_of(ccge.estimate(tables)).description.evidence.splits == (
        ccge.backtest(tables, YEARS[:2], "2010"),
    )
    assert parameters_of(ccge.estimate(synthetic_tables(4))).description.evidence is None


def test_uniform_is_tested_at_seven_tenths():
    tables, _ = ces_tables(YEARS, gamma=0.3)
    assert ccge.backtest(tables, YEARS[1:], YEARS[0]).misallocated_percent["uniform"] < 1e-8


def test_the_closure_that_made_the_prices_explains_them():
    tables = synthetic_tables(6, YEARS[:3])
    world = tables.prices.iloc[:6].assign(**{"2010": tables.prices["2005"][:6] * [1.6, 0.7, 1, 1.2, 0.9, 1]})
    change = (100 * (world["2010"] / world["2005"] - 1)).to_dict()
    parameters = parameters_of(ccge.estimate(tables, YEARS[:2]))
    scenario = ccge.Scenario(world_prices=change)
    economy = economy_of(parameters, scenario)
    wedge, sourcing = economy.first_round(Levers.of(parameters, scenario))
    made = np.exp(
        solve_prices(parameters.cascade, economy.gamma, wedge, parameters.labels, sourcing=sourcing).log_prices
    )
    prices = tables.prices.assign(**{"2010": tables.prices["2005"] * [*made, 1, 1]})
    scores = ccge.backtest(replace(tables, prices=prices, world_prices=world), YEARS[:2], "2010").prices_explained
    assert scores == pytest.approx({"paper": 0, "open": 1}, abs=1e-12)
    assert list(ccge.backtest(tables, YEARS[:2], "2010").prices_explained) == ["paper"]
