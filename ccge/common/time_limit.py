"""A bound on how long solving may go on, so that one request can't hold a server's thread."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ccge.common.errors import CcgeError

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)
_between_steps: ContextVar[Callable[[], None] | None] = ContextVar("between steps", default=None)


class TimeLimitError(CcgeError):
    """Says nothing about the scenario itself, so it is never cached or shown as a gap in a chart."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Within the block, and in this thread alone, the solver raises TimeLimitError once the time is up."""
    token = _deadline.set(time.monotonic() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def between_steps(action: Callable[[], None]) -> Iterator[None]:
    """Within the block the solver calls `action` before each step. It may wait, or raise to stop the work."""
    token = _between_steps.set(action)
    try:
        yield
    finally:
        _between_steps.reset(token)


def check_time() -> None:
    if action := _between_steps.get():
        action()
    if time.monotonic() >= _deadline.get():
        raise TimeLimitError(
            "This takes longer than the server allows for one request. Try smaller or fewer shocks, or use the ccge "
            "command or Python, which have no such limit."
        )
