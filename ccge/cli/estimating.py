"""The command that reads tables and writes a model: `estimate`."""

from pathlib import Path
from typing import Annotated

import typer

from ccge.cli.options import progress_bar
from ccge.estimation import build
from ccge.tables.read import read_tables


def estimate(
    tables: Annotated[list[Path], typer.Argument(help="A folder, a zip, a workbook or several files.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The model file to write.")],
    periods: Annotated[list[str] | None, typer.Option(help="Years, or averages such as 2000+2005.")] = None,
    years: Annotated[float | None, typer.Option(help="Years from the first period to the last.")] = None,
) -> None:
    """Estimate a model from input-output tables."""
    read = read_tables(tables[0] if len(tables) == 1 else tables)
    with progress_bar("Estimating") as progress:
        model = build.estimate(read, periods or None, years=years, progress=progress)
    model.save(output)
