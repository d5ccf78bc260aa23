"""What `simulate` prints for a world."""

import pandas as pd
import typer

from ccge.analysis.beside import BESIDE, cases_beside
from ccge.cli.options import print_json, print_table
from ccge.cli.solved import print_warnings
from ccge.common.errors import UNSOLVED, verdict
from ccge.common.text import Money, percents
from ccge.scenario import Scenario, assumptions_in_brief
from ccge.variants import WORLD_LIMITS
from ccge.world import World


def report(world: World, scenario: Scenario, as_json: bool) -> None:
    outcome = world.simulate(scenario)
    beside = {name: _countries(world, case) for name, case in cases_beside(world, scenario).items()}
    if as_json:
        figures = ["welfare_gain", "real_gdp"]
        others = {
            name: None if isinstance(each, str) else each[figures].to_dict("index") for name, each in beside.items()
        }
        print_json(outcome.to_dict() | {"beside": others})
        return
    typer.echo(f"{world.about.title}: {assumptions_in_brief(outcome.scenario)}\n")
    table = outcome.countries.sort_values("real_gdp", kind="stable")
    columns = {
        "Real GDP": percents(table["real_gdp"] - 1),
        "Real wage": percents(table["real_wage"] - 1),
        "Welfare, of GDP": percents(table["welfare_gain"] / table["gdp"]),
        "Welfare": [Money.of(world.about)(gain, True) for gain in table["welfare_gain"]],
    }
    for name, each in beside.items():
        shown = [each] * len(table) if isinstance(each, str) else percents(each["real_gdp"][table.index] - 1)
        columns[f"Real GDP {BESIDE[name]}"] = shown
    print_table(("Code", "Country", *columns), list(zip(table.index, table["name"], *columns.values(), strict=True)), 2)
    typer.echo(f"\n{WORLD_LIMITS}")
    print_warnings(outcome.iterations, outcome.price_residual, outcome.residuals, outcome.warnings)


def _countries(world: World, scenario: Scenario) -> pd.DataFrame | str:
    try:
        return world.simulate(scenario).countries
    except UNSOLVED as error:
        return verdict(error)
