"""`ccge import`: turn a publisher's own files into a folder of tables."""

from pathlib import Path
from typing import Annotated

import typer

from ccge.reading.bea import import_bea
from ccge.tables.write import write_tables

app = typer.Typer(no_args_is_help=True)


@app.callback()
def publishers() -> None:
    """Turn a publisher's own files into a folder of tables."""


@app.command(context_settings={"allow_extra_args": True})
def bea(
    context: typer.Context,
    make: Annotated[Path, typer.Option(help="BEA's summary Make workbook, before redefinitions.")],
    use: Annotated[Path, typer.Option(help="BEA's summary Use workbook, before redefinitions, at producers' prices.")],
    periods: Annotated[list[str], typer.Option(metavar="YEAR...", help="The years to import, such as 2011 2016.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write.")],
    prices: Annotated[
        Path | None, typer.Option(help="Price indices by industry, labor and capital. Not needed for one year.")
    ] = None,
) -> None:
    """Import the U.S. Bureau of Economic Analysis's Make and Use tables, industry by industry."""
    # An option takes one value, so the years after the first arrive as extra arguments.
    tables = import_bea(make, use, prices, [*periods, *context.args])
    write_tables(tables, output, keep=[path for path in (make, use, prices) if path])
    typer.echo(f"Wrote the tables of {len(tables.sectors)} industries for {', '.join(tables.flows)} to {output}.")
