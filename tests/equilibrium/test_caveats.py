from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import ccge
from ccge import Scenario
from ccge.equilibrium import euler_calibration
from ccge.model import from_bytes, to_bytes
from ccge.outcome import parameters_of
from ccge.tables.data import About, Doubt
from tests.equilibrium.economies import bundled, from_flows, seed_corn
from tests.synthetic import sector_frame, synthetic_tables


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
    assert found == ([("import-heavy", ("0001",)), ("trade-matters", ("0001",))] if flagged else [])


def test_trade_matters_where_the_weights_are_a_quarter_off_the_output():
    def exporter(exports):
        return from_flows([[0, 0], [0, 0], [50, 50], [50, 50]], household=[100 - exports, 100], exports=[exports, 0])

    assert not warnings(exporter(24), {"0001": 5})
    assert (
        "0.74 times its home output, as exports don't count"
        in warnings(exporter(26), {"0001": 5})["trade-matters"].message
    )
    assert not warnings(exporter(26), {"0001": 5, "0002": -5})
    assert not warnings(exporter(26), {"0001": 5}, closure="open")
    assert "Oil and gas" in warnings(bundled("us-detail"), {"211000": -20})["trade-matters"].message


@pytest.mark.parametrize("closure", ["paper", "open"])
def test_a_jump_in_the_tables_is_named_when_its_price_moves(closure):
    model = bundled("us-detail")
    jump = warnings(model, {"334413": 30}, closure=closure)["table-jump"]
    assert "424200" in jump.sectors and "Semiconductor" in jump.message and "druggists" in jump.message
    assert "table-jump" not in warnings(model, {"334413": 4}, closure=closure)
    assert len(parameters_of(model).jumps) == 21


def test_a_wild_euler_calibration_is_not_the_default_and_warns_when_named():
    final = {"household": 0, "government": 0, "investment": 0, "exports": 0, "imports": 0, "other": 0}
    years = {
        "2012": [
            [90, 330, 15, 30, 266, 0, 15, 120, -100, 4],
            [120, 1700, 480, 420, 1670, 0, 750, 1000, -1150, 20],
            [20, 80, 70, 150, 145, 40, 1100, 8, -8, 0],
            [70, 550, 230, 1400, 2470, 1700, 240, 300, -160, 0],
            [230, 1500, 0, 2900, *final.values()],
            [240, 850, 810, 1900, *final.values()],
        ],
        "2017": [
            [100, 400, 20, 30, 305, 0, 20, 150, -120, 5],
            [150, 1900, 600, 500, 1920, 0, 900, 1200, -1400, 30],
            [20, 100, 80, 200, 150, 50, 1400, 10, -10, 0],
            [90, 700, 300, 1800, 3040, 2000, 300, 400, -200, 0],
            [250, 1700, 0, 3500, *final.values()],
            [300, 1000, 1000, 2400, *final.values()],
        ],
    }
    sectors = sector_frame(4)
    rows = [*sectors.index, "labor", "capital"]
    flows = {year: pd.DataFrame(cells, rows, [*sectors.index, *final], float) for year, cells in years.items()}
    prices = pd.DataFrame({"2012": [92.5, 97.1, 85.4, 90.2, 88.3, 94.6], "2017": 100.0}, rows)
    model = ccge.estimate(ccge.Tables(sectors, flows, prices, About()))
    tame, named = (model.simulate(Scenario({"0002": 1}, investment=rule)) for rule in (None, "euler"))
    assert tame.scenario.investment == "fixed" and tame.welfare_gain == pytest.approx(58, rel=0.06)
    assert named.welfare_gain > 2000 and "wild-euler" in [warning.kind for warning in named.warnings]
    assert euler_calibration(parameters_of(bundled("japan")), Scenario()).leverage == pytest.approx(1.65, abs=0.005)


def test_doubts_about_the_tables_go_beside_the_results_that_they_touch():
    doubts = tuple(Doubt(kind=kind, message="Mind.") for kind in ("estimated-imports", "assumed-labor"))
    model = from_bytes(to_bytes(ccge.estimate(replace(synthetic_tables(4), doubts=doubts))), "stored")
    assert list(warnings(model)) == ["assumed-labor"]
    assert list(warnings(model, closure="open")) == ["estimated-imports", "assumed-labor"]
