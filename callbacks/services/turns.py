"""Which request goes first when a process is busy, and which is dropped.

An answer is what a user is waiting for after moving a control. An extra is a part of the page that can come later.
Answers never wait here. Extras use the gaps between them: they pause between the solver's steps while any answer is
under way, and are dropped if that lasts. The browser then asks again, and what was already solved is in the cache.
"""

import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from wsgiref.types import WSGIEnvironment

from ccge.common.time_limit import between_steps

PATIENCE_SECONDS = 2.0
"""How long an extra pauses in all before it is dropped."""

SLOW_ANSWER_SECONDS = 1.5
"""An answer that has taken this long is a hard case, which must not hold up everyone's extras."""

LOOK_SECONDS = 0.05
"""How often a request looks whether its browser is still there."""


class Dropped(BaseException):
    """Stops a request that is stale or must give way. Like KeyboardInterrupt, it passes the work's own handlers."""


class Turns:
    def __init__(self, threads: int) -> None:
        self._room_for_extras = threading.Semaphore(max(1, threads // 2))  # The other threads are kept for answers.
        self._answer_ended = threading.Condition()
        self._answers_started: list[float] = []

    @contextmanager
    def answer(self, environ: WSGIEnvironment) -> Iterator[None]:
        drop_if_stale, started = _watch_browser(environ), time.monotonic()
        drop_if_stale()
        with self._answer_ended:
            self._answers_started.append(started)
        try:
            with between_steps(drop_if_stale):
                yield
        finally:
            with self._answer_ended:
                self._answers_started.remove(started)
                self._answer_ended.notify_all()

    @contextmanager
    def extra(self, environ: WSGIEnvironment) -> Iterator[None]:
        drop_if_stale, patience = _watch_browser(environ), PATIENCE_SECONDS

        def give_way() -> None:
            nonlocal patience
            drop_if_stale()
            while not self._is_quiet():
                paused = time.monotonic()
                with self._answer_ended:
                    self._answer_ended.wait_for(self._is_quiet, 2 * LOOK_SECONDS)
                patience -= time.monotonic() - paused
                if patience < 0:
                    raise Dropped
                drop_if_stale()

        if not self._room_for_extras.acquire(blocking=False):
            raise Dropped
        try:
            give_way()
            with between_steps(give_way):
                yield
        finally:
            self._room_for_extras.release()

    def _is_quiet(self) -> bool:
        return all(time.monotonic() - started > SLOW_ANSWER_SECONDS for started in list(self._answers_started))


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
