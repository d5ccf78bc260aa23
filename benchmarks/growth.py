"""Time and peak memory of one scenario, against the number of sectors and nests.

    python -m benchmarks.growth [--sectors 400 --sectors 1200 ...]

Each synthetic economy, with half of all possible links, is estimated and saved by one process, and loaded and solved by
another. Work that grows no faster than the nests has a time a nest that doesn't rise down the table.
"""

import tempfile
from pathlib import Path
from typing import Annotated

import typer

import ccge
from benchmarks.timing import in_new_process, machine, median, peak_megabytes, timed
from ccge.model import load
from ccge.outcome import parameters_of
from tests.synthetic import synthetic_tables

REPEATS = 5


def build(sectors: int, path: Path) -> str:
    model, seconds = timed(ccge.estimate, synthetic_tables(sectors))
    model.save(path)
    return f"{seconds}, {peak_megabytes():,.0f} MB"


def solve(path: Path) -> list[str]:
    model, loading = timed(load, path)
    scenarios = [
        ccge.Scenario({code: -20}, technology="regularized") for code in parameters_of(model).codes[: 1 + REPEATS]
    ]
    first, *later = (timed(model.simulate, scenario)[1] for scenario in scenarios)
    typical, nests = median(later), int(parameters_of(model).cascade.is_nest.sum())
    cells = f"{nests:,}", loading, first, typical, f"{1e9 * typical.cpu / nests:.0f}", f"{peak_megabytes():,.0f} MB"
    return [str(cell) for cell in cells]


def main(sectors: Annotated[list[int] | None, typer.Option(min=10, help="A size to time. Repeat it.")] = None) -> None:
    print(machine())
    print("Sectors | Nests | Loading | First scenario | Later ones | CPU ns a nest | Peak memory | Estimating")
    for n in sectors or (400, 1200, 4000):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "synthetic.ccge")
            estimating = in_new_process(build, n, path)
            print(f"{n:,}", *in_new_process(solve, path), estimating, sep=" | ", flush=True)


if __name__ == "__main__":
    typer.run(main)
