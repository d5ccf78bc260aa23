"""Saving tables as a folder of clean CSV files."""

import os
import shutil
import uuid
from collections.abc import Collection
from pathlib import Path

import pandas as pd

from ccge.common.aliases import FilePath
from ccge.common.errors import TableError
from ccge.common.text import exact
from ccge.tables.data import Tables
from ccge.tables.file_names import kind_named, optional_kind
from ccge.tables.labels import inert, listing


def write_tables(tables: Tables, folder: FilePath, *, keep: Collection[FilePath] = ()) -> None:
    """Write a folder that `read_tables` reads back: all of it or, after an error, none.

    A folder that exists keeps its other files. Earlier tables in it are replaced only if they have the same files.
    `keep` names files that must not be replaced even then, such as those that the tables were made from.
    """
    folder, frames = Path(folder).expanduser().resolve(), standard_frames(tables)
    names = [f"{name}.csv" for name in frames]
    if lost := {Path(path).resolve() for path in keep} & {folder / name for name in names}:
        raise TableError(f"Writing to {folder} would replace the input {lost.pop().name}. Choose another folder.")
    staging = folder.parent / f".{folder.name}-{uuid.uuid4().hex}"
    try:
        if exists := folder.exists():
            _refuse_mixing(folder, names)
            staging = folder / staging.name
        staging.mkdir(parents=True)
        for name, frame in zip(names, frames.values(), strict=True):
            _as_text(frame).to_csv(staging / name, float_format=exact, lineterminator="\n")
        if exists:
            _move_in(staging, folder, names)
        else:
            staging.rename(folder)
    except OSError as error:
        raise TableError(f"The tables can't be written to {folder}: {error.strerror}. Choose another folder.") from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def standard_frames(tables: Tables) -> dict[str, pd.DataFrame]:
    """The files or sheets of the standard format, by name."""
    frames = {f"flows_{year}": flows for year, flows in tables.flows.items()}
    frames |= {"prices": tables.prices, "sectors": tables.sectors, "concordance": tables.concordance}
    frames |= {"partners": tables.partners, "households": tables.households, "world_prices": tables.world_prices}
    frames |= {"regions": tables.regions, "elasticities": tables.elasticities}
    frames["jobs"] = None if tables.jobs is None else tables.jobs.to_frame("jobs")
    if tables.kinds is not None:
        frames["sectors"] = tables.sectors.assign(kind=tables.kinds).fillna("")
    named = {name: frame.rename_axis(index="code") for name, frame in frames.items() if frame is not None}
    return named | {"about": pd.Series(tables.about.model_dump()).rename_axis("key").to_frame("value")}


def _refuse_mixing(folder: Path, names: Collection[str]) -> None:
    """Stop if the folder has tables that would be read along with these, or a file that would be lost."""
    files = [path.name for path in folder.iterdir() if path.suffix.lower() in (".csv", ".tsv", ".xlsx")]
    kinds = ("flows", "real", "prices", "sectors", "about", "partners", "households", "world_prices")
    present = {name for name in files if kind_named(Path(name).stem) in kinds or optional_kind(Path(name).stem)}
    present |= set(files) & set(names)
    if present and present != set(names):
        raise TableError(
            f"{folder} already holds {listing(sorted(present))}, which the new tables would replace or be mixed with. "
            "Choose a new or empty folder."
        )


def _move_in(staging: Path, folder: Path, names: Collection[str]) -> None:
    """Swap the files, and swap them back if one can't be moved, as happens when Excel has it open."""
    moves = [(folder / name, staging / f"old-{name}") for name in names if (folder / name).exists()]
    moves += [(staging / name, folder / name) for name in names]
    done = []
    try:
        for source, target in moves:
            os.replace(source, target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            os.replace(target, source)
        raise


def _as_text(frame: pd.DataFrame) -> pd.DataFrame:
    guarded = frame.rename(index=inert, columns=inert)
    return guarded if pd.api.types.is_numeric_dtype(frame.dtypes.iloc[0]) else guarded.map(inert)
