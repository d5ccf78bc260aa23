"""Newton's method for equations whose Jacobian is dear to invert, and cheap to apply.

With gaps F and an inverse M of the Jacobian from some nearby point, the chord step is −M F. Anderson's method mixes
the last steps so that their chord steps cancel as far as they can, and so makes good whatever M has wrong. A new M is
made only when progress stalls. Where the whole scenario is too far for that, the levers are raised from 0 in stages.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from ccge.common.aliases import Floats
from ccge.common.time_limit import check_time
from ccge.equilibrium.anderson import History
from ccge.parameters.compiling import compiled

TOLERANCE, ROUNDING = 5e-13, 4e-15
SMALL = 0.005  # Where all unknowns start below this, the tolerance shrinks with them, so that they keep their digits.
NUDGE = 1e-4  # The share of the levers at which the gaps' derivative in them is taken as a difference.
LONGEST_STEP = 3.0  # In log points.
LEAST_PROGRESS, MOST_SETBACK = 0.6, 30  # As multiples of the smallest residual so far.
MOST_INVERSES, MOST_RETREATS = 5, 4

Inverse = Callable[[Floats], Floats]


class State(Protocol):
    """The equations at some unknowns. Gaps are in log points, and have the unknowns' shape."""

    @property
    def unknowns(self) -> Floats: ...
    @property
    def gaps(self) -> Floats: ...
    @property
    def close_enough(self) -> bool:
        """Whether it may pass as a solution, where rounding keeps the gaps above the tolerance."""


S = TypeVar("S", bound=State)


@dataclass(frozen=True)
class Newton(Generic[S]):
    """`patience` is how many steps may go by without progress, and `memory` how many are mixed."""

    invert: Callable[[S], Inverse]
    patience: int
    memory: int
    tolerance: float = TOLERANCE

    def solve(self, at: Callable[[Floats], S], start: Floats, inverse: Inverse | None) -> S | None:
        """The solution of the equations `at`, or None. Without an `inverse`, the first is made at the start."""
        with np.errstate(all="ignore"):
            state = at(start)
            goal = max(ROUNDING, self.tolerance * min(1.0, float(np.abs(start).max() or 1) / SMALL))
            for _ in range(MOST_INVERSES):
                before, fresh = residual(state), inverse is None
                if before <= goal or not np.isfinite(before):
                    break
                try:
                    state = self._mixed_steps(at, state, inverse or self.invert(state), goal)
                except np.linalg.LinAlgError:
                    break
                if state.close_enough or (fresh and residual(state) > LEAST_PROGRESS * before):
                    break
                inverse = None
            return state if residual(state) <= goal or state.close_enough else None

    def _mixed_steps(self, at: Callable[[Floats], S], state: S, inverse: Inverse, goal: float) -> S:
        """The best state that Anderson's method reaches with one inverse."""
        history, best, idle = History(self.memory, state.unknowns.size), state, 0
        least = bar = residual(state)
        while least > goal and idle < (2 if least < TOLERANCE else self.patience):
            check_time()
            move = history.move(state.unknowns, inverse(state.gaps))
            if (length := _largest(move.ravel())) > LONGEST_STEP:
                move *= LONGEST_STEP / length
            for _ in range(MOST_RETREATS):
                trial = at(state.unknowns + move)
                if (reached := residual(trial)) < max(MOST_SETBACK * least, 1e-6):
                    break
                move /= 3
            else:
                break
            state, idle = trial, idle + 1
            if reached < least:
                best, least = state, reached
            if reached < LEAST_PROGRESS * bar:
                bar, idle = reached, 0
            elif history.count == 1:
                # A good first step can widen the gaps, as small errors in prices move demand much.
                bar = max(bar, reached)
        return best


def residual(state: State) -> float:
    """The largest gap; infinite where the equations can't be evaluated."""
    return _largest(state.gaps.ravel())


@compiled
def _largest(values: Floats) -> float:
    largest = 0.0
    for value in values:
        if not abs(value) <= largest:
            largest = abs(value) if value == value else np.inf
    return largest


def in_stages(
    solve: Callable[[float, Floats], S | None], start: Floats, shortest: float, affordable: Callable[[], bool]
) -> tuple[float, S | None]:
    """How much of the way from 0 to 1 can be solved, and the solution there. `start` is the one at 0.

    `solve` takes a point on the way and a guess, which is a prediction by the last two stages.
    """
    done, stage, reached, slope, last = 0.0, 0.4, start, np.zeros_like(start), None
    while done < 1 and stage >= shortest and affordable():
        goal = min(1.0, done + stage)
        if (state := solve(goal, reached + slope * (goal - done))) is None:
            stage = (goal - done) / 3
        else:
            slope = (state.unknowns - reached) / (goal - done)
            done, stage, reached, last = goal, 1.5 * stage, state.unknowns, state
    return done, last


class BlockInverse:
    """Solves [[A, B], [C, D]] v = g by eliminating the first block, for which `first` solves A v = g.

    Matrices may be stacked along leading axes. A right side has a column a case.
    """

    def __init__(self, first: Inverse, right: Floats, below: Floats, corner: Floats) -> None:
        self.first, self.below, self.followers = first, np.ascontiguousarray(below), first(right)
        self.reduced = np.linalg.inv(corner - self.below @ self.followers)

    def __call__(self, gaps: Floats) -> Floats:
        size = self.below.shape[-1]
        inner = self.first(gaps[..., :size, :])
        outer = self.reduced @ (gaps[..., size:, :] - self.below @ inner)
        return np.concatenate([inner - self.followers @ outer, outer], axis=-2)
