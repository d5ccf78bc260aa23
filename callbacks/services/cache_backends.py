"""Flask-Caching backends on files and on Redis, bounded in bytes, with a checksum on each entry."""

import glob
import hashlib
import logging
import pickle
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from cachelib.serializers import BaseSerializer
from flask import Flask
from flask_caching.backends import RedisCache
from flask_caching.backends.base import BaseCache

from callbacks.services.storage import connect_redis, private_folder, write_whole
from callbacks.services.uploads import UPLOADS, derived_folder

log = logging.getLogger(__name__)

CACHE = "cache"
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


class BoundedFileCache(BaseCache):
    """A file an entry. The key `OWNER/NAME` is kept in the folder of the upload OWNER, and only while that exists.

    The oldest files go first, whoever owns them. Listing them is slow, so a process does it once for each 2% of the
    bound that it writes, and then frees 20%: room for ten processes' writes.
    """

    serializer = CheckedPickle()

    def __init__(self, data_dir: Path, max_bytes: int, **options: Any) -> None:
        super().__init__(**options)
        self._data_dir = data_dir
        self._max_bytes = self._written = max_bytes

    @classmethod
    def factory(cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]) -> "BoundedFileCache":
        return cls(config["CACHE_DIR"], config["CACHE_MAX_BYTES"], **kwargs)

    def get(self, key: str) -> Any:
        try:
            return self.serializer.loads(self._path(key).read_bytes())
        except FileNotFoundError:
            return None

    def set(self, key: str, value: Any, timeout: Any = None) -> bool:
        path, data = self._path(key), self.serializer.dumps(value)
        if len(data) > 0.8 * self._max_bytes:
            return False
        try:
            path.parent.mkdir(exist_ok=True)
            write_whole(path, data, durable=False)
        except FileNotFoundError:
            return False
        self._written += len(data)
        if self._written > 0.02 * self._max_bytes:
            self._written = 0
            self._shrink()
        return True

    def _path(self, key: str) -> Path:
        """Checked each time: the entries are pickles, and deleting the folder is a fair way to empty the cache."""
        owner, _, name = key.rpartition("/")
        folder = private_folder(self._data_dir / (UPLOADS if owner else CACHE))
        return (derived_folder(self._data_dir, owner, CACHE) if owner else folder) / name

    def _shrink(self) -> None:
        files = []
        for folder in (Path(CACHE), derived_folder(Path(), "*", CACHE)):
            for name in glob.glob(str(folder / "*"), root_dir=self._data_dir, include_hidden=True):
                with suppress(FileNotFoundError):
                    status = (self._data_dir / name).stat()
                    files.append((status.st_mtime, status.st_size, self._data_dir / name))
        room, oldest = 0.8 * self._max_bytes, time.time() - self.default_timeout
        for written, size, path in sorted(files, reverse=True):
            room -= size
            if room < 0 or written <= oldest:
                with suppress(OSError):
                    path.unlink()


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
