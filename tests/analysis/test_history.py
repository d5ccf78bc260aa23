import numpy as np
import pytest

import ccge
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, seed_corn, synthetic
from tests.synthetic import synthetic_tables


def test_growth_is_what_the_tables_record():
    tables = synthetic_tables()
    found = ccge.growth(ccge.estimate(tables))
    first, base = (flows[found.index] / flows[found.index].sum() for flows in tables.flows.values())
    inflation = np.log(tables.prices["2015"] / tables.prices["2010"])
    np.testing.assert_allclose(found["tornqvist"], inflation @ ((first + base) / 2) - inflation[found.index])
    np.testing.assert_allclose(found["productivity"], found["tornqvist"], atol=1e-4)
    np.testing.assert_allclose(found["labor_intensity"].astype(float), np.log(base / first).loc["labor"])


def test_halfway_moves_the_wage_the_capital_price_and_productivity_in_a_straight_line():
    model = synthetic()
    prices, _ = ccge.interpolate(model, 0.5, "leontief")
    theta, factors = (
        (1 + np.exp(-parameters_of(model).past.tfp_growth)) / 2,
        (1 + np.exp(parameters_of(model).past.log_prices[-2:])) / 2,
    )
    np.testing.assert_allclose(
        prices * theta,
        np.append(prices, factors) @ parameters_of(model).cascade.matrix(parameters_of(model).cascade.shares),
    )


def test_only_restoring_reaches_the_first_table_and_all_reach_the_base():
    model = bundled("japan")
    for technology in model.technologies:
        first, base = (ccge.restoration_error(model, technology, base=end) for end in (False, True))
        assert max(vars(base).values()) < 1e-12
        assert max(vars(first).values()) < 1e-9 if technology == "restoring" else min(vars(first).values()) > 1e-4


@pytest.mark.parametrize("analysis", [ccge.growth, ccge.restoration_error, lambda model: ccge.interpolate(model, 0.5)])
def test_one_year_has_no_history(analysis):
    with pytest.raises(ccge.ScenarioError, match="needs two periods"):
        analysis(seed_corn())


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"fraction": 1.5}, "between 0 and 1"),
        ({"fraction": 0.5, "technology": "translog"}, "no technology called"),
        ({"fraction": 0.5, "technology": "uniform", "sigma": float("nan")}, "finite number"),
    ],
)
def test_senseless_settings_are_refused(settings, words):
    with pytest.raises(ccge.ScenarioError, match=words):
        ccge.interpolate(synthetic(), **settings)
