"""What is done once for a whole process, be it a server, a Celery worker or a job."""

import gc
import logging
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from threadpoolctl import threadpool_limits

from callbacks.services.settings import Settings
from ccge.common import blas

_environment_lock = threading.Lock()


def prepare_process(settings: Settings) -> None:
    """Log to standard error, and keep BLAS from taking the cores that other users' requests need."""
    logging.basicConfig(level=settings.log_level, format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    logging.getLogger("numba").setLevel(logging.WARNING)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # It warns whenever a request has to wait.
    blas.threads = settings.blas_threads
    threadpool_limits(settings.blas_threads)
    for library in ("OPENBLAS", "MKL", "OMP"):  # For a BLAS that is yet to be loaded, as SciPy's own may be.
        os.environ[f"{library}_NUM_THREADS"] = str(settings.blas_threads)


def start_compiler() -> "subprocess.Popen[bytes] | None":
    """Compile the kernel on another core while the server loads. With only one core, it is left to the server."""
    if (os.cpu_count() or 1) < 2:
        return None
    command, quiet = [sys.executable, "-m", "callbacks.services.kernel", "--first-chart"], subprocess.DEVNULL
    try:
        return subprocess.Popen(command, cwd=Path(__file__).parents[2], stdin=quiet, stdout=quiet, stderr=quiet)
    except OSError:
        return None


@contextmanager
def same_imports_in_children() -> Iterator[None]:
    """A Python that is started in this block imports from where this one does, and not from the current folder.

    multiprocessing starts its helpers with `python -c`, which would run any `callbacks.py` or `signal.py` found there.
    """
    changes = {"PYTHONSAFEPATH": "1", "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    with _environment_lock:
        before = {name: os.environ[name] for name in changes if name in os.environ}
        os.environ.update(changes)
        try:
            yield
        finally:
            for name in changes:
                del os.environ[name]
            os.environ.update(before)


@contextmanager
def loading() -> Iterator[None]:
    """Hide what is made here from the garbage collector. It is there for good, and a search would only waste time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
