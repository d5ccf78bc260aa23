"""Hands jobs to Celery workers, which supervise them in place of the web servers."""

from collections.abc import Callable
from typing import Any

from celery import Celery

from callbacks.services.jobs.board import TIMEOUT_SECONDS
from callbacks.services.jobs.records import Job
from callbacks.services.settings import Settings


def celery_queue(settings: Settings, supervise: Callable[[Job], None]) -> tuple[Celery, Callable[[Job], None]]:
    """The Celery app that a worker runs, and the function that sends it a job."""
    celery = Celery("ccge", broker=settings.redis_url, set_as_current=False)
    celery.conf.update(
        task_default_queue="ccge",
        task_ignore_result=True,
        task_publish_retry=False,
        # A task only waits for the job's own process, so threads are enough.
        worker_pool="threads",
        worker_concurrency=settings.max_jobs,
        worker_prefetch_multiplier=1,
        worker_hijack_root_logger=False,
        worker_enable_remote_control=False,
        broker_connection_max_retries=None,
        broker_transport_options={"socket_connect_timeout": TIMEOUT_SECONDS, "socket_timeout": TIMEOUT_SECONDS},
    )

    @celery.task(name="ccge.job", shared=False, lazy=False)
    def task(*fields: Any) -> None:
        supervise(Job(*fields))

    def send(job: Job) -> None:
        with celery.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            # A request can hold an upload's token, which must stay out of the worker's log.
            task.apply_async(tuple(job), connection=connection, argsrepr="(...)")

    return celery, send
