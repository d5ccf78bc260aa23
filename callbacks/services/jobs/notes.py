"""Short-lived notes that all workers and replicas see: in files on one machine, in Redis on several."""

import hashlib
from contextlib import AbstractContextManager
from typing import Any

from cachelib import BaseCache, RedisCache
from filelock import FileLock

from callbacks.services.settings import Settings
from callbacks.services.storage import connect_redis, private_folder
from callbacks.services.stores import file_store, trim

TIMEOUT_SECONDS = 3
UNCLAIMED_SECONDS = 600


class Notes:
    """A note is named by its kind and its subject. Any method raises if the disk or Redis fails."""

    def __init__(self, settings: Settings) -> None:
        self.folder = settings.data_dir / "jobs"
        self.lifetime = round(settings.job_wait_seconds + settings.job_seconds + UNCLAIMED_SECONDS)
        self._redis = connect_redis(settings.redis_url, TIMEOUT_SECONDS) if settings.redis_url else None

    def get(self, kind: str, subject: str = "") -> Any:
        return self._store().get(_name(kind, subject))

    def set(self, kind: str, subject: str, value: Any, seconds: int | None = None) -> None:
        if not self._store().set(_name(kind, subject), value, seconds or self.lifetime):
            raise OSError("A note can't be written. The disk may be full.")

    def delete(self, kind: str, subject: str) -> None:
        self._store().delete(_name(kind, subject))

    def lock(self) -> AbstractContextManager[Any]:
        if self._redis:
            return self._redis.lock("ccge:jobs-lock", timeout=3 * TIMEOUT_SECONDS, blocking_timeout=4 * TIMEOUT_SECONDS)
        return self.file_lock("claims", timeout=4 * TIMEOUT_SECONDS)

    def file_lock(self, name: str, timeout: float = 0) -> FileLock:
        """The system releases it when its process dies."""
        return FileLock(private_folder(self.folder / "locks") / name, timeout=timeout, thread_local=False)

    def sweep(self) -> None:
        trim([self.folder], self.lifetime)

    def _store(self) -> BaseCache:
        return RedisCache(self._redis, key_prefix="ccge:jobs:") if self._redis else file_store(self.folder)


def _name(kind: str, subject: str) -> str:
    return f"{kind}:{hashlib.sha256(subject.encode(errors='surrogatepass')).hexdigest()}"
