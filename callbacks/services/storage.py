"""Private folders, whole-or-nothing files, and connections to Redis."""

import os
import secrets
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import parse_qsl, urlencode, urlsplit

if TYPE_CHECKING:
    from redis import Redis

REPLACE_PAUSES = (0.01, 0.1, 0.5, 2.0)
"""Seconds between attempts to replace a file, which Windows refuses while another request is reading it."""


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


def write_whole(path: Path, data: bytes) -> None:
    """Write a file so that a reader finds all of it or what was there before, even after a crash."""
    draft = path.with_name(f".{secrets.token_hex(8)}")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        for pause in REPLACE_PAUSES:
            with suppress(PermissionError):
                draft.replace(path)
                return
            time.sleep(pause)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def verified(url: str) -> str:
    """A Redis URL that makes every client check the server's certificate, unless the URL itself says otherwise.

    With a plain rediss://, redis-py checks it, Celery's broker does not, and Celery's result backend refuses to start.
    """
    parts = urlsplit(url)
    if parts.scheme != "rediss":
        return url
    options = {"ssl_cert_reqs": "required"} | dict(parse_qsl(parts.query))
    options.setdefault("ssl_check_hostname", "false" if options["ssl_cert_reqs"] == "none" else "true")
    return parts._replace(query=urlencode(options)).geturl()


def connect_redis(url: str, timeout: float) -> "Redis":
    """A client that gives up after `timeout` seconds. By default redis-py would retry for many."""
    from redis import ConnectionError, Redis
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    reconnect_once = Retry(NoBackoff(), 1, supported_errors=(ConnectionError,))
    return Redis.from_url(verified(url), socket_timeout=timeout, socket_connect_timeout=timeout, retry=reconnect_once)
