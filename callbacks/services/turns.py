"""Which request goes first when a process is busy, and which is dropped.

An answer is what a user is waiting for after moving a control. Extras are the parts of the page that can come later:
first its main part, which fills most of the screen, and then the others. Answers never wait here. An extra pauses,
before it starts and between the solver's steps, while anything more urgent is under way, and is dropped if that lasts.
The browser then asks again, and what was already solved is in the cache.
"""

import math
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from wsgiref.types import WSGIEnvironment

from ccge.common.time_limit import between_steps

PATIENCE_SECONDS = 2.0
"""How long an extra pauses in all before it is dropped."""

HARD_CASE_SECONDS = 1.5
"""A request that has taken this long is a hard case, which must not hold up everyone's extras."""

GAP_SECONDS = 0.02
"""How long extras wait after an answer. The server's own queue can't be seen from here, and may hold the next one."""

LOOK_SECONDS = 0.05
"""How often a request looks whether its browser is still there."""


class Dropped(BaseException):
    """Stops a request that is stale or must give way. Like KeyboardInterrupt, it passes the work's own handlers."""


class Rank(IntEnum):
    ANSWER = 0
    MAIN_PART = 1
    OTHER_PART = 2


class Turns:
    def __init__(self, threads: int) -> None:
        # A quarter of the threads at least is kept for answers.
        self._most = {
            Rank.ANSWER: math.inf,
            Rank.MAIN_PART: max(1, threads // 2),
            Rank.OTHER_PART: max(1, threads // 4),
        }
        self._start_times: dict[Rank, list[float]] = {rank: [] for rank in Rank}
        self._gap_ends = 0.0
        self._changed = threading.Condition()

    @contextmanager
    def take(self, rank: Rank, environ: WSGIEnvironment) -> Iterator[None]:
        """Run the block in its turn. Raises Dropped, before the block or from the solver within it."""
        drop_if_stale, patience, started = _watch_browser(environ), PATIENCE_SECONDS, time.monotonic()

        def give_way() -> None:
            nonlocal patience
            drop_if_stale()
            with self._changed:
                while self._is_outranked(rank):
                    paused = time.monotonic()
                    self._changed.wait(GAP_SECONDS)
                    patience -= time.monotonic() - paused
                    if patience < 0:
                        raise Dropped
                    drop_if_stale()

        with self._changed:
            if len(self._start_times[rank]) >= self._most[rank]:
                raise Dropped
            self._start_times[rank].append(started)
        try:
            give_way()
            with between_steps(give_way):
                yield
        finally:
            with self._changed:
                self._start_times[rank].remove(started)
                if rank == Rank.ANSWER:
                    self._gap_ends = time.monotonic() + GAP_SECONDS
                else:
                    self._changed.notify_all()

    def _is_outranked(self, rank: Rank) -> bool:
        if rank != Rank.ANSWER and time.monotonic() < self._gap_ends:
            return True
        more_urgent = (started for other in Rank if other < rank for started in self._start_times[other])
        return any(time.monotonic() - started < HARD_CASE_SECONDS for started in more_urgent)


def _watch_browser(environ: WSGIEnvironment) -> Callable[[], None]:
    """A function that raises Dropped once the browser has given this request up. It is cheap to call often."""
    next_look = 0.0

    def drop_if_stale() -> None:
        nonlocal next_look
        if time.monotonic() >= next_look:
            next_look = time.monotonic() + LOOK_SECONDS
            if _has_hung_up(environ):
                raise Dropped

    return drop_if_stale


def _has_hung_up(environ: WSGIEnvironment) -> bool:
    """Under a server that offers no way to tell, every request is taken to be wanted."""
    if has_disconnected := environ.get("waitress.client_disconnected"):
        return bool(has_disconnected())
    connection = environ.get("gunicorn.socket")
    if type(connection) is not socket.socket or connection.gettimeout():  # A look at these would fail, or wait.
        return False
    try:
        return connection.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT) == b""
    except OSError as error:
        return isinstance(error, ConnectionError)
