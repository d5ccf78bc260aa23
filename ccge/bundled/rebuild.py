"""Rebuild the bundled models and findings: `python -m ccge.bundled.rebuild FOLDER [--findings-only]`.

docs/development.md says what FOLDER holds.
"""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

import ccge
from ccge.bundled.findings import WORLD_SPLITS, gather
from ccge.estimation.build import world_from
from ccge.outcome import parameters_of
from ccge.parameters import modelfile
from ccge.parameters.backtests import Evidence
from ccge.parameters.bundled import COUNTRIES, SHARES, WORLD, path_of
from ccge.parameters.estimated import Parameters
from ccge.parameters.findings import PATH

PERIODS = {
    "us-detail": ["2012", "2017"],
    "us-summary": ["2018", "2019", "2020", "2021", "2022", "2023"],
    "japan": ["2000+2005", "2005+2011"],
    "japan-2011-basic": ["2011"],
} | {name: ["2010", "2014"] for name in COUNTRIES}
YEARS = {"japan": 5.0}
US_CREDIT = (
    " Sources of imports: U.S. Census Bureau. Spending by decile: Bureau of Labor Statistics. Both as compiled by The "
    "Budget Lab at Yale. Jobs: Bureau of Economic Analysis and Bureau of Labor Statistics. States: Bureau of Economic "
    "Analysis, and the Census Bureau's County Business Patterns."
)


def rebuild(
    folder: Path,
    findings_only: Annotated[bool, typer.Option("--findings-only", help="Leave the models as they are.")] = False,
) -> None:
    """Estimate each bundled economy and the world, and then run the tests that the evidence rests on."""
    try:
        tables = {name: tables_of(folder, name) for name in (["us-summary", *COUNTRIES] if findings_only else PERIODS)}
        if not findings_only:
            write_models(folder, tables)
        PATH.write_text(gather(folder, tables).model_dump_json() + "\n")
    except ccge.CcgeError as error:
        raise SystemExit(f"Error: {error}") from None
    typer.echo(f"Wrote the findings to {PATH.parent}.")


def write_models(folder: Path, tables: dict[str, ccge.Tables]) -> None:
    """None is written unless all can be estimated."""
    models, world = {name: estimated(name, each) for name, each in tables.items()}, world_from(folder / "oecd")
    for name, parameters in models.items():
        modelfile.save(succeeding(parameters, path_of(name)), path_of(name))
    world.save(path_of(WORLD))
    typer.echo(f"Wrote {len(models)} models and the world to {PATH.parent}.")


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


def succeeding(parameters: Parameters, path: Path) -> Parameters:
    """If the file that it replaces gave the same results, it takes over that file's hashes, which links quote.

    If nothing differs but the last digits, the file stays as it is.
    """
    with suppress(ccge.ModelFileError):
        earlier, stored = modelfile.load(path)
        if same_results(earlier, parameters):
            unchanged = parameters.described(supersedes=earlier.description.supersedes)
            if _read(earlier).keys() == _read(unchanged).keys() and _described(earlier) == _described(unchanged):
                return earlier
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


def _described(parameters: Parameters) -> Any:
    return json.loads(parameters.description.model_dump_json(), parse_float=lambda text: f"{float(text):.9g}")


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
