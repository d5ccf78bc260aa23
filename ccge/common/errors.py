"""The errors that ccge raises on purpose. Each message is a plain sentence or two, fit to show to a user."""

from collections.abc import Sequence


class CcgeError(Exception):
    """The root of every error that bad input or an impossible scenario can cause."""


class TableError(CcgeError):
    """Input-output tables can't be read or estimated as they stand."""


class ModelFileError(CcgeError):
    """A model file is missing, damaged or from a newer format."""


class ScenarioError(CcgeError):
    """A scenario or a setting is invalid, or asks for something that this economy doesn't have."""


class NoEquilibriumError(CcgeError):
    """The scenario has no equilibrium. `sectors` holds the codes whose prices run away, if that is the cause."""

    def __init__(self, message: str, sectors: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.sectors = tuple(sectors)


class ConvergenceError(CcgeError):
    """The solver ran out of steps, so it is not known whether an equilibrium exists."""


UNSOLVED = (NoEquilibriumError, ConvergenceError)
"""What an analysis of many cases catches, so that one case doesn't sink the rest."""


def verdict(error: CcgeError) -> str:
    """Two words to stand where an unsolved case's number would be."""
    return "no equilibrium" if isinstance(error, NoEquilibriumError) else "not solved"
