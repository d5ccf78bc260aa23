"""Countries linked by trade, ready to simulate; and the opening of a model file that may hold such a world."""

from pathlib import Path
from typing import Literal, overload

import pandas as pd

from ccge.common.errors import ScenarioError
from ccge.equilibrium import solve_world
from ccge.model import Model
from ccge.parameters import archive, modelfile, worldfile
from ccge.parameters.estimated import Parameters
from ccge.parameters.world import WorldParameters
from ccge.scenario import Scenario
from ccge.tables.data import About
from ccge.world_outcome import ONE_ECONOMY, WorldOutcome, place_of


class World:
    """Open economies whose imports are each other's exports. Get one from `ccge.load("world")` or `ccge.estimate`."""

    def __init__(self, world: WorldParameters, stored_hash: str | None = None) -> None:
        self._world, self._hash = world, stored_hash

    def __repr__(self) -> str:
        countries, sectors = self._world.output.shape
        return f"<World {self.about.title!r}: {countries} countries, {sectors} sectors, {self.periods[0]}>"

    @property
    def about(self) -> About:
        """Title, currency, unit and source."""
        return self._world.about

    @property
    def countries(self) -> pd.DataFrame:
        """Each country's name, bloc and base GDP, by code."""
        world = self._world
        blocs = [each.bloc for each in world.description.countries]
        return pd.DataFrame({"name": world.country_names, "bloc": blocs, "gdp": world.gdp}, world.countries)

    @property
    def sectors(self) -> pd.DataFrame:
        """Each sector's name, group, base output in all countries together, and kind, by code."""
        listed, output = self._world.listed, self._world.output.sum(axis=0)
        columns = {"name": listed.names, "group": listed.groups, "output": output, "kind": listed.kinds.tolist()}
        return pd.DataFrame(columns, listed.codes)

    @property
    def periods(self) -> tuple[str, ...]:
        """The one year of its tables."""
        return (self._world.description.year,)

    @property
    def technologies(self) -> tuple[str, ...]:
        """The technologies that it supports."""
        return self._world.technologies

    @property
    def hash(self) -> str:
        """The SHA-256 of its content, as its file records it."""
        self._hash = self._hash or archive.content_hash(worldfile.members(self._world))
        return self._hash

    def country(self, country: str) -> Model:
        """One country alone, by code or name, with its largest partners."""
        return Model(self._world.alone(self._world.countries[place_of(self._world, country)]))

    def simulate(self, scenario: Scenario) -> WorldOutcome:
        """Solve a scenario. Raises ScenarioError, NoEquilibriumError or ConvergenceError rather than guess."""
        return WorldOutcome(self, solve_world(self._world, scenario))

    def save(self, path: str | Path) -> None:
        """Write the model file, whole or not at all."""
        archive.write(worldfile.to_bytes(self._world), path)

    @property
    def _parameters(self) -> Parameters:
        raise ScenarioError(ONE_ECONOMY)


@overload
def load(model: Literal["world"]) -> World: ...  # type: ignore[overload-overlap]
@overload
def load(model: str | Path) -> Model: ...
def load(model: str | Path) -> Model | World:
    """Open a bundled economy by name, or a model file by path. The name `world`, or a world's file, gives a `World`."""
    return load_either(model)


def load_either(model: str | Path) -> Model | World:
    """`load`, for the package's own code, whose types must show both."""
    return _faced(*modelfile.load_either(model))


def either_from_bytes(data: bytes, name: str, max_sectors: int = modelfile.MOST_SECTORS) -> Model | World:
    """Open a model file's bytes. `name` is for messages."""
    return _faced(*modelfile.either_from_bytes(data, name, max_sectors))


def either_to_bytes(model: Model | World) -> bytes:
    """The model file."""
    return worldfile.to_bytes(model._world) if isinstance(model, World) else modelfile.to_bytes(model._parameters)


def _faced(parameters: Parameters | WorldParameters, stored_hash: str | None) -> Model | World:
    return World(parameters, stored_hash) if isinstance(parameters, WorldParameters) else Model(parameters, stored_hash)
