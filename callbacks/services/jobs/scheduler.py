"""Answers a page's polls. Any worker or replica can, as all that is known of a job is in the notes and the queue."""

import secrets
import time
from collections.abc import Callable
from contextlib import suppress

import callbacks.services
from callbacks.services.container import Services
from callbacks.services.jobs import records
from callbacks.services.jobs.local_queue import LocalQueue
from callbacks.services.jobs.notes import Notes
from callbacks.services.jobs.records import Ending, Job, Run, Running, State
from callbacks.services.jobs.work import ending_in_upload

MAX_REQUEST_CHARACTERS = 500_000
SHOWN_SECONDS = 15
"""A job that no page has shown for this long gives up its slot to one that a page is waiting for."""

HANDOVER_SECONDS = 2
"""How long a queue may take to start a job although there is room."""


def _stop_if_long(done: int, total: int) -> None:
    if done < total:
        raise records.Interrupted


class Scheduler:
    """Any method raises if the disk or Redis fails."""

    def __init__(self, services: Services, key: Callable[[str], str], run: Run) -> None:
        self._services, self._key, self._run = services, key, run
        self._notes = Notes(services.settings)
        queue = callbacks.services.CeleryQueue if services.settings.redis_url else LocalQueue
        self.queue = queue(services, run, self._notes)

    def start(self, request: str, earlier: str) -> str | Ending:
        """A ticket to poll with. The page's `earlier` job is stopped, unless it is doing the same work."""
        if len(request) > MAX_REQUEST_CHARACTERS:
            return records.TOO_LARGE
        try:
            job = Job(secrets.token_hex(16), request, self._key(request), time.time())
        except Exception as error:
            return records.failure(error)
        if (replaced := self._notes.get("job", earlier)) and replaced.request == request:
            job = replaced._replace(waiting_since=job.waiting_since)
        elif replaced and replaced.key != job.key:
            self.cancel(earlier)
        self._notes.set("job", job.ticket, job)
        return job.ticket

    def poll(self, ticket: str) -> State:
        """The state of this job, or of the identical one that it waits for. An ending is told only once."""
        if (job := self._notes.get("job", ticket)) is None:
            return records.KILLED
        self._notes.set("shown", job.key, True, SHOWN_SECONDS)
        state = (self.queue.state(ticket) if job.is_sent else self._follow_or_send(job)) or self._go_on_waiting(job)
        if isinstance(state, Ending):
            self.cancel(ticket)
        return ending_in_upload(self._services, job) if state == Ending() else state

    def cancel(self, ticket: str) -> None:
        """Stop a job if it is still going, and forget it."""
        if job := self._notes.get("job", ticket):
            self._notes.delete("job", ticket)
            self.queue.discard(job.ticket)

    def _follow_or_send(self, job: Job) -> State:
        leader = self._notes.get("leader", job.key)
        if leader and not isinstance(state := self.queue.state(leader), Ending):
            if state:
                self._notes.set("job", job.ticket, job._replace(waiting_since=time.time()))
            return state
        if self._services.cache.peek(job.key) is not None:  # There is usually only a page to draw, which needs no slot.
            with suppress(records.Interrupted):
                return records.carry_out(self._run, job.request, _stop_if_long)
        with self._notes.lock():
            if self._notes.get("leader", job.key) == leader:
                self.queue.send(job.ticket)
                self._notes.set("job", job.ticket, job._replace(is_sent=True))
                self._notes.set("leader", job.key, job.ticket)
        return Running()

    def _go_on_waiting(self, job: Job) -> Ending | None:
        waited = time.time() - job.waiting_since - HANDOVER_SECONDS
        if waited > 0 and self._notes.get("room wanted") is None:
            self._notes.set("room wanted", "", True, seconds=2)
        return records.BUSY if waited > self._services.settings.job_wait_seconds else None
