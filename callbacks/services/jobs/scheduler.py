"""Decides when a job runs. Each poll from a waiting page tries to start it, so waiting costs no process or thread."""

import hashlib
import logging
import secrets
import time
from collections.abc import Callable
from contextlib import suppress

from callbacks.services.cache import owner_of
from callbacks.services.container import Services
from callbacks.services.jobs import records
from callbacks.services.jobs.board import BoardError, open_board
from callbacks.services.jobs.endings import Endings
from callbacks.services.jobs.records import LEASE_SECONDS, NOTE_SECONDS, WATCHED_SECONDS, Ending, Job, Run
from callbacks.services.jobs.supervisor import Supervisor

log = logging.getLogger(__name__)

MAX_REQUEST_CHARACTERS = 500_000


class _NotQuick(BaseException):
    """Stops work in the server that turns out to be long. Like KeyboardInterrupt, it passes the work's own handlers."""


def _stop_if_long(done: int, total: int) -> None:
    if done < total:
        raise _NotQuick


class Scheduler:
    """Every method works on any worker or replica, and none raises."""

    def __init__(self, services: Services, key: Callable[[str], str], run: Run) -> None:
        self._services, self._key, self._run = services, key, run
        self._board = open_board(services.settings)
        self._endings = Endings(self._board, services.settings.data_dir)
        supervisor = Supervisor(self._board, services.settings, run)
        self._start: Callable[[Job], None] = supervisor.start_in_thread
        self.celery = None
        if services.settings.redis_url:
            from callbacks.services.jobs.celery_queue import celery_queue

            self.celery, self._start = celery_queue(services.settings, supervisor.supervise)

    def submit(self, request: str) -> str | None:
        """A ticket to poll with, or None if jobs can't be run."""
        job = Job(secrets.token_hex(16), request, work="", owner="")
        try:
            job, ending = self._admit(job)
            if ending:
                self._endings.record(job, ending)
        except BoardError as error:
            log.error("A job can't be started: %s", error)
            return None
        return job.ticket

    def poll(self, ticket: str) -> Ending | None:
        """How the job ended, or None while it waits or runs."""
        try:
            ending = self._advance(ticket)
            if ending:
                self._board.delete(f"ticket:{ticket}")
                self._endings.forget(ticket)
        except BoardError as error:
            log.error("A job can't be followed: %s", error)
            return records.UNAVAILABLE
        return ending

    def progress(self, ticket: str) -> tuple[int, int] | None:
        """Steps done and steps in all, of this job or of the identical one that it waits for."""
        try:
            note = self._board.get(f"ticket:{ticket}")
            steps = note and self._board.get(f"progress:{Job(*note['job']).work}")
        except BoardError:
            return None
        return (steps[0], steps[1]) if steps else None

    def watch(self, ticket: str) -> None:
        """Note that a page still shows this job. Polls don't tell: Dash goes on polling for a panel that is gone."""
        with suppress(BoardError):
            if note := self._board.get(f"ticket:{ticket}"):
                self._mark_watched(Job(*note["job"]))

    def cancel(self, ticket: str) -> None:
        try:
            self._board.set(f"cancelled:{ticket}", True, NOTE_SECONDS)
        except BoardError as error:
            log.error("A job can't be cancelled: %s", error)

    def _admit(self, job: Job) -> tuple[Job, Ending | None]:
        if not isinstance(job.request, str) or len(job.request) > MAX_REQUEST_CHARACTERS:
            return job, records.TOO_LARGE
        try:
            key = self._key(job.request)
        except Exception as error:
            return job, records.failure(error)
        job = job._replace(work=hashlib.sha256(key.encode(errors="surrogatepass")).hexdigest(), owner=owner_of(key))
        self._mark_watched(job)
        return job, self._take_turn(job, key, time.time())

    def _mark_watched(self, job: Job) -> None:
        self._board.set(f"watched:{job.work}", True, WATCHED_SECONDS)

    def _advance(self, ticket: str) -> Ending | None:
        if self._board.get(f"cancelled:{ticket}"):
            return records.CANCELLED
        note = self._board.get(f"ticket:{ticket}")
        if note:
            job = Job(*note["job"])
            if job.slot < 0:
                return self._take_turn(job, note["key"], note["since"])
            if self._board.get(job.leases[0]) == ticket:
                return None
        # A supervisor records the ending before it gives up its leases, so a job with neither has died.
        return self._endings.read(ticket) or records.KILLED

    def _take_turn(self, job: Job, key: str | None, since: float) -> Ending | None:
        """Start the job if it may run now. It has been waiting for a free slot `since` that time.

        Once its `key` is cached there is usually only a page to draw, which needs neither a slot nor a process.
        """
        settings, work = self._services.settings, job.leases[0]
        if key is not None and not self._board.get(work) and self._services.cache.peek(key) is not None:
            try:
                return records.carry_out(self._run, job.request, _stop_if_long)
            except _NotQuick:
                key = None
        if self._board.hold(work, job.ticket, LEASE_SECONDS):
            job = self._with_free_slot(job)
            if job.slot < 0:
                self._board.release(work, job.ticket)
                if not self._make_room(job) and time.time() - since >= settings.job_wait_seconds:
                    return records.BUSY
        else:
            since = time.time()
        lifetime = settings.job_seconds + NOTE_SECONDS
        self._board.set(f"ticket:{job.ticket}", {"job": job, "key": key, "since": since}, lifetime)
        return self._launch(job) if job.slot >= 0 else None

    def _with_free_slot(self, job: Job) -> Job:
        for slot in range(self._services.settings.max_jobs):
            placed = job._replace(slot=slot)
            if self._board.hold(placed.leases[1], job.ticket, LEASE_SECONDS):
                return placed
        return job

    def _make_room(self, job: Job) -> bool:
        """Have one job that no page shows stopped, for a job that a page does show. Whether a slot will come free."""
        if not self._board.get(f"watched:{job.work}"):
            return False
        for slot in range(self._services.settings.max_jobs):
            holder = self._board.get(job._replace(slot=slot).leases[1])
            if holder is None:
                return True
            note = self._board.get(f"ticket:{holder}")
            unwatched = note and not self._board.get(f"watched:{Job(*note['job']).work}")
            if unwatched and self._board.hold(f"displaced:{holder}", job.ticket, LEASE_SECONDS):
                return True
        return False

    def _launch(self, job: Job) -> Ending | None:
        try:
            self._start(job)
        except Exception:
            log.exception("A job can't be started.")
            for lease in job.leases:
                self._board.release(lease, job.ticket)
            return records.UNAVAILABLE
        return None
