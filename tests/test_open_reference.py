"""The open economy of the bundled models against results from a separate implementation."""

import json

import pytest

import ccge
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled

FILES = {name: name for name in ("us-detail", "us-summary", "japan", "japan-2011-basic")}
FILES |= {"wiod-deu": "deu", "wiod-nor": "nor"}
MONEY = ("welfare_gain", "tariff_revenue", "tax_revenue", "output", "imports", "exports", "labor")


@pytest.fixture
def reference(shared, name):
    return json.loads((shared / "reference" / "open" / f"{FILES[name]}.json").read_text())


@pytest.mark.parametrize("name", FILES)
def test_scenarios(name, reference):
    assert_matches(bundled(name), reference)


@pytest.mark.parametrize("name", ["us-detail", "us-summary", "wiod-deu", "wiod-nor"])
def test_the_horizons(shared, name):
    reference = json.loads((shared / "reference" / "horizons" / f"{FILES[name]}.json").read_text())
    assert bundled(name).sectors["kind"].to_dict() == reference["kinds"]
    assert_matches(bundled(name), reference)


def assert_matches(model, reference):
    gdp = parameters_of(model).gdp
    for case in reference["scenarios"]:
        expected = case.pop("result")
        outcome = model.simulate(ccge.Scenario(closure="open", **case))
        found = outcome.to_dict()
        if parts := expected.pop("parts", None):
            assert found["parts"] == pytest.approx(parts, abs=0.01 * sum(map(abs, parts.values())))
        for key, value in expected.items():
            tolerance = {"rel": 1e-6, "abs": 1e-9 * gdp} if key in MONEY else {"rel": 1e-9}
            assert found[key] == pytest.approx(value, **tolerance), (case, key)
        assert outcome.factor_residual < 1e-10 and outcome.price_residual < 1e-12


@pytest.mark.parametrize("name", ["wiod-deu", "wiod-nor"])
def test_the_backtest_and_the_price_test(shared, name, reference):
    test = reference["price_test"]
    found = ccge.backtest(shared / "tables" / reference["tables"], test["periods"], test["target"])
    assert found.prices_explained == pytest.approx(test["explained"], rel=1e-9)
    errors = {technology: found.misallocated_percent[technology] for technology in reference["backtest"]}
    assert errors == pytest.approx(reference["backtest"], rel=1e-9)
