"""The cache of results. It only ever saves time: whatever goes wrong with it, the result is computed instead.

Results are held by Flask-Caching, in files or in Redis. Those of an upload never enter Redis: they are held in the
upload's own folder, where every server finds them too. Neither store counts bytes, so the bound is kept here.
"""

import hashlib
import logging
import pickle
import re
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from cachelib import BaseCache
from flask import Flask
from flask_caching import Cache

from callbacks.services.fingerprint import CODE
from callbacks.services.settings import MEGABYTE, Settings
from callbacks.services.storage import connect_redis, private_folder
from callbacks.services.stores import CheckedPickle, trim, upload_store
from callbacks.services.uploads import UPLOADS, folder_name

T = TypeVar("T")
log = logging.getLogger(__name__)

CACHE = "cache"
KEEP_SECONDS = 7 * 24 * 3600
PAUSE_SECONDS = 5.0
"""How long a failing store is left alone, so that one request in many waits for its time-out."""

REDIS_PREFIX = "ccge:cache:"
REDIS_TIMEOUT_SECONDS = 0.3
TRIM_REDIS = """
    local ledger, total, key, bound = KEYS[1], KEYS[2], KEYS[3], tonumber(ARGV[1])
    local size = redis.call('STRLEN', key)
    local used = redis.call('INCRBY', total, size)
    while used > bound do
        local line = redis.call('RPOP', ledger)
        if not line then redis.call('SET', total, size) break end
        local freed, oldest = string.match(line, '(%d+) (.*)')
        redis.call('DEL', oldest)
        used = redis.call('DECRBY', total, freed)
    end
    redis.call('LPUSH', ledger, size .. ' ' .. key)
"""
"""Enters a result in a ledger that all servers share, and drops the oldest. Redis's own limit would drop jobs too."""


def owned_key(token: str, key: str) -> str:
    """The key of a result that derives from the upload with this token, if any, and must go when that goes."""
    return f"upload {folder_name(token)} {key}" if token else key


def owner_of(key: str) -> str:
    """The name of the folder of the upload that a key belongs to, if any."""
    owned = re.match(r"upload ([0-9a-f]{64}) ", key)
    return owned[1] if owned else ""


class ResultCache:
    def __init__(self, settings: Settings, server: Flask) -> None:
        self._settings, self._server = settings, server
        self._redis = connect_redis(settings.redis_url, REDIS_TIMEOUT_SECONDS) if settings.redis_url else None
        self._most_bytes = self._written_since_trim = int(settings.cache_mb * MEGABYTE)
        self._paused_until = {"redis": 0.0, "files": 0.0}
        self._computing: WeakValueDictionary[str, threading.RLock] = WeakValueDictionary()

    def fetch(self, key: str, compute: Callable[[], T]) -> T:
        """The value cached under `key`, or else `compute()`, which is then cached.

        When a room opens one link together, one thread computes and the others wait for its result.
        """
        with self._computing.setdefault(key, threading.RLock()):
            entry = self._attempt(key, self._read)
            if entry is None:
                entry = (compute(),)
                self._attempt(key, self._write, entry)
        return entry[0]

    def peek(self, key: str) -> Any | None:
        """The value cached under `key`, if there is one."""
        entry = self._attempt(key, self._read)
        return None if entry is None else entry[0]

    def _attempt(self, key: str, action: Callable[..., Any], *arguments: Any) -> Any:
        place = "redis" if self._is_in_redis(key) else "files"
        if not self._most_bytes or time.monotonic() < self._paused_until[place]:
            return None
        try:
            return action(key, *arguments)
        except Exception as error:
            self._paused_until[place] = time.monotonic() + PAUSE_SECONDS
            log.warning("The cache failed, so results are computed afresh for %g s: %r", PAUSE_SECONDS, error)
            return None

    def _is_in_redis(self, key: str) -> bool:
        return self._redis is not None and not owner_of(key)

    def _read(self, key: str) -> tuple[Any] | None:
        with self._store(key) as store:
            data = store.get(_name(key))
        with suppress(Exception):  # A result that can't be rebuilt is computed again, and then replaced.
            return data and pickle.loads(data)
        return None

    def _write(self, key: str, entry: tuple[Any]) -> None:
        data = pickle.dumps(entry, pickle.HIGHEST_PROTOCOL)
        if len(data) > 0.8 * self._most_bytes:
            return
        with self._store(key) as store:
            if not store.set(_name(key), data, KEEP_SECONDS):
                self._remove_drafts()
                raise OSError("A result can't be written. The disk may be full.")
        if self._redis is not None and self._is_in_redis(key):
            keys = "ccge:cache-ledger", "ccge:cache-bytes", REDIS_PREFIX + _name(key)
            self._redis.eval(TRIM_REDIS, len(keys), *keys, self._most_bytes)
        else:
            self._trim_files(len(data))

    @contextmanager
    def _store(self, key: str) -> Iterator[BaseCache]:
        if owner := owner_of(key):
            with upload_store(self._settings.data_dir, owner, CACHE) as store:
                yield store
            return
        if (
            self._redis is None
        ):  # Checked each time: the entries are pickles, and the folder may be deleted to empty it.
            private_folder(self._settings.data_dir / CACHE)
        yield self._common_store

    @cached_property
    def _common_store(self) -> BaseCache:
        """Opened at first use, so that a server can start with a data folder that it can't write."""
        files = {"CACHE_TYPE": "FileSystemCache", "CACHE_DIR": self._settings.data_dir / CACHE, "CACHE_THRESHOLD": 0}
        redis = {"CACHE_TYPE": "RedisCache", "CACHE_REDIS_HOST": self._redis, "CACHE_KEY_PREFIX": REDIS_PREFIX}
        config = (files if self._redis is None else redis) | {"CACHE_SERIALIZER": CheckedPickle}
        with self._server.app_context():
            return Cache(self._server, with_jinja2_ext=False, config=config).cache

    def _trim_files(self, written: int) -> None:
        """Listing is slow, so it is done after each 2% of the bound, and frees 20%: room for ten processes' writes."""
        self._written_since_trim += written
        if self._written_since_trim > 0.02 * self._most_bytes:
            self._written_since_trim = 0
            trim(self._folders(), KEEP_SECONDS, room=0.8 * self._most_bytes)

    def _remove_drafts(self) -> None:
        """A write that fails leaves its draft behind. Only drafts have a suffix."""
        for draft in (draft for folder in self._folders() for draft in folder.glob("*.*")):
            draft.unlink(missing_ok=True)

    def _folders(self) -> list[Path]:
        data_dir = self._settings.data_dir
        return [data_dir / CACHE, *data_dir.glob(f"{UPLOADS}/*/{CACHE}")]


def _name(key: str) -> str:
    return hashlib.sha256(f"{CODE}\n{key}".encode(errors="surrogatepass")).hexdigest()
