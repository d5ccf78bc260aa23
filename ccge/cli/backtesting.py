"""The command that tests the technologies on a year that they have not seen: `backtest`."""

from pathlib import Path
from typing import Annotated

import typer

from ccge.cli.options import Json, print_json, print_table
from ccge.estimation import backtest as library


def backtest(
    tables: Annotated[list[Path], typer.Argument(help="A folder, a zip, a workbook or several files.")],
    periods: Annotated[list[str], typer.Option(help="The years to estimate on. The latest is the base.")],
    target: Annotated[str, typer.Option(help="The year to predict. It must be in none of the periods.")],
    as_json: Json = False,
) -> None:
    """Estimate on some years, and score the cost shares that each technology predicts for another."""
    split = library.backtest(tables[0] if len(tables) == 1 else tables, periods, target)
    if as_json:
        print_json(split.model_dump(mode="json"))
    else:
        print_table(("Technology", "Misallocated"), [(n, f"{v:.2f}%") for n, v in split.misallocated_percent.items()])
