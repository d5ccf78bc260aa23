"""Short-lived notes that all workers and replicas see: in diskcache on one machine, in Redis on several."""

import json
import shutil
import sqlite3
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import Any

import diskcache

from callbacks.services.settings import Settings
from callbacks.services.storage import connect_redis, private_folder

TIMEOUT_SECONDS = 2


class BoardError(Exception):
    """The board can't be reached or written."""


class Board(ABC):
    """JSON values by name, each with a lifetime. Every method can raise BoardError."""

    @abstractmethod
    def get(self, name: str) -> Any:
        """A note, or None."""

    @abstractmethod
    def set(self, name: str, value: Any, seconds: float) -> None:
        """Write a note."""

    @abstractmethod
    def delete(self, name: str) -> None:
        """Remove a note, if it is there."""

    @abstractmethod
    def hold(self, name: str, holder: str, seconds: float) -> bool:
        """Take or renew a lease, unless someone else holds it."""

    @abstractmethod
    def release(self, name: str, holder: str) -> None:
        """Give up a lease, unless someone else has taken it since."""


def open_board(settings: Settings) -> Board:
    return RedisBoard(settings.redis_url) if settings.redis_url else DiskBoard(settings.data_dir / "jobs")


class DiskBoard(Board):
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lock = threading.Lock()
        self._notes: diskcache.Cache | None = None
        self._inode = 0

    def get(self, name: str) -> Any:
        return json.loads(self._use(lambda notes: notes.get(name, "null")))

    def set(self, name: str, value: Any, seconds: float) -> None:
        self._use(lambda notes: notes.set(name, json.dumps(value), seconds))

    def delete(self, name: str) -> None:
        self._use(lambda notes: notes.delete(name))

    def hold(self, name: str, holder: str, seconds: float) -> bool:
        mine = json.dumps(holder)

        def take(notes: diskcache.Cache) -> bool:
            with notes.transact():
                return notes.get(name, mine) == mine and notes.set(name, mine, seconds)

        return self._use(take)

    def release(self, name: str, holder: str) -> None:
        def give_up(notes: diskcache.Cache) -> None:
            with notes.transact():
                if notes.get(name) == json.dumps(holder):
                    notes.delete(name)

        self._use(give_up)

    def _use(self, action: Callable[[diskcache.Cache], Any]) -> Any:
        try:
            return action(self._open())
        except (OSError, sqlite3.Error, diskcache.Timeout) as error:
            if type(error) is sqlite3.DatabaseError:  # Damaged, as opposed to full or busy: the next call starts anew.
                shutil.rmtree(self._folder, ignore_errors=True)
                self._notes = None
            raise BoardError(repr(error)) from error

    def _open(self) -> diskcache.Cache:
        """Opened at first use, as SQLite must not cross a fork, and again if the folder was removed."""
        database = self._folder / diskcache.core.DBNAME
        with self._lock:
            if self._notes is None or not database.exists() or database.stat().st_ino != self._inode:
                self._notes = diskcache.Cache(private_folder(self._folder), timeout=TIMEOUT_SECONDS)
                self._inode = database.stat().st_ino
            return self._notes


class RedisBoard(Board):
    PREFIX = "ccge:jobs:"
    HOLD = """
        if (redis.call('GET', KEYS[1]) or ARGV[1]) ~= ARGV[1] then return 0 end
        redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
        return 1
    """
    RELEASE = "if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end"

    def __init__(self, url: str) -> None:
        self._client = connect_redis(url, TIMEOUT_SECONDS)

    def get(self, name: str) -> Any:
        return json.loads(self._send("GET", self.PREFIX + name) or "null")

    def set(self, name: str, value: Any, seconds: float) -> None:
        self._send("SET", self.PREFIX + name, json.dumps(value), "PX", round(seconds * 1000))

    def delete(self, name: str) -> None:
        self._send("DEL", self.PREFIX + name)

    def hold(self, name: str, holder: str, seconds: float) -> bool:
        return bool(self._send("EVAL", self.HOLD, 1, self.PREFIX + name, json.dumps(holder), round(seconds * 1000)))

    def release(self, name: str, holder: str) -> None:
        self._send("EVAL", self.RELEASE, 1, self.PREFIX + name, json.dumps(holder))

    def _send(self, *command: Any) -> Any:
        from redis import RedisError

        try:
            return self._client.execute_command(*command)
        except RedisError as error:
            raise BoardError(repr(error)) from error
