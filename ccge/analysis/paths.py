"""The strongest supply paths from the shocked sectors to households.

To first order, the path s → j → … → k → households makes consumption cheaper by Δln θₛ · aₛⱼ ⋯ Hₖ. All the ways to go
on from sector j add up to [(I − A)⁻¹ H]ⱼ, which bounds any one of them, so a best-first search finds the strongest.
In the open economy a path starts from the lever's direct effect on what buyers pay, and each later good counts only
with its home share.
"""

import heapq
from dataclasses import dataclass

import numpy as np

from ccge.common.blas import one_blas_thread
from ccge.common.checks import whole
from ccge.equilibrium import Levers, economy_of
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.scenario import Scenario

MOST_EXPANSIONS = 3_000
_Entry = tuple[float, tuple[int, ...], float]  # The heap's key, a path, and its weight or effect.


@dataclass(frozen=True)
class SupplyPaths:
    """paths: (codes from the shocked sector onwards, effect in the tables' unit), strongest first.

    total: the sum of the absolute effects of all paths. unexplained: the share of it that `paths` leave out.
    """

    paths: tuple[tuple[tuple[str, ...], float], ...]
    total: float
    unexplained: float


@one_blas_thread()
def supply_paths(model: Model, scenario: Scenario, count: int = 12) -> SupplyPaths:
    """The `count` paths with the largest absolute effect, at base cost shares."""
    parameters = parameters_of(model)
    count = whole(count, 1, MOST_EXPANSIONS, "The number of paths")
    economy, levers = economy_of(parameters, scenario), Levers.of(parameters, scenario)
    cascade, consumption = parameters.cascade, parameters.base.consumption
    wedge, sourcing = economy.first_round(levers)
    shocks, passed = -wedge, cascade.shares
    if sourcing:
        imported = sourcing.import_shares
        shocks = -(1 - imported) * wedge - imported * sourcing.log_landed
        passed = passed * (1 - imported)[cascade.buyers]
    shares, reach = cascade.matrix(passed)[:-2], cascade.leontief(passed, consumption)
    open_paths: list[_Entry] = [(-abs(shocks[s]) * reach[s], (int(s),), shocks[s]) for s in np.flatnonzero(shocks)]
    heapq.heapify(open_paths)
    best: list[_Entry] = []
    for _ in range(MOST_EXPANSIONS):
        weakest = best[0][0] if len(best) == count else 0.0
        if not open_paths or -open_paths[0][0] <= weakest:
            break
        _, path, weight = heapq.heappop(open_paths)
        if (effect := weight * consumption[path[-1]]) != 0:
            (heapq.heappushpop if len(best) == count else heapq.heappush)(best, (abs(effect), path, effect))
        onward = weight * shares[path[-1]]
        for j in np.flatnonzero(np.abs(onward) * reach > weakest):
            heapq.heappush(open_paths, (-abs(onward[j]) * reach[j], (*path, int(j)), onward[j]))

    total = float(np.abs(shocks) @ reach)
    found = tuple(
        (tuple(parameters.codes[list(path)]), float(effect)) for _, path, effect in sorted(best, reverse=True)
    )
    return SupplyPaths(found, total, max(0.0, 1 - sum(size for size, _, _ in best) / total) if total else 0.0)
