"""The `ccge` command. In: arguments and files. Out: text, JSON, model files and an exit status."""

import codecs
import io
import sys
from collections.abc import Sequence

import typer

from ccge.cli import backtesting, estimating, importing, simulating
from ccge.cli.options import spread_periods
from ccge.common.errors import CcgeError
from ccge.common.text import MINUS
from ccge.common.version import VERSION

app = typer.Typer(
    help="Productivity shocks in a cascaded CES economy. For the dashboard, run ccge-dashboard.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(simulating.simulate)
app.command()(simulating.rank)
app.command()(simulating.sectors)
app.command()(estimating.estimate)
app.command()(backtesting.backtest)
app.add_typer(importing.app, name="import", help="Turn a publisher's own files into a tables folder.")


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"ccge {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(False, "--version", callback=_print_version, is_eager=True, help="Show the version."),
) -> None: ...


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """What to print where a console's code page lacks a character. A loss must not lose its sign."""
    assert isinstance(error, UnicodeEncodeError)
    plain = {MINUS: "-", "σ": "sigma", "…": "..."}
    return "".join(plain.get(each, "?") for each in error.object[error.start : error.end]), error.end


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    codecs.register_error("ccge", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="ccge")
    try:
        app(spread_periods(sys.argv[1:] if arguments is None else arguments), prog_name="ccge")
    except CcgeError as error:
        typer.echo(f"Error: {error}", err=True)
        return 1
    except SystemExit as end:
        return int(end.code or 0)
    return 0
