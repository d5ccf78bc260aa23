import numpy as np
import pytest

import ccge
from ccge import Scenario
from ccge.equilibrium import Levers
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, from_flows, synthetic

FIELDS = ["world_prices", "tariffs", "foreign_tariffs", "taxes"]


@pytest.mark.parametrize("name", FIELDS)
def test_the_narrowest_key_wins_in_any_order(name):
    for sizes in ({"0001": 0, "Primary": 2, "all": 3}, {"all": 3, "Primary": 2, "0001": 0}):
        levers = Levers.of(parameters_of(synthetic(6)), Scenario(**{name: sizes}))
        np.testing.assert_allclose(100 * getattr(levers, name).ravel(), [0, 2, 3, 3, 3, 3])


@pytest.mark.parametrize("name", FIELDS)
def test_bad_levers_get_a_plain_message(name):
    with pytest.raises(ccge.ScenarioError, match=r"'primar' names no sector's code or group.*Close to it: Primary"):
        synthetic().simulate(Scenario(**{name: {"primar": 5}}))
    with pytest.raises(ccge.ScenarioError, match="'0001' is -100%, but a price can't fall by 100%"):
        Scenario(**{name: {"0001": -100}})
    with pytest.raises(ccge.ScenarioError, match=f"has no {name.replace('_', ' ')}. Choose the closure open"):
        Scenario(closure="paper", **{name: {"0001": 5}})


@pytest.mark.parametrize("setting", [{"armington": 21}, {"export_demand": 1}, {"closure": "closed"}])
def test_bad_settings_are_refused(setting):
    with pytest.raises(ccge.ScenarioError, match=str(*setting.values())):
        Scenario(**setting)


def test_the_closure_is_the_papers_unless_a_lever_needs_the_other():
    assert synthetic().simulate(Scenario({"0001": 1})).scenario.closure == "paper"
    assert synthetic().simulate(Scenario(taxes={"0001": 1})).scenario.closure == "open"


def test_a_tariff_on_a_good_with_no_imports_gets_a_note():
    model = from_flows([[0, 0], [0, 0], [50, 50], [50, 50]], household=[110, 90], imports=[-10, 0], exports=[0, 10])
    (note,) = model.simulate(Scenario(tariffs={"0002": 25})).warnings
    assert (note.kind, note.sectors) == ("no-effect", ("0002",)) and "tariff on Sector 2" in note.message
    assert model.simulate(Scenario(tariffs={"all": 25})).warnings == ()


def test_a_good_that_is_only_imported_has_a_world_price_but_no_productivity():
    model = bundled("wiod-lux")
    assert model.sectors.at["C19", "output"] == 0 and "C19" not in ccge.rank(model).index
    with pytest.raises(ccge.ScenarioError, match="only imported, so it has no productivity"):
        model.simulate(Scenario({"C19": 5}))
    assert model.simulate(Scenario(groups={"Manufacturing": 5})).prices["C19"] == 1
    dearer = model.simulate(Scenario(world_prices={"C19": 50}))
    assert dearer.buyer_prices["C19"] == pytest.approx(1.5 * dearer.exchange_rate)
    assert (
        dearer.output["C19"] == 0 and dearer.welfare_gain < 0 and np.isfinite(dearer.sectors.iloc[:, 2:]).all(axis=None)
    )
