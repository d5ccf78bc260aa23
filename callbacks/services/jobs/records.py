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


class Job(NamedTuple):
    """One page's request. Its `ticket` is known only to that page, and its `key` is shared by identical requests."""

    ticket: str
    request: str
    key: str
    waiting_since: float
    is_sent: bool = False


class Running(NamedTuple):
    share_done: float | None = None


class Ending(NamedTuple):
    """How a job ended: with a component, as JSON, or with a message. With neither, it is stored in the job's upload."""

    component: str | None = None
    message: str | None = None


State = Running | Ending | None
"""None is a job that waits for its turn."""

CANCELLED = Ending(message="The computation was cancelled.")
DISPLACED = Ending(message="The computation was stopped to make room for another, as this page seemed to be closed.")
KILLED = Ending(message="The computation was stopped before it finished. The server may have restarted.")
BUSY = Ending(message="The server is busy with other long computations. Try again in a minute.")
UNAVAILABLE = Ending(message="The server can't run long computations just now. Scenarios still work; try again later.")
TOO_SLOW = Ending(message="The computation took longer than this server allows. Try it with the ccge command.")
TOO_LARGE = Ending(message="This request is too large for the server.")
FAILED = Ending(message="The computation failed because of a fault in ccge. The server's log has the details.")


class Interrupted(BaseException):
    """Raised by a report of progress, to stop the work. Like KeyboardInterrupt, it passes the work's own handlers."""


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
