"""What a model file holds of a world: `world.json`, and its arrays under `world/`."""

from functools import cache

import numpy as np

from ccge.parameters import archive
from ccge.parameters.bundled import WORLD, path_of
from ccge.parameters.world import WorldDescription, WorldParameters
from ccge.tables.data import KINDS

DESCRIPTION = "world.json"
_ARRAYS = ("cost_shares", "output", "consumption", "investment", "imports", "source_shares", "base_tariffs")


@cache
def bundled_world() -> tuple[WorldParameters, str]:
    """With its hash. It is read when it is first asked for, and then serves all of its countries."""
    with archive.unpacked(archive.read(path_of(WORLD)), WORLD, 1_000) as (content, digest):
        return assemble(content), digest


def members(world: WorldParameters) -> archive.Content:
    arrays = {f"world/{name}.npy": each.ravel() for name in _ARRAYS if (each := getattr(world, name)) is not None}
    return {DESCRIPTION: world.description.model_dump_json().encode()} | archive.array_members(arrays)


def to_bytes(world: WorldParameters) -> bytes:
    return archive.packed(members(world), 3)


def assemble(content: archive.Content) -> WorldParameters:
    """Raises ValueError, KeyError or TypeError if the members don't make a world."""
    text = WorldDescription.model_validate_json(content.pop(DESCRIPTION))
    c, n = len(text.countries), len(text.codes)
    shapes = dict(zip(_ARRAYS, [(c, n + 2, n), *[(c, n)] * 4, (c, c, n), (c, c, n)], strict=True))
    names = {path: path.removeprefix("world/").removesuffix(".npy") for path in content}
    world = WorldParameters(
        text, **{name: archive.array_of(content[path]).reshape(shapes[name]) for path, name in names.items()}
    )
    if not _consistent(world):
        raise ValueError("the parts don't fit together")
    return world


def _consistent(world: WorldParameters) -> bool:
    text, amounts = world.description, (world.output, world.consumption, world.imports)
    return bool(
        {len(each) for each in (set(text.codes), text.names, text.groups, text.kinds)} == {len(text.codes)}
        and world.countries.is_unique
        and set(text.kinds) <= {"", *KINDS}
        and set(text.elasticities) <= set(text.codes)
        and all(each.min() >= 0 for each in (world.cost_shares, world.source_shares, *amounts))
        and np.allclose(world.cost_shares.sum(axis=1), 1, rtol=0, atol=1e-9)
        and np.isin(world.source_shares.sum(axis=1).round(9), (0, 1)).all()
        and (world.base_tariffs is None or world.base_tariffs.min() > -1)
        and np.allclose(world.trade.sum(axis=0), world.exports, rtol=1e-9, atol=0)
        and (world.consumption.sum(axis=1) > 0).all()
        and (world.gdp > 0).all()
    )
