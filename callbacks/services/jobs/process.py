"""A job's own process, which can be killed at any moment and leaves the server's pages responsive.

The server is never forked: another of its threads could be holding a lock. On Linux a job is forked from a
single-threaded helper that has already imported the code. Elsewhere, or if that fails, it starts a new interpreter.
"""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

from callbacks.services.jobs.records import Run, carry_out
from callbacks.services.runtime import prepare_process
from callbacks.services.settings import Settings

log = logging.getLogger(__name__)

START_METHOD = "forkserver" if sys.platform == "linux" else "spawn"
PROGRESS_SECONDS = 0.1
NICENESS = 3
"""Requests come first, but a job keeps a third of a core that it shares. Windows has no such step: there, a job of
lower priority would get only what is left over."""


@contextmanager
def job_process(run: Run, request: str, settings: Settings) -> Iterator[Connection]:
    """Start a job, and kill it on the way out. It sends (done, total) pairs, then an Ending; EOFError means it died."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    with receiver:
        with sender:
            process = _start(getattr(run, "func", run).__module__, run, request, settings, sender)
        try:
            yield receiver
        finally:
            process.kill()
            process.join()


def _start(module: str, *arguments: Any) -> BaseProcess:
    def start_by(method: str) -> BaseProcess:
        context: Any = multiprocessing.get_context(method)
        process = context.Process(target=_main, args=arguments, daemon=True)
        process.start()
        return process

    if START_METHOD == "forkserver":
        multiprocessing.set_forkserver_preload([__name__, module])
        try:
            return start_by("forkserver")
        except (OSError, EOFError) as error:  # The helper's socket is in the temporary folder: cleaned, or full.
            log.warning("A job can't be forked, so it starts a new interpreter: %r", error)
    return start_by("spawn")


def _main(run: Run, request: str, settings: Settings, sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, whose end then ends the job.
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if sys.platform != "win32":
        os.nice(NICENESS)
    prepare_process(settings)
    last_report = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal last_report
        if time.monotonic() - last_report >= PROGRESS_SECONDS:
            last_report = time.monotonic()
            sender.send((int(done), int(total)))

    sender.send(carry_out(run, request, progress))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
