"""The queue with Redis. Celery holds the waiting jobs and their states, and its workers run, time and revoke them."""

from typing import Any

from celery import Celery, Task, states
from celery.exceptions import TimeLimitExceeded

from callbacks.services.container import Services
from callbacks.services.jobs import records
from callbacks.services.jobs.notes import TIMEOUT_SECONDS, Notes
from callbacks.services.jobs.records import Ending, Run, Running, State
from callbacks.services.jobs.work import work
from callbacks.services.storage import verified

SENT, RUNNING, ENDED = "SENT", "RUNNING", "ENDED"
ROLL_CALL_SECONDS = 7
"""How often the workers are asked about a job. Celery itself would leave that of a dead worker running for ever."""


class CeleryQueue:
    def __init__(self, services: Services, run: Run, notes: Notes) -> None:
        settings, self._notes = services.settings, notes
        url = verified(str(settings.redis_url))
        self.celery = Celery("ccge", broker=url, backend=url, set_as_current=False)
        self.celery.conf.update(
            task_default_queue="ccge",
            control_exchange="ccge",
            task_time_limit=settings.job_seconds,
            task_publish_retry=False,
            # A task stores its own states. Celery would log a returned page, and make the servers subscribe to it.
            task_ignore_result=True,
            task_store_errors_even_if_ignored=True,
            result_expires=notes.lifetime,
            redis_socket_timeout=TIMEOUT_SECONDS,
            redis_socket_connect_timeout=TIMEOUT_SECONDS,
            worker_concurrency=settings.max_jobs,
            worker_disable_prefetch=True,
            worker_max_memory_per_child=1_000_000,  # Kilobytes. A process that a large upload has swollen is replaced.
            worker_hijack_root_logger=False,
            broker_connection_max_retries=None,
            broker_transport_options={"socket_connect_timeout": TIMEOUT_SECONDS, "socket_timeout": TIMEOUT_SECONDS},
        )

        @self.celery.task(name="ccge.work", bind=True, shared=False, lazy=False)
        def job(task: Task) -> None:
            def report(state: Running | Ending) -> None:
                name = ENDED if isinstance(state, Ending) else RUNNING
                task.update_state(state=name, meta={"fields": list(state), "worker": task.request.hostname})

            work(services, run, task.request.id, report)

        self._task = job

    def send(self, ticket: str) -> None:
        self._notes.set("answered", ticket, True, ROLL_CALL_SECONDS)
        self._task.update_state(ticket, SENT)  # Otherwise a waiting job would look like one that Celery has lost.
        with self._connection() as connection:
            self._task.apply_async(task_id=ticket, connection=connection)

    def state(self, ticket: str) -> State:
        stored = self.celery.backend.get_task_meta(ticket, cache=False)
        status, details = stored["status"], stored["result"]
        if status == ENDED:
            return Ending(*details["fields"])
        if status not in (SENT, RUNNING):
            is_late = status == states.FAILURE and isinstance(details, TimeLimitExceeded)
            return records.TOO_SLOW if is_late else records.KILLED
        if not self._notes.get("answered", ticket):
            self._notes.set("answered", ticket, True, ROLL_CALL_SECONDS)
            is_looked_after = self._answers_roll_call(ticket, details["worker"] if details else None)
            if not is_looked_after and self.celery.backend.get_task_meta(ticket, cache=False) == stored:
                self.discard(ticket)
                return records.KILLED
        return Running(*details["fields"]) if status == RUNNING else None

    def discard(self, ticket: str) -> None:
        result = self.celery.AsyncResult(ticket)
        if result.state in (SENT, RUNNING):
            with self._connection() as connection:
                result.revoke(connection=connection, terminate=True, signal="SIGKILL")
        result.forget()

    def _answers_roll_call(self, ticket: str, worker: str | None) -> bool:
        """Whether the worker that started a job still has it, or for a waiting job, whether any worker is there."""
        with self._connection() as connection:
            asked = self.celery.control.inspect(worker and [worker], TIMEOUT_SECONDS, connection=connection, limit=1)
            return any(((asked.query_task(ticket) if worker else asked.ping()) or {}).values())

    def _connection(self) -> Any:
        """A new one, which fails at once. Those in Celery's pool would keep a request waiting while they retry."""
        return self.celery.connection_for_write().ensure_connection(max_retries=0)
