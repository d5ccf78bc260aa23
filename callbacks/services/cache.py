"""The cache of results. It only ever saves time: whatever goes wrong with it, the result is computed instead."""

import hashlib
import logging
import re
import time
from collections.abc import Callable
from typing import Any, TypeVar

from flask import Flask
from flask_caching import Cache
from flask_caching.backends.base import BaseCache

from callbacks.services import cache_backends
from callbacks.services.fingerprint import CODE
from callbacks.services.settings import MEGABYTE, Settings
from callbacks.services.uploads import folder_name

T = TypeVar("T")
log = logging.getLogger(__name__)

KEEP_SECONDS = 7 * 24 * 3600
PAUSE_SECONDS = 5.0
"""How long a failing store is left alone, so that one request in many waits for its time-out."""


def owned_key(token: str, key: str) -> str:
    """The key of a result that derives from the upload with this token, if any, and must go when that goes."""
    return f"upload {folder_name(token)} {key}" if token else key


def owner_of(key: str) -> str:
    """The name of the folder of the upload that a key belongs to, if any."""
    owned = re.match(r"upload ([0-9a-f]{64}) ", key)
    return owned[1] if owned else ""


class ResultCache:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._backends: dict[type, BaseCache] = {}
        self._paused_until: dict[type, float] = {}

    def fetch(self, key: str, compute: Callable[[], T]) -> T:
        """The value cached under `key`, or else `compute()`, which is then cached."""
        entry = self._read(key)
        if entry is None:
            entry = (compute(),)
            self._attempt(key, lambda backend: backend.set(_full_key(key), entry))
        return entry[0]

    def peek(self, key: str) -> Any | None:
        """The value cached under `key`, if there is one."""
        entry = self._read(key)
        return None if entry is None else entry[0]

    def _read(self, key: str) -> tuple[Any] | None:
        return self._attempt(key, lambda backend: backend.get(_full_key(key)))

    def _attempt(self, key: str, action: Callable[[BaseCache], Any]) -> Any:
        """An upload's results never enter Redis. They stay with the upload, where every server finds them too."""
        in_redis = self._settings.redis_url and not owner_of(key)
        kind = cache_backends.BoundedRedisCache if in_redis else cache_backends.BoundedFileCache
        if not self._settings.cache_mb or time.monotonic() < self._paused_until.get(kind, 0):
            return None
        try:
            if kind not in self._backends:
                self._backends[kind] = self._open(kind)
            return action(self._backends[kind])
        except Exception as error:
            self._paused_until[kind] = time.monotonic() + PAUSE_SECONDS
            log.warning("The cache failed, so results are computed afresh for %g s: %r", PAUSE_SECONDS, error)
            return None

    def _open(self, kind: type) -> BaseCache:
        """Flask-Caching's backend, on a Flask app of its own so that it works outside a request."""
        settings = self._settings
        config = {
            "CACHE_TYPE": f"{kind.__module__}.{kind.__name__}",
            "CACHE_DIR": settings.data_dir,
            "CACHE_REDIS_URL": settings.redis_url,
            "CACHE_MAX_BYTES": int(settings.cache_mb * MEGABYTE),
            "CACHE_DEFAULT_TIMEOUT": KEEP_SECONDS,
            "CACHE_SERIALIZER": cache_backends.CheckedPickle,
        }
        holder = Flask(__name__)
        with holder.app_context():
            return Cache(holder, with_jinja2_ext=False, config=config).cache


def _full_key(key: str) -> str:
    name = hashlib.sha256(f"{CODE}\n{key}".encode(errors="surrogatepass")).hexdigest()
    return f"{owner}/{name}" if (owner := owner_of(key)) else name
