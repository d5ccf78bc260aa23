"""The economies that a server offers: the bundled ones, a folder of model files, and uploads."""

import logging
import threading
from functools import lru_cache
from pathlib import Path

import ccge
from callbacks.services.uploads import UploadError, UploadStore
from ccge.common.errors import CcgeError, ScenarioError
from ccge.parameters import bundled
from ccge.world import either_from_bytes, load_either

log = logging.getLogger(__name__)

UPLOAD_PREFIX = "upload-"
MAX_UPLOAD_SECTORS = 1000
MODELS_IN_MEMORY = 8
BUNDLED = {*bundled.TITLES, bundled.WORLD}

Stamp = tuple[int, int, int]
"""Changes whenever a file does, so that no worker goes on serving a model that was replaced."""


class ModelLibrary:
    def __init__(self, folder: Path | None, uploads: UploadStore) -> None:
        self._folder = folder
        self._uploads = uploads
        self._model = lru_cache(MODELS_IN_MEMORY)(_load)
        self._title = lru_cache(4096)(_title)
        self._bundled_lock = threading.Lock()

    def listed(self) -> dict[str, str]:
        """Titles by name: the folder's readable model files. Never an upload."""
        titles = {}
        for name, path in self._files().items():
            stamp = _stamp(path)
            if stamp and (title := self._title(path, stamp)) is not None:
                titles[name] = title or name
        return titles

    def get(self, name: str) -> ccge.Model | ccge.World:
        """The model that a link names. The name is only ever looked up, never used as a path."""
        if name in BUNDLED:
            with self._bundled_lock:  # A room full of first visits loads it once.
                return self._model(name)
        if name.startswith(UPLOAD_PREFIX):
            return self._uploaded(name.removeprefix(UPLOAD_PREFIX))
        if (path := self._files().get(name)) and (stamp := _stamp(path)):
            return self._model(path, stamp)
        others = "".join(f", or {each}" for each in self.listed())
        raise ScenarioError(f"There is no economy called {name[:80]!r}. Choose {bundled.NAMES}{others}.")

    def _uploaded(self, token: str) -> ccge.Model | ccge.World:
        try:
            path = self._uploads.model_path(token)
            if stamp := _stamp(path):
                return self._model(path, stamp, uploaded=True)
        except UploadError as error:
            raise ScenarioError(str(error)) from None
        raise ScenarioError("This upload hasn't been estimated yet. Estimate it on the upload page.")

    def _files(self) -> dict[str, Path]:
        paths = sorted(self._folder.glob("*.ccge")) if self._folder else []
        return {
            path.stem: path
            for path in paths
            if path.stem not in BUNDLED and not path.stem.startswith((UPLOAD_PREFIX, "."))
        }


def _stamp(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


def _load(source: str | Path, stamp: Stamp | None = None, uploaded: bool = False) -> ccge.Model | ccge.World:
    if isinstance(source, str):
        return load_either(source)
    try:
        data = source.read_bytes()
    except OSError:
        raise ScenarioError("This economy's model file can't be read. Choose another economy.") from None
    if uploaded:
        return either_from_bytes(data, "The uploaded model", max_sectors=MAX_UPLOAD_SECTORS)
    return either_from_bytes(data, source.name)


def _title(path: Path, stamp: Stamp) -> str | None:
    try:
        return _load(path).about.title
    except CcgeError as error:
        log.warning("%s is not offered: %s", path, error)
        return None
