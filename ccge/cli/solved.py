"""The last lines of any result that the command prints."""

from collections.abc import Mapping, Sequence

import typer

from ccge.equilibrium import Caveat


def print_warnings(
    passes: int, price_residual: float, residuals: Mapping[str, float], warnings: Sequence[Caveat]
) -> None:
    """How well a result was solved, and why it may be doubted. What can hardly change it is a mere note."""
    typer.echo(
        f"Solved in {passes} iterations. Price residual {price_residual:.0e}; "
        f"market residual {max(residuals.values()):.0e}."
    )
    for warning in sorted(warnings, key=lambda warning: warning.minor):
        typer.echo(f"{'Note' if warning.minor else 'Warning'} ({warning.kind}): {warning.message}")
