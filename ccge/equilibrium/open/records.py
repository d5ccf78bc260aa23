"""What the open economy's compiled equations read and write, with a row for each case or for each country.

A compiled loop is called much faster with few arguments. So all that there is by good travels as one block of arrays,
which `given_in` and `goods_in` take apart; and all that there is for a whole economy as one record a row.
"""

from typing import Any, NamedTuple

import numpy as np

from ccge.common.aliases import Floats
from ccge.parameters.compiling import inlined

Records = Any  # In a compiled loop, a record's fields are its attributes.


class Given(NamedTuple):
    """Each good in the base, and its elasticities. One row may stand for all cases."""

    output: Floats  # Y
    slope: Floats  # κ
    bend: Floats  # b
    import_shares: Floats  # μ
    armington: Floats  # σ
    budget_shares: Floats
    fixed: Floats  # F
    investment: Floats  # G
    investment_shares: Floats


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
    home: Floats  # 1 − μ′
    imported: Floats  # μ′
    budget_shares: Floats  # b′
    buyer_prices: Floats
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


TOTALS = np.dtype([(name, float) for name in Totals._fields])


@inlined
def given_in(b: Floats) -> Given:
    """`Given(*b)`, which Numba can't compile."""
    return Given(b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7], b[8])


@inlined
def goods_in(b: Floats) -> Goods:
    """`Goods(*b)`, which Numba can't compile."""
    return Goods(
        b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7], b[8], b[9], b[10], b[11], b[12], b[13], b[14], b[15], b[16]
    )


def as_records(**fields: Any) -> Records:
    """From numbers, or arrays with a value a row."""
    arrays = np.broadcast_arrays(*map(np.ravel, fields.values()))
    return np.stack(arrays, axis=-1, dtype=float).view([(name, float) for name in fields])[:, 0]


def rows(array: Floats) -> Floats:
    """With exactly one axis in front, as the compiled loops take it."""
    return np.ascontiguousarray(array if array.ndim > 1 else array[None])
