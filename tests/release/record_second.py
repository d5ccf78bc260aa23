"""Writes down what the second release answers: `python -m tests.release.record_second`.

It was run at 66850b1, on a synthetic economy with partners and households. Never run it to make a test pass.
"""

import json
import tempfile

import numpy as np
import pandas as pd

import ccge
from callbacks.services import Services, Settings
from ccge.parameters.bundled import TITLES
from tests.callbacks.conftest import Screen
from tests.release.record import STORED as FIRST
from tests.release.record import plain, printed, signatures
from tests.synthetic import synthetic_tables, write_folder

STORED = FIRST.with_name("second")
MODEL, TABLES, ANSWERS = STORED / "version-2.ccge", STORED / "tables", STORED / "answers.json"
LEVERS = {
    "shocks": {"0001": 8},
    "groups": {"Services": -2},
    "world_prices": {"0002": 30},
    "tariffs": {"all": 12, "0003": 40},
    "foreign_tariffs": {"Services": 15},
    "taxes": {"0002": 10, "0004": -12},
    "partner_tariffs": {"North": 25, "all": 5},
}
OPTIONS = "--world-price 0002=30 --tariff all=12 --foreign-tariff Services=15 --tax 0004=-12 --partner-tariff North=25"
COMMANDS = [
    f"simulate {{}} {OPTIONS} --armington 3 --export-demand 6 --json",
    "simulate {} --tariff 0003=20 --json",
    "simulate {} --group all=2 --closure open --json",
    "rank {} --closure open --injection 2 --json",
]
LINKS = [
    "/?model=version-2&world_price=0002:30&tariff=all:12&foreign_tariff=Services:15&tax=0004:-12&tab=whopays",
    "/?model=version-2&partner_tariff=North:25&partner_tariff=all:5&armington=3&export_demand=6&tab=why",
    "/?model=version-2&shock=0001:5&closure=open&pin=name%3DDuty%26tariff%3D0003:20&tab=compare",
    "/?model=wiod-deu&shock=D35:10",
    "/?model=wiod-lux&group=Manufacturing:3&tab=whatif",
]
FIGURES = (
    *("welfare_gain", "benefit", "cost", "price_index", "pass_through", "capital_price", "exchange_rate"),
    *("tariff_revenue", "tax_revenue", "prices", "buyer_prices", "output", "imports", "exports", "partners"),
    *("household_price_index", "cost_shares", "sectors", "scenario"),
)


def in_python():
    """Exact results, and those that rest on numerical integrals or differences."""
    model, scenario = ccge.load(MODEL), ccge.Scenario(**LEVERS)
    outcome, assumed = model.simulate(scenario), ccge.Scenario(closure="open")
    risk, curve = ccge.risk(model, assumed, draws=5, seed=7), ccge.response_curve(model, scenario)
    exact = {name: getattr(outcome, name) for name in FIGURES} | {
        "hash": model.hash,
        "rank": ccge.rank(model, assumed, injection=2),
        "price_rounds": ccge.price_rounds(outcome, 3),
        "supply_paths": ccge.supply_paths(model, scenario, 4),
        "response_curve": curve.drop(columns="first-order"),
        "sensitivity": ccge.sensitivity(model, scenario),
        "risk": risk.gains,
        "estimate": ccge.estimate(TABLES).simulate(ccge.Scenario({"0002": -10})).household_price_index,
        "partners of the tables": ccge.read_tables(TABLES).partners,
        "world prices of the tables": ccge.read_tables(TABLES).world_prices,
        "countries": sorted(ccge.countries(ccge.Scenario({"A01": -20}))["welfare_gain"].dropna()),
    }
    rough = {"explain": ccge.explain(outcome).shocks, "parts": outcome.parts, "first": curve["first-order"]}
    rough["expected"] = risk.expected
    return [{name: plain(value) for name, value in found.items()} for found in (exact, rough)]


def command(line):
    return printed(line.format("MODEL"), MODEL)


def paper_gain(model):
    return model.simulate(ccge.Scenario(groups={"all": 1})).welfare_gain


def record():
    tables, rng = synthetic_tables(5, seed=4), np.random.default_rng(4)
    write_folder(tables, TABLES)
    codes = tables.sectors.index
    pd.DataFrame(rng.integers(1, 9, (4, 3)), codes[:4], ["North", "South", "East"]).to_csv(TABLES / "partners.csv")
    pd.DataFrame(rng.integers(1, 9, (5, 2)), codes, ["Poorer", "Richer"]).to_csv(TABLES / "households.csv")
    pd.DataFrame(rng.integers(90, 120, (5, 2)), codes, ["2010", "2015"]).to_csv(TABLES / "world_prices.csv")
    ccge.estimate(TABLES).save(MODEL)
    with tempfile.TemporaryDirectory() as folder:
        services = Services(Settings(data_dir=folder, models_dir=STORED))
        links = {link: Screen(services, link).gain for link in LINKS}
    models = {name: ccge.load(name) for name in TITLES}
    answers = {
        "names": ccge.__all__,
        "signatures": signatures(),
        "python": in_python(),
        "commands": {line: command(line) for line in COMMANDS},
        "links": links,
        "settings": Settings().model_dump(mode="json", exclude={"data_dir"}),
        "bundled": {name: [each.hash, paper_gain(each)] for name, each in models.items()},
    }
    ANSWERS.write_text("{\n" + ",\n".join(f' "{key}": {json.dumps(part)}' for key, part in answers.items()) + "\n}\n")


if __name__ == "__main__":
    record()
