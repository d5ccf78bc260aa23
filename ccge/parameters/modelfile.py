"""The model file: a zip of `manifest.json`, `description.json` and one `.npy` an array. It holds no pickle.

The manifest gives the format version and the SHA-256 of the other members. Each version only adds to the one before,
and a model that was opened from an older file is written as that version again.
"""

import hashlib
import io
import json
import os
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from ccge.common.errors import ModelFileError
from ccge.common.text import excerpt
from ccge.parameters.bundled import NAMES, TITLES, path_of
from ccge.parameters.cascade import Cascade
from ccge.parameters.estimated import Accounts, Description, Parameters, Past
from ccge.parameters.technology import TECHNOLOGIES
from ccge.tables.data import KINDS

FORMAT, FORMAT_VERSION = "ccge-model", 3
MOST_SECTORS = 5_000
_MANIFEST, _DESCRIPTION = "manifest.json", "description.json"
_MOST_TEXT = 20_000_000
_MOST_BYTES_A_CELL = 64
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, KeyError, TypeError, ValueError, RuntimeError)


def load(model: str | Path) -> tuple[Parameters, str]:
    """The parameters and hash of a bundled economy by name, or of a model file by path."""
    path = path_of(model) if isinstance(model, str) and model in TITLES else Path(model)
    try:
        data = path.read_bytes()
    except (OSError, ValueError) as error:
        cause = "It is a folder; to make a model of tables, use `ccge estimate`" if os.path.isdir(path) else None
        cause = cause or getattr(error, "strerror", None) or "That is not a path"
        raise ModelFileError(
            f"Can't open the model '{excerpt(model, 200)}'. {cause}. Give a model file, or {NAMES}."
        ) from None
    return from_bytes(data, path.name)


def save(parameters: Parameters, path: str | Path) -> None:
    """Write beside the target and then rename, so that a failure leaves any old file as it was."""
    target = Path(path)
    try:
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".ccge-") as folder:
            draft = Path(folder, "model")
            draft.write_bytes(to_bytes(parameters))
            draft.replace(target)
    except OSError as error:
        raise ModelFileError(f"Can't write the model file '{path}': {error.strerror}.") from None


def members(parameters: Parameters) -> dict[str, bytes]:
    """The file's members, less the manifest."""
    content = {_DESCRIPTION: parameters.description.model_dump_json().encode()}
    for name, array in arrays(parameters).items():
        buffer = io.BytesIO()
        np.lib.format.write_array(buffer, array, version=(1, 0), allow_pickle=False)
        content[name] = buffer.getvalue()
    return content


def arrays(parameters: Parameters) -> dict[str, np.ndarray]:
    """Each array, by its name in the file."""
    parts = {
        "cascade": {name: getattr(parameters.cascade, name) for name in ("inputs", "starts", "buyers", "shares")},
        "base": {name: each for name, each in vars(parameters.base).items() if each is not None},
        "past": vars(parameters.past) if parameters.past else {},
        "gamma": dict(parameters.gammas),
        "shares": {name: each.ravel() for name, each in _shares(parameters).items() if len(each)},
    }
    return {f"{folder}/{name}.npy": array for folder, part in parts.items() for name, array in part.items()}


def _shares(parameters: Parameters) -> dict[str, np.ndarray]:
    return {
        "partners": parameters.partner_shares,
        "households": parameters.household_spending,
        "regions": parameters.region_shares,
    }


def _version(parameters: Parameters) -> int:
    text = parameters.description
    if parameters.base.exports is not None:
        return 3
    added = text.partners or text.household_groups or text.doubts or text.supersedes
    tested = text.evidence and any(split.prices_explained for split in text.evidence.splits)
    return 2 if added or tested or not parameters.produced.all() else 1


def content_hash(content: dict[str, bytes]) -> str:
    """The hash of the members' names, sizes and bytes."""
    digest = hashlib.sha256()
    for name in sorted(content):
        digest.update(f"{name}:{len(content[name])}:".encode())
        digest.update(content[name])
    return digest.hexdigest()


def to_bytes(parameters: Parameters) -> bytes:
    """The model file. The same model always gives the same members, with no time stamps."""
    content = members(parameters)
    manifest = {"format": FORMAT, "version": _version(parameters), "hash": content_hash(content)}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in {_MANIFEST: json.dumps(manifest).encode(), **content}.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return buffer.getvalue()


def from_bytes(data: bytes, name: str, max_sectors: int = MOST_SECTORS) -> tuple[Parameters, str]:
    """The parameters and hash in a model file's bytes, trusting nothing in them. `name` is for messages."""
    subject = f"The model file '{excerpt(name, 200)}'"
    too_large = ModelFileError(f"{subject} is larger than the limit of {max_sectors:,} sectors.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            sizes = {member.filename: member.file_size for member in archive.infolist()}
            if _MANIFEST not in sizes and any(each.lower().endswith((".csv", "workbook.xml")) for each in sizes):
                raise ModelFileError(
                    f"{subject} holds tables, so it is not a ccge model file. To make one of them, use `ccge estimate`."
                )
            if sum(sizes.values()) > _MOST_TEXT + _MOST_BYTES_A_CELL * max_sectors**2:
                raise too_large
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
        if len(content[_DESCRIPTION]) > _MOST_TEXT:
            raise ValueError("the description is too long")
        description = Description.model_validate_json(content.pop(_DESCRIPTION))
        if len(description.codes) > max_sectors:
            raise too_large
        parameters = _assemble(description, content)
    except _DAMAGE:
        raise ModelFileError(
            f"{subject} is damaged, or is not a ccge model file. Download or estimate it again."
        ) from None
    return parameters, manifest["hash"]


def _member(archive: zipfile.ZipFile, name: str, most: int) -> bytes:
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("other compressions can't be unpacked within a bound")
    with archive.open(name) as member:
        return member.read(most)


def _assemble(description: Description, content: dict[str, bytes]) -> Parameters:
    parts: dict[str, dict[str, Any]] = {"cascade": {}, "base": {}, "past": {}, "gamma": {}, "shares": {}}
    for path, data in content.items():
        folder, name = path.removesuffix(".npy").split("/")
        parts[folder][name] = _array(data, "<u4" if name in ("inputs", "starts", "buyers") else "<f8")
    shares = [
        parts["shares"].pop(name, np.zeros(0)).reshape(len(rows), len(description.codes))
        for name, rows in (
            ("partners", description.partners),
            ("households", description.household_groups),
            ("regions", description.regions),
        )
    ]
    past = Past(**parts["past"]) if parts["past"] else None
    parameters = Parameters(
        description, Cascade(**parts["cascade"]), Accounts(**parts["base"]), past, parts["gamma"], *shares
    )
    if parts["shares"] or not _consistent(parameters):
        raise ValueError("the parts don't fit together")
    return parameters


def _array(data: bytes, dtype: str) -> np.ndarray:
    stream = io.BytesIO(data)
    np.lib.format.read_magic(stream)
    shape, _, stored = np.lib.format.read_array_header_1_0(stream)
    array = np.frombuffer(data, dtype, offset=stream.tell()).copy()
    if stored != dtype or shape != array.shape or not np.isfinite(array).all():
        raise ValueError("not the array expected")
    return array


def _consistent(parameters: Parameters) -> bool:
    n, entries, text, past = (
        parameters.cascade.sectors,
        len(parameters.cascade.shares),
        parameters.description,
        parameters.past,
    )
    base, totals = parameters.base, [each for each in vars(parameters.base).values() if each is not None]
    return bool(
        {len(each) for each in (set(text.codes), text.codes, text.names, text.groups, *totals)} == {n}
        and len(text.kinds) in (0, n)
        and set(text.kinds) <= {"", *KINDS}
        and set(text.elasticities) <= set(text.codes)
        and (base.exports is None or ((base.exports >= 0) & (base.exports <= base.output)).all())
        and (base.jobs is None or base.jobs.min() >= 0)
        and set(text.repair.most_changed) <= set(text.codes)
        and (past is None) == (len(text.periods) == 1)
        and (past is None or [len(each) for each in vars(past).values()] == [n + 2, entries, n, n, 2])
        and (past is None or {"restoring", "regularized"} <= set(parameters.gammas))
        and all(name in TECHNOLOGIES and len(gamma) == entries for name, gamma in parameters.gammas.items())
        and (text.least_squares is not None) == ("least-squares" in parameters.gammas)
        and (text.least_squares is None or tuple(text.least_squares.sectors) == text.codes)
        and not any(gamma[~parameters.cascade.is_nest].any() for gamma in parameters.gammas.values())
        and all(len(set(names)) == len(names) for names in (text.partners, text.household_groups, text.regions))
        and all((each >= 0).all() for each in _shares(parameters).values())
        and all(
            np.isin(_shares(parameters)[name].sum(axis=0).round(9), (0, 1)).all() for name in ("partners", "regions")
        )
        and (parameters.household_spending.sum(axis=1) > 0).all()
        and parameters.base.output.min() >= 0
        and parameters.produced.any()
        and (base.exports is not None or (parameters.produced | (base.imports > 0)).all())
        and parameters.base.consumption.min() >= 0
        and parameters.base.consumption.sum() > 0
    )
