"""What is set once for a whole process, be it a server, a Celery worker or a job."""

import logging

import scipy.linalg  # noqa: F401  SciPy has a BLAS of its own, which must be loaded before it can be limited.
from threadpoolctl import threadpool_limits

from callbacks.services.settings import Settings


def prepare_process(settings: Settings) -> None:
    """Log to standard error, and keep BLAS from taking the cores that other users' requests need."""
    logging.basicConfig(level=settings.log_level, format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    logging.getLogger("numba").setLevel(logging.WARNING)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # It warns whenever a request has to wait.
    threadpool_limits(settings.blas_threads)
