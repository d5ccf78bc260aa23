"""How long starting takes, against another checkout of ccge that runs on the same libraries.

    git worktree add ../earlier COMMIT
    python -m benchmarks.startup ../earlier [--rounds 5]

The two take turns. "First" is the first start after an install, when the kernel has yet to be compiled.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from playwright.sync_api import Browser, sync_playwright

from benchmarks.seminar import local_server
from benchmarks.timing import machine

OURS = Path(__file__).parents[1]


def main(
    peer: Annotated[Path, typer.Argument(exists=True, file_okay=False, resolve_path=True, help="The other checkout.")],
    rounds: Annotated[int, typer.Option(min=1, max=20)] = 5,
) -> None:
    """Report the median waits for `ccge simulate` and for the first chart, and the ratios to the peer's."""
    if not (peer / "app.py").is_file() or peer == OURS:
        raise typer.BadParameter(f"{peer} is not another checkout of ccge.")
    print(machine())
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An install leaves Python's own bytecode.
    compare("ccge simulate", simulate, peer, rounds)
    with sync_playwright() as driver, driver.chromium.launch(executable_path=shutil.which("chromium")) as browser:
        compare("from ccge-dashboard to a chart", partial(first_chart, browser), peer, rounds)


def compare(name: str, start: Callable[[Path], float], peer: Path, rounds: int) -> None:
    seconds: dict[tuple[str, Path], list[float]] = defaultdict(list)
    for turn in range(rounds + 1):
        for checkout in (OURS, peer):
            with tempfile.TemporaryDirectory() as os.environ["NUMBA_CACHE_DIR"]:
                for case in ("first", "later") if turn else ("unmeasured",):
                    seconds[case, checkout].append(start(checkout))
    for case in ("first", "later"):
        ours, theirs = seconds[case, OURS], seconds[case, peer]
        ratios = [one / other for one, other in zip(ours, theirs, strict=True)]
        print(
            f"{name}, {case}: {statistics.median(ours):.2f} s against {statistics.median(theirs):.2f} s, "
            f"ratio {statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        )


def simulate(checkout: Path) -> float:
    command = [sys.executable, "-m", "ccge.cli", "simulate", "us-detail", "--shock", "211000=-20"]
    start = time.perf_counter()
    subprocess.run(command, cwd=checkout, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def first_chart(browser: Browser, checkout: Path) -> float:
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        start = time.perf_counter()
        with local_server([str(checkout / "app.py")]) as (url, _):
            page.goto(f"{url}/?model=us-detail&shock=211000:-20", wait_until="commit")
            page.wait_for_function("() => document.querySelector('.barlayer .point')", timeout=120_000)
            return time.perf_counter() - start


if __name__ == "__main__":
    typer.run(main)
