"""How long starting takes, beside the least that the same libraries need.

    python -m benchmarks.startup [--rounds 3]

ccge and its peer take turns. "First" is the first start after an install, when the kernel has yet to be compiled.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from playwright.sync_api import Browser, sync_playwright

from benchmarks.servers import SERVERS, local_server
from benchmarks.timing import machine

SIMULATE = ["-m", "ccge.cli", "simulate", "us-detail", "--shock", "211000=-20"]
IMPORTS = ["-c", "import numba, pandas"]


def main(rounds: Annotated[int, typer.Option(min=1, max=20)] = 3) -> None:
    """Report the median waits for `ccge simulate` and for the first chart, and the ratios to their peers'."""
    print(machine())
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An install leaves Python's own bytecode.
    compare("ccge simulate, over importing Numba and pandas", partial(run, SIMULATE), partial(run, IMPORTS), rounds)
    with sync_playwright() as driver, driver.chromium.launch(executable_path=shutil.which("chromium")) as browser:
        ours = partial(first_chart, browser, SERVERS["waitress"])
        bare = partial(first_chart, browser, ["-m", "benchmarks.bare_dash"])
        compare("from ccge-dashboard to a chart, over bare Dash", ours, bare, rounds)


def compare(name: str, ours: Callable[[], float], peer: Callable[[], float], rounds: int) -> None:
    peer()  # Not measured: it brings the libraries into the system's cache.
    turns = []
    for _ in range(rounds):
        with tempfile.TemporaryDirectory() as os.environ["NUMBA_CACHE_DIR"]:
            turns.append({"first": ours(), "later": ours(), "peer": peer()})
    for case in ("first", "later"):
        seconds, ratios = [turn[case] for turn in turns], [turn[case] / turn["peer"] for turn in turns]
        print(
            f"{name}, {case}: {statistics.median(seconds):.2f} s, "
            f"ratio {statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        )


def run(arguments: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], cwd=Path(__file__).parents[1], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def first_chart(browser: Browser, arguments: list[str]) -> float:
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        start = time.perf_counter()
        with local_server(arguments) as server:
            page.goto(server.url, wait_until="commit")
            page.wait_for_function(
                "() => document.querySelector('.barlayer .point, .treemaplayer .slice')", timeout=120_000
            )
            return time.perf_counter() - start


if __name__ == "__main__":
    typer.run(main)
