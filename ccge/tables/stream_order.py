"""The stream order: sectors from upstream, which buy little and sell widely, to downstream."""

import numpy as np

from ccge.common.aliases import Floats, Indices


def degree_ratio(costs: Floats) -> Floats:
    """(inputs bought + 1) / (sectors sold to), from (n + 2, n) costs. Infinite where a sector sells to none."""
    trades = costs[:-2] > 0
    with np.errstate(divide="ignore"):
        return (trades.sum(axis=0) + 1) / trades.sum(axis=1)


def stream_order(costs: Floats) -> Indices:
    """Sort by the degree ratio; break ties by the cost share matrix's column sum over row sum, then by table order."""
    shares = costs[:-2] / costs.sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        tie_break = shares.sum(axis=0) / shares.sum(axis=1)  # 0/0, for a sector that trades with none, sorts last.
    # Rounded so that a true tie stays one, whatever the unit of money and the order of summation.
    return np.lexsort((tie_break.astype(np.float32), degree_ratio(costs))).astype(np.uint32)
