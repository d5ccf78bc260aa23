"""Options and output that several commands share."""

import json
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

import rich.console
import rich.progress
import rich.table
import typer

from ccge.common.aliases import Progress

ModelName = Annotated[str, typer.Argument(metavar="MODEL", help="A bundled name, such as us-detail, or a model file.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")]


def spread_periods(arguments: Sequence[str]) -> list[str]:
    """Turn `--periods A B` into `--periods A --periods B`, as the parser has no option of variable length."""
    spread: list[str] = []
    for argument in arguments:
        if spread[-2:-1] == ["--periods"] and re.fullmatch(r"\d+(\+\d+)*", argument):
            spread.append("--periods")
        spread.append(argument)
    return spread


def print_json(content: Any) -> None:
    """Strict JSON on standard output."""
    typer.echo(json.dumps(content, indent=1, allow_nan=False))


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
    """Aligned columns, the first `text_columns` of them to the left. Cells are text, never markup."""
    table = rich.table.Table(box=None, pad_edge=False)
    for position, title in enumerate(header):
        table.add_column(title, justify="left" if position < text_columns else "right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    width = None if sys.stdout.isatty() else 200
    rich.console.Console(markup=False, emoji=False, highlight=False, width=width).print(table)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A progress bar on standard error, if that is a terminal."""
    console = rich.console.Console(stderr=True)
    with rich.progress.Progress(console=console, transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
