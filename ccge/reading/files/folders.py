"""A folder of folders, or a zip of one, as files that keep their paths."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path, PurePosixPath

from ccge.common.errors import TableError
from ccge.reading.files.archives import is_zip, open_zip, pieces
from ccge.reading.files.limits import Budget
from ccge.reading.files.sources import Source
from ccge.tables.labels import fold

_TABLES = (".csv", ".tsv", ".txt", ".gz", ".xlsx", ".xls")
_Loader = Callable[[], bytes]


def files_in(source: Source, marks: Sequence[str], budget: Budget) -> dict[PurePosixPath, _Loader]:
    """The tables, each to be loaded once. In a zip, paths start from the folder with a file that `marks` names."""
    given = list(source.items()) if isinstance(source, Mapping) else source
    one = given[0] if isinstance(given, list | tuple) and len(given) == 1 else given
    if isinstance(one, str | os.PathLike) and os.path.isdir(folder := Path(one).expanduser()):
        inside = [file for file in (*folder.glob("*"), *folder.glob("*/*")) if os.path.isfile(file)]
        root, loaders = PurePosixPath(folder.as_posix()), {f.as_posix(): partial(load, f, budget) for f in inside}
    else:
        sent = (folder.name, load(folder, budget)) if isinstance(one, str | os.PathLike) else one
        if not (isinstance(sent, tuple) and isinstance(sent[-1], bytes) and is_zip(sent[-1])):
            raise TableError("Give one folder, or one zip of it.")
        archive = open_zip(sent[0], sent[-1], budget)
        members = {member.filename.replace("\\", "/"): member for member in archive.infolist()}
        loaders = {name: partial(b"".join, pieces(name, archive, member, budget)) for name, member in members.items()}
        root = min((PurePosixPath(n) for n in members if stem_of(n) in marks), default=PurePosixPath()).parent
    return _tables_under(root, loaders)


def _tables_under(root: PurePosixPath, loaders: Mapping[str, _Loader]) -> dict[PurePosixPath, _Loader]:
    paths = {path.relative_to(root): loaders[n] for n in loaders if (path := PurePosixPath(n)).is_relative_to(root)}
    return {p: each for p, each in paths.items() if p.suffix.lower() in _TABLES and not p.name.startswith((".", "~$"))}


def load(path: Path, budget: Budget) -> bytes:
    try:
        budget.receive(path.name, path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise TableError(f"{path} can't be read: {error.strerror}. Check the path and its permissions.") from None


def stem_of(path: PurePosixPath | str) -> str:
    return fold(PurePosixPath(path).name).split(".")[0].strip()
