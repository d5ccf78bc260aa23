"""What both closures offer: a model under one scenario's assumptions, ready to take any levers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ccge.common.aliases import Floats, Progress, no_progress
from ccge.common.errors import UNSOLVED, CcgeError
from ccge.equilibrium.batch import Chord, step_together
from ccge.equilibrium.levers import Levers
from ccge.equilibrium.solution import Caveat, Solution
from ccge.equilibrium.sourcing import Sourcing
from ccge.parameters.estimated import Parameters
from ccge.scenario import Scenario

BLOCK = 64  # Cases that are stepped together: so few that a sector's nests stay in the processor's cache.
SECTORS_A_CASE = 100  # With more sectors than this for each case, a dense inverse costs more than it saves.


@dataclass(frozen=True, eq=False)
class Gains:
    """The welfare gain of each case. It is NaN for those in `failures`, which callers turn into a missing value."""

    values: Floats
    failures: dict[int, CcgeError]


@dataclass(frozen=True, eq=False)
class Economy(ABC):
    """`scenario` names its closure, technology and investment. Its own levers play no part."""

    parameters: Parameters
    scenario: Scenario
    gamma: Floats
    lambda_: float

    @abstractmethod
    def solve(self, levers: Levers) -> Solution:
        """The equilibrium, as yet without warnings. Raises NoEquilibriumError or ConvergenceError."""

    @abstractmethod
    def gain(self, levers: Levers) -> float:
        """The welfare gain alone."""

    @abstractmethod
    def first_order(self, cases: Levers) -> Floats:
        """Each case's gain to first order, in the logs of its levers."""

    @abstractmethod
    def caveats(self, levers: Levers, solution: Solution) -> list[Caveat | None]:
        """This closure's own warnings."""

    @abstractmethod
    def chord(self) -> Chord:
        """Its equations for many cases, with their Jacobian at the base inverted."""

    def parts(self, levers: Levers) -> dict[str, float] | None:
        """Where the gain comes from, if this closure can tell."""
        return None

    def first_round(self, levers: Levers) -> tuple[Floats, Sourcing | None]:
        """What the levers add to each log cost, and how buyers mix in imports, before anything else adjusts."""
        return -levers.log_productivity, None

    def gains(self, cases: Levers, progress: Progress = no_progress) -> Gains:
        """Solve every case in full: together as far as that converges, and the rest one by one."""
        values, failures = np.full(len(cases), np.nan), dict[int, CcgeError]()
        together = len(cases) >= max(4, self.parameters.cascade.sectors / SECTORS_A_CASE)
        for start in range(0, len(cases), BLOCK):
            block = slice(start, start + BLOCK)
            if together:
                values[block] = step_together(self._chord, cases[block])
            for case in start + np.flatnonzero(np.isnan(values[block])):
                try:
                    values[case] = self.gain(cases[case])
                except UNSOLVED as error:
                    failures[int(case)] = error
                if case + 1 < min(block.stop, len(cases)):
                    progress(int(case) + 1, len(cases))
            progress(min(block.stop, len(cases)), len(cases))
        return Gains(values, failures)

    def gain_or_gap(self, levers: Levers) -> float:
        """The gain, or NaN where the case can't be solved."""
        return float(self.gains(levers[None]).values[0])

    @cached_property
    def cobb_douglas(self) -> Self:
        """The same economy with constant cost shares, against which a result is judged fragile."""
        return replace(
            self, scenario=replace(self.scenario, technology="cobb-douglas"), gamma=np.zeros_like(self.gamma)
        )

    @cached_property
    def _chord(self) -> Chord:
        return self.chord()
