"""Flask-Caching's file and Redis backends, bounded in bytes, with a checksum on each entry."""

import hashlib
import logging
import os
import pickle
import time
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from cachelib.serializers import BaseSerializer
from flask import Flask
from flask_caching.backends import FileSystemCache, RedisCache

from callbacks.services.storage import connect_redis, private_folder

log = logging.getLogger(__name__)

REDIS_TIMEOUT_SECONDS = 0.3


class CheckedPickle(BaseSerializer):
    """A pickle behind its SHA-256. Pickle alone would load a flipped bit as a different number."""

    def dumps(self, value: Any, protocol: int = pickle.HIGHEST_PROTOCOL) -> bytes:
        data = pickle.dumps(value, protocol)
        return hashlib.sha256(data).digest() + data

    def loads(self, bvalue: bytes | None) -> Any:
        if bvalue is None:
            return None
        checksum, data = bvalue[:32], bvalue[32:]
        if hashlib.sha256(data).digest() == checksum:
            with suppress(Exception):  # Pickled by other versions of the libraries, which can fail in any way.
                return pickle.loads(data)
        log.warning("A cache entry can't be read, so its result is computed again.")
        return None

    def dump(self, value: Any, f: IO[bytes], protocol: int = pickle.HIGHEST_PROTOCOL) -> None:
        f.write(self.dumps(value, protocol))

    def load(self, f: IO[bytes]) -> Any:
        return self.loads(f.read())


class BoundedFileCache(FileSystemCache):
    """Drops the oldest files. Listing them is slow, so a process does it once for each 2% of the bound that it writes,
    and then frees 20%: room for ten processes' writes."""

    def __init__(self, folder: Path, max_bytes: int, **options: Any) -> None:
        super().__init__(str(private_folder(folder)), threshold=0, **options)
        self._max_bytes = max_bytes
        self._written = max_bytes

    @classmethod
    def factory(cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]) -> "BoundedFileCache":
        return cls(config["CACHE_DIR"], config["CACHE_MAX_BYTES"], **kwargs)

    def set(self, key: str, value: Any, timeout: Any = None, mgmt_element: bool = False) -> bool:
        private_folder(Path(self._path))  # Deleting the folder is a fair way to empty the cache.
        if not super().set(key, value, timeout, mgmt_element):
            for draft in Path(self._path).glob(f"*{self._fs_transaction_suffix}"):
                draft.unlink(missing_ok=True)
            raise OSError(f"can't write to {self._path}")
        with suppress(FileNotFoundError):
            self._written += os.path.getsize(self._get_filename(key))
        if self._written > 0.02 * self._max_bytes:
            self._written = 0
            self._shrink()
        return True

    def _shrink(self) -> None:
        files = []
        for entry in os.scandir(self._path):
            with suppress(FileNotFoundError):
                files.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
        room, oldest = 0.8 * self._max_bytes, time.time() - self.default_timeout
        for written, size, path in sorted(files, reverse=True):
            if size <= 0.8 * self._max_bytes:
                room -= size
                if room >= 0 and written > oldest:
                    continue
            with suppress(OSError):
                os.remove(path)


class BoundedRedisCache(RedisCache):
    """Drops the oldest entries, from a ledger that all servers share. Redis's own limit would drop jobs as well."""

    STORE = """
        local ledger, total, key, value, seconds, bound = KEYS[1], KEYS[2], KEYS[3], ARGV[1], ARGV[2], ARGV[3]
        if #value > tonumber(bound) then return end
        local used = redis.call('INCRBY', total, #value)
        while used > tonumber(bound) do
            local line = redis.call('RPOP', ledger)
            if not line then redis.call('SET', total, #value) break end
            local size, oldest = string.match(line, '(%d+) (.*)')
            redis.call('DEL', oldest)
            used = redis.call('DECRBY', total, size)
        end
        redis.call('LPUSH', ledger, #value .. ' ' .. key)
        redis.call('SET', key, value, 'EX', seconds)
    """
    PREFIX = "ccge:cache:"

    def __init__(self, url: str, max_bytes: int, **options: Any) -> None:
        client = connect_redis(url, REDIS_TIMEOUT_SECONDS)
        super().__init__(client, key_prefix=self.PREFIX, **options)
        self._max_bytes = max_bytes
        self._store = client.register_script(self.STORE)

    @classmethod
    def factory(
        cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]
    ) -> "BoundedRedisCache":
        return cls(config["CACHE_REDIS_URL"], config["CACHE_MAX_BYTES"], **kwargs)

    def set(self, key: str, value: Any, timeout: Any = None) -> bool:
        keys = ["ccge:cache-ledger", "ccge:cache-bytes", self.PREFIX + key]
        self._store(keys, [self.serializer.dumps(value), self._normalize_timeout(timeout), self._max_bytes])
        return True
