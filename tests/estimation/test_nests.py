from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ccge
from ccge.estimation.nests import NestChanges, regularized_gamma
from ccge.outcome import parameters_of
from ccge.tables.repair import repair
from tests.estimation.simulated import by_nest, ces_tables, edited
from tests.synthetic import synthetic_tables

YEARS = ("2010", "2015")


@pytest.mark.parametrize("seed", range(3))
def test_restoring_recovers_known_parameters(seed):
    tables, gamma = ces_tables(YEARS, seed=seed)
    model = ccge.estimate(tables)
    np.testing.assert_allclose(parameters_of(model).gamma("restoring"), by_nest(model, gamma), atol=1e-9)


@given(st.integers(0, 10_000), st.integers(2, 9), st.sampled_from([0.1, 0.5, 1]))
def test_restoring_reproduces_the_first_table_and_its_prices(seed, n, density):
    tables = synthetic_tables(n, seed=seed, density=density)
    model, first = ccge.estimate(tables), repair(tables, YEARS).periods[0]
    log_costs, shares = parameters_of(model).cascade.evaluate(parameters_of(model).gamma("restoring"), first.log_prices)
    np.testing.assert_allclose(parameters_of(model).cascade.matrix(shares), first.inputs / first.output, rtol=1e-8)
    np.testing.assert_allclose(log_costs + parameters_of(model).past.tfp_growth, first.log_prices[:-2], atol=1e-12)


def test_regularized_shrinks_to_a_half_and_is_clipped():
    d, y = np.array([0, 1, 1, 1, 0.1]), np.array([3, 0.5, 9, -9, -0.5])
    np.testing.assert_allclose(regularized_gamma(NestChanges(d, y, d)), [0.5, 0.5, 1, -4, 0], atol=1e-15)


def test_prices_that_move_together_identify_nothing():
    tables = synthetic_tables()
    model = ccge.estimate(replace(tables, prices=tables.prices.assign(**{"2015": 1.25 * tables.prices["2010"]})))
    assert not parameters_of(model).gamma("restoring").any()
    np.testing.assert_allclose(parameters_of(model).gamma("regularized")[parameters_of(model).cascade.is_nest], 0.5)
    assert parameters_of(model).description.household is None


def test_a_sector_without_labor_starts_at_its_first_input():
    tables = synthetic_tables(4, density=1)
    model = ccge.estimate(edited(tables, "2015", {("labor", "0002"): 0}))
    cascade = parameters_of(model).cascade
    assert list(parameters_of(model).input_codes[cascade.sellers[~cascade.is_nest]]) == ["labor"] * 3 + ["capital"]
    assert list(parameters_of(model).codes[cascade.buyers[~cascade.is_nest]]) == ["0001", "0003", "0004", "0002"]


def test_the_unit_of_money_and_the_price_base_change_nothing():
    tables = synthetic_tables(years=("2010", "2012", "2015"))
    prices = tables.prices.mul(np.linspace(0.01, 7, len(tables.prices)), axis=0)
    other = replace(tables, flows={year: 1e6 * each for year, each in tables.flows.items()}, prices=prices)
    one, two = (ccge.estimate(each, list(tables.flows)) for each in (tables, other))
    for name, gamma in parameters_of(one).gammas.items():
        np.testing.assert_allclose(parameters_of(two).gammas[name], gamma, rtol=1e-5, atol=1e-7, err_msg=name)
