import math

import pytest

import ccge
from ccge import Scenario
from ccge.scenario import canonical
from tests.equilibrium.economies import bundled


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"shocks": {"a": -100}}, "can't fall by 100%"),
        ({"groups": {"a": -250}}, "can't fall by 100%"),
        ({"shocks": {"a": math.nan}}, "finite number"),
        ({"shocks": {"a": "inf"}}, "finite number"),
        ({"shocks": {"a": 10**400}}, "must be a number"),
        ({"shocks": {"a": None}}, "must be a number"),
        ({"shocks": [("a", 1)]}, "mapping from code to percent"),
        ({"technology": "translog"}, "Choose from regularized"),
        ({"investment": "none"}, "Choose from euler, fixed"),
        ({"sigma": 5.01}, "between 0 and 5"),
        ({"household_elasticity": 11}, "between -10 and 10"),
        ({"time_preference": 0}, "time preference must lie between"),
        ({"depreciation": 12.5}, "depreciation must lie between"),
        ({"depreciation": "0.5%"}, "depreciation must be a number"),  # Not to be read as a half.
    ],
)
def test_bad_settings_are_refused_with_the_remedy(settings, words):
    with pytest.raises(ccge.ScenarioError, match=words):
        Scenario(**settings)


def test_equal_scenarios_share_a_key_and_others_do_not():
    one, same = Scenario({"1": -20, "2": 0}), Scenario({2: -0.0, 1: " −20% "})
    assert (one, hash(one), canonical(one)) == (same, hash(same), canonical(same))
    others = [Scenario({"1": -20}), Scenario({"1": -20 + 1e-12, "2": 0}), Scenario(groups=one.shocks)]
    assert len({canonical(each) for each in (one, *others)}) == 4


def test_a_scenario_does_not_follow_the_mapping_that_made_it():
    shocks = {"a": 1}
    scenario = Scenario(shocks)
    shocks["a"] = -500
    assert scenario.shocks == {"a": 1}


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (Scenario({"0111011": 1}), "no sector with the code .*Close to it: .*011101"),
        (Scenario(groups={"Wizardry": 1}), "no group called 'Wizardry'"),
        (Scenario(technology="restoring"), "2 or more periods"),
        ({"011101": 1}, "Give a ccge.Scenario"),
    ],
)
def test_what_the_economy_lacks_is_refused(scenario, words):
    with pytest.raises(ccge.ScenarioError, match=words):
        bundled("japan-2011-basic").simulate(scenario)
