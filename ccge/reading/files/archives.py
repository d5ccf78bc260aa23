"""Zip and gzip files, read in memory and in pieces. Nothing is written to disk, so a path is only a name."""

import copy
import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator

from ccge.common.errors import TableError
from ccge.reading.files.limits import MAX_FILES, Budget

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(name: str, data: bytes, budget: Budget) -> zipfile.ZipFile:
    """Open a zip, or a workbook as one, and charge the sizes that it declares."""
    if data.count(b"PK\x01\x02") > MAX_FILES:
        raise TableError(f"{name} holds more than {MAX_FILES:,} files. Zip only the tables.")
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _DAMAGE:
        raise damaged(name) from None
    budget.unpack(name, sum(member.file_size for member in archive.infolist()))
    return archive


def pieces(name: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo, budget: Budget) -> Iterator[bytes]:
    """A member's bytes, a megabyte at a time. One that is longer than it declares is refused."""
    budget.check_file(name, member.file_size)
    if member.flag_bits & 1:
        raise TableError(f"{name} is protected by a password. Save it without one.")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise TableError(f"{name} is compressed by an unusual method. Zip it again with the standard one (deflate).")
    # zipfile stops quietly at the declared size, and the workbook library doesn't: look past it.
    longer, size = copy.copy(member), 0
    longer.file_size += 1
    try:
        with archive.open(longer) as stream:
            while piece := stream.read(1 << 20):
                size += len(piece)
                if size > member.file_size:
                    raise damaged(name)
                yield piece
    except _DAMAGE:
        raise damaged(name) from None


def gunzip(name: str, data: bytes, budget: Budget) -> bytes:
    """A gzip file declares no size that can be trusted, so it is charged as it unpacks."""
    found: list[bytes] = []
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            while piece := stream.read(1 << 20):
                budget.unpack(name, len(piece))
                budget.check_file(name, (len(found) << 20) + len(piece))
                found.append(piece)
    except _DAMAGE:
        raise damaged(name) from None
    return b"".join(found)


def damaged(name: str) -> TableError:
    return TableError(f"{name} is damaged or cut short. Save or download it again.")
