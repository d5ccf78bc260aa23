"""What stands in for the inverse of a world's Jacobian. No matrix spans two countries.

Each country has its own, with the others held still. What that misses most is how all of them follow a few wages: the
world's mean, and those of the largest exporters. So the gaps are differenced along those, and the inverse M is
corrected to be exact there. With such moves Z, the Jacobian J, and W reading those wages off a move,

    M′ = M + (Z − M J Z) (W M J Z)⁻¹ W M

As it is only a stand-in, single precision does as well, in half the time.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ccge.common.aliases import Floats
from ccge.equilibrium.open.equations import LOG_E
from ccge.equilibrium.open.jacobian import Inverse, jacobian
from ccge.equilibrium.world.markets import WorldPoint
from ccge.parameters.compiling import compiled_sums

LARGEST = 6  # More exporters than these save hardly another step.
NUDGE = 1e-6


@dataclass(frozen=True, eq=False)
class WorldInverse:
    """`own` (countries, 2n + 4, 2n + 4) is M. `readings` (moves, countries) is W, and `missed` what multiplies it."""

    own: Floats
    readings: Floats
    missed: Floats

    @classmethod
    def by_country(cls, point: WorldPoint) -> "WorldInverse":
        """M alone."""
        matrices: Any = jacobian(point, point.export_demand).astype(np.float32)
        own = Inverse(matrices).whole(np.broadcast_to(np.eye(matrices.shape[-1], dtype=np.float32), matrices.shape))
        return cls(own, np.empty((0, len(own))), np.empty((0, point.unknowns.size), np.float32))

    @classmethod
    def with_wages(cls, point: WorldPoint) -> "WorldInverse":
        plain, exports = cls.by_country(point), point.goods.exports.sum(axis=1)
        if (exporters := np.count_nonzero(exports)) < 2:
            return plain
        wages = np.vstack([np.eye(len(exports))[np.argsort(-exports)[: min(LARGEST, exporters - 1)]], exports > 0])
        moves, readings = np.zeros((len(wages), *point.unknowns.shape)), wages * exports / (wages @ exports)[:, None]
        moves[..., LOG_E] = wages
        nudged = (WorldPoint(point.markets, point.levers, point.links, point.unknowns + NUDGE * move) for move in moves)
        found = np.array([plain((each.gaps - point.gaps) / NUDGE) for each in nudged])
        missed = np.linalg.pinv(found[..., LOG_E] @ readings.T) @ (moves - found).reshape(len(wages), -1)
        return cls(plain.own, readings, missed.astype(np.float32))

    def __call__(self, gaps: Floats) -> Floats:
        return _apply(self.own, self.readings, self.missed, gaps)


@compiled_sums
def _apply(own: Floats, readings: Floats, missed: Floats, gaps: Floats) -> Floats:
    countries, size = gaps.shape
    rough, move, wages = gaps.astype(np.float32), np.empty(gaps.size, np.float32), np.empty(countries)
    for c in range(countries):
        for i in range(size):
            total = np.float32(0)
            for j in range(size):
                total += own[c, i, j] * rough[c, j]
            move[c * size + i] = total
        wages[c] = move[c * size + size + LOG_E]
    for k in range(len(readings)):
        read = 0.0
        for c in range(countries):
            read += readings[k, c] * wages[c]
        for i in range(len(move)):
            move[i] += np.float32(read) * missed[k, i]
    return move.astype(np.float64).reshape(countries, size)
