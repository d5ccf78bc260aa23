"""The `ccge` command. In: arguments and files. Out: text, JSON, model files and an exit status."""

import atexit
import codecs
import gc
import io
import pkgutil
import sys
from collections.abc import Sequence

import typer

from ccge.cli.options import spread_periods
from ccge.common.errors import CcgeError
from ccge.common.text import MINUS
from ccge.common.version import VERSION

COMMANDS = {
    "simulate": "ccge.cli.simulating:simulate",
    "rank": "ccge.cli.ranking:rank",
    "countries": "ccge.cli.ranking:countries",
    "economies": "ccge.cli.listing:economies",
    "sectors": "ccge.cli.listing:sectors",
    "estimate": "ccge.cli.estimating:estimate",
    "backtest": "ccge.cli.backtesting:backtest",
    "evidence": "ccge.cli.evidence:evidence",
    "import": "ccge.cli.importing:app",
}
"""Each is a function, or a Typer of sub-commands. Only the one that is run is imported."""


def _program(arguments: Sequence[str]) -> typer.Typer:
    """With the command that the arguments name, or else with all, for the help or a hint at the spelling."""
    app = typer.Typer(
        help="Tariffs, taxes, prices and productivity in a real economy. For the dashboard, run ccge-dashboard.",
        callback=_options,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    first = arguments[0] if arguments else None
    for name in [first] if first in COMMANDS else [] if first == "--version" else COMMANDS:
        command = pkgutil.resolve_name(COMMANDS[name])
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"ccge {VERSION}")
        raise typer.Exit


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
    if arguments is None:  # The process is the command's own.
        arguments = sys.argv[1:]
        gc.set_threshold(200_000)  # The libraries' many objects are no garbage, while they load or at the end.
        atexit.register(gc.freeze)
    codecs.register_error("ccge", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="ccge")
    try:
        _program(arguments)(spread_periods(arguments), prog_name="ccge")
    except CcgeError as error:
        typer.echo(f"Error: {error}", err=True)
        return 1
    except SystemExit as end:
        return int(end.code or 0)
    return 0
