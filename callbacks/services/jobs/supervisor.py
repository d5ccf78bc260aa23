"""Looks after one running job: keeps its leases, passes on its progress, and records how it ended."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from callbacks.services.jobs import records
from callbacks.services.jobs.board import Board, BoardError
from callbacks.services.jobs.endings import Endings
from callbacks.services.jobs.process import job_process
from callbacks.services.jobs.records import LEASE_SECONDS, NOTE_SECONDS, Ending, Job, Run
from callbacks.services.settings import Settings

log = logging.getLogger(__name__)

WATCH_SECONDS = 0.2


class Supervisor:
    def __init__(self, board: Board, settings: Settings, run: Run) -> None:
        self._board = board
        self._endings = Endings(board, settings.data_dir)
        self._settings = settings
        self._run = run

    def start_in_thread(self, job: Job) -> None:
        threading.Thread(target=self.supervise, args=(job,), name="job supervisor", daemon=True).start()

    def supervise(self, job: Job) -> None:
        """Run a job whose leases the scheduler has taken, and return when it has ended."""
        try:
            if any(self._board.get(lease) != job.ticket for lease in job.leases):
                return  # It was queued for so long that the page has been told it died.
            with self._leases_kept(job) as lost:
                try:
                    ending = self._watch(job, lost)
                except Exception as error:
                    ending = records.UNAVAILABLE if isinstance(error, BoardError) else records.failure(error)
                self._endings.record(job, ending)
        except BoardError as error:
            log.error("A job was given up, as its state can't be stored: %s", error)

    def _watch(self, job: Job, lost: threading.Event) -> Ending:
        deadline = time.monotonic() + self._settings.job_seconds
        with job_process(self._run, job.request, self._settings) as reports:
            while not lost.is_set():
                if self._board.get(f"cancelled:{job.ticket}"):
                    return records.CANCELLED
                if self._board.get(f"displaced:{job.ticket}"):
                    return records.DISPLACED
                if time.monotonic() > deadline:
                    return records.TOO_SLOW
                try:
                    report = reports.recv() if reports.poll(WATCH_SECONDS) else None
                except (EOFError, OSError):
                    log.error("A job's process died. It may have been killed for lack of memory.")
                    break
                if isinstance(report, Ending):
                    return report
                if report:
                    self._board.set(f"progress:{job.work}", report, NOTE_SECONDS)
        return records.KILLED

    @contextmanager
    def _leases_kept(self, job: Job) -> Iterator[threading.Event]:
        """Renew the leases from another thread, as starting a process can block. The event is set if one is lost."""
        finished, lost = threading.Event(), threading.Event()

        def renew() -> None:
            while not finished.is_set():
                with suppress(BoardError):
                    if not all(self._board.hold(lease, job.ticket, LEASE_SECONDS) for lease in job.leases):
                        lost.set()
                finished.wait(LEASE_SECONDS / 10)

        keeper = threading.Thread(target=renew, name="job leases", daemon=True)
        keeper.start()
        try:
            yield lost
        finally:
            finished.set()
            keeper.join()
            self._board.delete(f"progress:{job.work}")
            for lease in job.leases:
                self._board.release(lease, job.ticket)
