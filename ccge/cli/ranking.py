"""The commands that solve many cases and rank them: `rank` for sectors, and `countries`."""

from typing import Annotated

import pandas as pd
import typer

import ccge
from ccge.analysis.countries import ALONE
from ccge.analysis.effectiveness import checked_injection
from ccge.cli.options import Json, ModelName, print_json, print_table, progress_bar
from ccge.cli.scenario_options import takes_scenario
from ccge.cli.words import with_words
from ccge.common.text import Money, listing, number, percent
from ccge.equilibrium import standing_caveats, with_defaults
from ccge.model import load
from ccge.outcome import parameters_of
from ccge.scenario import Scenario, assumptions_in_brief, variant_of


@takes_scenario(levers=False)
def rank(
    model: ModelName,
    scenario: Scenario,
    injection: Annotated[float | None, typer.Option(help="In the tables' unit. Default: 2e-6 of GDP.")] = None,
    as_json: Json = False,
) -> None:
    """Inject the same amount of productivity into each sector in turn, and rank the welfare gains."""
    economy = load(model)
    parameters = parameters_of(economy)
    scenario, amount = with_defaults(parameters, scenario), checked_injection(parameters, injection)
    with progress_bar("Solving each sector") as progress:
        ranking = ccge.rank(economy, scenario, injection=amount, progress=progress)
    for doubt in standing_caveats(parameters, scenario):
        typer.echo(f"Warning: {doubt.message}", err=True)
    if as_json:
        print_json(ranking.reset_index().to_dict("records"))
        return
    typer.echo(f"{economy.about.title}: {Money.of(economy.about)(amount)} a sector, {assumptions_in_brief(scenario)}\n")
    flattered = ranking["import_heavy"] & (not variant_of(scenario).trades)
    rows = [
        (
            str(place),
            str(row.Index),
            row.name + " *" * int(flattered[row.Index]),
            row.problem or number(row.effectiveness, 5),
        )
        for place, row in enumerate(ranking.itertuples(), 1)
    ]
    print_table(("Rank", "Code", "Sector", "Effectiveness"), rows, text_columns=3)
    if flattered.any():
        typer.echo(
            "\n* Imports exceed output. The injection cheapens imports too, which flatters these sectors. "
            "Try --horizon long."
        )
    if fragile := ranking["name"][ranking["fragile"]].tolist():
        typer.echo(f"\nWarning (fragile): extreme elasticities drive {listing(fragile)}. Try a smaller injection.")


@takes_scenario(levers=True)
def countries(scenario: Scenario, as_json: Json = False) -> None:
    """Solve one scenario in each of the 43 countries, and rank the gains as a share of GDP."""
    table = ccge.countries(with_words(load("wiod-usa"), scenario))  # They share one list of sectors.
    if as_json:
        print_json(table.reset_index().to_dict("records"))
        return

    def shown(value: float) -> str:
        return "" if pd.isna(value) else percent(value / 100, signed=True)

    rows = [
        (
            row.Index,
            row.title,
            shown(row.real_gdp_percent),
            shown(row.pass_through_percent),
            shown(row.gain_percent_of_gdp),
            row.problem or row.warnings,
        )
        for row in table.itertuples()
    ]
    print_table(("Name", "Country", "Real GDP", "Consumer prices", "Welfare, of GDP", "Note"), rows, text_columns=2)
    typer.echo(f"\n{ALONE}")
