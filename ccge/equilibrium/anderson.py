"""Anderson's method: of the last few points, take the mix whose steps come nearest to cancelling, and step from it."""

import numpy as np

from ccge.common.aliases import Floats
from ccge.parameters.compiling import compiled_sums

RIDGE = 1e-12  # Keeps the weights finite where two changes point the same way.


class History:
    """The last changes in the step, and those in the point that it leads to."""

    def __init__(self, memory: int, size: int) -> None:
        self.steps, self.ends = np.empty((2, memory, size))
        self.products, self.system = np.empty((2, memory, memory + 1))
        self.last, self.count = np.zeros((2, size)), 0

    def move(self, unknowns: Floats, excess: Floats) -> Floats:
        """How far to go from `unknowns`, where the plain method would take `excess` off them."""
        move, kept = np.empty(unknowns.shape), (self.steps, self.ends, self.products, self.system, self.last)
        _mix(*kept, self.count, unknowns.ravel(), excess.ravel(), move.ravel())
        self.count += 1
        return move


@compiled_sums
def _mix(
    steps: Floats,
    ends: Floats,
    products: Floats,
    system: Floats,
    last: Floats,
    count: int,
    at: Floats,
    excess: Floats,
    move: Floats,
) -> None:
    """Fill `move`, and add this step to the history. `products` are those of the steps; `system` is scratch."""
    memory, size = steps.shape
    slot, kept = (count - 1) % memory, count if count < memory else memory
    for i in range(size):
        step, end = -excess[i], at[i] - excess[i]
        steps[slot, i], ends[slot, i] = step - last[0, i], end - last[1, i]
        move[i], last[0, i], last[1, i] = step, step, end

    # The normal equations, with their right side as a last column, solved by elimination.
    for k in range(kept):
        product = right = 0.0
        for i in range(size):
            product += steps[k, i] * steps[slot, i]
            right += steps[k, i] * move[i]
        products[k, slot] = products[slot, k] = product * (1 + RIDGE) + 1e-300 if k == slot else product
        system[k, kept] = right
    for k in range(kept):
        for m in range(kept):
            system[k, m] = products[k, m]
    for pivot in range(kept):
        for k in range(kept):
            factor = system[k, pivot] / system[pivot, pivot]
            for m in range(pivot, kept + 1 if k != pivot else 0):
                system[k, m] -= factor * system[pivot, m]

    for k in range(kept):
        weight = system[k, kept] / system[k, k]
        for i in range(size):
            move[i] -= weight * ends[k, i]
