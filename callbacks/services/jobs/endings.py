"""Keeps how a job ended until its page asks."""

import json
import logging
import time
from contextlib import suppress
from pathlib import Path

from callbacks.services.jobs.board import Board
from callbacks.services.jobs.records import NOTE_SECONDS, UNAVAILABLE, Ending, Job
from callbacks.services.storage import write_whole
from callbacks.services.uploads import GONE, derived_folder

log = logging.getLogger(__name__)


class Endings:
    """On the board, unless the job drew on an upload. Then it only points to a file that goes with the upload."""

    def __init__(self, board: Board, data_dir: Path) -> None:
        self._board, self._data_dir = board, data_dir

    def record(self, job: Job, ending: Ending) -> None:
        self._board.set(f"ending:{job.ticket}", self._file(job, ending) if job.owner else ending, NOTE_SECONDS)

    def read(self, ticket: str) -> Ending | None:
        note = self._board.get(f"ending:{ticket}")
        if not isinstance(note, str):
            return note and Ending(*note)
        try:
            return Ending(*json.loads((self._folder(note) / ticket).read_bytes()))
        except (OSError, ValueError):
            return Ending(message=GONE)

    def forget(self, ticket: str) -> None:
        if isinstance(owner := self._board.get(f"ending:{ticket}"), str):
            with suppress(OSError):
                (self._folder(owner) / ticket).unlink()
        self._board.delete(f"ending:{ticket}")

    def _file(self, job: Job, ending: Ending) -> str | Ending:
        """The owner in whose folder the ending now is, or what to say instead."""
        folder = self._folder(job.owner)
        try:
            folder.mkdir(exist_ok=True)
            for unclaimed in folder.iterdir():
                with suppress(FileNotFoundError):
                    if time.time() - unclaimed.stat().st_mtime > NOTE_SECONDS:
                        unclaimed.unlink()
            write_whole(folder / job.ticket, json.dumps(ending).encode(), durable=False)
        except FileNotFoundError:
            return Ending(message=GONE)
        except OSError as error:
            log.error("A job's result can't be stored: %r", error)
            return UNAVAILABLE
        return job.owner

    def _folder(self, owner: str) -> Path:
        return derived_folder(self._data_dir, owner, "endings")
