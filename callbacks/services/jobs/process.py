"""A job's own process, which can be killed at any moment and leaves the server's pages responsive.

The server is never forked: another of its threads could be holding a lock. On Linux a job is forked from a
single-threaded helper that has already imported the code. Elsewhere it starts a new interpreter.
"""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection
from typing import Any

import dill
import psutil

from callbacks.services.jobs.records import Run, carry_out
from callbacks.services.runtime import prepare_process
from callbacks.services.settings import Settings

START_METHOD = "forkserver" if sys.platform == "linux" else "spawn"
PROGRESS_SECONDS = 0.1


@contextmanager
def job_process(run: Run, request: str, settings: Settings) -> Iterator[Connection]:
    """Start a job, and kill it on the way out. It sends (done, total) pairs, then an Ending; EOFError means it died."""
    context: Any = multiprocessing.get_context(START_METHOD)
    if START_METHOD == "forkserver":
        context.set_forkserver_preload([__name__, getattr(run, "func", run).__module__])
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_main, args=(dill.dumps(run), request, settings, sender), daemon=True)
    with receiver:
        with sender:
            process.start()
        try:
            yield receiver
        finally:
            process.kill()
            process.join()


def _main(pickled_run: bytes, request: str, settings: Settings, sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, whose end then ends the job.
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if sys.platform == "win32":
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(10)
    prepare_process(settings)
    last_report = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal last_report
        if time.monotonic() - last_report >= PROGRESS_SECONDS:
            last_report = time.monotonic()
            sender.send((int(done), int(total)))

    sender.send(carry_out(dill.loads(pickled_run), request, progress))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
