"""The store of users' tables and models: one folder an upload, shared by every worker and replica.

A folder is named by the hash of its token. It holds the files under numbers, their names in `names.json`, and `model`.
What is computed from an upload is kept in sub-folders and nowhere else, so that it goes when the upload does.

Writers take a lock, and readers need none: an upload exists from when `names.json` is written, last of its files, until
that file is back-dated to 1970. Its files are removed after that, as far as they can be. Windows can neither delete
nor rename what is being read, so whatever is left goes at a later sweep, and stands in no one's way.
"""

import errno
import hashlib
import json
import logging
import math
import os
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from callbacks.services.limits import MAX_UPLOAD_BYTES
from callbacks.services.settings import MEGABYTE, Settings
from callbacks.services.storage import private_folder, write_whole
from ccge.common.errors import CcgeError

log = logging.getLogger(__name__)

MAX_FILES = 200
BLOCK_BYTES = 4096
SWEEP_SECONDS = 600
LOCK_SECONDS = 20
LEFTOVER_SECONDS = 5
DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
UPLOADS, NAMES, MODEL = "uploads", "names.json", "model"

GONE = "This upload has expired or was deleted, or its link is incomplete. Upload the files again."


class UploadError(CcgeError):
    """An upload can't be stored or found."""


def folder_name(token: str) -> str:
    return hashlib.sha256(str(token).encode(errors="replace")).hexdigest()


def is_deleted(folder: Path) -> bool:
    """Whether a folder holds no upload, or only the remains of one."""
    return _sent_at(folder) <= 0


def _sent_at(folder: Path) -> float:
    try:
        return (folder / NAMES).stat().st_mtime
    except (FileNotFoundError, NotADirectoryError):
        return 0.0


class UploadStore:
    def __init__(self, settings: Settings) -> None:
        self.enabled = settings.uploads
        self._root = settings.data_dir / UPLOADS
        self._days = settings.upload_days
        self._store_mb = settings.upload_store_mb
        self._next_sweep = 0.0

    @property
    def policy(self) -> str:
        """How long uploads are kept and how large they can be, in a sentence."""
        if not self.enabled:
            return "Uploads are turned off on this server."
        days = "1 day" if self._days == 1 else f"{self._days:g} days"
        return (
            f"An upload of up to {MAX_UPLOAD_BYTES // MEGABYTE} MB is kept for {days}, or until you delete it, "
            f"in a store that holds {self._store_mb:,g} MB in all."
        )

    def create(self, files: Mapping[str, bytes]) -> str:
        """Store files, and return the token that alone gives access to them."""
        self._require_enabled()
        if sum(map(len, files.values())) > MAX_UPLOAD_BYTES:
            raise UploadError(f"The files come to more than {MAX_UPLOAD_BYTES // MEGABYTE} MB. Send them as a zip.")
        if len(files) > MAX_FILES:
            raise UploadError(f"An upload can have at most {MAX_FILES} files. Send only the tables that you need.")
        contents = {str(number): data for number, data in enumerate(files.values())}
        contents[NAMES] = json.dumps(list(files)).encode()
        token = secrets.token_hex(16)
        with self._writing():
            self._require_room(_on_disk(map(len, contents.values())))
            folder = private_folder(self._folder(token))
            try:
                for name, data in contents.items():
                    write_whole(folder / name, data)
            except OSError:
                self._discard(folder)
                raise
        return token

    def files(self, token: str) -> dict[str, bytes]:
        """The files of an upload, by the names that the user gave them."""
        folder = self._live_folder(token)
        try:
            names = json.loads((folder / NAMES).read_bytes())
            return {name: (folder / str(number)).read_bytes() for number, name in enumerate(names)}
        except (OSError, ValueError):
            raise UploadError(GONE) from None

    def save_model(self, token: str, data: bytes) -> None:
        """Keep a model file with an upload, in place of any earlier one."""
        self._live_folder(token)
        with self._writing():
            path = self._live_folder(token) / MODEL
            replaced = _on_disk([path.stat().st_size]) if path.exists() else 0
            self._require_room(_on_disk([len(data)]) - replaced)
            write_whole(path, data)

    def has_model(self, token: str) -> bool:
        """Whether an upload has been estimated. Like the other methods, it raises UploadError if the upload is gone."""
        return self.model_path(token).is_file()

    def model_path(self, token: str) -> Path:
        """Where a live upload's model file is, once it has one."""
        return self._live_folder(token) / MODEL

    def delete(self, token: str) -> None:
        self._live_folder(token)
        with self._writing():
            self._discard(self._live_folder(token))

    def sweep(self) -> None:
        """Remove expired uploads from the disk. Cheap enough to call at every request."""
        if time.monotonic() < self._next_sweep:
            return
        self._next_sweep = time.monotonic() + SWEEP_SECONDS
        with suppress(OSError), self._lock(timeout=0):
            self._remove_dead()

    def _require_enabled(self) -> None:
        if not self.enabled:
            raise UploadError(self.policy)

    def _require_room(self, needed: int) -> None:
        used = _on_disk(path.stat().st_size for path in self._root.glob("*/*") if os.path.isfile(path))
        if used + needed > self._store_mb * MEGABYTE:
            raise UploadError(
                f"The server's store of uploads ({self._store_mb:,g} MB) has no room for this. "
                "Delete an upload that you no longer need, or try again when older ones have expired."
            )

    def _folder(self, token: str) -> Path:
        return self._root / folder_name(token)

    def _live_folder(self, token: str) -> Path:
        self._require_enabled()
        folder = self._folder(token)
        try:
            if not self._is_dead(folder):
                return folder
        except OSError as error:
            log.error("Uploads can't be read: %r", error)
            raise UploadError("The server can't read its uploads just now. Try again later.") from None
        raise UploadError(GONE)

    def _is_dead(self, folder: Path) -> bool:
        sent = _sent_at(folder)
        return sent <= 0 or time.time() - sent > self._days * 24 * 3600

    def _lock(self, timeout: float) -> FileLock:
        return FileLock(private_folder(self._root) / "lock", timeout=timeout)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            with self._lock(LOCK_SECONDS):
                self._remove_dead()
                yield
        except OSError as error:
            log.error("Uploads can't be written: %r", error)
            reason = "its disk may be full" if error.errno in DISK_FULL else "its log says why"
            raise UploadError(f"The server can't change its uploads; {reason}. Try again later.") from None

    def _remove_dead(self) -> None:
        """Remove expired uploads, and whatever a writer that was killed left half done. Nothing else is touched."""
        for name in ("draft", "discarded"):  # Where released versions did their work.
            shutil.rmtree(self._root / name, ignore_errors=True)
        for folder in self._root.glob("[0-9a-f]" * 64):
            with suppress(OSError):
                if self._is_dead(folder):
                    self._discard(folder)
                for draft in folder.glob("." + "[0-9a-f]" * 16):
                    draft.unlink()

    def _discard(self, folder: Path) -> None:
        if not is_deleted(folder):
            os.utime(folder / NAMES, (0, 0))
        shutil.rmtree(folder, ignore_errors=True)
        if folder.is_dir():
            self._next_sweep = min(self._next_sweep, time.monotonic() + LEFTOVER_SECONDS)


def _on_disk(sizes: Iterable[int]) -> int:
    """The space that files of these sizes take. Even an empty one counts, so their number is bounded too."""
    return sum(max(1, math.ceil(size / BLOCK_BYTES)) * BLOCK_BYTES for size in sizes)
