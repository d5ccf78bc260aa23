"""What a model file holds of one economy: `description.json` and its arrays. `archive` is the container.

Each version only adds to the one before, and a model that was opened from an older file is written as that version.
"""

from pathlib import Path
from typing import Any

import numpy as np

from ccge.common.errors import ModelFileError
from ccge.common.text import excerpt
from ccge.parameters import archive, worldfile
from ccge.parameters.bundled import OECD, TITLES, WORLD, path_of
from ccge.parameters.cascade import Cascade
from ccge.parameters.estimated import Accounts, Description, Parameters, Past
from ccge.parameters.technology import TECHNOLOGIES
from ccge.parameters.world import WorldParameters
from ccge.tables.data import KINDS

MOST_SECTORS = 5_000
_DESCRIPTION = "description.json"


def load(model: str | Path) -> tuple[Parameters, str | None]:
    """The parameters of a bundled economy by name, or of a model file by path; and the hash, if one is stored."""
    return _one_economy(*load_either(model), str(model))


def load_either(model: str | Path) -> tuple[Parameters | WorldParameters, str | None]:
    """The same, where it may be a world."""
    name = model if isinstance(model, str) else ""
    if name == WORLD:
        return worldfile.bundled_world()
    if name in OECD:
        return worldfile.bundled_world()[0].alone(name.removeprefix("oecd-").upper()), None
    path = path_of(name) if name in TITLES else Path(model)
    return either_from_bytes(archive.read(path), path.name)


def save(parameters: Parameters, path: str | Path) -> None:
    archive.write(to_bytes(parameters), path)


def members(parameters: Parameters) -> archive.Content:
    """The file's members, less the manifest."""
    return {_DESCRIPTION: parameters.description.model_dump_json().encode()} | archive.array_members(arrays(parameters))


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


def to_bytes(parameters: Parameters) -> bytes:
    return archive.packed(members(parameters), _version(parameters))


def from_bytes(data: bytes, name: str, max_sectors: int = MOST_SECTORS) -> tuple[Parameters, str | None]:
    """The parameters and hash in a model file's bytes, trusting nothing in them. `name` is for messages."""
    return _one_economy(*either_from_bytes(data, name, max_sectors), name)


def either_from_bytes(
    data: bytes, name: str, max_sectors: int = MOST_SECTORS
) -> tuple[Parameters | WorldParameters, str]:
    """The same, where it may be a world."""
    with archive.unpacked(data, name, max_sectors) as (content, digest):
        if worldfile.DESCRIPTION in content:
            return worldfile.assemble(content), digest
        description = Description.model_validate_json(content.pop(_DESCRIPTION))
        if len(description.codes) > max_sectors:
            raise archive.too_large(name, max_sectors)
        return _assemble(description, content), digest


def _one_economy(found: Parameters | WorldParameters, digest: str | None, name: str) -> tuple[Parameters, str | None]:
    if isinstance(found, WorldParameters):
        raise ModelFileError(f"'{excerpt(name, 200)}' is a world, and this takes one economy, such as oecd-deu.")
    return found, digest


def _assemble(description: Description, content: dict[str, bytes]) -> Parameters:
    parts: dict[str, dict[str, Any]] = {"cascade": {}, "base": {}, "past": {}, "gamma": {}, "shares": {}}
    for path, data in content.items():
        folder, name = path.removesuffix(".npy").split("/")
        parts[folder][name] = archive.array_of(data, "<u4" if name in ("inputs", "starts", "buyers") else "<f8")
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


def _consistent(parameters: Parameters) -> bool:
    return _sectors_agree(parameters) and _technologies_agree(parameters) and _amounts_make_sense(parameters)


def _sectors_agree(parameters: Parameters) -> bool:
    n, text = parameters.cascade.sectors, parameters.description
    totals = [each for each in vars(parameters.base).values() if each is not None]
    return (
        {len(each) for each in (set(text.codes), text.codes, text.names, text.groups, *totals)} == {n}
        and len(text.kinds) in (0, n)
        and set(text.kinds) <= {"", *KINDS}
        and set(text.elasticities) <= set(text.codes)
        and set(text.repair.most_changed) <= set(text.codes)
        and all(len(set(names)) == len(names) for names in (text.partners, text.household_groups, text.regions))
    )


def _technologies_agree(parameters: Parameters) -> bool:
    n, entries = parameters.cascade.sectors, len(parameters.cascade.shares)
    text, past = parameters.description, parameters.past
    return (
        (past is None) == (len(text.periods) == 1)
        and (past is None or [len(each) for each in vars(past).values()] == [n + 2, entries, n, n, 2])
        and (past is None or {"restoring", "regularized"} <= set(parameters.gammas))
        and all(name in TECHNOLOGIES and len(gamma) == entries for name, gamma in parameters.gammas.items())
        and (text.least_squares is not None) == ("least-squares" in parameters.gammas)
        and (text.least_squares is None or tuple(text.least_squares.sectors) == text.codes)
        and not any(gamma[~parameters.cascade.is_nest].any() for gamma in parameters.gammas.values())
    )


def _amounts_make_sense(parameters: Parameters) -> bool:
    base = parameters.base
    return bool(
        (base.exports is None or ((base.exports >= 0) & (base.exports <= base.output)).all())
        and (base.jobs is None or base.jobs.min() >= 0)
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
