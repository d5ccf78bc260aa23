"""The command that tests the technologies on a year that they have not seen: `backtest`."""

from typing import Annotated

import typer

from ccge.cli.estimating import (
    AcceptGuesses,
    CapitalPrice,
    ConcordanceFile,
    LaborShare,
    MappingFile,
    Sheet,
    Sources,
    ToGroups,
    Wage,
    prepared_tables,
)
from ccge.cli.options import Json, print_json, print_table
from ccge.common.text import percent
from ccge.estimation import backtest as library
from ccge.parameters.technology import TESTED_SIGMA


def backtest(
    tables: Sources,
    periods: Annotated[list[str], typer.Option(metavar="YEAR...", help="To estimate on. The latest is the base.")],
    target: Annotated[str, typer.Option(metavar="YEAR", help="To predict. It must be in none of the periods.")],
    mapping: MappingFile = None,
    concordance: ConcordanceFile = None,
    to_groups: ToGroups = False,
    wage: Wage = None,
    capital_price: CapitalPrice = None,
    as_json: Json = False,
    sheet: Sheet = None,
    labor_share: LaborShare = None,
    accept_guesses: AcceptGuesses = False,
) -> None:
    """Estimate on some years, and score the cost shares that each technology predicts for another."""
    options = (tables, mapping, concordance, to_groups, wage, capital_price)
    read = prepared_tables(*options, sheet=sheet, labor_share=labor_share, accept_guesses=accept_guesses)
    split = library.backtest(read, periods, target)
    if as_json:
        print_json(split.model_dump(mode="json"))
        return
    typer.echo(f"{read.about.title}: costs put on the wrong input in {split.target}")
    typer.echo(f"Estimated on {', '.join(split.periods)}\n")
    names = {"uniform": f"uniform, σ = {TESTED_SIGMA}"}
    print_table(
        ("Technology", "Misallocated"), [(names.get(n, n), f"{v:.2f}%") for n, v in split.misallocated_percent.items()]
    )
    if split.prices_explained:
        typer.echo()
        print_table(
            ("Closure", "Variance of prices explained"), [(n, percent(v)) for n, v in split.prices_explained.items()]
        )
