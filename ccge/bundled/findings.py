"""Run the tests that the evidence rests on, on the bundled models and the tables that they came from."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

import ccge
from ccge.analysis import outside
from ccge.estimation import findings, replays
from ccge.estimation.build import world_from
from ccge.outcome import parameters_of
from ccge.parameters.bundled import COUNTRIES
from ccge.parameters.findings import Check, Findings, TariffTest

WORLD_SPLITS = ((["2005", "2010"], "2014"), (["2000", "2005"], "2010"), (["2000", "2005"], "2008"))
OIL = "211"
EPISODES = (("2014", "2016"), ("2016", "2018"), ("2019", "2020"), ("2020", "2022"), ("2022", "2023"))
SPANS = (("2005", "2008"), ("2008", "2010"))
NOT_IN_VIEW = sorted(COUNTRIES)[1::2]
"""The countries that had no say in the short run's elasticities."""


def gather(folder: Path, tables: Mapping[str, ccge.Tables]) -> Findings:
    """`tables` are those of `us-summary` and of each country, by bundled name."""
    tariffs, checks = tariff_test(folder), outside_checks(folder)
    tested = {name: parameters_of(ccge.load(name)).description.evidence for name in COUNTRIES}
    return Findings(
        countries={name: findings.country(evidence.splits) for name, evidence in tested.items() if evidence},
        trends=findings.trends({name: tables[name] for name in COUNTRIES}, WORLD_SPLITS),
        episodes=tuple(replays.episode(tables["us-summary"], OIL, *years) for years in EPISODES),
        tariffs=tariffs,
        trials=tuple(replays.trial(name, tables[name], *years) for name in NOT_IN_VIEW for years in SPANS),
        outside=checks,
    )


def tariff_test(folder: Path) -> TariffTest:
    episode = folder.resolve().parent / "episodes" / "us-2025"
    try:
        duties = pd.read_csv(episode / "duties.csv", dtype={"code": str}, index_col="code")
        prices = pd.read_csv(episode / "producer_prices.csv", dtype={"codes": str})
    except OSError as error:
        raise ccge.TableError(f"The test of the tariffs of 2025 can't open {error.filename}.") from None
    return replays.tariff_test(ccge.load("us-detail"), duties, prices)


def outside_checks(folder: Path) -> tuple[Check, ...]:
    schedules = folder.resolve().parent / "schedules"
    return (
        *outside.consumer_checks(ccge.load("us-detail")),
        outside.budget_office_check(ccge.load("us-summary")),
        *outside.budget_lab_checks(ccge.load("world"), ccge.read_schedule(schedules / "us-2025-11.csv")),
        *outside.nafta_checks(world_from(folder / "nafta"), ccge.read_schedule(schedules / "nafta.csv")),
    )
