"""Writes down what a release answers, for later ones to match: `python -m tests.release.record`.

It was run at b6e843f, on a synthetic economy whose tables and model file it stored beside the answers. The tests call
`answers` again. Never run it to make a test pass.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import tempfile
from pathlib import Path

import pandas as pd

import ccge
from callbacks.services import Services, Settings
from ccge.cli import main
from tests.callbacks.conftest import Screen
from tests.synthetic import synthetic_tables, write_folder

STORED = Path(__file__).with_name("stored")
MODEL, TABLES, ANSWERS = STORED / "version-1.ccge", STORED / "tables", STORED / "answers.json"
BUNDLED = {"us-detail": "211000", "us-summary": "211", "japan": "B", "japan-2011-basic": "062101"}
SETTINGS = "--technology uniform --sigma 0.8 --investment fixed --household-elasticity 0.7 --time-preference 0.04"
COMMANDS = [
    "simulate MODEL --shock 0002=-10 --group Services=2 --json",
    f"simulate MODEL --shock 0001=5 {SETTINGS} --depreciation 0.1 --json",
    "simulate japan --shock B=-10 --json",
    f"rank MODEL --injection 2 {SETTINGS} --depreciation 0.1 --json",
    "backtest TABLES --periods 2010 2015 --target 2020 --json",
]
LINKS = [
    "/?model=us-detail&shock=211000:-20&shock=221100:5&technology=leontief",
    "/?shock=334413:30&tab=why",
    "/?model=us-detail",
    "/?model=us-summary",
    "/?model=japan",
    "/?model=japan-2011-basic",
    "/?model=us-summary&group=Manufacturing:-3&technology=uniform&sigma=2&household_elasticity=0.5&tab=whatif",
    "/?model=japan&shock=B:-10&investment=euler&time_preference=0.04&depreciation=0.1&tab=costs&sector=C19",
    "/?model=japan&shock=B:-10&pin=name%3DPower%26shock%3DD:-10&tab=compare&measure=quantity&present=1",
    "/?model=japan&shock=&tab=sectors",
    "/?model=version-1&shock=0002:-10&tab=export",
]
FIGURES = ("welfare_gain", "benefit", "cost", "price_index", "prices", "output", "cost_shares", "sectors", "scenario")


def plain(value):
    """Any result as JSON's types."""
    if isinstance(value, pd.DataFrame | pd.Series):
        return json.loads(value.to_json(double_precision=15))
    if dataclasses.is_dataclass(value):
        return {each.name: plain(getattr(value, each.name)) for each in dataclasses.fields(value)}
    return [plain(each) for each in value] if isinstance(value, tuple | list) else value


def signatures():
    """Each public callable's parameters, as name, kind and whether it has a default."""
    callables = {name: getattr(ccge, name) for name in ccge.__all__ if inspect.isfunction(getattr(ccge, name))}
    callables |= {"Scenario": ccge.Scenario, "Tables": ccge.Tables}
    return {
        name: [[p.name, p.kind.name, p.default is not p.empty] for p in inspect.signature(each).parameters.values()]
        for name, each in callables.items()
    }


def in_python():
    model, scenario = ccge.load(MODEL), ccge.Scenario({"0002": -10}, groups={"Services": 2})
    outcome, risk = model.simulate(scenario), ccge.risk(model, draws=5, volatility=3, seed=7)
    merged = ccge.estimate(ccge.aggregate(ccge.read_tables(TABLES)), ["2010+2015", "2020"], years=6)
    found = {name: getattr(model, name) for name in ("sectors", "periods", "technologies", "hash")}
    found |= {f"outcome.{name}": getattr(outcome, name) for name in FIGURES}
    found |= {name: model.simulate(ccge.Scenario({"0001": 4}, technology=name)).prices for name in model.technologies}
    found |= {
        "about": {name: getattr(model.about, name) for name in ("title", "currency", "unit", "source")},
        "rank": ccge.rank(model),
        "explain": ccge.explain(outcome),
        "price_rounds": ccge.price_rounds(outcome, 3),
        "supply_paths": ccge.supply_paths(model, scenario, 4),
        "response_curve": ccge.response_curve(model, scenario),
        "sensitivity": ccge.sensitivity(model, scenario),
        "risk": [risk.gains, risk.summary, risk.no_equilibrium, risk.unsolved],
        "elasticities": ccge.elasticities(model, "0003"),
        "structure": ccge.structure(model),
        "growth": ccge.growth(model),
        "interpolate": ccge.interpolate(model, 0.5),
        "restoration_error": ccge.restoration_error(model, "leontief"),
        "estimate": ccge.estimate(TABLES, ["2010", "2015", "2020"]).simulate(scenario).prices,
        "aggregate": merged.simulate(ccge.Scenario({"Services": 2})).output,
    }
    return {name: plain(value) for name, value in found.items()}


def printed(command, model=MODEL):
    words = [str({"MODEL": model, "TABLES": TABLES}.get(word, word)) for word in command.split()]
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main(words) == 0
    content = json.loads(output.getvalue())
    # How the solver got there is no promise, and neither is the absence of a warning or a bundled economy's hash.
    for key in ("iterations", "price_residual", "factor_residual", "warnings", "model_hash"):
        if command.startswith("simulate"):
            content[key] = type(content[key]).__name__
    return content


def record():
    write_folder(synthetic_tables(5, ("2010", "2015", "2020"), seed=3), TABLES)
    ccge.estimate(TABLES, ["2010", "2015", "2020"]).save(MODEL)
    with tempfile.TemporaryDirectory() as folder:
        services = Services(Settings(data_dir=folder, models_dir=STORED))
        links = {link: Screen(services, link).gain for link in LINKS}
        settings = Settings().model_dump(mode="json", exclude={"data_dir"})
    models = {name: ccge.load(name) for name in BUNDLED}
    shocked = {name: ccge.Scenario({code: -10}) for name, code in BUNDLED.items()}
    answers = {
        "names": ccge.__all__,
        "signatures": signatures(),
        "python": in_python(),
        "commands": {command: printed(command) for command in COMMANDS},
        "links": links,
        "settings": settings,
        "bundled": {name: [each.hash, each.simulate(shocked[name]).welfare_gain] for name, each in models.items()},
    }
    ANSWERS.write_text("{\n" + ",\n".join(f' "{key}": {json.dumps(part)}' for key, part in answers.items()) + "\n}\n")


if __name__ == "__main__":
    record()
