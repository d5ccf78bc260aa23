"""Private folders, whole-or-nothing files, and connections to Redis."""

import os
import secrets
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from redis import Redis


def private_folder(folder: Path) -> Path:
    """Make sure that a folder exists and that only this user can enter it, or raise OSError."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if hasattr(os, "geteuid"):
        status = folder.stat()
        if status.st_uid != os.geteuid():
            raise PermissionError(f"{folder} belongs to another user")
        if status.st_mode & 0o077:
            folder.chmod(0o700)
    return folder


def write_whole(path: Path, data: bytes, durable: bool = True) -> None:
    """Write a file so that a reader finds all of it or what was there before; if `durable`, even after a crash."""
    draft = path.with_name(f".{secrets.token_hex(8)}")
    try:
        with draft.open("wb") as file:
            file.write(data)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def connect_redis(url: str, timeout: float) -> "Redis":
    """A client that gives up after `timeout` seconds. By default redis-py would retry for many."""
    from redis import ConnectionError, Redis
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    reconnect_once = Retry(NoBackoff(), 1, supported_errors=(ConnectionError,))
    return Redis.from_url(url, socket_timeout=timeout, socket_connect_timeout=timeout, retry=reconnect_once)
