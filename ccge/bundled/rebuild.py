"""Rebuild the bundled models: `python -m ccge.bundled.rebuild FOLDER`, where FOLDER holds a tables folder for each."""

from pathlib import Path

import typer

from ccge.cli import main
from ccge.parameters.bundled import path_of

OPTIONS = {
    "us-detail": "--periods 2012 2017",
    "us-summary": "--periods 2018 2019 2020 2021 2022 2023",
    "japan": "--periods 2000+2005 2005+2011 --years 5",
    "japan-2011-basic": "--periods 2011",
}


def rebuild(folder: Path) -> None:
    """Run `ccge estimate` for each bundled economy."""
    for name, options in OPTIONS.items():
        if status := main(["estimate", str(folder / name), *options.split(), "-o", str(path_of(name))]):
            raise typer.Exit(status)


if __name__ == "__main__":
    typer.run(rebuild)
