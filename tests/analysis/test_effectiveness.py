import numpy as np
import pandas as pd
import pytest

import ccge
from ccge import Scenario
from ccge.analysis.effectiveness import default_injection
from ccge.equilibrium import prices
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, seed_corn, synthetic


@pytest.mark.parametrize("technology", ["regularized", "restoring", "cobb-douglas", "leontief"])
@pytest.mark.parametrize("injection", [1e3, 1e5])
def test_the_ranking_equals_single_solves(technology, injection):
    model, settings = bundled("japan"), {"technology": technology, "time_preference": 0.04}
    ranking = ccge.rank(model, Scenario({"B": 50}, **settings), injection=injection)  # The shock plays no part.
    gains = {
        code: model.simulate(Scenario({code: 100 * injection / output}, **settings)).welfare_gain
        for code, output in model.sectors["output"].items()
    }
    expected = pd.Series(gains).sort_values(ascending=False) / (injection * (1 - 1.04**-5))
    assert list(ranking.index) == list(expected.index)
    np.testing.assert_allclose(ranking["effectiveness"].astype(float), expected, rtol=1e-9)


def test_a_ranked_sector_is_fragile_when_its_single_solve_is():
    model, injection = bundled("us-summary"), 2000
    ranking = ccge.rank(model, Scenario(technology="restoring"), injection=injection).query("problem == ''")
    warned = [
        code
        for code in ranking.index
        for scenario in [Scenario({code: 100 * injection / model.sectors["output"][code]}, technology="restoring")]
        if any(
            each.kind == "fragile" and "The welfare gain" in each.message for each in model.simulate(scenario).warnings
        )
    ]
    assert warned and list(ranking.index[ranking["fragile"]]) == warned
    assert not ccge.rank(model, injection=injection)["fragile"].any()


def test_the_top_three_in_japan_are_the_papers():
    top = ccge.rank(bundled("japan-2011-basic")).head(3)
    for name, words in zip(top["name"], ("crude petroleum", "metallic ores", "edible crops"), strict=True):
        assert words in name.lower()
    assert top["effectiveness"].round().tolist() == [812, 535, 393]
    assert top["import_heavy"].all()


def test_a_sector_with_no_equilibrium_is_listed_last_and_sinks_nothing():
    steps, scenario = [], Scenario(technology="uniform", sigma=2)
    ranking = ccge.rank(seed_corn(), scenario, injection=50, progress=lambda *step: steps.append(step))
    assert ranking["problem"].to_dict() == {"0002": "", "0001": "no equilibrium"}
    assert ranking.loc["0001", "effectiveness"] is pd.NA
    assert ranking.loc["0002", "effectiveness"] > 0
    assert steps == [(1, 2), (2, 2)]


def test_running_out_of_steps_is_not_listed_as_no_equilibrium(monkeypatch):
    monkeypatch.setattr(prices, "MOST_FAST_PASSES", 0)
    monkeypatch.setattr(prices, "MOST_PLAIN_PASSES", 5)
    assert ccge.rank(seed_corn())["problem"].to_dict() == {"0002": "", "0001": "not solved"}


def test_the_default_injection_is_the_papers_billion_yen():
    assert default_injection(parameters_of(bundled("japan-2011-basic"))) == 1000
    assert default_injection(parameters_of(bundled("us-detail"))) == 40


@pytest.mark.parametrize("injection", [0, -1, 1e-30, 1e30, float("nan"), "much"])
def test_a_senseless_injection_is_refused(injection):
    with pytest.raises(ccge.ScenarioError, match="The injection"):
        ccge.rank(synthetic(), injection=injection)


def test_a_sector_that_the_injection_would_transform_is_too_small_to_rank():
    """Italy mines almost no ore, and would replace its imports if its productivity rose twelvefold."""
    italy, long = ccge.load("oecd-ita"), ccge.Scenario(horizon="long")
    ranking = ccge.rank(italy, long)
    assert ranking["problem"]["B07"] == "too small" and ranking["effectiveness"].isna()["B07"]
    assert ranking.index[0] == "F"
    assert not ccge.rank(italy, long, injection=1e-3)["problem"]["B07"]
    assert not ccge.rank(italy, long, injection=1e5)["problem"]["A03"]
