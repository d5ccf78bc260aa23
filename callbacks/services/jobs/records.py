"""What the parts of the job machinery tell each other."""

import logging
from collections.abc import Callable
from typing import Any, NamedTuple

from plotly.io.json import to_json_plotly

from ccge.common.aliases import Progress
from ccge.common.errors import CcgeError

log = logging.getLogger(__name__)

Run = Callable[[str, Progress], Any]
"""Does the work that a request asks for, and returns a component."""

LEASE_SECONDS = 10.0
"""A job whose supervisor has been silent for this long is taken for dead, and its slot is free again."""

NOTE_SECONDS = 600.0
"""How long a note waits for a page that has stopped asking."""

WATCHED_SECONDS = 15.0
"""A job that no page has shown for this long gives up its slot to one that a page is waiting for."""


class Job(NamedTuple):
    ticket: str
    """Identifies one run for one page."""
    request: str
    work: str
    """The same for all requests that need the same computation."""
    owner: str
    """The name of the folder of the upload that it draws on, if any."""
    slot: int = -1

    @property
    def leases(self) -> tuple[str, str]:
        """A job runs only while it holds both: the first keeps out identical jobs, the second bounds their number."""
        return f"work:{self.work}", f"slot:{self.slot}"


class Ending(NamedTuple):
    """How a job ended: with a component, as JSON, or with a message for the user."""

    component: str = "null"
    message: str | None = None


CANCELLED = Ending(message="The computation was cancelled.")
DISPLACED = Ending(message="The computation was stopped to make room for another, as this page seemed to be closed.")
KILLED = Ending(message="The computation was stopped before it finished. The server may have restarted.")
BUSY = Ending(message="The server is busy with other long computations. Try again in a minute.")
UNAVAILABLE = Ending(message="The server can't run long computations just now. Scenarios still work; try again later.")
TOO_SLOW = Ending(message="The computation took longer than this server allows. Try it with the ccge command.")
TOO_LARGE = Ending(message="This request is too large for the server.")
FAILED = Ending(message="The computation failed because of a fault in ccge. The server's log has the details.")


def failure(error: Exception) -> Ending:
    """What to tell the user about an error. Only ccge's own messages are fit to show."""
    if isinstance(error, CcgeError):
        return Ending(message=str(error))
    log.error("A job failed.", exc_info=error)
    return FAILED


def carry_out(run: Run, request: str, progress: Progress) -> Ending:
    try:
        return Ending(to_json_plotly(run(request, progress)))
    except Exception as error:
        return failure(error)
