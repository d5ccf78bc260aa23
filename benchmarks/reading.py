"""Time to read and to estimate two years of synthetic tables, against their number of cells.

    python -m benchmarks.reading [--sectors 200 --sectors 400 ...] [--repeats 3]

Times are also given as multiples of plain `pandas.read_csv` on the same files in the same run, which makes machines
comparable. Work that grows no faster than the cells has a time per cell that doesn't rise down the table.
"""

import tempfile
import timeit
from pathlib import Path
from typing import Annotated

import pandas as pd
import typer

import ccge
from tests.synthetic import synthetic_tables, write_folder


def measure(sectors: int, repeats: int) -> tuple[int, float, float, float]:
    """The number of cells, and the best seconds for pandas, for reading and for estimating."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = write_folder(synthetic_tables(sectors), Path(scratch))
        tables = ccge.read_tables(folder)
        plain, read, estimate = (
            min(timeit.repeat(work, number=1, repeat=repeats))
            for work in (
                lambda: [pd.read_csv(path, index_col=0, dtype={"code": str}) for path in folder.iterdir()],
                lambda: ccge.read_tables(folder),
                lambda: ccge.estimate(tables, periods=list(tables.flows)),
            )
        )
    return sum(flows.size for flows in tables.flows.values()), plain, read, estimate


def main(
    sectors: Annotated[list[int] | None, typer.Option(help="A size to time. Repeat for several.")] = None,
    repeats: Annotated[int, typer.Option(min=1)] = 3,
) -> None:
    measure(20, 1)  # Load the compiled kernels first.
    print(" sectors       cells  pandas s   read s  estimate s  us a cell  ratio")
    for n in sectors or (200, 400, 800, 1600):
        cells, plain, read, estimate = measure(n, repeats)
        both = read + estimate
        seconds = f"{plain:9.2f} {read:8.2f} {estimate:11.2f}"
        print(f"{n:8,} {cells:11,} {seconds} {1e6 * both / cells:10.2f} {both / plain:6.1f}")


if __name__ == "__main__":
    typer.run(main)
