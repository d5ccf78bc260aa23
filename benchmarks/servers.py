"""Servers that a benchmark starts for itself on loopback, each with default settings and an empty cache."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil
import requests

SERVERS = {
    "waitress": ["app.py"],
    "gunicorn": ["-m", "gunicorn", "--config", "python:callbacks.services.gunicorn"],
}


class Server(NamedTuple):
    url: str
    process: psutil.Process

    def family(self) -> list[psutil.Process]:
        return [self.process, *self.process.children(recursive=True)]

    def megabytes(self) -> float:
        """The memory of the server and its workers. On Linux, a page that they share counts once."""
        usages = [process.memory_full_info() for process in self.family()]
        return sum(getattr(usage, "pss", usage.rss) for usage in usages) / 1e6

    def processor_seconds(self) -> float:
        return sum(process.cpu_times().user + process.cpu_times().system for process in self.family())


def loopback_session() -> requests.Session:
    session = requests.Session()
    session.trust_env = False  # Never through a proxy.
    return session


@contextmanager
def local_server(arguments: list[str], **settings: object) -> Iterator[Server]:
    """Run Python with these arguments as a server, and wait until it answers."""
    port = _free_port()
    url = f"http://127.0.0.1:{port}"
    with tempfile.TemporaryDirectory() as folder, loopback_session() as session:
        env = {name: value for name, value in os.environ.items() if not name.startswith("CCGE_")}
        env.pop("PYTHONDONTWRITEBYTECODE", None)
        settings = {"port": port, "data_dir": folder, "log_level": "WARNING"} | settings
        env |= {f"CCGE_{name.upper()}": str(value) for name, value in settings.items()}
        with _running([sys.executable, *arguments], env) as process:
            for _ in range(600):
                with suppress(requests.ConnectionError):
                    session.get(f"{url}/health", timeout=60).raise_for_status()
                    break
                if process.poll() is not None:
                    sys.exit("The server didn't start.")
                time.sleep(0.1)
            session.close()
            yield Server(url, psutil.Process(process.pid))


@contextmanager
def replicas_of(arguments: list[str], count: int) -> Iterator[list[Server]]:
    """One server by itself, or several that share a Redis, a data folder and this machine's cores."""
    with ExitStack() as stack:
        settings: dict[str, object] = {}
        if count > 1:
            port, folder = _free_port(), stack.enter_context(tempfile.TemporaryDirectory())
            stack.enter_context(_running(["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]))
            workers = max(1, (os.cpu_count() or 1) // count)
            settings = {"redis_url": f"redis://127.0.0.1:{port}/0", "data_dir": folder, "workers": workers}
        yield [stack.enter_context(local_server(arguments, **settings)) for _ in range(count)]


@contextmanager
def _running(command: list[str], env: dict[str, str] | None = None) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(command, cwd=Path(__file__).parents[1], env=env, stdout=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.terminate()


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]
