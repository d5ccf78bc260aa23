"""The queue without Redis. A thread of the server waits for a free slot, and then watches the job's process.

Slots and running jobs are locked files, so those of a worker that dies are free at once. The server is never forked, as
another of its threads could be holding a lock. On Linux a job is forked from a helper that has imported the code.
"""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from functools import partial
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from callbacks.services.container import Services
from callbacks.services.jobs import records
from callbacks.services.jobs.notes import Notes
from callbacks.services.jobs.records import Ending, Run, Running, State
from callbacks.services.jobs.work import work
from callbacks.services.runtime import prepare_process, same_imports_in_children

log = logging.getLogger(__name__)

WATCH_SECONDS = 0.25


class LocalQueue:
    def __init__(self, services: Services, run: Run, notes: Notes) -> None:
        self._services, self._run, self._notes = services, run, notes

    def send(self, ticket: str) -> None:
        self._notes.sweep()
        alive = self._notes.file_lock(ticket)
        alive.acquire()
        threading.Thread(target=self._supervise, args=(ticket, alive), name="job", daemon=True).start()

    def state(self, ticket: str) -> State:
        is_alive = _is_held(self._notes.file_lock(ticket))  # Asked first, as the ending is written before its release.
        state = self._notes.get("state", ticket)
        return state if is_alive or isinstance(state, Ending) else records.KILLED

    def discard(self, ticket: str) -> None:
        """The job's thread stops it by itself, on finding the job's note gone."""
        self._notes.delete("state", ticket)

    def _supervise(self, ticket: str, alive: FileLock) -> None:
        try:
            while self._notes.get("job", ticket):
                for number in range(self._services.settings.max_jobs):
                    with suppress(Timeout), self._notes.file_lock(f"slot-{number}"):
                        return self._watch(ticket)
                time.sleep(2 * WATCH_SECONDS)
        except OSError as error:
            log.error("A job was given up: %r", error)
        finally:
            alive.release()
            with suppress(OSError):
                Path(alive.lock_file).unlink()

    def _watch(self, ticket: str) -> None:
        self._notes.set("state", ticket, Running())
        deadline = time.monotonic() + self._services.settings.job_seconds
        process = _start(self._services, self._run, ticket)
        try:
            while process.is_alive() and time.monotonic() < deadline and self._notes.get("job", ticket):
                process.join(WATCH_SECONDS)
        finally:
            status = process.exitcode
            process.kill()
            process.join()
        if status:
            cause = (
                "It was killed, perhaps for lack of memory." if status == -9 else "Its error is above, if it had one."
            )
            log.error("A job's process ended with status %s. %s", status, cause)
        elif status is None and time.monotonic() >= deadline:
            self._notes.set("state", ticket, records.TOO_SLOW)


def _is_held(lock: FileLock) -> bool:
    with suppress(Timeout):
        if os.path.exists(lock.lock_file):
            lock.acquire()
            lock.release()
        return False
    return True


def _start(services: Services, run: Run, ticket: str) -> BaseProcess:
    def start_by(method: str) -> BaseProcess:
        context: Any = multiprocessing.get_context(method)
        process = context.Process(target=_main, args=(services, run, ticket), daemon=True)
        with same_imports_in_children():
            process.start()
        return process

    if sys.platform == "linux":
        multiprocessing.set_forkserver_preload([__name__, getattr(run, "func", run).__module__])
        try:
            return start_by("forkserver")
        except (OSError, EOFError) as error:  # The helper's socket is in the temporary folder: cleaned, or full.
            log.warning("A job can't be forked, so it starts a new interpreter: %r", error)
    return start_by("spawn")


def _main(services: Services, run: Run, ticket: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, whose end then ends the job.
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    prepare_process(services.settings)
    work(services, run, ticket, partial(Notes(services.settings).set, "state", ticket))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
