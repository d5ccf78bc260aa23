"""The container of a model file: a zip of `manifest.json`, one other JSON file and one `.npy` an array.

The manifest gives the format version and the SHA-256 of the other members. The file holds no pickle.
"""

import hashlib
import io
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from ccge.common.errors import ModelFileError
from ccge.common.text import excerpt
from ccge.parameters.bundled import NAMES

FORMAT, FORMAT_VERSION = "ccge-model", 3
MOST_TEXT = 20_000_000
_MANIFEST = "manifest.json"
_MOST_BYTES_A_CELL = 64
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, KeyError, TypeError, ValueError, RuntimeError)

Content = dict[str, bytes]


def read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except (OSError, ValueError) as error:
        cause = "It is a folder; to make a model of tables, use `ccge estimate`" if os.path.isdir(path) else None
        cause = cause or getattr(error, "strerror", None) or "That is not a path"
        raise ModelFileError(
            f"Can't open the model '{excerpt(path, 200)}'. {cause}. Give a model file, or {NAMES}."
        ) from None


def write(data: bytes, path: str | Path) -> None:
    """Write beside the target and then rename, so that a failure leaves any old file as it was."""
    target = Path(path)
    try:
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".ccge-") as folder:
            draft = Path(folder, "model")
            draft.write_bytes(data)
            draft.replace(target)
    except OSError as error:
        raise ModelFileError(f"Can't write the model file '{path}': {error.strerror}.") from None


def array_members(arrays: Mapping[str, np.ndarray]) -> Content:
    content = {}
    for name, array in arrays.items():
        buffer = io.BytesIO()
        np.lib.format.write_array(buffer, array, version=(1, 0), allow_pickle=False)
        content[name] = buffer.getvalue()
    return content


def array_of(data: bytes, dtype: str = "<f8") -> np.ndarray:
    """Raises ValueError for anything but finite numbers of this type, in one dimension."""
    stream = io.BytesIO(data)
    np.lib.format.read_magic(stream)
    shape, _, stored = np.lib.format.read_array_header_1_0(stream)
    array = np.frombuffer(data, dtype, offset=stream.tell()).copy()
    if stored != dtype or shape != array.shape or not np.isfinite(array).all():
        raise ValueError("not the array expected")
    return array


def content_hash(content: Content) -> str:
    """The hash of the members' names, sizes and bytes."""
    digest = hashlib.sha256()
    for name in sorted(content):
        digest.update(f"{name}:{len(content[name])}:".encode())
        digest.update(content[name])
    return digest.hexdigest()


def packed(content: Content, version: int) -> bytes:
    """The same content always gives the same members, with no time stamps."""
    manifest = {"format": FORMAT, "version": version, "hash": content_hash(content)}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in {_MANIFEST: json.dumps(manifest).encode(), **content}.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return buffer.getvalue()


@contextmanager
def unpacked(data: bytes, name: str, max_sectors: int) -> Iterator[tuple[Content, str]]:
    """The members and their hash, trusting nothing in the bytes. A ValueError within is reported as damage."""
    subject = f"The model file '{excerpt(name, 200)}'"
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            sizes = {member.filename: member.file_size for member in archive.infolist()}
            if _MANIFEST not in sizes and any(each.lower().endswith((".csv", "workbook.xml")) for each in sizes):
                raise ModelFileError(
                    f"{subject} holds tables, so it is not a ccge model file. To make one of them, use `ccge estimate`."
                )
            if sum(sizes.values()) > MOST_TEXT + _MOST_BYTES_A_CELL * max_sectors**2:
                raise too_large(name, max_sectors)
            manifest = json.loads(_member(archive, _MANIFEST, 10_000))
            if manifest["format"] != FORMAT:
                raise ValueError("another format")
            if manifest["version"] > FORMAT_VERSION:
                raise ModelFileError(
                    f"{subject} has format version {manifest['version']}, and this ccge reads up to {FORMAT_VERSION}. "
                    "Upgrade ccge to open it."
                )
            content = {each: _member(archive, each, size) for each, size in sizes.items() if each != _MANIFEST}
        if content_hash(content) != manifest["hash"]:
            raise ModelFileError(
                f"{subject} is damaged or was edited: its content is not what was saved. Download or estimate it again."
            )
        if any(len(text) > MOST_TEXT for each, text in content.items() if each.endswith(".json")):
            raise ValueError("the description is too long")
        yield content, manifest["hash"]
    except _DAMAGE:
        raise ModelFileError(
            f"{subject} is damaged, or is not a ccge model file. Download or estimate it again."
        ) from None


def too_large(name: str, max_sectors: int) -> ModelFileError:
    return ModelFileError(f"The model file '{excerpt(name, 200)}' is larger than the limit of {max_sectors:,} sectors.")


def _member(archive: zipfile.ZipFile, name: str, most: int) -> bytes:
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("other compressions can't be unpacked within a bound")
    with archive.open(name) as member:
        return member.read(most)
