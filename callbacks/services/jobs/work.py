"""What a job's own process does."""

import os
import sys
import time
from collections.abc import Callable
from functools import cache

from callbacks.services.cache import owner_of
from callbacks.services.container import Services
from callbacks.services.jobs import records
from callbacks.services.jobs.notes import Notes
from callbacks.services.jobs.records import Ending, Job, Run, Running
from callbacks.services.stores import upload_store
from callbacks.services.uploads import GONE

PROGRESS_SECONDS = 0.2
ENDINGS, MOST_ENDINGS = "endings", 50
NICENESS = 3
"""Requests come first, but a job keeps a third of a core that it shares. On Windows it would get only what is left."""


def work(services: Services, run: Run, ticket: str, report: Callable[[Running | Ending], None]) -> None:
    """Do the job with this ticket, unless it has been cancelled. Report its progress, and then how it ended."""
    notes, next_report = Notes(services.settings), 0.0
    if (job := notes.get("job", ticket)) is None:
        return

    def progress(done: int, total: int) -> None:
        nonlocal next_report
        if time.monotonic() >= next_report and total > 0:
            next_report = time.monotonic() + PROGRESS_SECONDS
            report(Running(done / total))
            if notes.get("room wanted") and not notes.get("shown", job.key):
                notes.set("room wanted", "", False, seconds=3)  # Until the waiting job has had time to start.
                raise records.Interrupted

    _lower_priority()
    report(Running())
    try:
        ending = records.carry_out(run, job.request, progress)
    except records.Interrupted:
        ending = records.DISPLACED
    if owner := owner_of(job.key):  # What comes of an upload is kept only in its folder.
        with upload_store(services.settings.data_dir, owner, ENDINGS, MOST_ENDINGS) as store:
            ending = Ending() if store.set(ticket, ending, notes.lifetime) else records.UNAVAILABLE
    report(ending)


def ending_in_upload(services: Services, job: Job) -> Ending:
    with upload_store(services.settings.data_dir, owner_of(job.key), ENDINGS, MOST_ENDINGS) as store:
        ending = store.get(job.ticket)
        store.delete(job.ticket)
    return ending or Ending(message=GONE)


@cache
def _lower_priority() -> None:
    if sys.platform != "win32":
        os.nice(NICENESS)
