"""Estimating which goods each buyer imports, where a table says only how much.

Buyer j's imports m_j are spread over goods in proportion to t_i z_ij, its domestic purchases weighted by how traded
each good is, and then fitted to the imports of each good if those are known.
"""

import numpy as np

from ccge.common.aliases import Floats
from ccge.tables.data import EXPORTS, FINAL_DEMAND, HOUSEHOLD, IMPORTS, INVESTMENT

_ROUNDS = 500


def _tradedness(uses: Floats, imported: Floats) -> Floats:
    """How traded each sector's product is, from how much of it is exported and how much of its inputs is imported."""
    output = uses.sum(axis=1)
    shares = (
        np.divide(part, output, out=np.zeros(len(uses)), where=output > 0).clip(0, 1)
        for part in (uses[:, EXPORTS], imported[: len(uses)])
    )
    exported, bought = (share / (share.max() or 1) + 1e-3 for share in shares)
    return np.sqrt(exported) * bought


def spread_imports(uses: Floats, imported: Floats, by_good: Floats | None) -> Floats:
    """(goods, buyers + 6), with columns that add up to `imported`."""
    domestic = np.abs(uses)
    domestic[:, IMPORTS] = 0
    size = domestic.sum(axis=1)
    if by_good is None:
        traded = _tradedness(uses, imported)
        usual = traded * size
    else:
        by_good = by_good.clip(min=0)
        traded, usual = by_good / np.maximum(size, 1e-3 * by_good).clip(min=1e-300), by_good
    # A little of the usual mix, for a buyer without domestic purchases and a good without domestic output.
    seed = _shares(traded[:, None] * domestic) + (1e-3 if by_good is not None else 1e-12) * _shares(usual[:, None])
    if by_good is None:
        return _shares(seed + 1e-300) * imported
    imported, missing = imported.copy(), by_good.sum() - imported.sum()
    if missing > 0 and not imported[-len(FINAL_DEMAND) :].any():
        final = (traded @ domestic)[[HOUSEHOLD, INVESTMENT]] + [1e-300, 0]
        imported[[HOUSEHOLD, INVESTMENT]] = missing * final / final.sum()
    falls = _shares(seed) * imported.clip(max=0)  # Stocks of imports that were run down.
    return falls + _fitted(seed, (by_good - falls.sum(axis=1)).clip(min=0), imported.clip(min=0))


def _shares(weights: Floats) -> Floats:
    sums = weights.sum(axis=0)
    return np.divide(weights, sums, out=np.zeros(weights.shape), where=sums > 0)


def _fitted(seed: Floats, rows: Floats, columns: Floats) -> Floats:
    """RAS: scale rows and columns in turn. The columns' sums are met exactly."""
    rows = rows * columns.sum() / (rows.sum() or 1)
    matrix = _shares(seed) * columns
    for _ in range(_ROUNDS):
        matrix = _shares(_shares(matrix.T).T * rows[:, None]) * columns
        if np.abs(matrix.sum(axis=1) - rows).sum() <= 1e-10 * rows.sum():
            break
    return matrix
