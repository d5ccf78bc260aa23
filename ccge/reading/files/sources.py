"""From whatever the user has (a folder, a zip, a workbook, bytes or DataFrames) to a flat list of sheets."""

import os
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

import pandas as pd

from ccge.common.aliases import FilePath
from ccge.common.errors import TableError
from ccge.reading.files.archives import gunzip, is_zip, open_zip, pieces
from ccge.reading.files.delimited import text_sheet
from ccge.reading.files.limits import Budget
from ccge.reading.files.sheet import Sheet, frame_sheet
from ccge.reading.files.workbooks import OLD_EXCEL, is_workbook, workbook_sheets
from ccge.tables.labels import fold

Source = FilePath | Sequence[FilePath] | Mapping[str, pd.DataFrame | bytes | Sheet]

_TEXT = (".csv", ".tsv", ".txt", ".tab", ".gz")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_TABLES = _TEXT + _WORKBOOKS
_OTHER_DOCUMENTS = (".pdf", ".doc", ".docx", ".md", ".png", ".jpg", ".json", ".html", ".ccge", ".7z", ".rar")


@dataclass(frozen=True)
class Entry:
    """A file, or a workbook's sheet called `title`, not yet read. `open` is None for what can't be a table."""

    path: str
    open: Callable[[], Sheet] | None
    title: str = ""

    @property
    def name(self) -> str:
        return f"{self.path} (sheet {self.title})" if self.title else self.path

    def sheet(self) -> Sheet:
        if self.open is None:
            raise TableError(f"{self.name} is not a table. Give a CSV file or an .xlsx workbook.")
        return self.open()


def gather(source: Source, budget: Budget) -> list[Entry]:
    """List everything in a source."""
    if isinstance(source, str | os.PathLike):
        return list(_from_path(Path(source).expanduser(), budget))
    if isinstance(source, Mapping):
        return [entry for name, content in source.items() for entry in _from_memory(str(name), content, budget)]
    if isinstance(source, Sequence) and all(isinstance(path, str | os.PathLike) for path in source):
        return [entry for path in source for entry in gather(path, budget)]
    raise TableError('Give a path, a list of paths, or a dict of DataFrames such as {"flows_2017": frame}.')


def files_in(source: Source, marks: Sequence[str], budget: Budget) -> dict[PurePosixPath, Callable[[], bytes]]:
    """A folder of folders, or a zip of one, by path. In a zip, paths start beside a file that `marks` names."""
    given = list(source.items()) if isinstance(source, Mapping) else source
    one = given[0] if isinstance(given, list | tuple) and len(given) == 1 else given
    if isinstance(one, str | os.PathLike) and os.path.isdir(folder := Path(one).expanduser()):
        inside = filter(os.path.isfile, (*folder.glob("*"), *folder.glob("*/*")))
        files = {PurePosixPath(file.relative_to(folder).as_posix()): partial(load, file, budget) for file in inside}
    else:
        sent = (folder.name, load(folder, budget)) if isinstance(one, str | os.PathLike) else one
        if not (isinstance(sent, tuple) and isinstance(sent[-1], bytes) and is_zip(sent[-1])):
            raise TableError("Give one folder, or one zip of it.")
        archive = open_zip(sent[0], sent[-1], budget)
        packed = {PurePosixPath(path): content for path, content in _members(sent[0], archive, budget).items()}
        root = min((path for path in packed if stem_of(path) in marks), default=PurePosixPath()).parent
        files = {path.relative_to(root): partial(x) for path, x in packed.items() if path.is_relative_to(root)}
    return {path: x for path, x in files.items() if path.suffix.lower() in _TABLES and not _is_litter(path.name)}


def stem_of(path: PurePosixPath | str) -> str:
    return fold(PurePosixPath(path).name).split(".")[0].strip()


def by_label(entries: Sequence[Entry]) -> dict[str, Entry]:
    """The tables, each by its title or its file's name; and as [FILE]TITLE where workbooks share a title."""
    counts = Counter(entry.title.strip() for entry in entries)
    books = {e: f"[{e.path}]" for e in entries if e.title and counts[e.title.strip()] > 1}
    return {books.get(e, "") + (e.title.strip() or e.path): e for e in entries if e.open}


def _from_memory(name: str, content: object, budget: Budget) -> Iterator[Entry]:
    if isinstance(content, Mapping):
        content = pd.Series(dict(content))
    if isinstance(content, pd.Series):
        content = content.to_frame("value")
    if isinstance(content, pd.DataFrame | Sheet):
        yield Entry(name, lambda: content if isinstance(content, Sheet) else frame_sheet(name, content))
    elif not isinstance(content, bytes | bytearray):
        raise TableError(f"{name} is given as {type(content).__name__}. Give a DataFrame, or the bytes of a file.")
    elif not _is_litter(name):
        budget.receive(name, len(content))
        yield from _from_bytes(name, bytes(content), budget)


def _from_path(path: Path, budget: Budget) -> Iterator[Entry]:
    try:
        if not path.is_dir():
            yield from _from_bytes(path.name, load(path, budget), budget)
            return
        children = sorted(child for child in path.iterdir() if not _is_litter(child.name))
        files = [child for child in children if child.is_file()]
        folders = [child for child in children if child.is_dir() and not child.is_symlink()]
    except OSError as error:
        raise _unreadable(path, error) from None
    if len(folders) == 1 and not any(file.suffix.lower() in _TABLES for file in files):
        yield from _from_path(folders[0], budget)
    for file in files:
        yield from _from_container(file.name, partial(load, file, budget), budget)


def load(path: Path, budget: Budget) -> bytes:
    try:
        size = path.stat().st_size
        budget.receive(path.name, size)
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise _unreadable(path, error) from None


def _unreadable(path: Path, error: OSError) -> TableError:
    if isinstance(error, FileNotFoundError):
        return TableError(f"There is no file or folder at {path}. Check the path.")
    return TableError(f"{path} can't be read: {error.strerror}. Check its permissions, and close it in other programs.")


def _from_container(name: str, content: Callable[[], bytes], budget: Budget) -> Iterator[Entry]:
    """A file in a folder or a zip. Its extension says whether it is worth opening."""
    suffix = PurePosixPath(name).suffix.lower()
    if suffix in _WORKBOOKS:
        yield from _from_bytes(name, content(), budget, nested=True)
    else:
        yield Entry(name, (lambda: _text(name, content(), budget)) if suffix in _TEXT else None)


def _from_bytes(name: str, data: bytes, budget: Budget, nested: bool = False) -> Iterator[Entry]:
    """A file that the user chose. Its content says what it is."""
    if PurePosixPath(name).suffix.lower() in _OTHER_DOCUMENTS:
        yield Entry(name, None)
        return
    archive = open_zip(name, data, budget) if is_zip(data) else None
    if data.startswith(OLD_EXCEL) or (archive and is_workbook(archive)):
        for title, rows in workbook_sheets(name, data, archive, budget).items():
            yield Entry(name, partial(Sheet, f"{name} (sheet {title})", rows), title)
    elif archive is None:
        yield Entry(name, partial(_text, name, data, budget))
    elif nested:
        yield Entry(name, None)
    else:
        for inner, content in _members(name, archive, budget).items():
            yield from _from_container(inner, content, budget)


def _members(name: str, archive: zipfile.ZipFile, budget: Budget) -> dict[str, Callable[[], bytes]]:
    """A zip's files by their paths, without its litter."""

    def unzip(inner: str, member: zipfile.ZipInfo) -> bytes:
        return b"".join(pieces(f"{inner} in {name}", archive, member, budget))

    paths = {member.filename.replace("\\", "/"): member for member in archive.infolist()}
    return {path: partial(unzip, path, paths[path]) for path in paths if path[-1:] != "/" and not _is_litter(path)}


def _text(name: str, data: bytes, budget: Budget) -> Sheet:
    data = gunzip(name, data, budget) if data.startswith(b"\x1f\x8b") else data
    budget.check_file(name, len(data))
    return text_sheet(name, data, budget.limits)


def _is_litter(name: str) -> bool:
    """What macOS, Windows and Excel leave beside a person's files."""
    parts = [part for part in PurePosixPath(name.lower()).parts if part != ".."]
    return any(part.startswith((".", "~$")) or part in ("__macosx", "thumbs.db", "desktop.ini") for part in parts)
