"""Rebuild the bundled models and findings: `python -m ccge.bundled.rebuild FOLDER`.

FOLDER holds a folder of tables for each detailed economy, and under `world` one for each country, such as `world/deu`.
The linked world's folder is `oecd`.
"""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import typer

import ccge
from ccge.estimation import findings
from ccge.estimation.build import world_from
from ccge.outcome import parameters_of
from ccge.parameters import archive, modelfile
from ccge.parameters.backtests import Evidence
from ccge.parameters.bundled import COUNTRIES, SHARES, WORLD, path_of
from ccge.parameters.estimated import Parameters
from ccge.parameters.findings import PATH, Findings

PERIODS = {
    "us-detail": ["2012", "2017"],
    "us-summary": ["2018", "2019", "2020", "2021", "2022", "2023"],
    "japan": ["2000+2005", "2005+2011"],
    "japan-2011-basic": ["2011"],
} | {name: ["2010", "2014"] for name in COUNTRIES}
YEARS = {"japan": 5.0}
WORLD_SPLITS = ((["2005", "2010"], "2014"), (["2000", "2005"], "2010"), (["2000", "2005"], "2008"))
OIL, EPISODES = "211", (("2014", "2016"), ("2016", "2018"), ("2019", "2020"), ("2020", "2022"))
US_CREDIT = (
    " Sources of imports: U.S. Census Bureau. Spending by decile: Bureau of Labor Statistics. Both as compiled by The "
    "Budget Lab at Yale. Jobs: Bureau of Economic Analysis and Bureau of Labor Statistics. States: Bureau of Economic "
    "Analysis, and the Census Bureau's County Business Patterns."
)


def rebuild(folder: Path) -> None:
    """Estimate each bundled economy, and run the tests that take many of them."""
    try:
        tables = {name: tables_of(folder, name) for name in PERIODS}
        models = {name: estimated(name, each) for name, each in tables.items()}
        found = gather_findings(tables, models)
        for name, parameters in models.items():
            modelfile.save(succeeding(parameters, path_of(name)), path_of(name))
        world_from(folder / "oecd").save(path_of(WORLD))
    except ccge.CcgeError as error:
        raise SystemExit(f"Error: {error}") from None
    PATH.write_text(found.model_dump_json() + "\n")
    typer.echo(f"Wrote {len(models)} models, the world and the findings to {PATH.parent}.")


def tables_of(folder: Path, name: str) -> ccge.Tables:
    return ccge.read_tables(folder / name.replace("wiod-", "world/"))


def estimated(name: str, tables: ccge.Tables) -> Parameters:
    """As `ccge estimate` would, but all the countries get the same backtests, and every source its credit."""
    if name in SHARES:
        tables = replace(tables, about=tables.about.model_copy(update={"source": tables.about.source + US_CREDIT}))
    parameters = parameters_of(ccge.estimate(tables, PERIODS[name], years=YEARS.get(name)))
    if name not in COUNTRIES:
        return parameters
    return parameters.described(evidence=Evidence(splits=tuple(ccge.backtest(tables, *each) for each in WORLD_SPLITS)))


def gather_findings(tables: dict[str, ccge.Tables], models: dict[str, Parameters]) -> Findings:
    tested = {name: models[name].description.evidence for name in COUNTRIES}
    return Findings(
        countries={name: findings.country(evidence.splits) for name, evidence in tested.items() if evidence},
        trends=findings.trends({name: tables[name] for name in COUNTRIES}, WORLD_SPLITS),
        episodes=tuple(findings.episode(tables["us-summary"], OIL, *years) for years in EPISODES),
    )


def succeeding(parameters: Parameters, path: Path) -> Parameters:
    """If the file that it replaces gave the same results, it takes over that file's hashes, which links quote."""
    with suppress(ccge.ModelFileError):
        earlier, stored = modelfile.load(path)
        if same_results(earlier, parameters):
            unchanged = parameters.described(supersedes=earlier.description.supersedes)
            if archive.content_hash(modelfile.members(unchanged)) == stored:
                return unchanged
            return parameters.described(supersedes=(*earlier.description.supersedes, str(stored)))
    return parameters


def same_results(earlier: Parameters, later: Parameters) -> bool:
    """Whether all that a scenario on the earlier one reads is unchanged, but for the processor's rounding.

    A file without exports counted goods in transit among its imports. That correction leaves the paper's model as it
    was, and the page tells of it where a link to the open economy quotes such a file.
    """
    before, after = _read(earlier), _read(later)
    if earlier.base.exports is None:
        del before["base/imports.npy"]
    return before.keys() <= after.keys() and all(
        value.shape == after[key].shape and np.allclose(value, after[key], rtol=1e-7, atol=1e-10)
        if isinstance(value, np.ndarray)
        else value == after[key]
        for key, value in before.items()
    )


def _read(parameters: Parameters) -> dict[str, Any]:
    text = parameters.description
    read: dict[str, Any] = {"labels": (text.codes, text.groups, text.years, text.about.currency, text.about.unit)}
    read["lambda"] = np.array([text.household.slope] if text.household else [])
    read |= {
        name: names
        for name in ("partners", "household_groups", "regions", "kinds", "elasticities")
        if (names := getattr(text, name))
    }
    return read | modelfile.arrays(parameters)


if __name__ == "__main__":
    typer.run(rebuild)
