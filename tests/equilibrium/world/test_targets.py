"""Which row counts for each flow of a world, and what answers it."""

import numpy as np
import pytest

import ccge
from ccge import Scenario
from ccge.analysis.beside import cases_beside
from ccge.world_outcome import world_of
from tests.worlds import synthetic_world


@pytest.fixture(scope="module")
def world():
    return synthetic_world(blocs=("C", "D"))


def rates(world, tariffs):
    table = world.simulate(Scenario(tariffs=tariffs)).tariff_rates
    return dict(zip(table["importer"] + "/" + table["exporter"] + "/" + table["sector"], table["percent"], strict=True))


def test_the_narrowest_goods_count_then_the_exporter_then_the_importer(world):
    paid = rates(world, {"all/all/0001": 1, "A/B/goods": 2, "A/all/goods": 3, "all/C/goods": 4, "A/B/0002": 0})
    assert [paid.get(f"A/{flow}") for flow in ("B/0001", "B/0002", "B/0003", "C/0003", "D/0003", "B/0005")] == [
        *(1, None, 2, 4, 3, None)
    ]


def test_a_row_for_a_bloc_or_for_all_leaves_trade_within_the_bloc_alone(world):
    assert {flow[:3] for flow in rates(world, {"EU/all/goods": 10})} == {"C/A", "C/B", "D/A", "D/B"}
    assert {flow[:3] for flow in rates(world, {"C/all/goods": 10, "D/C/goods": 5})} == {"C/A", "C/B", "D/C"}


def test_names_and_any_letter_case_stand_for_codes(world):
    assert rates(world, {"land a/eu/SECTOR 2": 7}) == rates(world, {"A/EU/0002": 7}) != {}
    with pytest.raises(ccge.ScenarioError, match="given twice"):
        rates(world, {"Land A/B/0002": 7, "A/B/0002": 8})


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (Scenario(tariffs={"X/B/0001": 1, "A/Y/9": 1, "X/C/0001": 1}), "none of these 3 keys: 'X'; 'Y' and '9'"),
        (Scenario(tariffs={"goods": 1}), "needs the form IMPORTER/EXPORTER/GOODS, as in A/B/goods"),
        (Scenario({"0001": 1}), "needs the form COUNTRY/GOODS"),
        (Scenario(world_prices={"0001": 1}), "no world prices.*Change productivity"),
        (Scenario(foreign_tariffs={"all": 1}), "Put the other country first"),
        (Scenario(closure="paper"), "has no world"),
        (Scenario(technology="regularized"), "Choose from cobb-douglas"),
    ],
)
def test_what_a_world_cannot_take_is_refused_with_a_pointer(world, scenario, message):
    with pytest.raises(ccge.ScenarioError, match=message):
        world.simulate(scenario)


def test_an_analysis_of_one_economy_says_so(world):
    with pytest.raises(ccge.ScenarioError, match="takes one economy"):
        ccge.rank(world)


def test_each_country_or_bloc_answers_at_the_mean_rise_that_its_goods_face(world):
    tariffs = {"A/all/goods": 10, "A/B/0001": 1000, "A/C/goods": 30, "A/all/0005": 99}
    cases, trade = cases_beside(world, Scenario(tariffs=tariffs)), world_of(world).trade[0, :, :4]
    expected = {
        "B/A/goods": np.average([200, 10, 10, 10], weights=trade[1]),
        "EU/A/goods": np.average([30, 10], weights=trade[2:].sum(axis=1)),
    }
    assert cases["short"].horizon == "short" and list(cases) == ["short", "retaliation"]
    assert cases["retaliation"].tariffs == pytest.approx(tariffs | expected, rel=1e-5)
    assert "retaliation" not in cases_beside(world, cases["retaliation"])
    answered = cases_beside(world, Scenario(tariffs={"EU/A/goods": 10}))["retaliation"]
    assert answered.tariffs == {"EU/A/goods": 10, "A/EU/goods": 10}


def test_a_wide_row_that_a_long_schedule_shadows_is_told_of(world):
    schedule = {f"{d}/{o}/000{j}": 5 for d in "ABCD" for o in "ABCD" if d != o for j in range(1, 6)}
    (warning,) = world.simulate(Scenario(tariffs=schedule | {"A/B/goods": 60})).warnings
    assert (warning.kind, warning.sectors, warning.minor) == ("no-effect", ("A/B/goods",), False)
