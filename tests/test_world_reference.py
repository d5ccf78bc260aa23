"""The linked world against results from a separate implementation, and against Caliendo and Parro's."""

import json

import pytest

import ccge
from tests.equilibrium.economies import bundled

MONEY = ("gdp", "welfare_gain", "tariff_revenue", "imports", "exports")


def assert_matches(world, shared, name):
    """Returns the last outcome."""
    for case in json.loads((shared / "reference" / "world" / f"{name}.json").read_text())["scenarios"]:
        expected = case.pop("result")
        if schedule := case.pop("schedule", None):
            case["tariffs"] = ccge.read_schedule(shared / "schedules" / schedule)
        outcome = world.simulate(ccge.Scenario(**case))
        found, gdp = outcome.to_dict(), world.countries["gdp"]
        for code, figures in expected.pop("countries").items():
            for key, value in figures.items():
                tolerance = {"rel": 1e-6, "abs": 1e-8 * gdp[code]} if key in MONEY else {"abs": 1e-8}
                assert found["countries"][code][key] == pytest.approx(value, **tolerance), (code, key)
        for key, by_country in expected.items():
            for code, values in by_country.items():
                tolerance = {"abs": 1e-8} if key == "prices" else {"rel": 1e-6, "abs": 1e-8 * gdp[code]}
                assert found[key][code] == pytest.approx(values, **tolerance), (code, key)
        assert max(outcome.residuals.values()) < 1e-10
    return outcome


def test_the_bundled_world(shared):
    kinds = json.loads((shared / "reference" / "world" / "oecd.json").read_text())["kinds"]
    assert bundled("world").sectors["kind"].to_dict() == kinds
    assert_matches(bundled("world"), shared, "oecd")


def test_naftas_tariff_cuts_raise_real_wages_as_caliendo_and_parro_found(shared):
    outcome = assert_matches(ccge.estimate(shared / "tables" / "nafta"), shared, "nafta")
    assert (100 * outcome.countries["real_wage"][["MEX", "CAN", "USA"]] - 100).round(2).tolist() == [1.72, 0.32, 0.11]
    assert "import-subsidy" not in [each.kind for each in outcome.warnings]


def test_a_country_alone_is_what_its_own_tables_give(shared):
    scenario = ccge.Scenario({"D": -10}, tariffs={"goods": 10}, horizon="long")
    own, taken = ccge.estimate(shared / "tables" / "oecd" / "deu"), bundled("oecd-deu")
    assert taken.simulate(scenario).welfare_gain == pytest.approx(own.simulate(scenario).welfare_gain, rel=1e-6)
