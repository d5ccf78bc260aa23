"""A full seminar room: every user changes a different `us-detail` scenario at a steady pace.

    python -m benchmarks.seminar [--users 50] [--seconds 120] [--pause 10] [--server waitress] [--together] [--drag 1]

Half of the users are in the open economy. Each asks for the answer and then for the rest of the page.
It starts a server of its own on loopback with an empty cache, and checks every answer against the engine afterwards.
"""

import json
import math
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import psutil
import requests
import typer

import ccge
from ccge.scenario import CLOSURES

MODEL = "us-detail"
TECHNOLOGIES = ("regularized", "leontief", "cobb-douglas")
DRAG_SECONDS = 0.2
TIMEOUT_SECONDS = 30
MEMORY_SAMPLES = 12
SERVERS = {
    "waitress": ["app.py"],
    "gunicorn": ["-m", "gunicorn", "--config", "python:callbacks.services.gunicorn"],
}


@dataclass
class Change:
    """One move of a slider, `at` seconds into the run, and what came of it. It is let go after the `last`."""

    at: float
    code: str
    percent: float
    technology: str
    closure: str
    last: bool
    seconds: float = math.nan
    gain: float = math.nan
    error: str = ""

    @property
    def link(self) -> str:
        return f"/?model={MODEL}&shock={self.code}:{self.percent:g}&technology={self.technology}&closure={self.closure}"


def main(
    users: Annotated[int, typer.Option(min=1, max=200)] = 50,
    seconds: Annotated[float, typer.Option(min=1, max=600)] = 120,
    pause: Annotated[float, typer.Option(min=1, help="Seconds between one user's changes.")] = 10,
    server: Literal["waitress", "gunicorn"] = "waitress",
    drag: Annotated[int, typer.Option(min=1, max=10, help="Stops that a slider is dragged through.")] = 1,
    together: Annotated[bool, typer.Option(help="Everyone changes at the same instant.")] = False,
) -> None:
    """Report errors, wrong answers, response times and the server's memory. Fails on an error or a wrong answer."""
    model = ccge.load(MODEL)
    plans = plan(list(model.simulate(ccge.Scenario()).prices.index), users, seconds, pause, together, drag)
    with local_server(SERVERS[server]) as (url, process), ThreadPoolExecutor(users) as pool:
        start = time.monotonic()
        sessions = [pool.submit(act, url, changes, start, start + seconds + TIMEOUT_SECONDS) for changes in plans]
        memory = [megabytes(process)]
        while wait(sessions, seconds / MEMORY_SAMPLES).not_done:
            memory.append(megabytes(process))
        memory.append(megabytes(process))
    changes = [change for session in sessions for change in session.result()]

    failed = [change for change in changes if change.error]
    wrong = [change for change in changes if not change.error and not agrees(model, change)]
    median, p95, worst = np.nanpercentile([change.seconds for change in changes], [50, 95, 100])
    print(f"{users} users on {server}, {len(changes)} changes in {seconds:g} s")
    print(f"errors: {len(failed)}, wrong answers: {len(wrong)}")
    print(f"response: median {median:.3f} s, 95th percentile {p95:.3f} s, worst {worst:.3f} s")
    print(f"server memory in MB, every {seconds / MEMORY_SAMPLES:g} s: " + " ".join(f"{mb:.0f}" for mb in memory))
    for change in [*failed, *wrong][:10]:
        print(f"{change.link}: {change.error or f'{change.gain} is not the engine’s answer'}", file=sys.stderr)
    if failed or wrong:
        raise typer.Exit(1)


def plan(codes: list[str], users: int, seconds: float, pause: float, together: bool, drag: int) -> list[list[Change]]:
    """Each user's changes. A user keeps to one sector and never repeats a shock, so no answer is cached."""
    rng = np.random.default_rng(0)
    rounds = math.ceil(seconds / pause)
    plans = []
    for user, code in enumerate(rng.permutation(codes)[:users]):
        offset = 0 if together else rng.uniform(0, min(pause, seconds))
        percents = (rng.permutation(6000)[: rounds * drag] - 2999.5) / 150
        plans.append(
            [
                Change(
                    offset + turn // drag * pause + turn % drag * DRAG_SECONDS,
                    str(code),
                    round(float(percent), 3),
                    TECHNOLOGIES[user % 3],
                    CLOSURES[user % 2],
                    turn % drag == drag - 1,
                )
                for turn, percent in enumerate(percents)
            ]
        )
    return plans


def act(url: str, changes: list[Change], start: float, deadline: float) -> list[Change]:
    """Play one user. A response is timed from when it was due, so a server that falls behind is charged for it.

    As in the browser, a stop of a drag is dropped if the next is due before it can be sent.
    """
    sent = []
    with loopback_session() as session:
        for change in changes:
            time.sleep(max(0, start + change.at - time.monotonic()))
            if not change.last and time.monotonic() > start + change.at + DRAG_SECONDS:
                continue
            sent.append(change)
            if time.monotonic() > deadline:
                change.error = "the run ended before its turn"
                continue
            try:
                response = session.post(f"{url}/_redraw", data=change.link, timeout=TIMEOUT_SECONDS)
                change.seconds = time.monotonic() - start - change.at
                response.raise_for_status()
                change.gain = welfare_gain(response.text)
                if change.last:
                    session.post(f"{url}/_redraw?rest", data=change.link, timeout=TIMEOUT_SECONDS).raise_for_status()
            except (requests.RequestException, ValueError) as error:
                change.error = str(error)
    return sent


def welfare_gain(answer: str) -> float:
    found = []

    def note(props: dict[str, Any]) -> None:
        if props.get("id") == "welfare-gain":
            found.append(float(props["data-value"]))

    json.loads(answer, object_hook=note)
    if not found:
        raise ValueError("the page shows no welfare gain")
    return found[0]


def agrees(model: ccge.Model, change: Change) -> bool:
    scenario = ccge.Scenario(shocks={change.code: change.percent}, technology=change.technology, closure=change.closure)
    return math.isclose(change.gain, model.simulate(scenario).welfare_gain, rel_tol=1e-9, abs_tol=1e-6)


def loopback_session() -> requests.Session:
    session = requests.Session()
    session.trust_env = False  # Never through a proxy.
    return session


@contextmanager
def local_server(arguments: list[str]) -> Iterator[tuple[str, psutil.Process]]:
    """Run Python with these arguments as a server with default settings, and wait until it answers."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    with tempfile.TemporaryDirectory() as folder, loopback_session() as session:
        env = {name: value for name, value in os.environ.items() if not name.startswith("CCGE_")}
        env.pop("PYTHONDONTWRITEBYTECODE", None)
        env |= {"CCGE_PORT": str(port), "CCGE_DATA_DIR": folder, "CCGE_LOG_LEVEL": "WARNING"}
        command = [sys.executable, *arguments]
        with subprocess.Popen(command, cwd=Path(__file__).parents[1], env=env, stdout=subprocess.DEVNULL) as process:
            try:
                for _ in range(600):
                    with suppress(requests.ConnectionError):
                        session.get(f"{url}/health", timeout=60).raise_for_status()
                        break
                    if process.poll() is not None:
                        sys.exit("The server didn't start.")
                    time.sleep(0.1)
                yield url, psutil.Process(process.pid)
            finally:
                session.close()
                process.terminate()


def megabytes(server: psutil.Process) -> float:
    """The memory of the server and its workers. On Linux, a page that they share counts once."""
    usages = [process.memory_full_info() for process in [server, *server.children(recursive=True)]]
    return sum(getattr(usage, "pss", usage.rss) for usage in usages) / 1e6


if __name__ == "__main__":
    typer.run(main)
