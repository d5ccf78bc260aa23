"""The cache of results. It only ever saves time: whatever goes wrong with it, the result is computed instead."""

import hashlib
import logging
import time
from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

from flask import Flask
from flask_caching import Cache
from flask_caching.backends.base import BaseCache

from callbacks.services import cache_backends
from callbacks.services.settings import MEGABYTE, Settings
from ccge.common.version import VERSION

T = TypeVar("T")
log = logging.getLogger(__name__)

KEEP_SECONDS = 7 * 24 * 3600
PAUSE_SECONDS = 5.0
"""How long a failing store is left alone, so that one request in many waits for its time-out."""


class ResultCache:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._paused_until = 0.0

    def fetch(self, key: str, compute: Callable[[], T]) -> T:
        """The value cached under `key`, or else `compute()`, which is then cached."""
        entry = self._read(key)
        if entry is None:
            entry = (compute(),)
            self._attempt(lambda backend: backend.set(_full_key(key), entry))
        return entry[0]

    def peek(self, key: str) -> Any | None:
        """The value cached under `key`, if there is one."""
        entry = self._read(key)
        return None if entry is None else entry[0]

    def _read(self, key: str) -> tuple[Any] | None:
        return self._attempt(lambda backend: backend.get(_full_key(key)))

    def _attempt(self, action: Callable[[BaseCache], Any]) -> Any:
        if not self._settings.cache_mb or time.monotonic() < self._paused_until:
            return None
        try:
            return action(self._backend)
        except Exception as error:
            self._paused_until = time.monotonic() + PAUSE_SECONDS
            log.warning("The cache failed, so results are computed afresh for %g s: %r", PAUSE_SECONDS, error)
            return None

    @cached_property
    def _backend(self) -> BaseCache:
        """Flask-Caching's backend, on a Flask app of its own so that it works outside a request."""
        settings = self._settings
        kind = cache_backends.BoundedRedisCache if settings.redis_url else cache_backends.BoundedFileCache
        config = {
            "CACHE_TYPE": f"{kind.__module__}.{kind.__name__}",
            "CACHE_DIR": settings.data_dir / "cache",
            "CACHE_REDIS_URL": settings.redis_url,
            "CACHE_MAX_BYTES": int(settings.cache_mb * MEGABYTE),
            "CACHE_DEFAULT_TIMEOUT": KEEP_SECONDS,
            "CACHE_SERIALIZER": cache_backends.CheckedPickle,
        }
        holder = Flask(__name__)
        with holder.app_context():
            return Cache(holder, with_jinja2_ext=False, config=config).cache


def _full_key(key: str) -> str:
    return hashlib.sha256(f"{VERSION}\n{key}".encode(errors="surrogatepass")).hexdigest()
