"""What the engine's benchmarks share: a stopwatch, peak memory, and a line about the machine."""

import os
import platform
import resource
import statistics
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from threadpoolctl import threadpool_limits

from ccge.equilibrium import warm_up

Result = TypeVar("Result")


class Seconds(NamedTuple):
    """Elapsed and processor time. Where the first is larger, other programs were competing for the cores."""

    wall: float
    cpu: float

    def __str__(self) -> str:
        scale, unit = (1e3, "ms") if self.wall < 0.1 else (1, "s")
        return f"{self.wall * scale:.3g} {unit} (CPU {self.cpu * scale:.3g})"


def timed(work: Callable[..., Result], *arguments: Any, **options: Any) -> tuple[Result, Seconds]:
    """One call's result, and how long it took."""
    wall, cpu = time.perf_counter(), time.process_time()
    result = work(*arguments, **options)
    return result, Seconds(time.perf_counter() - wall, time.process_time() - cpu)


def median(times: Iterable[Seconds]) -> Seconds:
    return Seconds(*(statistics.median(clock) for clock in zip(*times, strict=True)))


def peak_megabytes() -> float:
    """The most memory that this process has held, the interpreter and its libraries included."""
    if sys.platform == "linux":  # There, getrusage starts from the parent's peak.
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def prepare(threads: int = 1) -> None:
    """Load the compiled loops, and set how many threads linear algebra may use."""
    warm_up()
    threadpool_limits(threads)


def in_new_process(work: Callable[..., Result], *arguments: Any) -> Result:
    """Run in a process of its own, so that `peak_megabytes` counts this work alone."""
    with ProcessPoolExecutor(1, get_context("spawn"), initializer=prepare) as pool:
        return pool.submit(work, *arguments).result()


def machine() -> str:
    load = os.getloadavg()[0]
    return f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores, load {load:.1f}"
