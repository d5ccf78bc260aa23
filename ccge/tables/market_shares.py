"""From products to industries.

With V the output of each product by each industry and U the uses of products, each product's uses are shared out among
the industries that make it:

    flows = D U,   D = V' / (each product's output)

Capital is output less inputs and labor, so it holds the taxes on inputs. `other` closes each row.
"""

from collections.abc import Sequence

import numpy as np

from ccge.common.aliases import Floats
from ccge.tables.data import FACTORS, OTHER


def shared_out(made: Floats, uses: Floats) -> Floats:
    """The uses with a row for each industry. `made` is (products, industries)."""
    by_product = made.sum(axis=1)
    return np.divide(made.T, by_product, out=np.zeros(made.T.shape), where=by_product > 0) @ uses


def closed_flows(sales: Floats, output: Floats, labor: Floats) -> Floats:
    """Flows from the industries' sales. Rows after theirs are goods that are only imported, which get empty columns."""
    n, m = len(output), len(sales)
    table = np.insert(np.pad(sales, ((0, len(FACTORS)), (0, 0))), [n] * (m - n), 0, axis=1)
    table[m, :n] = labor
    table[m + 1, :n] = output - table[:, :n].sum(axis=0)
    table[:m, OTHER] += np.pad(output, (0, m - n)) - table[:m].sum(axis=1)
    return table


def own_products(by_product: Floats, output: Floats, own: Sequence[int]) -> Floats:
    """Who makes what, from the outputs alone: each industry its `own` product as far as it goes, and the rest alike."""
    made = np.zeros((len(by_product), len(output)))
    made[own, range(len(output))] = np.minimum(by_product[own], output)
    unmade, spare = by_product - made.sum(axis=1), output - made.sum(axis=0)
    return made + np.outer(unmade, spare) / (spare.sum() or 1)
