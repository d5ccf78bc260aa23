"""What the open economy's compiled equations read and write: a record for each good, and one for the whole economy.

Arrays of records have a row for each case, or for each country. What is given may have one row for all cases.
"""

from typing import Any, NamedTuple

import numpy as np

from ccge.common.aliases import Floats

Records = Any  # In a compiled loop, a record's fields are its attributes.


class Goods(NamedTuple):
    """Each good at some unknowns, in the order in which the equations find it."""

    log_prices: Floats  # ln p
    unit_value: Floats  # Y p θ, the value of a unit of s
    output: Floats  # V
    costs: Floats  # Z
    marginal_costs: Floats  # The derivative of Z in the level of output
    log_landed: Floats  # ln q, in foreign currency
    abroad: Floats  # The share of the landed value that leaves the country, the rest being tariff
    log_buyer_prices: Floats  # ln P
    buyer_prices: Floats
    home: Floats  # 1 − μ′
    imported: Floats  # μ′
    budget_shares: Floats  # b′
    fixed: Floats  # P F′
    spending: Floats  # U
    exports: Floats  # X′
    demanded_scale: Floats  # The s that would meet the demand for the home good
    steepness: Floats  # The derivative of that s in its level


class Totals(NamedTuple):
    """The whole economy at some unknowns."""

    log_index: Any  # ln I
    budget: Any  # B′
    investment_price: Any  # P_G, or the cost of living where the base has no investment
    paid: Any  # Imports at the border, and lending
    received: Any  # Exports, and borrowing


GOODS, TOTALS = (np.dtype([(name, float) for name in each._fields]) for each in (Goods, Totals))


def packed(**fields: Any) -> Records:
    """Records from arrays that broadcast to one shape."""
    arrays = np.broadcast_arrays(*fields.values())
    return np.stack(arrays, axis=-1, dtype=float).view([(name, float) for name in fields])[..., 0]


def unpacked(records: Records, shape: tuple[int, ...]) -> Floats:
    """An array of this shape for each field."""
    return records.view(float).reshape(records.size, -1).T.copy().reshape(-1, *shape)


def rows(array: Floats) -> Floats:
    """With exactly one axis in front, as the compiled loops take it."""
    return np.ascontiguousarray(array if array.ndim > 1 else array[None])
