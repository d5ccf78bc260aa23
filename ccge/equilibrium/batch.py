"""Many cases at once, by the chord method: Newton's steps, all with the one Jacobian of the base.

Each case's equations are evaluated in full at every step, so it ends at its exact solution; the shared Jacobian only
decides how fast. A case too far from the base for that Jacobian is given up, and left to the solver for one case.
"""

from typing import Protocol

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.time_limit import check_time
from ccge.equilibrium.levers import Levers

TOLERANCE, ROUNDING = 1e-12, 2e-15
DIGITS = 1e-8  # Of a case's first residual, so that a tiny shock's effect keeps its digits. One more step follows.
PATIENCE, LEAST_PROGRESS = 3, 0.3


class Chord(Protocol):
    """A closure's unknowns are a row a case."""

    @property
    def base(self) -> Floats:
        """The unknowns where no lever is pulled."""

    def step(self, unknowns: Floats, cases: Levers) -> tuple[Floats, Floats]:
        """The next unknowns, and each case's largest residual at the given ones: in log points, or shares of GDP."""

    def gains(self, unknowns: Floats, cases: Levers) -> Floats:
        """The welfare gains at a solution; NaN where it is no equilibrium."""


def step_together(chord: Chord, cases: Levers) -> Floats:
    """Each case's gain, or NaN where it was given up."""
    unknowns, solved = np.tile(chord.base, (len(cases), 1)), np.zeros(len(cases), bool)
    active, history = np.arange(len(cases)), list[Floats]()
    with np.errstate(all="ignore"):
        while len(active):
            check_time()
            history.append(np.full(len(cases), np.nan))
            unknowns[active], history[-1][active] = chord.step(unknowns[active], cases[active])
            residual = history[-1][active]
            solved[active] = residual <= np.clip(DIGITS * history[0][active], ROUNDING, TOLERANCE)
            bar = LEAST_PROGRESS * history[-1 - PATIENCE][active] if len(history) > PATIENCE else np.inf
            active = active[~solved[active] & (residual < bar)]
        gains = np.full(len(cases), np.nan)
        if solved.any():
            gains[solved] = chord.gains(unknowns[solved], cases[solved])
    return gains
