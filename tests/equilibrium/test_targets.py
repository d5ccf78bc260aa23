"""What the keys of one economy's levers name."""

import pandas as pd
import pytest

import ccge
from ccge import Scenario
from ccge.equilibrium import target_of
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled


def rates(**levers):
    return bundled("us-summary").simulate(Scenario(**levers, horizon="long")).tariff_rates


def test_goods_are_wider_than_a_group_and_narrower_than_all():
    paid = rates(tariffs={"all": 1, "goods": 2, "Manufacturing": 3, "331": 4}).max(axis=1)
    assert paid[["5415", "211", "332", "331"]].tolist() == [1, 2, 3, 4]


def test_one_partners_goods_pay_their_own_whole_rate():
    flows = {"China/334": 0, "China/Manufacturing": 7, "all/331": 50}
    paid = rates(tariffs={"goods": 10} | flows, partner_tariffs={"China": 60})
    assert paid.loc[["334", "332", "331", "111CA"], "China"].tolist() == [0, 7, 50, 70]
    assert paid.loc[["334", "331"], "Canada"].tolist() == [10, 50]


@pytest.mark.parametrize(
    ("levers", "remedy"),
    [
        ({"tariffs": {"all": 10}, "partner_tariffs": {"Canada": 0}}, "Canada/all"),
        ({"tariffs": {"334": 0}, "partner_tariffs": {"China": 145}}, "all/334"),
    ],
)
def test_a_zero_that_exempts_nothing_says_what_would(levers, remedy):
    model = bundled("us-summary")
    (warning,) = [each for each in model.simulate(Scenario(**levers)).warnings if each.kind == "no-effect"]
    assert f"'{remedy}'" in warning.message
    mended = model.simulate(Scenario(**levers | {"tariffs": levers["tariffs"] | {remedy: 0}}))
    paid = mended.tariff_rates["Canada"] if "Canada" in remedy else mended.tariff_rates.loc["334"]
    assert (paid.dropna() == 0).all() and "no-effect" not in [each.kind for each in mended.warnings]


def test_names_and_any_letter_case_stand_for_codes():
    parameters = parameters_of(bundled("us-summary"))
    spellings = ["china/primary  METALS", "CHINA/331", "Primary metals", "GOODS", "manufacturing", "111ca"]
    keys = [target_of(parameters, "tariffs", each).key for each in spellings]
    assert keys == ["China/331", "China/331", "331", "goods", "Manufacturing", "111CA"]
    assert target_of(parameters_of(bundled("japan-2011-basic")), "shocks", "11101").key == "011101"


def test_all_unknown_keys_are_listed_at_once():
    unknown = {"Atlantis/331": 5, "Atlantis/332": 5, "China/999": 5, "kryptonite": 5}
    with pytest.raises(ccge.ScenarioError, match="none of these 3 keys: 'Atlantis'; '999' and 'kryptonite'"):
        rates(tariffs=unknown)
    with pytest.raises(ccge.ScenarioError, match="takes a world"):
        rates(tariffs={"USA/CHN/C29": 5})


def test_a_repeated_key_is_refused():
    with pytest.raises(ccge.ScenarioError, match="'331' is given twice"):
        Scenario(tariffs=pd.Series([50, 2.5], ["331", "331"]))
    with pytest.raises(ccge.ScenarioError, match="given twice: '331' names the same"):
        rates(tariffs={"331": 5, "Primary metals": 6})


def test_a_long_schedule_is_one_row_of_an_explanation():
    model = bundled("us-summary")
    outcome = model.simulate(Scenario({"22": 1}, tariffs=dict.fromkeys(model.sectors.index, 5)))
    assert ccge.explain(outcome).shocks["name"].tolist() == ["Utilities", "a schedule of 71 rows"]
