import numpy as np
import pytest

import ccge
from ccge import Scenario
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, from_flows, seed_corn


def warnings(model, *shocks, **settings):
    return {warning.kind: warning for warning in model.simulate(Scenario(*shocks, **settings)).warnings}


def importer():
    """Sector 0001 makes 10, and 90 more are imported. Sector 0002 buys all 100."""
    return from_flows([[0, 100], [0, 0], [5, 450], [5, 450]], household=[0, 1000], imports=[-90, 0])


def test_fragile_means_further_from_cobb_douglas_than_the_first_order_effect():
    model, seen = bundled("us-summary"), set()
    shares = parameters_of(model).cascade.matrix(parameters_of(model).cascade.shares)[:-2]
    weights = np.linalg.solve(
        np.eye(len(shares)) - shares, parameters_of(model).base.consumption + parameters_of(model).base.investment
    )
    for code, weight in zip(parameters_of(model).codes, weights, strict=True):
        try:
            outcome = model.simulate(Scenario({code: 10}, technology="restoring"))
        except ccge.NoEquilibriumError:
            continue
        benchmark = model.simulate(Scenario({code: 10}, technology="cobb-douglas"))
        gaps = outcome.welfare_gain - benchmark.welfare_gain, outcome.benefit - benchmark.benefit
        far = tuple(bool(abs(gap) > abs(weight) * np.log(1.1)) for gap in gaps)
        assert any(warning.kind == "fragile" for warning in outcome.warnings) == any(far), code
        seen.add(far)
    assert seen >= {(False, False), (False, True), (True, True)}


def test_opposite_shocks_that_cancel_are_not_fragile():
    model = from_flows([[0, 10], [10, 0], [45, 45], [45, 45]], household=[90, 90])
    assert not warnings(model, {"0001": 25, "0002": -20}, technology="leontief")


def test_a_result_is_fragile_where_cobb_douglas_has_none():
    found = warnings(seed_corn(), {"0001": 2000}, technology="leontief")
    assert "Cobb-Douglas has no equilibrium" in found["fragile"].message


def test_negative_output_is_flagged_where_demand_falls_below_imports():
    settings = {"technology": "uniform", "sigma": 3}
    assert "negative-output" not in warnings(importer(), {"0001": -2}, **settings)
    outcome = importer().simulate(Scenario({"0001": -20}, **settings))
    (warning,) = (each for each in outcome.warnings if each.kind == "negative-output")
    assert outcome.output["0001"] < 0
    assert warning.sectors == ("0001",)
    assert "Sector 1" in warning.message


@pytest.mark.parametrize(
    ("scenario", "flagged"),
    [
        (Scenario({"0001": 1}), True),
        (Scenario(groups={"Primary": 1}), True),
        (Scenario({"0002": 1}), False),
        (Scenario({"0001": 0}), False),
    ],
)
def test_import_heavy_is_flagged_for_a_shocked_sector_only(scenario, flagged):
    found = [(each.kind, each.sectors) for each in importer().simulate(scenario).warnings]
    assert found == ([("import-heavy", ("0001",))] if flagged else [])
