"""An economy that is ready to simulate: the public face of its parameters, its file and the solver."""

from pathlib import Path

import pandas as pd

from ccge.equilibrium import solve_scenario
from ccge.outcome import Outcome
from ccge.parameters import archive, modelfile
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario
from ccge.tables.data import About


class Model:
    """An estimated economy. Get one from `ccge.load` or `ccge.estimate`."""

    def __init__(self, parameters: Parameters, stored_hash: str | None = None) -> None:
        self._parameters = parameters
        self._hash = stored_hash  # Links quote it, so it must not depend on how this version would save.

    def __repr__(self) -> str:
        return f"<Model {self.about.title!r}: {len(self._parameters.codes)} sectors, periods {', '.join(self.periods)}>"

    @property
    def about(self) -> About:
        """Title, currency, unit and source."""
        return self._parameters.about

    @property
    def sectors(self) -> pd.DataFrame:
        """Each sector's name, group and base output, by code."""
        return self._parameters.sectors

    @property
    def periods(self) -> tuple[str, ...]:
        """The periods that it was estimated on. The last is the base."""
        return self._parameters.periods

    @property
    def technologies(self) -> tuple[str, ...]:
        """The technologies that it supports."""
        return self._parameters.technologies

    @property
    def hash(self) -> str:
        """The SHA-256 of its content, as its file records it."""
        self._hash = self._hash or archive.content_hash(modelfile.members(self._parameters))
        return self._hash

    def simulate(self, scenario: Scenario) -> Outcome:
        """Solve a scenario. Raises ScenarioError, NoEquilibriumError or ConvergenceError rather than guess."""
        return Outcome(self, solve_scenario(self._parameters, scenario))

    def save(self, path: str | Path) -> None:
        """Write the model file, whole or not at all."""
        modelfile.save(self._parameters, path)


def load(model: str | Path) -> Model:
    """Open one economy, by its bundled name or its path. A world is refused."""
    return Model(*modelfile.load(model))


def from_bytes(data: bytes, name: str, max_sectors: int = modelfile.MOST_SECTORS) -> Model:
    """Open a model file's bytes. `name` is for messages."""
    return Model(*modelfile.from_bytes(data, name, max_sectors))


def to_bytes(model: Model) -> bytes:
    """The model file."""
    return modelfile.to_bytes(model._parameters)
