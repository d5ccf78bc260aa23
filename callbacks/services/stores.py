"""What the cache and the jobs add to cachelib's stores: a checksum, a bound in bytes, and a place inside an upload."""

import hashlib
import logging
import pickle
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from cachelib import BaseCache, FileSystemCache, NullCache
from cachelib.serializers import BaseSerializer

from callbacks.services.storage import private_folder
from callbacks.services.uploads import UPLOADS, is_deleted

log = logging.getLogger(__name__)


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
        log.warning("A stored entry can't be read, so it is ignored.")
        return None

    def dump(self, value: Any, f: IO[bytes], protocol: int = pickle.HIGHEST_PROTOCOL) -> None:
        f.write(self.dumps(value, protocol))

    def load(self, f: IO[bytes]) -> Any:
        return self.loads(f.read())


def file_store(folder: Path, most_entries: int = 0) -> BaseCache:
    """A store with a file for each entry. It is cheap to open, and holds no file open. 0 means any number."""
    store = FileSystemCache(str(private_folder(folder)), threshold=most_entries)
    store.serializer = CheckedPickle()  # type: ignore[assignment]
    return store


@contextmanager
def upload_store(data_dir: Path, owner: str, kind: str, most_entries: int = 0) -> Iterator[BaseCache]:
    """A store for one kind of result, in the folder of the upload called `owner`. It goes when the upload does."""
    upload = private_folder(data_dir / UPLOADS) / owner
    try:
        yield NullCache() if is_deleted(upload) else file_store(upload / kind, most_entries)
    finally:
        if is_deleted(upload):  # A result may have arrived at the very moment of its deletion.
            shutil.rmtree(upload, ignore_errors=True)


def trim(folders: Iterable[Path], seconds: float, room: float = float("inf")) -> None:
    """Delete the files that are older than `seconds`, and the oldest of the others until they fit in `room` bytes."""
    files = []
    for path in (path for folder in folders for path in folder.glob("*")):
        with suppress(OSError):
            status = path.stat()
            files.append((status.st_mtime, status.st_size, path))
    for written, size, path in sorted(files, reverse=True):
        room -= size
        if room < 0 or written <= time.time() - seconds:
            with suppress(OSError):
                path.unlink()
