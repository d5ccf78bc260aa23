from dataclasses import replace

import pandas as pd
import pytest

import ccge
from ccge.analysis.jobs import jobs_by_region, jobs_by_sector, jobs_in_region
from tests.synthetic import synthetic_tables

SCENARIO = ccge.Scenario(tariffs={"0002": 40}, horizon="long")


def outcome_with(**extras):
    return ccge.estimate(replace(synthetic_tables(4, years=("2020",), density=1), **extras)).simulate(SCENARIO)


def test_a_region_gets_its_share_of_each_sectors_change():
    codes = synthetic_tables(4).sectors.index
    shares = pd.DataFrame({"North": [1, 0.25, 0, 0], "South": [0, 0.75, 1, 1], "Nowhere": 0.0}, codes)
    outcome = outcome_with(jobs=pd.Series([100.0, 400, 0, 500], codes), regions=shares)
    change, regions = jobs_by_sector(outcome)["change"], jobs_by_region(outcome)

    north = change["0001"] + change["0002"] / 4
    assert north != 0 and change.sum() == pytest.approx(0, abs=1e-9)
    assert regions.loc["North", ["base", "change", "percent"]].tolist() == pytest.approx([200, north, north / 2])
    assert (regions["gained"] - regions["lost"]).tolist() == pytest.approx(outcome.regions.tolist())
    assert regions["gained"].sum() == pytest.approx(change.abs().sum() / 2)
    assert jobs_in_region(outcome, "North")["change"].sum() == pytest.approx(north)
    assert regions.loc["Nowhere", "percent"] == jobs_by_sector(outcome).loc["0003", "percent"] == 0


def test_regions_need_jobs():
    outcome = outcome_with(regions=pd.DataFrame({"North": 1.0}, synthetic_tables(4).sectors.index))
    assert jobs_by_sector(outcome).empty and jobs_by_region(outcome).empty
