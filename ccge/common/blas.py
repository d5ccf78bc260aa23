"""Keeps linear algebra on one thread while the engine runs, and gives the caller's own setting back afterwards.

The engine's matrices are too small to gain from more threads. Beside other work those threads spin while they wait for
each other, and a ranking can take ten times as long.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import lru_cache

from threadpoolctl import LibController, ThreadpoolController, get_cached_controller

threads = 1
"""How many threads the engine allows. Only the dashboard changes it, for its setting CCGE_BLAS_THREADS."""


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Use it as `with one_blas_thread():` or as `@one_blas_thread()`. It can be nested, and used by many threads."""
    process_wide, per_thread = _by_scope(get_cached_controller())
    with _shared_limit.held(process_wide), per_thread.limit(limits=threads) if per_thread else nullcontext():
        yield


@lru_cache(1)
def _by_scope(loaded: ThreadpoolController) -> tuple[list[LibController], ThreadpoolController]:
    """The libraries that have one setting for the whole process, and those that have one for each thread."""
    libraries = loaded.select(user_api="blas").lib_controllers
    per_thread = [each for each in libraries if each.internal_api == "mkl" or _uses_openmp(each)]
    process_wide = [each for each in libraries if each not in per_thread]
    return process_wide, loaded.select(filepath=[each.filepath for each in per_thread])


def _uses_openmp(library: LibController) -> bool:
    return library.internal_api == "openblas" and library.info().get("threading_layer") == "openmp"


class _SharedLimit:
    """The first thread to enter sets the limit, and the last to leave lifts it."""

    def __init__(self) -> None:
        self._originals: dict[str, tuple[LibController, int]] = {}
        self._holders = 0
        self.renew_lock()

    def renew_lock(self) -> None:
        self._lock = threading.Lock()

    @contextmanager
    def held(self, libraries: list[LibController]) -> Iterator[None]:
        with self._lock:
            for library in libraries:
                if library.filepath not in self._originals and (original := library.num_threads) != threads:
                    self._originals[library.filepath] = library, original
                    _set_threads(library, threads)
            self._holders += 1
        try:
            yield
        finally:
            with self._lock:
                self._holders -= 1
                while self._originals and not self._holders:
                    _set_threads(*self._originals.popitem()[1])


def _set_threads(library: LibController, count: int) -> None:
    """threadpoolctl lets only the thread that last set OpenBLAS set it again, until that claim is cleared."""
    clear_claim = getattr(library, "clear_controlling_thread", lambda force: None)
    clear_claim(force=True)
    library.set_num_threads(count)
    clear_claim(force=True)


_shared_limit = _SharedLimit()
if hasattr(os, "register_at_fork"):  # Another thread could be holding the lock at the moment of a fork.
    os.register_at_fork(after_in_child=_shared_limit.renew_lock)
