import pandas as pd
import pytest

import ccge
from ccge import Scenario
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled


def test_dearer_oil_hurts_korea_and_helps_norway():
    scenario = Scenario(world_prices={"B": 50})
    table = ccge.countries(scenario)
    gains, korea = table["gain_percent_of_gdp"].astype(float), parameters_of(bundled("wiod-kor"))
    assert len(table) == 43 and gains.is_monotonic_decreasing
    assert gains["wiod-nor"] > 5 and gains["wiod-kor"] < -2
    assert gains.corr(table["exposure_percent_of_gdp"].astype(float)) < -0.85
    assert table.at["wiod-kor", "welfare_gain"] == bundled("wiod-kor").simulate(scenario).welfare_gain
    net_imports = (korea.base.imports - korea.exports)[korea.position("B")]
    assert table.at["wiod-kor", "exposure_percent_of_gdp"] == pytest.approx(100 * net_imports / korea.gdp)


def test_a_country_that_lacks_the_sector_comes_last_with_the_reason():
    table = ccge.countries(Scenario({"C19": 5}))
    assert table.at["wiod-lux", "welfare_gain"] is pd.NA and "only imported" not in table.at["wiod-deu", "problem"]
    assert "not made in Luxembourg" in table.at["wiod-lux", "problem"] and table["problem"].iloc[-1]


def test_a_scenario_that_fits_no_country_is_refused():
    with pytest.raises(ccge.ScenarioError, match=r"fits none of the 43 countries.*211000"):
        ccge.countries(Scenario({"211000": 5}))
