"""Time to read and to estimate two years of synthetic tables, against their number of cells.

    python -m benchmarks.reading [--sectors 200 --sectors 400 ...] [--repeats 3] [--against CHECKOUT]

Times are also given as multiples of plain `pandas.read_csv` on the same files in the same run, which makes machines
comparable. Work that grows no faster than the cells has a time per cell that doesn't rise down the table.
With --against, the last column is the processor time of reading over that of another checkout, taken in turns.
"""

import subprocess
import sys
import tempfile
import timeit
from pathlib import Path
from typing import Annotated

import pandas as pd
import typer

import ccge
from tests.synthetic import synthetic_tables, write_folder

TIMER = """
import sys, time, timeit, ccge
print(min(timeit.repeat(lambda: ccge.read_tables(sys.argv[1]), number=1, repeat=3, timer=time.process_time)))
"""


def against(checkout: Path, sectors: int, repeats: int) -> float:
    """This checkout's best time to read, over the other's."""
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "-c", TIMER, str(write_folder(synthetic_tables(sectors), Path(scratch)))]
        places = Path(__file__).parents[1], checkout
        turns = [[float(subprocess.check_output(command, cwd=place)) for place in places] for _ in range(repeats)]
    return min(ours for ours, _ in turns) / min(theirs for _, theirs in turns)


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
    checkout: Annotated[Path | None, typer.Option("--against", exists=True, help="Another checkout of ccge.")] = None,
) -> None:
    measure(20, 1)  # Load the compiled kernels first.
    print(" sectors       cells  pandas s   read s  estimate s  us a cell  ratio" + "  over the other" * bool(checkout))
    for n in sectors or (200, 400, 800, 1600):
        cells, plain, read, estimate = measure(n, repeats)
        both = read + estimate
        seconds = f"{plain:9.2f} {read:8.2f} {estimate:11.2f}"
        other = f"{against(checkout, n, repeats):16.2f}" if checkout else ""
        print(f"{n:8,} {cells:11,} {seconds} {1e6 * both / cells:10.2f} {both / plain:6.1f}{other}")


if __name__ == "__main__":
    typer.run(main)
